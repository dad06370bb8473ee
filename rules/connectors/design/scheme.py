"""A floor with one layout of connectors under one reading of its loads: what each connector resists."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from ....checks.connectors import resistance
from ....checks.connectors.beam import Connection
from ....checks.connectors.catalogue import ConnectorType, Direction, Method, Position
from ....checks.term import MEASURED, Quantity, Term, given
from ....checks.text import Text
from ....checks.verdict import Verdict
from ...finding import Finding, Spot
from ...inputs import Rank
from .. import vocabulary as keys
from .floor import Floor
from .layout import Connector, Layout, Row
from .loading import Loading, Loads

# A connector this near the greatest moment counts in neither shear span.
_AT_THE_PEAK = 0.5


class Seat(NamedTuple):
    """All that decides a connector's resistance. `position` is None where it is unknown or does not matter."""

    type: ConnectorType
    orientation: Direction | None
    n_r: int
    position: Position | None


class Acting(NamedTuple):
    """A connector in the first (0) or the second (1) shear span. `e` is to the rib's loaded wall, if measured."""

    connector: Connector
    row: Row
    side: int
    seat: Seat
    e: float | None


@dataclass(frozen=True, eq=False)
class Scheme:
    floor: Floor
    layout: Layout
    loads: Loads
    # Replaces the position in the rib that is given or measured.
    position: Position | None = None
    # The measured position counts, whichever is given.
    as_modelled: bool = False
    # Replaces the bars that cross the beam.
    cross_bars: Term | None = None
    _resistances: dict[Seat, Quantity] = field(default_factory=dict, init=False)
    _acting: dict[tuple[float, float], list[Acting]] = field(default_factory=dict, init=False)

    @cached_property
    def method(self) -> Method:
        return cast("Method", self.floor.inputs.get(keys.METHOD) or "konrad")

    @cached_property
    def position_matters(self) -> bool:
        ribs = self.floor.ribs
        return ribs is not None and ribs.ribs == "transverse" and self.method.startswith("konrad")

    @cached_property
    def shows_position(self) -> bool:
        profile = self.floor.bay.profile
        return self.layout.placed and profile is not None and profile.across

    @cached_property
    def stated_position(self) -> Position | None:
        """As with every key, the model outranks [defaults]."""
        stated = self.floor.given_position
        outranked = stated is None or (self.shows_position and (self.as_modelled or stated.rank == Rank.DEFAULTS))
        return self.position or (None if outranked or stated is None else cast("Position", stated.value))

    @cached_property
    def types(self) -> list[ConnectorType]:
        return sorted({each.type for each in self.layout.connectors})

    @cached_property
    def ductile(self) -> bool:
        return all(resistance.is_ductile(kind, self.floor.ribs) for kind in self.types)

    def acting(self, loading: Loading) -> list[Acting]:
        if loading.peak not in self._acting:
            self._acting[loading.peak] = [each for row in self.layout.rows for each in self._of_row(row, *loading.peak)]
        return self._acting[loading.peak]

    def _of_row(self, row: Row, first: float, last: float) -> list[Acting]:
        found = []
        for side in () if row.astray else (0, 1):
            own = [each for each in row.connectors if (each.x - last if side else first - each.x) > _AT_THE_PEAK]
            e = None
            if own and row.trough and self.shows_position:
                e = min(min(each.x - row.trough.start if side else row.trough.end - each.x for each in own), 1000.0)
            position = self.stated_position or (None if e is None else resistance.position_at(e))
            n_r = len(row.connectors) if self.floor.ribs else 1
            found += [Acting(each, row, side, Seat(each.type, each.orientation, n_r, position), e) for each in own]
        return found

    def count(self, symbol: str, number: int) -> Quantity:
        return given(symbol, number, "", MEASURED if self.floor.modelled else Text("from the spacing that is given"))

    def resistance(self, seat: Seat) -> Quantity:
        if seat not in self._resistances:
            P_Rd, ribs = resistance.basic_resistance(seat.type), self.floor.ribs
            if ribs is not None:
                n_r, position = self.count("n_r", seat.n_r), seat.position or "weak"
                P_Rd = resistance.reduction(self.method, seat.type, ribs, n_r, position, seat.orientation) * P_Rd
            self._resistances[seat] = Quantity("P_Rd", P_Rd, "kN")
        return self._resistances[seat]

    def force(self, acting: Sequence[Acting]) -> float:
        return sum(self.resistance(each.seat).value for each in acting)

    def connection(self, acting: Sequence[Acting]) -> Connection:
        """Of no connectors, the resistance is that which one would have."""
        first = self.layout.connectors[0]
        seats = dict.fromkeys(each.seat for each in acting) or [Seat(first.type, first.orientation, 1, None)]
        P_Rd, n = min(map(self.resistance, seats), key=float), self.count("n", len(acting))
        if len(seats) == 1:
            return Connection(P_Rd, n)
        origin = Text("the sum of P_Rd over connectors that differ")
        return Connection(P_Rd, n, given("F", self.force(acting), "kN", origin))

    def shear_spans(self, loading: Loading) -> tuple[list[Acting], list[Acting]]:
        acting = self.acting(loading)
        return [each for each in acting if not each.side], [each for each in acting if each.side]

    def weaker_span(self, loading: Loading) -> list[Acting]:
        return min(self.shear_spans(loading), key=lambda own: round(self.force(own), 6))

    def finding(self, verdict: Verdict, connectors: Sequence[Connector]) -> Finding:
        """About some connectors, seen along the beam at the first of them."""
        frame, first = self.floor.bay.girder.frame, connectors[0]
        spot = Spot(frame.world(np.array([first.x, first.y, first.type.height / 2])), 700, frame.axes[0])
        return Finding(verdict, elements=[each.element for each in connectors if each.element], spot=spot)
