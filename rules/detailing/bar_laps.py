"""Rules on laps of bars and of meshes."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import bond, lap_layout
from ...checks.concrete.bar_stress import between_bounds
from ...checks.concrete.profile import clause
from ...checks.concrete.strengths import Materials
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.details.lap_zones import Confinement, LapZones, lap_confinement
from ...ifc_bridge.cage.details.meshes import mesh_laps
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ...ifc_bridge.structure import Kind
from .. import remedies
from ..finding import Finding, Outcome, Spot
from ..vocabulary import STEEL
from .bar_cases import (
    BOND_KEYS,
    bond_traits,
    diameter_of,
    on_bars,
    same_inputs,
    under_forces,
    with_bond,
    with_materials,
)
from .bar_keys import BAR_STRESS, FATIGUE
from .cases import alike, row_keys, worst_first
from .pack import pack
from .subjects import ConcreteMember


def _on_laps(member: ConcreteMember, verdict: Verdict, zones: LapZones, rows: Ints, *, span: bool = True) -> Finding:
    """With `span`, the lap's length is the distance that is shown."""
    laps, bar_of, row = zones.laps, member.cage.bars.bar_of, int(rows[0])

    def spot() -> Spot:
        half = laps.along[row] * laps.length[row] / 2
        view = member.cage.view_across(int(laps.a[row]), laps.along[row])
        middle, size = laps[rows[:1]].middle[0], 2 * laps.length[row] + 400
        return Spot(middle - half, size, view, middle + half) if span else Spot(middle, size, view)

    return on_bars(member, verdict, np.concatenate([zones.bar[rows], bar_of[laps.a[rows]], bar_of[laps.b[rows]]]), spot)


def _like_laps(member: ConcreteMember, zones: LapZones, rows: Ints, *traits: Floats) -> list[Hashable]:
    return same_inputs(member, zones.bar[rows], *(trait[rows].round(1) for trait in traits))


def _lengths(member: ConcreteMember, zones: LapZones, own: Ints, *, meshes: bool) -> Iterator[Finding]:
    laps = zones.laps

    def judge(index: int, *, loaded: bool = False, tried: float | None = None) -> Verdict:
        row = int(own[index])
        bar = int(zones.bar[row])
        # Longer laps may come to lie beside their staggered neighbours.
        share = 100 if tried and np.isfinite(zones.stagger[row]) else zones.lapped_share[row]

        def check(materials: Materials, bonded: bond.BondedBar) -> Verdict:
            return bond.lap_length(
                Calculation(),
                length=measured("l", tried or laps.length[row]),
                materials=materials,
                bar=bonded.unconfined() if meshes else bonded,
                rho_1=measured("ρ1", share, "%"),
                gap=None if meshes else measured("a", max(laps.gap[row], 0)),
            )

        stress = partial(member.stresses.at_lap, row) if loaded and member.stresses else None
        verdict = with_bond(member, bar, zones.bond, row, check, phi=diameter_of(member, bar), stress=stress)
        if zones.may_be_chance[row]:
            return verdict.at_most(Status.WARN, Text("That matters only if the two are meant to carry force as one."))
        return verdict

    def propose(index: int) -> Text | None:
        stated = member.context.inputs_of_bar(int(zones.bar[own[index]]), member.index).get(BAR_STRESS) is not None
        return remedies.lengths.lap(
            member, lambda l: judge(index, tried=l), laps.along[own[index]], stress_stated=stated
        )

    bonds = row_keys(*bond_traits(zones.bond))
    like = _like_laps(
        member,
        zones,
        own,
        np.minimum(np.round(zones.lapped_share), 57),
        np.where(laps.gap > 20, laps.gap, 0),
        zones.may_be_chance * 1.0,
    )
    known = member.context.verdicts[f"lap-length/{member.context.input_set_of_member[member.index]}/{meshes}"]

    def as_in_like_members(index: int) -> Verdict:
        row = int(own[index])
        measures = (laps.length, laps.gap, zones.lapped_share)
        error = member.cage.bars.error[zones.bar[row]]
        case = like[index], bonds[row], error, *(round(float(each[row]), 2) for each in measures)
        if case not in known:
            known[case] = judge(index)
        return known[case]

    cases = worst_first(
        zip(like, (bonds[row] for row in own.tolist()), strict=True), laps.length[own], as_in_like_members
    )
    for verdict, rows in under_forces(member, cases, partial(judge, loaded=True)):
        yield remedies.offering(_on_laps(member, verdict, zones, own[rows]), partial(propose, int(rows[0])))


@pack.rule(
    "lap-length",
    title=Text("Lap length"),
    explains=Text(
        "Two bars overlap by l_0, for the thinner one, plus the gap where that is above 4φ or 50 mm. Without a stress "
        "a lap passes at fyd, fails under max(15φ, 200), and otherwise states the stress that it can carry. Laps in "
        "columns and walls are tried in tension and in compression. Bars that meet end to end need no lap. "
        "Ultimate forces bound the stress of each lap."
    ),
    source=clause(en="8.7.3", ntp="9.7.3"),
    needs=BOND_KEYS,
    calculator=bond.lap_length,
)
def lap_length(member: ConcreteMember) -> Outcome:
    if len(member.bars) and (zones := member.laps):
        yield from _lengths(member, zones, np.flatnonzero(~zones.of_meshes), meshes=False)


@pack.rule(
    "lap-arrangement",
    title=Text("Arrangement of laps"),
    explains=Text(
        "Adjacent laps are max(2φ, 20) apart. In beams and slabs, staggered laps are 0.3·l_0 apart end to end, and in "
        "a beam's several layers at most half the bars lap at one section. A single layer may all lap at one section."
    ),
    source=clause(en="8.7.2", ntp="9.7.2"),
    needs=(BAR_STRESS,),
    calculator=lap_layout.lap_arrangement,
)
def lap_arrangement(member: ConcreteMember) -> Outcome:
    if not (zones := member.laps):
        return
    own, kind, lengths = np.flatnonzero(~zones.of_meshes), member.member.kind, zones.laps.length
    side_by_side = zones.stagger < 0
    # Laps nearer than this count as one section, and their length already pays for it.
    staggered = np.isfinite(zones.stagger) & (zones.stagger > -0.35 * lengths) & (kind in (Kind.BEAM, Kind.SLAB))
    staggered &= zones.lapped_share < 56
    layered = zones.several_layers & (kind is Kind.BEAM)
    traits = (np.where(side_by_side, zones.gap_to_next, -1), np.where(staggered, zones.stagger, 0), lengths)
    for rows in alike(_like_laps(member, zones, own, *traits, zones.lapped_share * layered)):
        row = int(own[rows[0]])
        bar = int(zones.bar[row])
        pulled = (member.context.inputs_of_bar(bar).get(BAR_STRESS) or 0) >= 0
        verdict = lap_layout.lap_arrangement(
            Calculation(),
            phi=diameter_of(member, bar),
            l_0=measured("l_0", lengths[row]),
            gap=measured("a", zones.gap_to_next[row]) if side_by_side[row] else None,
            stagger=measured("s", zones.stagger[row]) if staggered[row] and pulled else None,
            rho_1=measured("ρ1", zones.lapped_share[row], "%") if layered[row] and pulled else None,
        )
        yield _on_laps(member, verdict, zones, own[rows], span=False)


@pack.rule(
    "lap-transverse-steel",
    title=Text("Cross bars at laps"),
    explains=Text(
        "Where bars of 20 mm or more lap, a quarter of the steel or more at one section, each outer third of a lap "
        "has cross bars of half a bar's area, at most 150 mm apart. They are links or U-bars where over half the steel "
        "laps 10φ or less apart. In permanent compression one more lies within 4φ beyond each end. Any link counts."
    ),
    source=clause(en="8.7.4", ntp="9.7.4"),
    needs=(BAR_STRESS,),
    calculator=lap_layout.lap_transverse_steel,
)
def lap_transverse_steel(member: ConcreteMember) -> Outcome:
    if not (zones := member.laps):
        return
    phi = member.cage.bars.diameter[zones.bar]
    own = np.flatnonzero(~zones.of_meshes & (phi >= 20) & (zones.lapped_share >= 24.99))
    # A lap that is too short at any stress is reported as that, once.
    own = own[zones.laps.length[own] >= 15 * phi[own] - 1]
    if not len(own):
        return
    member.require_all_bars_read()
    held = lap_confinement(member.cage, member.index, zones, own)
    needs_links = (zones.lapped_share > 50.01) & (zones.gap_to_next <= 10 * phi) & (zones.stagger < 0)
    for rows in alike(zip(_like_laps(member, zones, own, needs_links * 1.0), held, strict=True)):
        row, cross = int(own[rows[0]]), held[rows[0]]
        bar = int(zones.bar[row])
        pressed = (member.context.inputs_of_bar(bar).get(BAR_STRESS) or 0) < 0

        def judged(
            area: float, row: int = row, bar: int = bar, cross: Confinement = cross, pressed: bool = pressed
        ) -> Verdict:
            return lap_layout.lap_transverse_steel(
                Calculation(),
                phi=diameter_of(member, bar),
                A_st_third=measured("A_st", area, "mm²"),
                pitch=measured("s", cross.pitch),
                needs_links=bool(needs_links[row]),
                has_links=cross.links,
                beyond_ends=measured("a", cross.beyond_ends) if pressed else None,
            )

        verdict = judged(cross.area)
        if verdict.status is Status.FAIL and cross.links and judged(2 * cross.area).status is Status.PASS:
            verdict = verdict.at_most(Status.WARN, Text("It holds if the far leg of each link is counted too."))
        yield _on_laps(member, verdict, zones, own[rows])


@pack.rule(
    "large-bar-lap",
    title=Text("Laps of bars above 32 mm"),
    explains=Text("Bars above 32 mm are not lapped, unless the section is 1 m thick or the stress at most 0.8·fyd."),
    source=clause(en="8.8(4)", ntp="9.8.4"),
    needs=(STEEL, BAR_STRESS),
    calculator=lap_layout.large_bar_lap,
)
def large_bar_lap(member: ConcreteMember) -> Outcome:
    if not (zones := member.laps):
        return
    own = np.flatnonzero(member.cage.bars.diameter[zones.bar] > lap_layout.LARGE_BAR)
    if not len(own):
        return
    least_size = measured("h", member.form.size[1:].min() if member.form.linear else member.form.size[2])

    def judge(index: int, *, loaded: bool = False) -> Verdict:
        bar = int(zones.bar[own[index]])
        inputs, phi = member.context.inputs_of_bar(bar), diameter_of(member, bar)

        def check(materials: Materials) -> Verdict:
            def at(sigma: Term | None) -> Verdict:
                return lap_layout.large_bar_lap(
                    Calculation(), phi=phi, least_size=least_size, materials=materials, sigma_sd=sigma
                )

            verdict = at(inputs.term(BAR_STRESS, "σ_sd"))
            if loaded and member.stresses and BAR_STRESS.name in verdict.missing:
                return between_bounds(verdict, member.stresses.at_lap(int(own[index]), materials), at)
            return verdict

        return with_materials(member, inputs, check)

    cases = ((judge(int(rows[0])), rows) for rows in alike(same_inputs(member, zones.bar[own])))
    for verdict, rows in under_forces(member, cases, partial(judge, loaded=True)):
        yield _on_laps(member, verdict, zones, own[rows])


@pack.rule(
    "mesh-lap-main",
    title=Text("Laps of a mesh's main wires"),
    explains=Text(
        "Main wires lap as bars do, with no credit for cross wires. Sheets laid one on the other may all lap at one "
        "section up to 1200 mm²/m, and 60 % above that; they should work at 0.8·fyd or less, and not under fatigue. "
        "The main wires are those with more steel; in a square mesh, both."
    ),
    source=clause(en="8.7.5.1", ntp="9.7.5.1"),
    needs=(*BOND_KEYS, FATIGUE),
    calculator=lap_layout.layered_mesh_lap,
)
def mesh_lap_main(member: ConcreteMember) -> Outcome:
    if not (zones := member.laps) or not zones.of_meshes.any():
        return
    sheets = mesh_laps(member.cage, member.index, zones)
    yield from _lengths(member, zones, np.flatnonzero(zones.of_meshes & sheets.main), meshes=True)
    own = np.flatnonzero(zones.of_meshes & sheets.main & sheets.layered)
    for rows in alike(_like_laps(member, zones, own, sheets.area_per_metre, np.round(zones.lapped_share))):
        row = int(own[rows[0]])
        inputs = member.context.inputs_of_bar(int(zones.bar[row]))
        verdict = with_materials(
            member,
            inputs,
            lambda materials, row=row, inputs=inputs: lap_layout.layered_mesh_lap(
                Calculation(),
                a_s=measured("A_s/s", sheets.area_per_metre[row], "mm²/m"),
                rho_1=measured("ρ1", zones.lapped_share[row], "%"),
                materials=materials,
                sigma_sd=inputs.term(BAR_STRESS, "σ_sd"),
                fatigue=bool(inputs.get(FATIGUE)),
            ),
        )
        if verdict.status is not Status.PASS:
            yield _on_laps(member, verdict, zones, own[rows])


@pack.rule(
    "mesh-lap-secondary",
    title=Text("Laps of a mesh's secondary wires"),
    explains=Text(
        "Secondary wires up to 6 mm lap by 150 mm and one pitch of the main wires; up to 8.5 mm by 250 mm and two; up "
        "to 12 mm by 350 mm and two."
    ),
    source=clause(en="8.7.5.2", ntp="9.7.5.2"),
    calculator=lap_layout.secondary_mesh_lap,
)
def mesh_lap_secondary(member: ConcreteMember) -> Outcome:
    if not (zones := member.laps) or not zones.of_meshes.any():
        return
    sheets = mesh_laps(member.cage, member.index, zones)
    own = np.flatnonzero(zones.of_meshes & ~sheets.main)

    def judge(index: int) -> Verdict:
        return lap_layout.secondary_mesh_lap(
            Calculation(),
            length=measured("l", zones.laps.length[int(own[index])]),
            phi=diameter_of(member, int(zones.bar[own[index]])),
            pitch=measured("s", sheets.cross_pitch[int(own[index])]),
        )

    for verdict, rows in worst_first(_like_laps(member, zones, own, sheets.cross_pitch), zones.laps.length[own], judge):
        yield _on_laps(member, verdict, zones, own[rows])
