"""Bond in a fire: a bar along the heated face, and one that enters through it."""

from __future__ import annotations

from ..calculation import Calculation
from ..errors import Unverifiable
from ..term import PI, Quantity, Term, least
from ..text import Joined, Text
from ..units import KN, Minutes, MmOrZero, SignedMm
from ..verdict import Status, Verdict
from .bond import Design, mortar_bond, over_unknowns
from .mortars import GUESSED_CELL, Fixing, Row
from .names import STO

FIRE_FORCE = "bar_fire_force_kN"


def _for_rating(rows: list[Row], rating: Term) -> list[Row]:
    """The column of the next higher rating."""
    listed = min((int(row["fire_min"]) for row in rows if rating <= int(row["fire_min"])), default=None)
    if listed is None:
        raise Unverifiable(Text("The standard's fire table has no column for {t} min.", t=rating))
    return [row for row in rows if int(row["fire_min"]) == listed]


def _cell(calc: Calculation, symbol: str, row: Row, column: str, unit: str, at: str, table: Text) -> Quantity:
    if row["origin"] == "guess" or (row["mortar"], row.get("ds_mm")) == ("FIS SB", "32"):
        calc.note(GUESSED_CELL)
    cell = Text("{length} mm, R{t}", length=row[at], t=row["fire_min"])
    return calc.lookup(symbol, float(row[column]), unit, cell, table)


def heated_depth(fixing: Fixing) -> float:
    """The cover from which the longest fire leaves the bond at the table's top value."""
    return float(fixing.rows("fire-parallel")[-1]["cover_mm"])


def _against(calc: Calculation, force: Term | None, N_Rd: Quantity, rating: Term) -> Verdict:
    calc.show(rating)
    resists = Text("In a fire of {t} min the bar resists {N_Rd} kN.", t=rating, N_Rd=N_Rd)
    if force is None:
        says = Joined(resists, Text("{key} is not given.", key=FIRE_FORCE))
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=N_Rd, missing=[FIRE_FORCE])
    return calc.require(force <= N_Rd, Joined(resists, Text("It carries {N_Ed} kN then.", N_Ed=force)))


def fire_parallel(
    calc: Calculation,
    *,
    fixing: Fixing,
    design: Design,
    l_v: MmOrZero,
    c: SignedMm,
    rating: Minutes,
    c1: MmOrZero | None = None,
    fire_force: KN | None = None,
) -> Verdict:
    """`c` is the cover to the heated face. Only the bond is checked; the cold length is a check of its own."""
    return over_unknowns(design, lambda case: _along(fixing, case, l_v, c, rating, c1, fire_force))


def _along(
    fixing: Fixing, design: Design, l_v: Term, c: Term, rating: Term, c1: Term | None, fire_force: Term | None
) -> Verdict:
    fixing.declare(calc := Calculation())
    calc.show(c)
    rows = [row for row in _for_rating(fixing.rows("fire-parallel"), rating) if c >= float(row["cover_mm"])]
    if not rows:
        raise Unverifiable(Text("The cover is {c} mm, and the standard's fire table begins at 30 mm.", c=c))
    hot = _cell(calc, "f_bd,fi,0", rows[-1], "f_bd_fi_MPa", "MPa", "cover_mm", fixing.table("fire-parallel"))
    f_bd = calc.step("f_bd,fi", least(hot, mortar_bond(calc, fixing, design)), "MPa")
    bonded = l_v if c1 is None else l_v - c1
    counted = calc.step("l_fi", least(bonded, 80 * fixing.ds), "mm", STO.clause("7.2"))
    calc.note(Text("Only the bond is checked, not the strength of the hot steel."))
    N_Rd = calc.step("N_Rd,fi", counted * PI * fixing.ds * f_bd / 1000, "kN", STO.clause("7.2"))
    verdict = _against(calc, fire_force, N_Rd, rating)
    if bonded > counted:
        beyond = Text("The length beyond 80·ds is not counted.")
        if verdict.status is Status.PASS:
            return calc.conclude(Status.WARN, Joined(verdict.message, beyond), demand=fire_force, capacity=N_Rd)
        return verdict.noting(beyond)
    return verdict


def fire_perpendicular(
    calc: Calculation, *, fixing: Fixing, design: Design, l_v: MmOrZero, rating: Minutes, fire_force: KN | None = None
) -> Verdict:
    return over_unknowns(design, lambda case: _through(fixing, case, l_v, rating, fire_force))


def _through(fixing: Fixing, design: Design, l_v: Term, rating: Term, fire_force: Term | None) -> Verdict:
    fixing.declare(calc := Calculation())
    rows = [row for row in fixing.rows("fire-perpendicular") if float(row["ds_mm"]) == fixing.ds.value]
    if not rows:
        raise Unverifiable(
            Text(
                "The standard's fire table has no rows for Ø{ds} with {mortar}.",
                ds=fixing.ds,
                mortar=fixing.mortar.name,
            )
        )
    rows, table = _for_rating(rows, rating), fixing.table("fire-perpendicular")
    calc.show(l_v)
    passed = sum(bool(l_v >= float(row["l_v_mm"])) for row in rows)
    if not passed:
        says = Text("The hole is {l_v} mm deep, and the fire table begins at {l} mm.", l_v=l_v, l=rows[0]["l_v_mm"])
        raise Unverifiable(says)
    listed: Term = _cell(calc, "N_1", rows[passed - 1], "n_rd_fi_kN", "kN", "l_v_mm", table)
    if passed < len(rows):
        above = _cell(calc, "N_2", rows[passed], "n_rd_fi_kN", "kN", "l_v_mm", table)
        l_1, l_2 = (float(row["l_v_mm"]) for row in rows[passed - 1 : passed + 1])
        listed = listed + (above - listed) * (l_v - l_1) / (l_2 - l_1)
    if (steel := design.steel) and steel.fyk < 500:
        # The last row is the steel's limit, for fyk 500.
        cap = _cell(calc, "N_s", rows[-1], "n_rd_fi_kN", "kN", "l_v_mm", table)
        listed = least(listed, cap * steel.fyk / 500)
    return _against(calc, fire_force, calc.step("N_Rd,fi", listed, "kN", STO.clause("7.3")), rating)
