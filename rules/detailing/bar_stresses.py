"""The stress at a member's laps, anchorages and bends, as far as its ultimate forces bound it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ...checks.concrete.bar_stress import StressBounds
from ...checks.concrete.strengths import Materials
from ...checks.term import Quantity
from ...checks.text import Text
from ...ifc_bridge.cage.details.anchorage_zones import AnchorageZones
from ...ifc_bridge.geometry.vectors import Ints, indices_by
from ..forces.placed import LineForces, PlateForces

COUNTED = Text("measured in the model; inner and less anchored bars count in part")
# A lower bound is worked out for this many load cases, those with the greatest moment.
LOWER_BOUND_CASES = 6


class UncoveredError(Exception):
    """The rows or the steel at a place give no bound."""


@dataclass(frozen=True, eq=False)
class BarStresses(ABC):
    anchorages: AnchorageZones | None
    # False where some of the member's rows found no place on it, so that no upper bound is known.
    whole: bool

    @abstractmethod
    def at_lap(self, row: int, materials: Materials) -> StressBounds: ...

    @abstractmethod
    def at_anchorage(self, row: int, materials: Materials) -> StressBounds: ...

    def greatest_sagging(self, first: float, last: float) -> Quantity | None:
        """Of a beam's span, where rows cover it."""
        return None

    def at_bend(self, bar: int, segment: int, materials: Materials) -> StressBounds:
        """A bend in an anchorage has at most the tension at the support's face, and bond may have taken all of it."""
        if self.anchorages is None:
            return StressBounds()
        ends = self.anchorages.ends
        rows = np.flatnonzero((ends.bar == bar) & np.where(ends.end == 1, segment > ends.leg, segment < ends.leg))
        return StressBounds(self.at_anchorage(int(rows[0]), materials).tension if len(rows) else None)


def rows_of_cases(forces: LineForces | PlateForces) -> list[Ints]:
    return list(indices_by(np.unique(forces.case.astype(str), return_inverse=True)[1]).values())
