"""How the links of a beam or column end."""

from __future__ import annotations

from enum import IntEnum
from functools import partial

import numpy as np

from ....checks.frozen import frozen, frozen_value
from ...geometry.pairs import Rows, overlapping_boxes
from ...geometry.vectors import Flags, Floats, Ints, dot, each_once, indices_by, is_in, length, slices_of
from ..batches import InBatches
from ..cage import Cage, once
from ..roles import Role
from ..splices import TOUCHING
from .crossings import Among, crossings, thickest_inside


class Ending(IntEnum):
    HOOKED = 0
    # Two legs overlap: of one link, or of two halves.
    LAPPED = 1
    # A ring or a U drawn without tails.
    UNDRAWN = 2
    # A straight cross bar, as in a welded cage.
    STRAIGHT = 3


@frozen
class LinkEnds(Rows):
    bar: Ints
    ending: Ints
    segment: Ints
    tip: Floats
    tail: Floats
    degrees: Floats
    sharp: Flags
    holds_a_bar: Flags


def link_ends(cage: Cage, member: int) -> LinkEnds:
    return _in_batches(cage).take(member)


@once
def _in_batches(cage: Cage) -> InBatches[LinkEnds]:
    linked = each_once(cage.host[cage.role == Role.LINK])
    lines = linked[cage.form_table.linear[linked]].tolist()
    return InBatches(partial(_link_ends, cage), {member: cage.hosted_bars(member) for member in lines})


def _link_ends(cage: Cage, members: list[int]) -> list[LinkEnds]:
    bars, shapes = cage.bars, cage.shapes
    own = np.concatenate([cage.hosted_bars(member) for member in members])
    links = own[(cage.role[own] == Role.LINK) & ~shapes.helix[own]]
    # Member by member, the first ends and then the last.
    is_last, link = np.divmod(np.tile(cage.host[links], 2).argsort(kind="stable"), max(len(links), 1))
    bar, member = links[link], cage.host[links[link]]
    segment, tip = bars.segment_at(bar, is_last), shapes.tips[bar, is_last]
    tail = np.where(shapes.straight[segment], bars.chord[segment], 0.0)

    first, after = np.searchsorted(shapes.bends.bar, bar), np.searchsorted(shapes.bends.bar, bar, side="right")
    bent = np.flatnonzero(after > first)
    bends = shapes.bends[np.where(is_last, after - 1, first)[bent]]
    degrees, sharp, holds = np.zeros(len(bar)), np.zeros(len(bar), dtype=bool), np.ones(len(bar), dtype=bool)
    degrees[bent], sharp[bent] = bends.degrees, bends.radius == 0
    caged = is_in(member[bent], cage.host[own[cage.role[own] == Role.MAIN]])
    if caged.any():
        around = Among.by_member(member[bent[caged]], cage.bars_near)
        holds[bent[caged]] = thickest_inside(cage, bends[caged], 45.0, around) > 0

    closed = shapes.closed[bar]
    hooked = np.where(closed, shapes.turning[bar] > 400, tail < 0.75 * bars.chord[shapes.longest[bar]])
    hooked &= (degrees > 80) & (degrees < 200)
    # The long legs of a shallow U are no hooks either.
    hooked &= closed | (length(shapes.hairpin_back[bar]) == 0) | (tail < 20 * bars.diameter[bar])
    ending = np.select([after == first, hooked], [Ending.STRAIGHT, Ending.HOOKED], Ending.UNDRAWN)
    open_ends = np.flatnonzero((ending == Ending.UNDRAWN) & (tail > 0))
    ending[open_ends[_lapped(cage, segment[open_ends], tip[open_ends], is_last[open_ends])]] = Ending.LAPPED
    ends = LinkEnds(bar, ending, segment, tip, tail, degrees, sharp, holds)
    return [ends[rows] for rows in slices_of(member, members)]


def _lapped(cage: Cage, segments: Ints, tips: Floats, is_last: Ints) -> Flags:
    """Which ends pass another end in their member, that comes the other way, by the least length of a lap."""
    bars = cage.bars
    outward = bars.direction[segments] * np.where(is_last, 1, -1)[:, None]
    diameter, reach = bars.diameter[bars.bar_of[segments]], bars.chord[segments]
    inner = tips - reach[:, None] * outward
    i, j = overlapping_boxes(np.minimum(tips, inner) - 60, np.maximum(tips, inner) + 60, tips, tips)
    overlap = dot(tips[i] - tips[j], outward[i])
    beside = length(tips[i] - tips[j] - overlap[:, None] * outward[i]) <= diameter[i] + 50
    laps = beside & (dot(outward[i], outward[j]) < -0.99) & (overlap >= np.maximum(15 * diameter[i], 200) - 1)
    host = cage.host[bars.bar_of[segments]]
    laps &= host[i] == host[j]
    return is_in(np.arange(len(segments)), i[laps])


@frozen_value
class WeldedEnd:
    """The bar that a straight link end lies against, and the next one in."""

    diameter: float
    overhang: float
    cover: float
    second_at: float | None


def welded_ends(cage: Cage, member: int, ends: LinkEnds) -> list[WeldedEnd | None]:
    bars = cage.bars
    if not len(ends):
        return []
    middle = bars.point_on(ends.segment, np.full(len(ends), 0.5))
    found = crossings(cage, ends.tip, middle, bars.diameter[ends.bar] / 2 + 25, cage.bars_near(member))
    slack = (bars.diameter[ends.bar[found.row]] + bars.diameter[found.bar]) / 2 + TOUCHING
    found = found[cage.running[found.segment] & (found.distance <= slack)]
    found = found[np.argsort(found.station, kind="stable")]
    held: list[WeldedEnd | None] = [None] * len(ends)
    for row, own in indices_by(found.row).items():
        diameter, stations = bars.diameter[found.bar[own[:2]]], np.round(found.station[own[:2]], 1).tolist()
        second = stations[1] - stations[0] if len(own) > 1 and stations[1] - stations[0] <= 51 else None
        held[row] = WeldedEnd(
            float(diameter[0] if second is None else diameter.min()),
            round(stations[0] - float(diameter[0]) / 2, 1),
            round(float(cage.side_cover(ends.segment[[row]])[0]), 1),
            second,
        )
    return held
