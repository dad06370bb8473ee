"""Bounds of the stress in a main bar from the forces of its section, and the verdict that lies between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..calculation import Calculation
from ..frozen import frozen_value
from ..term import PI, Quantity, Term, given, greatest, least
from ..text import Text
from ..units import KN, KNm, Mm, Mm2, Ratio
from ..verdict import Status, Verdict, governing
from .profile import EN
from .strengths import Materials

# The shift a_l = z·cot θ/2 in effective depths, for the steepest and the flattest strut.
LEAST_SHIFT, GREATEST_SHIFT = 0.45, 1.125
_LEVER = given("z/d", 0.8, "", Text("a short lever arm, on the safe side"))
_PEAK = given("σ_c2", 520, "MPa", Text("the most that steel takes before the concrete beside it reaches fcd"))


@frozen_value
class Flexure:
    """One face of a section. `A_s` is its anchored steel, and `A_c` the concrete outside that steel."""

    pulling: Term
    pressing: Term
    A_s: Mm2
    d: Mm
    A_c: Mm2


@frozen_value
class StressBounds:
    """The greatest tension and compression, where the forces cover the place, and the tension that is certain."""

    tension: Quantity | None = None
    compression: Quantity | None = None
    certain: Quantity | None = None


def moment_at_support(M: KNm, *, V: KN, d: Mm, M_face: Term | None = None) -> Term:
    """Bottom bars anchor V·a_l/z, less what a hogging moment takes off."""
    a_l = Quantity("a_l", GREATEST_SHIFT * d, "mm", source=EN.clause("9.2.1.3(2)"))
    shifted = V * a_l / 1000
    return Quantity(
        "M_E", greatest(M, shifted if M_face is None else M_face + shifted), "kNm", source=EN.clause("9.2.1.4(2)")
    )


def moment_of_fixity(M: KNm, *, M_span: KNm, slab: bool = False) -> Term:
    share, source = (0.25, EN.clause("9.3.1.2(2)")) if slab else (0.15, EN.clause("9.2.1.2(1)"))
    return Quantity("M_E", greatest(M, share * M_span), "kNm", source=source)


def moment_of_sway(M: KNm, materials: Materials, *, N: KN, l: Mm, d: Mm, symbol: str) -> Term:
    """With the imperfection and the second order of a column that is free to sway."""
    e_i = Quantity("e_i", greatest(2 * l / 400, 20), "mm", source=EN.clause("5.2(7), 6.1(4)"))
    curvature = materials.steel_strength(Calculation()) / 200_000 / (0.45 * d)
    e_2 = Quantity("e_2", curvature * (2 * l) ** 2 / 10, "mm", source=EN.clause("5.8.8.2(3)"))
    return Quantity(symbol, M + N * (e_i + e_2) / 1000, "kNm", source=EN.clause("5.8.8.2(1)"))


def greatest_tension(
    materials: Materials, main: Flexure, side: Flexure | None, *, N: KN, torsion: KN | None
) -> Quantity:
    force = 1000 * main.pulling / (_LEVER * main.d) + N
    F_td = Quantity("F_td", force if torsion is None else force + torsion, "kN", source=EN.clause("6.2.3(7), 9.2.1.3"))
    stress = 1000 * F_td / main.A_s
    if side is not None:
        stress = stress + 1e6 * side.pulling / (_LEVER * side.d * side.A_s)
    return Quantity("σ_sd", least(stress, materials.steel_strength(Calculation())), "MPa")


def torsion_in_chord(*, T: KNm, b: Mm, h: Mm) -> Quantity:
    """Half of the pull along a tube of half the section's size, at the flattest strut."""
    return Quantity("F_T", 2500 * T * (1 / b + 1 / h), "kN", source=EN.clause("6.3.2(3)"))


def greatest_compression(materials: Materials, main: Flexure, side: Flexure | None, *, N: KN, A_c: Mm2) -> Quantity:
    """Negative. Of the concrete, only that outside the bars is sure to help against a moment."""
    share = Quantity("k_c", materials.compressive_strength(Calculation()) / _PEAK)
    stress = 1000 * N / (main.A_s + share * A_c)
    for face in (main, side) if side else (main,):
        stress = stress + 1e6 * face.pressing / (_LEVER * face.d * (face.A_s + share * face.A_c))
    return Quantity("σ_sd", -least(stress, materials.steel_strength(Calculation())), "MPa")


def certain_tension(
    materials: Materials, *, M: KNm, N: KN, d: Mm, first_moment: Term, layer: Ratio, relief: Term | None
) -> Quantity:
    """As if every bar of the section worked as hard as the outermost, about the far face. `N` presses."""
    stress = layer * (1e6 * M - 1000 * N * d) / first_moment
    stress = greatest(stress if relief is None else stress - relief, 0)
    return Quantity("σ_sd", least(stress, materials.steel_strength(Calculation())), "MPa", source=EN.clause("9.2.1.3"))


def relief_by_side_moment(*, M: KNm, A_s: Mm2, d: Mm) -> Quantity:
    return Quantity("Δσ", 1e6 * M / (_LEVER * d * A_s), "MPa")


def force_in_bar(*, phi: Mm, sigma: Term) -> Quantity:
    return Quantity("F_bt", PI * phi**2 / 4 * sigma / 1000, "kN")


def between_bounds(open_verdict: Verdict, bounds: StressBounds, at: Callable[[Term], Verdict]) -> Verdict:
    """Settles a check that waits for its stress: it passes at the upper bounds, or fails at the lower one."""
    worst = None
    if bounds.tension is not None:
        cases = [(at(stress), stress) for stress in (bounds.tension, bounds.compression) if stress is not None]
        verdict = governing(verdict for verdict, _ in cases)
        worst = abs(next(stress.value for each, stress in cases if each is verdict))
        if verdict.status is Status.PASS:
            return verdict.noting(Text("The forces give the bar at most {stress:.0f} MPa there.", stress=worst))
    certain = bounds.certain.value if bounds.certain is not None else 0.0
    if bounds.certain is not None and certain > 0 and (best := at(bounds.certain)).status.severity > 1:
        return best.noting(
            Text("The forces give the bar at least {stress:.0f} MPa there; it may need more.", stress=certain)
        )
    if worst is None:
        return open_verdict.unverified(Text("The forces given do not bound its stress there."))
    calc = Calculation()
    calc.include(open_verdict)
    for symbol, bound in (("σ_t,max", bounds.tension), ("σ_c,max", bounds.compression), ("σ_t,min", bounds.certain)):
        if bound is not None and bound.definition is not None:
            calc.step(symbol, bound.definition, "MPa")
    found = Text("The forces give it between {low:.0f} and {high:.0f} MPa.", low=certain, high=worst)
    return replace(open_verdict, steps=calc.conclude(Status.NOT_VERIFIED, found).steps).unverified(found)
