"""A reinforced wall as a subject, with its measures."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...ifc_bridge.cage.plates.layers import Layer
from ...ifc_bridge.cage.plates.mesh_samples import Sample, densest, total
from ...ifc_bridge.cage.plates.plate import SAMPLE_PITCH, Field, wall_field
from ...ifc_bridge.cage.plates.wall_steel import CrossLinks, cross_links
from ...ifc_bridge.geometry.vectors import Floats
from ...ifc_bridge.structure import Kind
from .plates import PlateMember
from .subjects import of_kind

HORIZONTAL, VERTICAL = np.eye(2)


@of_kind(Kind.WALL)
class Wall(PlateMember):
    @cached_property
    def field(self) -> Field:  # pyright: ignore[reportIncompatibleMethodOverride]
        return wall_field(self.cage, self.index, self.plate)

    @property
    def vertical(self) -> list[Layer]:
        return self.layers.of(direction=VERTICAL)

    @property
    def horizontal(self) -> list[Layer]:
        return self.layers.of(direction=HORIZONTAL)

    @cached_property
    def most_vertical(self) -> Sample | None:
        return densest(self.layers, both_faces=True, direction=VERTICAL)

    @cached_property
    def usual_vertical(self) -> Floats:
        """At each point of the field, the vertical steel there, up to that of most of the wall."""
        steel = total(self.vertical, self.field.points)
        return np.zeros(len(steel)) if np.isnan(steel).all() else np.fmin(steel, np.nanmedian(steel))

    @cached_property
    def links(self) -> CrossLinks:
        return cross_links(self.cage, self.index, self.plate)

    def links_beside(self, points: Floats) -> CrossLinks:
        """Those in the length of wall that some points of the field lie in, without the U-bars at its edges."""
        along, links = self.links.point[:, 0], self.links
        beside = (along > points[:, 0].min() - SAMPLE_PITCH) & (along < points[:, 0].max() + SAMPLE_PITCH)
        return links[beside & ~links.of_u_bar]
