"""The order and grouping of what the page lists."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...checks.record import Record, Result, TopicEntry, TopicState
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.writing.standing import STATE_WORDS, STATUS_WORDS, worst_first
from ...rules.packs import installed_packs, vocabulary
from ..digest import by_missing_key, grouped

WAIVED = "waived"
# A result stands under its status, unless a waiver holds for it.
HEADINGS = {
    Status.FAIL.value: STATUS_WORDS[Status.FAIL],
    Status.WARN.value: Text("Warnings"),
    WAIVED: Text("Waived"),
    Status.NOT_VERIFIED.value: STATUS_WORDS[Status.NOT_VERIFIED],
    Status.PASS.value: STATUS_WORDS[Status.PASS],
}


class Section(NamedTuple):
    """The results under one heading, check by check, the gravest first."""

    standing: str
    total: int
    checks: list[list[Result]]


class Wanted(NamedTuple):
    """Input keys, with their meanings, that the very same results wait for."""

    keys: list[tuple[str, Text | None]]
    results: Sequence[Result]


def sections(record: Record) -> list[Section]:
    under = grouped(worst_first(record.results), lambda result: WAIVED if result.waived else result.status.value)
    return [
        Section(standing, len(under[standing]), list(grouped(under[standing], lambda result: result.check).values()))
        for standing in HEADINGS
        if standing in under
    ]


def wanted_inputs(record: Record) -> list[Wanted]:
    """The most useful first."""
    meanings = {name: key.meaning for name, key in vocabulary(installed_packs()).items()}
    meanings["forces"] = Text("A table of the members' forces, given with --forces")
    alike = grouped(by_missing_key(record).items(), lambda item: tuple(map(id, item[1]))).values()
    return [Wanted([(key, meanings.get(key)) for key, _ in items], items[0][1]) for items in alike]


def topics_by_state(record: Record) -> dict[TopicState, list[tuple[TopicEntry, int]]]:
    """A topic stands, with a count, under each state that any of its findings is in."""
    under: dict[TopicState, list[tuple[TopicEntry, int]]] = {state: [] for state in STATE_WORDS}
    for topic in record.topics:
        for state, count in (topic.findings or {topic.state: 1}).items():
            if count:
                under[state].append((topic, count))
    return {state: topics for state, topics in under.items() if topics}


def systems() -> dict[str, Text]:
    """For each check, the title of its pack."""
    packs = installed_packs()
    standing_in = {check: pack.title for pack in packs for check in pack.blockers}
    return standing_in | {rule.id: pack.title for pack in packs for rule in pack.rules}
