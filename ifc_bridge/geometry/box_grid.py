"""A spatial index: boxes listed under the cells of a grid that they reach."""

from __future__ import annotations

import numpy as np

from .vectors import Floats, Ints, ranges

# Smaller cells hold fewer boxes that do not meet, but list each box more often.
_CELLS_PER_BOX = 3.0
# Along each axis, so that a cell's three numbers fit one integer.
_BITS = 20
_BOXES_AT_ONCE = 1500


def overlapping_on_grid(low_a: Floats, high_a: Floats, low_b: Floats, high_b: Floats) -> tuple[Ints, Ints]:
    """As `overlapping_boxes`, in a time that grows with the number of boxes and of pairs found."""
    count, other = len(low_a), len(low_b)
    # From here on a row is an axis, and the boxes `b` follow the boxes `a`.
    low, high = np.concatenate([low_a, low_b]).T.copy(), np.concatenate([high_a, high_b]).T.copy()
    first, last = _cells(low, high)
    cell_b, box_b, opens_b = _listed(first[:, count:], last[:, count:])
    order = cell_b.argsort()
    cell_b, box_b, opens_b = cell_b[order], box_b[order] + count, opens_b[order]
    found = []
    for start in range(0, count, _BOXES_AT_ONCE):
        some = slice(start, min(start + _BOXES_AT_ONCE, count))
        cell, a, opens = _listed(first[:, some], last[:, some])
        begins = cell_b.searchsorted(cell)
        counts = cell_b.searchsorted(cell, side="right") - begins
        entry = ranges(begins, counts)
        # Two boxes may share many cells. In just one of them, one box or the other begins along every axis.
        once = ((opens.repeat(counts) | opens_b[entry]) == 0b111).nonzero()[0]
        a, b = a.repeat(counts)[once] + start, box_b[entry[once]]
        for lows, highs in zip(low, high, strict=True):
            meet = ((lows[a] <= highs[b]) & (lows[b] <= highs[a])).nonzero()[0]
            a, b = a[meet], b[meet]
        found.append(np.sort(a * other + (b - count), kind="stable"))
    pairs = np.concatenate(found)
    a = pairs // other
    return a, pairs - a * other


def _cells(low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """The first and the last cell of each box along each axis. A cell has the proportions of the mean box."""
    if not (finite := np.isfinite(low) & np.isfinite(high)).all():
        # An endless box needs cells only as far as the others reach.
        least, most = low[finite].min(initial=0), high[finite].max(initial=0)
        low, high = (np.fmin(np.fmax(corner, least), most) for corner in (low, high))
    origin, sides = low.min(axis=1, keepdims=True), np.maximum(high - low, 0)
    whole = (low + sides).max(axis=1, keepdims=True) - origin
    mean = np.maximum(sides.mean(axis=1, keepdims=True), whole / 2 ** (_BITS - 4) + 1e-9)
    # Cells `scale` times that size list a box (1 + x / scale)(1 + y / scale)(1 + z / scale) times.
    x, y, z = sides / mean
    edges, faces, volume, scale = (x + y + z).mean(), (x * y + (x + y) * z).mean(), (x * y * z).mean(), 0.5
    while 1 + edges / scale + faces / scale**2 + volume / scale**3 > _CELLS_PER_BOX:
        scale *= 1.25
    first, last = (((corner - origin) / (scale * mean)).astype(np.int64) for corner in (low, high))
    return first, np.maximum(first, last)


def _listed(first: Ints, last: Ints) -> tuple[Ints, Ints, Ints]:
    """Every cell of every box: the cell, the box, and a bit for each axis along which that is the box's first."""
    box = np.arange(first.shape[1])
    cell, opens = np.zeros(len(box), dtype=np.int64), np.zeros(len(box), dtype=np.uint8)
    for begins, ends in zip(first, last, strict=True):
        begins, counts = begins[box], (ends - begins)[box] + 1
        cell = ranges((cell << _BITS) + begins, counts)
        box, opens = box.repeat(counts), (opens << 1).repeat(counts)
        opens[counts.cumsum() - counts] |= 1
    return cell, box, opens
