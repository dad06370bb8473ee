"""A file's relations, walked once. Everything is keyed by entity number."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from .entities import MALFORMED, Entity, attribute, entities_in, is_a, text_of

RESULT_SET = "ifcrete_result"


class Property(NamedTuple):
    set_name: str
    name: str
    # A text, number or flag. Lists are joined with commas.
    value: Any
    # The value's IFC type, and the unit if the property has its own.
    measure: str = ""
    unit: Entity | None = None


class Relations:
    def __init__(self, ifc: Any, wanted: Callable[[str, str], bool]) -> None:
        """Only the properties whose set and name are `wanted` are read."""
        self._ifc = ifc
        self._wanted = wanted
        self.type_of = self._holders("IfcRelDefinesByType", 5, 4, "IfcTypeObject")
        self.material_of = self._holders("IfcRelAssociatesMaterial", 5, 4)
        self.whole_of = self._holders("IfcRelAggregates", 4, 5)
        self._place_of = self._holders("IfcRelContainedInSpatialStructure", 5, 4)
        self.openings_of: dict[int, list[Entity]] = {}
        for host, openings in self._related("IfcRelVoidsElement", 4, 5):
            self.openings_of.setdefault(host.id(), []).extend(openings)
        # By their numbers: a set for each of 100,000 bars is too many to keep as objects.
        self._sets_of: dict[int, list[int]] = defaultdict(list)
        for definition, elements in self._related("IfcRelDefinesByProperties", 5, 4):
            # IFC4 allows a set of sets here.
            numbers = [number] if (number := definition.id()) else [each.id() for each in entities_in(definition[0])]
            for element in elements:
                self._sets_of[element.id()] += filter(None, numbers)
        self._properties: dict[int, tuple[Property, ...]] = {}
        self._storeys: dict[int, str | None] = {}
        self._material_sets: dict[int, list[int]] = defaultdict(list)
        for material_set in ifc.by_type("IfcMaterialProperties"):
            for material in entities_in(attribute(material_set, "Material")):
                self._material_sets[material.id()].append(material_set.id())

    def storey_of(self, element: int) -> str | None:
        entity = self._place_of.get(element) or self.whole_of.get(element)
        if entity is not None and (number := entity.id()) in self._storeys:
            return self._storeys[number]
        seen: set[int] = set()
        while entity is not None and (number := entity.id()) not in self._storeys and number not in seen:
            seen.add(number)
            if entity.is_a() == "IfcBuildingStorey":
                self._storeys[number] = text_of(entity[2]) or None
            else:
                entity = self._place_of.get(number) or self.whole_of.get(number)
        storey = None if entity is None else self._storeys.get(entity.id())
        self._storeys.update(dict.fromkeys(seen, storey))
        return storey

    def own_properties(self, entity: Entity) -> tuple[Property, ...]:
        """Those of an element, a type or a material, without what an element has through its type."""
        held = [each.id() for each in entities_in(attribute(entity, "HasPropertySets"))]
        return self.related_properties(entity.id()) + self._properties_in(filter(None, held))

    def related_properties(self, number: int) -> tuple[Property, ...]:
        """All of an element's own: only a type holds sets itself."""
        return self._properties_in(self._sets_of.get(number) or self._material_sets.get(number, ()))

    def sets_of(self, entity: Entity) -> list[Entity]:
        return [self._ifc.by_id(number) for number in self._sets_of.get(entity.id(), ())]

    def material(self, entity: Entity) -> Entity | None:
        """The material definition of an element, or else of its type."""
        number = entity.id()
        if number not in self.material_of and number in self.type_of:
            number = self.type_of[number].id()
        return self.material_of.get(number)

    def _properties_in(self, sets: Iterable[int]) -> tuple[Property, ...]:
        found: list[Property] = []
        for number in sets:
            if number not in self._properties:
                self._properties[number] = tuple(_properties(self._ifc.by_id(number), self._wanted))
            found += self._properties[number]
        return tuple(found)

    def _related(self, relation_class: str, one: int, many: int) -> Iterator[tuple[Entity, list[Entity]]]:
        for relation in self._ifc.by_type(relation_class):
            for relating in entities_in(relation.get_argument(one)):
                yield relating, entities_in(relation.get_argument(many))

    def _holders(self, relation_class: str, one: int, many: int, of_class: str = "") -> dict[int, Entity]:
        pairs = self._related(relation_class, one, many)
        return {part.id(): whole for whole, parts in pairs if not of_class or is_a(whole, of_class) for part in parts}


def materials_in(definition: Entity | None, depth: int = 0) -> list[Entity]:
    """The IfcMaterial entities of a material, list, layer set, profile set or constituent set."""
    if definition is None or depth > 4:
        return []
    if definition.is_a() == "IfcMaterial":
        return [definition]
    holders = ("ForLayerSet", "ForProfileSet", "MaterialLayers", "MaterialProfiles", "MaterialConstituents")
    parts = (part for name in (*holders, "Materials", "Material") for part in entities_in(attribute(definition, name)))
    return [material for part in parts for material in materials_in(part, depth + 1)]


def _properties(definition: Entity, wanted: Callable[[str, str], bool]) -> Iterator[Property]:
    ifc_class = definition.is_a()
    if ifc_class == "IfcPropertySet":
        set_name, members = text_of(definition.get_argument(2)), definition.get_argument(4)
    elif ifc_class == "IfcMechanicalConcreteMaterialProperties":
        if size := attribute(definition, "MaxAggregateSize"):
            yield Property(ifc_class, "MaxAggregateSize", size, "IfcLengthMeasure")
        if strength := attribute(definition, "CompressiveStrength"):
            yield Property(ifc_class, "CompressiveStrength", strength, "IfcPressureMeasure")
        return
    elif is_a(definition, "IfcMaterialProperties"):
        set_name = text_of(attribute(definition, "Name"))
        members = attribute(definition, "Properties") or attribute(definition, "ExtendedProperties")
    else:
        return
    if set_name.lower() == RESULT_SET:
        return
    for member in entities_in(members):
        try:
            if wanted(set_name, member.get_argument(0)) and (found := _property(set_name, member)):
                yield found
        except MALFORMED:
            continue


def _property(set_name: str, member: Entity) -> Property | None:
    ifc_class = member.is_a()
    if ifc_class not in ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue", "IfcPropertyListValue"):
        return None
    name, values = text_of(member.get_argument(0)), entities_in(member.get_argument(2))
    if len(values) != 1:
        return Property(set_name, name, ", ".join(str(value[0]) for value in values)) if values else None
    value, measure = values[0].get_argument(0), values[0].is_a()
    if isinstance(value, str):
        value = value.strip()
        return Property(set_name, name, value) if value and measure != "IfcLogical" else None
    unit = None if ifc_class == "IfcPropertyEnumeratedValue" else member.get_argument(3)
    return Property(set_name, name, value, measure, unit) if isinstance(value, int | float) else None
