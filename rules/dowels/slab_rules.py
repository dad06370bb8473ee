"""The rules for the dowels of a slab joint: thickness, forces and resistance."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ...checks.calculation import Calculation
from ...checks.concrete.materials import Concrete
from ...checks.dowels import forces, resistance, slab
from ...checks.dowels.catalogue import HSD
from ...checks.dowels.conditions import between
from ...checks.sketch import Sketch
from ...checks.term import Term, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.joints.seats import Role
from .. import remedies
from ..finding import Finding, Spot
from ..vocabulary import CONCRETE, COVER
from .joint_inputs import concrete_range
from .pack import pack
from .slab_joint import Edge, Seated, SlabJoint
from .subjects import BareJoint, UncoveredJoint, each
from .vocabulary import DOWEL_LOAD, LINE_LOAD, LOAD_KEYS, TOTAL_LOAD, WIDTH_KEYS


def with_remedies(joint: SlabJoint, findings: list[Finding], *, resizing: bool = False) -> list[Finding]:
    """With `resizing`, another size in the same places is a remedy even if it warns."""

    def offered(found: Finding) -> Finding:
        return remedies.offering(
            found, lambda: remedies.slab_dowels.for_dowels(joint, found.elements[0], despite_warnings=resizing)
        )

    return [offered(found) for found in findings]


@pack.rule(
    "dowel-min-thickness",
    title=Text("Slab thick enough for the dowel"),
    explains=Text(
        "Each size has a least slab thickness h_min, and the axis lies at least h_min/2 from the top and the bottom of "
        "both members. A precast plank counts with its topping."
    ),
    source=HSD.page("6, 11"),
    calculator=slab.min_thickness,
)
def min_thickness(joint: SlabJoint) -> list[Finding]:
    found = each(
        joint.seated,
        lambda case: slab.min_thickness(Calculation(), size=case.size, h=case.h, e=case.e),
        lambda case: (case.size, case.side, case.seat.h, case.seat.e),
    )
    return with_remedies(joint, found, resizing=True)


@pack.rule(
    "dowel-forces",
    title=Text("Forces on the dowels"),
    explains=Text(
        "Each straight slab edge is a continuous beam on rigid dowels, with free overhangs to both ends, under the "
        "joint's uniform load. It needs two dowels. A lifted dowel warns and is checked by the magnitude of its force. "
        "A force given on a dowel takes precedence."
    ),
    source=HSD.page("5, 12"),
    needs=LOAD_KEYS,
    calculator=forces.dowel_forces,
)
def dowel_forces(joint: SlabJoint) -> list[Finding]:
    findings = [finding for edge in joint.edges.values() for finding in _forces_on(joint, edge)]
    return with_remedies(joint, sorted(findings, key=lambda finding: -round(finding.verdict.demand or 0, 6)))


def _forces_on(joint: SlabJoint, edge: Edge) -> Iterator[Finding]:
    stated = {i: force for i, dowel in edge.own.items() if (force := dowel.inputs.term(DOWEL_LOAD, "V_i"))}
    shared = [i for i in edge.own if i not in stated]
    if stated:
        worst = max(stated, key=lambda i: abs(stated[i].value))
        yield edge.own[worst].finding(forces.stated_force(Calculation(), V=stated[worst]))
    if not edge.own:
        segment = next(iter(edge.line.offsets))
        says = Text("No dowel crosses a straight stretch of {l} mm, so nothing carries a load there.", l=segment.length)
        spot = Spot(segment.ends.mean(axis=0), 2 * segment.length, -segment.frame.axes[1])
        yield Finding(Verdict(Status.NOT_VERIFIED, says), spot=spot)
    elif shared and edge.unsolvable:
        verdict = Verdict(Status.NOT_VERIFIED, edge.unsolvable, missing=(DOWEL_LOAD.name,))
        yield replace(edge.own[shared[0]].finding(verdict), elements=[e for i in shared for e in edge.own[i].elements])
    elif shared:
        beam = edge.loaded or edge.under_unit_load
        worst = max(shared, key=lambda i: round(abs(beam.reactions[i]), 6))
        if edge.loaded is None:
            verdict = replace(forces.largest_share(Calculation(), beam, worst), missing=(LINE_LOAD.name,))
        else:
            largest = joint.for_all_dowels(forces.largest_force(Calculation(), beam, shared))
            verdict = joint.noted(largest, LINE_LOAD, TOTAL_LOAD)
        if len(edge.own) < len(edge.line.dowels):
            verdict = verdict.noting(
                Text("The slab's edge runs on past this joint, and is solved over all its dowels.")
            )
        named = [i for i in shared if beam.reactions[i] < -1e-6] if verdict.status is Status.WARN else [worst]
        elements = [element for i in named for element in edge.own[i].elements]
        yield Finding(verdict, edge.own[worst].where, elements, spot=edge.own[named[0]].from_above(size=4000))


@pack.rule(
    "dowel-resistance",
    title=Text("Resistance of the dowel"),
    explains=Text(
        "The force on each dowel is at most k_a·V_Rd in both members. V_Rd is read at the next wider joint and the "
        "next thinner slab, never interpolated; cover above 20 mm and an axis off centre reduce the thickness that "
        "counts. The value presumes the hangers, which dowel-hanger-bars checks."
    ),
    source=HSD.page("8-9"),
    needs=(*LOAD_KEYS, *WIDTH_KEYS, CONCRETE, COVER),
    calculator=resistance.dowel_resistance,
)
def dowel_resistance(joint: SlabJoint | UncoveredJoint | BareJoint) -> list[Finding] | Finding | Verdict:
    if isinstance(joint, BareJoint):
        return _needs_dowels(joint)
    if isinstance(joint, UncoveredJoint):
        says = Text("The catalogue rates dowels in a slab's edge or a beam's end, and neither member is one.")
        return Verdict(Status.NOT_VERIFIED, says)

    def kind(case: Seated) -> object:
        unloaded = joint.force_value(case.dowel) is None
        return case.loaded_kind, unloaded and joint.share_value(case.dowel)

    found = with_remedies(joint, sorted(each(joint.seated, _resistance, kind), key=_capacity_of_joint), resizing=True)
    return [replace(f, draw=partial(_drawing, joint, f)) for f in found]


def _drawing(joint: SlabJoint, found: Finding) -> Sketch | None:
    return remedies.joint_drawings.along_slab(joint, found.elements[0])


def _resistance(case: Seated) -> Verdict:
    case.joint.require_apart(case.dowel)
    joint, width, V_Ed = case.joint, case.width, case.joint.force(case.dowel)
    (strong, weak), (_, thick, no_cover) = concrete_range(case.side.inputs), case.covers()
    carries = None if V_Ed else joint.carried_length(case.dowel)

    def verdict(concrete: Concrete, cover: Term) -> Verdict:
        return resistance.dowel_resistance(
            Calculation(),
            size=case.size,
            h=case.h,
            e=case.e,
            f=width.f,
            concrete=concrete,
            cover=cover,
            a_D=case.a_D,
            V_Ed=V_Ed,
            carries=carries,
        )

    best = verdict(strong, resistance.TABLE_COVER if no_cover else thick)
    missing = (*width.missing, *case.side.inputs.lacking(CONCRETE), *no_cover)
    worst = verdict(weak, thick) if missing and not width.missing else None
    if no_cover and worst is not None and worst.status is not Status.PASS:
        worst = None
    found = joint.awaiting_force(between(best, worst, missing=missing), case.dowel)
    return joint.noted(joint.for_all_dowels(found), *LOAD_KEYS, *WIDTH_KEYS)


def _capacity_of_joint(finding: Finding) -> float:
    """Without a load, the dowel that limits the joint governs."""
    return next((round(step.value, 6) for step in finding.verdict.steps if step.symbol == "v_Rd"), 0.0)


def _needs_dowels(joint: BareJoint) -> Finding | Verdict:
    calc, width, length = Calculation(), joint.width(joint.joint.gap), measured("L", joint.joint.length)
    slabs = [side for side in joint.sides if side.role is Role.SLAB_EDGE]
    along_slab = bool(slabs) and Role.BEAM_END not in joint.joint.roles
    load = joint.line_load if along_slab else joint.total_load
    says = Text("No dowel crosses this declared joint, which is {L} mm long.", L=length)
    if load is None:
        key = LINE_LOAD if along_slab else TOTAL_LOAD
        return calc.conclude(Status.NOT_VERIFIED, says, missing=(key.name, *width.missing))
    V_Ed = forces.gathered_load(v_Ed=load, L=length) if along_slab else load
    says = Joined(says, Text("It needs dowels for {V_Ed} kN.", V_Ed=V_Ed))
    missing = [*width.missing, *(key for side in slabs for key in side.inputs.lacking(CONCRETE, COVER))]
    verdict = calc.conclude(Status.NOT_VERIFIED, says, demand=V_Ed, missing=dict.fromkeys(missing))
    if along_slab:
        return Finding(verdict, propose=lambda: remedies.slab_dowels.for_bare_joint(joint))
    at_beam = Role.BEAM_END in joint.joint.roles
    return Finding(verdict, propose=(lambda: remedies.beam_dowels.least_steel(joint)) if at_beam else None)
