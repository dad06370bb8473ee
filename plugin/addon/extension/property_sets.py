"""Ifcrete's two property sets in a model that is open in IfcOpenShell. Knows neither Blender nor Bonsai."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .review import Properties

INPUT_SET, RESULT_SET = "Ifcrete_Input", "Ifcrete_Result"


class PropertySets:
    """No set is edited in place, since other elements may share it: an element gets a new one of its own.

    `run` calls a function of IfcOpenShell's API on `model`, by name.
    """

    def __init__(self, model: Any, run: Callable[..., Any]) -> None:
        self._model, self._run = model, run

    def inputs_of(self, element: Any) -> dict[str, object]:
        singles = _properties_in(element, INPUT_SET)
        return {one.Name: getattr(getattr(one, "NominalValue", None), "wrappedValue", "") for one in singles}

    def set_input(self, elements: Iterable[Any], key: str, value: tuple[str, Any] | None) -> None:
        """No value removes the key."""
        for element in elements:
            kept = [one for one in _properties_in(element, INPUT_SET) if one.Name.strip().lower() != key.lower()]
            self._replace(element, INPUT_SET, kept + self._singles({key: value} if value else {}))

    def write_results(self, sets: Iterable[tuple[list[str], Properties]]) -> None:
        """An element that is no longer judged loses its earlier set."""
        wanted = {element: properties for elements, properties in sets for element in elements}
        for element in self._model.by_type("IfcProduct"):
            self._replace(element, RESULT_SET, self._singles(wanted.get(element.GlobalId, {})))

    def _singles(self, properties: Properties) -> list[Any]:
        create = self._model.create_entity
        return [create("IfcPropertySingleValue", Name=n, NominalValue=create(*v)) for n, v in properties.items()]

    def _replace(self, element: Any, name: str, singles: list[Any]) -> None:
        earlier = list(_links(element, name))
        # The new set comes first: it keeps alive the properties that it takes over.
        if singles:
            fresh = self._run("root.create_entity", ifc_class="IfcPropertySet", name=name)
            fresh.HasProperties = singles
            self._link(element, fresh)
        for relation, found, others in earlier:
            for other in others:
                self._link(element, other)
            if len(relation.RelatedObjects) > 1:
                relation.RelatedObjects = [related for related in relation.RelatedObjects if related != element]
            elif others or self._model.get_total_inverses(found) > 1:
                self._model.remove(relation)
            else:
                self._run("pset.remove_pset", product=element, pset=found)

    def _link(self, element: Any, definition: Any) -> None:
        relation = self._run("root.create_entity", ifc_class="IfcRelDefinesByProperties")
        relation.RelatedObjects, relation.RelatingPropertyDefinition = [element], definition


def _links(element: Any, name: str) -> Iterator[tuple[Any, Any, list[Any]]]:
    """Each relation with a set of this name, that set, and the others that it carries (from IFC4 on)."""
    for relation in getattr(element, "IsDefinedBy", None) or ():
        if relation.is_a("IfcRelDefinesByProperties") and (relating := relation.RelatingPropertyDefinition):
            listed = relating if isinstance(relating, tuple) else [relating] if relating.id() else relating[0]
            named = (one for one in listed if one.is_a("IfcPropertySet") and (one.Name or "").lower() == name.lower())
            if found := next(named, None):
                yield relation, found, [other for other in listed if other != found]


def _properties_in(element: Any, name: str) -> list[Any]:
    return [one for _, found, _ in _links(element, name) for one in found.HasProperties or ()]
