"""The rules for a joint at a beam's end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...checks.calculation import Calculation
from ...checks.concrete.materials import Concrete, Steel
from ...checks.dowels import beam
from ...checks.dowels.beam import BeamBars
from ...checks.dowels.catalogue import HSD
from ...checks.dowels.conditions import between
from ...checks.dowels.forces import COINCIDENT
from ...checks.errors import Unverifiable
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.joints.beam_cage import Provided
from ...ifc_bridge.joints.seats import Role
from .. import remedies
from ..finding import Finding
from ..vocabulary import CONCRETE, COVER, FYD, GAMMA_C, STEEL
from .beam_joint import BeamJoint, BeamSide, InBeam
from .joint_inputs import concrete_range, gamma_c_of
from .pack import pack
from .subjects import each
from .vocabulary import LOAD_KEYS, TOTAL_LOAD, WIDTH_KEYS

_USUAL_PITCH = given("s", 150, "mm", Text("a usual pitch, as no stirrups are modelled"))
_NO_LOAD = given("V_Ed", 0, "kN", Text("the least load, as none is given"))


def _awaiting_load(verdict: Verdict, V_Ed: Term | None) -> Verdict:
    return verdict if V_Ed else replace(verdict, missing=(TOTAL_LOAD.name, *verdict.missing))


def _ends(joint: BeamJoint) -> list[BeamSide]:
    return [group for group in joint.groups if group.side.role is Role.BEAM_END]


def _with_remedies(joint: BeamJoint, findings: list[Finding]) -> list[Finding]:
    return [remedies.offering(found, lambda: remedies.beam_dowels.least_steel(joint)) for found in findings]


def _rated(group: BeamSide) -> None:
    for dowel in group.dowels:
        if not dowel.product.rated:
            raise Unverifiable(dowel.product.why_unrated)


@pack.rule(
    "dowel-beam-layout",
    title=Text("Layout of dowels in a beam"),
    explains=Text(
        "Columns of dowels are at least b0 apart and b0/2 from the sides; rows at least h0 apart and h0/2 from the top "
        "and the bottom. A single dowel warns."
    ),
    source=HSD.page(14),
    calculator=beam.beam_layout,
)
def beam_layout(joint: BeamJoint) -> list[Finding]:
    def judge(case: InBeam) -> Verdict:
        return beam.beam_layout(
            Calculation(),
            size=case.dowel.product,
            side=case.to_side,
            e=case.e,
            horizontal_pitch=case.horizontal_pitch,
            vertical_pitch=case.vertical_pitch,
        )

    return _with_remedies(joint, each(joint.seated, judge, id))


@pack.rule(
    "dowel-beam-resistance",
    title=Text("Resistance of the dowels in a beam"),
    explains=Text(
        "The dowels share the load equally, so the weakest counts for all. V_Rd is read from the slab tables at the "
        "widest row of the joint, for a thickness of the row pitch or twice the distance to the top or bottom."
    ),
    source=HSD.page("14-15"),
    needs=(*LOAD_KEYS, *WIDTH_KEYS, CONCRETE),
    calculator=beam.beam_resistance,
)
def beam_resistance(joint: BeamJoint) -> list[Finding]:
    width = joint.width(joint.joint.gap)

    def judge(case: InBeam) -> Finding:
        if (pitch := case.horizontal_pitch) and pitch < COINCIDENT:
            raise Unverifiable(Text("Two dowels stand in the same place, so their number is not known."))
        inputs, V_Ed = case.group.side.inputs, case.group.load([case.dowel])
        verdict = beam.beam_resistance(
            Calculation(),
            size=case.dowel.product,
            n=case.group.n,
            f=width.f,
            concrete=concrete_range(inputs)[0],
            e=case.e,
            vertical_pitch=case.vertical_pitch,
            V_Ed=V_Ed,
        )
        verdict = joint.for_all_dowels(between(verdict, None, missing=(*width.missing, *inputs.lacking(CONCRETE))))
        return case.group.finding(joint.noted(_awaiting_load(verdict, V_Ed), *LOAD_KEYS, *WIDTH_KEYS))

    found = sorted(each(joint.seated, judge, id), key=lambda finding: round(finding.verdict.capacity or 0, 6))
    drawn = [replace(f, draw=lambda f=f: remedies.joint_drawings.at_beam_end(joint, f)) for f in found]
    return _with_remedies(joint, drawn)


@pack.rule(
    "dowel-beam-strut",
    title=Text("Concrete strut at the beam's end"),
    explains=Text(
        "The load is at most V_Rd,max of a truss at 45° with z = 0.9·d, without prestress. d is measured to the main "
        "bars at the bottom, or else follows from the cover."
    ),
    source=HSD.page(15),
    needs=(*LOAD_KEYS, CONCRETE, COVER, GAMMA_C),
    calculator=beam.beam_strut,
)
def beam_strut(joint: BeamJoint) -> list[Finding]:
    def judge(group: BeamSide) -> Verdict:
        _rated(group)
        inputs, V_Ed, (*depths, missing) = group.side.inputs, group.load(), group.depths()
        best, worst = (
            beam.beam_strut(Calculation(), b_w=group.b_w, d=d, concrete=concrete, V_Ed=V_Ed, gamma_c=gamma_c_of(inputs))
            for d, concrete in zip(depths, concrete_range(inputs), strict=True)
        )
        missing = (*inputs.lacking(CONCRETE), *missing)
        if V_Ed is None:
            return _awaiting_load(replace(worst, missing=missing), V_Ed)
        unknown = group.side.bars_unknown if group.cage.cover is None else None
        found = between(best, worst, missing=missing, unknown=unknown)
        if unknown and not missing and found.status is Status.PASS:
            says = Text(
                "With the bars in two layers the strut resists {V_Rd} kN, which holds too.", V_Rd=worst.capacity
            )
            found = best.noting(unknown, says)
        return joint.noted(found, *LOAD_KEYS)

    return each(_ends(joint), judge, id)


@pack.rule(
    "dowel-beam-reinforcement",
    title=Text("Bars at the beam's end"),
    explains=Text(
        "Four sets of bars: stirrups near the joint, upright U-bars on both sides of each dowel, full-depth U-bars on "
        "both sides of each column of dowels, and flat U-bars above each row. Upright legs shorter than c + l_bd fail, "
        "and shorter than h + l_bd warn."
    ),
    source=HSD.page("15-16"),
    needs=(*LOAD_KEYS, CONCRETE, STEEL, COVER, FYD),
    calculator=beam.beam_reinforcement,
)
def beam_reinforcement(joint: BeamJoint) -> Iterator[Finding]:
    yield from each(_ends(joint), _reinforcement, id, lambda group: group.bars())
    yield from (Finding(side.not_covered()) for side in joint.sides if side.role is not Role.BEAM_END)


def _reinforcement(group: BeamSide) -> Verdict:
    _rated(group)
    side, V_Ed, (deep, shallow, no_cover) = group.side, group.load(), group.depths()
    bars = _provided(*group.positions) if side.modelled else BeamBars(s=_USUAL_PITCH)
    if V_Ed is None and not side.modelled:
        says = Text("The bars that the beam's end needs follow from the load, which is not given.")
        return side.as_far_as_known(Verdict(Status.NOT_VERIFIED, says, missing=(TOTAL_LOAD.name,)))
    steels, (strong, weak) = side.steels(group.bars()), concrete_range(side.inputs)

    def verdict(d: Term, concrete: Concrete, steel: Steel) -> Verdict:
        return beam.beam_reinforcement(
            Calculation(),
            size=group.largest,
            V_Ed=V_Ed or _NO_LOAD,
            n=group.n,
            rows=group.rows,
            h=group.h,
            d=d,
            concrete=concrete,
            bars=bars,
            steel=steel,
            fyd=steels.fyd,
        )

    best = verdict(deep, strong, steels.best)
    if not side.modelled:
        return side.as_far_as_known(best)
    missing = (*side.inputs.lacking(CONCRETE), *no_cover, *(() if steels.fyd else steels.missing))
    if V_Ed is None:
        best = best if best.status is not Status.PASS else beam.reinforcement_without_load(bars)
        return side.as_far_as_known(between(best, None, missing=(TOTAL_LOAD.name, *missing)))
    found = between(best, verdict(shallow, weak, steels.worst), missing=missing)
    return group.joint.as_far_as_read(side.as_far_as_known(found))


def _provided(pitch: float, found: list[Provided]) -> BeamBars:
    terms: dict[str, Quantity] = {"s": measured("s", pitch)}
    for position, bars in enumerate(found, start=1):
        terms[f"A_{position}"] = measured(f"A_{position}", bars.area, "mm²")
        if bars.diameter and bars.leg:
            terms[f"ds_{position}"] = measured(f"ds_{position}", bars.diameter)
            terms[f"leg_{position}"] = measured(f"l_{position}", bars.leg)
    return BeamBars(**terms)
