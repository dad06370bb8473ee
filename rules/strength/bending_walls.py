"""Slenderness and second-order moments of a wall, on upright strips a metre wide."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending import slender
from ...checks.concrete.bending.screening import governing_row
from ...checks.concrete.bending.section import laws_of
from ...checks.concrete.bending.slender import Proportions, Strut
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.text import Text
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.vectors import Ints, indices_by
from ..detailing.subjects import ConcreteMember
from ..detailing.wall import Wall
from ..finding import Finding
from .bending_keys import SECOND_ORDER_INCLUDED
from .bending_strips import PlateLoading
from .bending_struts import STRUT_SHARE, as_classified

_OWN_STRIP = Text("Each row is taken as a strip with its force and moment over the whole height.")


@frozen
class WallStorey:
    """The compressed rows of one clear height."""

    loading: PlateLoading
    span: Span
    rows: Ints

    def slenderness(self, strut: Strut) -> Finding | None:
        return self.loading.sections.steels.judged(lambda materials, _: self._check(strut, materials, False, True))

    def second_order(self, strut: Strut, *, biaxial: bool) -> Finding | None:
        if biaxial:
            return None
        return self.loading.sections.steels.judged(lambda materials, best: self._check(strut, materials, best, False))

    def _check(self, strut: Strut, materials: Materials, at_best: bool, classify: bool) -> Finding:
        loading, rows, span = self.loading, self.rows, self.span
        resistances, strip_of = loading.sections.resistances(materials, at_best)
        strip_of = strip_of[loading.point_of[rows], 1]
        sizes = np.array([slender.proportions(each.section, 1) for each in resistances])[strip_of]
        N_c, m = -loading.n[rows, 1], loading.m[rows, 1]
        M_02 = np.abs(m)
        # At best, a moment near a floor is an end moment in double curvature.
        height = loading.sections.points[loading.point_of[rows], 1]
        at_end = np.abs(height - (span.start + span.end) / 2) > (span.end - span.start) / 6
        M_01 = np.where(at_best & at_end, -M_02, M_02)
        found = slender.magnified(materials, strut, Proportions(*sizes.T), N_c, M_01, M_02)
        if classify:
            at, sign = int(np.round(found.slenderness / found.limit, 9).argmax()), 0.0
            demands = None
        else:
            either = np.flatnonzero(found.larger_end >= 2 * M_02)
            each, signs = np.r_[np.arange(len(rows)), either], np.where(m < 0, -1.0, 1.0)
            signs = np.r_[signs, -signs[either]]
            moments = np.c_[0 * signs, 1e6 * signs * found.design[each]]
            worst = governing_row(resistances, strip_of[each], 1e3 * N_c[each], moments)
            at, sign = int(each[worst]), float(signs[worst])
            demands = strip_of[each], N_c[each], moments[:, 1] / 1e6, worst

        calc, row, of = Calculation(), int(rows[at]), Proportions(*sizes[at])
        N = loading.term("N_c", N_c[at], "kN/m", row)
        ends = loading.term("M_01", M_01[at], "kNm/m", row), loading.term("M_02", M_02[at], "kNm/m", row)
        calc.note(_OWN_STRIP)
        if classify:
            verdict = as_classified(calc, slender.slenderness_of(calc, materials, strut, of, N, *ends))
        else:
            M_Ed, N_Ed = slender.design_moment(calc, materials, strut, of, N, *ends), calc.step("N_Ed", -N, "kN/m")
            verdict = exact.bending(calc, materials, resistances[strip_of[at]], N_Ed, M_Ed, sign * exact.UP, "/m")
        finding = loading.finding(verdict, row, 1, sign)
        return finding if demands is None else loading.drawn(finding, resistances, *demands)


def clear_heights(member: ConcreteMember, heights: np.ndarray) -> Iterator[tuple[Span, Ints]]:
    """Each clear height of a column or wall, with those of some stations that are nearest to it."""
    spans = member.spans_or_whole
    outside = np.array([np.maximum(span.start - heights, heights - span.end) for span in spans])
    return ((spans[span], rows) for span, rows in indices_by(outside.argmin(axis=0)).items())


def wall_storeys(loading: PlateLoading) -> Iterator[WallStorey]:
    sections, member = loading.sections, loading.sections.member
    if member.inputs.get(SECOND_ORDER_INCLUDED):
        return
    upright = isinstance(member, Wall)
    if upright:
        rows = np.flatnonzero(loading.n[:, 1] < 0)
        for span, own in clear_heights(member, sections.points[loading.point_of[rows], 1]):
            yield WallStorey(loading, span, rows[own])
    lying = -loading.n[:, : 1 if upright else 2].min()
    if lying > 0 and lying > STRUT_SHARE * laws_of(sections.steels.weakest()[0]).fcd * member.plate.thickness:
        reason = Text("It is compressed by {n} kN/m along its length, and buckling that way is not checked.", n=lying)
        raise Unverifiable(reason, missing=(SECOND_ORDER_INCLUDED.name,))
