"""Puts what has changed since the previous meeting into the record."""

from __future__ import annotations

from collections import Counter, defaultdict
from gettext import NullTranslations

from ...checks.record import Record, Result, TopicEntry, TopicState
from .markup import AUTHOR
from .memory import subject_of
from .threads import Meeting, Thread


def with_minutes(record: Record, meeting: Meeting, language: NullTranslations) -> Record:
    # A finding that two topics remember goes with the one that it fails in.
    threads = sorted(meeting.threads, key=lambda thread: thread.topic is not None)
    marks = {
        (thread.memory.check, subject): {"topic": str(thread.guid), "topic_state": state}
        for thread in threads
        for subject, state in thread.states.items()
    }

    def marked(result: Result) -> Result:
        mark = marks.get((result.check, subject_of(result)))
        return result.model_copy(update=mark) if mark else result

    return record.model_copy(
        update={
            "previous": meeting.previous and meeting.previous.name,
            "results": tuple(map(marked, record.results)),
            "topics": tuple(_entry(thread, state, language) for thread in meeting.threads if (state := thread.state)),
        }
    )


def _entry(thread: Thread, state: TopicState, language: NullTranslations) -> TopicEntry:
    markup = thread.earlier.stored.markup if thread.earlier else None
    if thread.topic is not None:
        title, elements = thread.topic.title.render(language), thread.topic.selected
    else:
        assert thread.earlier is not None
        title, elements = thread.earlier.stored.markup.field("Title"), thread.earlier.selected
    comments = [comment for comment in markup.comments() if comment[0] != AUTHOR and comment[2]] if markup else []
    names: dict[TopicState, list[str]] = defaultdict(list)
    for finding in thread.memory.findings[len(thread.topic.results) if thread.topic else 0 :]:
        if finding.subject in thread.states and finding.label:
            names[thread.states[finding.subject]].append(finding.label)
    return TopicEntry(
        guid=str(thread.guid),
        state=state,
        check=thread.memory.check,
        title=title,
        elements=tuple(elements),
        assigned_to=(markup and markup.field("AssignedTo")) or None,
        due_date=(markup and markup.field("DueDate")[:10]) or None,
        comments=tuple(f"{author}, {date[:10]}: {text}" for author, date, text in comments),
        findings=dict(Counter(thread.states.values())),
        names={state: tuple(own) for state, own in names.items()},
    )
