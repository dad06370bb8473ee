"""Connector types, decks and structural steels, and the names that they go by."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from ..errors import BadValue
from ..tables import read_table
from ..term import Quantity, given
from ..text import Text

Method = Literal["konrad", "konrad-literal", "sp266", "eta", "en1994"]
Position = Literal["weak", "mid", "strong"]
# To the beam: of a connector's foot, or of a deck's ribs.
Direction = Literal["transverse", "parallel"]

_FAMILY = r"(?<![A-Z])X ?HVB(?![A-Z])"
# Recalled from EN 1993-1-1, GOST 27772 and GB/T 1591: thicker plates are weaker than the grade's name says.
_THICKEST = {"S": 40.0, "Q": 16.0, "C": 10.0, "C235": 20.0, "C245": 20.0, "C355": 16.0, "C390": 20.0, "C440": 20.0}
_LOOK_ALIKES = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")


def _plain(text: str) -> str:
    """Capitals, with Latin letters for their Cyrillic look-alikes and spaces for dashes."""
    return re.sub(r"[\s_\-‐-―−]+", " ", unicodedata.normalize("NFKC", text).upper().translate(_LOOK_ALIKES)).strip()


class ConnectorType(NamedTuple):
    """Sizes in mm. `deepest_rib` is for b_0/h_p from 1.8, between 1.0 and 1.8, and up to 1.0."""

    height: int
    overall_height: float
    foot_length: float
    foot_width: float
    resistance: float
    deepest_rib: tuple[float, ...]
    thickest_sheet: float
    # The limits of the other types are recalled, so they only warn.
    verified: bool

    @property
    def name(self) -> str:
        return f"X-HVB {self.height}"

    @property
    def h_sc(self) -> Quantity:
        return self.tabulated("h_sc", self.height)

    def tabulated(self, symbol: str, value: float, unit: str = "mm") -> Quantity:
        return given(symbol, value, unit, Text("catalogue value of {name}", name=self.name))

    @classmethod
    def parse(cls, text: str) -> ConnectorType:
        found = type_named(text) or type_named(f"X-HVB {text.removesuffix('.0')}")
        if found is None:
            choices = [each.name for each in connector_types()]
            raise BadValue(Text("“{text}” is not one of {choices}", text=text, choices=choices))
        return found


@cache
def connector_types() -> tuple[ConnectorType, ...]:
    """Lowest first."""
    found = []
    for row in read_table(__file__, "types"):
        *numbers, verified = row.values()
        height, overall, length, width, P_0, *ribs, sheet = map(float, numbers)
        found.append(ConnectorType(int(height), overall, length, width, P_0, tuple(ribs), sheet, verified == "yes"))
    return tuple(found)


def names_connector(text: str, *, first: bool = False) -> bool:
    """With `first`, the text must open with the product: `Beam with X-HVB 125` only mentions it."""
    capitals = text.upper()
    if "VB" not in capitals and "VВ" not in capitals:
        return False
    opening = r"^(?:HILTI|SHEAR|CONNECTOR|УПOP|[ :])*" if first else ""
    return bool(re.search(opening + _FAMILY, _plain(text).replace("HILTIX", "HILTI X")))


@lru_cache(maxsize=1024)
def type_named(text: str) -> ConnectorType | None:
    """None unless the text gives one height of the catalogue."""
    sizes = re.findall(_FAMILY + r"[ :]*(?:(?:SHEAR|CONNECTOR)[ :]*)*(\d{2,3})(?!\d)", _plain(text))
    return next((each for each in connector_types() if {each.height} == set(map(int, sizes))), None)


def type_of_height(height: float) -> ConnectorType | None:
    near = (each for each in connector_types() if each.height - 3 <= round(height, 2) <= each.overall_height + 3)
    return next(near, None)


class Deck(NamedTuple):
    """A profiled sheet as it is laid. Sizes in mm; what the table lacks is None. A solid slab has no height."""

    name: str
    height: float | None = None
    rib_width: float | None = None
    pitch: float | None = None
    flange_for_two: float | None = None
    flange_for_three: float | None = None
    stiffener: bool = False

    @classmethod
    def parse(cls, text: str) -> Deck:
        plain = _plain(text).replace("ШИPOKИЙ", "WIDE").replace("УЗKИЙ", "NARROW")
        if plain in ("NONE", "SOLID", "HET"):
            return cls("none")
        plain = re.sub(r"^H(?= ?\d)", "N", re.sub(r"^HC(?= ?\d)", "NS", plain.replace("CKH", "SKN")))
        laid = {word.lower() for word in re.findall("WIDE|NARROW", plain)}
        for deck in decks():
            family = re.sub(" (wide|narrow)", "", deck.name)
            letters = " ?".join(map(re.escape, _plain(family).replace(" ", "")))
            if re.match(rf"{letters}(?!\d)", plain) and len(laid) < 2:
                name = " ".join([family, *laid]) if family != deck.name else family
                # The rib's width depends on which way up the sheet lies.
                return next((each for each in decks() if each.name == name), cls(name, deck.height))
        choices = ["none", *(deck.name for deck in decks())]
        raise BadValue(Text("“{text}” is not one of {choices}", text=text, choices=choices))


@cache
def decks() -> tuple[Deck, ...]:
    found = []
    for row in read_table(__file__, "decks"):
        name, laid, *cells, stiffener = row.values()
        height, width, pitch, two, three = (float(cell) if cell else None for cell in cells)
        found.append(Deck(f"{name} {laid}".strip(), height, width, pitch, two, three, bool(stiffener)))
    return tuple(found)


def deck_like(height: float, rib_width: float) -> Deck | None:
    """The tabulated deck with these measures, give or take a sheet's thickness."""
    sized = ((deck, deck.height or 0, deck.rib_width or 0) for deck in decks())
    return next((deck for deck, h, b in sized if b and abs(h - height) <= 1.6 and abs(b - rib_width) <= 2.5), None)


class Grade(NamedTuple):
    """A structural steel, with the yield strength in MPa that its name gives up to a thickness in mm."""

    name: str
    strength: float
    thickest: float

    @property
    def least_tensile_strength(self) -> float:
        """No standard asks less of a steel of this yield strength."""
        return 470.0 if self.strength >= 345 else 360.0 if self.strength >= 235 else 290.0

    @classmethod
    def parse(cls, text: str) -> Grade:
        found = grade_named(text) or grade_named(f"S{text.removesuffix('.0')}")
        if found is None:
            raise BadValue(Text("“{text}” is not a structural steel such as S355 or С245", text=text))
        return found


@lru_cache(maxsize=1024)
def grade_named(text: str) -> Grade | None:
    plain = _plain(text)
    if found := re.search(r"(?<![A-Z0-9])([SCQ]) ?(2[1-9]5|3[2-9][05]|4[2-6]0|690)(?!\d)", plain):
        name = found[1] + found[2]
        return Grade(name, float(found[2]), _THICKEST.get(name) or _THICKEST[found[1]])
    if found := re.search(r"(?<![A-Z0-9])A ?(36|992)(?!\d)", plain):
        return Grade(f"A{found[1]}", 250.0 if found[1] == "36" else 345.0, 100.0)
    return None
