"""Array types and row-wise vector algebra."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Flags = NDArray[Any]

UP = np.array([0.0, 0.0, 1.0])
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(a: Floats, b: Floats) -> Floats:
    # Each is the faster for its size: most calls are for a few rows, and a few are for very many.
    return np.vecdot(a, b) if a.size < 1500 and b.size < 1500 else np.einsum("...i,...i->...", a, b)


def length(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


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
    ends = np.cumsum(counts)
    return np.repeat(starts - (ends - counts), counts) + np.arange(ends[-1] if len(ends) else 0)


def runs(values: Floats, gap: float) -> list[Ints]:
    """Indices of `values` in rising order, split wherever two neighbours differ by more than `gap`."""
    order = values.argsort(kind="stable")
    rising = values[order]
    cuts = [0, *((rising[1:] - rising[:-1] > gap).nonzero()[0] + 1).tolist(), len(order)]
    return [order[start:end] for start, end in pairwise(cuts)] if len(order) else []


def indices_by(keys: Ints) -> dict[int, Ints]:
    """For each distinct integer, where it stands in `keys`."""
    return {int(keys[group[0]]): group for group in runs(keys, 0)}


def least_of_each(keys: Ints, values: Floats) -> Ints:
    """For each distinct key, in rising order, the index of its least value."""
    order = np.lexsort((values, keys))
    rising, first = keys[order], np.ones(len(order), dtype=bool)
    first[1:] = rising[1:] != rising[:-1]
    return order[first]


@dataclass(frozen=True, eq=False)
class Frame:
    """A right-handed frame; the rows of `axes` are its x, y and z. As a plane, z is the normal."""

    origin: Floats
    axes: Floats

    @classmethod
    def facing(cls, origin: Floats, z: Floats, x_hint: Floats | None = None) -> Frame:
        z = unit(z)
        if x_hint is None or abs(dot(unit(x_hint), z)) > 0.999:
            x_hint = cross(UP, z) if abs(z[2]) < 0.999 else np.array([1.0, 0.0, 0.0])
        x = unit(x_hint - dot(x_hint, z) * z)
        return cls(origin, np.array([x, cross(z, x), z]))

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def world(self, points: Floats) -> Floats:
        """From this frame's (x, y, z), or (x, y) on its plane, back to the structure's frame."""
        return self.origin + points @ self.axes[: points.shape[-1]]
