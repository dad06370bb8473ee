"""Sizes, bearings and fire: the limits that need no table."""

from __future__ import annotations

from dataclasses import replace

from ..calculation import Calculation
from ..source import OWN_RULE
from ..term import Quantity, Term, given, least
from ..text import Joined, Text
from ..units import KN, Minutes, Mm, MmOrZero
from ..verdict import Status, Verdict
from .axial import against_load
from .guide import COURSE, F_CD, H_C, LAMMI, ROUNDING
from .steel import ASKED

_ALLOWED = given("Δ_max", 5, "mm", OWN_RULE)


def module(calc: Calculation, *, size: MmOrZero) -> Verdict:
    nearest = given("n·200", round(size.value / COURSE) * COURSE, "mm", Text("the nearest whole number of modules"))
    off = calc.step("Δ", abs(size - nearest), "mm")
    says = Text("It measures {size} mm, {off} mm off the module of 200 mm.", size=size, off=off)
    remedy = Text("At {size} mm no block needs cutting for it.", size=nearest) if nearest > 0 else None
    return calc.require(off <= _ALLOWED, says, otherwise=Status.WARN, remedy=remedy)


def frame(calc: Calculation, *, size: Term, gap: float) -> Verdict:
    """IFC gives a door or window the size of its opening as often as that of its frame, so either will do."""
    fitted = module(calc, size=Quantity("l_opening", size + gap, "mm"))
    as_opening = module(Calculation(), size=size)
    says = Text("It measures {size} mm; a frame should be {gap} mm less than a multiple of 200 mm.", size=size, gap=gap)
    return as_opening if as_opening.status is Status.PASS else replace(fitted, message=says, remedy=None)


def grid_line(calc: Calculation, *, off: Term) -> Verdict:
    says = Text("It lies {off} mm from the nearer face; the guide sets walls out with a face on the line.", off=off)
    return calc.require(off <= _ALLOWED, says, otherwise=Status.WARN)


def pier_width(calc: Calculation, *, b: Mm, small_house: bool = False) -> Verdict:
    b_min = given("b_min", 200 if small_house else 400, "mm", ASKED)
    says = Text("It is {b} mm wide; at least {least} mm is needed.", b=b, least=b_min)
    return calc.require(b_min <= b, says, tolerance=ROUNDING)


def movement_joint(calc: Calculation, *, run: Mm) -> Verdict:
    says = Text("The wall runs straight for {run} mm without a joint; the guide advises 15000 mm at most.", run=run)
    return calc.require(run <= given("l_max", 15000, "mm", ASKED), says, otherwise=Status.WARN, tolerance=ROUNDING)


def local_bearing(calc: Calculation, *, a: Mm, b: Mm, F: KN | None = None) -> Verdict:
    """Between k = 1 and the top of the lost chart, k = 3, nothing can be said."""
    k = given("k", 1, "", Text("the least value of the guide's lost chart"))
    F_u = calc.step("F_u", k * a * least(b, H_C) * F_CD / 1000, "kN", LAMMI.clause("10"))
    calc.note(Text("The load bears on the core of one leaf, and must spread at 1:2 over at least one course."))
    verdict = against_load(calc, F, F_u, "local_load_kN")
    if F is None or verdict.status is Status.PASS:
        return verdict
    at_best = Quantity("F_u,3", 3 * F_u, "kN")
    chart = Text("The guide's chart of k is lost; at its top, k = 3, it would resist {F} kN.", F=at_best)
    if at_best >= F:
        return verdict.unverified(chart)
    return calc.require(F_u >= F, Joined(verdict.message, chart))


def fire(calc: Calculation, *, rating: Minutes, load_bearing: bool = True) -> Verdict:
    achieved = given("t_fi", 60 if load_bearing else 240, "min", Text("the guide's data"))
    calc.note(Text("The rating presumes the block's 25 mm shell and 40 mm of cover to the bars."))
    if not load_bearing:
        calc.note(Text("The letters EI are a guess: they are illegible in the guide."))
    rated = "REI 60" if load_bearing else "EI 240"
    says = Text("{required} min of fire resistance is required; the wall has {rated}.", required=rating, rated=rated)
    return calc.require(rating <= achieved, says)
