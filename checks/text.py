"""Sentences for users, kept as template and values until the language is known."""

from __future__ import annotations

import math
from functools import lru_cache
from gettext import NullTranslations
from typing import Any

ENGLISH = NullTranslations()


@lru_cache(maxsize=4096)
def figure(value: float) -> str:
    """A number as an engineer writes it: four significant digits, no exponent, no trailing zeros."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "-∞" if value < 0 else "?"
    if abs(value) < 1e-9:
        return "0"
    digits = f"{value:.{max(0, 3 - math.floor(math.log10(abs(value))))}f}"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


class Text:
    """A translatable sentence. The template is always a literal, so that `make locale` finds it.

    Values are put in after translation, so a user's own text is never read as a template.
    A value may be a string, a number, a term, another Text, or a list of these.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def render(self, language: NullTranslations = ENGLISH) -> str:
        template = self._translated(language)
        if not self.values:
            return template.format() if "{" in template else template
        return template.format_map({name: _shown(value, language) for name, value in self.values.items()})

    def _translated(self, language: NullTranslations) -> str:
        return language.gettext(self.template)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Text({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self.template)

    def _identity(self) -> object:
        return self.template, self.values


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

    def _identity(self) -> object:
        return self.parts, self.separator


class _Figure(float):
    def __format__(self, format_spec: str) -> str:
        return super().__format__(format_spec) if format_spec else figure(self)


class _Listed(tuple[Any, ...]):
    def __format__(self, format_spec: str) -> str:
        return ", ".join(format(item, format_spec) for item in self)


def _shown(value: Any, language: NullTranslations) -> Any:
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, Text):
        return value.render(language)
    if isinstance(value, (list, tuple)):
        return _Listed(_shown(item, language) for item in value)
    return _Figure(float(value)) if hasattr(value, "__float__") else value
