"""The grades and sizes of bar that the Kazakh manual admits."""

from __future__ import annotations

from typing import Literal

from ..calculation import Calculation
from ..term import given
from ..text import Text
from ..units import Mm
from ..verdict import Status, Verdict, governing
from .materials import Concrete, Steel
from .profile import NTP

Use = Literal["main", "bent-member", "wall", "beam-link", "column-link"]


def steel_class(calc: Calculation, *, steel: Steel) -> Verdict:
    calc.show(steel.fyk)
    if steel.ribbed and 400 <= steel.strength <= 500:
        return calc.conclude(
            Status.PASS, Text("The main bars are {name}, which is of class S400 or S500.", name=steel.name)
        )
    says = Text("The main bars are {name}; they must be ribbed S400 or S500.", name=steel.name)
    return calc.conclude(Status.FAIL, says, remedy=Text("Use S400 or S500."))


def diameter_range(
    calc: Calculation, *, phi: Mm, use: Use, concrete: Concrete, h: Mm | None = None, welded: bool = False
) -> Verdict:
    """`h` is the depth of the beam that a link is in."""
    source = NTP.clause("9.11")
    least, most = None, 40
    if use == "bent-member" and concrete.fck >= 16:
        calc.show(concrete.fck)
        most = 25 if welded else 32
    elif use == "wall":
        least = 8
    elif use == "beam-link" and not welded and h is not None:
        calc.show(h)
        least = 6 if h <= 800 else 8
    elif use == "column-link":
        most = 14 if welded else 12
    says = Text("It is {phi} mm thick; {most} mm is the most advised here.", phi=phi, most=most)
    cases = [calc.require(phi <= given("φ_max", most, "mm", source), says, otherwise=Status.WARN)]
    if least is not None:
        says = Text("It is {phi} mm thick; {least} mm is the least advised here.", phi=phi, least=least)
        cases.append(calc.require(given("φ_min", least, "mm", source) <= phi, says, otherwise=Status.WARN))
    verdict = governing(cases)
    return verdict if welded else verdict.noting(Text("The cage is taken to be tied, not welded."))
