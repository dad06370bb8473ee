"""Reads Ifcrete's own forces table from one sheet."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...checks.concrete.load_factors import PERMANENT, PSI
from ...checks.errors import BadValue
from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import Flags, Ints
from ...ifc_bridge.structure import Remark
from .headers import FORCE_COLUMNS, WORDS, Column, columns_of, is_header, is_unit_row
from .numbers import Numbers
from .rows import COMPONENTS, LINE, ON_LINE, ON_PLATE, PLATE, REACTION, STATES, Rows, Words, rows_by
from .sheets import Sheet, word

_STATES = {"": "ultimate", "uls": "ultimate", "char": "characteristic", "qp": "quasi-permanent"}
_STATES |= {re.sub("-", "", state): state for state in STATES} | {"frequent": "frequent"}
_STATES |= {"slscharacteristic": "characteristic", "slsquasipermanent": "quasi-permanent"}
# A bare G would be read as the permanent load by half of all engineers, and as category G by the rest.
ACTIONS = {(f"imposed-{name}" if len(name) == 1 else name): name for name in (PERMANENT, *PSI)}
_ACTIONS = {name.replace("-", "").lower(): action for name, action in ACTIONS.items()} | {"": ""}
# Wind does not blow from two sides at once.
ONE_AT_A_TIME = {"wind": "wind", "temperature": "temperature", "snow": "snow", "heavy-snow": "snow"}


def read_sheet(sheet: Sheet, remarks: list[Remark]) -> Rows | None:
    """None where the sheet has no header. It may hold several tables, each under its own."""
    heads = [row for row, cells in enumerate(sheet.cells) if is_header(cells)]
    ends = [*heads[1:], len(sheet.cells)]
    return Rows.joined([_table(sheet, *rows, remarks) for rows in zip(heads, ends, strict=True)]) if heads else None


def _table(sheet: Sheet, head: int, end: int, remarks: list[Remark]) -> Rows:
    titles = sheet.cells[head]
    units = sheet.cells[head + 1] if head + 1 < end and is_unit_row(sheet.cells[head + 1]) else ()
    try:
        columns, others = columns_of(titles, units)
    except BadValue as error:
        raise sheet.fault(head, error.text) from None
    forces = [name for name in COMPONENTS if name in columns]
    if not forces:
        raise sheet.fault(head, Text("the header has no column of forces, such as {known}", known=FORCE_COLUMNS))
    if others:
        message = Text("These columns of {source} are not read: {titles}.", source=sheet.label, titles=others)
        remarks.append(Remark("forces-column-ignored", message))
    if bare := [column.title for column in columns.values() if not column.unit_given]:
        message = Text(
            "{source} gives no unit for {titles}; mm, kN and kNm are taken.", source=sheet.label, titles=bare
        )
        remarks.append(Remark("forces-units-assumed", message))
    rows = _data_rows(sheet, range(head + 1 + bool(units), end), titles, columns, remarks)
    numbers = Numbers(sheet, rows, {name: column for name, column in columns.items() if name not in WORDS})
    values = {name: numbers[name] for name in COMPONENTS}
    words = {name: _words(sheet, rows, columns.get(name)) for name in WORDS}

    def refuse(faulty: Flags, cause: Text) -> None:
        if faulty.any():
            raise sheet.fault(rows[int(np.argmax(faulty))], cause)

    refuse(words["element"] == "", Text("it names no element"))
    refuse(
        np.asarray(np.isnan([values[name] for name in forces]).all(axis=0)),
        Text("it gives no force; write 0 if there is none"),
    )
    stated = words["state"] != ""
    words["state"] = _chosen(sheet, rows, words["state"], _STATES, STATES)
    words["action"] = _chosen(sheet, rows, words["action"], _ACTIONS, list(ACTIONS))
    cases = words["action"] != ""
    refuse(cases & stated & (words["state"] != "characteristic"), Text("a load case with an action is characteristic"))
    refuse(cases & (words["case"] == ""), Text("a row with an action needs the name of its case"))
    first: dict[str, str] = {}
    actions = zip(words["case"].tolist(), words["action"].tolist(), strict=True)
    differs = [first.setdefault(case, action) != action for case, action in actions] if cases.any() else []
    refuse(np.array(differs, dtype=bool), Text("its action differs from that of its case in an earlier row"))
    for action, group in ONE_AT_A_TIME.items():
        words["group"][(words["action"] == action) & (words["group"] == "")] = group

    point, angle = np.transpose([numbers[name] for name in "xyz"]), np.radians(numbers["angle"])
    given = {name: ~np.isnan(column) for name, column in values.items()}
    values = {name: np.nan_to_num(column) for name, column in values.items()}
    on_line, on_plate = (np.any([values[name] for name in names], axis=0) for names in (LINE, PLATE))
    refuse(on_line & on_plate, Text("it mixes the forces of a section with forces per metre"))
    on_plate |= ~on_line & np.any([given[name] for name in PLATE], axis=0) & ~np.isnan(point[:, 0])
    others_given = on_plate | np.any([values[name] for name in ("N", "Vy", "Vz", "T")], axis=0)
    refuse((values["R"] != 0) & others_given, Text("a reaction needs a row of its own, with at most My and Mz"))
    reaction = (values["R"] != 0) | (given["R"] & ~on_plate & ~on_line)
    kind = np.select([reaction, on_plate], [REACTION, ON_PLATE], ON_LINE)
    if forgotten := [rows[row] + 1 for row in _with_stray_blanks(words["element"], kind, given)]:
        message = Text(
            "Blank forces in rows {rows} of {source} are taken as zero.", rows=forgotten[:20], source=sheet.label
        )
        remarks.append(Remark("forces-blank-cells", message))
    return Rows.of(
        len(rows),
        source=sheet.label,
        line=[row + 1 for row in rows],
        kind=kind,
        position=numbers["position"],
        point=np.where(on_plate[:, None], point, np.nan),
        x_axis=np.where(on_plate[:, None], np.c_[np.cos(angle), np.sin(angle), 0 * angle], np.nan),
        **words,
        **values,
    )


def _with_stray_blanks(elements: Words, kind: Ints, given: Mapping[str, Flags]) -> list[int]:
    """The rows that leave out a force that other rows of their element give."""
    filled, found = np.transpose(list(given.values())), []
    for own in rows_by(list(zip(elements.tolist(), kind.tolist(), strict=True))).values():
        found += own[(filled[own] != filled[own].any(axis=0)).any(axis=1)].tolist()
    return sorted(found)


def _data_rows(
    sheet: Sheet, rows: range, titles: Sequence[Any], columns: Mapping[str, Column], remarks: list[Remark]
) -> list[int]:
    width = max(index for index, title in enumerate(titles) if word(title)) + 1
    last = max(column.index for name, column in columns.items() if name in COMPONENTS)
    kept, short, skipped, element = [], [], [], min(columns["element"].index, last)
    for row in rows:
        cells = sheet.cells[row]
        if len(cells) > width and any(map(word, cells[width:])) and sheet.separator:
            raise sheet.fault(row, Text("it has more cells than the header; a decimal comma may be splitting them"))
        if len(cells) > last and len(cells) - cells.count("") > 1 and word(cells[element])[:1] not in ("", "#"):
            kept.append(row)
            continue
        filled = [text for cell in cells if (text := word(cell))]
        if len(filled) > 1 and not filled[0].startswith("#"):
            kept.append(row)
            short += [row] if len(cells) <= last else []
        elif filled:
            skipped.append(row + 1)
    # Some programs leave out blank cells at the end of a row; one short row among full ones was cut off.
    if len(short) == 1 and len(kept) > 1 and all(word(sheet.cells[row][last]) for row in kept if row != short[0]):
        raise sheet.fault(short[0], Text("it has fewer cells than the header"))
    if skipped:
        message = Text("Rows {rows} of {source} are taken for comments.", rows=skipped[:20], source=sheet.label)
        remarks.append(Remark("forces-rows-skipped", message))
    return kept


def _words(sheet: Sheet, rows: Sequence[int], column: Column | None) -> Words:
    if column is None:
        return np.full(len(rows), "", dtype=object)
    cells = [line[column.index] if column.index < len(line := sheet.cells[row]) else "" for row in rows]
    spelt = {cell: word(cell) for cell in set(cells)}
    return np.array([spelt[cell] for cell in cells], dtype=object)


def _chosen(
    sheet: Sheet, rows: Sequence[int], words: Words, meanings: Mapping[str, str], choices: Sequence[str]
) -> Words:
    listed = words.tolist()
    read = {text: meanings.get(re.sub(r"[\W_]", "", text.lower())) for text in dict.fromkeys(listed)}
    for text, meaning in read.items():
        if meaning is None:
            cause = Text("“{text}” is not one of {choices}", text=text, choices=tuple(choices))
            raise sheet.fault(rows[listed.index(text)], cause)
    return np.array([read[text] for text in listed], dtype=object)
