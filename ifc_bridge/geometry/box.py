"""The box that fits a solid as it is turned."""

from __future__ import annotations

import numpy as np
import shapely

from ...checks.frozen import frozen
from .solid import Solid
from .vectors import Floats, Frame, cross, unit


@frozen
class Box:
    """The frame stands at the box's centre, with x along its longest side and z along its shortest."""

    frame: Frame
    size: Floats


def fitted_box(solid: Solid) -> Box:
    """The smallest box that has one side on one of the solid's larger faces."""
    normals, _, plane_of = solid.planes
    by_area = normals[np.argsort(-np.round(np.bincount(plane_of, solid.areas)), kind="stable")]
    candidates: list[Floats] = []
    for normal in by_area:
        if len(candidates) < 4 and all(abs(normal @ other) < 0.9999 for other in candidates):
            candidates.append(normal)
    if len(candidates) == 3 and len(solid.vertices) == 8 and (box := _cuboid(solid, candidates)):
        return box
    boxes = [_box_on(solid.vertices, normal) for normal in candidates or [np.array([0.0, 0.0, 1.0])]]
    smallest = min(float(box.size.prod()) for box in boxes)
    return next(box for box in boxes if box.size.prod() <= smallest * 1.001)


def _cuboid(solid: Solid, normals: list[Floats]) -> Box | None:
    """The box of a solid that fills it: that on any face is then the smallest."""
    square = np.abs(np.array(normals) @ np.array(normals).T - np.eye(3)).max() < 1e-6
    return _box_on(solid.vertices, normals[0]) if square and solid.convex else None


def _box_on(vertices: Floats, normal: Floats) -> Box:
    plane = Frame.facing(vertices[0], normal)
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(plane.local(vertices)[:, :2])))
    # The least rectangle has a side on an edge of the hull; of equal ones, take that on the longest edge.
    edges = np.diff(hull, axis=0) if len(hull) > 1 else np.array([[1.0, 0.0]])
    along = unit(edges[np.argsort(-np.hypot(*edges.T), kind="stable")][:200])
    areas = np.ptp(hull @ along.T, axis=0) * np.ptp(hull @ np.c_[-along[:, 1], along[:, 0]].T, axis=0)
    x = along[np.argmax(areas <= areas.min() * 1.0001)] @ plane.axes[:2]
    axes = np.array([x, cross(plane.axes[2], x), plane.axes[2]])
    axes = axes[np.argsort(-np.round(np.ptp(vertices @ axes.T, axis=0), 1), kind="stable")]
    axes[2] = cross(axes[0], axes[1])
    local = vertices @ axes.T
    return Box(Frame((local.min(axis=0) + local.max(axis=0)) / 2 @ axes, axes), np.ptp(local, axis=0))
