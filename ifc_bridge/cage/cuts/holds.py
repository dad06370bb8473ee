"""How well a bar is held on both sides of a cut, and so what share of its strength it can give there."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from ....checks.calculation import Calculation
from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, dot, is_in, least_of_each, length
from ..cage import Cage, once
from ..details.bond_zones import good_bond
from ..details.clearances import room_beside

_ENDLESS = 1e9


@lru_cache(maxsize=256)
def _basic_length(materials: Materials) -> float:
    """l_b,rqd at the yield strength in good bond, in diameters (EN 1992-1-1, 8.4.3)."""
    calc = Calculation()
    f_bd = (2.25 if materials.steel.ribbed else 1.5) * materials.tensile_strength_for_bond(calc).value
    return materials.steel_strength(calc).value / (4 * f_bd)


@frozen
class Holds(Rows):
    """Per cut bar, and for each of its two ends. Lengths are in diameters of a straight bar in good bond."""

    pulled: Floats
    # Without the hook, and with no help from cover.
    pressed: Floats
    # With the most help that links and cross pressure could give.
    at_best: Floats
    # The lap at that end, and the strength of the other bar in it over this one's, up to 1.
    lap: Floats
    partner: Floats

    def shares(self, materials: Materials, *, pressed: bool = False, at_best: bool = False) -> Floats:
        """From 0 to 1: the length to the nearer end over the anchorage length. A lap or a coupler continues a bar."""
        needed = _basic_length(materials)
        own = self.at_best if at_best else self.pressed if pressed else self.pulled
        lapped = self.partner * np.minimum(self.lap / (0.7 * needed if at_best else needed), 1)
        shares = np.maximum(own / needed, lapped)
        # To a thousandth, so that like sections of a turned model stay alike.
        return np.rint(1000 * _within(np.minimum(shares[:, 0], shares[:, 1]), 0, 1)) / 1000


def stepped(shares: Floats) -> Floats:
    """Rounded down to a twentieth, so that many stations share few sections."""
    return np.floor(20 * shares + 0.1) / 20


@frozen
class _Ends(Rows):
    """Per bar and end."""

    hook: Floats
    bent: Flags
    lap: Floats
    partner: Floats
    coupled: Flags


@once
def _ends(cage: Cage) -> _Ends:
    bars, laps = cage.bars, cage.laps
    count, legs = len(bars), np.flatnonzero(cage.running)
    outermost = np.c_[bars.first_segment[:-1], bars.first_segment[1:] - 1]
    leg = outermost.copy()
    leg[bars.bar_of[legs[::-1]], 0], leg[bars.bar_of[legs], 1] = legs[::-1], legs
    hook = np.c_[bars.station[leg[:, 0]], bars.length - bars.station[leg[:, 1]] - bars.path[leg[:, 1]]]
    bent = dot(bars.direction[leg], bars.direction[outermost]) < 0.05
    bent &= bars.chord[outermost] >= (5 * bars.diameter - 1 - bars.error)[:, None]
    lap, partner = np.zeros((2, count, 2))
    a, b = bars.bar_of[laps.a], bars.bar_of[laps.b]
    for own, end, other in ((a, laps.end_a, b), (b, laps.end_b, a)):
        ratio = np.minimum(bars.diameter[other] / bars.diameter[own], 1)
        # The thinner bar sets the length of a lap.
        lap[own, end], partner[own, end] = laps.length / ratio, ratio**2
    return _Ends(hook, bent, lap, partner, is_in(np.arange(2 * count), cage.butted[0]).reshape(-1, 2))


@frozen
class HeldPieces:
    """Straight pieces of bars in one member, in the structure's frame. `headed` lists bars that end in a device."""

    cage: Cage
    member: int
    bar: Ints
    start: Floats
    end: Floats
    headed: Ints | None = None

    @cached_property
    def _places(self) -> tuple[Ints, Floats, Floats]:
        """Per piece: the segment of its bar that its middle lies on, and the length of bar up to each of its ends."""
        bars, counts = self.cage.bars, self.cage.bars.segment_count[self.bar]
        segment, piece = bars.segments_of(self.bar), np.arange(len(self.bar)).repeat(counts)
        points = np.array([(self.start + self.end) / 2, self.start, self.end])
        offset, direction = points.take(piece, 1) - bars.start.take(segment, 0), bars.direction.take(segment, 0)
        along = _within(dot(offset, direction), 0, bars.chord[segment])
        rows = np.arange(along.size)
        if len(segment) > len(self.bar):
            each_point = piece + len(self.bar) * np.arange(3)[:, None]
            rows = least_of_each(each_point.ravel(), length(along[..., None] * direction - offset).ravel())
        rows = rows.reshape(3, -1)
        _, first, last = (bars.station[segment] + along).take(rows)
        return segment[rows[0]], first, last

    @cached_property
    def _bond(self) -> tuple[Floats, Floats]:
        """Per piece: the bond of a millimetre of it, and c_d in diameters."""
        cage, middle = self.cage, (self.start + self.end) / 2
        if not len(middle):
            return np.zeros(0), np.zeros(0)
        leg = self._places[0]
        phi = cage.equivalent_diameter[leg]
        good = good_bond(cage, self.member, middle, cage.bars.direction[leg])
        cd = np.maximum(np.minimum(cage.side_cover(leg), room_beside(cage)[leg] / 2), 0)
        return np.where(good, 1, 0.7) * np.minimum((132 - phi) / 100, 1) / phi, cd / phi

    def holds(self, pieces: Ints, part: Floats, open_ends: Flags | None = None) -> Holds:
        """At a `part` of the way along each of some pieces. `open_ends` may go on into what is not modelled."""
        bar = self.bar[pieces]
        ends = _ends(self.cage)[bar]
        first, last = (stations[pieces] for stations in self._places[1:])
        station = first + part * (last - first)
        reach = np.array([station, self.cage.bars.length[bar] - station]).T
        reach[ends.coupled if self.headed is None else ends.coupled | is_in(bar, self.headed)[:, None]] = _ENDLESS
        bond, cd = (each[pieces][:, None] for each in self._bond)
        straight, hooked = (_within(1 - 0.15 * (cd - least), 0.7, 1) for least in (1, 3))
        alpha_1, alpha_2 = np.where(ends.bent & (cd > 3), 0.7, 1.0), np.where(ends.bent, hooked, straight)
        at_best = reach * bond / (0.7 * np.where(self.cage.wire[bar], 0.7, 1.0)[:, None] * alpha_1)
        if open_ends is not None:
            at_best[open_ends] = _ENDLESS
        return Holds(
            pulled=reach * bond / (alpha_1 * alpha_2),
            pressed=(reach - ends.hook) * bond,
            at_best=at_best,
            lap=ends.lap * bond / straight,
            partner=ends.partner,
        )


def _within(values: Floats, low: float, high: Floats | float) -> Floats:
    """As `np.clip`, in a third of its time for short arrays."""
    return np.minimum(np.maximum(values, low), high)
