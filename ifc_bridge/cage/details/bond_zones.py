"""What surrounds a lap or an anchorage: the casting position, and the cross bars that confine it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import grouped, overlapping_in_groups
from ...geometry.solid import merged_stretches
from ...geometry.vectors import UP, Flags, Floats, Ints, dot, each_once, indices_by
from ...structure import Kind
from ..cage import Cage
from ..roles import Role
from .clearances import room_beside
from .crossings import Among, Crossings, crossings, nearest_passes

_TALLEST_POUR = 20_000.0


def good_bond(cage: Cage, member: int | Ints, points: Floats, directions: Floats) -> Flags:
    """EN 1992-1-1 figure 8.2, for points of bars in one member or each in its own. A beam is poured with its slab."""
    good = np.abs(directions[:, 2]) >= np.sin(np.radians(45)) - 1e-9
    if not len(rows := np.flatnonzero(~good)):
        return good
    members = np.full(len(points), member)[rows]
    forms, solids = cage.form_table.including(members), cage.solids
    # A bar in a support was cast as it was in the span that it comes from.
    local, inside = forms.local(members, points[rows]), forms.size[members, :2] / 2 - 20
    local[:, :2] = np.minimum(np.maximum(local[:, :2], -inside), inside)
    points = forms.origin[members] + (local[:, None] @ forms.axes[members])[:, 0]
    below, above, distinct = points - _TALLEST_POUR * UP, points + _TALLEST_POUR * UP, each_once(members)
    poured, firsts = grouped([_poured_with(cage, each) for each in distinct.tolist()])
    boxes = below, above, solids.low[poured], solids.high[poured]
    line, solid = overlapping_in_groups(*boxes, distinct.searchsorted(members), firsts)
    index, enter, leave = solids.clip(poured[solid], below.take(line, 0), above.take(line, 0))
    index, enter, leave = merged_stretches(line[index], enter, leave, 1 / _TALLEST_POUR)
    holds = (enter <= 0.5) & (leave >= 0.5)
    height, depth = (np.round(2 * _TALLEST_POUR * share[holds], 1) for share in (0.5 - enter, leave - 0.5))
    good[rows[index[holds]]] = np.where(height + depth <= 600, height <= 250, depth >= 300)
    return good


def _poured_with(cage: Cage, member: int) -> Ints:
    floor = cage.form_table.of_kind(Kind.BEAM, Kind.SLAB)
    return np.array([member, *(other for other in cage.near[member] if floor[member] and floor[other])])


@frozen
class BondZones:
    """Straight lengths of bar, each with what its bond depends on."""

    good: Flags
    cd: Floats
    # K of figure 8.4, and the area of the cross bars that it applies to.
    K: Floats
    cross_area: Floats
    # Each passing of a cross bar.
    passes: Crossings

    def part(self, rows: slice) -> BondZones:
        passes = self.passes[slice(*self.passes.row.searchsorted([rows.start, rows.stop]).tolist())]
        passes = replace(passes, row=passes.row - rows.start)
        return BondZones(self.good[rows], self.cd[rows], self.K[rows], self.cross_area[rows], passes)


def bars_around(cage: Cage, member: int, legs: Ints) -> Ints:
    """The bars near a member, and those of the next span where some legs come from beyond a support."""
    hosts = set(cage.host[cage.bars.bar_of[legs]].reshape(-1).tolist()) - {-1, member, *cage.near[member]}
    near = cage.bars_near(member)
    return each_once(np.concatenate([near, *map(cage.touching_bars, hosts)])) if hosts else near


def bond_zones(cage: Cage, members: Ints, legs: Ints, starts: Floats, ends: Floats, spread: Floats) -> BondZones:
    """`legs` holds the one or two legs of each zone; `spread` is how far their axes lie from the zone's."""
    bars, forms, count = cage.bars, cage.form_table, len(starts)
    legs, linear, rows_of = legs.reshape(count, -1), forms.linear[members], indices_by(members)
    own = bars.bar_of[legs]
    diameter = bars.diameter[own].max(axis=1)
    cd = np.maximum(np.minimum(cage.side_cover(legs), room_beside(cage)[legs] / 2).min(axis=1), 0)
    # A cross bar holds a main bar from up to two layers away.
    around = Among.by_member(members, lambda member: bars_around(cage, member, legs[rows_of[member]]))
    found = crossings(cage, starts, ends, spread + 2.5 * diameter + 40, around)
    counts = (found.bar != own[:, 0][found.row]) & (found.bar != own[:, -1][found.row])
    counts &= (cage.role[found.bar] != Role.SECONDARY) & ~(linear[found.row] & cage.running[found.segment])
    found = found[counts]
    passes, middle = nearest_passes(found), (starts + ends) / 2
    level = np.abs(forms.level(members, middle))
    further_out = np.abs(forms.level(members[passes.row], passes.point)) > level[passes.row] + 1
    confines = (cage.role[passes.bar] == Role.LINK) | (further_out & ~linear[passes.row])
    cross_area = np.bincount(passes.row, bars.area[passes.bar] * confines, count)
    # In a link's corner, two legs at right angles lie against the bar.
    tight = (cage.role[found.bar] == Role.LINK) & (found.distance < (spread + diameter)[found.row] + 12)
    row, direction = found.row[tight], bars.direction.take(found.segment[tight], 0)
    sideways = np.abs(dot(direction, forms.normal.take(members[row], 0))) < 0.5
    in_corner = (np.bincount(row, sideways, count) > 0) & (np.bincount(row, ~sideways, count) > 0)
    K = np.where(in_corner, 0.1, 0.05) * (np.bincount(passes.row, confines, count) > 0)
    return BondZones(good_bond(cage, members, middle, bars.direction[legs[:, 0]]), cd, K, cross_area, passes)
