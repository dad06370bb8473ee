"""The doors and windows of a facade, found from its shape alone, so it does not matter how they were cut."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ..structure import Kind
from .facades import Facade, Span, pieces, size_of

# Smaller holes are for services. Narrower slots are joints.
SMALLEST, _NARROWEST = 395.0, 110.0


class Opening(NamedTuple):
    """The rectangle round it, and whether the facade goes on at each side."""

    x: Span
    y: Span
    jambs: tuple[bool, bool]

    @property
    def width(self) -> float:
        return self.x[1] - self.x[0]


def openings_of(facade: Facade) -> list[Opening]:
    """Air under blocks, and notches in a wall's top; row by row, from the facade's start."""
    wall = facade.elevation
    hulls = [each.convex_hull for each in facade.elevations]
    notches = [
        notch
        for hull in hulls
        for notch in _air(hull.difference(wall))
        if all(_jambs(wall, notch)) and notch.area > 0.9 * notch.envelope.area
    ]
    filling = facade.of_kind(Kind.SLAB, Kind.FOOTING, Kind.BEAM) + facade.of_kind(Kind.WALL, Kind.COLUMN, concrete=True)
    air = shapely.union_all([_under(wall), *notches]).difference(wall).difference(facade.cut(filling, 0))
    own = shapely.union_all([each.envelope for each in facade.elevations])
    found = []
    for void in _air(air):
        # Under a wall that starts higher than its neighbour there is no opening.
        between = all(_jambs(wall, void)) and size_of(void)[0] <= 6000
        for part in [void] if between else _air(void.intersection(own)):
            x0, y0, x1, y1 = part.bounds
            if max(size_of(part)) >= SMALLEST and min(size_of(part)) >= _NARROWEST:
                found.append(Opening((x0, x1), (y0, y1), _jambs(wall, part)))
    return sorted(found, key=lambda opening: (round(opening.x[0]), opening.y[0]))


def _air(shape: BaseGeometry) -> list[BaseGeometry]:
    """Its pieces, without the slivers and joints that would tie two openings together."""
    return pieces(shape.buffer(-26, join_style="mitre").buffer(26, join_style="mitre"))


def _under(wall: BaseGeometry) -> BaseGeometry:
    base, strips = wall.bounds[1], []
    for part in pieces(wall):
        points = shapely.get_coordinates(part.exterior).tolist()
        for (x0, y0), (x1, y1) in pairwise(points):
            if abs(x1 - x0) > 0.1 and max(y0, y1) > base + 0.1:
                strips.append(shapely.multipoints([(x0, base), (x0, y0), (x1, y1), (x1, base)]).convex_hull)
    return shapely.union_all(strips)


def _jambs(wall: BaseGeometry, void: BaseGeometry) -> tuple[bool, bool]:
    x0, y0, x1, y1 = void.bounds
    left, right = (shapely.box(x - 20, (y0 + y1) / 2 - 1, x + 20, (y0 + y1) / 2 + 1) for x in (x0, x1))
    return wall.intersects(left), wall.intersects(right)
