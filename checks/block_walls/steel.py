"""Bars in a leaf: the least of a wall, and those of a pier."""

from __future__ import annotations

from ..calculation import Calculation
from ..term import PI, Quantity, Term, given
from ..text import Joined, Text
from ..units import Count, Mm, Mm2PerM
from ..verdict import Status, Verdict
from .guide import ROUNDING

ASKED = Text("asked for by the guide")
# Bars are placed by hand, and modelled to the nearest few millimetres.
PLACING = 5.0


def area_of(symbol: str, diameter: float, spacing: float) -> Quantity:
    bar = given("φ_req", diameter, "mm", ASKED)
    return Quantity(symbol, PI * bar**2 / 4 * 1000 / given("s_req", spacing, "mm", ASKED), "mm²/m")


def provides(As: float, diameter: float, spacing: float) -> bool:
    return As >= area_of("", diameter, spacing + PLACING).value


def bars_at(calc: Calculation, As: Term, s: Term, phi: Term | None, diameter: float, spacing: float) -> Verdict:
    """Too little steel fails. Enough steel in thinner bars, or at more than 400 mm, warns."""
    needed = area_of("A_s,req", diameter, spacing)
    asks = Text("The guide asks for Ø{phi} at {s}, {As} mm²/m.", phi=diameter, s=spacing, As=needed)
    if As.value == 0:
        has = Text("There are none over {s} mm.", s=s)
    else:
        has = Text("They give {As} mm²/m, at up to {s} mm.", As=As, s=s)
    slack = needed.value - area_of("", diameter, spacing + PLACING).value
    remedy = Text("Provide Ø{phi} at {s}.", phi=diameter, s=spacing)
    verdict = calc.require(needed <= As, Joined(has, asks), tolerance=slack, remedy=remedy)
    widest = given("s_max", max(spacing, 400), "mm", ASKED)
    if verdict.status is Status.PASS and s > widest + PLACING:
        return calc.require(s <= widest, Joined(has, asks), otherwise=Status.WARN, remedy=remedy)
    if verdict.status is Status.PASS and phi is not None and phi < min(diameter, 8) - 0.5:
        thin = Joined(Text("The thinnest is Ø{phi}.", phi=phi), asks)
        return calc.require(given("φ_req", diameter, "mm", ASKED) <= phi, thin, otherwise=Status.WARN, remedy=remedy)
    return verdict


def min_steel(calc: Calculation, *, As: Mm2PerM, s: Mm, phi: Mm | None = None) -> Verdict:
    return bars_at(calc, As, s, phi, 8, 400)


def pier_steel(calc: Calculation, *, b: Mm, bars: Count) -> Verdict:
    """`bars` counts those of Ø10 or more in one leaf."""
    calc.show(b)
    needed = given("n_req", 2 if b > 400 + ROUNDING else 1, "", ASKED)
    says = Text("Vertical bars of Ø10 or more: {n}; a width of {b} mm needs {needed}.", n=bars, b=b, needed=needed)
    return calc.require(needed <= bars, says, remedy=Text("Provide {n} Ø10 in each leaf.", n=needed))
