"""The sheet on which a check is worked: named steps in order, then one conclusion."""

from __future__ import annotations

from collections.abc import Iterable

from .term import Condition, Number, Quantity, Term, given
from .text import Text
from .units import worded
from .verdict import Status, Verdict


class Calculation:
    """Collects steps. A quantity that a step uses is listed before it, with all its own working."""

    def __init__(self) -> None:
        self._steps: dict[tuple[str, float, str], Quantity] = {}
        self._notes: list[Text] = []

    def step(self, symbol: str, term: Number, unit: str = "", source: Text | None = None) -> Quantity:
        """Names a term. Later formulas show the name in place of the expression."""
        quantity = Quantity(symbol, term, unit, source=source)
        self._list(quantity)
        return quantity

    def lookup(self, symbol: str, value: float, unit: str, cell: Text, source: Text) -> Quantity:
        """A value read from a table; `cell` says which row and column."""
        quantity = Quantity(symbol, float(value), unit, origin=cell, source=source)
        self._list(quantity)
        return quantity

    def show(self, *terms: Term) -> None:
        """Lists the quantities in `terms`: for values that choose a branch or a table cell but enter no formula."""
        for term in terms:
            self._list(term)

    def _list(self, term: Term) -> None:
        if not isinstance(term, Quantity):
            for operand in term.operands():
                self._list(operand)
        elif (key := (term.symbol, term.value, term.unit)) not in self._steps:
            if term.definition is not None:
                self._list(term.definition)
            self._steps[key] = term

    def include(self, worked: Verdict) -> None:
        """Takes over the steps and notes of a working that was done before."""
        for step in worked.steps:
            self._steps.setdefault((step.symbol, step.value, step.unit), step)
        self._notes += [note for note in worked.notes if note not in self._notes]

    def note(self, text: Text) -> None:
        """Records an assumption or a remark that the result must carry."""
        if text not in self._notes:
            self._notes.append(text)

    @property
    def notes(self) -> tuple[Text, ...]:
        return tuple(self._notes)

    def require(
        self,
        condition: Condition,
        says: Text,
        *,
        otherwise: Status = Status.FAIL,
        tolerance: float = 0.0,
        remedy: Text | None = None,
    ) -> Verdict:
        """Concludes from `demand <= capacity`. `says` states both sides, and reads true whether or not it holds.

        A shortfall up to `tolerance` is measuring error: it is shown as a step and added to the capacity, so that
        every pass has `demand <= capacity`.
        """
        unit = _unit_of(condition)
        shortfall = condition.demand.value - condition.capacity.value
        if not condition and shortfall <= tolerance + 1e-9:
            allowed = Text(
                "within the measuring tolerance of {tolerance} {unit}", tolerance=tolerance, unit=worded(unit)
            )
            condition = condition.demand <= condition.capacity + given("δ", shortfall, unit, allowed)
        self.show(condition.demand, condition.capacity)
        demand, capacity = condition.demand.value, condition.capacity.value
        return Verdict(
            status=Status.PASS if condition else otherwise,
            message=says,
            demand=min(demand, capacity) if condition else demand,
            capacity=capacity,
            unit=unit,
            condition=condition,
            steps=tuple(self._steps.values()),
            notes=tuple(self._notes),
            remedy=None if condition else remedy,
        )

    def conclude(
        self,
        status: Status,
        says: Text,
        *,
        demand: Term | None = None,
        capacity: Term | None = None,
        missing: Iterable[str] = (),
        remedy: Text | None = None,
    ) -> Verdict:
        """Concludes without an inequality: a product of the wrong type, or a capacity that waits for its load."""
        sides = [side for side in (capacity, demand) if side is not None]
        self.show(*sides)
        return Verdict(
            status=status,
            message=says,
            demand=None if demand is None else demand.value,
            capacity=None if capacity is None else capacity.value,
            unit=next((side.unit for side in sides if isinstance(side, Quantity)), ""),
            steps=tuple(self._steps.values()),
            missing=tuple(missing),
            notes=tuple(self._notes),
            remedy=remedy,
        )


def _unit_of(condition: Condition) -> str:
    """The unit of whichever side is a named quantity."""
    named = [side for side in (condition.capacity, condition.demand) if isinstance(side, Quantity)]
    if not named:
        raise TypeError("name one side of the condition with Calculation.step, so that its unit is known")
    return named[0].unit
