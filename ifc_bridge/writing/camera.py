"""The camera that a viewpoint and its snapshot share."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...checks.record import Location
from ..geometry.vectors import UP, Floats, Frame, cross, length, unit

# Vertical, in degrees: the narrowest that BCF 2.1 allows.
FIELD_OF_VIEW = 45.0
OBLIQUE = unit(np.array([0.5, 0.75, -0.5]))


@dataclass(frozen=True, eq=False)
class Camera:
    """In the structure's frame. The frame stands at the eye, with x to the right, y up and z backwards."""

    frame: Frame
    target: Floats
    field_of_view: float = FIELD_OF_VIEW
    # All on the eye's side of this plane is cut away; its z points away from the eye.
    cut: Frame | None = None

    @property
    def direction(self) -> Floats:
        return -self.frame.axes[2]

    @property
    def up(self) -> Floats:
        return self.frame.axes[1]

    @property
    def distance(self) -> float:
        return float(length(self.target - self.frame.origin))

    @property
    def slope(self) -> float:
        """Half the height of the view at a distance of 1."""
        return math.tan(math.radians(self.field_of_view / 2))

    def depth(self, points: Floats) -> Floats:
        return (points - self.frame.origin) @ self.direction

    def scale(self, points: Floats, height: int) -> Floats:
        """Pixels per millimetre at each point, in a picture of that height."""
        return height / 2 / self.slope / np.maximum(self.depth(points), 1e-3)

    def pixels(self, points: Floats, width: int, height: int) -> Floats:
        flat = self.frame.local(points)[..., :2] * self.scale(points, height)[..., None]
        return flat * (1, -1) + (width / 2, height / 2)


def looking(target: Floats, direction: Floats, height: float, field_of_view: float = FIELD_OF_VIEW) -> Camera:
    """A camera whose view is `height` millimetres high at the target."""
    distance = height / 2 / math.tan(math.radians(field_of_view / 2))
    return Camera(Frame.facing(target - unit(direction) * distance, -direction), target, field_of_view)


def aimed_at(location: Location, origin: Floats) -> Camera:
    """Looks at a defect a little aslant, for depth, yet sees the offending distance at nearly full length."""
    point, size = np.array(location.point_mm) - origin, max(location.size_mm, 100.0)
    span = np.zeros(3) if location.measured_to_mm is None else np.array(location.measured_to_mm) - origin - point
    height = max(1.25 * size, 2.8 * float(length(span)))
    if span.any():
        # A few millimetres show only from nearer by.
        height = min(height, max(0.5 * height, 40 * float(length(span))))
    across = _squared_up(OBLIQUE, unit(span))
    if location.look_along is None or not any(location.look_along):
        return looking(point, across, height)
    along = unit(np.array(location.look_along))
    if abs(along @ unit(span)) > 0.8:
        along = across
    right, up, _ = Frame.facing(point, -along).axes
    # Leaning sideways in a view from above would turn the picture, as its up follows the vertical.
    lean = 0.3 * up if abs(along @ UP) > 0.9 else 0.22 * right - 0.16 * up
    camera = looking(point, along + lean, height)
    return Camera(camera.frame, point, cut=Frame.facing(point - along * max(0.04 * height, 25.0), along))


def _squared_up(direction: Floats, axis: Floats) -> Floats:
    """The part of `direction` that is square to `axis`."""
    square = direction - (direction @ axis) * axis
    return unit(square if length(square) > 0.2 else cross(axis, UP))
