"""report.html: the record as one page that needs no network and no script."""

from __future__ import annotations

from dataclasses import dataclass
from gettext import NullTranslations
from pathlib import Path

from ..checks.record import Record, Result
from ..checks.text import Text, figure
from ..checks.verdict import Status
from ..ifc_bridge.structure import Structure
from ..ifc_bridge.writing.standing import STATUS_WORDS
from .digest import by_check, by_missing_key, contents, grouped, standing

# Of one check, so many different sheets are written out; further results give their concluding line.
_MOST_SHEETS = {Status.FAIL: 300, Status.WARN: 40, Status.NOT_VERIFIED: 20, Status.PASS: 20}
_MOST_IDS = 12

_WORDS = {
    "title": Text("Ifcrete review"),
    "unread": Text("Not read, and so not checked"),
    "missing": Text("Inputs that would decide more"),
    "notices": Text("Notices"),
    "key": Text("Key"),
    "results": Text("Results"),
    "checks": Text("Checks"),
    "symbol": Text("Symbol"),
    "value": Text("Value"),
    "working": Text("Formula, or origin"),
    "source": Text("Source"),
    "governs": Text("Governs:"),
    "calculation": Text("Calculation"),
    "utilisation": Text("Utilisation"),
    "at_fault": Text("At fault:"),
    "lacks": Text("Missing:"),
    "blocks": Text("Stands for:"),
    "elsewhere": Text("The calculations of the following results are in results.json."),
    "caution": Text("Ifcrete assists an engineer's review; it does not replace it."),
}


@dataclass(frozen=True)
class _Check:
    """The results of one check and status; those with the very same working share a sheet."""

    first: Result
    count: int
    sheets: list[list[Result]]
    others: list[Result]


def report_html(record: Record, language: NullTranslations, structure: Structure | None = None) -> bytes:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates", encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": lambda value: "?" if value is None else figure(value), "ids": _ids}
    status, verdict = standing(record)
    scope = [Text("Profile {profile}; Ifcrete {version}.", profile=record.profile, version=record.version)]
    if record.only:
        scope.append(Text("Only these checks were run: {patterns}.", patterns=record.only))
    page = environment.get_template("report.html").render(
        record=record,
        words={name: text.render(language) for name, text in _WORDS.items()},
        status=status,
        verdict=verdict.render(language),
        scope=[text.render(language) for text in (contents(record), *scope)],
        unread=grouped((element for element in record.elements if not element.read), lambda element: element.reason),
        missing=by_missing_key(record),
        sections=[
            (status, heading.render(language), [_check(like) for like in by_check(record, status)])
            for status, heading in STATUS_WORDS.items()
        ],
    )
    return page.encode("utf-8", errors="replace")


def _check(results: list[Result]) -> _Check:
    sheets = list(grouped(results, _working).values())
    most = _MOST_SHEETS[results[0].status]
    others = [result for sheet in sheets[most:] for result in sheet]
    return _Check(results[0], len(results), sheets[:most], others)


def _working(result: Result) -> tuple[object, ...]:
    steps = tuple((step.symbol, step.value, step.numbers, step.origin) for step in result.steps)
    return steps, result.condition, result.notes, result.remedy, result.missing, result.blocks


def _ids(ids: tuple[str, ...]) -> str:
    return ", ".join(ids[:_MOST_IDS]) + (f" … ({len(ids)})" if len(ids) > _MOST_IDS else "")
