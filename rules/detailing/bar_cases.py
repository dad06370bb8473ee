"""What the rules for single bars share: naming a bar, pointing at it, and gathering its materials."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...checks.concrete.bar_stress import StressBounds, between_bounds
from ...checks.concrete.bond import BondedBar
from ...checks.concrete.strengths import Materials
from ...checks.term import Quantity, given, measured
from ...checks.text import Plural, Text
from ...checks.verdict import Status, Verdict, bounded
from ...ifc_bridge.cage.details.bond_zones import BondZones
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ...ifc_bridge.structure import Kind, Structure
from ..finding import Finding, Spot
from ..inputs import Inputs
from ..vocabulary import CONCRETE, FYD, GAMMA_C, STEEL
from .bar_keys import BAR_STRESS, BOND, PRESSURE
from .cases import alike, row_keys
from .subjects import ConcreteMember, Reinforcement, bound_materials

BOND_KEYS = (CONCRETE, STEEL, BAR_STRESS, BOND, PRESSURE)


def diameter_of(subject: Reinforcement, bar: int, diameter: float | None = None) -> Quantity:
    """A bar's φ with its origin, or φn where `diameter` is that of its bundle."""
    structure = subject.context.structure
    own = float(structure.bars.diameter[bar])
    if diameter is not None and diameter > own + 0.01:
        return measured("φ", diameter, "mm", Text("the bundle taken as one bar"))
    return measured("φ", own, "mm", structure.reinforcing[structure.bars.owner[bar]].diameter_origin)


def chord_error(error: float) -> Quantity | None:
    return measured("e", error) if error > 0.005 else None


def same_inputs(subject: Reinforcement, bars: Ints, *traits: Floats) -> list[Hashable]:
    """Per bar, a key that is equal for bars of one diameter, one set of inputs, and equal `traits`."""
    context = subject.context
    return row_keys(context.input_set_of_bar[bars], context.structure.bars.diameter[bars], *traits)


def on_bars(
    subject: Reinforcement,
    verdict: Verdict,
    bars: Ints,
    spot: Callable[[], Spot],
    *,
    at_an_end: Callable[[], bool] = lambda: False,
) -> Finding:
    """A finding on some bars, the governing one first. They are named, and `spot` is found, only if it governs."""
    structure = subject.context.structure
    if doubt := structure.reinforcing[structure.bars.owner[bars[0]]].disagreement:
        verdict = verdict.noting(doubt)

    def locate() -> tuple[Text, Spot]:
        where = _named(structure, bars if verdict.status.severity else bars[:1])
        return Text("end of {bars}", bars=where) if at_an_end() else where, spot()

    # Bars that only wait for an input are not at fault; their member stands for them.
    all_named = verdict.status in (Status.FAIL, Status.WARN) or (verdict.status.severity and not subject.elements)
    return Finding(verdict, bars=bars if all_named else bars[:1], locate=locate)


def _named(structure: Structure, bars: Ints) -> Text:
    first = int(bars[0])
    name, phi = structure.element_of_bar(first).label, float(structure.bars.diameter[first])
    if others := len(set(bars.tolist())) - 1:
        return Plural(
            "Ø{phi} bar “{name}” and {n} other", "Ø{phi} bar “{name}” and {n} others", n=others, phi=phi, name=name
        )
    return Text("Ø{phi} bar “{name}”", phi=phi, name=name)


def close_up(point: Floats, *, along: Floats | None = None, to: Floats | None = None, size: float = 400.0) -> Spot:
    return Spot(point, size, along, to)


def with_materials(subject: Reinforcement, inputs: Inputs, check: Callable[[Materials], Verdict]) -> Verdict:
    """Runs a check on a bar's materials, bounding those that are not given."""
    gamma_c, fyd = inputs.term(GAMMA_C, "γc"), inputs.term(FYD, "fyd")
    return bound_materials(
        inputs.get(CONCRETE),
        inputs.get(STEEL),
        lambda concrete, steel: check(Materials(concrete, steel, subject.profile, gamma_c, fyd)),
    )


def bond_traits(zones: BondZones) -> tuple[Floats, ...]:
    """Columns that are equal where the bond is alike."""
    return zones.good, zones.cd.round(2), zones.K, zones.cross_area.round(2)


def under_forces(
    member: ConcreteMember, cases: Iterable[tuple[Verdict, Ints]], judge: Callable[[int], Verdict]
) -> Iterator[tuple[Verdict, Ints]]:
    """Judges each row of an open case again at its own stress. Such verdicts are never shared between rows."""
    for verdict, rows in cases:
        if verdict.status is not Status.NOT_VERIFIED or member.stresses is None:
            yield verdict, rows
            continue
        verdicts = [judge(row) for row in rows.tolist()]
        order = np.array(sorted(range(len(rows)), key=lambda i: verdicts[i].gravity, reverse=True))
        for own in alike(verdicts[i].status for i in order):
            yield verdicts[order[own[0]]], rows[order[own]]


def with_bond(
    member: ConcreteMember,
    bar: int,
    zones: BondZones,
    row: int,
    check: Callable[[Materials, BondedBar], Verdict],
    *,
    phi: Quantity,
    bent: bool = False,
    stress: Callable[[Materials], StressBounds] | None = None,
) -> Verdict:
    """Runs a check on a lap or an anchorage, bounding its materials and, in a precast unit, its casting position."""
    inputs = member.context.inputs_of_bar(bar, member.index)
    confined = bool(zones.K[row])
    bonded = BondedBar(
        phi=phi,
        cd=measured("c_d", zones.cd[row]),
        bond="good" if (inputs.get(BOND) or ("good" if zones.good[row] else "poor")) == "good" else "poor",
        sigma_sd=inputs.term(BAR_STRESS, "σ_sd"),
        either_sign=member.member.kind in (Kind.COLUMN, Kind.WALL, Kind.PILE),
        bent=bent,
        K=given("K", zones.K[row], "", Text("from where the cross bars lie")) if confined else None,
        A_st=measured("ΣA_st", zones.cross_area[row], "mm²") if confined else None,
        p=inputs.term(PRESSURE, "p"),
        chord_error=chord_error(2 * member.cage.bars.error[bar]),
    )

    def stressed(materials: Materials, bonded: BondedBar) -> Verdict:
        verdict = check(materials, bonded)
        if stress is None or BAR_STRESS.name not in verdict.missing:
            return verdict
        return between_bounds(
            verdict, stress(materials), lambda sigma: check(materials, replace(bonded, sigma_sd=sigma))
        )

    def judged(bonded: BondedBar) -> Verdict:
        return with_materials(member, inputs, lambda materials: stressed(materials, bonded))

    if inputs.get(BOND) is None and member.cage.precast[member.index]:
        return bounded(judged(replace(bonded, bond="good")), judged(replace(bonded, bond="poor")), missing=[BOND.name])
    if inputs.get(BOND) is None and not zones.good[row]:
        return judged(bonded).noting(
            Text("Bond is poor, by the bar's height in the pour (EN 1992-1-1 figure 8.2, recalled).")
        )
    return judged(bonded)
