"""The rules for bonded bars. `judging/bars.py` gathers what each formula takes."""

from __future__ import annotations

from ...checks.bonded.names import STO
from ...checks.source import OWN_RULE, Basis
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ..detailing.bar_keys import BOND, PRESSURE
from ..finding import Outcome
from ..vocabulary import CONCRETE, STEEL
from . import vocabulary as keys
from .pack import pack
from .subjects import BarsWithoutHole, BondedBars

_BOND = (keys.MORTAR, keys.DRILLING, CONCRETE, keys.CLASS_MAPPING, BOND)
_LENGTH = (*_BOND, STEEL, keys.FORCE, PRESSURE)
_FIRE = (keys.MORTAR, keys.FIRE_RATING, keys.FIRE_FORCE, keys.FIRE_FROM)
_SITE = (keys.SEISMIC, keys.CRACK, keys.RIB, keys.COLDEST, keys.HOTTEST, keys.LONG_TERM)

pack.calculators["bonded-mortar-volume"] = "bonded.installing:mortar_volume"


@pack.rule(
    "bonded-scope",
    title=Text("Limits of the method for bonded bars"),
    explains=Text(
        "A straight ribbed bar of fyk 400 to 600, from Ø8 to Ø40 with FIS EM, Ø32 with FIS SB or Ø28 with FIS V and "
        "FIS VS. Diamond drilling needs FIS EM. Another mortar, no mortar, a member below 100 mm, a hole flatter "
        "than 45° to the face and seismic design are not verified. "
        "A tension bar that neither laps nor ends at a support warns."
    ),
    source=STO.clause("2, 5.1-5.3"),
    needs=(keys.MORTAR, keys.EXISTING, keys.DRILLING, CONCRETE, STEEL, keys.AT_SUPPORT, *_SITE),
    calculator="bonded.scope:scope",
)
def scope(bars: BondedBars | BarsWithoutHole) -> Outcome:
    if isinstance(bars, BondedBars):
        return bars.findings("bonded-scope")
    says = Text("It has a mortar, but is not known to enter old concrete through a face, so no hole is checked.")
    if bars.in_existing:
        return Verdict(Status.NOT_VERIFIED, says)
    asks = Text("If it is bonded, the drilled member must be in the model, of concrete, and marked as existing.")
    return Verdict(Status.NOT_VERIFIED, Joined(says, asks), missing=(keys.EXISTING.name,))


@pack.rule(
    "bonded-bond-strength",
    title=Text("Bond strength of the mortar"),
    explains=Text(
        "f_bd for the class of the old concrete, times 0.7 in poor bond. A B-class is a cube strength, so B25 gives "
        "2.3 MPa. The labels that the standard prints give more, and warn."
    ),
    source=STO.table("5.2, 5.6, 5.10"),
    needs=_BOND,
    calculator="bonded.bond:bond_strength",
)
def bond_strength(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-bond-strength")


@pack.rule(
    "bonded-anchorage",
    title=Text("Anchorage of a bonded bar"),
    explains=Text(
        "From the old face to the bar's tip, at least l_bd. α2 uses the hole's diameter, and the least length the full "
        "fyd. Without a force and a bond condition it passes for tension at fyd in poor bond, and fails only for no "
        "force in good bond."
    ),
    source=STO.clause("6.1, 6.2"),
    needs=_LENGTH,
    calculator="bonded.lengths:anchorage",
)
def anchorage(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-anchorage")


@pack.rule(
    "bonded-lap",
    title=Text("Lap of a bonded bar with a cast-in one"),
    explains=Text(
        "A bonded bar laps a parallel cast-in bar within 200 mm, unless it ends at a support. They overlap by the "
        "greater l_0 of the two, plus the part of their gap above 4·ds or 50 mm. Where the cast-in bars "
        "are fewer, the lap must also hold with the force that each of them takes."
    ),
    source=STO.clause("6.3"),
    needs=(*_LENGTH, keys.AT_SUPPORT),
    calculator="bonded.lengths:lap_length",
)
def lap(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-lap")


@pack.rule(
    "bonded-hole-depth",
    title=Text("Depth of the drilled hole"),
    explains=Text(
        "The hole is l_bd deep, or l_0 + c1 for a lap, and ends inside the old concrete. Less than max(30, 2·d0) "
        "behind it warns. The result carries the drilling schedule."
    ),
    source=STO.clause("8.4"),
    needs=(*_LENGTH, keys.AT_SUPPORT),
    calculator="bonded.lengths:hole_depth",
)
def hole_depth(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-hole-depth")


@pack.rule(
    "bonded-drilling-cover",
    title=Text("Cover for drilling"),
    explains=Text(
        "To every face of the old concrete along the hole: 30 to 60 mm by method and diameter, plus 2 % of the depth "
        "with a guide and 6 or 8 % without, and at least 2·ds. The cover for durability is checked by cover."
    ),
    source=STO.clause("8.3"),
    needs=(keys.MORTAR, keys.DRILLING, keys.GUIDE),
    calculator="bonded.drilling:drilling_cover",
)
def drilling_cover(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-drilling-cover")


@pack.rule(
    "bonded-spacing",
    title=Text("Clear distance between bonded bars"),
    explains=Text(
        "At least max(4·ds, 40) where two holes are nearest, for the thicker bar. Below max(5·ds, 50) it warns."
    ),
    source=STO.clause("5.1.6"),
    basis=Basis.GUESSED,
    needs=(keys.MORTAR,),
    calculator="bonded.drilling:spacing",
)
def spacing(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-spacing")


@pack.rule(
    "bonded-max-depth",
    title=Text("Greatest depth that a dispenser fills"),
    explains=Text(
        "By mortar, diameter and dispenser. Without a dispenser it lists those that reach, and fails if none does."
    ),
    source=STO.table("5.3, 5.7, 5.11"),
    needs=(keys.MORTAR, keys.DISPENSER, keys.TEMPERATURE),
    calculator="bonded.installing:max_depth",
)
def max_depth(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-max-depth")


@pack.rule(
    "bonded-drill-clash",
    title=Text("The drill misses existing bars and embeds"),
    explains=Text(
        "The hole, at its drilled diameter, cuts no bar or embed of the old concrete. It warns where the deviation "
        "that the drilling cover allows for could bring it to one. Where the old member's bars are not modelled, it "
        "is not verified."
    ),
    source=Joined(OWN_RULE, STO.table("8.1"), separator="; "),
    basis=Basis.OWN,
    needs=(keys.MORTAR, keys.DRILLING, keys.GUIDE),
    calculator="bonded.drilling:drill_clash",
)
def drill_clash(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-drill-clash")


@pack.rule(
    "bonded-fire-parallel",
    title=Text("Bonded bar along a face in a fire"),
    explains=Text(
        "Where a fire rating is given: the bond at the bar's cover to the heated face, over at most 80·ds, carries "
        "the force in the fire. The cold length must be there too. The hot steel is not checked."
    ),
    source=STO.clause("7.1, 7.2"),
    needs=_FIRE,
    calculator="bonded.fire:fire_parallel",
)
def fire_parallel(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-fire-parallel")


@pack.rule(
    "bonded-fire-perpendicular",
    title=Text("Bonded bar through a face in a fire"),
    explains=Text(
        "Where a fire rating is given and the drilled face is heated: the tabulated resistance, interpolated in depth "
        "and never extrapolated. A skew bar, or one near a second heated face, has both fire checks."
    ),
    source=STO.clause("7.3"),
    needs=_FIRE,
    calculator="bonded.fire:fire_perpendicular",
)
def fire_perpendicular(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-fire-perpendicular")


@pack.rule(
    "bonded-curing",
    title=Text("Working and curing time of the mortar"),
    explains=Text(
        "The concrete's temperature lies within the mortar's range, and sets both times. Wet concrete doubles the "
        "curing time, except for FIS SB."
    ),
    source=STO.clause("5.2"),
    needs=(keys.MORTAR, keys.TEMPERATURE, keys.WET),
    calculator="bonded.installing:curing",
)
def curing(bars: BondedBars) -> Outcome:
    return bars.findings("bonded-curing")
