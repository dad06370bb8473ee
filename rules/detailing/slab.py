"""A reinforced slab as a subject, with its measures."""

from __future__ import annotations

from functools import cached_property

from ...checks.text import Text
from ...ifc_bridge.cage.plates.bands import halves, level_runs
from ...ifc_bridge.cage.plates.edges import Surroundings
from ...ifc_bridge.cage.plates.gaps import Legs
from ...ifc_bridge.cage.plates.heads import Head, heads
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.cage.plates.mesh_samples import WorkingSteel
from ...ifc_bridge.cage.plates.panels import Panels
from ...ifc_bridge.cage.plates.perimeters import Perimeters
from ...ifc_bridge.cage.plates.plate import Field
from ...ifc_bridge.cage.plates.shear_legs import ShearLegs, link_legs, sorted_out
from ...ifc_bridge.cage.roles import Role
from ...ifc_bridge.structure import Kind
from .plates import PlateMember
from .subjects import of_kind

ON_SLAB = Text("the slab")
FACES = {Side.BOTTOM: Text("bottom bars"), Side.CENTRE: Text("central mesh"), Side.TOP: Text("top bars")}
# The bars of beams this far above or below a slab help to tie it.
_TIE_REACH = 700.0


@of_kind(Kind.SLAB)
class Slab(PlateMember):
    @cached_property
    def surroundings(self) -> Surroundings:
        return Surroundings(self.cage, self.index, self.plate)

    @property
    def field(self) -> Field:
        return self.surroundings.field

    @cached_property
    def panels(self) -> Panels:
        return Panels(self.surroundings, self.layers.axes)

    @cached_property
    def working_steel(self) -> WorkingSteel:
        return WorkingSteel(self.layers, self.panels)

    @cached_property
    def floor_legs(self) -> Legs:
        """The level bars of the slab and of the members that it meets."""
        _ = self.layers
        return level_runs(self.cage, self.index, self.plate, _TIE_REACH)

    def face_legs(self, side: Side) -> Legs:
        """The bars in one half of the slab's thickness, over its supports too. A central mesh is in both."""
        return self._face_legs[side is Side.TOP]

    @cached_property
    def _face_legs(self) -> tuple[Legs, Legs]:
        return halves(self.floor_legs, self.layers)

    @cached_property
    def heads(self) -> list[Head]:
        """The columns that carry it without beams."""
        if not len(self.cage.touching_bars(self.index)):
            _ = self.bars
        return heads(self.surroundings, self.layers) if self.surroundings.on_bare_columns else []

    @cached_property
    def _shear_steel(self) -> tuple[dict[Head, ShearLegs], list[ShearLegs]]:
        if not self.has_links:
            return {}, []
        return sorted_out(self.surroundings, self.heads, link_legs(self.surroundings, self.layers))

    @property
    def has_links(self) -> bool:
        return bool((self.cage.role[self.cage.hosted_bars(self.index)] == Role.LINK).any())

    @cached_property
    def punching_steel(self) -> list[Perimeters]:
        return [Perimeters(head, legs) for head, legs in self._shear_steel[0].items()]

    @property
    def link_zones(self) -> list[ShearLegs]:
        return self._shear_steel[1]
