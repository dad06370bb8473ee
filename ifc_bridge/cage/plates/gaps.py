"""Sections across one layer of bars: the gaps between neighbours, and the steel per metre around each gap."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once
from .sides import clear_stretches

# Bars further apart than this are not neighbours in a mesh.
WIDEST_MESH = 1200.0
# Steel is averaged over this width for a minimum, so that one displaced bar is a matter of pitch alone.
AVERAGED_OVER = 2000.0
# Bars stop short of a void by their cover and their bend, so no section is taken this near to one.
CLEARANCE = 100.0
# A strip beside an edge may be this wide and hold no bar; so may a whole stretch of this width.
EDGE_STRIP = 450.0
# A section may move so far to miss couplers. The odd fraction keeps it off the very ends of bars.
_SHIFTS = np.array([0.0, 55.0, -55.0]) + 0.37
# By how many bars a window may grow or shrink, in order of preference.
_MORE_BARS = np.array([0, 1, -1, 2, -2])[:, None]


@frozen
class Legs(Rows):
    """Straight legs of bars, with their ends as (along, across, level)."""

    bar: Ints
    area: Floats
    # False for U-bars, starters and links.
    main: Flags
    start: Floats
    end: Floats

    def cut_by(self, station: float | Floats) -> Flags:
        return (self.start[:, 0] <= station) & (station < self.end[:, 0])

    def across_at(self, station: float | Floats) -> Floats:
        return self.points_at(station)[:, 1]

    def points_at(self, station: float | Floats) -> Floats:
        share = (station - self.start[:, 0]) / np.maximum(self.end[:, 0] - self.start[:, 0], 1e-9)
        return self.start + share[:, None] * (self.end - self.start)


@frozen
class Gaps(Rows):
    """From `low` to `high` across a layer; in order of section, then across. None reaches over a void."""

    station: Floats
    low: Floats
    high: Floats
    # The legs on either side, or -1 at an edge.
    before: Ints
    after: Ints
    # In mm²/m around the gap: over about two metres, and over about one.
    steel: Floats
    densest: Floats
    # What `steel` was counted over, and the level of its centroid.
    counted_from: Floats
    counted_to: Floats
    level: Floats

    @property
    def width(self) -> Floats:
        return self.high - self.low

    @property
    def closed(self) -> Flags:
        """Between two bars, so that its width is a pitch."""
        return (self.before >= 0) & (self.after >= 0)

    def around(self, points: Floats) -> Gaps:
        """Per point (along, across), its gap on the nearest section. Where there is none, the steel is NaN."""
        rows = np.full(len(points), len(self))
        if len(self) and len(points):
            sections, section_of, starts = self._sections
            nearest = ((sections[1:] + sections[:-1]) / 2).searchsorted(points[:, 0])
            found = starts.searchsorted(nearest * 1e7 + points[:, 1] + 0.37) - 1
            inside = (found >= 0) & (section_of[found] == nearest) & (points[:, 1] <= self.high[found])
            rows = np.where(inside & (np.abs(sections[nearest] - points[:, 0]) < 400), found, rows)
        if not (lost := rows == len(self)).any():
            return self[rows]
        picked = self._or_nothing[rows]
        picked.station[lost] = points[lost, 0]
        picked.low[lost] = picked.high[lost] = points[lost, 1]
        return picked

    @cached_property
    def _sections(self) -> tuple[Floats, Ints, Floats]:
        """The distinct stations, each gap's among them, and where the gaps begin on one rising scale."""
        sections = each_once(self.station)
        section_of = sections.searchsorted(self.station)
        return sections, section_of, section_of * 1e7 + self.low

    @cached_property
    def _or_nothing(self) -> Gaps:
        return self.followed_by(type(self)(*np.zeros((3, 1)), *np.full((2, 1), -1), *np.full((5, 1), np.nan)))


def gaps_between(legs: Legs, field: BaseGeometry, stations: Floats) -> Gaps:
    """`field` is in the layer's own axes."""
    tried = stations[:, None] + _SHIFTS
    begun, ended = (np.searchsorted(np.sort(ends[:, 0]), tried, side="right") for ends in (legs.start, legs.end))
    stations = tried[np.arange(len(tried)), (begun - ended).argmax(axis=1)]
    clear = clear_stretches(field, stations, CLEARANCE)
    station, low, high = clear[clear[:, 2] > clear[:, 1] + 50].T
    stretch, leg, points = _cut_legs(legs, station, low, high)

    # Each stretch is a row of nodes: its near edge, its bars, its far edge.
    every, none = np.arange(len(station)), np.full(len(station), -1)
    stretch, across = np.concatenate([every, stretch, every]), np.concatenate([low, points[:, 1], high])
    order = np.lexsort((across, stretch))
    stretch, across, leg = stretch[order], across[order], np.concatenate([none, leg, none])[order]
    level = np.concatenate([none, points[:, 2], none])[order]
    area = np.where(leg >= 0, legs.area[leg], 0.0)
    near, far = np.searchsorted(stretch, every), np.searchsorted(stretch, every, side="right") - 1
    # An ordinary edge distance is no part of the mesh; a wider one is a strip without steel.
    few = far - near < 3
    first = near + ~(few | (across[near + 1] - low > EDGE_STRIP))
    last = far - ~(few | (high - across[far - 1] > EDGE_STRIP))

    gap = np.flatnonzero(np.diff(stretch) == 0)
    # A narrow stretch with one bar, or none, says nothing of the mesh.
    gap = gap[(~few | (high - low > EDGE_STRIP * (far - near)))[stretch[gap]]]
    own = stretch[gap]
    nodes = _Nodes(stretch * 1e7 + across, area, (across[gap] + across[gap + 1]) / 2 + own * 1e7, first[own], last[own])
    i, j = nodes.window(AVERAGED_OVER)
    counted = nodes.between(area, i, j)
    with np.errstate(divide="ignore", invalid="ignore"):
        centroid = nodes.between(area * level, i, j) / counted
    m, n = nodes.window(1000.0)
    # A few bars side by side in a wide stretch are no mesh at that pitch.
    spread = np.minimum((across[last] - across[first]) / np.minimum(EDGE_STRIP, (high - low) / 3), 1)[own]
    steel = 1000 * spread * counted / np.maximum(across[j] - across[i], 1)
    densest = 1000 * spread * nodes.between(area, m, n) / np.maximum(across[n] - across[m], 1)
    sides = across[gap], across[gap + 1], leg[gap], leg[gap + 1]
    return Gaps(station[own], *sides, steel, densest, across[i], across[j], centroid)


@frozen
class _Nodes:
    """The nodes of all stretches on one rising scale; per gap, its middle and the nodes that a window may reach."""

    place: Floats
    area: Floats
    middle: Floats
    first: Ints
    last: Ints

    def window(self, width: float) -> tuple[Ints, Ints]:
        """Per gap, two bars about `width` apart around it."""
        place, area, first, last = self.place, self.area, self.first, self.last
        start = np.minimum(self.middle - width / 2, place[last] - width)
        i = np.minimum(np.maximum(place.searchsorted(start + 0.7) - 1, first), last - 1)
        j = np.minimum(np.maximum(place.searchsorted(np.maximum(place[i] + width, self.middle) - 0.7), i + 1), last)
        # Interleaved sets repeat after a few bars, and only whole repeats give their true mean.
        pitch = np.concatenate([place[1:] - place[:-1], [np.inf]])
        reach = np.maximum(self.middle, place[i] + 0.6 * width)

        def repeat(k: Ints, rows: Ints | slice) -> Flags:
            return (np.abs(pitch[k] - pitch[i[rows]]) < 2) & (area[k] == area[i[rows]]) & (place[k] >= reach[rows])

        if len(odd := (~repeat(j, slice(None))).nonzero()[0]):
            k = np.minimum(np.maximum(j[odd] + _MORE_BARS, i[odd] + 1), last[odd])
            j[odd] = k[repeat(k, odd).argmax(axis=0), np.arange(len(odd))]
        return i, j

    @staticmethod
    def between(values: Floats, i: Ints, j: Ints) -> Floats:
        """The sum from node i to node j, of which those two count half."""
        total = np.cumsum(values) - values / 2
        return np.where(np.abs(total[j] - total[i]) < 1e-3, 0.0, total[j] - total[i])


def _cut_legs(legs: Legs, station: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints, Floats]:
    """Each pair of a stretch and a leg that it cuts, and the point where it does."""
    stretch, leg = np.nonzero((legs.start[:, 0] <= station[:, None]) & (station[:, None] < legs.end[:, 0]))
    points = legs[leg].points_at(station[stretch])
    inside = ((points[:, 1] > low[stretch] + 0.01) & (points[:, 1] < high[stretch] - 0.01)).nonzero()[0]
    return stretch[inside], leg[inside], points.take(inside, 0)
