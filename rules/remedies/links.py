"""Links for a beam's span or a column's clear height that pass the rules of detailing and of shear together."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import beam_links, columns
from ...checks.concrete.arrangements import area_of, excess, from_diameter, rounded_down, widest_pitch
from ...checks.concrete.shear import link_limits, screening, webs
from ...checks.concrete.shear.strengths import Mix, link_strength
from ...checks.concrete.strengths import Materials
from ...checks.text import Joined, Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.lines.beam_spans import BeamSpan
from ...ifc_bridge.cage.lines.storeys import Storey
from ...ifc_bridge.cage.supports import Span
from ..detailing.beam import Beam, effective_depth
from ..detailing.beam_intent import TORSION
from ..detailing.column import Column
from ..detailing.linear import LinearMember
from ..strength.actions import line_forces
from ..strength.shear_sections import Sections, sections_of, welded_thin
from .trials import hedged, materials_of, once_for, spaced, tried

_CLOSEST, _STEP, _THICKEST = 80, 10, 12
_UPRIGHT = np.array(90.0)
# From a beam's side to the axis of a link's leg, where none is modelled.
_USUAL_INSET = 35.0
_CRUSHED = Text("No links would pass, as the struts crush: use a wider or deeper web, or stronger concrete.")
_NONE = Text("No usual links would pass: use a wider or deeper web.")
_INWARDS = Text("The thicker links keep their cover and move the main bars inwards, so check the bending again.")


def under_shear(sections: Sections) -> Text | None:
    member = sections.member
    if isinstance(member, Beam) and sections.beam_span is not None:
        return of_beam(member, sections.beam_span)
    if isinstance(member, Column):
        return of_column(member, next(each for each in member.storeys() if each.span == sections.web.span))
    return None


def _loaded(member: LinearMember, span: Span) -> list[Sections]:
    """The span under its shear, in each direction that has any."""
    found = sections_of(member) if line_forces(member) else []
    return [each for ways in found for each in ways if each.web.span == span and each.V.any()]


def _shear_excess(
    ways: Sequence[Sections], cases: Sequence[Materials], areas: Sequence[float], pitch: float, shallower: float
) -> float:
    """With upright links of `areas` per direction all along, and an effective depth that is `shallower`."""
    over = 0.0
    for materials in cases if ways else ():
        used = []
        for sections, area in zip(ways, areas, strict=True):
            found, (b_w, d, _) = sections.screened(materials), sections.sizes
            fywd = link_strength(Calculation(), materials, welded_thin=welded_thin(sections.member, sections.web))
            V_Rd, V_max, _ = screening.linked(
                Mix.of(materials),
                b_w=b_w,
                d=d - shallower,
                pull=np.array(area / pitch * fywd.value),
                alpha=_UPRIGHT,
                V_support=np.where(found.V_face > found.V, found.V_face, 0),
            )
            linked = np.where(found.V_face > V_max * (1 + 1e-9), np.inf, screening.utilisation(found.V, V_Rd))
            used.append(np.minimum(found.without_links * d / (d - shallower), linked))
            if materials.profile.kazakh:
                point = int(found.V.argmax())
                limits = link_limits.manual_limits(
                    Calculation(),
                    V_Ed=tried(found.V[point], "kN"),
                    web=webs.Web(tried(b_w[point]), tried(d[point] - shallower)),
                    links=webs.Links(tried(area, "mm²"), tried(pitch)),
                    materials=materials,
                )
                over = max(over, excess([limits]))
        over = max(over, float(np.hypot.reduce(used).max()))
    return over


def _crushed(ways: Sequence[Sections], cases: Sequence[Materials]) -> bool:
    for sections in ways:
        b_w, d, _ = sections.sizes
        V_max = screening.linked(Mix.of(cases[0]), b_w=b_w, d=d, pull=1e9 * d, alpha=_UPRIGHT, V_support=0 * d)[1]
        if (sections.screened(cases[0]).V_face > V_max).any():
            return True
    return False


def _legs_of(sections: Sections, phi: float) -> float:
    """Two, where the member has no links yet."""
    return float(np.median(sections.web.links.area)) / area_of(phi) if len(sections.web.links) else 2.0


class _BeamLinks:
    """The links that a span has, and the checks on others in their place."""

    def __init__(self, beam: Beam, span: BeamSpan, shallower: float) -> None:
        links, sets = beam.linear.links, np.flatnonzero(span.shear_sets)
        self.beam, self.shallower, self.ways = beam, shallower, _loaded(beam, span.span)
        self.b_w, self.d = span.middle.outline.web_width, effective_depth(span).value - shallower
        self.bars, self.phi, self.legs, self.pitch = beam.bars, 8.0, 2, math.inf
        self.width, self.modelled = self.b_w - 2 * _USUAL_INSET, bool(len(sets))
        if self.modelled:
            legs, gaps = links.shear_legs, span.gaps
            self.bars = links.bars_of(sets)
            self.phi = round(float(beam.cage.bars.diameter[self.bars].max()), 1)
            self.legs = max(round(float(np.median(legs.area[sets])) / area_of(self.phi)), 2)
            self.width = min(float(np.ptp(legs.y[legs.set_of == sets[0]])) or self.width, self.b_w)
            self.d += min(float(span.depth_changes(sets).min()), 0.0)
            self.pitch = float(gaps.length[gaps.between_links].max(initial=0.0)) or math.inf
        self.cases = materials_of(beam, self.bars)

    def thicker(self, phi: float) -> float:
        return (phi - self.phi) * self.modelled

    def limits(self, phi: float, legs: int, pitch: float) -> tuple[Verdict, Verdict]:
        """On the pitch along the beam, and across it."""
        d, across = tried(self.d - self.thicker(phi)), tried((self.width - self.thicker(phi)) / (legs - 1))
        return beam_links.link_spacing(Calculation(), s=tried(pitch), d=d), beam_links.leg_spacing(
            Calculation(), s_t=across, d=d
        )

    def options(self) -> list[tuple[tuple[float, int], float, float]]:
        across = self.limits(_THICKEST, 2, 1)[1]
        fewest = max(self.legs, 1 + math.ceil((across.utilisation or 1) - 1e-6))
        forces = line_forces(self.beam)
        twisted = self.beam.inputs.get(TORSION) or (forces is not None and forces.T.any())
        found = []
        for legs in (n for n in (fewest, fewest + 2) if n == fewest or self.width / (n - 1) >= 60):
            for phi in from_diameter(self.phi, _THICKEST):
                limit = self.limits(phi, legs, 1)[0].capacity or 0
                # Links that stay as they are may be close for a reason, such as torsion or bars in compression.
                kept = twisted or (phi, legs) == (self.phi, self.legs)
                found.append(((phi, legs), legs * area_of(phi), min(limit, self.pitch + 1) if kept else limit))
        return found

    def trial(self, option: tuple[float, int], pitch: float) -> float:
        phi, legs = option
        A_sw, s, b_w = tried(legs * area_of(phi), "mm²"), tried(pitch), tried(self.b_w)
        verdicts = [
            beam_links.link_ratio(Calculation(), A_sw=A_sw, s=s, b_w=b_w, concrete=each.concrete, steel=each.steel)
            for each in self.cases
        ]
        if excess([spaced(self.beam, pitch - 2 * phi, phi)]):
            return math.inf
        areas = [A_sw.value if way.web.way == "z" else _legs_of(way, self.phi) * area_of(phi) for way in self.ways]
        shear = _shear_excess(self.ways, self.cases, areas, pitch, self.shallower + self.thicker(phi))
        return max(excess([*verdicts, *self.limits(phi, legs, pitch)]), shear)


def of_beam(beam: Beam, span: BeamSpan) -> Text | None:
    if span.middle.outline.diameter is not None:
        return None
    return once_for(beam, ("links", span.number), lambda: _for_beam(_BeamLinks(beam, span, 0.0)))


def after_losing_depth(beam: Beam, span: BeamSpan, shallower: float) -> Text | None:
    """Other links, where the present ones would stop passing once the main bars lie further in."""
    if shallower <= 0 or not span.shear_sets.any():
        return None
    links = _BeamLinks(beam, span, shallower)
    pitches = links.limits(links.phi, links.legs, links.pitch if math.isfinite(links.pitch) else 1)
    lost = shallower / links.d
    used = [(each.utilisation or 0) / (1 + lost) for each in pitches]
    for sections in links.ways:
        found = sections.screened(links.cases[0])
        used.append(float(np.minimum(found.without_links, found.with_links).max()))
    return _for_beam(links) if any(each <= 1 < each * (1 + lost) for each in used) else None


def _for_beam(links: _BeamLinks) -> Text:
    if (found := widest_pitch(links.options(), links.trial, closest=_CLOSEST, step=_STEP)) is None:
        return hedged(_CRUSHED if _crushed(links.ways, links.cases) else _NONE, links.beam, links.bars)
    (phi, legs), pitch = found
    says = Text(
        "Links Ø{phi} with {legs} legs, at most {pitch} mm apart, would pass all along the span.",
        phi=phi,
        legs=legs,
        pitch=pitch,
    )
    says = hedged(says, links.beam, links.bars)
    return Joined(says, _INWARDS) if links.thicker(phi) and line_forces(links.beam) else says


def of_column(column: Column, storey: Storey) -> Text | None:
    return once_for(column, ("links", storey.number), lambda: _for_column(column, storey))


def _for_column(column: Column, storey: Storey) -> Text:
    diameter, ways = column.cage.bars.diameter, _loaded(column, storey.span)
    main, b = diameter[storey.main_bars], tried(storey.sides[0])
    bars = column.linear.links.bars_of(storey.sets) if len(storey.sets) else storey.main_bars
    present = round(float(diameter[bars].min()), 1) if len(storey.sets) else 6.0
    wires = bool(len(storey.sets) and column.cage.wire[bars].all())
    cases = materials_of(column, bars) if ways else []

    def spacing(pitch: float, zone: columns.Zone) -> Verdict:
        return columns.link_spacing(Calculation(), s=tried(pitch), phi_min=tried(main.min()), b=b, zone=zone)

    def trial(phi: float, pitch: float) -> float:
        size = columns.link_diameter(Calculation(), phi_w=tried(phi), phi_max=tried(main.max()), welded_mesh=wires)
        if excess([size, spacing(pitch, "ordinary"), spaced(column, pitch - phi, phi)]):
            return math.inf
        areas = [_legs_of(way, present) * area_of(phi) for way in ways]
        return _shear_excess(ways, cases, areas, pitch, (phi - present) * bool(len(storey.sets)))

    limit = spacing(1, "ordinary").capacity or 0
    options = [(phi, area_of(phi), limit) for phi in from_diameter(present, _THICKEST)]
    if (found := widest_pitch(options, trial, closest=_CLOSEST, step=_STEP)) is None:
        return _CRUSHED if _crushed(ways, cases) else _NONE
    phi, pitch = found
    laps = storey.laps[np.maximum(storey.laps[:, 2], main.max()) > columns.THIN_LAPPED_BAR + 0.05]
    # Any length of three pitches holds three links.
    shortest_lap = float((laps[:, 1] - laps[:, 0]).min(initial=np.inf))
    close = rounded_down(min(pitch, spacing(1, "end").capacity or 0, max(shortest_lap / 3, 50)), _STEP)
    if close == pitch or excess([spacing(close, "end"), spacing(close, "lap")]):
        says = Text("Links Ø{phi}, at most {pitch} mm apart, would pass.", phi=phi, pitch=close)
    else:
        says = Text(
            "Links Ø{phi}, at most {pitch} mm apart, and {close} mm along laps and within {zone} mm of a beam or slab, "
            "would pass.",
            phi=phi,
            pitch=pitch,
            close=close,
            zone=round(max(storey.sides)),
        )
    says = hedged(says, column, bars) if ways else says
    return Joined(says, _INWARDS) if phi > present and len(storey.sets) and line_forces(column) else says
