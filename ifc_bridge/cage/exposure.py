"""The exposed parts of a member's faces: those that no other concrete lies against."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen
from ..geometry.solid import Solid
from ..geometry.vectors import Flags, Floats, Frame, cross, unit
from .embedment import HAIRLINE

# The lowest x and y, and the highest.
Rectangle = tuple[float, float, float, float]
_JUST_OUTSIDE = 1.01 * HAIRLINE
_LEAST_AREA = 25.0
# Coordinates that differ by less are the same.
_NOISE = 0.002


@frozen
class Patch:
    """Part of one face, as an outline in the frame's x and y. The frame's z points out of the concrete."""

    frame: Frame
    outline: BaseGeometry


def exposed_patches(solid: Solid, touching: Sequence[Solid]) -> list[Patch]:
    patches = patches_of_box(solid, touching) if solid.six_sided else None
    return patches_of_any(solid, touching) if patches is None else patches


def patches_of_any(solid: Solid, touching: Sequence[Solid]) -> list[Patch]:
    # A member of several shells also hides faces of its own.
    covering = touching if solid.convex else [solid, *touching]
    vertices = np.concatenate([solid.vertices[:0], *(other.vertices for other in covering)])
    firsts = np.cumsum([0, *(len(other.vertices) for other in covering)])[:-1]
    patches = []
    for face in solid.faces:
        just_outside = _just_outside(face.frame)
        own, others = just_outside.local(face.corners.reshape(-1, 3)), just_outside.local(vertices)
        low, high = (own.min(axis=0) + 0.5) * (1, 1, 0), (own.max(axis=0) - 0.5) * (1, 1, 0)
        reaches = (np.maximum.reduceat(others, firsts) > low) & (np.minimum.reduceat(others, firsts) < high)
        covers = (covering[index].section(just_outside) for index in np.flatnonzero(reaches.all(axis=1)).tolist())
        patches.append(Patch(face.frame, _uncovered(face.outline, covers)))
    return [patch for patch in patches if patch.outline.area > _LEAST_AREA]


def patches_of_box(solid: Solid, touching: Sequence[Solid]) -> list[Patch] | None:
    """The same in plain numbers, which serve wherever boxes meet squarely. None if the solid is no box."""
    normals, origin = solid.planes[0], solid.vertices[0]
    second = unit(cross(normals[0], normals[np.abs(normals @ normals[0]).argmin()]))
    axes = np.array([normals[0], second, cross(normals[0], second)])
    lows, highs, square = _boxes_in(Frame(origin, axes), [solid, *touching])
    if not square[0]:
        return None
    # Each way along each axis counts as a direction, so that every face is at the high end of one.
    directions, patches = np.concatenate([axes, -axes]), []
    (low, *lows), (high, *highs) = np.hstack([lows, -highs]).tolist(), np.hstack([highs, -lows]).tolist()
    for x, y, z in _face_axes(normals, directions):
        whole = x0, y0, x1, y1 = low[x], low[y], high[x], high[y]
        outside = high[z] + _JUST_OUTSIDE
        against = {
            index: (a[x], a[y], b[x], b[y])
            for index, (a, b) in enumerate(zip(lows, highs, strict=True))
            if a[z] < outside < b[z] and b[x] > x0 + 0.5 and a[x] < x1 - 0.5 and b[y] > y0 + 0.5 and a[y] < y1 - 0.5
        }
        left = _less_rectangles(whole, [cover for index, cover in against.items() if square[index + 1]])
        if left is None:
            continue
        frame = Frame(origin + high[z] * directions[z], directions.take((x, y, z), 0))
        if others := [touching[index] for index in against if not square[index + 1]]:
            left = _uncovered(left, (other.section(_just_outside(frame)) for other in others))
        if left.area > _LEAST_AREA:
            patches.append(Patch(frame, left))
    return patches


def _face_axes(normals: Floats, directions: Floats) -> list[tuple[int, int, int]]:
    """For each face of a box, the directions nearest to the x, y and z that `Frame.facing` gives it."""
    level = np.array([(-y, x, 0.0) if abs(z) < 0.999 else (1.0, 0.0, 0.0) for x, y, z in normals.tolist()])
    x, z = (level @ directions.T).argmax(axis=1), (normals @ directions.T).argmax(axis=1)
    y = (cross(normals, directions[x]) @ directions.T).argmax(axis=1)
    return list(zip(x.tolist(), y.tolist(), z.tolist(), strict=True))


def _boxes_in(frame: Frame, solids: Sequence[Solid]) -> tuple[Floats, Floats, Flags]:
    """The box round each solid in a frame, and whether the solid is that box."""
    counts = [len(solid.vertices) for solid in solids]
    local = frame.local(np.concatenate([solid.vertices for solid in solids]))
    firsts = np.array([0, *accumulate(counts[:-1])])
    lows, highs = np.minimum.reduceat(local, firsts), np.maximum.reduceat(local, firsts)
    off_corner = np.minimum(local - lows.repeat(counts, 0), highs.repeat(counts, 0) - local)
    on_corners = np.maximum.reduceat(off_corner.ravel(), 3 * firsts) < _NOISE
    return lows, highs, on_corners & [solid.six_sided for solid in solids]


def _less_rectangles(whole: Rectangle, covers: Sequence[Rectangle]) -> BaseGeometry | None:
    """What is left of a rectangle, without slivers. Most covers take all of it, or a strip off one side."""
    x0, y0, x1, y1 = whole
    notches = []
    for cover in covers:
        left, below = cover[0] < x0 + _NOISE, cover[1] < y0 + _NOISE
        right, above = cover[2] > x1 - _NOISE, cover[3] > y1 - _NOISE
        if left and right and (below or above):
            y0, y1 = (max(y0, cover[3]), y1) if below else (y0, min(y1, cover[1]))
        elif below and above and (left or right):
            x0, x1 = (max(x0, cover[2]), x1) if left else (x0, min(x1, cover[0]))
        else:
            notches.append(cover)
        if min(x1 - x0, y1 - y0) <= HAIRLINE:
            return None
    notches = [(a, b, c, d) for a, b, c, d in notches if min(c - x0, x1 - a, d - y0, y1 - b) > _NOISE]
    if not notches:
        return cast("BaseGeometry", shapely.polygons(np.array([(x0, y0), (x0, y1), (x1, y1), (x1, y0)])))
    xs, x_slivers = _snapped(x0, x1, [x for notch in notches for x in notch[::2]])
    ys, y_slivers = _snapped(y0, y1, [y for notch in notches for y in notch[1::2]])
    boxes = [(x0, y0, x1, y1), *((xs[a], ys[b], xs[c], ys[d]) for a, b, c, d in notches)]
    outline, *taken = np.asarray(shapely.polygons(np.array(boxes).take([(0, 1), (0, 3), (2, 3), (2, 1)], 1)))
    for cover in taken:
        outline = shapely.difference(outline, cover)
    if x_slivers or y_slivers:
        return _without_slivers(outline)
    # Notches that meet leave corners in a straight edge.
    return shapely.simplify(outline, 0) if len(taken) > 1 else outline


def _snapped(low: float, high: float, values: list[float]) -> tuple[dict[float, float], bool]:
    """The values kept within limits and made equal where they nearly are, and whether any two are a hair apart."""
    snapped, last = {}, low
    for value in sorted(values):
        last = high if value > high - _NOISE else value if value > last + _NOISE else last
        snapped[value] = last
    return snapped, any(b - a < 2 * HAIRLINE for a, b in pairwise(sorted({low, high, *snapped.values()})))


def _just_outside(face: Frame) -> Frame:
    return Frame(face.origin + _JUST_OUTSIDE * face.axes[2], face.axes)


def _uncovered(whole: BaseGeometry, covers: Iterable[BaseGeometry]) -> BaseGeometry:
    outline = whole
    for cover in covers:
        outline = outline.difference(cover)
        if outline.area < _LEAST_AREA:
            return outline
    return outline if outline is whole else _without_slivers(outline)


def _without_slivers(outline: BaseGeometry) -> BaseGeometry:
    """They are left where two members are a hair out of line."""
    return outline.buffer(-HAIRLINE / 2, join_style="mitre").buffer(HAIRLINE / 2, join_style="mitre")
