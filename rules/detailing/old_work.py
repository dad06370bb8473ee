"""Detailing rules are for new work. On the old member that bars are bonded into, they warn at most."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from typing import Any

import numpy as np

from ...checks.text import Text
from ...checks.verdict import Status
from ..engine import cases_of
from ..finding import Blocked, Finding, Outcome
from ..pack import Judge, Pack, Rule

_STANDS = Text("The member exists already, so this is a matter for its assessment.")


class NewWorkPack(Pack):
    def rule(self, id: str, **details: Any) -> Callable[[Judge], Judge]:  # pyright: ignore[reportIncompatibleMethodOverride]
        register = super().rule(id, **details)

        def register_for_new_work(judge: Judge) -> Judge:
            register(judge)
            plain = self.rules[-1]

            @wraps(judge)
            def judged(subject: Any) -> Outcome:
                return _as_warnings(plain, subject) if _is_old_work(subject) else judge(subject)

            self.rules[-1] = replace(plain, judge=judged)
            return judge

        return register_for_new_work


def _is_old_work(subject: Any) -> bool:
    """A member that is marked as existing, and that bars are bonded into."""
    drilled = subject.context.drilled if hasattr(subject, "member") else None
    return bool(drilled and drilled.existing[subject.index] and subject.index in subject.cage.drilled[:, 2])


def _as_warnings(rule: Rule, member: Any) -> Iterator[Finding | Blocked]:
    bonded = member.cage.drilled[:, 0]
    for case in cases_of(rule, member):
        # The cover of the bonded bars themselves is new work.
        if isinstance(case, Finding) and not (rule.id == "cover" and np.isin(case.bars, bonded).any()):
            verdict = replace(case.verdict.at_most(Status.WARN, _STANDS), remedy=None)
            case = replace(case, verdict=verdict, propose=None)
        yield case
