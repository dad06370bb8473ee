"""Sentences for users, kept as template and values until the language is known."""

from __future__ import annotations

import math
from gettext import NullTranslations
from string import Formatter
from typing import Any

ENGLISH = NullTranslations()


def figure(value: float) -> str:
    """A number as an engineer writes it: four significant digits, no exponent, no trailing zeros."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "-∞" if value < 0 else "?"
    if abs(value) < 1e-9:
        return "0"
    digits = f"{value:.{max(0, 3 - math.floor(math.log10(abs(value))))}f}"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


class Text:
    """A translatable sentence. The template is always a literal, so that `pybabel extract -k Text` finds it.

    Values are put in after translation, so a user's own text is never read as a template.
    A value may be a string, a number, a term, another Text, or a list of these.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def render(self, language: NullTranslations = ENGLISH) -> str:
        return _Filler(language).vformat(self._translated(language), (), self.values)

    def _translated(self, language: NullTranslations) -> str:
        return language.gettext(self.template)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Text({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.template == other.template and self.render() == other.render()

    def __hash__(self) -> int:
        return hash(self.template)


class Plural(Text):
    """A sentence whose form follows the count `n`; extracted with `-k Plural:1,2`."""

    __slots__ = ("plural",)

    def __init__(self, template: str, plural: str, /, *, n: int, **values: Any) -> None:
        super().__init__(template, n=n, **values)
        self.plural = plural

    def _translated(self, language: NullTranslations) -> str:
        return language.ngettext(self.template, self.plural, self.values["n"])


class Joined(Text):
    """Texts, or users' own words, one after another."""

    __slots__ = ("parts", "separator")

    def __init__(self, *parts: Text | str, separator: str = " ") -> None:
        super().__init__("")
        self.parts = parts
        self.separator = separator

    def render(self, language: NullTranslations = ENGLISH) -> str:
        return self.separator.join(part.render(language) if isinstance(part, Text) else part for part in self.parts)


class _Filler(Formatter):
    def __init__(self, language: NullTranslations) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return format(value, format_spec)
        if isinstance(value, Text):
            return value.render(self.language)
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, int) or not hasattr(value, "__float__"):
            return format(value, format_spec)
        return format(float(value), format_spec) if format_spec else figure(float(value))
