"""The anchored ends of one member, each with what surrounds it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, dot, each_once, indices_by, length
from ...structure import Kind
from ..cage import Cage
from ..roles import Role
from ..splices import TOUCHING
from .anchorages import Anchorages, anchorages, hangers
from .bond_zones import BondZones, bond_zones
from .clearances import room_beside
from .crossings import crossings, nearest_passes


@dataclass(frozen=True)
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
    if (ends := anchorages(cage, member)) is None:
        return None
    bars = cage.bars
    diameter = bars.diameter[ends.bar]
    tips = ends.face + np.maximum(ends.straight, 1)[:, None] * ends.along
    bond = bond_zones(cage, member, ends.leg, ends.face, tips, np.zeros(len(ends)))
    passes = bond.passes
    passes = passes[passes.distance <= (diameter[passes.row] + bars.diameter[passes.bar]) / 2 + TOUCHING]
    passes = passes[~cage.wire[ends.bar[passes.row]] | (bars.owner[passes.bar] == bars.owner[ends.bar[passes.row]])]
    thinnest = np.full(len(ends), np.inf)
    np.minimum.at(thinnest, passes.row, bars.diameter[passes.bar])
    count = np.bincount(passes.row, minlength=len(ends))
    pitch = room_beside(cage)[ends.leg] + diameter
    return AnchorageZones(
        cage, member, ends, bond, count, np.where(count, thinnest, 0), pitch, _dispensable(cage, member, ends)
    )


def _dispensable(cage: Cage, member: int, ends: Anchorages) -> Flags:
    bars, form, kind = cage.bars, cage.forms[member], cage.members[member].kind
    diameter, level = bars.diameter[ends.bar], form.frame.local(ends.face)[:, 2]
    own = cage.hosted_bars(member)
    own = own[cage.role[own] == Role.MAIN]
    if kind is Kind.BEAM:
        return hangers(cage, member, ends.bar)
    if kind is not Kind.SLAB or not len(own):
        return np.zeros(len(ends), dtype=bool)
    steel = np.einsum("i,ijk->jk", bars.area[own] * bars.length[own], cage.shapes.spread[own])
    secondary = dot(ends.along @ steel, ends.along) < 0.4 * np.trace(steel)
    # Only half of a slab's span steel has to be anchored at a support.
    enough = np.zeros(len(ends), dtype=bool)
    anchored = ends.length >= np.maximum(10 * diameter, 100) - 1
    edge = np.c_[np.round(ends.along, 1), np.round(dot(ends.face, ends.along) / 100), level > 0]
    for rows in indices_by(np.unique(edge, axis=0, return_inverse=True)[1].reshape(-1)).values():
        enough[rows] = anchored[rows].mean() >= 0.5
    return secondary | enough
