"""Array types and row-wise vector algebra."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...checks.frozen import frozen

Floats = NDArray[Any]
Ints = NDArray[Any]
Flags = NDArray[Any]

UP = np.array([0.0, 0.0, 1.0])
_TOO_LARGE_TO_COPY = 300_000
_ONES = np.ones(3)
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(a: Floats, b: Floats) -> Floats:
    # Each is the faster for its size: most calls are for a few rows, and a few are for very many.
    if a.size < 150 and b.size < 150:
        return np.vecdot(a, b)
    if a.size > _TOO_LARGE_TO_COPY:
        return np.einsum("...i,...i", a, b)
    product = a * b
    return product @ _ONES[: product.shape[-1]] if product.shape[-1] <= 3 else product.sum(axis=-1)


def length(a: Floats) -> Floats:
    return np.sqrt(np.vecdot(a, a) if a.size < 150 else dot(a, a))


def unit(a: Floats) -> Floats:
    """Unit vectors; a zero vector stays zero."""
    if a.ndim == 1:
        return a / (math.hypot(*a.tolist()) or 1.0)
    return a / np.maximum(length(a), 1e-300)[..., None]


def cross(a: Floats, b: Floats) -> Floats:
    # np.cross spends most of its time on axis handling when the arrays are small.
    if a.ndim == b.ndim == 1:
        (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
        return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def ranges(starts: Ints, counts: Ints) -> Ints:
    """`arange(start, start + count)` for every pair, end to end."""
    ends = np.add.accumulate(counts, dtype=int)
    return (starts - ends + counts).repeat(counts) + np.arange(ends[-1] if len(ends) else 0)


def rows_of(firsts: Ints, items: Ints) -> Ints:
    """The rows `firsts[item]:firsts[item + 1]` of each item, end to end."""
    begins = firsts[items]
    return ranges(begins, firsts[items + 1] - begins)


def is_in(values: Ints, chosen: Ints) -> Flags:
    """As `np.isin`, in a fifth of its time for short arrays."""
    if not len(chosen):
        return np.zeros(values.shape, dtype=bool)
    rising = chosen.flatten()
    rising.sort()
    return rising.take(rising.searchsorted(values), mode="clip") == values


def each_once(values: Ints) -> Ints:
    """As `np.unique`, in a fifth of its time for short arrays."""
    rising = values.flatten()
    rising.sort()
    return rising[firsts_of_each(rising)]


def all_three(flags: Flags) -> Flags:
    """Row by row; numpy's own reduction is slow along so short an axis."""
    return flags[..., 0] & flags[..., 1] & flags[..., 2]


def runs(values: Floats, gap: float) -> list[Ints]:
    """Indices of `values` in rising order, split wherever two neighbours differ by more than `gap`."""
    order = values.argsort(kind="stable")
    rising = values[order]
    cuts = [0, *((rising[1:] - rising[:-1] > gap).nonzero()[0] + 1).tolist(), len(order)]
    return [order[start:end] for start, end in pairwise(cuts)] if len(order) else []


def indices_by(keys: Ints) -> dict[int, Ints]:
    """For each distinct integer, where it stands in `keys`."""
    order = keys.argsort(kind="stable")
    rising = keys[order]
    cuts = [0, *((rising[1:] != rising[:-1]).nonzero()[0] + 1).tolist(), len(order)]
    return {int(rising[start]): order[start:end] for start, end in pairwise(cuts) if end}


def slices_of(keys: Ints, wanted: Sequence[int]) -> list[slice]:
    """Where each wanted key stands among keys in rising order."""
    return list(map(slice, keys.searchsorted(wanted).tolist(), keys.searchsorted(wanted, side="right").tolist()))


def firsts_of_each(keys: Ints) -> Flags:
    """Where a run of equal keys begins."""
    first = np.empty(len(keys), dtype=bool)
    first[:1], first[1:] = True, keys[1:] != keys[:-1]
    return first


def least_of_each(keys: Ints, values: Floats) -> Ints:
    """For each distinct key, in rising order, the index of its least value."""
    if len(keys) > 100 and (keys[1:] >= keys[:-1]).all():
        # Keys in order need no sorting.
        first = firsts_of_each(keys)
        least = np.fmin.reduceat(values, first.nonzero()[0])[first.cumsum() - 1]
        equals = ((values == least) | (least != least)).nonzero()[0]
        return equals[firsts_of_each(keys[equals])]
    order = np.lexsort((values, keys))
    return order[firsts_of_each(keys[order])]


@frozen
class Frame:
    """A right-handed frame; the rows of `axes` are its x, y and z. As a plane, z is the normal."""

    origin: Floats
    axes: Floats

    @classmethod
    def facing(cls, origin: Floats, z: Floats, x_hint: Floats | None = None) -> Frame:
        # In plain numbers, which are several times faster than arrays of three.
        zx, zy, zz = _unit(*z.tolist())
        hx, hy, hz = (zx, zy, zz) if x_hint is None else _unit(*x_hint.tolist())
        if x_hint is None or abs(hx * zx + hy * zy + hz * zz) > 0.999:
            hx, hy, hz = (-zy, zx, 0.0) if abs(zz) < 0.999 else (1.0, 0.0, 0.0)
        along = hx * zx + hy * zy + hz * zz
        x = xx, xy, xz = _unit(hx - along * zx, hy - along * zy, hz - along * zz)
        return cls(origin, np.array([x, (zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx), (zx, zy, zz)]))

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def world(self, points: Floats) -> Floats:
        """From this frame's (x, y, z), or (x, y) on its plane, back to the structure's frame."""
        return self.origin + points @ self.axes[: points.shape[-1]]


def _unit(x: float, y: float, z: float) -> tuple[float, float, float]:
    size = math.hypot(x, y, z) or 1.0
    return x / size, y / size, z / size
