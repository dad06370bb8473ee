"""The rules on deflection."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending.design import Block, block_design
from ...checks.concrete.service import deflection
from ...checks.concrete.service.analysis import NO_FORCE, OF_SECTION, effective_depth, stresses
from ...checks.concrete.service.deflection import Ageing, Allowance
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import Quantity, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ..detailing.beam import Beam
from ..detailing.slab import Slab
from ..finding import Finding, Spot
from ..vocabulary import CONCRETE, STEEL
from .actions import State, require
from .cases import shared_by_rules
from .pack import pack
from .service_cracks import upper_bound
from .service_cuts import Service, in_service
from .service_inputs import AGEING_KEYS, CREEP, PARTITIONS, PRECAMBER, SHRINKAGE, SPAN_RATIO, ageings, over, worst_of
from .service_spans import Flexure, flexures

_AT = (np.arange(15) + 0.5) / 15
# An axial stress below this, in MPa, is what an analysis leaves in any beam.
_SLIGHT_AXIAL = 0.15
_PATTERNS: dict[str, dict[deflection.Load, np.ndarray]] = {
    "simply-supported": {"uniform": 4 * _AT * (1 - _AT), "midspan-point": 1 - np.abs(2 * _AT - 1)},
    "cantilever": {"uniform": -((1 - _AT) ** 2), "tip-point": _AT - 1},
}
_BOUND = Text("That is an upper bound; the whole diagram of moments, or an analysis with cracking, may give less.")


def _finding(span: Flexure, verdict: Verdict) -> Finding:
    return Finding(verdict, span.where, spot=Spot(span.middle, span.length))


def _peak(span: Flexure, symbol: str) -> Quantity:
    M = span.M[span.peak] * (-1 if span.system == "cantilever" else 1)
    return given(symbol, max(M, 0), "kNm", span.forces.origin(span.rows[span.peak]))


def _deflection(service: Service, span: Flexure, peaks: Flexure | None, ageing: Ageing) -> Finding:
    """`peaks` is the same span under the characteristic forces."""
    calc, inputs, l = Calculation(), service.member.inputs, measured("l_eff", span.length)
    shape, diagram, M = span.critical, span.diagram(_AT), _peak(span, "M")
    if span.system == "flat-slab":
        return _finding(span, Verdict(Status.NOT_VERIFIED, Text("The deflection of a flat slab needs an analysis.")))
    if shape.bottom is None:
        return _finding(span, Verdict(Status.NOT_VERIFIED, Text("The face in tension has no bars.")))
    axial = 1e3 * span.N / shape.gross[0]
    if axial.min() < -_SLIGHT_AXIAL:
        return _finding(span, Verdict(Status.NOT_VERIFIED, Text("The method does not cover deflection under tension.")))
    if inputs.get(CREEP) is None:
        ageing = deflection.with_nonlinear_creep(calc, shape, ageing, M)
    patterns = _PATTERNS[span.support].items()
    fitting = (
        load for load, form in patterns if diagram is None or np.abs(diagram - M.value * form).max() <= 0.02 * M.value
    )
    M_char = _peak(peaks, "M_char") if peaks else M
    load: deflection.Load | None = next(fitting, None)  # pyright: ignore[reportAssignmentType]
    if load:
        parts = deflection.by_coefficients(calc, shape, ageing, l, M, M_char, span.support, load)
    else:
        assert diagram is not None
        shapes, raised = span.shapes_at(_AT, diagram < 0), max(M_char.value / max(M.value, 1e-9), 1)
        parts = deflection.by_integration(
            calc, shapes, ageing, l, diagram.tolist(), (raised * diagram).tolist(), span.support
        )
    if diagram is None:
        calc.note(Text("The forces give no whole diagram of moments, so a uniform load is taken."))
    if span.system == "cantilever":
        calc.note(Text("The root of the cantilever is taken not to rotate."))
    allowance = Allowance(inputs.term(SPAN_RATIO, "l/a"), inputs.term(PRECAMBER, "a_0"))
    verdict = deflection.judged(calc, l, *parts, ageing, allowance)
    rough = span.bound_only or axial.max() > _SLIGHT_AXIAL or diagram is None
    if diagram is None and M.value <= 0:
        verdict = verdict.unverified(Text("But no moment is given in its span."), missing=("forces",))
    return _finding(span, verdict.unverified(_BOUND) if rough and verdict.status is Status.FAIL else verdict)


@pack.rule(
    "deflection",
    title=Text("Deflection"),
    explains=Text(
        "Under the quasi-permanent forces, with cracking, creep and shrinkage, a span deflects at most 1/250 of its "
        "length. Beams and one-way slabs are calculated from their diagram of moments. A slab given moments at points "
        "gets an upper bound, which can only pass."
    ),
    source=deflection.SOURCE,
    needs=(CONCRETE, *AGEING_KEYS, SHRINKAGE, SPAN_RATIO, PRECAMBER),
    calculator=deflection.deflection,
)
def deflection_of(member: Beam | Slab) -> Finding | None:
    service = in_service(member)
    state = service.lasting
    missing = member.inputs.lacking(CREEP, SHRINKAGE)

    def check(materials: Materials) -> Finding | None:
        peaks = _spans(service, "characteristic", materials)
        spans, cases = list(flexures(service, state, materials)), []
        for span in spans:
            alike = [
                each
                for each in peaks
                if abs(each.length - span.length) < 1 and (span.bound_only or each.where == span.where)
            ]
            peak = max(alike, key=lambda each: abs(each.M[each.peak]), default=None)
            cases += [(case, peak) for case in span.cases()]
        return over(
            ageings(member, materials),
            lambda ageing: worst_of(_deflection(service, case, peak, ageing) for case, peak in cases),
            *missing,
        )

    finding = upper_bound(service, service.judged(check))
    settled = finding and finding.verdict.status is Status.NOT_VERIFIED and not member.inputs.get(SPAN_RATIO)
    return None if settled and _shortcut(member) else finding


def _spans(service: Service, state: State, materials: Materials) -> list[Flexure]:
    """As many as are understood."""
    found: list[Flexure] = []
    with suppress(Unverifiable):
        for span in flexures(service, state, materials):
            found.append(span)
    return found


def _slenderness(service: Service, materials: Materials) -> Iterator[Finding]:
    member = service.member
    lasting = _spans(service, "quasi-permanent", materials)
    n = ageings(member, materials)[0].n if lasting else None
    for span in flexures(service, "ultimate", materials):
        calc, shape, M_Ed = Calculation(), span.critical, _peak(span, "M_Ed")
        if shape.bottom is None or not M_Ed.value or np.abs(1e3 * span.N / shape.gross[0]).max() > _SLIGHT_AXIAL:
            raise Unverifiable(Text("The ratio of span to depth holds for plain bending only."))
        b, d = given("b_w", shape.web, "mm", OF_SECTION), effective_depth(shape)
        flanged = shape.widths[0] > 1.05 * shape.web
        b_f, h_f = (
            given(name, size, "mm", OF_SECTION) if flanged else None
            for name, size in (("b_f", shape.widths[0]), ("h_f", shape.levels[1]))
        )
        needed = block_design(Calculation(), materials=materials, block=Block(b, d, b_f, h_f), M_Ed=M_Ed)
        own = [each for each in lasting if span.bound_only or each.where == span.where]
        stress = [
            stresses(Calculation(), each.critical, n, _peak(each, "M"), NO_FORCE)
            .in_steel(effective_depth(each.critical))
            .value
            for each in own
            if n
        ]
        calc.show(M_Ed)
        verdict = deflection.span_depth(
            calc,
            l_eff=measured("l_eff", span.length),
            d=d,
            b=b,
            As_req=given("A_s,req", needed.demand or 0, "mm²", Text("for M_Ed, by the rectangular stress block")),
            concrete=materials.concrete,
            steel=materials.steel,
            profile=member.profile,
            system=span.system,
            As=given("A_s", shape.bottom.area, "mm²", OF_SECTION),
            bf=b_f,
            sigma_s=given("σ_s", max(stress), "MPa", Text("under the quasi-permanent moment")) if stress else None,
            partitions=member.inputs.get(PARTITIONS) is not False,
        )
        yield _finding(span, verdict)


@shared_by_rules
def _shortcut(member: Beam | Slab) -> Finding | None:
    """Only where it passes."""
    service = in_service(member)
    with suppress(Unverifiable):
        finding = service.judged(lambda materials: worst_of(_slenderness(service, materials)))
        return finding if finding and finding.verdict.status is Status.PASS else None
    return None


@pack.rule(
    "deflection-span-depth",
    title=Text("Span over depth, in place of a calculated deflection"),
    explains=Text(
        "A shortcut that never fails: a span that is stocky enough for the steel that its ultimate moment requires "
        "needs no calculation. Where it does not hold, deflection decides and this rule gives no result."
    ),
    source=deflection.SHORTCUT,
    needs=(CONCRETE, STEEL, PARTITIONS),
    calculator=deflection.span_depth,
)
def span_over_depth(member: Beam | Slab) -> Finding | None:
    require(in_service(member).forces("ultimate"))
    return _shortcut(member)
