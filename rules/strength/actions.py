"""The forces on a member, for the rules. Their axes and signs are told in rules/forces/placed.py."""

from __future__ import annotations

from typing import TypeVar

import numpy as np

from ...checks.text import Text
from ..context import Context
from ..detailing.slab_links import PUNCHING
from ..detailing.subjects import ConcreteMember
from ..finding import Blocked
from ..forces.placed import LineForces, PlateForces, Reactions
from ..forces.placing import Placement
from ..forces.rows import Rows, State
from .pack import NO_FORCES

__all__ = ["NO_FORCES_REASON", "PUNCHING", "LineForces", "PlateForces", "Reactions", "State"]
__all__ += ["line_forces", "placement", "plate_forces", "reactions", "require"]

NO_FORCES_REASON = Text("No ultimate forces are given for it, so its strength is not verified.")
Forces = TypeVar("Forces", bound=LineForces | PlateForces | Reactions)


def placement(member: ConcreteMember) -> Placement | None:
    return member.context.forces.placed(member.cage, member.index, member.inputs)


def line_forces(member: ConcreteMember, state: State = "ultimate") -> LineForces | None:
    """Of a beam, column or pile. Rows that lie outside the member and its supports are reported elsewhere."""
    placed = placement(member)
    return _in_state(placed.line, state) if placed else None


def plate_forces(member: ConcreteMember, state: State = "ultimate") -> PlateForces | None:
    """Of a slab, wall or footing. Every point lies on the member's middle plane, within its outline."""
    placed = placement(member)
    return _in_state(placed.plate, state) if placed else None


def reactions(context: Context, column_id: str) -> Reactions | None:
    """The ultimate reactions on a column, from the table or else `punching_kN`; `.at(z)` picks one slab's."""
    inputs = context.inputs.of(column_id)
    if column_id in context.forces.rows:
        index = next((i for i, member in enumerate(context.structure.concrete) if member.id == column_id), None)
        placed = None if index is None else context.forces.placed(context.cage, index, inputs)
        if placed and (found := _in_state(placed.reactions, "ultimate")):
            return found
    if (stated := inputs.given(PUNCHING)) is None:
        return None
    rows, zero = Rows.of(1, source=stated.origin, state="ultimate"), np.zeros(1)
    return Reactions(rows=rows, height=zero + np.nan, V=zero + stated.value, My=zero, Mz=zero)


def require(forces: Forces | None) -> Forces:
    """Blocks the calling rule where there are no forces."""
    if forces is None:
        raise Blocked(NO_FORCES, NO_FORCES_REASON, ("forces",))
    return forces


def _in_state(forces: Forces | None, state: State) -> Forces | None:
    if forces is None:
        return None
    own = forces.rows.state == state
    return forces if own.all() else forces[own] if own.any() else None
