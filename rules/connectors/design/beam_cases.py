"""The cases of the checks on the beam as a whole, one for each load case."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....checks.calculation import Calculation
from ....checks.concrete.materials import STRONGEST_STEEL, WEAKEST_STEEL
from ....checks.connectors import beam
from ....checks.connectors.resistance import require_validity
from ....checks.connectors.section import Section
from ....checks.term import Quantity, Term, least, measured
from ....checks.text import Text
from ....checks.verdict import Status, Verdict, bounded
from ....ifc_bridge.composite.surroundings import bars_through
from ...bonded.vocabulary import SEISMIC
from ...finding import Blocked, Finding, Spot
from ...keys import Key
from ...strength.service_inputs import SPAN_RATIO
from ...vocabulary import FYD, STEEL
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


def _finding(scheme: Scheme, verdict: Verdict, loading: Loading, x: float | None = None) -> Finding:
    girder = scheme.floor.bay.girder
    point = girder.frame.world(np.array([loading.peak[0] if x is None else x, 0, 0]))
    where = Text("case {case}", case=loading.case) if loading.case else None
    spot = Spot(point, girder.length / 2, girder.frame.axes[1])
    return Finding(verdict.noting(*scheme.loads.notes, *scheme.floor.span_notes), where, [girder.member.id], spot=spot)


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
        yield _finding(scheme, verdict, loading)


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


def _need_load(scheme: Scheme) -> None:
    if not (loading := scheme.loads.ultimate[0]).known:
        working = _finding(scheme, _moment(scheme, loading, scheme.weaker_span(loading)), loading).verdict
        raise Blocked(MOMENT, working.message, working.missing, working)


def moment(scheme: Scheme) -> Findings:
    _need_load(scheme)
    section, gaps = section_of(scheme), np.diff([row.x for row in scheme.layout.rows])
    even = (
        len(gaps) > 0 and np.ptp(gaps) < 0.1 * gaps.max() and len({len(r.connectors) for r in scheme.layout.rows}) == 1
    )
    for loading in scheme.loads.ultimate:
        governing = _moment(scheme, loading, scheme.weaker_span(loading))
        yield _finding(scheme, governing, loading)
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
                yield _finding(scheme, verdict.noting(note), loading, x)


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


def _ends(loading: Loading, segment: Segment) -> tuple[Term, Term]:
    M_1, M_2 = loading.moment("M_1", segment.start), loading.moment("M_2", segment.end)
    assert M_1 is not None and M_2 is not None
    return M_1, M_2


def _as_far_as_shown(verdict: Verdict, loading: Loading) -> Verdict:
    if loading.has_shears or verdict.status is Status.FAIL:
        return verdict
    return verdict.unverified(
        Text("The table gives too few shears to show that near the supports."), missing=("forces",)
    )


def elastic_shear(scheme: Scheme) -> Findings:
    if scheme.ductile:
        return
    _need_load(scheme)
    floor = scheme.floor
    for loading in scheme.loads.ultimate:
        rated = [(each.force / max(scheme.force(each.acting), 1e-9), each) for each in segments(scheme, loading)]
        _, worst = max(rated, key=lambda pair: round(pair[0], 6))
        M_1, M_2 = _ends(loading, worst)
        connection = scheme.connection(worst.acting)
        verdict = beam.elastic_shear(
            Calculation(), steel=floor.steel, slab=floor.slab, connection=connection, M_1=M_1, M_2=M_2
        )
        found = _finding(scheme, _as_far_as_shown(verdict, loading), loading, (worst.start + worst.end) / 2)
        overloaded = [
            e.connector.element for ratio, each in rated if ratio > 1 for e in each.acting if e.connector.element
        ]
        yield replace(found, elements=overloaded or found.elements)


def _slab_forces(scheme: Scheme, loading: Loading) -> Iterator[tuple[Term, Term, tuple[float, float]]]:
    """For each shear span: the force, the length that it enters over, and the span's ends."""
    (first, last), section = scheme.floor.bay.span, section_of(scheme)
    for start, end in ((first, loading.peak[0]), (loading.peak[1], last)):
        if end - start < 1:
            continue
        if scheme.ductile:
            F = least(scheme.connection(scheme.weaker_span(loading)).force, section.N_cf)
            yield Quantity("F_v", F, "kN"), measured("L_v", end - start), (start, end)
        else:
            own = (each for each in segments(scheme, loading) if start <= each.start and each.end <= end)
            worst = max(own, key=lambda each: round(each.force / (each.end - each.start), 9))
            yield (
                beam.slab_force(section, *_ends(loading, worst)),
                measured("L_v", worst.end - worst.start),
                (start, end),
            )


def slab_shear(scheme: Scheme) -> Findings:
    if not scheme.ductile:
        _need_load(scheme)
    floor, bay, context = scheme.floor, scheme.floor.bay, scheme.floor.context
    stated = scheme.cross_bars or floor.slab_inputs.term(keys.CROSS_BARS, "A_sf")
    b_1, b_2 = floor.side_widths
    for sign, b_i in ((-1, b_1), (1, b_2)):
        # Where the slab ends over the flange there is no plane beside the beam.
        if b_i <= floor.b_f / 2 + 50 and b_i < max(b_1.value, b_2.value):
            continue
        y = sign * min(floor.b_f.value, b_i.value) / 2 + 0.01
        crossing = bars_through(bay.girder, context.structure.bars, bay.bars, y, floor.H.value)
        owners = np.unique(context.structure.bars.owner[crossing.bar], return_index=True)[1]
        inputs = [context.inputs_of_bar(int(bar)) for bar in crossing.bar[owners]] or [floor.slab_inputs]
        steel = min((each.get(STEEL) for each in inputs), key=lambda grade: grade.strength if grade else 0)
        f_sd = min((each.term(FYD, "f_sd") for each in inputs), key=lambda f: f.value if f else 0)
        for loading in scheme.loads.ultimate:
            for F, L_v, (start, end) in _slab_forces(scheme, loading):
                area = crossing.area[(crossing.x >= start - 0.5) & (crossing.x <= end + 0.5)].sum()
                A_sf = stated or (measured("A_sf", 1000 * area / (end - start), "mm²/m") if len(crossing.bar) else None)
                best, worst = (
                    beam.slab_shear(
                        Calculation(),
                        F=F,
                        L_v=L_v,
                        b_i=b_i,
                        b_eff=Quantity("b", b_1 + b_2, "mm"),
                        t_c=floor.slab.t_c,
                        concrete=floor.slab.concrete,
                        steel=steel or bound,
                        A_sf=A_sf,
                        f_sd=f_sd,
                    )
                    for bound in (STRONGEST_STEEL, WEAKEST_STEEL)
                )
                verdict = bounded(best, worst, missing=() if steel else (STEEL.name,))
                if (
                    verdict.status is Status.FAIL
                    and verdict.unit != "MPa"
                    and not stated
                    and floor.unread - {"connector"}
                ):
                    verdict = verdict.unverified(Text("Bars that may cross the beam could not be read."))
                verdict = verdict if scheme.ductile else _as_far_as_shown(verdict, loading)
                found = _finding(scheme, verdict, loading, (start + end) / 2)
                yield replace(found, elements=[slab.id for slab in floor.topping.slabs])


def deflection(scheme: Scheme) -> Findings:
    floor, loads = scheme.floor, scheme.loads
    if not loads.service:
        _need_load(scheme)
    for loading in loads.service or loads.ultimate:
        q_ser = loading.equal_load()
        assert q_ser is not None
        verdict = beam.deflection(
            Calculation(),
            steel=floor.steel,
            slab=floor.slab,
            L=floor.L,
            q_ser=q_ser,
            connection=scheme.connection(scheme.weaker_span(loading)) if scheme.ductile else None,
            propped=_is(scheme, keys.PROPPED),
            deflection_ratio=floor.inputs.term(SPAN_RATIO, "L/f"),
        )
        if not loads.service:
            verdict = verdict.noting(Text("No characteristic load is given, so the design load is taken."))
        if loading.origin is not None and not loading.has_shears and loading.rows < 5 and verdict.status is Status.PASS:
            verdict = verdict.unverified(
                Text("The table has too few rows to show the moment along the span."), missing=("forces",)
            )
        yield _finding(scheme, verdict, loading)
