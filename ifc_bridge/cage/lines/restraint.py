"""Which bars of a column its links hold against buckling."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import closest_points
from ...geometry.vectors import Flags, Floats, Ints, cross, each_once, is_in, length, ranges
from .linear import Linear
from .sections import Section
from .storeys import Storey

# Cross-ties on every other set of links still hold their bars.
_TIE_REACH = 400.0
# How loosely a bar may be drawn in its bend.
_PLAY = 25.0
# The ends of a ring may be drawn this far short of its corner.
_OPEN_CORNER = 50.0


@frozen
class Restraint:
    """`rows` are the worst bar and the held one nearest to it, `gap` apart. With no `gap`, they are loose corners."""

    section: Section
    rows: Ints
    gap: float | None


def restraint_of(storey: Storey) -> Restraint:
    """The worst in the middle half of a clear height that has links."""
    cases = [_restraint(storey, section) for section in storey.shaft_sections if len(section.points)]
    return max(cases, key=lambda case: np.inf if case.gap is None else round(case.gap, 1))


def _restraint(storey: Storey, section: Section) -> Restraint:
    phi = section.bars.diameter
    gaps = length(section.points[:, None] - section.points) - (phi[:, None] + phi) / 2
    # A bar that is lapped or bundled with a held one is held with it.
    held: Flags = (gaps <= np.maximum(phi, 20)[:, None]) @ _gripped(storey, section)
    cage = is_in(section.bars.bar, storey.main_bars)
    loose = [row for row in section.corner_bars if row is not None and cage[row] and not held[row]]
    if loose or not held.any():
        return Restraint(section, np.array(loose or np.flatnonzero(cage), dtype=int), None)
    to_held = np.where(held, gaps, np.inf)
    away = np.where(cage & ~held, to_held.min(axis=1), 0)
    worst = int(away.round(1).argmax())
    rows = [worst, int(to_held[worst].argmin())] if away[worst] else [worst]
    return Restraint(section, np.array(rows), float(away[worst]))


def _gripped(storey: Storey, section: Section) -> Flags:
    column, sets = storey.column, storey.column.links
    away = np.abs(sets.x[storey.sets] - section.x)
    rows = sets.rows_of(storey.sets[away <= max(_TIE_REACH, away.min() + 50)])
    boxes = np.rint(np.concatenate([sets.links.low, sets.links.high], axis=1).take(rows, 0)).tolist()
    held = np.zeros(len(section.points), dtype=bool)
    for row in dict(zip(map(tuple, boxes), rows.tolist(), strict=True)).values():
        held |= _in_hoop(column, row, section)
    points, radius, link = _grips(column, each_once(sets.links.bar[rows]))
    apart = length(points[:, None] - section.points)
    snug = 0.71 * (column.cage.bars.diameter[link][:, None] + section.bars.diameter) + 0.42 * radius[:, None]
    # A bend holds the bar that is nearest to it, and any other that is as near.
    return held | ((apart <= snug + _PLAY) & (apart <= apart.min(axis=1, keepdims=True) + 5)).any(axis=0)


def _in_hoop(column: Linear, row: int, section: Section) -> Flags:
    links, bars = column.links, column.cage.bars
    (left, bottom), (right, top) = links.links.low[row].tolist(), links.links.high[row].tolist()
    centre, radius = np.array([left + right, bottom + top]) / 2, (right - left + top - bottom) / 4
    first = links.links.first_segment[row]
    segments = slice(first, first + links.links.segment_count[row])
    path = bars.path[segments]
    a, b = (column.form.frame.local(ends[segments])[:, 1:] - centre for ends in (bars.start, bars.end))
    on_circle = (np.abs(length(np.array([a, (a + b) / 2])) - radius) < 0.07 * radius).all(axis=0)
    return (path @ on_circle > 0.6 * path.sum()) & (length(section.points - centre) < radius + 5)


def _grips(column: Linear, link_bars: Ints) -> tuple[Floats, Floats, Ints]:
    """The middle of each bend, and the tips of straight cross bars, which are welded: y and z, radius, bar."""
    shapes = column.cage.shapes
    first, after = (shapes.bends.bar.searchsorted(link_bars, side=side) for side in ("left", "right"))
    rows = ranges(first, after - first)
    bends = shapes.bends[rows[shapes.bends.degrees[rows] >= 25]]
    straight = link_bars[shapes.turning[link_bars] < 25]
    rings, corners = _closing_corners(column, link_bars)
    points = np.concatenate([bends.point, shapes.tips[straight].reshape(-1, 3), corners])
    # A straight bar overhangs the one that it is welded to, much as a wide bend does.
    radius = np.concatenate([bends.radius, np.full(2 * len(straight), 40.0), np.zeros(len(rings))])
    link = np.concatenate([bends.bar, straight.repeat(2), rings])
    # A sharp corner stands for the tightest bend, and lies as far outside that again as a bar lies inside it.
    radius = np.where(radius > 0, radius, 5 * shapes.bars.diameter[link])
    return column.form.frame.local(points)[:, 1:], radius, link


def _closing_corners(column: Linear, link_bars: Ints) -> tuple[Ints, Floats]:
    """The links drawn as rings whose two ends make a corner, and those corners."""
    shapes, bars = column.cage.shapes, column.cage.bars
    first, last = bars.first_segment[link_bars], bars.first_segment[link_bars + 1] - 1
    sine = length(cross(bars.direction[first], bars.direction[last]))
    rows = ((shapes.turning[link_bars] > 170) & (sine > 0.4)).nonzero()[0]
    if not len(rows):
        return rows, np.zeros((0, 3))
    first, last, rings = first[rows], last[rows], link_bars[rows]
    one, other = closest_points(
        bars.start[first] - _OPEN_CORNER * bars.direction[first],
        bars.end[first],
        bars.start[last],
        bars.end[last] + _OPEN_CORNER * bars.direction[last],
    )
    meet = length(one - other) <= 2 * bars.diameter[rings]
    return rings[meet], one[meet]


def has_round_hoops(storey: Storey) -> bool:
    rows = storey.column.links.rows_of(storey.sets[len(storey.sets) // 2 :][:1]) if len(storey.sets) else storey.sets
    return any(_in_hoop(storey.column, row, storey.middle).all() for row in rows.tolist())


def filled_corners(storey: Storey, section: Section) -> tuple[int, int]:
    """How many corners have a bar, and how many there are. A round section, or a faceted one, counts its bars."""
    corners = section.corner_bars
    if len(corners) < 3 or (len(corners) > 4 and section.outline.convex and has_round_hoops(storey)):
        return len(storey.column.section(section.x).points), 0
    return sum(row is not None for row in corners), len(corners)
