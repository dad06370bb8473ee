"""What carries a slab, what adjoins it, and which of its edges are free."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise, product
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.solid import Solid
from ...geometry.vectors import Flags, Floats, all_three, unit
from ...structure import Kind
from ..cage import Cage, once
from ..embedment import HAIRLINE
from ..form import form_of
from ..supports import BEARING_GAP, Bearing, bearings
from .plate import Field, Plate, areas_of, grown

# The member of a bearing that is masonry, steel or timber.
NOT_CONCRETE = -1
_POINTS = (Kind.COLUMN, Kind.PILE)


@frozen
class Edge:
    """A straight piece of a slab's outline, with the concrete on its left."""

    start: Floats
    end: Floats
    of_opening: bool

    @cached_property
    def length(self) -> float:
        return math.hypot(*(self.end - self.start).tolist())

    @cached_property
    def axes(self) -> Floats:
        """Rows: along it, and into the slab."""
        x, y = unit(self.end - self.start)
        return np.array([[x, y], [-y, x]])

    @property
    def line(self) -> BaseGeometry:
        return shapely.LineString([self.start, self.end])

    def local(self, points: Floats) -> Floats:
        return (points[..., :2] - self.start) @ self.axes.T

    def point(self, along: float, inwards: float = 0.0) -> Floats:
        return self.start + np.array([along, inwards]) @ self.axes

    def outside(self, shape: BaseGeometry) -> list[Edge]:
        pieces = [piece for piece in shapely.get_parts(self.line.difference(shape)) if piece.length > 1]
        reaches = (self.local(shapely.get_coordinates(piece))[:, 0] for piece in pieces)
        return [Edge(self.point(reach.min()), self.point(reach.max()), self.of_opening) for reach in reaches]


@frozen
class Surroundings:
    """Of one slab, in its x and y."""

    cage: Cage
    slab: int
    plate: Plate

    @cached_property
    def bearings(self) -> tuple[Bearing, ...]:
        """Those below and beside it, of any material, with upstand beams and its own long ribs."""
        cage, plate = self.cage, self.plate
        found = list(cage.bearings[self.slab])
        foreign = {index: (other, form_of(other)) for index, other in enumerate(cage.foreign_near(self.slab))}
        if foreign:
            found += [Bearing(NOT_CONCRETE, b.kind, b.outline) for b in bearings(plate.member, plate.form, foreign)]
        known = {bearing.member for bearing in found}
        for other, outline in self._standing_on.items():
            if cage.members[other].kind is Kind.BEAM and other not in known:
                found.append(Bearing(other, Kind.BEAM, outline))
        ribs = [part for part in plate.thickenings if part.length**2 > 30 * part.area]
        return (*found, *(Bearing(self.slab, Kind.BEAM, rib) for rib in ribs))

    @cached_property
    def lines(self) -> list[Bearing]:
        return [bearing for bearing in self.bearings if bearing.kind not in _POINTS]

    @cached_property
    def points(self) -> list[Bearing]:
        return [bearing for bearing in self.bearings if bearing.kind in _POINTS]

    @cached_property
    def bare_points(self) -> list[Bearing]:
        """The columns and piles that carry the slab with no beam or wall at their head."""
        lines = shapely.GeometryCollection([line.outline for line in self.lines])
        return [point for point in self.points if not shapely.dwithin(point.outline, lines, 50)]

    @property
    def on_bare_columns(self) -> bool:
        return any(point.kind is Kind.COLUMN for point in self.bare_points)

    def near_bare_column(self, points: Floats) -> Flags:
        """Within twice the slab's thickness of one."""
        columns = [point.outline for point in self.bare_points if point.kind is Kind.COLUMN]
        if not columns:
            return np.zeros(len(points), dtype=bool)
        return shapely.contains_xy(shapely.GeometryCollection(columns).buffer(2 * self.plate.thickness), *points.T)

    def meets_bare_beam(self, bearing: Bearing) -> bool:
        """Whether a beam whose bars are not modelled frames into a bearing."""
        beams = (line for line in self.lines if line.kind is Kind.BEAM and line.outline.distance(bearing.outline) < 50)
        return any(beam.member == NOT_CONCRETE or not len(self.cage.hosted_bars(beam.member)) for beam in beams)

    @cached_property
    def field(self) -> Field:
        return Field.without(self.plate, [bearing.outline for bearing in self.bearings])

    @cached_property
    def plan(self) -> BaseGeometry:
        """The slab with its openings filled, and with the supports that cut into it."""
        parts = [self.plate.filled, *self._grown_bearings(HAIRLINE)]
        return shapely.union_all(parts).intersection(self.plate.filled.convex_hull)

    def _grown_bearings(self, by: float) -> NDArray[Any]:
        outlines = np.array([bearing.outline for bearing in self.bearings], dtype=object)
        return shapely.buffer(outlines, by, join_style="mitre")

    @cached_property
    def _standing_on(self) -> dict[int, BaseGeometry]:
        above = self.plate.form.size[2] / 2 + 5.3
        members = self.cage.members
        others = (other for other in self.cage.near[self.slab] if members[other].kind in (Kind.BEAM, Kind.WALL))
        found = {other: shape for other in others if (shape := self.plate.section(members[other].solid, above)).area}
        return {other: shape for other, shape in found.items() if shape.intersection(self.plate.outline).area > 100}

    @cached_property
    def adjoining(self) -> BaseGeometry:
        """Other concrete at the slab's level that is no bearing: the next bay, or a flight of stairs."""
        carrying = {bearing.member for bearing in self.bearings}
        others = [self.cage.members[other].solid for other in self.cage.near[self.slab] if other not in carrying]
        levels = np.array([-0.31, 0.31]) * self.plate.thickness
        return shapely.union_all([self.plate.section(solid, level) for solid in others for level in levels])

    @cached_property
    def edges(self) -> list[Edge]:
        found = []
        for part in areas_of(shapely.orient_polygons(self.plate.outline)):
            for number, ring in enumerate([part.exterior, *part.interiors]):
                found += [Edge(a, b, number > 0) for a, b in pairwise(shapely.get_coordinates(ring))]
        return [edge for edge in found if edge.length > 1]

    @cached_property
    def dowelled(self) -> list[Edge]:
        frame, half = self.plate.frame, self.plate.form.size / 2
        solids, bounds = _dowels(self.cage)
        box = frame.world(half * np.array(list(product((-1, 1), repeat=3))))
        # With a margin, as a box round a turned dowel reaches further than the dowel.
        size = (bounds[:, 1] - bounds[:, 0]).max(axis=1, keepdims=True)
        close = all_three((bounds[:, 0] - size <= box.max(axis=0)) & (bounds[:, 1] + size >= box.min(axis=0)))
        if not close.any():
            return []
        dowels = (frame.local(solids[index].vertices) for index in close.nonzero()[0].tolist())
        near = (points for points in dowels if ((points.min(axis=0) < half) & (points.max(axis=0) > -half)).all())
        shapes = shapely.GeometryCollection([shapely.MultiPoint(points[:, :2]).convex_hull for points in near])
        return [edge for edge in self.edges if shapely.dwithin(edge.line, shapes, BEARING_GAP)]

    @cached_property
    def joined(self) -> BaseGeometry:
        """Where an edge is held by something that may or may not carry it."""
        gap = BEARING_GAP if self.cage.precast[self.slab] else 3 * HAIRLINE
        walls = [grown(shape, self.plate.thickness) for shape in self._standing_on.values()]
        dowelled = [shapely.buffer(edge.line, 5, cap_style="square") for edge in self.dowelled]
        return shapely.union_all([grown(self.adjoining, gap), *walls, *dowelled])

    @cached_property
    def free_edges(self) -> list[Edge]:
        """An overhang of less than twice the thickness is no free edge, nor is the side of a small hole."""
        h = self.plate.thickness
        edges = [edge for edge in self.edges if edge.length > max(1000, 5 * h) + 1]
        beside = self._grown_bearings(2 * h)
        if len(beside) and edges:
            # Most edges lie wholly over one wall or beam.
            lines = shapely.linestrings([(edge.start, edge.end) for edge in edges])
            covered = shapely.covers(beside[:, None], lines).T
            edges = [edge for edge, over in zip(edges, covered, strict=True) if not over.any()]
        held = shapely.union_all([self.joined, *beside] if edges else [])
        return [piece for edge in edges for piece in edge.outside(held) if piece.length > max(500, 2 * h)]

    @cached_property
    def periphery(self) -> list[Edge]:
        """The outer edges beyond which the floor does not go on, even past a beam."""
        cage, plate = self.cage, self.plate
        beyond = {further for other in cage.near[self.slab] for further in (other, *cage.near[other])} - {self.slab}
        slabs = [cage.members[other].solid for other in beyond if cage.members[other].kind is Kind.SLAB]
        floor = shapely.union_all([plate.filled, *(plate.section(solid, 0.13) for solid in slabs)])
        outer = (edge for edge in self.edges if not edge.of_opening)
        return [e for e in outer if not shapely.contains_xy(floor, *e.point(e.length * 0.47, -650))]


@once
def _dowels(cage: Cage) -> tuple[list[Solid], Floats]:
    solids = [embed.solid for embed in cage.structure.embeds if embed.kind == "dowel"]
    return solids, np.array([solid.bounds for solid in solids]).reshape(-1, 2, 3)
