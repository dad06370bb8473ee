"""The two sets of national choices, and the documents that they come from."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import BadValue
from ..frozen import frozen_value
from ..source import Document
from ..term import Quantity, given
from ..text import Joined, Text

EN = Document("EN 1992-1-1:2004")
NTP = Document(Text("NTP RK 02-01-1.1-2011"))


def clause(*, en: Text | str | None = None, ntp: Text | str | None = None) -> Text:
    """A rule's place in the Eurocode, in the Kazakh manual, or in both."""
    places = [document.clause(place) for document, place in ((EN, en), (NTP, ntp)) if place]
    return Joined(*places, separator="; ")


class Annex(NamedTuple):
    """Values from a project's data file, by symbol, that replace those of its profile."""

    origin: Text
    values: tuple[tuple[str, float], ...]


@frozen_value
class Profile:
    """`en` holds the Eurocode's recommended values, `kz` those of the Kazakh manual."""

    name: str
    alpha_cc: float
    highest_bond_fck: float
    secondary_spacing_cap: float
    annex: Annex | None = None

    @property
    def kazakh(self) -> bool:
        return self.name == "kz"

    def choice(self, symbol: str, value: float, unit: str = "") -> Quantity:
        """A nationally determined value, marked as this profile's or its annex's."""
        own = self.from_annex(symbol, unit)
        return given(symbol, value, unit, Text("profile {name}", name=self.name)) if own is None else own

    def from_annex(self, symbol: str, unit: str = "") -> Quantity | None:
        value = dict(self.annex.values).get(symbol) if self.annex else None
        return None if self.annex is None or value is None else given(symbol, value, unit, self.annex.origin)

    @classmethod
    def parse(cls, text: str) -> Profile:
        try:
            return PROFILES[text.strip().lower()]
        except KeyError:
            raise BadValue(Text("“{text}” is not one of {choices}", text=text, choices=list(PROFILES))) from None


PROFILES = {
    "en": Profile("en", alpha_cc=1.0, highest_bond_fck=60, secondary_spacing_cap=450),
    "kz": Profile("kz", alpha_cc=0.85, highest_bond_fck=55, secondary_spacing_cap=400),
}
