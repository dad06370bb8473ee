"""The gaps that the least clear spacing concerns: parallel bars that are not meant to touch."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once, indices_by, is_in, runs
from ..cage import NEIGHBOUR_REACH, NOTHING, Cage, once
from ..roles import Role
from ..splices import TOUCHING, Neighbours

# Where no two bars of a member are near, its least gap is looked for this far.
_WIDE_REACH = 700.0
# Links within this length of a member, and close together, are one set.
_SET_LENGTH, _SET_GAP = 60.0, 25.0


@frozen
class Clearances(Rows):
    """Each gap belongs to one member, or to -1. `diameter` is that of the larger bar or bundle."""

    member: Ints
    bar_a: Ints
    bar_b: Ints
    gap: Floats
    diameter: Floats
    error: Floats
    # One of the two legs is only the tail of a hook.
    of_tail: Flags
    on_a: Floats
    on_b: Floats
    along: Floats


@once
def clearances(cage: Cage) -> dict[int, Clearances]:
    """By member. A negative gap is two bars drawn into each other."""
    near = _between_legs(cage, cage.neighbours)
    found = []
    for member in np.setdiff1d(cage.host, near.member[near.gap > 0]).tolist():
        found.append(_between_legs(cage, cage.parallel_legs(cage.hosted_bars(member), _WIDE_REACH), beyond=TOUCHING))
    found += [_between_links(cage, member) for member in each_once(cage.host[cage.role == Role.LINK]).tolist()]
    every = near.followed_by(*filter(None, found))
    return {member: every[rows] for member, rows in indices_by(every.member).items()}


def _between_legs(cage: Cage, pairs: Neighbours, beyond: float = -np.inf) -> Clearances:
    bars = cage.bars
    a, b = bars.bar_of[pairs.a], bars.bar_of[pairs.b]
    error = bars.error[a] + bars.error[b]
    role_a, role_b = cage.role[a], cage.role[b]
    counts = (pairs.passing == 0) & (pairs.overlap > 3 * np.maximum(bars.diameter[a], bars.diameter[b]))
    counts &= (np.abs(pairs.gap) > TOUCHING + error + 0.01) & (pairs.gap > beyond)
    counts &= (
        (role_a != Role.SECONDARY) & (role_b != Role.SECONDARY) & ((role_a == Role.U_BAR) == (role_b == Role.U_BAR))
    )
    counts &= ~(cage.wire[a] | cage.wire[b]) | (bars.owner[a] == bars.owner[b])
    if len(cage.drilled):
        counts &= ~(np.isin(a, cage.drilled[:, 0]) & np.isin(b, cage.drilled[:, 0]))
    # Lapped bars may be close on every leg: at a crank, at a hook.
    lapped = cage.neighbours[(cage.neighbours.passing != 0) & (cage.neighbours.gap < 50)]
    counts &= ~is_in(a * len(bars) + b, bars.bar_of[lapped.a] * len(bars) + bars.bar_of[lapped.b])
    bundle_of = np.arange(len(bars))
    for bundle in cage.bundles:
        bundle_of[bars.bar_of[bundle.legs]] = bundle_of[bundle.bars[0]]
    counts &= bundle_of[a] != bundle_of[b]

    pairs, a, b = pairs[counts], a[counts], b[counts]
    linear = np.array(
        [member >= 0 and cage.forms[member].linear for member in np.r_[cage.host[a], cage.host[b]].tolist()]
    )
    # Between two members' bars, the gap is that of the beam or column.
    to_b = (linear[len(a) :] > linear[: len(a)]) | (cage.host[a] < 0) if len(a) else NOTHING.astype(bool)
    return Clearances(
        member=np.where(to_b, cage.host[b], cage.host[a]),
        bar_a=a,
        bar_b=b,
        gap=pairs.gap,
        diameter=np.maximum(cage.equivalent_diameter[pairs.a], cage.equivalent_diameter[pairs.b]),
        error=error[counts],
        of_tail=~(cage.running[pairs.a] & cage.running[pairs.b]),
        on_a=pairs.on_a,
        on_b=pairs.on_b,
        along=bars.direction[pairs.a],
    )


def _between_links(cage: Cage, member: int) -> Clearances | None:
    """From each set of links to the next, along a beam or column."""
    if member < 0 or not cage.forms[member].linear:
        return None
    bars, shapes, axis = cage.bars, cage.shapes, cage.forms[member].axis
    own = cage.hosted_bars(member)
    links = own[(cage.role[own] == Role.LINK) & ~shapes.helix[own] & (shapes.spread[own] @ axis @ axis < 0.02)]
    if len(links) < 2:
        return None
    stations, diameter = shapes.centre[links] @ axis, float(bars.diameter[links].max())
    sets = []
    for crowd in runs(stations, diameter + _SET_GAP):
        one_set = len(crowd) == 1 or np.ptp(stations[crowd]) <= _SET_LENGTH
        sets += [crowd] if one_set else [crowd[part] for part in runs(stations[crowd], diameter + TOUCHING + 0.01)]
    first, second = np.array([(one[-1], other[0]) for one, other in pairwise(sets)], dtype=int).reshape(-1, 2).T
    a, b, apart = links[first], links[second], stations[second] - stations[first]
    on_a = bars.point_on(shapes.longest[a], np.full(len(a), 0.5))
    return Clearances(
        member=np.full(len(a), member),
        bar_a=a,
        bar_b=b,
        gap=apart - (bars.diameter[a] + bars.diameter[b]) / 2,
        diameter=np.maximum(bars.diameter[a], bars.diameter[b]),
        error=bars.error[a] + bars.error[b],
        of_tail=np.zeros(len(a), dtype=bool),
        on_a=on_a,
        on_b=on_a + apart[:, None] * axis,
        along=bars.direction[shapes.longest[a]],
    )


@once
def room_beside(cage: Cage) -> Floats:
    """Per segment, the clear gap to the nearest parallel leg that it neither laps nor is bundled with."""
    pairs, laps, bars = cage.neighbours, cage.laps, cage.bars
    apart = (pairs.gap > TOUCHING + 0.01) & cage.running[pairs.a] & cage.running[pairs.b]
    pairs = pairs[apart & ~is_in(pairs.a * len(bars.start) + pairs.b, laps.a * len(bars.start) + laps.b)]
    # Nothing was looked for further away than this.
    room = NEIGHBOUR_REACH - bars.diameter[bars.bar_of]
    np.minimum.at(room, np.r_[pairs.a, pairs.b], np.r_[pairs.gap, pairs.gap])
    return room
