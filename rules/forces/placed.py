"""Forces as the rules take them: one state, in the axes of a member's form."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from ...checks.term import Quantity, given
from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from .rows import Rows, Words

_UNITS: dict[str, str] = {}
_UNITS |= dict.fromkeys(("N", "Vy", "Vz", "V"), "kN") | dict.fromkeys(("T", "My", "Mz"), "kNm")
_UNITS |= dict.fromkeys(("mx", "my", "mxy"), "kNm/m") | dict.fromkeys(("vx", "vy", "nx", "ny", "nxy"), "kN/m")


@dataclass(frozen=True, eq=False, kw_only=True)
class _Placed:
    rows: Rows
    # How the table was laid on the member. The strength pack adds them to every result that it gives.
    notes: tuple[Text, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, rows: Ints | Flags) -> Self:
        columns = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "notes"}
        return replace(self, **{name: column[rows] for name, column in columns.items()})

    @property
    def case(self) -> Words:
        """The name of each row's case; empty where the table names none."""
        return self.rows.case

    def origin(self, row: int) -> Text:
        return self.rows.origin(row)

    def term(self, component: str, row: int, symbol: str, factor: float = 1.0) -> Quantity:
        """One value for a traced calculation. `factor` -1 turns a tension into a compression."""
        return given(symbol, factor * getattr(self, component)[row] + 0.0, _UNITS[component], self.origin(row))


@dataclass(frozen=True, eq=False, kw_only=True)
class LineForces(_Placed):
    """`x` runs along the form's x from the centre of the box; it may lie beyond the body's end, inside a support.

    N is positive in tension. My > 0 stretches the -z face (the bottom), Mz > 0 the -y face, and Vz = dMy/dx.
    """

    x: Floats
    N: Floats
    Vy: Floats
    Vz: Floats
    T: Floats
    My: Floats
    Mz: Floats

    def where(self, row: int) -> Text:
        """The section and case as the user knows them, for `Finding.where`."""
        position, case = round(float(self.rows.position[row])), self.case[row]
        if case:
            return Text("at {position} mm, case {case}", position=position, case=case)
        return Text("at {position} mm", position=position)


@dataclass(frozen=True, eq=False, kw_only=True)
class PlateForces(_Placed):
    """Per metre, at `point` in the structure's frame.

    mx > 0 stretches the -z face (a slab's bottom) along x, so the bars along x carry it; mxy is the shear of that
    same tensor. vx acts on the cut across x. nx and ny are positive in tension.
    """

    point: Floats
    mx: Floats
    my: Floats
    mxy: Floats
    vx: Floats
    vy: Floats
    nx: Floats
    ny: Floats
    nxy: Floats

    def where(self, row: int) -> Text:
        point, case = [round(float(value)) for value in self.rows.point[row]], self.case[row]
        if case:
            return Text("at ({point}), case {case}", point=point, case=case)
        return Text("at ({point})", point=point)


@dataclass(frozen=True, eq=False, kw_only=True)
class Reactions(_Placed):
    """What slabs put into a column: V > 0 presses down. My and Mz are in the axes of the column's form.

    `height` is the z of the floor in the structure's frame, or NaN where the row holds for every floor.
    """

    height: Floats
    V: Floats
    My: Floats
    Mz: Floats

    def at(self, height: float, within: float = 600.0) -> Reactions | None:
        """The rows of the slab at a height."""
        rows = np.flatnonzero(~(np.abs(self.height - height) > within))
        return self[rows] if len(rows) else None
