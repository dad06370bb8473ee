"""What a file says about an element, apart from its shape."""

from __future__ import annotations

from collections.abc import Iterable, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...checks.concrete.spelling import find_concrete
from ...checks.text import Text
from ..structure import Statement
from .bodies import Bodies
from .entities import Entity, attribute, entities_in, lineage, text_of, texts
from .model_file import ModelFile
from .mortars import may_name_a_mortar, stated_mortar
from .relations import Property, Relations, materials_in
from .stated import PRECAST_SETS, Stated, StatedReader, conflict, is_wanted, key_of, without_id
from .substances import Says, material_says, name_says

_PRODUCT_NAMES = ("Manufacturer", "ModelReference", "ModelLabel", "ArticleNumber")
_NAMES = ("Name", "ObjectType", "Tag", "Description", "ElementType")
_WRITTEN = (*_NAMES, "PredefinedType", "SteelGrade")
_UNDEFINED = ("", "NOTDEFINED")
_WITHOUT_LINKS = frozenset(("IfcSlab", "IfcWall", "IfcFooting"))


@dataclass(eq=False)
class Description:
    """What an element, a type or a material definition says. Like elements share one, so it is never changed."""

    # Of an element, those beyond its own attributes.
    names: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()
    properties: tuple[Property, ...] = ()
    stated: Stated = field(default_factory=dict)
    inputs: Stated = field(default_factory=dict)
    type_inputs: Stated = field(default_factory=dict)
    predefined_type: str | None = None
    says: Says | None = None
    # Remark codes with their messages.
    complaints: list[tuple[str, Text]] = field(default_factory=list)


_NOTHING = Description()


class _Written(NamedTuple):
    """What stands on an element or a type itself, apart from its names."""

    predefined_type: str
    steel_grade: str
    properties: tuple[Property, ...]


class Describer:
    """Describes the elements of one file; each type and material is read once."""

    def __init__(self, file: ModelFile) -> None:
        self.file = file
        self.relations = Relations(file.ifc, (lambda *_: True) if may_name_a_mortar(file.data) else is_wanted)
        self.bodies = Bodies(file)
        self._reader = StatedReader(file.units)
        self._shared: dict[tuple[int, bool], Description] = {}
        self._alike: dict[object, Description] = {}

    def element(self, entity: Entity) -> tuple[tuple[str, ...], Description]:
        """Every text that may name it, and the rest."""
        number, ifc_class = entity.id(), entity.is_a(True)
        classes, relations = lineage(ifc_class), self.relations
        has_links = classes.isdisjoint(_WITHOUT_LINKS)
        kind = self._type(relations.type_of.get(number), has_links)
        material = self._material(relations.material(entity))
        *names, predefined, grade = texts(entity, ifc_class, _WRITTEN)
        names = _distinct(names)
        written = predefined, grade, relations.related_properties(number)
        key = ifc_class, kind, material, *written, *map(without_id, names)
        description = self._alike.get(key)
        if description is None:
            own = self._object(_Written(*written), None, has_links)
            description = self._combined(classes, names, own, kind, material)
            # A mortar's origin quotes the whole name.
            if "mortar" not in description.stated:
                self._alike[key] = description
        return _distinct(names + description.names) if description.names else names, description

    def _combined(
        self, classes: Set[str], names: tuple[str, ...], own: Description, kind: Description, material: Description
    ) -> Description:
        is_bar = "IfcReinforcingElement" in classes
        names = _distinct((*names, *own.names, *kind.names))
        by_properties = kind.stated | own.stated
        stated = material.stated | by_properties
        if ("steel" if is_bar else "concrete") not in stated:
            stated = self._reader.from_names(names, of_bar=is_bar) | stated
        complaints = [*material.complaints, *kind.complaints, *own.complaints, *self._complaints()]
        if two_classes := conflict(material.stated, by_properties):
            complaints.append(("conflicting-classes", two_classes))
        says = None
        if is_bar:
            stated.pop("concrete", None)
            stated |= stated_mortar(names, material.materials, kind.properties + own.properties)
        else:
            says = material.says or own.says or kind.says
            named = _first_said(name_says(without_id(name)) for name in names)
            mixed_proxy = len(material.materials) > 1 and "IfcBuildingElementProxy" in classes
            if (says, named) == (Says.OTHER, Says.CONCRETE) or (mixed_proxy and named is Says.DOUBT):
                says = Says.DOUBT
            says = says or (Says.CONCRETE if "concrete" in stated else named)
        return Description(
            names=own.names + kind.names,
            materials=material.materials,
            properties=kind.properties + own.properties,
            stated=stated,
            inputs=own.inputs,
            type_inputs=kind.inputs,
            predefined_type=kind.predefined_type or own.predefined_type,
            says=says,
            complaints=complaints if says is not Says.OTHER else [],
        )

    def material_says(self, material: Entity | None) -> Says | None:
        return self._material(material).says

    def _type(self, entity: Entity | None, has_links: bool) -> Description:
        if entity is None:
            return _NOTHING
        key = entity.id(), has_links
        if key not in self._shared:
            *names, predefined, grade = texts(entity, entity.is_a(True), _WRITTEN)
            written = _Written(predefined, grade, self.relations.own_properties(entity))
            found = self._object(written, Text("the type “{name}”", name=text_of(entity[2])), has_links)
            self._shared[key] = replace(found, names=_distinct((*names, *found.names)))
        return self._shared[key]

    def _object(self, written: _Written, holder: Text | None, has_links: bool) -> Description:
        predefined, grade, properties = written
        if not (grade or properties):
            return Description(predefined_type=predefined if predefined not in _UNDEFINED else None)
        stated = self._reader.from_properties(properties, holder, has_links=has_links)
        if grade:
            by_attribute = self._reader.from_properties([Property("", "SteelGrade", grade)], holder, has_links=True)
            stated |= {key: Statement(grade, Text("attribute SteelGrade")) for key in by_attribute}
        if precast := next((p for p in properties if p.set_name.startswith(PRECAST_SETS)), None):
            stated.setdefault("precast", Statement(True, Text("property set {name}", name=precast.set_name)))
        product = {p.name: str(p.value) for p in properties if p.name in _PRODUCT_NAMES}
        said = (material_says(p.value) for p in properties if isinstance(p.value, str) and key_of(p.name) == "material")
        return Description(
            names=_distinct(text_of(product.get(name)) for name in _PRODUCT_NAMES),
            properties=properties,
            stated=stated,
            inputs=self._reader.inputs(properties, holder),
            predefined_type=predefined if predefined not in _UNDEFINED else None,
            says=_first_said(said),
            complaints=self._complaints(),
        )

    def _material(self, definition: Entity | None) -> Description:
        if definition is None:
            return _NOTHING
        key = definition.id(), True
        if key not in self._shared:
            single = definition.is_a() == "IfcMaterial"
            self._shared[key] = self._one_material(definition) if single else self._several_materials(definition)
        return self._shared[key]

    def _one_material(self, material: Entity) -> Description:
        name = text_of(material[0])
        origin = Text("material “{name}”", name=name)
        stated = self._reader.from_properties(self.relations.own_properties(material), origin, has_links=True)
        stated |= self._reader.from_material(name, origin)
        says = material_says(name) or material_says(text_of(attribute(material, "Category")))
        says = says or (Says.CONCRETE if "concrete" in stated else None)
        return Description(materials=_distinct([name]), stated=stated, says=says, complaints=self._complaints())

    def _several_materials(self, definition: Entity) -> Description:
        """Of several concretes, the thickest layer speaks for the element, or else the weakest."""
        thickness: dict[int, float] = {}
        for layer in entities_in(attribute(attribute(definition, "ForLayerSet") or definition, "MaterialLayers")):
            if entities_in(layer[0]) and isinstance(attribute(layer, "LayerThickness"), float):
                thickness[layer[0].id()] = thickness.get(layer[0].id(), 0) + layer[1]
        parts = [(self._material(material), thickness.get(material.id(), 0)) for material in materials_in(definition)]
        stated: Stated = {}
        for part, _ in sorted(parts, key=lambda p: (p[0].says is Says.CONCRETE, p[1], -_strength(p[0].stated))):
            stated |= part.stated
        said = {part.says for part, _ in parts}
        return Description(
            materials=_distinct(name for part, _ in parts for name in part.materials),
            stated=stated,
            says=next((says for says in (Says.CONCRETE, None, Says.DOUBT, Says.OTHER) if says in said), None),
            complaints=[complaint for part, _ in parts for complaint in part.complaints],
        )

    def _complaints(self) -> list[tuple[str, Text]]:
        taken, self._reader.complaints = self._reader.complaints, []
        return [("value-not-understood", message) for message in taken]


def _strength(stated: Stated) -> float:
    found = find_concrete(str(stated["concrete"].value)) if "concrete" in stated else None
    return float(found.fck) if found else 0.0


def _first_said(said: Iterable[Says | None]) -> Says | None:
    return next(filter(None, said), None)


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))
