"""Columns and piles as the rules see them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ...checks.text import Text
from ...ifc_bridge.cage.lines.storeys import Storey, storeys
from ...ifc_bridge.structure import Kind
from ..finding import Blocked
from .construction import construction_of
from .linear import NO_MAIN_BARS, LinearMember
from .pack import NO_BARS
from .subjects import of_kind

_NO_FLOORS = ("ground-bearing", "topping", "plain")


@of_kind(Kind.COLUMN)
class Column(LinearMember):
    @cached_property
    def _storeys(self) -> list[tuple[Storey, bool]]:
        return [
            (storey, self.linear.has_main_bars(storey.span.start, storey.span.end) and len(storey.main_bars) > 0)
            for storey in storeys(self.linear)
        ]

    def storeys(self) -> Iterator[Storey]:
        """The clear heights whose main bars are modelled; after them, any other blocks the rule."""
        self.require_measurable()
        yield from (storey for storey, modelled in self._storeys if modelled)
        if not all(modelled for _, modelled in self._storeys):
            raise Blocked(NO_BARS, NO_MAIN_BARS)

    @cached_property
    def floors(self) -> set[int]:
        """The beams and slabs that it meets. A screed, or a slab that lies on the ground, does not hold it."""
        near = ((index, self.cage.members[index]) for index in self.cage.near[self.index])
        return {
            index
            for index, other in near
            if other.kind in (Kind.BEAM, Kind.SLAB)
            and construction_of(other.element, self.context.inputs.of(other.id)) not in _NO_FLOORS
        }

    def where(self, storey: Storey) -> Text | None:
        return Text("clear height {n} from its foot", n=storey.number) if len(self._storeys) > 1 else None


@of_kind(Kind.PILE)
class Pile(LinearMember):
    """A reinforced pile."""
