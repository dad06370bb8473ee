"""Columns and piles as the rules see them."""

from __future__ import annotations

from dataclasses import dataclass

from ...ifc_bridge.structure import Kind
from .subjects import ConcreteMember, of_kind


@of_kind(Kind.COLUMN)
@dataclass(frozen=True, eq=False, kw_only=True)
class Column(ConcreteMember):
    """An ordinary reinforced column."""


@of_kind(Kind.PILE)
@dataclass(frozen=True, eq=False, kw_only=True)
class Pile(ConcreteMember):
    """A reinforced pile."""
