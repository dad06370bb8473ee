"""Which elements are built of Lammi blocks: by their names, materials and layers, or because the user says so."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from ...checks.block_walls.guide import THICKNESS
from ...ifc_bridge.structure import Element, Kind, Substance, Treatment
from ..detailing.construction import CONSTRUCTION
from ..inputs import InputBook, Inputs, Rank
from ..vocabulary import MATERIAL, MEMBER_KIND, PRODUCT
from .pack import pack

# One of the two, not said which.
EITHER = "Lammi"
PROFILE = "lintel-profile"
_PART, _PROXY = "IfcBuildingElementPart", "IfcBuildingElementProxy"
_MAY_BE_BLOCKS = ("IfcWall", "IfcColumn", "IfcBeam", _PROXY, _PART)
_START, _DASH = r"(?<![^\W_])", r"[\s_.\-‐-―−]*"
# Russian texts spell the codes by sound or by look.
_CODES = {"EMH-350": rf"{_START}[eеэ][mм][hнх]{_DASH}350(?!\d)", "LL-400": rf"{_START}(?:ll|лл){_DASH}400(?!\d)"}
_MAKER = rf"{_START}(?:lammi|ламми)(?![^\W_])"
_OTHER_BLOCK = rf"{_START}(?:[eеэ]?[mм][hнх]|ll|лл|kk|кк){_DASH}\d{{3}}"
_HINTS = ("lammi", "ламми", "350", "400")


@lru_cache(maxsize=4096)
def product_named(*texts: str) -> str | None:
    text = "\n".join(texts).casefold()
    if not any(hint in text for hint in _HINTS):
        return None
    codes = [product for product, code in _CODES.items() if re.search(code, text)]
    if len(codes) == 1:
        return codes[0]
    return EITHER if codes or (re.search(_MAKER, text) and not re.search(_OTHER_BLOCK, text)) else None


def _names_profile(*texts: str) -> bool:
    text = " ".join(texts).casefold()
    return "aukkoprof" in text or (("profi" in text or "профил" in text) and bool(re.search(_MAKER, text)))


@pack.embeds
def lintel_profile(element: Element, inputs: Inputs) -> str | None:
    if element.ifc_class.startswith(("IfcReinforcing", "IfcWall", "IfcSlab", "IfcWindow", "IfcDoor")):
        return None
    stated = inputs.readable(PRODUCT)
    return PROFILE if _names_profile(*([stated.value] if stated else element.names)) else None


def product_of(element: Element, inputs: Inputs) -> str | None:
    if not element.ifc_class.startswith(_MAY_BE_BLOCKS):
        return None
    kind, construction, stated = inputs.readable(MEMBER_KIND), inputs.readable(CONSTRUCTION), inputs.readable(PRODUCT)
    material = inputs.readable(MATERIAL)
    is_wall = kind.value == Kind.WALL if kind else element.ifc_class.startswith("IfcWall")
    if (material and material.value == Substance.OTHER) or lintel_profile(element, inputs):
        return None
    if stated and (is_wall or stated.rank > Rank.DEFAULTS):
        return product_named(stated.value)
    # The name of a beam or column may only speak of the wall that it stands in.
    names = element.names if is_wall or element.ifc_class in (_PROXY, _PART) else ()
    named = product_named(*names, *element.materials, *element.layer_names)
    if not is_wall and named == EITHER:
        named = product_named(*element.materials)
    if construction and construction.value == "block-wall":
        return named or (EITHER if is_wall or construction.rank > Rank.DEFAULTS else None)
    return None if construction and construction.rank > Rank.DEFAULTS else named


def whole_of(element: Element, elements: Mapping[str, Element]) -> Element:
    """The wall that a layer is part of."""
    return elements.get(element.parent or "", element) if element.ifc_class == _PART else element


def product_in(element: Element, elements: Mapping[str, Element], book: InputBook) -> str | None:
    whole = whole_of(element, elements)
    return product_of(whole, book.of(whole.id)) or (
        None if whole is element else product_of(element, book.of(element.id))
    )


@pack.bodies
def block_bodies(elements: Mapping[str, Element], book: InputBook) -> dict[str, Treatment]:
    candidates = [element for element in elements.values() if element.ifc_class.startswith(_MAY_BE_BLOCKS)]
    # One layer of blocks makes the whole a block wall, with its insulation.
    wholes = {
        whole_of(each, elements).id: product for each in candidates if (product := product_in(each, elements, book))
    }
    treatments = {}
    for element in candidates if wholes else ():
        if product := wholes.get(whole_of(element, elements).id):
            kind = Kind.COLUMN if element.ifc_class.startswith("IfcColumn") else Kind.WALL
            blocks = (THICKNESS[product],) if product in THICKNESS else tuple(THICKNESS.values())
            treatments[element.id] = Treatment(kind=kind, substance=Substance.CONCRETE, blocks=blocks)
    return treatments
