"""What surrounds a lap or an anchorage: the casting position, and the cross bars that confine it."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.solid import merged_stretches
from ...geometry.vectors import UP, Flags, Floats, Ints, each_once, is_in
from ...structure import Kind
from ..cage import Cage
from ..roles import Role
from .clearances import room_beside
from .crossings import Crossings, crossings, nearest_passes

_TALLEST_POUR = 20_000.0


def good_bond(cage: Cage, member: int, points: Floats, directions: Floats) -> Flags:
    """EN 1992-1-1 figure 8.2, for points of bars in one member. A beam is poured with the slab on it."""
    good = np.abs(directions[:, 2]) >= np.sin(np.radians(45)) - 1e-9
    rows = np.flatnonzero(~good)
    # A bar in a support was cast as it was in the span that it comes from.
    form = cage.forms[member]
    local = form.frame.local(points)
    local[:, :2] = np.clip(local[:, :2], 20 - form.size[:2] / 2, form.size[:2] / 2 - 20)
    points = form.frame.world(local)
    poured = [member]
    if cage.members[member].kind in (Kind.BEAM, Kind.SLAB):
        poured += [other for other in cage.near[member] if cage.members[other].kind in (Kind.BEAM, Kind.SLAB)]
    below, above = points[rows] - _TALLEST_POUR * UP, points[rows] + _TALLEST_POUR * UP
    stretches = zip(*(cage.members[other].solid.clip(below, above) for other in poured), strict=True)
    index, enter, leave = map(np.concatenate, stretches)
    index, enter, leave = merged_stretches(index, enter, leave, 1 / _TALLEST_POUR)
    holds = (enter <= 0.5) & (leave >= 0.5)
    height, depth = (np.round(2 * _TALLEST_POUR * share[holds], 1) for share in (0.5 - enter, leave - 0.5))
    good[rows[index[holds]]] = np.where(height + depth <= 600, height <= 250, depth >= 300)
    return good


@frozen
class BondZones:
    """Straight lengths of bar in one member, each with what its bond depends on."""

    good: Flags
    cd: Floats
    # K of figure 8.4, and the area of the cross bars that it applies to.
    K: Floats
    cross_area: Floats
    # Each passing of a cross bar.
    passes: Crossings


def bars_around(cage: Cage, member: int, legs: Ints) -> Ints:
    """The bars near a member, and those of the next span where some legs come from beyond a support."""
    hosts = set(cage.host[cage.bars.bar_of[legs]].reshape(-1).tolist()) - {-1, member, *cage.near[member]}
    near = cage.bars_near(member)
    return each_once(np.concatenate([near, *map(cage.touching_bars, hosts)])) if hosts else near


def bond_zones(cage: Cage, member: int, legs: Ints, starts: Floats, ends: Floats, spread: Floats) -> BondZones:
    """`legs` holds the one or two legs of each zone; `spread` is how far their axes lie from the zone's."""
    bars, form = cage.bars, cage.forms[member]
    legs = legs.reshape(len(starts), -1)
    diameter = bars.diameter[bars.bar_of[legs]].max(axis=1)
    cd = np.maximum(np.minimum(cage.side_cover(legs), room_beside(cage)[legs] / 2).min(axis=1), 0)
    # A cross bar holds a main bar from up to two layers away.
    found = crossings(cage, starts, ends, spread + 2.5 * diameter + 40, bars_around(cage, member, legs))
    found = found[
        (found.bar[:, None] != bars.bar_of[legs[found.row]]).all(axis=1) & (cage.role[found.bar] != Role.SECONDARY)
    ]
    if form.linear:
        found = found[~cage.running[found.segment]]
    passes = nearest_passes(found)
    middle = (starts + ends) / 2
    further_out = np.abs(form.frame.local(passes.point)[:, 2]) > np.abs(form.frame.local(middle)[passes.row, 2]) + 1
    confining = passes[(cage.role[passes.bar] == Role.LINK) | (further_out & (not form.linear))]
    # In a link's corner, two legs at right angles lie against the bar.
    tight = found[(cage.role[found.bar] == Role.LINK) & (found.distance < (spread + diameter)[found.row] + 12)]
    sideways = np.abs(bars.direction[tight.segment] @ form.normal) < 0.5
    in_corner = is_in(np.arange(len(starts)), np.intersect1d(tight.row[sideways], tight.row[~sideways]))
    K = np.where(in_corner, 0.1, 0.05) * is_in(np.arange(len(starts)), confining.row)
    return BondZones(
        good=good_bond(cage, member, middle, bars.direction[legs[:, 0]]),
        cd=cd,
        K=K,
        cross_area=np.bincount(confining.row, bars.area[confining.bar], len(starts)),
        passes=passes,
    )
