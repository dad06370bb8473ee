"""The mortar that a bar's names, material or properties state."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...checks.bonded.names import hints_at_one, may_name_one, mortar_name, mortars_in
from ...checks.text import Text
from ..structure import Statement
from .relations import Property
from .stated import INPUT_SET, Stated, key_of, origin_of, says_nothing


def may_name_a_mortar(data: bytes) -> bool:
    """Only in such a file is every property read, since any of them may hold the name."""
    texts = set(re.findall(rb"IFC(?:LABEL|TEXT|IDENTIFIER)\s*\(\s*'([^']*(?:''[^']*)*)", data))
    return hints_at_one(b"\n".join(texts).decode("latin-1"))


def stated_mortar(names: Sequence[str], materials: Sequence[str], properties: Sequence[Property]) -> Stated:
    """Where the model names two mortars, both are stated, and that is no mortar with a rating."""
    if not (properties or may_name_one(" ".join((*names, *materials)))):
        return {}
    texts = [p for p in properties if isinstance(p.value, str) and p.set_name.lower() != INPUT_SET]
    keyed = [p for p in texts if key_of(p.name) == "mortar" and not says_nothing(p.value)]
    if not (keyed or mortars_in((*names, *materials, *(p.value for p in texts)))):
        return {}
    said = [(mortar_name(p.value), origin_of(p)) for p in keyed]
    said += [(mortar, Text("the name “{name}”", name=name)) for name in names for mortar in mortars_in([name])]
    said += [(mortar, Text("material “{name}”", name=name)) for name in materials for mortar in mortars_in([name])]
    said += [(mortar, origin_of(p)) for p in texts for mortar in mortars_in([p.value])]
    # “Adhesive: epoxy” beside a product's name describes that product.
    said = [each for each in said if mortars_in([each[0]])] or said
    return {"mortar": Statement(" / ".join(dict.fromkeys(mortar for mortar, _ in said)), said[0][1])}
