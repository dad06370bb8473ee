"""The shear links of beams."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import beam_links
from ...checks.concrete.profile import clause
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.lines.beam_spans import BeamSpan
from ...ifc_bridge.geometry.vectors import Ints
from .. import remedies
from ..finding import Finding
from ..vocabulary import CONCRETE, STEEL
from .beam import DEEP_BEAM, MINOR_BEAM, Beam, effective_depth
from .pack import pack


def _linked_spans(beam: Beam) -> Iterator[BeamSpan]:
    """A span without links is reported once, under its link ratio."""
    return (span for span in beam.ordinary_spans() if span.shear_sets.any())


def _with_remedy(beam: Beam, span: BeamSpan, findings: Iterable[Finding]) -> Iterator[Finding]:
    return (remedies.offering(found, lambda: remedies.links.of_beam(beam, span)) for found in findings)


def _unless_minor(beam: Beam, span: BeamSpan, verdict: Verdict) -> Verdict:
    if beam.is_minor(span):
        return verdict.at_most(Status.WARN, Text("A minor beam needs no links, unless its shear asks for them."))
    return verdict


@pack.rule(
    "beam-link-ratio",
    title=Text("Least shear links of a beam"),
    explains=Text(
        "Between every two sets of links in a span, A_sw/(s b_w sin α) is at least 0.08 √fck/fyk, counting all legs "
        "of a set and the links' own steel. A span with main bars and no links fails. Deep beams are not concerned. "
        "Lintels of up to 2 m and load-sharing ribs are exempt; that exemption is recalled and unconfirmed."
    ),
    source=clause(en="9.2.2(5)", ntp="9.13.1.3.5"),
    needs=(CONCRETE, STEEL, MINOR_BEAM, DEEP_BEAM),
    calculator=beam_links.link_ratio,
)
def link_ratio(beam: Beam) -> Iterator[Finding]:
    for span in beam.ordinary_spans():
        if not beam.is_minor(span):
            yield from _with_remedy(beam, span, _link_ratios(beam, span))


def _link_ratios(beam: Beam, span: BeamSpan) -> Iterator[Finding]:
    links, b_w = beam.linear.links, measured("b_w", span.middle.outline.web_width)

    def judge(area: float, s: Quantity, degrees: float, bars: Ints) -> Verdict:
        A_sw, alpha = measured("A_sw", area, "mm²"), measured("α", degrees, "°")
        verdict = beam.over_materials(
            bars,
            lambda concrete, steel: beam_links.link_ratio(
                Calculation(), A_sw=A_sw, s=s, b_w=b_w, alpha=alpha, concrete=concrete, steel=steel
            ),
        )
        if verdict.status is Status.FAIL and beam.is_minor(span) is None:
            return verdict.unverified(Text("A minor lintel or a rib would be exempt."), missing=[MINOR_BEAM.name])
        return verdict

    gaps = span.gaps[span.gaps.between_links] if span.shear_sets.any() else None
    if gaps is None or not len(gaps):
        sets = np.flatnonzero(span.shear_sets)
        area, bars = (links.shear_legs.area[sets].mean(), links.bars_of(sets)) if len(sets) else (0.0, sets)
        verdict = judge(area, measured("s", span.length / max(len(sets), 1)), 90, bars if len(sets) else beam.bars)
        yield beam.along(verdict, beam.where(span), span.span.start, span.span.end, bars)
        return
    legs, bars = links.shear_legs, links.bars_of(np.flatnonzero(span.shear_sets))
    # Inner links may stand on every other set.
    area = (legs.area[gaps.before] + legs.area[gaps.after]) / 2
    degrees = np.maximum(legs.degrees[gaps.before], legs.degrees[gaps.after])
    yield from beam.on_gaps(
        beam.where(span),
        gaps,
        degrees.tolist(),
        lambda row, s: judge(area[row], s, degrees[row], bars),
        provided=1000 * area / gaps.length,
    )


@pack.rule(
    "beam-link-spacing",
    title=Text("Spacing of a beam's links along it"),
    explains=Text(
        "Links are at most 0.75 d (1 + cot α) apart, and as near to each support's face; bent-up bars at most "
        "0.6 d (1 + cot α). Links at one station are one set. Nothing is measured within a support, across an "
        "opening, or through a crossing beam. Deep beams are not concerned."
    ),
    source=clause(en="9.2.2(6), (7)", ntp="9.13.1.3.6, 9.13.1.3.7"),
    needs=(MINOR_BEAM, DEEP_BEAM),
    calculator=beam_links.link_spacing,
)
def link_spacing(beam: Beam) -> Iterator[Finding]:
    for span in _linked_spans(beam):
        yield from _with_remedy(beam, span, _link_spacings(beam, span))
        for x, pitch, degrees, bars in span.bent_up_pitches():
            s, alpha = measured("s", pitch), measured("α", degrees, "°")
            verdict = beam_links.link_spacing(Calculation(), s=s, d=effective_depth(span), alpha=alpha, bent_up=True)
            yield beam.along(verdict, beam.where(span), x, x + pitch, bars)


def _link_spacings(beam: Beam, span: BeamSpan) -> Iterator[Finding]:
    gaps, legs = span.gaps, beam.linear.links.shear_legs
    sides = np.array([gaps.before, gaps.after])
    sides = np.where(sides >= 0, sides, sides[::-1])
    # Links that are too flat are reported for their form, and earn no wider pitch.
    degrees = np.where(sides[0] >= 0, np.maximum(legs.degrees[sides].max(axis=0), 45), 90)
    change = np.where(sides[0] >= 0, np.maximum(*map(span.depth_changes, sides)), 0)

    def judge(row: int, s: Quantity) -> Verdict:
        d, alpha = effective_depth(span, change[row]), measured("α", degrees[row], "°")
        return _unless_minor(beam, span, beam_links.link_spacing(Calculation(), s=s, d=d, alpha=alpha))

    return beam.on_gaps(beam.where(span), gaps, zip(degrees.tolist(), change.tolist(), strict=True), judge)


@pack.rule(
    "beam-link-leg-spacing",
    title=Text("Spacing of link legs across a beam"),
    explains=Text(
        "The axes of the legs are at most min(0.75 d, 600 mm) apart across the web. Inner links count where they "
        "recur within 0.75 d along the beam. Round and deep beams are not concerned."
    ),
    source=clause(en="9.2.2(8)", ntp="9.13.1.3.8"),
    needs=(MINOR_BEAM, DEEP_BEAM),
    calculator=beam_links.leg_spacing,
)
def leg_spacing(beam: Beam) -> Iterator[Finding]:
    for span in _linked_spans(beam):
        d = effective_depth(span)
        if widest := span.widest_leg_pitch(within=0.75 * d.value):
            pitch, link_set = widest
            verdict = _unless_minor(beam, span, beam_links.leg_spacing(Calculation(), s_t=measured("s_t", pitch), d=d))
            yield from _with_remedy(beam, span, [beam.on_links(verdict, beam.where(span), np.array([link_set]))])


@pack.rule(
    "beam-link-form",
    title=Text("Angle and form of a beam's links"),
    explains=Text(
        "Links stand at 45° to 90° to the axis, and at least half of the shear steel required is links that go round "
        "the tension bars and reach the compression zone. Without forces it passes if half of the steel provided is "
        "such links, and fails if none of the bent links is. Inner links may be open."
    ),
    source=clause(en="9.2.2(1)-(4)", ntp="9.13.1.3.1-4"),
    needs=(MINOR_BEAM, DEEP_BEAM),
    calculator=beam_links.link_form,
)
def link_form(beam: Beam) -> Iterator[Finding]:
    for span in _linked_spans(beam):
        legs, sets = beam.linear.links.shear_legs, np.flatnonzero(span.shear_sets)
        degrees = legs.degrees[sets]
        verdict = beam_links.link_form(
            Calculation(),
            alpha=measured("α", degrees.min(), "°"),
            enclosing=measured("β", 100 * span.enclosing_share(), "%"),
            bent_links=bool(legs.bent_area[sets].any()),
        )
        yield beam.on_links(_unless_minor(beam, span, verdict), beam.where(span), sets[degrees <= degrees.min() + 0.5])
