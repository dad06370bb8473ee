"""Opens a CSV file or a workbook as sheets of cells, however it was saved."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...checks.errors import ReviewError, system_cause
from ...checks.text import Text
from ...ifc_bridge.limits import TABLE_SIZE, WORKBOOK_CELLS, read_within
from .surveys import too_many_cells
from .workbooks import workbook_cells

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF16_LE: "utf-16"}
_MARKS[codecs.BOM_UTF16_BE] = "utf-16"
_SEPARATORS = ",;\t|"
HEADER_WITHIN = 50


@dataclass(frozen=True, eq=False)
class Sheet:
    """A cell is a text, or in a workbook also a number or a date. Row n of the file is `cells[n - 1]`."""

    file: str
    cells: Sequence[Sequence[Any]]
    # Of a workbook's sheet.
    name: str = ""
    separator: str = ""

    @property
    def label(self) -> str:
        return f"{self.file} [{self.name}]" if self.name else self.file

    def fault(self, row: int, cause: Text) -> ReviewError:
        """`row` counts from 0."""
        return ReviewError(Text("{source}, row {row}: {cause}.", source=self.label, row=row + 1, cause=cause))


def word(cell: Any) -> str:
    """A cell as a name. A workbook holds the tag 101 as a number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).replace("\u200b", "").replace("\ufeff", "").strip()


def open_sheets(path: Path, names: Collection[str], is_header: Callable[[Sequence[Any]], bool]) -> list[Sheet]:
    """`names` are those in the model; they settle the code page of a file that is not Unicode."""
    try:
        data = read_within(path, TABLE_SIZE)
    except OSError as error:
        cause = Text("it is a folder") if path.is_dir() else system_cause(error)
        raise ReviewError(
            Text("The forces table {file} cannot be read: {cause}.", file=str(path), cause=cause)
        ) from None
    if data.startswith(_WORKBOOKS):
        return [Sheet(path.name, cells, name) for name, cells in workbook_cells(path.name, data).items()]
    text = _decoded(data, names).lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise ReviewError(Text("The forces table {file} is empty.", file=path.name))
    try:
        if "\0" not in text:
            top = "\n".join(text[:100_000].splitlines()[:HEADER_WITHIN])
            separator = next((s for s in _SEPARATORS if any(map(is_header, _split(top, s)))), ",")
            if text.count(separator) + max(text.count("\n"), text.count("\r")) > WORKBOOK_CELLS:
                raise too_many_cells(path.name)
            return [Sheet(path.name, _split(text, separator), separator=separator)]
    except csv.Error:
        pass
    raise ReviewError(Text("The forces table {file} is neither a CSV file nor a workbook.", file=path.name))


def _split(text: str, separator: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))


def _decoded(data: bytes, names: Collection[str]) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) // 20:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    if encoding:
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    # An accent stands among plain letters; Cyrillic letters stand together.
    western = len(re.findall(rb"[a-z][\xc0-\xff]|[\xc0-\xff][a-z]", data)) > len(re.findall(rb"[\xc0-\xff]{2}", data))
    pages = ("cp1252", "cp1250", "cp1251") if western else ("cp1251", "kz1048", "cp1252", "cp1250", "cp866")
    pages += ("utf-8", "gbk", "cp932", "cp949")
    lines = b"\n".join({line for line in data.splitlines() if not line.isascii()})
    foreign = {name for name in names if not name.isascii()}

    def names_found(page: str) -> int:
        return len(foreign.intersection(map(str.strip, re.split(r'[\n,;\t|"]', lines.decode(page, errors="replace")))))

    return data.decode(max(pages, key=names_found), errors="replace")
