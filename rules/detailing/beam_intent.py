"""Links that only the design can ask for: round compression bars, for torsion, and to hang one beam in another."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import beam_links, columns
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.lines.beam_joints import HangingJoint, hanging_joints
from ...ifc_bridge.cage.lines.beam_spans import Action, BeamSpan
from ...ifc_bridge.cage.lines.sections import Section
from ..finding import Blocked, Finding
from ..keys import choice_key, flag_key, number_key
from ..vocabulary import FYD, STEEL
from .beam import ON_BEAM, Beam, effective_depth
from .pack import DESIGN_INPUT, pack

COMPRESSION_BARS = choice_key(
    "compression_bars",
    ("top", "bottom", "both", "none"),
    Text("The bars that are counted in the resistance as compression steel"),
    ON_BEAM,
)
TORSION = flag_key("torsion", Text("The beam is designed for torsion"), ON_BEAM)
REACTION = number_key(
    "reaction_kN",
    "kN",
    Text("Design reaction of a beam that hangs in another"),
    Text("the carried beam"),
    example=120,
    most=1e5,
)


@pack.rule(
    "beam-compression-bar-links",
    title=Text("Links round a beam's compression bars"),
    explains=Text(
        "Compression bars that are counted in the resistance have links at most 15φ apart. It runs only where "
        "compression_bars names them: top bars in the middle half of a span, bottom bars in its outer quarters."
    ),
    source=clause(en="9.2.1.2(3)", ntp="9.13.1.2.3"),
    needs=(COMPRESSION_BARS,),
    calculator=beam_links.compression_bar_links,
)
def compression_bar_links(beam: Beam) -> Iterator[Finding]:
    counted = beam.inputs.get(COMPRESSION_BARS)
    if counted in (None, "none"):
        return
    for span in beam.spans():
        first, last, quarter = span.span.start, span.span.end, span.length / 4
        if counted != "bottom" and span.action is not Action.CANTILEVER:
            yield from _held_in_compression(beam, span, span.middle, first + quarter, last - quarter, top=True)
        if counted != "top" and span.action is Action.CANTILEVER:
            yield from _held_in_compression(beam, span, span.root, first, last, top=False)
        elif counted != "top":
            for a, b in ((first, first + quarter), (last - quarter, last)):
                yield from _held_in_compression(beam, span, beam.linear.section((a + b) / 2), a, b, top=False)


def _held_in_compression(
    beam: Beam, span: BeamSpan, section: Section, first: float, last: float, *, top: bool
) -> Iterator[Finding]:
    if len(rows := section.beam_bars(section.chord(top=top))):
        phi, gaps = measured("φ", section.bars.diameter[rows].min()), span.gaps
        gaps = gaps[(gaps.end > first) & (gaps.start < last)]
        yield from beam.on_gaps(
            beam.where(span),
            gaps,
            [0] * len(gaps),
            lambda _, s: beam_links.compression_bar_links(Calculation(), s=s, phi=phi),
        )


@pack.rule(
    "beam-torsion-links",
    title=Text("Links and bars of a beam in torsion"),
    explains=Text(
        "Closed links, square to the axis, are at most min(u/8, 0.75 d, least side) apart, where u is the outer "
        "perimeter. A bar stands in each corner, and the others are at most 350 mm apart. It runs only where torsion "
        "is true."
    ),
    source=clause(en="9.2.3", ntp="9.13.2"),
    needs=(TORSION,),
    calculator=beam_links.torsion_links,
)
def torsion_links(beam: Beam) -> Iterator[Finding]:
    if beam.inputs.get(TORSION):
        for span in beam.spans():
            yield from _in_torsion(beam, span)


def _in_torsion(beam: Beam, span: BeamSpan) -> Iterator[Finding]:
    section, links, where = span.middle, beam.linear.links, beam.where(span)
    sets = span.shear_sets & links.closed & (links.shear_legs.degrees == 90) if len(links) else span.shear_sets
    gaps = span.gaps_among(sets)
    u, d, b = measured("u", section.outline.perimeter), effective_depth(span), measured("b", section.outline.size.min())
    yield from beam.on_gaps(
        where, gaps, [0] * len(gaps), lambda _, s: beam_links.torsion_links(Calculation(), s=s, u=u, d=d, b=b)
    )

    # The corners of a flange belong to the slab's cage.
    corners = section.corner_bars if section.outline.convex else []
    if (filled := sum(row is not None for row in corners)) < len(corners):
        verdict = columns.bar_count(
            Calculation(), n=measured("n", filled, ""), corners=measured("n_c", len(corners), "")
        )
        yield beam.in_section(verdict, where, section, np.arange(len(section.points)))
    elif len(pairs := section.neighbours):
        widest = np.round(section.pitches(pairs), 1).argmax()
        verdict = beam_links.torsion_bars(Calculation(), s=measured("s", section.pitches(pairs)[widest]))
        yield beam.in_section(verdict, where, section, pairs[widest], pair=True)


@pack.rule(
    "beam-indirect-support",
    title=Text("Hanger links where a beam carries another"),
    explains=Text(
        "Links round the carrying beam's main bars hang up the reaction, on top of those for shear. They lie within "
        "h/3 of the joint's face and h/2 of its centre. A joint with no links warns. With the reaction given, it "
        "passes if the links beyond the beam's regular ones carry it, and fails if all links of both beams there "
        "do not."
    ),
    source=clause(en="9.2.5", ntp="9.13.3"),
    needs=(REACTION, STEEL, FYD),
    calculator=beam_links.hangers,
)
def indirect_support(beam: Beam) -> Iterator[Finding | Blocked]:
    for span in beam.spans():
        for joint in hanging_joints(beam.linear) if span.shear_sets.any() else ():
            if span.span.start < (joint.first + joint.last) / 2 < span.span.end:
                yield _hanging(beam, joint)


def _hanging(beam: Beam, joint: HangingJoint) -> Finding | Blocked:
    carried, bars = beam.cage.members[joint.carried], beam.linear.links.bars_of(joint.sets)
    verdict: Verdict
    if not len(joint.sets):
        verdict = beam_links.no_hangers(Calculation(), zone=measured("l", joint.last - joint.first))
    elif (R_Ed := beam.context.inputs.of(carried.id).term(REACTION, "R_Ed")) is None:
        reason = Text("Its hanger links wait for the reaction of {beam}.", beam=carried.element.label)
        return Blocked(DESIGN_INPUT, reason, (REACTION.name,))
    else:
        A_zone, A_extra = measured("A_zone", joint.whole_area, "mm²"), measured("A_extra", joint.extra_area, "mm²")
        fyd = beam.inputs.term(FYD, "fyd")
        verdict = beam.over_materials(
            bars,
            lambda _, steel: beam_links.hangers(
                Calculation(), A_zone=A_zone, A_extra=A_extra, R_Ed=R_Ed, steel=steel, profile=beam.profile, fyd=fyd
            ),
        )
    return beam.along(verdict, Text("under {beam}", beam=carried.element.label), joint.first, joint.last, bars)
