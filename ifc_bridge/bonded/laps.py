"""The cast-in bar that each bonded bar laps, and how many bonded bars share it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..cage.cage import Cage
from ..cage.exposure import Patch
from ..cage.roles import Role
from ..geometry.pairs import PARALLEL, overlapping_boxes
from ..geometry.vectors import Flags, Floats, Ints, dot, least_of_each, length, unit
from .faces import side_distance
from .holes import Hole

# A parallel cast-in bar with a wider clear gap than this is not lapped.
WIDEST_LAP = 200.0
# Between axes: further than α2 of a cast-in bar looks.
_NEXT_BAR = 600.0


class Lapped(NamedTuple):
    """The cast-in bar beside a hole. Its `cover` and `spacing` are infinite where no face or bar is near."""

    bar: int
    gap: float
    c1: float
    overlap: float
    cover: float
    spacing: float
    start: Floats
    end: Floats
    # How many bonded bars' forces it takes: 1, or more where the cast-in bars are the fewer.
    sharing: float


class CastInLegs:
    """Those that can take over a force: not the legs of links, nor the tails of hooks."""

    def __init__(self, cage: Cage, cast_in: Ints, member: int, patches: Sequence[Patch]) -> None:
        self.bars, self.form, self.patches = cage.bars, cage.forms[member], patches
        segments = self.bars.segments_of(cast_in)
        bar = self.bars.bar_of[segments]
        plain = (cage.shapes.turning[bar] < 20) & (cage.stated_role[self.bars.owner[bar]] != Role.SECONDARY)
        self.legs = segments[cage.shapes.straight[segments] & (cage.running[segments] | plain)]

    def lapped_by(self, holes: Sequence[Hole], others: Sequence[Hole]) -> dict[int, Lapped]:
        """By index in `holes`. The `others` may lap the same bars."""
        every = [*holes, *others]
        mouth, tip = np.array([hole.mouth for hole in every]), np.array([hole.tip for hole in every])
        bars, axis, ds = self.bars, unit(tip - mouth), self.bars.diameter[[hole.bar for hole in every]]
        i, leg, first, last, offset = self._beside(mouth, tip, WIDEST_LAP + 40)
        other = bars.bar_of[leg]
        gap = length(offset) - (ds[i] + bars.diameter[other]) / 2
        excess = np.maximum(gap - np.minimum(4 * ds[i], 50), 0)
        fits = np.flatnonzero(
            (gap <= WIDEST_LAP) & ((excess == 0) | ~self._at_opposite_faces(mouth[i], axis[i], offset))
        )
        # The nearest, unless it stops so soon that one further off gives the longer lap.
        rows = fits[least_of_each(i[fits], (np.round(excess - (last - first), -1) + gap / 1000)[fits])]
        # Bars that come from the two ends of a cast-in bar do not add up.
        end = 2 * leg + (dot(axis[i], bars.direction[leg]) > 0)
        overlap = np.zeros(len(every))
        overlap[i[rows]] = (last - first)[rows]
        as_long = fits[(last - first)[fits] >= overlap[i[fits]] - 50]
        own = np.flatnonzero(i[rows] < len(holes))
        sharing, rows = _sharing(i[as_long], end[as_long], i[rows], end[rows])[own], rows[own]
        i, other = i[rows], other[rows]
        gap, first, last = gap[rows], first[rows], last[rows]
        starts, ends = (mouth[i] + offset[rows] + t[:, None] * axis[i] for t in (first, last))
        cover = side_distance(self.patches, starts, ends)[0] - bars.diameter[other] / 2
        k, next_leg, _, _, apart = self._beside(starts, ends, _NEXT_BAR)
        clear = length(apart) - (bars.diameter[other[k]] + bars.diameter[bars.bar_of[next_leg]]) / 2
        # Not the bar itself, nor one that it is lapped or bundled with.
        counts, spacing = clear > 2, np.full(len(i), np.inf)
        np.minimum.at(spacing, k[counts], clear[counts])
        return {
            int(i[n]): Lapped(
                int(other[n]),
                gap[n],
                first[n],
                last[n] - first[n],
                cover[n],
                spacing[n],
                starts[n],
                ends[n],
                sharing[n],
            )
            for n in range(len(i))
        }

    def _beside(self, starts: Floats, ends: Floats, reach: float) -> tuple[Ints, Ints, Floats, Floats, Floats]:
        """Lines, with the cast-in legs parallel to them: from and to which station, and the widest offset there."""
        bars, legs = self.bars, self.legs
        low, high = np.minimum(starts, ends) - reach, np.maximum(starts, ends) + reach
        i, j = overlapping_boxes(
            low, high, np.minimum(bars.start[legs], bars.end[legs]), np.maximum(bars.start[legs], bars.end[legs])
        )
        parallel = np.abs(dot(unit(ends - starts)[i], bars.direction[legs[j]])) >= PARALLEL
        i, leg = i[parallel], legs[j[parallel]]
        axis = unit(ends - starts)[i]
        t0, t1 = dot(bars.start[leg] - starts[i], axis), dot(bars.end[leg] - starts[i], axis)
        first, last = np.maximum(np.minimum(t0, t1), 0), np.minimum(np.maximum(t0, t1), length(ends - starts)[i])
        near, far = (bars.point_on(leg, (t - t0) / (t1 - t0)) - starts[i] - t[:, None] * axis for t in (first, last))
        offset = np.where((length(far) > length(near))[:, None], far, near)
        keep = (last - first > 1) & (length(offset) <= reach)
        return i[keep], leg[keep], first[keep], last[keep], offset[keep]

    def _at_opposite_faces(self, points: Floats, axis: Floats, offset: Floats) -> Flags:
        """A top bar does not lap a bottom one."""
        form = self.form
        own, other = (form.frame.local(each)[:, 2] / form.size[2] for each in (points, points + offset))
        apart = (own * other < 0) & (np.minimum(np.abs(own), np.abs(other)) > 0.1)
        return apart & (np.abs(axis @ form.normal) < 0.5)


def _sharing(hole: Ints, end: Ints, chooser: Ints, chosen: Ints) -> Floats:
    """Per chosen cast-in bar, the bonded bars' forces that it takes, once each has spread over the bars it can lap.

    `hole` and `end` are all pairs that can lap; `chooser` and `chosen` are the nearest of each hole.
    """
    _, own, counts = np.unique(chosen, return_inverse=True, return_counts=True)
    if not (counts > 1).any():
        return np.ones(len(chooser))
    ends, end = np.unique(end, return_inverse=True)
    share = np.ones(len(hole))
    load = np.ones(len(ends))
    # Each round moves force from the more loaded bars to the less loaded.
    for _ in range(200):
        share /= load[end]
        share /= np.bincount(hole, share)[hole]
        load = np.bincount(end, share)
    return np.clip(np.round(load[ends.searchsorted(chosen)], 1), 1, counts[own])
