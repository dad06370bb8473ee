"""Input keys: a name with its unit, the type of its value, and what it stands on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Annotated, Any, Generic, Literal, TypeVar, get_args

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError

from ..checks.errors import BadValue
from ..checks.text import Text
from ..checks.units import Unit, worded

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Key(Generic[T]):
    """One word of the input vocabulary. `annotation` is a pydantic type, `example` a value as TOML writes it."""

    name: str
    annotation: Any
    meaning: Text
    stands_on: Text
    example: str
    unit: str = ""
    # A commoner key that users also write for this one, told apart by a value that only this one can take.
    also_written: str = ""

    @cached_property
    def _adapter(self) -> TypeAdapter[T]:
        return TypeAdapter(self.annotation)

    def parse(self, value: object) -> T:
        """The value in its proper type, or BadValue with the reason."""
        return validated(self._adapter, value)


def also_meant(key: Key[Any], value: object, keys: Iterable[Key[Any]]) -> Key[Any] | None:
    """The key that takes a value which `key` cannot: `steel = "S355"` gives a steel beam its grade."""
    for other in keys:
        if other.also_written == key.name:
            with suppress(BadValue):
                other.parse(value)
                return other
    return None


def validated(adapter: TypeAdapter[T], value: object) -> T:
    try:
        return adapter.validate_python(value)
    except ValidationError as error:
        raise refusal(error.errors()[0], value) from None


def refusal(problem: Mapping[str, Any], value: object) -> BadValue:
    """One of pydantic's errors, in our words."""
    context = problem.get("ctx", {})
    if isinstance(context.get("error"), BadValue):
        return context["error"]
    if "ge" in context:
        return BadValue(Text("{value} is below {limit}, the least that makes sense", value=value, limit=context["ge"]))
    if "gt" in context:
        return BadValue(Text("{value} is not above {limit}", value=value, limit=context["gt"]))
    if "le" in context:
        return BadValue(Text("{value} is above {limit}, the most that makes sense", value=value, limit=context["le"]))
    return BadValue(Text("“{value}” is not a value of the right kind", value=str(value)))


_NUMBER = re.compile(r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_RUSSIAN_UNITS = {"мм": "mm", "кн": "kn", "мпа": "mpa", "мин": "min", "м": "m"}


def read_number(value: object, unit: str = "") -> float:
    """A number, or a text such as `12,5` or `50 kN/m`. Another unit than the key's is refused, never converted."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", str(value).strip().replace("−", "-"))
    match = _NUMBER.fullmatch(text) if isinstance(value, str) else None
    if not match:
        raise BadValue(Text("“{value}” is not a number", value=str(value)))
    digits, written_unit = match.groups()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise BadValue(Text("the comma in “{value}” may mark decimals or thousands; write it without", value=value))
    if written_unit and _plain_unit(written_unit) != _plain_unit(unit):
        if not unit:
            raise BadValue(Text("“{value}” is not a number", value=value))
        raise BadValue(Text("“{value}” is not a number of {unit}", value=value, unit=worded(unit)))
    return float(digits.replace(",", "."))


def _plain_unit(unit: str) -> str:
    plain = re.sub(r"[\s^·]", "", unit.lower().replace("²", "2"))
    return re.sub(r"[а-я]+", lambda word: _RUSSIAN_UNITS.get(word[0], word[0]), plain)


def number_type(unit: str, **limits: Any) -> Any:
    reader = BeforeValidator(lambda value: read_number(value, unit))
    return Annotated[float, Field(allow_inf_nan=False, **limits), reader]


def unit_type(unit: Unit) -> Any:
    return number_type(unit.symbol, **({} if unit.signed else {"ge": 0} if unit.zero else {"gt": 0}))


_TRUTH = {"true": True, "yes": True, "1": True, "да": True, "false": False, "no": False, "0": False, "нет": False}


def _read_flag(value: object) -> bool:
    try:
        return _TRUTH[str(value).strip().lower().removesuffix(".0")]
    except KeyError:
        raise BadValue(Text("“{value}” is neither true nor false", value=str(value))) from None


FLAG = Annotated[bool, BeforeValidator(_read_flag)]


def choice_type(choices: tuple[Any, ...]) -> Any:
    """One of `choices`, in any letter case, with spaces or underscores for hyphens."""

    def plain(value: object) -> str:
        return re.sub(r"[\s_]+", "-", str(value).strip().lower().removesuffix(".0"))

    by_spelling = {plain(choice): choice for choice in choices}

    def read(value: object) -> object:
        if plain(value) not in by_spelling:
            raise BadValue(Text("“{text}” is not one of {choices}", text=str(value), choices=choices))
        return by_spelling[plain(value)]

    return Annotated[Literal[choices], BeforeValidator(read)]  # pyright: ignore[reportInvalidTypeForm]


@cache
def parsed_type(kind: Any) -> Any:
    """A class that reads itself from text with `parse`, such as a concrete class. A list is read as one text."""

    def read(value: object) -> object:
        if isinstance(value, kind):
            return value
        return kind.parse(", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value))

    return Annotated[Any, BeforeValidator(read, json_schema_input_type=str)]


def number_key(
    name: str, unit: str, meaning: Text, stands_on: Text, *, example: float, least: float = 0, most: float
) -> Key[float]:
    """`least` and `most` lie well outside real use: they catch a value given in the wrong unit."""
    return Key(name, number_type(unit, ge=least, le=most), meaning, stands_on, f"{example:g}", unit)


def flag_key(name: str, meaning: Text, stands_on: Text) -> Key[bool]:
    return Key(name, FLAG, meaning, stands_on, "true")


def choice_key(name: str, choices: tuple[str, ...], meaning: Text, stands_on: Text) -> Key[str]:
    return Key(name, choice_type(choices), meaning, stands_on, f'"{choices[0]}"')


def parsed_key(name: str, kind: type[T], meaning: Text, stands_on: Text, *, example: str) -> Key[T]:
    return Key(name, parsed_type(kind), meaning, stands_on, f'"{example}"')


def choices_of(key: Key[Any]) -> tuple[Any, ...]:
    """The values that a choice key takes; empty for other keys."""
    return get_args(get_args(key.annotation)[0]) if get_args(key.annotation) else ()
