"""Where an element lies, when its shape cannot or need not be read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..geometry.vectors import Floats
from .bodies import Bodies
from .directrix import NotAnalytic, pieces_of
from .entities import SHAPE_FAULTS, Entity, attribute, entities_in, is_a, is_any
from .placements import IDENTITY, moved, scaled

_MOST_LOOKED_AT = 10_000
_SHAPE_PARTS = frozenset(
    ("IfcProductRepresentation", "IfcRepresentation", "IfcRepresentationItem", "IfcRepresentationMap")
)


def bounds_of(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def rough_bounds(entity: Entity, bodies: Bodies) -> Floats | None:
    """In world coordinates; None where even that is unknown."""
    try:
        world, shapes = bodies.placements.of(entity), {}
        corners, items = [], bodies.items(entity)
        if len(items) > _MOST_LOOKED_AT:
            return None
        for item, matrix in items:
            if item.id() not in shapes:
                shapes[item.id()] = _points(item, bodies)
            points, margin = shapes[item.id()]
            corners += [*(bounds_of(moved(points, world @ matrix)) + np.array([[-margin], [margin]]))]
        return bounds_of(np.array(corners))
    except SHAPE_FAULTS:
        return None


def traces_of(entity: Entity, bodies: Bodies) -> Floats | None:
    """The box round the points that are left of a damaged bar: a hint at its member, and no measure."""
    world, points = IDENTITY, []
    with suppress(*SHAPE_FAULTS):
        world = bodies.placements.of(entity)
    with suppress(*SHAPE_FAULTS):
        waiting, seen = [(shape, world) for shape in entities_in(entity[6])], set()
        while waiting and len(seen) < _MOST_LOOKED_AT:
            part, matrix = waiting.pop()
            if part.id() in seen or not is_any(part, _SHAPE_PARTS):
                continue
            seen.add(part.id())
            inner = [found for value in part for found in entities_in(value)]
            if part.is_a() == "IfcMappedItem":
                inner = entities_in(part[0])
                with suppress(*SHAPE_FAULTS):
                    matrix = matrix @ bodies.placements.mapping(part, part[0].id())
            elif part.is_a() == "IfcRepresentationMap":
                inner = entities_in(part[1])
            points += [moved(np.array(point), matrix) for point in _usable_points(part, bodies.placements.scale)]
            waiting += [(each, matrix) for each in inner]
    return bounds_of(np.array(points)) if points else None


def _usable_points(part: Entity, scale: float) -> Iterator[tuple[float, ...]]:
    rows = (part[0],) if part.is_a() == "IfcCartesianPoint" else attribute(part, "CoordList")
    for row in rows if isinstance(rows, tuple) else ():
        with suppress(*SHAPE_FAULTS):
            if len(row) == 3:
                yield scaled(row, scale)


def _points(item: Entity, bodies: Bodies) -> tuple[Floats, float]:
    units = bodies.file.units
    if is_a(item, "IfcSweptDiskSolid"):
        try:
            pieces = pieces_of(item[0], units.millimetres, units.radians, (item[3], item[4]))
            return np.array([point for piece in pieces for point in piece if point]), item[1] * units.millimetres
        except NotAnalytic:
            pass
    return (bodies.facets(item) or bodies.kernel.item(item)).vertices, 0.0
