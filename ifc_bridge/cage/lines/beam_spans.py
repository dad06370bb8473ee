"""The spans of a beam: which face is in tension, the effective depth, and the links from face to face."""

from __future__ import annotations

from enum import Enum, auto
from functools import cached_property

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints
from ...structure import Kind
from ..supports import Span, Support
from .linear import Linear
from .link_sets import Gaps
from .sections import Section
from .web_breaks import solid_stretches

# A longer free end, in depths, more likely rests on something that is not modelled.
_LONGEST_CANTILEVER = 7.0
# How far inside a support's face its section is taken.
_AT_FACE = 20.0


class Action(Enum):
    SAGGING = auto()
    CANTILEVER = auto()
    # A support is not modelled, or may be carried by this beam rather than carry it.
    UNKNOWN = auto()


@frozen
class SpanEnd:
    """`outward` is -1 at the start of the span and +1 at its end."""

    support: Support
    face: float
    outward: int
    section: Section
    # The beam, or the next in line, goes on beyond the support.
    inner: bool


@frozen
class BeamSpan:
    beam: Linear
    span: Span
    number: int
    # What the user says about a span with a free end.
    stated_cantilever: bool | None = None

    @property
    def length(self) -> float:
        return self.span.end - self.span.start

    @cached_property
    def middle(self) -> Section:
        return self.beam.section((self.span.start + self.span.end) / 2)

    @cached_property
    def depth(self) -> float:
        return self.middle.outline.depth

    @property
    def _sides(self) -> tuple[tuple[Support | None, float, int], ...]:
        return (self.span.before, self.span.start, -1), (self.span.after, self.span.end, 1)

    def section_at(self, face: float, outward: int) -> Section:
        return self.beam.section(face - outward * _AT_FACE)

    @cached_property
    def ends(self) -> list[SpanEnd]:
        """Those that surely have a support."""
        return [
            SpanEnd(support, face, outward, self.section_at(face, outward), self._goes_on(support, outward))
            for support, face, outward in self._sides
            if support and carries(self.beam, support)
        ]

    def _goes_on(self, support: Support, outward: int) -> bool:
        beam, x = self.beam, (support.end if outward > 0 else support.start) + outward * self.depth
        if abs(x) < beam.form.size[0] / 2:
            return True
        point = beam.point(x, self.middle.outline.centre + 0.1)[None]
        beyond = {other for member in (beam.index, *support.members) for other in beam.cage.near[member]}
        members, forms = beam.cage.members, beam.cage.forms
        beams = (other for other in beyond - {beam.index} if members[other].kind is Kind.BEAM)
        in_line = (other for other in beams if abs(forms[other].axis @ beam.form.axis) > 0.9)
        return any(members[other].solid.contains(point)[0] for other in in_line)

    @cached_property
    def action(self) -> Action:
        if len(self.ends) == 2 and not self._may_carry_an_edge_beam():
            return Action.SAGGING
        if self.stated_cantilever is not None:
            return Action.CANTILEVER if self.stated_cantilever else Action.SAGGING
        if self.length <= _LONGEST_CANTILEVER * self.depth and self.overhangs:
            return Action.CANTILEVER
        return Action.SAGGING if self._is_propped_at_its_ends() else Action.UNKNOWN

    @cached_property
    def overhangs(self) -> bool:
        """It has one support, and nothing is modelled at its other end."""
        return len(self.ends) == 1 and self._tip_is_free()

    def _is_propped_at_its_ends(self) -> bool:
        """A column or wall of steel, timber or masonry stands under each end that has no support, and none between."""
        free = [x - outward * 60 for support, x, outward in self._sides if support is None]
        if not free or len(free) + len(self.ends) < 2 or not self.beam.cage.foreign_near(self.beam.index):
            return False
        y, below = self.middle.outline.web_position, -self.beam.form.size[2] / 2 - 40

        def standing_under(stations: Floats) -> list[Kind]:
            probes = np.column_stack(np.broadcast_arrays(stations, y, below))
            return [each.kind for each in self.beam.neighbours_at(probes)]

        between = self.span.start + np.arange(0.15 * self.length, 0.85 * self.length, 50)
        propped = all({Kind.COLUMN, Kind.WALL} & set(standing_under(np.array([x]))) for x in free)
        return propped and not standing_under(between)

    def _may_carry_an_edge_beam(self) -> bool:
        """A short span that goes on over a column, and ends in a beam no deeper than itself."""
        root, tip = sorted(self.ends, key=lambda end: not end.support.direct)
        deepest = max(self.beam.cage.forms[other].size[2] for other in tip.support.members)
        may_be_held = root.support.direct and root.inner and self.length <= _LONGEST_CANTILEVER * self.depth
        return may_be_held and not (tip.support.direct or tip.inner) and deepest <= self.beam.form.size[2] + 1

    def _tip_is_free(self) -> bool:
        """Nothing but a slab, be it steel or masonry, lies under or against the end that has no support."""
        support, x, outward = self._sides[0] if self.ends[0].outward > 0 else self._sides[1]
        outline = self.middle.outline
        y, below = outline.web_position, -self.beam.form.size[2] / 2 - 40
        probes = [(x + outward * 40, y, outline.centre[1]), (x - outward * 60, y, below), (x - outward * 200, y, below)]
        return support is None and all(each.kind is Kind.SLAB for each in self.beam.neighbours_at(np.array(probes)))

    @cached_property
    def root(self) -> Section:
        """Where it would be held if it were a cantilever: at its one support, or else where it has most top steel."""
        if len(self.ends) == 1:
            return self.ends[0].section
        inset = min(self.depth / 2, self.length / 4)
        sections = (self.beam.section(self.span.start + inset), self.middle, self.beam.section(self.span.end - inset))
        return max(sections, key=lambda section: round(section.top.area))

    @property
    def critical(self) -> Section:
        return self.root if self.action is Action.CANTILEVER else self.middle

    @cached_property
    def d(self) -> float | None:
        """At the critical section, to the bars in tension, or else to those at the other face."""
        top = self.action is Action.CANTILEVER
        return self.critical.chord(top=top).d or self.critical.chord(top=not top).d

    @cached_property
    def effective_length(self) -> float:
        """To half the depth into each support, or to its centre; a cantilever counts as half a span."""
        bearing = sum(min(self.depth, end.support.end - end.support.start) / 2 for end in self.ends)
        return (self.length + bearing) * (2 if self.action is Action.CANTILEVER else 1)

    def is_cast_with(self, end: SpanEnd) -> bool:
        """Neither is precast, and no bearing lies between them."""
        cage, index = self.beam.cage, self.beam.index
        cast = [other for other in end.support.members if not cage.precast[other]]
        outline = end.section.outline
        levels = (outline.centre[1], outline.bounds[0, 1] - 3)
        points = self.beam.plane(end.face + end.outward * 30).world(
            np.array([(outline.web_position, z) for z in levels])
        )
        return not cage.precast[index] and any(cage.members[other].solid.contains(points).any() for other in cast)

    def bottom_steel_at(self, end: SpanEnd) -> float:
        """The area of the bottom bars that reach a support, and go 10φ into an inner one."""
        if not (end.inner and end.section.bottom.area):
            return end.section.bottom.area
        whole, cage, area = self.beam.section(end.section.x, once=False), self.beam.cage, 0.0
        for row in whole.bottom.rows.tolist():
            bar, phi = whole.bars.bar.item(row), whole.bars.diameter.item(row)
            beyond = max(end.outward * (x - end.face) for x in self.beam.extents[bar])
            if beyond + 1 >= 10 * phi or (
                beyond > 2 * phi and (cage.shapes.turning[bar] > 80 or bar in cage.butted[0] // 2)
            ):
                area += whole.bars.area.item(row)
        return min(area, end.section.bottom.area)

    def layer_offsets(self) -> list[tuple[Section, int, int, float]]:
        """As `Section.layer_offsets`, at every section outside the laps, where bars must stand side by side."""
        beam, first, last = self.beam, self.span.start, self.span.end
        whole, stations = beam.whole_bars, beam.whole_bars.stations(first, last)
        sections = [beam.section(x) for x in stations if len(whole.rows_at(x)) == len(beam.bars.rows_at(x))]
        return [(section, *offset) for section in sections for offset in section.layer_offsets()]

    # Links.

    @cached_property
    def shear_sets(self) -> Flags:
        """Per set of the beam: it lies in this span, and its legs cross the web."""
        links = self.beam.links
        if not len(links):
            return np.zeros(0, dtype=bool)
        chosen = np.zeros(len(links), dtype=bool)
        chosen[links.between(self.span.start, self.span.end)] = True
        # The links of a flange or a nib, set between the main ones, are much lower than their neighbours.
        height = links.high[:, 1] - links.low[:, 1]
        height = np.concatenate([height[:1], height, height[-1:]])
        return chosen & (links.shear_legs.area > 0) & (height[1:-1] >= 0.6 * np.minimum(height[:-2], height[2:]))

    def gaps_among(self, sets: Flags) -> Gaps:
        bearing = max(self.depth, 400.0)
        free = [] if self.action is Action.CANTILEVER else [x for support, x, _ in self._sides if support is None]
        first, *others = (
            self.beam.links.gaps(sets, first, last, (bearing * (first in free), bearing * (last in free)))
            for first, last in solid_stretches(self.beam, self.span, self.middle.outline)
            or [(self.span.start, self.span.start)]
        )
        return first.followed_by(*others) if others else first

    @cached_property
    def gaps(self) -> Gaps:
        return self.gaps_among(self.shear_sets)

    def depth_changes(self, sets: Ints) -> Floats:
        """How much deeper than at the critical section the beam is at some sets. Links follow a haunch or a taper."""
        links = self.beam.links
        if self.beam.prismatic:
            return np.zeros(len(sets))
        height, own = (links.high - links.low)[:, 1], np.flatnonzero(self.shear_sets)
        change = height[sets] - height[own[np.abs(links.x[own] - self.critical.x).argmin()]]
        return np.where(np.abs(change) > 5, np.round(change, 1), 0.0)

    def widest_leg_pitch(self, within: float) -> tuple[float, int] | None:
        """The widest pitch of legs across the web, and its set. Inner links need only recur `within` some length."""
        links, legs = self.beam.links, self.beam.links.shear_legs
        sets = self.shear_sets.nonzero()[0]
        if self.middle.outline.diameter is not None or not len(sets):
            return None
        counted = self.shear_sets[legs.set_of]
        order = legs.y[counted].argsort(kind="stable")
        x, y = links.x[legs.set_of[counted]][order], legs.y[counted][order]
        starts = np.minimum(links.x[sets], links.x[sets[-1]] - within)
        window, leg = np.nonzero((x >= starts[:, None] - 0.5) & (x <= starts[:, None] + within + 0.5))
        pitch = (window[1:] == window[:-1]) * (y[leg[1:]] - y[leg[:-1]]).round(2)
        outline = self.middle.outline
        if not outline.convex:
            # The void of a box or a trough lies between two webs.
            points = np.c_[y[leg], np.full(len(leg), outline.centre[1])]
            pitch *= outline.holds((points[1:] + points[:-1]) / 2) | ~outline.holds(points[1:])
        return (float(pitch.max()), int(sets[window[pitch.argmax()]])) if len(pitch) and pitch.max() > 30 else None

    def enclosing_share(self) -> float:
        """Near the critical section, the share of legs that are bent round the tension bars and reach across."""
        links, section = self.beam.links, self.critical
        sets = self.shear_sets.nonzero()[0]
        sets = sets[np.rint(np.abs(links.x[sets] - section.x)).argsort(kind="stable")[:4]]
        legs, (bottom, top) = links.shear_legs, section.outline.bounds[:, 1]
        # On a sloping face the bars lie a little higher or lower at each link.
        slack = 1 + (0 if self.beam.prismatic else 0.3) * np.abs(links.x[sets] - section.x)
        low, high, reach = links.low[sets, 1] - slack, links.high[sets, 1] + slack, 0.4 * section.outline.depth
        # The chords' centroids, as one stray bar outside the links does not undo them.
        lowest = top - section.bottom.d if section.bottom.d else bottom + reach
        highest = bottom + section.top.d if section.top.d else top - reach
        if section.top.d and not section.bars.own[section.top.layers[0]].all():
            highest = section.points[section.top.rows, 1].min()
        sagging, hogging = (low <= lowest) & (high >= top - reach), (high >= highest) & (low <= bottom + reach)
        encloses = {Action.SAGGING: sagging, Action.CANTILEVER: hogging}.get(self.action, sagging | hogging)
        return float(legs.bent_area[sets] @ encloses / legs.area[sets].sum())

    def bent_up_pitches(self) -> list[tuple[float, float, float, Ints]]:
        """For successive rows of bent-up bars: the first station, the pitch, the angle and the bars."""
        bars = self.beam.whole_bars
        if not (bars.degrees > 25).any():
            return []
        x, rise = (bars.start + bars.end)[:, 0] / 2, (bars.end - bars.start)[:, 2]
        bent = (bars.degrees > 25) & (np.abs(rise) > self.depth / 2) & (x > self.span.start) & (x < self.span.end)
        found = []
        for way in (-1, 1):
            rows = np.flatnonzero(bent & (way * rise > 0))
            rows = rows[np.argsort(x[rows], kind="stable")]
            for at in np.flatnonzero(np.diff(x[rows]) > 50).tolist():
                pair = rows[at : at + 2]
                found.append((x[pair[0]], float(np.ptp(x[pair])), float(bars.degrees[pair].min()), bars.bar[pair]))
        return found


def carries(beam: Linear, support: Support) -> bool:
    """A crossing beam is surely a support where it is the deeper, or rests on something that is no beam."""
    cage = beam.cage
    return support.direct or any(
        cage.forms[other].size[2] > beam.form.size[2] + 1 or any(each.direct for each in cage.supports[other])
        for other in support.members
    )


def beam_spans(beam: Linear, stated_cantilever: bool | None = None) -> list[BeamSpan]:
    """Without the stubs that overhang a support, or lie between two close ones, by less than the depth."""
    spans = beam.cage.spans(beam.index)
    long = [span for span in spans if span.end - span.start >= beam.form.size[2]]
    if not long and spans:
        longest = max(spans, key=lambda span: round(span.end - span.start))
        long = [longest] if longest.end - longest.start > beam.form.size[0] / 3 else []
    return [BeamSpan(beam, span, number, stated_cantilever) for number, span in enumerate(long, start=1)]
