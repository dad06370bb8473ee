"""An element's body representation, as solid items with their places."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ...checks.text import Text
from ..geometry.vectors import Floats
from .entities import DAMAGED, MALFORMED, SHAPE_FAULTS, Entity, Unreadable, attribute, entities_in, is_a, text_of
from .facets import Mesh, facets_of
from .kernel import Kernel
from .model_file import ModelFile
from .placements import IDENTITY, Placements

NO_BODY = Text("It has no body.")
_BODY_NAMES = ("body", "body-fallback", "facetation", "mesh", "")
_NOT_SOLID = {"boundingbox", "curve", "curve2d", "curve3d", "geometriccurveset", "annotation2d", "point", "pointcloud"}
_DEEPEST_MAPPING = 16
_MOST_ITEMS = 200_000


class Placed(NamedTuple):
    item: Entity
    # From the item's coordinates to the element's own; IDENTITY itself for an item that is not mapped.
    matrix: Floats


class Bodies:
    def __init__(self, file: ModelFile) -> None:
        self.file = file
        self.placements = Placements(file.units.millimetres)
        self.kernel = Kernel(file.ifc)
        self._facets: dict[int, Mesh | None] = {}
        self._bodies: dict[int, list[Entity]] = {}
        self._sources: dict[int, list[Placed]] = {}

    def representations(self, product: Entity) -> list[Entity]:
        """Those of the best name that the product has. A body may be split over several."""
        number = product.id()
        if number not in self._bodies:
            self._bodies[number] = self._body_of(product.get_argument(6))
        return self._bodies[number]

    def _body_of(self, shape: Entity | None) -> list[Entity]:
        by_name: dict[str, list[Entity]] = {}
        for representation in entities_in(shape.get_argument(2)) if shape is not None else ():
            if text_of(representation.get_argument(2)).lower() not in _NOT_SOLID:
                by_name.setdefault(text_of(representation.get_argument(1)).lower(), []).append(representation)
        found = next((by_name[name] for name in _BODY_NAMES if name in by_name), [])
        # Those in another context are the same body at another level of detail.
        return found[:1] + [other for other in found[1:] if other[0] == found[0][0] and other != found[0]]

    def has_body(self, product: Entity) -> bool:
        """True also where a body was meant but is damaged."""
        try:
            return bool(self.representations(product)) or self._lost_body(product)
        except MALFORMED:
            return True

    def items(self, product: Entity) -> list[Placed]:
        """The solids, with mapped items expanded."""
        self.require_intact(product)
        items = [placed for found in self.representations(product) for placed in self._expanded(found, ())]
        if not items:
            raise Unreadable(NO_BODY)
        return items

    def curves(self, product: Entity) -> list[Placed]:
        """The curves of a product's axis, or of a body that is a curve."""
        self.require_intact(product)
        for representation in entities_in(product[6][2]) if product[6] is not None else ():
            if text_of(representation[1]).lower() in ("axis", "body"):
                items = self._expanded(representation, ())
                in_sets = (Placed(c, m) for item, m in items for c in entities_in(attribute(item, "Elements") or item))
                return [placed for placed in in_sets if is_a(placed.item, "IfcCurve")]
        return []

    def items_of(self, representation: Entity) -> list[Placed]:
        return list(self._expanded(representation, ()))

    def facets(self, item: Entity) -> Mesh | None:
        if item.id() not in self._facets:
            self._facets[item.id()] = facets_of(item, self.placements.scale)
        return self._facets[item.id()]

    @cached_property
    def aspect_names(self) -> dict[int, str]:
        """From an item's number to the name of the shape aspect that it belongs to."""
        names = {}
        for aspect in self.file.ifc.by_type("IfcShapeAspect"):
            with suppress(*SHAPE_FAULTS):
                items = (item for representation in aspect[0] for item, _ in self._expanded(representation, ()))
                names |= {item.id(): text_of(aspect[1]) for item in items}
        return names

    def require_intact(self, product: Entity) -> None:
        """A lost reference leaves a shorter list or an empty attribute, and so a wrong shape that looks right."""
        if not self.file.damaged:
            return
        roots = [*entities_in(product[5]), *self.representations(product)]
        used = {entity.id() for root in roots for entity in self.file.ifc.traverse(root)}
        lost_placement = product[5] is None and product.id() in self.file.damaged
        if used & self.file.damaged or lost_placement or self._lost_body(product):
            raise Unreadable(DAMAGED)

    def _lost_body(self, product: Entity) -> bool:
        holder = product if product[6] is None else product[6]
        return holder.id() in self.file.damaged and not self.representations(product)

    def _expanded(self, representation: Entity, within: tuple[int, ...]) -> Iterator[Placed]:
        for item in representation.get_argument(3):
            if item.is_a() != "IfcMappedItem":
                yield Placed(item, IDENTITY)
                continue
            source = item.get_argument(0)
            number = source.id()
            matrix = self.placements.mapping(item, number)
            for inner, place in self._source(source, number, within):
                yield Placed(inner, matrix if place is IDENTITY else matrix @ place)

    def _source(self, source: Entity, number: int, within: tuple[int, ...]) -> list[Placed]:
        if number in within or len(within) > _DEEPEST_MAPPING:
            raise Unreadable(Text("Its shape is mapped from itself."))
        if number not in self._sources:
            items = []
            for placed in self._expanded(source.get_argument(1), (*within, number)):
                items.append(placed)
                if len(items) > _MOST_ITEMS:
                    raise Unreadable(Text("Its shape has more than {n} solids.", n=_MOST_ITEMS))
            self._sources[number] = items
        return self._sources[number]
