"""Writes plain tables as an .xlsx file. A string is always text, never a formula."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import count
from typing import Any, NamedTuple

Cell = str | int | float | None

# A cell holds 32,767 UTF-16 units.
_LONGEST = 32_767
# With a fixed date, the same review gives the same bytes.
_CREATED = datetime(2000, 1, 1)


class Sheet(NamedTuple):
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # Totals and notes: below the table, and out of reach of its filter.
    foot: Sequence[Sequence[Cell]] = ()


def xlsx(sheets: Sequence[Sheet]) -> bytes:
    from xlsxwriter import Workbook

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        # Without the quote prefix, editing a cell would turn it into a formula.
        styles = [book.add_format(style) for style in ({"bold": True}, {"num_format": 2}, {"quote_prefix": True})]
        for sheet, name in zip(sheets, _tab_names(sheets), strict=True):
            _fill(book.add_worksheet(name), sheet, *styles)
    return buffer.getvalue()


def _fill(page: Any, sheet: Sheet, heading: Any, decimals: Any, quoted: Any) -> None:
    columns = len(sheet.headings)
    for number, row in enumerate((sheet.headings, *sheet.rows, (), *sheet.foot)):
        for place, cell in enumerate(_spilled(row, columns)):
            if not isinstance(cell, str):
                if cell is not None and math.isfinite(cell):
                    page.write_number(number, place, cell, decimals if cell % 1 else None)
            elif cell:
                style = heading if number == 0 else quoted if cell[0] in "=+-@" else None
                page.write_string(number, place, _as_text(cell), style)
    for place, width in enumerate(_widths(sheet)):
        page.set_column(place, place, width)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), columns - 1)


def _as_text(cell: str) -> str:
    """The library takes `<r>…</r>` for markup of its own, and cannot encode half of a surrogate pair."""
    if cell.startswith("<r>") and cell.endswith("</r>"):
        cell += " "
    return cell if cell.isascii() else cell.encode(errors="replace").decode()


def _tab_names(sheets: Iterable[Sheet]) -> Iterator[str]:
    taken = {"history"}
    for sheet in sheets:
        name = "".join(c if c.isprintable() and c not in "[]:*?/\\" and c <= "\uffff" else " " for c in sheet.name)
        name = name.strip("' ") or "-"
        candidates = (name[:31].rstrip("' ") if n == 1 else f"{name[:27]} {n}" for n in count(1))
        name = next(candidate for candidate in candidates if candidate.casefold() not in taken)
        taken.add(name.casefold())
        yield name


def _spilled(row: Sequence[Cell], columns: int) -> Sequence[Cell]:
    """A text that is too long for a cell goes on to the right of the table."""
    if not any(isinstance(cell, str) and len(cell) > _LONGEST // 2 for cell in row):
        return row
    cells, rest = [*row, *[None] * (columns - len(row))], []
    for place, cell in enumerate(row):
        if isinstance(cell, str) and cell:
            size = _LONGEST if max(cell) <= "\uffff" else _LONGEST // 2
            cells[place], *more = (cell[start : start + size] for start in range(0, len(cell), size))
            rest += more
    return cells + rest


def _widths(sheet: Sheet) -> Iterator[int]:
    sample = sheet.rows[:: len(sheet.rows) // 100 + 1]
    for place, heading in enumerate(sheet.headings):
        texts = (cell for row in sample if isinstance(cell := row[place], str))
        yield min(max(len(heading) + 4, 10, *(len(text) + 2 for text in texts)), 70)
