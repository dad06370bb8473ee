"""The concrete of a cross-section, in a beam's or column's own y and z."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, dot, length, unit

# An edge shorter than this, or than a quarter of the least side, is a chamfer, a rounding or a groove.
_CHAMFER = 100.0
# What turning a model, or rounding its directions, does to a coordinate.
_NOISE = 1e-5


class Corner(NamedTuple):
    """Where two faces would meet without their chamfer, and the normal of each, pointing inwards."""

    point: Sequence[float]
    inward: Sequence[Sequence[float]]
    # From the point to the concrete.
    away: float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, points: Floats) -> Flags:
        left, bottom, right, top = self
        return np.array([left <= y <= right and bottom <= z <= top for y, z in points.tolist()], dtype=bool)

    def covers(self, other: Box) -> bool:
        return self.within(other) == other

    def within(self, window: Box) -> Box:
        """Turned inside out where the two do not meet."""
        return Box(*map(max, self[:2], window[:2]), *map(min, self[2:], window[2:]))


@frozen
class Outline:
    shape: BaseGeometry

    @classmethod
    def of_box(cls, box: Box) -> Outline:
        left, bottom, right, top = box
        ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
        outline = cls(cast("BaseGeometry", shapely.polygons(np.array(ring))))
        outline.__dict__.update(_points=ring, box=box)
        return outline

    @cached_property
    def _points(self) -> list[list[float]]:
        return shapely.get_coordinates(self.shape).tolist()

    @cached_property
    def box(self) -> Box | None:
        """If it is a rectangle that stands upright, for which most questions are plain arithmetic."""
        ring = self._points
        if len(ring) != 5 or any(min(abs(a[0] - b[0]), abs(a[1] - b[1])) > _NOISE for a, b in pairwise(ring)):
            return None
        y, z = zip(*ring, strict=True)
        box = Box(min(y), min(z), max(y), max(z))
        return box if min(box.right - box.left, box.top - box.bottom) > 1 else None

    @cached_property
    def _rings(self) -> list[Floats]:
        """Each with the concrete on its left; the outer ring of the largest part first."""
        if self.box:
            (y0, z0), (y1, z1), (y2, z2) = self._points[:3]
            return [np.array(self._points[:: 1 if (y1 - y0) * (z2 - z1) > (z1 - z0) * (y2 - y1) else -1])]
        parts = sorted(shapely.get_parts(shapely.orient_polygons(self.shape)), key=lambda part: -part.area)
        return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]

    @cached_property
    def edges(self) -> tuple[Floats, Floats]:
        return np.concatenate([ring[:-1] for ring in self._rings]), np.concatenate([ring[1:] for ring in self._rings])

    @cached_property
    def bounds(self) -> Floats:
        return np.array(self.box or self.shape.bounds).reshape(2, 2)

    @cached_property
    def centre(self) -> Floats:
        return (self.bounds[0] + self.bounds[1]) / 2

    @cached_property
    def diameter(self) -> float | None:
        """Of a round section, whose facets have their vertices on the true circle."""
        if self.box or len(ring := self._rings[0][:-1]) < 10:
            return None
        radii = length(ring - shapely.get_coordinates(self.shape.centroid))
        is_round = (
            np.ptp(radii) < 0.03 * radii.max() and self.shape.convex_hull.area > 0.92 * math.pi * radii.max() ** 2
        )
        return round(2 * float(radii.max()), 1) if is_round else None

    @cached_property
    def size(self) -> Floats:
        """Width and depth."""
        return self.bounds[1] - self.bounds[0] if self.diameter is None else np.full(2, self.diameter)

    @cached_property
    def depth(self) -> float:
        return float(self.size[1])

    @cached_property
    def area(self) -> float:
        solid_circle = self.diameter is not None and len(self._rings) == 1
        return math.pi * self.depth**2 / 4 if solid_circle else self.shape.area

    @property
    def perimeter(self) -> float:
        return float(length(np.diff(self._rings[0], axis=0)).sum())

    @cached_property
    def convex(self) -> bool:
        return self.box is not None or self.shape.area > 0.98 * self.shape.convex_hull.area

    def holds(self, points: Floats) -> Flags:
        if self.box:
            return self.box.holds(points)
        return shapely.intersects_xy(self.shape, points[:, 0], points[:, 1])

    def least_inset(self, points: Floats) -> float:
        """Of some points within it, from the nearest face."""
        if self.box:
            (left, bottom, right, top), (y, z) = self.box, points.T.tolist()
            return min(min(y) - left, min(z) - bottom, right - max(y), top - max(z))
        return float(shapely.distance(self.shape.boundary, shapely.points(points)).min())

    def _crossings(self, levels: Floats) -> tuple[Floats, Floats]:
        """Per level and edge: the y at which the edge passes the level, and +1, -1 or 0 for up, down or not at all."""
        a, b = self.edges
        z = levels[:, None]
        way = (b[:, 1] > z).astype(float) - (a[:, 1] > z)
        rise = np.where(a[:, 1] == b[:, 1], 1.0, b[:, 1] - a[:, 1])
        return a[:, 0] + (z - a[:, 1]) / rise * (b[:, 0] - a[:, 0]), way

    def widths(self, first: float, last: float) -> Floats:
        """The widths of concrete at even steps between two shares of the depth, leaving out an opening."""
        shares = first + (last - first) * (np.arange(20) + 0.5) / 20
        y, way = self._crossings(self.bounds[0, 1] + shares * self.depth)
        widths = (y * way).sum(axis=1)
        return widths[widths > 1] if (widths > 1).any() else self.size[:1]

    @cached_property
    def web_width(self) -> float:
        return float(self.size[0] if self.box else self.widths(0.25, 0.75).min())

    @cached_property
    def web_position(self) -> float:
        """The y of the middle of the web; of one web, in a box."""
        if self.box:
            return float(self.centre[0])
        y, way = self._crossings(self.centre[1:] + 0.01)
        faces = np.sort(y[way != 0])
        return float(faces[:2].mean()) if len(faces) else float(self.centre[0])

    def tension_width(self, *, top: bool) -> float:
        """The mean width of the half in tension; the web, where that half has no flange of its own."""
        if self.box:
            return self.web_width
        half, outer = ((0.5, 1.0), (0.75, 1.0)) if top else ((0.0, 0.5), (0.0, 0.25))
        return float(min(self.widths(*half).mean(), self.widths(*outer).max()))

    @cached_property
    def radius_of_gyration(self) -> float:
        """About the weakest axis."""
        if self.diameter is not None and len(self._rings) == 1:
            return self.diameter / 4
        a, b = (points - shapely.get_coordinates(self.shape.centroid) for points in self.edges)
        twice = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
        inertia = sum((points.T * twice) @ points for points in (a, b, a + b)) / 24
        return math.sqrt(np.linalg.eigvalsh(inertia)[0] / self.shape.area)

    @cached_property
    def corners(self) -> list[Corner]:
        """The salient corners; a round or round-ended section has none."""
        if self.diameter is not None:
            return []
        ring = self._rings[0]
        if self.box:
            points = ring.tolist()
            inward = [((a[1] - b[1]) / math.dist(a, b), (b[0] - a[0]) / math.dist(a, b)) for a, b in pairwise(points)]
            return [Corner(points[i + 1], (inward[i], inward[(i + 1) % 4]), 0.0) for i in range(4)]
        steps = np.diff(ring, axis=0)
        faces = np.flatnonzero(length(steps) >= min(_CHAMFER, self.size.min() / 4))
        found = []
        for one, other in zip(faces, np.roll(faces, -1), strict=True):
            into, out = unit(steps[[one, other]])
            inward = np.array([[-into[1], into[0]], [-out[1], out[0]]])
            if inward[0] @ out > 0.35:
                point = np.linalg.solve(inward, dot(inward, ring[[one, other]]))
                if max(math.dist(point, ring[one + 1]), math.dist(point, ring[other])) < 1.5 * _CHAMFER:
                    found.append(Corner(point.tolist(), inward.tolist(), self.shape.distance(shapely.Point(point))))
        return found
