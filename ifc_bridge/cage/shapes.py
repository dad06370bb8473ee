"""What a bar's own shape says, whatever member it lies in."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import Rows
from ..geometry.vectors import Flags, Floats, Ints, dot, least_of_each, length


@frozen
class Bends(Rows):
    """A bend runs from its `first` segment to its `last`. A sharp corner has radius 0 and lies before `first`."""

    bar: Ints
    first: Ints
    last: Ints
    radius: Floats
    degrees: Floats
    point: Floats


@frozen
class BarShapes:
    bars: Bars

    @cached_property
    def straight(self) -> Flags:
        """Per segment: a leg, not the chord of a bend."""
        return self.bars.radius == 0

    @cached_property
    def kink(self) -> Floats:
        """Per segment, the degrees by which it turns from the one before."""
        direction, kink = self.bars.direction, np.zeros(len(self.bars.start))
        kink[1:] = np.degrees(np.arccos(np.clip(dot(direction[1:], direction[:-1]), -1, 1)))
        kink[self.bars.first_segment[:-1]] = 0
        return kink

    @cached_property
    def turning(self) -> Floats:
        """Per bar, all its turns added up, in degrees."""
        return np.bincount(self.bars.bar_of, self.kink, len(self.bars))

    @cached_property
    def spread(self) -> Floats:
        """Per bar a 3 x 3 matrix S: `u @ S @ u` is the share of the bar that runs along the direction u."""
        bars, spread = self.bars, np.empty((len(self.bars), 3, 3))
        share = bars.path / bars.length[bars.bar_of]
        for i in range(3):
            weighted = bars.direction[:, i] * share
            for j in range(i + 1):
                summed = np.add.reduceat(weighted * bars.direction[:, j], bars.first_segment[:-1])
                spread[:, i, j] = spread[:, j, i] = summed
        return spread

    def share_along(self, bars: Ints, directions: Floats) -> Floats:
        """The share of each bar that runs along a direction of its own."""
        return dot(np.vecdot(self.spread.take(bars, 0), directions[:, None]), directions)

    @cached_property
    def _principal(self) -> tuple[Floats, Floats]:
        """Per bar, the least share that runs along any direction, and that direction."""
        least, normal = np.zeros(len(self.bars)), np.zeros((len(self.bars), 3))
        bent = self.bars.segment_count > 1
        shares, directions = np.linalg.eigh(self.spread[bent])
        least[bent], normal[bent] = shares[:, 0], directions[:, :, 0]
        return least, normal

    @property
    def normal(self) -> Floats:
        """Per bar, the normal of the plane that it is bent in; a helix's axis; zero for a bar of one segment."""
        return self._principal[1]

    @cached_property
    def flat(self) -> Flags:
        return self._principal[0] < 0.02

    @cached_property
    def centre(self) -> Floats:
        bars = self.bars
        share, firsts = bars.path / bars.length[bars.bar_of], bars.first_segment[:-1]
        sums = [np.add.reduceat((a + b) * share, firsts) for a, b in zip(bars.start.T, bars.end.T, strict=True)]
        return np.column_stack(sums) / 2

    @cached_property
    def tips(self) -> Floats:
        """Per bar, its first and its last point: (bars, 2, 3)."""
        bars = self.bars
        return np.stack([bars.start[bars.first_segment[:-1]], bars.end[bars.first_segment[1:] - 1]], axis=1)

    @cached_property
    def closed(self) -> Flags:
        """Per bar: a link or hoop that goes all the way round."""
        apart = length(self.tips[:, 1] - self.tips[:, 0])
        return self.flat & (self.turning >= 260) & (apart < 0.26 * self.bars.length) & ~self.helix

    @cached_property
    def helix(self) -> Flags:
        """Per bar: two turns or more about one axis, as a spiral or a continuous square link."""
        helix = (self.turning > 700) & (self._principal[0] < 0.2)
        low, high = self.bars.extents(np.flatnonzero(helix), self.normal[helix])
        helix[helix] = high - low > 4 * self.bars.diameter[helix]
        return helix

    @cached_property
    def longest(self) -> Ints:
        """Per bar, its longest segment; the first of equals."""
        return least_of_each(self.bars.bar_of, -np.round(self.bars.chord))

    @cached_property
    def hairpin_back(self) -> Floats:
        """Per bar bent to a U, the vector across from one leg to the other; zero for other bars."""
        bars = self.bars
        first, last = bars.first_segment[:-1], bars.first_segment[1:] - 1
        back = bars.start[last] - bars.end[first]
        back -= dot(back, bars.direction[first])[:, None] * bars.direction[first]
        is_u = (dot(bars.direction[first], bars.direction[last]) < -0.98) & (np.abs(self.turning - 180) < 15)
        # A straight bar with one 180° hook is no U.
        legs = np.array([bars.chord[first], bars.chord[last]])
        is_u &= legs.min(axis=0) > 0.25 * legs.max(axis=0)
        return back * is_u[:, None]

    @cached_property
    def bends(self) -> Bends:
        bars = self.bars
        follows = np.ones(len(bars.radius), dtype=bool)
        follows[bars.first_segment[:-1]] = False
        before = np.roll(bars.radius, 1)
        chords = np.flatnonzero(~self.straight)
        opens = np.flatnonzero(~(follows & (np.abs(bars.radius - before) <= 0.02 * before + 1e-8))[chords])
        first, last = chords[opens], chords[np.r_[opens[1:], len(chords)][: len(opens)] - 1]
        degrees = np.add.reduceat(np.degrees(bars.path[chords] / bars.radius[chords]), opens)
        curved = Bends(bars.bar_of[first], first, last, bars.radius[first], degrees, bars.end[(first + last) // 2])
        corner = np.flatnonzero(follows & self.straight & (before == 0) & (self.kink > 1))
        sharp = Bends(
            bars.bar_of[corner], corner, corner - 1, np.zeros(len(corner)), self.kink[corner], bars.start[corner]
        )
        both = curved.followed_by(sharp)
        return both[np.argsort(both.first, kind="stable")]
