"""Which concrete a line passes through."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...checks.frozen import frozen
from ..geometry.pairs import overlapping_boxes
from ..geometry.vectors import Floats, Ints, indices_by, length
from ..structure import Member

# Two bodies this close touch.
CONTACT = 2.0


class Stretch(NamedTuple):
    """A part of a line inside one member, in millimetres from the line's start."""

    start: float
    end: float
    member: int


@frozen
class Probe:
    members: Sequence[Member]

    @cached_property
    def bounds(self) -> Floats:
        return np.array([member.solid.bounds for member in self.members]).reshape(-1, 2, 3)

    def near(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Pairs of a box and a member whose bounds it meets."""
        return overlapping_boxes(low.reshape(-1, 3), high.reshape(-1, 3), self.bounds[:, 0], self.bounds[:, 1])

    def stretches(self, starts: Floats, ends: Floats) -> list[list[Stretch]]:
        """Per line, in order along it."""
        found: list[list[Stretch]] = [[] for _ in starts]
        lines, members = self.near(np.minimum(starts, ends), np.maximum(starts, ends))
        for member, pairs in indices_by(members).items():
            own = lines[pairs]
            index, enter, leave = self.members[member].solid.clip(starts[own], ends[own])
            span = length(ends[own[index]] - starts[own[index]])
            for line, a, b in zip(own[index].tolist(), (enter * span).tolist(), (leave * span).tolist(), strict=True):
                found[line].append(Stretch(a, b, member))
        return [sorted(line) for line in found]


def held_by(stretches: Sequence[Stretch], member: int, at: float) -> Stretch | None:
    """The stretch of one member that holds a place on the line."""
    return next((s for s in stretches if s.member == member and s.start - 1 <= at <= s.end + 1), None)


def continued(stretches: Sequence[Stretch], own: Stretch) -> tuple[float, float]:
    """How far concrete runs on from a stretch, both ways, through the members that touch."""
    start, end = own.start, own.end
    for other in stretches:
        end = max(end, other.end) if other.start <= end + CONTACT else end
    for other in sorted(stretches, key=lambda stretch: -stretch.end):
        start = min(start, other.start) if other.end >= start - CONTACT else start
    return start, end


def tidy(distance: float) -> float:
    """A distance without the noise of an export's rounding, which must not push it into a table's next column."""
    return float(round(distance)) if abs(distance - round(distance)) < 0.15 else round(float(distance), 2)
