"""Writes plain tables as an .xlsx file (ECMA-376). A string is always text, never a formula.

The libraries for this take longer to load and run than a review can spare.
"""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import count
from typing import NamedTuple

Cell = str | int | float | None

# A cell holds 32,767 UTF-16 units.
_LONGEST = 32_767
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-"
_NEEDS_CODE = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})"
# The styles, by their index in `_STYLES`.
_HEADING, _DECIMALS, _QUOTED = ' s="1"', ' s="2"', ' s="3"'
_STYLES = f"""<styleSheet {_MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="4"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/>
<xf xfId="0" numFmtId="2" applyNumberFormat="1"/><xf xfId="0" quotePrefix="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""


class Sheet(NamedTuple):
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # Totals and notes: below the table, and out of reach of its filter.
    foot: Sequence[Sequence[Cell]] = ()


def xlsx(sheets: Sequence[Sheet]) -> bytes:
    strings: dict[str, int] = {}
    pages = {f"worksheets/sheet{n}.xml": _worksheet(sheet, strings) for n, sheet in enumerate(sheets, start=1)}
    kinds = dict.fromkeys(pages, "worksheet") | {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    tabs = (f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(_tab_names(sheets), start=1))
    texts = (f'<si><t xml:space="preserve">{text}</t></si>' for text in _coded(strings))
    parts = {
        "[Content_Types].xml": _content_types({"workbook.xml": "sheet.main"} | kinds),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{''.join(tabs)}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relations(kinds),
        "xl/styles.xml": _STYLES,
        "xl/sharedStrings.xml": f'<sst {_MAIN} uniqueCount="{len(strings)}">{"".join(texts)}</sst>',
    } | {f"xl/{name}": page for name, page in pages.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, part in parts.items():
            # Without a date, the same review gives the same bytes.
            declared = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{part}'
            archive.writestr(zipfile.ZipInfo(name), declared, zipfile.ZIP_DEFLATED, 1)
    return buffer.getvalue()


def _content_types(kinds: Mapping[str, str]) -> str:
    overrides = (
        f'<Override PartName="/xl/{name}" ContentType="{_MEDIA}officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>'
        f'<Default Extension="rels" ContentType="{_MEDIA}package.relationships+xml"/>{"".join(overrides)}</Types>'
    )


def _relations(kinds: Mapping[str, str]) -> str:
    relations = (
        f'<Relationship Id="rId{n}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for n, (target, kind) in enumerate(kinds.items(), start=1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(relations)}</Relationships>'


def _tab_names(sheets: Iterable[Sheet]) -> Iterator[str]:
    taken = {"history"}
    for sheet in sheets:
        name = "".join(c if c.isprintable() and c not in "[]:*?/\\" and c <= "\uffff" else " " for c in sheet.name)
        name = name.strip("' ") or "-"
        candidates = (name[:31].rstrip("' ") if n == 1 else f"{name[:27]} {n}" for n in count(1))
        name = next(candidate for candidate in candidates if candidate.casefold() not in taken)
        taken.add(name.casefold())
        yield escape(name)


def _coded(texts: Iterable[str]) -> Iterator[str]:
    """What XML cannot hold is written as `_x0001_`, which a spreadsheet reads back as that character."""
    needs_code = re.compile(_NEEDS_CODE)
    for text in texts:
        if "_x" in text or not text.isprintable():
            text = needs_code.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
        yield escape(text, quote=False)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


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


def _worksheet(sheet: Sheet, strings: dict[str, int]) -> str:
    columns = len(sheet.headings)
    rows = [_spilled(row, columns) for row in (sheet.headings, *sheet.rows, (), *sheet.foot)]
    letters = [_letters(index) for index in range(max(map(len, rows)))]
    data = []
    for number, row in enumerate(rows, start=1):
        data.append(f'<row r="{number}">')
        for letter, cell in zip(letters, row, strict=False):
            if not isinstance(cell, str):
                if cell is not None and math.isfinite(cell):
                    data.append(f'<c r="{letter}{number}"{_DECIMALS if cell % 1 else ""}><v>{cell:.15g}</v></c>')
            elif cell:
                # Without the quote prefix, editing the cell would turn it into a formula.
                style = _HEADING if number == 1 else _QUOTED if cell[0] in "=+-@" else ""
                data.append(f'<c r="{letter}{number}"{style} t="s"><v>{strings.setdefault(cell, len(strings))}</v></c>')
        data.append("</row>")
    widths = (f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(_widths(sheet), start=1))
    return (
        f'<worksheet {_MAIN}><dimension ref="A1:{letters[-1]}{len(rows) - (not sheet.foot)}"/><sheetViews>'
        '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{''.join(widths)}</cols><sheetData>{''.join(data)}</sheetData>"
        f'<autoFilter ref="A1:{letters[columns - 1]}{len(sheet.rows) + 1}"/></worksheet>'
    )


def _widths(sheet: Sheet) -> Iterator[int]:
    sample = sheet.rows[:: len(sheet.rows) // 100 + 1]
    for place, heading in enumerate(sheet.headings):
        texts = (cell for row in sample if isinstance(cell := row[place], str))
        yield min(max(len(heading) + 4, 10, *(len(text) + 2 for text in texts)), 70)
