"""The bars, links and studs of a lintel, leaf by leaf."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...checks.block_walls.guide import COURSE
from ..geometry.vectors import Flags, Ints
from ..structure import Embed
from .facades import overlap
from .leaves import LeafBars, Spread, thinnest
from .parts import Lintel
from .wall import BlockWall

# A cantilever's bars may stop this short of its tip.
_TIP = 150.0


class MainBars(NamedTuple):
    """Those that pass over the whole opening. Level and anchorage are of the best two."""

    bars: Ints
    # From the stretched edge to their axis.
    level: float
    anchorage: float


def main_bars(leaves: LeafBars, lintel: Lintel, side: int, courses: int, diameter: float) -> MainBars:
    (x0, x1), head = lintel.opening.x, lintel.opening.y[1]
    height = leaves.middle[:, 1] - head
    if lintel.cantilever:
        # Blocks above the counted courses only add depth.
        level = np.maximum(courses * COURSE - height, np.minimum(lintel.height - height, 30))
        zone = (height > courses * COURSE - 120) & (height < lintel.height)
    else:
        level, zone = height, (height > 0) & (height < 120)
    reach = [0.0 if held else _TIP for held in lintel.held]
    mask = leaves.in_leaf(side) & leaves.level & zone & (leaves.diameter > diameter - 0.5)
    rows = np.flatnonzero(mask & (leaves.low[:, 0] <= x0 + reach[0] + 50) & (leaves.high[:, 0] >= x1 - reach[1] - 50))
    if not len(rows):
        return MainBars(rows, 0, 0)
    ends = [(at, sense) for at, sense, held in zip((x0, x1), (-1, 1), lintel.held, strict=True) if held]
    anchored = np.array([min(leaves.length_beyond(bar, 0, *end) for end in ends) for bar in leaves.bar[rows].tolist()])
    best = np.lexsort((-anchored, np.maximum(level[rows].round(), 40)))[:2]
    return MainBars(leaves.bar[rows], float(level[rows[best]].mean()), float(anchored[best].min()))


def _short_uprights(leaves: LeafBars, lintel: Lintel, side: int) -> Flags:
    """Upright legs over the opening whose bars stay within the lintel."""
    head = lintel.opening.y[1]
    strays = leaves.bar[(leaves.low[:, 1] < head - 20) | (leaves.high[:, 1] > head + min(lintel.height, 800) + 20)]
    over = leaves.in_leaf(side) & leaves.upright & leaves.between(0, lintel.opening.x) & (leaves.path > 60)
    return over & ~np.isin(leaves.bar, strays) & (leaves.low[:, 1] < head + 100)


def linked_courses(leaves: LeafBars, lintel: Lintel, side: int) -> int:
    """How many courses the links tie together; 0 without links. A straight Ø8 or more is one of the wall's bars."""
    bent = np.diff(leaves.all.first_segment)[leaves.bar] > 1
    links = _short_uprights(leaves, lintel, side) & (bent | (leaves.diameter < 7.5))
    if len(set(leaves.bar[links].tolist())) < 2:
        return 0
    tops = [leaves.extent(bar, 1)[1] for bar in set(leaves.bar[links].tolist())]
    return max(1, min(lintel.courses, int((np.median(tops) - lintel.opening.y[1] + 90) // COURSE)))


def link_legs(leaves: LeafBars, lintel: Lintel, side: int, courses: int) -> Spread | None:
    mask, head = _short_uprights(leaves, lintel, side), lintel.opening.y[1]
    heights = (head + COURSE / 2, head + (courses - 0.5) * COURSE)
    return thinnest([leaves.spread(mask, 1, y, lintel.opening.x, pitch=205) for y in heights])


def studs(leaves: LeafBars, lintel: Lintel, side: int) -> Spread | None:
    """None where no stud is modelled."""
    mask = _short_uprights(leaves, lintel, side) & (leaves.diameter > 11)
    return leaves.spread(mask, 1, lintel.opening.y[1] + COURSE / 2, lintel.opening.x, pitch=255) if mask.any() else None


def lies_in(profile: Embed, wall: BlockWall, lintel: Lintel) -> bool:
    local = wall.facade.frame.local(profile.solid.vertices)
    x, y, z = zip(local.min(axis=0).tolist(), local.max(axis=0).tolist(), strict=True)
    opening = lintel.opening
    return overlap(x, opening.x) > opening.width - 5 and abs(y[0] - opening.y[1]) < 100 and overlap(z, wall.faces) > 0
