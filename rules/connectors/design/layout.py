"""The connectors of a beam in their rows, whether they are modelled, given or proposed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple, cast

from ....checks.connectors.catalogue import ConnectorType, Direction
from ....checks.errors import Unverifiable
from ....checks.text import Text
from ....ifc_bridge.composite.fittings import Fitting
from ....ifc_bridge.composite.ribs import Trough
from ...vocabulary import PRODUCT
from .. import vocabulary as keys
from .floor import Floor

# Where there are no ribs across the beam, stations this close are one row.
ROW_LENGTH = 25.0


class Modelled(NamedTuple):
    """`guessed` says that the type comes from the height alone."""

    fitting: Fitting
    type: ConnectorType | None
    stud: bool = False
    guessed: bool = False


class Connector(NamedTuple):
    """In the beam's frame. `turn` is the foot's angle to the beam in degrees, where that is known."""

    x: float
    y: float
    type: ConnectorType
    turn: float | None
    element: str | None = None

    @property
    def orientation(self) -> Direction | None:
        return None if self.turn is None else "parallel" if self.turn <= 45 else "transverse"

    def foot(self, *, along: bool) -> float:
        """Its size along or across the beam; the least, where it is not known how it is turned."""
        if self.turn is None:
            return self.type.foot_width
        angle = math.radians(self.turn if along else 90 - self.turn)
        return self.type.foot_length * math.cos(angle) + self.type.foot_width * math.sin(angle)


class Row(NamedTuple):
    """`trough` is the measured rib that it stands in. A row that is `astray` is under a crest or no slab."""

    connectors: tuple[Connector, ...]
    trough: Trough | None = None
    astray: bool = False

    @property
    def x(self) -> float:
        return sum(each.x for each in self.connectors) / len(self.connectors)


class Layout(NamedTuple):
    """`placed` says that the connectors stand where they will be built, not just at their spacing."""

    rows: tuple[Row, ...]
    placed: bool

    @property
    def connectors(self) -> list[Connector]:
        return [each for row in self.rows for each in row.connectors]


def stated_turn(floor: Floor) -> float | None:
    return {"parallel": 0.0, "transverse": 90.0}.get(floor.inputs.get(keys.ORIENTATION) or "")


def connectors_of(floor: Floor) -> list[Connector]:
    if any(each.stud for each in floor.modelled):
        raise Unverifiable(Text("It has headed studs; the method covers only nailed X-HVB connectors."))
    if any(each.type is None for each in floor.modelled):
        says = Text("The type of its connectors is told neither by their name nor by their height.")
        raise Unverifiable(says, missing=(PRODUCT.name, keys.TYPE.name))
    turn = stated_turn(floor)
    if floor.modelled:
        return [
            Connector(f.x, f.y, cast("ConnectorType", kind), turn if f.turn is None else f.turn, f.element)
            for f, kind, *_ in floor.modelled
        ]
    if lacking := floor.inputs.lacking(keys.TYPE, keys.SPACING):
        raise Unverifiable(Text("No connectors are modelled on it; give their type and spacing."), missing=lacking)
    stations = evenly(floor, floor.inputs.need(keys.SPACING))
    return set_out(floor.inputs.need(keys.TYPE), stations, int(floor.inputs.get(keys.PER_ROW) or 1), turn)


def evenly(floor: Floor, spacing: float) -> list[float]:
    """As many stations as the span has room for, about its middle."""
    first, last = floor.bay.span
    count = max(1, math.floor((last - first) / spacing + 1e-6))
    return [(first + last) / 2 + (index - (count - 1) / 2) * spacing for index in range(count)]


def set_out(kind: ConnectorType, stations: Sequence[float], per_row: int, turn: float | None) -> list[Connector]:
    """Side by side about the beam's axis, as closely as they may stand."""
    apart = max(50.0, Connector(0, 0, kind, turn).foot(along=False) + 5)
    return [Connector(x, (k - (per_row - 1) / 2) * apart, kind, turn) for x in stations for k in range(per_row)]


def rib_pitch(floor: Floor) -> float | None:
    """Of ribs across the beam."""
    profile, ribs = floor.bay.profile, floor.ribs
    if ribs is None or ribs.ribs == "parallel":
        return None
    if profile and len(profile.troughs) > 3:
        return round(median(b.start - a.start for a, b in pairwise(profile.troughs[1:-1])), 1)
    return ribs.deck.pitch if ribs.deck else None


def rows_with_a_rib(floor: Floor, layout: Layout) -> Layout:
    """Without the rows that stand closer than the unmodelled ribs can."""
    measured = layout.placed and floor.bay.profile is not None
    if measured or (pitch := rib_pitch(floor)) is None:
        return layout
    rows, next_rib = [], -math.inf
    for row in layout.rows:
        if row.x >= next_rib:
            rows.append(row)
            next_rib = max(next_rib, row.x - pitch / 2) + pitch
    # The tabulated pitch is rounded, which one row more may come from.
    return layout if len(rows) >= len(layout.rows) - 1 else layout._replace(rows=tuple(rows))


def too_many_rows(floor: Floor) -> Text:
    return Text("There are more rows than a deck with ribs {pitch} mm apart has ribs.", pitch=rib_pitch(floor))


def layout_of(floor: Floor, connectors: Sequence[Connector], *, placed: bool) -> Layout:
    profile, ribs = floor.bay.profile if placed else None, floor.ribs
    reach = ROW_LENGTH
    if ribs and ribs.ribs == "transverse" and not profile:
        width = ribs.b_0.value if ribs.b_0 else (ribs.deck and ribs.deck.rib_width) or 0
        reach = max(reach, min(width - 20, (rib_pitch(floor) or math.inf) / 2))
    rows: list[Row] = []
    for each in sorted(connectors, key=lambda connector: connector.x):
        trough = profile.trough_at(each.x if profile.across else each.y) if profile else None
        astray = (profile is not None and trough is None) or (placed and floor.bay.is_bare(each.x))
        if rows and (rows[-1].trough, rows[-1].astray) == (trough, astray):
            in_one_rib = profile and profile.across and trough and math.isfinite(trough.end - trough.start)
            if in_one_rib or each.x - rows[-1].connectors[0].x <= reach + 0.01:
                rows[-1] = Row((*rows[-1].connectors, each), trough, astray)
                continue
        rows.append(Row((each,), trough, astray))
    return Layout(tuple(rows), placed)
