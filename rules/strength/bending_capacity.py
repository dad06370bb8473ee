"""The one result by which a reinforced member without forces states what it can carry."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending.screening import resistance_of
from ...checks.concrete.bending.section import ReinforcedSection, Shape, laws_of
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.profile import clause
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import Quantity, given, measured
from ...checks.text import Joined, Text
from ...checks.units import worded
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.anchored import STRIP_WIDTH
from ...ifc_bridge.cage.lines.beam_spans import Action
from ...ifc_bridge.cage.plates.layers import Layer, Side
from ...ifc_bridge.geometry.vectors import Floats
from ..detailing.beam import Beam
from ..detailing.column import Pile
from ..detailing.construction import CONSTRUCTION
from ..detailing.linear import LinearMember
from ..detailing.plates import PlateMember
from ..detailing.subjects import ConcreteMember
from ..detailing.wall import Wall
from ..finding import Blocked
from .actions import NO_FORCES_REASON, line_forces, plate_forces
from .bending_lines import AT_FACE, describe, line_sections
from .bending_steels import SECTION_KEYS
from .bending_strips import PlateSections
from .pack import NO_FORCES, pack
from .shear_capacity import shear_capacity

# What a member resists: the sentence, the leading figure, and the keys that are not given.
Stated = tuple[Text, Quantity, Materials, tuple[str, ...]]


@pack.rule(
    NO_FORCES,
    title=pack.blockers[NO_FORCES],
    explains=Text(
        "A reinforced member without ultimate forces is not verified, and states its capacities, each for one force "
        "alone: a beam's sagging M_Rd at its weakest mid-span and its hogging M_Rd at the support with most top "
        "steel; a "
        "column's at mid-height; a plate's per metre with its usual meshes. Materials that are not given are taken "
        "at their weakest."
    ),
    source=clause(en="6.1, 6.2", ntp="7.1, 7.2"),
    needs=SECTION_KEYS,
)
def member_capacity(member: ConcreteMember) -> Iterator[Blocked | None]:
    if not isinstance(member, LinearMember | PlateMember):
        found_on_deck = member.construction == "composite" and not member.inputs.readable(CONSTRUCTION)
        if found_on_deck and len(member.cage.hosted_bars(member.index)):
            says = Text("It lies on a steel deck, so its own span and its least reinforcement are not verified.")
            yield Blocked(NO_FORCES, says, (CONSTRUCTION.name,))
    elif (line_forces(member) if isinstance(member, LinearMember) else plate_forces(member)) is None:
        yield _capacities(member)
        yield Blocked(NO_FORCES, NO_FORCES_REASON, ("forces",))


def _capacities(member: LinearMember | PlateMember) -> Blocked | None:
    calc = Calculation()
    try:
        stated = _of_linear(calc, member) if isinstance(member, LinearMember) else _of_plate(calc, member)
    except (Blocked, Unverifiable):
        stated = None
    if stated is None:
        return None
    says, capacity, materials, missing = stated
    working, sentences = calc.conclude(Status.NOT_VERIFIED, says, capacity=capacity), [says]
    if (shear := shear_capacity(member)) and shear.capacity is not None:
        sentences.append(Text("V_Rd is {V_Rd} {unit}.", V_Rd=shear.capacity, unit=worded(shear.unit)))
        working = _followed_by(working, shear)
    if missing:
        names = {"concrete": materials.concrete.name, "steel": materials.steel.name}
        sentences.append(
            Text("These hold for {names}, the weakest, as none is given.", names=[names[key] for key in missing])
        )
    return Blocked(NO_FORCES, Joined(*sentences), ("forces", *missing), working)


def _followed_by(working: Verdict, shear: Verdict) -> Verdict:
    shown = {(step.symbol, step.value) for step in working.steps}
    steps = (*working.steps, *(step for step in shear.steps if (step.symbol, step.value) not in shown))
    if not any(step.symbol == "V_Rd" for step in steps):
        steps += (given("V_Rd", shear.capacity or 0, shear.unit, Text("the shear resistance above")),)
    return replace(working, steps=steps, notes=tuple(dict.fromkeys((*working.notes, *shear.notes))))


@lru_cache(maxsize=512)
def _worked(
    materials: Materials,
    origins: tuple[Text, Text],
    resistance: Resistance,
    way: tuple[float, ...],
    mark: str,
    per: str,
) -> Verdict:
    """Like sections are solved and written out once. Equal materials may differ in the `origins` on the sheet."""
    calc = Calculation()
    found = exact.moment_resistance(calc, materials, resistance, np.array(way), per=per, mark=mark)
    M_Rd = found or given("M_Rd" + mark, 0, "kNm" + per, Text("no plane of strain gives a moment in this direction"))
    return calc.conclude(Status.NOT_VERIFIED, NO_FORCES_REASON, capacity=M_Rd)


def _moment(
    calc: Calculation, materials: Materials, resistance: Resistance, way: Floats, mark: str, per: str = ""
) -> Quantity:
    origins = materials.concrete.provenance, materials.steel.provenance
    worked = _worked(materials, origins, resistance, tuple(way.tolist()), mark, per)
    calc.include(worked)
    return worked.steps[-1]


def _of_linear(calc: Calculation, member: LinearMember) -> Stated | None:
    member.require_measurable()
    sections, linear = line_sections(member), member.linear
    materials, missing = sections.steels.weakest()
    if isinstance(member, Beam):
        return None if member.deep else _of_beam(calc, member, materials, missing)
    longest = max(span.end - span.start for span in sections.spans)
    spans = [span for span in sections.spans if span.end - span.start > longest / 2]
    if isinstance(member, Pile):
        middles = [span.start + 0.75 * (span.end - span.start) for span in spans]
    else:
        middles = [(span.start + span.end) / 2 for span in spans if linear.has_main_bars(span.start, span.end)]
    if not middles:
        return None
    cuts, resistances, _ = sections.at(np.array(middles), np.zeros(len(middles), dtype=bool))(materials, False)
    weakest = min(range(len(cuts)), key=lambda row: round(resistances[row].section.compression_limit / 100))
    resistance = resistances[weakest]
    describe(calc, cuts[weakest])
    N_Rd = exact.compression_resistance(calc, materials, *exact.areas_of(resistance.section))
    M_y, M_z = (
        _moment(calc, materials, resistance, _weaker_way(resistance, way), mark)
        for way, mark in ((exact.UP, ",y"), (exact.SIDEWAYS, ",z"))
    )
    says = Text(
        "N_Rd is {N_Rd} kN, before buckling; without axial force, M_Rd is {M_y} kNm about y and {M_z} kNm about z.",
        N_Rd=N_Rd,
        M_y=M_y,
        M_z=M_z,
    )
    return says, N_Rd, materials, missing


def _weaker_way(resistance: Resistance, way: Floats) -> Floats:
    section = resistance.section
    return -way if section.areas @ section.points @ way < -0.5 * section.areas.sum() else way


def _of_beam(calc: Calculation, beam: Beam, materials: Materials, missing: tuple[str, ...]) -> Stated | None:
    sections = line_sections(beam)
    spans = [span for span in sections.cuts.spans if beam.linear.has_main_bars(span.span.start, span.span.end)]
    if not spans:
        return None
    middles = [span.middle for span in spans if span.action is not Action.CANTILEVER] or [spans[0].middle]
    weakest = min(middles, key=lambda section: round(section.bottom.area * (section.bottom.d or 0), -2))
    ends = [end for span in spans for end in span.ends]
    strongest = max(ends, key=lambda end: (round(end.section.top.area), end.inner), default=None)
    x = np.array([weakest.x, strongest.face - strongest.outward * AT_FACE if strongest else weakest.x])
    cuts, resistances, cut_of = sections.at(x, np.array([False, True]))(materials, False)
    moments = []
    for chosen, way, mark in zip(cut_of, (exact.UP, -exact.UP), (",sag", ",hog"), strict=True):
        describe(calc, cuts[chosen], mark)
        moments.append(_moment(calc, materials, resistances[chosen], way, mark))
    section = resistances[cut_of[0]].section
    A_c = measured("A_c", weakest.outline.area, "mm²")
    N_Rd = exact.compression_resistance(calc, materials, A_c, exact.areas_of(section)[1])
    says = Text(
        "M_Rd is {sagging} kNm sagging and {hogging} kNm hogging; N_Rd is {N_Rd} kN.",
        sagging=moments[0],
        hogging=moments[1],
        N_Rd=N_Rd,
    )
    return says, moments[0], materials, missing


def _of_plate(calc: Calculation, member: PlateMember) -> Stated | None:
    layers, sections = member.layers, PlateSections(member, np.zeros((0, 2)))
    if layers.coverage <= 0.05:
        return None
    materials, missing = sections.steels.weakest()
    lower, upper = member.plate.usual_faces
    calc.show(measured("h", upper - lower))

    shape, laws = Shape.rectangle(STRIP_WIDTH, round(upper - lower, 1)), laws_of(materials)

    def steel_of(layer: Layer) -> tuple[float, float, float]:
        factor = _median(sections.steels.factors(layer.legs.bar, materials, False))
        return 0, round(layer.level - (lower + upper) / 2, 1), round(10 * (layer.usual_steel * factor)) / 10

    steel = {layer: steel_of(layer) for layer in layers}

    def strip(way: int, side: Side) -> Resistance:
        """Bars over the supports alone count for their own face only."""
        along = [each for each in sections.layers_along(way) if each.coverage > (0.05 if each.serves(side) else 0.5)]
        rows = np.array([steel[each] for each in along]).reshape(-1, 3)
        return resistance_of(ReinforcedSection(shape, rows[:, :2], rows[:, 2], laws), held=True)

    wall, sentences, leading = isinstance(member, Wall), [], []
    for way in (1, 0) if wall else (0, 1):
        sagging, hogging = (
            _moment(calc, materials, strip(way, side), -side * exact.UP, f",{'xy'[way]},{mark}", "/m")
            for side, mark in ((Side.BOTTOM, "sag"), (Side.TOP, "hog"))
        )
        leading.append(sagging)
        values = {"bars": sections.direction_name(way), "one": sagging, "other": hogging}
        if wall:
            sentences.append(Text("On the {bars}, M_Rd is {one} kNm/m one way and {other} the other.", **values))
        else:
            sentences.append(Text("On the {bars}, M_Rd is {one} kNm/m sagging and {other} hogging.", **values))
    N_Rd = exact.compression_resistance(
        calc, materials, *exact.areas_of(strip(int(wall), Side.CENTRE).section, "/m"), "/m"
    )
    sentences.append(Text("N_Rd is {N_Rd} kN/m, before buckling.", N_Rd=N_Rd))
    calc.note(Text("The capacities are those of the usual meshes, where their bars are anchored."))
    return (
        Joined(*sentences),
        N_Rd if wall else max(leading, key=lambda moment: round(moment.value, 3)),
        materials,
        missing,
    )


def _median(values: Floats) -> float:
    rising = np.sort(values)
    return float(rising[len(rising) // 2] + rising[(len(rising) - 1) // 2]) / 2
