"""The bars in a slab's edge, as its dowels see them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...checks.frozen import frozen
from ..geometry.vectors import Floats, Ints, indices_by
from .nearby_bars import DEPTH, LEVEL, STATION, NearbyBars, UBars, Zone, measured_cover
from .probe import tidy
from .seats import Seat
from .segments import Segment

_DEEPEST = 1200.0
# Where a dowel has no hangers, bars this near the face are taken to lie where their legs would be.
_USUAL_LEG = 500.0
_AROUND = 400.0


@dataclass(frozen=True, order=True)
class Hanger:
    diameter: float
    left: bool
    leg: float
    height: float
    # The larger of its covers to top and bottom.
    cover: float


@dataclass(frozen=True)
class Along:
    """The area of the bars along the joint at one face: inside the hangers, and with those above or below them."""

    inside: float
    within_legs: float


def edge_zone(segment: Segment, side: int, seats: Sequence[Seat]) -> Zone:
    levels = segment.places[:, 1]
    low = min(level - seat.bottom for level, seat in zip(levels, seats, strict=True))
    high = max(level + seat.top for level, seat in zip(levels, seats, strict=True))
    return Zone(segment.side_frame(side), (-_AROUND, low, 0), (segment.length + _AROUND, high, _DEEPEST))


@frozen
class EdgeCage:
    """Dowels are numbered as in the segment."""

    segment: Segment
    seats: Sequence[Seat]
    bars: NearbyBars
    _levels: dict[float, tuple[Floats, Ints]] = field(default_factory=dict)

    @cached_property
    def _upright(self) -> UBars:
        return self.bars.u_bars(LEVEL)

    @cached_property
    def _nearest(self) -> dict[int, Ints]:
        """Per dowel, the U-bars to which it is the nearest, so that each counts once."""
        stations = self.segment.places[:, 0]
        return indices_by(np.searchsorted((stations[1:] + stations[:-1]) / 2 + 0.2, self._upright.middle[:, STATION]))

    def _faces(self, dowel: int) -> tuple[float, float]:
        level, seat = self.segment.places[dowel, 1], self.seats[dowel]
        return level - seat.bottom, level + seat.top

    def _own(self, dowel: int, reach: float) -> Ints:
        u, near = self._upright, self._nearest.get(dowel, np.zeros(0, dtype=int))
        (station, level), (bottom, top) = self.segment.places[dowel], self._faces(dowel)
        held = (u.low[near, LEVEL] < level) & (u.high[near, LEVEL] > level)
        held &= (u.low[near, LEVEL] > bottom - 1) & (u.high[near, LEVEL] < top + 1)
        return near[held & (np.abs(u.middle[near, STATION] - station) <= reach + 0.5)]

    def hangers(self, dowel: int, reach: float, plank: float) -> tuple[tuple[Hanger, ...], list[int]]:
        """The U-bars around a dowel's axis within `reach` of it, and their indices in the structure."""
        u, own = self._upright, self._own(dowel, reach)
        bottom, top = self._faces(dowel)
        errors = self.bars.error[np.searchsorted(self.bars.bar, u.bar[own])]
        found = []
        for index, error in zip(own.tolist(), errors.tolist(), strict=True):
            above, below = top - u.high[index, LEVEL], u.low[index, LEVEL] - bottom
            # A hanger that stands on a precast plank needs no cover to it.
            below -= plank if plank <= below + 1 else 0
            cover = measured_cover(max(above, below), error)
            left = bool(u.middle[index, STATION] < self.segment.places[dowel, 0])
            found.append(
                Hanger(float(u.diameter[index]), left, tidy(float(u.leg[index])), tidy(u.size[index, LEVEL]), cover)
            )
        return tuple(sorted(found)), u.bar[own].tolist()

    @cached_property
    def _long(self) -> tuple[Ints, Ints]:
        """The bars that run along the joint, and the others by rising station."""
        wide = self.bars.high[:, STATION] - self.bars.low[:, STATION] > _AROUND
        short = np.flatnonzero(~wide)
        return np.flatnonzero(wide), short[np.argsort(self.bars.low[short, STATION], kind="stable")]

    @cached_property
    def _short_starts(self) -> Ints:
        return self.bars.low[self._long[1], STATION]

    def _around(self, dowel: int, reach: float) -> Ints:
        station, (wide, short) = self.segment.places[dowel, 0], self._long
        first, last = np.searchsorted(self._short_starts, (station - reach - _AROUND, station + reach))
        near = np.concatenate([wide, short[first:last]])
        return near[
            (self.bars.high[near, STATION] >= station - reach) & (self.bars.low[near, STATION] <= station + reach)
        ]

    def least_cover(self, dowel: int) -> float | None:
        """To the top or the bottom, of any bar that lies in the slab around a dowel."""
        bars, near, (bottom, top) = self.bars, self._around(dowel, _AROUND), self._faces(dowel)
        covers = np.minimum(top - bars.high[near, LEVEL], bars.low[near, LEVEL] - bottom) - bars.diameter[near] / 2
        near, covers = near[covers > 0], covers[covers > 0]
        return measured_cover(covers.min(), float(bars.error[near[covers.argmin()]])) if len(near) else None

    @cached_property
    def _lengthwise(self) -> Ints:
        legs = self.bars.legs(STATION)
        return legs[np.abs(self.bars.end - self.bars.start)[legs, STATION] > _AROUND]

    @cached_property
    def _lengthwise_spans(self) -> tuple[Floats, Floats]:
        start, end = self.bars.start[self._lengthwise, STATION], self.bars.end[self._lengthwise, STATION]
        return np.minimum(start, end), np.maximum(start, end)

    def along(self, dowel: int, reach: float, station: float, *, top: bool) -> tuple[Along, list[int]]:
        """The bars along the joint that cross a station, within the legs of a dowel's hangers."""
        bars, u, own, (first, last) = self.bars, self._upright, self._own(dowel, reach), self._lengthwise_spans
        legs = self._lengthwise[(first <= station) & (last > station)]
        start, end, owner = bars.start[legs], bars.end[legs], bars.owner[legs]
        low, high = self._faces(dowel)
        level, depth = (start + end)[:, 1:].T / 2
        deepest = np.median(u.low[own, DEPTH] + u.leg[own]) if len(own) else _USUAL_LEG
        met = (depth > 0) & (depth <= deepest + 0.5) & (level > low) & (level < high)
        middle = (low + self.seats[dowel].plank_thickness + high) / 2
        met &= level > middle + 1 if top else level < middle - 1
        inside = met & (level < u.high[own, LEVEL].max()) & (level > u.low[own, LEVEL].min()) if len(own) else met
        area = np.pi * bars.diameter[owner] ** 2 / 4
        return Along(round(area[inside].sum(), 2), round(area[met].sum(), 2)), bars.bar[owner[met]].tolist()

    def ties(self, dowel: int, reach: float, plank: float) -> tuple[float, list[int]]:
        """The area of the bars that pass from the plank into the topping near a dowel, and those bars.

        Hangers are not among them: they are used up by the dowel's force.
        """
        stations, owner = self._through(round(self._faces(dowel)[0] + plank, 1))
        first, last = np.searchsorted(stations, self.segment.places[dowel, 0] + np.array([-reach - 0.5, reach + 0.5]))
        bars, owner = self.bars, owner[first:last]
        owner = owner[~np.isin(bars.bar[owner], self._upright.bar[self._own(dowel, reach)])]
        return round(float((np.pi * bars.diameter[owner] ** 2 / 4).sum()), 2), bars.bar[owner].tolist()

    def _through(self, level: float) -> tuple[Floats, Ints]:
        """Where bars pass through a level near the face, by rising station, and which bars."""
        if level not in self._levels:
            bars = self.bars
            cut = np.flatnonzero((bars.start[:, LEVEL] > level) != (bars.end[:, LEVEL] > level))
            start, end = bars.start[cut], bars.end[cut]
            at = start + (end - start) * ((level - start[:, LEVEL]) / (end - start)[:, LEVEL])[:, None]
            near = np.flatnonzero((at[:, DEPTH] > 0) & (at[:, DEPTH] <= _USUAL_LEG))
            near = near[np.argsort(at[near, STATION], kind="stable")]
            self._levels[level] = at[near, STATION], bars.owner[cut[near]]
        return self._levels[level]
