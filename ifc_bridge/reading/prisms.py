"""Extrusions of a polygon or a circle, built as the geometry kernel would build them in ten times the time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ..geometry.solid import Solid
from ..geometry.vectors import Ints
from .bodies import Placed
from .entities import SHAPE_FAULTS, Entity
from .facets import triangles_in
from .placements import IDENTITY, Placements, enlargement, moved, point_of

_Outline = list[tuple[float, float]]

# The kernel merges corners that lie nearer than this to each other, or to a line, in millimetres.
_SLIGHT = 0.1
# Beyond these sizes the kernel decides, behind its guards.
_LARGEST, _WIDEST_RADIUS, _MOST_CORNERS = 1e9, 5000.0, 200
# The kernel's facets of a circle: their least number, and how far they may lie inside it.
_FEWEST_FACETS, _DEFLECTION = 26, 0.25


class _NotPlain(Exception):
    pass


def prisms(items: Sequence[Placed], placements: Placements) -> Solid | None:
    """A closed shell for each. None if any is something else, or has anything odd about it."""
    try:
        solids = [_prism(placed, placements) for placed in items]
    except (_NotPlain, *SHAPE_FAULTS):
        return None
    return Solid.joined(solids) if len(solids) > 1 else solids[0] if solids else None


def _prism(placed: Placed, placements: Placements) -> Solid:
    (item, matrix), scale = placed, placements.scale
    profile, position, direction, depth = _arguments(item, "IfcExtrudedAreaSolid", 4)
    along = point_of(_of_class(direction, "IfcDirection"), 1.0)
    x, y, z = (part * depth * scale / math.hypot(*along) for part in along)
    _require(0 < depth * scale < _LARGEST and abs(z) > _SLIGHT and profile.get_argument(0) == "AREA")
    if profile.is_a() == "IfcCircleProfileDef":
        _require(x == y == 0 and (matrix is IDENTITY or enlargement(matrix) == 1))
    outline = _outline(profile, placements)
    vertices = np.array([(u, v, 0.0) for u, v in outline] + [(u + x, v + y, z) for u, v in outline])
    cap = _cap(outline)
    triangles = _convex_triangles(len(outline)) if cap is None else _triangles(cap, len(outline))
    if position is not None:
        vertices = moved(vertices, placements.axes(_well_posed(position)))
    if matrix is not IDENTITY:
        vertices, z = moved(vertices, matrix), z * np.linalg.det(matrix[:3, :3])
    _require(np.abs(vertices).max() < _LARGEST)
    return Solid(vertices, triangles if z > 0 else triangles[:, ::-1].copy())


def _outline(profile: Entity, placements: Placements) -> _Outline:
    """Anticlockwise."""
    scale, argument = placements.scale, profile.get_argument
    match profile.is_a():
        case "IfcArbitraryClosedProfileDef":
            return _polygon(argument(2), scale)
        case "IfcRectangleProfileDef":
            u, v = argument(3) * scale / 2, argument(4) * scale / 2
            _require(min(u, v) > _SLIGHT)
            outline = [(-u, -v), (u, -v), (u, v), (-u, v)]
        case "IfcCircleProfileDef":
            radius = argument(3) * scale
            _require(0.5 < radius < _WIDEST_RADIUS)
            count = max(_FEWEST_FACETS, math.ceil(math.pi / math.acos(1 - _DEFLECTION / radius)))
            angles = (math.tau * step / count for step in range(count))
            outline = [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        case _:
            raise _NotPlain
    if (position := argument(2)) is None:
        return outline
    (a, b, _, across), (c, d, _, up) = placements.axes(_of_class(position, "IfcAxis2Placement2D"))[:2].tolist()
    return [(a * u + b * v + across, c * u + d * v + up) for u, v in outline]


def _polygon(curve: Entity, scale: float) -> _Outline:
    if curve.is_a() == "IfcPolyline":
        points = [_of_class(point, "IfcCartesianPoint").get_argument(0) for point in curve.get_argument(0)]
    else:
        listed, segments = _arguments(curve, "IfcIndexedPolyCurve", 2)
        points = _of_class(listed, "IfcCartesianPointList2D").get_argument(0)
        if segments:
            runs = [_of_class(segment, "IfcLineIndex").get_argument(0) for segment in segments]
            _require(min(map(min, runs)) > 0 and all(a[-1] == b[0] for a, b in pairwise(runs)))
            points = [points[index - 1] for index in (runs[0][0], *(index for run in runs for index in run[1:]))]
    _require(3 < len(points) <= _MOST_CORNERS and set(map(len, points)) == {2} and points[0] == points[-1])
    outline = [(u * scale, v * scale) for u, v in points[:-1]]
    bulges = _bulges(outline)
    _require(min(map(abs, bulges)) > _SLIGHT)
    # A polygon turns its own way at its leftmost corner.
    return outline if bulges[outline.index(min(outline))] > 0 else outline[::-1]


def _bulges(outline: _Outline) -> list[float]:
    """How far each corner stands to the right of the line between its neighbours."""
    corners = zip([outline[-1], *outline[:-1]], outline, [*outline[1:], outline[0]], strict=True)
    return [((x - a) * (d - y) - (y - b) * (c - x)) / math.hypot(c - a, d - b) for (a, b), (x, y), (c, d) in corners]


def _cap(outline: _Outline) -> Ints | None:
    """None for a convex outline."""
    # A star turns one way throughout too, but it goes right and left more than once.
    rightwards = [after[0] > before[0] for before, after in pairwise([*outline, *outline[:2]])]
    if min(_bulges(outline)) > 0 and sum(a != b for a, b in pairwise(rightwards)) <= 2:
        return None
    polygon = shapely.Polygon(outline)
    _require(polygon.is_valid and shapely.minimum_clearance(polygon) > _SLIGHT)
    numbers = {corner: number for number, corner in enumerate(outline)}
    return np.array([[numbers[u, v] for u, v in triangle] for triangle in triangles_in(polygon).tolist()])


@lru_cache(maxsize=64)
def _convex_triangles(count: int) -> Ints:
    return _triangles(np.array([(0, corner, corner + 1) for corner in range(1, count - 1)]), count)


def _triangles(cap: Ints, count: int) -> Ints:
    a = np.arange(count)
    b = np.roll(a, -1)
    return np.concatenate([cap[:, ::-1], cap + count, np.c_[a, b, b + count], np.c_[a, b + count, a + count]])


def _well_posed(position: Entity) -> Entity:
    """Programs disagree on the x axis where the one that is given, or else X, runs along the z axis."""
    origin, axis, hint = _arguments(position, "IfcAxis2Placement3D", 3)
    _of_class(origin, "IfcCartesianPoint")
    z = (0, 0, 1) if axis is None else point_of(_of_class(axis, "IfcDirection"), 1.0)
    x = (1, 0, 0) if hint is None else point_of(_of_class(hint, "IfcDirection"), 1.0)
    _require(abs(z[0] * x[0] + z[1] * x[1] + z[2] * x[2]) < 0.99 * math.hypot(*z) * math.hypot(*x))
    return position


def _arguments(entity: Entity, ifc_class: str, count: int) -> list[Any]:
    return list(map(_of_class(entity, ifc_class).get_argument, range(count)))


def _of_class(entity: Entity, ifc_class: str) -> Entity:
    if entity.is_a() != ifc_class:
        raise _NotPlain
    return entity


def _require(condition: object) -> None:
    if not condition:
        raise _NotPlain
