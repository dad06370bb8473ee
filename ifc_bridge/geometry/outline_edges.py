"""The edges of flat outlines, as arrays, and outlines from their edges."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .vectors import Floats, Ints, ranges


def edges_of(outlines: Floats | BaseGeometry | list[BaseGeometry]) -> tuple[Ints, Floats, Floats]:
    """Every edge of some outlines, holes too: its outline, in rising order, and its two ends."""
    if isinstance(outlines, shapely.Polygon) and not shapely.get_num_interior_rings(outlines):
        corners = shapely.get_coordinates(outlines)
        return np.zeros(len(corners[1:]), dtype=int), corners[:-1], corners[1:]
    parts, outline = shapely.get_parts(outlines, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    edge = np.flatnonzero(ring[1:] == ring[:-1])
    return outline[part[ring[edge]]], corners[edge], corners[edge + 1]


def way_out(outlines: Floats, which: Ints, points: Floats, steps: Floats) -> Floats:
    """The share of each step at which it first meets an edge of the outline `which`; NaN if it meets none."""
    outline, first, second = edges_of(outlines)
    firsts = outline.searchsorted(np.arange(len(outlines) + 1))
    counts = firsts[which + 1] - firsts[which]
    row, edge = np.arange(len(which)).repeat(counts), ranges(firsts[which], counts)
    (sx, sy), (ex, ey), (x, y) = steps[row].T, (second - first)[edge].T, (first[edge] - points[row]).T
    with np.errstate(divide="ignore", invalid="ignore"):
        share, on_edge = np.array([x * ey - y * ex, x * sy - y * sx]) / (sx * ey - sy * ex)
    meets = (share >= 0) & (share <= 1) & (np.abs(on_edge - 0.5) <= 0.5 + 1e-9)
    found = np.full(len(which), np.nan)
    np.fmin.at(found, row[meets], share[meets])
    return found


def outline_from(starts: Floats, ends: Floats) -> BaseGeometry | None:
    """The area on the left of some edges in any order. None unless they form rings that keep clear of each other."""
    edges = [(tuple(a), tuple(b)) for a, b in zip(starts.tolist(), ends.tolist(), strict=True) if a != b]
    following, shells, holes = dict(edges), [], []
    if len(following) != len(edges) or following.keys() != set(following.values()):
        return None
    while following:
        ring = [min(following)]
        while (corner := following.pop(ring[-1])) != ring[0]:
            ring.append(corner)
        if len(ring) < 3:
            return None
        closed = shapely.linearrings(np.array([ring[0], *ring[:0:-1]]))
        (holes if shapely.is_ccw(closed) else shells).append(closed)
    if not shells or (holes and len(shells) > 1):
        return None
    parts = [shapely.Polygon(shell, holes) for shell in shells]
    outline = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
    return outline if outline.is_valid else None
