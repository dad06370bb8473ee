"""Shapes that a review reads only when a pack asks for them: steel sheets, studs, fittings without a name."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

import numpy as np

from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from .elements import Register
from .embeds import surface_of
from .entities import SHAPE_FAULTS, attribute, entities_in, is_a
from .extents import rough_bounds


class OnDemand:
    """Answers in the structure's frame, and with None where an element has no such thing that can be read."""

    def __init__(self, register: Register, origin: Floats) -> None:
        self._sources, self._origin = register.sources, origin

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
