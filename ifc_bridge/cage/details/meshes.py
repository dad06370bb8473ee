"""Laps between sheets of welded mesh: which wires are the main ones, and how the sheets lie."""

from __future__ import annotations

from functools import cache

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Frame, length
from ..cage import Cage
from .lap_zones import LapZones


@frozen
class MeshLaps:
    """One row for each row of the member's LapZones; meaningful where those are `of_meshes`."""

    main: Flags
    # One sheet lies on the other; otherwise their main wires are in one plane.
    layered: Flags
    area_per_metre: Floats
    # Of the wires that cross the lap.
    cross_pitch: Floats


def mesh_laps(cage: Cage, member: int, zones: LapZones) -> MeshLaps:
    bars, laps = cage.bars, zones.laps

    @cache
    def wires(owner: int, along: tuple[float, ...], parallel: bool) -> tuple[float, float]:
        """The pitch and the area per metre of a sheet's wires in one direction."""
        own = np.arange(*np.searchsorted(bars.owner, [owner, owner + 1]))
        legs = cage.shapes.longest[own]
        legs = legs[(np.abs(bars.direction[legs] @ along) > 0.7) == parallel]
        if len(legs) < 2:
            return 0.0, 0.0
        across = Frame.facing(np.zeros(3), bars.direction[legs[0]]).local(bars.start[legs])[:, :2]
        pitch = max(float(length(np.ptp(across, axis=0))) / (len(legs) - 1), 1.0)
        return pitch, 1000 * float(bars.area[bars.bar_of[legs]].mean()) / pitch

    area, cross_pitch, cross_area = np.zeros((3, len(laps)))
    for row in np.flatnonzero(zones.of_meshes).tolist():
        sheet = int(bars.owner[zones.bar[row]]), tuple(np.round(laps.along[row], 2).tolist())
        (_, area[row]), (cross_pitch[row], cross_area[row]) = wires(*sheet, True), wires(*sheet, False)
    apart = np.abs((bars.start[laps.a] - bars.start[laps.b]) @ cage.forms[member].normal)
    return MeshLaps(area >= 0.98 * cross_area, apart > 0.75 * bars.diameter[zones.bar], area, cross_pitch)
