"""Shapes that a review reads only when a pack asks for them: steel sheets, studs, fittings, grid lines."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from ..structure import Embed, Structure, Unread
from .elements import Register
from .embeds import read_embed, surface_of
from .entities import SHAPE_FAULTS, attribute, entities_in, is_a, is_any
from .extents import rough_bounds

_FITTINGS = frozenset(("IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener", "IfcDistributionElement"))
_FITTINGS |= {"IfcPlate", "IfcMember", "IfcBuildingElementProxy", "IfcTendonAnchor", "IfcTendonConduit"}


class OnDemand:
    """Answers in the structure's frame, and with None where an element has no such thing that can be read."""

    def __init__(self, register: Register, structure: Structure) -> None:
        self._sources, self._structure, self._origin = register.sources, structure, structure.origin

    def bounds(self, element_id: str) -> Floats | None:
        source = self._sources.get(element_id)
        found = rough_bounds(source.entity, source.describer.bodies) if source and source.has_body else None
        return None if found is None else found - self._origin

    def surface(self, element_id: str) -> Solid | None:
        """It need not be closed."""
        with suppress(*SHAPE_FAULTS):
            solid = surface_of(self._sources[element_id])
            return Solid(solid.vertices - self._origin, solid.triangles)
        return None

    def fittings(self, boxes: Floats) -> Iterator[Embed | Unread]:
        """The anchors, plates, pipes and the like that the structure leaves out, and that reach into some boxes."""
        structure, origin = self._structure, self._origin
        known = {body.element.id for body in (*structure.members, *structure.embeds, *structure.unread)}
        for source in self._sources.values():
            if source.id in known or not is_any(source.entity, _FITTINGS) or (box := self.bounds(source.id)) is None:
                continue
            if ((boxes[:, 0] <= box[1]) & (box[0] <= boxes[:, 1])).all(axis=1).any():
                part = read_embed(source, "fitting", [source])
                if isinstance(part, Embed):
                    yield replace(part, solid=Solid(part.solid.vertices - origin, part.solid.triangles))
                else:
                    yield replace(part, bounds=None if part.bounds is None else part.bounds - origin)

    @cached_property
    def grid_lines(self) -> list[tuple[str, Floats]]:
        """The tag and the ends of every straight grid axis."""
        from .setting_out import grid_lines

        files = {id(source.describer): source.describer for source in self._sources.values()}
        return [(tag, ends - self._origin) for file in files.values() for tag, ends in grid_lines(file)]

    def frames(self, wall_id: str) -> list[tuple[str, float, float]]:
        """The name, width and height of a wall's doors and windows."""
        from .setting_out import frames_in

        return frames_in(self._sources[wall_id])

    def i_profile(self, element_id: str) -> Floats | None:
        """Depth, width, flange, web and root radius of the I-profile that the element's material names."""
        source = self._sources[element_id]
        with suppress(*SHAPE_FAULTS):
            material = source.describer.relations.material(source.entity)
            (part,) = entities_in(attribute(attribute(material, "ForProfileSet") or material, "MaterialProfiles"))
            if is_a(shape := part.Profile, "IfcIShapeProfileDef"):
                sizes = shape.OverallDepth, shape.OverallWidth, shape.FlangeThickness, shape.WebThickness
                return np.array([*sizes, shape.FilletRadius or 0.0]) * source.describer.file.units.millimetres
        return None
