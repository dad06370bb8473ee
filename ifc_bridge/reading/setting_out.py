"""What a wall is set out by: the grid, and the frames that fill its openings."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..geometry.vectors import Floats
from .descriptions import Describer
from .elements import Source
from .entities import SHAPE_FAULTS, attribute, entities_in, text_of
from .own_axes import ends_of
from .placements import moved


def grid_lines(describer: Describer) -> list[tuple[str, Floats]]:
    """The tag and the two ends, in world coordinates, of each straight axis of a file's grids."""
    lines, placements = [], describer.bodies.placements
    for grid in describer.file.ifc.by_type("IfcGrid"):
        for axis in (axis for name in ("UAxes", "VAxes", "WAxes") for axis in entities_in(attribute(grid, name))):
            with suppress(*SHAPE_FAULTS):
                if not (axis[1].is_a("IfcTrimmedCurve") and axis[1][0].is_a("IfcConic")):
                    ends = np.asarray(ends_of(axis[1], placements.scale))
                    lines.append((text_of(axis[0]), moved(ends, placements.of(grid))))
    return lines


def frames_in(source: Source) -> list[tuple[str, float, float]]:
    """The name, overall width and overall height of each door and window of a wall that states them."""
    frames, scale = [], source.describer.file.units.millimetres
    for opening in source.describer.relations.openings_of.get(source.entity.id(), []):
        with suppress(*SHAPE_FAULTS):
            for filling in (relation.RelatedBuildingElement for relation in opening.HasFillings):
                width, height = attribute(filling, "OverallWidth"), attribute(filling, "OverallHeight")
                if width and height:
                    frames.append((text_of(filling[2]) or text_of(filling[0]), width * scale, height * scale))
    return frames
