"""Picks, of many rows of forces, the one that deserves a traced calculation."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .section import Array, Laws, ReinforcedSection, Shape
from .solver import Resistance, directions_of, usage

# An estimate is never this much on the unsafe side.
_DOUBT = 0.02
_AT_ONCE = 6


def resistance_of(section: ReinforcedSection, *, held: bool = False) -> Resistance:
    """Like sections share one, and so its tables."""
    bars, edges = section.tidied()
    return _shared(bars.tobytes(), edges.tobytes(), section.laws, held)


@lru_cache(maxsize=2000)
def _shared(bar_bytes: bytes, edge_bytes: bytes, laws: Laws, held: bool) -> Resistance:
    bars, edges = (np.frombuffer(each).reshape(-1, 4) for each in (bar_bytes, edge_bytes))
    pressed = None if bars[:, 2].tolist() == bars[:, 3].tolist() else bars[:, 3]
    return Resistance(
        ReinforcedSection(Shape(edges[:, :2], edges[:, 2:]), bars[:, :2], bars[:, 2], laws, pressed), held
    )


def rows_by_section(section_of: Array) -> list[tuple[int, Array]]:
    order = np.argsort(section_of, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(section_of[order])) + 1)
    return [(int(section_of[rows[0]]), rows) for rows in groups if len(rows)]


def governing_row(resistances: Sequence[Resistance], section_of: Array, compression: Array, moments: Array) -> int:
    """All rows are estimated; the worst, and all that could fail, are then solved exactly. In N and mm."""
    size, direction = directions_of(moments)
    first = {id(each): index for index, each in enumerate(resistances)}
    section_of = np.array([first[id(each)] for each in resistances])[section_of]
    estimate, near_limit = np.zeros(len(size)), np.zeros(len(size), dtype=bool)
    for index, rows in rows_by_section(section_of):
        low, high = resistances[index].estimates(compression[rows], direction[rows])
        estimate[rows] = usage(resistances[index].section, compression[rows], size[rows], low, high)
        near_limit[rows] = (low > 0) & (size[rows] < low + _DOUBT * high)
    estimate = np.round(np.where(near_limit, np.maximum(estimate, 1), estimate), 5)

    order = np.argsort(-estimate, kind="stable")
    order = order[estimate[order] >= min(estimate[order[0]], 1) * (1 - _DOUBT)]
    distinct = np.c_[section_of[order], np.round(compression[order]), np.round(moments[order] / 1000)]
    order = order[np.sort(np.unique(distinct, axis=0, return_index=True)[1])]
    worst, worst_usage, count = int(order[0]), -1.0, _AT_ONCE
    if len(order) == 1:
        return worst
    while len(order):
        batch, order, count = order[:count], order[count:], min(4 * count, 500)
        exact = np.zeros(len(batch))
        for index, own in rows_by_section(section_of[batch]):
            rows = batch[own]
            low, high = resistances[index].bounds(compression[rows], direction[rows])
            exact[own] = np.round(usage(resistances[index].section, compression[rows], size[rows], low, high), 5)
        if exact.max() > worst_usage:
            worst, worst_usage = int(batch[exact.argmax()]), float(exact.max())
        order = order[estimate[order] >= 1 - _DOUBT] if worst_usage <= 1 else order[:0]
    return worst


def undominated(values: Array) -> list[int]:
    """The rows that no other row equals or exceeds in every column."""
    rows = np.argsort(-(values / np.maximum(np.abs(values).max(axis=0, initial=0), 1e-9)).sum(axis=1), kind="stable")
    found = []
    while len(rows):
        found.append(int(rows[0]))
        rows = rows[(values[rows] > values[rows[0]]).any(axis=1)]
    return found
