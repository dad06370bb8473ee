"""Reads the results of a SAF workbook: internal forces of 1D members and ribs, and along the edges of 2D members."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ...checks.concrete.load_factors import PERMANENT
from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import unit
from ...ifc_bridge.structure import Remark
from .book import Table
from .headers import Column, unit_of
from .numbers import Numbers
from .own_table import ONE_AT_A_TIME
from .rows import LINE, ON_LINE, ON_PLATE, PLATE, Rows, rows_by
from .saf_model import AnalysisModel, number, plain
from .sheets import Sheet, word

_RESULTS = {"resultinternalforce1d": ON_LINE, "resultinternalforce2dedge": ON_PLATE}
_TITLES = {ON_LINE: dict(zip(LINE, ("n", "vy", "vz", "mx", "my", "mz"), strict=True)), ON_PLATE: {n: n for n in PLATE}}
_FOOT, _KIP = 0.3048, 4.448222
_IMPERIAL = {"position": _FOOT} | dict.fromkeys(("T", "My", "Mz"), _KIP * _FOOT)
_IMPERIAL |= dict.fromkeys(("vx", "vy", "nx", "ny", "nxy"), _KIP / _FOOT)
_LOAD_TYPES = {"domestic": "A", "offices": "B", "congregation": "C", "shopping": "D", "storage": "E", "roofs": "roof"}
_LOAD_TYPES |= {"snow": "snow", "wind": "wind", "temperature": "temperature"}
# Of all variable loads, storage has the greatest factors.
_UNKNOWN_VARIABLE = "E"


def is_saf(sheets: Sequence[Sheet]) -> bool:
    names = {plain(sheet.name) for sheet in sheets}
    return any(name.startswith((*_RESULTS, "structuralpointconnection")) for name in names)


def read_saf(sheets: Sequence[Sheet]) -> Table:
    reader = _Reader(AnalysisModel(sheets))
    parts = [
        rows
        for sheet in sheets
        for name, kind in _RESULTS.items()
        if plain(sheet.name).startswith(name)
        for rows in reader.tables(sheet, kind)
    ]
    rows = reader.without_needless_cases(Rows.joined(parts))
    return Table(rows, [Remark("forces-case-assumed", message) for message in reader.assumed], reader.gaps)


class _Reader:
    def __init__(self, model: AnalysisModel) -> None:
        self._model = model
        self.assumed: dict[Text, None] = {}
        self.gaps: list[tuple[str, Text]] = []

    def tables(self, sheet: Sheet, kind: int) -> Iterator[Rows]:
        """Each begins at a cell "Result on"; they may stand side by side or one under another."""
        heads = [row for row, cells in enumerate(sheet.cells) if any(map(_opens_a_table, cells))]
        if not heads and any(map(any, sheet.cells)):
            raise sheet.fault(0, Text("the column “{title}” is missing", title="Result on"))
        for head, end in zip(heads, [*heads[1:], len(sheet.cells)], strict=False):
            titles = [plain(title) for title in sheet.cells[head]]
            starts = [0, *[index for index, title in enumerate(titles) if title == "resulton"][1:], len(titles)]
            for first, last in pairwise(starts):
                rows = [row for row in range(head + 1, end) if any(sheet.cells[row][first:last])]
                yield self._table(sheet, kind, head, rows, {titles[index]: index for index in range(first, last)})

    def _table(self, sheet: Sheet, kind: int, head: int, rows: list[int], index_of: dict[str, int]) -> Rows:
        columns = {}
        for name, title in (_TITLES[kind] | {"position": "sectionat"}).items():
            if title not in index_of:
                raise sheet.fault(head, Text("the column “{title}” is missing", title=title))
            columns[name] = self._column(name, index_of[title], word(sheet.cells[head][index_of[title]]))
        numbers = Numbers(sheet, rows, columns)
        values = {name: np.nan_to_num(numbers[name]) for name in _TITLES[kind]}
        result = Rows.of(
            len(rows),
            source=sheet.label,
            line=[row + 1 for row in rows],
            kind=kind,
            position=numbers["position"],
            **values,
        )

        def cells(*titles: str) -> list[tuple[str, ...]]:
            indices = [index_of.get(title) for title in titles]
            return [tuple("" if i is None else word(sheet.cells[row][i]) for i in indices) for row in rows]

        for (on, member, rib, surface, edge), own in rows_by(
            cells("resulton", "member", "memberrib", "2dmember", "edge")
        ).items():
            on_rib = plain(on) == "onrib"
            name = result.element[own] = surface if kind == ON_PLATE else rib if on_rib else member
            if not name or (kind == ON_PLATE and not edge.isdecimal()):
                raise sheet.fault(rows[own[0]], Text("it names no member, or no edge"))
            if line := self._model.edge(name, int(edge)) if kind == ON_PLATE else self._model.member(name, rib=on_rib):
                result.point[own] = line.start + result.position[own, None] * line.direction
                result.x_axis[own], result.z_axis[own] = line.x, line.z
                if line.focus is not None:
                    result.x_axis[own] = unit(line.focus - result.point[own])
        for (what, case, combination, key), own in rows_by(
            cells("resultfor", "loadcase", "loadcombination", "combinationkey")
        ).items():
            if plain(what) == "loadcase" or not combination:
                result.case[own] = case
                result.state[own], result.action[own], result.group[own] = self._load_case(case)
            else:
                result.case[own] = f"{combination} ({key})" if key else combination
                result.state[own] = self._state(combination)
        return result

    def _column(self, name: str, index: int, title: str) -> Column:
        """The unit system rules, but a unit in the title that can be read is taken at its word."""
        stated = unit_of(re.findall(r"[a-z]+|/", title.partition("[")[2].lower()))
        size = stated[1] if stated else _IMPERIAL.get(name, _KIP) if self._model.imperial else 1.0
        return Column(index, title, size * (1000 if name == "position" else 1))

    def _state(self, name: str) -> str:
        entry = self._model.entries("StructuralLoadCombination").get(name, {})
        said = plain(entry.get("category", "")) + plain(entry.get("nationalstandard", ""))
        for state in ("characteristic", "quasi-permanent", "frequent"):
            if plain(state) in said:
                return state
        if said.startswith("sls") or "serviceability" in said or "asd" in said:
            return "characteristic" if self._is_characteristic(name) else "serviceability"
        if said.startswith("als") or "accidental" in said or "seismic" in said:
            message = Text(
                "The accidental or seismic combination “{name}” is checked as an ordinary ultimate one.", name=name
            )
            self.assumed[message] = None
        return "ultimate"

    def _is_characteristic(self, combination: str) -> bool:
        """It is, if a variable case acts in full, or none acts at all."""
        entry, factors = self._model.entries("StructuralLoadCombination")[combination], []
        for title, case in entry.items():
            if (n := title.removeprefix("loadcasename")) != title and case and self._action(word(case)) != PERMANENT:
                try:
                    factors.append(number(entry.get(f"loadfactor{n}", 1)) * number(entry.get(f"multiplier{n}") or 1))
                except ValueError:
                    return False
        return max(factors, default=1) >= 1

    def _action(self, case: str) -> str:
        entry = self._model.entries("StructuralLoadCase").get(case, {})
        group = self._model.entries("StructuralLoadGroup").get(word(entry.get("loadgroup", "")), {})
        kind, of_group = plain(entry.get("actiontype", "")), word(group.get("loadtype", ""))
        if kind != "variable" or plain(entry.get("loadtype", "")) in ("seismic", "fire"):
            return PERMANENT if kind == PERMANENT else ""
        if plain(of_group).startswith("vehicle"):
            return "G" if ">" in of_group else "F"
        return _LOAD_TYPES.get(plain(of_group)) or _LOAD_TYPES.get(plain(entry.get("loadtype", "")), _UNKNOWN_VARIABLE)

    def _load_case(self, case: str) -> tuple[str, str, str]:
        """Its state, action and group. One that cannot be combined gets a state that no check takes."""
        action = self._action(case)
        name = word(self._model.entries("StructuralLoadCase").get(case, {}).get("loadgroup", ""))
        exclusive = plain(self._model.entries("StructuralLoadGroup").get(name, {}).get("relation", "")) == "exclusive"
        return "characteristic" if action else "load case", action, name if exclusive else ONE_AT_A_TIME.get(action, "")

    def without_needless_cases(self, rows: Rows) -> Rows:
        """A member's load cases are combined only where the workbook has no ultimate combination for it."""
        kept = np.ones(len(rows), dtype=bool)
        every_case = [case for case in self._model.entries("StructuralLoadCase") if self._action(case)]
        for name, own in rows_by(rows.element.tolist()).items():
            cases = own[(rows.action[own] != "") | (rows.state[own] == "load case")]
            if not len(cases):
                continue
            if (rows.state[own] == "ultimate").any():
                kept[cases] = False
                self.assumed[
                    Text("Where the workbook has combinations for a member, its load cases are not combined.")
                ] = None
            elif lacking := [case for case in every_case if case not in set(rows.case[cases].tolist())]:
                gap = Text(
                    "The workbook has no results of {cases} for it, so its combinations are incomplete.", cases=lacking
                )
                self.gaps.append((name, gap))
        return rows[kept]


def _opens_a_table(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip().lower() == "result on"
