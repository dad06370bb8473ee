"""Finds the cells of an .xlsx workbook that hold an error or an uncalculated formula, and so read as blank."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree
from zipfile import ZipFile, is_zipfile

_SUSPECT = re.compile(rb'<c ([^>]*\bt="e"[^>]*)>|<c ([^>]*)><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_PLACE = re.compile(rb'\br="([A-Z]+)(\d+)"')


def error_cells(data: bytes) -> Iterator[tuple[str, int, int, str]]:
    """The sheet, the row and column from 0, and what to show in the cell."""
    if not is_zipfile(io.BytesIO(data)):
        return
    with ZipFile(io.BytesIO(data)) as book:
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(book.namelist()):
            return
        links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
        for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next(value for name, value in sheet.items() if name.endswith("}id"))
            for error, formula in _SUSPECT.findall(book.read(f"xl/{targets[link]}")):
                # A formula of type "str" has been calculated, to an empty text.
                if b't="str"' not in formula and (place := _PLACE.search(error or formula)):
                    column = reduce(lambda number, letter: 26 * number + letter - 64, place[1], 0)
                    yield sheet.get("name", ""), int(place[2]) - 1, column - 1, "#ERROR" if error else "=…"
