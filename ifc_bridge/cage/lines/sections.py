"""A cut across a beam or column: its concrete, the bars in it, their layers and their pitch."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Frame, Ints, length
from .lengthwise import Lengthwise
from .outline import Corner, Outline

# Layers further apart than this, or than four diameters, are not one chord.
_LAYER_PITCH = 100.0


@frozen
class Chord:
    """The main bars at the top or the bottom of a beam, as rows of their section; the outermost layer first."""

    layers: list[list[int]]
    area: float
    # From the opposite face to the bars' centroid; None where there are no bars.
    d: float | None

    @cached_property
    def rows(self) -> Ints:
        return np.array([row for layer in self.layers for row in layer], dtype=int)


@frozen
class Section:
    """`points` are the centres of the bars, in the plane's x and y, which are the member's y and z."""

    x: float
    plane: Frame
    outline: Outline
    bars: Lengthwise
    points: Floats
    # The first section that was cut with this very outline and these very bars, which measures for both.
    like: Section | None = None

    @cached_property
    def steel_area(self) -> float:
        return sum(self.bars.area.tolist())

    def area_of(self, rows: Ints) -> float:
        return sum(self.bars.area[rows].tolist())

    @cached_property
    def bottom(self) -> Chord:
        return self.like.bottom if self.like else self._chord(self.points[:, 1] - self.outline.bounds[0, 1])

    @cached_property
    def top(self) -> Chord:
        return self.like.top if self.like else self._chord(self.outline.bounds[1, 1] - self.points[:, 1])

    def chord(self, *, top: bool) -> Chord:
        return self.top if top else self.bottom

    def half(self, *, top: bool) -> Ints:
        """The rows of every bar on one side of mid-depth, however far from the face."""
        middle, way, z = float(self.outline.centre[1]), 1 if top else -1, self.points[:, 1].tolist()
        return np.array([row for row in self._level_rows if way * (z[row] - middle) > 1], dtype=int)

    @cached_property
    def _level_rows(self) -> list[int]:
        """Those that are not bent up."""
        return [row for row, degrees in enumerate(self.bars.degrees.tolist()) if degrees < 20]

    def _chord(self, insets: Floats) -> Chord:
        h, inset, phi, area = self.outline.depth, insets.tolist(), self.bars.diameter.tolist(), self.bars.area.tolist()
        near = sorted((row for row in self._level_rows if inset[row] < h / 2 - 1), key=inset.__getitem__)
        if not near:
            return Chord([], 0.0, None)
        # Bars that touch, as in a lap or a bundle, are one layer.
        layers, touching = [near[:1]], max(phi[row] for row in near) + 10
        for before, row in pairwise(near):
            if inset[row] - inset[before] > touching:
                layers.append([])
            layers[-1].append(row)
        if len(layers) > 1:
            levels = [sum(inset[row] for row in layer) / len(layer) for layer in layers]
            layers = layers[: _layers_in_chord(levels, [max(phi[row] for row in layer) for layer in layers], h)]
        rows = [row for layer in layers for row in layer]
        total = sum(area[row] for row in rows)
        return Chord(layers, total, h - sum(inset[row] * area[row] for row in rows) / total)

    def layer_offsets(self) -> list[tuple[int, int, float]]:
        """For successive layers, each bar of the sparser one, the nearest in the other, and their sideways offset."""
        found = []
        for chord in (chord for chord in (self.bottom, self.top) if len(chord.layers) > 1):
            y, own = self.points[:, 0].tolist(), set(self.beam_bars(chord).tolist())
            for pair in pairwise(rows for layer in chord.layers if (rows := sorted(own.intersection(layer)))):
                fewer, more = pair if len(pair[0]) < len(pair[1]) else pair[::-1]
                for row in fewer:
                    offset, nearest = min((abs(y[row] - y[other]), other) for other in more)
                    found.append((row, nearest, offset))
        return found

    def beam_bars(self, chord: Chord) -> Ints:
        """A chord without the slab's mesh. The slab may host a beam's top bars too, but those are thicker."""
        rows, phi = chord.rows, self.bars.diameter[chord.rows]
        return rows[~self.bars.in_mesh[rows] | (phi >= phi.max(initial=16))]

    @cached_property
    def corner_bars(self) -> list[int | None]:
        """For each corner of the concrete, the row of the bar that stands in it."""
        if self.like:
            return self.like.corner_bars
        if not len(self.points):
            return [None] * len(self.outline.corners)
        deepest = self.outline.least_inset(self.points) + 75
        points, reaches = self.points.tolist(), [max(2 * phi, 40) for phi in self.bars.diameter.tolist()]
        return [_bar_in(corner, points, reaches, deepest) for corner in self.outline.corners]

    @cached_property
    def neighbours(self) -> Ints:
        """Pairs of rows that follow each other round the section, with concrete between them."""
        if len(self.points) < 2:
            return np.zeros((0, 2), dtype=int)
        points = np.asarray(shapely.points(self.points))
        if self.outline.convex:
            hull = shapely.MultiPoint(self.points).convex_hull
            ring = hull.boundary if hull.area > 0 else hull
            outer = np.flatnonzero(shapely.distance(ring, points) <= 15 + self.bars.diameter.max())
        else:
            ring = max(shapely.get_exterior_ring(shapely.get_parts(self.outline.shape)), key=lambda each: each.length)
            insets = shapely.distance(ring, points)
            outer = np.flatnonzero(insets <= np.median(insets) + 60)
        if ring.length == 0:
            return np.zeros((0, 2), dtype=int)
        order = outer[
            np.argsort(
                shapely.line_locate_point(shapely.LineString(shapely.get_coordinates(ring)), points[outer]),
                kind="stable",
            )
        ]
        pairs = np.c_[order, np.roll(order, -1)]
        if np.ptp(self.points[outer], axis=0).min() < 30:
            # Bars in one row close no ring.
            order = outer[np.argsort(self.points[outer, np.ptp(self.points[outer], axis=0).argmax()])]
            pairs = np.c_[order[:-1], order[1:]]
        return pairs[shapely.covers(self.outline.shape, shapely.linestrings(self.points[pairs]))]

    def nominal_bars(self) -> list[tuple[int, float]]:
        """A beam's side bars, between its chords, each with the mean of its pitches to its two neighbours."""
        pairs, chords = self.neighbours, np.r_[self.bottom.rows, self.top.rows]
        sides = np.setdiff1d(pairs, chords)
        rows = sides[~self.bars.in_mesh[sides]].tolist()
        return [(row, float(self.pitches(pairs[(pairs == row).any(axis=1)]).mean())) for row in rows]

    def pitches(self, pairs: Ints) -> Floats:
        return length(self.points[pairs[:, 0]] - self.points[pairs[:, 1]])


def _layers_in_chord(insets: list[float], thickest: list[float], h: float) -> int:
    for count in range(1, len(insets)):
        step, phi = insets[count] - insets[count - 1], thickest[count]
        side_bars = phi < 0.7 * thickest[0] and step > 60
        if step > max(_LAYER_PITCH, 4 * phi) + 0.5 or insets[count] > 0.4 * h or side_bars:
            return count
    return len(insets)


def _bar_in(corner: Corner, points: list[list[float]], reaches: list[float], deepest: float) -> int | None:
    """The bar that lies, to within its reach, as near to both faces as any bar does."""
    y_0, z_0 = corner.point
    one, other = ([(y - y_0) * n_y + (z - z_0) * n_z for y, z in points] for n_y, n_z in corner.inward)
    usual_one, usual_other = (min([deepest, *[inset for inset in insets if inset > 0]]) for insets in (one, other))
    beyond = [
        max(a - usual_one, b - usual_other) - reach if a > 0 and b > 0 else math.inf
        for a, b, reach in zip(one, other, reaches, strict=True)
    ]
    # A large chamfer pushes the bar away from the corner.
    return beyond.index(min(beyond)) if min(beyond) <= 0.7 * corner.away else None


def cut(x: float, plane: Frame, outline: Outline, bars: Lengthwise, rows: list[int]) -> Section:
    """Through the pieces `rows`, which are all that reach the station."""
    present = np.array(rows, dtype=int)
    points = bars.points_at(x, present)
    inside = outline.holds(points).nonzero()[0]
    return Section(x, plane, outline, bars[present[inside]], points.take(inside, 0))
