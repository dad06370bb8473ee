"""Follows the topics of the previous meeting up: which failure belongs to which, and what has changed in each."""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, count
from typing import NamedTuple

from ...checks.record import Record, Result, TopicState
from ..writing.standing import worst_first
from ..writing.topics import MOST_SELECTED, Topic, blamed, failure_groups, topic_guid
from .archive import Archive
from .fates import Fates
from .memory import Memory, Remembered, parts_by_subject, remembered, subject_of
from .project_parts import CLOSED, MISSING, OPEN, REOPENED
from .recognition import Earlier, our_topics

# How tools and teams say that a topic is done.
_DONE = ("clos", "resolv", "solved", "done", "fixed", "complet", "finish", "закры", "реш", "выполн", "устран")


class Thread(NamedTuple):
    """A topic of ours from one meeting to the next."""

    guid: uuid.UUID
    earlier: Earlier | None
    # The failures that it holds now.
    topic: Topic | None
    memory: Memory
    # By subject, but for the findings that were settled before.
    states: dict[str, TopicState]
    # Those of them that differ from what the previous BCF says.
    changes: dict[str, TopicState]
    status: str

    @property
    def state(self) -> TopicState | None:
        """None if it was settled before."""
        if self.topic is not None:
            return "new" if self.earlier is None else "reopened" if self.reopened else "open"
        return next((state for state in ("missing", "not-verified", "fixed") if state in self.states.values()), None)

    @property
    def reopened(self) -> bool:
        return self.earlier is not None and self.status == REOPENED != self.earlier.stored.markup.status


class Meeting(NamedTuple):
    previous: Archive | None
    threads: list[Thread]


def first_meeting(record: Record) -> Meeting:
    parts = parts_by_subject(record)
    return Meeting(None, [_fresh(topic, record, parts) for topic in _topics(record, {})[0].values()])


def next_meeting(record: Record, previous: Archive, present: Collection[str], checks: Collection[str]) -> Meeting:
    """`present` holds every element of the models, and `checks` the ids of those that were run."""
    earlier, fates = our_topics(previous, record, checks), Fates(record, present)
    topics, known_as = _topics(record, earlier)
    threads = [
        _continued(guid, earlier[guid], topics.get(guid), known_as, record, fates, earlier[guid].memory.check in checks)
        if guid in earlier
        else _fresh(topics[guid], record, fates.parts)
        for guid in dict.fromkeys(chain(topics, earlier))
    ]
    return Meeting(previous, threads)


def _topics(
    record: Record, earlier: Mapping[uuid.UUID, Earlier]
) -> tuple[dict[uuid.UUID, Topic], dict[int, Remembered]]:
    """A failure stays in the topic that it was in. Also returns, by the id of each such result, what is remembered."""
    groups = failure_groups(record)
    failing = {(result.check, subject_of(result)) for results in groups.values() for result in results}
    kept = [(guid, each.memory.check, f) for guid, each in earlier.items() for f in each.memory.findings]
    # Where two topics remember one finding, the one that has not settled it wins.
    kept.sort(key=lambda entry: entry[2].state != "fixed")
    by_subject = {(check, f.subject): (guid, f) for guid, check, f in kept}
    # A subject's id can change, as when joints between two members are numbered anew.
    by_witness = {
        (check, f.witness): (guid, f)
        for guid, check, f in kept
        if (check, f.subject) not in failing and f.witness != f.subject
    }
    held: dict[uuid.UUID, list[Result]] = defaultdict(list)
    known_as: dict[int, Remembered] = {}
    for key, results in groups.items():
        homes: dict[uuid.UUID, None] = {}
        for result in results:
            found = by_subject.get((result.check, subject_of(result)))
            if found is None and len(key) == 2:
                found = next(filter(None, (by_witness.pop((result.check, e), None) for e in blamed(result))), None)
            if found:
                held[found[0]].append(result)
                known_as[id(result)], homes[found[0]] = found[1], None
        places = chain(homes, (topic_guid(key, part) for part in count()))
        guid = next(places)
        for result in results:
            if id(result) not in known_as:
                while len(held[guid]) >= MOST_SELECTED:
                    guid = next(places)
                held[guid].append(result)
    return {guid: Topic(guid, tuple(worst_first(results))) for guid, results in held.items()}, known_as


def _failing(results: Sequence[Result], parts: Mapping[str, int]) -> tuple[Remembered, ...]:
    return tuple(remembered(result, parts.get(result.subject)) for result in results)


def _fresh(topic: Topic, record: Record, parts: Mapping[str, int]) -> Thread:
    memory = Memory(topic.governing.check, _failing(topic.results, parts), record.inputs)
    return Thread(topic.guid, None, topic, memory, {finding.subject: "new" for finding in memory.findings}, {}, OPEN)


def _continued(
    guid: uuid.UUID,
    earlier: Earlier,
    topic: Topic | None,
    known_as: Mapping[int, Remembered],
    record: Record,
    fates: Fates,
    was_run: bool,
) -> Thread:
    memory, status = earlier.memory, earlier.stored.markup.status
    done, results = status.lower().startswith(_DONE), topic.results if topic else ()
    states: dict[str, TopicState] = {}
    for result in results:
        before = known_as.get(id(result))
        returned = before is not None and (before.state in ("fixed", "missing") or (done and not result.waived))
        states[subject_of(result)] = "new" if before is None else "reopened" if returned else "open"
    changes: dict[str, TopicState] = {subject: state for subject, state in states.items() if state != "open"}

    failing = {known_as[id(result)] for result in results if id(result) in known_as}
    explained = any(f.state != "fixed" and fates.is_gone(f.witness) for f in memory.findings)
    gone = next(filter(fates.is_gone, earlier.selected), None)
    others = []
    for before in memory.findings:
        if before in failing or before.subject in states:
            continue
        # The count of its parts tells whether a finding has lost an element; without one, any finding may have.
        stray = gone if before.parts or not explained else None
        now = fates.of(before, memory, stray) if was_run and before.state != "fixed" else before
        if now.state != before.state and now.state != "open":
            states[now.subject] = changes[now.subject] = now.state
        elif done and now.state == "missing":
            # A person has closed the topic since, knowing that.
            now = now._replace(state="fixed")
        elif not done and now.state != "fixed":
            states[now.subject] = "missing" if now.state == "missing" else "not-verified"
        others.append(now)

    unsettled = any(finding.state != "fixed" for finding in others)
    inputs = tuple(sorted({*record.inputs, *(memory.inputs if unsettled else ())}))
    memory = memory._replace(findings=(*_failing(results, fates.parts), *others), inputs=inputs)
    return Thread(guid, earlier, topic, memory, states, changes, _status(status, done, results, others, changes))


def _status(
    status: str,
    done: bool,
    failures: Sequence[Result],
    others: Sequence[Remembered],
    changes: Mapping[str, TopicState],
) -> str:
    """What a person has set stands until the model says otherwise."""
    if failures:
        accepted = not changes.keys() & map(subject_of, failures)
        return REOPENED if status == MISSING or (done and not accepted) else status or OPEN
    left = {finding.state for finding in others}
    if not changes:
        return status
    if "missing" in left:
        return MISSING
    if "not-verified" in left:
        return OPEN if status == MISSING else status
    return status if status.lower().startswith(("clos", "закры")) else CLOSED
