"""Where lines across a plane figure meet its sides. For a few lines this is far quicker than cutting the figure."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...geometry.outline_edges import edges_of
from ...geometry.vectors import Floats, Ints


def chords(sides: tuple[Ints, Floats, Floats], axes: Floats, across: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Where lines along the first of `axes` lie in the shapes: the line, the shape, and from and to along it."""
    shape, a, b = sides[0], sides[1] @ axes.T, sides[2] @ axes.T
    line, side = ((a[:, 1] > across[:, None]) != (b[:, 1] > across[:, None])).nonzero()
    a, b, shape = a[side], b[side], shape[side]
    along = a[:, 0] + (across[line] - a[:, 1]) / (b[:, 1] - a[:, 1]) * (b[:, 0] - a[:, 0])
    order = np.lexsort((along, shape, line))
    enter, leave = order[::2], order[1::2]
    return line[enter], shape[enter], along[enter], along[leave]


def clear_stretches(shape: BaseGeometry, stations: Floats, reach: float) -> Floats:
    """Rows of (station, low, high): the y between which all from `station - reach` to `station + reach` is inside."""
    _, a, b = edges_of(shape)
    left, right = np.minimum(a[:, 0], b[:, 0]), np.maximum(a[:, 0], b[:, 0])
    strip, side = ((left < stations[:, None] + reach) & (right > stations[:, None] - reach)).nonzero()
    a, step = a[side], (b - a)[side]
    run = np.where(step[:, 0] == 0, 1e-200, step[:, 0])
    shares = np.minimum(np.maximum((stations[strip] + np.array([[-reach], [reach]]) - a[:, 0]) / run, 0), 1)
    low, high = np.sort(a[:, 1] + shares * step[:, 1], axis=0)
    order = np.lexsort((low, strip))
    found, last, reached = [], -1, 0.0
    for index, begin, end in zip(strip[order].tolist(), low[order].tolist(), high[order].tolist(), strict=True):
        if index == last and begin > reached:
            found.append((stations[index], reached, begin))
        last, reached = index, max(reached, end) if index == last else end
    rows = np.array(found).reshape(-1, 3)
    return rows[shapely.contains_xy(shape, rows[:, 0], (rows[:, 1] + rows[:, 2]) / 2)]
