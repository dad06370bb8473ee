"""The links of a beam or column. Those at one station are a set, and each turn of a helix is one link."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once, length, ranges
from ...structure import Kind
from ..cage import Cage
from ..roles import Role

# Links nearer than this, or than three diameters, to the first of a set belong to it.
_ONE_STATION = 45.0
# Shares of a set's height. A leg must pass all three, which a hook's tail, a cap or a boot link does not.
_LEVELS = np.array([0.5, 0.17, 0.83])


@frozen
class Links(Rows):
    """In order along the member. `low` and `high` are the corners of the box round the centre line, in y and z."""

    bar: Ints
    x: Floats
    low: Floats
    high: Floats
    first_segment: Ints
    segment_count: Ints


@frozen
class ShearLegs:
    """Per set: the legs that cross a beam from its bottom to its top."""

    area: Floats
    degrees: Floats
    # The part of `area` that is bent links, not straight bars.
    bent_area: Floats
    # Per leg.
    set_of: Ints
    y: Floats
    leg_area: Floats


@frozen
class Gaps(Rows):
    """Lengths without a link, between the sets `before` and `after`; -1 stands for a support, a void or an end."""

    start: Floats
    end: Floats
    before: Ints
    after: Ints
    # How much of it may be taken up by a support that is not modelled.
    doubtful: Floats

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @property
    def between_links(self) -> Flags:
        return (self.before >= 0) & (self.after >= 0)


@frozen
class LinkSets:
    cage: Cage
    member: int
    links: Links
    # Per link; sets are numbered along the member.
    set_of: Ints

    def __len__(self) -> int:
        return len(self._firsts)

    @cached_property
    def _firsts(self) -> Ints:
        return np.flatnonzero(np.diff(self.set_of, prepend=-1))

    @cached_property
    def x(self) -> Floats:
        return self.links.x[self._firsts]

    @cached_property
    def _last_x(self) -> Floats:
        return np.maximum.reduceat(self.links.x, self._firsts)

    @cached_property
    def low(self) -> Floats:
        return np.minimum.reduceat(self.links.low, self._firsts)

    @cached_property
    def high(self) -> Floats:
        return np.maximum.reduceat(self.links.high, self._firsts)

    def rows_of(self, sets: Ints) -> Ints:
        """The links of some sets; -1 has none."""
        chosen = np.zeros(len(self) + 1, dtype=bool)
        chosen[sets] = True
        return np.flatnonzero(chosen[self.set_of])

    def bars_of(self, sets: Ints) -> Ints:
        return each_once(self.links.bar[self.rows_of(sets)])

    def segments_of(self, rows: Ints) -> Ints:
        return ranges(self.links.first_segment[rows], self.links.segment_count[rows])

    def between(self, first: float, last: float) -> Ints:
        return np.flatnonzero((self._last_x >= first) & (self.x <= last))

    def gaps(self, among: Flags, first: float, last: float, doubtful: tuple[float, float] = (0, 0)) -> Gaps:
        """Between two stations, counting only the sets `among`."""
        sets = self.between(first, last)
        sets = sets[among[sets]]
        start, end = np.r_[first, self.x[sets]], np.r_[self.x[sets], last]
        # A pair of links next to a single one is not further from it than their pitch.
        end[1:-1] = start[1:-1] + np.minimum(np.diff(self.x[sets]), np.diff(self._last_x[sets]))
        doubt = np.zeros(len(start))
        doubt[0] += doubtful[0]
        doubt[-1] += doubtful[1]
        gaps = Gaps(start, end, np.r_[-1, sets], np.r_[sets, -1], doubt)
        return gaps[gaps.length > 1]

    @cached_property
    def closed(self) -> Flags:
        """Per set: it has a link that goes all the way round, or pieces that together do."""
        shapes, bar = self.cage.shapes, self.links.bar
        whole = np.bincount(self.set_of, shapes.closed[bar] | shapes.helix[bar], len(self)) > 0
        opening = self._opening
        return whole | ((np.bincount(self.set_of, opening > 0) > 0) & (np.bincount(self.set_of, opening < 0) > 0))

    @cached_property
    def _opening(self) -> Floats:
        """Per link: +1 for a plain U that is open upwards, -1 downwards, else 0."""
        bars, bar = self.cage.bars, self.links.bar
        upwards = -bars.direction[bars.first_segment[bar]] @ self.cage.forms[self.member].normal
        return np.round(upwards) * (length(self.cage.shapes.hairpin_back[bar]) > 0)

    @cached_property
    def shear_legs(self) -> ShearLegs:
        bars, links, frame = self.cage.bars, self.links, self.cage.forms[self.member].frame
        segments = self.segments_of(np.arange(len(links)))
        link = np.repeat(np.arange(len(links)), links.segment_count)
        a, b = frame.local(bars.start[segments]), frame.local(bars.end[segments])
        levels = (self.low[:, 1:] + _LEVELS * (self.high - self.low)[:, 1:])[self.set_of[link]]
        passes = (a[:, 2:] > levels) != (b[:, 2:] > levels)
        passes &= (self.high - self.low)[self.set_of[link], 1:] > 50
        # Two U-bars lapped to form one link have two legs, not four.
        from_both = (np.bincount(self.set_of, self._opening > 0) > 0)[self.set_of] & (self._opening < 0)
        passes[:, 1] &= ~from_both[link]
        row, level = np.nonzero(passes)
        bar, set_of = links.bar[link[row]], self.set_of[link[row]]
        areas = np.bincount(3 * set_of + level, bars.area[bar], 3 * len(self)).reshape(-1, 3)
        counted = level == np.round(areas, 1).argmin(axis=1)[set_of]
        row, level, bar, set_of = row[counted], level[counted], bar[counted], set_of[counted]

        step = b[row] - a[row]
        y = a[row, 1] + step[:, 1] * (levels[row, level] - a[row, 2]) / step[:, 2]
        angle = np.degrees(np.arctan2(np.abs(step[:, 2]), np.abs(step[:, 0])))
        degrees = np.full(len(self), 90.0)
        # A link is often drawn a little out of its plane, so that its hooks pass each other.
        np.minimum.at(degrees, set_of, np.where((angle > 85) | self.cage.shapes.helix[bar], 90, np.round(angle, 1)))
        bent = np.bincount(set_of, bars.area[bar] * (self.cage.shapes.turning[bar] > 80), len(self))
        return ShearLegs(areas.min(axis=1), degrees, bent, set_of, y, bars.area[bar])


def link_sets(cage: Cage, member: int) -> LinkSets:
    links = _links(cage, member, _link_bars(cage, member))
    reach = np.maximum(_ONE_STATION, 3 * cage.bars.diameter[links.bar]) + 0.05
    set_of, count, opened = [], -1, -np.inf
    for x, within in zip(links.x.tolist(), reach.tolist(), strict=True):
        if x - opened > within:
            count, opened = count + 1, x
        set_of.append(count)
    return LinkSets(cage, member, links, np.array(set_of, dtype=int))


def _link_bars(cage: Cage, member: int) -> Ints:
    """The member's own links, and those round its axis that a slab or the next member hosts."""
    bars, shapes, form = cage.bars, cage.shapes, cage.forms[member]
    near = cage.touching_bars(member)
    is_link, hosted = cage.role[near] == Role.LINK, cage.host[near] == member
    others = near[~(is_link & hosted) & (np.abs(shapes.normal[near] @ form.axis) > 0.7) & (shapes.turning[near] > 170)]
    if len(others):
        segments, counts = bars.segments_of(others), np.diff(bars.first_segment)[others]
        a, b = form.frame.local(bars.start[segments]), form.frame.local(bars.end[segments])
        firsts, within = np.cumsum(counts) - counts, np.abs(a) < form.size / 2 + 30
        accepted = (cage.role[others] == Role.LINK) & np.logical_and.reduceat(within[:, 1], firsts)
        if cage.members[member].kind is Kind.BEAM:
            # An open link whose ends turn out into the slab still has two legs in the web.
            legs = np.add.reduceat(1 * (within[:, 1] & (np.abs(b - a)[:, 2] > 0.5 * form.size[2])), firsts)
            accepted |= (legs >= 2) & (cage.stated_role[bars.owner[others]] < 0)
        else:
            accepted &= np.logical_and.reduceat(within[:, 2], firsts)
        others = others[accepted]
    return np.union1d(near[is_link & hosted], others)


def _links(cage: Cage, member: int, chosen: Ints) -> Links:
    if not len(chosen):
        return Links(chosen, np.zeros(0), np.zeros((0, 2)), np.zeros((0, 2)), chosen, chosen)
    bars, frame = cage.bars, cage.forms[member].frame
    segments = bars.segments_of(chosen)
    a, b, bar = frame.local(bars.start[segments]), frame.local(bars.end[segments]), bars.bar_of[segments]
    turn = np.zeros(len(segments), dtype=int)
    for helix in chosen[cage.shapes.helix[chosen]].tolist():
        turn[bar == helix] = _turns(a[bar == helix], b[bar == helix])
    firsts = np.flatnonzero(np.r_[True, (np.diff(bar) != 0) | (np.diff(turn) != 0)])
    low, high = np.minimum.reduceat(np.minimum(a, b), firsts), np.maximum.reduceat(np.maximum(a, b), firsts)
    path = bars.path[segments]
    x = np.add.reduceat(path * (a[:, 0] + b[:, 0]) / 2, firsts) / np.add.reduceat(path, firsts)
    links = Links(bar[firsts], x, low[:, 1:], high[:, 1:], segments[firsts], np.diff(np.r_[firsts, len(segments)]))
    for helix in chosen[cage.shapes.helix[chosen]].tolist():
        turns, stations = np.flatnonzero(links.bar == helix), _turn_stations(a[bar == helix], b[bar == helix])
        rows = turns[np.minimum(np.arange(len(stations)), len(turns) - 1)]
        links = links[links.bar != helix].followed_by(replace(links[rows], x=stations))
    return _drawn_once(cage, links[np.argsort(np.round(links.x, 1), kind="stable")])


def _windings(a: Floats, b: Floats) -> Floats:
    """At each point of a helix, how many turns it has made."""
    points = np.r_[a, b[-1:]][:, 1:]
    about = points - (points.min(axis=0) + points.max(axis=0)) / 2
    angle = np.unwrap(np.arctan2(about[:, 1], about[:, 0]))
    return np.maximum.accumulate((angle - angle[0]) * np.sign(angle[-1] - angle[0])) / (2 * np.pi)


def _turns(a: Floats, b: Floats) -> Ints:
    """Per segment of a helix, its turn. What is left over at the end joins the last whole turn."""
    windings = _windings(a, b)
    return np.minimum(np.floor(windings[:-1] + 1e-6), max(np.floor(windings[-1] + 0.02) - 1, 0)).astype(int)


def _turn_stations(a: Floats, b: Floats) -> Floats:
    """Where each turn of a helix begins, and where the last one ends."""
    windings = _windings(a, b)
    return np.interp(np.r_[np.arange(0, windings[-1] - 0.02), windings[-1]], windings, np.r_[a[:, 0], b[-1, 0]])


def _drawn_once(cage: Cage, links: Links) -> Links:
    """Without links that lie in the very place of another."""
    place = np.c_[links.x, links.low, links.high, cage.bars.length[links.bar]]
    facing = cage.shapes.centre[links.bar]
    twice = np.zeros(len(links), dtype=bool)
    for step in range(1, min(len(links), 6)):
        same = np.abs(place[step:] - place[:-step]).max(axis=1) < 2
        twice[step:] |= same & (length(facing[step:] - facing[:-step]) < 2)
    return links[~twice]
