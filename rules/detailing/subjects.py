"""What the detailing rules judge: a concrete member with its bars, or the bars that lie in no concrete."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ...checks.concrete.materials import (
    STRONGEST_CONCRETE,
    STRONGEST_STEEL,
    WEAKEST_CONCRETE,
    WEAKEST_STEEL,
    Concrete,
    Steel,
)
from ...checks.concrete.profile import Profile
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded, governing
from ...ifc_bridge.cage.cage import Cage
from ...ifc_bridge.cage.details.anchorage_zones import AnchorageZones, anchorage_zones
from ...ifc_bridge.cage.details.lap_zones import LapZones, lap_zones
from ...ifc_bridge.cage.embedment import member_bounds
from ...ifc_bridge.cage.form import Form
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.pairs import overlapping_boxes
from ...ifc_bridge.geometry.vectors import Floats, Ints, indices_by, length
from ...ifc_bridge.structure import Kind, Member, Unread
from ..context import Context
from ..finding import Blocked, Spot, Subject
from ..inputs import Inputs
from ..vocabulary import CONCRETE, STEEL
from .construction import CONSTRUCTION, REINFORCED, construction_of
from .pack import NO_BARS, UNREAD, pack

if TYPE_CHECKING:
    from .bar_stresses import BarStresses

REINFORCING_KINDS = ("rebar", "mesh")


@dataclass(frozen=True, eq=False, kw_only=True)
class Reinforcement(Subject):
    """Bars judged together. `index` is their host's in `Structure.concrete`, or -1 if they lie in no concrete."""

    context: Context
    index: int
    # Elements that could not be read and may lie in or against this subject.
    unread: tuple[Unread, ...] = ()

    @property
    def cage(self) -> Cage:
        return self.context.cage

    @property
    def profile(self) -> Profile:
        return self.context.profile

    @property
    def bars(self) -> Ints:
        """The bars that it hosts. Asking for them blocks the rule where there are none."""
        own = self.cage.hosted_bars(self.index)
        if not len(own):
            self.require_all_bars_read()
            raise Blocked(NO_BARS, Text("No reinforcement is modelled in it, so its detailing is not verified."))
        return own

    def require_all_bars_read(self) -> None:
        """Blocks a rule that counts steel, where some of the steel could not be read."""
        if unread := [each.element.label for each in self.unread if each.kind in REINFORCING_KINDS]:
            raise Blocked(
                UNREAD, Text("Reinforcement that may lie in it could not be read: {names}.", names=unread[:3])
            )

    def steels(self, bars: Ints) -> list[Steel | None]:
        """The distinct steels of some bars; None stands for those that name none."""
        by_owner = bars[self.cage.bars.owner[bars].argsort(kind="stable")]
        alike = dict(zip(self.context.input_set_of_bar[by_owner].tolist(), by_owner.tolist(), strict=True))
        return list(dict.fromkeys(self.context.inputs_of_bar(bar).get(STEEL) for bar in alike.values()))

    def over_materials(self, bars: Ints, check: Callable[[Concrete, Steel], Verdict]) -> Verdict:
        """Runs a check with this member's concrete and the steel of `bars`, bounding whichever is unknown.

        Of several steels the one with the worse verdict counts.
        """
        return governing(
            bound_materials(self.inputs.get(CONCRETE), steel, check) for steel in self.steels(bars) or [None]
        )


def bound_materials(
    concrete: Concrete | None, steel: Steel | None, check: Callable[[Concrete, Steel], Verdict]
) -> Verdict:
    """A check's verdict over every class and grade that an unknown material could have."""
    concretes = [concrete] if concrete else [WEAKEST_CONCRETE, STRONGEST_CONCRETE]
    steels = [steel] if steel else [WEAKEST_STEEL, STRONGEST_STEEL]
    if concrete and steel:
        return check(concrete, steel)
    cases = {pair: check(*pair) for pair in product(concretes, steels)}
    best, worst = min(cases.values(), key=lambda verdict: verdict.gravity), governing(cases.values())
    matters = {
        CONCRETE.name: any(cases[concretes[0], s].gravity != cases[concretes[-1], s].gravity for s in steels),
        STEEL.name: any(cases[c, steels[0]].gravity != cases[c, steels[-1]].gravity for c in concretes),
    }
    return bounded(best, worst, missing=[key for key, it_does in matters.items() if it_does])


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteMember(Reinforcement):
    """Any concrete member. Ordinary reinforced beams, slabs and so on are subclasses, registered with `of_kind`."""

    construction: str

    @property
    def member(self) -> Member:
        return self.cage.members[self.index]

    @cached_property
    def form(self) -> Form:
        return self.cage.forms[self.index]

    @cached_property
    def spans_or_whole(self) -> tuple[Span, ...]:
        """Its clear spans or heights; with no support modelled, its whole length or a wall's whole height."""
        half = float(self.form.size[0 if self.form.linear else 1]) / 2
        return self.cage.spans(self.index) or (Span(-half, half, None, None),)

    @cached_property
    def laps(self) -> LapZones | None:
        return lap_zones(self.cage, self.index)

    @cached_property
    def anchorages(self) -> AnchorageZones | None:
        return anchorage_zones(self.cage, self.index)

    @cached_property
    def stresses(self) -> BarStresses | None:
        """At its laps and anchorages, where forces tell them."""
        if (placed := self.context.forces.placed(self.cage, self.index, self.inputs)) is None:
            return None
        from .line_stresses import line_stresses
        from .plate_stresses import plate_stresses

        return line_stresses(self, placed) or plate_stresses(self, placed)

    def softened(self, verdict: Verdict) -> Verdict:
        """For a rule of one kind of member: it warns at most where the proportions say that it is another kind."""
        return verdict if self.form.doubt is None else verdict.at_most(Status.WARN, self.form.doubt)


class LooseBars(Reinforcement):
    """All bars that lie in no concrete."""


@dataclass(frozen=True, eq=False, kw_only=True)
class UnreadElement(Subject):
    reason: Text

    @property
    def blocked(self) -> Blocked:
        return Blocked(UNREAD, Text("It was not read, so nothing about it is verified: {reason}", reason=self.reason))


Kinded = TypeVar("Kinded", bound=type[ConcreteMember])
_CLASS_OF_KIND: dict[Kind, type[ConcreteMember]] = {}


def of_kind(kind: Kind) -> Callable[[Kinded], Kinded]:
    """Makes a subclass the subject for ordinary reinforced members of one kind."""

    def register(subject: Kinded) -> Kinded:
        _CLASS_OF_KIND[kind] = subject
        return subject

    return register


_LABELS: dict[str, Callable[[str], Text]] = {
    Kind.SLAB: lambda name: Text("Slab {name}", name=name),
    Kind.BEAM: lambda name: Text("Beam {name}", name=name),
    Kind.COLUMN: lambda name: Text("Column {name}", name=name),
    Kind.WALL: lambda name: Text("Wall {name}", name=name),
    Kind.FOOTING: lambda name: Text("Footing {name}", name=name),
    Kind.PILE: lambda name: Text("Pile {name}", name=name),
    Kind.OTHER: lambda name: Text("Member {name}", name=name),
    "rebar": lambda name: Text("Bar {name}", name=name),
    "mesh": lambda name: Text("Mesh {name}", name=name),
    "tendon": lambda name: Text("Tendon {name}", name=name),
}


@pack.subjects
def members(context: Context) -> Iterator[Subject]:
    unread_near = _unread_near(context)
    for index, member in enumerate(context.structure.concrete):
        if member.of_blocks:
            continue
        inputs, unread = context.inputs.of(member.id), unread_near.get(index, ())
        construction = construction_of(member.element, inputs)
        if construction == REINFORCED and any(each.kind == "tendon" for each in unread):
            construction = "prestressed"
        if construction == REINFORCED and not inputs.readable(CONSTRUCTION):
            # An earlier pack may have found it to be part of its own system, such as a slab on a steel deck.
            construction = context.descriptions.get(member.id, {}).get("construction", REINFORCED)
        if construction != REINFORCED:
            context.descriptions[member.id]["construction"] = construction
        subject = _CLASS_OF_KIND.get(member.kind, ConcreteMember) if construction == REINFORCED else ConcreteMember
        yield subject(
            id=member.id,
            kind=member.kind.value,
            name=member.element.label,
            label=_LABELS[member.kind](member.element.label),
            elements=(member.id,),
            spot=_spot_of(member.solid.bounds),
            inputs=inputs,
            context=context,
            index=index,
            unread=unread,
            construction=construction,
        )


@pack.subjects
def loose_bars(context: Context) -> Iterator[Subject]:
    loose = context.cage.hosted_bars(-1)
    if len(loose):
        low, high = context.structure.bars.bounds
        yield LooseBars(
            id="loose-bars",
            kind="rebar",
            name="",
            label=Text("Bars in no concrete"),
            elements=(),
            spot=_spot_of(np.array([low[loose].min(axis=0), high[loose].max(axis=0)])),
            inputs=Inputs({}),
            context=context,
            index=-1,
        )


@pack.subjects
def unread_elements(context: Context) -> Iterator[Subject]:
    """Unread embeds are left to the packs that know them."""
    for unread in context.structure.unread:
        if unread.kind in _LABELS:
            element = unread.element
            yield UnreadElement(
                id=element.id,
                kind=str(unread.kind),
                name=element.label,
                label=_LABELS[unread.kind](element.label),
                elements=(element.id,),
                spot=None if unread.bounds is None else _spot_of(unread.bounds),
                inputs=context.inputs.of(element.id),
                reason=unread.reason,
            )


def _unread_near(context: Context) -> dict[int, tuple[Unread, ...]]:
    boxes = {each: each.traces if each.bounds is None else each.bounds for each in context.structure.unread}
    placed = [each for each, box in boxes.items() if box is not None and each.kind in _LABELS]
    bounds = np.array([boxes[each] for each in placed]).reshape(-1, 2, 3)
    member, near = overlapping_boxes(*member_bounds(context.structure.concrete, 5.0), bounds[:, 0], bounds[:, 1])
    return {index: tuple(placed[i] for i in near[rows]) for index, rows in indices_by(member).items()}


def _spot_of(bounds: Floats) -> Spot:
    return Spot(bounds.mean(axis=0), max(float(length(bounds[1] - bounds[0])), 300.0))
