"""Dowels that are in no joint. Each gets a result, so that none is taken for checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...checks.calculation import Calculation
from ...checks.dowels import fitting
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import UP
from ...ifc_bridge.joints.dowels import LONGEST, PlacedDowel
from ..context import Context
from ..finding import Finding, Spot
from .recognition import DOWEL, Products
from .subjects import DowelledJoint, LooseDowels


def loose_subjects(
    context: Context, products: Products, loose: Sequence[PlacedDowel], joints: Sequence[DowelledJoint]
) -> Iterator[LooseDowels]:
    """One that falls short of a joint's other member is reported with that joint; the others, by their member."""
    structure = context.structure
    by_pair: dict[tuple[int, int], list[DowelledJoint]] = {}
    for joint in joints:
        by_pair.setdefault(joint.joint.members, []).append(joint)
    groups: dict[tuple[int | None, bool], list[Finding]] = {}
    for dowel in loose:
        verdict = _verdict(context, products, dowel)
        spot = Spot(dowel.axis.middle, max(900.0, dowel.axis.length), -UP)
        where = Text("dowel {name}", name=structure.elements[dowel.elements[0]].label)
        finding = Finding(verdict, where, products.elements(dowel.elements), spot=spot)
        gap = dowel.crossing or dowel.beside
        if gap and (near := by_pair.get(gap.members)):
            min(near, key=lambda joint: _distance(joint, dowel)).short.append(finding)
        else:
            groups.setdefault((dowel.host, verdict.status is Status.FAIL), []).append(finding)
    for (host, _), findings in groups.items():
        label = Text("Outside the concrete")
        if host is not None:
            label = Text("In {member}", member=structure.concrete[host].element.label)
        yield _subject(context, label, findings)
    unread = [
        Finding(
            Verdict(Status.NOT_VERIFIED, Text("Its shape could not be read: {why}", why=entry.reason)),
            Text("dowel {name}", name=entry.element.label),
            (entry.element.id,),
            spot=None if entry.bounds is None else Spot(entry.bounds.mean(axis=0)),
        )
        for entry in structure.unread
        if entry.kind == DOWEL
    ]
    if unread:
        yield _subject(context, Text("Unread"), unread)


def _distance(joint: DowelledJoint, dowel: PlacedDowel) -> float:
    return min(float(np.linalg.norm(own.placed.axis.middle - dowel.axis.middle)) for own in joint.dowels[::10])


def _verdict(context: Context, products: Products, dowel: PlacedDowel) -> Verdict:
    structure, crossing = context.structure, dowel.crossing
    if dowel.axis.length > LONGEST:
        says = Text(
            'It is {l} mm long, too long for a dowel. If it is none, give it product = "none".', l=dowel.axis.length
        )
    elif all(products.is_sleeve(structure.elements[element]) for element in dowel.elements):
        says = Text("It is a sleeve, and no dowel was found in it.")
    elif crossing is not None:
        side = int(crossing.embedded[1] < crossing.embedded[0])
        member = structure.concrete[crossing.members[side]].element.label
        return fitting.falls_short(Calculation(), by=measured("Δl", max(0.0, -crossing.embedded[side])), of=member)
    elif dowel.beside is not None:
        says = Text("It lies along the gap and does not cross it.")
        return Verdict(Status.FAIL, says, remedy=Text("Set the dowel square to the joint."))
    elif dowel.host is None:
        says = Text("It lies in no concrete member, so there is no joint to check.")
    else:
        says = Text("It does not cross a gap into a second concrete member, so there is no joint to check.")
    return Verdict(Status.NOT_VERIFIED, says)


def _subject(context: Context, label: Text, findings: Sequence[Finding]) -> LooseDowels:
    first = findings[0].elements[0]
    return LooseDowels(
        id=first,
        kind=DOWEL,
        name=context.structure.elements[first].label,
        label=label,
        elements=tuple(dict.fromkeys(element for finding in findings for element in finding.elements)),
        spot=findings[0].spot,
        inputs=context.inputs.of(first),
        findings=findings,
    )
