"""How the results of a record rank, and which of them stand on each element."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from ...checks.record import Result
from ...checks.text import Joined, Plural, Text
from ...checks.verdict import Status

STATUS_WORDS = {
    Status.FAIL: Text("Failed"),
    Status.WARN: Text("Warning"),
    Status.NOT_VERIFIED: Text("Not verified"),
    Status.PASS: Text("Passed"),
}


def worst_first(results: Iterable[Result]) -> list[Result]:
    """By status, then by utilisation; equal results keep their order."""
    return sorted(results, key=_gravity, reverse=True)


def _gravity(result: Result) -> tuple[int, float]:
    if result.utilisation is not None:
        return result.status.severity, round(result.utilisation, 6)
    nothing_provided = result.demand is not None and result.capacity is not None and result.demand > result.capacity
    return result.status.severity, math.inf if nothing_provided else 0.0


def results_by_element(results: Iterable[Result]) -> dict[str, list[Result]]:
    """For each element that a result names, its results with the governing one first."""
    standing: dict[str, list[Result]] = defaultdict(list)
    for result in worst_first(results):
        for element in result.elements:
            standing[element].append(result)
    return dict(standing)


def count_of(status: Status, n: int) -> Text:
    match status:
        case Status.FAIL:
            return Plural("{n} failed", "{n} failed", n=n)
        case Status.WARN:
            return Plural("{n} warning", "{n} warnings", n=n)
        case Status.NOT_VERIFIED:
            return Plural("{n} not verified", "{n} not verified", n=n)
        case Status.PASS:
            return Plural("{n} passed", "{n} passed", n=n)


def tally(results: Iterable[Result]) -> Text:
    """`2 failed, 5 passed`."""
    counts = Counter(result.status for result in results)
    return Joined(*(count_of(status, counts[status]) for status in reversed(Status) if counts[status]), separator=", ")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
