"""Arithmetic that remembers itself: one expression gives both the value and the line on the sheet."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter

from .frozen import frozen_value
from .text import Text, figure

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_VALUE = attrgetter("value")


class Term:
    """A number with the expression that made it."""

    __slots__ = ("value",)
    value: float
    binding = _ATOM

    def written(self, *, numbers: bool) -> str:
        """The expression in symbols, or with the numbers put in."""
        raise NotImplementedError

    def operands(self) -> tuple[Term, ...]:
        return ()

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        return f"<{self.written(numbers=False)} = {figure(self.value)}>"

    def __add__(self, other: Number) -> Term:
        other = _term(other)
        return _Operation(self, " + ", other, _SUM, self.value + other.value)

    def __radd__(self, other: float) -> Term:
        return _term(other) + self

    def __sub__(self, other: Number) -> Term:
        other = _term(other)
        return _Operation(self, " - ", other, _SUM, self.value - other.value)

    def __rsub__(self, other: float) -> Term:
        return _term(other) - self

    def __mul__(self, other: Number) -> Term:
        other = _term(other)
        return _Operation(self, "·", other, _PRODUCT, self.value * other.value)

    def __rmul__(self, other: float) -> Term:
        return _term(other) * self

    def __truediv__(self, other: Number) -> Term:
        other = _term(other)
        return _Operation(self, "/", other, _PRODUCT, self.value / other.value)

    def __rtruediv__(self, other: float) -> Term:
        return _term(other) / self

    def __pow__(self, other: Number) -> Term:
        return _Operation(self, "^", _term(other), _POWER, math.pow(self.value, float(other)))

    def __neg__(self) -> Term:
        return -1 * self

    def __abs__(self) -> Term:
        return _Call("abs", (self,), abs(self.value))

    def __le__(self, other: Number) -> Condition:
        return Condition(self, _term(other))

    def __ge__(self, other: Number) -> Condition:
        return Condition(_term(other), self)

    def __lt__(self, other: Number) -> bool:
        return not self >= other

    def __gt__(self, other: Number) -> bool:
        return not self <= other


Number = Term | float


@frozen_value
class Condition:
    """`demand <= capacity`, whichever way round it was written."""

    demand: Term
    capacity: Term

    def __bool__(self) -> bool:
        # 0.1 + 0.2 <= 0.3 must hold: the last bit of a float decides no verdict.
        return self.demand.value <= self.capacity.value or math.isclose(self.demand.value, self.capacity.value)


class Quantity(Term):
    """A named term: given from outside (`origin`), or derived (`definition`)."""

    __slots__ = ("definition", "origin", "source", "symbol", "unit")

    def __init__(
        self,
        symbol: str,
        value: Number,
        unit: str = "",
        *,
        origin: Text | None = None,
        source: Text | None = None,
    ) -> None:
        self.symbol = symbol
        self.value = float(value)
        self.unit = unit
        self.origin = origin
        self.source = source
        self.definition = value if isinstance(value, Term) else None

    def written(self, *, numbers: bool) -> str:
        return _signed(figure(self.value)) if numbers else self.symbol


def given(symbol: str, value: float, unit: str, origin: Text) -> Quantity:
    """A value from outside the calculation: an input, a default, a table cell."""
    return Quantity(symbol, float(value), unit, origin=origin)


MEASURED = Text("measured in the model")


def measured(symbol: str, value: float, unit: str = "mm", origin: Text = MEASURED) -> Quantity:
    """A value taken from the geometry, to 0.01 of its unit, so that turning a model cannot tip it over a limit."""
    return Quantity(symbol, round(float(value), 2), unit, origin=origin)


class _Constant(Term):
    __slots__ = ("name",)

    def __init__(self, value: float, name: str | None = None) -> None:
        self.value = float(value)
        self.name = name

    def written(self, *, numbers: bool) -> str:
        return self.name or _constant_digits(self.value)


class _Operation(Term):
    __slots__ = ("binding", "left", "right", "sign")

    def __init__(self, left: Term, sign: str, right: Term, binding: int, value: float) -> None:
        self.left, self.sign, self.right, self.binding, self.value = left, sign, right, binding, value

    def operands(self) -> tuple[Term, ...]:
        return self.left, self.right

    def written(self, *, numbers: bool) -> str:
        left, right = self.left.written(numbers=numbers), self.right.written(numbers=numbers)
        if self.left.binding < self.binding or self.left.binding == self.binding == _POWER:
            left = f"({left})"
        if self.right.binding < self.binding or (self.right.binding == self.binding and self.sign not in (" + ", "·")):
            right = f"({right})"
        return f"{left}{self.sign}{right}"


class _Call(Term):
    __slots__ = ("arguments", "name")

    def __init__(self, name: str, arguments: tuple[Term, ...], value: float) -> None:
        self.name, self.arguments, self.value = name, arguments, value

    def operands(self) -> tuple[Term, ...]:
        return self.arguments

    def written(self, *, numbers: bool) -> str:
        return f"{self.name}({', '.join(argument.written(numbers=numbers) for argument in self.arguments)})"


class Choice(_Call):
    """The least or greatest of several terms, which knows the branch that governs."""

    __slots__ = ("governing",)

    def __init__(self, name: str, pick: Callable[..., Term], options: tuple[Number, ...]) -> None:
        terms = tuple(map(_term, options))
        self.governing = pick(terms, key=_VALUE)
        super().__init__(name, terms, self.governing.value)


PI: Term = _Constant(math.pi, "π")


def least(*options: Number) -> Term:
    return Choice("min", min, options)


def greatest(*options: Number) -> Term:
    return Choice("max", max, options)


def within(term: Number, low: Number, high: Number) -> Term:
    return least(greatest(term, low), high)


def _function(name: str, evaluate: Callable[[float], float]) -> Callable[[Number], Term]:
    return lambda argument: _Call(name, (_term(argument),), evaluate(float(argument)))


sqrt = _function("√", math.sqrt)
cbrt = _function("∛", math.cbrt)
exp = _function("exp", math.exp)
ln = _function("ln", math.log)
# Angles are in degrees, as on drawings.
sin = _function("sin", lambda angle: math.sin(math.radians(angle)))
cos = _function("cos", lambda angle: math.cos(math.radians(angle)))
cot = _function("cot", lambda angle: math.tan(math.radians(90 - angle)))


def _term(number: Number) -> Term:
    return number if isinstance(number, Term) else _Constant(number)


@lru_cache(maxsize=1024)
def _constant_digits(value: float) -> str:
    return _signed(f"{value:.10g}" if round(value, 6) == value else figure(value))


def _signed(digits: str) -> str:
    return f"({digits})" if digits.startswith("-") else digits
