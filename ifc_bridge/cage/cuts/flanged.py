"""The concrete of a beam with its effective flange."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from ....checks.concrete.bending.section import Shape, shape_of
from ...geometry.vectors import Flags, Floats
from ..embedment import HAIRLINE
from ..lines.flanges import Wings
from ..lines.outline import Box, Outline

# Steps in the outline up to this are smoothed away.
_SMOOTHED = 0.15


class Concrete(NamedTuple):
    shape: Shape
    holds: Callable[[Floats], Flags]


def flanged(own: Outline, wing: Wings, faces: Floats, effective: Floats) -> Concrete:
    """`effective` is the width that counts beyond each of the web's `faces`."""
    return flanged_box(own, wing, faces, effective) or flanged_shape(own, wing, faces, effective)


def flanged_shape(own: Outline, wing: Wings, faces: Floats, effective: Floats) -> Concrete:
    tips = faces + effective * (-1, 1)
    parts = [own.shape]
    for side, way in enumerate((-1, 1)):
        if wing.width[side] and effective[side] > wing.begin[side]:
            root = faces[side] + way * (wing.begin[side] - HAIRLINE - 1)
            parts.append(shapely.box(min(root, tips[side]), wing.low[side], max(root, tips[side]), wing.high[side]))
    left, right = np.where(effective > 0, tips, own.bounds[:, 0] + (-1, 1))
    whole = shapely.intersection(shapely.union_all(parts, grid_size=0.1), shapely.box(left, -1e6, right, 1e6))
    joined = [part for part in shapely.get_parts(whole) if part.area > 100 and part.intersects(own.shape)]
    outline = Outline(shapely.simplify(shapely.MultiPolygon(joined), _SMOOTHED))
    return Concrete(shape_of(outline.shape), outline.holds)


def flanged_box(own: Outline, wing: Wings, faces: Floats, effective: Floats) -> Concrete | None:
    """The usual case, a rectangle with each wing within its depth; else None."""
    if own.box is None or math.dist(faces.tolist(), own.box[::2]) > 1e-3 or max(wing.begin.tolist()) > HAIRLINE:
        return None
    web = Box(*map(_on_grid, own.box))
    boxes, sides = [web], []
    for way, face, width, low, high in zip(
        (-1, 1), faces.tolist(), effective.tolist(), wing.low.tolist(), wing.high.tolist(), strict=True
    ):
        root, tip = _on_grid(face), face + way * width
        side = [(root, web.bottom), (root, web.top)]
        if width:
            if width < 10 or not all(step == 0 or step > 1 for step in (low - web.bottom, web.top - high)):
                return None
            tip = way * min(way * tip, way * _on_grid(tip))
            boxes.append(Box(min(root, tip), low, max(root, tip), high))
            below, above = [side[0], (root, low)], [(root, high), side[1]]
            side = [*below * (low > web.bottom), (tip, low), (tip, high), *above * (high < web.top)]
        sides.append(side)
    ring = np.array([*sides[1], *sides[0][::-1], sides[1][0]])
    return Concrete(Shape(ring[:-1], ring[1:]), lambda points: np.any([box.holds(points) for box in boxes], axis=0))


def _on_grid(value: float) -> float:
    return math.floor(10 * value + 0.5) / 10
