"""The elements of all files as one model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from sys import intern

from ...checks.errors import ReviewError
from ...checks.text import Text
from ..limits import NESTING
from ..structure import Element, Remark
from .descriptions import Describer, Description
from .entities import Entity, attribute, entities_in, lineage, text_of
from .model_file import ModelFile
from .sameness import same_element
from .stated import Complaints
from .substances import Says

# Their material is their own affair: that of the whole says nothing of it.
_NEVER_CONCRETE = frozenset(("IfcReinforcingElement", "IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener"))
_SHARED_ID = Text("Different elements share a GlobalId; the later ones are told apart by ~2, ~3 and so on.")


@dataclass(eq=False, slots=True)
class Source:
    """An element with the entity from which its shape is read."""

    element: Element
    entity: Entity
    # Its IFC class, and all that this derives from.
    classes: frozenset[str]
    describer: Describer
    description: Description
    has_body: bool
    says: Says | None

    @property
    def id(self) -> str:
        return self.element.id


class Register:
    def __init__(self, files: Sequence[ModelFile]) -> None:
        self.sources: dict[str, Source] = {}
        # Elements that the parser could not take.
        self.dropped: list[Element] = []
        self._complaints = Complaints()
        self._sharing: dict[str, list[str]] = {}
        for model, file in enumerate(files):
            self._add_file(model, file)
        for model, file in enumerate(files):
            self.dropped += [
                Element(lost.global_id, lost.ifc_class, lost.name, model)
                for lost in file.dropped
                if lost.global_id not in self.sources
            ]
        self._sharing.clear()
        self._inherit()
        self.elements = {source.id: source.element for source in self.sources.values()}
        self.elements |= {element.id: element for element in self.dropped}

    @property
    def remarks(self) -> list[Remark]:
        return self._complaints.remarks

    @cached_property
    def with_solid_parts(self) -> set[str]:
        """The wholes that have a part with a body. Bars give a body to a mesh or a set of bars, not to a member."""
        return {
            whole.id
            for part in self.sources.values()
            if part.has_body and part.element.parent is not None
            for whole in self.wholes(part)
            if ("IfcReinforcingElement" in part.classes) == ("IfcReinforcingElement" in whole.classes)
        }

    def wholes(self, source: Source) -> Iterator[Source]:
        """The element that aggregates this one, and so on upwards."""
        seen = {source.id}
        while (parent := source.element.parent) is not None and parent not in seen:
            if len(seen) > NESTING:
                raise ReviewError(
                    Text("{name} is a part of wholes nested more than {n} deep.", name=source.id, n=NESTING)
                )
            seen.add(parent)
            source = self.sources[parent]
            yield source

    def _add_file(self, model: int, file: ModelFile) -> None:
        describer = Describer(file)
        relations = describer.relations
        entities = {entity.id(): entity for entity in file.ifc.by_type("IfcElement")}
        for opening in file.ifc.by_type("IfcFeatureElementSubtraction"):
            entities.pop(opening.id(), None)
        ids = {number: self._identify(entities[number], describer) for number in sorted(entities)}
        for number, element_id in ids.items():
            entity, whole = entities[number], relations.whole_of.get(number)
            names, description = describer.element(entity)
            classes = lineage(entity.is_a(True))
            element = Element(
                id=element_id,
                ifc_class=intern(entity.is_a()),
                name=intern(text_of(entity.get_argument(2))),
                model=model,
                storey=relations.storey_of(number),
                parent=None if whole is None or whole.id() == number else ids.get(whole.id()),
                predefined_type=description.predefined_type,
                names=names,
                materials=description.materials,
                stated=description.stated,
                type_inputs=description.type_inputs,
                own_inputs=description.inputs,
                tag=text_of(entity.get_argument(7)),
                layer_names=_layer_names(relations.material(entity)) if "IfcWall" in classes else (),
            )
            has_body = describer.bodies.has_body(entity)
            source = Source(element, entity, classes, describer, description, has_body, description.says)
            earlier = self.sources.get(element_id)
            self.sources[element_id] = source if earlier is None else _merged(earlier, source)
            for code, message in description.complaints:
                self._complaints.add(code, message, element_id)

    def _identify(self, entity: Entity, describer: Describer) -> str:
        global_id = text_of(entity.get_argument(0)).replace("~", "-") or f"#{entity.id()}"
        sharing, own = self._sharing.setdefault(global_id, []), describer.file.entities
        for other in (self.sources[known] for known in sharing if known not in own) if sharing else ():
            if same_element(other.entity, other.describer.bodies, entity, describer.bodies):
                own[other.id] = entity
                return other.id
        element_id = f"{global_id}~{len(sharing) + 1}" if sharing else global_id
        if sharing:
            self._complaints.add("duplicate-global-id", _SHARED_ID, element_id)
        sharing.append(element_id)
        own[element_id] = entity
        return element_id

    def _inherit(self) -> None:
        """The parts of a whole that has no body stand for it."""
        for source in self.sources.values():
            if source.element.parent is None or not source.classes.isdisjoint(_NEVER_CONCRETE):
                continue
            for whole in self.wholes(source):
                if whole.has_body or source.says in (Says.OTHER, Says.DOUBT):
                    break
                own, wider = source.element, whole.element
                source.says = source.says or whole.says
                source.element = replace(
                    own, materials=own.materials or wider.materials, stated={**wider.stated, **own.stated}
                )


def _layer_names(definition: Entity | None) -> tuple[str, ...]:
    if definition is None or definition.is_a() == "IfcMaterial":
        return ()
    holder = attribute(definition, "ForLayerSet") or definition
    layers = entities_in(attribute(holder, "MaterialLayers") or attribute(holder, "MaterialConstituents"))
    names = (attribute(holder, "LayerSetName"), *(attribute(each, "Name") for each in (holder, *layers)))
    return tuple(filter(None, map(text_of, names)))


def _merged(earlier: Source, later: Source) -> Source:
    """One element in two files: the first with a body gives the shape, and the other fills what it leaves unsaid."""
    main, other = (earlier, later) if earlier.has_body or not later.has_body else (later, earlier)
    own, more = main.element, other.element
    main.says = main.says or other.says
    main.element = replace(
        own,
        storey=own.storey or more.storey,
        parent=own.parent or more.parent,
        materials=own.materials or more.materials,
        stated={**more.stated, **own.stated},
        type_inputs={**more.type_inputs, **own.type_inputs},
        own_inputs={**more.own_inputs, **own.own_inputs},
    )
    return main
