"""Where an element lies, when its shape cannot or need not be read."""

from __future__ import annotations

import numpy as np

from ..geometry.vectors import Floats
from .bodies import Bodies
from .directrix import NotAnalytic, pieces_of
from .entities import SHAPE_FAULTS, Entity, is_a
from .placements import moved


def bounds_of(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def rough_bounds(entity: Entity, bodies: Bodies) -> Floats | None:
    """In world coordinates; None where even that is unknown."""
    try:
        world, shapes = bodies.placements.of(entity), {}
        corners = []
        for item, matrix in bodies.items(entity):
            if item.id() not in shapes:
                shapes[item.id()] = _points(item, bodies)
            points, margin = shapes[item.id()]
            corners += [*(bounds_of(moved(points, world @ matrix)) + np.array([[-margin], [margin]]))]
        return bounds_of(np.array(corners))
    except SHAPE_FAULTS:
        return None


def _points(item: Entity, bodies: Bodies) -> tuple[Floats, float]:
    units = bodies.file.units
    if is_a(item, "IfcSweptDiskSolid"):
        try:
            pieces = pieces_of(item[0], units.millimetres, units.radians, (item[3], item[4]))
            return np.array([point for piece in pieces for point in piece if point]), item[1] * units.millimetres
        except NotAnalytic:
            pass
    return (bodies.facets(item) or bodies.kernel.item(item)).vertices, 0.0
