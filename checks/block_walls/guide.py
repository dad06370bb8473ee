"""The guide's data and tables. A table is interpolated or stepped as its own rule says, and never extrapolated."""

from __future__ import annotations

from functools import cache
from typing import Literal

from ..calculation import Calculation
from ..errors import Unverifiable
from ..source import Document
from ..tables import read_table
from ..term import Quantity, Term, given
from ..text import Text

LAMMI = Document(Text("Lammi EMH-350 and LL-400 design guide"))
METHOD = Text(
    "By the Lammi guide's method, with its own safety factors (2.0 for concrete, 1.2 for steel); no Eurocode."
)

# In mm.
THICKNESS = {"EMH-350": 350.0, "LL-400": 400.0}
COURSE, LEAF, CORE = 200.0, 116.0, 72.0
SHELL = (LEAF - CORE) / 2
# Lengths within this of a table's row are that row: exporters round their coordinates.
ROUNDING = 1.0

Leaves = Literal["inner", "both"]
_DATA = Text("the guide's data")
H_C = given("h_c", CORE, "mm", _DATA)
F_CD = given("f_cd", 9, "MPa", _DATA)
N_C = Quantity("N_c", H_C * F_CD, "kN/m", source=LAMMI.clause("7.1"))
E_A = given("e_a", 5.65, "mm", _DATA)
H = given("h", 141, "mm", _DATA)


@cache
def rows(name: str) -> tuple[dict[str, float], ...]:
    """Lengths that the table gives in metres are added in mm, as `L`."""
    table = [{column: float(cell) for column, cell in row.items()} for row in read_table(__file__, name)]
    return tuple(row | {"L": round(1000 * row.get("Lc_m", row.get("L_m", 0.0)))} for row in table)


def leaf_count(calc: Calculation, leaves: Leaves) -> Quantity:
    if leaves == "both":
        calc.note(Text("Both leaves carry the load, half each."))
    else:
        calc.note(Text("The inner leaf carries all the load; the capacity is that of one leaf."))
    return given("n", 2 if leaves == "both" else 1, "", Text("leaves that carry the load"))


def squash_load(calc: Calculation, Lc: Term, e0: Term, *, reinforced: bool) -> Quantity:
    """N_uo of one leaf."""
    name, number = ("06-axial-reinforced", "6") if reinforced else ("05-axial-plain", "5")
    return _interpolated(calc, "N_uo", _grid(name, "Nuo_kN_per_m"), number, Lc, e0)


def load_with_wind(calc: Calculation, Lc: Term, e0: Term, *, reinforced: bool) -> Quantity:
    """N_u of one leaf under 0.8 kN/m² on the wall."""
    return _interpolated(calc, "N_u", _grid("07-axial-wind", "Nu_kN_per_m", reinforced), "7", Lc, e0)


@cache
def _grid(name: str, column: str, reinforced: bool = False) -> dict[tuple[float, float], float]:
    return {(row["L"], row["e0_mm"]): row[column] for row in rows(name) if row.get("reinforced", 0) == reinforced}


def _interpolated(
    calc: Calculation, symbol: str, grid: dict[tuple[float, float], float], number: str, Lc: Term, e0: Term
) -> Quantity:
    lengths = _around(sorted({length for length, _ in grid}), max(Lc.value, 1800), ROUNDING)
    offsets = _around(sorted({offset for _, offset in grid}), e0.value, 1e-6)
    calc.show(Lc, e0)
    if not lengths or not offsets or any((length, offset) not in grid for length in lengths for offset in offsets):
        raise Unverifiable(
            Text("Table {table} has no value for L_c = {Lc} mm and e_0 = {e0} mm.", table=number, Lc=Lc, e0=e0)
        )
    source = LAMMI.table(number)

    def cell(length: float, offset: float) -> Quantity:
        name = symbol if len(lengths) == len(offsets) == 1 else f"N({length:g}; {offset:g})"
        place = Text("L_c = {Lc} mm, e_0 = {e0} mm", Lc=length, e0=offset)
        return calc.lookup(name, grid[length, offset], "kN/m", place, source)

    def between(name: str, ends: list[Quantity], at: Term, stops: list[float]) -> Quantity:
        if len(ends) == 1:
            return ends[0]
        return calc.step(name, ends[0] + (ends[1] - ends[0]) * (at - stops[0]) / (stops[1] - stops[0]), "kN/m", source)

    in_rows = [
        between(f"N({length:g})" if len(lengths) > 1 else symbol, [cell(length, e) for e in offsets], e0, offsets)
        for length in lengths
    ]
    return between(symbol, in_rows, Lc, lengths)


def _around(stops: list[float], value: float, within: float) -> list[float]:
    """The stop that a value is at, or the two that it lies between; none outside them."""
    if at := [stop for stop in stops if abs(stop - value) <= within]:
        return at
    below, above = [stop for stop in stops if stop < value], [stop for stop in stops if stop > value]
    return [below[-1], above[0]] if below and above else []


def next_row(table: list[dict[str, float]], length: float) -> dict[str, float] | None:
    """The row of the next larger length."""
    return next((row for row in table if row["L"] >= length - ROUNDING), None)
