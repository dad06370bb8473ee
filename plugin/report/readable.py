"""The parts of the page that can be read without script. review.js and main.js build on them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from gettext import NullTranslations
from xml.etree.ElementTree import Element

from ...checks.record import Record, Result, Schedule, TopicEntry, TopicState, Waiver
from ...checks.text import Plural, Text, figure
from ...checks.verdict import Status
from ...ifc_bridge.writing.standing import since_previous
from ..digest import contents, grouped, standing
from .listing import WAIVED, Section, topics_by_state, wanted_inputs
from .markup import Content, html
from .words import words_in
from .working import Workings

_URGENT = (Status.FAIL, Status.WARN)


class Readable:
    def __init__(self, record: Record, language: NullTranslations, numbers: Mapping[str, int]) -> None:
        self.record, self.language, self.numbers = record, language, numbers
        self.words = words_in(language)
        self.workings = Workings(self.words, language)
        self.files = ", ".join(model.file for model in record.models)
        self.unread = [element for element in record.elements if not element.read]

    def verdict(self, listed: Sequence[Section]) -> Element:
        record, words = self.record, self.words
        (status, sentence), since = standing(record), since_previous(record)
        profile = Text("Profile {profile}; Ifcrete {version}.", profile=record.profile, version=record.version)
        only = [Text("Only these checks were run: {patterns}.", patterns=record.only)] if record.only else []
        scope = [f"{text.render(self.language)} " for text in (contents(record), profile, *only)]
        flag = html("b", f"{words['unread']}: {len(self.unread)}", id="unread-flag", class_="tag unread")
        said = html(
            "div",
            html("p", f"{words['title']}: ", html("b", self.files), class_="files"),
            html("h1", sentence.render(self.language)),
            None if since is None else html("p", since.render(self.language), class_="since"),
            html("p", scope, flag if self.unread else None, class_="aside"),
        )
        shares = [html("span", class_=each.standing, style=f"flex-grow: {each.total}") for each in listed]
        return html("header", said, html("div", shares, class_="shares"), id="verdict", class_=status.value)

    def overview(self) -> Element:
        notices = [html("li", each.message, data_elements=self._numbers(each.elements)) for each in self.record.notices]
        parts = [
            ("unread", "unread", list(self._unread())),
            ("meeting", None, [self._state(*item) for item in topics_by_state(self.record).items()]),
            ("wanted", Status.NOT_VERIFIED.value, list(self._wanted())),
            ("notices", None, [html("ul", notices)] if notices else []),
        ]
        sections = [
            html("section", html("h2", self.words[name]), body, id=name, class_=look)
            for name, look, body in parts
            if body
        ]
        return html("div", sections, id="overview")

    def _unread(self) -> Iterator[Element]:
        for reason, like in grouped(self.unread, lambda element: element.reason).items():
            entries = [
                html("li", e.name, " ", html("small", f"{e.ifc_class} {e.id}"), data_elements=self._numbers([e.id]))
                for e in like
            ]
            yield _card(reason, len(like), html("ul", entries))

    def _state(self, state: TopicState, topics: Sequence[tuple[TopicEntry, int]]) -> Element:
        entries = [self._topic(topic, state, count) for topic, count in topics]
        return _card(html("b", self.words[state]), sum(count for _, count in topics), html("ul", entries), look=state)

    def _topic(self, topic: TopicEntry, state: TopicState, count: int) -> Element:
        remarks = (
            ", ".join(topic.names.get(state, ())),
            topic.assigned_to and f"{self.words['assigned']} {topic.assigned_to}",
            topic.due_date and f"{self.words['due']} {topic.due_date[:10]}",
        )
        return html(
            "li",
            _count(count),
            topic.title,
            [html("small", remark) for remark in remarks if remark],
            [html("blockquote", comment) for comment in topic.comments],
            data_elements=self._numbers(topic.elements),
        )

    def _wanted(self) -> Iterator[Element]:
        for keys, results in wanted_inputs(self.record):
            count = Plural("{n} result", "{n} results", n=len(results)).render(self.language)
            lines = [
                html("p", html("code", key), " ", html("small", meaning and meaning.render(self.language)))
                for key, meaning in keys
            ]
            yield html("div", _count(count), lines, class_="card", data_key=keys[0][0])

    def findings(self, listed: Sequence[Section]) -> Element:
        sections = [
            html(
                "section",
                html("h2", f"{self.words[name]} ", _count(total)),
                [self._check(results, opened=results[0].status in _URGENT) for results in checks],
                class_=name,
            )
            for name, total, checks in listed
        ]
        return html("div", sections, id="findings")

    def _check(self, results: Sequence[Result], *, opened: bool) -> Element:
        first = results[0]
        body = html("p", first.source, class_="aside"), html("ol", map(self._finding, results))
        return _card([html("b", first.title), " ", html("code", first.check)], len(results), body, opened=opened)

    def _finding(self, result: Result) -> Element:
        remedy = html("p", result.remedy, class_="remedy") if result.remedy else None
        waiver = None if result.waiver is None else self._waiver(result.waiver)
        working = self.workings.of(result) if result.status in _URGENT else None
        return html("li", html("p", result.message), remedy, waiver, working, "\n")

    def _waiver(self, waiver: Waiver) -> Element:
        state = WAIVED if waiver.lapsed is None else "lapsed"
        said = html("q", waiver.reason), " ", html("cite", waiver.by)
        return html("p", html("b", self.words[state]), f" {waiver.lapsed or ''} ", said, class_=f"waiver {state}")

    def quantities(self) -> Element:
        return html("div", [self._schedule(each) for each in self.record.schedules if each.rows], id="quantities")

    def _schedule(self, schedule: Schedule) -> Element:
        looks = {
            key: "number" if any(isinstance(row.get(key), int | float) for row in schedule.rows) else None
            for key in schedule.columns
        }
        head = html("tr", [html("th", title, class_=looks[key]) for key, title in schedule.columns.items()])
        rows = [
            html(
                "tr",
                [html("td", _cell(row.get(key)), class_=look) for key, look in looks.items()],
                data_elements=self._numbers(row.get("elements") or ()),
            )
            for row in schedule.rows
        ]
        notes = [html("p", note, class_="aside") for note in schedule.notes]
        table = html("table", html("thead", head), html("tbody", rows))
        return html("section", html("h2", schedule.title), table, notes)

    def footer(self) -> Element:
        files = [f"{model.file}, {model.ifc_schema}, SHA-256 {model.sha256}" for model in self.record.models]
        return html("footer", [html("p", line) for line in (*files, self.words["caution"])])

    def _numbers(self, elements: Sequence[str]) -> str | None:
        return " ".join(str(self.numbers[each]) for each in elements if each in self.numbers) or None


def _count(count: int | str) -> Element:
    return html("span", str(count), class_="count")


def _card(title: Content, count: int, body: Content, *, look: str = "", opened: bool = False) -> Element:
    summary = html("summary", _count(count), " ", title)
    return html("details", summary, body, class_=f"card {look}".strip(), open="" if opened else None)


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_cell, value))
    return "" if value is None else figure(value) if isinstance(value, float) else str(value)
