"""A column between two floors: its sections, its links from face to face, and the bars that they hold."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, each_once, is_in, length
from ...structure import Kind
from ..cage import Cage
from ..plates.plate import Plate
from ..roles import ALONG, Role
from ..supports import Span
from .linear import Linear
from .link_sets import Gaps
from .sections import Section

# A beam that is not modelled may take up this much of a column's free top.
_BEAM_DEPTH = 600.0


@frozen
class Storey:
    column: Linear
    span: Span
    number: int

    @property
    def height(self) -> float:
        return self.span.end - self.span.start

    @cached_property
    def middle(self) -> Section:
        return self.column.section((self.span.start + self.span.end) / 2)

    @property
    def sides(self) -> tuple[float, float]:
        """The least and the larger."""
        least, larger = sorted(self.middle.outline.size.tolist())
        return least, larger

    @cached_property
    def sections(self) -> list[Section]:
        """Clear of the ends, where bars stop short of a face or are bent into a floor."""
        margin = min(max(self.sides[0], 300.0), self.height / 3)
        return self.column.sections(self.span.start + margin, self.span.end - margin)

    @cached_property
    def whole_sections(self) -> list[Section]:
        """With both bars of every lap."""
        return self.column.sections(self.span.start, self.span.end, once=False)

    @cached_property
    def shaft_sections(self) -> list[Section]:
        """Through the main bars in the middle half of the height, with both bars of every lap, clear of corbels."""
        first, last = self.span.start + self.height / 4, self.span.end - self.height / 4
        sections = self.column.sections(first, last, once=False)
        if not self.column.prismatic:
            sections += [self.column.section(x, once=False) for x in (first, last)]
        sections = [each for each in sections if is_in(each.bars.bar, self.main_bars).any()] or [self.middle]
        shaft = min(each.outline.shape.area for each in sections)
        return [each for each in sections if each.outline.shape.area < 1.02 * shaft]

    def _share_of_height(self, bars: Ints) -> Floats:
        column = self.column
        low, high = column.cage.bars.extents(bars, column.form.axis) - column.form.frame.origin @ column.form.axis
        return (np.minimum(high, self.span.end) - np.maximum(low, self.span.start)) / self.height

    def _cage_rows(self, section: Section) -> Flags:
        """Not starters, caps, the legs of a corbel's bars, or a wall's mesh."""
        bars = section.bars
        if not len(bars):
            return np.zeros(0, dtype=bool)
        return bars.own & (self._share_of_height(bars.bar) >= 0.55) & (self.column.cage.role[bars.bar] != Role.U_BAR)

    @cached_property
    def main_bars(self) -> Ints:
        """The bars that run most of the height; where all are lapped half way, those at mid-height."""
        middle = self.column.section(self.middle.x, once=False)
        rows = self._cage_rows(middle)
        return each_once(middle.bars.bar[rows if rows.any() else middle.bars.own])

    def area_outside_laps(self, section: Section) -> float:
        """Starters are laps, even where they stand too far from the main bars to be paired with them."""
        once = self.column.section(section.x)
        if not len(once.bars):
            return 0.0
        column, half = self.column, self.height / 2
        low, high = (
            column.cage.bars.extents(once.bars.bar, column.form.axis) - column.point(self.middle.x) @ column.form.axis
        )
        starters = ((low < -half - 100) | (high > half + 100)) & (self._share_of_height(once.bars.bar) < 0.55)
        return float(max(once.bars.area[starters].sum(), once.bars.area[~starters].sum()))

    def thickest_bar_at(self, stations: Floats) -> Floats:
        """Per station; the thickest main bar where none passes."""
        bars = self.column.whole_bars
        bars = bars[bars.own & self.middle.outline.holds((bars.start + bars.end)[:, 1:] / 2)]
        thickest = (bars.present(stations) * bars.diameter).max(axis=1, initial=0)
        return np.where(thickest > 0, thickest, self.column.cage.bars.diameter[self.main_bars].max())

    # Links.

    @cached_property
    def sets(self) -> Ints:
        links = self.column.links
        return links.between(self.span.start, self.span.end) if len(links) else np.zeros(0, dtype=int)

    @cached_property
    def gaps(self) -> Gaps:
        """Between the sets that go round the cage; between those along each side, where they are straight bars."""
        links, span = self.column.links, self.span
        doubtful = (0.0 if span.before else self.sides[1], 0.0 if span.after else _BEAM_DEPTH)
        if not len(self.sets):
            return Gaps(np.array([span.start]), np.array([span.end]), np.array([-1]), np.array([-1]), np.zeros(1))
        reaches = links.high - links.low >= 0.5 * np.ptp(self.middle.points, axis=0)
        if reaches[self.sets].all(axis=1).any():
            return links.gaps(reaches.all(axis=1), span.start, span.end, doubtful)
        one, other = (links.gaps(side, span.start, span.end, doubtful) for side in reaches.T)
        return one.followed_by(other)

    def in_end_zone(self, gaps: Gaps, floors: set[int]) -> Flags:
        """Wholly within the larger side's length of one of the members `floors`."""
        span, zone = self.span, self.sides[1] + 0.05
        foot, head = (bool(end and floors.intersection(end.members)) for end in (span.before, span.after))
        return (
            (foot & (gaps.end <= span.start + zone)) | (head & (gaps.start >= span.end - zone))
        ) & gaps.between_links

    @cached_property
    def laps(self) -> Floats:
        """From, to, and the thicker bar's diameter, of each distinct lap of the column's bars."""
        column, cage = self.column, self.column.cage
        bars, laps = column.whole_bars, cage.laps
        ours = np.zeros(len(cage.bars), dtype=bool)
        ours[bars.bar[bars.own]] = True
        laps = laps[ours[cage.bars.bar_of[laps.a]] & ours[cage.bars.bar_of[laps.b]]]
        laps = laps[(np.abs(laps.along @ column.form.axis) > ALONG) & (laps.length >= 200)]
        # A lap too short at any stress is reported as that, once.
        laps = laps[
            laps.length >= 15 * cage.bars.diameter[cage.bars.bar_of[np.array([laps.a, laps.b])]].min(axis=0) - 1
        ]
        x = column.form.frame.local(laps.middle)[:, 0]
        phi = np.maximum(*(cage.bars.diameter[cage.bars.bar_of[legs]] for legs in (laps.a, laps.b)))
        found = np.unique(np.round(np.c_[x - laps.length / 2, x + laps.length / 2, phi], 1), axis=0)
        return found[(found[:, 1] > self.span.start) & (found[:, 0] < self.span.end)]

    def in_lap(self, gaps: Gaps, laps: Floats) -> Flags:
        inside = (gaps.start[:, None] >= laps[:, 0] - 0.1) & (gaps.end[:, None] <= laps[:, 1] + 0.1)
        return inside.any(axis=1) & gaps.between_links

    def links_along(self, laps: Floats) -> list[tuple[float, float, Ints]]:
        """From, to and the sets of each lap that lies in this clear height, if that has links at all."""
        within = laps[(laps[:, 0] > self.span.start - 50) & (laps[:, 1] < self.span.end + 50)]
        stretches = within[:, :2].tolist() if len(self.sets) else []
        return [(first, last, self.column.links.between(first - 1, last + 1)) for first, last in stretches]


def storeys(column: Linear) -> list[Storey]:
    """Without the stubs above a roof or between two close floors."""
    spans = column.cage.spans(column.index)
    least = min(max(column.form.size[1:].min(), 500.0), max((span.end - span.start for span in spans), default=0))
    tall = [span for span in spans if span.end - span.start >= least]
    return [Storey(column, span, number) for number, span in enumerate(tall, start=1)]


def shafts(cage: Cage, member: int) -> list[tuple[Span, float]]:
    """Each clear height of a column or wall, with the least radius of gyration at its middle."""
    if cage.members[member].kind is Kind.WALL:
        thickness = Plate(cage.members[member], cage.forms[member]).thickness
        return [(span, thickness / math.sqrt(12)) for span in cage.spans(member)]
    column = Linear(cage, member)
    outlines = ((span, column.outline((span.start + span.end) / 2)) for span in cage.spans(member))
    return [(span, outline.radius_of_gyration) for span, outline in outlines if outline]


def pile_section(pile: Linear) -> Section | None:
    """The fullest section in the upper half of a pile's cage, which may stop well above its toe."""
    bars = pile.bars[is_in(pile.bars.bar, pile.cage.hosted_bars(pile.index))]
    if not len(bars):
        return None
    low, high = np.clip([bars.start[:, 0].min(), bars.end[:, 0].max()], -pile.form.size[0] / 2, pile.form.size[0] / 2)
    section = max(pile.sections((low + high) / 2, high), key=lambda section: round(section.steel_area))
    # Dowels in the head are no cage.
    is_cage = high - low > min(2000.0, pile.form.size[0] / 2)
    return section if is_cage and len(section.points) else None


@frozen
class Crank:
    bar: int
    offset: float
    length: float
    point: Floats


def cranks(column: Linear) -> list[Crank]:
    """Where a hosted main bar leaves its line and then goes on as before."""
    cage, bars, found = column.cage, column.cage.bars, []
    own = cage.hosted_bars(column.index)
    for bar in own[(cage.role[own] == Role.MAIN) & (cage.shapes.turning[own] > 1)].tolist():
        segments = np.arange(*bars.first_segment[bar : bar + 2])
        along = bars.direction[segments] @ column.form.axis
        upright = np.flatnonzero((np.abs(along) > np.cos(np.radians(1))) & cage.shapes.straight[segments])
        for before, after in pairwise(upright.tolist()):
            between = segments[before + 1 : after]
            if len(between) and along[before] * along[after] > 0:
                legs = between[cage.shapes.straight[between]]
                leg = legs[bars.chord[legs].argmax()] if len(legs) else between[len(between) // 2]
                step = column.form.frame.axes @ bars.direction[leg]
                shift = column.form.frame.axes @ (bars.start[segments[after]] - bars.end[segments[before]])
                offset, slope = float(length(shift[1:])), float(length(step[1:]) / max(abs(step[0]), 1e-3))
                if offset > 3:
                    found.append(Crank(bar, offset, offset / max(slope, 1e-6), (bars.start[leg] + bars.end[leg]) / 2))
    return found
