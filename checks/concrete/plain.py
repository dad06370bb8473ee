"""The nominal bars of plain concrete."""

from __future__ import annotations

import math

from ..calculation import Calculation
from ..text import Text
from ..units import Count, Mm2
from ..verdict import Status, Verdict
from .profile import NTP
from .tolerance import AREA_SHARE


def nominal_bars(calc: Calculation, *, n: Count) -> Verdict:
    """The clause asks for bars, and gives no amount."""
    calc.show(n)
    if n > 0:
        return calc.conclude(Status.PASS, Text("Nominal bars are there."))
    return calc.conclude(Status.FAIL, Text("There is no nominal bar."), remedy=Text("Add nominal bars here."))


def face_steel(calc: Calculation, *, A_s: Mm2, A_c: Mm2) -> Verdict:
    """At the less loaded face of a section in strongly eccentric compression."""
    A_min = calc.step("A_s,min", 0.00025 * A_c, "mm²", NTP.clause("9.1.2"))
    says = Text("The bars at one face give {A_s} mm²; the less loaded face needs {A_min} mm².", A_s=A_s, A_min=A_min)
    remedy = Text("Add {more} mm² at the less loaded face.", more=math.ceil(A_min.value - A_s.value))
    return calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=remedy)
