"""Slenderness and second-order moments of columns and walls, and of beams and piles that act as struts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending import slender
from ...checks.concrete.bending.analysis import accidental_eccentricity
from ...checks.concrete.bending.section import laws_of
from ...checks.concrete.bending.slender import Proportions, Strut
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.vectors import Floats, Ints, indices_by, least_of_each
from ..detailing.beam import Beam
from ..detailing.column import Pile
from ..detailing.member_limits import EFFECTIVE_LENGTH
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from .bending_keys import BRACED, CREEP_RATIO, END_RESTRAINT, SECOND_ORDER_INCLUDED
from .bending_lines import Loading

STRUT_KEYS = (EFFECTIVE_LENGTH, END_RESTRAINT, BRACED, CREEP_RATIO, SECOND_ORDER_INCLUDED)
# A beam or slab is a strut only above this share of its concrete's strength.
STRUT_SHARE = 0.1
_NEVER_ASSUMED = Text("That is with both ends fixed and braced, at best; bracing and fixity are never assumed.")
_BEST = Text("at best, as none is given")


def restraint_known(member: ConcreteMember) -> bool:
    inputs, restraint = member.inputs, member.inputs.get(END_RESTRAINT)
    return bool(inputs.get(EFFECTIVE_LENGTH) or restraint == "cantilever" or (restraint and inputs.get(BRACED)))


def over_restraints(member: ConcreteMember, span: Span, check: Callable[[Strut], Finding | None]) -> Finding | None:
    """Without an effective length a member may fail, but it never passes."""
    inputs, l = member.inputs, measured("l", span.end - span.start)
    restraint, phi, l_0 = (
        inputs.get(END_RESTRAINT),
        inputs.term(CREEP_RATIO, "φ_ef"),
        inputs.term(EFFECTIVE_LENGTH, "l_0"),
    )
    braced = False if restraint == "cantilever" else inputs.get(BRACED)
    if l_0 is None:
        origin = inputs.values[END_RESTRAINT.name].origin if restraint else _BEST
        l_0 = Quantity("l_0", given("β", slender.LENGTH_FACTORS[restraint or "fixed"], "", origin) * l, "mm")
    best = Strut(l, l_0, braced is not False, phi or given("φ_ef", 0, "", _BEST))
    if not restraint_known(member):
        if (found := check(best)) is None or found.verdict.status is Status.FAIL:
            return found
        missing = (EFFECTIVE_LENGTH.name, *inputs.lacking(BRACED))
        return replace(found, verdict=found.verdict.unverified(_NEVER_ASSUMED, missing=missing))
    worst = check(Strut(l, l_0, bool(braced), phi or slender.UNKNOWN_CREEP))
    missing = [key.name for key, value in ((BRACED, braced), (CREEP_RATIO, phi)) if value is None]
    if worst is None or not missing or worst.verdict.status is Status.PASS:
        return worst
    hoped = check(best)
    if hoped and hoped.verdict.status is Status.FAIL:
        return replace(hoped, verdict=bounded(hoped.verdict, worst.verdict, missing=missing))
    return replace(worst, verdict=bounded(replace(worst.verdict, status=Status.PASS), worst.verdict, missing=missing))


def as_classified(calc: Calculation, found: slender.Slenderness) -> Verdict:
    """In a review, a slender member is judged by rc-second-order, so its slenderness leaves nothing open."""
    verdict = slender.classified(calc, found)
    return verdict if verdict.status is Status.PASS else calc.conclude(Status.PASS, verdict.message)


@frozen
class Storey:
    """The rows of one clear length, of the cases that compress it."""

    loading: Loading
    span: Span
    rows: Ints
    case_of: Ints

    @cached_property
    def _pressing(self) -> Ints:
        """Per case, its row of the greatest compression."""
        return self.rows[least_of_each(self.case_of, self.loading.forces.N[self.rows])]

    @property
    def N_c(self) -> Floats:
        return -self.loading.forces.N[self._pressing]

    def _ends(self, towards: int) -> tuple[Ints, Ints]:
        """Per case, the rows of M_01 and M_02. Unless the moment runs straight from end to end, both are its peak."""
        rows, case_of, (start, end) = self.rows, self.case_of, (self.span.start, self.span.end)
        x, M = self.loading.forces.x[rows], self.loading.given[rows, towards]
        first, last, peak = (least_of_each(case_of, each) for each in (x, -x, -np.abs(M)))
        slope = (M[last] - M[first]) / np.maximum(x[last] - x[first], 1)
        off = np.abs(M - M[first][case_of] - slope[case_of] * (x - x[first][case_of]))
        straight = off[least_of_each(case_of, -off)] <= 0.03 * np.abs(M[peak])
        straight &= (x[first] <= start + 0.15 * (end - start)) & (x[last] >= end - 0.15 * (end - start))
        lesser = np.where(np.abs(M[first]) < np.abs(M[last]), first, last)
        return rows[np.where(straight, lesser, peak)], rows[peak]

    @cached_property
    def ends(self) -> list[tuple[Ints, Ints]]:
        return [self._ends(towards) for towards in (0, 1)]

    @cached_property
    def signs(self) -> Floats:
        """Per case and axis, that of M_02."""
        return np.array([np.where(self.loading.given[self.ends[t][1], t] < 0, -1.0, 1.0) for t in (0, 1)]).T

    @cached_property
    def stations(self) -> Floats:
        """Mid-height, then each other set of bars in the middle half."""
        start, end = self.span.start, self.span.end
        others = self.loading.sections.member.linear.bars.stations(start + (end - start) / 4, end - (end - start) / 4)
        return np.r_[(start + end) / 2, others if len(others) > 1 else []]

    @cached_property
    def _middle(self) -> Callable[[Materials], Resistance]:
        sections = self.loading.sections.at(self.stations[:1], np.array([False]))
        found: dict[Materials, Resistance] = {}
        return lambda materials: found.get(materials) or found.setdefault(materials, sections(materials, False)[1][0])

    def proportions(self, materials: Materials, towards: int) -> Proportions:
        return slender.proportions(self._middle(materials).section, towards)

    def magnified(self, materials: Materials, strut: Strut, towards: int) -> slender.Magnified:
        M_01, M_02 = (self.signs[:, towards] * self.loading.given[rows, towards] for rows in self.ends[towards])
        return slender.magnified(materials, strut, self.proportions(materials, towards), self.N_c, M_01, M_02)

    def terms(self, case: int, towards: int, axis: str = "") -> tuple[Term, Term, Term]:
        """N_c, M_01 and M_02, with the signs that make M_02 positive."""
        forces, name, sign = self.loading.forces, ("Mz", "My")[towards], self.signs[case, towards]
        M_01, M_02 = (
            forces.term(name, rows[case], f"M_0{n}{axis}", sign) for n, rows in enumerate(self.ends[towards], 1)
        )
        return forces.term("N", self._pressing[case], "N_c", -1), M_01, M_02

    def where(self, case: int, towards: int | None) -> Text:
        if towards is None:
            return self.loading.forces.where(int(self._pressing[case]))
        return self.loading.across(int(self.ends[towards][1][case]), towards)

    def slenderness(self, strut: Strut) -> Finding | None:
        def check(materials: Materials, _: bool) -> Finding:
            found = [self.magnified(materials, strut, towards) for towards in (0, 1)]
            used = np.round([each.slenderness / each.limit for each in found], 9)
            towards, case = divmod(int(used.argmax()), len(self.N_c))
            calc, of = Calculation(), self.proportions(materials, towards)
            verdict = as_classified(
                calc, slender.slenderness_of(calc, materials, strut, of, *self.terms(case, towards))
            )
            return Finding(verdict, self.where(case, towards))

        return self.loading.sections.steels.judged(check)

    def second_order(self, strut: Strut, *, biaxial: bool) -> Finding | None:
        """The imperfection acts about one axis at a time: on each row as given, and with the bow at mid-height."""
        loading, count = self.loading, len(self.N_c)
        e_i = accidental_eccentricity(Calculation(), strut.l, strut.l_0).value / 1000
        peaks = np.array([loading.given[self.ends[t][1], t] for t in (0, 1)]).T
        cases = np.flatnonzero(peaks.all(axis=1)) if biaxial else np.arange(count)
        rows = self.rows[(loading.forces.N[self.rows] < 0) & (loading.given[self.rows].all(axis=1) | (not biaxial))]
        if not len(cases):
            return None
        # Each demand is a case (or else a row), the axis of its imperfection, a sign and a station.
        parts = []
        for t in (0, 1):
            swaying = [] if strut.braced else [loading.x[self.ends[t][1]][cases]]
            either = self.N_c[cases] * e_i >= np.abs(peaks[cases, t])
            for x in (*self.stations[:, None], *swaying):
                own = np.c_[cases, 0 * cases - 1, 0 * cases + t, self.signs[cases, t], x + 0 * cases]
                parts += [own, own[either] * (1, 1, 1, -1, 1)]
            parts.append(
                np.c_[0 * rows - 1, rows, 0 * rows + t, np.where(loading.given[rows, t] < 0, -1, 1), loading.x[rows]]
            )
        *columns, sign, x = np.concatenate(parts).T
        case, row, towards = (column.astype(int) for column in columns)
        bowed, each = case >= 0, np.arange(len(case))
        N_c = np.where(bowed, self.N_c[case], -loading.forces.N[row])

        def demands(materials: Materials, at_best: bool) -> tuple[Floats, Floats]:
            found = [self.magnified(materials, strut, t) for t in (0, 1)]
            design, plain = (np.array([getattr(f, name) for f in found]).T[case] for name in ("design", "plain"))
            first_order = loading.moments(at_best)[row]
            moments = np.where(bowed[:, None], plain * self.signs[case], first_order) * biaxial
            size = np.where(bowed, design[each, towards], np.abs(first_order[each, towards]) + N_c * e_i)
            moments[each, towards] = sign * size
            return N_c, moments

        def work(
            calc: Calculation, materials: Materials, at_best: bool, at: int, resistance: Resistance
        ) -> tuple[Verdict, Text]:
            main, M = int(towards[at]), {}
            if bowed[at]:
                N = self.terms(case[at], main)[0]
                for t in (0, 1) if biaxial else (main,):
                    axis, of = (f",{'zy'[t]}" if biaxial else ""), self.proportions(materials, t)
                    M[t] = slender.design_moment(
                        calc, materials, strut, of, *self.terms(case[at], t, axis), axis, imperfect=t == main
                    )
                signs, where = self.signs[case[at]].copy(), self.where(case[at], None if biaxial else main)
            else:
                N = loading.forces.term("N", row[at], "N_c", -1)
                M = {t: abs(loading.moment(calc, row[at], t, at_best)) for t in ((0, 1) if biaxial else (main,))}
                M[main] = slender.with_imperfection(calc, strut, N, M[main])
                signs, where = np.sign(loading.given[row[at]]), loading.forces.where(row[at])
            N_Ed, signs[main] = calc.step("N_Ed", -N, "kN"), sign[at]
            if biaxial:
                M_z, M_y = (M[t] if signs[t] > 0 else -M[t] for t in (0, 1))
                return exact.biaxial(calc, materials, resistance, N_Ed, M_y, M_z), where
            return exact.bending(calc, materials, resistance, N_Ed, M[main], sign[at] * np.eye(2)[main]), where

        return loading.sections.check(x, demands, work, (towards == 1) & (sign < 0))


def storeys_of(loading: Loading) -> Iterator[Storey]:
    member, forces = loading.sections.member, loading.forces
    stated = bool(member.inputs.get(EFFECTIVE_LENGTH) or member.inputs.get(END_RESTRAINT))
    # The soil holds a pile, unless the user gives it a free length.
    if (
        member.inputs.get(SECOND_ORDER_INCLUDED)
        or (isinstance(member, Pile) and not stated)
        or not (forces.N < 0).any()
    ):
        return
    least = 0.0
    if isinstance(member, Beam) and not stated:
        fcd = laws_of(loading.sections.steels.weakest()[0]).fcd
        least = STRUT_SHARE * fcd * float(member.form.size[1:].prod()) / 1000
    case = np.unique(forces.case.astype(str), return_inverse=True)[1]
    for span, rows in indices_by(loading.span).items():
        rows = rows[np.isin(case[rows], case[rows][-forces.N[rows] > least])]
        if len(rows):
            yield Storey(loading, loading.sections.spans[span], rows, np.unique(case[rows], return_inverse=True)[1])
