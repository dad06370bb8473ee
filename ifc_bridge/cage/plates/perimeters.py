"""Punching steel as perimeters round its column, whether it is set out in rings, on rails or on a square grid."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, length, runs, unit
from .heads import Head
from .shear_legs import ShearLegs


@frozen
class Perimeters:
    """Arrays hold a value for each leg."""

    head: Head
    legs: ShearLegs

    @cached_property
    def distance(self) -> Floats:
        """From the column's face."""
        return self.head.distance_to(self.legs.point)

    @cached_property
    def _square_distance(self) -> Floats:
        """From the nearest face, square to it, as the rectangles of a grid are set out."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(self.head.column.outline))
        sides = np.diff(corners[:3], axis=0)
        return (np.abs((self.legs.point - corners[:4].mean(axis=0)) @ unit(sides).T) - length(sides) / 2).max(axis=1)

    @cached_property
    def count(self) -> int:
        """By whichever way of measuring puts the legs in the fewest lines."""
        ways = self.distance, self._square_distance, length(self.legs.point - self.head.centre)
        found = [runs(way, 0.15 * self.head.depth) for way in ways]
        spreads = [max(np.ptp(way[ring]) for ring in rings) for way, rings in zip(ways, found, strict=True)]
        tight = [len(rings) for rings, spread in zip(found, spreads, strict=True) if spread <= 0.2 * self.head.depth]
        return min(tight, default=max(min(map(len, found)), 1 + int(min(spreads) > 0.4 * self.head.depth)))

    @cached_property
    def outermost(self) -> float:
        """The distance of the last whole perimeter; the corners of a grid lie further out."""
        return float(min(self.distance.max(), self._square_distance.max()))

    @cached_property
    def _apart(self) -> Floats:
        return length(self.legs.point[:, None] - self.legs.point)

    @cached_property
    def radial(self) -> Floats:
        """How much further out a leg is than the nearest one inside it; 0 in the first perimeter."""
        inside = self.distance[:, None] - self.distance > 0.15 * self.head.depth
        nearest = np.where(inside, np.round(self._apart), np.inf).argmin(axis=1)
        return np.where(inside.any(axis=1), self.distance - self.distance[nearest], 0.0)

    @cached_property
    def pitch(self) -> float:
        """Between most perimeters; the most that is allowed if there is only one."""
        radial = self.radial[self.radial > 0]
        return float(np.percentile(radial, 75, method="lower")) if len(radial) else 0.75 * self.head.depth

    @cached_property
    def _round(self) -> Floats:
        """The gap to the next leg of the same perimeter each way round; NaN across an edge or a void."""
        offset = self.legs.point - self.head.centre
        bearing = np.arctan2(offset[:, 1], offset[:, 0])
        further = self.distance - self.distance[:, None]
        alike = np.abs(further) <= max(0.55 * self.pitch, 0.25 * self.head.depth)
        gaps = []
        for way in (-1, 1):
            turn = (way * (bearing - bearing[:, None])) % (2 * np.pi)
            turn = np.where(alike & (turn > 0.01), turn, np.inf)
            own, other = np.arange(len(turn)), turn.argmin(axis=1)
            gap = np.sqrt(np.maximum(self._apart[own, other] ** 2 - further[own, other] ** 2, 0))
            turned = np.minimum(turn[own, other], 2 * np.pi)
            # The chord says little of a gap that goes most of the way round.
            gap = np.where(turned > np.pi + 0.01, turned * length(offset), gap)
            gaps.append(np.where(self._in_slab(bearing + way * turned / 2, length(offset), other), gap, np.nan))
        return np.array(gaps)

    def _in_slab(self, bearing: Floats, radius: Floats, other: Ints) -> Flags:
        plate, way = self.head.around.plate, np.c_[np.cos(bearing), np.sin(bearing)]
        middle = self.head.centre + way * radius[:, None]
        paths = shapely.linestrings(np.stack([self.legs.point, middle, self.legs.point[other]], axis=1))
        beyond = shapely.contains_xy(plate.filled, *(middle + self.head.depth * way).T)
        return shapely.covers(plate.outline.union(self.head.column.outline.buffer(5)), paths) & beyond

    @cached_property
    def tangential(self) -> Floats:
        """The wider gap beside each leg; 0 where there is none to judge."""
        whole = self.distance <= self.outermost + 0.15 * self.head.depth
        return np.nan_to_num(self._round).max(axis=0) * whole

    @cached_property
    def served_width(self) -> Floats:
        """The length of its perimeter that each leg stands for."""
        gaps = self._round
        return np.nansum(gaps, axis=0) / np.maximum(np.isfinite(gaps).sum(axis=0), 1) * (self.tangential > 0)
