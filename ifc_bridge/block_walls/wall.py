"""One block wall as measured, in the frame of its facade."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.block_walls.guide import LEAF, SHELL, THICKNESS
from ..geometry.vectors import Flags, Floats, Ints
from ..structure import Embed, Kind, Member, Unread
from .facades import HAIRLINE, Body, Facade, Span, along, extent, overlap, pieces, without
from .openings import SMALLEST, Opening
from .parts import Lintel, Panel, Seat, Storey, Strip
from .restraints import REACH, TOUCHING, Floor, corners_of, floors_at, side_of_floors, stiffeners_of
from .stack import LOWEST_STOREY, Stack

WIDEST_PIER = 1000.0


@dataclass(eq=False)
class BlockWall:
    facade: Facade
    body: Body
    elevation: BaseGeometry
    # Those of the whole facade.
    all_openings: list[Opening]
    near_bars: Ints
    unread: list[Unread]
    # The embedded products near it.
    embeds: list[Embed]

    @cached_property
    def faces(self) -> Span:
        return self.facade.depths(self.body)

    @property
    def x(self) -> Span:
        return extent(self.elevation, 0)

    @property
    def y(self) -> Span:
        return extent(self.elevation, 1)

    @property
    def is_column(self) -> bool:
        """It stands alone: a column, or a stub of wall that no other meets."""
        if len(self.facade.bodies) > 1 or self.all_openings:
            return False
        stub = self.x[1] - self.x[0] < WIDEST_PIER - 1 and not self.storeys[0].stiffeners
        return self.body.members[0].kind is Kind.COLUMN or (stub and self.y[1] - self.y[0] >= 2 * LOWEST_STOREY)

    @cached_property
    def finishes(self) -> float:
        """How much thicker the body is than its blocks; the leaves' places are that uncertain."""
        thickness = self.faces[1] - self.faces[0]
        nominal = self.body.nominal or max(each for each in THICKNESS.values() if each <= thickness + 10.1)
        return max(0.0, round(thickness - nominal, 1))

    def leaf(self, side: int) -> Span:
        face, inwards = self.faces[side], 1 - 2 * side
        low, high = sorted((face, face + inwards * (LEAF + self.finishes)))
        return low, high

    def point(self, x: float, y: float, side: int | None = None) -> Floats:
        return self.facade.frame.world(np.array([x, y, np.mean(self.faces if side is None else self.leaf(side))]))

    def holds(self, x: float, y: float) -> bool:
        return bool(shapely.contains_xy(self.elevation, x + 0.21, y + 0.21))

    def has_blocks_at(self, xs: Sequence[float], y: float) -> bool:
        return bool(shapely.contains_xy(self.facade.elevation, xs, y).all())

    @cached_property
    def _side_of_floors(self) -> int | None:
        return side_of_floors(self.facade, self.x, self.y, self.faces)

    @cached_property
    def floors(self) -> list[Floor]:
        return floors_at(self.facade, self.x, self.y, self.faces, self._side_of_floors)

    @cached_property
    def _stack(self) -> Stack:
        return Stack(self.facade, self.x, self.y, self.faces, self.floors, self.all_openings)

    @cached_property
    def storeys(self) -> list[Storey]:
        return [self._storey(y, self.floors) for y in self._stack.heights(self.floors)]

    def unheld_by(self, floor: Floor) -> list[Span]:
        """Where a floor leaves the wall for longer than the wall can span sideways, as beside a tall room."""
        if overlap(floor.met[0], self.x) >= self.x[1] - self.x[0] - 1:
            return []
        beside = [storey for storey in self.storeys if overlap(storey.y, floor.y) > -TOUCHING]
        supports = [*floor.met, *(each.x for storey in beside for each in storey.stiffeners)]
        found = []
        for gap in without(along(self.facade.elevation, 0, floor.y[0] - 20), supports):
            held = sum(any(abs(end - edge) <= TOUCHING for span in supports for edge in span) for end in gap)
            if overlap(gap, self.x) > 200 and gap[1] - gap[0] >= REACH * held - 1:
                found.append(gap)
        return found

    @cached_property
    def beside_voids(self) -> list[Storey]:
        """The greater heights of the stretches that a floor does not hold."""
        gaps, found = [self.unheld_by(floor) for floor in self.floors], {}
        for gap in (gap for each in gaps for gap in each):
            holding = [
                floor
                for floor, own in zip(self.floors, gaps, strict=True)
                if not any(overlap(gap, each) > (gap[1] - gap[0]) / 2 for each in own)
            ]
            for y in self._stack.heights(holding):
                if all(y != storey.y for storey in self.storeys):
                    storey = self._storey(y, holding)
                    found[y, gap] = storey._replace(panels=[p for p in storey.panels if overlap(p.x, gap) > 0])
        return list(found.values())

    def _storey(self, y: Span, floors: list[Floor]) -> Storey:
        stiffeners = stiffeners_of(self.facade, y, self.faces)
        panels = []
        for x in without(self._full_height(y), (each.x for each in stiffeners)):
            # What a mitre or a corner leaves beyond the stiffener is no panel.
            if overlap(x, self.x) > 30:
                left = any(abs(each.x[1] - x[0]) <= TOUCHING for each in stiffeners)
                right = any(abs(each.x[0] - x[1]) <= TOUCHING for each in stiffeners)
                panels.append(Panel(x, left + right))
        under_a_floor = any(abs(floor.y[0] - y[1]) <= TOUCHING for floor in floors)
        others = [
            each
            for each in corners_of(self.facade, y, self.faces)
            if not any(each.side == side and overlap(each.x, x) > 0 for x, side in stiffeners)
        ]
        return Storey(y, under_a_floor, stiffeners, panels, stiffeners + others)

    def openings_in(self, y: Span) -> list[Opening]:
        return [opening for opening in self.all_openings if overlap(opening.y, y) > 50]

    def _full_height(self, y: Span) -> list[Span]:
        middle = sum(y) / 2
        return without(along(self.facade.elevation, 0, middle), (each.x for each in self.openings_in(y)))

    @cached_property
    def openings(self) -> list[Opening]:
        """Those whose head, or else whose jamb, is in this wall."""

        def own(opening: Opening) -> bool:
            head = sum(opening.x) / 2, opening.y[1] + 10
            if shapely.contains_xy(self.facade.elevation, *head):
                return self.holds(*head)
            return self.holds(opening.x[0] - 10 if opening.jambs[0] else opening.x[1] + 10, sum(opening.y) / 2)

        return list(filter(own, self.all_openings))

    @cached_property
    def inside(self) -> int | None:
        """The side of the floors, or else of the cross walls."""
        side = self._side_of_floors
        sides = [each.side for each in self.storeys[0].corners if overlap(each.x, self.x) >= -TOUCHING]
        if side is None and sides and len(set(sides)) == 1:
            return sides[0]
        return side

    @cached_property
    def strips(self) -> list[Strip]:
        if self.is_column:
            return [Strip(self.x, each.y, self.x[1] - self.x[0], each, True, 0) for each in self.storeys]
        return [strip for storey in self.storeys for strip in self._strips(storey)]

    def _strips(self, storey: Storey) -> Iterator[Strip]:
        openings = self.openings_in(storey.y)
        for x in self._full_height(storey.y):
            left = max((each for each in openings if abs(each.x[1] - x[0]) <= HAIRLINE), key=_width, default=None)
            right = max((each for each in openings if abs(each.x[0] - x[1]) <= HAIRLINE), key=_width, default=None)
            beside = [each for each in (left, right) if each]
            y = max((storey.y[0], *(each.y[0] for each in beside))), min((storey.y[1], *(each.y[1] for each in beside)))
            facing = y[1] - y[0] > 100
            if beside and self.holds(sum(x) / 2, sum(y if facing else storey.y) / 2):
                shares = sum(each.width / (2 if all(self._held(each)) else 1) for each in beside)
                is_pier = len(beside) == 2 and facing and x[1] - x[0] <= WIDEST_PIER + 1
                x = x if len(beside) == 2 else self._with_corner(x, sum(y) / 2, end=int(left is not None))
                yield Strip(x, y if facing else storey.y, x[1] - x[0] + shares, storey, is_pier, len(beside))

    def _with_corner(self, x: Span, y: float, end: int) -> Span:
        """The corner carries load whichever of the two walls the exporter gave it to."""
        low, high = next((span for span in along(self.facade.unbroken, 0, y) if overlap(span, x) > 0), x)
        return (x[0], max(x[1], min(high, x[1] + 400))) if end else (min(x[0], max(low, x[0] - 400)), x[1])

    @cached_property
    def lintels(self) -> list[Lintel]:
        found = []
        for opening in self.openings:
            height = min(self._blocks_above(x, opening.y[1]) for x in np.linspace(*opening.x, 11)[1:-1].tolist())
            if opening.width >= SMALLEST and height > 20:
                found.append(Lintel(opening, height, self._held(opening), self._beam_in(opening, min(height, 600))))
        return found

    def _blocks_above(self, x: float, head: float) -> float:
        """Up to the wall's top, the next opening, or a floor that lies in the wall."""
        top = next((high for low, high in along(self.facade.elevation, 1, x) if low <= head + 5 < high), head)
        return min([top, *(floor.y[0] for floor in self.floors if floor.bears and floor.y[1] > head)]) - head

    def _held(self, opening: Opening) -> tuple[bool, bool]:
        """At the facade's end a lintel rests on a post or a cross wall, or else on nothing."""
        held = list(opening.jambs)
        for end in (end for end in (0, 1) if not held[end]):
            x, y = opening.x[end] + (2 * end - 1) * np.arange(-351.0, 50, 25), opening.y[1] - 100
            grid = np.stack(np.meshgrid(x, y, np.linspace(*self.faces, 13)[1:-1]), axis=-1).reshape(-1, 3)
            points = self.facade.frame.world(grid)
            posts = self.facade.of_kind(Kind.COLUMN) + self.facade.of_kind(Kind.WALL, concrete=True)
            held[end] = any(
                (post.solid.contains(points) if post.kind is Kind.WALL else _in_box(post, points)).any()
                for post in posts
            )
        return held[0], held[1]

    def _beam_in(self, opening: Opening, height: float) -> Member | None:
        for beam in self.facade.of_kind(Kind.BEAM, x=self.x, y=self.y):
            local = self.facade.frame.local(beam.solid.vertices)
            x, y, z = zip(local.min(axis=0).tolist(), local.max(axis=0).tolist(), strict=True)
            spans = overlap(x, opening.x) > opening.width - 5 and z[1] - z[0] < 600 and overlap(z, self.faces) > 20
            if spans and overlap(y, (opening.y[1] - 20, opening.y[1] + height)) > 20:
                return beam
        return None

    @cached_property
    def seats(self) -> list[Seat]:
        """Beams that cross the wall and end in it or on it."""
        found = []
        for beam in self.facade.of_kind(Kind.BEAM, x=self.x, y=self.y):
            for side in (0, 1):
                core = self.leaf(side)[0] + SHELL, self.leaf(side)[1] - SHELL
                cut = self.facade.cut([beam], core[side] + (1 - 2 * side) * 3)
                if cut.is_empty or not (foot := along(cut, 0, cut.bounds[1] + 1)):
                    continue
                x, y = (foot[0][0], foot[-1][1]), cut.bounds[1]
                if 30 <= x[1] - x[0] <= 800 and self.holds(sum(x) / 2, y - 10):
                    ends = self.facade.frame.world(np.array([[sum(foot[0]) / 2, y + 1.5, depth] for depth in core]))
                    _, enter, leave = beam.solid.clip(ends[:1], ends[1:])
                    found += [Seat(beam, side, x, y, float((leave - enter).sum()) * (core[1] - core[0]))][: len(enter)]
        return found

    @cached_property
    def runs(self) -> list[Span]:
        """The straight, unbroken lengths of wall that this one is part of."""
        own = self.elevation.buffer(-HAIRLINE)
        band = shapely.box(-1e4, self.y[0] + 10, self.facade.elevation.bounds[2] + 1e4, self.y[1] - 10)
        return sorted(
            extent(part, 0) for part in pieces(self.facade.unbroken.intersection(band)) if part.intersects(own)
        )

    @cached_property
    def joints(self) -> list[Span]:
        """Open gaps of up to 100 mm in or beside it."""
        solid = along(self.facade.unbroken, 0, sum(self.storeys[0].y) / 2)
        gaps = ((left[1], right[0]) for left, right in pairwise(solid))
        return [gap for gap in gaps if gap[1] - gap[0] <= 100 and self.x[0] < gap[0] <= self.x[1] + HAIRLINE]

    def inner_faces(self, inside: int | None) -> list[Span]:
        """Each run along its inner face: from inside corner to inside corner, or to a free end."""
        found = []
        corners = [each.x for each in self.storeys[0].corners if inside is None or each.side == inside]
        for start, end in self.runs:
            first = [high for low, high in corners if low - TOUCHING <= start <= high + TOUCHING]
            last = [low for low, high in corners if low - TOUCHING <= end <= high + TOUCHING]
            found.append((max([start, *first]), min([end, *last])))
        return found


def _width(opening: Opening) -> float:
    return opening.width


def _in_box(member: Member, points: Floats) -> Flags:
    """A steel post is mostly air."""
    return np.max(np.abs(member.box.frame.local(points)) - member.box.size / 2, axis=1) <= 0
