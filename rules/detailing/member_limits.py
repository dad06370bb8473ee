"""Rules of profile kz that concern several kinds of member."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import beams, member_limits
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.cage.lines.storeys import shafts
from ...ifc_bridge.cage.plates.pitches import Pitches, slab_pitches, wall_pitches
from ...ifc_bridge.structure import Kind
from ..finding import Finding
from ..keys import number_key
from .beam import Beam
from .cases import worst_first
from .column import Column
from .construction import CONSTRUCTION, REINFORCED
from .pack import pack
from .slab import Slab
from .subjects import ConcreteMember
from .wall import Wall

EFFECTIVE_LENGTH = number_key(
    member_limits.EFFECTIVE_LENGTH_KEY,
    "mm",
    Text("Effective length for buckling about the weakest axis"),
    Text("the column or wall"),
    example=3000,
    least=100,
    most=200_000,
)


@pack.rule(
    "bar-max-spacing",
    title=Text("Widest pitch of bars"),
    explains=Text(
        "Bars are at most 400 mm apart round the section of a beam, and in each layer of a slab or wall. A beam's "
        "side bar has at least 0.0015 of its pitch times min(b_w/2, 200 mm). A column's bars may be 500 mm apart in "
        "the plane of bending, which is unknown, so a pitch from 400 to 500 mm along one side is not verified. "
        "No pitch is measured across a void."
    ),
    source=clause(ntp="9.2.1.5"),
    profile="kz",
    calculator=member_limits.max_pitch,
)
def max_spacing(member: Beam | Column | Slab | Wall) -> Iterator[Finding]:
    if isinstance(member, Beam):
        for span in member.spans():
            yield from _round_a_beam(member, member.where(span), span.critical)
    elif isinstance(member, Column):
        for storey in member.storeys():
            yield from _round_a_column(member, member.where(storey), storey.middle)
    else:
        layers = member.layers
        for layer in layers:
            in_slab = isinstance(member, Slab)
            yield from _in_a_layer(
                member, slab_pitches(layer, layers, np.zeros((0, 2))) if in_slab else wall_pitches(layer, layers)
            )


def _round_a_beam(beam: Beam, where: Text | None, section: Section) -> Iterator[Finding]:
    if not len(pairs := section.neighbours):
        return
    pitches = section.pitches(pairs)
    widest = np.round(pitches, 1).argmax()
    verdict = member_limits.max_pitch(Calculation(), s=measured("s", pitches[widest]))
    yield beam.in_section(verdict, where, section, pairs[widest], pair=True)
    if nominal := section.nominal_bars():
        row, pitch = min(nominal, key=lambda bar: round(section.bars.area[bar[0]] / bar[1], 5))
        A_bar, b_w = measured("A_bar", section.bars.area[row], "mm²"), measured("b_w", section.outline.web_width)
        verdict = beams.nominal_bar(Calculation(), A_bar=A_bar, s=measured("s", pitch), b_w=b_w)
        yield beam.in_section(verdict, where, section, np.array([row]))


def _round_a_column(column: Column, where: Text | None, section: Section) -> Iterator[Finding]:
    if not len(pairs := section.neighbours):
        return
    pitches = section.pitches(pairs)
    side = np.abs(np.diff(section.points[pairs], axis=1)[:, 0]).argmax(axis=1)
    widest = np.round(pitches, 1).argmax()
    other = pitches[side != side[widest]]
    verdict = member_limits.column_pitch(
        Calculation(), s=measured("s", pitches[widest]), s_other=measured("s", other.max()) if len(other) else None
    )
    yield column.in_section(verdict, where, section, pairs[widest], pair=True)


def _in_a_layer(plate: Slab | Wall, pitches: Pitches) -> Iterator[Finding]:
    width = pitches.gaps.width
    for verdict, rows in worst_first(
        [0] * len(width), -width, lambda row: member_limits.max_pitch(Calculation(), s=measured("s", width[row]))
    ):
        bars = pitches.bars(rows[:1] if verdict.status is Status.PASS else rows)
        yield Finding(plate.softened(verdict), bars=bars, spot=plate.spot_across(pitches.layer, pitches.gaps[rows[0]]))


@pack.rule(
    "member-slenderness",
    title=Text("Slenderness of columns and walls"),
    explains=Text(
        "Effective length over least radius of gyration is at most 120 for a column, 200 for a wall, and 90 for plain "
        "concrete. Unless the effective length is given, it lies between half and twice the clear height between "
        "floors. With no floor modelled, that height is only an upper bound, and the member cannot fail."
    ),
    source=clause(ntp="9.9.3, 9.1.4"),
    needs=(EFFECTIVE_LENGTH, CONSTRUCTION),
    profile="kz",
    calculator=member_limits.slenderness,
)
def slenderness(member: ConcreteMember) -> Finding | None:
    kind = member.member.kind
    if kind not in (Kind.COLUMN, Kind.WALL) or member.construction not in (REINFORCED, "plain", "prestressed"):
        return None
    if not (found := shafts(member.cage, member.index)):
        return None
    l_0 = member.inputs.term(EFFECTIVE_LENGTH, "l_0")
    span, i = max(found, key=lambda shaft: round((1000 if l_0 else shaft[0].end - shaft[0].start) / shaft[1], 3))
    verdict = member_limits.slenderness(
        Calculation(),
        l=measured("l", span.end - span.start),
        i=measured("i", i),
        l_0=l_0,
        member="plain" if member.construction == "plain" else "column" if kind is Kind.COLUMN else "other",
    )
    if verdict.status is Status.FAIL and not (l_0 or span.before or span.after):
        verdict = verdict.unverified(Text("Floors that are not modelled may hold it."), missing=[EFFECTIVE_LENGTH.name])
    return Finding(member.softened(verdict))
