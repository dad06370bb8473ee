"""The ties that hold a floor together after an accident. The steel works at its characteristic strength."""

from __future__ import annotations

import math

from ..calculation import Calculation
from ..term import Term, given, greatest, least
from ..text import Text
from ..units import Mm, Mm2
from ..verdict import Status, Verdict
from .materials import Steel
from .profile import EN
from .tolerance import AREA_SHARE


def peripheral(calc: Calculation, *, A_s: Mm2, l: Mm, steel: Steel) -> Verdict:
    """`l` is the end span."""
    source = EN.clause("9.10.2.2")
    force = greatest(given("q_1", 10, "kN/m", source) * l / 1000, given("Q_2", 70, "kN", source))
    calc.note(Text("Sources differ on whether 70 kN is a floor or a ceiling; the floor is the safer reading."))
    return _tie(calc, calc.step("F_tie", force, "kN", source), A_s, steel)


def internal(calc: Calculation, *, A_s: Mm2, width: Mm, steel: Steel, grouped: bool = False) -> Verdict:
    """The bars serve `width` of floor; if they are `grouped` on a beam line, the mean of the spans beside it."""
    source = EN.clause("9.10.2.3")
    force = given("q_3", 20, "kN/m", source) * width / 1000
    force = greatest(force, given("Q_4", 70, "kN", source)) if grouped else force
    return _tie(calc, calc.step("F_tie", force, "kN", source), A_s, steel)


def facade(calc: Calculation, *, A_s: Mm2, length: Mm, steel: Steel, column: bool = False) -> Verdict:
    """`length` is that of the facade which the wall or column holds."""
    source = EN.clause("9.10.2.4")
    force = given("f_tie,fac", 20, "kN/m", source) * length / 1000
    force = least(force, given("F_tie,col", 150, "kN", source)) if column else force
    return _tie(calc, calc.step("F_tie", force, "kN", source), A_s, steel)


def _tie(calc: Calculation, F_tie: Term, A_s: Term, steel: Steel) -> Verdict:
    F_Rk = calc.step("F_Rk", A_s * steel.fyk / 1000, "kN", EN.clause("9.10.1(4)"))
    says = Text(
        "Continuous bars of {A_s} mm² carry {F_Rk} kN; the tie should carry {F_tie} kN.",
        A_s=A_s,
        F_Rk=F_Rk,
        F_tie=F_tie,
    )
    more = math.ceil(1000 * (F_tie.value - F_Rk.value) / steel.strength)
    remedy = Text("Add {more} mm² of continuous or lapped bars here.", more=more)
    return calc.require(F_tie <= F_Rk, says, otherwise=Status.WARN, tolerance=AREA_SHARE * F_tie.value, remedy=remedy)
