"""Reads a sheet's numbers. Whether `1,500` has decimals or thousands is settled by its other numbers, or refused."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import Floats
from .headers import Column
from .sheets import Sheet

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_PLAIN = str.maketrans("−–‑\u00a0\u202f\u2009", "---   ")
_LARGEST = 1e12


class Numbers:
    """The numeric columns of some rows of a sheet. A blank cell is NaN."""

    def __init__(self, sheet: Sheet, rows: Sequence[int], columns: Mapping[str, Column]) -> None:
        self._sheet, self._rows, self._columns = sheet, rows, columns
        lines = [sheet.cells[row] for row in rows]
        self._cells = {
            name: [line[column.index] if column.index < len(line) else "" for line in lines]
            for name, column in columns.items()
        }

    def __getitem__(self, name: str) -> Floats:
        if name not in self._cells:
            return np.full(len(self._rows), np.nan)
        cells, read = self._cells[name], {}
        for cell in dict.fromkeys(cells):
            value = self._value(cell)
            if isinstance(value, Text):
                cause = Text(
                    "“{cell}” under {title} {fault}", cell=str(cell), title=self._columns[name].title, fault=value
                )
                raise self._sheet.fault(self._rows[cells.index(cell)], cause)
            read[cell] = value
        return np.array([read[cell] for cell in cells], dtype=float) * self._columns[name].factor

    def _value(self, cell: Any) -> float | Text:
        if isinstance(cell, str):
            text = cell.strip() if cell.isascii() else cell.translate(_PLAIN).strip()
            if text in ("", "-", "—"):
                return np.nan
            if either := _EITHER.fullmatch(text):
                if self._decimal_mark is None:
                    return Text("may have decimals or thousands; write it without that mark, or with two decimals")
                text = text if either[1] == self._decimal_mark else text.replace(either[1], "")
            elif grouped := _GROUPED.fullmatch(text):
                text = text.replace(grouped[1], "")
            text = text.replace(",", ".")
            cell = float(text) if _NUMBER.fullmatch(text) else None
        if isinstance(cell, bool) or not isinstance(cell, int | float) or not abs(cell) < _LARGEST:
            return Text("is not a number")
        return cell

    @cached_property
    def _decimal_mark(self) -> str | None:
        texts = {
            cell.translate(_PLAIN).strip() for own in self._cells.values() for cell in own if isinstance(cell, str)
        }
        marks = set()
        for text in texts:
            if _EITHER.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                marks.add(grouped[2] or {".": ",", ",": "."}.get(grouped[1]))
            else:
                marks.update(mark for mark in ".," if mark in text)
        marks.discard(None)
        if not marks and self._sheet.separator != ";" and not any("," in text for text in texts):
            return "."
        return marks.pop() if len(marks) == 1 else None
