"""Bending with axial force, by strain compatibility. Forces are in kN and kNm, and N_Ed is positive in tension."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from gettext import NullTranslations

import numpy as np

from ...calculation import Calculation
from ...term import Quantity, Term, given, greatest, least, measured, sqrt
from ...text import ENGLISH, Text
from ...units import worded
from ...verdict import Status, Verdict
from ..profile import EN
from ..strengths import Materials
from .properties import E_S, tabulated
from .section import Array, ReinforcedSection
from .solver import Resistance, balance, directions_of
from .working import failure_plane

_COUNTED = Text("all bars in the section, as far as they are anchored")
UP, SIDEWAYS = np.array([0.0, 1.0]), np.array([1.0, 0.0])


def least_eccentricities(h: Array | float) -> Array:
    return np.maximum(h / 30, 20.0)


def with_least_eccentricity(calc: Calculation, M: Term, N_Ed: Term, h: Term, symbol: str, per: str = "") -> Quantity:
    """The size of a compression member's moment."""
    e_0 = calc.step("e_0", greatest(h / 30, 20), "mm", EN.clause("6.1(4)"))
    return calc.step(symbol, greatest(abs(M), abs(N_Ed) * e_0 / 1000), "kNm" + per)


def shifted_moment(calc: Calculation, M: Term, V: Term, h: Term, M_max: Term) -> Quantity:
    """The size of the moment 0.9 h nearer to its peak, which is what the bars of a cracked web must carry."""
    return calc.step("M_Ed", least(abs(M) + abs(V) * 0.9 * h / 1000, M_max), "kNm", EN.clause("9.2.1.3(2)"))


def compression_resistance(calc: Calculation, materials: Materials, A_c: Term, A_s: Term, per: str = "") -> Quantity:
    fcd, fyd = materials.compressive_strength(calc), materials.steel_strength(calc)
    sigma = calc.step("σ_sc", least(fyd, E_S * tabulated(materials.concrete, "ε_c2") / 1000), "MPa")
    return calc.step("N_Rd", (A_c * fcd + A_s * sigma) / 1000, "kN" + per, EN.clause("6.1(5)"))


def areas_of(section: ReinforcedSection, per: str = "", *, pressed: bool = True) -> tuple[Quantity, Quantity]:
    """Of the concrete and of the steel."""
    steel = section.pressed if pressed and section.pressed is not None else section.areas
    return measured("A_c", section.shape.area, "mm²" + per), given("A_s", steel.sum(), "mm²" + per, _COUNTED)


def axial(calc: Calculation, materials: Materials, section: ReinforcedSection, N_Ed: Term, per: str = "") -> Verdict:
    """A force on the centroid, of either sign."""
    A_c, A_s = areas_of(section, per, pressed=N_Ed < 0)
    N = calc.step("|N_Ed|", abs(N_Ed), "kN" + per)
    if N_Ed < 0:
        N_Rd = compression_resistance(calc, materials, A_c, A_s, per)
        says = Text(
            "The compression is {N} {unit}; the section resists {N_Rd} {unit}.", N=N, N_Rd=N_Rd, unit=worded(N.unit)
        )
        return calc.require(N_Rd >= N, says, remedy=Text("Enlarge the section, or use stronger concrete."))
    fyd = materials.steel_strength(calc)
    N_Rd = calc.step("N_Rd", A_s * fyd / 1000, "kN" + per, EN.clause("6.1"))
    says = Text("The tension is {N} {unit}; the bars resist {N_Rd} {unit}.", N=N, N_Rd=N_Rd, unit=worded(N.unit))
    needed = math.ceil(1000 * N.value / fyd.value)
    return calc.require(
        N_Rd >= N, says, remedy=Text("It needs {area} {unit} or more.", area=needed, unit=worded(A_s.unit))
    )


def moment_resistance(
    calc: Calculation,
    materials: Materials,
    resistance: Resistance,
    direction: Array,
    compression: float = 0.0,
    *,
    per: str = "",
    mark: str = "",
) -> Quantity | None:
    """None where the section cannot carry a moment in that direction with this compression, in kN."""
    failure = resistance.failure(1000 * compression, direction)
    return failure and failure_plane(calc, materials, *failure, direction, per=per, mark=mark)


def bending(
    calc: Calculation,
    materials: Materials,
    resistance: Resistance,
    N_Ed: Term,
    M_Ed: Term,
    direction: Array,
    per: str = "",
) -> Verdict:
    """`M_Ed` is the size of the moment, and `direction` points to the side that it compresses."""
    section, unit, compression = resistance.section, "kNm" + per, np.array([-1000 * N_Ed.value])
    calc.show(N_Ed, M_Ed)
    if not resistance.carries(compression)[0]:
        return axial(calc, materials, section, N_Ed, per)
    M_Rd = moment_resistance(calc, materials, resistance, direction, -N_Ed.value, per=per)
    slack = 1e-13 * section.compression_limit * float(section.shape.size.min())
    if M_Rd is None or M_Rd.value < -slack:
        says = Text(
            "Under an axial force of {N} {force}, the section cannot carry this moment of {M} {unit}, as its steel "
            "is not symmetrical.",
            N=N_Ed,
            force=worded("kN" + per),
            M=M_Ed,
            unit=worded(unit),
        )
        nothing = given("M_Rd,net", 0, unit, Text("no plane of strain gives a moment in this direction"))
        remedy = Text("Add steel at the weaker face.")
        return calc.conclude(Status.FAIL, says, demand=M_Ed, capacity=nothing, remedy=remedy)
    if N_Ed.value and not resistance.estimates(compression, direction[None])[0][0] < -5e4 * M_Rd.value:
        least_moment = -resistance.limits(compression, -direction[None]).moment[0] / 1e6
        if M_Ed.value < least_moment - slack:
            origin = Text("the failure plane with the other face compressed")
            M_min = given("M_Rd,min", least_moment, unit, origin)
            says = Text(
                "The steel is not symmetrical, so the axial force needs a moment of {M_min} {unit} or more; it is {M}.",
                M_min=M_min,
                unit=worded(unit),
                M=M_Ed,
            )
            return calc.require(M_min <= M_Ed, says, remedy=Text("Add steel at the weaker face."))
    if N_Ed.value:
        says = Text(
            "The moment is {M} {unit}; under an axial force of {N} {force} the section resists {M_Rd} {unit}.",
            M=M_Ed,
            M_Rd=M_Rd,
            unit=worded(unit),
            N=N_Ed,
            force=worded("kN" + per),
        )
    else:
        says = Text(
            "The moment is {M} {unit}; the section resists {M_Rd} {unit}.", M=M_Ed, M_Rd=M_Rd, unit=worded(unit)
        )
    verdict = calc.require(M_Ed <= M_Rd, says, tolerance=slack)
    if verdict.status is Status.PASS:
        return verdict
    return replace(verdict, remedy=_Deferred(partial(_remedy, section, compression, 1e6 * M_Ed.value, direction, per)))


def biaxial(
    calc: Calculation, materials: Materials, resistance: Resistance, N_Ed: Term, M_y: Term, M_z: Term
) -> Verdict:
    """The neutral axis is turned until the resisting moment is parallel to the acting one."""
    M_Ed = calc.step("M_Ed", sqrt(M_y**2 + M_z**2), "kNm")
    return bending(calc, materials, resistance, N_Ed, M_Ed, directions_of(np.array([[M_z.value, M_y.value]]))[1][0])


def steel_factor(section: ReinforcedSection, scaled: Array, compression: Array, moment: float, up: Array) -> float:
    """By what the bars `scaled` must be multiplied to carry a moment; infinite if 8 % of the concrete will not do."""
    angle = np.array([math.atan2(up[1], up[0])])

    def spare(factor: float) -> float:
        grown = replace(section, areas=np.where(scaled, factor, 1) * section.areas, pressed=None)
        carried = -grown.tension_limit <= compression[0] <= grown.compression_limit
        return float(balance(grown, angle, compression)[1][0] @ up if carried else 0.0) - max(moment, 1.0)

    low, high = 1e-9, 0.08 * section.shape.area / float(section.areas[scaled].sum())
    at_low, at_high = spare(low), spare(high)
    if at_low >= 0 or at_high < 0:
        return 0.0 if at_low >= 0 else math.inf
    while high - low > 2e-4 * high and at_high > 1e-4 * moment:
        # A step of regula falsi, kept off the ends so that the bracket closes from both sides.
        middle = low + (high - low) * min(max(at_low / (at_low - at_high), 0.1), 0.9)
        if (at_middle := spare(middle)) >= 0:
            high, at_high = middle, at_middle
        else:
            low, at_low = middle, at_middle
    return high


class _Deferred(Text):
    """Worked out only if it is shown: finding the steel costs several times the check, and most failures are not."""

    __slots__ = ("work",)

    def __init__(self, work: Callable[[], Text]) -> None:
        super().__init__("")
        self.work = work

    def render(self, language: NullTranslations = ENGLISH) -> str:
        return self.work().render(language)


def _remedy(section: ReinforcedSection, compression: Array, moment: float, direction: Array, per: str) -> Text:
    pulled = (section.points @ direction < 0.1 * section.shape.size @ np.abs(direction)) & (section.areas > 0)
    if not pulled.any():
        return Text("Add anchored bars at the stretched face.")
    if np.abs(direction).min() > 1e-6:
        return Text("Add steel, or enlarge the section.")
    like_a_column = compression[0] > 0.15 * section.compression_limit
    scaled = section.areas > 0 if like_a_column else pulled
    factor, now = steel_factor(section, scaled, compression, moment, direction), float(section.areas[scaled].sum())
    if not 1 < factor < 0.04 * section.shape.area / now:
        return Text("Enlarge the section, use stronger concrete, or add steel at both faces.")
    area, unit = math.ceil(factor * now), worded("mm²" + per)
    if like_a_column:
        return Text("It needs {area} {unit} of steel in this pattern, and has {now}.", area=area, unit=unit, now=now)
    return Text("It needs {area} {unit} of anchored tension steel, and has {now}.", area=area, unit=unit, now=now)
