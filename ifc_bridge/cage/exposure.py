"""The exposed parts of a member's faces: those that no other concrete lies against."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..geometry.solid import Face, Solid
from ..geometry.vectors import Frame
from .embedment import HAIRLINE


@dataclass(frozen=True, eq=False)
class Patch:
    """Part of one face, as an outline in the frame's x and y. The frame's z points out of the concrete."""

    frame: Frame
    outline: BaseGeometry


def exposed_patches(solid: Solid, touching: Sequence[Solid]) -> list[Patch]:
    # A member of several shells also hides faces of its own.
    covering = touching if solid.convex else [solid, *touching]
    patches = (Patch(face.frame, _uncovered(face, covering)) for face in solid.faces)
    return [patch for patch in patches if patch.outline.area > 25]


def _uncovered(face: Face, covering: Sequence[Solid]) -> BaseGeometry:
    just_outside = Frame(face.frame.origin + HAIRLINE * 1.01 * face.normal, face.frame.axes)
    corners = just_outside.local(face.corners.reshape(-1, 3))
    low, high = corners.min(axis=0) + 0.5, corners.max(axis=0) - 0.5
    low[2] = high[2] = 0
    outline = face.outline
    for other in covering:
        points = just_outside.local(other.vertices)
        if np.all(points.max(axis=0) > low) and np.all(points.min(axis=0) < high):
            outline = outline.difference(other.section(just_outside))
            if outline.is_empty:
                return outline
    if outline is face.outline:
        return outline
    # No sliver is left where two members are a hair out of line.
    return outline.buffer(-HAIRLINE / 2, join_style="mitre").buffer(HAIRLINE / 2, join_style="mitre")
