"""findings.xlsx: the results, the quantities and the schedules of a review."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from gettext import NullTranslations
from typing import Any

from ..checks.record import Record, Schedule
from ..checks.text import Text
from ..checks.units import unit_in
from ..checks.verdict import Status
from ..ifc_bridge.structure import Structure
from ..ifc_bridge.writing.standing import (
    STATE_WORDS,
    STATUS_WORDS,
    since_previous,
    state_tally,
    waiver_note,
    worst_first,
)
from ..rules.waivers import measures
from .digest import contents, standing
from .quantities import quantities
from .xlsx import Cell, Sheet, xlsx

_SUMMED = ("count", "length_m", "mass_kg")


def workbook(record: Record, structure: Structure, language: NullTranslations) -> bytes:
    counted = [_schedule(table.schedule(language), language, _SUMMED) for table in quantities(record, structure)]
    schedules = [_schedule(schedule, language) for schedule in record.schedules]
    topics = [_topics(record, language)] if record.topics else []
    return xlsx([_findings(record, language), *topics, *counted, *schedules, _review(record, language)])


def _sheet(name: Text, headings: Iterable[Text], rows: list[Sequence[Cell]], language: NullTranslations) -> Sheet:
    return Sheet(name.render(language), [heading.render(language) for heading in headings], rows)


def _findings(record: Record, language: NullTranslations) -> Sheet:
    statuses = {status: word.render(language) for status, word in STATUS_WORDS.items()}
    states = {state: word.render(language) for state, word in STATE_WORDS.items()}
    storeys = {element.id: element.storey for element in record.elements}
    rows: list[Sequence[Cell]] = [
        (
            *(statuses[r.status], r.check, r.subject_name, storeys.get(r.elements[0]) if r.elements else None),
            *(r.demand, r.capacity, unit_in(language, r.unit), r.utilisation),
            *(r.message, r.remedy, ", ".join(r.missing)),
            *(r.topic_state and states[r.topic_state], (note := waiver_note(r)) and note.render(language)),
            *(" ".join(r.notes), r.title, r.source, r.subject),
            *((None, None) if r.status is Status.PASS else (measures(r)["at_fault"], ", ".join(r.at_fault))),
        )
        for r in worst_first(record.results)
    ]
    headings = (
        *(Text("Status"), Text("Check"), Text("Member or joint"), Text("Storey")),
        *(Text("Demand"), Text("Capacity"), Text("Unit"), Text("Utilisation"), Text("Message"), Text("Remedy")),
        *(Text("Missing inputs"), Text("Since the previous meeting"), Text("Waiver")),
        *(Text("Notes"), Text("Title"), Text("Source"), Text("Id"), Text("Number at fault"), Text("Elements at fault")),
    )
    return _sheet(Text("Findings"), headings, rows, language)


def _topics(record: Record, language: NullTranslations) -> Sheet:
    rows: list[Sequence[Cell]] = [
        (
            *(STATE_WORDS[topic.state].render(language), topic.check, topic.title),
            *(state_tally(topic.findings).render(language), topic.assigned_to, topic.due_date),
            *("\n".join(topic.comments), topic.guid),
        )
        for topic in record.topics
    ]
    headings = (
        *(Text("Since the previous meeting"), Text("Check"), Text("Title"), Text("Findings")),
        *(Text("Assigned to"), Text("Due date"), Text("Comments"), Text("Id")),
    )
    return _sheet(Text("Topics"), headings, rows, language)


def _schedule(schedule: Schedule, language: NullTranslations, summed: Sequence[str] = ()) -> Sheet:
    columns = dict(schedule.columns)
    if not columns or any("elements" in row for row in schedule.rows):
        columns.setdefault("elements", Text("Elements").render(language))
    rows = [[_cell(row.get(key)) for key in columns] for row in schedule.rows]
    foot: list[Sequence[Cell]] = [[note] for note in schedule.notes]
    if summed:
        sums = [sum(row[key] for row in schedule.rows) if key in summed else None for key in columns]
        foot.insert(0, [Text("Total").render(language), *sums[1:]])
    return Sheet(schedule.title, list(columns.values()), rows, foot)


def _cell(value: Any) -> Cell:
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    return value if value is None or isinstance(value, int | float) else str(value)


def _review(record: Record, language: NullTranslations) -> Sheet:
    """What was reviewed, and what was left out."""
    title = Text("{models}, profile {profile}", models=[model.file for model in record.models], profile=record.profile)
    if record.only:
        title = Text("{title}, only {patterns}", title=title, patterns=record.only)
    lines = filter(None, (title, contents(record), standing(record)[1], since_previous(record)))
    summary, unread, notices = (
        text.render(language) for text in (Text("Review"), Text("Not read, and so not checked"), Text("Notices"))
    )
    rows: list[Sequence[Cell]] = [(summary, line.render(language), None) for line in lines]
    rows += [(unread, f"{e.name or e.id}: {e.reason}", e.id) for e in record.elements if not e.read]
    rows += [(notices, notice.message, ", ".join(notice.elements)) for notice in record.notices]
    return _sheet(Text("Review"), (Text("Kind"), Text("Message"), Text("Elements")), rows, language)
