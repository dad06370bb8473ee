"""Bars that act together: laps, bundles, and ends that meet in a coupler or weld."""

from __future__ import annotations

import numpy as np

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import PARALLEL, Alongside, Rows, connected, overlapping_boxes
from ..geometry.vectors import Flags, Floats, Ints, dot, each_once, indices_by, length
from .shapes import BarShapes

TOUCHING = 2.0
# How far a bar must go on past the other's end to be running on.
_RUNS_ON = 50.0


@frozen
class Neighbours(Alongside):
    """Parallel legs of two different bars."""

    gap: Floats
    # +1 where `a` ends forwards beside `b` and `b` runs on; -1 where it ends backwards; 0 where they do not pass so.
    passing: Ints
    # For a passing pair, the distance between the two bars' ends, and its middle.
    passed: Floats
    middle: Floats


def neighbours(shapes: BarShapes, ends_back: Flags, ends_on: Flags, pairs: Alongside) -> Neighbours:
    """`ends_back` and `ends_on` are those of `free_ends`."""
    bars = shapes.bars
    pairs = pairs[bars.bar_of[pairs.a] != bars.bar_of[pairs.b]]
    bar_a, bar_b = bars.bar_of[pairs.a], bars.bar_of[pairs.b]
    larger = np.maximum(bars.diameter[bar_a], bars.diameter[bar_b])
    gap = pairs.distance - (bars.diameter[bar_a] + bars.diameter[bar_b]) / 2

    along = bars.direction[pairs.a]
    same_way = dot(along, bars.direction[pairs.b]) > 0
    b_back = np.where(same_way, ends_back[pairs.b], ends_on[pairs.b])
    b_on = np.where(same_way, ends_on[pairs.b], ends_back[pairs.b])
    rows = np.flatnonzero((ends_on[pairs.a] & b_back) | (ends_back[pairs.a] & b_on))
    (a0, a1), (b0, b1) = bars.extents(bar_a[rows], along[rows]), bars.extents(bar_b[rows], along[rows])
    a_back, a_on, b_back, b_on = ends_back[pairs.a[rows]], ends_on[pairs.a[rows]], b_back[rows], b_on[rows]
    forwards = a_on & b_back & ((b1 > a1 + _RUNS_ON) | ~b_on) & ((a0 < b0 - _RUNS_ON) | ~a_back)
    backwards = a_back & b_on & ((b0 < a0 - _RUNS_ON) | ~b_back) & ((a1 > b1 + _RUNS_ON) | ~a_on)
    first, last = np.maximum(a0, b0), np.minimum(a1, b1)
    # Staggered bars run side by side for most of their length, and for more than any lap needs.
    staggered = (last - first > 110 * larger[rows]) & (last - first > 0.5 * np.maximum(a1 - a0, b1 - b0))

    passing, passed, middle = np.zeros(len(pairs), dtype=int), np.zeros(len(pairs)), (pairs.on_a + pairs.on_b) / 2
    passing[rows], passed[rows] = np.select([staggered, forwards, backwards], [0, 1, -1], 0), last - first
    middle[rows] += ((first + last) / 2 - dot(middle[rows], along[rows]))[:, None] * along[rows]
    return Neighbours(pairs.a, pairs.b, pairs.overlap, pairs.on_a, pairs.on_b, gap, passing, passed, middle)


def free_ends(bars: Bars, running: Flags) -> tuple[Flags, Flags]:
    """Per segment: whether nothing but a hook lies before it, and whether nothing but a hook lies after it."""
    count = np.cumsum(running)
    before = count - running - (count - running)[bars.first_segment[bars.bar_of]]
    after = count[bars.first_segment[bars.bar_of + 1] - 1] - count
    return before == 0, after == 0


@frozen
class Laps(Rows):
    """Laps, one to one. Leg `a` ends in the direction `along`, and leg `b` runs on."""

    a: Ints
    b: Ints
    # Which end of each bar is lapped: 0 its first point, 1 its last.
    end_a: Ints
    end_b: Ints
    length: Floats
    gap: Floats
    middle: Floats
    along: Floats


def laps(bars: Bars, candidates: Neighbours, spliced: Flags) -> Laps:
    """Pairs each bar end with its nearest free partner; a wide gap is a lap only between mutual nearest."""
    along = bars.direction[candidates.a] * candidates.passing[:, None]
    end_a, end_b = (candidates.passing > 0).astype(int), (dot(along, bars.direction[candidates.b]) < 0).astype(int)
    bar_a, bar_b = bars.bar_of[candidates.a], bars.bar_of[candidates.b]
    tip_a, tip_b = 2 * bar_a + end_a, 2 * bar_b + end_b
    close = candidates.gap <= np.maximum(4 * np.minimum(bars.diameter[bar_a], bars.diameter[bar_b]), 50) + 0.05
    nearest = np.full(2 * len(bars), np.inf)
    np.minimum.at(nearest, np.r_[tip_a, tip_b], np.r_[candidates.gap, candidates.gap])
    possible = close | (candidates.gap <= np.minimum(nearest[tip_a], nearest[tip_b]) + 1)
    # A real lap beats a chance passing of ends, even a nearer one.
    long_enough = candidates.passed >= np.maximum(15 * np.minimum(bars.diameter[bar_a], bars.diameter[bar_b]), 200) - 1
    order = np.lexsort((-np.round(candidates.passed), np.round(candidates.gap), ~(long_enough & close)))
    taken, chosen = spliced.reshape(-1).tolist(), []
    order = order[possible[order]]
    for row, one, other in zip(order.tolist(), tip_a[order].tolist(), tip_b[order].tolist(), strict=True):
        if not (taken[one] or taken[other]):
            taken[one] = taken[other] = True
            chosen.append(row)
    found = Laps(candidates.a, candidates.b, end_a, end_b, candidates.passed, candidates.gap, candidates.middle, along)
    return found[np.sort(np.array(chosen, dtype=int))]


def butt_joints(shapes: BarShapes, eligible: Flags) -> tuple[Ints, Ints]:
    """Pairs of bar ends (2 x bar + end) that meet in one line: a coupler or a weld."""
    bars = shapes.bars
    tips = np.flatnonzero(np.repeat(eligible, 2))
    points = shapes.tips.reshape(-1, 3)[tips]
    outward = np.stack([-bars.direction[bars.first_segment[:-1]], bars.direction[bars.first_segment[1:] - 1]], axis=1)
    outward, diameter = outward.reshape(-1, 3)[tips], bars.diameter[tips // 2]
    reach = np.maximum(diameter, 20)[:, None]
    i, j = overlapping_boxes(points - reach, points + reach, points, points)
    apart = dot(points[j] - points[i], outward[i])
    offset = length(points[j] - points[i] - apart[:, None] * outward[i])
    meet = (
        (dot(outward[i], outward[j]) < -PARALLEL) & (offset <= diameter[i] / 4) & (np.abs(apart) <= reach[i, 0] + 0.05)
    )
    meet &= tips[i] // 2 != tips[j] // 2
    return tips[i[meet]], tips[j[meet]]


@frozen
class Runs(Rows):
    """Running legs, or the parts of them that count."""

    segment: Ints
    bar: Ints
    start: Floats
    end: Floats


def counted_once(bars: Bars, running: Flags, lapped: Laps, pairs: Neighbours) -> Runs:
    """Running legs with each lap taken off its thinner bar, and without legs that are drawn twice."""
    segments = np.flatnonzero(running)
    start, end = bars.start[segments], bars.end[segments]
    trim_a = bars.diameter[bars.bar_of[lapped.a]] < bars.diameter[bars.bar_of[lapped.b]]
    leg, own_end = np.where(trim_a, lapped.a, lapped.b), np.where(trim_a, lapped.end_a, lapped.end_b)
    other, other_end = np.where(trim_a, lapped.b, lapped.a), np.where(trim_a, lapped.end_b, lapped.end_a)
    other_tip = np.where(other_end[:, None] == 1, bars.end[other], bars.start[other])
    cut = bars.point_on(leg, np.clip(dot(other_tip - bars.start[leg], bars.direction[leg]) / bars.chord[leg], 0, 1))
    row = segments.searchsorted(leg)
    end[row[own_end == 1]], start[row[own_end == 0]] = cut[own_end == 1], cut[own_end == 0]

    keep = dot(end - start, bars.direction[segments]) > 1
    coincide = pairs.distance < bars.diameter[bars.bar_of[pairs.a]] / 4
    twice = pairs[coincide & (pairs.passing == 0) & running[pairs.a] & running[pairs.b]]
    shorter = np.where(bars.chord[twice.a] < bars.chord[twice.b] - 1, twice.a, twice.b)
    keep[segments.searchsorted(shorter[twice.overlap > 0.95 * bars.chord[shorter]])] = False
    return Runs(segments, bars.bar_of[segments], start, end)[keep]


@frozen
class Bundle:
    """Bars that touch along their length, at the section where there are most of them."""

    # The bars there, and those of them that count once each lap is taken as one bar.
    bars: Ints
    counted: Ints
    # Every leg that belongs to it anywhere.
    legs: Ints
    point: Floats
    along: Floats
    stacked: bool


def bundles(bars: Bars, touching: Neighbours, lapped: Laps) -> list[Bundle]:
    if not len(touching):
        return []
    group = connected(len(bars.start), touching.a, touching.b)
    partner = dict(zip(np.r_[lapped.a, lapped.b].tolist(), np.r_[lapped.b, lapped.a].tolist(), strict=True))
    found = []
    for rows in indices_by(group[touching.a]).values():
        pairs = touching[rows]
        along = bars.direction[pairs.a[0]]
        legs = each_once(np.r_[pairs.a, pairs.b])
        low, high = np.sort([bars.start[legs] @ along, bars.end[legs] @ along], axis=0)
        stations = each_once(np.round(pairs.on_a @ along))
        cut = (low <= stations[:, None]) & (stations[:, None] <= high)
        fullest = int(cut.sum(axis=1).argmax())
        there = legs[cut[fullest]]
        share = (stations[fullest] - bars.start[there] @ along) / ((bars.end[there] - bars.start[there]) @ along)
        points = bars.point_on(there, share)
        present = set(there.tolist())
        counted = [leg for leg in sorted(present) if not (partner.get(leg) in present and partner[leg] < leg)]
        stacked = bool(np.ptp(points[:, :2], axis=0).max() < 2)
        found.append(Bundle(bars.bar_of[there], bars.bar_of[counted], legs, points.mean(axis=0), along, stacked))
    return found
