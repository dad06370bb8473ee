"""Joins a member's own section with the concrete of its neighbours."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from ..embedment import HAIRLINE
from .outline import Box, Outline

# Each neighbour's section, and the window within which it counts.
Parts = Sequence[tuple[Outline, Box]]
_NOISE = 1e-4


def joined(own: Outline, parts: Parts) -> Outline:
    """With the parts that touch it. The windows are as wide as it is."""
    return stacked_boxes(own, parts) or joined_shapes(own, parts)


def joined_shapes(own: Outline, parts: Parts) -> Outline:
    shapes = (shapely.intersection(part.shape, shapely.box(*window)) for part, window in parts)
    shapes = [shape for shape in shapes if shape.area > 100 and shape.distance(own.shape) <= HAIRLINE]
    if not shapes:
        return own
    grown = shapely.union_all(shapely.buffer([own.shape, *shapes], HAIRLINE, join_style="mitre"))
    return Outline(shapely.simplify(shapely.buffer(grown, -HAIRLINE, join_style="mitre"), 0.01))


def stacked_boxes(own: Outline, parts: Parts) -> Outline | None:
    """The usual case, in which a rectangle only grows deeper; else None."""
    if own.box is None:
        return None
    left, bottom, right, top = own.box
    # By its two levels, how far from the left each course is filled: two slabs may meet over a beam.
    filled: dict[tuple[float, float], float] = {}
    boxes = [part.box.within(window) for part, window in parts if part.box]
    for box in sorted(boxes):
        area = max(box.right - box.left, 0) * max(box.top - box.bottom, 0)
        if area > 100 and max(box.bottom - own.box.top, own.box.bottom - box.top) <= HAIRLINE:
            levels = round(box.bottom, 4), round(box.top, 4)
            if box.left > filled.get(levels, left) + _NOISE:
                return None
            filled[levels] = max(filled.get(levels, left), box.right)
            bottom, top = min(bottom, box.bottom), max(top, box.top)
    if len(boxes) < len(parts) or min(filled.values(), default=right) < right - _NOISE:
        return None
    return own if (left, bottom, right, top) == own.box else Outline.of_box(Box(left, bottom, right, top))
