"""The depth of the neutral axis where a beam or slab is most bent, and the redistribution that it allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import analysis
from ...checks.concrete.bending.resistance import UP
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Verdict, bounded
from ...ifc_bridge.geometry.vectors import least_of_each
from ..detailing.beam import Beam
from ..detailing.slab import Slab
from ..finding import Finding
from ..vocabulary import STEEL
from .bending_keys import DETERMINATE, REDISTRIBUTION
from .bending_members import loading_of
from .bending_steels import Steels
from .bending_strips import PlateLoading


@frozen
class Peak:
    """The greatest moment of one sign, in one span or direction."""

    steels: Steels
    sign: float
    resistance: Callable[[Materials], Resistance]
    finding: Callable[[Verdict], Finding]

    def judged(self, check: Callable[[Materials, Term, Term], Verdict]) -> Finding | None:
        def at_failure(materials: Materials, _: bool) -> Finding | None:
            if (depths := self.resistance(materials).depths(self.sign * UP)) is None:
                return None
            x = given("x", depths[0], "mm", Text("at failure in pure bending, by strain compatibility"))
            return self.finding(check(materials, x, measured("d", depths[1])))

        return self.steels.judged(at_failure)


def _beam_peaks(beam: Beam) -> Iterator[Peak]:
    loading = loading_of(beam)
    My, sections = loading.forces.My, loading.sections
    for row in least_of_each(3 * loading.span + np.sign(My), -np.abs(My)).tolist():
        if My[row] and not beam.deep:
            at, where = sections.at(loading.x[[row]], My[[row]] < 0), loading.forces.where(row)
            spot = sections.spot(float(loading.x[row]))
            yield Peak(
                sections.steels,
                float(np.sign(My[row])),
                lambda materials, at=at: at(materials, True)[1][0],
                lambda verdict, where=where, spot=spot: Finding(verdict, where, spot=spot),
            )


def _slab_peaks(slab: Slab) -> Iterator[Peak]:
    loading = PlateLoading.of(slab)
    for way, sign in ((0, 1), (0, -1), (1, 1), (1, -1)):
        row = int((sign * loading.m[:, way]).argmax())
        if sign * loading.m[row, way] > 0:

            def resistance(materials: Materials, row: int = row, way: int = way) -> Resistance:
                resistances, strip_of = loading.sections.resistances(materials, True)
                return resistances[strip_of[loading.point_of[row], way]]

            yield Peak(
                loading.sections.steels, sign, resistance, lambda v, at=(row, way, sign): loading.finding(v, *at)
            )


def _peaks(member: Beam | Slab) -> list[Peak]:
    return list(_beam_peaks(member) if isinstance(member, Beam) else _slab_peaks(member))


def neutral_axis_depths(member: Beam | Slab) -> Iterator[Finding | None]:
    peaks, determinate = _peaks(member), member.inputs.get(DETERMINATE)
    if determinate is None:
        determinate = len({peak.sign for peak in peaks}) < 2
    kind = "determinate" if determinate else "continuous"
    for peak in peaks:
        yield peak.judged(
            lambda m, x, d: analysis.neutral_axis_depth(Calculation(), materials=m, x=x, d=d, analysis=kind)
        )


def redistributions(member: Beam | Slab) -> Iterator[Finding | None]:
    if (delta := member.inputs.term(REDISTRIBUTION, "δ")) is None:
        return
    spans = np.array([span.end - span.start for span in member.cage.spans(member.index)] if member.form.linear else [])
    ratio = measured("l_1/l_2", np.exp(np.abs(np.diff(np.log(spans))).max()), "") if len(spans) > 1 else None

    def check(materials: Materials, x: Term, d: Term) -> Verdict:
        A, B = (
            analysis.moment_redistribution(
                Calculation(), materials=materials, delta=delta, x=x, d=d, ductility=ductility, span_ratio=ratio
            )
            for ductility in ("A", "B")
        )
        stated = materials.steel.name[-1] if materials.steel.name[0] == "B" else ""
        if stated in ("A", "B", "C") or A.status is B.status:
            return B if stated in ("B", "C") else A
        return replace(bounded(B, A, missing=[STEEL.name]), steps=A.steps)

    yield from (peak.judged(check) for peak in _peaks(member) if peak.sign < 0)
