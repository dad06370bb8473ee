"""A structure made ready for many pictures: what lies near a point, and the edges of its bodies."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ...checks.record import Location, Result
from ..geometry.solid import Solid
from ..geometry.vectors import Flags, Floats, Ints, dot, length
from ..structure import Embed, Member, Structure
from .topics import blamed

# Facets that meet at less than about 25 degrees stand for one curved face.
_SMOOTH = 0.9
_SEGMENTS_TO_A_BLOCK = 64


class Scene:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.bodies: list[Member | Embed] = [
            body for body in (*structure.members, *structure.embeds) if len(body.solid.triangles)
        ]
        self._edges: dict[Solid, Floats] = {}
        self._first_bars = np.searchsorted(structure.bars.owner, np.arange(len(structure.reinforcing) + 1)).tolist()

    def bodies_near(self, point: Floats, reach: float) -> list[Member | Embed]:
        """Nearest first."""
        apart = _distances(self._body_bounds, point)
        return [self.bodies[index] for index in np.argsort(apart, kind="stable")[: int((apart <= reach).sum())]]

    def segments_near(self, point: Floats, reach: float) -> Ints:
        """A superset, found block by block so that a picture never visits every bar."""
        blocks = np.flatnonzero(_distances(self._block_bounds, point) <= reach)
        segments = (blocks[:, None] * _SEGMENTS_TO_A_BLOCK + np.arange(_SEGMENTS_TO_A_BLOCK)).ravel()
        return segments[segments < len(self.structure.bars.start)]

    def edges(self, solid: Solid) -> Floats:
        """(edges, 2, 3): where the surface folds."""
        if solid not in self._edges:
            self._edges[solid] = _folds(solid)
        return self._edges[solid]

    def bars_of(self, element: str) -> Ints:
        return np.array(self._bar_range(element), dtype=int)

    def _bar_range(self, element: str) -> range:
        owner = self._owners.get(element)
        return range(0) if owner is None else range(self._first_bars[owner], self._first_bars[owner + 1])

    def bars_at_fault(self, results: Iterable[Result]) -> Flags:
        at_fault = np.zeros(len(self.structure.bars), dtype=bool)
        for result in results:
            for element in result.at_fault:
                if element in self._owners:
                    bars, ordinals = self._bar_range(element), result.bars_at_fault.get(element)
                    for bar in bars if ordinals is None else map(bars.__getitem__, ordinals):
                        at_fault[bar] = True
        return at_fault

    def location_of(self, result: Result) -> Location:
        """The result's own location, or else the box around what it blames."""
        if result.location is not None:
            return self._seen_edge_on(result.location)
        elements, bars = set(blamed(result)), self.structure.bars
        segments = bars.segments_of(np.concatenate([np.zeros(0, dtype=int), *map(self.bars_of, elements)]))
        boxes = [body.solid.bounds for body in self.bodies if body.element.id in elements]
        boxes += [u.bounds for u in self.structure.unread if u.element.id in elements and u.bounds is not None]
        points = np.concatenate([bars.start[segments], bars.end[segments], *boxes])
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else self.bounds
        return Location(point_mm=tuple((low + high) / 2 + self.structure.origin), size_mm=float(length(high - low)))

    def _seen_edge_on(self, location: Location) -> Location:
        """A distance of nothing to a face shows only where that face is seen as a line."""
        if location.look_along is None or location.measured_to_mm is None:
            return location
        point, along = np.array(location.point_mm) - self.structure.origin, np.array(location.look_along)
        if math.dist(location.point_mm, location.measured_to_mm) < 1:
            for body in self.bodies_near(point, 1.0):
                before, behind = body.solid.contains(np.array([point - 3 * along, point + 3 * along]))
                sides = body.solid.normals[np.abs(body.solid.normals @ along) < 0.1]
                if before != behind and len(sides):
                    level = sides[np.argmin(np.round(np.abs(sides[:, 2]), 2))]
                    return location.model_copy(update={"look_along": tuple(level.tolist())})
        return location

    @cached_property
    def bounds(self) -> Floats:
        points = np.concatenate([self._body_bounds, self._block_bounds]).reshape(-1, 3)
        return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 3))

    @cached_property
    def _owners(self) -> dict[str, int]:
        return {reinforcing.element.id: index for index, reinforcing in enumerate(self.structure.reinforcing)}

    @cached_property
    def _body_bounds(self) -> Floats:
        return np.array([body.solid.bounds for body in self.bodies]).reshape(-1, 2, 3)

    @cached_property
    def _block_bounds(self) -> Floats:
        bars = self.structure.bars
        if not len(bars.start):
            return np.zeros((0, 2, 3))
        firsts = np.arange(0, len(bars.start), _SEGMENTS_TO_A_BLOCK)
        low = np.minimum.reduceat(np.minimum(bars.start, bars.end), firsts)
        return np.stack([low, np.maximum.reduceat(np.maximum(bars.start, bars.end), firsts)], axis=1)


def _distances(boxes: Floats, point: Floats) -> Floats:
    return length(np.clip(point, boxes[:, 0], boxes[:, 1]) - point)


def _folds(solid: Solid) -> Floats:
    corners = solid.corners
    if not len(corners):
        return np.zeros((0, 2, 3))
    _, vertex = np.unique(np.round(corners.reshape(-1, 3), 1) + 0.0, axis=0, return_inverse=True)
    a = vertex.reshape(-1, 3)
    b = np.roll(a, -1, axis=1)
    edge = (np.minimum(a, b) * a.size + np.maximum(a, b)).ravel()
    order = np.argsort(edge, kind="stable")
    normals = solid.normals[order // 3]
    shared = np.diff(edge[order]) == 0
    smooth = shared & (dot(normals[:-1], normals[1:]) > _SMOOTH)
    kept = order[~np.r_[smooth, False] & ~np.r_[False, shared]]
    return np.stack([corners.reshape(-1, 3)[kept], np.roll(corners, -1, axis=1).reshape(-1, 3)[kept]], axis=1)


def clipped(starts: Floats, ends: Floats, normals: Floats, offsets: Floats) -> tuple[Flags, Floats, Floats]:
    """Segments cut to where `normal·point >= offset` for every plane: which remain, and their new ends."""
    a, b = starts @ normals.T - offsets, ends @ normals.T - offsets
    with np.errstate(divide="ignore", invalid="ignore"):
        share = a / (a - b)
    enter = np.where(a < 0, np.where(b < 0, 1.0, share), 0.0).max(axis=-1)
    leave = np.where(b < 0, np.where(a < 0, 0.0, share), 1.0).min(axis=-1)
    along = ends - starts
    return leave > enter, starts + enter[..., None] * along, starts + leave[..., None] * along
