"""The cases of longitudinal shear in the slab: each side of the beam, in each shear span."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....checks.calculation import Calculation
from ....checks.concrete.materials import STRONGEST_STEEL, WEAKEST_STEEL
from ....checks.connectors import beam
from ....checks.term import Quantity, Term, least, measured
from ....checks.text import Text
from ....checks.verdict import Status, Verdict, bounded
from ....ifc_bridge.composite.surroundings import SMALL_HOLE, bars_through, concrete_along
from ...finding import Finding
from ...vocabulary import FYD, STEEL
from .. import vocabulary as keys
from .beam_cases import as_far_as_shown, end_moments, finding_at, need_load, section_of, segments
from .loading import Loading
from .scheme import Scheme

Stretch = tuple[float, float]
# Bars are averaged over a shear span only if no more than this lies between them.
_WIDEST_GAP = 1000.0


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
                beam.slab_force(section, *end_moments(loading, worst)),
                measured("L_v", worst.end - worst.start),
                (start, end),
            )


class _Plane:
    """The upright plane beside the flange on one side, with the bars through it and the openings in it."""

    def __init__(self, scheme: Scheme, sign: int, b_i: Term) -> None:
        floor, context, girder = scheme.floor, scheme.floor.context, scheme.floor.bay.girder
        self._floor, self._b_i = floor, b_i
        self._stated = scheme.cross_bars or floor.slab_inputs.term(keys.CROSS_BARS, "A_sf")
        y, bars = sign * min(floor.b_f.value, b_i.value) / 2 + 0.01, context.structure.bars
        self._crossing = crossing = bars_through(girder, bars, floor.bay.bars, y, floor.H.value)
        owners = np.unique(bars.owner[crossing.bar], return_index=True)[1]
        inputs = [context.inputs_of_bar(int(bar)) for bar in crossing.bar[owners]]
        self._f_sd = min(
            (each.term(FYD, "f_sd") for each in inputs or [floor.slab_inputs]), key=lambda f: f.value if f else 0
        )
        # On the beam, `steel` may name the beam's own grade.
        slabs = [context.inputs.of(slab.id) for slab in floor.topping.slabs]
        inputs = inputs or ([floor.slab_inputs] if floor.slab_inputs.readable(STEEL) else slabs)
        steels = [found and found.value for found in (each.readable(STEEL) for each in inputs)]
        self._steel = min(steels, key=lambda grade: grade.strength if grade else 0)
        beside = sign * min(floor.b_f.value / 2 + SMALL_HOLE / 2, 0.9 * b_i.value)
        solid = concrete_along(girder, floor.acting_slabs, floor.H.value, [beside], SMALL_HOLE)
        self._openings = [(a[1], b[0]) for a, b in pairwise([(0, -np.inf), *solid, (np.inf, 0)])]

    def _concreted(self, start: float, end: float) -> float:
        lost = (min(end, last) - max(start, first) for first, last in self._openings)
        return end - start - sum(each for each in lost if each > SMALL_HOLE)

    def judged(self, F: Term, L_v: Term, span: Stretch) -> Verdict:
        floor, crossing, (start, end) = self._floor, self._crossing, span
        length = self._concreted(start, end)
        if length < 1:
            return Verdict(Status.NOT_VERIFIED, Text("The slab does not cover the whole span."))
        if opened := length < end - start - 1:
            L_v = measured("L_v", L_v.value * length / (end - start))
        within = (crossing.x >= start - 0.5) & (crossing.x <= end + 0.5)
        modelled = measured("A_sf", 1000 * crossing.area[within].sum() / length, "mm²/m") if len(within) else None
        b_1, b_2 = floor.side_widths
        best, worst = (
            beam.slab_shear(
                Calculation(),
                F=F,
                L_v=L_v,
                b_i=self._b_i,
                b_eff=Quantity("b", b_1 + b_2, "mm"),
                t_c=floor.slab.t_c,
                concrete=floor.slab.concrete,
                steel=self._steel or bound,
                A_sf=self._stated or modelled,
                f_sd=self._f_sd,
            )
            for bound in (STRONGEST_STEEL, WEAKEST_STEEL)
        )
        verdict = bounded(best, worst, missing=() if self._steel else (STEEL.name,))
        if opened:
            verdict = verdict.noting(Text("Openings beside the beam are taken off the length of the shear plane."))
        if self._stated:
            return verdict
        if verdict.status is Status.FAIL and verdict.unit != "MPa" and floor.unread - {"connector"}:
            return verdict.unverified(Text("Bars that may cross the beam could not be read."))
        gap = max(self._concreted(*pair) for pair in pairwise([start, *np.sort(crossing.x[within]).tolist(), end]))
        if verdict.status is Status.PASS and gap > _WIDEST_GAP:
            says = Text("That is an average, and no bar crosses it along {gap} mm.", gap=round(gap))
            return verdict.unverified(says, missing=(keys.CROSS_BARS.name,))
        return verdict


def slab_shear(scheme: Scheme) -> Iterator[Finding]:
    if not scheme.ductile:
        need_load(scheme)
    floor, found = scheme.floor, []
    b_1, b_2 = floor.side_widths
    for sign, b_i in ((-1, b_1), (1, b_2)):
        # Where the slab ends over the flange there is no plane beside the beam.
        if b_i <= floor.b_f / 2 + 50 and b_i < max(b_1.value, b_2.value):
            continue
        plane = _Plane(scheme, sign, b_i)
        for loading in scheme.loads.ultimate:
            for F, L_v, span in _slab_forces(scheme, loading):
                verdict = plane.judged(F, L_v, span)
                verdict = verdict if scheme.ductile else as_far_as_shown(verdict, loading)
                case = finding_at(scheme, verdict, loading, sum(span) / 2)
                found.append(replace(case, elements=[slab.id for slab in floor.topping.slabs]))
    # Without bars no case has a utilisation, and the first of equals governs.
    yield from sorted(found, key=lambda case: -round(case.verdict.demand or 0, 6))
