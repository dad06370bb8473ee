"""Puts the page together: the text that reads without script, then the style, data and script that enliven it."""

from __future__ import annotations

from gettext import NullTranslations
from pathlib import Path

from ...checks.record import Record
from ...checks.text import Plural, Text, figure
from ...ifc_bridge.structure import Structure
from ...ifc_bridge.writing.standing import since_previous
from ..digest import contents, grouped, standing
from .listing import sections, topics_by_state, wanted_inputs
from .page_data import element_numbers, page_data
from .words import words_in

_FILES = Path(__file__).parent / "templates"
_STYLES = ("screen", "sheet", "print")
# They become one module, so each may use what those before it define.
_SCRIPTS = (
    *("markup", "vectors", "review", "model", "picking", "section", "drawing"),
    *("camera", "batches", "renderer", "painting", "viewer", "sheet", "list", "printout", "main"),
)


def report_html(record: Record, language: NullTranslations, structure: Structure | None = None) -> bytes:
    """Without the structure, the page has no 3D view and no sections."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, optimized=False
    )
    numbers, words, listed = element_numbers(record), words_in(language), sections(record)
    environment.filters |= {
        "said": lambda text: text.render(language),
        "cell": _cell,
        "results": lambda n: Plural("{n} result", "{n} results", n=n).render(language),
        "numbers": lambda ids: " ".join(str(numbers[each]) for each in ids or () if each in numbers),
    }
    status, verdict = standing(record)
    scope = [
        contents(record),
        Text("Profile {profile}; Ifcrete {version}.", profile=record.profile, version=record.version),
    ]
    if record.only:
        scope.append(Text("Only these checks were run: {patterns}.", patterns=record.only))
    unread = [element for element in record.elements if not element.read]
    page = environment.from_string(_read("report.html")).render(
        record=record,
        files=", ".join(model.file for model in record.models),
        words=words,
        status=status.value,
        verdict=verdict,
        scope=" ".join(text.render(language) for text in scope),
        unread=grouped(unread, lambda element: element.reason),
        unread_count=len(unread),
        wanted=wanted_inputs(record),
        topics=topics_by_state(record),
        since=since_previous(record),
        sections=listed,
        style="\n".join(_read(f"{name}.css") for name in _STYLES),
        script="\n".join(_read(f"{name}.js") for name in _SCRIPTS),
        data=page_data(record, listed, words, language, structure),
    )
    return page.encode("utf-8", errors="replace")


def _read(name: str) -> str:
    return (_FILES / name).read_text(encoding="utf-8")


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_cell, value))
    return "" if value is None else figure(value) if isinstance(value, float) else str(value)
