"""The forces of a review, by element."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.text import Text
from ...ifc_bridge.cage.cage import Cage
from ...ifc_bridge.reading.own_axes import OwnAxes
from ...ifc_bridge.structure import Remark, Structure
from ..inputs import Inputs
from .combining import combined
from .keys import AXIS_REVERSED, LINE_LOADS
from .line_load import line_load_forces
from .matching import Matcher, Unmatched
from .placing import Placement, on_plate, place, strip_rows
from .rows import Rows, rows_by

_LOAD_NAMES = [key.name for key in LINE_LOADS.values()]


@frozen
class Table:
    """What forces files hold. `gaps` says what a file lacks for some elements, by their name in it."""

    rows: Rows
    remarks: Sequence[Remark] = ()
    gaps: Sequence[tuple[str, Text]] = ()


@dataclass(eq=False)
class ForceBook:
    rows: dict[str, Rows] = field(default_factory=dict)
    unmatched: list[Unmatched] = field(default_factory=list)
    gaps: dict[str, list[Text]] = field(default_factory=dict)
    # Why an element's rows are not checked. A pack that takes them removes the entry as it finds its subjects.
    untaken: dict[str, Text] = field(default_factory=dict)
    own_axes: Callable[[str], OwnAxes] = lambda element_id: OwnAxes()
    _placed: dict[tuple[str, bool], Placement] = field(default_factory=dict)

    @classmethod
    def of(cls, table: Table, structure: Structure, own_axes: Callable[[str], OwnAxes], profile: str) -> ForceBook:
        book, matcher = cls(own_axes=own_axes), Matcher(structure)
        parts: dict[str, list[Rows]] = {}
        for name, own in rows_by(table.rows.element.tolist()).items():
            rows = table.rows[own]
            found = matcher.element_of(name, rows)
            if isinstance(found, Unmatched):
                book.unmatched.append(found)
            else:
                parts.setdefault(found, []).append(rows)
                book.gaps.setdefault(found, []).extend(gap for owner, gap in table.gaps if owner == name)
        book.rows = {element_id: combined(Rows.joined(own), profile) for element_id, own in parts.items()}
        return book

    @property
    def remarks(self) -> list[Remark]:
        return [Remark(each.code, each.reason, each.candidates) for each in self.unmatched]

    def placed(self, cage: Cage, index: int, inputs: Inputs) -> Placement | None:
        """A concrete member's forces: those of the table, or else those of its line load."""
        member_id = cage.members[index].id
        if member_id not in self.rows and inputs.values.keys().isdisjoint(_LOAD_NAMES):
            return None
        stated = inputs.readable(AXIS_REVERSED)
        key = member_id, bool(stated and stated.value)
        if key not in self._placed:
            rows, found = self.rows.get(member_id), Placement()
            if rows is not None:
                found = place(cage, index, self.own_axes(member_id), rows, reverse=key[1])
            if not (found.line or found.plate):
                self._add_line_load(found, cage, index, inputs)
            found.line = found.line and replace(found.line, notes=tuple(found.notes))
            found.plate = found.plate and replace(found.plate, notes=tuple(found.notes))
            self._placed[key] = found
        return self._placed[key]

    @staticmethod
    def _add_line_load(found: Placement, cage: Cage, index: int, inputs: Inputs) -> None:
        try:
            forces = line_load_forces(cage, index, inputs)
        except Unverifiable as stop:
            found.unused.append(stop.reason)
            return
        if forces is not None:
            found.notes += forces.notes
            found.from_line_load = True
            if cage.forms[index].linear:
                found.line = forces
            else:
                found.plate = on_plate(found, cage, index, strip_rows(found, cage, index, forces))
