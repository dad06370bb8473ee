"""The exposed parts of a member's faces: those that no other concrete lies against."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen
from ..geometry.solid import Solid
from ..geometry.vectors import Frame
from .embedment import HAIRLINE


@frozen
class Patch:
    """Part of one face, as an outline in the frame's x and y. The frame's z points out of the concrete."""

    frame: Frame
    outline: BaseGeometry


def exposed_patches(solid: Solid, touching: Sequence[Solid]) -> list[Patch]:
    # A member of several shells also hides faces of its own.
    covering = touching if solid.convex else [solid, *touching]
    vertices = np.concatenate([solid.vertices[:0], *(other.vertices for other in covering)])
    firsts = np.cumsum([0, *(len(other.vertices) for other in covering)])[:-1]
    patches = []
    for face in solid.faces:
        just_outside = Frame(face.frame.origin + HAIRLINE * 1.01 * face.normal, face.frame.axes)
        own, others = just_outside.local(face.corners.reshape(-1, 3)), just_outside.local(vertices)
        low, high = (own.min(axis=0) + 0.5) * (1, 1, 0), (own.max(axis=0) - 0.5) * (1, 1, 0)
        reaches = (np.maximum.reduceat(others, firsts) > low) & (np.minimum.reduceat(others, firsts) < high)
        covers = (covering[index].section(just_outside) for index in np.flatnonzero(reaches.all(axis=1)).tolist())
        patches.append(Patch(face.frame, _uncovered(face.outline, covers)))
    return [patch for patch in patches if patch.outline.area > 25]


def _uncovered(whole: BaseGeometry, covers: Iterable[BaseGeometry]) -> BaseGeometry:
    outline = whole
    for cover in covers:
        outline = outline.difference(cover)
        if outline.area < 25:
            return outline
    if outline is whole:
        return outline
    # No sliver is left where two members are a hair out of line.
    return outline.buffer(-HAIRLINE / 2, join_style="mitre").buffer(HAIRLINE / 2, join_style="mitre")
