"""Draws part of a block wall as seen from its side."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.sketch import Sketch, Stroke
from ...checks.text import Text
from .facades import Span, pieces
from .leaves import LeafBars

_AROUND = 1200.0
_MOST_BARS = 150


def elevation_of(bars: LeafBars, side: int, x: Span, y: Span, *, at_fault: bool) -> Sketch:
    """The outline round a marked rectangle, with the bars of one leaf. It is seen from outdoors."""
    wall = bars.wall
    window = shapely.box(x[0] - _AROUND, y[0] - _AROUND, x[1] + _AROUND, y[1] + _AROUND)
    corner, sense = ((wall.x[1], wall.y[0]), (-1, 1)) if wall.inside else ((wall.x[0], wall.y[0]), (1, 1))

    def points(shape: BaseGeometry) -> list[list[float]]:
        return ((shapely.get_coordinates(shape) - corner) * sense).tolist()

    outlines = pieces(wall.facade.elevation.intersection(window))
    strokes = [
        Stroke("line", "concrete", points(ring)) for part in outlines for ring in (part.exterior, *part.interiors)
    ]
    role = "fault" if at_fault else "limit"
    if min(x[1] - x[0], y[1] - y[0]) > 1:
        strokes.append(Stroke("area", role, points(shapely.box(x[0], y[0], x[1], y[1]))))
    lines = np.asarray(shapely.linestrings(bars.lines(side)))
    legs = np.asarray(shapely.intersection(lines[shapely.intersects(lines, wall.facade.elevation)], window))
    strokes += [Stroke("line", "steel", points(leg)) for leg in legs[shapely.length(legs) > 40][:_MOST_BARS]]
    for size, ends in ((x[1] - x[0], [(x[0], y[0]), (x[1], y[0])]), (y[1] - y[0], [(x[1], y[0]), (x[1], y[1])])):
        if size > 1:
            strokes.append(Stroke("dimension", role, points(shapely.LineString(ends)), f"{size:.0f}"))
    return Sketch(Text("Elevation, with the bars of one leaf"), strokes)
