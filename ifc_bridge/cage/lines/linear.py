"""A beam, column or pile as measured: its bars, its links, and its section at any station."""

from __future__ import annotations

import math
from dataclasses import field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ....checks.text import Text
from ...geometry.solid import Solid
from ...geometry.vectors import Floats, Frame, all_three
from ...structure import Kind, Member
from ..cage import Cage
from ..embedment import HAIRLINE
from ..form import Form
from .lengthwise import SLAB_REACH, Lengthwise, lengthwise
from .link_sets import LinkSets, link_sets
from .outline import Outline
from .sections import Section, cut

# Main bars that cover less of a span or storey than this are starters or hangers: the cage itself is not modelled.
MODELLED_SHARE = 0.75
_SAMPLES = (-0.39, -0.21, 0.01, 0.19, 0.41)
_STRAIGHT = 20.0
_QUARTERS = np.array([0, 0.25, 0.5, 0.75])[:, None, None]


class _Course(NamedTuple):
    """The lengths along an axis within which a solid's section changes."""

    changes: list[tuple[float, float]]

    @classmethod
    def of(cls, solid: Solid, frame: Frame) -> _Course:
        x = (solid.corners[np.abs(solid.normals @ frame.axes[0]) > 1e-7] - frame.origin) @ frame.axes[0]
        return cls(list(set(zip(x.min(axis=1).tolist(), x.max(axis=1).tolist(), strict=True))))

    def place(self, x: float) -> float:
        """A number that is equal for stations with the same section."""
        if any(start <= x <= end for start, end in self.changes):
            return x
        return max((end for _, end in self.changes if end < x), default=-math.inf)


@frozen
class Linear:
    """Stations are x in the member's frame, from the centre of its box."""

    cage: Cage
    index: int
    _outlines: dict[float, Outline | None] = field(default_factory=dict, init=False, repr=False)
    _cuts: dict[tuple[int, float], BaseGeometry] = field(default_factory=dict, init=False, repr=False)
    _courses: dict[int, _Course] = field(default_factory=dict, init=False, repr=False)
    _alike: dict[object, Outline] = field(default_factory=dict, init=False, repr=False)
    _sections: dict[tuple[float, bool], Section] = field(default_factory=dict, init=False, repr=False)

    @property
    def member(self) -> Member:
        return self.cage.members[self.index]

    @cached_property
    def form(self) -> Form:
        return self.cage.forms[self.index]

    @cached_property
    def bars(self) -> Lengthwise:
        """Lapped bars once."""
        return lengthwise(self.cage, self.index, once=True)

    @cached_property
    def whole_bars(self) -> Lengthwise:
        return lengthwise(self.cage, self.index, once=False)

    @cached_property
    def links(self) -> LinkSets:
        return link_sets(self.cage, self.index)

    def plane(self, x: float) -> Frame:
        frame = self.form.frame
        return Frame(frame.origin + x * frame.axes[0], self._plane_axes)

    @cached_property
    def _plane_axes(self) -> Floats:
        return self.form.frame.axes[[1, 2, 0]]

    def point(self, x: float, across: Floats | None = None) -> Floats:
        """In the structure's frame."""
        return self.plane(x).world(np.zeros(2) if across is None else across)

    @cached_property
    def prismatic(self) -> bool:
        """Whether every face lies along the axis or closes an end."""
        solid, half = self.member.solid, self.form.size[0] / 2
        ends = np.abs(solid.normals @ self.form.axis) > 1e-3
        return bool((np.abs(self.form.frame.local(solid.corners[ends])[..., 0]) > half - 1).all())

    def outline(self, x: float) -> Outline | None:
        """The member's own concrete, with whatever was cut from it that its cage still passes through."""
        key = 0.0 if self._uniform else round(x, 1)
        if key not in self._outlines:
            self._outlines[key] = self._outline(key + 0.013)
        return self._outlines[key]

    @cached_property
    def _uniform(self) -> bool:
        links, half = self.links.links, self.form.size[1:] / 2
        contained = len(links) > 0 and bool(((links.low > -half) & (links.high < half)).all())
        return self.prismatic and (contained or self.member.kind is not Kind.BEAM) and self.member.solid.convex

    def _outline(self, x: float) -> Outline | None:
        shape = self._cut(self.index, x)
        if shape.area < 100:
            return None
        own, points = self._alike.setdefault(id(shape), Outline(shape)), self._link_points(x)
        if len(points) and not own.holds(points).all():
            return self._completed(x, own, points[:, 1].min(), points[:, 1].max())
        if not len(self.links) and self.member.kind is Kind.BEAM:
            return self._completed(x, own, own.centre[1], own.bounds[1, 1] + SLAB_REACH, slabs_only=True)
        return own

    def _cut(self, member: int, x: float) -> BaseGeometry:
        """Of this member or a neighbour. It is the same object wherever that does not change along the axis."""
        solid = self.cage.members[member].solid
        if member not in self._courses:
            self._courses[member] = _Course.of(solid, self.form.frame)
        key = member, self._courses[member].place(x)
        if key not in self._cuts:
            self._cuts[key] = solid.section(self.plane(x))
        return self._cuts[key]

    def _link_points(self, x: float) -> Floats:
        """Points on the set of links nearest to a station."""
        links, bars = self.links, self.cage.bars
        if not len(links):
            return np.zeros((0, 2))
        segments = links.segments_of(links.rows_of(np.array([np.abs(links.x - x).argmin()])))
        start, end = (self.form.frame.local(ends.take(segments, 0))[:, 1:] for ends in (bars.start, bars.end))
        return (start + _QUARTERS * (end - start)).reshape(-1, 2)

    def _completed(self, x: float, own: Outline, low: float, high: float, *, slabs_only: bool = False) -> Outline:
        """Adds the neighbours' concrete within the member's width, as far up and down as the cage goes."""
        others = [i for i in self.cage.near[self.index] if self.cage.members[i].kind is Kind.SLAB or not slabs_only]
        cuts = {other: shape for other in others if not (shape := self._cut(other, x)).is_empty}
        key = id(own), round(low, 3), round(high, 3), *map(id, cuts.values())
        if key not in self._alike:
            self._alike[key] = self._joined(own, cuts, low, high)
        return self._alike[key]

    def _joined(self, own: Outline, cuts: dict[int, BaseGeometry], low: float, high: float) -> Outline:
        (left, bottom), (right, top) = own.bounds
        parts: list[BaseGeometry] = []
        for other, shape in cuts.items():
            # A slab counts to its far face; a wall or a column only as far as the cage's cover.
            beyond = 200 if self.cage.members[other].kind is Kind.SLAB else 30
            window = (left, low - beyond if low < bottom else bottom, right, high + beyond if high > top else top)
            parts.append(shapely.intersection(shape, shapely.box(*window)))
        parts = [part for part in parts if part.area > 100 and part.distance(own.shape) <= HAIRLINE]
        if not parts:
            return own
        grown = shapely.union_all(shapely.buffer([own.shape, *parts], HAIRLINE, join_style="mitre"))
        return Outline(shapely.simplify(shapely.buffer(grown, -HAIRLINE, join_style="mitre"), 0.01))

    def section(self, x: float, *, once: bool = True) -> Section:
        """Where there is no concrete at the station, as at a skew end, the nearest sample's outline stands in."""
        key = round(x, 1), once
        if key not in self._sections:
            outline = self.outline(x) or min(self._samples, key=lambda sample: abs(sample[0] - x))[1]
            self._sections[key] = cut(x, self.plane(x), outline, self.bars if once else self.whole_bars)
        return self._sections[key]

    def sections(self, first: float, last: float, *, once: bool = True) -> list[Section]:
        """One for each different set of bars between two stations."""
        bars = self.bars if once else self.whole_bars
        return [self.section(x, once=once) for x in bars.stations(first, last).tolist()]

    @cached_property
    def _samples(self) -> list[tuple[float, Outline]]:
        stations = [share * self.form.size[0] for share in _SAMPLES]
        return [(x, outline) for x in stations if (outline := self.outline(x))]

    @cached_property
    def problem(self) -> Text | None:
        """Why its sections cannot be measured, if so."""
        if self._uniform:
            return None
        if len(self._samples) < 3:
            return Text("Its body is not one length of concrete, so its sections are not measured.")
        bounds = np.array([outline.bounds for _, outline in self._samples])
        # Tapers, haunches, corbels and steps leave a face, or the centre, in line.
        lines = np.concatenate([bounds, bounds.mean(axis=1, keepdims=True)], axis=1)
        in_line = (np.abs(lines - np.median(lines, axis=0)) <= _STRAIGHT).sum(axis=0) >= len(bounds) - 1
        stepped = self.member.kind is not Kind.BEAM and bool(
            (bounds[:, 0].max(axis=0) + 100 < bounds[:, 1].min(axis=0)).all()
        )
        widest = (bounds[:, 1, 0] - bounds[:, 0, 0]).max()
        if not (in_line.any(axis=0).all() or stepped) or self.form.size[1] > 3 * widest + 600:
            return Text("It is curved, cranked or bent in plan, so its sections are not measured.")
        if self.member.kind is Kind.BEAM and self._links_stand_out():
            return Text("Its links rise into concrete that is not modelled, so its depth is not known.")
        return None

    def _links_stand_out(self) -> bool:
        tops = [(self._link_points(x), outline.bounds[1, 1]) for x, outline in self._samples]
        return sum(len(points) > 0 and points[:, 1].max() > top + 30 for points, top in tops) > len(tops) / 2

    def has_main_bars(self, first: float, last: float) -> bool:
        bars = self.whole_bars
        return bars[bars.own].coverage(first, last) >= MODELLED_SHARE

    def neighbours_at(self, points: Floats) -> list[Member]:
        """The other members, of any material, that hold one of some points given in this member's frame."""
        points = self.form.frame.world(points)
        low, high = self.cage.all_bounds
        near = all_three((low <= points.max(axis=0)) & (high >= points.min(axis=0))).nonzero()[0]
        members = (self.cage.structure.members[index] for index in near.tolist())
        return [other for other in members if other is not self.member and other.solid.contains(points).any()]
