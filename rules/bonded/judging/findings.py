"""The subjects of the bonded rules, and each check's findings on them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ....checks.bonded.installing import volume_of
from ....checks.calculation import Calculation
from ....checks.errors import Unverifiable
from ....checks.text import Joined, Plural, Text
from ....checks.verdict import Status, Verdict
from ....ifc_bridge.geometry.vectors import Frame, indices_by, unit
from ...finding import Finding, Spot
from ..subjects import BarsWithoutHole, BondedBars
from .bars import BondedBar
from .remedies import propose
from .schedule import in_words, rows_of
from .sketch import section_through
from .survey import Joint, Works


def subjects_of(works: Works) -> Iterator[BondedBars | BarsWithoutHole]:
    context, structure = works.context, works.context.structure
    mortars = Counter((joint.old, joint.new) for joint in works.joints)
    for joint in works.joints:
        members = [structure.concrete[member].element for member in (*joint.old, joint.new) if member >= 0]
        name = "/".join(member.label for member in members)
        label = Text("Bonded joint {name}", name=name)
        ids = tuple(member.id for member in members)
        yield BondedBars(
            # A change of mortar leaves it the same subject at the next meeting.
            id="/".join((*ids, joint.mortar) if mortars[joint.old, joint.new] > 1 else ids),
            kind="bonded-joint",
            name=name,
            label=Joined(label, f"({joint.mortar})") if joint.mortar else label,
            elements=ids,
            spot=Spot(joint.holes[0].mouth),
            inputs=works.inputs_of(joint.holes[0]),
            joint=joint,
        )
    loose = np.array([*works.drilled.without_hole, *works.drilled.undecided], dtype=int)
    for host, rows in indices_by(context.cage.host[loose]).items():
        own = loose[rows]
        element = structure.element_of_bar(own[0])
        yield BarsWithoutHole(
            id=element.id,
            kind="rebar",
            name=element.label,
            label=Text("Bar {name}", name=element.label),
            elements=tuple(dict.fromkeys(structure.element_of_bar(bar).id for bar in own)),
            spot=Spot(context.cage.shapes.centre[own[0]], 1500.0),
            inputs=context.inputs.of(element.id),
            in_existing=bool(host >= 0 and works.drilled.existing[host]),
        )


def findings(joint: Joint, check: str) -> Iterator[Finding]:
    """One for each status, on its governing bar."""
    structure = joint.context.structure
    judged = [(verdict, bar) for bar in joint.survey.bars if (verdict := bar.verdict(check))]
    judged.sort(key=lambda case: case[0].gravity, reverse=True)
    for status in dict.fromkeys(verdict.status for verdict, _ in judged):
        verdicts, bars = zip(*(case for case in judged if case[0].status is status), strict=True)
        verdict = replace(verdicts[0], missing=tuple(dict.fromkeys(key for each in verdicts for key in each.missing)))
        others = [_other(bar, check) for bar in bars] if status in (Status.FAIL, Status.WARN) else []
        yield Finding(
            _annotated(verdict, bars[0], check),
            _where(bars, check, status),
            elements=[structure.element_of_bar(bar.hole.bar).id for bar in bars] + [e for e, _ in others if e],
            bars=[*(bar.hole.bar for bar in bars), *(other for _, other in others if other >= 0)],
            spot=_spot(bars[0], check),
            propose=partial(propose, check, bars) if status is not Status.NOT_VERIFIED or verdict.demand else None,
            draw=partial(section_through, bars[0], check, status),
        )


def _other(bar: BondedBar, check: str) -> tuple[str | None, int]:
    """The element and the bar that share the fault."""
    if check == "bonded-drill-clash" and bar.worst_obstacle:
        return bar.worst_obstacle[1].element.id, bar.worst_obstacle[1].bar
    partner = {"bonded-lap": bar.measures.lapped, "bonded-spacing": bar.measures.neighbour}.get(check)
    return None, partner.bar if partner else -1


def _where(bars: Sequence[BondedBar], check: str, status: Status) -> Text:
    structure, first = bars[0].context.structure, bars[0].hole.bar
    name, phi = structure.element_of_bar(first).label, float(structure.bars.diameter[first])
    where = Text("Ø{phi} bar “{name}”", phi=phi, name=name)
    if len(bars) > 1 and status is not Status.PASS:
        where = Plural(
            "Ø{phi} bar “{name}” and {n} other",
            "Ø{phi} bar “{name}” and {n} others",
            n=len(bars) - 1,
            phi=phi,
            name=name,
        )
    with suppress(Unverifiable):
        if check == "bonded-drill-clash" and bars[0].worst_obstacle:
            return Text("{bars}, against “{name}”", bars=where, name=bars[0].worst_obstacle[1].element.label)
    return where


def _annotated(verdict: Verdict, bar: BondedBar, check: str) -> Verdict:
    joint, structure = bar.survey.joint, bar.context.structure
    if not bar.hole.marked:
        guess = Text(
            "No one member is marked as existing, so {name}, which holds less of the bar, is taken as the drilled one.",
            name=structure.concrete[joint.old[0]].element.label,
        )
        verdict = replace(verdict, message=Joined(verdict.message, guess))
    if doubt := structure.reinforcing[structure.bars.owner[bar.hole.bar]].disagreement:
        verdict = verdict.noting(doubt)
    if check == "bonded-hole-depth":
        verdict = verdict.noting(*map(in_words, rows_of(joint)))
        with suppress(Unverifiable):
            calc = Calculation()
            calc.include(verdict)
            volume_of(calc, bar.fixing, bar.seat.l_v)
            verdict = replace(verdict, steps=calc.conclude(verdict.status, verdict.message).steps)
    return verdict


def _spot(bar: BondedBar, check: str) -> Spot:
    hole, measures = bar.hole, bar.measures
    if check == "bonded-drilling-cover" and np.isfinite(measures.cover):
        return Spot(measures.on_bar, max(400.0, 4 * measures.cover), hole.axis, measures.on_face)
    if check == "bonded-spacing" and (near := measures.neighbour):
        return Spot(near.on_own, max(400.0, 3 * near.gap), hole.axis, near.on_other)
    with suppress(Unverifiable):
        if check == "bonded-drill-clash" and bar.worst_obstacle:
            met = bar.worst_obstacle[1]
            return Spot(hole.mouth + met.depth * hole.axis, 400.0, hole.axis, met.point)
    sideways = unit(Frame.facing(hole.mouth, hole.axis).axes[0])
    return Spot(hole.mouth, 2 * hole.depth + 400, sideways, hole.tip)
