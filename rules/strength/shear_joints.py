"""Shear between a web and its flanges, and along joints between concretes cast at different times."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import joints
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.source import Basis
from ...checks.term import Quantity, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.loaded_areas import TopFace
from ...ifc_bridge.cage.cuts.shear_planes import Crossing, Outstand, across_root, crossing, outstands, share_in_outstand
from ...ifc_bridge.cage.cuts.spread import Spread
from ...ifc_bridge.cage.lines.beam_spans import Action, BeamSpan
from ...ifc_bridge.geometry.vectors import Frame, Ints
from ...ifc_bridge.structure import Kind
from ..detailing.bar_keys import FATIGUE
from ..detailing.beam import Beam
from ..detailing.slab import Slab
from ..detailing.subjects import ConcreteMember
from ..finding import Finding, Spot
from ..inputs import Inputs, Rank
from ..keys import choice_key, flag_key, number_key
from ..vocabulary import CONCRETE, ON_MEMBER
from .actions import line_forces
from .cases import MATERIAL_KEYS, judged, unless_hopeful
from .pack import pack
from .shear_plates import plate_shear
from .shear_sections import Sections, sections_of

SURFACE = choice_key(
    joints.SURFACE_KEY, ("rough", "very-smooth", "smooth", "indented"), Text("The surface of its joint"), ON_MEMBER
)
LEVEL = number_key(
    "interface_level_mm",
    "mm",
    Text("Height of a joint above the soffit"),
    Text("the beam or slab"),
    example=400,
    least=10,
    most=1e4,
)
FORCE = number_key(
    "interface_shear_kN", "kN", Text("Design force along the joint at its foot"), ON_MEMBER, example=150, most=1e6
)
PRESSURE = number_key(
    "interface_stress_MPa",
    "MPa",
    Text("Least pressure on its joint; negative in tension"),
    ON_MEMBER,
    example=0.5,
    least=-20,
    most=100,
)
GROUTED = flag_key("interface_grouted", Text("Its joint is grouted and may crack widely"), ON_MEMBER)
_WIDEST_TIES = 600.0
# Up to this relative moment a web could do without its flange.
_WEB_ALONE = 0.3


@pack.rule(
    "flange-shear",
    title=Text("Shear between web and flange"),
    explains=Text(
        "The change of force in each outstand neither crushes it nor exceeds what the bars across it tie, beyond "
        "0.4 fctd. A slab cast with the beam is a flange of the effective width; as the design may not count on it, "
        "it fails only where the web alone is too small for the moment."
    ),
    source=clause(en="6.2.4", ntp="7.2.3.1a"),
    needs=MATERIAL_KEYS,
    calculator=joints.flange_shear,
)
def flange_shear(beam: Beam) -> Iterator[Finding | None]:
    for sections, *_ in sections_of(beam) if line_forces(beam) else ():
        span = sections.beam_span
        if span is None or not sections.V.any():
            continue
        for outstand in (flanges := outstands(beam.linear, sections.web.middle)):
            ties = across_root(beam.linear, outstand, sections.web.span.start, sections.web.span.end)
            for pulled in (False, True):
                check = partial(_flange, sections, span, flanges, outstand, ties, pulled)
                yield judged(beam, ties.bar[:1] if len(ties.bar) else sections.link_bars, check)


def _flange(
    sections: Sections,
    span: BeamSpan,
    flanges: list[Outstand],
    outstand: Outstand,
    ties: Crossing,
    pulled: bool,
    materials: Materials,
) -> Finding | None:
    points, web, hogging = sections.points, sections.web, outstand.top == pulled
    shear = np.where(points.between, points.Vz, np.abs(sections.forces.Vz[points.row]))
    among = np.flatnonzero((sections.top_in_tension == hogging) & (shear > 0))
    if not len(among):
        return None
    # The length between points of no moment (EN 1992-1-1, figure 5.2).
    inner, cantilever = sum(end.inner for end in span.ends), span.action is Action.CANTILEVER
    l_0 = span.effective_length * (1 if cantilever else 0.3 if hogging else 1 - 0.15 * inner)
    delta_x = min(l_0 / 4, span.length)
    widths = {
        each: min(each.width, 0.2 * l_0, 0.2 * each.width + 0.1 * l_0) for each in flanges if each.top == outstand.top
    }
    mean = np.maximum(shear - points.fall * delta_x / 2, 0)[among]
    first = np.where(points.x < web.middle, points.x - web.usual.d, points.x + web.usual.d - delta_x)[among]
    first = np.clip(first, web.span.start, web.span.end - delta_x)
    spread = Spread.of(
        ties.point[:, 0], ties.area * ties.shares(materials), _WIDEST_TIES, (web.span.start, web.span.end)
    )
    steel, h_f = 1000 * spread.between(first, first + delta_x) / delta_x, outstand.high - outstand.low
    cases = []
    for row in {int(np.round(mean, 3).argmax()), int(np.round(mean / np.maximum(steel, 1), 6).argmax())}:
        point = int(among[row])
        sizes, x = sections.web_at(point), float(web.inside(points.x)[point])
        if pulled:
            if not (share := share_in_outstand(web.linear, x, outstand, widths[outstand])):
                continue
            parts = {"bar_share": measured("A_s,o/A_s", 100 * share, "%") / 100}
        else:
            b_eff = measured("b_eff", sizes.b_w.value + sum(widths.values()))
            parts = {"b_o": measured("b_o", widths[outstand]), "b_eff": b_eff}
        V = given("V_mean", mean[row], "kN", Text("the mean over Δx, by {origin}", origin=sections.origin(point)))
        length = measured("Δx", delta_x, "mm", Text("half the way from no moment to the greatest"))
        verdict = joints.flange_shear(
            Calculation(),
            delta_M=Quantity("ΔM", V * length / 1000, "kNm"),
            delta_x=length,
            z=sizes.lever_arm,
            h_f=measured("h_f", h_f),
            A_sf=measured("a_sf", steel[row], "mm²/m"),
            materials=materials,
            **parts,
        )
        mu = 1e6 * np.abs(points.My[among]).max() / (sizes.b_w * sizes.d**2 * Mix.of(materials).fcd).value
        if verdict.status is Status.FAIL and not outstand.own and (pulled or mu <= _WEB_ALONE or not len(ties.bar)):
            verdict = verdict.unverified(Text("That matters only if the design counts on the slab as its flange."))
        near = ties.bar[(ties.point[:, 0] >= first[row]) & (ties.point[:, 0] <= first[row] + delta_x)]
        cases.append(replace(sections.finding(point, verdict), bars=near if verdict.status is Status.FAIL else ()))
    return max(cases, key=lambda case: case.verdict.gravity, default=None)


@pack.rule(
    "interface-shear",
    title=Text("Shear along a joint"),
    explains=Text(
        "Cohesion, friction and the bars that are anchored on both sides carry the shear along a joint. It runs on a "
        "precast beam whose links rise into a slab, on a beam or slab with interface_level_mm, and at the foot of a "
        "member with interface_shear_kN. An unknown surface is bounded by very smooth and indented."
    ),
    source=clause(en="6.2.5", ntp="5.2.20"),
    basis=Basis.UNCONFIRMED,
    needs=(*MATERIAL_KEYS, SURFACE, LEVEL, FORCE, PRESSURE, GROUTED, FATIGUE),
    calculator=joints.interface_shear,
)
def interface_shear(member: ConcreteMember) -> Iterator[Finding | None]:
    if force := member.inputs.term(FORCE, "F_Ed"):
        yield _at_foot(member, force)
    level, surface = member.inputs.get(LEVEL), member.inputs.given(SURFACE)
    meant = surface is not None and surface.rank > Rank.DEFAULTS and force is None
    if isinstance(member, Beam) and (level or meant or (member.cage.precast[member.index] and line_forces(member))):
        for sections, *_ in sections_of(member):
            outline, own_top = sections.web.usual.section.outline, float(member.form.size[2]) / 2
            height = own_top if level is None else outline.bounds[0, 1] + level
            if height < outline.bounds[1, 1] - 10 and (level or meant or len(sections.web.links)):
                yield from _along_beam(member, sections, height)
            elif level or meant:
                raise Unverifiable(Text("No joint is found within its depth."), missing=(LEVEL.name,))
    elif isinstance(member, Slab) and (level or meant):
        yield _in_slab(member)
    elif meant:
        raise Unverifiable(Text("The force along its joint is not given."), missing=(FORCE.name,))


def _joint(member: ConcreteMember) -> Callable[..., Verdict]:
    inputs = member.inputs
    return partial(
        joints.interface_shear,
        surface=inputs.get(SURFACE),  # pyright: ignore[reportArgumentType]
        sigma_n=inputs.term(PRESSURE, "σ_n"),
        fatigue=bool(inputs.get(FATIGUE)),
        grouted=bool(inputs.get(GROUTED)),
    )


def _weaker(member: ConcreteMember, plane: Frame) -> Inputs:
    """The inputs of the weakest concrete beyond a joint's plane, or of the member itself."""
    cage, own = member.cage, member.member.solid.shadow(plane)
    beyond = Frame(plane.origin + 5 * plane.axes[2], plane.axes)
    met = (
        cage.members[i]
        for i in cage.near[member.index]
        if not cage.forms[i].linear or member.member.kind is not Kind.BEAM
    )
    both = [
        member.inputs,
        *(member.context.inputs.of(m.id) for m in met if m.solid.section(beyond).intersection(own).area > 100),
    ]
    return min(both, key=lambda inputs: concrete.fck.value if (concrete := inputs.get(CONCRETE)) else 0)


def _along_beam(beam: Beam, sections: Sections, height: float) -> Iterator[Finding]:
    web, frame, outline = sections.web, beam.form.frame, sections.web.usual.section.outline
    plane = Frame(frame.origin + (height + 0.13) * frame.axes[2], frame.axes)
    bars = crossing(beam.cage, beam.index, plane, np.c_[(web.span.start, web.span.end), outline.bounds[:, 0]])
    share = (height - outline.bounds[0, 1]) / outline.depth
    b_i = min(outline.widths(share + by, share + by).min() for by in (-0.002, 0.002))
    # Bars that lean so that slip would shorten them are left out.
    leaning = bars.direction[:, 0] * web.towards_support(bars.point[:, 0]) > -0.09

    def check(materials: Materials, *, hopeful: bool) -> Finding:
        counted = leaning & (bars.shares(materials) > 0.99)
        spread = Spread.of(
            bars.point[counted, 0], bars.area[counted], 4 * outline.depth, (web.span.start, web.span.end)
        )
        found, rho = sections.screened(materials, hopeful=hopeful), web.density(sections.points.x, spread) / b_i
        stress, cases = (found.V if hopeful else found.V_face) / sections.sizes[1], []
        for point in (int(np.where(rho == each, stress, -1).argmax()) for each in np.unique(rho)):
            verdict = _joint(beam)(
                Calculation(),
                V_Ed=given("V_Ed", stress[point] * sections.sizes[1, point], "kN", sections.origin(point)),
                z=sections.web_at(point).lever_arm,
                b_i=measured("b_i", b_i),
                rho=given("ρ", rho[point], "", Text("measured in the model: the anchored bars over the joint's area")),
                materials=materials,
            )
            verdict = verdict.noting(Text("The whole force of the chord is taken to cross the joint."))
            cases.append(sections.finding(point, verdict, links=True))
        return max(cases, key=lambda case: case.verdict.gravity)

    def bounded(hopeful: bool) -> Finding | None:
        return judged(beam, bars.bar, partial(check, hopeful=hopeful), _weaker(beam, plane))

    if safe := bounded(False):
        yield unless_hopeful(safe, partial(bounded, True), Text("It holds for the shear d from the support."))


def _in_slab(slab: Slab) -> Finding | None:
    plate = plate_shear(slab)

    def check(materials: Materials) -> Finding | None:
        if plate is None:
            return None
        found = plate.screened(materials, hopeful=False)
        row = int(np.round(found.V / found.d, 6).argmax())
        verdict = _joint(slab)(
            Calculation(),
            V_Ed=given("V_Ed", found.V[row], "kN", plate.forces.origin(row)),
            z=Quantity("z", 0.9 * measured("d", found.d[row]), "mm"),
            b_i=given("b_i", 1000, "mm", Text("a metre's width")),
            materials=materials,
        )
        if verdict.status is Status.FAIL and len(_steep_bars(slab)):
            verdict = verdict.unverified(Text("The bars that cross a slab's joint are not counted."))
        return Finding(verdict, plate.forces.where(row), spot=slab.spot_at(plate.points[row]))

    return judged(slab, slab.cage.hosted_bars(slab.index)[:1], check)


def _steep_bars(slab: Slab) -> Ints:
    return crossing(slab.cage, slab.index, slab.form.frame, np.outer((-0.5, 0.5), slab.form.size[:2] - 300)).bar


def _at_foot(member: ConcreteMember, force: Quantity) -> Finding | None:
    top = TopFace.of(member.cage, member.index)
    plane = Frame(top.frame.origin - (top.depth + 0.13) * top.frame.axes[2], top.frame.axes * [[1], [-1], [-1]])
    joint = member.member.solid.section(Frame(plane.origin - 5 * plane.axes[2], plane.axes))
    if joint.area < 100:
        raise Unverifiable(Text("It has no flat foot, so its joint is not found."))
    _ = member.bars
    member.require_all_bars_read()
    bars, A_i = (
        crossing(member.cage, member.index, plane, np.reshape(joint.bounds, (2, 2))),
        measured("A_i", joint.area, "mm²"),
    )

    def check(materials: Materials) -> Finding:
        counted = (bars.shares(materials) > 0.99) & (bars.direction[:, 2] > 0.98)
        A_s = measured("A_s", bars.area[counted].sum(), "mm²", Text("measured in the model: anchored on both sides"))
        verdict = _joint(member)(Calculation(), V_Ed=force, A_i=A_i, rho=Quantity("ρ", A_s / A_i), materials=materials)
        return Finding(verdict, Text("at its foot"), spot=Spot(plane.origin, 2 * joint.length / 4))

    return judged(member, bars.bar, check, _weaker(member, plane))
