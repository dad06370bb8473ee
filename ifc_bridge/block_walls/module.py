"""The dimensions of a block wall that should be whole numbers of blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...checks.text import Text
from ..geometry.vectors import Floats
from .facades import Span, along, overlap
from .wall import BlockWall


class Dimension(NamedTuple):
    what: Text
    # It is in module if any of these ways to measure it is.
    sizes: list[float]
    x: Span
    y: Span


def dimensions(wall: BlockWall, inside: int | None) -> Iterator[Dimension]:
    bases = [wall.y[0], *(storey.y[0] for storey in wall.storeys), wall.facade.elevation.bounds[1]]
    # A gable is cut to the roof anyway.
    if sum(end - start for start, end in along(wall.elevation, 0, wall.y[1] - 10)) > (wall.x[1] - wall.x[0]) / 3:
        heights = [wall.y[1] - wall.y[0], *(storey.height for storey in wall.storeys)]
        yield Dimension(Text("height"), heights, wall.x, wall.y)
    faces = wall.inner_faces(inside)
    for face in faces:
        yield Dimension(Text("length of the inner face"), [face[1] - face[0]], face, wall.y)
    crossing = [end for storey in wall.storeys for each in storey.corners for end in each.x]
    for x, y, jambs in wall.openings:
        face = max(faces, key=lambda face: overlap(face, x), default=wall.x)
        if all(jambs):
            yield Dimension(Text("width of an opening"), [x[1] - x[0]], x, y)
        edge = x[0] if jambs[0] else x[1]
        yield Dimension(Text("from an opening to the corner"), [abs(edge - end) for end in (*face, *crossing)], x, y)
        yield Dimension(Text("height of an opening"), [y[1] - y[0]], x, y)
        yield Dimension(Text("height of a sill"), [y[0] - base for base in bases if base < y[0] + 5] or [0.0], x, y)


def off_the_faces(wall: BlockWall, lines: Iterable[tuple[str, Floats]]) -> Iterator[tuple[str, float]]:
    """The grid lines that run along within the wall, each with its distance from the nearer face of the blocks."""
    low, high = wall.faces
    for tag, ends in lines:
        x, _, depth = wall.facade.frame.local(ends).T.tolist()
        if all(low - 6 < each < high + 6 for each in depth) and overlap((min(x), max(x)), wall.x) > 0:
            off = min(max(abs(each - face) for each in depth) for face in wall.faces)
            yield tag, max(0.0, off - wall.finishes)
