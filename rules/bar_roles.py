"""What a user, or a bar's name, says that a bar is for. Otherwise the geometry decides."""

from __future__ import annotations

import re
from functools import lru_cache

from ..ifc_bridge.cage.roles import Role
from ..ifc_bridge.structure import Element
from .inputs import Inputs
from .vocabulary import BAR_ROLE

_ROLES = {"main": Role.MAIN, "link": Role.LINK, "secondary": Role.SECONDARY}
_ACCESSORY = re.compile(
    r"\b(chairs?|spacers?|lifting|abstandhalter|distanzkorb|distanzhalter|unterstützungskorb|фиксатор\w*|лягушк\w*)\b",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def _names_accessory(name: str) -> bool:
    return not name.isdigit() and _ACCESSORY.search(name) is not None


def stated_role(element: Element, inputs: Inputs) -> int:
    """A Role, or -1."""
    if given := inputs.readable(BAR_ROLE):
        return _ROLES[given.value]
    accessory = element.predefined_type == "SPACEBAR" or any(map(_names_accessory, element.names))
    return Role.SECONDARY if accessory else -1
