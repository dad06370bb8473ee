"""Terms with their unit in the annotation. `ifcrete calc` reads a check's signature to learn its keys."""

from gettext import NullTranslations
from typing import Annotated

from .frozen import frozen_value
from .term import Term
from .text import Text


@frozen_value
class Unit:
    """A unit, and whether a value typed in it may be zero or negative."""

    symbol: str
    zero: bool = False
    signed: bool = False

    @property
    def suffix(self) -> str:
        """The unit as it ends a key: `_kN_per_m`."""
        spelt = self.symbol.replace("²", "2").replace("/", "_per_").replace("°", "deg").replace("%", "percent")
        return f"_{spelt}" if spelt else ""


Ratio = Annotated[Term, Unit("")]
Count = Annotated[Term, Unit("", zero=True)]
Percent = Annotated[Term, Unit("%", zero=True)]
Degrees = Annotated[Term, Unit("°", zero=True)]
Minutes = Annotated[Term, Unit("min")]
Mm = Annotated[Term, Unit("mm")]
MmOrZero = Annotated[Term, Unit("mm", zero=True)]
Mm2 = Annotated[Term, Unit("mm²", zero=True)]
Mm2PerM = Annotated[Term, Unit("mm²/m", zero=True)]
MPa = Annotated[Term, Unit("MPa")]
MPaOrZero = Annotated[Term, Unit("MPa", zero=True)]
SignedMm = Annotated[Term, Unit("mm", signed=True)]
SignedMPa = Annotated[Term, Unit("MPa", signed=True)]
KN = Annotated[Term, Unit("kN", zero=True)]
KNPerM = Annotated[Term, Unit("kN/m", zero=True)]
KNm = Annotated[Term, Unit("kNm", zero=True)]
SignedKN = Annotated[Term, Unit("kN", signed=True)]
RatioOrZero = Annotated[Term, Unit("", zero=True)]
Days = Annotated[Term, Unit("days")]
SignedKNm = Annotated[Term, Unit("kNm", signed=True)]

WORDED = {
    unit.template: unit
    for unit in (
        *(Text("mm"), Text("mm²"), Text("mm³"), Text("mm⁴"), Text("mm²/m"), Text("m"), Text("m²"), Text("1/m²")),
        *(Text("N"), Text("kN"), Text("kN/m"), Text("kN/m²"), Text("kN/mm"), Text("kNm"), Text("kNm/m"), Text("MPa")),
        *(Text("1/km"), Text("‰/mm"), Text("ml"), Text("min"), Text("days")),
    )
}


# Spellings of `mm³` and `mm⁴` that a key can end in.
WORDED |= {"mm3": WORDED["mm³"], "mm4": WORDED["mm⁴"]}


def worded(symbol: str) -> Text | str:
    """A unit as it is shown, in the reader's language. The record's field `unit` keeps the symbol."""
    return WORDED.get(symbol, symbol)


def unit_in(language: NullTranslations, symbol: str) -> str:
    return WORDED[symbol].render(language) if symbol in WORDED else symbol
