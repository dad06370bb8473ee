"""Ways of concluding that several dowel checks share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..calculation import Calculation
from ..text import Text
from ..verdict import Status, Verdict, governing

# How far a distance measured in a model may miss its limit.
TOLERANCE = 1.0


def all_of(calc: Calculation, verdicts: Sequence[Verdict]) -> Verdict:
    """The governing one of several conditions worked on one sheet, with the whole sheet."""
    verdict = governing(verdicts)
    sheet = calc.conclude(verdict.status, verdict.message)
    others = [other.message for other in verdicts if other is not verdict and other.status is not Status.PASS]
    missing = tuple(dict.fromkeys(key for other in verdicts for key in other.missing))
    return replace(verdict, steps=sheet.steps, notes=sheet.notes, missing=missing).noting(*others)


def between(best: Verdict, worst: Verdict | None, *, missing: Sequence[str], unknown: Text | None = None) -> Verdict:
    """The verdict from its best and worst case; `worst` is None where the method has no worst case.

    `unknown` says what no key can supply, such as bars that are not modelled.
    """
    reasons = [*([Text("Not given: {keys}.", keys=list(missing))] if missing else []), *([unknown] if unknown else [])]
    if not reasons:
        return worst or best
    if worst is not None and worst.status is Status.PASS:
        return worst.noting(*reasons, Text("It holds in the worst case of what is unknown."))
    if best.status in (Status.FAIL, Status.WARN):
        settled = best.status is Status.FAIL or (worst is not None and worst.status is Status.WARN)
        best = best if settled else replace(best, missing=tuple(dict.fromkeys((*best.missing, *missing))))
        return best.noting(*reasons, Text("It is missed even in the best case of what is unknown."))
    if worst is None or worst.status is Status.NOT_VERIFIED:
        shown = best.unverified(Text("That is the best case."), missing=missing)
    else:
        shown = worst.unverified(Text("That is the worst case; the best case would hold."), missing=missing)
    for reason in reasons:
        shown = shown.unverified(reason)
    return replace(shown, remedy=None)
