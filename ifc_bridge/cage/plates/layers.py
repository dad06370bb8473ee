"""The bars of a plate sorted into layers: one face, one direction, whatever their sets and hosts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.pairs import PARALLEL
from ...geometry.vectors import Flags, Floats, Ints, each_once, length, unit
from ...structure import Kind
from ..cage import Cage
from ..roles import Role
from ..splices import Runs
from .gaps import WIDEST_MESH, Gaps, Legs, gaps_between
from .plate import Field, Plate, axes_along, grown, median, stations, turned

# Bars within 30° of a direction count as lying that way.
ROUGHLY_ALONG = float(np.cos(np.radians(30)))
_MOST_DIRECTIONS = 8
_LONGEST_CRANK = 600.0


class Side(IntEnum):
    """Along the plate's normal. In a wall, bottom and top are simply its two faces."""

    BOTTOM = -1
    # The plate's only mesh, in the middle of its thickness.
    CENTRE = 0
    TOP = 1


@frozen
class Layer:
    """`direction` is in the plate's x and y. Its legs and gaps are measured along and across that."""

    field: Field
    side: Side
    direction: Floats
    legs: Legs

    @cached_property
    def axes(self) -> Floats:
        return axes_along(self.direction)

    @property
    def along(self) -> Floats:
        """The direction in the structure's frame."""
        return self.direction @ self.field.plate.frame.axes[:2]

    @cached_property
    def level(self) -> float:
        """Of most of its bars' axes, from the middle of the plate's box."""
        return median(self.legs.start[:, 2])

    def serves(self, side: Side) -> bool:
        return self.side in (side, Side.CENTRE)

    def runs_along(self, direction: Floats) -> bool:
        return bool(abs(self.direction @ direction) > ROUGHLY_ALONG)

    @cached_property
    def _shape(self) -> BaseGeometry:
        return turned(self.field.shape, self.axes)

    def cut(self, at: Floats) -> Gaps:
        """The gaps on sections across the layer, at rising stations along it."""
        return gaps_between(self.legs, self._shape, at)

    @cached_property
    def gaps(self) -> Gaps:
        """On evenly spaced sections over the whole plate."""
        along = (self.field.plate.corners @ self.axes.T)[:, 0]
        return self.cut(stations(along.min(), along.max()))

    def middles(self, gaps: Gaps) -> Floats:
        """In the plate's x and y."""
        return np.column_stack([gaps.station, (gaps.low + gaps.high) / 2]) @ self.axes

    def at(self, points: Floats, *, exactly: bool = False) -> Gaps:
        """The gap that each point lies in, on the nearest section or on its own. Its steel is NaN if there is none."""
        local = points @ self.axes.T
        return (self.cut(each_once(np.round(local[:, 0], -1))) if exactly else self.gaps).around(local)

    def depth(self, gaps: Gaps, side: Side) -> Floats:
        """The effective depth at each gap, with `side` in tension."""
        faces = self.field.plate.faces_at(self.middles(gaps))
        level = np.where(np.isnan(gaps.level), self.level, gaps.level)
        depth = level - faces[:, 0] if side is Side.TOP else faces[:, 1] - level
        return np.where(np.isnan(depth), self.field.plate.thickness / 2 + abs(self.level), depth)

    def bars_around(self, point: Floats) -> Ints:
        """The bars from which the steel per metre at a point is found."""
        gap = self.at(point[None])
        gap = self.at(point[None], exactly=True) if np.isnan(gap.steel[0]) else gap
        across = self.legs.across_at(gap.station)
        inside = self.legs.cut_by(gap.station) & (across >= gap.counted_from - 1) & (across <= gap.counted_to + 1)
        return each_once(self.legs.bar[inside])

    @cached_property
    def meshed(self) -> Flags:
        """Per gap: between two main bars that are near enough to be neighbours in a mesh."""
        gaps = self.gaps
        between = gaps.closed & self.legs.main[gaps.before] & self.legs.main[gaps.after]
        widths, widest = gaps.width[between], WIDEST_MESH
        # Evenly spaced bars are a mesh however sparse, except at the top of a slab, where they may be there for fixing.
        whole = self.side is not Side.TOP or self.field.plate.member.kind is Kind.WALL
        if whole and len(widths) >= 2 * len(each_once(gaps.station)) > 0 and np.ptp(widths) < 0.1 * widths.max():
            widest = np.inf
        return between & (gaps.width <= widest)

    @cached_property
    def coverage(self) -> float:
        """The share of the field that it covers as a mesh."""
        return float(self.gaps.width[self.meshed].sum() / max(self.gaps.width.sum(), 1.0))

    @cached_property
    def usual_steel(self) -> float:
        """In mm²/m, where it is a mesh."""
        return median(self.gaps.steel[self.meshed]) if self.meshed.any() else 0.0


@frozen
class Layers:
    """Heaviest first. `regular` is False where much of the steel fans out or curves, and so forms no layer."""

    field: Field
    found: tuple[Layer, ...]
    regular: bool

    def __len__(self) -> int:
        return len(self.found)

    def __iter__(self) -> Iterator[Layer]:
        return iter(self.found)

    def __getitem__(self, index: int) -> Layer:
        return self.found[index]

    def of(self, side: Side | None = None, direction: Floats | None = None) -> list[Layer]:
        return [
            layer
            for layer in self.found
            if (side is None or layer.serves(side)) and (direction is None or layer.runs_along(direction))
        ]

    @property
    def coverage(self) -> float:
        return max((layer.coverage for layer in self.found), default=0.0)

    @property
    def modelled(self) -> bool:
        """False where there are only starters, edge bars or trimmers."""
        meshes = [layer for layer in self.found if layer.coverage > 0.1]
        crossed = any(not layer.runs_along(meshes[0].direction) for layer in meshes)
        return self.coverage >= (0.2 if crossed else 0.5)

    @cached_property
    def axes(self) -> Floats:
        """Along and across the layer that covers most, or else the plate's own."""
        widest = max(self.found, key=lambda layer: round(layer.coverage, 1), default=None)
        return np.eye(2) if widest is None else widest.axes


def layers_of(cage: Cage, member: int, field: Field, *, once: bool = True) -> Layers:
    """Without `once`, both bars of a lap count."""
    plate = field.plate
    runs = cage.runs_near(member, once=once)
    if plate.member.kind is Kind.WALL:
        runs = runs.followed_by(_long_link_legs(cage, member, plate))
    legs, height, thickness = _in_plate(cage, runs, plate)
    # Bars that lie wholly over a support belong to a beam, and must not decide what the plate's meshes are.
    own = reach_into(grown(field.shape, -1), legs.start[:, :2], legs.end[:, :2])
    side = _sides(legs, height, thickness, own)
    size = length(legs.end - legs.start)
    found = []
    for each in each_once(side).tolist():
        for direction, rows in _directions(legs, np.flatnonzero(side == each)):
            if own[rows].any():
                layer = Layer(field, Side(each), direction, _laid_along(legs[rows], direction))
                found.append((float(size[rows] @ legs.area[rows]), float(size[rows] @ own[rows]), layer))
    found.sort(key=lambda entry: -round(entry[0], -3))
    total = float(size @ own)
    in_layers = sum(extent for _, extent, _ in found if extent > 0.04 * total)
    return Layers(field, tuple(layer for *_, layer in found), in_layers >= 0.7 * total and not _curved(cage, member))


def reach_into(shape: BaseGeometry, start: Floats, end: Floats) -> Flags:
    """Per line. Most have their middle in the shape, and need not be built."""
    shapely.prepare(shape)
    found = np.asarray(shapely.contains_xy(shape, *(start + end).T / 2))
    if len(rest := (~found).nonzero()[0]):
        found[rest] = shapely.intersects(shape, shapely.linestrings(np.stack([start[rest], end[rest]], axis=1)))
    return found


def _curved(cage: Cage, member: int) -> bool:
    """Whether much of the steel is bent to wide curves, as the rings of a round slab are."""
    segments = cage.bars.segments_of(cage.hosted_bars(member))
    path = cage.bars.path[segments]
    return bool(path[cage.bars.radius[segments] > 500].sum() > 0.15 * path.sum())


def _long_link_legs(cage: Cage, wall: int, plate: Plate) -> Runs:
    """In a pier or over a door, closed links take the place of the mesh."""
    bars, near = cage.bars, cage.touching_bars(wall)
    legs = bars.segments_of(near[cage.role[near] == Role.LINK])
    legs = legs[cage.shapes.straight[legs] & (bars.chord[legs] > 0.75 * plate.thickness)]
    return Runs(legs, bars.bar_of[legs], bars.start[legs], bars.end[legs])


def _in_plate(cage: Cage, runs: Runs, plate: Plate) -> tuple[Legs, Floats, Floats]:
    """The runs that lie flat in the plate, how far each is above its middle, and how thick it is there."""
    start, end = plate.frame.local(runs.start), plate.frame.local(runs.end)
    low, high, half = np.minimum(start, end), np.maximum(start, end), plate.form.size / 2
    near = (np.abs(unit(end - start)[:, 2]) < 0.26) & ((high > -half) & (low < half)).all(axis=1)
    bar = runs.bar[near]
    legs = Legs(bar, cage.bars.area[bar], cage.role[bar] == Role.MAIN, start[near], end[near])
    if plate.even:
        height = legs.start[:, 2] + 0.5 * (legs.end - legs.start)[:, 2]
        inside = np.abs(height) < half[2]
        return legs[inside], height[inside], np.full(inside.sum(), plate.thickness)
    # A bar that passes through a drop is judged where the plate is thinnest.
    shares = np.array([0.5, 0.3, 0.7, 0.1, 0.9])
    points = legs.start[:, None] + shares[:, None] * (legs.end - legs.start)[:, None]
    faces = plate.faces_at(points.reshape(-1, 3)[:, :2]).reshape(len(legs), len(shares), 2)
    thickness = np.nan_to_num(faces[..., 1] - faces[..., 0], nan=np.inf)
    thinnest = np.arange(len(legs)), np.round(thickness).argmin(axis=1)
    height, thickness = points[thinnest][:, 2] - faces[thinnest].mean(axis=1), thickness[thinnest]
    inside = np.abs(height) < thickness / 2
    return legs[inside], height[inside], thickness[inside]


def _sides(legs: Legs, height: Floats, thickness: Floats, own: Flags) -> Ints:
    side = np.where(height > 1, Side.TOP.value, Side.BOTTOM.value)
    mesh = own & legs.main
    if mesh.any():
        weights = length(legs.end - legs.start)[mesh]
        order = height[mesh].argsort()
        passed = weights[order].cumsum()
        low, high = height[mesh][order[(passed / passed[-1]).searchsorted([0.15, 0.85])]]
        diameter = np.sqrt(4 / np.pi * median(legs.area[mesh]))
        if high - low <= 2 * diameter + 5 and abs(high + low) / 2 <= 0.1 * median(thickness[mesh]):
            side[:] = Side.CENTRE
    return side


def _directions(legs: Legs, rows: Ints) -> Iterator[tuple[Floats, Ints]]:
    step = (legs.end - legs.start)[:, :2]
    size, way = length(step), unit(step)
    degrees = np.round(np.degrees(np.arctan2(way[:, 1], way[:, 0]))).astype(int) % 180
    for _ in range(_MOST_DIRECTIONS):
        if not len(rows):
            return
        commonest = rows[degrees[rows] == np.bincount(degrees[rows], np.round(size[rows])).argmax()]
        direction = way[commonest[size[commonest].argmax()]]
        like = np.abs(way[rows] @ direction) >= PARALLEL
        yield direction, rows[like]
        rows = rows[~like]


def _laid_along(legs: Legs, direction: Floats) -> Legs:
    """In the layer's axes, each leg pointing forwards, and carried on over a crank to its bar's next leg."""
    axes = np.eye(3)
    axes[:2, :2] = axes_along(direction)
    a, b = legs.start @ axes.T, legs.end @ axes.T
    forwards = (a[:, 0] <= b[:, 0])[:, None]
    legs = replace(legs, start=np.where(forwards, a, b), end=np.where(forwards, b, a))
    legs = legs[np.lexsort((legs.start[:, 0], legs.bar))]
    between = legs.start[1:, 0] - legs.end[:-1, 0]
    cranked = np.flatnonzero((np.diff(legs.bar) == 0) & (between > 0) & (between < _LONGEST_CRANK))
    legs.end[cranked, 0] = legs.start[cranked + 1, 0]
    return legs
