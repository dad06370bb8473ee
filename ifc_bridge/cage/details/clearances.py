"""The gaps that the least clear spacing concerns: parallel bars that are not meant to touch."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, dot, each_once, firsts_of_each, is_in, slices_of
from ..cage import NEIGHBOUR_REACH, Cage, once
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
    roomy = np.flatnonzero(~is_in(cage.host, near.member[near.gap > 0]))
    wide, bar_of = cage.parallel_legs(roomy, _WIDE_REACH), cage.bars.bar_of
    wide = wide[cage.host[bar_of[wide.a]] == cage.host[bar_of[wide.b]]]
    every = near.followed_by(_between_legs(cage, wide, beyond=TOUCHING), _between_links(cage))
    every = every[every.member.argsort(kind="stable")]
    members = each_once(every.member).tolist()
    return {member: every[rows] for member, rows in zip(members, slices_of(every.member, members), strict=True)}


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
    linear = cage.form_table.linear
    # Between two members' bars, the gap is that of the beam or column.
    to_b = (linear[cage.host[b]] > linear[cage.host[a]]) | (cage.host[a] < 0)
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


def _between_links(cage: Cage) -> Clearances:
    """From each set of links to the next, along each beam or column."""
    bars, shapes, forms = cage.bars, cage.shapes, cage.form_table
    links = np.flatnonzero((cage.role == Role.LINK) & ~shapes.helix & forms.linear[cage.host])
    links = links[shapes.share_along(links, forms.axis[cage.host[links]]) < 0.02]
    stations = dot(shapes.centre[links], forms.axis[cage.host[links]])
    order = np.lexsort((stations, cage.host[links]))
    links, stations, member = links[order], stations[order], cage.host[links[order]]
    thickest = np.zeros(len(cage.members))
    np.maximum.at(thickest, member, bars.diameter[links])
    # A crowd of close links is one set if it is short; in a longer one, only links that touch are.
    step, diameter, opens = np.diff(stations, prepend=0.0), thickest[member], firsts_of_each(member)
    new_crowd = opens | (step > diameter + _SET_GAP)
    firsts = np.flatnonzero(new_crowd)
    long_crowd = (np.maximum.reduceat(stations, firsts) - stations[firsts] > _SET_LENGTH)[new_crowd.cumsum() - 1]
    second = np.flatnonzero(~opens & (new_crowd | (long_crowd & (step > diameter + TOUCHING + 0.01))))
    a, b, apart, member = links[second - 1], links[second], step[second], member[second]
    on_a = bars.point_on(shapes.longest[a], np.full(len(a), 0.5))
    return Clearances(
        member=member,
        bar_a=a,
        bar_b=b,
        gap=apart - (bars.diameter[a] + bars.diameter[b]) / 2,
        diameter=np.maximum(bars.diameter[a], bars.diameter[b]),
        error=bars.error[a] + bars.error[b],
        of_tail=np.zeros(len(a), dtype=bool),
        on_a=on_a,
        on_b=on_a + apart[:, None] * forms.axis[member],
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
