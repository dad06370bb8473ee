"""A section of a beam or column, or a strip of a plate, with the anchored share of each bar that crosses it.

Lapped bars count once. A share depends on the materials, so it is asked for with them.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ...checks.concrete.strengths import Materials
from ..geometry.vectors import Flags, Floats, Ints
from .cage import Cage
from .gaps import CLEARANCE, Gaps
from .holds import HeldPieces, Holds
from .layers import Layer, Side
from .lengthwise import Lengthwise
from .linear import Linear
from .plate import grown
from .sections import Section, cut

# A bar that stops this near to an end with no modelled support may go on into that support.
_AT_THE_END = 200.0
# The widest gap between two bars in a coupler.
_COUPLER = 45.0
STRIP_WIDTH = 1000.0


@dataclass(frozen=True, eq=False)
class AnchoredSection:
    """The rows of `holds` are those of `section.bars`."""

    section: Section
    holds: Holds

    def shares(self, materials: Materials) -> Floats:
        return self.holds.shares(materials)

    def areas(self, materials: Materials) -> Floats:
        """Per bar, the area that counts in tension."""
        return self.section.bars.area * self.shares(materials)


@dataclass(frozen=True, eq=False)
class AnchoredLinear:
    """`headed` lists the bars that end in an anchor device."""

    linear: Linear
    headed: Ints | None = None
    _sections: dict[float, AnchoredSection] = field(default_factory=dict, init=False, repr=False)

    def at(self, x: float) -> AnchoredSection:
        if (key := round(x, 1)) not in self._sections:
            self._sections[key] = self.cut(self.linear.section(self._clear_of_couplers(x)), self.linear.bars, self._own)
        return self._sections[key]

    def cut(self, section: Section, bars: Lengthwise, pieces: HeldPieces) -> AnchoredSection:
        """The given bars where they pass through the outline of a section."""
        x = section.x
        rows = np.flatnonzero(bars.present(np.array([x]))[0])
        rows = rows[section.outline.holds(bars[rows].points_at(x))]
        part = (x - bars.start[rows, 0]) / (bars.end - bars.start)[rows, 0]
        holds = pieces.holds(rows, part, self._open_ends(bars.bar[rows]))
        return AnchoredSection(
            section if bars is self.linear.bars else cut(x, section.plane, section.outline, bars), holds
        )

    def pieces(self, bars: Lengthwise) -> HeldPieces:
        linear, world = self.linear, self.linear.form.frame.world
        return HeldPieces(linear.cage, linear.index, bars.bar, world(bars.start), world(bars.end), self.headed)

    @cached_property
    def _own(self) -> HeldPieces:
        return self.pieces(self.linear.bars)

    def _clear_of_couplers(self, x: float) -> float:
        if not len(self.linear.cage.butted[0]):
            return x
        tried = x + np.array([0, _COUPLER, -_COUPLER])
        bars = self.linear.bars
        coupled = np.isin(bars.bar, self.linear.cage.butted[0] // 2)
        return float(tried[bars.present(tried)[:, coupled].sum(axis=1).argmax()])

    @cached_property
    def _unsupported(self) -> tuple[bool, bool]:
        spans = self.linear.cage.spans(self.linear.index)
        return (not spans or spans[0].before is None), (not spans or spans[-1].after is None)

    def _open_ends(self, bars: Ints) -> Flags:
        form = self.linear.form
        x, reach = form.frame.local(self.linear.cage.shapes.tips[bars])[..., 0], form.size[0] / 2 - _AT_THE_END
        return (self._unsupported[0] & (x < -reach)) | (self._unsupported[1] & (x > reach))


@dataclass(frozen=True, eq=False)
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

    def bars_at(self, point: int) -> Ints:
        return np.unique(self.layer.legs.bar[self.leg[self.gap == self.gap_of[point]]])

    def _mean(self, values: Floats, otherwise: float) -> Floats:
        area = self.layer.legs.area[self.leg]
        total = np.bincount(self.gap, area, len(self.gaps))
        return np.where(
            total > 0, np.bincount(self.gap, area * values, len(self.gaps)) / np.maximum(total, 1e-9), otherwise
        )


def measurable_points(layer: Layer, points: Floats) -> Floats:
    """Points in the plate's x and y, moved to the nearest place that is clear of supports, edges and openings."""
    clear = grown(layer.field.shape, -CLEARANCE - 60)
    outside = np.flatnonzero(~shapely.contains_xy(clear, points[:, 0], points[:, 1]))
    moved = points.copy()
    if len(outside) and not clear.is_empty:
        moved[outside] = shapely.get_coordinates(shapely.shortest_line(clear, shapely.points(points[outside])))[::2]
    return moved


def anchored_strips(cage: Cage, member: int, layer: Layer, points: Floats, headed: Ints | None = None) -> Strips:
    """`points` are in the plate's x and y; see `measurable_points`."""
    local = points @ layer.axes.T
    local[:, 0] = np.round(local[:, 0] / 20) * 20
    found = layer.cut(np.unique(local[:, 0])).around(local)
    # Rounded again, as two stations may have been shifted to one.
    _, firsts, gap_of = np.unique(np.round(found.station) * 1e7 + np.round(found.low), True, True)
    gaps, legs = found[firsts], layer.legs
    pairs = []
    for first in range(0, len(gaps), 2000):
        station, low, high = (each[first : first + 2000] for each in (gaps.station, gaps.low, gaps.high))
        gap, leg = np.nonzero(legs.cut_by(station[:, None]))
        across = legs[leg].across_at(station[gap])
        near = np.abs(across - (low + high)[gap] / 2) <= np.maximum(STRIP_WIDTH, high - low + 2)[gap] / 2
        pairs.append(np.array([first + gap[near], leg[near]]))
    gap, leg = np.concatenate([np.zeros((2, 0), dtype=int), *pairs], axis=1)

    plate, axes = layer.field.plate, np.eye(3)
    axes[:2, :2] = layer.axes
    start, end = (plate.frame.world(ends @ axes) for ends in (legs.start, legs.end))
    part = (gaps.station[gap] - legs.start[leg, 0]) / np.maximum((legs.end - legs.start)[leg, 0], 1e-9)
    holds = HeldPieces(cage, member, legs.bar, start, end, headed).holds(leg, part)
    return Strips(layer, gaps, gap_of.reshape(-1), gap, leg, holds)
