"""What a steel beam rests on, what lies beside it, and the slab and bars over it. All in the beam's frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..bars import Bars
from ..cage.form import form_of
from ..geometry.solid import merged_stretches
from ..geometry.vectors import Floats, Ints
from ..structure import Kind, Member, Substance
from .steel import Girder

# A slab that is modelled without its ribs may float this far above the steel.
DEEPEST_DECK = 165.0
# Between a beam's end and the web or column that it is cleated to.
END_GAP = 200.0
# A hole or a notch up to this size does not end the slab.
SMALL_HOLE = 300.0
_BEARERS = (Kind.COLUMN, Kind.WALL, Kind.FOOTING, Kind.PILE, Kind.BEAM)


class Topping(NamedTuple):
    """The slabs on a beam. `gap` is from the steel up to their lowest concrete; `whole`, that they cover the span."""

    slabs: tuple[Member, ...]
    depth: float
    gap: float
    whole: bool
    # The depth again, but also over the connectors near the beam's ends.
    least_depth: float


def topping_of(girder: Girder, slabs: Sequence[Member], connectors: Sequence[float]) -> Topping | None:
    """`connectors` are their places along the beam: near its ends, only the slab over them matters."""
    outer = [x - np.sign(x) for x in connectors if abs(x) > 0.4 * girder.length]
    stations = np.r_[np.linspace(-0.4, 0.4, 23) * girder.length + 0.37, outer]
    feet = np.array([(x, side * girder.width / 4, -10.0) for x in stations for side in (-1, 1)])
    reach = 1500.0
    starts = girder.frame.world(feet)
    on, tops, gap = [], np.full(len(feet), np.nan), np.inf
    for slab in slabs:
        line, enter, leave = slab.solid.clip(starts, starts + reach * girder.frame.axes[2])
        bottom, top = enter * reach - 10, leave * reach - 10
        near = (bottom < DEEPEST_DECK) & (top > 30)
        if near.any():
            on.append((float(bottom[near].min()), slab, line[near], top[near]))
    lowest = min((bottom for bottom, *_ in on), default=0.0)
    # A screed or a second slab on top is not the slab.
    on = [each for each in on if each[0] < lowest + 30]
    for bottom, _, line, top in on:
        tops[line], gap = np.fmax(tops[line], top), min(gap, bottom)
    if not on:
        return None
    inner, least = tops.reshape(-1, 2)[:23], float(np.nanmin(tops))
    covered = ~np.isnan(inner).all(axis=1)
    depth = float(np.nanmin(inner)) if covered.any() else least
    return Topping(tuple(each[1] for each in on), depth, max(gap, 0.0), bool(covered.all()), least)


def concrete_along(
    girder: Girder, slabs: Sequence[Member], depth: float, ys: Sequence[float], bridged: float
) -> list[tuple[float, float]]:
    """From where to where the slab's top lies over any of some lines along the beam, but for gaps up to `bridged`."""
    reach = girder.length / 2 + 1500
    starts = girder.frame.world(np.array([(-reach, y + 0.11, depth - 10) for y in ys]))
    ends = starts + 2 * reach * girder.frame.axes[0]
    line, enter, leave = map(np.concatenate, zip(*(slab.solid.clip(starts, ends) for slab in slabs), strict=True))
    _, enter, leave = merged_stretches(np.zeros_like(line), enter, leave, bridged / reach / 2)
    return [(start, end) for start, end in ((2 * np.c_[enter, leave] - 1) * reach).tolist()]


class Flank(NamedTuple):
    """The slabs on one side, each with its distance from the beam's axis. `edge` is None beyond L/8."""

    edge: float | None
    slabs: list[tuple[float, Member]]


def flanks(girder: Girder, slabs: Sequence[Member], depth: float, span: tuple[float, float]) -> list[Flank]:
    """Up to the slab's edge or a large opening on each side, in the middle half of the span."""
    length = span[1] - span[0]
    stations = span[0] + np.linspace(0.25, 0.75, 21) * length + 0.37
    reach, found = length / 8 + SMALL_HOLE + 10, []
    for side in (-1, 1):
        starts = girder.frame.world(np.c_[stations, np.zeros(21), np.full(21, depth - 10)])
        ends = starts + side * reach * girder.frame.axes[1]
        parts = [merged_stretches(*slab.solid.clip(starts, ends), SMALL_HOLE / reach) for slab in slabs]
        line, enter, leave = (np.concatenate(column) for column in zip(*parts, strict=True))
        line, enter, leave = merged_stretches(line, enter, leave, 5 / reach)
        edges = np.zeros(21)
        own = enter * reach < girder.width / 2
        edges[line[own]] = leave[own] * reach
        met = [(float(part[1].min()) * reach, slab) for part, slab in zip(parts, slabs, strict=True) if len(part[1])]
        found.append(Flank(None if edges.min() > length / 8 else float(edges.min()), met))
    return found


def neighbours(girder: Girder, near: Sequence[Member], depth: float) -> list[float | None]:
    """To the axis of the next beam under the same slab on each side."""
    nearest: list[float | None] = [None, None]
    for other in near:
        if other.kind is not Kind.BEAM:
            continue
        form = form_of(other)
        local, axis = girder.frame.local(other.solid.vertices), girder.frame.axes @ form.axis
        overlap = min(local[:, 0].max(), girder.length / 4) - max(local[:, 0].min(), -girder.length / 4)
        if abs(axis[0]) < 0.9 or overlap < girder.length / 8 or not -100 < local[:, 2].max() < depth + 50:
            continue
        x, y, _ = girder.frame.local(form.frame.origin).tolist()
        y -= x * axis[1] / axis[0]
        if abs(y) > girder.width / 2:
            nearest[int(y > 0)] = min(abs(y), nearest[int(y > 0)] or np.inf)
    return nearest


class Supports(NamedTuple):
    """The points that the beam bears on at its two ends; None where nothing is modelled."""

    first: float | None
    last: float | None
    # It also bears between its ends, so it is continuous or overhangs.
    between: bool
    # Other members bring it point loads.
    carries: bool
    # It passes a wall of masonry or the like, which is taken for a partition.
    partition: bool


def supports_of(girder: Girder, near: Sequence[Member]) -> Supports:
    half, depth = girder.length / 2, girder.depth
    end_zone = max(depth, 0.05 * girder.length)
    at_ends: tuple[list[tuple[bool, float]], list[tuple[bool, float]]] = ([], [])
    between = carries = partition = False
    for other in near:
        local = girder.frame.local(other.solid.vertices)
        low, high = local.min(axis=0), local.max(axis=0)
        is_beam = other.kind is Kind.BEAM
        stands_on_it = other.kind is Kind.COLUMN and low[2] > -depth / 4 and low[1] < 0 < high[1]
        carries |= bool(stands_on_it and max(-low[0], high[0]) < half - end_zone)
        if other.kind not in _BEARERS or low[2] > -depth / 4 or high[2] < -depth - 60:
            continue
        if is_beam and abs(form_of(other).axis @ girder.frame.axes[0]) > 0.9:
            continue
        stretch = _met(girder, other)
        if stretch is None:
            carries |= bool(
                is_beam
                and high[2] > -depth / 2
                and max(-low[0], high[0]) < half - end_zone
                and min(abs(low[1]), abs(high[1])) < girder.width
            )
            continue
        start, end = stretch
        if start > end_zone - half and end < half - end_zone:
            # Of two beams that cross at one level, the deeper carries the other.
            carried = bool(is_beam and high[2] > 30 - depth and low[2] > -depth - 30)
            light = other.kind is Kind.WALL and other.substance is Substance.OTHER
            carries, partition, between = carries or carried, partition or light, between or not (carried or light)
        elif end - start < half:
            side = int(start + end > 0)
            face = -end if side == 0 else start
            at_ends[side].append((is_beam, face + min((end - start) / 2, max(depth / 2, 250))))
    # A column or wall goes before a beam that meets it there.
    first, last = (min(own, key=lambda each: (each[0], -each[1]))[1] if own else None for own in at_ends)
    return Supports(None if first is None else -first, last, between, carries, partition)


def _met(girder: Girder, other: Member) -> tuple[float, float] | None:
    """From where to where along the beam another member lies in its way, or just under it."""
    reach, depth = girder.length / 2 + 1500, girder.depth
    levels = (-2.0, -5.0, -0.3 * depth, -0.7 * depth, -depth - 3, -depth - 30, -depth - 55)
    lines = np.array([(-reach, y * girder.width + 0.11, z) for y in (-0.4, 0, 0.4) for z in levels])
    starts = girder.frame.world(lines)
    line, enter, leave = other.solid.clip(starts, starts + 2 * reach * girder.frame.axes[0])
    if not len(line):
        return None
    start, end = (2 * float(enter.min()) - 1) * reach, (2 * float(leave.max()) - 1) * reach
    on_both_sides = lines[line, 1].min() < 1 and lines[line, 1].max() > 0
    return (start, end) if on_both_sides and max(start, -end) < girder.length / 2 + END_GAP else None


class Crossings(NamedTuple):
    """Bars through an upright plane along the beam: where, and with what area square to it."""

    bar: Ints
    x: Floats
    area: Floats


def bars_through(girder: Girder, bars: Bars, near: Ints, y: float, depth: float) -> Crossings:
    segments = bars.segments_of(near)
    start, end = girder.frame.local(bars.start[segments]), girder.frame.local(bars.end[segments])
    crossing = (start[:, 1] > y) != (end[:, 1] > y)
    start, step, segments = start[crossing], (end - start)[crossing], segments[crossing]
    x, _, z = (start + step * ((y - start[:, 1]) / step[:, 1])[:, None]).T
    own, bar = (z > 0) & (z < depth), bars.bar_of[segments]
    return Crossings(bar[own], x[own], (bars.area[bar] * np.abs(step[:, 1]) / bars.chord[segments])[own])
