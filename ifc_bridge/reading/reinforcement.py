"""Reads bars and meshes, in world coordinates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...checks.text import Text
from ..bars import Bars
from ..geometry.vectors import Floats
from ..limits import COPIES_IN_ONE_PLACE, LONGEST_LEG, MODEL_WIRES, SHORTEST_BAR, too_many
from ..structure import Member, Reinforcing, Statement, Substance, Unread
from .bar_shapes import Drawn, drawn_along, drawn_bars, stretched
from .bar_table import BarTable
from .bodies import NO_BODY, Bodies, Placed
from .diameters import Settled, claims_of, for_wires, settle, stated_diameter, stated_sizes
from .elements import Source
from .entities import ABSURD_SIZE, SHAPE_FAULTS, Entity, Unreadable, reason_of
from .extents import bounds_of, rough_bounds, traces_of
from .placements import IDENTITY, enlargement, evenly_unscaled
from .wire_sheets import sheet_of, stated_wires, wires_of

_TENDON = Text("It is a tendon, and prestressing is not checked.")
_LAID_OUT = Text("the attributes of the mesh, from which its wires are laid out")
_NOT_PLACED = Text("It has no body, and a sheet laid out from its origin does not lie in the concrete.")


_Size = tuple[float, bool]


class _Shape(NamedTuple):
    number: int
    # The diameter as drawn, and whether by facets.
    size: _Size


_Copies = list[tuple[_Shape, Floats]]
# From so many copies on, it pays to place them all at once.
_GROUP = 4


class ReinforcementReader:
    def __init__(self, meshes: Iterable[Source] = ()) -> None:
        """`meshes` are those that will be added, so that too many wires are refused before any is laid out."""
        _require_few_wires(sum(map(stated_wires, meshes)))
        self._wires = 0
        self._table = BarTable()
        self._shapes: dict[tuple[Bodies, int, float], list[_Shape] | Exception] = {}
        self._settled: dict[object, dict[_Size, Settled]] = {}
        self.reinforcing: list[Reinforcing] = []
        self.unread: list[Unread] = []
        # The rows of `reinforcing` that are meshes with no body.
        self._undrawn: list[int] = []

    def bars(self) -> Bars:
        return self._table.bars()

    def absurd(self, bars: Bars) -> list[Unread]:
        """The elements with a bar of next to no length, or with a leg that no site could hold."""
        rows = np.r_[np.flatnonzero(bars.length < SHORTEST_BAR), bars.bar_of[bars.chord > LONGEST_LEG]]
        found = []
        for owner in sorted(set(bars.owner[rows].tolist())):
            segments = bars.segments_of(np.arange(*np.searchsorted(bars.owner, (owner, owner + 1))))
            points, entry = np.r_[bars.start[segments], bars.end[segments]], self.reinforcing[owner]
            found.append(Unread(entry.element, entry.kind, ABSURD_SIZE, bounds_of(points)))
        return found

    def misplaced_sheets(self, bars: Bars, members: Sequence[Member]) -> list[Unread]:
        """Nothing says which point of a bodiless mesh its origin is, so the guess must put its wires in concrete."""
        solids, found = [member.solid for member in members if member.substance is not Substance.OTHER], []
        for owner in self._undrawn if solids else ():
            wires = bars.segments_of(np.flatnonzero(bars.owner == owner))
            points = bars.point_on(np.tile(wires, 3), np.repeat([0.05, 0.5, 0.95], len(wires)))
            box = bounds_of(points)
            near = [each for each in solids if (each.bounds[0] <= box[1]).all() and (each.bounds[1] >= box[0]).all()]
            if not near or np.any([solid.contains(points) for solid in near], axis=0).mean() < 0.9:
                found.append(Unread(self.reinforcing[owner].element, "mesh", _NOT_PLACED, box))
        return found

    def add(self, source: Source, diameter: Statement | None) -> None:
        kind = "mesh" if "IfcReinforcingMesh" in source.classes else "rebar"
        try:
            if "IfcTendon" in source.classes:
                kind = "tendon"
                raise Unreadable(_TENDON)
            self._add(source, kind, diameter)
        except SHAPE_FAULTS as fault:
            bounds = rough_bounds(source.entity, source.describer.bodies)
            traces = traces_of(source.entity, source.describer.bodies) if bounds is None else None
            self.unread.append(Unread(source.element, kind, reason_of(fault), bounds, traces))

    def _add(self, source: Source, kind: str, given: Statement | None) -> None:
        value: Any = given and given.value
        told = given and Settled(float(value), given.origin)
        world = source.describer.bodies.placements.of(source.entity)
        faults: list[Exception] = []
        if kind == "mesh" and (sheet := sheet_of(source)):
            copies = [(shape, world) for shape in self._entered(wires_of(source, sheet))]
            self._wires += len(copies)
            _require_few_wires(self._wires)
            settled = {shape.size: told or Settled(shape.size[0], _LAID_OUT) for shape, _ in copies}
        elif source.has_body:
            copies = self._copies(source, world, faults)
            drawn = frozenset([shape.size for shape, _ in copies])
            settled = dict.fromkeys(drawn, told) if told else self._diameters(source, kind, drawn)
        else:
            copies, stated = self._on_axis(source, world, told)
            settled = {shape.size: stated for shape, _ in copies}
        if not copies:
            raise faults[0] if faults else Unreadable(NO_BODY)
        if len(copies) > COPIES_IN_ONE_PLACE:
            _require_spread(copies)
        owner, add_bar = len(self.reinforcing), self._table.add_bar
        for (shape, size), matrix in copies:
            add_bar(owner, shape, matrix, settled[size].diameter)
        if kind == "mesh" and not source.has_body:
            self._undrawn.append(owner)
        telling, *others = settled.values()
        if others:
            telling = max(telling, *others, key=lambda found: found.disagreement is not None)
        self.reinforcing.append(Reinforcing(source.element, kind, telling.origin, telling.disagreement))
        if faults:
            reason = Text(
                "{unread} of its {all} solids could not be read. {why}",
                unread=len(faults),
                all=len(faults) + len(copies),
                why=reason_of(faults[0]),
            )
            raise Unreadable(reason)

    def _diameters(self, source: Source, kind: str, drawn: frozenset[_Size]) -> dict[_Size, Settled]:
        key = source.description, drawn, *stated_sizes(source)
        if key not in self._settled:
            claims, sizes = claims_of(source), sorted(size for size, _ in drawn)
            self._settled[key] = {
                (size, faceted): settle(
                    size, for_wires(size, sizes, claims) if kind == "mesh" else claims, faceted=faceted
                )
                for size, faceted in sorted(drawn)
            }
        return self._settled[key]

    def _on_axis(self, source: Source, world: Floats, told: Settled | None) -> tuple[_Copies, Settled]:
        """A bar that is exported as its centre line alone."""
        bodies = source.describer.bodies
        curves = bodies.curves(source.entity)
        if not curves:
            raise Unreadable(NO_BODY)
        settled = told or stated_diameter(claims_of(source))
        copies = []
        for curve, matrix in curves:
            factor = enlargement(matrix) or 1.0
            (shape,) = self._entered([drawn_along(curve, settled.diameter, bodies, factor)])
            copies.append((shape, _unscaled(world @ matrix, factor)))
        return copies, settled

    def _copies(self, source: Source, world: Floats, faults: list[Exception]) -> _Copies:
        bodies, copies = source.describer.bodies, []
        items = bodies.items(source.entity)
        places = _rigid_places(items, world) if len(items) >= _GROUP else None
        for number, placed in enumerate(items):
            try:
                if places is None:
                    copies += self._copies_of(placed, bodies, world)
                else:
                    for shape in self._shapes_of(placed.item, bodies, 1.0):
                        copies.append((shape, places[number]))
            except SHAPE_FAULTS as fault:
                faults.append(fault)
        return copies

    def _copies_of(self, placed: Placed, bodies: Bodies, world: Floats) -> _Copies:
        item, matrix = placed
        if matrix is IDENTITY:
            return [(shape, world) for shape in self._shapes_of(item, bodies, 1.0)]
        factor = enlargement(matrix)
        if factor is None:
            shapes = self._entered([stretched(drawn, matrix) for drawn in drawn_bars(item, bodies, 1.0)])
            return [(shape, world) for shape in shapes]
        place = _unscaled(world @ matrix, factor)
        return [(shape, place) for shape in self._shapes_of(item, bodies, factor)]

    def _shapes_of(self, item: Entity, bodies: Bodies, factor: float) -> list[_Shape]:
        key = bodies, item.id(), factor
        if key not in self._shapes:
            try:
                self._shapes[key] = self._entered(drawn_bars(item, bodies, factor))
            except SHAPE_FAULTS as fault:
                self._shapes[key] = fault
        shapes = self._shapes[key]
        if isinstance(shapes, Exception):
            raise shapes.with_traceback(None)
        return shapes

    def _entered(self, bars: Iterable[Drawn]) -> list[_Shape]:
        return [_Shape(self._table.add_shape(bar.line), (round(bar.diameter, 2), bar.faceted)) for bar in bars]


def _rigid_places(items: Sequence[Placed], world: Floats) -> Floats | None:
    """Where each stands in the world; None if any is scaled."""
    matrices = np.array([matrix for _, matrix in items])
    return world @ matrices if evenly_unscaled(matrices) else None


def _require_few_wires(count: int) -> None:
    if count > MODEL_WIRES:
        raise too_many(Text("{n} wires of meshes", n=MODEL_WIRES))


def _require_spread(copies: _Copies) -> None:
    # The turn counts, for bars that fan out from one origin.
    places = np.round(np.array([matrix[:3] for _, matrix in copies]) * (10, 10, 10, 0.01)).astype(int)
    crowds = Counter((shape.number, place.tobytes()) for (shape, _), place in zip(copies, places, strict=True))
    if max(crowds.values()) > COPIES_IN_ONE_PLACE:
        raise Unreadable(Text("It is drawn more than {n} times in one place.", n=COPIES_IN_ONE_PLACE))


def _unscaled(matrix: Floats, factor: float) -> Floats:
    """For a shape that was read enlarged already, so that its bends are faceted for their true size."""
    return matrix if factor == 1 else matrix * (1 / factor, 1 / factor, 1 / factor, 1)
