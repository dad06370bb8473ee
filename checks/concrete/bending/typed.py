"""Sections that are typed in rather than cut from a model, and the checks on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Literal

import numpy as np
import shapely

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...term import Term, given
from ...text import Text
from ...units import KN, KNm, Mm, Mm2, SignedKN, SignedKNm, SignedMm
from ...verdict import Status, Verdict
from ..profile import EN
from ..strengths import Materials
from . import resistance as exact
from .section import Array, ReinforcedSection, Shape, laws_of, shape_of
from .solver import Resistance

Axis = Literal["y", "z"]
_RING_BARS = 24


@frozen_value
class TypedSection:
    """A rectangle b x h, perhaps with a top flange or a narrower bottom; a circle or ring; or any polygon.

    As1 lies c1 above the bottom and As2 c2 below the top, each as two corner bars; As_ring lies c1 inside a circle.
    Single bars are placed from the middle of b x h, or in the polygon's own coordinates.
    """

    b: Mm | None = None
    h: Mm | None = None
    b_f: Mm | None = None
    h_f: Mm | None = None
    b_bottom: Mm | None = None
    diameter: Mm | None = None
    bore: Mm | None = None
    outline_y: Sequence[SignedMm] | None = None
    outline_z: Sequence[SignedMm] | None = None
    As1: Mm2 | None = None
    c1: Mm | None = None
    As2: Mm2 | None = None
    c2: Mm | None = None
    As_ring: Mm2 | None = None
    bar_y: Sequence[SignedMm] | None = None
    bar_z: Sequence[SignedMm] | None = None
    bar_area: Sequence[Mm2] | None = None

    def built(self, calc: Calculation, materials: Materials) -> ReinforcedSection:
        calc.show(*(value for field in fields(self) if isinstance(value := getattr(self, field.name), Term)))
        outline = self._outline()
        bars = self._bars(outline)
        if not shapely.contains_xy(outline, bars[:, 0], bars[:, 1]).all():
            raise BadValue(Text("a bar lies outside the concrete"))
        shape = shape_of(outline)
        return ReinforcedSection(
            shape.moved(-shape.centroid), bars[:, :2] - shape.centroid, bars[:, 2], laws_of(materials)
        )

    def _outline(self) -> shapely.Polygon:
        if self.diameter is not None and (self.bore is None or self.bore < self.diameter):
            circles = [Shape.circle(each.value).start for each in (self.diameter, self.bore) if each is not None]
            return shapely.Polygon(circles[0], circles[1:])
        if self.outline_y and self.outline_z:
            if len(self.outline_y) == len(self.outline_z) > 2:
                polygon = shapely.Polygon(np.c_[_values(self.outline_y), _values(self.outline_z)])
                if polygon.is_valid:
                    return polygon
            raise BadValue(Text("the outline is no simple polygon"))
        if self.b is None or self.h is None:
            raise BadValue(Text("give b_mm and h_mm, or diameter_mm above any bore, or outline_y_mm and outline_z_mm"))
        b, h = self.b.value / 2, self.h.value / 2
        right = [((self.b_bottom or self.b).value / 2, -h), (b, h)]
        if self.b_f is not None or self.h_f is not None:
            if self.b_f is None or self.h_f is None or self.h_f >= self.h:
                raise BadValue(Text("a flange needs b_f_mm, and h_f_mm less than h_mm"))
            under = h - self.h_f.value
            right[1:] = (b, under), (self.b_f.value / 2, under), (self.b_f.value / 2, h)
        return shapely.Polygon([*right, *((-y, z) for y, z in reversed(right))])

    def _bars(self, outline: shapely.Polygon) -> Array:
        """Rows of y, z and area."""
        bars = []
        left, bottom, right, top = outline.bounds
        for area, c, face, way in ((self.As1, self.c1, bottom, 1), (self.As2, self.c2, top, -1)):
            if area is not None:
                if c is None:
                    raise BadValue(Text("As1_mm2 needs c1_mm, and As2_mm2 needs c2_mm"))
                z = face + way * c.value
                first, _, last, _ = outline.intersection(shapely.LineString([(left, z), (right, z)])).bounds
                inset = min(c.value, (last - first) / 4)
                bars += [(y, z, area.value / 2) for y in (first + inset, last - inset)]
        if self.As_ring is not None:
            if self.diameter is None or self.c1 is None:
                raise BadValue(Text("As_ring_mm2 needs diameter_mm and c1_mm"))
            radius, angles = self.diameter.value / 2 - self.c1.value, np.arange(_RING_BARS) * math.tau / _RING_BARS
            bars += [(radius * math.cos(a), radius * math.sin(a), self.As_ring.value / _RING_BARS) for a in angles]
        y, z, areas = (_values(each or ()) for each in (self.bar_y, self.bar_z, self.bar_area))
        if len(y) != len(z) or len(areas) not in (len(y), min(len(y), 1)):
            raise BadValue(Text("bar_y_mm and bar_z_mm list every bar, and bar_area_mm2 one area or every bar's"))
        return np.r_[np.array(bars).reshape(-1, 3), np.c_[y, z, np.broadcast_to(areas, len(y))]]


def _values(terms: Sequence[Term]) -> Array:
    return np.array([term.value for term in terms])


def no_force() -> Term:
    return given("N_Ed", 0, "kN", Text("default"))


def axial_bending(
    calc: Calculation,
    *,
    materials: Materials,
    section: TypedSection,
    M_Ed: SignedKNm | None = None,
    N_Ed: SignedKN | None = None,
    axis: Axis = "y",
    column: bool = False,
) -> Verdict:
    """A positive moment stretches the bottom, or about z the left. A `column` has a least eccentricity."""
    resistance, N = Resistance(section.built(calc, materials)), N_Ed or no_force()
    direction = (exact.UP if axis == "y" else exact.SIDEWAYS) * (-1 if M_Ed is not None and M_Ed < 0 else 1)
    if M_Ed is None:
        M_Rd = exact.moment_resistance(calc, materials, resistance, direction, -N.value)
        if M_Rd is None or M_Rd < 0:
            return exact.bending(calc, materials, resistance, N, given("M_Ed", 0, "kNm", Text("default")), direction)
        says = Text("The section resists {M_Rd} kNm.", M_Rd=M_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=M_Rd, missing=["M_Ed_kNm"])
    M = calc.step("|M_Ed|", abs(M_Ed), "kNm") if M_Ed < 0 else M_Ed
    if column and N < 0:
        h = given("h", resistance.section.shape.size[int(axis == "y")], "mm", Text("in the plane of bending"))
        M = exact.with_least_eccentricity(calc, M_Ed, N, h, "M_Ed,min")
    return exact.bending(calc, materials, resistance, N, M, direction)


def biaxial(
    calc: Calculation,
    *,
    materials: Materials,
    section: TypedSection,
    M_Edy: SignedKNm,
    M_Edz: SignedKNm,
    N_Ed: SignedKN | None = None,
) -> Verdict:
    """Exactly; the sum of EN 1992-1-1 (5.39) is shown beside it for a rectangle or a circle."""
    resistance, N = Resistance(section.built(calc, materials)), N_Ed or no_force()
    signs = np.diag([math.copysign(1, M_Edz.value), math.copysign(1, M_Edy.value)])
    limits = resistance.limits(np.full(2, -1000 * N.value), signs).moment / 1e6
    if (limits > 0).all() and not (section.b_f or section.b_bottom or section.outline_y):
        M_Rdz, M_Rdy = (
            given(f"M_Rd{n}", M, "kNm", Text("about this axis alone")) for n, M in zip("zy", limits, strict=True)
        )
        built = resistance.section
        share = -1000 * N.value / (built.shape.area * built.laws.fcd + built.tension_limit)
        exponent = 2 if section.diameter else float(np.interp(share, (0.1, 0.7, 1), (1, 1.5, 2)))
        a = calc.lookup("a", exponent, "", Text("at N_Ed/N_Rd = {share}", share=share), EN.clause("5.8.9(4)"))
        calc.step("Σ", (abs(M_Edy) / M_Rdy) ** a + (abs(M_Edz) / M_Rdz) ** a, "", EN.clause("5.8.9(4)"))
    return exact.biaxial(calc, materials, resistance, N, M_Edy, M_Edz)


def axial_compression(
    calc: Calculation, *, materials: Materials, section: TypedSection, As: Mm2 | None = None, N_c: KN | None = None
) -> Verdict:
    """`As` is steel whose place need not be given, and `N_c` the compression."""
    built = section.built(calc, materials)
    if As is not None:
        built = replace(built, points=np.r_[built.points, [(0, 0)]], areas=np.r_[built.areas, As.value])
    calc.note(Text("This is an upper bound: a column must also carry the least eccentricity."))
    if N_c is not None and N_c > 0:
        return exact.axial(calc, materials, built, calc.step("N_Ed", -N_c, "kN"))
    N_Rd = exact.compression_resistance(calc, materials, *exact.areas_of(built))
    says = Text("The section resists a compression of {N_Rd} kN.", N_Rd=N_Rd)
    return calc.conclude(Status.NOT_VERIFIED, says, capacity=N_Rd, missing=["N_c_kN"])


def symmetric_design(
    calc: Calculation, *, materials: Materials, b: Mm, h: Mm, c: Mm, M_Ed: KNm, N_Ed: SignedKN | None = None
) -> Verdict:
    """The steel that a rectangle needs, half of it `c` from each face."""
    N, half = N_Ed or no_force(), given("As", 0.5, "mm²", Text("default"))
    section = TypedSection(b=b, h=h, As1=half, c1=c, As2=half, c2=c).built(Calculation(), materials)
    area = exact.steel_factor(section, section.areas > 0, np.array([-1000 * N.value]), 1e6 * M_Ed.value, exact.UP)
    calc.show(b, h, c, N, M_Ed)
    if math.isinf(area):
        return calc.conclude(Status.FAIL, Text("Even 8 % of steel would not carry these forces."))
    A_s = given("A_s,tot", area, "mm²", Text("found so that M_Rd reaches M_Ed"))
    exact.moment_resistance(
        calc, materials, Resistance(replace(section, areas=area * section.areas)), exact.UP, -N.value
    )
    return calc.conclude(Status.PASS, Text("It needs {A_s} mm² in all, half at each face.", A_s=A_s), demand=A_s)
