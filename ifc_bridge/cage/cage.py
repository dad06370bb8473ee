"""The reinforcement as measured: each part is worked out when first asked for, and once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.vectors import Flags, Ints
from ..structure import Structure


@dataclass(frozen=True, eq=False)
class Cage:
    structure: Structure
    precast: Flags

    @cached_property
    def host(self) -> Ints:
        """Per bar, the index in `structure.concrete` of the member that holds most of it, or -1."""
        bars = self.structure.bars
        held = np.zeros((len(self.structure.concrete) + 1, len(bars)))
        for index, member in enumerate(self.structure.concrete):
            segment, enter, leave = member.solid.clip(bars.start, bars.end)
            held[index + 1] = np.bincount(bars.bar_of[segment], (leave - enter) * bars.path[segment], len(bars))
        return held.argmax(axis=0) - 1
