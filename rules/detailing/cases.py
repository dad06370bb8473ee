"""Keeps traced calculations few: of many like cases only the worst of each status is worked out."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

import numpy as np

from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import Floats, Ints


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
    keys, amounts = list(keys), np.round(provided, 2)
    verdicts = {} if known is None else known

    def verdict_of(row: int) -> Verdict:
        case = keys[row], float(amounts[row])
        if case not in verdicts:
            verdicts[case] = judge(row)
        return verdicts[case]

    for group in alike(keys):
        rows = group[np.argsort(amounts[group], kind="stable")]
        while len(rows):
            listed = rows.tolist()
            verdict = verdict_of(listed[0])
            if verdict.status is Status.PASS or verdict_of(listed[-1]).status is verdict.status:
                count = len(rows)
            else:
                count = bisect_left(listed, True, 1, key=lambda row, v=verdict: verdict_of(row).status is not v.status)
            yield verdict, rows[:count]
            rows = rows[count:]
