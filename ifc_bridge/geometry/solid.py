"""Closed triangle meshes: what is inside, where a line passes through, what a plane cuts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen
from .outline_edges import outline_from
from .vectors import Flags, Floats, Frame, Ints, all_three, cross, dot, firsts_of_each, indices_by, length, unit

# No edge of a real building lies along this ray, so it never grazes one.
_RAY = Frame.facing(np.zeros(3), np.array([0.3713906763541, 0.2228344058125, 0.9013456789012]))
_PAIRS_AT_ONCE = 400_000
# Up to here, leaving out the segments that miss a box takes longer than clipping them.
_FEW_SEGMENTS = 3000
_NO_AREA = shapely.Polygon()


@frozen
class Face:
    """The part of a solid's surface that lies in one plane. The frame's z points out of the solid."""

    frame: Frame
    corners: Floats  # (triangles, 3, 3)

    @property
    def normal(self) -> Floats:
        return self.frame.axes[2]

    @cached_property
    def outline(self) -> BaseGeometry:
        """In the frame's x and y."""
        flat = self.frame.local(self.corners)[..., :2]
        hull = _hull(flat.reshape(-1, 2))
        return hull if abs(hull.area - self.area) < 0.01 else shapely.union_all(shapely.polygons(flat), grid_size=1e-4)

    @cached_property
    def area(self) -> float:
        a, b, c = self.corners.transpose(1, 0, 2)
        return float(length(cross(b - a, c - a)).sum() / 2)


@frozen
class Solid:
    """One or more closed shells, which may touch or overlap. Triangles run anticlockwise seen from outside."""

    vertices: Floats
    triangles: Ints

    @classmethod
    def joined(cls, solids: Sequence[Solid]) -> Solid:
        offsets = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
        triangles = [solid.triangles + offset for solid, offset in zip(solids, offsets, strict=False)]
        return cls(np.concatenate([solid.vertices for solid in solids]), np.concatenate(triangles))

    @cached_property
    def _facets(self) -> tuple[Flags, Floats, Floats, Floats]:
        """Which triangles have an area; and the corners, normals and areas of those."""
        corners = self.vertices.take(self.triangles, 0)
        across = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
        areas = length(across)
        if not (whole := areas > 1e-4).all():
            corners, across, areas = corners[whole], across[whole], areas[whole]
        return whole, corners, across / areas[:, None], areas

    @property
    def corners(self) -> Floats:
        """(triangles, 3, 3), without those that have no area."""
        return self._facets[1]

    @property
    def normals(self) -> Floats:
        return self._facets[2]

    @property
    def areas(self) -> Floats:
        return self._facets[3]

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of the axis-parallel box."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def volume(self) -> float:
        return float(dot(self.corners[:, 0] - self.bounds[0], self.normals) @ self.areas / 3)

    @cached_property
    def planes(self) -> tuple[Floats, Floats, Ints]:
        """Normal and offset of each distinct plane, largest first, and the plane of each triangle."""
        order = (-self.areas.round(1)).argsort(kind="stable").tolist()
        leaders, plane_of = self._planes_of_few(order) if len(order) <= 60 else self._planes_of_many(order)
        normals = self.normals.take(leaders, 0)
        return normals, dot(normals, self.corners[:, 0].take(leaders, 0)), plane_of

    def _planes_of_few(self, order: list[int]) -> tuple[list[int], Ints]:
        """The first triangle of each plane, and the plane of each triangle. All are compared at once."""
        heights = (self.corners - self.bounds[0]) @ self.normals.T
        off = np.abs(heights - heights[:, 0].diagonal()).max(axis=1, initial=0)
        coplanar = ((self.normals @ self.normals.T > 0.9999) & (off.T < 0.05)).tolist()
        plane_of, leaders = [-1] * len(order), []
        for index in order:
            if plane_of[index] < 0:
                for other in (index, *compress(range(len(order)), coplanar[index])):
                    plane_of[other] = len(leaders) if plane_of[other] < 0 else plane_of[other]
                leaders.append(index)
        return leaders, np.array(plane_of, dtype=int)

    def _planes_of_many(self, order: list[int]) -> tuple[list[int], Ints]:
        plane_of, leaders = np.full(len(order), -1), []
        for index in order:
            if plane_of[index] < 0:
                normal = self.normals[index]
                like = np.flatnonzero((plane_of < 0) & (self.normals @ normal > 0.9999))
                flat = np.abs((self.corners[like] - self.corners[index, 0]) @ normal).max(axis=1) < 0.05
                plane_of[like[flat]] = plane_of[index] = len(leaders)
                leaders.append(index)
        return leaders, plane_of

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        normals, _, plane_of = self.planes
        return tuple(
            Face(Frame.facing(self.corners[triangles[0], 0], normals[plane]), self.corners[triangles])
            for plane, triangles in indices_by(plane_of).items()
        )

    @cached_property
    def convex(self) -> bool:
        """Whether this is one convex shell, for which every question has a quick answer."""
        if not 0 < len(self.corners) <= 1000:
            return False
        normals, offsets, _ = self.planes
        return bool((self.vertices @ normals.T - offsets).max() < 0.05)

    @cached_property
    def six_sided(self) -> bool:
        """Convex, with the corners and faces of a box, though not always its angles."""
        return len(self.vertices) == 8 and self.convex and len(self.planes[0]) == 6

    def contains(self, points: Floats) -> Flags:
        """Which points are inside. A point on the surface may fall either way."""
        inside = np.zeros(len(points), dtype=bool)
        near = all_three((points >= self.bounds[0]) & (points <= self.bounds[1])).nonzero()[0]
        for chunk in self._chunks(near):
            if self.convex:
                normals, offsets, _ = self.planes
                inside[chunk] = (points[chunk] @ normals.T <= offsets).all(axis=1)
            else:
                inside[chunk] = self._winding(points[chunk]) > 0
        return inside

    def clip(self, starts: Floats, ends: Floats) -> tuple[Ints, Floats, Floats]:
        """The stretches of segments that lie inside: the segment's index, and from and to as shares of its length.

        Stretches come in order of segment, then along it.
        """
        if len(starts) < _FEW_SEGMENTS and self.six_sided:
            return self._clip_convex(starts, ends)
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        near = all_three((high >= self.bounds[0]) & (low <= self.bounds[1])).nonzero()[0]
        if not len(near):
            return near, np.zeros(0), np.zeros(0)
        clip = self._clip_convex if self.convex else self._clip_any
        found = []
        for chunk in self._chunks(near):
            index, enter, leave = clip(starts.take(chunk, 0), ends.take(chunk, 0))
            found.append((chunk[index], enter, leave))
        if len(found) == 1:
            return found[0]
        index, enter, leave = map(np.concatenate, zip(*found, strict=True))
        return index, enter, leave

    def section(self, plane: Frame) -> BaseGeometry:
        """What the plane cuts, in its x and y. Do not cut exactly through a face."""
        local = plane.local(self.vertices)
        if self.six_sided:
            return self._section_of_six(local.tolist())
        above = local[:, 2] > 0
        first, second = self._fold_ends if self.convex else self._edges
        crossing = (above[first] != above[second]).nonzero()[0]
        if len(crossing) < 3:
            return _NO_AREA
        first, second = first[crossing], second[crossing]
        # Both triangles of an edge must give the very same point.
        rising = above[second]
        low, high = local.take(np.where(rising, first, second), 0), local.take(np.where(rising, second, first), 0)
        points = low[:, :2] + (high - low)[:, :2] * (low[:, 2:] / (low[:, 2:] - high[:, 2:]))
        if self.convex:
            return _convex_cut(points)
        # In each triangle the cut runs from the falling edge to the rising one, with the solid on its left.
        outline = outline_from(points[~rising].round(3), points[rising].round(3))
        return self._section_of_shells(plane, points) if outline is None else shapely.simplify(outline, 5e-3)

    def _section_of_shells(self, plane: Frame, points: Floats) -> BaseGeometry:
        """From pairs of points, where shells that touch or overlap make the lines between them cross."""
        lines = shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=1e-3)
        cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
        inside = self.contains(plane.world(shapely.get_coordinates(shapely.point_on_surface(cells))))
        return shapely.simplify(shapely.union_all(cells[inside]), 5e-3) if inside.any() else _NO_AREA

    def _section_of_six(self, corners: list[list[float]]) -> BaseGeometry:
        """For a dozen edges, plain numbers are quicker than arrays."""
        points = []
        for first, second in self._folds:
            one, other = corners[first], corners[second]
            if (one[2] > 0) != (other[2] > 0):
                (x, y, z), (u, v, w) = (one, other) if other[2] > 0 else (other, one)
                points.append((x + (u - x) * (z / (z - w)), y + (v - y) * (z / (z - w))))
        return _convex_cut(np.array(points)) if len(points) >= 3 else _NO_AREA

    def shadow(self, plane: Frame) -> BaseGeometry:
        """The outline seen along the plane's normal, in its x and y, with through holes."""
        flat = plane.local(self.corners[self.normals @ plane.axes[2] > 1e-6])[..., :2]
        return shapely.simplify(shapely.union_all(shapely.polygons(flat), grid_size=1e-3), 5e-3)

    @cached_property
    def _edges(self) -> tuple[Ints, Ints]:
        """The two vertices of each triangle's three edges, triangle by triangle."""
        return self.triangles.reshape(-1), self.triangles[:, (1, 2, 0)].reshape(-1)

    @cached_property
    def _folds(self) -> list[tuple[int, int]]:
        """Of a convex solid, the edges in which two planes meet."""
        planes_of: dict[tuple[int, int], list[int]] = {}
        for corners, plane in zip(self.triangles[self._facets[0]].tolist(), self.planes[2].tolist(), strict=True):
            a, b, c = sorted(corners)
            for edge in ((a, b), (b, c), (a, c)):
                planes_of.setdefault(edge, []).append(plane)
        return [edge for edge, planes in planes_of.items() if len(planes) != 2 or planes[0] != planes[1]]

    @cached_property
    def _fold_ends(self) -> Ints:
        return np.array(self._folds).T

    def _chunks(self, indices: Ints) -> list[Ints]:
        size = max(1, _PAIRS_AT_ONCE // max(1, len(self.corners)))
        return [indices[start : start + size] for start in range(0, len(indices), size)]

    @cached_property
    def _edge_planes(self) -> tuple[Floats, Floats]:
        """For each triangle the three planes that stand on its edges, facing inwards."""
        inward = unit(cross(self.normals[:, None], np.roll(self.corners, -1, axis=1) - self.corners))
        return inward, dot(inward, self.corners)

    def _on_triangles(self, points: Floats, triangles: Ints, margin: float) -> Flags:
        inward, offsets = self._edge_planes
        return (dot(inward[triangles], points[:, None]) - offsets[triangles]).min(axis=1) >= -margin

    @cached_property
    def _seen_along_ray(self) -> tuple[Floats, Floats, Floats]:
        """Each triangle's edges as line equations in the plane across the ray, and which way it faces."""
        flat = _RAY.local(self.corners - self.bounds[0])[..., :2]
        facing = np.sign(self.normals @ _RAY.axes[2])
        along = np.roll(flat, -1, axis=1) - flat
        inward = np.stack([-along[..., 1], along[..., 0]], axis=-1) * facing[:, None, None]
        return inward, dot(inward, flat), facing

    def _winding(self, points: Floats) -> Floats:
        """How many shells hold each point: surfaces that the ray leaves through, less those it enters through."""
        inward, offsets, facing = self._seen_along_ray
        flat = _RAY.local(points - self.bounds[0])[:, :2]
        hit = flat @ inward[:, 0].T > offsets[:, 0]
        hit &= flat @ inward[:, 1].T > offsets[:, 1]
        hit &= flat @ inward[:, 2].T > offsets[:, 2]
        point, triangle = np.nonzero(hit)
        ahead = dot(self.corners[triangle, 0] - points[point], self.normals[triangle]) * facing[triangle] > 0
        return np.bincount(point[ahead], facing[triangle[ahead]], minlength=len(points))

    def _clip_convex(self, starts: Floats, ends: Floats) -> tuple[Ints, Floats, Floats]:
        normals, offsets, _ = self.planes
        return behind_planes(normals @ starts.T - offsets[:, None], normals @ ends.T - offsets[:, None])

    def _clip_any(self, starts: Floats, ends: Floats) -> tuple[Ints, Floats, Floats]:
        offsets = dot(self.normals, self.corners[:, 0])
        a, b = starts @ self.normals.T - offsets, ends @ self.normals.T - offsets
        segment, triangle = np.nonzero((a > 0) != (b > 0))
        share = a[segment, triangle] / (a[segment, triangle] - b[segment, triangle])
        hit = self._on_triangles(starts[segment] + share[:, None] * (ends - starts)[segment], triangle, 1e-3)
        every = np.arange(len(starts))
        segment = np.concatenate([every, segment[hit], every])
        share = np.concatenate([np.zeros(len(starts)), share[hit], np.ones(len(starts))])
        order = np.lexsort((share, segment))
        segment, share = segment[order], share[order]
        piece = np.flatnonzero((np.diff(segment) == 0) & (np.diff(share) > 1e-9))
        index, enter, leave = segment[piece], share[piece], share[piece + 1]
        inside = self.contains(starts[index] + ((enter + leave) / 2)[:, None] * (ends - starts)[index])
        return merged_stretches(index[inside], enter[inside], leave[inside], 1e-7)


def behind_planes(a: Floats, b: Floats) -> tuple[Ints, Floats, Floats]:
    """As `Solid.clip`, from the heights of the segments' starts and ends above a convex solid's planes, by row."""
    # The share of the segment that lies outside each plane, counted from its start and from its end.
    span = np.maximum(np.abs(a - b), 1e-200)
    enter, leave = (a / span).max(axis=0, initial=0.0), 1 - (b / span).max(axis=0, initial=0.0)
    index = (leave > enter).nonzero()[0]
    return index, enter[index], leave[index]


def merged_stretches(index: Ints, enter: Floats, leave: Floats, gap: float | Floats) -> tuple[Ints, Floats, Floats]:
    """Joins stretches (shares from 0 to 1) of one segment that overlap or lie within `gap` of one another."""
    if not len(index):
        return index, enter, leave
    order = np.lexsort((enter, index))
    index, enter, leave, gap = index[order], enter[order], leave[order], np.broadcast_to(gap, order.shape)[order]
    # Adding 2 per segment lets one running maximum serve all segments.
    reach = np.maximum.accumulate(leave + 2 * index) - 2 * index
    first = firsts_of_each(index)
    first[1:] |= enter[1:] > reach[:-1] + gap[1:]
    return index[first], enter[first], np.maximum.reduceat(leave, first.nonzero()[0])


def _convex_cut(points: Floats) -> BaseGeometry:
    hull = _hull(points)
    return _NO_AREA if not hull.area > 0 else hull if len(points) <= 4 else shapely.simplify(hull, 1e-3)


def _hull(points: Floats) -> BaseGeometry:
    return cast("BaseGeometry", shapely.convex_hull(shapely.linestrings(points)))
