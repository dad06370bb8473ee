"""A cut across a beam or column: its concrete, the bars in it, their layers and their pitch."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Frame, Ints, length, runs
from .lengthwise import Lengthwise
from .outline import Corner, Outline

# Layers further apart than this, or than four diameters, are not one chord.
_LAYER_PITCH = 100.0


@frozen
class Chord:
    """The main bars at the top or the bottom of a beam, as rows of their section; the outermost layer first."""

    layers: list[Ints]
    area: float
    # From the opposite face to the bars' centroid; None where there are no bars.
    d: float | None

    @property
    def rows(self) -> Ints:
        return np.concatenate([np.zeros(0, dtype=int), *self.layers])


@frozen
class Section:
    """`points` are the centres of the bars, in the plane's x and y, which are the member's y and z."""

    x: float
    plane: Frame
    outline: Outline
    bars: Lengthwise
    points: Floats

    @property
    def steel_area(self) -> float:
        return float(self.bars.area.sum())

    @cached_property
    def bottom(self) -> Chord:
        return self._chord(self.points[:, 1] - self.outline.bounds[0, 1])

    @cached_property
    def top(self) -> Chord:
        return self._chord(self.outline.bounds[1, 1] - self.points[:, 1])

    def chord(self, *, top: bool) -> Chord:
        return self.top if top else self.bottom

    def half(self, *, top: bool) -> Ints:
        """The rows of every bar on one side of mid-depth, however far from the face."""
        above = self.points[:, 1] - self.outline.bounds[:, 1].mean()
        return np.flatnonzero(((above if top else -above) > 1) & (self.bars.degrees < 20))

    def _chord(self, inset: Floats) -> Chord:
        h, phi = self.outline.depth, self.bars.diameter
        near = np.flatnonzero((inset < h / 2 - 1) & (self.bars.degrees < 20))
        if not len(near):
            return Chord([], 0.0, None)
        # Bars that touch, as in a lap or a bundle, are one layer.
        first, *others = (near[rows] for rows in runs(inset[near], phi[near].max() + 10))
        layers = [first]
        for layer in others:
            step = inset[layer].mean() - inset[layers[-1]].mean()
            side_bars = phi[layer].max() < 0.7 * phi[first].max() and step > 60
            if step > max(_LAYER_PITCH, 4 * phi[layer].max()) + 0.5 or inset[layer].mean() > 0.4 * h or side_bars:
                break
            layers.append(layer)
        rows = np.concatenate(layers)
        area = self.bars.area[rows]
        return Chord(layers, float(area.sum()), h - float(inset[rows] @ area / area.sum()))

    def layer_offsets(self) -> list[tuple[int, int, float]]:
        """For successive layers, each bar of the sparser one, the nearest in the other, and their sideways offset."""
        found = []
        for chord in (chord for chord in (self.bottom, self.top) if len(chord.layers) > 1):
            layers = [own for layer in chord.layers if len(own := np.intersect1d(layer, self.beam_bars(chord)))]
            for pair in pairwise(layers):
                fewer, more = pair if len(pair[0]) < len(pair[1]) else pair[::-1]
                apart = np.abs(self.points[fewer, :1] - self.points[more, 0])
                found += zip(
                    fewer.tolist(), more[apart.argmin(axis=1)].tolist(), apart.min(axis=1).tolist(), strict=True
                )
        return found

    def beam_bars(self, chord: Chord) -> Ints:
        """A chord without the slab's mesh. The slab may host a beam's top bars too, but those are thicker."""
        rows, phi = chord.rows, self.bars.diameter[chord.rows]
        return rows[~self.bars.in_mesh[rows] | (phi >= phi.max(initial=16))]

    def corner_bars(self) -> list[tuple[Corner, int | None]]:
        """Each corner of the concrete, and the row of the bar that stands in it."""
        if not len(self.points):
            return [(corner, None) for corner in self.outline.corners]
        least_inset = shapely.distance(self.outline.shape.boundary, shapely.points(self.points)).min()
        found = []
        for corner in self.outline.corners:
            insets = (self.points - corner.point) @ corner.inward.T
            usual = np.minimum(np.where(insets > 0, insets, np.inf).min(axis=0), least_inset + 75)
            # A large chamfer pushes the bar away from the corner.
            reach = np.maximum(2 * self.bars.diameter, 40) + 0.7 * self.outline.shape.distance(
                shapely.Point(corner.point)
            )
            beyond = np.where((insets > 0).all(axis=1), (insets - usual).max(axis=1) - reach, np.inf)
            found.append((corner, int(beyond.argmin()) if beyond.min() <= 0 else None))
        return found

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


def cut(x: float, plane: Frame, outline: Outline, bars: Lengthwise) -> Section:
    bars = bars[bars.present(np.array([x]))[0]]
    points = bars.points_at(x)
    inside = outline.holds(points)
    return Section(x, plane, outline, bars[inside], points[inside])
