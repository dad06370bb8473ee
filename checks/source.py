"""Where a rule or a number comes from: document, edition and place."""

from __future__ import annotations

from enum import StrEnum

from .frozen import frozen_value
from .text import Joined, Text


@frozen_value
class Document:
    """A publication, titled with its edition."""

    title: Text | str

    def page(self, pages: int | str) -> Text:
        return Text("{document}, p. {pages}", document=self.title, pages=pages)

    def clause(self, clause: Text | str) -> Text:
        return Joined(self.title, clause, separator=", ")

    def table(self, number: str) -> Text:
        return Text("{document}, table {number}", document=self.title, number=number)


OWN_RULE = Text("Ifcrete's own rule")


class Basis(StrEnum):
    """How sure a rule's limit is."""

    PUBLISHED = "published"
    RECALLED = "recalled"
    UNCONFIRMED = "unconfirmed"
    GUESSED = "guessed"
    OWN = "own"

    @property
    def caveat(self) -> Text | None:
        """What every result of such a rule says about its limit."""
        return _CAVEATS.get(self)


_CAVEATS = {
    Basis.RECALLED: Text("The limit is recalled from the standard and agrees with secondary sources."),
    Basis.UNCONFIRMED: Text("The limit is recalled from the standard and is unconfirmed."),
    Basis.GUESSED: Text("The limit rests on a guessed reading of its source."),
    Basis.OWN: Text("The limit is Ifcrete's own rule, not a published one."),
}
