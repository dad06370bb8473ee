"""A bar in its mortar, and the hole that it needs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Literal

from ..calculation import Calculation
from ..concrete.materials import Stated
from ..errors import Unverifiable
from ..tables import read_table
from ..term import Quantity
from ..text import Text
from ..units import Mm
from .names import RATED, STO, mortar_name

Method = Literal["hammer", "pneumatic", "diamond"]
Row = dict[str, str]

METHODS = {
    "hammer": Text("hammer drilling"),
    "pneumatic": Text("pneumatic drilling"),
    "diamond": Text("diamond drilling"),
}
GUESSED_CELL = Text("The result rests on a guessed cell of the standard's table.")
# By mortar, the numbers of its tables in the standard.
_TABLES = {
    "bond": {"FIS EM": "5.2", "FIS V": "5.6", "FIS VS": "5.6", "FIS SB": "5.10"},
    "depth": {"FIS EM": "5.3", "FIS V": "5.7", "FIS VS": "5.7", "FIS SB": "5.11"},
    "curing": {"FIS EM": "5.1", "FIS V": "5.4, 5.5", "FIS VS": "5.4, 5.5", "FIS SB": "5.8, 5.9"},
    "fire-parallel": {"FIS EM": "7.1", "FIS V": "7.2", "FIS VS": "7.2", "FIS SB": "7.3"},
    "fire-perpendicular": {"FIS EM": "7.4", "FIS V": "7.5", "FIS VS": "7.5", "FIS SB": "7.6"},
}


@dataclass(frozen=True)
class Mortar(Stated):
    """Any injection mortar; only those of RATED have values."""

    @property
    def rated(self) -> bool:
        return self.name in RATED

    @classmethod
    def parse(cls, text: str) -> Mortar:
        return cls(mortar_name(text))


@dataclass(frozen=True)
class Fixing:
    """How one bar is set. What is None is not given."""

    mortar: Mortar
    ds: Mm
    drilling: Method | None = None
    drill_guide: bool | None = None

    @property
    def method(self) -> Method:
        return self.drilling or "hammer"

    def declare(self, calc: Calculation) -> None:
        """Opens every check: it names the mortar, the method and the standard, or stops at another mortar."""
        if not self.mortar.rated:
            raise Unverifiable(
                Text(
                    "{standard} gives no values for the mortar “{name}”; it covers {rated}.",
                    standard=STO.title,
                    name=self.mortar.name,
                    rated=RATED,
                )
            )
        calc.note(
            Text(
                "Mortar {mortar}; {method}; checked by {standard}.",
                mortar=self.mortar.provenance,
                method=METHODS[self.method],
                standard=STO.title,
            )
        )
        if self.drilling is None:
            calc.note(by_default("drilling", METHODS["hammer"]))

    def rows(self, table: str) -> list[Row]:
        return _rows_for(table, self.mortar.name)

    def table(self, table: str) -> Text:
        return STO.table(_TABLES[table][self.mortar.name])

    def hole(self, calc: Calculation) -> Quantity:
        return self._from_holes(calc, "d0", "d0_mm")

    def cut(self, calc: Calculation) -> Quantity:
        """The greatest cutting diameter of the bit."""
        return self._from_holes(calc, "d_cut", "d_cut_max_mm")

    def _from_holes(self, calc: Calculation, symbol: str, column: str) -> Quantity:
        row = next((row for row in rows_of("holes") if self.ds <= float(row["ds_mm"])), None)
        if row is None:
            raise self.unlisted()
        cell = Text("the row for Ø{ds}", ds=row["ds_mm"])
        return calc.lookup(symbol, float(row[column]), "mm", cell, self.table("depth"))

    def unlisted(self) -> Unverifiable:
        return Unverifiable(
            Text(
                "The standard gives no value for Ø{ds} with {mortar} and {method}.",
                ds=self.ds,
                mortar=self.mortar.name,
                method=METHODS[self.method],
            )
        )


def rows_of(table: str) -> tuple[Row, ...]:
    return read_table(__file__, table)


@cache
def _rows_for(table: str, mortar: str) -> list[Row]:
    return [row for row in rows_of(table) if row["mortar"] == mortar]


def by_default(key: str, taken: Text) -> Text:
    return Text("{key} is not given; the default is {taken}.", key=key, taken=taken)
