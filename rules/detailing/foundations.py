"""The bars of footings, pile caps and ground beams."""

from __future__ import annotations

import re

from ...checks.calculation import Calculation
from ...checks.concrete import foundations
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...ifc_bridge.cage.plates.footings import main_bars, rests_on_foundations
from ...ifc_bridge.structure import Kind
from ..finding import Blocked, Finding, Spot
from .construction import REINFORCED
from .pack import NO_BARS, pack
from .subjects import ConcreteMember

_GROUND_BEAM = re.compile(
    r"\b(ground|tie|grade|strap|foundation)[ _-]?beam|zerrbalken|fundamentbalken|funderingsbalk|longrine|baldrame"
    r"|viga (de atado|riostra)|фундаментн\w+ балк|балк\w+ фундаментн|рандбалк",
    re.IGNORECASE,
)


def _is_foundation(member: ConcreteMember) -> bool:
    kind, element = member.member.kind, member.member.element
    if kind is Kind.SLAB:
        # Exporters class a pad as a base slab.
        return element.predefined_type == "BASESLAB" and member.form.size[:2].max() < 10 * member.form.size[2]
    if member.construction != REINFORCED:
        return False
    if kind is not Kind.BEAM:
        return kind is Kind.FOOTING
    named = element.predefined_type == "FOOTING_BEAM" or any(map(_GROUND_BEAM.search, element.names))
    return named or (len(member.cage.hosted_bars(member.index)) > 0 and rests_on_foundations(member.cage, member.index))


@pack.rule(
    "foundation-bar-diameter",
    title=Text("Diameter of the main bars in a foundation"),
    explains=Text(
        "The main bars of footings, pile caps and ground beams are at least Ø8. In a footing these are the level bars "
        "of its lower half; links, starters and a light top mesh are not. A beam is a ground beam if its type or name "
        "says so, or if it rests only on footings and piles."
    ),
    source=clause(en="9.8.1-3"),
    basis=Basis.UNCONFIRMED,
    calculator=foundations.bar_diameter,
)
def bar_diameter(member: ConcreteMember) -> Finding | Blocked | None:
    if not _is_foundation(member):
        return None
    bars = main_bars(member.cage, member.index, member.bars)
    if not len(bars):
        return Blocked(NO_BARS, Text("It holds some bars, but its main bars are not modelled."))
    member.require_all_bars_read()
    diameter = member.cage.bars.diameter[bars]
    verdict = foundations.bar_diameter(Calculation(), phi=measured("φ", diameter.min()))
    thinnest = bars[diameter == diameter.min()]
    return Finding(verdict, bars=thinnest, spot=Spot(member.cage.shapes.centre[thinnest[0]], 1500.0))
