"""Slenderness, and second-order moments by the nominal curvature (EN 1992-1-1, 5.8)."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue, Unverifiable
from ...frozen import frozen_value
from ...term import Number, Quantity, Term, given, greatest, sqrt, within
from ...text import Text
from ...units import KN, Mm, RatioOrZero, SignedKNm
from ...verdict import Status, Verdict
from ..profile import EN
from ..strengths import Materials
from . import resistance as exact
from .analysis import accidental_eccentricity
from .properties import E_S
from .section import Array, ReinforcedSection, laws_of
from .solver import Resistance
from .typed import Axis, TypedSection

Restraint = Literal["pinned", "fixed-pinned", "fixed", "cantilever"]
LENGTH_FACTORS: dict[str, float] = {"pinned": 1.0, "fixed-pinned": 0.7, "fixed": 0.5, "cantilever": 2.0}
UNKNOWN_CREEP = given("φ_ef", 2.14, "", Text("the value behind A = 0.7, as none is given"))
_LIMIT, _CURVATURE = EN.clause("5.8.3.1"), EN.clause("5.8.8")


@frozen_value
class Strut:
    """An isolated member of clear length `l`."""

    l: Term
    l_0: Term
    braced: bool
    phi_ef: Term


class Proportions(NamedTuple):
    """Of a section in one plane of bending; numbers, or one for each row."""

    A_c: Array | float
    A_s: Array | float
    h: Array | float
    i: Array | float
    # The radius of gyration of the steel.
    i_s: Array | float


def proportions(section: ReinforcedSection, towards: int) -> Proportions:
    """For bending towards y (0) or z (1)."""
    shape, steel = section.shape, float(section.areas.sum())
    i_s = np.sqrt(section.areas @ section.points[:, towards] ** 2 / max(steel, 1e-9))
    return Proportions(shape.area, steel, float(shape.size[towards]), float(shape.gyration[towards]), float(i_s))


class Magnified(NamedTuple):
    """Moments in kNm: with all effects, and at the larger end with the imperfection alone."""

    slenderness: Array
    limit: Array
    design: Array
    larger_end: Array
    # Without the imperfection and the least eccentricity: for the second axis of biaxial bending.
    plain: Array


def magnified(materials: Materials, strut: Strut, of: Proportions, N_c: Array, M_01: Array, M_02: Array) -> Magnified:
    """`design_moment` for many rows at once. M_02 ≥ |M_01|, and N_c is above zero."""
    laws, l_0, phi = laws_of(materials), strut.l_0.value, strut.phi_ef.value
    M_i = N_c * accidental_eccentricity(Calculation(), strut.l, strut.l_0).value / 1000
    n, omega, lam = 1000 * N_c / (of.A_c * laws.fcd), of.A_s * laws.fyd / (of.A_c * laws.fcd), l_0 / of.i + 0 * N_c
    m_1, m_2 = M_01 + M_i, M_02 + M_i
    r_m = np.where(strut.braced & (M_i < M_02), m_1 / m_2, 1)
    limit = 20 / (1 + 0.2 * phi) * np.sqrt(1 + 2 * omega) * (1.7 - r_m) / np.sqrt(n)
    K_r = np.clip((1 + omega - n) / (0.6 + omega), 0, 1)
    K_phi = np.maximum(1, 1 + (0.35 + materials.concrete.fck.value / 200 - lam / 150) * phi)
    c = np.where((M_01 == M_02) & (M_02 != 0), 8, 10)
    M_2 = N_c * (lam > limit) * K_r * K_phi * laws.fyd / (0.45 * (of.h / 2 + of.i_s) * E_S.value) * l_0**2 / c / 1000

    def total(m_1: Array, m_2: Array) -> Array:
        m_0e = np.maximum(0.6 * m_2 + 0.4 * m_1, 0.4 * m_2) if strut.braced else m_2
        return np.maximum(np.maximum(m_0e + M_2, m_2), np.abs(m_1) + M_2 / 2)

    design = np.maximum(total(m_1, m_2), N_c * exact.least_eccentricities(of.h) / 1000)
    return Magnified(lam, limit, design, m_2, total(M_01, M_02))


class Slenderness(NamedTuple):
    ratio: Quantity
    limit: Quantity
    M_i: Term
    n: Term
    omega: Term


def slenderness_of(
    calc: Calculation,
    materials: Materials,
    strut: Strut,
    of: Proportions,
    N_c: Term,
    M_01: Term,
    M_02: Term,
    axis: str = "",
) -> Slenderness:
    """`axis` ends the symbols that differ between two planes."""
    origin = Text("of the section")
    A_c, A_s = given("A_c", float(of.A_c), "mm²", origin), given("A_s", float(of.A_s), "mm²", origin)
    fcd, fyd = materials.compressive_strength(calc), materials.steel_strength(calc)
    ratio = calc.step(f"λ{axis}", strut.l_0 / given(f"i{axis}", float(of.i), "mm", origin), "", EN.clause("5.8.3.2"))
    n, omega = calc.step("n_c", 1000 * N_c / (A_c * fcd)), calc.step("ω", A_s * fyd / (A_c * fcd))
    M_i = calc.step("M_i", N_c * accidental_eccentricity(calc, strut.l, strut.l_0) / 1000, _unit(M_02))
    if strut.braced and M_i < M_02:
        r_m = calc.step(f"r_m{axis}", (M_01 + M_i) / (M_02 + M_i))
    else:
        r_m = given(f"r_m{axis}", 1, "", Text("unbraced, or the imperfection outweighs the moments"))
    A, B = calc.step("A", 1 / (1 + 0.2 * strut.phi_ef)), calc.step("B", sqrt(1 + 2 * omega))
    limit = calc.step(f"λ_lim{axis}", 20 * A * B * calc.step(f"C{axis}", 1.7 - r_m) / sqrt(n), "", _LIMIT)
    return Slenderness(ratio, limit, M_i, n, omega)


def _unit(moment: Term) -> str:
    return moment.unit if isinstance(moment, Quantity) else "kNm"


def design_moment(
    calc: Calculation,
    materials: Materials,
    strut: Strut,
    of: Proportions,
    N_c: Term,
    M_01: Term,
    M_02: Term,
    axis: str = "",
    *,
    imperfect: bool = True,
) -> Quantity:
    """The size of the moment with its second-order part. M_02 ≥ |M_01|, with like signs in single curvature."""
    slender, unit = slenderness_of(calc, materials, strut, of, N_c, M_01, M_02, axis), _unit(M_02)
    h = given(f"h{axis}", float(of.h), "mm", Text("of the section"))
    m_1 = calc.step(f"m_1{axis}", M_01 + slender.M_i, unit) if imperfect else M_01
    m_2 = calc.step(f"m_2{axis}", M_02 + slender.M_i, unit) if imperfect else M_02
    options: list[Number] = [m_2, abs(m_1)]
    if slender.ratio > slender.limit:
        K_r = calc.step("K_r", within((1 + slender.omega - slender.n) / (0.6 + slender.omega), 0, 1), "", _CURVATURE)
        beta = 0.35 + materials.concrete.fck / 200 - slender.ratio / 150
        K_phi = calc.step(f"K_φ{axis}", greatest(1, 1 + beta * strut.phi_ef), "", _CURVATURE)
        d = calc.step(f"d{axis}", h / 2 + given(f"i_s{axis}", float(of.i_s), "mm", Text("of the bars")), "mm")
        c = 8 if M_01.value == M_02.value != 0 else 10
        bow = K_r * K_phi * materials.steel_strength(calc) / (0.45 * d * E_S) * strut.l_0**2 / c
        M_2 = calc.step(f"M_2{axis}", N_c * calc.step(f"e_2{axis}", bow, "mm", _CURVATURE) / 1000, unit)
        m_0e = calc.step(f"m_0e{axis}", greatest(0.6 * m_2 + 0.4 * m_1, 0.4 * m_2), unit) if strut.braced else m_2
        options = [m_0e + M_2, m_2, abs(m_1) + M_2 / 2]
        calc.note(Text("The factor c = 8 and the term |m_1| + M_2/2 are recalled and unconfirmed."))
    if imperfect:
        options.append(N_c * calc.step(f"e_0{axis}", greatest(h / 30, 20), "mm", EN.clause("6.1(4)")) / 1000)
    return calc.step(f"M_Ed{axis}", greatest(*options), unit, _CURVATURE)


def with_imperfection(calc: Calculation, strut: Strut, N_c: Term, M: Term) -> Quantity:
    """`M` is the size of a first-order moment."""
    return calc.step("M_0Ed", M + N_c * accidental_eccentricity(calc, strut.l, strut.l_0) / 1000, "kNm")


def classified(calc: Calculation, slender: Slenderness) -> Verdict:
    """To be slender is no fault: it calls for the second-order check."""
    ratio, limit = slender.ratio, slender.limit
    if ratio <= limit:
        says = Text(
            "The slenderness is {ratio}; up to {limit}, second-order effects are ignored.", ratio=ratio, limit=limit
        )
        return calc.require(ratio <= limit, says)
    says = Text("The slenderness is {ratio}, above {limit}, so rc-second-order decides.", ratio=ratio, limit=limit)
    return calc.require(ratio <= limit, says, otherwise=Status.NOT_VERIFIED)


@frozen_value
class TypedStrut:
    """The effective length is `l_0`, or follows from `restraint` or from the flexibilities k1 and k2 of the ends."""

    l: Mm
    N_c: KN
    M_01: SignedKNm | None = None
    M_02: SignedKNm | None = None
    l_0: Mm | None = None
    restraint: Restraint | None = None
    k1: RatioOrZero | None = None
    k2: RatioOrZero | None = None
    braced: bool | None = None
    phi_ef: RatioOrZero | None = None
    axis: Axis = "y"

    def strut(self, calc: Calculation) -> Strut:
        if not self.N_c > 0:
            raise BadValue(Text("the compression N_c_kN must be above zero"))
        braced = bool(self.braced) and self.restraint != "cantilever"
        return Strut(self.l, self.l_0 or self._length(calc), braced, self.phi_ef or UNKNOWN_CREEP)

    def _length(self, calc: Calculation) -> Term:
        if self.restraint == "cantilever" or (self.restraint and self.braced):
            factor: Number = LENGTH_FACTORS[self.restraint]
        elif self.k1 is not None and self.k2 is not None and self.braced is not None:
            k1, k2 = calc.step("k_1", greatest(self.k1, 0.1)), calc.step("k_2", greatest(self.k2, 0.1))
            if self.braced:
                factor = 0.5 * sqrt((1 + k1 / (0.45 + k1)) * (1 + k2 / (0.45 + k2)))
            else:
                factor = greatest(sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2)))
        else:
            reason = Text("Bracing and end fixity are never assumed: give l_0, or braced with restraint or k1 and k2.")
            raise Unverifiable(reason, missing=("l_0_mm", "braced"))
        return calc.step("l_0", factor * self.l, "mm", EN.clause("5.8.3.2"))

    def end_moments(self, calc: Calculation) -> tuple[Term, Term, int]:
        """M_01, M_02 and the sign of the larger. One moment alone is constant along the member."""
        stated = self.M_02 or self.M_01 or given("M_02", 0, "kNm", Text("default"))
        smaller, larger = sorted((self.M_01 or stated, stated), key=lambda moment: abs(moment.value))
        if larger >= 0:
            return smaller, larger, 1
        return calc.step("M_01'", -smaller, "kNm"), calc.step("M_02'", -larger, "kNm"), -1


def slenderness(calc: Calculation, *, materials: Materials, section: TypedSection, member: TypedStrut) -> Verdict:
    of = proportions(section.built(calc, materials), int(member.axis == "y"))
    M_01, M_02, _ = member.end_moments(calc)
    return classified(calc, slenderness_of(calc, materials, member.strut(calc), of, member.N_c, M_01, M_02))


def second_order(calc: Calculation, *, materials: Materials, section: TypedSection, member: TypedStrut) -> Verdict:
    built, towards = section.built(calc, materials), int(member.axis == "y")
    M_01, M_02, sign = member.end_moments(calc)
    M_Ed = design_moment(calc, materials, member.strut(calc), proportions(built, towards), member.N_c, M_01, M_02)
    resistance, direction = Resistance(built), sign * np.eye(2)[towards]
    if M_02.value == 0:
        both = np.array([direction, -direction])
        direction = both[np.nan_to_num(resistance.limits(np.full(2, 1000 * member.N_c.value), both).moment).argmin()]
    return exact.bending(calc, materials, resistance, calc.step("N_Ed", -member.N_c, "kN"), M_Ed, direction)
