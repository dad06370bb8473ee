"""What the terminal and the report both say about a record."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from ..checks.record import Record, Result
from ..checks.text import Joined, Plural, Text
from ..checks.verdict import Status
from ..ifc_bridge.writing.standing import count_of, worst_first

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """Groups come in the order of their first item."""
    groups: dict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def by_check(record: Record, status: Status) -> list[list[Result]]:
    """The results of one status, check by check, the gravest first."""
    results = worst_first(result for result in record.results if result.status is status)
    return list(grouped(results, lambda result: result.check).values())


def by_missing_key(record: Record) -> dict[str, list[Result]]:
    """What each input would help to decide, the most useful input first."""
    waiting: dict[str, list[Result]] = defaultdict(list)
    for result in record.results:
        if result.status is Status.NOT_VERIFIED:
            for key in result.missing:
                waiting[key].append(result)
    return dict(sorted(waiting.items(), key=lambda item: -len(item[1])))


def contents(record: Record) -> Text:
    """`Read: 42 members, 1843 bars, 2 joints with 16 dowels.`"""
    read = [element for element in record.elements if element.read]
    substances = Counter((element.model_extra or {}).get("substance") for element in read)
    members, others = substances["concrete"] + substances["unknown"], substances["other"]
    bars = sum(element.count or 0 for element in read if element.kind in ("rebar", "mesh"))
    dowels = sum(element.kind == "dowel" for element in read)
    parts = [
        Plural("{n} concrete member", "{n} concrete members", n=members),
        Plural("{n} bar", "{n} bars", n=bars),
        Plural("{n} joint", "{n} joints", n=len(record.joints)) if record.joints else None,
        Plural("{n} dowel", "{n} dowels", n=dowels) if dowels else None,
        Plural("{n} body of another material", "{n} bodies of other materials", n=others) if others else None,
    ]
    return Text("Read: {parts}.", parts=[part for part in parts if part])


def standing(record: Record) -> tuple[Status, Text]:
    """The review in a sentence. It is `pass` only if something was checked and nothing was left out or waived."""
    waived = Counter(result.status for result in record.results if result.waived)
    counts = {status: n - waived[status] for status, n in record.counts().items()}
    if not record.results:
        if record.only:
            return Status.NOT_VERIFIED, Text("Nothing was checked: the chosen checks concern nothing in this model.")
        return Status.NOT_VERIFIED, Text("Nothing was checked: no rule concerns anything in this model.")
    apart = [Plural("{n} waived", "{n} waived", n=waived.total())] if waived else []
    numbers = Joined(*(count_of(status, n) for status, n in counts.items()), *apart, separator=", ")
    worst = next(status for status, n in counts.items() if n or (waived and status is Status.WARN))
    if counts[Status.NOT_VERIFIED] == len(record.results):
        return worst, Text("Nothing could be verified: {counts}.", counts=numbers)
    if worst is Status.PASS and not all(element.read for element in record.elements):
        return Status.NOT_VERIFIED, Text("Results: {counts}; not every element was read.", counts=numbers)
    return worst, Text("Results: {counts}.", counts=numbers)
