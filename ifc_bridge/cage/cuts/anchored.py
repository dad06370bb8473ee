"""A section of a beam or column, or a strip of a plate, with the anchored share of each bar that crosses it.

Lapped bars count once. A share depends on the materials, so it is asked for with them.
"""

from __future__ import annotations

from dataclasses import field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, each_once, is_in
from ..cage import Cage
from ..lines.lengthwise import Lengthwise
from ..lines.linear import Linear
from ..lines.sections import Section
from ..plates.gaps import CLEARANCE, Gaps
from ..plates.layers import Layer, Side
from ..plates.plate import grown
from .holds import HeldPieces, Holds

# A bar that stops this near to an end with no modelled support may go on into that support.
_AT_THE_END = 200.0
# The widest gap between two bars in a coupler.
_COUPLER = 45.0
STRIP_WIDTH = 1000.0
_CLEAR = CLEARANCE + 70


@frozen
class AnchoredSection:
    """The rows of `holds` are those of `section.bars`."""

    section: Section
    holds: Holds

    def shares(self, materials: Materials) -> Floats:
        return self.holds.shares(materials)

    def areas(self, materials: Materials) -> Floats:
        """Per bar, the area that counts in tension."""
        return self.section.bars.area * self.shares(materials)


@frozen
class AnchoredLinear:
    """`headed` lists the bars that end in an anchor device."""

    linear: Linear
    headed: Ints | None = None
    _sections: dict[float, AnchoredSection] = field(default_factory=dict, init=False, repr=False)

    def at(self, x: float) -> AnchoredSection:
        if (key := round(x, 1)) not in self._sections:
            section, bars = self.linear.section(float(self.clear_of_couplers(np.array([x]))[0])), self.linear.bars
            rows = np.flatnonzero(bars.present(np.array([section.x]))[0])
            rows = rows[section.outline.holds(bars.points_at(section.x, rows))]
            self._sections[key] = AnchoredSection(section, self.holds(bars, self._own, rows, np.array(section.x)))
        return self._sections[key]

    def holds(self, bars: Lengthwise, pieces: HeldPieces, rows: Ints, x: Floats) -> Holds:
        """Of some rows of `bars`, each at its station. `pieces` are those of the same bars."""
        part = (x - bars.start[rows, 0]) / bars.step[rows, 0]
        return pieces.holds(rows, part, self.open_ends(bars.bar)[rows])

    def pieces(self, bars: Lengthwise) -> HeldPieces:
        linear, world = self.linear, self.linear.form.frame.world
        return HeldPieces(linear.cage, linear.index, bars.bar, world(bars.start), world(bars.end), self.headed)

    @cached_property
    def _own(self) -> HeldPieces:
        return self.pieces(self.linear.bars)

    def clear_of_couplers(self, stations: Floats) -> Floats:
        """Each station, moved out of the gap between two coupled bars."""
        bars, coupled = self.linear.bars, self.linear.cage.butted[0] // 2
        if not (len(coupled) and len(bars := bars[is_in(bars.bar, coupled)])):
            return stations
        tried = stations[:, None] + np.array([0, _COUPLER, -_COUPLER])
        return tried[np.arange(len(tried)), bars.present(tried.ravel()).sum(axis=1).reshape(-1, 3).argmax(axis=1)]

    @cached_property
    def _unsupported(self) -> tuple[bool, bool]:
        spans = self.linear.cage.spans(self.linear.index)
        return (not spans or spans[0].before is None), (not spans or spans[-1].after is None)

    def open_ends(self, bars: Ints) -> Flags:
        form = self.linear.form
        if not any(self._unsupported):
            return np.zeros((len(bars), 2), dtype=bool)
        x, reach = form.frame.local(self.linear.cage.shapes.tips[bars])[..., 0], form.size[0] / 2 - _AT_THE_END
        return (self._unsupported[0] & (x < -reach)) | (self._unsupported[1] & (x > reach))


@frozen
class Strips:
    """One layer of a plate across a metre's width at each of some points. Many points share one of `gaps`."""

    layer: Layer
    gaps: Gaps
    gap_of: Ints
    # Each pair of a gap and a leg that is counted at it.
    gap: Ints
    leg: Ints
    holds: Holds

    def steel(self, materials: Materials, *, pressed: bool = False, at_best: bool = False) -> Floats:
        """Per point, the anchored mm²/m; NaN where the layer cannot be measured."""
        shares = self.holds.shares(materials, pressed=pressed, at_best=at_best)
        return (self.gaps.densest * self._mean(shares, 0.0))[self.gap_of]

    @property
    def drawn(self) -> Floats:
        """Per point, the mm²/m whether anchored or not."""
        return self.gaps.densest[self.gap_of]

    @cached_property
    def level(self) -> Floats:
        """Per point, of the bars' centroid, from the middle of the plate's box."""
        legs = self.layer.legs[self.leg]
        return self._mean(legs.points_at(self.gaps.station[self.gap])[:, 2], self.layer.level)[self.gap_of]

    @cached_property
    def diameter(self) -> Floats:
        """Per point, the mean by area."""
        return self._mean(np.sqrt(4 / np.pi * self.layer.legs.area[self.leg]), 0.0)[self.gap_of]

    def depth(self, side: Side) -> Floats:
        """Per point, the effective depth with `side` in tension."""
        return self.layer.depth(self.gaps, side)[self.gap_of]

    def mean(self, values: Floats) -> Floats:
        """Per point, the mean by area of values given for each of `leg`."""
        return self._mean(values, 0.0)[self.gap_of]

    def _mean(self, values: Floats, otherwise: float) -> Floats:
        area = self.layer.legs.area[self.leg]
        total = np.bincount(self.gap, area, len(self.gaps))
        return np.where(
            total > 0, np.bincount(self.gap, area * values, len(self.gaps)) / np.maximum(total, 1e-9), otherwise
        )


def measurable_points(layer: Layer, points: Floats) -> Floats:
    """Points in the plate's x and y, moved to the nearest place that is clear of supports, edges and openings."""
    return _moved_into(grown(layer.field.shape, -_CLEAR), points)


def points_at_faces(layer: Layer, points: Floats) -> Floats:
    """As `measurable_points`, but a point over a support moves only as far as that support's face."""
    return _moved_into(layer.field.shape.intersection(grown(layer.field.plate.outline, -_CLEAR)), points)


def _moved_into(clear: BaseGeometry, points: Floats) -> Floats:
    outside = np.flatnonzero(~shapely.contains_xy(clear, points[:, 0], points[:, 1]))
    moved = points.copy()
    if len(outside) and not clear.is_empty:
        moved[outside] = shapely.get_coordinates(shapely.shortest_line(clear, shapely.points(points[outside])))[::2]
    return moved


def anchored_strips(
    cage: Cage, member: int, layer: Layer, points: Floats, headed: Ints | None = None, *, cut_at: Floats | None = None
) -> Strips:
    """`points` are in the plate's x and y; see `measurable_points`. The anchorage is measured there, or at `cut_at`."""
    local = points @ layer.axes.T
    local[:, 0] = np.round(local[:, 0] / 20) * 20
    found = layer.cut(each_once(local[:, 0]))
    # Close sections may pass each other as they move to miss couplers.
    found = found[np.lexsort((found.low, found.station))].around(local)
    station = found.station if cut_at is None else np.round(cut_at @ layer.direction / 20) * 20
    place = np.round(found.station) * 1e7 + np.round(found.low) + 1j * station
    _, firsts, gap_of = np.unique(place, return_index=True, return_inverse=True)
    gaps, legs = found[firsts], layer.legs
    pairs = []
    for first in range(0, len(gaps), 2000):
        cut, low, high = (each[first : first + 2000] for each in (gaps.station, gaps.low, gaps.high))
        gap, leg = np.nonzero(legs.cut_by(cut[:, None]))
        across = legs[leg].across_at(cut[gap])
        near = np.abs(across - (low + high)[gap] / 2) <= np.maximum(STRIP_WIDTH, high - low + 2)[gap] / 2
        # Bars beyond what was counted lie over a support or past an opening.
        near &= (across >= gaps.counted_from[first + gap] - 1) & (across <= gaps.counted_to[first + gap] + 1)
        pairs.append(np.array([first + gap[near], leg[near]]))
    gap, leg = np.concatenate([np.zeros((2, 0), dtype=int), *pairs], axis=1)

    plate, axes = layer.field.plate, np.eye(3)
    axes[:2, :2] = layer.axes
    start, end = (plate.frame.world(ends @ axes) for ends in (legs.start, legs.end))
    part = (station[firsts][gap] - legs.start[leg, 0]) / np.maximum((legs.end - legs.start)[leg, 0], 1e-9)
    # At an edge with nothing modelled beside it, the bars may go on into what holds the plate.
    tips = shapely.points(plate.frame.local(cage.shapes.tips[legs.bar])[..., :2])
    free_edges = plate.filled.boundary.intersection(grown(layer.field.shape, 1))
    open_ends = np.asarray(shapely.distance(free_edges, tips)) < _AT_THE_END
    holds = HeldPieces(cage, member, legs.bar, start, end, headed).holds(leg, part, open_ends[leg])
    return Strips(layer, gaps, gap_of.reshape(-1), gap, leg, holds)
