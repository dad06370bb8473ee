"""The laps of one member, each with the share of the steel that laps with it and the laps beside it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....checks.frozen import frozen
from ...geometry.pairs import PARALLEL, overlapping_boxes
from ...geometry.vectors import Flags, Floats, Ints, dot, indices_by, is_in, least_of_each, length
from ...structure import Kind
from ..cage import NOTHING, Cage
from ..roles import Role
from ..splices import Laps
from .anchorages import ends_in_supports, hangers, lap_members
from .bond_zones import BondZones, bars_around, bond_zones
from .crossings import crossings

# In a plate, the lapped share is taken over this width on either side.
_STRIP = 1000.0


@frozen
class LapZones:
    laps: Laps
    # The thinner of the two bars.
    bar: Ints
    of_meshes: Flags
    # The two bars may pass each other by chance: one is a hanger, or they lie far apart among continuous steel.
    may_be_chance: Flags
    bond: BondZones
    # The percentage of the steel at this face and section that laps within 0.65 lengths of the lap's middle.
    lapped_share: Floats
    several_layers: Flags
    # To the nearest lap beside it, across and (negative where they overlap) end to end; infinite if there is none.
    gap_to_next: Floats
    stagger: Floats

    def __len__(self) -> int:
        return len(self.laps)


def lap_zones(cage: Cage, member: int) -> LapZones | None:
    rows = lap_members(cage).get(member, NOTHING)
    laps = cage.laps[rows[~ends_in_supports(cage)[rows]]]
    if member < 0 or not len(laps):
        return None
    bars = cage.bars
    legs = np.c_[laps.a, laps.b]
    diameters = bars.diameter[bars.bar_of[legs]]
    half = laps.along * laps.length[:, None] / 2
    spread = (laps.gap + diameters.mean(axis=1)) / 2
    bond = bond_zones(cage, member, legs, laps.middle - half, laps.middle + half, spread)

    row, other, along, across = _beside(cage, member, laps, laps.middle - half, laps.middle + half, extra=1.0)
    together = np.abs(along) <= 0.65 * laps.length[row]
    areas = bars.area[bars.bar_of[legs]].max(axis=1)
    lapped = np.bincount(row[together], areas[other[together]], len(laps))

    steel = cage.runs_near(member)
    in_row, run, _, _ = _beside(cage, member, laps, steel.start, steel.end, extra=0.0)
    total = np.bincount(in_row, bars.area[steel.bar[run]], len(laps))
    form = cage.forms[member]
    apart = np.abs(form.frame.local(steel.start[run])[:, 2] - form.frame.local(laps.middle)[in_row, 2])
    layered = is_in(np.arange(len(laps)), in_row[apart > 1.5 * diameters.max(axis=1)[in_row] + 10])

    gap, stagger = np.full((2, len(laps)), np.inf)
    others = np.flatnonzero((row != other) & (across > 5))
    nearest = others[least_of_each(row[others], np.round(across[others]) * 1e6 + np.abs(along[others]))]
    i, j = row[nearest], other[nearest]
    gap[i] = across[nearest] - _half_widths(cage, laps, i, j) - _half_widths(cage, laps, j, i)
    stagger[i] = np.abs(along[nearest]) - (laps.length[i] + laps.length[j]) / 2
    share = 100 * lapped / np.maximum(total, lapped)
    thinner = bars.bar_of[np.where(diameters[:, 1] < diameters[:, 0], laps.b, laps.a)]
    far_apart = laps.gap > np.maximum(4 * diameters.min(axis=1), 50) + 1
    by_chance = hangers(cage, member, thinner) | (far_apart & (share < 50.5))
    of_meshes = cage.wire[bars.bar_of[laps.a]] & cage.wire[bars.bar_of[laps.b]]
    return LapZones(laps, thinner, of_meshes, by_chance, bond, share, layered, gap, stagger)


def _half_widths(cage: Cage, laps: Laps, own: Ints, towards: Ints) -> Floats:
    """How far a lap's two bars reach from its middle towards another lap."""
    bars = cage.bars
    offset = laps.middle[towards] - laps.middle[own]
    offset -= dot(offset, laps.along[own])[:, None] * laps.along[own]
    offset /= length(offset)[:, None]
    reaches = []
    for leg in (laps.a[own], laps.b[own]):
        beside = bars.point_on(leg, dot(laps.middle[own] - bars.start[leg], bars.direction[leg]) / bars.chord[leg])
        reaches.append(dot(beside - laps.middle[own], offset) + bars.diameter[bars.bar_of[leg]] / 2)
    return np.maximum(*reaches)


def _beside(
    cage: Cage, member: int, laps: Laps, starts: Floats, ends: Floats, *, extra: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Parallel lines at a lap's face that come within `extra` lap lengths of the section through its middle.

    Returns the lap, the line, and the offset of the line's middle along and across the lap.
    """
    form = cage.forms[member]
    width = float(length(form.size[1:])) if form.linear else _STRIP
    reach = width + np.abs(laps.along) * (extra * laps.length)[:, None]
    row, line = overlapping_boxes(
        laps.middle - reach, laps.middle + reach, np.minimum(starts, ends), np.maximum(starts, ends)
    )
    first, second = (
        dot(starts[line] - laps.middle[row], laps.along[row]),
        dot(ends[line] - laps.middle[row], laps.along[row]),
    )
    margin = extra * laps.length[row]
    keep = (np.abs(second - first) >= PARALLEL * length(ends - starts)[line]) & (np.minimum(first, second) <= margin)
    keep &= np.maximum(first, second) > -margin
    row, line, first, second = row[keep], line[keep], first[keep], second[keep]
    point = starts[line] + (first / (first - second))[:, None] * (ends - starts)[line]
    across = length(point - laps.middle[row])
    own, theirs = form.frame.local(laps.middle)[row], form.frame.local(point)
    if not form.linear:
        same_face = (np.abs(laps.along[row] @ form.normal) > 0.5) | (own[:, 2] * theirs[:, 2] > 0)
        same_face |= np.abs(own[:, 2] - theirs[:, 2]) < 20
        keep = (across <= width) & same_face & (np.abs(theirs[:, 2]) < form.size[2] / 2 + np.abs(own[:, 2]))
    elif cage.members[member].kind is Kind.BEAM:
        keep = (np.abs(theirs[:, 1]) < form.size[1] / 2) & (
            np.abs(own[:, 2] - theirs[:, 2]) < max(form.size[2] / 3, 60)
        )
    else:
        keep = (np.abs(theirs[:, 1:]) < form.size[1:] / 2).all(axis=1)
    return row[keep], line[keep], ((first + second) / 2)[keep], across[keep]


@dataclass(frozen=True)
class Confinement:
    """The cross bars of one lap."""

    # In the weaker outer third, one leg of each link.
    area: float
    # The widest gap in the outer thirds.
    pitch: float
    links: bool
    # From an end of the lap to the first cross bar past it; the further of the two.
    beyond_ends: float


def lap_confinement(cage: Cage, member: int, zones: LapZones, rows: Ints) -> list[Confinement]:
    laps, passes = zones.laps[rows], zones.bond.passes
    passes_of, beyond = indices_by(passes.row), np.zeros(len(rows))
    near = bars_around(cage, member, np.r_[laps.a, laps.b])
    for sign in (-1, 1):
        ends = laps.middle + sign * laps.along * laps.length[:, None] / 2
        reach = 3 * cage.bars.diameter[zones.bar[rows]] + 40 + laps.gap / 2
        past = crossings(cage, ends, ends + sign * 500 * laps.along, reach, near)
        first = np.full(len(rows), 500.0)
        np.minimum.at(first, past.row, past.station)
        beyond = np.maximum(beyond, first)
    found = []
    for row, span, past_ends in zip(rows.tolist(), laps.length.tolist(), beyond.tolist(), strict=True):
        own = passes[passes_of.get(row, NOTHING)]
        stations, third, areas = np.sort(own.station), span / 3 + 1, cage.bars.area[own.bar]
        area = min(areas[own.station <= third].sum(), areas[own.station >= span - third].sum())
        gaps = np.diff(stations) if len(own) > 1 else np.array([span])
        outer = (stations[1:] <= third) | (stations[:-1] >= span - third)
        pitch = gaps[outer].max() if outer.any() else max(gaps[0], gaps[-1])
        links = bool(np.isin(cage.role[own.bar], (Role.LINK, Role.U_BAR)).any())
        found.append(Confinement(round(float(area), 1), round(float(pitch), 1), links, round(past_ends, 1)))
    return found
