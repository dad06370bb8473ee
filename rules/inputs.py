"""The inputs of a subject, gathered from four sources. Later sources win, and every value keeps its origin."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum
from fnmatch import fnmatchcase
from typing import Any, Generic, TypeVar

from ..checks.concrete.materials import Stated
from ..checks.dowels.listed import Listing
from ..checks.errors import BadValue, Unverifiable
from ..checks.frozen import frozen_value
from ..checks.term import Quantity, given
from ..checks.text import Joined, Text
from ..ifc_bridge.structure import Element, Remark, Statement
from .keys import Key, also_meant
from .vocabulary import PRODUCT

T = TypeVar("T")
# A remark's code and message.
_Complaint = tuple[str, Text]


class Rank(IntEnum):
    DEFAULTS = 1
    MODEL = 2
    TYPE_SET = 3
    ELEMENT_SET = 4
    PRODUCTS = 5
    # The first [[assign]]; each later one ranks one higher.
    ASSIGN = 6
    FORCES = 1_000_000


@dataclass(frozen=True)
class Given(Generic[T]):
    value: T
    origin: Text
    rank: int
    # A value that cannot be read still wins its place: falling back on an earlier source could be a false pass.
    problem: Text | None = None


@frozen_value
class Assignment:
    """One [[assign]] of the project file."""

    select: str
    values: Mapping[str, object]


@frozen_value
class ProjectInputs:
    """What a project file gives, already checked."""

    defaults: Mapping[str, object]
    # Name pattern, with * and ?, to catalogue name.
    products: Mapping[str, str]
    assignments: Sequence[Assignment]
    # The dowels of its data files.
    dowels: Sequence[Listing] = ()


class Inputs:
    """The values that stand on one subject."""

    def __init__(self, values: Mapping[str, Given[Any]]) -> None:
        self.values = values

    def given(self, key: Key[T]) -> Given[T] | None:
        """The value with its origin. One that could not be read makes the calling rule `not-verified`."""
        found = self.values.get(key.name)
        if found is not None and found.problem is not None:
            raise Unverifiable(found.problem, missing=(key.name,))
        return found

    def get(self, key: Key[T]) -> T | None:
        found = self.given(key)
        return None if found is None else found.value

    def need(self, key: Key[T]) -> T:
        """The value; without it the calling rule is `not-verified`."""
        value = self.get(key)
        if value is None:
            raise Unverifiable(Text("{key} is not given.", key=key.name), missing=(key.name,))
        return value

    def term(self, key: Key[float], symbol: str) -> Quantity | None:
        found = self.given(key)
        return None if found is None else given(symbol, found.value, key.unit, found.origin)

    def need_term(self, key: Key[float], symbol: str) -> Quantity:
        return given(symbol, self.need(key), key.unit, self.values[key.name].origin)

    def readable(self, key: Key[T]) -> Given[T] | None:
        """As `given`, for use outside a rule: a value that could not be read counts as absent."""
        found = self.values.get(key.name)
        return found if found is not None and found.problem is None else None

    def lacking(self, *keys: Key[Any]) -> tuple[str, ...]:
        return tuple(key.name for key in keys if self.given(key) is None)

    def over(self, wider: Inputs) -> Inputs:
        """These inputs, filled from those of something wider: a bar's from its host's. On equal rank these win."""
        values = dict(wider.values)
        values.update({k: v for k, v in self.values.items() if k not in values or v.rank >= values[k].rank})
        return Inputs(values)


class InputBook:
    """The inputs of every element of a review."""

    def __init__(
        self,
        elements: Mapping[str, Element],
        keys: Mapping[str, Key[Any]],
        project: ProjectInputs,
        select: Callable[[str], Iterable[str]],
    ) -> None:
        self._elements = elements
        self._keys = {name.lower(): key for name, key in keys.items()}
        self._complaints: dict[_Complaint, list[str]] = defaultdict(list)
        self._parsed: dict[tuple[str, str, int, Text], Given[Any]] = {}
        self._sets: dict[object, Inputs] = {}
        origin = Text("[defaults] in the project file")
        self._defaults = Inputs(self._from_project(project.defaults, origin, Rank.DEFAULTS))
        # Like elements share these, so they are replaced and never changed.
        self._own = self._from_models()
        self._map_products(project.products)
        for number, assignment in enumerate(project.assignments):
            self._assign(number, assignment, select)
        self._resolved: dict[str, Inputs] = {}
        self._filled: dict[tuple[Inputs, Inputs], Inputs] = {}

    def of(self, element_id: str) -> Inputs:
        """An element's inputs, filled from the element that aggregates it and from the defaults."""
        if element_id not in self._resolved:
            # Set first, so that a loop of aggregations ends.
            self._resolved[element_id] = self._defaults
            parent = self._elements[element_id].parent
            wider = self.of(parent) if parent is not None and parent in self._elements else self._defaults
            own = self._own[element_id]
            if (own, wider) not in self._filled:
                self._filled[own, wider] = own.over(wider) if own.values else wider
            self._resolved[element_id] = self._filled[own, wider]
        return self._resolved[element_id]

    def feed(self, element_id: str, key: Key[Any], value: object, origin: Text) -> None:
        """Sets a value from the forces table, which outranks every other source."""
        self._own[element_id] = Inputs({**self._own[element_id].values, key.name: Given(value, origin, Rank.FORCES)})
        self._resolved.clear()
        self._filled.clear()

    @property
    def remarks(self) -> list[Remark]:
        return [Remark(code, message, tuple(ids)) for (code, message), ids in self._complaints.items()]

    def _from_models(self) -> dict[str, Inputs]:
        own: dict[str, Inputs] = {}
        alike: dict[tuple[int, int, int], tuple[Inputs, list[_Complaint]]] = {}
        for element in self._elements.values():
            key = id(element.stated), id(element.type_inputs), id(element.own_inputs)
            if key not in alike:
                complaints: list[_Complaint] = []
                values = self._read(element.stated, Rank.MODEL, complaints)
                values |= self._read(element.type_inputs, Rank.TYPE_SET, complaints)
                values |= self._read(element.own_inputs, Rank.ELEMENT_SET, complaints)
                alike[key] = self._distinct(values), complaints
            own[element.id], complaints = alike[key]
            for complaint in complaints:
                self._complaints[complaint].append(element.id)
        return own

    def _distinct(self, values: Mapping[str, Given[Any]]) -> Inputs:
        return self._sets.setdefault((*values, *map(id, values.values())), Inputs(values))

    def _from_project(self, values: Mapping[str, object], origin: Text, rank: int) -> dict[str, Given[Any]]:
        complaints: list[_Complaint] = []
        found = self._read(_stating(values, origin), rank, complaints)
        for complaint in complaints:
            self._complaints[complaint].append("")
        return found

    def _map_products(self, products: Mapping[str, str]) -> None:
        for pattern, product in products.items():
            origin = Text("[products] “{pattern}” in the project file", pattern=pattern)
            # Brackets are common in names, and here they mean themselves.
            glob = pattern.strip().casefold().replace("[", "[[]")
            matched = [
                element.id
                for element in self._elements.values()
                if any(fnmatchcase(name.strip().casefold(), glob) for name in element.names)
            ]
            self._set(matched, {PRODUCT.name: Given(product, origin, Rank.PRODUCTS)}, origin)

    def _assign(self, number: int, assignment: Assignment, select: Callable[[str], Iterable[str]]) -> None:
        origin = Text("[[assign]] {n} ({select}) in the project file", n=number + 1, select=assignment.select)
        values = self._from_project(assignment.values, origin, Rank.ASSIGN + number)
        self._set([found for found in select(assignment.select) if found in self._own], values, origin)

    def _set(self, element_ids: Sequence[str], values: Mapping[str, Given[Any]], origin: Text) -> None:
        if not element_ids:
            self._complaints["selector-matches-nothing", Text("{origin} matches no element.", origin=origin)] = []
        changed: dict[Inputs, Inputs] = {}
        for element_id in element_ids:
            own = self._own[element_id]
            if own not in changed:
                changed[own] = Inputs({**own.values, **values})
            self._own[element_id] = changed[own]

    def _read(
        self, statements: Mapping[str, Statement], rank: int, complaints: list[_Complaint]
    ) -> dict[str, Given[Any]]:
        values: dict[str, Given[Any]] = {}
        for name, statement in statements.items():
            key = self._keys.get(name.strip().lower())
            if key is None:
                known = [key.name for key in self._keys.values()]
                complaints.append(("unknown-key", unknown_key(name, statement.origin, known)))
                continue
            memo = (key.name, repr(statement.value), rank, statement.origin)
            if memo not in self._parsed:
                self._parsed[memo] = _parse(key, statement, rank)
            found = values[key.name] = self._parsed[memo]
            if found.problem is not None and (meant := also_meant(key, statement.value, self._keys.values())):
                values.setdefault(meant.name, _parse(meant, statement, rank))
            elif found.problem is not None:
                complaints.append(("bad-value", found.problem))
        return values


def stated_product(inputs: Inputs) -> str | None:
    """Not one from [defaults], which would make that product of everything."""
    stated = inputs.readable(PRODUCT)
    return stated.value.strip() if stated and stated.rank > Rank.DEFAULTS else None


def unknown_key(name: str, origin: Text, known: Iterable[str]) -> Text:
    """Says that a key is unknown, and suggests the one that was probably meant."""
    message = Text("The key “{name}” ({origin}) is unknown.", name=name, origin=origin)
    by_lower_case = {key.lower(): key for key in known}
    close = get_close_matches(name.lower(), by_lower_case, n=1)
    return Joined(message, Text("Did you mean {key}?", key=by_lower_case[close[0]])) if close else message


def _stating(values: Mapping[str, object], origin: Text) -> dict[str, Statement]:
    return {name: v if isinstance(v, Statement) else Statement(v, origin) for name, v in values.items()}


def _parse(key: Key[Any], statement: Statement, rank: int) -> Given[Any]:
    try:
        value = key.parse(statement.value)
    except BadValue as error:
        problem = Text("{key} ({origin}) cannot be used: {why}.", key=key.name, origin=statement.origin, why=error.text)
        return Given(None, statement.origin, rank, problem)
    return Given(value.stated_by(statement.origin) if isinstance(value, Stated) else value, statement.origin, rank)
