"""Gathers failures into the topics of a meeting."""

from __future__ import annotations

import uuid
from collections import defaultdict
from dataclasses import dataclass

from ...checks.record import Record, Result
from ...checks.text import Joined, Plural, Text
from ...checks.verdict import Status
from .standing import waiver_note, worst_first

# BCF advises fewer than 1,000 components to a viewpoint, and each is both selected and coloured.
MOST_SELECTED = 450
MOST_AROUND = 90
_MOST_LISTED = 40
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "Ifcrete topic")


@dataclass(frozen=True)
class Topic:
    """Failures of one check on like subjects, the governing one first."""

    guid: uuid.UUID
    results: tuple[Result, ...]

    @property
    def governing(self) -> Result:
        return self.results[0]

    @property
    def title(self) -> Text:
        first, n = self.governing, len(self.results) - 1
        check, name = Joined(first.title or first.check), first.subject_name
        if not name:
            return check
        if not n:
            return Text("{check}: {name}", check=check, name=name)
        return Plural("{check}: {name} and {n} more", "{check}: {name} and {n} more", n=n, check=check, name=name)

    @property
    def description(self) -> Text:
        first, others = self.governing, self.results[1:]
        lines: list[Text | str | None] = [
            first.message,
            first.remedy,
            waiver_note(first),
            first.condition,
            *first.notes,
        ]
        lines.append(Text("Check {check}; {source}", check=first.check, source=first.source))
        if others:
            lines += [" ", Text("The same check also fails here:")]
            lines += (Joined(r.message, *filter(None, [waiver_note(r)])) for r in others[:_MOST_LISTED])
        if len(others) > _MOST_LISTED:
            n = len(others) - _MOST_LISTED
            lines.append(Plural("… and {n} more, in report.html", "… and {n} more, in report.html", n=n))
        if (n := len(self._blamed)) > MOST_SELECTED:
            lines.append(Text("{most} of the {n} elements at fault are selected.", most=MOST_SELECTED, n=n))
        return Joined(*filter(None, lines), separator="\n")

    @property
    def selected(self) -> list[str]:
        return self._blamed[:MOST_SELECTED]

    @property
    def _blamed(self) -> list[str]:
        """One element of every failure comes first, so that a cut list still shows each."""
        lists = [blamed(result) for result in self.results]
        firsts = [element for elements in lists for element in elements[:1]]
        return list(dict.fromkeys([*firsts, *(element for elements in lists for element in elements)]))


def blamed(result: Result) -> tuple[str, ...]:
    """The elements at fault; where a result singles none out, its whole subject."""
    return result.at_fault or result.elements


def failure_groups(record: Record) -> dict[tuple[str, ...], list[Result]]:
    """By check and joint; for members, by check, project and kind of member. Gravest first."""
    elements = {element.id: element for element in record.elements}
    joints = {joint.id for joint in record.joints}
    groups: dict[tuple[str, ...], list[Result]] = defaultdict(list)
    for result in worst_first(result for result in record.results if result.status is Status.FAIL):
        element = elements.get(result.subject)
        if element is None or result.subject in joints:
            groups[result.check, result.subject or "+".join(sorted(result.elements))].append(result)
        else:
            project = record.models[element.model].project if record.models else None
            groups[result.check, project or "", result.subject_kind].append(result)
    return groups


def topic_guid(group: tuple[str, ...], part: int) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, "\n".join((*group, str(part))))


def viewpoint_guid(topic: uuid.UUID) -> str:
    return str(uuid.uuid5(topic, "viewpoint"))


def topics_of(record: Record) -> list[Topic]:
    """As they are at a first meeting."""
    return [
        Topic(topic_guid(key, part), tuple(results[start : start + MOST_SELECTED]))
        for key, results in failure_groups(record).items()
        for part, start in enumerate(range(0, len(results), MOST_SELECTED))
    ]
