"""The laps of one member, each with the share of the steel that laps with it and the laps beside it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....checks.frozen import frozen, frozen_value
from ...geometry.pairs import PARALLEL, grouped, overlapping_in_groups
from ...geometry.vectors import Flags, Floats, Ints, dot, each_once, indices_by, least_of_each, length, slices_of
from ...structure import Kind
from ..batches import InBatches
from ..cage import NOTHING, Cage, once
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
    return _in_batches(cage).take(member)


@once
def _in_batches(cage: Cage) -> InBatches[LapZones | None]:
    splices = ~ends_in_supports(cage)
    rows_of = {member: rows[splices[rows]] for member, rows in lap_members(cage).items() if member >= 0}
    rows_of = {member: rows for member, rows in rows_of.items() if len(rows)}

    def measure(members: list[int]) -> Sequence[LapZones | None]:
        if members[0] not in rows_of:
            return [None]
        rows, firsts = grouped([rows_of[member] for member in members])
        return _zones(cage, members, cage.laps[rows], firsts)

    return InBatches(measure, rows_of)


def _zones(cage: Cage, members: list[int], laps: Laps, firsts: Ints) -> list[LapZones]:
    """`firsts` says where each member's laps begin."""
    forms, group = cage.form_table, np.arange(len(members)).repeat(np.diff(firsts))
    member = np.array(members)[group]
    bars = cage.bars
    legs = np.c_[laps.a, laps.b]
    diameters = bars.diameter[bars.bar_of[legs]]
    half = laps.along * laps.length[:, None] / 2
    spread = (laps.gap + diameters.mean(axis=1)) / 2
    bond = bond_zones(cage, member, legs, laps.middle - half, laps.middle + half, spread)

    row, other, along, across = _beside(
        cage, member, laps, (laps.middle - half, laps.middle + half), group, firsts, 1.0
    )
    together = np.abs(along) <= 0.65 * laps.length[row]
    areas = bars.area[bars.bar_of[legs]].max(axis=1)
    lapped = np.bincount(row[together], areas[other[together]], len(laps))

    runs, run_firsts = grouped([cage.run_rows_near(each) for each in members])
    steel = cage.runs[runs]
    in_row, run, _, _ = _beside(cage, member, laps, (steel.start, steel.end), group, run_firsts, 0.0)
    total = np.bincount(in_row, bars.area[steel.bar[run]], len(laps))
    apart = np.abs(forms.level(member[in_row], steel.start.take(run, 0)) - forms.level(member, laps.middle)[in_row])
    layered = np.bincount(in_row, apart > 1.5 * diameters.max(axis=1)[in_row] + 10, len(laps)) > 0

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
    return [
        LapZones(
            laps=laps[rows],
            bar=thinner[rows],
            of_meshes=of_meshes[rows],
            may_be_chance=by_chance[rows],
            bond=bond.part(rows),
            lapped_share=share[rows],
            several_layers=layered[rows],
            gap_to_next=gap[rows],
            stagger=stagger[rows],
        )
        for rows in slices_of(member, members)
    ]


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
    cage: Cage, member: Ints, laps: Laps, lines: tuple[Floats, Floats], group: Ints, firsts: Ints, extra: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Parallel lines at a lap's face that come within `extra` lap lengths of the section through its middle.

    Each lap looks at the lines of its group. Returns the lap, the line, and the offset of the line's middle along
    and across the lap.
    """
    forms, owner = cage.form_table, each_once(member).repeat(np.diff(firsts))
    # In the member's own frame, the boxes round the lines are thin however the model is turned.
    starts, ends = (forms.local(owner, points) for points in lines)
    middle, along = forms.local(member, laps.middle), np.vecdot(forms.axes[member], laps.along[:, None])
    linear, size, margin, steps = forms.linear[member], forms.size[member], extra * laps.length, ends - starts
    # In a plate the strip runs across the lap only; a line that is not quite parallel may drift out of it.
    strip = np.minimum(_STRIP * np.sqrt(np.abs(1 - along**2)) + 0.1 * margin[:, None] + 1, _STRIP)
    reach = np.where(linear[:, None], length(size[:, 1:])[:, None], strip) + np.abs(along) * margin[:, None]
    boxes = middle - reach, middle + reach, np.minimum(starts, ends), np.maximum(starts, ends)
    row, line = overlapping_in_groups(*boxes, group, firsts)
    advance = dot(steps.take(line, 0), along.take(row, 0))
    keep = np.flatnonzero(np.abs(advance) >= PARALLEL * length(steps)[line])
    row, line, advance = row[keep], line[keep], advance[keep]
    offset = starts.take(line, 0) - middle.take(row, 0)
    first = dot(offset, along.take(row, 0))
    keep = (np.minimum(first, first + advance) <= margin[row]) & (np.maximum(first, first + advance) > -margin[row])
    offset -= (first / advance)[:, None] * steps.take(line, 0)

    across, rise, own_z, half_z = length(offset), np.abs(offset[:, 2]), middle[:, 2][row], size[:, 2][row] / 2
    y, z = middle[:, 1][row] + offset[:, 1], own_z + offset[:, 2]
    same_face = (np.abs(along[:, 2]) > 0.5)[row] | (own_z * z > 0) | (rise < 20)
    in_plate = (across <= _STRIP) & same_face & (np.abs(z) < half_z + np.abs(own_z))
    beam = forms.of_kind(Kind.BEAM)[member]
    in_depth = np.where(beam[row], rise < np.maximum(size[:, 2] / 3, 60)[row], np.abs(z) < half_z)
    keep = np.flatnonzero(keep & np.where(linear[row], (np.abs(y) < size[:, 1][row] / 2) & in_depth, in_plate))
    return row[keep], line[keep], first[keep] + advance[keep] / 2, across[keep]


@frozen_value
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
    passes_of, near = indices_by(passes.row), bars_around(cage, member, np.concatenate([laps.a, laps.b]))
    # Outwards from both ends of each lap.
    both, outwards = np.tile(np.arange(len(rows)), 2), np.concatenate([-laps.along, laps.along])
    ends = laps.middle[both] + outwards * laps.length[both, None] / 2
    reach = 3 * cage.bars.diameter[zones.bar[rows]] + 40 + laps.gap / 2
    past, first = crossings(cage, ends, ends + 500 * outwards, reach[both], near), np.full(len(both), 500.0)
    np.minimum.at(first, past.row, past.station)
    beyond = first.reshape(2, -1).max(axis=0, initial=0.0)
    found = []
    for row, span, past_ends in zip(rows.tolist(), laps.length.tolist(), beyond.tolist(), strict=True):
        own = passes[passes_of.get(row, NOTHING)]
        stations, third, areas = np.sort(own.station), span / 3 + 1, cage.bars.area[own.bar]
        area = min(areas[own.station <= third].sum(), areas[own.station >= span - third].sum())
        gaps = np.diff(stations) if len(own) > 1 else np.array([span])
        outer = (stations[1:] <= third) | (stations[:-1] >= span - third)
        pitch = gaps[outer].max() if outer.any() else max(gaps[0], gaps[-1])
        links = not {Role.LINK, Role.U_BAR}.isdisjoint(cage.role[own.bar].tolist())
        found.append(Confinement(round(float(area), 1), round(float(pitch), 1), links, round(past_ends, 1)))
    return found
