"""The part of a solid that lies between two parallel planes."""

from __future__ import annotations

import numpy as np

from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Frame
from .facets import Mesh, triangles_in
from .shells import closed_solid

# A plane this close to the solid's outside cuts nothing off.
_SKIN = 0.5


def slice_of(solid: Solid, normal: Floats, low: float, high: float) -> Solid | None:
    """None where the cut does not close."""
    lower = _below(solid, normal, high)
    return lower and _below(lower, -normal, -low)


def _below(solid: Solid, normal: Floats, level: float) -> Solid | None:
    heights = solid.vertices @ normal
    if heights.max() < level + _SKIN:
        return solid
    # Step off any face that lies in the plane, such as that between two layers.
    while (np.abs(heights - level) < 0.002).any():
        level -= 0.004
    above = solid.corners @ normal > level
    kept = [solid.corners[~above.any(axis=1)]]
    for corners in solid.corners[above.any(axis=1) & ~above.all(axis=1)]:
        ring = []
        for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            from_a, from_b = a @ normal - level, b @ normal - level
            ring += [a] if from_a < 0 else []
            ring += [a + (b - a) * from_a / (from_a - from_b)] if from_a * from_b < 0 else []
        kept.append(np.array([(ring[0], ring[n], ring[n + 1]) for n in range(1, len(ring) - 1)]))
    anchor = solid.vertices[0]
    plane = Frame.facing(anchor + (level - anchor @ normal) * normal, normal)
    kept.append(plane.world(triangles_in(solid.section(plane))))
    points = np.concatenate(kept).reshape(-1, 3)
    return closed_solid([Mesh(points, np.arange(len(points)).reshape(-1, 3))]) if len(points) else None
