"""The dowels of the HALFEN HSD catalogue, and what its tables say of each."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from ..errors import BadValue, Unverifiable
from ..source import Document
from ..tables import read_table
from ..term import Quantity
from ..text import Text

HSD = Document("HALFEN HSD 11 RU (2011)")


class Family(StrEnum):
    CRET = "HSD-CRET"
    LIGHT = "HSD-D"
    OTHER = "other"


@dataclass(frozen=True)
class Dowel:
    """A product: a dowel with its sleeve, or one of the two where a model has them apart."""

    family: Family
    size: int | None = None
    # The sleeve also slides along the joint.
    sideways: bool = False
    # Of HSD-D: the sleeve (S, P or SV), and whether the bar is galvanised.
    sleeve: str | None = None
    galvanised: bool = False
    # Of another maker's dowel; empty where not even that is known.
    designation: str = ""

    @classmethod
    def parse(cls, text: str) -> Dowel:
        """A catalogue name, or just a size such as `124` or `124V`."""
        from .names import dowel_named

        dowel = dowel_named(text) or dowel_named(f"HSD-CRET {text}")
        if dowel is None or (dowel.family is Family.CRET and dowel.size is None):
            why = Text("“{text}” is not an HSD-CRET size ({sizes}; add V for a V sleeve)", text=text, sizes=sizes())
            raise BadValue(why)
        return dowel

    @property
    def name(self) -> str:
        if self.family is Family.OTHER:
            return self.designation or "DOWEL"
        sleeve = self.sleeve or ("V" if self.sideways else None)
        return " ".join(str(word) for word in (self.family, self.size, self.galvanised and "FV", sleeve) if word)

    @property
    def tabulated(self) -> bool:
        """The catalogue gives its least thickness and pitches."""
        return self.family is Family.CRET and self.size in _types()

    @property
    def rated(self) -> bool:
        """The catalogue gives its resistance."""
        return self.tabulated and _types()[self.size]["resistance_published"] == "1"

    @property
    def why_unrated(self) -> Text:
        if self.family is Family.CRET and self.size is None:
            return Text("The name does not give one HSD-CRET size of the catalogue; state it with the key product.")
        if self.family is Family.OTHER and not self.designation:
            return Text("The dowel's product is not known; ask its maker, or state it with the key product.")
        if self.family is Family.OTHER:
            return Text("{name} is not in the HSD catalogue; verify it with its maker's data.", name=self.name)
        return Text("No resistance is published for {name}; ask the maker.", name=self.name)

    @property
    def diameter(self) -> Quantity:
        return self._tabulated("∅", "dowel_mm", 7)

    @property
    def h_min(self) -> Quantity:
        return self._tabulated("h_min", "h_min_mm", 6)

    @property
    def b_p(self) -> Quantity:
        return self._tabulated("b_p", "b_p_mm", 10)

    @property
    def h_p(self) -> Quantity:
        return self._tabulated("h_p", "h_p_mm", 10)

    @property
    def b0(self) -> Quantity:
        return self._tabulated("b0", "beam_b0_min_mm", 14)

    @property
    def h0(self) -> Quantity:
        return self._tabulated("h0", "beam_h0_min_mm", 14)

    def dimension(self, part: str, letter: str) -> Quantity:
        """A lettered dimension of the `dowel`, the `sleeve` or the `sleeve-V`."""
        for row in read_table(__file__, "dimensions"):
            if self.tabulated and (int(row["size"]), row["part"], row["dimension"]) == (self.size, part, letter):
                return Quantity(letter, float(row["value_mm"]), "mm", origin=self._origin, source=HSD.page(7))
        raise Unverifiable(self.why_unrated)

    @property
    def _origin(self) -> Text:
        return Text("tabulated for {name}", name=self.name)

    def _tabulated(self, symbol: str, column: str, page: int) -> Quantity:
        if not self.tabulated or not (cell := _types()[self.size][column]):
            raise Unverifiable(self.why_unrated)
        return Quantity(symbol, float(cell), "mm", origin=self._origin, source=HSD.page(page))


@cache
def _types() -> dict[int | None, dict[str, str]]:
    return {int(row["size"]): row for row in read_table(__file__, "types")}


def sizes() -> list[int]:
    """The HSD-CRET sizes, smallest first."""
    return [size for size in _types() if size is not None]


def light_sizes() -> list[int]:
    return [int(row["dowel_mm"]) for row in read_table(__file__, "light")]


def rated_dowels(*, sideways: bool) -> list[Dowel]:
    return [dowel for size in sizes() if (dowel := Dowel(Family.CRET, size, sideways)).rated]
