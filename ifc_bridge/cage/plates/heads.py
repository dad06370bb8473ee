"""The columns of a flat slab, where they meet it."""

from __future__ import annotations

from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, length
from ...structure import Kind
from ..supports import Bearing
from .bands import Band, band_of
from .edges import Surroundings
from .gaps import Legs
from .layers import Layers, Side
from .plate import turned

# At a `joint` the slab only touches the column, or goes on as another element.
Position = Literal["inner", "edge", "corner", "joint"]
_FAR = 1e6


@frozen
class Head:
    """Arrays of shape (2, 2) hold a value for each of `axes`, backwards and forwards."""

    around: Surroundings
    column: Bearing
    layers: Layers

    @cached_property
    def centre(self) -> Floats:
        return shapely.get_coordinates(self.column.outline.centroid)[0]

    @property
    def axes(self) -> Floats:
        return self.layers.axes

    def axes_of(self, axis: int) -> Floats:
        return self.axes[::-1] if axis else self.axes

    @cached_property
    def faces(self) -> Floats:
        """From the centre, signed."""
        return (np.reshape(turned(self.column.outline, self.axes).bounds, (2, 2)) - self.axes @ self.centre).T

    @property
    def size(self) -> Floats:
        return np.diff(self.faces)[:, 0]

    @cached_property
    def depth(self) -> float:
        """The mean effective depth of the two top layers beside the column; the bottom ones' if there are none."""
        plate = self.around.plate
        beside = self.centre + np.r_[self.axes * (self.faces[:, :1] - 60), self.axes * (self.faces[:, 1:] + 60)]
        faces = plate.faces_at(beside)
        lower, upper = (
            np.nanmedian(faces, axis=0) if np.isfinite(faces).any() else np.array([-0.5, 0.5]) * plate.thickness
        )
        levels = []
        for layer in self.layers.of(Side.TOP):
            along, across = layer.axes @ self.centre
            over = layer.legs.cut_by(along) & (np.abs(layer.legs.across_at(along) - across) < 4 * plate.thickness)
            if over.any() and len(levels) < 2:
                levels.append(np.average(layer.legs.start[over, 2], weights=layer.legs.area[over]))
        if levels:
            return float(np.mean(levels) - lower)
        return float(upper - np.mean([layer.level for layer in self.layers.of(Side.BOTTOM)[:2]] or [0.8 * lower]))

    @cached_property
    def _under_slab(self) -> BaseGeometry:
        return self.column.outline.intersection(self.around.plan)

    @cached_property
    def to_edge(self) -> Floats:
        """From the centre to where the slab ends. A slab may end on the column's centre line, or short of it."""
        start = self.centre if self._under_slab.area < 100 else shapely.get_coordinates(self._under_slab.centroid)[0]
        ways = (self.axes[:, None] * np.array([[-1], [1]])).reshape(4, 2)
        rays = shapely.linestrings([[start, start + _FAR * way] for way in ways])
        met = np.asarray(shapely.intersection(rays, self.around.plan.boundary))
        ends = [length(shapely.get_coordinates(each) - start).min(initial=_FAR) for each in met]
        return (ends + ways @ (start - self.centre)).reshape(2, 2)

    @cached_property
    def near_edge(self) -> Floats:
        """Whether an edge is so near that a control perimeter which runs out to it is the shorter."""
        return np.round(self.to_edge - np.abs(self.faces)) < self.size[::-1, None] / 2 + np.pi * self.depth

    @cached_property
    def position(self) -> Position:
        ends = self.centre + (self.to_edge * (-1, 1))[..., None] * self.axes[:, None]
        beside = self._under_slab.area < 0.1 * self.column.outline.area
        if beside or shapely.dwithin(shapely.points(ends[self.near_edge]), self.around.adjoining, 10).any():
            return "joint"
        count = int(self.near_edge.sum())
        return "inner" if count == 0 else "edge" if count == 1 else "corner"

    def panel_width(self, axis: int) -> Floats:
        """Across the bars of one axis, backwards and forwards: to the next support's centre, or else to the edge."""
        corners, owner = shapely.get_coordinates([each.outline for each in self.around.bearings], return_index=True)
        local, firsts = (corners - self.centre) @ self.axes_of(axis).T, np.unique(owner, return_index=True)[1]
        low, high = np.minimum.reduceat(local, firsts), np.maximum.reduceat(local, firsts)
        apart, aside = (low + high)[:, 1] / 2, np.maximum(low[:, 0], -high[:, 0])
        in_line = (low[:, 1] * high[:, 1] > 0) & (aside < 0.4 * np.abs(apart))
        ways = zip((-apart, apart), 2 * self.to_edge[1 - axis], strict=True)
        return np.array([way[in_line & (way > 0)].min(initial=to_edge) for way, to_edge in ways])

    def distance_to(self, points: Floats) -> Floats:
        """From the column's face."""
        return np.asarray(shapely.distance(self.column.outline, shapely.points(points)))

    def band(self, legs: Legs, axis: int, low: float, high: float) -> Band:
        """Stations and offsets are from the centre."""
        return band_of(legs, self.centre, self.axes_of(axis), low - 1, high + 1)

    def passing_through(self, legs: Legs, axis: int) -> Band:
        """The bars that go right through the column; a lapped pair counts as one."""
        return self.band(legs, axis, *self.faces[1 - axis]).weakest(*self.faces[axis], counting=True)[1]

    def at_weaker_face(self, legs: Legs, axis: int, low: float, high: float) -> Band:
        """Of the two faces across `axis` that have slab beyond them."""
        band = self.band(legs, axis, low, high)
        faces = self.faces[axis][~self.near_edge[axis]]
        return min((band.at(face) for face in (faces if len(faces) else [0.37])), key=lambda found: found.total)

    def top_ratio(self, top: Legs) -> float:
        """The geometric mean of the two directions, each over the column's width and 3d to either side."""
        ratios = []
        for axis in (0, 1):
            reach = np.minimum(np.abs(self.faces[1 - axis]) + 3 * self.depth, self.to_edge[1 - axis])
            ratios.append(self.at_weaker_face(top, axis, -reach[0], reach[1]).total / (reach.sum() * self.depth))
        return float(np.sqrt(np.prod(ratios)))

    @property
    def straight_perimeter(self) -> float:
        """The part of a control perimeter that does not grow with its distance from the column."""
        if not self.near_edge.any():
            return self.column.outline.convex_hull.length
        reach = np.where(self.near_edge, self.to_edge, np.abs(self.faces)).sum(axis=1)
        return float(reach @ (~self.near_edge).sum(axis=1)[::-1])

    def strip_of(self, axis: int, width: float) -> tuple[float, float]:
        """Across the bars of one axis: centred on the column, or beginning at the edge beside a corner column."""
        back, on = self.to_edge[1 - axis]
        if not self.near_edge[1 - axis].any():
            return -width / 2, width / 2
        return (-back, width - back) if back <= on else (on - width, on)

    def edge_to_inner_face(self, axis: int) -> float:
        outwards = int(self.to_edge[axis].argmin())
        return float(self.to_edge[axis, outwards] + abs(self.faces[axis, 1 - outwards]))


def heads(around: Surroundings, layers: Layers) -> list[Head]:
    return [Head(around, point, layers) for point in around.bare_points if point.kind is Kind.COLUMN]
