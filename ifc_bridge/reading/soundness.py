"""Keeps from the geometry kernel what would crash it, and the whole process with it."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from ...checks.text import Text
from ..limits import LONGEST_BODY, SHAPE_DEPTH, SHAPE_ENTITIES
from .entities import (
    ABSURD_SIZE,
    DAMAGED,
    TOO_INTRICATE,
    Entity,
    Unreadable,
    attribute,
    declaration_of,
    entities_in,
    is_a,
)
from .placements import FARTHEST

# Mandatory in IFC2X3, often left out, and the kernel copes.
_DISPENSABLE = ("Position",)
_ROUND = frozenset(("IfcCircleProfileDef", "IfcCircleHollowProfileDef", "IfcEllipseProfileDef", "IfcSphere"))


class _Reference(NamedTuple):
    position: int
    # None where any of several classes will do.
    ifc_class: str | None
    optional: bool


class Soundness:
    def __init__(self, millimetres: float) -> None:
        self._longest = LONGEST_BODY / millimetres
        # The depth of each sound entity, and its number of parts with each use of a part counted.
        self._sound: dict[int, tuple[int, int]] = {0: (0, 0)}

    def require(self, root: Entity) -> None:
        """Raises unless all that `root` refers to is there, of the right class, free of loops and within limits."""
        path: dict[int, tuple[list[Entity], list[int]]] = {-1: ([root], [])}
        while True:
            number = next(reversed(path))
            waiting, done = path[number]
            if waiting:
                part = waiting.pop()
                done.append(own := part.id())
                if own in path:
                    raise Unreadable(Text("Its shape is made of itself."))
                if own not in self._sound:
                    if parts := _parts(part, self._longest):
                        path[own] = parts, []
                    else:
                        self._sound[own] = 1, 1
                if len(path) <= SHAPE_DEPTH + 1:
                    continue
            elif number < 0:
                return
            else:
                depths, sizes = zip(*map(self._sound.__getitem__, done), strict=True)
                if max(depths) < SHAPE_DEPTH and sum(sizes) < SHAPE_ENTITIES:
                    del path[number]
                    self._sound[number] = 1 + max(depths), 1 + sum(sizes)
                    continue
            raise Unreadable(TOO_INTRICATE)


def require_sound_material(definition: Entity | None) -> None:
    """The kernel looks through a usage for the material, to colour the shape."""
    for name, wanted in (("ForLayerSet", "IfcMaterialLayerSet"), ("ForProfileSet", "IfcMaterialProfileSet")):
        if definition is not None and is_a(definition, f"{wanted}Usage"):
            sets = entities_in(attribute(definition, name))
            if not (sets and is_a(sets[0], wanted)):
                raise Unreadable(Text("Its material refers to a set of layers or profiles that is not there."))


def _parts(entity: Entity, longest: float) -> list[Entity]:
    ifc_class = entity.is_a()
    if ifc_class in ("IfcCartesianPoint", "IfcDirection"):
        numbers = entity.get_argument(0)
        if not (2 <= len(numbers) <= 3 and sum(map(abs, numbers)) < FARTHEST):
            raise Unreadable(Text("Its shape or placement has a coordinate that is not a usable number."))
        return []
    if ifc_class == "IfcExtrudedAreaSolid" and not 0 < entity.get_argument(3) < FARTHEST:
        raise Unreadable(Text("Its shape has an extrusion of no depth."))
    # The kernel would facet it without end.
    if ifc_class in _ROUND and any(not size < longest for size in entity if isinstance(size, float)):
        raise Unreadable(ABSURD_SIZE)
    parts = []
    for position, wanted, optional in _references(entity.is_a(True)):
        value = entity.get_argument(position)
        found = entities_in(value)
        if not (found or (optional and value in (None, ()))) or (wanted and not all(is_a(e, wanted) for e in found)):
            raise Unreadable(DAMAGED)
        parts += found if wanted != "IfcRepresentationContext" else []
    return parts


@cache
def _references(qualified_class: str) -> list[_Reference]:
    declaration = declaration_of(qualified_class)
    references = []
    for position, (found, derived) in enumerate(zip(declaration.all_attributes(), declaration.derived(), strict=True)):
        kind: Any = found.type_of_attribute()
        if kind.as_aggregation_type():
            kind = kind.as_aggregation_type().type_of_element()
        declared = kind.as_named_type() and kind.as_named_type().declared_type()
        if declared and not derived and (declared.as_entity() or declared.as_select_type()):
            ifc_class = declared.name() if declared.as_entity() else None
            references.append(_Reference(position, ifc_class, found.optional() or found.name() in _DISPENSABLE))
    return references
