"""Runs a check on typed numbers. Its keys are read from its signature, so a check needs no second description."""

from __future__ import annotations

import dataclasses
import inspect
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from gettext import NullTranslations
from importlib import import_module
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import TypeAdapter

from ..checks.calculation import Calculation
from ..checks.concrete.materials import Stated
from ..checks.concrete.profile import PROFILES, Profile
from ..checks.errors import BadValue, ReviewError, Unverifiable
from ..checks.record import Result
from ..checks.sheet import sheet_condition, sheet_steps
from ..checks.source import Basis
from ..checks.term import Term, given
from ..checks.text import Joined, Text
from ..checks.units import Unit, worded
from ..checks.verdict import Status, Verdict
from .inputs import unknown_key
from .keys import FLAG, choice_type, number_type, parsed_type, read_number, unit_type, validated
from .pack import Calculator, Pack

_TYPED = Text("given")
_REQUIRED: Any = inspect.Parameter.empty


@dataclass(frozen=True)
class Parameter:
    """A parameter of a check, or a field of one of its dataclasses. A dataclass has `parts` in place of a key."""

    name: str
    default: Any
    read: Callable[..., Any]
    key: str = ""
    # What to type: a unit, the choices, an example.
    takes: Text | str = ""
    parts: tuple[Parameter, ...] = ()

    @property
    def required(self) -> bool:
        return self.default is _REQUIRED

    def leaves(self, *, required: bool = True) -> Iterator[tuple[Parameter, bool]]:
        """Each parameter that has a key, and whether the check cannot run without it."""
        if self.key:
            yield self, required and self.required
        for part in self.parts:
            yield from part.leaves(required=required and self.required)


@dataclass(frozen=True)
class Target:
    """Something that `ifcrete calc` can work out."""

    id: str
    function: Callable[..., Verdict]
    title: Text | None = None
    source: Text | None = None
    basis: Basis = Basis.PUBLISHED
    profile: str | None = None

    def parameters(self) -> tuple[Parameter, ...]:
        """Raises TypeError for a signature that is not understood."""
        hints = _hints(self.function)
        _, *keywords = inspect.signature(self.function).parameters.values()
        profile = PROFILES[self.profile or "en"]
        found = [_parameter(p.name, hints.get(p.name), p.default, profile) for p in keywords]
        # Two dataclasses of one kind, such as the slabs on both sides, tell their keys apart by their own names.
        owners = Counter(key for p in found if p.parts for key in {leaf.key for leaf, _ in p.leaves()})
        return tuple(_prefixed(p, p.name, {key for key, n in owners.items() if n > 1}) if p.parts else p for p in found)

    def keys(self) -> dict[str, tuple[Parameter, bool]]:
        """The keys in the order of the signature, each with whether it is required."""
        return {leaf.key: (leaf, required) for p in self.parameters() for leaf, required in p.leaves()}


def targets(packs: Iterable[Pack]) -> dict[str, Target]:
    found = {}
    for pack in packs:
        for rule in pack.rules:
            if rule.calculator is not None:
                function = _loaded(rule.calculator)
                found[rule.id] = Target(rule.id, function, rule.title, rule.source, rule.basis, rule.profile)
        found |= {name: Target(name, _loaded(function)) for name, function in pack.calculators.items()}
    return found


def calculate(target: Target, arguments: Sequence[str], language: NullTranslations) -> Result:
    """`arguments` are `key=value`."""
    typed = _typed(target, arguments)
    lacking = [key for parameter in target.parameters() for key in _lacking(parameter, typed)]
    if lacking:
        needs = Text("{check} needs {keys}.", check=target.id, keys=list(dict.fromkeys(lacking)))
        raise ReviewError(Joined(needs, _all_keys(target)))
    try:
        verdict = target.function(Calculation(), **{p.name: _value(p, typed) for p in target.parameters()})
    except Unverifiable as stop:
        verdict = Verdict(Status.NOT_VERIFIED, stop.reason, missing=stop.missing)
    except BadValue as error:
        raise ReviewError(Text("{check} cannot use these values: {why}.", check=target.id, why=error.text)) from None
    except (ArithmeticError, ValueError) as error:
        raise ReviewError(
            Text(
                "{check} cannot be worked out with these values ({why}); look at their sizes and units.",
                check=target.id,
                why=_impossible(error),
            )
        ) from None
    return Result(
        check=target.id,
        status=verdict.status,
        elements=(),
        demand=verdict.demand,
        capacity=verdict.capacity,
        unit=verdict.unit,
        utilisation=verdict.utilisation,
        message=verdict.message.render(language),
        missing=verdict.missing,
        source=target.source.render(language) if target.source else "",
        steps=sheet_steps(verdict, language),
        remedy=verdict.remedy and verdict.remedy.render(language),
        title=target.title.render(language) if target.title else "",
        condition=sheet_condition(verdict.condition),
        notes=tuple(note.render(language) for note in (*verdict.notes, target.basis.caveat) if note),
        basis=target.basis,
    )


def _all_keys(target: Target) -> Text:
    keys = [key if required else f"[{key}]" for key, (_, required) in target.keys().items()]
    return Text("Its keys, optional ones in brackets: {keys}.", keys=keys)


def _typed(target: Target, arguments: Sequence[str]) -> dict[str, str]:
    keys, typed = target.keys(), {}
    for argument in arguments:
        name, sign, value = (part.strip() for part in argument.partition("="))
        if not (name and sign and value):
            raise ReviewError(Joined(Text("“{text}” is not key=value.", text=argument), _all_keys(target)))
        like = [name] if name in keys else [key for key in keys if key.lower() == name.lower()]
        if len(like) > 1:
            raise ReviewError(Text("“{name}” could be any of {keys}; mind the letter case.", name=name, keys=like))
        if not like:
            raise ReviewError(Joined(unknown_key(name, Joined(target.id), keys), _all_keys(target)))
        if like[0] in typed:
            raise ReviewError(Text("{key} is given twice.", key=like[0]))
        typed[like[0]] = value
    return typed


def _left_out(parameter: Parameter, typed: Mapping[str, str]) -> bool:
    return not parameter.required and not any(leaf.key in typed for leaf, _ in parameter.leaves())


def _lacking(parameter: Parameter, typed: Mapping[str, str]) -> list[str]:
    if _left_out(parameter, typed) or parameter.key in typed:
        return []
    return [parameter.key] if parameter.key else [key for part in parameter.parts for key in _lacking(part, typed)]


def _value(parameter: Parameter, typed: Mapping[str, str]) -> Any:
    if _left_out(parameter, typed):
        return parameter.default
    if not parameter.key:
        return parameter.read(**{part.name: _value(part, typed) for part in parameter.parts})
    try:
        return parameter.read(typed[parameter.key])
    except BadValue as error:
        raise ReviewError(Text("{key} cannot be used: {why}.", key=parameter.key, why=error.text)) from None


def _prefixed(parameter: Parameter, prefix: str, shared: set[str]) -> Parameter:
    key = f"{prefix}_{parameter.key}" if parameter.key in shared else parameter.key
    parts = tuple(_prefixed(part, prefix, shared) for part in parameter.parts)
    return dataclasses.replace(parameter, key=key, parts=parts)


def _hints(function: Any) -> dict[str, Any]:
    # A partial has the annotations of the function that it wraps.
    return get_type_hints(getattr(function, "func", function), include_extras=True)


def _parameter(name: str, hint: Any, default: Any, profile: Profile) -> Parameter:
    if get_origin(hint) in (Union, UnionType) and len(options := get_args(hint)) == 2 and NoneType in options:
        (hint,) = (option for option in options if option is not NoneType)
        default = None if default is _REQUIRED else default
    if hint is Profile and default is _REQUIRED:
        default = profile
    if get_origin(hint) in (Sequence, tuple, list):
        item = get_args(hint)[0]
        suffix, takes, _ = _reader(name, item)

        def read(text: str) -> Any:
            words = [word for word in re.split(";" if ";" in text else ",", text) if word.strip()]
            values = [_reader(f"{name}_{n}", item)[2](word) for n, word in enumerate(words or [text], start=1)]
            return values if get_origin(hint) is list else tuple(values)

        return Parameter(name, default, read, name + suffix, Text("list of {takes}", takes=takes))
    if isinstance(hint, type) and dataclasses.is_dataclass(hint) and not hasattr(hint, "parse"):
        hints = _hints(hint)
        parts = [_parameter(f.name, hints[f.name], _default(f), profile) for f in dataclasses.fields(hint) if f.init]
        return Parameter(name, default, hint, parts=tuple(parts))
    suffix, takes, read_one = _reader(name, hint)
    return Parameter(name, default, read_one, name + suffix, takes)


def _default(field: dataclasses.Field[Any]) -> Any:
    if field.default_factory is not dataclasses.MISSING:
        return field.default_factory()
    return _REQUIRED if field.default is dataclasses.MISSING else field.default


def _reader(name: str, hint: Any) -> tuple[str, Text | str, Callable[[str], Any]]:
    """The suffix of the key, what it takes, and the function that reads it."""
    if hint is Term:
        hint = Annotated[Term, Unit("", signed=True)]
    if get_origin(hint) is Annotated and isinstance(unit := get_args(hint)[1], Unit):
        number = _checked(unit_type(unit))
        takes = worded(unit.symbol) or Text("number")
        return unit.suffix, takes, lambda text: given(name, number(text), unit.symbol, _TYPED)
    if hint is bool:
        return "", "true | false", _checked(FLAG)
    if hint is int:
        return "", Text("whole number"), _whole_number
    if hint is float:
        return "", Text("number"), _checked(number_type(""))
    if hint is str:
        return "", Text("text"), str
    if get_origin(hint) is Literal or (isinstance(hint, type) and issubclass(hint, Enum)):
        choices = get_args(hint) or tuple(hint)
        return "", " | ".join(map(str, choices)), _checked(choice_type(choices))
    if hasattr(hint, "parse"):
        parse = _checked(parsed_type(hint))
        takes = " | ".join(PROFILES) if hint is Profile else Text("name")
        return "", takes, lambda text: value.stated_by(_TYPED) if isinstance(value := parse(text), Stated) else value
    raise TypeError(f"`ifcrete calc` cannot read the parameter {name}: {hint}")


def _checked(annotation: Any) -> Callable[[str], Any]:
    return lambda text: validated(TypeAdapter(annotation), text)


def _whole_number(text: str) -> int:
    number = read_number(text)
    if not (number.is_integer() and 0 <= number <= 100_000):
        raise BadValue(Text("“{value}” is not a whole number from 0 to 100000", value=text))
    return int(number)


def _loaded(calculator: Calculator) -> Callable[..., Verdict]:
    if not isinstance(calculator, str):
        return calculator
    module, _, function = calculator.partition(":")
    return getattr(import_module(f"..checks.{module}", __package__), function)


def _impossible(error: ArithmeticError | ValueError) -> Text | str:
    if isinstance(error, ZeroDivisionError):
        return Text("division by zero")
    if isinstance(error, OverflowError):
        return Text("a number grows too large")
    # How `math` refuses a root or a logarithm.
    if "domain error" in str(error):
        return Text("a root or logarithm of a number that is too small")
    return str(error.args[-1]) if error.args else type(error).__name__
