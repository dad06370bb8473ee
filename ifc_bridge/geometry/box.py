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
    by_area = normals[(-np.bincount(plane_of, solid.areas).round()).argsort(kind="stable")].tolist()
    distinct: list[list[float]] = []
    for x, y, z in by_area:
        if len(distinct) < 4 and all(abs(x * a + y * b + z * c) < 0.9999 for a, b, c in distinct):
            distinct.append([x, y, z])
    candidates = np.array(distinct or [[0.0, 0.0, 1.0]])
    if len(candidates) == 3 and len(solid.vertices) == 8 and (box := _cuboid(solid, candidates)):
        return box
    boxes = [_box_on(solid.vertices, normal) for normal in candidates]
    smallest = min(float(box.size.prod()) for box in boxes)
    return next(box for box in boxes if box.size.prod() <= smallest * 1.001)


def _cuboid(solid: Solid, normals: Floats) -> Box | None:
    """The box of a solid that fills it: that on any face is then the smallest."""
    square = np.abs(normals @ normals.T - np.eye(3)).max() < 1e-6
    return _box_on(solid.vertices, normals[0]) if square and solid.convex else None


def _box_on(vertices: Floats, normal: Floats) -> Box:
    plane = Frame.facing(vertices[0], normal)
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(plane.local(vertices)[:, :2])))
    # The least rectangle has a side on an edge of the hull; of equal ones, take that on the longest edge.
    edges = hull[1:] - hull[:-1] if len(hull) > 1 else np.array([[1.0, 0.0]])
    along = unit(edges[(-np.hypot(edges[:, 0], edges[:, 1])).argsort(kind="stable")[:200]])
    areas = _span(hull @ along.T) * _span(hull @ (along[:, ::-1] * (-1, 1)).T)
    x = along[(areas <= areas.min() * 1.0001).argmax()] @ plane.axes[:2]
    axes = np.array([x, cross(plane.axes[2], x), plane.axes[2]])
    axes = axes[(-_span(vertices @ axes.T).round(1)).argsort(kind="stable")]
    axes[2] = cross(axes[0], axes[1])
    local = vertices @ axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    return Box(Frame((low + high) / 2 @ axes, axes), high - low)


def _span(values: Floats) -> Floats:
    return np.maximum.reduce(values) - np.minimum.reduce(values)
