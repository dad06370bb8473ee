"""Placements and transformations as 4 by 4 matrices, in millimetres and double precision."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from ...checks.text import Text
from ..geometry.vectors import Floats
from ..limits import SHAPE_DEPTH
from ..native_calls import Fatal, native_call
from .entities import DAMAGED, TOO_INTRICATE, Entity, Unreadable, attribute

Point = tuple[float, float, float]

IDENTITY = np.eye(4)
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
# A million kilometres: beyond it a number is damage, not a place.
FARTHEST = 1e12
# Some exporters use one position throughout, and others a new one for every bar.
_AXES_KEPT = 4096


class Placements:
    def __init__(self, millimetres: float) -> None:
        self.scale = millimetres
        self._known: dict[int, Floats] = {}
        self._axes: dict[int, Floats] = {}
        self._origins: dict[int, Floats] = {}
        self._turns: dict[object, Floats] = {}

    def of(self, product: Entity) -> Floats:
        """From a product's own coordinates to the world's."""
        placement, number, links = product.get_argument(5), 0, {}
        while placement is not None and (number := placement.id()) not in self._known:
            if number in links:
                raise Unreadable(Text("Its placement is relative to itself."))
            if placement.is_a() != "IfcLocalPlacement":
                self._known[number] = _by_kernel(placement)
                break
            links[number] = placement.get_argument(1)
            placement = placement.get_argument(0)
            if len(links) > SHAPE_DEPTH:
                raise Unreadable(TOO_INTRICATE)
        matrix = IDENTITY if placement is None else self._known[number]
        for number, relative in reversed(links.items()):
            axes = self.axes(relative)
            matrix = self._known[number] = matrix if axes is IDENTITY else matrix @ axes
        return matrix

    def axes(self, position: Entity) -> Floats:
        """An IfcAxis2Placement2D or 3D."""
        number = position.id()
        if number not in self._axes:
            if len(self._axes) > _AXES_KEPT:
                self._axes.clear()
            frame = frame_of(position, self.scale)
            self._axes[number] = IDENTITY if frame == (_X, _Y, _Z, (0.0, 0.0, 0.0)) else _matrix(*frame)
        return self._axes[number]

    def mapping(self, item: Entity, source_number: int) -> Floats:
        """From the coordinates of an IfcMappedItem's source to those in which it is used."""
        matrix, origin = self._operator(item.get_argument(1)), self._origins.get(source_number)
        if origin is None:
            origin = self._origins[source_number] = self.axes(item.get_argument(0).get_argument(0))
        return matrix if origin is IDENTITY else matrix @ origin

    def _operator(self, operator: Entity) -> Floats:
        ifc_class, argument = operator.is_a(), operator.get_argument
        first, second, origin, scale = argument(0), argument(1), argument(2), argument(3)
        scales = [1.0 if scale is None else scale] * 3
        if ifc_class == "IfcCartesianTransformationOperator3D":
            third = argument(4)
        else:
            third = attribute(operator, "Axis3")
            scales[1:] = (attribute(operator, name) or scales[0] for name in ("Scale2", "Scale3"))
        # The copies of a group mostly differ in their origin alone.
        turn = _ratios(first), _ratios(second), _ratios(third), *scales
        if turn not in self._turns:
            x, y, z = _axes(_direction(third), _direction(first))
            # Unlike a placement, an operator may be left-handed.
            if _dot(y, _direction(second) or _Y) < -1e-9:
                y = _times(y, -1)
            if not all(0 < abs(factor) < FARTHEST for factor in scales):
                raise Unreadable(Text("Its shape is scaled to nothing."))
            x, y, z = map(_times, (x, y, z), scales)
            self._turns[turn] = _matrix(x, y, z, (0.0, 0.0, 0.0))
        matrix = self._turns[turn].copy()
        matrix[0, 3], matrix[1, 3], matrix[2, 3] = scaled(origin.get_argument(0), self.scale)
        return matrix


def _ratios(direction: Entity | None) -> object:
    return None if direction is None else direction.get_argument(0)


def enlargement(matrix: Floats) -> float | None:
    """None for a matrix that stretches more in one direction than in another."""
    x, y, z = map(math.hypot, *matrix[:3, :3].tolist())
    return round(x, 9) if max(x, y, z) < 1.001 * min(x, y, z) else None


def evenly_unscaled(matrices: Floats) -> bool:
    """Whether `enlargement` is 1 for each."""
    return bool(np.abs(np.square(matrices[:, :3, :3]).sum(axis=1) - 1).max() < 1e-10)


def moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def point_of(point: Entity, scale: float) -> Point:
    return scaled(point.get_argument(0), scale)


def scaled(coordinates: tuple[float, ...], scale: float) -> Point:
    x, y, z = coordinates if len(coordinates) == 3 else (*coordinates, 0.0)
    if not abs(x) + abs(y) + abs(z) < FARTHEST:
        raise Unreadable(Text("Its shape or placement has a coordinate that is not a usable number."))
    return x * scale, y * scale, z * scale


def scaled_list(points: Sequence[Any], scale: float) -> list[Point]:
    if set(map(len, points)) == {3} and sum(map(abs, chain.from_iterable(points))) < FARTHEST:
        return list(points) if scale == 1 else [(x * scale, y * scale, z * scale) for x, y, z in points]
    # The parser leaves out a coordinate that is no number.
    if len(set(map(len, points))) > 1:
        raise Unreadable(DAMAGED)
    return [scaled(point, scale) for point in points]


def frame_of(position: Entity, scale: float) -> tuple[Point, Point, Point, Point]:
    """The x, y and z axes and the origin."""
    directions = [_direction(position.get_argument(index)) for index in range(1, len(position))]
    z, x = directions if len(directions) == 2 else (None, *directions)
    return *_axes(z, x), point_of(position.get_argument(0), scale)


def _axes(z: Point | None, hint: Point | None) -> tuple[Point, Point, Point]:
    if z is None and hint is None:
        return _X, _Y, _Z
    z = z or _Z
    y = next(y for x in (hint or _X, _X, _Y) if math.hypot(*(y := _cross(z, x))) > 1e-9)
    y = _times(y, 1 / math.hypot(*y))
    return _cross(y, z), y, z


def _direction(direction: Entity | None) -> Point | None:
    if direction is None:
        return None
    ratios = point_of(direction, 1.0)
    size = math.hypot(*ratios)
    if size == 0:
        raise Unreadable(Text("Its shape or placement has a direction of no length."))
    return _times(ratios, 1 / size)


def _matrix(x: Point, y: Point, z: Point, origin: Point) -> Floats:
    return np.array((*x, 0.0, *y, 0.0, *z, 0.0, *origin, 1.0)).reshape(4, 4).T


def _by_kernel(placement: Entity) -> Floats:
    """Placements on a grid or along an alignment."""
    import ifcopenshell.geom

    try:
        with native_call("place", str(placement)):
            matrix = np.array(ifcopenshell.geom.map_shape(ifcopenshell.geom.settings(), placement).components)  # pyright: ignore[reportAttributeAccessIssue]
    except (RuntimeError, AttributeError, Fatal):
        raise Unreadable(
            Text("Its placement, an {ifc_class}, is not understood.", ifc_class=placement.is_a())
        ) from None
    matrix[:3, 3] *= 1000
    return matrix


def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _times(a: Point, factor: float) -> Point:
    return a[0] * factor, a[1] * factor, a[2] * factor
