"""The rules for the slab between and behind the dowels: spacing, edge distance and shear."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ...checks.calculation import Calculation
from ...checks.dowels import forces, slab
from ...checks.dowels.catalogue import HSD
from ...checks.dowels.conditions import between
from ...checks.dowels.slab import SlabEdge
from ...checks.errors import Unverifiable
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ..finding import Finding
from ..vocabulary import CONCRETE, COVER, GAMMA_C
from .pack import pack
from .slab_joint import Seated, SlabJoint
from .slab_rules import with_remedies
from .subjects import FittedDowel, each
from .vocabulary import DOWEL_LOAD, LINE_LOAD, LOAD_KEYS, WIDTH_KEYS

_SLAB_KEYS = (*LOAD_KEYS, CONCRETE, COVER, GAMMA_C)


def _to_neighbour(joint: SlabJoint, dowel: FittedDowel, verdict: Verdict, spacing: float) -> Finding:
    edge, i = joint.edge_of(dowel)
    other = i + 1 if edge.spacings[i : i + 1] == [spacing] else i - 1
    spot = dowel.from_above(edge.line.dowels[other].through.middle, max(1500.0, 2.5 * spacing))
    return Finding(verdict, dowel.where, spot=spot)


@pack.rule(
    "dowel-close-spacing",
    title=Text("Reduction for closely spaced dowels"),
    explains=Text("Dowels nearer than 2·h_min resist less, by k_a = a_D/(2·h_min). That warns, and it is applied."),
    source=HSD.page(11),
    calculator=slab.close_spacing,
)
def close_spacing(joint: SlabJoint) -> list[Finding]:
    def judge(dowel: FittedDowel) -> Finding | None:
        if (spacing := joint.spacing(dowel)) is None:
            return None
        if not dowel.product.rated:
            raise Unverifiable(dowel.product.why_unrated)
        joint.require_apart(dowel)
        verdict = slab.close_spacing(Calculation(), size=dowel.product, a_D=measured("a_D", spacing))
        return _to_neighbour(joint, dowel, verdict, spacing)

    return with_remedies(joint, each(joint.dowels, judge, lambda dowel: (dowel.product, joint.spacing(dowel))))


@pack.rule(
    "dowel-max-spacing",
    title=Text("Greatest spacing of dowels"),
    explains=Text("Every gap between two dowels in a line: over 5 times the slab's thickness warns, over 10 fails."),
    source=HSD.page(11),
    calculator=slab.max_spacing,
)
def max_spacing(joint: SlabJoint) -> list[Finding]:
    def widest(case: Seated) -> float | None:
        edge, i = joint.edge_of(case.dowel)
        return max(edge.spacings[max(0, i - 1) : i + 1], default=None)

    def judge(case: Seated) -> Finding | None:
        if (spacing := widest(case)) is None:
            return None
        verdict = slab.max_spacing(Calculation(), a_D=measured("a_D", spacing), h=case.h)
        if not case.size.tabulated:
            verdict = verdict.unverified(case.size.why_unrated)
        return _to_neighbour(joint, case.dowel, joint.as_far_as_read(verdict), spacing)

    return with_remedies(joint, each(joint.in_slabs, judge, lambda case: (case.size, case.seat.h, widest(case))))


def _for_shear(case: Seated, check: Callable[[Calculation, SlabEdge, Term | None, Term | None], Verdict]) -> Verdict:
    """A distance is hardest to keep for the strongest dowel in the weakest slab."""
    case.joint.require_apart(case.dowel)
    best, worst, missing = case.slabs()
    V_Ed, calc = case.joint.force(case.dowel), Calculation()
    greatest = case.resistance(calc, best.concrete, best.cover)
    verdict = check(calc, worst, greatest.V_Rd, V_Ed)
    missing, unknown = (*case.width.missing, *missing), case.hangers_unknown or greatest.outside
    if missing or unknown:
        calc = Calculation()
        exact = None if missing or greatest.outside else case.resistance(calc, best.concrete, best.cover).V_Rd
        verdict = between(check(calc, best, exact, V_Ed), verdict, missing=missing, unknown=unknown)
    if verdict.status is Status.WARN and V_Ed is None:
        verdict = case.joint.awaiting_force(verdict.noting(Text("Whether it fails depends on the load.")), case.dowel)
    return case.joint.as_far_as_read(verdict)


@pack.rule(
    "dowel-min-spacing",
    title=Text("Least spacing of dowels"),
    explains=Text(
        "The slab between dowels must take their resistance: a_D ≥ max(V_Rd/v_Rd,c, 2·h_min). Below that it warns, and "
        "it fails where the slab cannot take the actual force either."
    ),
    source=HSD.page("11, 13"),
    needs=(*_SLAB_KEYS, *WIDTH_KEYS),
    calculator=slab.min_spacing,
)
def min_spacing(joint: SlabJoint) -> list[Finding]:
    def judge(case: Seated) -> Finding | None:
        if (a_D := case.a_D) is None:
            return None
        verdict = _for_shear(
            case,
            lambda calc, edge, V_Rd, V_Ed: slab.spacing_for_shear(
                calc, size=case.size, slab=edge, a_D=a_D, V_Rd=V_Rd, V_Ed=V_Ed
            ),
        )
        return replace(case.finding(verdict), spot=_to_neighbour(joint, case.dowel, verdict, a_D.value).spot)

    return with_remedies(joint, each(joint.in_slabs, judge, lambda case: case.loaded_kind))


@pack.rule(
    "dowel-edge-distance",
    title=Text("Distance from a side edge or an opening"),
    explains=Text(
        "The axis keeps half the least spacing from the slab's side edge and from openings. Below that it warns, and "
        "it fails under h_min or where the slab cannot take the actual force. An edge at which other concrete is cast "
        "on is none."
    ),
    source=HSD.page("11, 13"),
    needs=(*_SLAB_KEYS, *WIDTH_KEYS),
    calculator=slab.edge_distance,
)
def edge_distance(joint: SlabJoint) -> list[Finding]:
    def judge(case: Seated) -> Finding | Verdict:
        if (edge := case.free_edge) is None:
            if not case.size.rated:
                raise Unverifiable(case.size.why_unrated)
            return Verdict(Status.PASS, Text("No side edge or opening is near."))
        a_r = measured("a_r", edge.distance)
        verdict = _for_shear(
            case,
            lambda calc, edge, V_Rd, V_Ed: slab.distance_for_shear(
                calc, size=case.size, slab=edge, a_r=a_r, a_D=case.a_D, V_Rd=V_Rd, V_Ed=V_Ed
            ),
        )
        return replace(case.finding(verdict), spot=case.dowel.from_above(edge.point, max(1500.0, 3 * edge.distance)))

    def kind(case: Seated) -> object:
        return (case.loaded_kind, case.free_edge.distance) if case.free_edge else case.size

    return with_remedies(joint, each(joint.in_slabs, judge, kind))


@pack.rule(
    "dowel-slab-shear",
    title=Text("Shear in the slab behind the dowels"),
    explains=Text(
        "The joint's shear per metre is at most v_Rd,c of the slab without links, with the hangers as its tension "
        "steel. Where no hangers are modelled it passes on the lower bound v_min."
    ),
    source=HSD.page("11, 13"),
    needs=_SLAB_KEYS,
    calculator=slab.slab_shear,
)
def slab_shear(joint: SlabJoint) -> list[Finding]:
    def shear(case: Seated) -> Term | None:
        force = case.dowel.inputs.term(DOWEL_LOAD, "V_i")
        if force is None:
            return joint.line_load
        edge, i = joint.edge_of(case.dowel)
        return forces.spread_load(V_Ed=forces.magnitude(force), L=measured("b_i", edge.line.tributary(i)))

    def judge(case: Seated) -> Verdict:
        if not case.size.rated:
            raise Unverifiable(case.size.why_unrated)
        joint.require_apart(case.dowel)
        (best, worst, missing), v_Ed = case.slabs(), shear(case)
        a_D = case.a_D
        high, low = (slab.slab_shear(Calculation(), size=case.size, slab=s, v_Ed=v_Ed, a_D=a_D) for s in (best, worst))
        if v_Ed is None:
            bound = (
                low.noting(Text("That is the worst case of what is unknown.")) if high.capacity != low.capacity else low
            )
            return replace(bound, missing=(LINE_LOAD.name, *missing))
        return joint.noted(between(high, low, missing=missing, unknown=case.hangers_unknown), *LOAD_KEYS)

    return with_remedies(
        joint, each(joint.in_slabs, judge, lambda case: (case.kind, (v_Ed := shear(case)) and v_Ed.value))
    )
