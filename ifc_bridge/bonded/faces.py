"""From a hole, or from the bar that it laps, to the faces of the old concrete."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ..cage.embedment import HAIRLINE
from ..cage.exposure import Patch
from ..geometry.outline_edges import edges_of
from ..geometry.pairs import closest_points, overlapping_boxes
from ..geometry.solid import Solid, merged_stretches
from ..geometry.vectors import Flags, Floats, dot, least_of_each, length, unit

# A face that is within 45° of a line runs along it.
ALONG = 0.7072
_FAR = 100_000.0


def enters_by(patch: Patch, starts: Floats, ends: Floats) -> Flags:
    normal = patch.frame.axes[2]
    return (np.abs((starts - patch.frame.origin) @ normal) <= 2 * HAIRLINE) & (unit(ends - starts) @ normal < -0.05)


def skew_of(patches: Sequence[Patch], starts: Floats, ends: Floats) -> Floats:
    """In degrees from the normal of the face that each line enters by; at an edge, of the squarer one."""
    cosine = np.zeros(len(starts))
    for patch in patches:
        cosine = np.maximum(cosine, enters_by(patch, starts, ends) * (unit(starts - ends) @ patch.frame.axes[2]))
    return np.degrees(np.arccos(np.where(cosine > 0, np.minimum(cosine, 1), 1)))


def side_distance(patches: Sequence[Patch], starts: Floats, ends: Floats) -> tuple[Floats, Floats, Floats]:
    """From each line to the nearest face along it, or infinity; with the points on the line and on the face."""
    axis, entry = unit(ends - starts), np.zeros_like(starts)
    for patch in patches:
        entry[enters_by(patch, starts, ends)] = patch.frame.axes[2]
    along = []
    for patch in patches:
        # A skew hole does not run along the face that it enters by, nor along the next facets of a round one.
        slant, entered = axis @ patch.frame.axes[2], entry @ patch.frame.axes[2] > ALONG
        along.append((np.abs(slant) < ALONG) & ~(entered & (slant < 0)))
    return _nearest(patches, along, starts, ends)


def left_behind(patches: Sequence[Patch], solids: Sequence[Solid], starts: Floats, ends: Floats) -> Floats:
    """The concrete beyond each line's end: along it, or square to a face ahead if that is less."""
    axis = unit(ends - starts)
    clipped = zip(*(solid.clip(starts, starts + _FAR * axis) for solid in solids), strict=True)
    index, enter, leave = map(np.concatenate, clipped)
    index, enter, leave = merged_stretches(index, enter, leave, HAIRLINE / _FAR)
    extent, first = np.zeros(len(starts)), enter * _FAR <= 2 * HAIRLINE
    extent[index[first]] = leave[first] * _FAR
    ahead = [axis @ patch.frame.axes[2] >= ALONG for patch in patches]
    return np.minimum(extent - length(ends - starts), _nearest(patches, ahead, ends, ends)[0])


def _nearest(
    patches: Sequence[Patch], concerned: Sequence[Flags], starts: Floats, ends: Floats
) -> tuple[Floats, Floats, Floats]:
    best, on_line, on_face = np.full(len(starts), np.inf), starts.copy(), starts.copy()

    def keep(rows: Floats, points: Floats, feet: Floats) -> None:
        distance = length(feet - points)
        better = distance < best[rows] - 0.001
        best[rows[better]], on_line[rows[better]], on_face[rows[better]] = (
            each[better] for each in (distance, points, feet)
        )

    # Most lines lie square behind a face. Knowing those first leaves few to try against the faces' edges.
    depths = []
    for patch, wanted in zip(patches, concerned, strict=True):
        local = patch.frame.local(np.array([starts, ends]))
        depths.append(-local[..., 2])
        for points, flat in zip((starts, ends), local, strict=True):
            rows = np.flatnonzero(wanted & (flat[:, 2] < HAIRLINE))
            rows = rows[shapely.intersects_xy(patch.outline, flat[rows, 0], flat[rows, 1])]
            keep(rows, points[rows], patch.frame.world(flat[rows, :2]))
    for patch, wanted, depth in zip(patches, concerned, depths, strict=True):
        # Seen from in front, a face is no way out of the concrete.
        rows = np.flatnonzero(wanted & (depth.max(axis=0) > 0) & (depth.min(axis=0) < best - 0.001))
        if len(rows):
            first, second = map(patch.frame.world, edges_of(patch.outline)[1:])
            reach = np.minimum(best[rows], _FAR)[:, None]
            low, high = np.minimum(starts, ends)[rows] - reach, np.maximum(starts, ends)[rows] + reach
            row, edge = overlapping_boxes(low, high, np.minimum(first, second), np.maximum(first, second))
            points, feet = closest_points(starts[rows[row]], ends[rows[row]], first[edge], second[edge])
            behind = np.flatnonzero(dot(feet - points, patch.frame.axes[2]) > 0.05)
            nearest = behind[least_of_each(row[behind], length(feet - points)[behind])]
            keep(rows[row[nearest]], points[nearest], feet[nearest])
    return best, on_line, on_face
