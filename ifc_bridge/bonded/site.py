"""The old concrete round some holes, and each hole's measures in it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..cage.cage import NOTHING, Cage
from ..cage.embedment import HAIRLINE
from ..cage.exposure import Patch, exposed_patches
from ..geometry.pairs import closest_points, overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Flags, Floats, Ints, dot, least_of_each, length, unit
from ..structure import Element
from .faces import enters_by, left_behind, side_distance, skew_of
from .holes import Hole
from .laps import CastInLegs, Lapped
from .obstacles import Bores, Obstacle, bars_met, embeds_met

# Between axes: further than any spacing rule or α2 looks.
SPACING_REACH = 600.0
# Holes further apart than this have next to no bearing on what one cast-in bar takes.
_SHARING_REACH = 1500.0
_SQUARE = float(np.cos(np.radians(5)))


class Neighbour(NamedTuple):
    """The hole that comes closest to its spacing limit. A thinner bar may be nearer, at `least_gap`."""

    bar: int
    gap: float
    least_gap: float
    on_own: Floats
    on_other: Floats


class Measures(NamedTuple):
    hole: Hole
    cover: float
    on_bar: Floats
    on_face: Floats
    behind: float
    thickness: float
    # Between the hole and the normal of the face that it enters by, in degrees.
    skew: float
    neighbour: Neighbour | None
    lapped: Lapped | None


class Heating(NamedTuple):
    """What a fire reaches. `cover` is to the nearest heated face along the hole, or infinite."""

    cover: float
    enters_heated_face: bool
    skew: bool


def _lines(holes: Sequence[Hole]) -> tuple[Floats, Floats, Ints]:
    """Mouths, tips and bar ends (2 x bar + end): the two legs of a U-bar are two holes."""
    mouths, tips = np.array([hole.mouth for hole in holes]), np.array([hole.tip for hole in holes])
    return mouths, tips, np.array([2 * hole.bar + hole.end for hole in holes])


def _others_near(holes: Sequence[Hole], others: Sequence[Hole]) -> list[Hole]:
    (mouth, _, own), (other_mouth, _, ends) = _lines(holes), _lines(others)
    near = (other_mouth >= mouth.min(axis=0) - _SHARING_REACH) & (other_mouth <= mouth.max(axis=0) + _SHARING_REACH)
    return [others[index] for index in np.flatnonzero(near.all(axis=1) & ~np.isin(ends, own)).tolist()]


class Site:
    """The members that some holes are in, taken as one body with the existing ones that they touch."""

    def __init__(self, cage: Cage, members: Sequence[int], existing: Flags, doubtful: Sequence[Hole], new: int) -> None:
        """The bars of `doubtful` holes have no mortar, and may as well be cast in. `new` is the member bonded on."""
        self.cage, self.bars = cage, cage.bars
        self.drilled = members
        beside = [other for member in members for other in cage.near[member] if existing[other]]
        self.members = list(dict.fromkeys([*members, *beside]))
        self._existing = existing
        self._doubtful = np.array([hole.bar for hole in doubtful if hole.members[0] in self.members], dtype=int)
        # These carry their own force across the joint.
        self._alongside = np.array([hole.bar for hole in doubtful if hole.new == new], dtype=int)

    @cached_property
    def patches(self) -> list[Patch]:
        """The faces as they stand when the holes are drilled, before the new concrete is cast."""
        cage, found = self.cage, []
        for member in self.members:
            old = [other for other in cage.near[member] if self._existing[other] or other in self.members]
            found += exposed_patches(cage.members[member].solid, [cage.members[other].solid for other in old])
        return found

    @cached_property
    def cast_in(self) -> Ints:
        """The bars in the old concrete."""
        held = np.concatenate([NOTHING, *map(self.cage.touching_bars, self.members)])
        return np.union1d(np.setdiff1d(held, self.cage.drilled[:, 0]), self._doubtful)

    @cached_property
    def reinforced(self) -> bool:
        """Whether every drilled member has bars of its own in the model."""
        return all(np.isin(self.cage.touching_bars(member), self.cast_in).any() for member in self.drilled)

    @cached_property
    def _legs(self) -> CastInLegs:
        return CastInLegs(self.cage, np.setdiff1d(self.cast_in, self._alongside), self.drilled[-1], self.patches)

    def measure(self, holes: Sequence[Hole], others: Sequence[Hole]) -> list[Measures]:
        """`others` are all holes that may be near, these among them."""
        mouth, tip = np.array([hole.mouth for hole in holes]), np.array([hole.tip for hole in holes])
        bar = np.array([hole.bar for hole in holes])
        distance, on_axis, on_face = side_distance(self.patches, mouth, tip)
        radius = self.bars.diameter[bar] / 2
        on_bar = on_axis + radius[:, None] * unit(on_face - on_axis)
        behind = left_behind(self.patches, [self.cage.members[member].solid for member in self.members], mouth, tip)
        neighbours, laps = self._neighbours(holes, others), self._legs.lapped_by(holes, _others_near(holes, others))
        skew = skew_of(self.patches, mouth, tip)
        return [
            Measures(
                hole,
                float(distance[i] - radius[i]),
                on_bar[i],
                on_face[i],
                -hole.through if hole.through else float(behind[i]),
                float(self.cage.members[hole.members[0]].box.size.min()),
                float(skew[i]),
                neighbours.get(i),
                laps.get(i),
            )
            for i, hole in enumerate(holes)
        ]

    def face_normal(self, hole: Hole) -> Floats:
        """Of the face that a hole enters by."""
        entered = (patch for patch in self.patches if enters_by(patch, hole.mouth[None], hole.tip[None])[0])
        return next((patch.frame.axes[2] for patch in entered), -hole.axis)

    def _neighbours(self, holes: Sequence[Hole], others: Sequence[Hole]) -> dict[int, Neighbour]:
        (a0, a1, end_a), (b0, b1, end_b) = _lines(holes), _lines(others)
        a, b = end_a // 2, end_b // 2
        low, high = np.minimum(a0, a1) - SPACING_REACH, np.maximum(a0, a1) + SPACING_REACH
        i, j = overlapping_boxes(low, high, np.minimum(b0, b1), np.maximum(b0, b1))
        axis = unit(a1 - a0)[i]
        first, last = np.sort([dot(b0[j] - a0[i], axis), dot(b1[j] - a0[i], axis)], axis=0)
        # Holes drilled towards each other from opposite faces are neighbours only where they pass.
        keep = (end_a[i] != end_b[j]) & (last > -HAIRLINE) & (first < length(a1 - a0)[i] + HAIRLINE)
        i, j = i[keep], j[keep]
        on_a, on_b = closest_points(a0[i], a1[i], b0[j], b1[j])
        own, other, apart = self.bars.diameter[a[i]], self.bars.diameter[b[j]], length(on_b - on_a)
        gap, towards = apart - (own + other) / 2, unit(on_b - on_a) / 2
        least = np.full(len(holes), np.inf)
        np.minimum.at(least, i, gap)
        return {
            int(i[k]): Neighbour(
                int(b[j[k]]),
                float(gap[k]),
                float(least[i[k]]),
                on_a[k] + towards[k] * own[k],
                on_b[k] - towards[k] * other[k],
            )
            for k in least_of_each(i, np.round(gap / np.maximum(np.maximum(own, other), 10), 3)).tolist()
            if apart[k] <= SPACING_REACH
        }

    def obstacles(self, bores: Bores, embeds: Sequence[tuple[Element, Solid]]) -> dict[int, list[Obstacle]]:
        """By hole: the bar that matters most, and each embed near it."""
        met = {i: [bar] for i, bar in bars_met(bores, self.cage.structure, self._segments).items()}
        for index, embed in embeds_met(bores, embeds):
            met.setdefault(index, []).append(embed)
        return met

    @cached_property
    def _segments(self) -> Ints:
        return self.bars.segments_of(self.cast_in)

    def heating(self, holes: Sequence[Hole], *, below: bool, above: bool) -> list[Heating]:
        """Of the faces that the finished structure leaves bare, a fire heats the upright ones and those named."""
        mouth, tip = np.array([hole.mouth for hole in holes]), np.array([hole.tip for hole in holes])
        bare = (patch for member in self.members for patch in self.cage.exposed[member])
        heated = [p for p in bare if (below or p.frame.axes[2, 2] > -0.5) and (above or p.frame.axes[2, 2] < 0.5)]
        cover = side_distance(heated, mouth, tip)[0] - self.bars.diameter[[hole.bar for hole in holes]] / 2
        enters, skew = np.zeros((2, len(holes)), dtype=bool)
        for patch in heated:
            here = enters_by(patch, mouth, tip)
            enters |= here
            skew |= here & (unit(tip - mouth) @ patch.frame.axes[2] > -_SQUARE)
        return [Heating(*each) for each in zip(cover.tolist(), enters.tolist(), skew.tolist(), strict=True)]
