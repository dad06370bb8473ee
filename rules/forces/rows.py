"""The rows of forces tables as columns of numpy, in mm, kN and kNm, whatever file they came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

import numpy as np

from ...checks.text import Plural, Text
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints

State = Literal["ultimate", "characteristic", "quasi-permanent"]
STATES: tuple[State, ...] = get_args(State)

LINE = ("N", "Vy", "Vz", "T", "My", "Mz")
PLATE = ("mx", "my", "mxy", "vx", "vy", "nx", "ny", "nxy")
COMPONENTS: tuple[str, ...] = (*LINE, *PLATE, "R")
# What a row holds: a section's forces, forces per metre at a point, or a reaction with its moments.
ON_LINE, ON_PLATE, REACTION = range(3)
Words = np.ndarray[Any, np.dtype[np.object_]]


@dataclass(frozen=True, eq=False)
class Rows:
    """A number that is not given is NaN; only `values` is zero instead."""

    source: Words
    # The row's number in its sheet; of a combination, the tuple of those that it adds up.
    line: Words
    element: Words
    case: Words
    state: Words
    # Set on a characteristic load case that waits to be combined. The cases of one `group` never act together.
    action: Words
    group: Words
    kind: Ints
    position: Floats
    # In IFC world coordinates: the row's place and axes, where its file gives them.
    point: Floats
    x_axis: Floats
    z_axis: Floats
    values: Floats

    @classmethod
    def of(cls, count: int, **given: Any) -> Rows:
        """Columns that are left out are blank, and a single value fills its column."""
        columns: dict[str, Any] = {name: np.full(count, "", dtype=object) for name in _WORDS}
        columns |= {name: np.full((count, 3), np.nan) for name in ("point", "x_axis", "z_axis")}
        columns |= {"kind": np.zeros(count, int), "position": np.full(count, np.nan)}
        columns["values"] = np.zeros((count, len(COMPONENTS)))
        for name, value in given.items():
            (columns["values"][:, COMPONENTS.index(name)] if name in COMPONENTS else columns[name])[:] = value
        return cls(**columns)

    @classmethod
    def joined(cls, parts: Sequence[Rows]) -> Rows:
        if len(parts) < 2:
            return parts[0] if parts else cls.of(0)
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, rows: Ints | Flags) -> Rows:
        return Rows(*(getattr(self, field.name)[rows] for field in fields(self)))

    def column(self, component: str) -> Floats:
        return self.values[:, COMPONENTS.index(component)]

    def origin(self, row: int) -> Text:
        source, line, case = self.source[row], self.line[row], self.case[row]
        if isinstance(source, Text):
            return source
        if isinstance(line, tuple):
            return Text("{case}, from rows {rows} of {source}", case=case, rows=line, source=source)
        if case:
            return Text("row {row} of {source}, case {case}", row=line, source=source, case=case)
        return Text("row {row} of {source}", row=line, source=source)

    @property
    def listed(self) -> Text:
        """As "rows 2-7, 9 of forces.csv"."""
        lines = {n for line in set(self.line.tolist()) for n in (line if isinstance(line, tuple) else (line,))}
        numbers = np.array(sorted(lines))
        stretches = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
        spelt = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in stretches[:12]]
        spelt += ["…"] * (len(stretches) > 12)
        sources = list(dict.fromkeys(self.source.tolist()))
        return Plural("row {rows} of {source}", "rows {rows} of {source}", n=len(lines), rows=spelt, source=sources)

    def not_checked(self, why: Text) -> Text:
        return Text("The forces of {rows} are not checked: {why}.", rows=self.listed, why=why)


_WORDS = ("source", "line", "element", "case", "state", "action", "group")


def rows_by(words: Sequence[Any]) -> dict[Any, Ints]:
    """Where each distinct value stands, in the order of first appearance."""
    found: dict[Any, list[int]] = {}
    for row, word in enumerate(words):
        found.setdefault(word, []).append(row)
    return {word: np.array(rows) for word, rows in found.items()}
