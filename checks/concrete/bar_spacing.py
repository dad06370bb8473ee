"""The gap between parallel bars, and bars that touch as a bundle."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add

from ..calculation import Calculation
from ..term import given, greatest, least, sqrt
from ..text import Joined, Text
from ..units import Count, Mm, MmOrZero, SignedMm
from ..verdict import Status, Verdict, governing
from .profile import EN
from .tolerance import on_distance

# The coarsest aggregate of ordinary structural concrete.
COARSEST_AGGREGATE = 32


def clear_spacing(
    calc: Calculation, *, gap: SignedMm, phi: Mm, dg: Mm | None = None, chord_error: MmOrZero | None = None
) -> Verdict:
    """Without the aggregate size, only max(φ, 20) can fail, and a pass must admit the coarsest aggregate."""
    tolerance = on_distance(chord_error)
    s_min = calc.step(
        "s_min", greatest(phi, 20) if dg is None else greatest(phi, dg + 5, 20), "mm", EN.clause("8.2(2)")
    )
    says = Text("The clear gap is {gap} mm; at least {s_min} mm is needed.", gap=gap, s_min=s_min)
    remedy = Text("Move the bars {more} mm further apart, or bundle them.", more=s_min.value - gap.value)
    if dg is not None or gap + tolerance < s_min:
        return calc.require(s_min <= gap, says, tolerance=tolerance, remedy=remedy)
    admitted = calc.step("d_g,max", gap - 5, "mm")
    admits = Text("It admits aggregate up to {admitted} mm.", admitted=admitted)
    if admitted + tolerance >= COARSEST_AGGREGATE:
        return calc.require(s_min <= gap, Joined(says, admits), tolerance=tolerance)
    return calc.require(s_min <= gap, says, tolerance=tolerance).unverified(admits, missing=["aggregate_mm"])


def overlap_notice(calc: Calculation, *, gap: SignedMm) -> Verdict:
    says = Text("Two parallel bars are drawn {overlap} mm into each other.", overlap=-gap.value)
    calc.show(gap)
    return calc.conclude(Status.WARN, says, remedy=Text("Draw the bars side by side, or delete a duplicate."))


def bundle(calc: Calculation, *, phis: Sequence[Mm], n: Count | None = None, four_allowed: bool = False) -> Verdict:
    """`phis` counts a lap as one bar; `n` is the number of bars that touch."""
    n = n or given("n", len(phis), "", Text("the number of diameters given"))
    cell = Text("in a lap or in vertical bars") if four_allowed else Text("in general")
    n_max = calc.lookup("n_max", 4 if four_allowed else 3, "", cell, EN.clause("8.9.1(2)"))
    count = calc.require(n <= n_max, Text("{n} bars touch as a bundle; {n_max} may.", n=n, n_max=n_max))

    calc = Calculation()
    phi_n = calc.step("φ_n", sqrt(reduce(add, (phi**2 for phi in phis))), "mm", EN.clause("8.9.1(2)"))
    limit = given("φ_n,max", 55, "mm", EN.clause("8.9.1(2)"))
    size = calc.require(
        phi_n <= limit, Text("The bundle acts as one bar of {phi_n} mm; 55 mm is the most.", phi_n=phi_n)
    )

    calc = Calculation()
    ratio = calc.step("φ_max/φ_min", greatest(*phis) / least(*phis), "", EN.clause("8.9.1(1)"))
    mix = calc.require(ratio <= 1.7, Text("The bundle's diameters differ {ratio} times; 1.7 is the most.", ratio=ratio))
    return governing([size, count, mix])
