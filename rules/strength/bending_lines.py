"""The sections of a beam, column or pile, and its rows of forces laid on them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending.analysis import overhang
from ...checks.concrete.bending.screening import governing_row, resistance_of
from ...checks.concrete.bending.section import ReinforcedSection, laws_of
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.profile import EN
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.sketch import Sketch
from ...checks.term import Term, given, greatest, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.anchored import AnchoredLinear
from ...ifc_bridge.cage.cuts.bending_cuts import Cut, Cuts
from ...ifc_bridge.cage.supports import Span, Support
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, each_once
from .. import remedies
from ..detailing.beam import Beam
from ..detailing.column import Column, Pile
from ..detailing.linear import NO_MAIN_BARS, LinearMember
from ..finding import Finding, Spot
from .actions import LineForces, line_forces
from .bending_steels import Steels
from .cases import shared_by_rules

# How far inside a support's face, or the member's end, a section is cut.
AT_FACE, _AT_END = 10.0, 100.0
_COMPONENTS = (("Mz", "Vy"), ("My", "Vz"))
Sections = Callable[[Materials, bool], tuple[list[Cut], list[Resistance], Ints]]


@frozen
class LineSections:
    member: LinearMember

    @cached_property
    def steels(self) -> Steels:
        bars = self.member.linear.bars
        return Steels(self.member, each_once(bars.bar[bars.own]))

    @cached_property
    def cuts(self) -> Cuts:
        member, linear = self.member, self.member.linear
        spans = member.all_spans if isinstance(member, Beam) else ()
        return Cuts(AnchoredLinear(linear, self.steels.headed(linear.bars.bar)), spans)

    @property
    def spans(self) -> tuple[Span, ...]:
        return self.member.spans_or_whole

    def at(self, x: Floats, hogging: Flags) -> Sections:
        cuts_for = self.cuts.at(x, hogging)

        def sections(materials: Materials, at_best: bool) -> tuple[list[Cut], list[Resistance], Ints]:
            cuts, cut_of = cuts_for(materials, at_best)
            resistances = []
            for cut in cuts:
                factor = self.steels.factors(cut.bars, materials, at_best)
                pulled, pressed = cut.pulled * factor, cut.pressed * factor
                section = ReinforcedSection(cut.shape, cut.points, pulled, laws_of(materials), pressed)
                resistances.append(resistance_of(section, held=cut.held))
            return cuts, resistances, cut_of

        return sections

    def check(
        self,
        x: Floats,
        demands: Callable[[Materials, bool], tuple[Floats, Floats]],
        work: Callable[[Calculation, Materials, bool, int, Resistance], tuple[Verdict, Text]],
        hogging: Flags,
    ) -> Finding | None:
        """`demands` gives each row's compression in kN and its (Mz, My) in kNm; `work` traces the governing row."""
        sections = self.at(x, hogging)

        def check(materials: Materials, at_best: bool) -> Finding:
            cuts, resistances, cut_of = sections(materials, at_best)
            compression, moments = demands(materials, at_best)
            row = governing_row(resistances, cut_of, 1e3 * compression, 1e6 * moments)
            calc, cut = Calculation(), cuts[cut_of[row]]
            describe(calc, cut)
            found = self.finding(*work(calc, materials, at_best, row, resistances[cut_of[row]]), float(x[row]))
            holds = (found.verdict.utilisation or 2 * (found.verdict.status is not Status.PASS)) <= 1

            def draw() -> Sketch | None:
                if not isinstance(self.member, Beam) or compression[row]:
                    alike = np.array([each is resistances[cut_of[row]] for each in resistances])[cut_of]
                    resistance = resistances[cut_of[row]]
                    return remedies.force_drawings.interaction(
                        resistance, compression, moments, row, alike, holds=holds
                    )
                if holds or moments[row, 0] or (forces := line_forces(self.member)) is None:
                    return None
                return remedies.force_drawings.moments_along(forces, x, resistances, cut_of, compression, moments)

            return remedies.offering(
                replace(found, draw=draw), lambda: self._remedy(float(x[row]), float(compression[row]), moments[row])
            )

        return self.steels.judged(check)

    def _remedy(self, x: float, compression: float, moment: Floats) -> Text | None:
        if isinstance(self.member, Column):
            return remedies.column_bars.at_height(self.member, x, (compression, moment))
        if isinstance(self.member, Beam) and abs(moment[1]) > abs(moment[0]):
            return remedies.beam_bars.at_face(self.member, x, top=bool(moment[1] < 0))
        return None

    def finding(self, verdict: Verdict, where: Text, x: float) -> Finding:
        member = self.member
        span = min(self.spans, key=lambda span: max(span.start - x, x - span.end))
        if verdict.status is Status.FAIL and not isinstance(member, Pile):
            if not member.linear.has_main_bars(span.start, span.end):
                verdict = verdict.unverified(NO_MAIN_BARS)
        elif verdict.status is Status.PASS and isinstance(member, Beam) and member.deep:
            verdict = verdict.unverified(Text("It is a deep beam, whose sections do not stay plane."))
        return Finding(verdict, where, spot=self.spot(x))

    def spot(self, x: float) -> Spot:
        form = self.member.form
        return Spot(self.member.linear.point(x), 2 * float(form.size[1:].max()), form.axis)


@shared_by_rules
def line_sections(member: LinearMember) -> LineSections:
    return LineSections(member)


def describe(calc: Calculation, cut: Cut, end: str = "") -> None:
    """Puts the section on the sheet: its size, its flange, and how much of its steel is anchored."""
    if cut.flange is None:
        calc.show(measured("b" + end, cut.shape.size[0]))
    else:
        web, zero_moments, free = cut.flange
        l_0 = measured("l_0" + end, zero_moments, "mm", Text("between the points of zero moment, from the spans"))
        width: Term = measured("b_w", web)
        for side, b_i in enumerate(free.tolist(), start=1):
            width = width + overhang(calc, side, measured(f"b_{side}", b_i), l_0) if b_i else width
        calc.step("b_eff" + end, width, "mm", EN.clause("5.3.2.1"))
    calc.show(measured("h", cut.shape.size[1]), measured("A_s,drawn" + end, cut.drawn.sum(), "mm²"))
    if short := np.count_nonzero(cut.pulled < cut.drawn):
        least = float((cut.pulled / cut.drawn).min())
        calc.note(
            Text(
                "Of the {all} bars here, {short} end within their anchorage length and count in proportion, the least "
                "with {least:.0%}.",
                all=len(cut.drawn),
                short=int(short),
                least=least,
            )
        )


@frozen
class Loading:
    """Each row at the section that is checked for it: a row inside a support goes to that support's face."""

    sections: LineSections
    forces: LineForces

    @cached_property
    def _placed(self) -> tuple[Ints, Floats, Floats]:
        """Per row: its span, its station, and how far it lies inside a support that is cast with the member."""
        forces, spans, member = self.forces, self.sections.spans, self.sections.member
        starts, ends = np.array([(span.start, span.end) for span in spans]).T
        outside = np.maximum(starts - forces.x[:, None], forces.x[:, None] - ends)
        span = outside.argmin(axis=1)
        # Inside an inner support, the shear tells which span a row belongs to: its moment falls that way.
        falls = -np.sign(forces.My * forces.Vz + forces.Mz * forces.Vy)
        onward = np.searchsorted(starts, forces.x) - (falls < 0)
        inner = (outside.min(axis=1) > 0) & (forces.x > starts[0]) & (forces.x < ends[-1]) & (falls != 0)
        span = np.where(inner, np.clip(onward, 0, len(spans) - 1), span)

        def cast_with(support: Support | None) -> bool:
            precast = member.cage.precast
            return bool(
                support and support.direct and not precast[member.index] and not precast[list(support.members)].all()
            )

        cast = np.array([(cast_with(each.before), cast_with(each.after)) for each in spans])[span]
        inset = np.array([[AT_FACE if s else _AT_END for s in (each.before, each.after)] for each in spans])
        inset = np.minimum(inset, (ends - starts)[:, None] / 2)[span]
        x = np.clip(forces.x, starts[span] + inset[:, 0], ends[span] - inset[:, 1])
        inside = np.maximum(np.c_[starts[span] - forces.x, forces.x - ends[span]] * cast, 0).max(axis=1)
        return span, x, inside

    @property
    def span(self) -> Ints:
        return self._placed[0]

    @property
    def x(self) -> Floats:
        return self._placed[1]

    @cached_property
    def _lengths(self) -> Floats:
        return np.array([span.end - span.start for span in self.sections.spans])[self.span] + 2 * self._placed[2]

    def moments(self, at_best: bool = False) -> Floats:
        """(Mz, My) at the sections. A beam's sagging moment is never reduced."""
        return self._at_best if at_best else self._safe

    @cached_property
    def given(self) -> Floats:
        return np.c_[self.forces.Mz, self.forces.My]

    @cached_property
    def _reach(self) -> Floats:
        beam = isinstance(self.sections.member, Beam)
        return self._placed[2][:, None] * np.c_[np.full(len(self.x), not beam), (self.forces.My < 0) | (not beam)]

    @cached_property
    def _safe(self) -> Floats:
        shears, a, size = np.abs(np.c_[self.forces.Vy, self.forces.Vz]), self._reach, np.abs(self.given)
        less = shears * a / 1000 * (1 - a / self._lengths[:, None])
        return np.sign(self.given) * np.maximum(size - less, 0.65 * size)

    @cached_property
    def _at_best(self) -> Floats:
        """Without a shear, the moment may fall to nothing within a sixth of the span."""
        guessed = self.given * np.maximum(1 - 6 * self._reach / self._lengths[:, None], 0.65)
        return np.where(np.c_[self.forces.Vy, self.forces.Vz] == 0, guessed, self._safe)

    def across(self, row: int, towards: int) -> Text:
        """Names the plane of bending by its side, as the table's y and z need not be those of the sheet."""
        side = round(float(self.sections.member.form.size[1 + towards]))
        return Text("{place}, bent in the plane of its {side} mm side", place=self.forces.where(row), side=side)

    def moment(self, calc: Calculation, row: int, towards: int, at_best: bool) -> Term:
        """One of `moments`, traced."""
        name, shear = _COMPONENTS[towards]
        M, value = self.forces.term(name, row, f"M_{name[1]},Ed"), float(self.moments(at_best)[row, towards])
        if value == M.value:
            return M
        if not getattr(self.forces, shear)[row]:
            factor: Term = given("k_face", value / M.value, "", Text("the least that can remain at the face"))
        else:
            a = measured("a", self._reach[row, towards], "mm", Text("from the row to the support's face"))
            V, l = self.forces.term(shear, row, f"V_{shear[1]},Ed"), measured("l", self._lengths[row])
            factor = calc.step("k_face", greatest(1 - abs(V) * a * (1 - a / l) / 1000 / abs(M), 0.65))
        return calc.step(f"M_{name[1]},face", factor * M, "kNm", EN.clause("5.3.2.2(3)"))
