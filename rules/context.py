"""What a pack may consult, and add to, while it looks for its subjects."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..checks.concrete.profile import Profile
from ..checks.record import JointEntry
from ..ifc_bridge.cage.cage import Cage
from ..ifc_bridge.structure import Remark, Structure
from .bar_roles import stated_role
from .inputs import InputBook, Inputs
from .vocabulary import PRECAST


@dataclass(eq=False)
class Context:
    structure: Structure
    inputs: InputBook
    profile: Profile
    joints: list[JointEntry] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    # Fields of an element's entry in the record that only a pack knows, such as a dowel's product.
    descriptions: dict[str, dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))

    @cached_property
    def cage(self) -> Cage:
        """The reinforcement as measured, shared by all packs."""
        stated = (self.inputs.of(member.id).readable(PRECAST) for member in self.structure.concrete)
        precast = np.array([bool(given and given.value) for given in stated], dtype=bool)
        roles = [stated_role(each.element, self.inputs.of(each.element.id)) for each in self.structure.reinforcing]
        return Cage(self.structure, precast, np.array(roles, dtype=int))

    def inputs_of_bar(self, bar: int) -> Inputs:
        """A physical bar's inputs, filled from its host's."""
        own = self.inputs.of(self.structure.element_of_bar(bar).id)
        host = int(self.cage.host[bar])
        return own if host < 0 else own.over(self.inputs.of(self.structure.concrete[host].id))
