"""A reinforced wall as a subject, with its measures."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...ifc_bridge.cage.layers import Layer
from ...ifc_bridge.cage.plate import Field, wall_field
from ...ifc_bridge.structure import Kind
from .plates import PlateMember
from .subjects import of_kind

HORIZONTAL, VERTICAL = np.eye(2)


@of_kind(Kind.WALL)
@dataclass(frozen=True, eq=False, kw_only=True)
class Wall(PlateMember):
    @cached_property
    def field(self) -> Field:  # pyright: ignore[reportIncompatibleMethodOverride]
        return wall_field(self.cage, self.index, self.plate)

    @property
    def vertical(self) -> list[Layer]:
        return self.layers.of(direction=VERTICAL)

    @property
    def horizontal(self) -> list[Layer]:
        return self.layers.of(direction=HORIZONTAL)
