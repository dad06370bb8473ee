"""The concrete of a slab or wall: its outline, openings and thickness, in the x and y of its form."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.solid import Solid
from ...geometry.vectors import Flags, Floats, Frame
from ...structure import Kind, Member
from ..cage import Cage
from ..form import Form

# How far apart a plate is sampled.
SAMPLE_PITCH = 500.0


def stations(low: float, high: float, pitch: float = SAMPLE_PITCH) -> Floats:
    """The middles of an odd number of equal strips, so that a mirrored plate is sampled at the same places."""
    count = max(5, math.ceil(round((high - low) / pitch, 3))) // 2 * 2 + 1
    return low + (np.arange(count) + 0.5) * (high - low) / count


def median(values: Floats) -> float:
    """As `np.median` of some numbers, none of them NaN, in a tenth of its time."""
    rising = np.sort(values, axis=None)
    return float(rising[(len(rising) - 1) // 2] + rising[len(rising) // 2]) / 2


def grid_of(x: Floats, y: Floats) -> Floats:
    """Every (x, y), with x running fastest."""
    points = np.empty((len(y), len(x), 2))
    points[..., 0], points[..., 1] = x, y[:, None]
    return points.reshape(-1, 2)


def axes_along(direction: Floats) -> Floats:
    """Rows: the direction, and the one to its left."""
    return np.array([direction, [-direction[1], direction[0]]])


def turned(shape: BaseGeometry, axes: Floats) -> BaseGeometry:
    """The shape in coordinates along two axes."""
    return shapely.transform(shape, lambda points: points @ axes.T)


def grown(shape: BaseGeometry, by: float) -> BaseGeometry:
    return shapely.buffer(shape, by, join_style="mitre")


def areas_of(shape: BaseGeometry) -> list[Any]:
    """The polygons in a shape, without the slivers that cutting leaves."""
    parts = [shape] if isinstance(shape, shapely.Polygon) else shapely.get_parts(shape)
    return [part for part in parts if part.area > 100]


@frozen
class Plate:
    member: Member
    form: Form

    @property
    def frame(self) -> Frame:
        return self.form.frame

    @cached_property
    def outline(self) -> BaseGeometry:
        """With its openings."""
        return shapely.simplify(self.member.solid.shadow(self.frame), 0.5)

    @cached_property
    def corners(self) -> Floats:
        return shapely.get_coordinates(self.outline)

    @cached_property
    def filled(self) -> BaseGeometry:
        """Without its openings."""
        return shapely.union_all([shapely.Polygon(part.exterior) for part in areas_of(self.outline)])

    @cached_property
    def openings(self) -> list[BaseGeometry]:
        """Holes, and the notches of the outline, such as doors."""
        hull = self.outline.convex_hull
        if hull.area - self.outline.area <= 100:
            return []
        return areas_of(grown(grown(hull.difference(self.outline), -2), 2))

    @cached_property
    def even(self) -> bool:
        """Whether it has one thickness throughout."""
        return math.isclose(self.member.solid.volume, self.outline.area * self.form.size[2], rel_tol=1e-3)

    def faces_at(self, points: Floats) -> Floats:
        """Per point, the levels of the lower and the upper face; NaN where there is no concrete."""
        half = self.form.size[2] / 2
        if self.even:
            return np.array([[-half, half]]).repeat(len(points), axis=0)
        middle, reach = self.frame.world(points + 0.013), (half + 1) * self.form.normal
        index, enter, leave = self.member.solid.clip(middle - reach, middle + reach)
        shares = np.full((len(points), 2), np.nan)
        np.fmin.at(shares[:, 0], index, enter)
        np.fmax.at(shares[:, 1], index, leave)
        return (2 * shares - 1) * (half + 1)

    def thickness_at(self, points: Floats) -> Floats:
        if self.even:
            return np.full(len(points), self.thickness)
        return np.nan_to_num(np.diff(self.faces_at(points))[:, 0], nan=self.thickness)

    @cached_property
    def _sampled_faces(self) -> Floats:
        if self.even:
            return self.faces_at(np.zeros((1, 2)))
        # Unequal counts keep the samples out of step with ribs.
        x, y = (stations(-size / 2, size / 2, size / n) for size, n in zip(self.form.size, (29, 23), strict=False))
        faces = self.faces_at(grid_of(x, y))
        faces = faces[~np.isnan(faces[:, 0])]
        return faces if len(faces) else np.array([[-0.5, 0.5]]) * self.form.size[2]

    @cached_property
    def thickness(self) -> float:
        """That of most of it."""
        return median(np.diff(self._sampled_faces))

    @cached_property
    def usual_faces(self) -> Floats:
        return np.array([median(levels) for levels in self._sampled_faces.T])

    @cached_property
    def least_thickness(self) -> float:
        """Grooves and rebates aside."""
        if self.even:
            return self.thickness
        return float(np.percentile(np.diff(self._sampled_faces), 10, method="lower"))

    @cached_property
    def plane(self) -> bool:
        """False for what is curved, folded, or turns a corner, and for what has steps."""
        facing = np.abs(self.member.solid.normals @ self.form.normal)
        seen = facing * self.member.solid.areas
        if seen[facing > 0.95].sum() < 0.8 * seen.sum():
            return False
        if self.even:
            return bool(self.member.kind is Kind.WALL or abs(self.form.normal[2]) > 0.5)
        middles = self._sampled_faces.mean(axis=1)
        level = np.mean(np.abs(middles - median(middles)) <= 0.5 * self.thickness)
        if self.member.kind is Kind.WALL:
            straight = np.mean(np.abs(middles - median(middles)) <= 0.25 * self.thickness)
            return bool(straight >= 0.85 and self.form.size[2] <= 2.6 * self.thickness)
        return bool(level >= 0.7 and abs(self.form.normal[2]) > 0.5)

    @property
    def solid(self) -> bool:
        """False for what is ribbed, coffered or hollow."""
        return 0.85 < self.member.solid.volume / max(self.outline.area * self.thickness, 1.0) < 1.35

    @cached_property
    def thickenings(self) -> list[BaseGeometry]:
        """Drops, ribs and pilasters that stand out of an otherwise flat face."""
        found = []
        for levels, side in zip(self._sampled_faces.T, (-1, 1), strict=True) if not self.even else ():
            face = median(levels)
            if np.mean(np.abs(levels - face) < 1) > 0.6:
                found += areas_of(self.section(self.member.solid, face + side * 20.3))
        return found

    def section(self, solid: Solid, level: float) -> BaseGeometry:
        """What a plane parallel to the plate cuts from a solid."""
        return solid.section(Frame(self.frame.world(np.array([0, 0, level])), self.frame.axes))

    def world(self, point: Floats, level: float = 0.0) -> Floats:
        return self.frame.world(np.array([point[0], point[1], level]))


@frozen
class Field:
    """The part of a plate that its own meshes must cover: without openings, supports and thickenings."""

    plate: Plate
    shape: BaseGeometry

    @classmethod
    def without(cls, plate: Plate, taken: list[BaseGeometry]) -> Field:
        shape = plate.outline.difference(shapely.union_all([*taken, *plate.thickenings]))
        parts = areas_of(shape)
        return cls(plate, parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts))

    def holds(self, points: Floats) -> Flags:
        return shapely.contains_xy(self.shape, points[:, 0], points[:, 1])

    @cached_property
    def points(self) -> Floats:
        """An even grid over it."""
        x, y = (stations(-size / 2, size / 2) for size in self.plate.form.size[:2])
        grid = grid_of(x, y)
        return grid[self.holds(grid)]


def wall_field(cage: Cage, wall: int, plate: Plate) -> Field:
    """Floors, columns and other walls that reach into a wall bring their own bars."""
    crossing = [
        cage.members[other].solid
        for other in cage.near[wall]
        if cage.forms[other].linear or abs(cage.forms[other].normal @ plate.form.normal) < 0.9
    ]
    return Field.without(plate, [plate.section(solid, 0.13) for solid in crossing])
