"""One span of a beam or column as the web that resists shear in one direction: its width, depth, bars and links."""

from __future__ import annotations

from dataclasses import field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once
from ...structure import Kind
from ..lines.linear import Linear
from ..lines.outline import Box, Outline
from ..lines.sections import Section
from ..supports import Span
from .anchored import AnchoredLinear
from .holds import Holds
from .spread import Spread

# The form's axis along which the shear acts.
Way = Literal["y", "z"]
# In effective depths: a crack can pass between links that are further apart.
_WIDEST_GAP = 1.5
_FREE_END = 200.0


@frozen
class WebShape:
    """With one face in tension. `rows` are the section's bars at that face."""

    section: Section
    rows: Ints
    b_w: float
    d: float


@frozen
class WebLinks(Rows):
    """The sets whose legs cross the web. `area` is resolved into the direction of the shear."""

    sets: Ints
    x: Floats
    area: Floats
    # Over 90 where the links lean away from the nearer support, and so lie along the cracks.
    degrees: Floats


@frozen
class TensionBars:
    """The bars at the tension face of many sections: each pair of a section and a bar, held there and d further on."""

    count: int
    section: Ints
    area: Floats
    here: Holds
    beyond: Holds

    @property
    def drawn(self) -> Floats:
        return np.bincount(self.section, self.area, self.count)

    def anchored(self, materials: Materials, stresses: Floats, *, at_best: bool = False) -> Floats:
        """Per share of the yield strength in `stresses`, and per section."""
        shares = np.minimum(*(holds.shares(materials, at_best=at_best) for holds in (self.here, self.beyond)))
        return np.array(
            [np.bincount(self.section, self.area * np.minimum(shares / each, 1), self.count) for each in stresses]
        )


@frozen
class Web:
    """`top` is the face towards which the way's axis points. Straight cross bars count only if `welded`."""

    linear: Linear
    span: Span
    way: Way
    welded: bool = False
    _shapes: dict[tuple[object, bool], WebShape] = field(default_factory=dict, init=False, repr=False)

    @property
    def middle(self) -> float:
        return (self.span.start + self.span.end) / 2

    def inside(self, x: Floats) -> Floats:
        """Bars stop short of a free end by their cover and their bend."""
        span = self.span
        first, last = span.start + (20 if span.before else _FREE_END), span.end - (20 if span.after else _FREE_END)
        return self._between(x, first, last)

    def _between(self, x: Floats, first: float, last: float) -> Floats:
        return np.minimum(np.maximum(x, min(first, self.middle)), max(last, self.middle))

    def shapes(self, x: Floats, top: Flags) -> list[WebShape]:
        """Sections with the same bars share a shape, unless the concrete changes along the member."""
        x = self.inside(x)
        present = self.linear.bars.present(x)
        keys = [row.tobytes() for row in present] if self.linear.prismatic else np.round(x, -1).tolist()
        for key, station, face in zip(keys, x.tolist(), top.tolist(), strict=True):
            if (key, face) not in self._shapes:
                self._shapes[key, face] = self._shape(self.linear.section(station), top=face)
        return [self._shapes[key] for key in zip(keys, top.tolist(), strict=True)]

    def _shape(self, section: Section, *, top: bool) -> WebShape:
        turned = section if self.way == "z" else _turned(section)
        if turned.outline.box:
            chord, other = turned.chord(top=top), turned.chord(top=not top)
            return WebShape(
                section, chord.rows, turned.outline.web_width, chord.d or other.d or 0.9 * turned.outline.depth
            )
        outline, inset = turned.outline, turned.points[:, 1] - turned.outline.bounds[0, 1]
        inset = outline.depth - inset if top else inset
        chord = turned.chord(top=top)
        rows = np.flatnonzero(inset < outline.depth / 2 - 1) if outline.diameter else chord.rows
        rows = rows[outline.holds(turned.points[rows])]
        if len(rows):
            d = outline.depth - float(np.average(inset[rows], weights=section.bars.area[rows]))
        else:
            d = turned.chord(top=not top).d or 0.9 * outline.depth
        if outline.shape.area > 0.97 * outline.size.prod():
            return WebShape(section, rows, float(outline.size[0]), d)
        steel = min(1 - d / outline.depth, 0.25)
        return WebShape(section, rows, float(outline.widths(*((0.25, 1 - steel) if top else (steel, 0.75))).min()), d)

    @cached_property
    def usual(self) -> WebShape:
        """In the middle, with the face in tension that has bars and gives the lesser depth."""
        both = [self._shape(self.linear.section(self.middle), top=top) for top in (False, True)]
        return min(both, key=lambda shape: (not len(shape.rows), round(shape.d)))

    @property
    def round(self) -> bool:
        return self.usual.section.outline.diameter is not None

    def towards_support(self, x: Floats) -> Floats:
        """-1 or +1."""
        before, after = self.span.before is not None, self.span.after is not None
        return np.where(x < self.middle, -1.0, 1.0) if before == after else np.full(len(x), -1.0 if before else 1.0)

    def tension_bars(self, anchored: AnchoredLinear, x: Floats, shapes: list[WebShape], onwards: Floats) -> TensionBars:
        """`onwards` is how far, and which way, beyond each section its bars must be anchored."""
        bars, x = self.linear.bars, self.inside(x)
        pieces_of: dict[WebShape, Ints] = {}
        for shape in dict.fromkeys(shapes):
            own = shape.section.bars[shape.rows]
            same = (bars.bar == own.bar[:, None]) & (bars.start[:, 0] == own.start[:, :1])
            pieces_of[shape] = same.argmax(axis=1) if len(own) else shape.rows
        pieces = np.concatenate([pieces_of[shape] for shape in shapes])
        section = np.repeat(np.arange(len(shapes)), [len(shape.rows) for shape in shapes])
        held, first, run = anchored.pieces(bars), bars.start[pieces, 0], (bars.end - bars.start)[pieces, 0]
        open_ends = anchored.open_ends(bars.bar[pieces])
        here, beyond = (held.holds(pieces, (at[section] - first) / run, open_ends) for at in (x, x + onwards))
        return TensionBars(len(shapes), section, bars.area[pieces], here, beyond)

    @cached_property
    def links(self) -> WebLinks:
        sets = self.linear.links
        if not len(sets):
            return WebLinks(np.zeros(0, dtype=int), *np.zeros((3, 0)))
        area, degrees = _legs(self.linear, self.way, welded=self.welded, hoops=self.round)
        if self.way == "z" and self.linear.member.kind is Kind.BEAM:
            area = np.minimum(area, sets.shear_legs.area)
        own = sets.between(self.span.start, self.span.end)
        height = (sets.high - sets.low)[:, "yz".index(self.way)][own]
        # Links that stop well short of a chord tie no truss; in a taper they follow the depth.
        own = own[(area[own] > 0) & (height + 60 >= (0.8 if self.linear.prismatic else 0.4) * self.usual.d)]
        leaning = degrees[own] * self.towards_support(x := sets.x[own])
        return WebLinks(own, x, area[own], np.where(leaning >= 0, np.abs(leaning), 180 + leaning))

    def spread(self, areas: Floats) -> Spread:
        """Of an area for each of `links`."""
        some, limits = areas > 0, (self.span.start, self.span.end)
        return Spread.of(self.links.x[some], areas[some], _WIDEST_GAP * self.usual.d, limits)

    @cached_property
    def _spread(self) -> Spread:
        return self.spread(self.links.area)

    def density(self, x: Floats, spread: Spread | None = None) -> Floats:
        """In mm²/mm, over the shortest length that a crack spans."""
        reach = min(0.9 * self.usual.d, self.span.end - self.span.start)
        first = np.minimum(np.maximum(x - reach / 2, self.span.start), self.span.end - reach)
        return ((spread or self._spread).between(first, first + reach) / reach).round(5)

    def nearest_links(self, x: Floats) -> Ints:
        """Rows of `links`, of which there must be some."""
        return ((self.links.x[1:] + self.links.x[:-1]) / 2).searchsorted(x)

    @cached_property
    def closed_legs(self) -> Floats:
        """For each of `links`, one leg of the closed link that goes round the whole set, if it stands square."""
        sets, cage = self.linear.links, self.linear.cage
        if not len(self.links):
            return np.zeros(0)
        own = sets.links
        spans_set = (own.high - own.low)[:, 0] > 0.9 * (sets.high - sets.low)[sets.set_of, 0]
        leg = np.zeros(len(sets))
        np.maximum.at(leg, sets.set_of, cage.bars.area[own.bar] * spans_set * (cage.shapes.turning[own.bar] > 170))
        # A link whose ends only turn in towards each other leaves a gap, and so has one leg across.
        across = _legs(self.linear, "y", welded=self.welded, hoops=True)[0] * 4 / np.pi
        return (leg * sets.closed * (across > 1.9 * leg))[self.links.sets] * (self.links.degrees == 90)

    @cached_property
    def web_stiffness_share(self) -> float:
        """The least share of the torsional stiffness that the web has: the flanges are taken as thick as can be."""
        outline = self.usual.section.outline
        half, (low, high) = outline.web_width / 2 + 1, outline.bounds[:, 1]
        web = shapely.box(outline.web_position - half, low, outline.web_position + half, high)
        boxes = shapely.bounds([web, *shapely.get_parts(outline.shape.difference(web))])
        thin, long = np.sort(np.nan_to_num(boxes[:, 2:] - boxes[:, :2]) + 1e-6, axis=1).T
        stiffness = thin**3 * long * (1 - 0.58 * thin / long)
        return float(stiffness[0] / stiffness.sum())

    def bent_up(self, x: Floats) -> tuple[Floats, Floats]:
        """Per station: the mm² per mm of bars bent up at 45° or more towards the nearer support, and their angle."""
        cage, form, d = self.linear.cage, self.linear.form, self.usual.d
        legs = cage.bars.segments_of(each_once(self.linear.bars.bar))
        a, b = form.frame.local(cage.bars.start[legs]), form.frame.local(cage.bars.end[legs])
        middle, (run, _, rise) = (a + b)[:, 0] / 2, (b - a).T
        degrees = np.degrees(np.arctan2(np.abs(rise), np.abs(run)))
        bent = (degrees > 44.5) & (degrees < 75) & (rise * np.sign(run) * self.towards_support(middle) > 0.5 * d)
        bent &= (np.abs(a[:, 1]) < form.size[1] / 2) & (self.way == "z")
        if not bent.any():
            return np.zeros(len(x)), np.full(len(x), 90.0)
        # Each serves the length over which a crack at 45° meets it.
        alpha = float(np.round(degrees[bent].min()))
        served = 0.9 * d * (1 + 1 / np.tan(np.radians(alpha)))
        met = np.abs(x[:, None] - middle[bent]) <= served / 2
        return met @ cage.bars.area[cage.bars.bar_of[legs[bent]]] / served, np.full(len(x), alpha)

    @cached_property
    def zone_stations(self) -> Floats:
        """Where each zone of links first acts alone."""
        x, area = self.links.x, self.links.area
        if len(x) < 3:
            return x
        density = (area[1:] + area[:-1]) / (x[1:] - x[:-1])
        changes = x[1:-1][np.abs(np.log(density[1:] / density[:-1])) > 0.05]
        return np.concatenate([changes - 0.45 * self.usual.d, changes + 0.45 * self.usual.d])

    @cached_property
    def weakest(self) -> tuple[float, float]:
        """Where the links are sparsest, and their density; not at ends that may lie in an unmodelled support."""
        span, d = self.span, self.usual.d
        first, last = span.start + d * (span.before is None), span.end - d * (span.after is None)
        x = self._between(np.array([self.middle, first, last, *self.zone_stations.tolist()]), first, last)
        density = self.density(x)
        row = density.round(3).argmin()
        return float(x[row]), float(density[row])


def _turned(section: Section) -> Section:
    """With y and z exchanged. Of a flanged section only the web is left, as links seldom tie the flanges."""
    outline = section.outline
    if box := outline.box:
        swapped = Outline.of_box(Box(box.bottom, box.left, box.top, box.right))
        return Section(section.x, section.plane, swapped, section.bars, section.points[:, ::-1])
    shape = outline.shape
    if not outline.convex and not len(shapely.get_rings(shapely.get_parts(shape))) > 1:
        half, middle = outline.web_width / 2, outline.web_position
        shape = shape.intersection(
            shapely.box(middle - half, outline.bounds[0, 1], middle + half, outline.bounds[1, 1])
        )
    inside = shapely.intersects_xy(shape, *section.points.T)
    swapped = Outline(shapely.transform(shape, lambda points: points[:, ::-1]))
    # Bars outside the web are put on its neutral axis, where they belong to neither face.
    points = np.where(inside[:, None], section.points[:, ::-1], swapped.centre)
    return Section(section.x, section.plane, swapped, section.bars, points)


def _legs(linear: Linear, way: Way, *, welded: bool, hoops: bool) -> tuple[Floats, Floats]:
    """Per set: the area that crosses the web, and its angle to the axis, negative where its top leans backwards."""
    cage, sets, axis = linear.cage, linear.links, "xyz".index(way)
    legs, count = sets.passes(axis), len(sets)
    bar, set_of, step = legs.bar, legs.set_of, legs.step
    rise = np.abs(step[:, axis])
    area = cage.bars.area[bar] if welded else cage.bars.area[bar] * (cage.wire[bar] | (cage.shapes.turning[bar] > 80))
    if not hoops:
        share = rise / np.hypot(step[:, 1], step[:, 2])
        area = np.where(share > 0.95, area, area * share)
    area = np.bincount(count * legs.level + set_of, area, 3 * count).reshape(3, -1).min(axis=0)
    if hoops:
        # The mean pull of a hoop across a crack, whatever its facets.
        area = np.pi / 4 * area
    run = np.bincount(set_of, step[:, 0] * np.sign(step[:, axis]) * ~cage.shapes.helix[bar], count)
    degrees = np.degrees(np.arctan2(np.bincount(set_of, rise, count), np.abs(run)))
    # A link is often drawn a little out of its plane, so that its hooks pass each other.
    return area, np.where(degrees > 85, 90.0, degrees.round(1) * np.sign(run))
