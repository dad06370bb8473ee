"""The bars that run along a beam or column, in its own frame."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once, length
from ..cage import Cage
from ..roles import ALONG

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

    @property
    def area(self) -> Floats:
        return np.pi * self.diameter**2 / 4

    @property
    def degrees(self) -> Floats:
        """To the member's axis."""
        step = self.end - self.start
        return np.degrees(np.arctan2(length(step[:, 1:]), step[:, 0]))

    def present(self, stations: Floats) -> Flags:
        """(stations, pieces)."""
        return (self.start[:, 0] <= stations[:, None]) & (stations[:, None] < self.end[:, 0])

    def points_at(self, x: float) -> Floats:
        """Each piece's y and z at a station."""
        share = (x - self.start[:, :1]) / (self.end[:, :1] - self.start[:, :1])
        return (self.start + share * (self.end - self.start))[:, 1:]

    def stretches(self, first: float, last: float) -> Floats:
        """From and to of each length between two stations over which no bar starts or ends."""
        ends = each_once(np.round(np.clip(np.r_[first, last, self.start[:, 0], self.end[:, 0]], first, last), 1))
        return np.c_[ends[:-1], ends[1:]]

    def stations(self, first: float, last: float) -> Floats:
        """One station for each different set of bars."""
        stretches = self.stretches(first, last)
        long = stretches[stretches[:, 1] - stretches[:, 0] >= _LEAST_STRETCH]
        return long.mean(axis=1) if len(long) else np.array([(first + last) / 2])

    def coverage(self, first: float, last: float) -> float:
        """The share of a length that has any of these bars."""
        stretches = self.stretches(first, last)
        has_bars = self.present(stretches.mean(axis=1)).any(axis=1)
        return float((stretches[:, 1] - stretches[:, 0]) @ has_bars / (last - first))


def lengthwise(cage: Cage, member: int, *, once: bool) -> Lengthwise:
    """Whatever their host. With `once`, each lap is taken off its thinner bar."""
    form, runs = cage.forms[member], cage.runs_near(member, once=once)
    runs = runs[np.abs(cage.bars.direction[runs.segment] @ form.axis) > ALONG]
    start, end, bar = form.frame.local(runs.start), form.frame.local(runs.end), runs.bar
    way = np.sign(end[:, 0] - start[:, 0])
    before = np.flatnonzero((np.diff(bar) == 0) & (way[1:] == way[:-1]) & ((start[1:, 0] - end[:-1, 0]) * way[1:] > 0))
    start, end, bar = np.r_[start, end[before]], np.r_[end, start[before + 1]], np.r_[bar, bar[before]]
    backwards = start[:, :1] > end[:, :1]
    start, end = np.where(backwards, end, start), np.where(backwards, start, end)

    half = form.size / 2 + (0, 0, SLAB_REACH if abs(form.axis[2]) < 0.7 else 0)
    near = ((np.minimum(start, end) < half) & (np.maximum(start, end) > -half)).all(axis=1)
    own = np.ones(len(bar), dtype=bool)
    for host in set(cage.host[bar].tolist()) - {member, -1}:
        other = cage.forms[host]
        own[cage.host[bar] == host] = other.linear or abs(other.normal @ form.axis) > 0.5
    found = Lengthwise(bar, start, end, cage.bars.diameter[bar], own, ~own)[near]
    beside = ~own & (np.abs(start[:, 1]) < half[1] + 450)
    mesh = np.c_[start[beside, 2], cage.bars.diameter[bar[beside]]]
    in_line = (np.abs(np.c_[found.start[:, 2], found.diameter][:, None] - mesh) < (2, 0.1)).all(axis=2).any(axis=1)
    return replace(found, in_mesh=found.in_mesh | in_line)
