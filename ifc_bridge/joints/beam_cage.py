"""Dowels in a beam's end as rows and columns, and the bars around them in the catalogue's four positions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...checks.frozen import frozen, frozen_value
from ..geometry.vectors import Flags, Floats, Ints, runs
from .nearby_bars import DEPTH, LEVEL, STATION, NearbyBars, UBars, Zone, measured_cover
from .probe import tidy
from .seats import Seat
from .segments import Segment

_IN_LINE = 40.0
# A bar that spans the section may lie this far inside the cover, behind a stirrup and a layer of bars.
_INSIDE_COVER = 40.0


@frozen
class Grid:
    """Per dowel its station and level."""

    places: Floats

    @cached_property
    def rows(self) -> list[Ints]:
        """From the bottom."""
        return runs(self.places[:, LEVEL], _IN_LINE)

    @cached_property
    def columns(self) -> list[Ints]:
        return runs(self.places[:, STATION], _IN_LINE)

    def horizontal_pitch(self, dowel: int) -> float | None:
        row = next(row for row in self.rows if dowel in row)
        return self._nearest(dowel, row[row != dowel], STATION)

    def vertical_pitch(self, dowel: int) -> float | None:
        row = next(row for row in self.rows if dowel in row)
        return self._nearest(dowel, np.setdiff1d(np.arange(len(self.places)), row), LEVEL)

    def _nearest(self, dowel: int, others: Ints, direction: int) -> float | None:
        return tidy(np.abs(self.places[others] - self.places[dowel])[:, direction].min()) if len(others) else None


@frozen_value
class Provided:
    """The bars of one position where it is weakest. Their area is 0 unless they stand as the position asks."""

    area: float
    bars: tuple[int, ...] = ()
    diameter: float | None = None
    leg: float | None = None


def beam_zone(segment: Segment, side: int, seats: Sequence[Seat]) -> Zone:
    places = list(zip(segment.places.tolist(), seats, strict=True))
    low = min(x - seat.left for (x, _), seat in places), min(y - seat.bottom for (_, y), seat in places), 0
    high = max(x + seat.right for (x, _), seat in places), max(y + seat.top for (_, y), seat in places), 2500
    return Zone(segment.side_frame(side), low, high)


@frozen
class BeamCage:
    grid: Grid
    zone: Zone
    bars: NearbyBars

    @property
    def _height(self) -> float:
        return self.zone.high[LEVEL] - self.zone.low[LEVEL]

    @cached_property
    def _covers(self) -> Floats:
        bars = self.bars
        covers = np.minimum(self.zone.high[LEVEL] - bars.high[:, LEVEL], bars.low[:, LEVEL] - self.zone.low[LEVEL])
        return np.where(covers > bars.diameter / 2, covers - bars.diameter / 2, np.inf)

    @cached_property
    def cover(self) -> float | None:
        """The least, to the top or the bottom."""
        if not np.isfinite(self._covers).any():
            return None
        return measured_cover(self._covers.min(), self.bars.error[self._covers.argmin()])

    @cached_property
    def outermost_diameter(self) -> float:
        return float(self.bars.diameter[self._covers.argmin()])

    def _full_depth(self, height: Floats) -> Flags:
        return height >= self._height - 2 * ((self.cover or 0) + _INSIDE_COVER)

    @cached_property
    def d(self) -> float | None:
        """To the centroid of the main bars at the bottom; U-bars and side bars are not among them."""
        bars, legs = self.bars, self.bars.legs(DEPTH)
        bent = np.concatenate([bars.u_bars(LEVEL).bar, bars.u_bars(STATION).bar])
        start, end, owner = bars.start[legs], bars.end[legs], bars.owner[legs]
        above = start[:, LEVEL] - self.zone.low[LEVEL]
        main = ~np.isin(bars.bar[owner], bent) & (above > 0) & (above < self._height / 4)
        main &= (np.minimum(start, end)[:, DEPTH] < self._height) & (np.maximum(start, end)[:, DEPTH] > self._height)
        if not main.any():
            return None
        return tidy(self._height - np.average(above[main], weights=bars.diameter[owner[main]] ** 2))

    def stirrups(self, length: float) -> tuple[Provided, float]:
        """Position 1 over a length from the joint: the weakest plane, and the widest pitch."""
        bars, legs = self.bars, self.bars.legs(LEVEL)
        size = bars.high - bars.low
        upright = bars.flat_across(DEPTH) & self._full_depth(size[:, LEVEL] + bars.diameter) & (bars.low[:, DEPTH] > 0)
        tall = np.abs(bars.end - bars.start)[legs, LEVEL] > size[bars.owner[legs], LEVEL] / 2
        legs = legs[upright[bars.owner[legs]] & tall]
        depth = (bars.start + bars.end)[legs, DEPTH] / 2
        planes = [plane for plane in runs(depth, _IN_LINE) if depth[plane].min() <= length + 1]
        if not planes:
            return Provided(0.0), length
        stations = [float(depth[plane].mean()) for plane in planes]
        beyond = min(depth[depth > depth[planes[-1]].max()], default=math.inf) - stations[-1]
        pitch = max([*np.diff(stations).tolist(), stations[0], min(beyond, length - stations[-1])])
        weakest = min((bars.owner[legs[plane]] for plane in planes), key=lambda own: (bars.diameter[own] ** 2).sum())
        return Provided(_area(bars.diameter[weakest]), tuple(bars.bar[weakest].tolist())), tidy(pitch)

    def upright_bars(self, reach: float) -> tuple[Provided, Provided]:
        """Positions 2 and 3, within `reach` of the axes."""
        u, places = self.bars.u_bars(LEVEL), self.grid.places
        tall = self._full_depth(u.size[:, LEVEL])
        stations = np.array([places[column, STATION].mean() for column in self.grid.columns])
        offsets = u.middle[:, STATION, None] - stations
        nearest = np.round(np.abs(offsets), 1).argmin(axis=1)
        around, full_depth = [], []
        for number, column in enumerate(self.grid.columns):
            offset = offsets[:, number]
            own = (nearest == number) & (np.abs(offset) <= reach + 1)
            spanning = own & tall
            for level in places[column, LEVEL]:
                short = own & ~tall & (u.low[:, LEVEL] < level) & (u.high[:, LEVEL] > level)
                if len(self.grid.rows) == 1 and not short.any():
                    # With one row both positions have one shape, and position 2 needs half as many bars.
                    for side in (np.flatnonzero(spanning & (offset < 0)), np.flatnonzero(spanning & (offset >= 0))):
                        short[side[: math.ceil(len(side) / 3)]] = True
                    spanning &= ~short
                around.append(_provided(u, short, 2 * _on_both_sides(offset[short])))
            full_depth.append(_provided(u, spanning, _on_both_sides(offset[spanning])))
        return _weakest(around), _weakest(full_depth)

    def flat_bars(self) -> Provided:
        """Position 4."""
        u, places = self.bars.u_bars(STATION), self.grid.places
        levels = [*(places[row, LEVEL].mean() for row in self.grid.rows), math.inf]
        found = []
        for number, row in enumerate(self.grid.rows):
            own = (u.middle[:, LEVEL] > levels[number]) & (u.middle[:, LEVEL] < levels[number + 1])
            own &= (u.low[:, STATION] < places[row, STATION].min()) & (u.high[:, STATION] > places[row, STATION].max())
            found.append(_provided(u, own, 1))
        return _weakest(found)


def _area(diameters: Floats) -> float:
    return round(float((np.pi * diameters**2 / 4).sum()), 2)


def _on_both_sides(offsets: Floats) -> int:
    return int((offsets < 0).any() and (offsets >= 0).any())


def _provided(u: UBars, chosen: Flags, times: int) -> Provided:
    if not chosen.any():
        return Provided(0.0)
    area, bars = times * _area(u.diameter[chosen]), tuple(u.bar[chosen].tolist())
    return Provided(area, bars, float(u.diameter[chosen].max()), tidy(u.leg[chosen].min()))


def _weakest(places: Sequence[Provided]) -> Provided:
    """The least area, with the thickest bar and the shortest leg of any place."""
    diameters, legs = [p.diameter for p in places if p.diameter], [p.leg for p in places if p.leg]
    bars = tuple(bar for place in places for bar in place.bars)
    return Provided(min(place.area for place in places), bars, max(diameters, default=None), min(legs, default=None))
