"""Every physical bar of a model as a centre line, in flat arrays."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..checks.frozen import frozen
from .geometry.vectors import Flags, Floats, Ints, dot, length, ranges


@frozen
class Bars:
    """Bars are numbered from 0, those of one element together. Each is a chain of segments.

    A segment is either a whole straight leg (`radius` 0; two legs in a row meet at a sharp corner, whose radius is
    unknown) or one chord of a bend (`radius` that of the centre line). A bend that was exported as short facets, or as
    a mesh, has its recovered radius. A hoop or a helix is all chords.
    """

    # Per bar.
    owner: Ints  # index into Structure.reinforcing
    diameter: Floats  # nominal, as settled
    error: Floats  # how far the true centre line may lie from this one; 0 for lines and arcs read analytically
    first_segment: Ints  # one more than there are bars: bar i has segments first_segment[i]:first_segment[i + 1]
    # Per segment.
    start: Floats
    end: Floats
    radius: Floats

    def __len__(self) -> int:
        return len(self.owner)

    @cached_property
    def bar_of(self) -> Ints:
        """Per segment, its bar."""
        return np.repeat(np.arange(len(self)), np.diff(self.first_segment))

    @cached_property
    def _steps(self) -> tuple[Floats, Floats]:
        step = self.end - self.start
        chord = length(step)
        step /= np.maximum(chord, 1e-300)[:, None]
        return chord, step

    @cached_property
    def chord(self) -> Floats:
        """Per segment, the distance between its ends."""
        return self._steps[0]

    @cached_property
    def direction(self) -> Floats:
        return self._steps[1]

    @cached_property
    def path(self) -> Floats:
        """Per segment, the length of bar that it stands for: the arc, where it is a chord."""
        radius = np.where(self.radius > 0, self.radius, 1.0)
        return np.where(self.radius > 0, 2 * radius * np.arcsin(np.minimum(self.chord / (2 * radius), 1)), self.chord)

    @cached_property
    def station(self) -> Floats:
        """Per segment, the length of its bar before it."""
        before = np.cumsum(self.path) - self.path
        return before - before[self.first_segment[self.bar_of]]

    @cached_property
    def length(self) -> Floats:
        """Per bar, along the centre line."""
        return np.bincount(self.bar_of, self.path, minlength=len(self))

    @cached_property
    def area(self) -> Floats:
        return np.pi * self.diameter**2 / 4

    @cached_property
    def ordinal(self) -> Ints:
        """Per bar, its number within its element, from 0."""
        return np.arange(len(self)) - np.searchsorted(self.owner, self.owner)

    @cached_property
    def segment_count(self) -> Ints:
        return np.diff(self.first_segment)

    def segments_of(self, bars: Ints) -> Ints:
        return ranges(self.first_segment[bars], self.segment_count[bars])

    def points_of(self, bar: int) -> Floats:
        first, after = self.first_segment[bar : bar + 2]
        return np.vstack([self.start[first:after], self.end[after - 1]])

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """Per bar, the lowest and the highest corner of the box round its centre line."""
        firsts, last = self.first_segment[:-1], self.end[self.first_segment[1:] - 1]
        low, high = np.minimum.reduceat(self.start, firsts), np.maximum.reduceat(self.start, firsts)
        return np.minimum(low, last), np.maximum(high, last)

    def extents(self, bars: Ints, along: Floats) -> tuple[Floats, Floats]:
        """How far back and forward each of `bars` reaches along one direction, or each along its own."""
        counts, segments = self.segment_count[bars], self.segments_of(bars)
        afters, starts = counts.cumsum(), self.start.take(segments, 0)
        corners = starts @ along if along.ndim == 1 else dot(starts, along.repeat(counts, axis=0))
        firsts, last = afters - counts, dot(self.end.take(segments[afters - 1], 0), along)
        low, high = np.minimum.reduceat(corners, firsts), np.maximum.reduceat(corners, firsts)
        return np.minimum(low, last), np.maximum(high, last)

    def segment_at(self, bars: Ints, end: Ints | Flags) -> Ints:
        """The first segment of each bar where `end` is 0, and the last where it is 1."""
        return self.first_segment[bars + end] - end

    def point_on(self, segments: Ints, shares: Floats) -> Floats:
        start = self.start.take(segments, axis=0)
        return start + shares[:, None] * (self.end.take(segments, axis=0) - start)
