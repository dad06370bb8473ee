"""A beam as the rules see it."""

from __future__ import annotations

from dataclasses import dataclass

from ...ifc_bridge.structure import Kind
from .subjects import ConcreteMember, of_kind


@of_kind(Kind.BEAM)
@dataclass(frozen=True, eq=False, kw_only=True)
class Beam(ConcreteMember):
    """An ordinary reinforced beam."""
