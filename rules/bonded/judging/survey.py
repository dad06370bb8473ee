"""The holes between one old and one new member, measured as they are modelled or as a remedy would have them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from ....checks.bonded.drilling import drift_of
from ....checks.bonded.names import mortars_in
from ....checks.calculation import Calculation
from ....checks.errors import Unverifiable
from ....checks.text import Text
from ....checks.verdict import Verdict
from ....ifc_bridge.bonded.holes import Drilled, Hole
from ....ifc_bridge.bonded.obstacles import Bores, Obstacle
from ....ifc_bridge.bonded.site import SPACING_REACH, Heating, Site
from ....ifc_bridge.geometry.pairs import overlapping_boxes
from ....ifc_bridge.geometry.solid import Solid
from ....ifc_bridge.geometry.vectors import Floats, indices_by
from ....ifc_bridge.structure import Element, Embed, Kind, Substance, Unread
from ...context import Context
from ...detailing.bar_keys import BOND, PRESSURE
from ...inputs import Given, Inputs, Rank
from ...vocabulary import STEEL
from ..recognition import is_existing
from .bars import BondedBar, mortar_of

_PROPOSED = Text("proposed")


def _boxes(holes: Sequence[Hole], margin: float = 0.0) -> Floats:
    ends = np.array([(hole.mouth, hole.tip) for hole in holes]).reshape(-1, 2, 3)
    return np.stack([ends.min(axis=1) - margin, ends.max(axis=1) + margin], axis=1)


class Works:
    """All holes of a review."""

    def __init__(self, context: Context, drilled: Drilled) -> None:
        self.context, self.drilled = context, drilled
        self._inputs: dict[Hashable, Inputs] = {}

    def inputs_of(self, hole: Hole) -> Inputs:
        """The bar's, filled from both members: but the steel is not the old one's, nor the bond the new one's."""
        structure, book = self.context.structure, self.context.inputs
        key = structure.bars.owner[hole.bar], hole.members[0], hole.new
        if key not in self._inputs:
            inputs = book.of(structure.element_of_bar(hole.bar).id)
            for member, foreign in ((hole.members[0], {STEEL.name}), (hole.new, {BOND.name, PRESSURE.name})):
                wider = book.of(structure.concrete[member].id).values if member >= 0 else {}
                inputs = inputs.over(Inputs({name: value for name, value in wider.items() if name not in foreign}))
            self._inputs[key] = inputs
        return self._inputs[key]

    def mortar_in(self, hole: Hole) -> str:
        """Empty where none is named."""
        with suppress(Unverifiable):
            return mortar_of(self.inputs_of(hole)).name
        return ""

    @cached_property
    def joints(self) -> list[Joint]:
        """One for each old member, new member and mortar."""
        holes, groups = self.drilled.holes, {}
        for hole in holes:
            groups.setdefault((hole.members, hole.new, self.mortar_in(hole)), []).append(hole)
        if not groups:
            return []
        boxes = [_boxes(own, SPACING_REACH) for own in groups.values()]
        low, high = (
            np.array([box[:, 0].min(axis=0) for box in boxes]),
            np.array([box[:, 1].max(axis=0) for box in boxes]),
        )
        every = _boxes(holes)
        joint, near = overlapping_boxes(low, high, every[:, 0], every[:, 1])
        around = {index: [holes[i] for i in near[rows]] for index, rows in indices_by(joint).items()}
        return [Joint(self, own, around[index], key[2]) for index, (key, own) in enumerate(groups.items())]

    @cached_property
    def parts(self) -> tuple[list[Embed | Unread], Floats]:
        """Whatever is not a bar and may be cast into old concrete, with its box."""
        structure = self.context.structure
        drilled = {member for hole in self.drilled.holes for member in hole.members}
        small = (
            Embed(member.element, "", member.solid)
            for member in structure.members
            if member.kind not in (Kind.WALL, Kind.SLAB)
            and (
                member.substance is Substance.OTHER
                or (member.substance, member.kind) == (Substance.UNKNOWN, Kind.OTHER)
            )
        )
        hosts = {structure.concrete[member].id for member in drilled | {hole.new for hole in self.drilled.holes} - {-1}}
        parts = [*structure.embeds, *small, *structure.unread]
        parts += self.context.on_demand.fittings(_boxes(self.drilled.holes, SPACING_REACH))
        parts = [part for part in parts if part.element.id not in hosts and self._in_the_way(part)]
        everywhere = np.array([[-1e12] * 3, [1e12] * 3])
        bounds = (part.solid.bounds if isinstance(part, Embed) else part.bounds for part in parts)
        return parts, np.array([everywhere if box is None else box for box in bounds]).reshape(-1, 2, 3)

    def _in_the_way(self, part: Embed | Unread) -> bool:
        element = part.element
        if isinstance(part, Unread) and part.kind in tuple(Kind):
            return False
        new = is_existing(self.context.inputs.of(element.id)) is False
        return not (new or mortars_in((*element.names, *element.materials)))


def works_of(context: Context) -> Works:
    """One per review, so that the rules and the schedule share what is measured."""
    measures = context.cage.measures
    if Works not in measures:
        assert context.drilled is not None
        measures[Works] = Works(context, context.drilled)
    return measures[Works]


class Joint:
    def __init__(self, works: Works, holes: list[Hole], around: list[Hole], mortar: str) -> None:
        """`around` are the holes of any joint that come near, these among them."""
        self.works, self.context, self.holes, self.mortar = works, works.context, holes, mortar
        named = [bool(works.mortar_in(hole)) for hole in around]
        self._doubtful = [hole for hole, has_mortar in zip(around, named, strict=True) if mortar and not has_mortar]
        # A bar with no mortar named that comes from the same new member is most likely bonded too.
        self.around = [
            hole
            for hole, has_mortar in zip(around, named, strict=True)
            if has_mortar or not mortar or hole.new == holes[0].new
        ]
        self.old, self.new = holes[0].members, holes[0].new

    @cached_property
    def site(self) -> Site:
        return Site(self.context.cage, self.old, self.works.drilled.existing, self._doubtful, self.new)

    def lacks_mortar(self, bar: int) -> bool:
        return any(hole.bar == bar for hole in self._doubtful)

    @cached_property
    def survey(self) -> Survey:
        return Survey(self, self.holes, self.around, {})

    @cached_property
    def _parts(self) -> list[Embed | Unread]:
        (parts, bounds), own = self.works.parts, _boxes(self.holes, SPACING_REACH)
        near = ((bounds[:, 0] <= own[:, 1].max(axis=0)) & (bounds[:, 1] >= own[:, 0].min(axis=0))).all(axis=1)
        return [parts[index] for index in np.flatnonzero(near)]

    @cached_property
    def embeds(self) -> list[tuple[Element, Solid]]:
        return [(part.element, part.solid) for part in self._parts if isinstance(part, Embed)]

    def unseen(self, hole: Hole) -> Text | None:
        """Why a hole that meets nothing in the model may still meet something."""
        box = _boxes([hole], 100.0)[0]
        unread = [
            part.element.label
            for part in self._parts
            if isinstance(part, Unread)
            and (part.bounds is None or ((part.bounds[0] <= box[1]) & (box[0] <= part.bounds[1])).all())
        ]
        if unread:
            return Text("But elements that may lie there could not be read: {names}.", names=unread[:3])
        if not self.site.reinforced:
            return Text("But the old member's reinforcement is not in the model; locate it before drilling.")
        return None


class Survey:
    """Some holes of a joint, with some inputs changed."""

    def __init__(self, joint: Joint, holes: Sequence[Hole], around: Sequence[Hole], changes: Mapping[str, Any]) -> None:
        self.joint, self.holes = joint, holes
        # The verdicts that like bars share.
        self.verdicts: dict[Hashable, Verdict] = {}
        self._heating: dict[str, list[Heating]] = {}
        changed = Inputs({key: Given(value, _PROPOSED, Rank.FORCES) for key, value in changes.items()})
        self.bars = [
            BondedBar(self, row, measures, changed.over(joint.works.inputs_of(measures.hole)))
            for row, measures in enumerate(joint.site.measure(holes, around))
        ]

    @cached_property
    def obstacles(self) -> dict[int, list[Obstacle]]:
        radius, drift = np.array(list(self._bits())).T
        mouth, tip = np.array([(hole.mouth, hole.tip) for hole in self.holes]).transpose(1, 0, 2)
        return self.joint.site.obstacles(Bores(mouth, tip, radius, drift), self.joint.embeds)

    def _bits(self) -> Iterator[tuple[float, float]]:
        for bar in self.bars:
            try:
                yield bar.fixing.hole(Calculation()).value / 2, drift_of(bar.fixing)
            except Unverifiable:
                # Its own check stops for the same reason.
                yield 0.0, 0.0

    def heating(self, side: str) -> list[Heating]:
        if side not in self._heating:
            self._heating[side] = self.joint.site.heating(self.holes, below=side != "above", above=side != "below")
        return self._heating[side]
