"""The bars of a wall that retains earth: their depth, their ends, and what ties the wall to its footing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...checks.block_walls.guide import CORE, SHELL
from ..geometry.vectors import Flags, Ints
from ..structure import Kind, Member
from .facades import Span, along, without
from .leaves import LeafBars, Spread, thinnest
from .parts import Storey
from .wall import BlockWall


class Least(NamedTuple):
    """The least of some measure, the bar that has it, and where."""

    value: float
    bar: int
    diameter: float
    at: Span


def _least(leaves: LeafBars, rows: Ints, values: list[float], y: float) -> Least | None:
    if not len(rows):
        return None
    place = int(np.round(values, 1).argmin())
    row = rows[place]
    return Least(values[place], int(leaves.bar[row]), float(leaves.diameter[row]), (float(leaves.middle[row, 0]), y))


def _uprights(leaves: LeafBars, storey: Storey, side: int, share: float) -> tuple[Ints, float]:
    y = storey.y[0] + share * storey.height
    within = np.zeros(len(leaves.bar), dtype=bool)
    for span in leaves.standing_room(storey, y):
        within |= leaves.between(0, span)
    return np.flatnonzero(within & leaves.in_leaf(side) & leaves.crossing(1, y)), y


def depths(leaves: LeafBars, storey: Storey, side: int, inside: int, enough: float) -> list[Least]:
    """The least and the greatest distance from the core's face on the soil side to an upright bar."""
    rows, y = _uprights(leaves, storey, side, 0.4)
    centre = np.mean(leaves.wall.leaf(side))
    depth = CORE / 2 + (2 * inside - 1) * (leaves.middle[rows, 2] - centre)
    # Further bars, such as a pier's, may lie anywhere once those away from the soil are enough on their own.
    away = leaves.vertical(storey, side, offset=(1, np.inf) if inside else (-np.inf, -1))
    if away and away.area >= enough:
        rows, depth = rows[depth >= CORE / 2 + 1], depth[depth >= CORE / 2 + 1]
    least, most = _least(leaves, rows, depth.tolist(), y), _least(leaves, rows, (-depth).tolist(), y)
    return [least, most._replace(value=-most.value)] if least and most else []


def reach(leaves: LeafBars, storey: Storey, side: int, level: float, sense: int) -> Least | None:
    """How far the upright bars of the storey's upper or lower half go on past a level. Starters do not count."""
    rows, _ = _uprights(leaves, storey, side, 0.5 + sense * 0.2)
    rows = rows[leaves.high[rows, 1] > storey.y[0] + 0.45 * storey.height]
    if sense > 0:
        # Under a window or a sloping top a bar cannot go further than the wall.
        tops = (along(leaves.wall.elevation, 1, x) for x in leaves.middle[rows, 0].tolist())
        rows = rows[np.array([any(a < level and b > storey.y[1] - 50 for a, b in top) for top in tops], dtype=bool)]
    return _least(
        leaves, rows, [leaves.length_beyond(bar, 1, level, sense) for bar in leaves.bar[rows].tolist()], level
    )


class Ties(NamedTuple):
    """Bars that pass from the footing up through the level of the wall's base."""

    spread: Spread
    above: Least
    below: Least
    # How far the worst lies outside the core.
    in_shell: float


def _ties(leaves: LeafBars, storey: Storey, mask: Flags, side: int) -> Ties | None:
    wall = leaves.wall
    base = wall.y[0]
    spans = without(along(wall.elevation, 0, base + 50), (each.x for each in storey.corners))
    within = np.any([leaves.between(0, span) for span in spans] or [np.zeros(len(mask), dtype=bool)], axis=0)
    rows = np.flatnonzero(mask & within & leaves.crossing(1, base + 25) & leaves.crossing(1, base - 25))
    if not len(rows):
        return None
    mask = np.isin(np.arange(len(mask)), rows)
    spread = thinnest(leaves.spread(mask, 1, base, span, pitch=605) for span in spans)
    bars = leaves.bar[rows].tolist()
    above, below = (
        _least(leaves, rows, [leaves.length_beyond(bar, 1, base, s) for bar in bars], base) for s in (1, -1)
    )
    low, high = wall.leaf(side)
    outside = np.maximum(low + SHELL - leaves.middle[rows, 2], leaves.middle[rows, 2] - high + SHELL)
    assert spread and above and below
    return Ties(spread, above, below, float((outside + leaves.diameter[rows] / 2).max()))


def dowels(leaves: LeafBars, storey: Storey, inside: int) -> Ties | None:
    return _ties(leaves, storey, leaves.in_leaf(inside), inside)


class Upstand(NamedTuple):
    loops: Ties
    width: float
    height: float
    # Of Ø8 or more, along it.
    bars: int


def upstand(leaves: LeafBars, storey: Storey, inside: int) -> Upstand | None:
    """A kerb against the inner face, known by its loops."""
    wall = leaves.wall
    base, face, inwards = wall.y[0], wall.faces[inside], 2 * inside - 1
    from_face = inwards * (leaves.middle[:, 2] - face)
    beside = (from_face > 0) & (from_face < 200)
    bent = np.diff(leaves.all.first_segment)[leaves.bar] > 1
    low = ~np.isin(leaves.bar, leaves.bar[leaves.high[:, 1] > base + 400])
    # A loop's two legs are one tie.
    loops = _ties(leaves, storey, beside & bent & low, inside)
    if loops is None:
        return None
    x = loops.above.at[0]
    width = _concrete_along(wall, (x, base + 75, face), (x, base + 75, face + inwards * 400))
    height = _concrete_along(wall, (x, base, face + inwards * 75), (x, base + 400, face + inwards * 75))
    running = (
        beside & leaves.crossing(0, x) & leaves.between(1, (base, base + max(height, 150))) & (leaves.diameter > 7.5)
    )
    return Upstand(loops, width, height, int(running.sum()))


def _concrete_along(wall: BlockWall, start: tuple[float, ...], end: tuple[float, ...]) -> float:
    a, b = wall.facade.frame.world(np.array([start, end]))
    found = [member.solid.clip(a[None], b[None]) for member in wall.facade.of_kind(*Kind, concrete=True)]
    left = without([(0, 400)], ((400 * low, 400 * high) for _, *ends in found for low, high in zip(*ends, strict=True)))
    return left[0][0] if left else 400.0


def footing_of(wall: BlockWall) -> Member | None:
    """The concrete under the wall's base."""
    points = np.array([wall.point(x, wall.y[0] - 30) for x in np.linspace(*wall.x, 7)[1:-1].tolist()])
    return next((each for each in wall.facade.of_kind(*Kind, concrete=True) if each.solid.contains(points).any()), None)
