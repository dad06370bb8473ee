"""What a drill meets in the old concrete: bars, and the surfaces of embedded parts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..bars import Bars
from ..geometry.pairs import closest_points, overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Ints, cross, dot, least_of_each, length, unit
from ..structure import Element, Structure

# Beyond the drill's deviation, an obstacle is looked for this far.
REACH = 150.0


class Obstacle(NamedTuple):
    """A bar, or with `bar` -1 an embed. `gap` is from the wall of the hole, `depth` from its mouth."""

    element: Element
    bar: int
    diameter: float
    gap: float
    depth: float
    point: Floats


class Bores(NamedTuple):
    """Holes as they are drilled. `drift` is how far the drill may wander per millimetre of depth."""

    mouth: Floats
    tip: Floats
    radius: Floats
    drift: Floats

    @property
    def boxes(self) -> tuple[Floats, Floats]:
        margin = (self.radius + self.drift * length(self.tip - self.mouth) + REACH)[:, None]
        return np.minimum(self.mouth, self.tip) - margin, np.maximum(self.mouth, self.tip) + margin


def bar_lines(bars: Bars, segments: Ints) -> tuple[Floats, Floats]:
    """Distances are taken as if to round ends, so each of a bar's two flat ends is drawn in by its radius."""
    bar = bars.bar_of[segments]
    inwards = bars.direction[segments] * np.minimum(bars.diameter[bar], bars.chord[segments])[:, None] / 2
    first, last = segments == bars.first_segment[bar], segments == bars.first_segment[bar + 1] - 1
    return bars.start[segments] + inwards * first[:, None], bars.end[segments] - inwards * last[:, None]


def surface_lines(solid: Solid, mouth: Floats, tip: Floats) -> tuple[Floats, Floats]:
    """The parts of a surface that can be nearest to a hole: edges, and the points opposite its ends or on its axis."""
    corners, normals = solid.corners, solid.normals
    at_mouth, at_tip = (dot(end - corners[:, 0], normals)[:, None] for end in (mouth, tip))
    share = np.clip(at_mouth / np.where(np.abs(at_mouth - at_tip) < 1e-9, 1, at_mouth - at_tip), 0, 1)
    points = [mouth[None][np.asarray(solid.contains(mouth[None]))]]
    edges = np.roll(corners, -1, axis=1) - corners
    for on_axis in (
        np.broadcast_to(mouth, normals.shape),
        np.broadcast_to(tip, normals.shape),
        mouth + share * (tip - mouth),
    ):
        feet = on_axis - dot(on_axis - corners[:, 0], normals)[:, None] * normals
        points.append(feet[(dot(cross(edges, feet[:, None] - corners), normals[:, None]) >= -1e-6).all(axis=1)])
    return np.concatenate([corners.reshape(-1, 3), *points]), np.concatenate(
        [(corners + edges).reshape(-1, 3), *points]
    )


def closest_passes(
    bores: Bores, hole: Ints, starts: Floats, ends: Floats, radius: Floats
) -> list[tuple[int, int, float, float, Floats]]:
    """Row by row a hole and a line of some radius. Per hole: the hole, the governing row, its gap, depth and point.

    The deepest cut governs; without one, the line that is least clear of the drill's deviation.
    """
    if not len(hole):
        return []
    mouth, axis = bores.mouth[hole], unit(bores.tip - bores.mouth)[hole]
    whole, wall = length(bores.tip - bores.mouth)[hole], bores.radius[hole]

    def clearance(share: Floats, drift: Floats | float) -> tuple[Floats, Floats]:
        """To a flat-ended hole that widens by `drift`, negative inside it; and the depth there."""
        offset = starts + share[:, None] * (ends - starts) - mouth
        station = dot(offset, axis)
        depth = np.clip(station, 0, whole)
        across = length(offset - station[:, None] * axis) - wall - drift * depth
        beyond = np.abs(station - depth)
        return np.where(beyond > 1e-9, np.hypot(np.maximum(across, 0), beyond), across) - radius, depth

    def least(drift: Floats | float) -> Floats:
        low, high = np.zeros(len(hole)), np.ones(len(hole))
        for _ in range(34):
            left, right = 0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high
            falls = clearance(left, drift)[0] > clearance(right, drift)[0]
            low, high = np.where(falls, left, low), np.where(falls, high, right)
        return low

    drift = bores.drift[hole]
    nearest, tightest = least(0.0), least(drift)
    cut = clearance(nearest, 0.0)[0]
    cuts = cut < -0.005
    spare, depth = clearance(tightest, drift)
    # Past the tip no deviation brings the drill nearer, so the gap is stated as what is spare plus the deviation.
    gap, depth = np.where(cuts, cut, spare + drift * depth), np.where(cuts, clearance(nearest, 0.0)[1], depth)
    points = starts + np.where(cuts, nearest, tightest)[:, None] * (ends - starts)
    rows = least_of_each(hole, np.round(np.where(cuts, cut - 1e6, spare), 2)).tolist()
    return [(int(hole[row]), row, float(gap[row]), float(depth[row]), points[row]) for row in rows]


def bars_met(bores: Bores, structure: Structure, segments: Ints) -> dict[int, Obstacle]:
    """By hole, the one of some segments that matters most."""
    bars = structure.bars
    starts, ends = bar_lines(bars, segments)
    hole, row = overlapping_boxes(*bores.boxes, np.minimum(starts, ends), np.maximum(starts, ends))
    radius = bars.diameter[bars.bar_of[segments[row]]] / 2
    # Only what could beat the nearest bar is measured closely.
    on_hole, on_bar = closest_points(bores.mouth[hole], bores.tip[hole], starts[row], ends[row])
    apart, nearest = length(on_bar - on_hole) - radius, np.full(len(bores.mouth), np.inf)
    np.minimum.at(nearest, hole, apart)
    keep = apart <= (nearest + bores.radius + bores.drift * length(bores.tip - bores.mouth) + 1)[hole]
    hole, row, radius = hole[keep], row[keep], radius[keep]
    met = {}
    for index, own, gap, depth, point in closest_passes(bores, hole, starts[row], ends[row], radius):
        bar = int(bars.bar_of[segments[row[own]]])
        met[index] = Obstacle(structure.element_of_bar(bar), bar, float(bars.diameter[bar]), gap, depth, point)
    return met


def embeds_met(bores: Bores, embeds: Sequence[tuple[Element, Solid]]) -> list[tuple[int, Obstacle]]:
    bounds = np.array([solid.bounds for _, solid in embeds]).reshape(-1, 2, 3)
    met = []
    for index, own in zip(*overlapping_boxes(*bores.boxes, bounds[:, 0], bounds[:, 1]), strict=True):
        (element, solid), mouth, tip = embeds[own], bores.mouth[index], bores.tip[index]
        if _belongs_to_the_bar(solid, mouth, tip, float(bores.radius[index])):
            continue
        starts, ends = surface_lines(solid, mouth, tip)
        for _, _, gap, depth, point in closest_passes(
            bores, np.full(len(starts), index), starts, ends, np.zeros(len(starts))
        ):
            met.append((int(index), Obstacle(element, -1, 0.0, gap, depth, point)))
    return met


def _belongs_to_the_bar(solid: Solid, mouth: Floats, tip: Floats, radius: float) -> bool:
    """The mortar itself, drawn as a sleeve from the mouth; or a part, such as a coupler, outside the old face."""
    axis, offsets = unit(tip - mouth), solid.vertices - mouth
    station = offsets @ axis
    across = offsets - np.outer(station, axis)
    sleeve = station.min() < 2 and length(across).max() < radius + 10 and length(across.mean(axis=0)) < radius / 2
    return bool(sleeve or station.max() < 2)
