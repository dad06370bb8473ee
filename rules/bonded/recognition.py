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


def _has_mortar(inputs: Inputs, above: int) -> bool:
    mortar = inputs.readable(MORTAR)
    return mortar is not None and mortar.rank > above and mortar_name(mortar.value) != NO_MORTAR


def drilled_bars(structure: Structure, book: InputBook) -> Drilled | None:
    """None where nothing has a mortar and no member is existing."""
    of_members = [book.of(member.id) for member in structure.concrete]
    existing = [is_existing(inputs) for inputs in of_members]
    of_bars = [book.of(each.element.id) for each in structure.reinforcing]
    if not (of_bars and (any(existing) or any(MORTAR.name in inputs.values for inputs in (*of_bars, *of_members)))):
        return None
    mortared = [_mortared(inputs) for inputs in of_bars]
    from ...ifc_bridge.bonded.holes import find_holes

    owner = structure.bars.owner
    is_bar = np.array([each.kind == "rebar" for each in structure.reinforcing])
    named, unsaid = (np.array([said is state for said in mortared]) & is_bar for state in (True, None))
    # A default is for the joints that the model points out, and only failing those for any other.
    above = Rank.DEFAULTS if any(existing) or named.any() else 0
    with_mortar = np.array([_has_mortar(inputs, above) for inputs in of_members], dtype=bool)
    return find_holes(structure, named[owner], unsaid[owner], existing, with_mortar)
