"""Keeps traced calculations few: of many like cases only the worst of each status is worked out."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import accumulate, pairwise

import numpy as np

from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import Floats, Ints


def row_keys(*columns: Floats) -> list[Hashable]:
    """Per row, a key that is equal where all the columns are. It is far quicker to make and to hash than a tuple."""
    # Adding nothing turns -0.0 into 0.0.
    table = np.ascontiguousarray(np.array(columns, dtype=float).T) + 0.0
    return table.view(f"V{table.itemsize * len(columns)}")[:, 0].tolist()


def alike(keys: Iterable[Hashable]) -> list[Ints]:
    """The rows of each distinct key."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for row, key in enumerate(keys):
        groups[key].append(row)
    return [np.array(rows) for rows in groups.values()]


def worst_first(
    keys: Iterable[Hashable],
    provided: Floats,
    judge: Callable[[int], Verdict],
    known: dict[Hashable, Verdict] | None = None,
) -> Iterator[tuple[Verdict, Ints]]:
    """For each status among like rows, the verdict on its worst row, and all its rows with that one first.

    Rows with equal keys differ only in `provided`, and more of that never makes a verdict worse. Where the keys say
    all that a verdict depends on, `known` carries verdicts from one member to the next.
    """
    keys = list(keys)
    if not keys:
        return
    amounts = np.asarray(provided).round(2)
    verdicts = {} if known is None else known

    def verdict_of(row: int) -> Verdict:
        case = keys[row], float(amounts[row])
        if case not in verdicts:
            verdicts[case] = judge(row)
        return verdicts[case]

    for rows in _rising_by_key(keys, amounts):
        while len(rows):
            verdict = verdict_of(int(rows[0]))
            if verdict.status is Status.PASS or verdict_of(int(rows[-1])).status is verdict.status:
                yield verdict, rows
                break
            listed = rows.tolist()
            count = bisect_left(listed, True, 1, key=lambda row, v=verdict: verdict_of(row).status is not v.status)
            yield verdict, rows[:count]
            rows = rows[count:]


def _rising_by_key(keys: list[Hashable], amounts: Floats) -> list[Ints]:
    """As `alike`, with the rows of each key in the order of their amounts."""
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    if len(numbers) == 1:
        return [amounts.argsort(kind="stable")]
    group = np.fromiter(map(numbers.__getitem__, keys), int, len(keys))
    order = np.lexsort((amounts, group))
    return [order[start:end] for start, end in pairwise([0, *accumulate(np.bincount(group).tolist())])]
