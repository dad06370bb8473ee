"""Reads bars and meshes, in world coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...checks.text import Text
from ..bars import Bars
from ..geometry.vectors import Floats
from ..structure import Reinforcing, Statement, Unread
from .bar_shapes import drawn_bars
from .bar_table import BarTable
from .bodies import Bodies
from .diameters import Settled, claims_of, for_wires, settle
from .elements import Source
from .entities import SHAPE_FAULTS, Entity, Unreadable, is_a, reason_of
from .extents import rough_bounds
from .placements import IDENTITY

_TENDON = Text("It is a tendon, and prestressing is not checked.")


class _Shape(NamedTuple):
    number: int
    diameter: float
    faceted: bool


class ReinforcementReader:
    def __init__(self) -> None:
        self._table = BarTable()
        self._shapes: dict[tuple[Bodies, int, float], list[_Shape] | Exception] = {}
        self.reinforcing: list[Reinforcing] = []
        self.unread: list[Unread] = []

    def bars(self) -> Bars:
        return self._table.bars()

    def add(self, source: Source, diameter: Statement | None) -> None:
        bodies = source.describer.bodies
        if is_a(source.entity, "IfcTendon"):
            self.unread.append(Unread(source.element, "tendon", _TENDON, rough_bounds(source.entity, bodies)))
            return
        kind = "mesh" if is_a(source.entity, "IfcReinforcingMesh") else "rebar"
        try:
            self._add(source, kind, diameter)
        except SHAPE_FAULTS as fault:
            self.unread.append(Unread(source.element, kind, reason_of(fault), rough_bounds(source.entity, bodies)))

    def _add(self, source: Source, kind: str, given: Statement | None) -> None:
        copies, faults = self._copies(source)
        if not copies:
            raise faults[0]
        drawn = {(shape.diameter, shape.faceted) for shape, _ in copies}
        if given is not None:
            settled = dict.fromkeys(drawn, Settled(float(given.value), given.origin))  # pyright: ignore[reportArgumentType]
        else:
            claims, sizes = claims_of(source), [size for size, _ in drawn]
            settled = {
                (size, faceted): settle(
                    size, for_wires(size, sizes, claims) if kind == "mesh" else claims, faceted=faceted
                )
                for size, faceted in sorted(drawn)
            }
        for shape, matrix in copies:
            diameter = settled[shape.diameter, shape.faceted].diameter
            self._table.add_bar(len(self.reinforcing), shape.number, matrix, diameter)
        telling = max(settled.values(), key=lambda found: found.disagreement is not None)
        self.reinforcing.append(Reinforcing(source.element, kind, telling.origin, telling.disagreement))
        if faults:
            reason = Text(
                "{unread} of its {all} solids could not be read. {why}",
                unread=len(faults),
                all=len(faults) + len(copies),
                why=reason_of(faults[0]),
            )
            raise Unreadable(reason)

    def _copies(self, source: Source) -> tuple[list[tuple[_Shape, Floats]], list[Exception]]:
        bodies = source.describer.bodies
        world = bodies.placements.of(source.entity)
        copies, faults = [], []
        for item, matrix in bodies.items(source.entity):
            factor = 1.0 if matrix is IDENTITY else _enlargement(matrix)
            shapes = self._shapes_of(item, bodies, factor)
            if isinstance(shapes, Exception):
                faults.append(shapes)
                continue
            place = world if matrix is IDENTITY else world @ matrix
            if factor != 1:
                place = place * (1 / factor, 1 / factor, 1 / factor, 1)
            copies += [(shape, place) for shape in shapes]
        return copies, faults

    def _shapes_of(self, item: Entity, bodies: Bodies, factor: float) -> list[_Shape] | Exception:
        key = bodies, item.id(), factor
        if key not in self._shapes:
            try:
                self._shapes[key] = [
                    _Shape(self._table.add_shape(drawn.line), round(drawn.diameter, 2), drawn.faceted)
                    for drawn in drawn_bars(item, bodies, factor)
                ]
            except SHAPE_FAULTS as fault:
                self._shapes[key] = fault
        return self._shapes[key]


def _enlargement(matrix: Floats) -> float:
    x, y, z = np.sqrt((matrix[:3, :3] ** 2).sum(axis=0)).tolist()
    if max(x, y, z) > 1.001 * min(x, y, z):
        raise Unreadable(Text("Its shape is stretched more in one direction than in another."))
    return round(x, 9)
