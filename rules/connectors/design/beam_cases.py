"""The cases of the checks on the beam as a whole, one for each load case."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....checks.calculation import Calculation
from ....checks.connectors import beam
from ....checks.connectors.resistance import require_validity
from ....checks.connectors.section import Section
from ....checks.term import Term
from ....checks.text import Text
from ....checks.verdict import Status, Verdict, bounded
from ...bonded.vocabulary import SEISMIC
from ...finding import Blocked, Finding, Spot
from ...keys import Key
from ...strength.service_inputs import SPAN_RATIO
from .. import vocabulary as keys
from ..pack import MOMENT
from .loading import Loading
from .scheme import Acting, Scheme

Findings = Iterator[Finding]


def section_of(scheme: Scheme) -> Section:
    """Raises Unverifiable for all that keeps every check of the beam from starting."""
    floor = scheme.floor
    section = beam.section_of(floor.steel, floor.slab)
    require_validity(floor.concrete, floor.t_f)
    for loading in scheme.loads.ultimate:
        scheme.connection(scheme.acting(loading))
    return section


def finding_at(scheme: Scheme, verdict: Verdict, loading: Loading, x: float | None = None) -> Finding:
    girder = scheme.floor.bay.girder
    point = girder.frame.world(np.array([loading.peak[0] if x is None else x, 0, 0]))
    where = Text("case {case}", case=loading.case) if loading.case else None
    spot = Spot(point, girder.length / 2, girder.frame.axes[1])
    notes = (*scheme.loads.notes, *scheme.floor.span_notes, *scheme.floor.slab.notes)
    return Finding(verdict.noting(*notes), where, [girder.member.id], spot=spot)


def _is(scheme: Scheme, flag: Key[bool]) -> bool:
    return bool(scheme.floor.inputs.get(flag))


def connection_degree(scheme: Scheme) -> Findings:
    floor = scheme.floor
    for loading in scheme.loads.ultimate if scheme.ductile else ():
        verdict = beam.connection_degree(
            Calculation(),
            steel=floor.steel,
            slab=floor.slab,
            connection=scheme.connection(scheme.weaker_span(loading)),
            L=floor.L,
            M_Ed=loading.moment("M_Ed"),
            seismic=_is(scheme, SEISMIC),
        )
        yield finding_at(scheme, verdict, loading)


def _moment(scheme: Scheme, loading: Loading, acting: list[Acting], x: float | None = None) -> Verdict:
    return beam.moment(
        Calculation(),
        steel=scheme.floor.steel,
        slab=scheme.floor.slab,
        L=scheme.floor.L,
        connection=scheme.connection(acting) if scheme.ductile else None,
        M_Ed=loading.moment("M_Ed", x),
        at_greatest_moment=x is None,
        propped=_is(scheme, keys.PROPPED),
        seismic=_is(scheme, SEISMIC),
    )


def need_load(scheme: Scheme) -> None:
    if not (loading := scheme.loads.ultimate[0]).known:
        working = finding_at(scheme, _moment(scheme, loading, scheme.weaker_span(loading)), loading).verdict
        raise Blocked(MOMENT, working.message, working.missing, working)


def moment(scheme: Scheme) -> Findings:
    need_load(scheme)
    section, gaps = section_of(scheme), np.diff([row.x for row in scheme.layout.rows])
    even = (
        len(gaps) > 0 and np.ptp(gaps) < 0.1 * gaps.max() and len({len(r.connectors) for r in scheme.layout.rows}) == 1
    )
    for loading in scheme.loads.ultimate:
        governing = _moment(scheme, loading, scheme.weaker_span(loading))
        yield finding_at(scheme, governing, loading)
        if not scheme.ductile or governing.status is Status.NOT_VERIFIED:
            continue
        if even and not loading.load_points and section.M_pl <= 2.5 * section.M_a:
            continue
        first, last = scheme.floor.bay.span
        for x in (first + (last - first) / 4, last - (last - first) / 4, *loading.load_points):
            if not loading.peak[0] <= x <= loading.peak[1]:
                side = int(x > loading.peak[1])
                own = [e for e in scheme.shear_spans(loading)[side] if (e.connector.x - x) * (2 * side - 1) > 0]
                verdict = _moment(scheme, loading, own, x)
                note = Text("This section lies {x} mm from a support.", x=round(min(x - first, last - x)))
                yield finding_at(scheme, verdict.noting(note), loading, x)


class Segment(NamedTuple):
    """A length of the beam with its row of connectors, and the force that the slab gains along it."""

    start: float
    end: float
    acting: list[Acting]
    force: float


def segments(scheme: Scheme, loading: Loading) -> list[Segment]:
    section, found = section_of(scheme), []
    lever = 1000 * section.S_c.value / section.I.value
    first, last = scheme.floor.bay.span
    for acting, start, end in zip(
        scheme.shear_spans(loading), (first, loading.peak[1]), (loading.peak[0], last), strict=True
    ):
        rows: dict[int, list[Acting]] = {}
        for each in acting:
            rows.setdefault(id(each.row), []).append(each)
        x = np.array([own[0].row.x for own in rows.values()])
        cuts = np.clip(np.r_[start, (x[1:] + x[:-1]) / 2, end], start, end)
        forces = np.abs(np.diff(loading.at(cuts))) * lever
        found += map(Segment, cuts.tolist(), cuts[1:].tolist(), list(rows.values()) or [[]], forces.tolist())
    return [each for each in found if each.end > each.start]


def end_moments(loading: Loading, segment: Segment) -> tuple[Term, Term]:
    M_1, M_2 = loading.moment("M_1", segment.start), loading.moment("M_2", segment.end)
    assert M_1 is not None and M_2 is not None
    return M_1, M_2


def as_far_as_shown(verdict: Verdict, loading: Loading) -> Verdict:
    if loading.has_shears or verdict.status is Status.FAIL:
        return verdict
    return verdict.unverified(
        Text("The table gives too few shears to show that near the supports."), missing=("forces",)
    )


def elastic_shear(scheme: Scheme) -> Findings:
    if scheme.ductile:
        return
    need_load(scheme)
    floor = scheme.floor
    for loading in scheme.loads.ultimate:
        rated = [(each.force / max(scheme.force(each.acting), 1e-9), each) for each in segments(scheme, loading)]
        _, worst = max(rated, key=lambda pair: round(pair[0], 6))
        M_1, M_2 = end_moments(loading, worst)
        connection = scheme.connection(worst.acting)
        verdict = beam.elastic_shear(
            Calculation(), steel=floor.steel, slab=floor.slab, connection=connection, M_1=M_1, M_2=M_2
        )
        found = finding_at(scheme, as_far_as_shown(verdict, loading), loading, (worst.start + worst.end) / 2)
        overloaded = [
            e.connector.element for ratio, each in rated if ratio > 1 for e in each.acting if e.connector.element
        ]
        yield replace(found, elements=overloaded or found.elements)


def deflection(scheme: Scheme) -> Findings:
    floor, loads = scheme.floor, scheme.loads
    if not loads.service:
        need_load(scheme)

    def under(loading: Loading, q_ser: Term | None) -> Verdict:
        assert q_ser is not None
        return beam.deflection(
            Calculation(),
            steel=floor.steel,
            slab=floor.slab,
            L=floor.L,
            q_ser=q_ser,
            connection=scheme.connection(scheme.weaker_span(loading)) if scheme.ductile else None,
            propped=_is(scheme, keys.PROPPED),
            deflection_ratio=floor.inputs.term(SPAN_RATIO, "L/f"),
        )

    for loading in loads.service or loads.ultimate:
        verdict = under(loading, loading.equal_load())
        if loading.origin is not None and not loading.has_shears and loading.rows < 5 and verdict.status is Status.PASS:
            few = Text("The table has too few rows to show the moment along the span.")
            # No load bends the beam further than its greatest moment would, acting all along it.
            worst = under(loading, replace(loading, M=np.full_like(loading.M, loading.M.max())).equal_load())
            if worst.status is Status.PASS:
                verdict = bounded(verdict, worst, missing=("forces",)).noting(few)
            else:
                verdict = verdict.unverified(few, missing=("forces",))
        if not loads.service:
            verdict = verdict.noting(Text("No characteristic load is given, so the design load is taken."))
        yield finding_at(scheme, verdict, loading)
