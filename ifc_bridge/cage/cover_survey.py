"""The cover of all bars to all members, filled in as it is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..geometry.vectors import Floats, Ints, each_once, is_in, rows_of, slices_of
from .batches import InBatches
from .cover import REACH, CoverGauge, Covers
from .embedment import Stretches
from .excursions import Exits, Outing

if TYPE_CHECKING:
    from .cage import Cage


class CoverSurvey:
    def __init__(self, cage: Cage, inside: Stretches, exits: Exits, member: Ints, bar: Ints) -> None:
        """`member` and `bar` pair, in rising order, each member with the bars whose nearest face it may have."""
        self._cage, self._inside, self._exit_bars, bars = cage, inside, exits.bar, cage.bars
        every, members = np.arange(len(bars) + 1), each_once(member).tolist()
        self._near = {each: bar[rows] for each, rows in zip(members, slices_of(member, members), strict=True)}
        self._first_inside = inside.segment.searchsorted(bars.first_segment)
        meant = exits[cage.excursions.kind[exits.excursion] != Outing.BREAKS_SURFACE]
        self._meant = meant[meant.bar.argsort(kind="stable")]
        self._first_meant = self._meant.bar.searchsorted(every)

        out = cage.excursions[(cage.excursions.kind == Outing.BREAKS_SURFACE) & (cage.excursions.member >= 0)]
        on_face = out.point - out.height[:, None] * out.normal
        self._broken = Covers(out.bar, out.member, -out.height, bars.first_segment[out.bar], out.point, on_face)
        self._first_broken = out.bar.searchsorted(every)

        # A row for each pair, bar by bar. Its cover stays at REACH if the bar is no nearer.
        order, count = bar.argsort(kind="stable"), len(bar)
        bar, member, points = bar[order], member[order], np.zeros((2, count, 3))
        self._table = Covers(bar, member, np.full(count, REACH), np.zeros(count, dtype=int), *points)
        self._first_row, self._keys = bar.searchsorted(every), bar * len(cage.members) + member
        self._side_cover, self._bar_is_done = np.full(len(bars.start), REACH), np.zeros(len(bars), dtype=bool)
        self._measured = InBatches(self._measure, self._near)

    def covers(self, bars: Ints) -> Covers:
        bars = each_once(bars)
        self._complete(bars)
        rows = rows_of(self._first_row, bars)
        rows = rows[self._table.cover[rows] < REACH]
        found = self._table[rows[self._table.member[rows].argsort(kind="stable")]]
        if len(self._broken):
            found = found.followed_by(self._broken[rows_of(self._first_broken, bars)])
            found = found[found.member.argsort(kind="stable")]
        return found

    def side_cover(self, segments: Ints) -> Floats:
        self._complete(self._cage.bars.bar_of[segments].reshape(-1))
        return self._side_cover[segments]

    def gauge(self, members: list[int]) -> CoverGauge:
        """For the stretches of bar that lie in some members, or in their neighbours within reach of them."""
        cage, inside, firsts, joints = self._cage, self._inside, self._first_inside, {}
        near = [self._near.get(member, firsts[:0]) for member in members]
        for member, bars in zip(members, near, strict=True) if len(self._meant) or len(cage.drilled) else ():
            leaving = self._meant[rows_of(self._first_meant, bars)]
            if len(cage.drilled):
                leaving = leaving.followed_by(self._flush_mouths(member))
            if len(leaving):
                form = cage.forms[member]
                joints[member] = leaving, None if form.linear else form.normal
        bars = np.concatenate(near)
        rows = rows_of(firsts, bars)
        against = np.repeat(members, list(map(len, near))).repeat(firsts[bars + 1] - firsts[bars])
        own = Stretches(inside.segment[rows], inside.enter[rows], inside.leave[rows], against)
        return CoverGauge(cage.bars, own, joints)

    def _flush_mouths(self, member: int) -> Exits:
        """A bonded bar that is modelled only as far as the drilled face leaves the concrete there."""
        cage, bars = self._cage, self._cage.bars
        bar, end, _ = cage.drilled[cage.drilled[:, 2] == member].T
        flush = (cage.host[bar] == member) & ~is_in(bar, self._exit_bars)
        bar, end = bar[flush], end[flush]
        segment = bars.segment_at(bar, 1 - end)
        point, outwards = bars.point_on(segment, 1.0 - end), bars.direction[segment] * (1 - 2 * end)[:, None]
        return Exits(
            np.full(len(bar), -1), bar, bars.length[bar] * (1 - end), point, outwards, np.full(len(bar), member)
        )

    def _complete(self, bars: Ints) -> None:
        """Measures to every member near some bars."""
        if len(bars := bars[~self._bar_is_done[bars]]):
            members = np.bincount(self._table.member[rows_of(self._first_row, bars)]).nonzero()[0]
            self._bar_is_done[bars] = all(self._measured[member] for member in members.tolist())

    def _measure(self, members: list[int]) -> list[bool]:
        gauge, table = self.gauge(members), self._table
        found = gauge.measure_each({member: self._cage.exposed[member] for member in members})
        np.minimum.at(self._side_cover, gauge.segment, gauge.side_cover)
        rows = self._keys.searchsorted(found.bar * len(self._cage.members) + found.member)
        table.cover[rows], table.segment[rows] = found.cover, found.segment
        table.on_bar[rows], table.on_face[rows] = found.on_bar, found.on_face
        return [True] * len(members)
