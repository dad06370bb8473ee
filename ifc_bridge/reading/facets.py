"""Faceted solids, face sets and surface models, read without the geometry kernel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...checks.text import Text
from ..geometry.vectors import Floats, Frame, Ints, cross, length
from .entities import Entity, Unreadable
from .placements import FARTHEST, frame_of

# A face is its outer loop and then its holes, as indices of vertices.
_Face = list[list[int]]
# How far a facet may lie inside a round face, in millimetres.
_DEFLECTION = 0.25


class Mesh(NamedTuple):
    """Triangles in millimetres, not known to be closed."""

    vertices: Floats
    triangles: Ints


def checked_mesh(vertices: Floats, triangles: Ints) -> Mesh:
    if not len(triangles):
        raise Unreadable(Text("Its body is empty."))
    if not np.abs(vertices).max() < FARTHEST:
        raise Unreadable(Text("Its shape or placement has a coordinate that is not a usable number."))
    if triangles.min() < 0 or triangles.max() >= len(vertices):
        raise Unreadable(Text("Its faces refer to points that are not there."))
    used, triangles = np.unique(triangles, return_inverse=True)
    return Mesh(vertices[used], triangles.reshape(-1, 3))


def facets_of(item: Entity, scale: float) -> Mesh | None:
    """None for an item that is neither made of flat faces with straight edges nor a plain cylinder."""
    match item.is_a():
        case "IfcTriangulatedFaceSet":
            vertices, index = _point_list(item, scale)
            return checked_mesh(vertices, index[np.array(item.CoordIndex, dtype=int)])
        case "IfcPolygonalFaceSet":
            vertices, index = _point_list(item, scale)
            numbers = index.tolist()
            loops = ([face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces)
            return _triangulated(vertices, [[[numbers[i] for i in loop] for loop in face] for face in loops])
        case "IfcFacetedBrep":
            return _shells([item[0]], scale)
        case "IfcFaceBasedSurfaceModel" | "IfcShellBasedSurfaceModel":
            return _shells(item[0], scale)
        case "IfcRightCircularCylinder":
            return _cylinder(item, scale)
        case "IfcCsgSolid" if item[0].is_a() == "IfcRightCircularCylinder":
            return _cylinder(item[0], scale)
    return None


def _cylinder(cylinder: Entity, scale: float) -> Mesh:
    """The geometry kernel does not build this primitive."""
    height, radius = cylinder.Height * scale, cylinder.Radius * scale
    if not (0 < height < FARTHEST and 0 < radius < FARTHEST):
        raise Unreadable(Text("Its body is empty."))
    n = 4 * int(np.clip(np.ceil(np.pi / 4 * np.sqrt(radius / (2 * _DEFLECTION))), 4, 128))
    turn = np.arange(n) * 2 * np.pi / n
    rings = np.array([[radius * np.cos(a), radius * np.sin(a), z] for z in (0, height) for a in turn])
    *axes, origin = frame_of(cylinder.Position, scale)
    sides = [[[i, (i + 1) % n, n + (i + 1) % n, n + i]] for i in range(n)]
    return _triangulated(rings @ np.array(axes) + origin, [*sides, [list(range(n))[::-1]], [list(range(n, 2 * n))]])


def _point_list(face_set: Entity, scale: float) -> tuple[Floats, Ints]:
    """The points, and for each index as written (from 1) the point that it means."""
    vertices = np.array(face_set.Coordinates[0], dtype=float).reshape(-1, 3) * scale
    return vertices, np.array([0, *(face_set.PnIndex or range(1, len(vertices) + 1))]) - 1


def _shells(shells: list[Entity], scale: float) -> Mesh | None:
    index_of: dict[int, int] = {}
    coordinates, faces = [], []
    for face in (face for shell in shells for face in shell.get_argument(0)):
        loops: _Face = []
        for bound in face.get_argument(0):
            loop = bound.get_argument(0)
            if loop.is_a() != "IfcPolyLoop":
                return None
            indices = []
            for point in loop.get_argument(0):
                index = index_of.setdefault(point.id(), len(coordinates))
                if index == len(coordinates):
                    coordinates.append(point.get_argument(0))
                indices.append(index)
            loops.append(indices[::-1] if bound.get_argument(1) is False else indices)
        faces.append(loops)
    return _triangulated(np.array(coordinates, dtype=float).reshape(-1, 3) * scale, faces)


def _triangulated(vertices: Floats, faces: list[_Face]) -> Mesh:
    """Convex faces become fans, all of one size at once."""
    by_size: dict[int, list[list[int]]] = {}
    awkward = [face for face in faces if len(face) > 1]
    for face in faces:
        if len(face) == 1 and len(face[0]) > 2:
            by_size.setdefault(len(face[0]), []).append(face[0])
    triangles = [np.zeros((0, 3), dtype=int)]
    for size, loops in by_size.items():
        fans = np.array(loops)[:, [(0, corner, corner + 1) for corner in range(1, size - 1)]]
        a, b, c = vertices[fans].transpose(2, 0, 1, 3)
        areas = cross(b - a, c - a)
        unfolded = ((areas * areas.sum(axis=1, keepdims=True)).sum(axis=2) >= 0).all(axis=1)
        triangles.append(fans[unfolded].reshape(-1, 3))
        awkward += [[loops[index]] for index in np.flatnonzero(~unfolded)]
    triangles += [_any_face(vertices, face) for face in awkward]
    return checked_mesh(vertices, np.concatenate(triangles))


def _any_face(vertices: Floats, face: _Face) -> Ints:
    rings = [vertices[loop] - vertices[face[0][0]] for loop in face]
    areas = np.array([cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) for ring in rings])
    outer = int(length(areas).argmax())
    if length(areas[outer]) < 1e-9:
        return np.zeros((0, 3), dtype=int)
    flat = [Frame.facing(np.zeros(3), areas[outer]).local(ring)[:, :2] for ring in rings]
    polygon = shapely.Polygon(flat[outer], [ring for n, ring in enumerate(flat) if n != outer and len(ring) > 2])
    corners = triangles_in(polygon)
    points, indices = np.concatenate(flat), np.concatenate(face)
    nearest = shapely.STRtree(np.asarray(shapely.points(points))).nearest(shapely.points(corners.reshape(-1, 2)))
    return indices[nearest].reshape(-1, 3)


def triangles_in(region: shapely.Geometry) -> Floats:
    """(triangles, 3, 2), anticlockwise."""
    try:
        parts = shapely.get_parts(shapely.constrained_delaunay_triangles(shapely.make_valid(region)))
    except shapely.errors.GEOSException:
        raise Unreadable(Text("One of its faces crosses itself.")) from None
    corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    (ux, uy), (vx, vy) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    return np.where((ux * vy < uy * vx)[:, None, None], corners[:, ::-1], corners)
