"""What the files hold, as plain frozen data: millimetres, Z up, in one frame near the model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from ..checks.text import Text
from .bars import Bars
from .geometry.box import Box, fitted_box
from .geometry.solid import Solid
from .geometry.vectors import Floats


@dataclass(frozen=True)
class Statement:
    """A value that a model or a project file states for an input key, and where it says so."""

    value: object
    origin: Text


@dataclass(frozen=True, eq=False, slots=True)
class Element:
    """An IFC element without its shape.

    `id` is the GlobalId. Where two different elements share one, the later gets `~2`, `~3` and so on.
    """

    id: str
    ifc_class: str
    name: str = ""
    model: int = 0
    storey: str | None = None
    # The element that aggregates this one.
    parent: str | None = None
    predefined_type: str | None = None
    # Every text that may name a product: Name, ObjectType, Tag, Description, type name, the manufacturer's set.
    names: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()
    # Input keys read from standard and exporters' properties, materials and names.
    stated: Mapping[str, Statement] = field(default_factory=dict)
    # The set Ifcrete_Input, on the type and on the element.
    type_inputs: Mapping[str, Statement] = field(default_factory=dict)
    own_inputs: Mapping[str, Statement] = field(default_factory=dict)
    tag: str = ""
    # Of a wall: the names of its layer set and of the layers.
    layer_names: tuple[str, ...] = ()

    @property
    def global_id(self) -> str:
        return global_id(self.id)

    @property
    def label(self) -> str:
        return self.name.strip() or self.id


def global_id(element_id: str) -> str:
    return element_id.partition("~")[0]


class Kind(StrEnum):
    SLAB = "slab"
    BEAM = "beam"
    COLUMN = "column"
    WALL = "wall"
    FOOTING = "footing"
    PILE = "pile"
    OTHER = "member"


class Substance(StrEnum):
    CONCRETE = "concrete"
    # Nothing in the model says. Such a member counts as concrete.
    UNKNOWN = "unknown"
    OTHER = "other"


@dataclass(frozen=True, eq=False)
class Member:
    """A slab, beam, column, wall, footing or other body. Openings are cut out of `solid`.

    Of a layered member, `solid` is the concrete alone.
    """

    element: Element
    kind: Kind
    substance: Substance
    solid: Solid
    # How far a curved face may lie outside the facets that stand for it.
    chord_error: float = 0.0
    # Built of formwork blocks, which their maker's method covers. `solid` then includes the insulation.
    of_blocks: bool = False

    @property
    def id(self) -> str:
        return self.element.id

    @cached_property
    def box(self) -> Box:
        return fitted_box(self.solid)


@dataclass(frozen=True, eq=False)
class Embed:
    """A product cast into the concrete, such as a dowel or its sleeve."""

    element: Element
    kind: str
    solid: Solid


@dataclass(frozen=True, eq=False, slots=True)
class Reinforcing:
    """An IfcReinforcingBar (`rebar`) or IfcReinforcingMesh (`mesh`) that was read; its bars are in `Structure.bars`."""

    element: Element
    kind: str
    diameter_origin: Text
    # Set where geometry, attribute, type, properties and name do not give one diameter.
    disagreement: Text | None = None


@dataclass(frozen=True, eq=False)
class Unread:
    """An element whose shape was not understood, wholly or in part. `bounds` is its box, where even that is known."""

    element: Element
    kind: str
    reason: Text
    bounds: Floats | None = None
    # Of a bar without bounds, the box round what is left of it. The bar may reach beyond.
    traces: Floats | None = None


@dataclass(frozen=True)
class Remark:
    """Something about the files or the inputs that is no verdict."""

    code: str
    message: Text
    elements: tuple[str, ...] = ()


@dataclass(frozen=True)
class Treatment:
    """What the inputs say about reading an element, where that differs from what its IFC class and data suggest."""

    # Read it as an embedded product of this kind, whatever its class. Its aggregated parts belong to its body.
    embed: str | None = None
    kind: Kind | None = None
    substance: Substance | None = None
    diameter: Statement | None = None
    # It is built of blocks of one of these thicknesses. Its body is the blocks, insulation and all, without finishes.
    blocks: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Structure:
    """All files of a review as one model. A point's IFC world coordinates are its own plus `origin`."""

    origin: Floats
    elements: Mapping[str, Element]
    members: tuple[Member, ...]
    embeds: tuple[Embed, ...]
    reinforcing: tuple[Reinforcing, ...]
    bars: Bars
    unread: tuple[Unread, ...]
    remarks: tuple[Remark, ...]

    @cached_property
    def concrete(self) -> tuple[Member, ...]:
        """The members that are, or may be, concrete. Measurements name a member by its index here."""
        return tuple(member for member in self.members if member.substance is not Substance.OTHER)

    def element_of_bar(self, bar: int) -> Element:
        return self.reinforcing[self.bars.owner[bar]].element
