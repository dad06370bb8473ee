"""A beam, column or pile as measured: its bars, its links, and its section at any station."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....checks.frozen import frozen
from ....checks.text import Text
from ...geometry.solid import Solid
from ...geometry.vectors import Floats, Frame, all_three, each_once
from ...structure import Kind, Member
from ..cage import Cage
from ..form import Form
from ..splices import Runs
from .joining import joined
from .lengthwise import SLAB_REACH, Lengthwise, lap_stretches, lengthwise, runs_along
from .link_sets import LinkSets, link_sets
from .outline import Box, Outline
from .sections import Section, cut

# Main bars that cover less of a span or storey than this are starters or hangers: the cage itself is not modelled.
MODELLED_SHARE = 0.75
_SAMPLES = (-0.39, -0.21, 0.01, 0.19, 0.41)
_STRAIGHT = 20.0


class _Course(NamedTuple):
    """The lengths along an axis within which a solid's section changes."""

    changes: list[tuple[float, float]]

    @classmethod
    def of(cls, solid: Solid, frame: Frame) -> _Course:
        x = (solid.corners[np.abs(solid.normals @ frame.axes[0]) > 1e-7] - frame.origin) @ frame.axes[0]
        x.sort(axis=1)
        return cls(sorted({(start, end) for start, _, end in x.tolist()}))

    def place(self, x: float) -> float | None:
        """A number that is equal for stations with the same section; None beyond the solid's ends."""
        passed = -math.inf
        for start, end in self.changes:
            if start > x:
                return None if passed == -math.inf else passed
            if x <= end:
                return x
            if end > passed:
                passed = end
        return None


@frozen
class Linear:
    """Stations are x in the member's frame, from the centre of its box."""

    cage: Cage
    index: int
    _outlines: dict[float, Outline | None] = field(default_factory=dict, init=False, repr=False)
    _cuts: dict[tuple[int, float], Outline | None] = field(default_factory=dict, init=False, repr=False)
    _courses: dict[int, _Course] = field(default_factory=dict, init=False, repr=False)
    _alike: dict[object, Outline] = field(default_factory=dict, init=False, repr=False)
    _first_sections: dict[object, Section] = field(default_factory=dict, init=False, repr=False)
    _sections: dict[tuple[int, Lengthwise], Section] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def member(self) -> Member:
        return self.cage.members[self.index]

    @cached_property
    def form(self) -> Form:
        return self.cage.forms[self.index]

    @cached_property
    def bars(self) -> Lengthwise:
        """Lapped bars once."""
        runs, whole = self.runs_along, self._whole_runs
        unlapped = runs.start.tobytes() == whole.start.tobytes() and runs.end.tobytes() == whole.end.tobytes()
        return self.whole_bars if unlapped else lengthwise(self.cage, self.index, runs)

    @cached_property
    def whole_bars(self) -> Lengthwise:
        return lengthwise(self.cage, self.index, self._whole_runs)

    @cached_property
    def _whole_runs(self) -> Runs:
        return runs_along(self.cage, self.index, once=False)

    @cached_property
    def runs_along(self) -> Runs:
        return runs_along(self.cage, self.index, once=True)

    @cached_property
    def links(self) -> LinkSets:
        return link_sets(self.cage, self.index)

    @cached_property
    def extents(self) -> dict[int, tuple[float, float]]:
        """For each of `whole_bars`, the first and the last station that any part of that bar reaches."""
        bars, form = each_once(np.concatenate([self.whole_bars.bar, self.bars.bar])), self.form
        if not len(bars):
            return {}
        low, high = (
            (each - form.frame.origin @ form.axis).tolist() for each in self.cage.bars.extents(bars, form.axis)
        )
        return dict(zip(bars.tolist(), zip(low, high, strict=True), strict=True))

    @cached_property
    def laps(self) -> Floats:
        """From, to, and the thicker bar's diameter, of each distinct lap of its own bars."""
        return lap_stretches(self.cage, self.index, self.whole_bars.bar[self.whole_bars.own])

    def plane(self, x: float) -> Frame:
        frame = self.form.frame
        return Frame(frame.origin + x * frame.axes[0], self._plane_axes)

    @cached_property
    def _plane_axes(self) -> Floats:
        return self.form.frame.axes.take([1, 2, 0], 0)

    def point(self, x: float, across: Floats | None = None) -> Floats:
        """In the structure's frame."""
        return self.form.frame.world(np.array([x] if across is None else [x, *across.tolist()]))

    @cached_property
    def prismatic(self) -> bool:
        """Whether every face lies along the axis or closes an end."""
        solid, form = self.member.solid, self.form
        x = (solid.corners[np.abs(solid.normals @ form.axis) > 1e-3] - form.frame.origin) @ form.axis
        return bool((np.abs(x) > form.size[0] / 2 - 1).all())

    def outline(self, x: float) -> Outline | None:
        """The member's own concrete, with whatever was cut from it that its cage still passes through."""
        key = 0.0 if self._uniform else round(10 * x) / 10
        if key not in self._outlines:
            self._outlines[key] = self._outline(key + 0.013)
        return self._outlines[key]

    @cached_property
    def _uniform(self) -> bool:
        if not (self.prismatic and self.member.solid.convex):
            return False
        if self.member.kind is not Kind.BEAM:
            return True
        links, half = self.links.links, self.form.size[1:] / 2
        return len(links) > 0 and bool(((links.low > -half) & (links.high < half)).all())

    def _outline(self, x: float) -> Outline | None:
        own = self.cut_through(self.index, x)
        if own is None or own.area < 100:
            return None
        if not len(self.links):
            if self.member.kind is Kind.BEAM:
                return self._completed(x, own, own.centre[1], own.bounds[1, 1] + SLAB_REACH, slabs_only=True)
            return own
        nearest = self.links.nearest(x)
        extent = self.links.extent_of(nearest)
        held = own.box.covers(extent) if own.box else own.holds(self.links.points_on(nearest)).all()
        return own if held else self._completed(x, own, extent.bottom, extent.top)

    def cut_through(self, member: int, x: float) -> Outline | None:
        """This member or a neighbour. It is the same object wherever that does not change along the axis."""
        if member not in self._courses:
            self._courses[member] = _Course.of(self.cage.members[member].solid, self.form.frame)
        if (place := self._courses[member].place(x)) is None:
            return None
        if (member, place) not in self._cuts:
            shape = self.cage.members[member].solid.section(self.plane(x))
            self._cuts[member, place] = None if shape.is_empty else Outline(shape)
        return self._cuts[member, place]

    def _completed(self, x: float, own: Outline, low: float, high: float, *, slabs_only: bool = False) -> Outline:
        """Adds the neighbours' concrete within the member's width, as far up and down as the cage goes."""
        members = self.cage.members
        others = [i for i in self.cage.near[self.index] if not slabs_only or members[i].kind is Kind.SLAB]
        cuts = {other: shape for other in others if (shape := self.cut_through(other, x))}
        key = own, round(1000 * low), round(1000 * high), *cuts.values()
        if key not in self._alike:
            (left, bottom), (right, top) = own.bounds.tolist()
            parts = []
            for other, shape in cuts.items():
                # A slab counts to its far face; a wall or a column only as far as the cage's cover.
                beyond = 200 if members[other].kind is Kind.SLAB else 30
                window = Box(
                    left, low - beyond if low < bottom else bottom, right, high + beyond if high > top else top
                )
                parts.append((shape, window))
            self._alike[key] = joined(own, parts)
        return self._alike[key]

    def section(self, x: float, *, once: bool = True) -> Section:
        """Where there is no concrete at the station, as at a skew end, the nearest sample's outline stands in."""
        bars = self.bars if once else self.whole_bars
        key = round(10 * x), bars
        if key not in self._sections:
            outline = self.outline(x) or min(self._samples, key=lambda sample: abs(sample[0] - x))[1]
            rows = bars.rows_at(x)
            content = outline, bars, *rows
            if like := self._first_sections.get(content):
                self._sections[key] = Section(x, self.plane(x), outline, like.bars, like.points, like)
            else:
                self._sections[key] = cut(x, self.plane(x), outline, bars, rows)
                if bars.askew.isdisjoint(rows):
                    self._first_sections[content] = self._sections[key]
        return self._sections[key]

    def sections(self, first: float, last: float, *, once: bool = True) -> list[Section]:
        """One for each different set of bars between two stations."""
        bars = self.bars if once else self.whole_bars
        return [self.section(x, once=once) for x in bars.stations(first, last)]

    @cached_property
    def _samples(self) -> list[tuple[float, Outline]]:
        stations = [share * float(self.form.size[0]) for share in _SAMPLES]
        return [(x, outline) for x in stations if (outline := self.outline(x))]

    @cached_property
    def problem(self) -> Text | None:
        """Why its sections cannot be measured, if so."""
        if self._uniform:
            return None
        if len(self._samples) < 3:
            return Text("Its body is not one length of concrete, so its sections are not measured.")
        if not self._is_straight():
            return Text("It is curved, cranked or bent in plan, so its sections are not measured.")
        if self.member.kind is Kind.BEAM and self._links_stand_out():
            return Text("Its links rise into concrete that is not modelled, so its depth is not known.")
        return None

    def _is_straight(self) -> bool:
        left, bottom, right, top = zip(*(outline.bounds.ravel().tolist() for _, outline in self._samples), strict=True)
        if self.form.size[1] > 3 * max(b - a for a, b in zip(left, right, strict=True)) + 600:
            return False
        stepped = self.member.kind is not Kind.BEAM and max(left) + 100 < min(right) and max(bottom) + 100 < min(top)
        return stepped or (_keeps_a_line(left, right) and _keeps_a_line(bottom, top))

    def _links_stand_out(self) -> bool:
        links, samples = self.links, self._samples if len(self.links) else []
        out = [links.extent_of(links.nearest(x)).top > outline.bounds[1, 1] + 30 for x, outline in samples]
        return sum(out) > len(out) / 2

    def has_main_bars(self, first: float, last: float) -> bool:
        return self.whole_bars.own_coverage(first, last) >= MODELLED_SHARE

    def neighbours_at(self, points: Floats) -> list[Member]:
        """The other members, of any material, that hold one of some points given in this member's frame."""
        points = self.form.frame.world(points)
        low, high = self.cage.all_bounds
        near = all_three((low <= points.max(axis=0)) & (high >= points.min(axis=0))).nonzero()[0]
        members = (self.cage.structure.members[index] for index in near.tolist())
        return [other for other in members if other is not self.member and other.solid.contains(points).any()]


def _keeps_a_line(low: Sequence[float], high: Sequence[float]) -> bool:
    """Tapers, haunches, corbels and steps leave a face, or the centre, in line at all stations but one."""
    for line in (low, high, [(a + b) / 2 for a, b in zip(low, high, strict=True)]):
        rising = sorted(line)
        median = (rising[len(line) // 2] + rising[(len(line) - 1) // 2]) / 2
        if sum(abs(each - median) > _STRAIGHT for each in line) <= 1:
            return True
    return False
