"""Where a hole may be drilled: cover, spacing, and what the drill could hit."""

from __future__ import annotations

from collections.abc import Callable

from ..calculation import Calculation
from ..term import Quantity, Term, greatest
from ..text import Joined, Text
from ..units import Mm, MmOrZero, SignedMm
from ..verdict import Status, Verdict, bounded
from .mortars import METHODS, Fixing, Row, by_default, rows_of
from .names import STO

_TABLE = STO.table("8.1")


def _cover_row(fixing: Fixing, guide: bool) -> Row:
    """Diamond drilling takes the rows of hammer drilling, and bars above 20 mm those from 25 mm."""
    wanted = ("pneumatic" if fixing.method == "pneumatic" else "hammer", "1" if guide else "0")
    thin, thick = (row for row in rows_of("min-cover") if (row["method"], row["guide"]) == wanted)
    return thin if fixing.ds <= 20 else thick


def drift_of(fixing: Fixing) -> float:
    """How far the drill may wander, per millimetre of depth."""
    return float(_cover_row(fixing, bool(fixing.drill_guide))["factor"])


def _from_table(calc: Calculation, fixing: Fixing, guide: bool, symbol: str, column: str, unit: str = "") -> Quantity:
    guided = Text("a drill guide") if guide else Text("no drill guide")
    if fixing.drill_guide is None and not guide:
        calc.note(by_default("drill_guide", guided))
    cell = Joined(METHODS[fixing.method], guided, separator=", ")
    return calc.lookup(symbol, float(_cover_row(fixing, guide)[column]), unit, cell, _TABLE)


def _over_guide(fixing: Fixing, check: Callable[[bool], Verdict]) -> Verdict:
    if fixing.drill_guide is not None:
        return check(fixing.drill_guide)
    return bounded(check(True), check(False), missing=["drill_guide"])


def drilling_cover(
    calc: Calculation, *, fixing: Fixing, l_v: MmOrZero, c: SignedMm, chord_error: MmOrZero | None = None
) -> Verdict:
    def check(guide: bool) -> Verdict:
        calc = Calculation()
        fixing.declare(calc)
        base, drift = (
            _from_table(calc, fixing, guide, "c_0", "base_mm", "mm"),
            _from_table(calc, fixing, guide, "k_d", "factor"),
        )
        c_min = calc.step("c_min", greatest(base + drift * l_v, 2 * fixing.ds), "mm", STO.clause("8.3"))
        says = Text("The cover is {c} mm; drilling {l_v} mm deep needs {c_min} mm.", c=c, l_v=l_v, c_min=c_min)
        return calc.require(c_min <= c, says, tolerance=float(chord_error or 0))

    return _over_guide(fixing, check)


def spacing(
    calc: Calculation, *, fixing: Fixing, a: SignedMm, ds_other: Mm | None = None, chord_error: MmOrZero | None = None
) -> Verdict:
    """`a` is the clear distance to the next bonded bar."""
    fixing.declare(calc)
    ds: Term = fixing.ds if ds_other is None or ds_other <= fixing.ds else ds_other
    a_min = calc.step("a_min", greatest(4 * ds, 40), "mm", STO.clause("5.1.6"))
    advised, tolerance = calc.step("a_rec", greatest(5 * ds, 50), "mm"), float(chord_error or 0)
    says = Text(
        "The bonded bars are {a} mm apart; {a_min} mm is needed and {advised} mm advised.",
        a=a,
        a_min=a_min,
        advised=advised,
    )
    needed = calc.require(a_min <= a, says, tolerance=tolerance)
    wide = calc.require(advised <= a, says, otherwise=Status.WARN, tolerance=tolerance)
    return wide if needed.status is Status.PASS and wide.status is Status.WARN else needed


def drill_clash(
    calc: Calculation,
    *,
    fixing: Fixing,
    x: SignedMm,
    depth: MmOrZero,
    phi: MmOrZero,
    chord_error: MmOrZero | None = None,
) -> Verdict:
    """`x` is from the hole's axis, `depth` into it, to the axis of a bar of diameter `phi`; 0 for an embed's face."""
    fixing.declare(calc)
    d0, tolerance = fixing.hole(calc), float(chord_error or 0)
    touching = calc.step("x_min", (d0 + phi) / 2, "mm")
    if x.value < touching.value - tolerance - 1e-9:
        says = Text(
            "The Ø{d0} hole cuts {cut} mm into it, {depth:.0f} mm from the face.", d0=d0, cut=touching - x, depth=depth
        )
        return calc.require(touching <= x, says)
    drift = _from_table(calc, fixing, bool(fixing.drill_guide), "k_d", "factor")
    wander = calc.step("Δx", drift * depth, "mm", _TABLE)
    says = Text(
        "The Ø{d0} hole clears it by {gap} mm, {depth:.0f} mm from the face, where the drill may wander {wander} mm.",
        d0=d0,
        gap=x - touching,
        depth=depth,
        wander=wander,
    )
    return calc.require(
        calc.step("x_req", touching + wander, "mm") <= x, says, otherwise=Status.WARN, tolerance=tolerance
    )
