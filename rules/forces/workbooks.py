"""Reads the cells of a workbook, once it is known that they fit into the memory."""

from __future__ import annotations

import io
from typing import Any
from zipfile import ZipFile

from ...checks.errors import ReviewError
from ...checks.text import Text
from ...ifc_bridge import limits
from ...ifc_bridge.native_calls import Fatal, crashed_on, native_call
from .surveys import Survey, survey_of_ods, survey_of_xls, survey_of_xlsx

Cells = list[list[Any]]


def workbook_cells(file: str, data: bytes) -> dict[str, Cells]:
    """By the sheet's name. A cell that holds an error or an uncalculated formula is a text, never blank."""
    try:
        with native_call("workbook", file, len(data), patience=1 + len(data) / limits.MB):
            survey, cells = _survey(file, data), _cells(file, data)
        for name, row, column, shown in survey.errors:
            cells[name] += [[] for _ in range(row + 1 - len(cells[name]))]
            cells[name][row] += [""] * (column + 1 - len(cells[name][row]))
            cells[name][row][column] = shown
    except Fatal:
        raise crashed_on(file) from None
    except (ReviewError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # Each library has errors of its own, and a panic in Rust is no Exception.
    except BaseException as error:
        cause = Text("The workbook {file} is damaged or has a password ({error}).", file=file, error=str(error)[:200])
        raise ReviewError(cause) from None
    return cells


def _survey(file: str, data: bytes) -> Survey:
    survey = Survey(file)
    if not data.startswith(b"PK"):
        survey_of_xls(data, survey)
        return survey
    with ZipFile(io.BytesIO(data)) as book:
        limits.require_unpackable(file, len(data), sum(part.file_size for part in book.infolist()), limits.TABLE_SIZE)
        # A part that is longer than it declares fails its checksum.
        if damaged := book.testzip():
            raise ValueError(damaged)
        parts = {name.replace("\\", "/").lower(): name for name in book.namelist()}

        def read(name: str) -> bytes:
            content = book.read(parts[name.lower()])
            if b"<!DOCTYPE" in content:
                raise ValueError("DOCTYPE")
            return content

        if "xl/workbook.xml" in parts:
            survey_of_xlsx(read, survey)
        elif "content.xml" in parts:
            survey_of_ods(read("content.xml"), survey)
    return survey


def _cells(file: str, data: bytes) -> dict[str, Cells]:
    from python_calamine import CalamineWorkbook

    book, found, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), Survey(file), {}
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        found.reach(name, *(sheet.end or (0, 0)))
        cells[name] = sheet.to_python(skip_empty_area=False)
    return cells
