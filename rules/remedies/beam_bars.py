"""Bars for one face of a beam that fit its width and pass minimum steel, bending and cracking together."""

from __future__ import annotations

import math

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete import beams, member_limits
from ...checks.concrete.arrangements import Layers, excess, layers_within, least_that_passes
from ...checks.text import Joined, Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.lines.beam_spans import Action, BeamSpan
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ..detailing.beam import Beam
from ..strength.actions import placement
from . import links
from .trials import covered_for_bond, hedged, least_gap, materials_of, once_for, spaced, tried, with_end_cover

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


def _fixity(A_top: float, A_span: float) -> Verdict:
    return beams.support_top_steel(Calculation(), A_top=tried(A_top, "mm²"), A_span=tried(A_span, "mm²"))


def _at_supports(span: BeamSpan, area: float) -> list[Text]:
    """What more steel in the span asks of the top bars at supports that are cast with it."""
    ends = [_fixity(end.section.top.area, area) for end in span.ends if span.is_cast_with(end)]
    return (
        [
            Text(
                "The top bars at the supports then need {area} mm².",
                area=math.ceil(max(each.demand or 0 for each in ends)),
            )
        ]
        if excess(ends)
        else []
    )


def too_close(beam: Beam, pair: tuple[int, int], point: Floats) -> Text | None:
    """For bars that stand too close, where both belong to one face."""
    beam.require_measurable()
    section = beam.linear.section(float(beam.form.frame.local(point)[0]))
    faces = [top for top in (False, True) if np.isin(pair, section.bars.bar[section.chord(top=top).rows]).all()]
    return at_face(beam, section.x, top=faces[0]) if faces else None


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
    loaded = None
    if placement(beam) is not None:
        from .loaded_beams import LoadedBeam

        loaded = LoadedBeam(beam, span, section, rows, top)

    def points_of(layers: Layers) -> Floats:
        return np.array(layers.places(right - left, gap)) * (1, inwards) + (left, level)

    def least(area: float, d: float) -> list[Verdict]:
        A_s = tried(area, "mm²")
        fixity = [_fixity(area, span.middle.bottom.area)] if top and span.action is not Action.CANTILEVER else []
        return fixity + [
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
    says = says if top else Joined(says, *_at_supports(span, found.area))
    now = section.chord(top=top).d or 0.0
    relinked = links.after_losing_depth(beam, span, now - abs(far - points_of(found)[:, 1].mean()))
    says = hedged(with_end_cover(says, beam, bars, found.phi), beam, bars)
    return Joined(says, Text("The lesser depth needs other links."), relinked) if relinked else says
