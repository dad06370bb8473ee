"""Loads on a small area of a member, and loads hung from a beam. Both run only where their force is given."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import local_loads
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded
from ...ifc_bridge.cage.cuts.loaded_areas import LoadedArea, TopFace
from ...ifc_bridge.cage.lines.beam_joints import hanging_joints
from ...ifc_bridge.structure import Kind
from ..detailing.beam import ON_BEAM, Beam
from ..detailing.subjects import ConcreteMember
from ..finding import Finding, Spot
from ..forces.keys import AXIS_REVERSED
from ..forces.laying import laying_of
from ..forces.rows import Rows
from ..keys import flag_key, number_key
from ..vocabulary import ON_MEMBER
from .cases import MATERIAL_KEYS, judged
from .pack import pack
from .shear_sections import web_of

LOAD = number_key(
    "local_load_kN", "kN", Text("Design load on a small area of its top"), ON_MEMBER, example=800, most=1e6
)
LENGTH = number_key(
    "local_length_mm",
    "mm",
    Text("Length of the loaded area, along the member"),
    ON_MEMBER,
    example=300,
    least=10,
    most=1e4,
)
WIDTH = number_key("local_width_mm", "mm", Text("Width of the loaded area"), ON_MEMBER, example=200, least=10, most=1e4)
POSITION = number_key(
    "local_position_mm",
    "mm",
    Text("From the member's start to a local or hung load"),
    ON_MEMBER,
    example=2000,
    most=1e6,
)
UNIFORM = flag_key(local_loads.UNIFORM_KEY, Text("The local load presses its area evenly"), ON_MEMBER)
HUNG = number_key("hung_load_kN", "kN", Text("Design load that hangs from the beam"), ON_BEAM, example=200, most=1e5)
HUNG_LEVEL = number_key(
    "hung_level_mm",
    "mm",
    Text("Height above the soffit at which it enters; 0 unless given"),
    ON_BEAM,
    example=200,
    most=1e4,
)


def _at_position(member: ConcreteMember, position: float, check: Callable[[float], Finding | None]) -> Finding | None:
    """Positions run as in a forces table. Where the model does not tell the start, both ends are tried."""
    laying = laying_of(member.cage, member.index, member.context.forces.own_axes(member.id), Rows.of(1))
    reverse = member.inputs.get(AXIS_REVERSED)
    layings = (
        [laying.reversed() if reverse else laying]
        if laying.certain or reverse is not None
        else [laying, laying.reversed()]
    )
    found = [finding for each in layings if (finding := check(each.start + each.sense * position))]
    best, worst = (pick(found, key=lambda each: each.verdict.gravity) for pick in (min, max))
    if best.verdict.status is worst.verdict.status:
        return worst
    return replace(worst, verdict=bounded(best.verdict, worst.verdict, missing=[AXIS_REVERSED.name]))


@pack.rule(
    "local-compression",
    title=Text("Concrete under a local load"),
    explains=Text(
        "The concrete under a small area resists more as the load can spread within the member; under profile kz, "
        "meshes below it add up to as much again. The area is given by its sides, centred across the member, or is "
        "that of each beam or column, of any material, that stands on it. It runs only with local_load_kN."
    ),
    source=clause(en="6.7", ntp="7.4.1"),
    needs=(*MATERIAL_KEYS, LOAD, LENGTH, WIDTH, POSITION, UNIFORM),
    calculator=local_loads.local_compression,
)
def local_compression(member: ConcreteMember) -> Iterator[Finding | None]:
    if (load := member.inputs.term(LOAD, "N_Ed")) is None:
        return
    face, inputs = TopFace.of(member.cage, member.index), member.inputs
    check = partial(_bearing, member, face, load)
    if len(inputs.lacking(LENGTH, WIDTH)) == 2 and (standing := face.footprints()):
        yield from (check(area, standing) for area in standing)
        return
    if (lacking := inputs.lacking(LENGTH, WIDTH)) or face.shape.is_empty:
        raise Unverifiable(Text("Nothing stands on it, and the area of its local load is not known."), missing=lacking)
    size, corners = np.array([inputs.need(LENGTH), inputs.need(WIDTH)]), np.reshape(face.shape.bounds, (2, 2))

    def at(x: float) -> Finding | None:
        return check(LoadedArea(np.array([x, corners[:, 1].mean()]), size), [])

    upright = member.member.kind in (Kind.COLUMN, Kind.PILE)
    if not upright and (position := inputs.get(POSITION)) is not None:
        yield _at_position(member, position, at)
    elif upright or member.member.kind is Kind.FOOTING:
        yield at(corners[:, 0].mean())
    elif (best := at(corners[:, 0].mean())) and (worst := at(corners[0, 0] + size[0] / 2)):
        yield replace(best, verdict=bounded(best.verdict, worst.verdict, missing=[POSITION.name]))


def _bearing(
    member: ConcreteMember, face: TopFace, load: Term, area: LoadedArea, others: list[LoadedArea]
) -> Finding | None:
    if (clear := face.clearances(area, others)) is None:
        raise Unverifiable(Text("The area of its local load does not lie wholly on its top."))
    order = [1, 0] if area.beam_along == 1 else [0, 1]
    (a_1, a_2), (e_1, e_2) = area.size[order], clear[order]
    stack = face.meshes(area) if member.profile.kazakh and clear.min() > 0 else None

    def check(materials: Materials) -> Finding:
        meshes = stack and local_loads.Meshes(
            n_x=measured("n_x", stack.counts[0], ""),
            l_x=measured("l_x", stack.lengths[0]),
            n_y=measured("n_y", stack.counts[1], ""),
            l_y=measured("l_y", stack.lengths[1]),
            A_bar=measured("A_s", stack.bar_area, "mm²"),
            s_mesh=measured("s", stack.pitch),
            steel=materials.steel,
        )
        verdict = local_loads.local_compression(
            Calculation(),
            N_Ed=load,
            a_1=member.inputs.term(LENGTH, "a_1") or measured("a_1", a_1),
            a_2=member.inputs.term(WIDTH, "a_2") or measured("a_2", a_2),
            e_1=measured("e_1", e_1),
            e_2=measured("e_2", e_2),
            depth=measured("h", face.depth),
            mix=Mix.of(materials),
            uniform=member.inputs.get(UNIFORM),
            beam_end=area.beam_along is not None,
            meshes=meshes,
        )
        return Finding(verdict, spot=Spot(face.frame.world(area.centre), 4 * float(area.size.max())))

    return judged(member, stack.bars if stack else np.zeros(0, dtype=int), check)


@pack.rule(
    "hanger-steel",
    title=Text("Links for a hung load"),
    explains=Text(
        "Links beyond the beam's regular ones hang the load up, within 2·d_s + b of length (under profile en, no less "
        "than the depth). It fails only if all the links there are too few. Without a position, the load is at each "
        "beam that hangs in this one. It runs only with hung_load_kN; beam-indirect-support takes a beam's reaction."
    ),
    source=clause(en="6.2.1(9)", ntp="7.4.2.3"),
    needs=(*MATERIAL_KEYS, HUNG, HUNG_LEVEL, POSITION, LENGTH),
    calculator=local_loads.hanger_steel,
)
def hanger_steel(beam: Beam) -> Iterator[Finding | None]:
    if (load := beam.inputs.term(HUNG, "F_Ed")) is None:
        return
    if (position := beam.inputs.get(POSITION)) is not None:
        yield _at_position(beam, position, partial(_hung, beam, load, beam.inputs.need(LENGTH)))
        return
    beam.require_measurable()
    if not (met := hanging_joints(beam.linear)):
        raise Unverifiable(
            Text("Where its hung load acts is not given."), missing=beam.inputs.lacking(POSITION, LENGTH)
        )
    for joint in met:
        width = beam.inputs.get(LENGTH) or float(beam.cage.forms[joint.carried].size[1])
        yield _hung(beam, load, width, (joint.first + joint.last) / 2)


def _hung(beam: Beam, load: Term, width: float, x: float) -> Finding | None:
    span = next((each.span for each in beam.spans() if each.span.start <= x <= each.span.end), None)
    if span is None:
        raise Unverifiable(Text("Its hung load lies in none of its spans."), missing=(POSITION.name,))
    web = web_of(beam, span, "z")
    shape = web.shapes(np.array([x]), np.array([False]))[0]
    depth = shape.section.outline.depth
    d_s = min(max((beam.inputs.get(HUNG_LEVEL) or 0) - (depth - shape.d), 0), shape.d)
    zone = 2 * d_s + width if beam.profile.kazakh else max(2 * d_s + width, depth)
    within = np.abs(web.links.x - x) <= zone / 2 + 1
    whole, bars = (
        web.links.area[within].sum(),
        beam.linear.links.bars_of(web.links.sets[within]) if within.any() else web.links.sets[:0],
    )
    regular = zone * web.density(x + np.array([-1, 1]) * (zone / 2 + shape.d)).max()

    def verdict_of(area: float, materials: Materials) -> Verdict:
        return local_loads.hanger_steel(
            Calculation(),
            F_Ed=load,
            d_s=measured("d_s", d_s),
            d=measured("d", shape.d),
            A_sw=measured("A_sw", area, "mm²", Text("measured in the model, over {zone} mm", zone=zone)),
            steel=materials.steel,
            profile=materials.profile,
            fyd=materials.fyd,
        )

    def check(materials: Materials) -> Finding:
        verdict = verdict_of(max(whole - regular, 0), materials)
        if verdict.status is Status.FAIL and verdict_of(whole, materials).status is Status.PASS:
            verdict = verdict.unverified(Text("The regular links would make up the rest, if shear does not need them."))
        return Finding(verdict, bars=bars, spot=Spot(beam.linear.point(x), 3 * depth, beam.form.frame.axes[1]))

    return judged(beam, bars if len(bars) else beam.bars[:1], check)
