"""The bars behind one face of a joint, in station, level and depth."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import product

import numpy as np

from ...checks.frozen import frozen
from ..geometry.pairs import overlapping_boxes
from ..geometry.vectors import Flags, Floats, Frame, Ints, indices_by
from ..structure import Structure

STATION, LEVEL, DEPTH = range(3)
# A leg within 15° of a direction runs along it.
_ALONG = 0.966
# A U-bar whose bend lies deeper than this does not belong to the joint.
_NEAR_FACE = 150.0
# The foot of a starter and the crown of a lifting loop are shorter.
_SHORTEST_RUN = 400.0


@frozen
class Zone:
    """A box behind a face, between two corners in its frame."""

    frame: Frame
    low: tuple[float, float, float]
    high: tuple[float, float, float]

    @cached_property
    def bounds(self) -> Floats:
        corners = self.frame.world(np.array(list(product(*zip(self.low, self.high, strict=True)))))
        return np.array([corners.min(axis=0), corners.max(axis=0)])


@frozen
class UBars:
    """Bars bent round at the joint's face, with both legs running into the member. Sizes are over the outside."""

    bar: Ints
    diameter: Floats
    low: Floats
    high: Floats
    # The shorter one.
    leg: Floats

    @cached_property
    def middle(self) -> Floats:
        return (self.low + self.high) / 2

    @cached_property
    def size(self) -> Floats:
        return self.high - self.low


@frozen
class NearbyBars:
    # Per bar: its index in the structure, its diameter, its error, and the box of its centre line.
    bar: Ints
    diameter: Floats
    error: Floats
    low: Floats
    high: Floats
    # Per segment: the position of its bar in the arrays above, and its ends.
    owner: Ints
    start: Floats
    end: Floats
    straight: Flags

    def legs(self, direction: int) -> Ints:
        """The straight segments that run along STATION, LEVEL or DEPTH."""
        run = self.end - self.start
        return np.flatnonzero(self.straight & (np.abs(run[:, direction]) > _ALONG * np.linalg.norm(run, axis=1)))

    @property
    def lying(self) -> Ints:
        """The bars that run level for some length, as a member's own reinforcement does."""
        legs = np.concatenate([self.legs(STATION), self.legs(DEPTH)])
        long = np.linalg.norm(self.end[legs] - self.start[legs], axis=1) >= _SHORTEST_RUN
        return self.bar[np.unique(self.owner[legs[long]])]

    def flat_across(self, direction: int) -> Flags:
        """Per bar, whether it lies in a plane across a direction."""
        size = self.high - self.low
        return size[:, direction] <= 2 * self.diameter + 0.1 * size.max(axis=1, initial=0)

    def u_bars(self, opening: int) -> UBars:
        """Those whose legs lie apart in LEVEL (upright) or in STATION (flat). A closed loop counts as well."""
        middle, size = (self.low + self.high)[:, opening] / 2, self.high - self.low
        legs = self.legs(DEPTH)
        upper = self.start[legs, opening] > middle[self.owner[legs]]
        reach = np.full((2, len(self.bar)), -np.inf)
        np.maximum.at(reach, (upper.astype(int), self.owner[legs]), np.maximum(self.start, self.end)[legs, DEPTH])
        own = middle[self.owner]
        turning = (self.start[:, opening] > own) != (self.end[:, opening] > own)
        turning &= np.minimum(self.start, self.end)[:, DEPTH] < self.low[self.owner, DEPTH] + 50
        found = np.bincount(self.owner[turning], minlength=len(self.bar)) > 0
        found &= np.isfinite(reach).all(axis=0) & (size[:, opening] >= 3 * self.diameter)
        found &= (self.low[:, DEPTH] > 0) & (self.low[:, DEPTH] <= _NEAR_FACE)
        found &= self.flat_across(STATION if opening == LEVEL else LEVEL)
        radius = self.diameter[found, None] / 2
        low, high = self.low[found] - radius, self.high[found] + radius
        leg = reach.min(axis=0)[found] - low[:, DEPTH] + self.error[found]
        return UBars(self.bar[found], self.diameter[found], low, high, leg)


def bars_in(structure: Structure, zones: Sequence[Zone]) -> list[NearbyBars]:
    """Per zone, the bars that enter it, each whole."""
    bars = structure.bars
    bounds = np.array([zone.bounds for zone in zones]).reshape(-1, 2, 3)
    low, high = np.zeros((0, 3)), np.zeros((0, 3))
    if len(bars) and zones:
        low = np.minimum.reduceat(np.minimum(bars.start, bars.end), bars.first_segment[:-1])
        high = np.maximum.reduceat(np.maximum(bars.start, bars.end), bars.first_segment[:-1])
    near, candidates = overlapping_boxes(bounds[:, 0], bounds[:, 1], low, high)
    by_zone = indices_by(near)
    found = []
    for index, zone in enumerate(zones):
        rough = _localised(structure, zone.frame, candidates[by_zone.get(index, [])])
        inside = ((rough.high >= zone.low) & (rough.low <= zone.high)).all(axis=1)
        found.append(_localised(structure, zone.frame, rough.bar[inside]))
    return found


def _localised(structure: Structure, frame: Frame, chosen: Ints) -> NearbyBars:
    bars = structure.bars
    segments = bars.segments_of(chosen)
    start, end = frame.local(bars.start[segments]), frame.local(bars.end[segments])
    owner = np.searchsorted(chosen, bars.bar_of[segments])
    low, high = np.full((len(chosen), 3), np.inf), np.full((len(chosen), 3), -np.inf)
    np.minimum.at(low, owner, np.minimum(start, end))
    np.maximum.at(high, owner, np.maximum(start, end))
    straight = bars.radius[segments] == 0
    return NearbyBars(chosen, bars.diameter[chosen], bars.error[chosen], low, high, owner, start, end, straight)


def unread_in(structure: Structure, zones: Sequence[Zone], storeys: Sequence[str | None]) -> list[bool]:
    """Per zone, whether an unread bar may lie in it. One with no known place may be anywhere on its storey."""
    unread = [entry for entry in structure.unread if entry.kind in ("rebar", "mesh")]
    lost = {entry.element.storey for entry in unread if entry.bounds is None}
    boxes = np.array([entry.bounds for entry in unread if entry.bounds is not None]).reshape(-1, 2, 3)
    bounds = np.array([zone.bounds for zone in zones]).reshape(-1, 2, 3)
    met = set(overlapping_boxes(bounds[:, 0], bounds[:, 1], boxes[:, 0], boxes[:, 1])[0].tolist())
    return [i in met or bool(lost and (storey is None or lost & {storey, None})) for i, storey in enumerate(storeys)]


def measured_cover(cover: float, error: float) -> float:
    """A cover, to the whole millimetre where the bar's own error would otherwise tip a table's row."""
    return float(round(cover)) if abs(cover - round(cover)) <= 0.15 + error else round(float(cover), 2)
