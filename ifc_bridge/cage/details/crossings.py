"""The bars that cross a length of bar close by: links round it, a mesh's cross wires, the bar inside a bend."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows, closest_points, overlapping_boxes
from ...geometry.vectors import Floats, Ints, cross, dot, least_of_each, length, unit
from ..cage import Cage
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


def crossings(cage: Cage, starts: Floats, ends: Floats, reach: Floats, among: Ints) -> Crossings:
    """Every segment of the bars `among` that passes across one of the lines within its reach."""
    bars = cage.bars
    low, high = np.minimum(starts, ends) - reach[:, None], np.maximum(starts, ends) + reach[:, None]
    row, near = overlapping_boxes(low, high, bars.bounds[0][among], bars.bounds[1][among])
    segment, row = bars.segments_of(among[near]), row.repeat(bars.segment_count[among[near]])
    along = unit(ends - starts)
    # The chords of a tight bend add nothing to the legs on either side; those of a hoop are all there is.
    across = (bars.radius[segment] == 0) | (bars.radius[segment] > 6 * bars.diameter[bars.bar_of[segment]])
    row, segment = row[across], segment[across]
    across = np.abs(dot(along[row], bars.direction[segment])) < 0.75
    row, segment = row[across], segment[across]
    on_line, point = closest_points(starts[row], ends[row], bars.start[segment], bars.end[segment])
    station = dot(point - starts[row], along[row])
    found = Crossings(row, segment, bars.bar_of[segment], station, length(point - on_line), point)
    return found[(found.distance <= reach[row]) & (station > -0.5) & (station < length(ends - starts)[row] + 0.5)]


def nearest_passes(found: Crossings) -> Crossings:
    """One row each time a bar passes: its nearest leg, or each turn of a helix."""
    order = np.lexsort((found.station, found.bar, found.row))
    found = found[order]
    new = (np.diff(found.row, prepend=-1) != 0) | (np.diff(found.bar, prepend=-1) != 0)
    new |= np.diff(found.station, prepend=0.0) > 30
    return found[least_of_each(np.cumsum(new), np.round(found.distance, 1))]


def bend_axes(cage: Cage, bends: Bends) -> tuple[Floats, Floats]:
    """The centre of each bend, and the normal of its plane. A sharp corner is given the least radius allowed."""
    bars = cage.bars
    sharp = bends.radius == 0
    middle = np.where(sharp, bends.first, (bends.first + bends.last + 1) // 2)
    before = np.maximum(middle - 1, bars.first_segment[bends.bar])
    normal = unit(cross(bars.direction[before], bars.direction[middle]))
    inward = unit(bars.direction[middle] - bars.direction[before])
    corner = 2.5 * bars.diameter[bends.bar] / np.maximum(np.cos(np.radians(bends.degrees / 2)), 0.3)
    return bars.start[middle] + inward * np.where(sharp, corner, bends.radius)[:, None], normal


def thickest_inside(cage: Cage, bends: Bends, slack: float, among: Ints) -> Floats:
    """Per bend, the diameter of the thickest running bar of `among` that passes through it or within `slack`."""
    bars = cage.bars
    centre, normal = bend_axes(cage, bends)
    reach = np.maximum(bends.radius, 2.5 * bars.diameter[bends.bar]) + slack
    legs = bars.segments_of(among)
    legs = legs[cage.running[legs]]
    # The last link of a cage may stand just beyond the ends of its bars.
    overrun = 40 * bars.direction[legs]
    starts, ends = bars.start[legs] - overrun, bars.end[legs] + overrun
    row, near = overlapping_boxes(
        centre - reach[:, None], centre + reach[:, None], np.minimum(starts, ends), np.maximum(starts, ends)
    )
    on_leg, _ = closest_points(starts[near], ends[near], centre[row], centre[row])
    through = (length(on_leg - centre[row]) <= reach[row]) & (
        np.abs(dot(bars.direction[legs[near]], normal[row])) > 0.6
    )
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
