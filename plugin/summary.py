"""The summary of a review on one screen, however large the model."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import NullTranslations
from pathlib import Path

from ..checks.record import Record, Result, TopicState
from ..checks.text import Joined, Plural, Text
from ..checks.verdict import Status
from ..ifc_bridge.writing.standing import STATE_WORDS, shortened, since_previous, waiver_note, worst_first
from .digest import by_check, by_missing_key, contents, grouped, standing
from .terminal import STATUS_STYLES, Line, paragraph, printable

SCREEN_LINES = 28
# An earlier meeting and waivers can bring more sections than these, and each of those adds four lines.
_SECTIONS_ON_A_SCREEN = 5
_INDENT = "  "


@dataclass
class _Section:
    heading: Text
    style: str
    entries: list[Text]
    # The most lines that one entry may take, and the section's share of a crowded screen.
    depth: int = 1
    weight: int = 1
    room: int = 0


def summary(record: Record, folder: Path, files: Sequence[str], language: NullTranslations, width: int) -> list[Line]:
    status, verdict = standing(record)
    models = shortened(", ".join(model.file for model in record.models), width // 2)
    title = Text("{models}, profile {profile}", models=models, profile=record.profile)
    if record.only:
        title = Text("{title}, only {patterns}", title=title, patterns=record.only)
    head = [Line(shortened(text.render(language), width)) for text in (title, contents(record))]
    head.append(Line(verdict.render(language), STATUS_STYLES[status]))
    if since := since_previous(record):
        head += paragraph(since.render(language), width, style="bold")
    names = paragraph(shortened(", ".join(files), 2 * width - 40), width, len(_INDENT))
    foot = [Line(Text("Outputs in {folder}", folder=str(folder)).render(language), "bold"), *names]

    sections = [section for section in _sections(record) if section.entries]
    lines = SCREEN_LINES + 4 * max(len(sections) - _SECTIONS_ON_A_SCREEN, 0)
    _share_out(sections, lines - len(head) - len(foot) - len(sections) - 2, language, width)
    body = [line for section in sections for line in _written(section, language, width)]
    return [*head, Line(), *body, *([Line()] if body else []), *foot]


def _sections(record: Record) -> list[_Section]:
    unread = grouped((element for element in record.elements if not element.read), lambda element: element.reason)
    notices = grouped(record.notices, lambda notice: notice.code)
    unverified = Text("Not verified")
    if by_missing_key(record):
        unverified = Text("Not verified (`ifcrete init` writes a project file with the missing inputs)")
    return [
        *_failures(record),
        _Section(Text("Waivers that do not hold"), STATUS_STYLES["fail"], _waivers(record, holding=False), 3, 4),
        _Section(STATE_WORDS["missing"], STATUS_STYLES["warn"], _settled(record, "missing")),
        _Section(Text("Failed before, not verified now"), STATUS_STYLES["warn"], _settled(record, "not-verified")),
        _Section(STATE_WORDS["fixed"], STATUS_STYLES["pass"], _settled(record, "fixed")),
        _Section(Text("Waived"), "bold", _waivers(record, holding=True), depth=2),
        _Section(Text("Warnings"), STATUS_STYLES["warn"], _findings(record, Status.WARN), depth=2),
        _Section(unverified, STATUS_STYLES["not-verified"], _unverified(record), depth=2, weight=2),
        _Section(
            Text("Not read, and so not checked"),
            STATUS_STYLES["not-verified"],
            [
                _counted(len(like), Text("{name}: {reason}", name=like[0].name or like[0].id, reason=reason or ""))
                for reason, like in sorted(unread.items(), key=lambda item: -len(item[1]))
            ],
            depth=2,
        ),
        _Section(Text("Notices"), "bold", [_counted(len(like), like[0].message) for like in notices.values()], depth=2),
    ]


def _counted(n: int, first: Text | str) -> Text:
    return Text("{n}× {first}", n=n, first=first) if n > 1 else Joined(first)


def _finding(like: Sequence[Result]) -> Text:
    said = Joined(*filter(None, (like[0].message, like[0].remedy)))
    return _counted(len(like), Text("{check}: {message}", check=like[0].check, message=said))


def _findings(record: Record, status: Status) -> list[Text]:
    return [_finding(like) for like in _unwaived(record, status)]


def _unwaived(record: Record, status: Status) -> list[list[Result]]:
    return [left for like in by_check(record, status) if (left := [result for result in like if not result.waived])]


def _failures(record: Record) -> list[_Section]:
    """After an earlier meeting, what is new comes apart from what is still open."""
    checks = _unwaived(record, Status.FAIL)
    headings: dict[TopicState | None, Text] = {
        None: Text("Failed"),
        "new": Text("Failed, new"),
        "reopened": Text("Failed, reopened"),
        "open": Text("Failed, still open"),
    }
    sections = []
    for state, heading in headings.items():
        groups = ([result for result in like if result.topic_state == state] for like in checks)
        entries = [_finding(like) for like in groups if like]
        sections.append(_Section(heading, STATUS_STYLES["fail"], entries, depth=3, weight=4))
    return sections


def _settled(record: Record, state: TopicState) -> list[Text]:
    """The earlier failures that are now in this state, check by check."""
    entries = []
    for check, topics in grouped((t for t in record.topics if state in t.findings), lambda t: t.check).items():
        names = [name for topic in topics for name in topic.names.get(state, [topic.title])]
        said = Text("{check}: {message}", check=check, message=names)
        entries.append(_counted(sum(topic.findings[state] for topic in topics), said))
    return entries


def _waivers(record: Record, *, holding: bool) -> list[Text]:
    """A name can be long, so it comes last."""
    results = worst_first(result for result in record.results if result.waiver and result.waived is holding)
    entries = []
    for like in grouped(results, lambda r: (r.check, r.waiver and (r.waiver.by, r.waiver.reason))).values():
        said = Joined(*filter(None, (waiver_note(like[0]), like[0].subject_name)), separator=" – ")
        entries.append(_counted(len(like), Text("{check}: {message}", check=like[0].check, message=said)))
    return entries


def _asking(keys: Sequence[str], results: Sequence[Result]) -> Text:
    return Plural(
        "give {keys} for {n} result: {checks}",
        "give {keys} for {n} results: {checks}",
        n=len(results),
        keys=["--forces" if key == "forces" else key for key in keys],
        checks=list(dict.fromkeys(result.check for result in results)),
    )


def _unverified(record: Record) -> list[Text]:
    # Keys that the very same results wait for share a line.
    alike = grouped(by_missing_key(record).items(), lambda item: tuple(map(id, item[1]))).values()
    entries = [_asking([key for key, _ in items], items[0][1]) for items in alike]
    others = ([result for result in like if not result.missing] for like in _unwaived(record, Status.NOT_VERIFIED))
    return [*entries, *(_finding(like) for like in sorted(others, key=len, reverse=True) if like)]


def _share_out(sections: Sequence[_Section], lines: int, language: NullTranslations, width: int) -> None:
    """Gives out the lines one at a time: first so that every entry is listed, then so that they are written out."""
    listed = [len(section.entries) for section in sections]
    written = [sum(len(_wrapped(e.render(language), width, s.depth)) for e in s.entries[:lines]) for s in sections]
    for wants in ([min(n, 2) for n in listed], [min(w, 2 * n) for w, n in zip(written, listed, strict=True)], written):
        while lines > 0 and (hungry := [s for s, want in zip(sections, wants, strict=True) if s.room < want]):
            min(hungry, key=lambda section: section.room / section.weight).room += 1
            lines -= 1


def _written(section: _Section, language: NullTranslations, width: int) -> list[Line]:
    fitting = section.entries if len(section.entries) <= section.room else section.entries[: section.room - 1]
    spare = section.room - len(fitting) if len(fitting) == len(section.entries) else 0
    lines = [Line(section.heading.render(language), section.style)]
    for done, entry in enumerate(fitting):
        share = -(-spare // (len(fitting) - done))
        wrapped = _wrapped(entry.render(language), width, min(section.depth, 1 + share))
        spare -= len(wrapped) - 1
        lines += map(Line, wrapped)
    if left := len(section.entries) - len(fitting):
        more = Plural("… and {n} more kind, in report.html", "… and {n} more kinds, in report.html", n=left)
        lines.append(Line(_INDENT + more.render(language), "dim"))
    return lines


def _wrapped(text: str, width: int, depth: int) -> list[str]:
    lines = textwrap.wrap(
        printable(text[: 2 * width * depth]),
        width,
        initial_indent=_INDENT,
        subsequent_indent=2 * _INDENT,
        break_on_hyphens=False,
        max_lines=depth,
        placeholder=" …",
    )
    return lines or [""]
