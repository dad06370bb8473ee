"""A column between two floors: its sections, its links from face to face, and the bars that they hold."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, is_in, length
from ...structure import Kind
from ..cage import Cage
from ..plates.plate import Plate
from ..roles import Role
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
        main = set(self.main_bars.tolist())
        sections = [each for each in sections if not main.isdisjoint(each.bars.bar.tolist())] or [self.middle]
        areas = {outline: outline.shape.area for outline in {each.outline for each in sections}}
        return [each for each in sections if areas[each.outline] < 1.02 * min(areas.values())]

    def _share_of_height(self, bar: int) -> float:
        low, high = self.column.extents[bar]
        return (min(high, self.span.end) - max(low, self.span.start)) / self.height

    @cached_property
    def main_bars(self) -> Ints:
        """The bars that run most of the height; where all are lapped half way, those at mid-height."""
        bars, role = self.column.section(self.middle.x, once=False).bars, self.column.cage.role
        own = sorted(set(bars.bar[bars.own].tolist()))
        # Not starters, caps, the legs of a corbel's bars, or a wall's mesh.
        cage = [bar for bar in own if self._share_of_height(bar) >= 0.55 and role.item(bar) != Role.U_BAR]
        return np.array(cage or own, dtype=int)

    def area_outside_laps(self, section: Section) -> float:
        """Starters are laps, even where they stand too far from the main bars to be paired with them."""
        bars, areas = self.column.section(section.x).bars, {True: 0.0, False: 0.0}
        first, last = (self.middle.x + way * (self.height / 2 + 100) for way in (-1, 1))
        for bar, area in zip(bars.bar.tolist(), bars.area.tolist(), strict=True):
            low, high = self.column.extents[bar]
            is_starter = (low < first or high > last) and self._share_of_height(bar) < 0.55
            areas[is_starter] += area
        return max(areas.values())

    def thickest_bar_at(self, stations: Floats) -> Floats:
        """Per station; the thickest main bar where none passes."""
        bars = self.column.whole_bars
        counted = bars.own & self.middle.outline.holds((bars.start + bars.end)[:, 1:] / 2)
        thickest = (bars.present(stations) * (bars.diameter * counted)).max(axis=1, initial=0)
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
        reaches = links.high - links.low >= [(max(each) - min(each)) / 2 for each in self.middle.points.T.tolist()]
        if (both := reaches[:, 0] & reaches[:, 1])[self.sets].any():
            return links.gaps(both, span.start, span.end, doubtful)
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
        found = self.column.laps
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
    bent = own[(cage.role[own] == Role.MAIN.value) & (cage.shapes.turning[own] > 1)]
    if not len(bent):
        return []
    segments = bars.segments_of(bent)
    along = bars.direction.take(segments, 0) @ column.form.axis
    upright = ((np.abs(along) > math.cos(math.radians(1))) & cage.shapes.straight[segments]).nonzero()[0]
    bar_of = bars.bar_of[segments].tolist()
    for before, after in pairwise(upright.tolist()):
        if after > before + 1 and (bar := bar_of[before]) == bar_of[after] and along[before] * along[after] > 0:
            between = segments[before + 1 : after]
            legs = between[cage.shapes.straight[between]]
            leg = legs[bars.chord[legs].argmax()] if len(legs) else between[len(between) // 2]
            step = column.form.frame.axes @ bars.direction[leg]
            shift = column.form.frame.axes @ (bars.start[segments[after]] - bars.end[segments[before]])
            offset, slope = float(length(shift[1:])), float(length(step[1:]) / max(abs(step[0]), 1e-3))
            if offset > 3:
                found.append(Crank(bar, offset, offset / max(slope, 1e-6), (bars.start[leg] + bars.end[leg]) / 2))
    return found
