"""The main bars of beams."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import beams
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.cage.lines.beam_spans import Action, BeamSpan, SpanEnd
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Ints
from .. import remedies
from ..finding import Finding
from ..vocabulary import CONCRETE, PRECAST, STEEL
from .bar_cases import with_materials
from .beam import CANTILEVER, DEEP_BEAM, MINOR_BEAM, Beam
from .linear import gross_area, steel_area
from .pack import pack


def _at(beam: Beam, span: BeamSpan, place: Text) -> Text:
    return Joined(*filter(None, [beam.where(span), place]), separator=", ")


@pack.rule(
    "beam-min-steel",
    title=Text("Least tension steel of a beam"),
    explains=Text(
        "The tension bars give at least max(0.26 fctm/fyk, 0.0013) b_t d. Without forces the bottom is tested at "
        "mid-span, and the top of a cantilever at its root. Where the supports are not modelled the bottom is taken "
        "to be in tension, and the beam fails only if neither face has enough. A minor beam only warns, and a deep "
        "beam is not concerned."
    ),
    source=clause(en="9.2.1.1(1)", ntp="9.13.1.1.1"),
    needs=(CONCRETE, STEEL, CANTILEVER, MINOR_BEAM, DEEP_BEAM),
    calculator=beams.min_steel,
)
def min_steel(beam: Beam) -> Iterator[Finding]:
    for span in beam.ordinary_spans():
        top = span.action is Action.CANTILEVER
        verdict = _tension_steel(beam, span.critical, top=top)
        if span.action is Action.UNKNOWN:
            verdict = verdict.noting(Text("How it is supported is not certain; the bottom is taken to be in tension."))
            if verdict.status is Status.FAIL and _tension_steel(beam, span.root, top=True).status is not Status.FAIL:
                verdict = verdict.unverified(Text("The top bars may serve a cantilever."), missing=[CANTILEVER.name])
            elif verdict.status is Status.PASS and span.overhangs:
                at_root = _tension_steel(beam, span.root, top=True)
                if at_root.status is not Status.PASS:
                    doubt = Text("One end has no modelled support, so it may be a cantilever.")
                    verdict, top = at_root.unverified(doubt, missing=[CANTILEVER.name]), True
        if beam.is_minor(span):
            verdict = verdict.at_most(Status.WARN, Text("A minor beam may have 1.2 times the steel that it needs."))
        place = Text("top at the root") if top else Text("bottom at mid-span")
        section = span.root if top else span.middle
        found = beam.in_section(verdict, _at(beam, span, place), section, section.chord(top=top).rows)
        yield _with_remedy(beam, found, section, top=top)


def _with_remedy(beam: Beam, found: Finding, section: Section, *, top: bool) -> Finding:
    return remedies.offering(found, lambda: remedies.beam_bars.at_face(beam, section.x, top=top))


def _tension_steel(beam: Beam, section: Section, *, top: bool) -> Verdict:
    chord = section.chord(top=top)
    A_s, b_t = (
        steel_area("A_s", chord.area, section, chord.rows),
        measured("b_t", section.outline.tension_width(top=top)),
    )
    no_bars = measured("d", 0.9 * section.outline.depth, "mm", Text("0.9 h, as no bar lies near this face"))
    d = measured("d", chord.d) if chord.d else no_bars
    return beam.over_materials(
        section.bars.bar[chord.rows] if chord.d else beam.bars,
        lambda concrete, steel: beams.min_steel(Calculation(), A_s=A_s, b_t=b_t, d=d, concrete=concrete, steel=steel),
    )


@pack.rule(
    "beam-max-steel",
    title=Text("Most steel in a beam"),
    explains=Text(
        "At every section between the supports, the top bars and the bottom bars each give at most 4 % of the gross "
        "area; under profile kz, so do both together. Lapped bars count once."
    ),
    source=clause(en="9.2.1.1(3)", ntp="9.13.1.1.3"),
    calculator=beams.max_steel,
)
def max_steel(beam: Beam) -> Iterator[Finding]:
    for span in beam.spans():
        cases: list[tuple[Section, Ints, Text]] = []
        for section in beam.linear.sections(span.span.start, span.span.end):
            bottom, top = section.half(top=False), section.half(top=True)
            if beam.profile.kazakh:
                cases.append((section, np.concatenate([bottom, top]), Text("top and bottom together")))
            else:
                cases += [(section, bottom, Text("bottom")), (section, top, Text("top"))]
        # A notch or an opening takes concrete from the web, not from where the bars are cast.
        whole = {case[0]: max(case[0], span.middle, key=lambda each: each.outline.area) for case in cases}
        section, rows, place = max(cases, key=lambda c: round(c[0].area_of(c[1]) / whole[c[0]].outline.area, 6))
        A_s = steel_area("A_s", section.area_of(rows), section, rows)
        verdict = beams.max_steel(Calculation(), A_s=A_s, A_c=gross_area(whole[section]))
        yield beam.in_section(verdict, _at(beam, span, place), section, rows)


def _at_end(beam: Beam, span: BeamSpan, end: SpanEnd) -> Text:
    support = beam.cage.members[end.support.members[0]].element.label
    return _at(beam, span, Text("at {support}", support=support))


def _sagging_ends(beam: Beam) -> Iterator[tuple[BeamSpan, SpanEnd]]:
    for span in beam.ordinary_spans():
        if span.action is not Action.CANTILEVER and span.middle.bottom.area:
            yield from ((span, end) for end in span.ends)


@pack.rule(
    "beam-support-top-steel",
    title=Text("Top steel at a beam's monolithic supports"),
    explains=Text(
        "A support that is cast with the beam resists at least 15 % of the span's moment, even where it was designed "
        "as simple. The top bars at its face are compared with the bottom bars at mid-span, so a shortfall warns. "
        "Precast beams, and beams on precast supports or bearings, are not concerned. How the bars are spread over "
        "a flange is not checked. With forces, top bars that resist that moment pass."
    ),
    source=clause(en="9.2.1.2(1)", ntp="9.13.1.2.1"),
    needs=(PRECAST, CANTILEVER),
    calculator=beams.support_top_steel,
)
def support_top_steel(beam: Beam) -> Iterator[Finding]:
    for span, end in _sagging_ends(beam):
        if span.is_cast_with(end):
            top, bottom = end.section.top, span.middle.bottom
            verdict = beams.support_top_steel(
                Calculation(),
                A_top=steel_area("A_top", top.area, end.section, top.rows),
                A_span=steel_area("A_span", bottom.area, span.middle, bottom.rows),
            )
            if verdict.status is Status.WARN and (loaded := _top_steel_under_forces(beam, span, end.section)):
                verdict = loaded if loaded.status is Status.PASS else verdict
            found = beam.in_section(verdict, _at_end(beam, span, end), end.section, top.rows)
            yield _with_remedy(beam, found, end.section, top=True)


def _top_steel_under_forces(beam: Beam, span: BeamSpan, section: Section) -> Verdict | None:
    top = section.top
    found = beam.stresses.greatest_sagging(span.span.start, span.span.end) if beam.stresses else None
    if found is None or top.d is None:
        return None
    A_top, d, M_span = steel_area("A_top", top.area, section, top.rows), measured("d", top.d), found
    return governing(
        with_materials(
            beam,
            beam.context.inputs_of_bar(bar, beam.index),
            lambda materials: beams.support_top_moment(
                Calculation(), A_top=A_top, d=d, M_span=M_span, materials=materials
            ),
        )
        for bar in section.bars.bar[top.rows].tolist()
    )


@pack.rule(
    "beam-support-bottom-steel",
    title=Text("Bottom steel at a beam's supports"),
    explains=Text(
        "At least a quarter of the bottom steel at mid-span reaches each support, and goes 10φ into an inner one "
        "unless it is hooked or coupled there. The steel provided may exceed what is required, so a shortfall warns."
    ),
    source=clause(en="9.2.1.4, 9.2.1.5"),
    basis=Basis.UNCONFIRMED,
    needs=(CANTILEVER,),
    calculator=beams.support_bottom_steel,
)
def support_bottom_steel(beam: Beam) -> Iterator[Finding]:
    for span, end in _sagging_ends(beam):
        bottom = span.middle.bottom
        verdict = beams.support_bottom_steel(
            Calculation(),
            A_support=measured("A_support", span.bottom_steel_at(end), "mm²"),
            A_span=steel_area("A_span", bottom.area, span.middle, bottom.rows),
            inner=end.inner,
        )
        if verdict.status is not Status.PASS and abs(end.section.outline.depth - span.depth) > 0.2 * span.depth:
            verdict = verdict.unverified(Text("The end is notched or haunched, and other bars may take their place."))
        yield beam.in_section(verdict, _at_end(beam, span, end), end.section, end.section.bottom.rows)


@pack.rule(
    "bar-layer-alignment",
    title=Text("Layers of a beam's bars stand one above another"),
    explains=Text(
        "Each bar of the sparser of two successive layers has a bar of the other straight above or below it, to "
        "within one diameter. Side bars and a slab's mesh are no layer of the beam, and sections through a lap "
        "are left out."
    ),
    source=clause(en="8.2(3)", ntp="9.2.1.3"),
    calculator=beams.layer_alignment,
)
def layer_alignment(beam: Beam) -> Iterator[Finding]:
    for span in beam.spans():
        if cases := span.layer_offsets():
            section, one, other, offset = max(
                cases, key=lambda c: round(c[3] / c[0].bars.diameter[[c[1], c[2]]].max(), 3)
            )
            rows = np.array([one, other])
            verdict = beams.layer_alignment(
                Calculation(),
                offset=measured("e", offset),
                phi=measured("φ", section.bars.diameter[rows].max()),
                chord_error=beam.error_of(section.bars.bar[rows]),
            )
            yield beam.in_section(verdict, beam.where(span), section, rows, pair=True)
