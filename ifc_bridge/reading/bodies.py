"""An element's body representation, as solid items with their places."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...checks.text import Text
from ..geometry.vectors import Floats
from ..limits import ELEMENT_SOLIDS, MAPPING_DEPTH, MODEL_SOLIDS, too_many
from .entities import DAMAGED, MALFORMED, SHAPE_FAULTS, Entity, Unreadable, attribute, entities_in, is_a, text_of
from .facets import Mesh, facets_of
from .kernel import Kernel
from .model_file import ModelFile
from .placements import IDENTITY, Placements

NO_BODY = Text("It has no body.")
_BODY_NAMES = ("body", "body-fallback", "facetation", "mesh", "")
_NOT_SOLID = {"boundingbox", "curve", "curve2d", "curve3d", "geometriccurveset", "annotation2d", "point", "pointcloud"}
# Once so many solids are expanded, those of the whole file are counted before any more are.
_MANY_SOLIDS = 150_000


class Placed(NamedTuple):
    item: Entity
    # From the item's coordinates to the element's own; IDENTITY itself for an item that is not mapped.
    matrix: Floats


class Bodies:
    def __init__(self, file: ModelFile) -> None:
        self.file = file
        self.placements = Placements(file.units.millimetres)
        self.kernel = Kernel(file.ifc, file.sha256, file.units.millimetres)
        self._facets: dict[int, Mesh | None] = {}
        # The numbers of each product's representations.
        self._bodies: dict[int, tuple[int, ...]] = {}
        self._sources: dict[int, list[Placed]] = {}
        self._counts: dict[int, int] = {}
        self._uncounted = 0.0
        # Of the solids built so far.
        self.triangles = 0

    def representations(self, product: Entity) -> list[Entity]:
        """Those of the best name that the product has. A body may be split over several."""
        return list(map(self.file.ifc.by_id, self._numbers_of(product)))

    def _numbers_of(self, product: Entity) -> tuple[int, ...]:
        number = product.id()
        if number not in self._bodies:
            self._bodies[number] = tuple([each.id() for each in self._body_of(product.get_argument(6))])
        return self._bodies[number]

    def _body_of(self, shape: Entity | None) -> list[Entity]:
        representations = entities_in(shape.get_argument(2)) if shape is not None else []
        by_name: dict[str, list[Entity]] = {}
        for representation in representations:
            if (name := _solid_name(representation.get_argument(1), representation.get_argument(2))) is not None:
                if len(representations) == 1:
                    return representations if name in _BODY_NAMES else []
                by_name.setdefault(name, []).append(representation)
        found = next((by_name[name] for name in _BODY_NAMES if name in by_name), [])
        # Those in another context are the same body at another level of detail.
        return found[:1] + [other for other in found[1:] if other[0] == found[0][0] and other != found[0]]

    def has_body(self, product: Entity) -> bool:
        """True also where a body was meant but is damaged."""
        try:
            return bool(self._numbers_of(product)) or self._lost_body(product)
        except MALFORMED:
            return True

    def items(self, product: Entity) -> list[Placed]:
        """The solids, with mapped items expanded."""
        self.require_intact(product)
        items = self._within_limits(self.representations(product))
        if not items:
            raise Unreadable(NO_BODY)
        return items

    def curves(self, product: Entity) -> list[Placed]:
        """The curves of a product's axis, or of a body that is a curve."""
        self.require_intact(product)
        for representation in entities_in(product[6][2]) if product[6] is not None else ():
            if text_of(representation[1]).lower() in ("axis", "body"):
                items = self.items_of(representation)
                in_sets = (Placed(c, m) for item, m in items for c in entities_in(attribute(item, "Elements") or item))
                return [placed for placed in in_sets if is_a(placed.item, "IfcCurve")]
        return []

    def items_of(self, representation: Entity) -> list[Placed]:
        return self._within_limits([representation])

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
                items = (item for representation in aspect[0] for item, _ in self.items_of(representation))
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

    def _within_limits(self, representations: list[Entity]) -> list[Placed]:
        items: list[Placed] = []
        for representation in representations:
            self._expand(representation, items)
        self._uncounted += len(items)
        if self._uncounted > _MANY_SOLIDS:
            self._uncounted = -math.inf
            self._count_the_file()
        return items

    def _expand(self, representation: Entity, items: list[Placed]) -> None:
        for item in representation.get_argument(3):
            if item.is_a() != "IfcMappedItem":
                items.append(Placed(item, IDENTITY))
                continue
            source = item.get_argument(0)
            number = source.id()
            matrix, inner = self.placements.mapping(item, number), self._sources.get(number)
            if inner is None:
                if self._count(mapped := source.get_argument(1), ()) > ELEMENT_SOLIDS:
                    raise too_many_solids(ELEMENT_SOLIDS)
                self._expand(mapped, inner := [])
                self._sources[number] = inner
            if len(inner) > 1 and self._count(representation, ()) > ELEMENT_SOLIDS:
                raise too_many_solids(ELEMENT_SOLIDS)
            for solid, place in inner:
                items.append(Placed(solid, matrix if place is IDENTITY else matrix @ place))

    def _count(self, representation: Entity, within: tuple[int, ...]) -> int:
        """The solids that it would expand to. Raises on a loop."""
        number = representation.id()
        if number in within or len(within) > MAPPING_DEPTH:
            raise Unreadable(Text("Its shape is mapped from itself, or more than {n} deep.", n=MAPPING_DEPTH))
        if number not in self._counts:
            self._counts[number] = sum(
                self._count(item.get_argument(0).get_argument(1), (*within, number))
                if item.is_a() == "IfcMappedItem"
                else 1
                for item in representation.get_argument(3)
            )
        return self._counts[number]

    def _count_the_file(self) -> None:
        total = 0
        for element in self.file.ifc.by_type("IfcElement"):
            with suppress(*SHAPE_FAULTS):
                counts = (self._count(representation, ()) for representation in self.representations(element))
                total += sum(count for count in counts if count <= ELEMENT_SOLIDS)
        if total > MODEL_SOLIDS:
            raise too_many(Text("{n} solids", n=MODEL_SOLIDS))


@lru_cache(maxsize=256)
def _solid_name(identifier: object, kind: object) -> str | None:
    return None if text_of(kind).lower() in _NOT_SOLID else text_of(identifier).lower()


def too_many_solids(limit: int) -> Unreadable:
    return Unreadable(Text("Its shape has more than {n} solids.", n=limit))
