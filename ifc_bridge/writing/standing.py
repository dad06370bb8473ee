"""How the results of a record rank, and which of them stand on each element."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from ...checks.record import Record, Result, TopicState
from ...checks.text import Joined, Plural, Text
from ...checks.verdict import Status

STATUS_WORDS = {
    Status.FAIL: Text("Failed"),
    Status.WARN: Text("Warning"),
    Status.NOT_VERIFIED: Text("Not verified"),
    Status.PASS: Text("Passed"),
}
STATE_WORDS: dict[TopicState, Text] = {
    "new": Text("New"),
    "reopened": Text("Reopened"),
    "open": Text("Still open"),
    "fixed": Text("Fixed"),
    "missing": Text("Missing from the model"),
    "not-verified": Text("Not verified"),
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


def state_tally(counts: Mapping[TopicState, int]) -> Text:
    """`2 new, 70 still open`: those states that `counts` holds."""
    return Joined(*(_state_count(state, counts[state]) for state in STATE_WORDS if state in counts), separator=", ")


def _state_count(state: TopicState, n: int) -> Text:
    match state:
        case "new":
            return Plural("{n} new", "{n} new", n=n)
        case "reopened":
            return Plural("{n} reopened", "{n} reopened", n=n)
        case "open":
            return Plural("{n} still open", "{n} still open", n=n)
        case "fixed":
            return Plural("{n} fixed", "{n} fixed", n=n)
        case "missing":
            return Plural("{n} missing", "{n} missing", n=n)
        case "not-verified":
            return count_of(Status.NOT_VERIFIED, n)


def since_previous(record: Record) -> Text | None:
    """Counts findings, not topics."""
    if record.previous is None:
        return None
    counts = Counter[TopicState]({"new": 0, "open": 0, "fixed": 0})
    for topic in record.topics:
        counts.update(topic.findings)
    return Text("Since {file}: {counts}.", file=record.previous, counts=state_tally(counts))


def waiver_note(result: Result) -> Text | None:
    if result.waiver is None:
        return None
    if result.waiver.lapsed:
        return Joined(result.waiver.lapsed)
    return Text("Waived by {name}: {reason}", name=result.waiver.by, reason=result.waiver.reason)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
