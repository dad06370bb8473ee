"""A drawing that only a check can make, before it is put into a language."""

from __future__ import annotations

from collections.abc import Sequence
from gettext import NullTranslations
from typing import NamedTuple

from .record import Drawing, Mark, MarkKind, MarkRole
from .text import Text


class Stroke(NamedTuple):
    """A `Mark` whose text is still translatable."""

    kind: MarkKind
    role: MarkRole
    points: Sequence[Sequence[float]]
    text: Text | str = ""
    radius: float = 0.0


class Sketch(NamedTuple):
    caption: Text
    strokes: Sequence[Stroke]
    axes: tuple[Text, Text] | None = None

    def drawing(self, language: NullTranslations) -> Drawing:
        marks = tuple(
            Mark(
                kind=stroke.kind,
                role=stroke.role,
                points=tuple((round(float(x), 1) + 0.0, round(float(y), 1) + 0.0) for x, y in stroke.points),
                text=stroke.text if isinstance(stroke.text, str) else stroke.text.render(language),
                radius=round(float(stroke.radius), 1),
            )
            for stroke in self.strokes
        )
        axes = self.axes and (self.axes[0].render(language), self.axes[1].render(language))
        return Drawing(caption=self.caption.render(language), marks=marks, axes=axes)
