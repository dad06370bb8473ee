"""Torsion in beams and columns, wherever the table gives some."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Literal

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import screening, torsion
from ...checks.concrete.shear.strengths import Mix, link_strength
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import given, measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Floats
from ..detailing.beam import Beam
from ..detailing.beam_intent import TORSION
from ..detailing.linear import LinearMember
from ..finding import Finding
from .actions import line_forces
from .cases import MATERIAL_KEYS, judged, unless_hopeful
from .pack import pack
from .shear_sections import Sections, sections_of, welded_thin

Part = Literal["threshold", "struts", "steel"]
_NOT_MEANT = Text("Its torsion is slight, or is stated not to be designed for; equilibrium may not need it.")
_BEST_ANGLE = Text("the angle at which struts, links and bars are least used")


def _tube(section: Section) -> torsion.Tube:
    """Of a flanged or tapered section, the rectangle of its web."""
    outline = section.outline
    outer, *holes = shapely.get_rings(max(shapely.get_parts(outline.shape), key=lambda part: part.area))
    a = np.min(shapely.distance(outer, shapely.points(section.points)), initial=0.2 * outline.size.min())
    wall = measured("t_wall", np.min(shapely.distance(outer, holes))) if holes else None
    b = outline.size[0] if outline.diameter else outline.web_width
    if holes and not outline.diameter:
        level = shapely.LineString(
            [(outline.bounds[0, 0], outline.centre[1]), (outline.bounds[1, 0], outline.centre[1])]
        )
        b = shapely.Polygon(outer).intersection(level).length
    sides = measured("b", b), measured("h", outline.depth)
    return torsion.Tube(*sides, measured("a", a), wall, round=outline.diameter is not None)


@frozen
class Twisted:
    """A span under torsion. A sideways shear is added to the main one, as both load one leg at a corner."""

    sections: Sections

    @cached_property
    def _tubes(self) -> tuple[list[torsion.Tube], np.ndarray]:
        shapes, of_point = self.sections.distinct_shapes
        tubes = {section: _tube(section) for section in dict.fromkeys(shape.section for shape in shapes)}
        return [tubes[shape.section] for shape in shapes], of_point

    @cached_property
    def flanged(self) -> bool:
        outline = self.sections.web.usual.section.outline
        return not outline.convex and self._tubes[0][0].wall is None

    @cached_property
    def _legs(self) -> tuple[Floats, Floats]:
        """Per point: the mm² per mm of one outer leg of closed links, and how many such legs all the links equal."""
        web, x = self.sections.web, self.sections.points.x
        outer = web.density(x, web.spread(web.closed_legs))
        return outer, np.maximum(np.round(self.sections.density / np.maximum(outer, 1e-9), 2), 1)

    def finding(self, part: Part, materials: Materials, *, hopeful: bool) -> Finding | None:
        sections, mix, (tubes, of_point) = self.sections, Mix.of(materials), self._tubes
        points, found, (b_w, d, _) = sections.points, sections.screened(materials, hopeful=hopeful), sections.sizes
        T = points.T * np.where(points.between & hopeful, points.certain, 1)
        if hopeful and self.flanged:
            T = T * sections.web.web_stiffness_share
        V = found.V if sections.web.round else found.V + points.Vy
        fywd = link_strength(Calculation(), materials, welded_thin=welded_thin(sections.member, sections.web))
        fyd = materials.steel_strength(Calculation())
        pulled, pressed = sections.halves(materials, hopeful=hopeful)
        M = np.abs(sections.M) + (0 if sections.web.round else np.abs(points.Mz) * d / b_w)
        spare = screening.spare_bars(mix, pulled, pressed, M=M, N=-points.N, b_w=b_w, d=d, fyd=fyd.value)
        limit, struts, steel, cot_theta = screening.twisted(
            mix,
            tubes,
            of_point,
            T=T,
            V=V,
            V_c=found.concrete,
            b_w=b_w,
            d=d,
            leg_pull=self._legs[0] * fywd.value,
            legs=self._legs[1],
            bar_pull=spare * fyd.value,
        )
        triggered = (T > 0) & (limit > 1)
        if triggered.any() == (part == "threshold"):
            return None
        used = {"threshold": limit * (T > 0), "struts": struts * triggered, "steel": steel * triggered}[part]
        point = int(used.argmax())
        origin, tube, web = sections.origin(point), tubes[of_point[point]], sections.web_at(point)
        T_Ed, V_Ed = given("T_Ed", T[point], "kNm", origin), given("V_Ed", V[point], "kN", origin)
        angle, calc = given("cot θ", cot_theta[point], "", _BEST_ANGLE), Calculation()
        if self.flanged:
            calc.note(Text("The web alone is taken to carry the torsion."))
        if part == "threshold":
            A_sl, axial = sections.tension_steel(point, found), sections.axial(point)
            verdict = torsion.threshold(calc, T_Ed=T_Ed, V_Ed=V_Ed, tube=tube, web=web, A_sl=A_sl, mix=mix, axial=axial)
        elif part == "struts":
            verdict = torsion.struts(calc, T_Ed=T_Ed, V_Ed=V_Ed, tube=tube, web=web, mix=mix, cot_theta=angle)
        else:
            A_sl = torsion.spare_bars(
                A_tension=measured("A_s,t", pulled[point], "mm²", Text("anchored in the half that bending pulls")),
                A_compression=measured("A_s,c", pressed[point], "mm²", Text("anchored in the other half")),
                M_Ed=given("M_Ed", M[point], "kNm", origin),
                N_Ed=given("N_Ed", 0 - points.N[point], "kN", origin),
                web=web,
                fcd=mix.fcd,
                fyd=fyd,
            )
            verdict = torsion.steel(
                calc,
                T_Ed=T_Ed,
                V_Ed=V_Ed,
                tube=tube,
                web=web,
                A_t=measured("A_t", 1000 * self._legs[0][point], "mm²", Text("one leg of the closed links in a metre")),
                s=given("s", 1000, "mm", Text("a metre")),
                legs=measured("n", self._legs[1][point], ""),
                A_sl=A_sl,
                materials=materials,
                cot_theta=angle,
                fywd=fywd,
            )
        return sections.finding(point, verdict, links=True)


def _findings(member: LinearMember, part: Part) -> Iterator[Finding]:
    forces = line_forces(member)
    if forces is None or not forces.T.any():
        return
    doubt = Text("It holds at best, if flanges take their share and the bars are anchored in the supports.")
    for sections, *_ in sections_of(member):
        if sections.points.T.any():
            check = partial(Twisted(sections).finding, part)
            bounded = partial(judged, member, sections.link_bars)
            safe = bounded(partial(check, hopeful=False))
            if safe and (part != "threshold" or safe.verdict.status is Status.PASS):
                found = unless_hopeful(safe, partial(bounded, partial(check, hopeful=True)), doubt)
                if found.verdict.status is Status.FAIL and isinstance(member, Beam) and not member.inputs.get(TORSION):
                    found = replace(found, verdict=found.verdict.unverified(_NOT_MEANT, missing=[TORSION.name]))
                yield found


@pack.rule(
    "torsion-threshold",
    title=Text("Torsion that minimum steel carries"),
    explains=Text(
        "Below this limit, torsion and shear together need only minimum steel. Beyond it there is no result here: "
        "torsion-strut and torsion-steel decide."
    ),
    source=clause(en="6.3.2(5)", ntp="7.3.1.7, 7.3.3.7"),
    needs=MATERIAL_KEYS,
    calculator=torsion.threshold,
)
def torsion_threshold(member: LinearMember) -> list[Finding]:
    found = list(_findings(member, "threshold"))
    twisted = sum(bool(ways[0].points.T.any()) for ways in sections_of(member)) if found else 0
    return found if len(found) == twisted else []


@pack.rule(
    "torsion-strut",
    title=Text("Struts under torsion and shear"),
    explains=Text(
        "T_Ed/T_Rd,max + V_Ed/V_Rd,max is at most 1; under profile kz a solid section adds the squares. Of a flanged "
        "section the web takes all the torsion, and it fails only if it cannot carry its share by stiffness either."
    ),
    source=clause(en="6.3.2(4)", ntp="7.3.2.2, 7.3.3.4"),
    needs=MATERIAL_KEYS,
    calculator=torsion.struts,
)
def torsion_strut(member: LinearMember) -> Iterator[Finding]:
    return _findings(member, "struts")


@pack.rule(
    "torsion-steel",
    title=Text("Links and bars for torsion"),
    explains=Text(
        "Each outer leg of the closed links carries the torsion and its share of the shear, and the anchored bars "
        "that bending leaves over carry the torsion's pull. Struts, links and bars share one angle."
    ),
    source=clause(en="6.3.2(2), (3)", ntp="7.3.2.3, 7.3.3.1"),
    needs=MATERIAL_KEYS,
    calculator=torsion.steel,
)
def torsion_steel(member: LinearMember) -> Iterator[Finding]:
    return _findings(member, "steel")
