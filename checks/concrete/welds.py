"""Welded bars: the joints themselves, and what a welded cross bar anchors."""

from __future__ import annotations

from dataclasses import replace

from ..calculation import Calculation
from ..errors import Unverifiable
from ..term import Term, exp, given, greatest, least, sqrt
from ..text import Text
from ..units import KN, Count, Mm, MmOrZero, MPaOrZero
from ..verdict import Status, Verdict, governing
from .bond import BondedBar, anchorage_length, bar_area
from .materials import Steel
from .profile import EN
from .strengths import Materials


def cross_bar_capacity(
    calc: Calculation,
    materials: Materials,
    *,
    phi: Term,
    phi_t: Term,
    l_t: Term,
    c: Term,
    F_wd: Term,
    sigma_cm: Term | None,
) -> Term:
    """F_btd of one welded cross bar, in kN."""
    fcd = materials.compressive_strength(calc)
    if phi <= 12 and phi_t <= 12:
        bearing = 16 * bar_area(calc, phi) * fcd * phi_t / phi / 1000
        return calc.step("F_btd", least(F_wd, bearing), "kN", EN.clause("8.6(5)"))
    if not 14 <= phi_t.value <= 32:
        raise Unverifiable(Text("The method covers cross bars of 14 to 32 mm, or both bars up to 12 mm."))
    source = EN.clause("8.6(2)")
    x = calc.step("x", 2 * c / phi_t + 1, "", source)
    y = calc.step("y", 0.015 + 0.14 * exp(-0.18 * x), "", source)
    fctd = materials.tensile_strength_for_bond(calc)
    sigma_td = calc.step("σ_td", least((fctd if sigma_cm is None else fctd + sigma_cm) / y, 3 * fcd), "MPa", source)
    l_td = calc.step("l_td", least(1.16 * phi_t * sqrt(materials.steel_strength(calc) / sigma_td), l_t), "mm", source)
    return calc.step("F_btd", least(l_td * phi_t * sigma_td / 1000, F_wd), "kN", source)


def welded_bar_anchorage(
    calc: Calculation,
    *,
    length: MmOrZero,
    materials: Materials,
    bar: BondedBar,
    phi_t: Mm,
    l_t: Mm,
    c: MmOrZero,
    F_wd: KN,
    sigma_cm: MPaOrZero | None = None,
    n_t: Count | None = None,
    opposite_sides: bool = False,
) -> Verdict:
    """The anchorage that is still needed once `n_t` welded cross bars (one or two) have taken their share."""
    force = cross_bar_capacity(calc, materials, phi=bar.phi, phi_t=phi_t, l_t=l_t, c=c, F_wd=F_wd, sigma_cm=sigma_cm)
    if n_t is not None and n_t >= 2:
        cell = Text("two bars on opposite sides") if opposite_sides else Text("two bars on one side")
        force = force * calc.lookup("k_t", 2 if opposite_sides else 1.41, "", cell, EN.clause("8.6(3), (4)"))
    full = materials.steel_strength(calc) if bar.sigma_sd is None else abs(bar.sigma_sd)
    left = greatest(full - 1000 * force / bar_area(calc, bar.phi), 0)
    pressed = bar.sigma_sd is not None and bar.sigma_sd < 0
    sigma = calc.step("σ_sd,red", -left if pressed else left, "MPa", EN.clause("8.6(6)"))
    verdict = anchorage_length(calc, length=length, materials=materials, bar=replace(bar, sigma_sd=sigma))
    if bar.sigma_sd is None and verdict.status is Status.FAIL and length >= greatest(10 * bar.phi, 100):
        return verdict.unverified(Text("That is at full strength."), missing=["bar_stress_MPa"])
    return verdict


def crossing_weld(calc: Calculation, *, phi_min: Mm, phi_max: Mm, steel: Steel, F_w: KN | None = None) -> Verdict:
    """`F_w` is the strength of a mesh's joint, where known."""
    least_ratio = given("(φ_min/φ_max)_min", 0.57, "", EN.table("3.4"))
    ratio = calc.step("φ_min/φ_max", phi_min / phi_max)
    says = Text(
        "Bars of {a} and {b} mm are welded crosswise: a ratio of {ratio}, and 0.57 is the least.",
        a=phi_min,
        b=phi_max,
        ratio=ratio,
    )
    cases = [calc.require(least_ratio <= ratio, says)]
    if F_w is not None:
        calc = Calculation()
        needed = calc.step("F_w,min", 0.25 * steel.fyk * bar_area(calc, phi_max) / 1000, "kN", EN.clause("3.2.5(4)"))
        cases.append(
            calc.require(
                needed <= F_w, Text("The joint carries {F_w} kN and needs {needed} kN.", F_w=F_w, needed=needed)
            )
        )
    return governing(cases).noting(Text("That the welding follows EN ISO 17660 cannot be seen in a model."))


def butt_weld(calc: Calculation, *, phi: Mm, fatigue: bool = False, compression: bool = False) -> Verdict:
    """An arc-welded butt joint."""
    if fatigue and not compression:
        return calc.conclude(Status.FAIL, Text("Under fatigue, only bars in compression may be arc welded end to end."))
    cell = Text("not mainly static load, compression") if fatigue else Text("mainly static load")
    least_phi = calc.lookup("φ_min", 14 if fatigue else 20, "mm", cell, EN.table("3.4"))
    says = Text("A bar of {phi} mm is arc welded end to end; {least} mm is the least.", phi=phi, least=least_phi)
    return calc.require(least_phi <= phi, says)
