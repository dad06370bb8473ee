"""Which elements are dowels, sleeves and fire pads, and of what product."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property

from ...checks.dowels import names
from ...checks.dowels.catalogue import Dowel, Family
from ...checks.frozen import frozen
from ...ifc_bridge.structure import Element
from ..context import Context
from ..inputs import Inputs, stated_product
from ..vocabulary import PRODUCT
from .pack import pack

DOWEL, FIRE_PAD = "dowel", "fire-pad"
# What is typed or called a dowel, with no product, is a shear dowel only where it crosses a gap between two members.
FASTENER = "fastener"
NO_PRODUCT = "none"
UNKNOWN_DOWEL = Dowel(Family.OTHER)

_CONCRETE_CLASSES = ("IfcSlab", "IfcWall", "IfcFooting", "IfcPile", "IfcStair", "IfcRamp", "IfcRoof", "IfcReinforcing")
# Exporters write embeds in these classes too, even with a concrete material.
_FRAME_CLASSES = ("IfcBeam", "IfcColumn", "IfcMember", "IfcBuildingElementPart", "IfcElementAssembly")
_FITTING_CLASSES = (
    "IfcDiscreteAccessory",
    "IfcMechanicalFastener",
    "IfcFastener",
    "IfcBuildingElementProxy",
    "IfcMember",
)
_NEVER = ("IfcOpening", "IfcVoiding")
_CONCRETE = re.compile(r"concret|beton|бетон|\bC ?\d\d ?[/_-] ?\d\d", re.IGNORECASE)


def _product(element: Element, inputs: Inputs, read: Callable[[str], Dowel | None]) -> Dowel | None:
    if (stated := stated_product(inputs)) is not None:
        return read(stated)
    texts = [text for text in element.names if read(text)]
    if not texts or element.ifc_class.startswith(_NEVER):
        return None
    if read is names.dowel_named and not _is_the_product(element, texts):
        return None
    if read is names.pad_named and read(element.name) is None and names.dowel_named(element.name):
        return None
    return names.combined(dowel for text in texts if (dowel := read(text)))


def _is_the_product(element: Element, texts: list[str]) -> bool:
    """A slab or a hanger may name the dowel that it serves. Taking it for one would drop it from the review."""
    name = element.name.strip()
    if names.pad_named(name) or names.only_mentions(name) or names.names_accessory(name):
        return False
    concrete = any(map(_CONCRETE.search, element.materials))
    if element.ifc_class.startswith(_CONCRETE_CLASSES) or (concrete and element.ifc_class.startswith(_FRAME_CLASSES)):
        return names.opens_with_product(name) if name in texts else not name and names.opens_with_product(texts[0])
    return not all(map(names.only_mentions, texts))


def dowel_of(element: Element, inputs: Inputs) -> Dowel | None:
    if (stated_product(inputs) or "").lower() == DOWEL:
        return UNKNOWN_DOWEL
    return _product(element, inputs, names.dowel_named)


def pad_of(element: Element, inputs: Inputs) -> Dowel | None:
    return _product(element, inputs, names.pad_named)


@pack.embeds
def embed_kind(element: Element, inputs: Inputs) -> str | None:
    if PRODUCT.name in inputs.values or names.may_name_one(element.names):
        if dowel_of(element, inputs):
            return DOWEL
        if pad_of(element, inputs) and not element.ifc_class.startswith(_CONCRETE_CLASSES):
            return FIRE_PAD
    typed = element.ifc_class == "IfcMechanicalFastener" and element.predefined_type == "DOWEL"
    return FASTENER if (typed or _called_a_dowel(element)) and stated_product(inputs) is None else None


def _called_a_dowel(element: Element) -> bool:
    """A part is left to its assembly, which may name the product."""
    if element.parent is not None or not element.ifc_class.startswith(_FITTING_CLASSES):
        return False
    return names.names_some_dowel(element.name) and not any(map(_CONCRETE.search, element.materials))


@frozen
class Products:
    """What the names in an embed's assembly say about it."""

    context: Context

    @cached_property
    def _children(self) -> dict[str | None, list[Element]]:
        children: dict[str | None, list[Element]] = defaultdict(list)
        for element in self.context.structure.elements.values():
            children[element.parent].append(element)
        return children

    @cached_property
    def _embeds(self) -> set[str]:
        return {embed.element.id for embed in self.context.structure.embeds}

    def _own(self, element: Element) -> Dowel | None:
        return dowel_of(element, self.context.inputs.of(element.id))

    def _parts(self, element_id: str) -> Iterator[Element]:
        """Those that are read as its body."""
        for part in self._children.get(element_id, ()):
            if part.id not in self._embeds:
                yield part
                yield from self._parts(part.id)

    def _whole(self, element: Element) -> Element | None:
        whole = self.context.structure.elements.get(element.parent or "")
        return whole if whole and self._own(whole) else None

    def elements(self, embed_ids: tuple[str, ...]) -> tuple[str, ...]:
        """A dowel's embeds, with their parts and the assembly that names them."""
        wholes = (self._whole(self.context.structure.elements[embed]) for embed in embed_ids)
        parts = (part.id for embed in embed_ids for part in self._parts(embed))
        return tuple(dict.fromkeys((*embed_ids, *parts, *(whole.id for whole in wholes if whole))))

    def dowel(self, embed_ids: tuple[str, ...]) -> Dowel:
        elements = [self.context.structure.elements[embed] for embed in embed_ids]
        found = [dowel for element in elements if (dowel := self._own(element))]
        own = names.combined(found or [UNKNOWN_DOWEL])
        for element in elements:
            whole = self._whole(element)
            # An assembly may be a whole joint, named after most of its dowels.
            if whole and (wider := self._own(whole)) and own.size in (None, wider.size):
                found.append(wider)
            if any(names.names_v_sleeve(text) for part in self._parts(element.id) for text in part.names):
                found.append(Dowel(own.family, sideways=True))
        return names.combined(found or [UNKNOWN_DOWEL])

    def pad(self, element_id: str) -> Dowel:
        element = self.context.structure.elements[element_id]
        return pad_of(element, self.context.inputs.of(element_id)) or Dowel(Family.CRET)

    def is_sleeve(self, element: Element) -> bool:
        return any(map(names.names_sleeve, (stated_product(self.context.inputs.of(element.id)) or "", element.name)))
