"""Cuts a wall that turns corners, such as an L, a T or a ring, into straight legs that overlap at the corners."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.block_walls.guide import LEAF
from ..geometry.solid import Solid
from ..geometry.vectors import Frame
from .facades import OFF_FACES, THICKEST, THINNEST, Body, closed, extent, one_stops_short, pieces, size_of

_PLAN = Frame(np.zeros(3), np.eye(3))
# Gentler corners are the facets of a curve.
_GENTLEST_CORNER = np.cos(np.radians(20))
_MOST_FACES = 400


class _Leg(NamedTuple):
    # On one face, with z pointing into the wall.
    frame: Frame
    thickness: float
    elevation: BaseGeometry
    plan: BaseGeometry


def legs_of(body: Body) -> list[Body]:
    """None at all unless straight legs as thick as a block make up the whole body."""
    legs: list[_Leg] = []
    for frame, thickness, facing in _opposite_faces(body.solid):
        covered = shapely.union_all([leg.plan for leg in legs])
        # A jamb near a corner also lies a block's thickness from a face.
        fresh = [part for part in facing if _is_new(_plan_of(frame, extent(part, 0), thickness), covered)]
        depths = (LEAF / 2 + OFF_FACES, thickness - LEAF / 2 + OFF_FACES) if fresh else ()
        cores = [body.solid.section(Frame(frame.world(np.array([0, 0, depth])), frame.axes)) for depth in depths]
        for part in pieces(closed(shapely.intersection_all(cores))) if cores else ():
            if size_of(part)[0] > THICKEST and any(part.intersection(each).area > 1 for each in fresh):
                band = shapely.box(part.bounds[0], -1e9, part.bounds[2], 1e9)
                if one_stops_short([core.intersection(band) for core in cores]):
                    return []
                legs.append(_Leg(frame, thickness, part, _plan_of(frame, extent(part, 0), thickness)))
    rest = body.solid.shadow(_PLAN).difference(shapely.union_all([leg.plan for leg in legs]).buffer(THINNEST))
    if not legs or rest.area > 1 or any(_is_curve(*pair) for pair in combinations(legs, 2)):
        return []
    solids = [_extruded(leg) for leg in sorted(legs, key=_place)]
    return [
        Body((replace(body.members[0], solid=solid),), solid, body.nominal, n)
        for n, solid in enumerate(solids, start=1)
    ]


def _opposite_faces(solid: Solid) -> Iterator[tuple[Frame, float, list[Any]]]:
    """Upright faces that lie back to back a block apart, with where they do; the largest first."""
    upright = [face for face in solid.faces if abs(face.normal[2]) < 0.02][:_MOST_FACES]
    found = []
    for one, other in combinations(upright, 2):
        thickness = float((one.frame.origin - other.frame.origin) @ one.normal)
        if one.normal @ other.normal < -0.99999 and THINNEST <= thickness <= THICKEST:
            frame = Frame.facing(one.frame.origin, -one.normal)
            outlines = (
                shapely.union_all(shapely.polygons(frame.local(f.corners)[..., :2]), grid_size=1e-3)
                for f in (one, other)
            )
            facing = shapely.intersection_all(list(outlines))
            found.append((round(facing.area), frame, thickness, pieces(facing)))
    for _, frame, thickness, facing in sorted(found, key=lambda each: -each[0]):
        yield frame, thickness, facing


def _plan_of(frame: Frame, x: tuple[float, float], thickness: float) -> BaseGeometry:
    corners = [(x[0], 0, 0), (x[1], 0, 0), (x[1], 0, thickness), (x[0], 0, thickness)]
    return shapely.Polygon(frame.world(np.array(corners))[:, :2])


def _is_new(plan: BaseGeometry, covered: BaseGeometry) -> bool:
    return plan.difference(covered).area > plan.area / 2


def _is_curve(one: _Leg, other: _Leg) -> bool:
    return _GENTLEST_CORNER < abs(one.frame.axes[2] @ other.frame.axes[2]) < 0.99999 and one.plan.dwithin(
        other.plan, 200
    )


def _place(leg: _Leg) -> tuple[int, int]:
    return round(leg.plan.centroid.y), round(leg.plan.centroid.x)


def _extruded(leg: _Leg) -> Solid:
    outline, far = shapely.orient_polygons(leg.elevation), leg.thickness
    corners: list[Any] = []
    for part in shapely.get_parts(shapely.orient_polygons(shapely.constrained_delaunay_triangles(outline))):
        flat = part.exterior.coords[:3]
        corners += [[(*point, far) for point in flat], [(*point, 0) for point in flat[::-1]]]
    for ring in shapely.get_rings(outline):
        for a, b in pairwise(ring.coords):
            corners += [[(*a, 0), (*b, 0), (*b, far)], [(*a, 0), (*b, far), (*a, far)]]
    vertices, index = np.unique(np.reshape(corners, (-1, 3)), axis=0, return_inverse=True)
    return Solid(leg.frame.world(vertices), index.reshape(-1, 3))
