"""The steel that passes through a band of a floor, whichever member hosts it."""

from __future__ import annotations

import math

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Floats, Ints, each_once, length, unit
from ..cage import Cage
from .gaps import Legs
from .layers import Layers, Side
from .plate import Plate

# Bar ends this near to one another meet in a coupler or a weld.
_COUPLED = 42.0


def level_runs(cage: Cage, member: int, plate: Plate, reach: float) -> Legs:
    """The runs parallel to a plate within `reach` of its faces, in its frame, each taken on into its end bends."""
    bars, runs = cage.bars, cage.runs_near(member)
    ends = []
    for points, whole, step in ((runs.start, bars.start, -1), (runs.end, bars.end, 1)):
        following = np.clip(runs.segment + step, 0, len(bars.radius) - 1)
        bent = (bars.bar_of[following] == runs.bar) & (length(points - whole[runs.segment]) < 0.01)
        further = step * bent * np.minimum(bars.radius[following], 200)
        ends.append(plate.frame.local(points + further[:, None] * bars.direction[runs.segment]))
    start, end = ends
    level = (np.abs(unit(end - start)[:, 2]) < 0.26) & (np.abs(start[:, 2]) < plate.form.size[2] / 2 + reach)
    return Legs(runs.bar, bars.area[runs.bar], np.ones(len(runs), dtype=bool), start, end)[level]


def halves(legs: Legs, layers: Layers) -> tuple[Legs, Legs]:
    """Those in the lower and in the upper half of a slab."""
    plate, level = layers.field.plate, (legs.start[:, 2] + legs.end[:, 2]) / 2
    inside, upper = np.abs(level) < plate.form.size[2] / 2, level > plate.usual_faces.mean() + 1
    central = any(layer.side is Side.CENTRE for layer in layers)
    return legs[inside & (central | ~upper)], legs[inside & (central | upper)]


@frozen
class Band(Rows):
    """The parts of bars that lie in a band and run along it. `area` is resolved along the band."""

    bar: Ints
    area: Floats
    start: Floats
    end: Floats
    across: Floats
    level: Floats

    def at(self, station: float | Floats) -> Band:
        return self[(self.start <= station) & (station < self.end)]

    @property
    def total(self) -> float:
        return float(self.area.sum())

    def profile(self, start: float, end: float, *, counting: bool = False) -> tuple[Floats, Floats]:
        """The middle of each length over which nothing changes, and the area or the number of bars there."""
        changes = each_once(np.minimum(np.maximum(np.concatenate([[start, end], self.start, self.end]), start), end))
        lengths = changes[1:] - changes[:-1]
        lasting = lengths >= min(_COUPLED, lengths.max())
        middles = ((changes[1:] + changes[:-1]) / 2)[lasting]
        weights = np.ones(len(self)) if counting else self.area
        passed = []
        for ends in (self.start, self.end):
            order = ends.argsort()
            passed.append(np.concatenate([[0], weights[order].cumsum()])[ends[order].searchsorted(middles)])
        return middles, np.round(passed[0] - passed[1], 3)

    def weakest(self, start: float, end: float, *, counting: bool = False) -> tuple[float, Band]:
        """The station with the least steel, and the bars there."""
        middles, amounts = self.profile(start, end, counting=counting)
        station = float(middles[amounts.argmin()])
        return station, self.at(station)


def band_of(legs: Legs, origin: Floats, axes: Floats, low: float, high: float, *, within: float = 30.0) -> Band:
    """From `low` to `high` across the first of `axes`; of the bars that lie `within` so many degrees of it."""
    a, b = (legs.start[:, :2] - origin) @ axes.T, (legs.end[:, :2] - origin) @ axes.T
    rows = ((np.maximum(a[:, 1], b[:, 1]) >= low) & (np.minimum(a[:, 1], b[:, 1]) <= high)).nonzero()[0]
    (x, y), (run, rise) = a.take(rows, 0).T, (b - a).take(rows, 0).T
    cosine = np.abs(run) / np.maximum(np.sqrt(run * run + rise * rise), 1e-300)
    along = (cosine > math.cos(math.radians(within))).nonzero()[0]
    rows, x, y, run, rise = rows[along], x[along], y[along], run[along], rise[along]
    drift = np.where(np.abs(rise) < 1e-6, 1e-6, rise)
    enter, leave = np.minimum(np.maximum((np.array([[low], [high]]) - y) / drift, 0), 1)
    one, other, across = x + enter * run, x + leave * run, y + (enter + leave) / 2 * rise
    start, end = np.minimum(one, other), np.maximum(one, other)
    return Band(legs.bar[rows], legs.area[rows] * cosine[along], start, end, across, legs.start[rows, 2])
