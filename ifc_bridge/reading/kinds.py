"""What sort of member an element is."""

from __future__ import annotations

import re

from ..geometry.box import fitted_box
from ..geometry.solid import Solid
from ..structure import Element, Kind
from .entities import Entity, is_a
from .substances import folded, words

_BY_CLASS = {
    "IfcSlab": Kind.SLAB,
    "IfcBeam": Kind.BEAM,
    "IfcColumn": Kind.COLUMN,
    "IfcWall": Kind.WALL,
    "IfcFooting": Kind.FOOTING,
    "IfcPile": Kind.PILE,
    "IfcCaissonFoundation": Kind.FOOTING,
}
_FOOTING = words(
    r"(?:pad|strip|spread|wall|isolated)~(?:footing|foundation)s? footings? pile~caps?",
    r"(?:einzel|streifen|köcher)?fundament",
    r"pfahlkopf(?:platte)? poer(?:en)? semelles? zapatas? sapatas? encepados? plint[oi] antura ростверк фундамент",
)
_PILE = words(
    r"piles? (?:bohr|ramm|beton|ortbeton)?pf[aä]hl(?:e|wand)?",
    r"(?:hei|boor|funderings)paal pieux? pilotes? estacas? paalu сва[яи]",
)
# A name such as "column on pile" or "foundation beam" says nothing plainly.
_MEMBER_WORD = words(
    r"beam column slab wall balken stütze platte wand balk kolom vloer poutre poteau dalle viga pilar losa laje",
    r"балк колонн плит стен",
)


def kind_by_class(entity: Entity, element: Element) -> Kind | None:
    """None for a class that is not one of the plain members."""
    kind = next((kind for ifc_class, kind in _BY_CLASS.items() if is_a(entity, ifc_class)), None)
    if kind is Kind.FOOTING and element.predefined_type == "FOOTING_BEAM":
        return Kind.BEAM
    if kind in (Kind.SLAB, Kind.BEAM, Kind.COLUMN):
        return kind_by_name(element) or kind
    return kind


def kind_by_name(element: Element) -> Kind | None:
    name = folded(element.name)
    for pattern, kind in ((_FOOTING, Kind.FOOTING), (_PILE, Kind.PILE)):
        rest, found = re.subn(rf"\b(?:{pattern.pattern})(?![^\W\d])", " ", name)
        if found:
            return None if _MEMBER_WORD.search(rest) else kind
    return None


def kind_by_proportions(solid: Solid) -> Kind:
    """After EN 1992-1-1, 5.3.1. A body that fills little of its box has no plain shape."""
    box = fitted_box(solid)
    long, wide, thin = box.size.tolist()
    long_rise, _, thin_rise = abs(box.frame.axes[:, 2]).tolist()
    if solid.volume < 0.3 * long * wide * thin:
        return Kind.OTHER
    if thin_rise > 0.9 and wide >= 5 * thin:
        return Kind.SLAB
    if thin_rise < 0.2 and wide > 4 * thin:
        return Kind.WALL
    if long >= 3 * wide and long >= 1000:
        return Kind.COLUMN if long_rise > 0.9 else Kind.BEAM if long_rise < 0.5 else Kind.OTHER
    return Kind.OTHER
