"""Every result under forces says how the table was laid on the member, and holds for either end where that is open."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, wraps
from typing import Any

from ...checks.text import Text
from ...checks.verdict import Status, bounded
from ..detailing.subjects import ConcreteMember
from ..engine import cases_of
from ..finding import Blocked, Finding, Outcome, Subject
from ..forces.keys import AXIS_REVERSED
from ..inputs import Given, Inputs, Rank
from ..pack import Judge, Pack, Rule

_OPEN = Text("The model does not tell which end is the start, so the table was read from both.")


class LoadedPack(Pack):
    def rule(self, id: str, **details: Any) -> Callable[[Judge], Judge]:  # pyright: ignore[reportIncompatibleMethodOverride]
        register = super().rule(id, **details)

        def register_read_both_ways(judge: Judge) -> Judge:
            register(judge)
            plain = self.rules[-1]
            self.rules[-1] = replace(plain, judge=wraps(judge)(lambda subject: _judged(plain, subject)))
            return judge

        return register_read_both_ways


def _judged(rule: Rule, subject: Subject) -> Outcome:
    if not isinstance(subject, ConcreteMember):
        return rule.judge(subject)
    placed = subject.context.forces.placed(subject.cage, subject.index, subject.inputs)
    if placed is None:
        return rule.judge(subject)
    cases = list(_noted(rule, subject))
    if placed.sense_known or subject.inputs.readable(AXIS_REVERSED):
        return cases
    better, worse = sorted((cases, list(_noted(rule, _from_the_other_end(subject)))), key=_gravity)
    best = max((case.verdict for case in better if isinstance(case, Finding)), key=lambda v: v.gravity, default=None)
    for row, case in enumerate(worse):
        if isinstance(case, Finding):
            other = best or replace(case.verdict, status=Status.PASS)
            same = other.status.severity >= case.verdict.status.severity
            verdict = case.verdict if same else bounded(other, case.verdict, missing=(AXIS_REVERSED.name,))
            worse[row] = replace(case, verdict=verdict.noting(_OPEN))
    return worse


def _noted(rule: Rule, member: ConcreteMember) -> Iterator[Finding | Blocked]:
    placed = member.context.forces.placed(member.cage, member.index, member.inputs)
    notes = placed.notes if placed else ()
    for case in cases_of(rule, member):
        yield replace(case, verdict=case.verdict.noting(*notes)) if isinstance(case, Finding) else case


@lru_cache(maxsize=1)
def _from_the_other_end(member: ConcreteMember) -> ConcreteMember:
    reverse = {AXIS_REVERSED.name: Given(True, _OPEN, Rank.DEFAULTS)}
    return replace(member, inputs=Inputs({**member.inputs.values, **reverse}))


def _gravity(cases: list[Finding | Blocked]) -> tuple[int, float]:
    return max((case.verdict.gravity for case in cases if isinstance(case, Finding)), default=(-1, 0.0))
