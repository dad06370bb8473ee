"""The bends of main bars, and the concrete that each bears on."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, ranges
from ..cage import Cage
from ..roles import Role
from ..shapes import Bends
from .clearances import room_beside
from .crossings import thickest_inside


def bends_of(cage: Cage, bars: Ints) -> Bends:
    every = cage.shapes.bends
    first = np.searchsorted(every.bar, bars)
    return every[ranges(first, np.searchsorted(every.bar, bars, side="right") - first)]


@frozen
class BendZones:
    bends: Bends
    # Half the pitch, or the cover and half a diameter where that is less.
    a_b: Floats
    waived: Flags


def bend_zones(cage: Cage, member: int, own: Ints) -> BendZones:
    bars = cage.bars
    bends = bends_of(cage, own[cage.role[own] <= Role.STARTER])
    # A crank presses on the concrete too little to matter, and a sharp corner has no radius to judge.
    bends = bends[(bends.radius > 0) & (bends.degrees > 20)]
    diameter, first, last = (
        bars.diameter[bends.bar],
        bars.first_segment[bends.bar],
        bars.first_segment[bends.bar + 1] - 1,
    )
    legs = np.array([np.maximum(bends.first - 1, first), np.minimum(bends.last + 1, last)])
    half_pitch = (room_beside(cage)[legs].min(axis=0) + diameter) / 2
    to_face = np.maximum(cage.side_cover(legs).max(axis=0), 0) + diameter / 2
    past = np.minimum(
        bars.station[bends.first], bars.length[bends.bar] - bars.station[bends.last] - bars.path[bends.last]
    )
    waived = past <= 5 * diameter + 1 + bars.error[bends.bar]
    inner = np.flatnonzero(~waived & (to_face > half_pitch))
    if len(inner):
        waived[inner] = thickest_inside(cage, bends[inner], 0.0, cage.bars_near(member)) >= diameter[inner] - 0.01
    return BendZones(bends, np.minimum(half_pitch, to_face), waived)
