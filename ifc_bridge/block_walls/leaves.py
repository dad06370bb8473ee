"""The bars in each leaf of a block wall: upright and level ones, and how densely they lie."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ..bars import Bars
from ..geometry.vectors import Flags, Floats, Ints, runs
from .facades import Span, along, overlap, without
from .parts import Storey, Strip
from .wall import BlockWall

# No bar need lie in a stretch shorter than the guide's widest pitch.
_PITCH = 405.0
# A level bar lies in a groove below its course's top, so the last may be this much further from an edge.
_GROOVE = 45.0


class Spread(NamedTuple):
    """Parallel bars across one cut, at their thinnest."""

    # mm² per metre.
    area: float
    gap: float
    diameter: float | None
    # The ends of the gap at the thinnest place, as (x, y).
    ends: tuple[Span, Span]
    bars: Ints


def thinnest(spreads: Iterator[Spread | None] | list[Spread | None]) -> Spread | None:
    found = [each for each in spreads if each is not None]
    if not found:
        return None
    worst = min(found, key=lambda each: (round(each.area, 1), -round(each.gap)))
    diameters = [each.diameter for each in found if each.diameter]
    if worst.area == 0:
        return worst
    return worst._replace(gap=max(each.gap for each in found), diameter=min(diameters))


class LeafBars:
    """The segments of all bars near a wall, in its facade's frame. A mask picks some of them."""

    def __init__(self, wall: BlockWall, bars: Bars) -> None:
        self.wall, self.all = wall, bars
        self.segment = bars.segments_of(wall.near_bars)
        self.bar = bars.bar_of[self.segment]
        self.diameter = bars.diameter[self.bar]
        self.start, self.end = (wall.facade.frame.local(ends[self.segment]) for ends in (bars.start, bars.end))
        self.low, self.high = np.minimum(self.start, self.end), np.maximum(self.start, self.end)
        self.middle = (self.start + self.end) / 2
        self.path = bars.path[self.segment]
        self._vertical: dict[tuple[Span, int, Span], Spread | None] = {}
        self.level, self.upright = (np.abs(self.end - self.start)[:, :2] > 0.98 * bars.chord[self.segment, None]).T

    def in_leaf(self, side: int) -> Flags:
        low, high = self.wall.leaf(side)
        return (self.middle[:, 2] > low) & (self.middle[:, 2] < high)

    def crossing(self, axis: int, at: float) -> Flags:
        """The level legs that pass an x, or the upright ones that pass a height."""
        return (self.upright if axis else self.level) & (self.low[:, axis] <= at) & (self.high[:, axis] >= at)

    def between(self, axis: int, span: Span) -> Flags:
        return (self.middle[:, axis] >= span[0] - 1) & (self.middle[:, axis] <= span[1] + 1)

    def length_beyond(self, bar: int, axis: int, at: float, sense: int) -> float:
        """The longest unbroken length of a bar past a plane, bends and all."""
        own = self.bar == bar
        far, near = (self.high, self.low) if sense > 0 else (self.low, self.high)
        reach, extent = sense * (far[own, axis] - at), np.abs(far[own, axis] - near[own, axis])
        beyond = self.path[own] * np.clip(reach / np.maximum(extent, 1e-6), 0, 1)
        return float(np.bincount(np.cumsum(sense * (self.start[own, axis] - at) <= 0), beyond).max())

    def extent(self, bar: int, axis: int) -> Span:
        own = self.bar == bar
        return float(self.low[own, axis].min()), float(self.high[own, axis].max())

    @cached_property
    def modelled(self) -> bool:
        """Starters, and the bars of floors and cross walls that end in it, do not make a wall reinforced."""
        wall = self.wall
        x, y, z = self.middle.T
        own = shapely.contains_xy(wall.elevation, x, y) & (z > wall.faces[0]) & (z < wall.faces[1])
        own &= (self.level | self.upright) & (self.path > 380)
        in_panel = np.zeros(len(x), dtype=bool)
        for storey in wall.storeys:
            here = self.between(1, storey.y) & ~(self.upright & (self.high[:, 1] < storey.y[0] + 0.45 * storey.height))
            for corner in storey.corners:
                here &= ~self.between(0, corner.x)
            in_panel |= here
        through = np.isin(self.bar, self.bar[(z < wall.faces[0] - 50) | (z > wall.faces[1] + 50)])
        return bool((own & in_panel & ~(through & (self.path < 1000))).any())

    def spread(self, mask: Flags, axis: int, at: float, span: Span, *, pitch: float = _PITCH) -> Spread | None:
        """Of the legs that cross a cut at `at` on `axis`, within `span` of the other axis.

        A bar serves half the gap on each side of it. A gap of up to `pitch` to an edge counts for no more than
        the next one.
        """
        other = 1 - axis
        rows = np.flatnonzero(mask & self.crossing(axis, at) & self.between(other, span))

        def ends(low: float, high: float) -> tuple[Span, Span]:
            return ((low, at), (high, at)) if axis else ((at, low), (at, high))

        if not len(rows):
            return Spread(0, span[1] - span[0], None, ends(*span), rows) if span[1] - span[0] > pitch else None
        groups = [rows[group] for group in runs(self.middle[rows, other], 45)]
        # Gaps run between the nearest bars, so that a further bar beside another never widens one.
        starts = np.array([span[0], *(self.middle[group[-1], other] for group in groups)])
        stops = np.array([*(self.middle[group[0], other] for group in groups), span[1]])
        areas = np.array([(np.pi * self.diameter[group] ** 2 / 4).sum() for group in groups])
        gaps = np.maximum(stops - starts, 0)
        for edge in (0, -1):
            gaps[edge] = min(gaps[edge], pitch - 5) if gaps[edge] <= pitch + _GROOVE else gaps[edge]
        served = gaps.copy()
        for edge, inner in ((0, 1), (-1, -2)) if len(groups) > 1 else ():
            served[edge] = min(gaps[edge], gaps[inner]) if gaps[edge] <= pitch else 2 * gaps[edge] - pitch
        density = 2000 * areas / (served[:-1] + served[1:] + 2 * (starts[1:] - stops[:-1]))
        bar = int(np.round(density, 1).argmin())
        gap = bar + int(gaps[bar + 1] > gaps[bar])
        beside = np.concatenate(groups[max(gap - 1, 0) : gap + 1])
        diameter = min(float(self.diameter[group].max()) for group in groups)
        return Spread(float(density[bar]), float(gaps.max()), diameter, ends(starts[gap], stops[gap]), self.bar[beside])

    def standing_room(self, storey: Storey, y: float) -> list[Span]:
        """Where upright bars belong at a height: not in corners, above an opening or under a low sill."""
        wall = self.wall
        spared = [
            each.x for each in wall.openings_in(storey.y) if y > each.y[0] - 150 or each.y[0] < storey.y[0] + 1250
        ]
        solid = [span for span in along(wall.elevation, 0, y + 100) if overlap(span, wall.x) > 0]
        return without(solid, [*spared, *(each.x for each in storey.corners)])

    def vertical(self, storey: Storey, side: int, *, offset: Span = (-np.inf, np.inf)) -> Spread | None:
        """At a quarter, a half and three quarters of the storey. None where there is no room for a bar.

        Only bars count whose depth from the leaf's centre is within `offset`.
        """
        if (key := (storey.y, side, offset)) not in self._vertical:
            self._vertical[key] = self._measure_vertical(storey, side, offset)
        return self._vertical[key]

    def _measure_vertical(self, storey: Storey, side: int, offset: Span) -> Spread | None:
        off = self.middle[:, 2] - np.mean(self.wall.leaf(side))
        mask = self.in_leaf(side) & (off >= offset[0]) & (off <= offset[1])
        heights = (storey.y[0] + share * storey.height for share in (0.25, 0.5, 0.75))
        return thinnest(self.spread(mask, 1, y, span) for y in heights for span in self.standing_room(storey, y))

    def horizontal(self, storey: Storey, side: int) -> Spread | None:
        """Through every panel at least each metre, and through every opening."""
        wall, mask = self.wall, self.in_leaf(side)
        stretches = [(max(each.x[0], wall.x[0]), min(each.x[1], wall.x[1])) for each in storey.panels]
        stretches = without(stretches, (each.x for each in storey.corners))
        stations = [sum(each.x) / 2 for each in wall.openings_in(storey.y)]
        for start, end in stretches:
            if end - start > 600:
                stations += np.linspace(start + 300, end - 300, int((end - start) // 1000) + 2).tolist()
            elif end - start > 150:
                stations.append((start + end) / 2)
        return thinnest(
            self.spread(mask, 0, x, (max(low, storey.y[0]), min(high, storey.y[1])))
            for x in stations
            for low, high in along(wall.elevation, 1, x)
            if overlap((low, high), storey.y) > 0
        )

    def in_pier(self, pier: Strip, side: int) -> Ints:
        """The bars of Ø10 or more at the height where it has fewest."""
        mask = self.in_leaf(side) & self.between(0, pier.x) & (self.diameter > 9.5)
        heights = (pier.y[0] + share * (pier.y[1] - pier.y[0]) for share in (0.1, 0.5, 0.9))
        return min((self.bar[mask & self.crossing(1, y)] for y in heights), key=len)

    def across(self, joint: Span) -> Ints:
        within = self.in_leaf(0) | self.in_leaf(1)
        passing = (self.low[:, 0] < joint[0] - 5) & (self.high[:, 0] > joint[1] + 5)
        return self.bar[within & passing & np.any([self.between(1, each.y) for each in self.wall.storeys], axis=0)]

    def lines(self, side: int) -> Floats:
        """The segments of one leaf as seen in elevation: (segments, 2, 2)."""
        return np.stack([self.start, self.end], axis=1)[self.in_leaf(side), :, :2]
