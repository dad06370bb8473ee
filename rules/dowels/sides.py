"""One member of a joint: its materials, and what is known of its bars."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...checks.concrete.materials import STRONGEST_STEEL, WEAKEST_STEEL, Steel
from ...checks.dowels.slab_bars import TABLE_STEEL
from ...checks.term import Quantity, Term, given, greatest, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.joints.nearby_bars import NearbyBars, Zone
from ...ifc_bridge.joints.seats import Role, Seat
from ...ifc_bridge.joints.segments import Segment
from ...ifc_bridge.structure import Member
from ..context import Context
from ..inputs import Inputs
from ..vocabulary import CONCRETE, COVER, FYD, GAMMA_C, STEEL
from .vocabulary import PLANK

_LEAST_COVER = given("c_nom", 10, "mm", Text("the least cover, as none is given"))
_GREATEST_COVER = given("c_nom", 100, "mm", Text("a cover beyond any in use, as none is given"))


@dataclass(frozen=True)
class Steels:
    """The best and the worst that some bars may be made of."""

    best: Steel
    worst: Steel
    fyd: Term | None = field(compare=False)
    design_value: float | None

    @property
    def missing(self) -> tuple[str, ...]:
        return () if self.best == self.worst else (STEEL.name,)


@dataclass(eq=False)
class Side:
    """One member along one segment."""

    context: Context
    segment: Segment
    index: int
    seats: Sequence[Seat]
    inputs: Inputs
    # Set once all sides are known, as their bars are looked up together.
    zone: Zone = field(init=False)
    bars: NearbyBars = field(init=False)
    modelled: bool = False
    # As in a supplier's model, which leaves out the slab's own reinforcement.
    only_hangers: bool = False
    unread: bool = False

    @property
    def member(self) -> Member:
        return self.context.structure.concrete[self.segment.members[self.index]]

    @property
    def role(self) -> Role:
        return self.seats[0].role

    @cached_property
    def kind(self) -> Hashable:
        """All that the checks read of a side, so that two like slabs are judged once."""
        stated = (self.inputs.values.get(key.name) for key in (CONCRETE, COVER, GAMMA_C, STEEL, FYD, PLANK))
        return (
            self.role,
            self.modelled,
            self.only_hangers,
            self.unread,
            *(found and (found.value, bool(found.problem)) for found in stated),
        )

    def cover(self, found: float | None) -> Quantity | None:
        """c_nom: as measured, but never below the specified cover."""
        if found is None:
            return self.inputs.term(COVER, "c_nom")
        specified = self.inputs.term(COVER, "c_spec")
        if specified is None or specified <= found:
            return measured("c_nom", found)
        return Quantity("c_nom", greatest(measured("c", found), specified), "mm")

    def cover_range(self, found: float | None) -> tuple[Quantity, Quantity, tuple[str, ...]]:
        """The best case, the worst, and the key that would tell."""
        cover = self.cover(found)
        return (cover, cover, ()) if cover else (_LEAST_COVER, _GREATEST_COVER, (COVER.name,))

    def steels(self, bars: Sequence[int]) -> Steels:
        """Of some bars, the weakest. Where there are none to judge, the steel that the tables presume."""
        owners = {self.context.structure.element_of_bar(bar).id for bar in bars}
        sources = [self.context.inputs.of(owner).over(self.inputs) for owner in sorted(owners)] or [self.inputs]
        stated = [inputs.get(STEEL) or (None if owners else TABLE_STEEL) for inputs in sources]
        best, worst = (
            min((steel or otherwise for steel in stated), key=lambda steel: steel.strength)
            for otherwise in (STRONGEST_STEEL, WEAKEST_STEEL)
        )
        fyd = min((term for inputs in sources if (term := inputs.term(FYD, "fyd"))), key=float, default=None)
        return Steels(best, worst, fyd, None if fyd is None else fyd.value)

    @property
    def bars_unknown(self) -> Text | None:
        if self.unread:
            return Text("Some bars near the joint could not be read.")
        if self.modelled:
            return None
        return Text("No reinforcement is modelled at the joint in {name}.", name=self.member.element.label)

    def as_far_as_known(self, verdict: Verdict) -> Verdict:
        """Too few bars is no finding where bars are unread, or not modelled at all."""
        if (reason := self.bars_unknown) is None or verdict.status is Status.PASS:
            return verdict
        return replace(verdict.unverified(reason), remedy=None)

    def not_covered(self) -> Verdict:
        says = Text(
            "The catalogue gives bars for slab edges and beam ends only; those around the dowels in {name} need "
            "a design of their own.",
            name=self.member.element.label,
        )
        return Verdict(Status.NOT_VERIFIED, says)
