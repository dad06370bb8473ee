"""The bars of foundations."""

from __future__ import annotations

from ..calculation import Calculation
from ..term import given
from ..text import Text
from ..units import Mm
from ..verdict import Status, Verdict
from .profile import EN


def bar_diameter(calc: Calculation, *, phi: Mm) -> Verdict:
    phi_min = given("φ_min", 8, "mm", EN.clause("9.8"))
    says = Text("The thinnest main bar is Ø{phi}; in a foundation Ø{phi_min} is advised.", phi=phi, phi_min=phi_min)
    return calc.require(phi_min <= phi, says, otherwise=Status.WARN, remedy=Text("Use bars of Ø8 or more."))
