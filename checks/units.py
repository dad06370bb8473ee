"""Terms with their unit in the annotation. `ifcrete calc` reads a check's signature to learn its keys."""

from dataclasses import dataclass
from typing import Annotated

from .term import Term
from .text import Text


@dataclass(frozen=True)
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

_WORDED = (Text("kN"), Text("kN/m"), Text("kNm"), Text("kNm/m"), Text("mm²"), Text("mm²/m"))


def worded(symbol: str) -> Text | str:
    """A unit for a sentence, in the reader's language."""
    return next((each for each in _WORDED if each.template == symbol), symbol)
