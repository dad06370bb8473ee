"""The walls above and below a block wall, and the heights into which floors divide them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import shapely

from ...checks.block_walls.guide import LEAF
from ..structure import Kind
from .facades import BED_JOINT, HAIRLINE, Facade, Span, extent, merged, overlap, pieces, without
from .openings import Opening
from .restraints import TOUCHING, Floor

# Less than this between floors, or above the last, is a plinth or an upstand.
LOWEST_STOREY = 1000.0


@dataclass(eq=False)
class Stack:
    facade: Facade
    x: Span
    y: Span
    faces: Span
    floors: list[Floor]
    openings: list[Opening]

    def heights(self, holding: list[Floor]) -> list[Span]:
        """Between those floors. Stacked walls with no floor between them are one height."""
        stack, joints = self._walls
        floors = [floor.y for floor in self.floors if overlap(floor.y, stack) > -TOUCHING]
        bare = [y for y in joints if overlap(y, self.y) > -6000 and self._is_held(y[0], floors)]
        heights = without([stack], [floor.y for floor in holding] + bare)
        heights = [span for span in heights if overlap(span, self.y) > 10]
        return [span for span in heights if span[1] - span[0] >= LOWEST_STOREY] or heights[:1] or [self.y]

    @cached_property
    def _walls(self) -> tuple[Span, list[Span]]:
        """The height of the walls on top of one another, and the levels at which one storey's wall meets the next."""
        half = (self.x[1] - self.x[0]) / 2
        # A piece over or under an opening is as high as the walls beside it.
        spandrel = any(overlap(each.x, self.x) > 1.9 * half for each in self.openings)
        walls = [
            (extent(each, 1), body.members[0].element.storey)
            for body, each in zip(self.facade.bodies, self.facade.elevations, strict=True)
            if overlap(extent(each, 0), self.x) >= (-HAIRLINE if spandrel else half)
        ]
        stack = next(span for span in merged((y for y, _ in walls), BED_JOINT) if overlap(span, self.y) > 0)
        joints = [
            (low[1], max(low[1], high[0]))
            for low, lower_storey in walls
            for high, upper_storey in walls
            if -HAIRLINE <= high[0] - low[1] <= BED_JOINT
            and (lower_storey != upper_storey or min(low[1] - low[0], high[1] - high[0]) >= 2000)
        ]
        return (stack[0], self._carried_up(stack[1])), joints

    def _carried_up(self, top: float) -> float:
        """A ring beam or a concrete wall between the blocks and the next floor holds nothing; it adds to the height."""
        floor = min((floor.y[0] for floor in self.floors if floor.y[1] > top - TOUCHING), default=top)
        if floor <= top + BED_JOINT or self._beams_at(top):
            return top
        between = self.facade.of_kind(Kind.WALL, Kind.BEAM, concrete=True, x=self.x, y=(top, floor))
        window = shapely.box(self.x[0], top, self.x[1], floor)
        cores = self.faces[0] + LEAF / 2, self.faces[1] - LEAF / 2
        filled = max(self.facade.cut(between, depth).intersection(window).area for depth in cores)
        # A whole storey's height of wall stands on a floor, modelled or not.
        return floor if filled > 0.6 * window.area and floor - top < 2400 else top

    def _is_held(self, joint: float, floors: list[Span]) -> bool:
        """Where no floor is modelled from a storey's joint upwards, the model simply has no floors there."""
        return all(high < joint - TOUCHING for _, high in floors) or self._beams_at(joint)

    def _beams_at(self, level: float) -> bool:
        """Joists hold a wall as a floor does."""
        beams = self.facade.of_kind(Kind.BEAM, x=self.x, y=(level, level))
        ends = [
            part for depth in (self.faces[0] - 50, self.faces[1] + 50) for part in pieces(self.facade.cut(beams, depth))
        ]
        near = [end for end in ends if overlap(extent(end, 1), (level - 100, level + 100)) > 0]
        return sum(overlap(extent(end, 0), self.x) > 0 for end in near) >= max(2, (self.x[1] - self.x[0]) / 1500)
