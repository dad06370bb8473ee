"""The lengths that a bonded bar needs: anchorage, lap, and the depth of its hole."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..calculation import Calculation
from ..concrete.materials import Steel
from ..concrete.profile import EN
from ..errors import Unverifiable
from ..term import PI, Condition, Quantity, Term, greatest, least, within
from ..text import Joined, Text
from ..units import Count, Mm, MmOrZero, SignedMm
from ..verdict import Status, Verdict
from .bond import Design, cast_in_bond, mortar_bond, over_unknowns
from .mortars import METHODS, Fixing, by_default
from .names import STO


@dataclass(frozen=True)
class Seat:
    """Embedment, least cover, and clear distance to the next bonded bar; None where no edge or bar is near."""

    l_v: MmOrZero
    c: SignedMm | None = None
    a: SignedMm | None = None
    # How far a length may be out, where the shapes are faceted.
    chord_error: MmOrZero | None = None

    @property
    def tolerance(self) -> float:
        return self.chord_error.value if self.chord_error else 0.0


@dataclass(frozen=True)
class Lap:
    """The cast-in bar: it ends `c1` behind the joint face, at the clear distance `e` from the bonded one."""

    ds_ci: Mm
    c1: MmOrZero
    e: MmOrZero
    c_ci: SignedMm | None = None
    a_ci: SignedMm | None = None
    # Where the cast-in bar ends before the hole does; otherwise it is l_v - c1.
    overlap: MmOrZero | None = None
    # How many bonded bars' forces it takes, where that is more than one.
    sharing: Count | None = None


class _Bar(NamedTuple):
    """One of the two bars as the formulas see it; its symbols end in `tag`."""

    tag: str
    ds: Term
    steel: Steel
    f_bd: Term
    # The diameter in α2: the hole's for a bonded bar.
    d: Term
    c: Term | None
    a: Term | None
    k: Term | None


class _Overstressed(Exception):
    def __init__(self, condition: Condition) -> None:
        self.condition = condition


def _bonded_bar(calc: Calculation, fixing: Fixing, design: Design, seat: Seat) -> _Bar:
    assert design.steel is not None
    k = calc.lookup("k", 1.3, "", METHODS["diamond"], STO.clause("6.2")) if fixing.method == "diamond" else None
    f_bd = mortar_bond(calc, fixing, design)
    return _Bar("", fixing.ds, design.steel, f_bd, fixing.hole(calc), seat.c, seat.a, k)


def _basic(calc: Calculation, bar: _Bar, design: Design) -> tuple[Term, Term, Term]:
    """α, l_b,rqd and l_b,y."""
    if not bar.steel.ribbed:
        raise Unverifiable(Text("The bond rules cover ribbed bars only, and {name} is smooth.", name=bar.steel.name))
    fyd = calc.step(f"fyd{bar.tag}", bar.steel.fyk / 1.15, "MPa")
    if (force := design.bar_force) is None:
        calc.note(by_default("bar_force_kN", Text("tension at fyd")))
        sigma = calc.step(f"σ_sd{bar.tag}", fyd, "MPa")
    else:
        area = calc.step(f"A_s{bar.tag}", PI * bar.ds**2 / 4, "mm²")
        sigma = calc.step(f"σ_sd{bar.tag}", 1000 * (force if design.tension else abs(force)) / area, "MPa")
        if sigma > fyd:
            raise _Overstressed(sigma <= fyd)
    l_b = calc.step(f"l_b,rqd{bar.tag}", bar.ds / 4 * sigma / bar.f_bd, "mm", STO.clause("6.1"))
    l_y = calc.step(f"l_b,y{bar.tag}", bar.ds / 4 * fyd / bar.f_bd, "mm")
    return _reduction(calc, bar, design), l_b, l_y


def _reduction(calc: Calculation, bar: _Bar, design: Design) -> Term:
    source = STO.clause("6.2")
    if not design.tension:
        return calc.lookup(f"α{bar.tag}", 1, "", Text("in compression"), source)
    room = [each for each in (bar.a and bar.a / 2, bar.c) if each is not None]
    if room:
        c_d = calc.step(f"c_d{bar.tag}", least(*room) if len(room) > 1 else room[0], "mm")
        alpha: Term = calc.step(f"α2{bar.tag}", within(1 - 0.15 * (c_d - bar.d) / bar.d, 0.7, 1), "", source)
    else:
        alpha = calc.lookup(f"α2{bar.tag}", 0.7, "", Text("no edge and no other bar is near"), source)
    if design.transverse_pressure is not None:
        alpha = alpha * calc.step("α5", within(1 - 0.04 * design.transverse_pressure, 0.7, 1), "", EN.table("8.2"))
    return calc.step(f"α{bar.tag}", greatest(alpha, 0.7), "", source)


def _anchorage_length(calc: Calculation, fixing: Fixing, design: Design, seat: Seat) -> Quantity:
    bar = _bonded_bar(calc, fixing, design, seat)
    alpha, l_b, l_y = _basic(calc, bar, design)
    floor = greatest((0.3 if design.tension else 0.6) * l_y, 10 * bar.ds, 100)
    l_min = calc.step("l_b,min", bar.k * floor if bar.k else floor, "mm", STO.clause("6.2"))
    return calc.step("l_bd", greatest(alpha * l_b, l_min), "mm", STO.clause("6.2"))


def _lap_of(calc: Calculation, bar: _Bar, symbol: str, design: Design, lap: Lap) -> Quantity:
    alpha, l_b, l_y = _basic(calc, bar, design)
    floor = greatest(0.3 * 1.5 * l_y, 15 * bar.ds, 200)
    l_min = calc.step(f"l_0,min{bar.tag}", bar.k * floor if bar.k else floor, "mm", STO.clause("6.3"))
    apart = calc.step(f"Δl{bar.tag}", greatest(0, lap.e - least(4 * bar.ds, 50)), "mm", EN.clause("8.7.2"))
    return calc.step(symbol, greatest(alpha * 1.5 * l_b, l_min) + apart, "mm", STO.clause("6.3"))


def _cast_in_lap(calc: Calculation, design: Design, lap: Lap, tag: str = ",ci") -> Quantity:
    assert design.cast_in_steel is not None
    f_bd = cast_in_bond(calc, lap.ds_ci, design)
    bar = _Bar(tag, lap.ds_ci, design.cast_in_steel, f_bd, lap.ds_ci, lap.c_ci, lap.a_ci, None)
    return _lap_of(calc, bar, f"l_0{tag}", design, lap)


def _lap_length(calc: Calculation, fixing: Fixing, design: Design, seat: Seat, lap: Lap) -> Quantity:
    bonded = _lap_of(calc, _bonded_bar(calc, fixing, design, seat), "l_0,pi", design, lap)
    return calc.step("l_0", greatest(_cast_in_lap(calc, design, lap), bonded), "mm")


def _weaker(fixing: Fixing, design: Design, lap: Lap) -> bool:
    """Whether the cast-in bar is known to yield before the bonded one."""
    old, new = design.cast_in_steel, design.steel
    return (lap.ds_ci.value / fixing.ds.value) ** 2 * (old.strength / new.strength if old and new else 1) < 0.97


def _with_whole_force(
    verdict: Verdict, fixing: Fixing, design: Design, lap: Lap, overlap: Term, *, weaker: bool
) -> Verdict:
    """The standard laps one bar with its like. A weaker or a shared cast-in bar takes more than that allows for."""
    force, steel = design.bar_force, design.steel
    if verdict.status is not Status.PASS or not (lap.sharing or (force is None and weaker)):
        return verdict
    assert steel is not None
    calc = Calculation()
    calc.include(verdict)
    one = PI * fixing.ds**2 / 4 * steel.fyk / 1.15 / 1000 if force is None else force
    whole = calc.step("N_Ed,ci", lap.sharing * one if lap.sharing else one, "kN")
    n = lap.sharing or 1
    takes = Text("The cast-in bar takes {N} kN: {n} × the force of one bonded bar.", n=n, N=abs(whole.value))
    try:
        l_0 = _cast_in_lap(calc, replace(design, bar_force=whole), lap, ",Σ")
    except _Overstressed:
        doubt = Text("That is more than its steel resists.")
    else:
        doubt = None if l_0 <= overlap else Text("For that it needs a lap of {l_0} mm.", l_0=l_0)
    verdict = replace(verdict, steps=calc.conclude(verdict.status, verdict.message).steps)
    return verdict.unverified(Joined(takes, doubt)) if doubt else verdict.noting(takes)


def _judged(
    fixing: Fixing, design: Design, check: Callable[[Calculation, Design], Verdict], *, lapped: bool
) -> Verdict:
    def case(design: Design) -> Verdict:
        calc = Calculation()
        fixing.declare(calc)
        try:
            return check(calc, design)
        except _Overstressed as steel:
            sigma, fyd = steel.condition.demand, steel.condition.capacity
            says = Text("The steel is stressed to {sigma} MPa and resists {fyd} MPa.", sigma=sigma, fyd=fyd)
            return calc.require(steel.condition, says, remedy=Text("Use thicker or more bars."))

    return over_unknowns(design, case, lapped=lapped)


def anchorage(calc: Calculation, *, fixing: Fixing, seat: Seat, design: Design) -> Verdict:
    def check(calc: Calculation, design: Design) -> Verdict:
        l_bd = _anchorage_length(calc, fixing, design, seat)
        says = Text("The embedment is {l_v} mm and needs {l_bd} mm.", l_v=seat.l_v, l_bd=l_bd)
        return calc.require(l_bd <= seat.l_v, says, tolerance=seat.tolerance)

    return _judged(fixing, design, check, lapped=False)


def lap_length(calc: Calculation, *, fixing: Fixing, seat: Seat, lap: Lap, design: Design) -> Verdict:
    weaker = _weaker(fixing, design, lap)

    def check(calc: Calculation, design: Design) -> Verdict:
        l_0 = _lap_length(calc, fixing, design, seat, lap)
        overlap = lap.overlap or calc.step("l", seat.l_v - lap.c1, "mm")
        calc.note(Text("Laps should avoid zones of peak moment."))
        says = Text("It overlaps a cast-in Ø{ds} bar by {l} mm and needs {l_0} mm.", ds=lap.ds_ci, l=overlap, l_0=l_0)
        verdict = calc.require(l_0 <= overlap, says, tolerance=seat.tolerance)
        return _with_whole_force(verdict, fixing, design, lap, overlap + seat.tolerance, weaker=weaker)

    return _judged(fixing, design, check, lapped=True)


def hole_depth(
    calc: Calculation, *, fixing: Fixing, seat: Seat, design: Design, lap: Lap | None, behind: SignedMm | None = None
) -> Verdict:
    """`behind` is the concrete left beyond the hole; it is negative where the bar comes out."""
    weaker = lap is not None and _weaker(fixing, design, lap)

    def check(calc: Calculation, design: Design) -> Verdict:
        if lap is None:
            need: Term = _anchorage_length(calc, fixing, design, seat)
        else:
            need = _lap_length(calc, fixing, design, seat, lap) + lap.c1
        l_req = calc.step("l_v,req", need, "mm", STO.clause("8.4"))
        says = Text("The hole is {l_v} mm deep and needs {l_req} mm.", l_v=seat.l_v, l_req=l_req)
        verdict = calc.require(l_req <= seat.l_v, says, tolerance=seat.tolerance)
        if lap is None:
            return verdict
        return _with_whole_force(verdict, fixing, design, lap, seat.l_v - lap.c1 + seat.tolerance, weaker=weaker)

    if behind is None:
        return _judged(fixing, design, check, lapped=lap is not None)
    fixing.declare(calc)
    left = calc.step("h_min", greatest(30, 2 * fixing.hole(calc)), "mm")
    if behind <= 0:
        says = Text("The hole must end inside the old concrete, but goes right through its {l} mm.", l=seat.l_v)
        return calc.conclude(Status.FAIL, says, demand=left, capacity=behind)
    says = Text("{behind} mm of concrete is left behind the hole; {left} mm is advised.", behind=behind, left=left)
    rest = calc.require(left <= behind, says, otherwise=Status.WARN, tolerance=seat.tolerance)
    depth = _judged(fixing, design, check, lapped=lap is not None)
    return rest if rest.status is Status.WARN and depth.status is Status.PASS else depth.noting(says)
