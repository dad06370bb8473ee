"""What the strength rules share: keys, the bounding of materials, and a hopeful reading of what is not known."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import TypeVar

import numpy as np

from ...checks.concrete.materials import Concrete, Steel
from ...checks.concrete.strengths import Materials
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.geometry.vectors import Ints
from ..detailing.bar_keys import WELDED
from ..detailing.subjects import ConcreteMember, bound_materials
from ..finding import Finding
from ..inputs import Inputs
from ..keys import flag_key
from ..vocabulary import CONCRETE, FYD, GAMMA_C, ON_MEMBER, STEEL

TOP_LOADED = flag_key(
    "top_loaded", Text("Its load acts on top, so that links may be sized for the least shear in each length"), ON_MEMBER
)
MATERIAL_KEYS = (CONCRETE, STEEL, GAMMA_C, FYD)

Subject = TypeVar("Subject", bound=ConcreteMember)
Measure = TypeVar("Measure")
_UNCONCERNED = Verdict(Status.PASS, Text("It is not concerned."))


def shared_by_rules(measure: Callable[[Subject], Measure]) -> Callable[[Subject], Measure]:
    """Members are judged one after another, so only the last one's measure is kept."""

    @wraps(measure)
    def remembered(member: Subject) -> Measure:
        kept: dict[Subject, Measure] = member.cage.measures.setdefault(measure, {})
        if member not in kept:
            # A member whose start is not known is judged as two subjects.
            if any(other.index != member.index for other in kept):
                kept.clear()
            kept[member] = measure(member)
        return kept[member]

    return remembered


def judged(
    member: ConcreteMember, bars: Ints, check: Callable[[Materials], Finding | None], inputs: Inputs | None = None
) -> Finding | None:
    """Bounds unknown materials, each with its own governing section. `inputs` name the concrete that resists."""
    inputs = inputs or member.inputs
    own = member.context.inputs_of_bar(int(bars[0])) if len(bars) else inputs
    gamma_c, fyd = inputs.term(GAMMA_C, "γc"), own.term(FYD, "fyd")
    found: list[Finding | None] = []

    def verdict_of(concrete: Concrete, steel: Steel) -> Verdict:
        finding = check(Materials(concrete, steel, member.profile, gamma_c, fyd))
        found.append(finding)
        return finding.verdict if finding else _UNCONCERNED

    steels = member.steels(bars) or [inputs.get(STEEL)]
    verdict = governing(bound_materials(inputs.get(CONCRETE), steel, verdict_of) for steel in steels)
    if verdict.status is Status.PASS and None in found:
        return None
    shown = next(each for each in found if each and each.verdict.steps is verdict.steps)
    return replace(shown, verdict=verdict, propose=None if verdict.status is Status.NOT_VERIFIED else shown.propose)


def unless_hopeful(safe: Finding, hopeful: Callable[[], Finding | None], doubt: Text, *missing: str) -> Finding:
    """A failure stands only if the kindest reading of the forces and bars fails too."""
    if safe.verdict.status is not Status.FAIL:
        return safe
    if (best := hopeful()) and best.verdict.status is Status.FAIL:
        return safe if best.where == safe.where else best
    return replace(safe, verdict=safe.verdict.unverified(doubt, missing=missing))


def welded(member: ConcreteMember, bars: Ints) -> bool:
    if not len(bars):
        return False
    return bool(np.all(member.cage.wire[bars]) or member.context.inputs_of_bar(int(bars[0])).get(WELDED))
