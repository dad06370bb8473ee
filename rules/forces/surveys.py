"""Looks through a workbook for what its reader mishandles.

That reader gives a cell with an error or an uncalculated formula as blank, which would be a force of zero. And it
takes memory for every cell between the first and the last, filled or not.
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable
from functools import reduce
from xml.etree import ElementTree
from xml.parsers import expat

from ...checks.errors import ReviewError
from ...checks.text import Text
from ...ifc_bridge.limits import WORKBOOK_CELLS

_ERROR, _UNCALCULATED = "#ERROR", "=…"
_FILLED = re.compile(rb'<c\s[^<>]*?(?<=\s)r="([A-Z]{1,7})(\d{1,10})"[^<>]*+(?<!/)>')
_SUSPECT = re.compile(
    rb'<c (?=[^<>]*\bt="e")([^<>]*+)>|<c ([^<>]*+)>\s*<f[^<]*+(?:</f>\s*)?(?:<v ?/>|<v></v>)?\s*+</c>'
)
_PLACE = re.compile(rb'\br="([A-Z]{1,7})(\d{1,10})"')


class Survey:
    """Rows and columns count from 0."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._sizes: dict[str, tuple[int, int]] = {}
        self._cells = 0
        # The sheet, the row, the column, and what to show in the cell.
        self.errors: list[tuple[str, int, int, str]] = []

    def reach(self, sheet: str, row: int, column: int) -> None:
        """Notes a filled cell; raises ReviewError if the sheets then span too many."""
        rows, columns = self._sizes.get(sheet, (0, 0))
        height, width = self._sizes[sheet] = max(rows, row + 1), max(columns, column + 1)
        self._cells += height * width - rows * columns
        if self._cells > WORKBOOK_CELLS:
            raise too_many_cells(self._file)

    def error(self, sheet: str, row: int, column: int, shown: str) -> None:
        self.reach(sheet, row, column)
        self.errors.append((sheet, row, column, shown))


def too_many_cells(file: str) -> ReviewError:
    n = WORKBOOK_CELLS // 1_000_000
    return ReviewError(Text("{file} spans more than {n} million cells; delete those beyond the table.", file=file, n=n))


def survey_of_xlsx(read: Callable[[str], bytes], survey: Survey) -> None:
    links = ElementTree.fromstring(read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    for sheet in ElementTree.fromstring(read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        name, content = sheet.get("name", ""), read(f"xl/{targets[link]}").replace(b"'", b'"')
        # The Open XML SDK writes <x:c>.
        if prefix := re.search(rb"<(\w{1,20}:)sheetData", content):
            content = content.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        last_rows = {cell[1]: cell[2] for cell in _FILLED.finditer(content)}
        for letters, row in last_rows.items():
            survey.reach(name, int(row) - 1, _column(letters))
        for error, formula in _SUSPECT.findall(content):
            # A formula of type "str" has been calculated, to an empty text.
            if b't="str"' not in formula:
                if (place := _PLACE.search(error or formula)) is None:
                    raise ValueError(_ERROR if error else _UNCALCULATED)
                survey.error(name, int(place[2]) - 1, _column(place[1]), _ERROR if error else _UNCALCULATED)


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - 64, letters, 0) - 1


def survey_of_xls(data: bytes, survey: Survey) -> None:
    import xlrd
    from xlrd.compdoc import CompDoc

    # xlrd would follow a loop in the chain of a small workbook's sectors until the memory is full.
    container = CompDoc(data, logfile=io.StringIO())
    for stream in (entry for entry in container.dirlist if entry.name.lower() in ("workbook", "book")):
        sector, seen = stream.first_SID, set()
        while stream.tot_size < vars(container)["min_size_std_stream"] and sector >= 0:
            if sector in seen:
                raise ValueError(stream.name)
            seen.add(sector)
            sector = container.SSAT[sector]
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True
    )
    for sheet in book.sheets():
        survey.reach(sheet.name, sheet.nrows - 1, sheet.ncols - 1)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    survey.error(sheet.name, row, column, _ERROR)


def survey_of_ods(content: bytes, survey: Survey) -> None:
    parser, walk = expat.ParserCreate(), _OdsWalk(survey)
    parser.StartElementHandler = walk.start
    parser.Parse(content, True)


class _OdsWalk:
    """A row or a cell may stand for any number of like ones."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._sheet, self._spaces = survey, "", 0
        self._rows = self._columns = range(0)
        # A formula with no value is uncalculated, unless a paragraph follows: then it gave an empty text.
        self._awaits_text = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet, self._rows = given.get("table:name", ""), range(0)
        elif tag == "table:table-row":
            self._rows, self._columns = _next(self._rows, given.get("table:number-rows-repeated")), range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = _next(self._columns, given.get("table:number-columns-repeated"))
            self._cell(given)
        elif tag == "text:p" and self._awaits_text:
            self._survey.errors.pop()
            self._awaits_text = False
        elif tag == "text:s":
            self._spaces += abs(int(given.get("text:c", 1))) * len(self._rows) * len(self._columns)
            self._survey.reach("", self._spaces // 32, 0)

    def _cell(self, given: dict[str, str]) -> None:
        has_value = any(name.startswith("office:") for name in given)
        self._awaits_text = "table:formula" in given and not has_value
        if has_value or self._awaits_text:
            self._survey.reach(self._sheet, self._rows[-1], self._columns[-1])
        if self._awaits_text:
            self._survey.error(self._sheet, self._rows[0], self._columns[0], _UNCALCULATED)
        elif given.get("calcext:value-type") == "error":
            for column in self._columns:
                self._survey.error(self._sheet, self._rows[0], column, _ERROR)


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))
