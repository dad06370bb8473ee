"""The dowels of the HALFEN HSD catalogue, and what its tables say of each."""

from __future__ import annotations

from enum import StrEnum
from functools import cache

from ..errors import BadValue, Unverifiable
from ..frozen import frozen_value
from ..source import Document
from ..tables import read_table
from ..term import Quantity, Term
from ..text import Text
from .listed import Listing

HSD = Document("HALFEN HSD 11 RU (2011)")
_LISTED_KEYS = {"dowel_mm": "diameter_mm", "beam_b0_min_mm": "b0_mm", "beam_h0_min_mm": "h0_mm"}


class Family(StrEnum):
    CRET = "HSD-CRET"
    LIGHT = "HSD-D"
    # From a project's data file.
    LISTED = "listed"
    OTHER = "other"


@frozen_value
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
    listing: Listing | None = None

    @classmethod
    def listed(cls, listing: Listing) -> Dowel:
        return cls(Family.LISTED, round(listing.sizes["diameter_mm"]), listing.sideways, listing=listing)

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
        if self.listing:
            return self.listing.name
        if self.family is Family.OTHER:
            return self.designation or "DOWEL"
        sleeve = self.sleeve or ("V" if self.sideways else None)
        return " ".join(str(word) for word in (self.family, self.size, self.galvanised and "FV", sleeve) if word)

    @property
    def tabulated(self) -> bool:
        """The catalogue gives its least thickness and pitches."""
        return self.listing is not None or (self.family is Family.CRET and self.size in _types())

    @property
    def rated(self) -> bool:
        """The catalogue gives its resistance."""
        return self.listing is not None or (self.tabulated and _types()[self.size]["resistance_published"] == "1")

    @property
    def alternatives(self) -> list[Dowel]:
        """The rated products of its family with the same kind of sleeve, smallest first."""
        if self.listing is None:
            return rated_dowels(sideways=self.sideways)
        family = sorted(self.listing.family, key=lambda other: other.sizes["h_min_mm"])
        return [Dowel.listed(other) for other in family if other.sideways == self.sideways]

    @property
    def travel(self) -> Term:
        """How far its sleeve slides to either side."""
        if self.listing:
            return self.listed_size("u", "travel_mm")
        return (self.dimension("sleeve-V", "q") - self.dimension("sleeve-V", "o")) / 2

    def why_unlisted(self, key: str) -> Text:
        return Text("{key} is not given for {name}.", key=key, name=self.origin)

    def listed_size(self, symbol: str, key: str) -> Quantity:
        if self.listing is None or key not in self.listing.sizes:
            raise Unverifiable(self.why_unlisted(key))
        return Quantity(symbol, self.listing.sizes[key], "mm", origin=self.origin, source=self.listing.source)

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
            if self.family is Family.CRET and (int(row["size"]), row["part"], row["dimension"]) == (
                self.size,
                part,
                letter,
            ):
                return Quantity(letter, float(row["value_mm"]), "mm", origin=self.origin, source=HSD.page(7))
        raise Unverifiable(self.why_unrated)

    @property
    def origin(self) -> Text:
        if self.listing:
            return Text("{source} (data file {file})", source=self.name, file=self.listing.file)
        return Text("tabulated for {name}", name=self.name)

    def _tabulated(self, symbol: str, column: str, page: int) -> Quantity:
        if self.listing:
            return self.listed_size(symbol, _LISTED_KEYS.get(column, column))
        if not self.tabulated or not (cell := _types()[self.size][column]):
            raise Unverifiable(self.why_unrated)
        return Quantity(symbol, float(cell), "mm", origin=self.origin, source=HSD.page(page))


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
