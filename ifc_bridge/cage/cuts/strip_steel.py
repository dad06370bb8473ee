"""The steel that shares a plate's forces with one bar, on a metre's width."""

from __future__ import annotations

from dataclasses import field
from functools import cached_property

import numpy as np
import shapely

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.pairs import PARALLEL
from ...geometry.vectors import Floats, Ints, is_in
from ..cage import Cage
from ..plates.layers import Layer, Layers, Side
from .anchored import STRIP_WIDTH, Strips, anchored_strips, measurable_points
from .chords import FaceSteel
from .holds import HeldPieces


@frozen
class StripSteel:
    """At some points in the plate's x and y, all measured at once."""

    cage: Cage
    member: int
    layers: Layers
    points: Floats
    _strips: dict[Layer, Strips] = field(default_factory=dict)
    _shares: dict[tuple[Layer, Materials], Floats] = field(default_factory=dict)

    @cached_property
    def _measured_at(self) -> Floats:
        return measurable_points(self.layers[0], self.points)

    def _of(self, layer: Layer) -> Strips:
        if layer not in self._strips:
            self._strips[layer] = anchored_strips(self.cage, self.member, layer, self._measured_at, cut_at=self.points)
        return self._strips[layer]

    def at(self, point: int, layer: Layer, own: Ints, side: Side, materials: Materials) -> FaceSteel | None:
        """`own` is the bar of `layer`, or the two of a lap. None where it cannot be measured."""
        strips = self._of(layer)
        gap = strips.gap_of[point]
        rows = np.flatnonzero(strips.gap == gap)
        is_own = is_in(layer.legs.bar[strips.leg[rows]], own)
        drawn = min(strips.gaps.steel[gap], strips.gaps.densest[gap])
        if not (len(rows) and drawn > 1):
            return None
        if (layer, materials) not in self._shares:
            self._shares[layer, materials] = strips.holds.shares(materials)
        shares, areas = self._shares[layer, materials][rows], layer.legs.area[strips.leg[rows]]
        held = shares[is_own].max() if is_own.any() else self._share_at_edge(point, layer, own, materials)
        # A bar that is held as well as this one takes as much.
        area = drawn * (areas @ np.minimum(shares / max(held, 1e-3), 1)) / areas.sum()
        d = float(layer.depth(strips.gaps[np.array([gap])], side)[0])
        if area < 1:
            return None
        first_moment, deepest = self._all_steel(point, layer, side)
        outer = max(layer.field.plate.thickness - max(d, deepest), 0) * STRIP_WIDTH
        return FaceSteel(float(area), d, outer, first_moment, max(2 * d / max(d, deepest) - 1, 0))

    def _share_at_edge(self, point: int, layer: Layer, own: Ints, materials: Materials) -> float:
        """Strips leave out a bar that runs close along an edge."""
        station = float(self.points[point] @ layer.direction)
        legs = layer.legs[is_in(layer.legs.bar, own) & layer.legs.cut_by(station)]
        if not len(legs):
            return 1.0
        axes = np.eye(3)
        axes[:2, :2] = layer.axes
        start, end = (layer.field.plate.frame.world(ends @ axes) for ends in (legs.start, legs.end))
        part = (station - legs.start[:, 0]) / (legs.end - legs.start)[:, 0]
        holds = HeldPieces(self.cage, self.member, legs.bar, start, end).holds(np.arange(len(legs)), part)
        return float(holds.shares(materials).max())

    def _all_steel(self, point: int, layer: Layer, side: Side) -> tuple[float | None, float]:
        """Area times depth of all that runs the same way, and the greatest depth. Unknown over a support."""
        known = bool(shapely.contains_xy(layer.field.shape, *self.points[point]))
        total = deepest = 0.0
        for other in self.layers:
            along = abs(other.direction @ layer.direction)
            if along > PARALLEL:
                strips = self._of(other)
                gaps = strips.gaps[strips.gap_of[[point]]]
                steel, depth = float(max(gaps.densest[0], gaps.steel[0])), float(other.depth(gaps, side)[0])
                total, deepest = total + steel * depth, max(deepest, depth if steel > 0 else 0)
            else:
                known &= bool(along < 0.1)
        return total if known and total > 0 else None, deepest
