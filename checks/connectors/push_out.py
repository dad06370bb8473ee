"""A design resistance from a user's own push-out tests."""

from __future__ import annotations

from collections.abc import Sequence

from ..calculation import Calculation
from ..term import least, sqrt
from ..text import Text
from ..units import KN
from ..verdict import Status, Verdict
from .resistance import outside
from .sources import dissertation


def evaluation(calc: Calculation, *, P: Sequence[KN]) -> Verdict:
    """`P` is the failure load per connector of each of three like specimens."""
    if len(P) != 3:
        return calc.conclude(Status.NOT_VERIFIED, Text("The method takes three specimens; {n} are given.", n=len(P)))
    m = calc.step("m", (P[0] + P[1] + P[2]) / 3, "kN")
    # The dissertation's figures follow from the mean absolute deviation, which overrates them by up to 7 %.
    S = calc.step("S", sqrt(((P[0] - m) ** 2 + (P[1] - m) ** 2 + (P[2] - m) ** 2) / 2), "kN")
    scatter = calc.step("V", S / m)
    if scatter > 0.1:
        return calc.conclude(Status.NOT_VERIFIED, outside("S/m ≤ 0.1", scatter))
    P_Rk = calc.step("P_Rk", least(m - 3.15 * S, m - 2.55214 * S * sqrt(4 / 3)), "kN", dissertation("§3.2"))
    P_Rd = calc.step("P_Rd", P_Rk / 1.25, "kN")
    return calc.conclude(Status.PASS, Text("The tests give a design resistance of {P} kN.", P=P_Rd), capacity=P_Rd)
