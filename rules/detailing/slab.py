"""A reinforced slab as a subject, with its measures."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ...ifc_bridge.cage.edges import Surroundings
from ...ifc_bridge.cage.plate import Field
from ...ifc_bridge.structure import Kind
from .plates import PlateMember
from .subjects import of_kind


@of_kind(Kind.SLAB)
@dataclass(frozen=True, eq=False, kw_only=True)
class Slab(PlateMember):
    @cached_property
    def surroundings(self) -> Surroundings:
        return Surroundings(self.cage, self.index, self.plate)

    @property
    def field(self) -> Field:
        return self.surroundings.field
