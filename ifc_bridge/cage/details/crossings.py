"""The bars that cross a length of bar close by: links round it, a mesh's cross wires, the bar inside a bend."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows, closest_points, grouped, overlapping_in_groups
from ...geometry.vectors import Floats, Ints, cross, dot, each_once, firsts_of_each, least_of_each, length, ranges, unit
from ..cage import Cage, once
from ..shapes import Bends
from ..splices import TOUCHING


@frozen
class Crossings(Rows):
    """`row` is the line asked about, `station` is measured from its start, and `distance` is between axes."""

    row: Ints
    segment: Ints
    bar: Ints
    station: Floats
    distance: Floats
    point: Floats


@frozen
class Among:
    """The bars that each of some lines may meet: those in `lists[group]`, which are in rising order."""

    group: Ints
    lists: Sequence[Ints]

    @classmethod
    def by_member(cls, members: Ints, bars_of: Callable[[int], Ints]) -> Among:
        distinct = each_once(members)
        return cls(distinct.searchsorted(members), [bars_of(member) for member in distinct.tolist()])

    @classmethod
    def given(cls, among: Ints | Among, count: int) -> Among:
        return among if isinstance(among, Among) else cls(np.zeros(count, dtype=int), [among])


@once
def _passing_segments(cage: Cage) -> tuple[Ints, Ints]:
    """The segments that may count as crossing, and where each bar's begin."""
    bars = cage.bars
    # The chords of a tight bend add nothing to the legs on either side; those of a hoop are all there is.
    segments = np.flatnonzero((bars.radius == 0) | (bars.radius > 6 * bars.diameter[bars.bar_of]))
    return segments, segments.searchsorted(bars.first_segment)


def crossings(cage: Cage, starts: Floats, ends: Floats, reach: Floats, among: Ints | Among) -> Crossings:
    """Every segment of the bars `among` that passes across one of the lines within its reach, by line and bar."""
    bars, among, (passing, firsts) = cage.bars, Among.given(among, len(starts)), _passing_segments(cage)
    low, high = np.minimum(starts, ends) - reach[:, None], np.maximum(starts, ends) + reach[:, None]
    listed, groups = grouped(among.lists)
    lows, highs = (corner.take(listed, 0) for corner in bars.bounds)
    row, near = overlapping_in_groups(low, high, lows, highs, among.group, groups)
    first, along, span = firsts[listed[near]], unit(ends - starts), length(ends - starts)
    counts = firsts[listed[near] + 1] - first
    segment, row = passing[ranges(first, counts)], row.repeat(counts)
    across = (np.abs(dot(along.take(row, 0), bars.direction.take(segment, 0))) < 0.75).nonzero()[0]
    row, segment = row[across], segment[across]
    origin = starts.take(row, 0)
    on_line, point = closest_points(origin, ends.take(row, 0), bars.start.take(segment, 0), bars.end.take(segment, 0))
    station = dot(point - origin, along.take(row, 0))
    found = Crossings(row, segment, bars.bar_of[segment], station, length(point - on_line), point)
    return found[(found.distance <= reach[row]) & (station > -0.5) & (station < span[row] + 0.5)]


def nearest_passes(found: Crossings) -> Crossings:
    """One row each time a bar passes: its nearest leg, or each turn of a helix."""
    new = firsts_of_each(found.row) | firsts_of_each(found.bar)
    # The rows are in order but for the stations of one bar, which a merging sort is quick to mend.
    order = (new.cumsum() + 1j * found.station).argsort(kind="stable")
    station = found.station[order]
    new[1:] |= station[1:] - station[:-1] > 30
    return found[order[least_of_each(new.cumsum(), found.distance[order].round(1))]]


def bend_axes(cage: Cage, bends: Bends) -> tuple[Floats, Floats]:
    """The centre of each bend, and the normal of its plane. A sharp corner is given the least radius allowed."""
    bars = cage.bars
    sharp = bends.radius == 0
    middle = np.where(sharp, bends.first, (bends.first + bends.last + 1) // 2)
    before = np.maximum(middle - 1, bars.first_segment[bends.bar])
    coming, going = bars.direction.take(before, 0), bars.direction.take(middle, 0)
    normal, inward = unit(cross(coming, going)), unit(going - coming)
    corner = 2.5 * bars.diameter[bends.bar] / np.maximum(np.cos(np.radians(bends.degrees / 2)), 0.3)
    return bars.start[middle] + inward * np.where(sharp, corner, bends.radius)[:, None], normal


@once
def _running_segments(cage: Cage) -> tuple[Ints, Ints]:
    segments = np.flatnonzero(cage.running)
    return segments, segments.searchsorted(cage.bars.first_segment)


def thickest_inside(cage: Cage, bends: Bends, slack: float, among: Ints | Among) -> Floats:
    """Per bend, the diameter of the thickest running bar of `among` that passes through it or within `slack`."""
    bars = cage.bars
    centre, normal = bend_axes(cage, bends)
    reach = np.maximum(bends.radius, 2.5 * bars.diameter[bends.bar]) + slack
    among = Among.given(among, len(bends))
    listed, groups = grouped(among.lists)
    running, firsts = _running_segments(cage)
    counts = firsts[listed + 1] - firsts[listed]
    legs, groups = running[ranges(firsts[listed], counts)], np.concatenate([[0], counts.cumsum()])[groups]
    # The last link of a cage may stand just beyond the ends of its bars.
    direction = bars.direction.take(legs, 0)
    starts, ends = bars.start.take(legs, 0) - 40 * direction, bars.end.take(legs, 0) + 40 * direction
    boxes = centre - reach[:, None], centre + reach[:, None], np.minimum(starts, ends), np.maximum(starts, ends)
    row, near = overlapping_in_groups(*boxes, among.group, groups)
    direction, offset = direction.take(near, 0), centre.take(row, 0) - starts.take(near, 0)
    along = np.minimum(np.maximum(dot(offset, direction), 0), bars.chord[legs[near]] + 80)
    through = length(offset - along[:, None] * direction) <= reach[row]
    through &= np.abs(dot(direction, normal.take(row, 0))) > 0.6
    thickest = np.zeros(len(bends))
    np.maximum.at(thickest, row[through], bars.diameter[bars.bar_of[legs[near[through]]]])
    return thickest


def touching_crossings(cage: Cage, own: Ints, among: Ints) -> tuple[Ints, Ints, Floats]:
    """Where a leg of the bars `own` lies against a crossing bar of `among`: both bars, and the point."""
    bars = cage.bars
    legs = bars.segments_of(own)
    legs = legs[cage.shapes.straight[legs]]
    found = crossings(cage, bars.start[legs], bars.end[legs], bars.diameter[bars.bar_of[legs]] / 2 + 25, among)
    first = bars.bar_of[legs[found.row]]
    touching = (found.distance <= (bars.diameter[first] + bars.diameter[found.bar]) / 2 + TOUCHING) & (
        first != found.bar
    )
    return first[touching], found.bar[touching], found.point[touching]
