"""The bars that tie a floor together: round its edge, across it, and to the walls and columns of its facade."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Floats
from ...structure import Kind
from ..supports import Bearing
from .bands import Band, band_of
from .edges import NOT_CONCRETE, Edge, Surroundings
from .gaps import Legs
from .panels import Panels
from .plate import median, turned

PERIPHERAL_WIDTH = 1200.0
# Bars end and turn within this distance of a corner or an edge.
_END_ZONE = 600.0
# Bars at 45° tie a skew edge in both directions.
_ANY_SLANT = 50.0


@frozen
class Tie:
    """At its weakest section. `length` is the span, the width of floor or the length of facade that it serves."""

    bars: Band
    point: Floats
    length: float


def peripheral_ties(panels: Panels, legs: Legs) -> Iterator[tuple[Tie, bool]]:
    """Each with whether its length is a span between modelled supports, or only the whole depth of the floor."""
    for edge in panels.around.periphery:
        if edge.length > 3 * _END_ZONE:
            band = band_of(legs, edge.start, edge.axes, -_END_ZONE, PERIPHERAL_WIDTH, within=_ANY_SLANT)
            station, bars = band.weakest(_END_ZONE, edge.length - _END_ZONE)
            span, known = _end_span(panels, edge)
            yield Tie(bars, edge.point(station, _END_ZONE), span), known


def _end_span(panels: Panels, edge: Edge) -> tuple[float, bool]:
    """The usual length of the strips that run in from an edge."""
    axis = int(np.abs(panels.axes @ edge.axes[1]).argmax())
    strips, axes = panels.strips[axis], panels.axes_of(axis)
    ends = np.array([edge.local(np.column_stack([end, strips.across]) @ axes) for end in (strips.start, strips.end)])
    nearer, further = np.sort(ends[..., 1], axis=0)
    beside = (ends[0, :, 0] > 0) & (ends[0, :, 0] < edge.length) & (nearer < 2500) & (further > PERIPHERAL_WIDTH)
    strips = strips[beside]
    if strips.spanning.any():
        return median(strips.length[strips.spanning]), True
    return median(strips.length) if len(strips) else PERIPHERAL_WIDTH, False


def internal_ties(panels: Panels, legs: Legs) -> Iterator[Tie]:
    """The weakest section right across the floor, in each direction."""
    plan = panels.around.plan
    for axis in (0, 1):
        axes = panels.axes_of(axis)
        shape = turned(plan, axes)
        start, low, end, high = shape.bounds
        if end - start > 3 * _END_ZONE:
            band = band_of(legs, np.zeros(2), axes, low - 300, high + 300, within=_ANY_SLANT)
            stations, areas = band.profile(start + _END_ZONE, end - _END_ZONE)
            cuts = shapely.linestrings(stations[:, None].repeat(2, axis=1), [low, high])
            widths = np.asarray(shapely.length(shapely.intersection(cuts, shape)))
            worst = int(np.round(np.where(widths > 500, areas / np.maximum(widths, 1), np.inf), 6).argmin())
            point = np.array([stations[worst], (low + high) / 2]) @ axes
            yield Tie(band.at(stations[worst]), point, float(widths[worst]))


def facade_ties(around: Surroundings, legs: Legs) -> Iterator[tuple[Tie, Bearing]]:
    """The bars that cross the inner face of each concrete wall or column at the floor's edge."""
    for edge in around.periphery:
        standing = [
            (bearing, local)
            for bearing in around.bearings
            if bearing.kind in (Kind.WALL, Kind.COLUMN) and bearing.member != NOT_CONCRETE
            if (local := _at_edge(edge, bearing)) is not None
        ]
        middles = np.array([local[:, 0].mean() for _, local in standing])
        for (bearing, ((start, _), (end, face))), middle in zip(standing, middles, strict=True):
            if bearing.kind is Kind.WALL:
                start, end = max(start, 0), min(end, edge.length)
                served = end - start
            else:
                before, after = middles[middles < middle - 1], middles[middles > middle + 1]
                served = (middle + after.min()) / 2 if len(after) else edge.length
                served -= (middle + before.max()) / 2 if len(before) else 0
                # The slab's bars hold a column through its edge beam, or else must pass close by it.
                beam = any(line.outline.distance(bearing.outline) < 50 for line in around.lines)
                beside = served / 4 if beam else around.plate.thickness
                start, end = start - beside, end + beside
            if served > 2 * _END_ZONE:
                band = band_of(legs, edge.start, edge.axes[::-1], start, end, within=_ANY_SLANT)
                yield Tie(band.at(face - 1.37), edge.point(middle, face), float(served)), bearing


def _at_edge(edge: Edge, bearing: Bearing) -> Floats | None:
    """The bearing's box along and in from an edge, if it stands at that edge and does not run away from it."""
    corners = edge.local(shapely.get_coordinates(bearing.outline))
    box = np.array([corners.min(axis=0), corners.max(axis=0)])
    (start, outer), (end, inner) = box
    lengthwise = bearing.kind is Kind.COLUMN or (end - start > 2 * (inner - outer) and inner < PERIPHERAL_WIDTH)
    return box if lengthwise and outer < 300 and inner > -10 and end > 0 and start < edge.length else None
