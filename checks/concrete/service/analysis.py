"""The stresses of a section as steps of a calculation. The face under review is always the shape's bottom."""

from __future__ import annotations

import math

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...term import Quantity, Term, given
from ...text import Text
from ...units import Mm, Mm2, Ratio, RatioOrZero
from ..bending.properties import E_S, elastic_modulus
from ..materials import Concrete
from ..profile import NTP
from .shape import Face, Shape

NO_FORCE = given("N", 0, "kN", Text("default"))
OF_SECTION = Text("of the section")
_STATE_I = Text("of the uncracked section, with the bars taken n times")
_STATE_II = Text("of the cracked section in equilibrium, with the bars taken n times")


@frozen_value
class Tee:
    """A rectangle, or with `bf` and `hf` a T whose flange is compressed. `As2` lies `d2` below the compressed face."""

    b: Mm
    h: Mm
    d: Mm
    As: Mm2
    bf: Mm | None = None
    hf: Mm | None = None
    As2: Mm2 | None = None
    d2: Mm | None = None

    def shape(self, calc: Calculation, *, phi: float = 0.0, cover: float = 0.0, spacing: float = 0.0) -> Shape:
        b, h, d, area = self.b.value, self.h.value, self.d.value, self.As.value
        inset, second = self.d2.value if self.d2 else h - d, self.As2.value if self.As2 else 0.0
        if not (inset < h and d < h and area > 0):
            raise BadValue(Text("the bars need an area, and must lie within the depth h"))
        if (self.bf is None) != (self.hf is None) or (self.hf is not None and self.hf >= h):
            raise BadValue(Text("a flange needs both bf and hf, and hf below h"))
        calc.show(*(each for each in vars(self).values() if each is not None))
        outline = ((0, self.hf.value, h), (self.bf.value, b)) if self.bf and self.hf else ((0, h), (b,))
        top = Face(inset, second, phi, cover + inset - (h - d), spacing) if second else None
        return Shape(*outline, (inset, d), (second, area), Face(h - d, area, phi, cover, spacing), top)


@frozen_value
class Lasting:
    """Under lasting load: the creep coefficient, or else the modular ratio itself."""

    creep: RatioOrZero | None = None
    n: Ratio | None = None

    def ratio(self, calc: Calculation, concrete: Concrete) -> Term:
        if self.n is not None:
            return self.n
        if self.creep is None:
            raise BadValue(Text("give creep, which is 0 for a short-term load, or the modular ratio n"))
        E_eff = calc.step("E_c,eff", elastic_modulus(concrete) / (1 + self.creep), "MPa")
        return calc.step("n", E_S / E_eff, "", NTP.clause("8.1.3.3"))


def short_term_ratio(concrete: Concrete) -> Quantity:
    return Quantity("α_e", E_S / elastic_modulus(concrete))


def depth_of(shape: Shape) -> Quantity:
    return given("h", shape.h, "mm", OF_SECTION)


def effective_depth(shape: Shape) -> Quantity:
    return given("d", shape.h - (shape.bottom.inset if shape.bottom else 0), "mm", OF_SECTION)


@frozen_value
class Whole:
    """State I."""

    area: Quantity
    x: Quantity
    inertia: Quantity

    @classmethod
    def of(cls, shape: Shape, n: Term, mark: str = "") -> Whole:
        """`mark` tells the symbols of the short-term section from those of the long-term one."""
        names = (("A_I", "mm²"), ("x_I", "mm"), ("I_I", "mm⁴"))
        values = zip(names, shape.uncracked(n.value), strict=True)
        return cls(*(given(symbol + mark, value, unit, _STATE_I) for (symbol, unit), value in values))


@frozen_value
class Stresses:
    """`top` and `bottom` are the plane of concrete stresses, carried on through the cracks; `x` is 0 to h."""

    shape: Shape
    n: Term
    top: Term
    bottom: Term
    x: Term

    def in_steel(self, depth: Term) -> Term:
        """Tension is positive."""
        if 0 < self.x.value < self.shape.h and self.top.value > 0:
            return self.n * self.top * (depth - self.x) / self.x
        return -self.n * (self.top + (self.bottom - self.top) * depth / depth_of(self.shape))


def stresses(calc: Calculation, shape: Shape, n: Term, M: Term, N: Term, *, cracked: bool = True) -> Stresses:
    """M acts about the centroid of the concrete, and stretches the bottom."""
    solve = shape.cracked_stresses if cracked else shape.whole_stresses
    top, bottom = (float(each[0]) for each in solve(n.value, np.array([M.value]), np.array([N.value])))
    calc.show(n, M, *([N] if N.value else []))
    origin = _STATE_II if cracked else _STATE_I
    edge = given("σ_bottom", bottom, "MPa", origin)
    if not top > 0 > bottom:
        x = given("x", shape.h if min(top, bottom) >= 0 else 0, "mm", origin)
        return Stresses(shape, n, given("σ_top", top, "MPa", origin), edge, x)
    x = given("x", shape.h * top / (top - bottom), "mm", origin)
    inertia = given("I_x", shape.cracked_inertia(n.value, x.value if cracked else shape.h), "mm⁴", origin)
    moment = 1e6 * M + 1e3 * N * (x - given("y_g", shape.axis, "mm", OF_SECTION)) if N.value else 1e6 * M
    sigma_c = moment * x / inertia
    if cracked and math.isclose(sigma_c.value, top, rel_tol=1e-3):
        return Stresses(shape, n, Quantity("σ_c", sigma_c, "MPa", source=NTP.clause("8.1.3.3")), edge, x)
    return Stresses(shape, n, given("σ_c", top, "MPa", origin), edge, x)
