"""Forces that were given and that no check could take. A review with such rows is never a clean pass."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...checks.source import OWN_RULE
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ..context import Context
from ..finding import Subject
from ..forces.keys import AXIS_REVERSED, LINE_LOADS
from ..inputs import Inputs
from .pack import pack


@dataclass(frozen=True, eq=False, kw_only=True)
class UnmatchedRows(Subject):
    reason: Text


@dataclass(frozen=True, eq=False, kw_only=True)
class UnusedRows(Subject):
    reasons: tuple[Text, ...]


@pack.subjects
def leftover_rows(context: Context) -> Iterator[Subject]:
    book, common = context.forces, {"kind": "forces", "spot": None, "inputs": Inputs({})}
    for each in book.unmatched:
        label, name = Text("Forces table"), each.name
        yield UnmatchedRows(
            id=f"forces:{name}", name=name, label=label, elements=each.candidates, reason=each.reason, **common
        )
    unused = {element_id: list(gaps) for element_id, gaps in book.gaps.items()}
    for element_id, reason in book.untaken.items():
        unused.setdefault(element_id, []).append(reason)
    for index, member in enumerate(context.structure.concrete):
        if placed := book.placed(context.cage, index, context.inputs.of(member.id)):
            unused.setdefault(member.id, []).extend(placed.unused)
    for element_id, reasons in unused.items():
        if reasons:
            name = context.structure.elements[element_id].label
            label = Text("Element {name}", name=name)
            yield UnusedRows(
                id=element_id, name=name, label=label, elements=(element_id,), reasons=tuple(reasons), **common
            )


@pack.rule(
    "forces-unmatched",
    title=Text("Every row of the forces table finds its element"),
    explains=Text(
        "A row names its element by GlobalId, name or tag. Rows that fit no element, or several, are listed as not "
        "verified; they are never dropped or guessed."
    ),
    source=OWN_RULE,
)
def forces_unmatched(rows: UnmatchedRows) -> Verdict:
    return Verdict(Status.NOT_VERIFIED, rows.reason)


@pack.rule(
    "forces-not-used",
    title=Text("Every force has a place on its element"),
    explains=Text(
        "Forces are not verified where their position lies outside the member and its supports, where they are of a "
        "kind that the element does not take, or where a line load stands on a member that is not simply supported."
    ),
    source=OWN_RULE,
    needs=(*LINE_LOADS.values(), AXIS_REVERSED),
)
def forces_not_used(rows: UnusedRows) -> Verdict:
    return Verdict(Status.NOT_VERIFIED, Joined(*rows.reasons))
