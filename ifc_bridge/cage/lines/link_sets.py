"""The links of a beam or column. Those at one station are a set, and each turn of a helix is one link."""

from __future__ import annotations

from dataclasses import field, replace
from functools import cached_property

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once, length, ranges
from ...structure import Kind
from ..cage import Cage
from ..roles import Role
from .outline import Box

# Links nearer than this, or than three diameters, to the first of a set belong to it.
_ONE_STATION = 45.0
# Shares of a set's height. A leg must pass all three, which a hook's tail, a cap or a boot link does not.
_LEVELS = np.array([0.5, 0.17, 0.83])
_QUARTERS = np.array([0, 0.25, 0.5, 0.75])[:, None, None]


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
class Passes(Rows):
    """Each place where a link passes one of three levels of its set, the first of which is its middle."""

    link: Ints
    level: Ints
    bar: Ints
    set_of: Ints
    # The segment that passes, in the member's frame, and the level's own y or z.
    start: Floats
    step: Floats
    at: Floats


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
    # Per set, its first link.
    _firsts: Ints
    _passes: dict[int, Passes] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self._firsts)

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
        return chosen[self.set_of].nonzero()[0]

    def bars_of(self, sets: Ints) -> Ints:
        return each_once(self.links.bar[self.rows_of(sets)])

    def segments_of(self, rows: Ints) -> Ints:
        return ranges(self.links.first_segment[rows], self.links.segment_count[rows])

    def between(self, first: float, last: float) -> Ints:
        return ((self._last_x >= first) & (self.x <= last)).nonzero()[0]

    def nearest(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    @cached_property
    def _segments(self) -> tuple[Ints, Floats, Floats]:
        """Link by link, each segment's link, start and end in the member's frame."""
        bars, links, frame = self.cage.bars, self.links, self.cage.forms[self.member].frame
        segments = ranges(links.first_segment, links.segment_count)
        start, end = frame.local(bars.start.take(segments, 0)), frame.local(bars.end.take(segments, 0))
        return np.arange(len(links)).repeat(links.segment_count), start, end

    def points_on(self, one_set: int) -> Floats:
        """The y and z of four points on each segment."""
        link, start, end = self._segments
        rows = self.set_of[link] == one_set
        return (start[rows, 1:] + _QUARTERS * (end - start)[rows, 1:]).reshape(-1, 2)

    def extent_of(self, one_set: int) -> Box:
        """Of `points_on`."""
        return Box(*self._extents[one_set].tolist())

    @cached_property
    def _extents(self) -> Floats:
        (link, start, end), share = self._segments, _QUARTERS[-1].item()
        last, firsts = start + share * (end - start), link.searchsorted(self._firsts)
        low, high = (each.reduceat(each(start, last), firsts)[:, 1:] for each in (np.minimum, np.maximum))
        return np.concatenate([low, high], axis=1)

    def passes(self, axis: int) -> Passes:
        """Of the levels in y (1) or in z (2)."""
        if axis not in self._passes:
            (link, a, b), low, high = self._segments, self.low[:, axis - 1], self.high[:, axis - 1]
            levels = (low + _LEVELS[:, None] * (high - low)).take(self.set_of[link], 1)
            level, row = np.divmod(((a[:, axis] > levels) != (b[:, axis] > levels)).ravel().nonzero()[0], len(link))
            link, start = link[row], a.take(row, 0)
            self._passes[axis] = Passes(
                link, level, self.links.bar[link], self.set_of[link], start, b.take(row, 0) - start, levels[level, row]
            )
        return self._passes[axis]

    def gaps(self, among: Flags, first: float, last: float, doubtful: tuple[float, float] = (0, 0)) -> Gaps:
        """Between two stations, counting only the sets `among`."""
        sets = self.between(first, last)
        sets = sets[among[sets]]
        x, last_x, numbers = self.x[sets], self._last_x[sets], np.concatenate([[-1], sets, [-1]])
        start, end = np.concatenate([[first], x]), np.concatenate([x, [last]])
        # A pair of links next to a single one is not further from it than their pitch.
        end[1:-1] = x[:-1] + np.minimum(x[1:] - x[:-1], last_x[1:] - last_x[:-1])
        doubt = np.zeros(len(start))
        doubt[0] += doubtful[0]
        doubt[-1] += doubtful[1]
        return Gaps(start, end, numbers[:-1], numbers[1:], doubt)[end - start > 1]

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
        shapes, count, legs = self.cage.shapes, len(self), self.passes(2)
        area = self.cage.bars.area[legs.bar] * (self.high[:, 1] - self.low[:, 1] > 50)[legs.set_of]
        if self._opening.any():
            # Two U-bars lapped to form one link have two legs, not four.
            from_both = (np.bincount(self.set_of, self._opening > 0) > 0)[self.set_of] & (self._opening < 0)
            area[from_both[legs.link] & (legs.level == 1)] = 0
        areas = np.bincount(3 * legs.set_of + legs.level, area, 3 * count).reshape(-1, 3)
        counted = (legs.level == areas.round(1).argmin(axis=1)[legs.set_of]) & (area > 0)
        legs, area = legs[counted], area[counted]

        run, across, rise = legs.step.T
        y = legs.start[:, 1] + across * (legs.at - legs.start[:, 2]) / rise
        angle, degrees = np.degrees(np.arctan2(np.abs(rise), np.abs(run))), np.full(count, 90.0)
        # A link is often drawn a little out of its plane, so that its hooks pass each other.
        if len(leaning := ((angle <= 85) & ~shapes.helix[legs.bar]).nonzero()[0]):
            np.minimum.at(degrees, legs.set_of[leaning], angle[leaning].round(1))
        bent = np.bincount(legs.set_of, area * (shapes.turning[legs.bar] > 80), count)
        return ShearLegs(areas.min(axis=1), degrees, bent, legs.set_of, y, area)


def link_sets(cage: Cage, member: int) -> LinkSets:
    links = _links(cage, member, _link_bars(cage, member))
    reach = np.maximum(_ONE_STATION, 3 * cage.bars.diameter[links.bar]) + 0.05
    set_of, firsts, opened = [], [], -np.inf
    for row, (x, within) in enumerate(zip(links.x.tolist(), reach.tolist(), strict=True)):
        if x - opened > within:
            firsts.append(row)
            opened = x
        set_of.append(len(firsts) - 1)
    return LinkSets(cage, member, links, np.array(set_of, dtype=int), np.array(firsts, dtype=int))


def _link_bars(cage: Cage, member: int) -> Ints:
    """The member's own links, and those round its axis that a slab or the next member hosts."""
    bars, shapes, form = cage.bars, cage.shapes, cage.forms[member]
    near = cage.touching_bars(member)
    own = (cage.role[near] == Role.LINK.value) & (cage.host[near] == member)
    others = near[~own & (shapes.turning[near] > 170)]
    if len(others := others[np.abs(shapes.normal[others] @ form.axis) > 0.7]):
        segments, counts = bars.segments_of(others), bars.segment_count[others]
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
    return each_once(np.concatenate([near[own], others]))


def _links(cage: Cage, member: int, chosen: Ints) -> Links:
    if not len(chosen):
        return Links(chosen, np.zeros(0), np.zeros((0, 2)), np.zeros((0, 2)), chosen, chosen)
    bars, frame = cage.bars, cage.forms[member].frame
    segments, counts = bars.segments_of(chosen), bars.segment_count[chosen]
    a, b = frame.local(bars.start.take(segments, 0)), frame.local(bars.end.take(segments, 0))
    bar, firsts, helices = chosen.repeat(counts), counts.cumsum() - counts, chosen[cage.shapes.helix[chosen]].tolist()
    if helices:
        turn = np.zeros(len(segments), dtype=int)
        for helix in helices:
            turn[bar == helix] = _turns(a[bar == helix], b[bar == helix])
        firsts = np.flatnonzero(np.r_[True, (np.diff(bar) != 0) | (np.diff(turn) != 0)])
        counts = np.diff(firsts, append=len(segments))
    low, high = np.minimum.reduceat(np.minimum(a, b), firsts), np.maximum.reduceat(np.maximum(a, b), firsts)
    path = bars.path[segments]
    x = np.add.reduceat(path * (a[:, 0] + b[:, 0]) / 2, firsts) / np.add.reduceat(path, firsts)
    links = Links(bar[firsts], x, low[:, 1:], high[:, 1:], segments[firsts], counts)
    for helix in helices:
        turns, stations = np.flatnonzero(links.bar == helix), _turn_stations(a[bar == helix], b[bar == helix])
        rows = turns[np.minimum(np.arange(len(stations)), len(turns) - 1)]
        links = links[links.bar != helix].followed_by(replace(links[rows], x=stations))
    return _drawn_once(cage, links[links.x.round(1).argsort(kind="stable")])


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
    if not (links.x[1:] - links.x[:-1] < 2.2).any():
        return links
    place = np.column_stack([links.x, links.low, links.high, cage.bars.length[links.bar]])
    facing = cage.shapes.centre[links.bar]
    twice = np.zeros(len(links), dtype=bool)
    for step in range(1, min(len(links), 6)):
        if not (links.x[step:] - links.x[:-step] < 2.2).any():
            break
        same = np.abs(place[step:] - place[:-step]).max(axis=1) < 2
        twice[step:] |= same & (length(facing[step:] - facing[:-step]) < 2)
    return links[~twice]
