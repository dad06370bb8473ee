"""Keeps from the geometry kernel what would crash it, and the whole process with it."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from ...checks.text import Text
from .entities import DAMAGED, Entity, Unreadable, attribute, declaration_of, entities_in, is_a
from .placements import FARTHEST

# Mandatory in IFC2X3, often left out, and the kernel copes.
_DISPENSABLE = ("Position",)


class _Reference(NamedTuple):
    position: int
    # None where any of several classes will do.
    ifc_class: str | None
    optional: bool


class Soundness:
    def __init__(self) -> None:
        self._sound: set[int] = set()

    def require(self, root: Entity) -> None:
        """Raises unless all that `root` refers to is there, is of the right class, and is free of loops."""
        path: dict[int, list[Entity]] = {0: [root]}
        while path:
            number = next(reversed(path))
            if not path[number]:
                del path[number]
                self._sound.add(number)
                continue
            part = path[number].pop()
            if part.id() in path and part.id():
                raise Unreadable(Text("Its shape is made of itself."))
            if part.id() and part.id() not in self._sound:
                path[part.id()] = _parts(part)


def require_sound_material(definition: Entity | None) -> None:
    """The kernel looks through a usage for the material, to colour the shape."""
    for name, wanted in (("ForLayerSet", "IfcMaterialLayerSet"), ("ForProfileSet", "IfcMaterialProfileSet")):
        if definition is not None and is_a(definition, f"{wanted}Usage"):
            sets = entities_in(attribute(definition, name))
            if not (sets and is_a(sets[0], wanted)):
                raise Unreadable(Text("Its material refers to a set of layers or profiles that is not there."))


def _parts(entity: Entity) -> list[Entity]:
    ifc_class = entity.is_a()
    if ifc_class in ("IfcCartesianPoint", "IfcDirection"):
        numbers = entity.get_argument(0)
        if not (2 <= len(numbers) <= 3 and sum(map(abs, numbers)) < FARTHEST):
            raise Unreadable(Text("Its shape or placement has a coordinate that is not a usable number."))
        return []
    if ifc_class == "IfcExtrudedAreaSolid" and not 0 < entity.get_argument(3) < FARTHEST:
        raise Unreadable(Text("Its shape has an extrusion of no depth."))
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
