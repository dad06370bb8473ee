"""Rules on anchored ends."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import bond, lap_layout, welds
from ...checks.concrete.profile import clause
from ...checks.concrete.strengths import Materials
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.details.anchorage_zones import AnchorageZones
from ...ifc_bridge.cage.details.anchorages import ends_in_the_air
from ...ifc_bridge.geometry.vectors import Flags, Ints, cross, length
from ...ifc_bridge.structure import Kind
from .. import remedies
from ..finding import Finding, Outcome, Spot
from ..keys import Key
from .bar_cases import BOND_KEYS, bond_traits, diameter_of, on_bars, same_inputs, under_forces, with_bond
from .bar_keys import BAR_STRESS, END_DEVICE, PRESSURE, WELD_STRENGTH, WELDED
from .cases import alike, worst_first
from .pack import pack
from .subjects import ConcreteMember


def _stated(member: ConcreteMember, bars: Ints, key: Key[Any]) -> Flags:
    sets = member.context.input_set_of_bar[bars].tolist()
    bar_of_set = dict(zip(sets, bars.tolist(), strict=True))
    stated = {each: bool(member.context.inputs_of_bar(bar).get(key)) for each, bar in bar_of_set.items()}
    return np.fromiter(map(stated.__getitem__, sets), bool, len(sets))


def _welded(member: ConcreteMember, zones: AnchorageZones) -> Flags:
    """The ends that have a cross bar welded on."""
    bars = zones.ends.bar
    return (member.cage.wire[bars] | _stated(member, bars, WELDED)) & (zones.touching_count > 0)


def _on_ends(member: ConcreteMember, verdict: Verdict, zones: AnchorageZones, rows: Ints) -> Finding:
    return on_bars(member, verdict, zones.ends.bar[rows], lambda: _spot_of_end(member, zones, rows[:1]))


def _spot_of_end(member: ConcreteMember, zones: AnchorageZones, row: Ints) -> Spot:
    ends = zones.ends[row]
    bars, leg, face, along = member.cage.bars, int(ends.leg[0]), ends.face[0], ends.along[0]
    points, own = bars.points_of(int(ends.bar[0])), leg - int(bars.first_segment[ends.bar[0]])
    onwards = points[own + 1 :] if ends.end[0] else points[own::-1]
    # Where the face cuts through the bend, the corners before it are no part of the anchorage.
    *via, tip = onwards[int(((onwards - face) @ along > 0).argmax()) :]
    normal = cross(along, tip - face)
    view = normal / length(normal) if length(normal) > 1 else member.cage.view_across(leg, along)
    return Spot(face, 2 * ends.length[0] + 400, view, tip, via)


@pack.rule(
    "anchorage-length",
    title=Text("Anchorage length"),
    explains=Text(
        "From the face of the support or joint, along the centre line, a main bar goes on for l_bd. Without its stress "
        "it passes at fyd, fails under max(10φ, 100), and otherwise states the stress that it can carry. Ends that are "
        "curtailed in a span, lapped, coupled or headed are not anchorages; one in unmodelled concrete is not verified."
        " Ultimate forces bound the stress of each end."
    ),
    source=clause(en="8.4", ntp="9.4"),
    needs=(*BOND_KEYS, WELDED, END_DEVICE),
    calculator=bond.anchorage_length,
)
def anchorage_length(member: ConcreteMember) -> Outcome:
    cage = member.cage
    if not len(member.bars):
        return
    out = cage.excursions[ends_in_the_air(cage, member.index)]
    if len(out):
        says = Text("It goes on into concrete that is not modelled.")
        yield on_bars(
            member, Calculation().conclude(Status.NOT_VERIFIED, says), out.bar, partial(Spot, out.point[0], 1500)
        )
    if (zones := member.anchorages) is None:
        return
    ends, welded = zones.ends, _welded(member, zones)
    own = np.flatnonzero(~_stated(member, ends.bar, END_DEVICE) & ~(welded & _stated(member, ends.bar, WELD_STRENGTH)))
    welded &= zones.touching_diameter >= 0.6 * cage.bars.diameter[ends.bar] - 0.01
    phi = np.round(cage.equivalent_diameter[ends.leg], 2)

    def judge(index: int, *, loaded: bool = False, tried: tuple[float, bool] | None = None) -> Verdict:
        row = int(own[index])
        l_b, bent = tried or (ends.length[row], bool(ends.bent[row]))
        straight = ends.straight[row] if bent or not tried else l_b

        def check(materials: Materials, bar: bond.BondedBar) -> Verdict:
            return bond.anchorage_length(
                Calculation(),
                length=measured("l_b", l_b),
                straight=measured("l_b,straight", straight) if straight < l_b - 1 else None,
                materials=materials,
                bar=bar,
                welded_cross_bar=bool(welded[row]),
                beam=member.member.kind is Kind.BEAM,
            )

        bar = int(ends.bar[row])
        verdict = with_bond(
            member,
            bar,
            zones.bond,
            row,
            check,
            phi=diameter_of(member, bar, phi[row]),
            bent=bent,
            stress=partial(member.stresses.at_anchorage, row) if loaded and member.stresses else None,
        )
        if zones.may_be_curtailed[row]:
            return verdict.at_most(
                Status.WARN, Text("Other bars carry the member there, so this one may be meant to stop.")
            )
        return verdict

    def propose(index: int) -> Text | None:
        row = int(own[index])
        stress = member.context.inputs_of_bar(int(ends.bar[row]), member.index).get(BAR_STRESS)
        return remedies.lengths.anchorage(member, row, lambda l, bent: judge(index, tried=(l, bent)), stress=stress)

    traits = (
        phi,
        ends.bent,
        welded,
        zones.may_be_curtailed,
        np.round(ends.length - ends.straight, 2),
        cage.bars.error[ends.bar],
    )
    keys = same_inputs(member, ends.bar, *bond_traits(zones.bond), *traits)
    known = member.context.verdicts[f"anchorage-length/{member.context.input_set_of_member[member.index]}"]
    cases = worst_first([keys[row] for row in own.tolist()], ends.length[own], judge, known)
    for verdict, rows in under_forces(member, cases, partial(judge, loaded=True)):
        yield remedies.offering(_on_ends(member, verdict, zones, own[rows]), partial(propose, int(rows[0])))


@pack.rule(
    "welded-bar-anchorage",
    title=Text("Anchorage by welded cross bars"),
    explains=Text(
        "Where the strength of the weld is given, one or two cross bars welded on within an anchorage take F_btd each, "
        "and the length must anchor the stress that is left. It then replaces anchorage-length."
    ),
    source=clause(en="8.6", ntp="9.6"),
    needs=(*BOND_KEYS, WELDED, WELD_STRENGTH),
    calculator=welds.welded_bar_anchorage,
)
def welded_bar_anchorage(member: ConcreteMember) -> Outcome:
    if not len(member.cage.hosted_bars(member.index)) or (zones := member.anchorages) is None:
        return
    ends = zones.ends
    own = np.flatnonzero(_welded(member, zones) & _stated(member, ends.bar, WELD_STRENGTH))
    if not len(own):
        return
    traits = (np.round(ends.length), zones.touching_diameter, zones.touching_count, np.round(zones.pitch), ends.bent)
    keys = same_inputs(member, ends.bar, *bond_traits(zones.bond), *traits)
    for rows in alike(keys[row] for row in own):
        row = int(own[rows[0]])
        bar = int(ends.bar[row])

        def check(materials: Materials, bonded: bond.BondedBar, row: int = row, bar: int = bar) -> Verdict:
            return welds.welded_bar_anchorage(
                Calculation(),
                length=measured("l_b", ends.length[row]),
                materials=materials,
                bar=replace(bonded, either_sign=False),
                phi_t=measured("φ_t", zones.touching_diameter[row]),
                l_t=measured("l_t", zones.pitch[row]),
                c=measured("c", member.cage.side_cover(ends.leg[[row]])[0]),
                F_wd=member.context.inputs_of_bar(bar).need_term(WELD_STRENGTH, "F_wd"),
                sigma_cm=bonded.p,
                n_t=measured("n_t", zones.touching_count[row], ""),
            )

        verdict = with_bond(
            member, bar, zones.bond, row, check, phi=diameter_of(member, bar), bent=bool(ends.bent[row])
        )
        yield _on_ends(member, verdict, zones, own[rows])


@pack.rule(
    "large-bar-anchorage",
    title=Text("Anchorage of bars above 32 mm"),
    explains=Text(
        "A bar above 32 mm ends in a device, or is straight with extra links of 0.25·A_s per layer along the face and "
        "0.25·A_s per bar across it, at most 5φ apart. Transverse compression waives the links."
    ),
    source=clause(en="8.8", ntp="9.8.3-9.8.7"),
    needs=(END_DEVICE, PRESSURE),
    calculator=lap_layout.large_bar_anchorage,
)
def large_bar_anchorage(member: ConcreteMember) -> Outcome:
    cage = member.cage
    if not (cage.bars.diameter[cage.touching_bars(member.index)] > lap_layout.LARGE_BAR).any():
        return
    if (zones := member.anchorages) is None:
        return
    for row in np.flatnonzero(cage.bars.diameter[zones.ends.bar] > lap_layout.LARGE_BAR).tolist():
        bar = int(zones.ends.bar[row])
        inputs = member.context.inputs_of_bar(bar)
        if inputs.get(END_DEVICE):
            verdict = Calculation().conclude(Status.PASS, Text("The bar ends in an anchorage device."))
        elif zones.ends.bent[row]:
            says = Text("A bar above 32 mm should be anchored straight or by a device, not by a bend.")
            verdict = Calculation().conclude(Status.WARN, says)
        else:
            links = zones.links_round(row)
            verdict = lap_layout.large_bar_anchorage(
                Calculation(),
                phi=diameter_of(member, bar),
                n_1=measured("n_1", links.layers, ""),
                n_2=measured("n_2", links.bars_per_layer, ""),
                A_sh=measured("A_sh", links.area_along_face, "mm²"),
                A_sv=measured("A_sv", links.area_across_face, "mm²"),
                pitch=measured("s", links.pitch),
                p=inputs.term(PRESSURE, "p"),
            )
        yield _on_ends(member, verdict, zones, np.array([row]))
