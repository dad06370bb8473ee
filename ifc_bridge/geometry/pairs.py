"""Neighbours from a spatial index, and the distances between segments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import Field, fields
from functools import cache
from itertools import accumulate
from typing import Any, ClassVar, Self

import numpy as np

from ...checks.frozen import frozen
from .box_grid import overlapping_on_grid
from .vectors import Flags, Floats, Frame, Ints, all_three, dot, indices_by, length, ranges, unit

PARALLEL = float(np.cos(np.radians(5.0))) - 1e-9
# Up to here, trying every pair is quicker than building an index.
_FEW_PAIRS = 150_000
_PAIRS_WORTH_A_CALL = 1500


class Rows:
    """A table whose fields are arrays of one length. Indexing it picks rows."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    def __len__(self) -> int:
        return len(getattr(self, _columns(type(self))[0]))

    def __getitem__(self, rows: Ints | Flags | slice) -> Self:
        own, picked = self.__dict__, object.__new__(type(self))
        columns = picked.__dict__
        if isinstance(rows, np.ndarray) and rows.ndim == 1:
            # `take` is several times faster than indexing for columns of points.
            rows = rows.nonzero()[0] if rows.dtype.kind == "b" else rows
            for name in _columns(type(self)):
                column = own[name]
                columns[name] = column[rows] if column.ndim == 1 else column.take(rows, 0)
        else:
            for name in _columns(type(self)):
                columns[name] = own[name][rows]
        return picked

    def followed_by(self, *others: Self) -> Self:
        parts = [part.__dict__ for part in (self, *others)]
        return type(self)(*[np.concatenate([part[name] for part in parts]) for name in _columns(type(self))])


@cache
def _columns(table: type[Rows]) -> tuple[str, ...]:
    return tuple(field.name for field in fields(table))


def overlapping_boxes(low_a: Floats, high_a: Floats, low_b: Floats, high_b: Floats) -> tuple[Ints, Ints]:
    """Indices of all pairs of axis-parallel boxes, one from each set, that overlap or touch."""
    if len(low_a) * len(low_b) <= _FEW_PAIRS:
        low, high = np.ascontiguousarray(low_b.T)[:, None], np.ascontiguousarray(high_b.T)[:, None]
        meet = (low_a.T[..., None] <= high) & (low <= high_a.T[..., None])
        pairs = (meet[0] & meet[1] & meet[2]).ravel().nonzero()[0]
        a = pairs // max(len(low_b), 1)
        return a, pairs - a * len(low_b)
    return overlapping_on_grid(low_a, high_a, low_b, high_b)


def overlapping_in_groups(
    low_a: Floats, high_a: Floats, low_b: Floats, high_b: Floats, group: Ints, firsts: Ints
) -> tuple[Ints, Ints]:
    """As `overlapping_boxes`, but box `a` is tried only against `firsts[group[a]]:firsts[group[a] + 1]`."""
    if len(firsts) == 2:
        return overlapping_boxes(low_a, high_a, low_b, high_b)
    counts = firsts[group + 1] - firsts[group]
    # Small groups are tried all together, pair by pair.
    large = np.bincount(group, counts)[group] > _PAIRS_WORTH_A_CALL
    counts[large] = 0
    a, b = np.arange(len(group)).repeat(counts), ranges(firsts[group], counts)
    meet = all_three((low_a.take(a, 0) <= high_b.take(b, 0)) & (low_b.take(b, 0) <= high_a.take(a, 0))).nonzero()[0]
    found = [(a[meet], b[meet])]
    if not len(large := large.nonzero()[0]):
        return found[0]
    for each, rows in indices_by(group[large]).items():
        rows, own = large[rows], slice(firsts[each], firsts[each + 1])
        a, b = overlapping_boxes(low_a.take(rows, 0), high_a.take(rows, 0), low_b[own], high_b[own])
        found.append((rows[a], b + own.start))
    a, b = map(np.concatenate, zip(*found, strict=True))
    order = a.argsort(kind="stable")
    return a[order], b[order]


def grouped(lists: Sequence[Ints]) -> tuple[Ints, Ints]:
    """Some lists end to end; and where each begins, with one more entry for the end."""
    return np.concatenate(lists), np.array([0, *accumulate(map(len, lists))])


def closest_points(a0: Floats, a1: Floats, b0: Floats, b1: Floats) -> tuple[Floats, Floats]:
    """Row by row, the nearest points of two segments."""
    u, v, w = a1 - a0, b1 - b0, a0 - b0
    uu, vv, uv, uw, vw = np.maximum(dot(u, u), 1e-12), np.maximum(dot(v, v), 1e-12), dot(u, v), dot(u, w), dot(v, w)
    skew = uu * vv - uv**2
    s = np.where(skew > 1e-10 * uu * vv, _share((uv * vw - vv * uw) / np.maximum(skew, 1e-300)), 0.5)
    t = _share((uv * s + vw) / vv)
    s = _share((uv * t - uw) / uu)
    return a0 + s[..., None] * u, b0 + t[..., None] * v


def _share(values: Floats) -> Floats:
    return np.minimum(np.maximum(values, 0.0), 1.0)


@frozen
class Alongside(Rows):
    """Pairs of segments within 5° of each other whose projections overlap."""

    a: Ints
    b: Ints
    overlap: Floats
    # Where they are nearest within the overlap; its middle if they are truly parallel.
    on_a: Floats
    on_b: Floats

    @property
    def distance(self) -> Floats:
        return length(self.on_b - self.on_a)


def alongside(starts: Floats, ends: Floats, among: Ints, reach: float) -> Alongside:
    """The pairs, `a < b`, of the segments `among` whose axes come within `reach`."""
    candidates = [np.zeros((2, 0), dtype=int)]
    starts, ends = starts.take(among, 0), ends.take(among, 0)
    directions = unit(ends - starts)
    for axis, own, others in _direction_groups(directions):
        frame = Frame.facing(np.zeros(3), axis)
        low, high = _boxes(frame, starts[own], ends[own])
        margin = np.array([reach, reach, 0.0])
        i, j = overlapping_boxes(low - margin, high + margin, *_boxes(frame, starts[others], ends[others]))
        candidates.append(np.array([own[i], others[j]])[:, among[own[i]] < among[others[j]]])
    a, b = np.concatenate(candidates, axis=1)
    along = directions.take(a, 0)
    parallel = np.flatnonzero(np.abs(dot(along, directions.take(b, 0))) >= PARALLEL)
    a, b, along = a[parallel], b[parallel], along.take(parallel, 0)

    origin, b0, b1 = starts.take(a, 0), starts.take(b, 0), ends.take(b, 0)
    t0, t1 = dot(b0 - origin, along), dot(b1 - origin, along)
    first, last = np.maximum(np.minimum(t0, t1), 0), np.minimum(np.maximum(t0, t1), length(ends - starts)[a])
    # The offset from a to b changes linearly along the overlap.
    drift = (b1 - b0) / (t1 - t0)[:, None] - along
    offset = b0 - origin - t0[:, None] * (along + drift)
    converging = length(drift) * (last - first) > 0.05
    nearest = np.clip(-dot(offset, drift) / np.maximum(dot(drift, drift), 1e-30), first, np.maximum(first, last))
    t = np.where(converging, nearest, (first + last) / 2)[:, None]
    pairs = Alongside(among[a], among[b], last - first, origin + t * along, origin + t * (along + drift) + offset)
    rows = np.flatnonzero((pairs.overlap > 0) & (pairs.distance <= reach))
    return pairs[rows[np.lexsort((pairs.b[rows], pairs.a[rows]))]]


def _direction_groups(directions: Floats) -> Iterator[tuple[Floats, Ints, Ints]]:
    """An axis, the directions within 2.5° of it that no earlier group took, and all within 7.5° of it."""
    free = np.ones(len(directions), dtype=bool)
    while free.any():
        axis = directions[free.argmax()]
        alignment = np.abs(directions @ axis)
        own = np.flatnonzero(free & (alignment > np.cos(np.radians(2.5))))
        free[free.argmax()] = free[own] = False
        yield axis, own, np.flatnonzero(alignment > np.cos(np.radians(7.6)))


def _boxes(frame: Frame, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    a, b = frame.local(starts), frame.local(ends)
    return np.minimum(a, b), np.maximum(a, b)


def connected(count: int, a: Ints, b: Ints) -> Ints:
    """For each of `count` items, the lowest item that the links a-b join it to."""
    label = np.arange(count)
    while (label[a] != label[b]).any():
        lowest = np.minimum(label[a], label[b])
        np.minimum.at(label, label[a], lowest)
        np.minimum.at(label, label[b], lowest)
        while (label != label[label]).any():
            label = label[label]
    return label
