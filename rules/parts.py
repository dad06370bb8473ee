"""The subjects that are offered to other people's packs. What is public here stays as it is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..checks.errors import Unverifiable
from ..checks.term import Quantity, measured
from ..checks.text import Text
from ..ifc_bridge.geometry.box import fitted_box
from ..ifc_bridge.geometry.solid import Solid
from ..ifc_bridge.geometry.vectors import length
from ..ifc_bridge.structure import Element, Kind
from .context import Context
from .detailing import subjects as detailing
from .finding import Blocked, Spot, Subject
from .inputs import Inputs


class Bar(NamedTuple):
    """One physical bar. `number` is what `Finding.bars` takes."""

    number: int
    diameter: Quantity
    length: Quantity
    inputs: Inputs


@dataclass(frozen=True, eq=False, kw_only=True)
class _Body(Subject):
    element: Element
    # Its shape, or why there is none.
    _shape: Solid | Text

    @property
    def _solid(self) -> Solid:
        if isinstance(self._shape, Text):
            raise Unverifiable(Text("It was not read, so nothing about it is verified: {reason}", reason=self._shape))
        return self._shape

    @property
    def sides(self) -> tuple[Quantity, Quantity, Quantity]:
        """Of the box that fits it, longest first."""
        long, wide, thin = fitted_box(self._solid).size.tolist()
        return measured("l", long), measured("b", wide), measured("t", thin)

    @property
    def height(self) -> Quantity:
        low, high = self._solid.bounds[:, 2].tolist()
        return measured("H", high - low)

    @property
    def volume(self) -> Quantity:
        return measured("V", self._solid.volume, "mm³")


@dataclass(frozen=True, eq=False, kw_only=True)
class Member(_Body):
    """A concrete member. What could not be read or is not modelled makes the rule that asks for it `not-verified`."""

    _whole: detailing.ConcreteMember | None = None

    @property
    def bars(self) -> list[Bar]:
        """Those that it hosts."""
        if self._whole is None:
            raise Unverifiable(Text("It was not read, so nothing about it is verified: {reason}", reason=self._shape))
        try:
            self._whole.require_all_bars_read()
            own = self._whole.bars.tolist()
        except Blocked as blocked:
            raise Unverifiable(blocked.reason) from None
        context, bars = self._whole.context, self._whole.cage.bars
        sizes = zip(own, bars.diameter[own].tolist(), bars.length[own].tolist(), strict=True)
        return [Bar(bar, measured("φ", phi), measured("l", l), context.inputs_of_bar(bar)) for bar, phi, l in sizes]


class Product(_Body):
    """An element that a recogniser took for an embedded product; `kind` is the recogniser's word for it."""


def members(context: Context) -> Iterator[Member]:
    """Every concrete member, read or not."""
    elements, kinds = context.structure.elements, set(map(str, Kind))
    for found in (*detailing.members(context), *detailing.unread_elements(context)):
        fields = {name: getattr(found, name) for name in Subject.__dataclass_fields__}
        if isinstance(found, detailing.ConcreteMember):
            yield Member(**fields, element=elements[found.id], _shape=found.member.solid, _whole=found)
        elif isinstance(found, detailing.UnreadElement) and found.kind in kinds:
            yield Member(**fields, element=elements[found.id], _shape=found.reason)


def products(context: Context) -> Iterator[Product]:
    """Every embedded product of any pack, read or not."""
    structure, others = context.structure, {*map(str, Kind), *detailing.REINFORCING_KINDS, "tendon"}
    shapes: list[tuple[Element, str, Solid | Text]] = [(e.element, e.kind, e.solid) for e in structure.embeds]
    shapes += [(each.element, each.kind, each.reason) for each in structure.unread if each.kind not in others]
    for element, kind, shape in shapes:
        bounds = None if isinstance(shape, Text) else shape.bounds
        yield Product(
            id=element.id,
            kind=kind,
            name=element.label,
            label=Text("Product {name}", name=element.label),
            elements=(element.id,),
            spot=None if bounds is None else Spot(bounds.mean(axis=0), 300 + float(length(bounds[1] - bounds[0]))),
            inputs=context.inputs.of(element.id),
            element=element,
            _shape=shape,
        )
