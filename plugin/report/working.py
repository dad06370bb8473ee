"""The calculation sheets of failures and warnings as plain text, for whoever reads the page without script."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from gettext import NullTranslations
from operator import attrgetter
from xml.etree.ElementTree import Element

from ...checks.record import Result
from ...checks.units import unit_in
from ..sheet_text import step_parts
from .markup import html

_OF_STEP = attrgetter("symbol", "value", "unit", "formula", "numbers", "governs", "origin", "source")


class Workings:
    """Writes each sheet out under the first result that has it. Like results link to that."""

    def __init__(self, words: Mapping[str, str], language: NullTranslations) -> None:
        self.words, self.language = words, language
        self.numbers: dict[Hashable, int] = {}

    def of(self, result: Result) -> Element | None:
        if not (result.steps or result.condition or result.notes):
            return None
        key = result.check, result.source, result.condition, result.notes, *map(_OF_STEP, result.steps)
        written = key in self.numbers
        number = self.numbers.setdefault(key, len(self.numbers) + 1)
        name, anchor = f"{self.words['calculation']} {number}", f"sheet-{number}"
        if written:
            return html("a", name, href=f"#{anchor}")
        lines = []
        for step in result.steps:
            sides, value, remark = step_parts(step, self.language)
            lines.append(" = ".join((step.symbol, *sides, value)) + (f"   ({remark})" if remark else ""))
        if result.condition:
            lines.append(f"{result.condition} {unit_in(self.language, result.unit)}".rstrip())
        text = html("pre", "\n".join((*lines, *result.notes)))
        return html("div", html("h3", f"{name}: {result.source}"), text, id=anchor, class_="working")
