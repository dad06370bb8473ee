"""Which stretch of which bar lies in which member."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import Rows, overlapping_boxes
from ..geometry.solid import merged_stretches
from ..geometry.vectors import Flags, Floats, Ints, each_once, firsts_of_each, indices_by, least_of_each
from ..structure import Kind, Member
from .form import FormTable
from .shapes import BarShapes

# Members that lie closer than this touch: exporters round their coordinates.
HAIRLINE = 2.0
_ACROSS_A_HAIRLINE = HAIRLINE * np.array([0.83, 0.91, 0.87])


@frozen
class Stretches(Rows):
    """Parts of segments, from `enter` to `leave` as shares of the segment's length."""

    segment: Ints
    enter: Floats
    leave: Floats
    member: Ints

    def ends(self, bars: Bars) -> Floats:
        """The first point of each, and the last of each: (2, stretches, 3)."""
        ends = np.array([bars.start.take(self.segment, 0), bars.end.take(self.segment, 0)])
        if len(cut := (self.leave - self.enter < 1).nonzero()[0]):
            ends[:, cut] = [bars.point_on(self.segment[cut], share[cut]) for share in (self.enter, self.leave)]
        return ends


def member_bounds(members: Sequence[Member], margin: float = 0.0) -> tuple[Floats, Floats]:
    bounds = np.array([member.solid.bounds for member in members]).reshape(-1, 2, 3)
    return bounds[:, 0] - margin, bounds[:, 1] + margin


def stretches_in_members(bars: Bars, members: Sequence[Member]) -> Stretches:
    """Where members overlap, a stretch is listed for each."""
    nothing = np.zeros(0, dtype=int)
    found = []
    member_of, near = overlapping_boxes(*member_bounds(members), *bars.bounds)
    for member, rows in indices_by(member_of).items():
        segments = bars.segments_of(near[rows])
        index, enter, leave = members[member].solid.clip(bars.start.take(segments, 0), bars.end.take(segments, 0))
        found.append(Stretches(segments[index], enter, leave, np.full(len(index), member)))
    return Stretches(nothing, np.zeros(0), np.zeros(0), nothing).followed_by(*found)


def in_concrete(points: Floats, members: Sequence[Member]) -> Flags:
    inside = np.zeros(len(points), dtype=bool)
    member_of, near = overlapping_boxes(*member_bounds(members), points, points)
    for member, rows in indices_by(member_of).items():
        inside[near[rows]] |= members[member].solid.contains(points[near[rows]])
    return inside


def split_at_surface(bars: Bars, held: Stretches, members: Sequence[Member]) -> tuple[Stretches, Stretches]:
    """The stretches inside the concrete taken as one body, and those outside it, each in order along the bars."""
    # Nearly all segments lie wholly in one member.
    whole = np.zeros(len(bars.start), dtype=bool)
    whole[held.segment[(held.enter == 0) & (held.leave == 1)]] = True
    inside = _merged(bars, held[~whole[held.segment]])
    outside = _complement(bars, inside, np.flatnonzero(~whole))
    # A bar may lie exactly in the plane where two members meet.
    middle = bars.point_on(outside.segment, (outside.enter + outside.leave) / 2)
    between = in_concrete(middle + _ACROSS_A_HAIRLINE, members)
    between[between] = in_concrete(middle[between] - _ACROSS_A_HAIRLINE, members)
    return _with_whole(_merged(bars, inside.followed_by(outside[between])), whole), outside[~between]


def _with_whole(parts: Stretches, whole: Flags) -> Stretches:
    """Adds the segments that are `whole` to parts of the others, keeping the order."""
    segment = np.arange(len(whole)).repeat(whole + np.bincount(parts.segment, minlength=len(whole)))
    enter, leave, is_part = np.zeros(len(segment)), np.ones(len(segment)), ~whole[segment]
    enter[is_part], leave[is_part] = parts.enter, parts.leave
    return Stretches(segment, enter, leave, np.broadcast_to(-1, len(segment)))


def _merged(bars: Bars, stretches: Stretches) -> Stretches:
    gap = HAIRLINE / bars.chord[stretches.segment]
    segment, enter, leave = merged_stretches(stretches.segment, stretches.enter, stretches.leave, gap)
    return Stretches(segment, enter, leave, np.full(len(segment), -1))


def _complement(bars: Bars, inside: Stretches, every: Ints) -> Stretches:
    """What lies outside, of the segments `every`."""
    segment = np.concatenate([every, inside.segment])
    enter = np.concatenate([np.zeros(len(every)), inside.leave])
    leave = np.concatenate([np.ones(len(every)), inside.enter])
    enter, leave = enter[np.lexsort((enter, segment))], leave[np.lexsort((leave, segment))]
    segment = np.sort(segment)
    outside = Stretches(segment, enter, leave, np.full(len(segment), -1))
    return outside[((leave - enter) * bars.chord[segment] > 0.05) | (leave - enter == 1)]


@frozen
class Holdings(Rows):
    """How much of a bar's length a member holds."""

    bar: Ints
    member: Ints
    length: Floats

    def summed(self) -> Holdings:
        """One row for each bar and member, without those that only graze."""
        step = int(self.member.max(initial=0)) + 1
        # The rows of one bar mostly follow one another, so that few are left to sort.
        keys = self.bar * step + self.member
        firsts = np.flatnonzero(firsts_of_each(keys))
        pairs, pair_of = np.unique(keys[firsts], return_inverse=True)
        lengths = np.bincount(pair_of, np.add.reduceat(self.length, firsts), len(pairs))
        return Holdings(pairs // step, pairs % step, lengths)[lengths > HAIRLINE]


def holdings(bars: Bars, held: Stretches) -> Holdings:
    return Holdings(
        bars.bar_of[held.segment], held.member, (held.leave - held.enter) * bars.path[held.segment]
    ).summed()


def hosts(shapes: BarShapes, held: Holdings, members: Sequence[Member], forms: FormTable) -> Ints:
    """Per bar, the member that holds most of it, or -1.

    Where overlapping members hold it alike, it goes to the one that it reinforces: a beam or column that it runs
    along or wraps, and failing that the smaller.
    """
    bars, beam = shapes.bars, forms.of_kind(Kind.BEAM)
    along = shapes.share_along(held.bar, forms.axis[held.member])
    # A bar that runs through a row of beams is theirs, though one slab that overlaps them all holds more of it.
    along_beam = beam[held.member] & (along > 0.7)
    in_beams = np.bincount(held.bar, held.length * along_beam, len(bars)) > 0.7 * bars.length
    eligible, most = along_beam | ~in_beams[held.bar], np.zeros(len(bars))
    np.maximum.at(most, held.bar[eligible], held.length[eligible])
    eligible &= held.length >= 0.98 * most[held.bar] - HAIRLINE
    bar, member, along = held.bar[eligible], held.member[eligible], along[eligible]

    volume = np.ones(len(members))
    rivals = each_once(member[np.bincount(bar)[bar] > 1])
    volume[rivals] = [max(members[rival].solid.volume, 1.0) for rival in rivals.tolist()]
    fits = np.where(along > 0.7, 200, np.where(along < 0.02, 100, -100)) + 50 * ~beam[member]
    # Of two secant piles, the one that holds the rest of the cage.
    fits = fits + 0.05 * np.log10(np.bincount(member)[member])
    chosen = least_of_each(bar, np.round(np.log10(volume[member]) - fits * forms.linear[member], 4))
    host = np.full(len(bars), -1)
    host[bar[chosen]] = member[chosen]
    return host
