"""Writes a verdict's working out as lines of a calculation sheet."""

import math
from functools import lru_cache
from gettext import NullTranslations
from sys import intern
from typing import Any

from .lean import lean
from .record import Step
from .term import Choice, Condition, Quantity
from .verdict import Verdict

_FIELDS = ("symbol", "value", "unit", "formula", "numbers", "governs", "origin", "source")


def sheet_steps(verdict: Verdict, language: NullTranslations) -> tuple[Step, ...]:
    return tuple([_step(quantity, language) for quantity in verdict.steps])


def sheet_condition(condition: Condition | None) -> str | None:
    """The concluding line: `V_Ed ≤ V_Rd: 82.1 ≤ 101.4`."""
    if condition is None:
        return None
    demand, capacity = condition.demand, condition.capacity
    return (
        f"{demand.written(numbers=False)} ≤ {capacity.written(numbers=False)}: "
        f"{demand.written(numbers=True)} {'≤' if condition else '>'} {capacity.written(numbers=True)}"
    )


@lru_cache(maxsize=4096)
def _step(quantity: Quantity, language: NullTranslations) -> Step:
    definition = quantity.definition
    return _line(
        quantity.symbol,
        quantity.value if math.isfinite(quantity.value) else None,
        quantity.unit,
        None if definition is None else definition.written(numbers=False),
        None if definition is None else definition.written(numbers=True),
        definition.governing.written(numbers=False) if isinstance(definition, Choice) else None,
        quantity.origin and quantity.origin.render(language),
        quantity.source and quantity.source.render(language),
    )


@lru_cache(maxsize=16384)
def _line(*fields: Any) -> Step:
    """Most lines stand on many sheets, which then share one object. The others still share their words."""
    shared: list[Any] = [intern(field) if type(field) is str else field for field in fields]
    return lean(Step(**dict(zip(_FIELDS, shared, strict=True))))
