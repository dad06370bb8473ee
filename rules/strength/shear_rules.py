"""One-way shear in beams, columns, slabs and walls."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import link_limits, webs
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.sketch import Sketch
from ...checks.term import given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.lines.web_breaks import solid_stretches, voids
from ...ifc_bridge.geometry.vectors import Flags, Floats
from .. import remedies
from ..detailing.bar_keys import WELDED
from ..detailing.beam import Beam
from ..detailing.linear import LinearMember
from ..detailing.plates import PlateMember
from ..finding import Finding
from .cases import MATERIAL_KEYS, TOP_LOADED, judged, unless_hopeful
from .pack import pack
from .shear_plates import plate_shear
from .shear_sections import Screened, Sections, sections_of

pack.calculators["shear-links-required"] = webs.required_links
pack.calculators["shear-links-length"] = webs.linked_length

_DOUBT = Text(
    "It holds at best, depending on the shear d from the support, on how the load acts and on the anchorage of the "
    "bars; give the forces at more sections, and model the supports."
)
# An opening shorter than this, in effective depths, is a hole for a pipe.
_SMALL_HOLE = 0.2
Check = Callable[..., Finding | None]


def _bounded(member: LinearMember | PlateMember, bars: np.ndarray, check: Check) -> Finding | None:
    safe = judged(member, bars, partial(check, hopeful=False))
    missing = member.inputs.lacking(TOP_LOADED) if safe and safe.verdict.status is Status.FAIL else ()
    return safe and unless_hopeful(safe, lambda: judged(member, bars, partial(check, hopeful=True)), _DOUBT, *missing)


def _worst(among: Flags, used: Floats) -> int | None:
    return int(np.where(among, used, -1).argmax()) if among.any() else None


def _used(found: Screened) -> Floats:
    return np.minimum(found.without_links, found.with_links)


def _left_to_near_support(sections: Sections, found: Screened) -> Flags:
    return (sections.points.F > 0) & (_used(found) > 1) & (sections.web.way == "z")


def _with_shear(member: LinearMember) -> Iterator[Sections]:
    return (each for ways in sections_of(member) for each in ways if each.V.any())


@pack.rule(
    "shear-no-links",
    title=Text("Shear without links"),
    explains=Text(
        "The shear is at most V_Rd,c, from the tension bars that are anchored d beyond the section and from the axial "
        "force. At a direct support it is taken d from the face. A slab or wall is checked per metre in the principal "
        "direction of its shear. Where there are links, exceeding V_Rd,c is no failure: shear-links decides."
    ),
    source=clause(en="6.2.2", ntp="7.2.1"),
    needs=(*MATERIAL_KEYS, TOP_LOADED),
    calculator=webs.without_links,
)
def shear_no_links(member: LinearMember | PlateMember) -> Iterator[Finding | None]:
    if isinstance(member, PlateMember):
        if plate := plate_shear(member):
            yield _bounded(member, member.cage.hosted_bars(member.index)[:1], partial(plate.finding, linked=False))
        return
    every = list(_with_shear(member))
    found = [_bounded(member, each.link_bars, partial(_unlinked, each)) for each in every]
    # It is no pass for the member if only some of its spans can do without links.
    yield from (each for each in found if each and (all(found) or each.verdict.status is not Status.PASS))
    if not any(len(each.web.links) for each in every):
        yield from _beyond_the_method(member)


def _unlinked(sections: Sections, materials: Materials, *, hopeful: bool) -> Finding | None:
    found = sections.screened(materials, hopeful=hopeful)
    bare = (sections.density == 0) & ~_left_to_near_support(sections, found)
    point = _worst(bare | (found.without_links <= 1).all(), found.without_links)
    if point is None or found.without_links[point] <= 1 < found.without_links.max():
        return None
    verdict = webs.without_links(
        Calculation(),
        V_Ed=sections.shear(point, found.V[point]),
        web=sections.web_at(point),
        A_sl=sections.tension_steel(point, found),
        mix=Mix.of(materials),
        axial=sections.axial(point),
        V_support=sections.at_support(point, found),
    )
    if verdict.status is Status.FAIL and replace(sections.web, welded=True).density(sections.points.x)[point]:
        because = Text("Its cross bars are straight, and count as links only if they are welded.")
        verdict = verdict.unverified(because, missing=[WELDED.name])
    return _with_remedy(sections, found, sections.finding(point, verdict))


@pack.rule(
    "shear-links",
    title=Text("Shear with links"),
    explains=Text(
        "Where the shear exceeds V_Rd,c, the links carry all of it and the struts do not crush, at the strut angle "
        "that resists most. Links count as placed, averaged over a length z, and every zone of them is checked, "
        "between the table's rows too. Bent-up bars may carry as much again. Columns are checked in both directions."
    ),
    source=clause(en="6.2.3", ntp="7.2.3"),
    needs=(*MATERIAL_KEYS, TOP_LOADED),
    calculator=webs.with_links,
)
def shear_links(member: LinearMember | PlateMember) -> Iterator[Finding | None]:
    if isinstance(member, PlateMember):
        if (plate := plate_shear(member)) and len(plate.link_bars):
            yield _bounded(member, plate.link_bars, partial(plate.finding, linked=True))
        return
    linked = [each for each in _with_shear(member) if len(each.web.links)]
    yield from (_bounded(member, each.link_bars, partial(_linked, each)) for each in linked)
    if linked:
        yield from _beyond_the_method(member)


def _linked(sections: Sections, materials: Materials, *, hopeful: bool) -> Finding | None:
    found, points = sections.screened(materials, hopeful=hopeful), sections.points
    decided = (sections.density > 0) & ((found.without_links > 1) | (found.with_links <= 1))
    point = _worst(decided & ~_left_to_near_support(sections, found), found.with_links)
    if point is None:
        return None
    V_Ed = sections.shear(point, found.V[point])
    if less := min(sections.stagger(found.cot_theta, hopeful)[point] * points.fall[point], found.V[point]):
        origin = Text("the least within a length z·cot θ, by {origin}", origin=sections.origin(point))
        V_Ed = given("V_Ed", found.V[point] - less, "kN", origin)
    verdict = webs.with_links(
        Calculation(),
        V_Ed=V_Ed,
        web=sections.web_at(point),
        links=sections.links_at(point),
        materials=materials,
        V_support=sections.at_support(point, found),
        bent_up=sections.bent_up_at(point),
    )
    if found.without_links[point] <= 1:
        verdict = verdict.noting(Text("The concrete alone would carry the shear here."))
    return _with_remedy(sections, found, sections.finding(point, verdict, links=True))


def _with_remedy(sections: Sections, found: Screened, finding: Finding) -> Finding:
    if finding.verdict.status is Status.PASS:
        return finding

    def draw() -> Sketch:
        # Where links may be sized for the least shear in a length, they resist more than their own V_Rd here.
        capacity = np.maximum(
            found.concrete, np.where(found.with_links > 0, found.V / np.maximum(found.with_links, 1e-9), found.links)
        )
        return remedies.force_drawings.shear_along(sections.forces, sections.points.x, found.V, capacity)

    return remedies.offering(replace(finding, draw=draw), lambda: remedies.links.under_shear(sections))


def _beyond_the_method(member: LinearMember) -> Iterator[Finding | None]:
    """Openings in a web, and shear in both directions at once."""
    for ways in sections_of(member):
        web = ways[0].web
        for first, last in voids(member.linear, web.span, web.usual.section.outline):
            if last - first > _SMALL_HOLE * web.usual.d:
                says = Text("The shear at an opening {n} mm long in its web is not verified.", n=round(last - first))
                yield member.along(Verdict(Status.NOT_VERIFIED, says), None, first, last, np.zeros(0, dtype=int))
        if len(ways) == 2:
            yield judged(member, ways[0].link_bars, partial(_both_ways, ways))


def _both_ways(ways: list[Sections], materials: Materials) -> Finding | None:
    z, y = (_used(each.screened(materials)) for each in ways)
    point = _worst((np.maximum(y, z) <= 1) & (np.hypot(y, z) > 1), np.hypot(y, z))
    if point is None:
        return None
    origin = Text("the shear over the resistance in that direction")
    verdict = webs.both_ways(
        Calculation(), eta_y=given("η_y", y[point], "", origin), eta_z=given("η_z", z[point], "", origin)
    )
    return remedies.offering(ways[0].finding(point, verdict, links=True), lambda: remedies.links.under_shear(ways[0]))


@pack.rule(
    "shear-near-support",
    title=Text("Shear from a load near a support"),
    explains=Text(
        "A step in the shear diagram within 2d of a direct support is a point load on top. Its share of the shear is "
        "reduced by a_v/2d, and is carried by the links in the middle three quarters of a_v, or by the concrete. The "
        "tension bars must be fully anchored. A beam that holds without this relief does not fail here."
    ),
    source=clause(en="6.2.3(8)", ntp="7.2.3.1.6"),
    needs=(*MATERIAL_KEYS, TOP_LOADED),
    calculator=webs.near_support,
)
def shear_near_support(member: LinearMember) -> Iterator[Finding | None]:
    for sections, *_ in sections_of(member):
        points = sections.points
        for start in (True, False) if points.F.any() else ():
            loaded = (points.F > 0) & ((points.x < sections.web.middle) == start)
            for a_v in np.unique(points.a_v[loaded]).tolist():
                check = partial(_near_support, sections, loaded & (points.a_v == a_v), a_v, start)
                yield judged(member, sections.link_bars, check)


def _near_support(sections: Sections, loaded: Flags, a_v: float, start: bool, materials: Materials) -> Finding | None:
    found, web, points = sections.screened(materials), sections.web, sections.points
    left = loaded & _left_to_near_support(sections, found)
    relieved = found.V_face - points.F * (1 - max(a_v / web.usual.d, 0.5) / 2)
    point = _worst(left if left.any() else loaded, relieved) or 0
    middle = web.span.start + a_v / 2 if start else web.span.end - a_v / 2
    links = web.links[np.abs(web.links.x - middle) <= 0.375 * a_v + 1]
    sizes, origin = sections.web_at(point), sections.origin(point)
    verdict = webs.near_support(
        Calculation(),
        V_Ed=given("V_Ed", found.V_face[point], "kN", Text("at the support's face, by {origin}", origin=origin)),
        F_Ed=given("F_Ed", points.F[point], "kN", Text("the step in the shear diagram")),
        a_v=measured("a_v", min(a_v, 2 * sizes.d.value), "mm", Text("from the support's face to the step")),
        web=sizes,
        A_sw=measured("A_sw", links.area.sum(), "mm²"),
        alpha=measured("α", links.degrees.min(initial=90), "°"),
        materials=materials,
        A_sl=sections.tension_steel(point, found),
        axial=sections.axial(point),
    )
    if verdict.status is Status.PASS and not sections.fully_anchored(found)[loaded].all():
        verdict = verdict.unverified(Text("That needs fully anchored tension bars, and these are not."))
    return sections.finding(point, verdict, links=True) if left.any() or verdict.status is Status.PASS else None


@pack.rule(
    "shear-link-limits",
    title=Text("Ratio and pitch of shear links under the force"),
    explains=Text(
        "Under profile kz, a beam's links, and any that the shear needs, give the manual's least ratio. They stand at "
        "most 0.8d, 0.6d or 0.3d apart (and 300, 300 or 200 mm) as the shear passes 1/5 and 2/3 of V_Rd,max. The "
        "Eurocode's limits need no forces, and are reported with the detailing of beams."
    ),
    source=clause(en="9.2.2", ntp="9.13.1.3"),
    needs=MATERIAL_KEYS,
    calculator=link_limits.link_limits,
)
def shear_link_limits(member: LinearMember) -> Iterator[Finding | None]:
    for sections in _with_shear(member) if member.profile.kazakh else ():
        if len(sections.web.links) > 1:
            yield _bounded(member, sections.link_bars, partial(_limits, sections))


def _limits(sections: Sections, materials: Materials, *, hopeful: bool) -> Finding | None:
    found, x = sections.screened(materials, hopeful=hopeful), sections.web.links.x
    pitch = np.round(np.diff(x)[np.clip(np.searchsorted(x, sections.points.x) - 1, 0, len(x) - 2)], 1)
    needed, cases = (sections.density > 0) & (found.without_links > 1), []
    if isinstance(beam := sections.member, Beam) and (span := sections.beam_span):
        needed = needed | ((sections.density > 0) & (beam.is_minor(span) is False))
        # No pitch is measured through an opening or a crossing beam.
        ends = np.ravel(solid_stretches(beam.linear, span.span, span.middle.outline))
        for first, last in ends[1:-1].reshape(-1, 2):
            needed &= np.abs(sections.points.x - (first + last) / 2) > (last - first + span.depth) / 2
    worst = {_worst(needed & (pitch == each), found.V) for each in np.unique(pitch[needed]).tolist()}
    for point in sorted(each for each in worst | {_worst(needed, 1 / (1 + sections.density))} if each is not None):
        verdict = link_limits.manual_limits(
            Calculation(),
            V_Ed=sections.shear(point, found.V[point]),
            web=sections.web_at(point),
            links=sections.links_at(point),
            materials=materials,
            pitch=measured("s_l", pitch[point]),
        )
        cases.append(sections.finding(point, verdict, links=True))
    shown = max(cases, key=lambda case: case.verdict.gravity, default=None)
    return shown and remedies.offering(shown, lambda: remedies.links.under_shear(sections))
