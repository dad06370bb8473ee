"""Block walls that lie in one plane and meet are one facade, however the exporter split them.

A facade's frame has x along the wall, y up and z through it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.block_walls.guide import LEAF
from ..geometry.pairs import connected, overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Frame, indices_by, unit
from ..structure import Kind, Member, Substance

Span = tuple[float, float]
HAIRLINE = 2.0
# A body may include plaster on both faces.
THINNEST, THICKEST = 340.0, 470.0
# Walls in line may stand this far apart, with a cross wall between them.
_ACROSS_A_WALL = 450.0
_SURROUNDINGS = 600.0
# Walls on top of one another may leave room for a bed of mortar.
BED_JOINT = 50.0
_ALL = (-np.inf, np.inf)
# No face of a real model lies this far off a round figure, so a cut there never grazes one.
OFF_FACES = 0.37


class Body(NamedTuple):
    """A wall element, all the layer parts of one, or one straight leg of it."""

    members: tuple[Member, ...]
    solid: Solid
    # Of the product that it is named after, if it is.
    nominal: float | None
    # Counted from 1 in a wall that turns corners.
    leg: int = 0


def normal_of(body: Body) -> Floats | None:
    """The level direction in which the body is as thick as a block."""
    normals, _, plane_of = body.solid.planes
    largest = normals[np.argsort(-np.round(np.bincount(plane_of, body.solid.areas)), kind="stable")[:12]]
    level = unit(largest[np.abs(largest[:, 2]) < 0.02] * [1, 1, 0])
    depths = np.ptp(body.solid.vertices @ level.T, axis=0)
    fitting = np.flatnonzero((depths >= THINNEST) & (depths <= THICKEST))
    exact = [row for row in fitting if abs(depths[row] - (body.nominal or 0)) < 10]
    normal = level[(exact or fitting)[0]] if len(fitting) else None
    return None if normal is None or _loses_a_leaf(body.solid, normal) else normal


def _loses_a_leaf(solid: Solid, normal: Floats) -> bool:
    if len(solid.corners) <= 12:
        return False
    frame = Frame.facing(solid.vertices[0], normal)
    depth = frame.local(solid.vertices)[:, 2]
    planes = (np.array([0, 0, at + OFF_FACES]) for at in (depth.min() + LEAF / 2, depth.max() - LEAF / 2))
    return one_stops_short([solid.section(Frame(frame.world(at), frame.axes)) for at in planes])


def one_stops_short(cores: Sequence[BaseGeometry]) -> bool:
    """One leaf ends further below the other's top than the recess for a floor explains."""
    tops = [core.bounds[3] for core in cores if not core.is_empty]
    return len(tops) == 2 and abs(tops[0] - tops[1]) > 700


@dataclass(eq=False)
class Facade:
    frame: Frame
    bodies: list[Body]
    neighbours: list[Member]
    _sections: dict[tuple[Member, int], BaseGeometry] = field(default_factory=dict)

    def plane(self, depth: float) -> Frame:
        return Frame(self.frame.world(np.array([0, 0, depth + OFF_FACES])), self.frame.axes)

    def cut(self, members: Iterable[Member], depth: float) -> BaseGeometry:
        """What a plane parallel to the wall cuts of other members."""
        found = []
        for member in members:
            key = member, round(depth)
            if key not in self._sections:
                self._sections[key] = member.solid.section(self.plane(depth))
            found.append(self._sections[key])
        return shapely.union_all(found)

    @cached_property
    def _reaches(self) -> Floats:
        """Per neighbour, its least and greatest x and y."""
        flat = [self.frame.local(member.solid.vertices)[:, :2] for member in self.neighbours]
        return np.array([[points.min(axis=0), points.max(axis=0)] for points in flat]).reshape(-1, 2, 2)

    def of_kind(self, *kinds: Kind, concrete: bool = False, x: Span = _ALL, y: Span = _ALL) -> list[Member]:
        """The neighbours that come within a metre of a rectangle of the elevation."""
        low, high = np.transpose([x, y])
        near = ((self._reaches[:, 0] <= high + 1000) & (self._reaches[:, 1] >= low - 1000)).all(axis=1)
        found = (self.neighbours[index] for index in np.flatnonzero(near).tolist())
        return [m for m in found if m.kind in kinds and not (concrete and m.substance is Substance.OTHER)]

    @cached_property
    def elevations(self) -> list[BaseGeometry]:
        return [self._elevation(body) for body in self.bodies]

    def depths(self, body: Body) -> Span:
        depth = self.frame.local(body.solid.vertices)[:, 2]
        return float(depth.min()), float(depth.max())

    def _elevation(self, body: Body) -> BaseGeometry:
        """A niche that takes away the core of one leaf is an opening too."""
        near, far = self.depths(body)
        cores = (body.solid.section(self.plane(depth)) for depth in (near + LEAF / 2, far - LEAF / 2))
        holes = [shapely.Polygon(ring) for core in cores for part in pieces(core) for ring in part.interiors]
        niches = [hole for hole in holes if min(size_of(hole)) >= 400]
        return closed(body.solid.shadow(self.frame)).difference(shapely.union_all(niches))

    @cached_property
    def elevation(self) -> BaseGeometry:
        return closed(shapely.union_all(self.elevations))

    @cached_property
    def unbroken(self) -> BaseGeometry:
        """With the concrete walls and columns that pass through it."""
        crossing = self.cut(self.of_kind(Kind.WALL, Kind.COLUMN, concrete=True), 0)
        return closed(shapely.union_all([self.elevation, crossing]))


def facades(bodies: Sequence[Body], normals: Floats, members: Sequence[Member]) -> Iterator[Facade]:
    bounds = np.array([body.solid.bounds for body in bodies])
    a, b = overlapping_boxes(bounds[:, 0] - _ACROSS_A_WALL, bounds[:, 1] + _ACROSS_A_WALL, bounds[:, 0], bounds[:, 1])
    meet = np.array([_in_line(bodies[i], normals[i], bodies[j], normals[j]) for i, j in zip(a, b, strict=True)])
    others = np.array([member.solid.bounds for member in members])
    own, near = overlapping_boxes(
        bounds[:, 0] - _SURROUNDINGS, bounds[:, 1] + _SURROUNDINGS, others[:, 0], others[:, 1]
    )
    # The floor that holds a wall may lie on a ring beam or on another wall.
    slabs = np.flatnonzero([member.kind is Kind.SLAB for member in members])
    under, over = overlapping_boxes(
        bounds[:, 0] - 20, bounds[:, 1] + [20, 20, 3000], others[slabs, 0], others[slabs, 1]
    )
    own, near = np.r_[own, under], np.r_[near, slabs[over]]
    near_of = indices_by(own)
    for first, rows in indices_by(connected(len(bodies), a[meet], b[meet])).items():
        group = [bodies[row] for row in rows]
        frame = Frame.facing(np.zeros(3), normals[first])
        start = min(float(frame.local(body.solid.vertices)[:, 0].min()) for body in group)
        depth = frame.local(bodies[first].solid.vertices)[:, 2]
        frame = Frame(frame.world(np.array([start, 0, (depth.min() + depth.max()) / 2])), frame.axes)
        built_of = {member for body in group for member in body.members}
        around = np.unique(np.concatenate([near[near_of[row]] for row in rows]))
        yield Facade(frame, group, [members[index] for index in around if members[index] not in built_of])


def _in_line(one: Body, normal: Floats, other: Body, other_normal: Floats) -> bool:
    if abs(normal @ other_normal) < 0.99999:
        return False
    frame = Frame.facing(one.solid.vertices[0], normal)
    a, b = frame.local(one.solid.vertices), frame.local(other.solid.vertices)
    gap = np.maximum(a.min(axis=0) - b.max(axis=0), b.min(axis=0) - a.max(axis=0))
    return bool(gap[0] <= _ACROSS_A_WALL and gap[1] <= BED_JOINT and gap[2] < -300)


def closed(shape: BaseGeometry) -> BaseGeometry:
    """Without the hairlines that rounding leaves between bodies."""
    grown = shape.buffer(HAIRLINE / 2, join_style="mitre")
    return grown.buffer(-HAIRLINE / 2, join_style="mitre").simplify(0.01)


def pieces(shape: BaseGeometry) -> list[Any]:
    return [part for part in shapely.get_parts(shape) if part.area > 1]


def extent(shape: BaseGeometry, axis: int) -> Span:
    return shape.bounds[axis], shape.bounds[axis + 2]


def size_of(shape: BaseGeometry) -> Span:
    x0, y0, x1, y1 = shape.bounds
    return x1 - x0, y1 - y0


def along(shape: BaseGeometry, axis: int, at: float) -> list[Span]:
    """Where a level line (axis 0) at the height `at`, or a plumb line (axis 1) at that x, lies in the shape."""
    if shape.is_empty:
        return []
    ends = [(shape.bounds[axis] - 1, at + OFF_FACES), (shape.bounds[axis + 2] + 1, at + OFF_FACES)]
    line = shapely.LineString([end[::-1] if axis else end for end in ends])
    parts = shapely.get_parts(shape.intersection(line))
    return merged((part.bounds[axis], part.bounds[axis + 2]) for part in parts if part.length > 0)


def merged(spans: Iterable[Span], gap: float = HAIRLINE) -> list[Span]:
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1] + gap:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def without(spans: Iterable[Span], holes: Iterable[Span]) -> list[Span]:
    left = list(spans)
    for low, high in holes:
        left = [
            part
            for start, end in left
            for part in ((start, min(end, low)), (max(start, high), end))
            if part[1] - part[0] > HAIRLINE
        ]
    return left


def overlap(a: Span, b: Span) -> float:
    return min(a[1], b[1]) - max(a[0], b[0])
