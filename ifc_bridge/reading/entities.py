"""Reading entities of files that may break their schema."""

from __future__ import annotations

from collections.abc import Iterable, Set
from functools import cache
from typing import Any

import ifcopenshell

from ...checks.text import Text

# Attributes are read by position where speed matters: `entity[3]` takes a quarter of the time of `entity.Name`.
Entity = Any

# What walking a damaged entity raises: an absent attribute is None, and any other may have the wrong type.
MALFORMED = (AttributeError, TypeError, ValueError, LookupError, ArithmeticError, RuntimeError)


class Unreadable(Exception):
    """One element's shape cannot be understood. The reason is a sentence."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.render())
        self.reason = reason


DAMAGED = Text("Its shape or placement refers to something that is missing or malformed.")
ABSURD_SIZE = Text("Its size is absurd; a number or the length unit may be wrong.")
TOO_INTRICATE = Text("Its shape or placement is nested too deep, or has too many parts.")
SHAPE_FAULTS = (Unreadable, *MALFORMED)


def reason_of(fault: Exception) -> Text:
    if isinstance(fault, Unreadable):
        return fault.reason
    return DAMAGED


def entities_in(value: Any) -> list[Entity]:
    """The entities of an attribute that should hold a list of them."""
    if isinstance(value, tuple):
        # The parser's lists hold one kind of value.
        return list(value) if value and isinstance(value[0], ifcopenshell.entity_instance) else []
    return [value] if isinstance(value, ifcopenshell.entity_instance) else []


def text_of(value: Any) -> str:
    return value.strip() if isinstance(value, str) else ""


def attribute(entity: Entity, name: str) -> Any:
    """The attribute, or None where the entity's class or schema has none of that name."""
    if not isinstance(entity, ifcopenshell.entity_instance):
        return None
    index = _attribute_indices(entity.is_a(True)).get(name)
    return None if index is None else entity.get_argument(index)


def texts(entity: Entity, qualified_class: str, names: Iterable[str]) -> list[str]:
    """As `text_of` for each attribute."""
    indices, argument = _attribute_indices(qualified_class), entity.get_argument
    return [
        value.strip() if name in indices and isinstance(value := argument(indices[name]), str) else "" for name in names
    ]


@cache
def positions(qualified_class: str, names: tuple[str, ...]) -> tuple[int, ...]:
    """Of those of the attributes that the class has."""
    indices = _attribute_indices(qualified_class)
    return tuple(indices[name] for name in names if name in indices)


def is_a(entity: Entity, ifc_class: str) -> bool:
    return ifc_class in lineage(entity.is_a(True))


def is_any(entity: Entity, ifc_classes: Set[str]) -> bool:
    return not lineage(entity.is_a(True)).isdisjoint(ifc_classes)


@cache
def lineage(qualified_class: str) -> frozenset[str]:
    """A class, such as `IFC4.IfcWall`, and all that it derives from."""
    declaration, names = declaration_of(qualified_class), set()
    while declaration is not None:
        names.add(declaration.name())
        declaration = declaration.supertype()
    return frozenset(names)


@cache
def _attribute_indices(qualified_class: str) -> dict[str, int]:
    declaration = declaration_of(qualified_class)
    return {found.name(): index for index, found in enumerate(declaration.all_attributes() if declaration else ())}


def declaration_of(qualified_class: str) -> Any:
    schema, _, name = qualified_class.partition(".")
    return ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name(name).as_entity()
