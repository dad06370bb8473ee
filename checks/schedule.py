"""A table of quantities, before it is put into a language."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from gettext import NullTranslations
from typing import NamedTuple

from .record import Schedule
from .text import Text

Cell = Text | str | int | float | None


class Table(NamedTuple):
    """Columns are keyed as inputs are, with the unit in the key. A row may add `elements`, a list of GlobalIds."""

    id: str
    title: Text
    columns: Mapping[str, Text]
    rows: Sequence[Mapping[str, Cell | Sequence[str]]]
    notes: Sequence[Text] = ()

    def schedule(self, language: NullTranslations) -> Schedule:
        return Schedule(
            id=self.id,
            title=self.title.render(language),
            columns={key: title.render(language) for key, title in self.columns.items()},
            rows=tuple(
                {key: cell.render(language) if isinstance(cell, Text) else cell for key, cell in row.items()}
                for row in self.rows
            ),
            notes=tuple(note.render(language) for note in self.notes),
        )
