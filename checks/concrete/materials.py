"""Concrete classes, reinforcing steels and exposure classes, each with the origin of its statement."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Self

from ..tables import read_table
from ..term import Quantity, given
from ..text import Text
from .profile import EN


@dataclass(frozen=True)
class Stated:
    """Something named by a user or a model. `origin` says where, and how it was read if that was not plain."""

    name: str
    origin: Text = field(default=Text("given"), compare=False, kw_only=True)
    # Set where the name had to be translated, as B25 is to C20/25, so that nothing is guessed silently.
    reading: Text | None = field(default=None, compare=False, kw_only=True)

    def stated_by(self, origin: Text) -> Self:
        return replace(self, origin=origin)

    @cached_property
    def provenance(self) -> Text:
        if self.reading is None:
            return Text("{name}, {origin}", name=self.name, origin=self.origin)
        return Text("{name}, {origin}; {reading}", name=self.name, origin=self.origin, reading=self.reading)


@dataclass(frozen=True)
class Concrete(Stated):
    """A strength class of EN 1992-1-1 table 3.1."""

    # 25 where it was stated as B25.
    b_class: float | None = field(default=None, compare=False, kw_only=True)

    @cached_property
    def fck(self) -> Quantity:
        return given("fck", float(self._row["fck_mpa"]), "MPa", self.provenance)

    @cached_property
    def fctm(self) -> Quantity:
        return self._tabulated("fctm", "fctm_mpa")

    @cached_property
    def fctk(self) -> Quantity:
        """The 5 % fractile."""
        return self._tabulated("fctk", "fctk005_mpa")

    @property
    def _row(self) -> dict[str, str]:
        return _class_rows()[self.name]

    def _tabulated(self, symbol: str, column: str) -> Quantity:
        return Quantity(symbol, float(self._row[column]), "MPa", origin=self.provenance, source=EN.table("3.1"))

    @classmethod
    def parse(cls, text: str) -> Concrete:
        from .spelling import parse_concrete

        return parse_concrete(text)


@dataclass(frozen=True)
class Steel(Stated):
    """A reinforcing steel."""

    strength: float = 500.0
    ribbed: bool = True
    wire: bool = False

    @cached_property
    def fyk(self) -> Quantity:
        return given("fyk", self.strength, "MPa", self.provenance)

    @classmethod
    def parse(cls, text: str) -> Steel:
        from .spelling import parse_steel

        return parse_steel(text)


@dataclass(frozen=True)
class Exposure(Stated):
    """One or several exposure classes; `name` lists them with commas."""

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(self.name.split(", "))

    @classmethod
    def parse(cls, text: str) -> Exposure:
        from .spelling import parse_exposure

        return parse_exposure(text)


@cache
def _class_rows() -> dict[str, dict[str, str]]:
    return {row["class"]: row for row in read_table(__file__, "classes")}


def concrete_classes() -> tuple[Concrete, ...]:
    """All classes, weakest first."""
    return tuple(map(Concrete, _class_rows()))


# The ends of the range over which an unknown material is bounded.
WEAKEST_CONCRETE = Concrete("C12/15", origin=Text("the weakest class, as none is given"))
STRONGEST_CONCRETE = Concrete("C90/105", origin=Text("the strongest class, as none is given"))
WEAKEST_STEEL = Steel("S400", 400, origin=Text("the weakest steel that the standard covers, as none is given"))
STRONGEST_STEEL = Steel("S600", 600, origin=Text("the strongest steel that the standard covers, as none is given"))
