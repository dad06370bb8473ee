"""What every trial of other bars needs: the materials that it must hold for, and room for the bars."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import product

from ...checks.calculation import Calculation
from ...checks.concrete import cover
from ...checks.concrete.bar_spacing import COARSEST_AGGREGATE, clear_spacing
from ...checks.concrete.materials import STRONGEST_CONCRETE, STRONGEST_STEEL, WEAKEST_CONCRETE, WEAKEST_STEEL
from ...checks.concrete.strengths import Materials
from ...checks.term import Quantity, given
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import Ints
from ..detailing.bar_keys import COVER_DEVIATION
from ..detailing.subjects import ConcreteMember
from ..strength.cases import shared_by_rules
from ..vocabulary import AGGREGATE, CONCRETE, FYD, GAMMA_C, STEEL

_TRIED = Text("tried")


def tried(value: float, unit: str = "mm") -> Quantity:
    """No sheet shows it, so it needs no symbol."""
    return given("x", value, unit, _TRIED)


@shared_by_rules
def _proposals(_: ConcreteMember) -> dict[Hashable, Text | None]:
    return {}


def once_for(member: ConcreteMember, key: Hashable, propose: Callable[[], Text | None]) -> Text | None:
    """Checks that fail on the same bars give the same remedy."""
    made = _proposals(member)
    if key not in made:
        made[key] = propose()
    return made[key]


def materials_of(member: ConcreteMember, bars: Ints) -> list[Materials]:
    """Every pair that the member's concrete and the steel of some bars could be, the weakest first."""
    concrete, steels = member.inputs.get(CONCRETE), member.steels(bars) or [member.inputs.get(STEEL)]
    own = member.context.inputs_of_bar(int(bars[0])) if len(bars) else member.inputs
    grades = {grade for steel in steels for grade in ([steel] if steel else [WEAKEST_STEEL, STRONGEST_STEEL])}
    pairs = product(
        [concrete] if concrete else [WEAKEST_CONCRETE, STRONGEST_CONCRETE],
        sorted(grades, key=lambda steel: (steel.strength, steel.name)),
    )
    factors = member.inputs.term(GAMMA_C, "γc"), own.term(FYD, "fyd")
    return [Materials(concrete, steel, member.profile, *factors) for concrete, steel in pairs]


def hedged(says: Text, member: ConcreteMember, bars: Ints) -> Text:
    """Adds that unknown materials were taken at their worst."""
    steels = member.steels(bars) or [member.inputs.get(STEEL)]
    keys = [*member.inputs.lacking(CONCRETE), *([STEEL.name] if None in steels else [])]
    return Joined(says, Text("That is the worst case of {keys}.", keys=keys)) if keys else says


def least_gap(member: ConcreteMember) -> float:
    """The clear gap that passes for thin bars."""
    return max((member.inputs.get(AGGREGATE) or COARSEST_AGGREGATE) + 5, 20)


def spaced(member: ConcreteMember, gap: float, phi: float) -> Verdict:
    return clear_spacing(Calculation(), gap=tried(gap), phi=tried(phi), dg=member.inputs.term(AGGREGATE, "d_g"))


def with_end_cover(says: Text, member: ConcreteMember, bars: Ints, phi: float) -> Text:
    """Adds the cover that thicker bars need, where the ends of the present ones lack it."""
    if phi <= member.cage.bars.diameter[bars].max(initial=0.0) + 0.1 or not len(covers := member.cage.covers(bars)):
        return says
    found = covered_for_bond(member, float(covers.cover.min()), phi)
    if found.status is Status.PASS:
        return says
    return Joined(says, Text("They need a cover of {c} mm, at their ends too.", c=found.demand))


def covered_for_bond(member: ConcreteMember, c: float, phi: float) -> Verdict:
    """The part of the cover that grows with the diameter. A thicker bar keeps its surface where it is."""
    return cover.cover(
        Calculation(),
        c=tried(c),
        phi=tried(phi),
        exposure=cover.MILDEST,
        concrete=STRONGEST_CONCRETE,
        profile=member.profile,
        dg=member.inputs.term(AGGREGATE, "d_g"),
        dc_dev=member.inputs.term(COVER_DEVIATION, "Δc_dev"),
    )
