"""The bars that run along a beam or column, in its own frame."""

from __future__ import annotations

from functools import cached_property
from itertools import compress, pairwise

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, all_three, is_in, ranges
from ..cage import Cage, once
from ..roles import ALONG
from ..splices import Runs

# Bars may lie this far above or below a beam's own body, in the slab that was cut from it.
SLAB_REACH = 600.0
# A shorter length with its own set of bars is a coupler, a bend or a slip of the drawing.
_LEAST_STRETCH = 80.0


@frozen
class Lengthwise(Rows):
    """Straight pieces that each start at their lower x. A crank or a bent-up length is one piece."""

    bar: Ints
    start: Floats
    end: Floats
    diameter: Floats
    # False for the mesh of a slab or wall that merely passes through.
    own: Flags
    # Such a bar, or one that a beam hosts but that lies in line with such a mesh.
    in_mesh: Flags

    @cached_property
    def area(self) -> Floats:
        return np.pi * self.diameter**2 / 4

    @cached_property
    def step(self) -> Floats:
        return self.end - self.start

    @cached_property
    def degrees(self) -> Floats:
        """To the member's axis."""
        along, y, z = self.step.T
        return np.degrees(np.arctan2(np.hypot(y, z), along))

    def present(self, stations: Floats) -> Flags:
        """(stations, pieces)."""
        return (self.start[:, 0] <= stations[:, None]) & (stations[:, None] < self.end[:, 0])

    def points_at(self, x: float, rows: Ints) -> Floats:
        """The y and z of some pieces at a station."""
        start, step = self.start.take(rows, 0), self.step.take(rows, 0)
        return (start + (x - start[:, :1]) / step[:, :1] * step)[:, 1:]

    @cached_property
    def reaches(self) -> list[tuple[float, float]]:
        """From and to of each piece."""
        return list(zip(self.start[:, 0].tolist(), self.end[:, 0].tolist(), strict=True))

    @cached_property
    def askew(self) -> set[int]:
        """The pieces whose place in the section changes along the member."""
        return set(((np.abs(self.step[:, 1:]) > 1e-6).ravel().nonzero()[0] // 2).tolist())

    def rows_at(self, x: float) -> list[int]:
        return [row for row, (start, end) in enumerate(self.reaches) if start <= x < end]

    @cached_property
    def _ends(self) -> set[float]:
        return {_tenths(x) for reach in set(self.reaches) for x in reach}

    def stations(self, first: float, last: float) -> list[float]:
        """One station for each different set of bars."""
        low, high = _tenths(first), _tenths(last)
        ends = [low, *sorted(x for x in self._ends if low < x < high), high]
        return [(a + b) / 2 for a, b in pairwise(ends) if b - a >= _LEAST_STRETCH] or [(first + last) / 2]

    def own_coverage(self, first: float, last: float) -> float:
        """The share of a length that has any bar but a passing mesh."""
        covered, reached, high = 0.0, _tenths(first), _tenths(last)
        for start, end in sorted(set(compress(self.reaches, self.own.tolist()))):
            if (end := min(_tenths(end), high)) > (start := max(_tenths(start), reached)):
                covered, reached = covered + end - start, end
        return covered / (last - first)


def _tenths(x: float) -> float:
    return round(10 * x) / 10


def runs_along(cage: Cage, member: int, *, once: bool) -> Runs:
    """In and around a member, whatever their host, in its frame. With `once`, each lap is taken off its thinner bar."""
    form, runs = cage.forms[member], cage.runs_near(member, once=once)
    runs = runs[np.abs(cage.bars.direction.take(runs.segment, 0) @ form.axis) > ALONG]
    return Runs(runs.segment, runs.bar, form.frame.local(runs.start), form.frame.local(runs.end))


def lengthwise(cage: Cage, member: int, runs: Runs) -> Lengthwise:
    """Those of its `runs_along` that reach the member."""
    form, axis, bar, start, end = cage.forms[member], cage.forms[member].axis, runs.bar, runs.start, runs.end
    if len(before := (bar[1:] == bar[:-1]).nonzero()[0]):
        way = np.sign(end[:, 0] - start[:, 0])
        before = before[(way[before + 1] == way[before]) & ((start[before + 1, 0] - end[before, 0]) * way[before] > 0)]
        start, end = np.concatenate([start, end[before]]), np.concatenate([end, start[before + 1]])
        bar = np.concatenate([bar, bar[before]])
    backwards = start[:, :1] > end[:, :1]
    start, end = np.where(backwards, end, start), np.where(backwards, start, end)

    half = form.size / 2
    half[2] += SLAB_REACH if abs(axis[2]) < 0.7 else 0
    near = all_three((np.minimum(start, end) < half) & (np.maximum(start, end) > -half)).nonzero()[0]
    hosts, phi = cage.host[bar].tolist(), cage.bars.diameter[bar]
    others = ((host, cage.forms[host]) for host in set(hosts) - {member, -1})
    plates = {host for host, other in others if not (other.linear or abs(other.normal @ axis) > 0.5)}
    passing = np.array([host in plates for host in hosts], dtype=bool)
    in_mesh = passing[near]
    if plates:
        mesh = (passing & (np.abs(start[:, 1]) < half[1] + 450)).nonzero()[0]
        z = start[:, 2]
        in_mesh |= ((np.abs(z[near, None] - z[mesh]) < 2) & (np.abs(phi[near, None] - phi[mesh]) < 0.1)).any(axis=1)
    return Lengthwise(bar[near], start.take(near, 0), end.take(near, 0), phi[near], ~passing[near], in_mesh)


@once
def _laps_by_bar(cage: Cage) -> tuple[Ints, Ints]:
    """The first bar of each lap, in rising order, and that lap."""
    bars = cage.bars.bar_of[cage.laps.a]
    order = bars.argsort(kind="stable")
    return bars[order], order


def lap_stretches(cage: Cage, member: int, bars: Ints) -> Floats:
    """From, to, and the thicker bar's diameter, of each distinct lap along a member between two of some bars."""
    (rising, order), form = _laps_by_bar(cage), cage.forms[member]
    first = rising.searchsorted(bars)
    if not len(rows := order[ranges(first, rising.searchsorted(bars, side="right") - first)]):
        return np.zeros((0, 3))
    laps = cage.laps[rows]
    a, b = cage.bars.bar_of[laps.a], cage.bars.bar_of[laps.b]
    phi_a, phi_b, x = cage.bars.diameter[a], cage.bars.diameter[b], (laps.middle - form.frame.origin) @ form.axis
    # A lap too short at any stress is reported as that, once.
    counts = laps.length >= np.maximum(15 * np.minimum(phi_a, phi_b) - 1, 200)
    counts &= is_in(b, bars) & (np.abs(laps.along @ form.axis) > ALONG)
    found = np.array([x - laps.length / 2, x + laps.length / 2, np.maximum(phi_a, phi_b)]).T[counts].round(1)
    return np.array(sorted(set(map(tuple, found.tolist())))).reshape(-1, 3)
