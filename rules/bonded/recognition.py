"""Which bars are, or may be, bonded into a drilled hole. Every review asks this, so it imports the geometry late."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...checks.bonded.names import NO_MORTAR, mortar_name
from ...ifc_bridge.structure import Structure
from ..inputs import InputBook, Inputs, Rank
from .vocabulary import EXISTING, MORTAR

if TYPE_CHECKING:
    from ...ifc_bridge.bonded.holes import Drilled


def is_existing(inputs: Inputs) -> bool | None:
    given = inputs.readable(EXISTING)
    return None if given is None else given.value


def _mortared(inputs: Inputs) -> bool | None:
    """False for a bar that is said to be cast in. A mortar in [defaults] would make every bar a bonded one."""
    mortar, existing = inputs.values.get(MORTAR.name), inputs.readable(EXISTING)
    if mortar is not None and mortar.problem is None and mortar_name(mortar.value) == NO_MORTAR:
        return False
    if mortar is not None and mortar.rank > Rank.DEFAULTS:
        return True
    return False if existing is not None and existing.value and existing.rank > Rank.DEFAULTS else None


def drilled_bars(structure: Structure, book: InputBook) -> Drilled | None:
    """None where no bar has a mortar and no member is existing."""
    existing = [is_existing(book.of(member.id)) for member in structure.concrete]
    of_bars = [book.of(each.element.id) for each in structure.reinforcing]
    if not (of_bars and (any(existing) or any(MORTAR.name in inputs.values for inputs in of_bars))):
        return None
    mortared = [_mortared(inputs) for inputs in of_bars]
    from ...ifc_bridge.bonded.holes import find_holes

    owner = structure.bars.owner
    is_bar = np.array([each.kind == "rebar" for each in structure.reinforcing])
    named, unsaid = (np.array([said is state for said in mortared]) & is_bar for state in (True, None))
    return find_holes(structure, named[owner], unsaid[owner], existing)
