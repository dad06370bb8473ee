"""What a pack may consult, and add to, while it looks for its subjects."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..checks.concrete.profile import Profile
from ..checks.record import JointEntry
from ..checks.verdict import Verdict
from ..ifc_bridge.cage.cage import Cage
from ..ifc_bridge.geometry.vectors import Ints
from ..ifc_bridge.structure import Remark, Structure
from .bar_roles import stated_role
from .bonded.recognition import drilled_bars
from .forces.book import ForceBook
from .inputs import InputBook, Inputs
from .vocabulary import PRECAST

if TYPE_CHECKING:
    from ..ifc_bridge.bonded.holes import Drilled
    from ..ifc_bridge.reading.on_demand import OnDemand


@dataclass(eq=False)
class Context:
    structure: Structure
    inputs: InputBook
    profile: Profile
    on_demand: OnDemand
    forces: ForceBook = field(default_factory=ForceBook)
    joints: list[JointEntry] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    # Fields of an element's entry in the record that only a pack knows, such as a dowel's product.
    descriptions: dict[str, dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))
    # By rule, the verdicts on cases that like members share.
    verdicts: dict[str, dict[Hashable, Verdict]] = field(default_factory=lambda: defaultdict(dict))

    @cached_property
    def drilled(self) -> Drilled | None:
        """The holes of post-installed bars."""
        return drilled_bars(self.structure, self.inputs)

    @cached_property
    def cage(self) -> Cage:
        """The reinforcement as measured, shared by all packs."""
        stated = (self.inputs.of(member.id).readable(PRECAST) for member in self.structure.concrete)
        precast = np.array([bool(given and given.value) for given in stated], dtype=bool)
        roles = [stated_role(each.element, self.inputs.of(each.element.id)) for each in self.structure.reinforcing]
        holes = self.drilled.holes if self.drilled else ()
        drilled = np.array([(hole.bar, hole.end, member) for hole in holes for member in hole.members], dtype=int)
        return Cage(self.structure, precast, np.array(roles, dtype=int), drilled.reshape(-1, 3))

    def release(self) -> None:
        """Lets go of all that was measured. It refers back to the cage, so it would outlast the review."""
        if "cage" in vars(self):
            self.cage.measures.clear()
            vars(self.cage).clear()
        vars(self).clear()

    def inputs_of_bar(self, bar: int, member: int | None = None) -> Inputs:
        """A physical bar's inputs, filled from those of its host, or of another member that it runs through."""
        own = self.inputs.of(self.structure.element_of_bar(bar).id)
        member = int(self.cage.host[bar]) if member is None else member
        return own if member < 0 else own.over(self.inputs.of(self.structure.concrete[member].id))

    @cached_property
    def input_set_of_member(self) -> Ints:
        """Per member a number that is equal where kind and inputs are the same; last, at -1, that for no member."""
        members = self.structure.concrete
        return np.r_[self._numbered((member.id, member.kind) for member in members), -1]

    @cached_property
    def input_set_of_bar(self) -> Ints:
        """Per bar a number that is equal where its own inputs, those of its host and its diameter's origin are."""
        own = self._numbered((each.element.id, each.diameter_origin) for each in self.structure.reinforcing)
        return own[self.structure.bars.owner] + len(own) * (self.input_set_of_member[self.cage.host] + 1)

    def _numbered(self, elements: Iterable[tuple[str, Hashable]]) -> Ints:
        numbers: dict[Hashable, int] = {}
        values = cache(lambda inputs: frozenset(map(id, inputs.values.values())))
        keys = ((values(self.inputs.of(element)), trait) for element, trait in elements)
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=int)
