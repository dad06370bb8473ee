"""The anchored ends of one member, each with what surrounds it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....checks.frozen import frozen, frozen_value
from ...geometry.vectors import Flags, Floats, dot, each_once, indices_by, length, slices_of
from ...structure import Kind
from ..batches import InBatches
from ..cage import Cage, once
from ..roles import Role
from ..splices import TOUCHING
from .anchorages import Anchorages, anchorages, hangers
from .bond_zones import BondZones, bond_zones
from .clearances import room_beside
from .crossings import crossings, nearest_passes


@frozen_value
class LinksRound:
    """The bars anchored together at one face of a support, and the links along them."""

    layers: int
    bars_per_layer: int
    area_along_face: float
    area_across_face: float
    pitch: float


@frozen
class AnchorageZones:
    cage: Cage
    member: int
    ends: Anchorages
    bond: BondZones
    # The cross bars that touch the anchored length, as welded ones do.
    touching_count: Floats
    touching_diameter: Floats
    # To the next bar of the layer, between axes.
    pitch: Floats
    # A bar that the member can do without at this support: a slab's distribution bar, a beam's thin hanger.
    may_be_curtailed: Flags

    def links_round(self, row: int) -> LinksRound:
        cage, ends, form = self.cage, self.ends, self.cage.forms[self.member]
        bars, along = cage.bars, ends.along[row]
        offsets = ends.face - ends.face[row]
        together = (ends.along @ along > 0.9) & (np.abs(offsets @ along) < 50) & (length(offsets) < 600)
        levels = (offsets @ form.normal)[together]
        levels = np.round(levels[np.abs(levels) < max(form.size[2] / 3, 100)] / bars.diameter[ends.bar[row]])
        near = cage.bars_near(self.member)
        start, reach = ends.face[row][None], np.array([max(form.size[1:].min(), 200.0)])
        legs = crossings(cage, start, start + ends.straight[row] * along, reach, near[cage.role[near] == Role.LINK])
        is_tail = (legs.segment == bars.first_segment[legs.bar]) | (
            legs.segment == bars.first_segment[legs.bar + 1] - 1
        )
        legs = legs[~(is_tail & cage.shapes.closed[legs.bar])]
        upright = np.abs(bars.direction[legs.segment] @ form.normal) > 0.7
        flat = nearest_passes(legs[~upright])
        stations = each_once(np.round(legs.station))
        return LinksRound(
            layers=len(each_once(levels)),
            bars_per_layer=int(np.unique(levels, return_counts=True)[1].max()),
            area_along_face=float(bars.area[flat.bar].sum()),
            area_across_face=float(bars.area[legs.bar[upright]].sum()),
            pitch=float(np.diff(stations).max() if len(stations) > 1 else ends.straight[row]),
        )


def anchorage_zones(cage: Cage, member: int) -> AnchorageZones | None:
    return _in_batches(cage).take(member)


@once
def _in_batches(cage: Cage) -> InBatches[AnchorageZones | None]:
    rows_of = indices_by(anchorages(cage).member)

    def measure(members: list[int]) -> Sequence[AnchorageZones | None]:
        if members[0] not in rows_of:
            return [None]
        return _zones(cage, members, anchorages(cage)[np.concatenate([rows_of[member] for member in members])])

    return InBatches(measure, rows_of)


def _zones(cage: Cage, members: list[int], ends: Anchorages) -> list[AnchorageZones]:
    bars = cage.bars
    diameter = bars.diameter[ends.bar]
    tips = ends.face + np.maximum(ends.straight, 1)[:, None] * ends.along
    bond = bond_zones(cage, ends.member, ends.leg, ends.face, tips, np.zeros(len(ends)))
    passes = bond.passes
    passes = passes[passes.distance <= (diameter[passes.row] + bars.diameter[passes.bar]) / 2 + TOUCHING]
    passes = passes[~cage.wire[ends.bar[passes.row]] | (bars.owner[passes.bar] == bars.owner[ends.bar[passes.row]])]
    thinnest = np.full(len(ends), np.inf)
    np.minimum.at(thinnest, passes.row, bars.diameter[passes.bar])
    count = np.bincount(passes.row, minlength=len(ends))
    pitch = room_beside(cage)[ends.leg] + diameter
    columns = count, np.where(count, thinnest, 0), pitch, hangers(cage, ends.member, ends.bar) | _spare(cage, ends)
    return [
        AnchorageZones(cage, member, ends[rows], bond.part(rows), *(column[rows] for column in columns))
        for member, rows in zip(members, slices_of(ends.member, members), strict=True)
    ]


def _spare(cage: Cage, ends: Anchorages) -> Flags:
    """Which ends in slabs are of distribution bars, or lie at an edge where enough others are anchored."""
    bars, forms = cage.bars, cage.form_table
    secondary, reinforced = np.zeros((2, len(ends)), dtype=bool)
    slabs = each_once(ends.member[forms.of_kind(Kind.SLAB)[ends.member]]).tolist()
    for slab, rows in zip(slabs, slices_of(ends.member, slabs), strict=True):
        own = cage.hosted_bars(slab)
        own = own[cage.role[own] == Role.MAIN]
        steel = ((bars.area[own] * bars.length[own]) @ cage.shapes.spread[own].reshape(-1, 9)).reshape(3, 3)
        secondary[rows] = dot(ends.along[rows] @ steel, ends.along[rows]) < 0.4 * steel.trace()
        reinforced[rows] = len(own) > 0
    # Only half of a slab's span steel has to be anchored at a support.
    anchored = ends.length >= np.maximum(10 * bars.diameter[ends.bar], 100) - 1
    at_top, station = forms.level(ends.member, ends.face) > 0, np.round(dot(ends.face, ends.along) / 100)
    keys = np.array([ends.member, *np.round(ends.along, 1).T, station, at_top])
    order, edge = np.lexsort(keys), np.zeros(len(ends), dtype=int)
    edge[order[1:]] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0).cumsum()
    enough = 2 * np.bincount(edge, anchored) >= np.bincount(edge)
    return reinforced & (secondary | enough[edge])
