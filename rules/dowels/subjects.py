"""What the dowel rules are about: joints of each kind, and dowels that are in none."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol, TypeVar

from ...checks.dowels import forces
from ...checks.dowels.catalogue import Dowel
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.joints.dowels import PlacedDowel
from ...ifc_bridge.joints.joints import Joint
from ...ifc_bridge.joints.plans import Plans
from ...ifc_bridge.joints.segments import Segment
from ..finding import Finding, Spot, Subject
from ..inputs import Inputs
from ..keys import Key
from .joint_inputs import Width, outranks, singled_out, width_of
from .sides import Side
from .vocabulary import LINE_LOAD, TOTAL_LOAD


@frozen
class FittedDowel:
    """A dowel in a joint. `index` counts within its segment, `number` within the joint, from 1."""

    placed: PlacedDowel
    product: Dowel
    elements: tuple[str, ...]
    segment: Segment
    index: int
    number: int
    # The keys that stand on one dowel.
    inputs: Inputs
    # What its modelled fire pads are made for.
    pads: tuple[Dowel, ...]

    @property
    def gap(self) -> float:
        return self.segment.gaps[self.index]

    @property
    def where(self) -> Text:
        return Text("dowel {n}", n=self.number)

    @property
    def spot(self) -> Spot:
        """Seen along the joint, as in a section."""
        return Spot(self.placed.through.middle, 900, self.segment.frame.axes[0])

    def from_above(self, to: Any = None, size: float = 900) -> Spot:
        return Spot(self.placed.through.middle, size, -self.segment.frame.axes[1], to)

    def finding(self, verdict: Verdict) -> Finding:
        return Finding(verdict, self.where, self.elements, spot=self.spot)


class Judged(Protocol):
    """A dowel, or a dowel in one of its members."""

    @property
    def elements(self) -> tuple[str, ...]: ...

    def finding(self, verdict: Verdict) -> Finding: ...


J = TypeVar("J", bound=Judged)


def each(
    cases: Iterable[J],
    judge: Callable[[J], Verdict | Finding | None],
    alike: Callable[[J], Hashable],
    bars: Callable[[J], Sequence[int]] = lambda case: (),
) -> list[Finding]:
    """Judges one of each kind of case for all that are alike, as a long joint repeats few.

    A case that cannot be verified leaves the others standing. Greater demands come first, to govern among equals.
    """
    groups: dict[Hashable, list[J]] = {}
    for case in cases:
        groups.setdefault(alike(case), []).append(case)
    findings = []
    for group in groups.values():
        try:
            outcome = judge(group[0])
        except Unverifiable as stop:
            outcome = Verdict(Status.NOT_VERIFIED, stop.reason, missing=stop.missing)
        if outcome is not None:
            found = outcome if isinstance(outcome, Finding) else group[0].finding(outcome)
            concerned = group[:1] if found.verdict.status is Status.PASS else group
            elements = [element for case in concerned for element in case.elements]
            named = [bar for case in concerned for bar in bars(case)]
            findings.append(Finding(found.verdict, found.where, elements, named, found.spot))
    return sorted(findings, key=lambda finding: -round(finding.verdict.demand or 0, 6))


@dataclass(frozen=True, eq=False, kw_only=True)
class AnyJoint(Subject):
    joint: Joint
    # Both sides of each segment that has dowels; of a joint without dowels, of every segment.
    sides: Sequence[Side]
    # By key, what is to be said where its sources disagree.
    conflicts: Mapping[str, Text]

    def width(self, gap: float) -> Width:
        return width_of(self.inputs, gap)

    def noted(self, verdict: Verdict, *keys: Key[Any]) -> Verdict:
        return verdict.noting(*(self.conflicts[key.name] for key in keys if key.name in self.conflicts))

    def _load(
        self, usual: Key[float], other: Key[float], convert: Callable[[], Quantity], symbol: str
    ) -> Quantity | None:
        """The load in the form that this kind of joint uses. [defaults] may hold both forms, each for its kind."""
        stated = self.inputs.term(usual, symbol)
        if outranks(self.inputs, other, usual):
            return convert()
        if stated is None or outranks(self.inputs, usual, other) or not singled_out(self.inputs, other):
            return stated
        return max(stated, convert(), key=float)

    @cached_property
    def line_load(self) -> Quantity | None:
        def spread() -> Quantity:
            return forces.spread_load(V_Ed=self.inputs.need_term(TOTAL_LOAD, "V_Ed"), L=self._length)

        return self._load(LINE_LOAD, TOTAL_LOAD, spread, "v_Ed")

    @cached_property
    def total_load(self) -> Quantity | None:
        """A load per metre in [defaults] is meant for slabs: over a beam's width it would be far too low."""

        def gathered() -> Quantity:
            return forces.gathered_load(v_Ed=self.inputs.need_term(LINE_LOAD, "v_Ed"), L=self._length)

        if not singled_out(self.inputs, LINE_LOAD):
            return self.inputs.term(TOTAL_LOAD, "V_Ed")
        return self._load(TOTAL_LOAD, LINE_LOAD, gathered, "V_Ed")

    @property
    def _length(self) -> Quantity:
        return measured("L", self.joint.length)


@dataclass(frozen=True, eq=False, kw_only=True)
class BareJoint(AnyJoint):
    """A joint that the user declares and that has no dowels."""

    plans: Plans


@dataclass(frozen=True, eq=False, kw_only=True)
class DowelledJoint(AnyJoint):
    dowels: Sequence[FittedDowel]
    # Findings on dowels that were meant for this joint and do not cross it.
    short: list[Finding] = field(default_factory=list)
    # A dowel whose shape could not be read may stand in this joint.
    unread_dowel: bool = False
    # What the remedies have worked out, as several checks offer the same.
    proposals: dict[Hashable, Any] = field(default_factory=dict)

    def as_far_as_read(self, verdict: Verdict) -> Verdict:
        """Too few dowels is no finding where one more may be there."""
        return verdict if verdict.status is Status.PASS else self.for_all_dowels(verdict)

    def for_all_dowels(self, verdict: Verdict) -> Verdict:
        """Nor does a verdict hold for all dowels where one is unread."""
        if not self.unread_dowel or verdict.status is Status.NOT_VERIFIED:
            return verdict
        says = Text("A dowel that may stand in this joint could not be read and is not counted.")
        return replace(verdict.unverified(says), remedy=None)


class UncoveredJoint(DowelledJoint):
    """Neither member is a slab's edge or a beam's end."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LooseDowels(Subject):
    findings: Sequence[Finding]
