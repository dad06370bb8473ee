"""The bars that one solid item draws, in the item's own coordinates."""

from __future__ import annotations

import math
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...checks.text import Text
from ..geometry.centre_line import CentreLine, from_polyline
from ..geometry.vectors import Floats, Frame, cross, length, unit
from .bodies import Bodies
from .directrix import NotAnalytic, Piece, filleted, pieces_of
from .entities import Entity, Unreadable, is_a
from .facets import facets_of
from .placements import IDENTITY, moved, point_of

_NO_LENGTH = Text("Its centre line has no length.")


class Drawn(NamedTuple):
    line: list[Piece] | CentreLine
    diameter: float
    faceted: bool = False


def drawn_bars(item: Entity, bodies: Bodies, factor: float) -> list[Drawn]:
    """In millimetres, enlarged by `factor`."""
    scale = bodies.placements.scale * factor
    solid = item if item.is_a() == "IfcSweptDiskSolid" else _uncut(item)
    try:
        if is_a(solid, "IfcSweptDiskSolid"):
            return [_swept_disk(solid, scale, bodies.file.units.radians)]
        if solid.is_a() == "IfcExtrudedAreaSolid" and is_a(solid[0], "IfcCircleProfileDef"):
            return [_extruded_circle(solid, bodies, factor)]
    except NotAnalytic:
        pass
    from ..geometry.tubes import NotATube, recover_tubes

    vertices, triangles = facets_of(solid, bodies.placements.scale) or bodies.kernel.item(solid)
    try:
        return [Drawn(tube.centre_line, tube.diameter, True) for tube in recover_tubes(vertices * factor, triangles)]
    except NotATube as fault:
        raise Unreadable(fault.reason) from None


def drawn_along(curve: Entity, diameter: float, bodies: Bodies, factor: float) -> Drawn:
    try:
        return _bar(
            pieces_of(curve, bodies.placements.scale * factor, bodies.file.units.radians, (None, None)), diameter
        )
    except NotAnalytic:
        raise Unreadable(Text("It has no body, and its axis is not made of lines and arcs.")) from None


def stretched(drawn: Drawn, matrix: Floats) -> Drawn:
    """Under an uneven scale, only a straight bar that stays round is still a bar."""
    line = drawn.line
    points = line.points if isinstance(line, CentreLine) else np.array([p for piece in line for p in piece if p])
    ends = moved(points, matrix)
    across = Frame.facing(points[0], points[-1] - points[0]).axes[:2] @ matrix[:3, :3].T
    first, second = length(cross(across, unit(ends[-1] - ends[0]))).tolist()
    if len(points) > 2 or abs(first - second) > 0.01 * first:
        raise Unreadable(Text("Its shape is stretched more in one direction than in another."))
    error = line.error if isinstance(line, CentreLine) else 0.0
    return Drawn(CentreLine(ends, np.zeros(1), error), drawn.diameter * first, drawn.faceted)


def _uncut(item: Entity) -> Entity:
    """The first operand of differences: an end cut on the skew does not change the bar."""
    for _ in range(1000):
        if item.is_a() == "IfcCsgSolid":
            item = item[0]
        elif is_a(item, "IfcBooleanResult") and item[0] == "DIFFERENCE":
            item = item[1]
        else:
            return item
    raise Unreadable(Text("Its shape is cut from itself."))


def _swept_disk(solid: Entity, scale: float, radians: float) -> Drawn:
    argument = solid.get_argument
    pieces, diameter = pieces_of(argument(0), scale, radians, (argument(3), argument(4))), 2 * argument(1) * scale
    if not 0 < diameter < math.inf:
        raise Unreadable(Text("It has no thickness."))
    fillet = argument(5) if solid.is_a() == "IfcSweptDiskSolidPolygonal" else None
    return _bar(pieces, diameter, (fillet or 0.0) * scale)


def _bar(pieces: list[Piece], diameter: float, fillet: float = 0.0) -> Drawn:
    for start, middle, end in pieces:
        if math.dist(start, middle or end) > 0.01:
            break
    else:
        raise Unreadable(_NO_LENGTH)
    if len(pieces) == 1 or any(map(itemgetter(1), pieces)):
        return Drawn(pieces, diameter)
    if fillet > 0:
        return Drawn(filleted(pieces, fillet), diameter)
    line = from_polyline(np.array([pieces[0][0], *(end for _, _, end in pieces)]), diameter)
    if not len(line.radii):
        raise Unreadable(_NO_LENGTH)
    return Drawn(line, diameter)


def _extruded_circle(solid: Entity, bodies: Bodies, factor: float) -> Drawn:
    profile, position, direction, depth = solid
    scale = bodies.placements.scale
    centre = np.array(point_of(profile.Position[0], scale) if profile.Position else (0.0, 0.0, 0.0))
    along = np.array(point_of(direction, 1.0))
    if not 0.01 < depth * scale < math.inf or not along.any():
        raise Unreadable(_NO_LENGTH)
    ends = np.array([centre, centre + along * depth * scale / np.linalg.norm(along)])
    start, end = (moved(ends, bodies.placements.axes(position) if position else IDENTITY) * factor).tolist()
    return Drawn([(tuple(start), None, tuple(end))], 2 * profile.Radius * scale * factor)
