"""A deck's ribs, from the soffit of the slab or from a modelled sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.solid import Solid, merged_stretches
from ..geometry.vectors import Floats
from .steel import Girder

_LOWEST_RIB = 15.0
Stretch = tuple[float, float]


class Trough(NamedTuple):
    """One concrete rib: its walls at mid-height, and the flats of its floor, which a stiffener divides."""

    start: float
    end: float
    flats: tuple[Stretch, ...]


class Profile(NamedTuple):
    """Troughs are placed along the beam's x where the ribs cross it, else along its y.

    `skew` is the ribs' angle off square or parallel, in degrees. An outer trough that runs into the slab's edge
    or a solid strip is endless on that side.
    """

    across: bool
    skew: float
    height: float
    troughs: tuple[Trough, ...]

    def trough_at(self, place: float) -> Trough | None:
        return next((trough for trough in self.troughs if trough.start <= place <= trough.end), None)


def sheet_thickness(sheet: Solid) -> float | None:
    """None for a mere surface, and for a body too thick to be a sheet."""
    vectors = sheet.normals * sheet.areas[:, None]
    closed = np.abs(vectors.sum(axis=0)).max() < 1e-4 * sheet.areas.sum()
    thickness = 2 * abs(sheet.volume) / float(sheet.areas.sum()) if closed else 0.0
    # Sloping walls are seldom drawn to their true thickness, and the nails go through a flat.
    if 0.3 < thickness < 5:
        level = sheet.corners[np.argmax(sheet.areas * np.abs(sheet.normals[:, 2]) ** 8)].mean(axis=0)
        _, enter, leave = sheet.clip(level[None] - (0, 0, 6), level[None] + (0, 0, 6))
        return round(12 * float((leave - enter).min()) if len(enter) else thickness, 2)
    return None


def profile_of(girder: Girder, solids: Sequence[Solid], depth: float, *, sheets: bool) -> Profile | None:
    """None where the underside is flat. `depth` is the slab's, from the top of the steel."""
    if not solids:
        return None
    corners = girder.frame.local(np.concatenate([solid.corners for solid in solids]))
    normals = np.concatenate([solid.normals for solid in solids]) @ girder.frame.axes.T
    areas = np.concatenate([solid.areas for solid in solids])
    low, high = corners.min(axis=1), corners.max(axis=1)
    under = (high[:, 2] < depth - 5) & (low[:, 2] > -5) & (high[:, 0] > -girder.length / 2)
    under &= (low[:, 0] < girder.length / 2) & (high[:, 1] > -400) & (low[:, 1] < 400)
    # Pockets that were cut out round the connectors are no ribs.
    under &= (high - low)[:, :2].max(axis=1) > 100
    walls = under & (np.abs(normals[:, 2]) < 0.95) & (high[:, 2] - low[:, 2] > 3)
    if not walls.any():
        return None
    # Doubling the angle makes opposite walls agree.
    facing = np.angle((areas[walls] * (normals[walls, 0] + 1j * normals[walls, 1]) ** 2).sum()) / 2
    off_axis = abs(float(np.degrees(facing)))
    across = off_axis <= 45
    along, fixed = (0, 1) if across else (1, 0)
    # A slab may end on the beam's axis, or be split there.
    for offset in (0.37, girder.width / 4, -girder.width / 4):
        segments = _cut(corners[under], fixed, offset)[:, :, (along, 2)]
        if levels := _levels(segments):
            floor, crest = levels
            ribs, flats = _below(segments, (floor + crest) / 2), _below(segments, floor + 0.5)
            if len(ribs) < 3 and not sheets:
                # Ribs that are bodies of their own leave the plate's underside unbroken.
                ribs, flats = (_within(girder, solids, along, offset, z) for z in ((floor + crest) / 2, floor + 0.5))
            troughs = tuple(
                Trough(start, end, tuple((a, b) for a, b in flats if a < end and b > start and b - a > 5))
                for start, end in ribs
            )
            return Profile(across, round(off_axis if across else 90 - off_axis, 2), crest - floor, troughs)
    return None


def _cut(corners: Floats, axis: int, at: float) -> Floats:
    """The segments, (n, 2, 3), in which a plane cuts the triangles."""
    first, second = corners.reshape(-1, 3), np.roll(corners, -1, axis=1).reshape(-1, 3)
    crossing = (first[:, axis] > at) != (second[:, axis] > at)
    first, second = first[crossing], second[crossing]
    share = (at - first[:, axis]) / (second - first)[:, axis]
    return (first + share[:, None] * (second - first)).reshape(-1, 2, 3)


def _levels(segments: Floats) -> tuple[float, float] | None:
    """Those of the troughs' floor and of the crests."""
    if not len(segments):
        return None
    (u, z), level = segments.transpose(2, 0, 1), np.abs(np.diff(segments[:, :, 1]))[:, 0] < 0.5
    base, top = float(z.min()), float(z.max())
    if top - base < _LOWEST_RIB:
        return None
    floor = _widest_level(u, z, level & (z[:, 0] < base + 3), base)
    crest = _widest_level(u, z, level & (z[:, 0] > (base + top) / 2), top)
    return floor, crest


def _within(girder: Girder, solids: Sequence[Solid], along: int, offset: float, level: float) -> list[Stretch]:
    """Where a level line across the ribs lies in concrete."""
    reach = girder.length
    ends = np.array([[offset, offset, level]] * 2)
    ends[:, along] = -reach, reach
    start, end = girder.frame.world(ends)[:, None]
    line, enter, leave = map(np.concatenate, zip(*(solid.clip(start, end) for solid in solids), strict=True))
    _, enter, leave = merged_stretches(line, enter, leave, 1e-6)
    shares = np.c_[np.where(enter > 0, enter, -np.inf), np.where(leave < 1, leave, np.inf)]
    return [(a, b) for a, b in ((2 * shares - 1) * reach).tolist()]


def _widest_level(u: Floats, z: Floats, among: Floats, otherwise: float) -> float:
    """The level that most of these flats lie on; of a sheet's two faces, the upper."""
    if not among.any():
        return otherwise
    heights, widths = z[among, 0], np.abs(u[among, 1] - u[among, 0])
    _, group = np.unique(np.round(heights, 1), return_inverse=True)
    widest = heights[group == np.bincount(group, widths).argmax()][0]
    return float(heights[np.abs(heights - widest) < 2.6].max())


def _below(segments: Floats, level: float) -> list[Stretch]:
    """Where nothing rises above the level. Under an overhang that gives a dovetail rib's narrowest width."""
    rising = np.where((segments[:, 0, 1] > segments[:, 1, 1])[:, None, None], segments[:, ::-1], segments)
    (u0, z0), (u1, z1) = rising[rising[:, 1, 1] > level].transpose(1, 2, 0)
    u0 = u0 + (u1 - u0) * np.clip((level - z0) / np.maximum(z1 - z0, 1e-9), 0, 1)
    stretches, reached = [], -np.inf
    for start, end in sorted(zip(np.minimum(u0, u1).tolist(), np.maximum(u0, u1).tolist(), strict=True)):
        if start > reached + 3:
            stretches.append((reached, start))
        reached = max(reached, end)
    return [*stretches, (reached, np.inf)]
