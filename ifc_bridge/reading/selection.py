"""IfcOpenShell selectors."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from ...checks.errors import ReviewError
from ...checks.text import Text
from ..limits import MB
from ..native_calls import native_call
from .entities import Entity, entities_in, is_a
from .model_file import ModelFile

# Relations that lead from something selected to what it stands for: the positions of that and of its elements.
_STANDS_FOR = {
    "IfcRelDefinesByType": (5, 4),
    "IfcRelContainedInSpatialStructure": (5, 4),
    "IfcRelAssignsToGroup": (6, 4),
    "IfcRelAggregates": (4, 5),
}


def select(files: Sequence[ModelFile], query: str) -> list[str]:
    """Ids of elements. A selected type, storey or group stands for its elements."""
    # Pasted text has no-break spaces, and accents apart from their letters. So may a name, which comes first.
    plain = unicodedata.normalize("NFC", query.replace("\xa0", " "))
    if plain != query:
        with suppress(ReviewError):
            if found := _selected(files, query):
                return found
    return _selected(files, plain)


def _selected(files: Sequence[ModelFile], query: str) -> list[str]:
    found: dict[str, None] = {}
    for file in files:
        numbers = _with_contents(file, _matches(file, query))
        found |= {element_id: None for element_id, entity in file.entities.items() if entity.id() in numbers}
    return list(found)


def _matches(file: ModelFile, query: str) -> set[Entity]:
    from ifcopenshell.util.selector import filter_elements

    try:
        with native_call("select", query, patience=1 + len(file.data) / (10 * MB)):
            return filter_elements(file.ifc, query)
    # The selector's parser and each of its filters have errors of their own.
    except Exception:
        raise ReviewError(
            Text("The selector “{query}” is not understood; one that works is “IfcSlab, Name=S1”.", query=query)
        ) from None


def _with_contents(file: ModelFile, selected: set[Entity]) -> set[int]:
    numbers = {entity.id() for entity in selected}
    holders = [entity for entity in selected if not is_a(entity, "IfcElement")]
    if not holders:
        return numbers
    contents: dict[int, list[Entity]] = {}
    for relation_class, (one, many) in _STANDS_FOR.items():
        for relation in file.ifc.by_type(relation_class):
            for holder in entities_in(relation[one]):
                contents.setdefault(holder.id(), []).extend(entities_in(relation[many]))
    while holders:
        inside = [entity for entity in contents.get(holders.pop().id(), ()) if entity.id() not in numbers]
        numbers.update(entity.id() for entity in inside)
        holders += inside
    return numbers
