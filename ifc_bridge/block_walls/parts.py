"""The parts of a block wall that the guide rates."""

from __future__ import annotations

from typing import NamedTuple

from ...checks.block_walls.guide import COURSE
from ..structure import Member
from .facades import Span, overlap
from .openings import Opening
from .restraints import TOUCHING, Stiffener


class Panel(NamedTuple):
    """Wall of full height between stiffeners, openings and ends."""

    x: Span
    stiffened_edges: int


class Storey(NamedTuple):
    y: Span
    top_is_modelled: bool
    stiffeners: list[Stiffener]
    panels: list[Panel]
    # The stiffeners, and the other cross walls.
    corners: list[Stiffener]

    @property
    def height(self) -> float:
        return self.y[1] - self.y[0]


class Strip(NamedTuple):
    """Wall beside or between openings. It carries the load over `tributary`."""

    x: Span
    y: Span
    tributary: float
    storey: Storey
    is_pier: bool
    # How many of its two sides are openings.
    openings: int

    @property
    def has_cross_wall(self) -> bool:
        return any(overlap(each.x, self.x) > -TOUCHING for each in self.storey.corners)

    @property
    def width(self) -> float:
        return self.x[1] - self.x[0]


class Lintel(NamedTuple):
    opening: Opening
    # Of the blocks above the opening.
    height: float
    held: tuple[bool, bool]
    # A beam of another make lies in it.
    beam: Member | None

    @property
    def courses(self) -> int:
        return min(3, int((self.height + 5) // COURSE))

    @property
    def cantilever(self) -> bool:
        return not all(self.held)


class Seat(NamedTuple):
    """Where a beam bears on the core of a leaf."""

    beam: Member
    leaf: int
    x: Span
    y: float
    across: float
