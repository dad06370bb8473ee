"""Reads forces files of any kind into one table."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path

from ...checks.errors import ReviewError
from ...checks.text import Text
from ...ifc_bridge.structure import Remark
from .book import Table
from .headers import is_header
from .own_table import read_sheet
from .rows import Rows
from .saf import is_saf, read_saf
from .sheets import open_sheets


def read_forces(paths: Sequence[Path], names: Collection[str] = ()) -> Table:
    """`names` are the names and tags in the model. Raises ReviewError for a faulty table."""
    tables = [_read_file(path, names) for path in dict.fromkeys(paths)]
    return Table(
        Rows.joined([table.rows for table in tables]),
        [remark for table in tables for remark in table.remarks],
        [gap for table in tables for gap in table.gaps],
    )


def _read_file(path: Path, names: Collection[str]) -> Table:
    sheets = open_sheets(path, names, is_header)
    if is_saf(sheets):
        table = read_saf(sheets)
        if not len(table.rows):
            raise ReviewError(Text("The SAF workbook {file} holds no results; export it with them.", file=path.name))
        return table
    remarks: list[Remark] = []
    found = {sheet: read_sheet(sheet, remarks) for sheet in sheets}
    parts = [rows for rows in found.values() if rows is not None]
    if not parts:
        cause = Text("{file} has no header row with “element” and a force such as “My_kNm”.", file=path.name)
        raise ReviewError(cause)
    if passed := [sheet.name for sheet, rows in found.items() if rows is None and any(map(any, sheet.cells))]:
        message = Text("These sheets of {file} have no header of forces: {sheets}.", file=path.name, sheets=passed)
        remarks.append(Remark("forces-sheet-ignored", message))
    if not any(map(len, parts)):
        raise ReviewError(Text("The forces table {file} has a header but no rows.", file=path.name))
    rows = Rows.joined(parts)
    if set(rows.state.tolist()) == {"characteristic"} and not rows.action.any():
        message = Text(
            "The cases of {file} are taken as combined already; a column “action” has them combined.", file=path.name
        )
        remarks.append(Remark("forces-not-combined", message))
    return Table(rows, remarks)
