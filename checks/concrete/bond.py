"""Bond, and the lengths that anchorages and laps need."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from ..calculation import Calculation
from ..errors import Unverifiable
from ..frozen import frozen_value
from ..term import PI, Quantity, Term, given, greatest, sqrt, within
from ..text import Text
from ..units import Mm, Mm2, MmOrZero, MPaOrZero, Percent, Ratio, SignedMPa
from ..verdict import Status, Verdict, governing
from .profile import EN
from .strengths import Materials
from .tolerance import on_distance

STRESS_KEY = "bar_stress_MPa"
_TABLE = EN.table("8.2")


@frozen_value
class BondedBar:
    """A bar's end as the concrete holds it. `sigma_sd` is positive in tension; unknown, it is bounded."""

    phi: Mm
    # The least of half the gap to the next bar and the covers.
    cd: MmOrZero
    bond: Literal["good", "poor"] = "good"
    sigma_sd: SignedMPa | None = None
    # Where the stress is unknown: a column's or wall's bar, which may be pulled or pressed.
    either_sign: bool = False
    # Ends in a bend of 90° or more, a hook or a loop.
    bent: bool = False
    # Cross bars on the cover side: K of figure 8.4, and their area along the length.
    K: Ratio | None = None
    A_st: Mm2 | None = None
    p: MPaOrZero | None = None
    chord_error: MmOrZero | None = None

    def unconfined(self) -> BondedBar:
        return replace(self, K=None, A_st=None)


def bar_area(calc: Calculation, phi: Term) -> Term:
    return calc.step("A_s", PI * phi**2 / 4, "mm²")


def bond_strength(calc: Calculation, materials: Materials, bar: BondedBar) -> Term:
    if not (materials.steel.ribbed or materials.profile.kazakh):
        raise Unverifiable(
            Text("The bond rules cover ribbed bars only, and {name} is smooth.", name=materials.steel.name)
        )
    conditions = Text("good bond") if bar.bond == "good" else Text("poor bond")
    eta_1 = calc.lookup("η1", 1.0 if bar.bond == "good" else 0.7, "", conditions, EN.clause("8.4.2(2)"))
    eta_2 = calc.step("η2", (132 - bar.phi) / 100) if bar.phi > 32 else given("η2", 1, "", Text("φ is at most 32 mm"))
    surface = 2.25 if materials.steel.ribbed else 1.5
    fctd = materials.tensile_strength_for_bond(calc)
    return calc.step("f_bd", surface * eta_1 * eta_2 * fctd, "MPa", EN.clause("8.4.2(2)"))


def _reduction(calc: Calculation, bar: BondedBar, *, tension: bool, A_st_min: Term | float) -> Term:
    """α1·α2·α3·α5, of which none helps in compression."""
    if not tension:
        return calc.lookup("α", 1, "", Text("in compression"), _TABLE)
    helps = bar.bent and bar.cd > 3 * bar.phi
    shape = Text("bent, with c_d above 3φ") if helps else Text("straight, or c_d at most 3φ")
    alpha_1 = calc.lookup("α1", 0.7 if helps else 1, "", shape, _TABLE)
    spare = bar.cd - 3 * bar.phi if bar.bent else bar.cd - bar.phi
    product: Term = calc.step("α2", within(1 - 0.15 * spare / bar.phi, 0.7, 1), "", _TABLE)
    if bar.K is not None and bar.A_st is not None:
        share = calc.step("λ", (bar.A_st - A_st_min) / bar_area(calc, bar.phi), "", _TABLE)
        product = product * calc.step("α3", within(1 - bar.K * share, 0.7, 1), "", _TABLE)
        calc.note(Text("The factor K for cross bars is recalled from the standard and is unconfirmed."))
    if bar.p is not None:
        product = product * calc.step("α5", within(1 - 0.04 * bar.p, 0.7, 1), "", _TABLE)
    return calc.step("α", alpha_1 * greatest(product, 0.7), "", EN.clause("8.4.4(1)"))


def _stress(calc: Calculation, materials: Materials, bar: BondedBar) -> Term:
    if bar.sigma_sd is None:
        return calc.step("σ_sd", materials.steel_strength(calc), "MPa")
    return bar.sigma_sd if bar.sigma_sd >= 0 else abs(bar.sigma_sd)


def _basic_length(calc: Calculation, materials: Materials, bar: BondedBar, sigma: Term) -> Term:
    return calc.step("l_b,rqd", bar.phi / 4 * sigma / bond_strength(calc, materials, bar), "mm", EN.clause("8.4.3(2)"))


@frozen_value
class _Need:
    """A design length, the length that it has, and the stress that the length is for."""

    required: Quantity
    provided: Term
    sigma: Term
    # The part of `required` that grows with the stress, and the part that is added to it.
    for_stress: Term
    added: Term | None = None


def anchorage_length(
    calc: Calculation,
    *,
    length: MmOrZero,
    materials: Materials,
    bar: BondedBar,
    straight: MmOrZero | None = None,
    welded_cross_bar: bool = False,
    beam: bool = False,
) -> Verdict:
    """`length` is along the centre line; `straight`, up to the first bend, is all that counts in compression."""

    def need(calc: Calculation, tension: bool) -> _Need:
        sigma = _stress(calc, materials, bar)
        l_b = _basic_length(calc, materials, bar, sigma)
        alpha = _reduction(calc, bar, tension=tension, A_st_min=0.25 * bar_area(calc, bar.phi) if beam else 0)
        if welded_cross_bar:
            alpha = alpha * calc.lookup("α4", 0.7, "", Text("a welded cross bar of 0.6φ or more"), _TABLE)
        l_min = calc.step("l_b,min", greatest((0.3 if tension else 0.6) * l_b, 10 * bar.phi, 100), "mm")
        l_bd = calc.step("l_bd", greatest(alpha * l_b, l_min), "mm", EN.clause("8.4.4(1)"))
        return _Need(l_bd, length if tension else straight or length, sigma, alpha * l_b)

    def says(provided: Term, required: Term) -> Text:
        return Text(
            "The anchorage is {provided} mm long and needs {required} mm.", provided=provided, required=required
        )

    floor = Quantity("l_b,min", greatest(10 * bar.phi, 100), "mm", source=EN.clause("8.4.4(1)"))
    return _judge(calc, bar, need, length, floor, says)


def lap_length(
    calc: Calculation,
    *,
    length: MmOrZero,
    materials: Materials,
    bar: BondedBar,
    rho_1: Percent,
    gap: MmOrZero | None = None,
) -> Verdict:
    """`rho_1` is the share of the steel that is lapped here; `gap` is the clear gap between the two bars."""
    tolerance = on_distance(bar.chord_error)
    # "4φ or 50 mm" can be read either way: beyond both the gap is added, between them only a pass needs it.
    limits = sorted((4 * bar.phi.value, 50.0))
    surely_wide, maybe_wide = (gap is not None and gap > limit + tolerance for limit in reversed(limits))

    def judged(calc: Calculation, added: Term | None) -> Verdict:
        def need(calc: Calculation, tension: bool) -> _Need:
            sigma = _stress(calc, materials, bar)
            l_b = _basic_length(calc, materials, bar, sigma)
            least_cross = bar_area(calc, bar.phi) * sigma / materials.steel_strength(calc) if bar.K else 0
            alpha = _reduction(calc, bar, tension=tension, A_st_min=least_cross)
            alpha_6 = calc.step("α6", within(sqrt(rho_1 / 25), 1, 1.5), "", EN.clause("8.7.3(1)"))
            l_min = calc.step("l_0,min", greatest(0.3 * alpha_6 * l_b, 15 * bar.phi, 200), "mm")
            l_0 = greatest(alpha * alpha_6 * l_b, l_min)
            required = calc.step("l_0", l_0 if added is None else l_0 + added, "mm", EN.clause("8.7.3(1)"))
            return _Need(required, length, sigma, alpha * alpha_6 * l_b, added)

        floor = greatest(15 * bar.phi, 200)
        floor = Quantity("l_0,min", floor + gap if gap and surely_wide else floor, "mm", source=EN.clause("8.7.3(1)"))
        return _judge(calc, bar, need, length, floor, says)

    def says(provided: Term, required: Term) -> Text:
        return Text("The lap is {provided} mm long and needs {required} mm.", provided=provided, required=required)

    verdict = judged(calc, gap if maybe_wide else None)
    if verdict.status is Status.FAIL and maybe_wide and not surely_wide:
        without = judged(Calculation(), None)
        doubt = Text("It holds if a gap between 4φ and 50 mm need not be added to the lap.")
        return verdict.unverified(doubt) if without.status is Status.PASS else without
    return verdict


def _judge(
    calc: Calculation,
    bar: BondedBar,
    need: Callable[[Calculation, bool], _Need],
    length: Term,
    floor: Quantity,
    says: Callable[[Term, Term], Text],
) -> Verdict:
    """Without a stress: a pass at the yield strength, a fail under the floor, and else the stress that it carries."""
    tolerance = on_distance(bar.chord_error)

    def require(calc: Calculation, required: Term, provided: Term) -> Verdict:
        remedy = Text("Lengthen it by at least {more} mm.", more=math.ceil(required.value - provided.value))
        return calc.require(required <= provided, says(provided, required), tolerance=tolerance, remedy=remedy)

    def for_sign(calc: Calculation, tension: bool) -> Verdict:
        needed = need(calc, tension)
        verdict = require(calc, needed.required, needed.provided)
        if bar.sigma_sd is not None or verdict.status is Status.PASS:
            return verdict
        working = needed.provided if needed.added is None else needed.provided - needed.added
        carried = calc.step("σ_sd,max", needed.sigma * working / needed.for_stress, "MPa")
        if tension:
            because = Text(
                "That is at full strength; as drawn it carries {carried:.0f} MPa in tension.", carried=carried
            )
        else:
            because = Text(
                "That is at full strength; as drawn it carries {carried:.0f} MPa in compression.", carried=carried
            )
        verdict = replace(require(calc, needed.required, needed.provided), remedy=None)
        return verdict.unverified(because, missing=[STRESS_KEY])

    if bar.sigma_sd is not None:
        return for_sign(calc, bool(bar.sigma_sd >= 0))
    if length + tolerance < floor:
        return require(calc, floor, length).noting(
            Text("That is the least length at any stress; the design length may be more.")
        )
    in_tension = for_sign(calc, True)
    return governing([in_tension, for_sign(Calculation(), False)]) if bar.either_sign else in_tension
