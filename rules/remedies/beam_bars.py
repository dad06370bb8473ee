"""Bars for one face of a beam that fit its width and pass minimum steel, bending and cracking together."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete import beams, member_limits
from ...checks.concrete.arrangements import Layers, area_of, excess, layers_within, least_that_passes
from ...checks.concrete.bending.section import ReinforcedSection, laws_of
from ...checks.concrete.bending.solver import Resistance
from ...checks.text import Joined, Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.cuts.bending_cuts import Cut
from ...ifc_bridge.cage.cuts.service_shapes import section_shape
from ...ifc_bridge.cage.lines.beam_spans import BeamSpan
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from ..detailing.beam import Beam
from ..strength.actions import line_forces, placement
from ..strength.bending_lines import line_sections
from ..strength.bending_members import loading_of
from . import links
from .trials import covered_for_bond, hedged, least_gap, materials_of, once_for, spaced, tried, with_end_cover
from .under_forces import Bending, Cracking

# The bend of a link keeps a corner bar this far from its leg.
_IN_THE_BEND = 3.0


def at_face(beam: Beam, x: float, *, top: bool) -> Text | None:
    """Bottom bars serve their whole span, and top bars the half span on either side of `x`."""
    span = next((each for each in beam.spans() if each.span.start - 500 <= x <= each.span.end + 1), None)
    if span is None or beam.deep or span.middle.outline.diameter is not None:
        return None
    x = min(max(x, span.span.start + 10), span.span.end - 10)
    place = round(x) if not beam.linear.prismatic else top and x > (span.span.start + span.span.end) / 2
    return once_for(beam, ("bars", span.number, top, place), lambda: _propose(beam, span, x, top))


def _room(beam: Beam, section: Section, rows: Ints, top: bool) -> tuple[float, float, float] | None:
    """The y of the bars' left and right surface, and the z of their outer one: as they lie, or within the links."""
    way, sets, found = (1 if top else -1), beam.linear.links, None
    if len(sets):
        nearest = int(np.abs(sets.x - section.x).argmin())
        inset = float(beam.cage.bars.diameter[sets.bars_of(np.array([nearest]))].max()) / 2
        low, high = sets.low[nearest] + inset, sets.high[nearest] - inset
        found = low[0] + _IN_THE_BEND, high[0] - _IN_THE_BEND, high[1] if top else low[1]
    if not len(rows):
        return found
    (y, z), half = section.points[rows].T, section.bars.diameter[rows] / 2
    left, right, level = (y - half).min(), (y + half).max(), way * (way * z + half).max()
    narrow = found is not None and right - left < 0.8 * (found[1] - found[0])
    return (found[0], found[1], level) if found and narrow else (left, right, level)


def _propose(beam: Beam, span: BeamSpan, x: float, top: bool) -> Text | None:
    section = beam.linear.section(x)
    rows = section.beam_bars(section.chord(top=top))
    if (room := _room(beam, section, rows, top)) is None:
        return None
    (left, right, level), outline, inwards = room, section.outline, -1 if top else 1
    bars, gap = section.bars.bar[rows] if len(rows) else beam.bars, least_gap(beam)
    present = round(float(section.bars.diameter[rows].max(initial=0.0)), 1) or 12.0
    cases, far = materials_of(beam, bars), outline.bounds[0 if top else 1, 1]
    cover = float(shapely.distance(outline.shape.boundary, shapely.points([(left, level), (right, level)])).min())
    b_t, A_c = tried(outline.tension_width(top=top)), tried(outline.area, "mm²")
    loaded = _Loaded(beam, span, section, rows, top) if placement(beam) is not None else None

    def points_of(layers: Layers) -> Floats:
        return np.array(layers.places(right - left, gap)) * (1, inwards) + (left, level)

    def least(area: float, d: float) -> list[Verdict]:
        A_s = tried(area, "mm²")
        return [
            beams.min_steel(Calculation(), A_s=A_s, b_t=b_t, d=tried(d), concrete=each.concrete, steel=each.steel)
            for each in cases
        ]

    def trial(layers: Layers) -> float:
        points, pitch = points_of(layers), (right - left - layers.phi) / (layers.outer - 1)
        opposite = section.chord(top=not top).area * beam.profile.kazakh
        fits = [
            spaced(beam, pitch - layers.phi, layers.phi),
            beams.max_steel(Calculation(), A_s=tried(layers.area + opposite, "mm²"), A_c=A_c),
            *([covered_for_bond(beam, cover, layers.phi)] if layers.phi > present else []),
            *([member_limits.max_pitch(Calculation(), s=tried(pitch))] if beam.profile.kazakh else []),
        ]
        if excess(fits) or not outline.holds(points).all():
            return math.inf
        over = excess(least(layers.area, abs(far - points[:, 1].mean())))
        return over or (loaded.excess(points, layers.phi) if loaded else 0.0)

    d = abs(far - level) - present / 2
    needed = max(
        0.97 * max(each.demand or 0 for each in least(0, d)),
        0.999 * float(section.bars.area[rows].sum()),
        loaded.estimate(d) if loaded else 0.0,
    )
    options = [(each, each.area) for each in layers_within(right - left, gap, present)]
    if (found := least_that_passes(options, trial, needed)) is None:
        says = Text("No usual bars fit and pass at this face: enlarge the section, or add compression steel.")
        return hedged(says, beam, bars)
    face = Text("top bars") if top else Text("bottom bars")
    says = Text(
        "{n} Ø{phi} as the {bars}, fully anchored, would pass.", n=found.outer + found.inner, phi=found.phi, bars=face
    )
    if found.inner:
        clear = max(gap, found.phi)
        says = Joined(says, Text("{n} of them lie in a second layer, {gap} mm clear.", n=found.inner, gap=clear))
    now = section.chord(top=top).d or 0.0
    relinked = links.after_losing_depth(beam, span, now - abs(far - points_of(found)[:, 1].mean()))
    says = hedged(with_end_cover(says, beam, bars, found.phi), beam, bars)
    return Joined(says, Text("The lesser depth needs other links."), relinked) if relinked else says


class _Loaded:
    """The section under the forces that stretch one face, without the bars that are replaced."""

    def __init__(self, beam: Beam, span: BeamSpan, section: Section, rows: Ints, top: bool) -> None:
        sections, self.top = line_sections(beam), top
        self.materials = sections.steels.weakest()[0]
        cut = sections.cuts.at(np.array([section.x]), np.array([top]))(self.materials, False)[0][0]
        kept = ~np.isin(cut.bars, section.bars.bar[rows])
        factors = sections.steels.factors(cut.bars, self.materials, False)
        self.cut, self.kept, self.factors = cut, kept, factors[kept]
        self.origin = shapely.get_coordinates(section.outline.shape.centroid)[0]

        def served(x: Floats) -> Flags:
            if not beam.linear.prismatic:
                return np.abs(x - section.x) < 100
            within = (x >= span.span.start - 1) & (x <= span.span.end + 1)
            return np.abs(x - section.x) <= span.length / 2 if top else within

        compression, moments, continuous = np.zeros(0), np.zeros((0, 2)), False
        if line_forces(beam):
            loading = loading_of(beam)
            moments, My = loading.moments().copy(), loading.forces.My
            # As in the check, a trace of sideways moment does not free a neutral axis that a slab holds.
            moments[cut.held & (np.abs(moments[:, 0]) < 0.02 * np.abs(moments[:, 1])), 0] = 0
            own = served(loading.x) & (My < 0 if top else My > 0)
            compression, moments, continuous = -loading.forces.N[own], moments[own], My.min() < 0 < My.max()
        self.bending = Bending(beam, compression, moments, continuous=bool(continuous))
        self.cracking = Cracking(
            beam,
            materials_of(beam, section.bars.bar[rows] if len(rows) else beam.bars),
            lambda cut: served(beam.form.frame.local(cut.point)[:, 0]) & (cut.axis == 0) & ((cut.side < 0) == top),
        )

    def _with(self, points: Floats, phi: float) -> Cut:
        cut, kept, areas = self.cut, self.kept, np.full(len(points), area_of(phi))
        return replace(
            cut,
            bars=np.r_[cut.bars[kept], np.full(len(points), -1)],
            points=np.r_[cut.points[kept], points - self.origin],
            pulled=np.r_[cut.pulled[kept] * self.factors, areas],
            pressed=np.r_[cut.pressed[kept] * self.factors, areas],
            drawn=np.r_[cut.drawn[kept], areas],
        )

    def _section(self, cut: Cut) -> ReinforcedSection:
        return ReinforcedSection(cut.shape, cut.points, cut.pulled, laws_of(self.materials), cut.pressed)

    def estimate(self, d: float) -> float:
        return self.bending.estimate(self._section(self._with(np.zeros((0, 2)), 0)), d)

    def excess(self, points: Floats, phi: float) -> float:
        cut = self._with(points, phi)
        if (over := self.bending.excess(Resistance(self._section(cut), cut.held), self.materials)) > 1:
            return over
        return self.cracking.excess(lambda: section_shape(cut).flipped if self.top else section_shape(cut))
