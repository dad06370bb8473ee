"""What a file says about where a member starts and how its section is turned."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..geometry.vectors import Floats, Frame, unit
from .bodies import Bodies, Placed
from .elements import Source
from .entities import SHAPE_FAULTS, Entity, attribute, is_a, text_of
from .placements import moved, point_of, scaled


@dataclass(frozen=True, eq=False)
class OwnAxes:
    """In IFC world coordinates. Each part is None where the file does not have it."""

    # The first and last point of a straight Axis representation.
    axis: Floats | None = None
    # The direction in which the body is extruded, and the x of its profile.
    extrusion: Floats | None = None
    profile_x: Floats | None = None
    placement: Frame | None = None


def own_axes(source: Source) -> OwnAxes:
    bodies, found = source.describer.bodies, {}
    with suppress(*SHAPE_FAULTS):
        world = bodies.placements.of(source.entity)
        found["placement"] = Frame(world[:3, 3], unit(world[:3, :3].T))
        with suppress(*SHAPE_FAULTS):
            found["axis"] = _axis(source.entity, bodies, world)
        found["extrusion"], found["profile_x"] = _extrusion(bodies.items(source.entity)[0], bodies, world)
    return OwnAxes(**found)


def _axis(product: Entity, bodies: Bodies, world: Floats) -> Floats | None:
    named = [each for each in product[6][2] if text_of(each[1]).lower() == "axis"]
    curves = bodies.items_of(named[0]) if named else []
    if not curves:
        return None
    first, last = (
        moved(ends_of(each.item, bodies.placements.scale), world @ each.matrix) for each in (curves[0], curves[-1])
    )
    return np.array([first[0], last[1]])


def ends_of(curve: Entity, scale: float) -> Floats:
    if is_a(curve, "IfcPolyline"):
        return np.array([point_of(curve[0][index], scale) for index in (0, -1)])
    if is_a(curve, "IfcIndexedPolyCurve"):
        indices = (curve[1][0][0][0] - 1, curve[1][-1][0][-1] - 1) if curve[1] else (0, -1)
        return np.array([scaled(curve[0][0][index], scale) for index in indices])
    if is_a(curve, "IfcTrimmedCurve"):
        points = [[each for each in trim if each.is_a() == "IfcCartesianPoint"][0] for trim in (curve[1], curve[2])]  # noqa: RUF015
        return np.array([point_of(point, scale) for point in points])
    raise ValueError(curve.is_a())


def _extrusion(body: Placed, bodies: Bodies, world: Floats) -> tuple[Floats | None, Floats | None]:
    item = body.item
    while is_a(item, "IfcBooleanResult"):
        item = item[1]
    if not is_a(item, "IfcExtrudedAreaSolid"):
        return None, None
    matrix = world @ body.matrix @ (np.eye(4) if item[1] is None else bodies.placements.axes(item[1]))
    turned = attribute(item[0], "Position")
    x = np.array([1.0, 0, 0]) if turned is None else bodies.placements.axes(turned)[:3, 0]
    return unit(matrix[:3, :3] @ point_of(item[2], 1.0)), unit(matrix[:3, :3] @ x)
