"""Bar ends that are anchored: the length from the face of a support or joint to the end."""

from __future__ import annotations

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.outline_edges import way_out
from ...geometry.pairs import Rows, overlapping_in_groups
from ...geometry.vectors import (
    Flags,
    Floats,
    Ints,
    dot,
    each_once,
    firsts_of_each,
    indices_by,
    least_of_each,
    length,
    ranges,
)
from ...structure import Kind
from ..cage import NOTHING, Cage, once
from ..embedment import Holdings
from ..excursions import Outing
from ..form import FormTable
from ..roles import ALONG, Role

# A bar that goes no further than this past a face stops at it.
_AT_THE_FACE = 10.0
_ON_LINE_SUPPORTS = (Kind.BEAM, Kind.COLUMN, Kind.PILE, Kind.WALL)


@frozen
class Anchorages(Rows):
    """`end` is 0 for a bar's first point and 1 for its last; `leg` passes the face at `face`, heading `along`."""

    member: Ints
    bar: Ints
    end: Ints
    leg: Ints
    face: Floats
    along: Floats
    # Along the centre line, and along the straight part only.
    length: Floats
    straight: Floats
    # Ends in a bend of 90° or more with a tail of 5φ.
    bent: Flags


@once
def working_member(cage: Cage) -> Ints:
    """Per bar, the member that it reinforces: its host, but for a starter the column or wall that it starts."""
    working, held = cage.host.copy(), cage.holdings
    held = held[(cage.role[held.bar] == Role.STARTER) & (held.member != cage.host[held.bar])]
    held = held[cage.form_table.of_kind(Kind.COLUMN, Kind.WALL)[held.member]]
    most = least_of_each(held.bar, -held.length)
    working[held.bar[most]] = held.member[most]
    return working


@once
def lap_members(cage: Cage) -> dict[int, Ints]:
    """The rows of `cage.laps` by member: that one of the two bars' members whose box is nearer to the lap."""
    laps, bar_of = cage.laps, cage.bars.bar_of
    candidates = working_member(cage)[bar_of[np.array([laps.a, laps.b])]]
    forms, outside = cage.form_table, []
    for member in candidates:
        beyond = np.abs(forms.local(member, laps.middle)) - forms.size[member] / 2
        outside.append(np.where(member >= 0, np.round(length(np.maximum(beyond, 0))), np.inf))
    # U-bars round an edge are not main steel, and their legs need no lap length.
    main = (cage.role[bar_of[laps.a]] <= Role.STARTER) & (cage.role[bar_of[laps.b]] <= Role.STARTER)
    return indices_by(np.where(main, np.where(outside[1] < outside[0], candidates[1], candidates[0]), -1))


@once
def _ends_at_supports(cage: Cage) -> Anchorages:
    """In order of the member whose span each end comes from. For a bar through several, that need not be its host."""
    working, held = working_member(cage), cage.holdings
    kinds = np.array([member.kind.value for member in cage.members])
    held = held[(cage.role[held.bar] <= Role.STARTER) & (kinds[held.member] == kinds[working[held.bar]])]
    held = held[(held.member == working[held.bar]) | (held.length > 500)]
    ends = _past_faces(cage, held[held.member.argsort(kind="stable")])
    return ends[np.sort(np.unique(2 * ends.bar + ends.end, return_index=True)[1])]


@once
def ends_in_supports(cage: Cage) -> Flags:
    """Per lap: it is no splice but two anchorages, of beam or slab bars that come into one support from both sides."""
    bars, laps = cage.bars, cage.laps
    ends, anchored = _ends_at_supports(cage), np.zeros(2 * len(bars), dtype=bool)
    anchored[2 * ends.bar + ends.end] = cage.form_table.of_kind(Kind.BEAM, Kind.SLAB)[ends.member]
    return anchored[2 * bars.bar_of[laps.a] + laps.end_a] & anchored[2 * bars.bar_of[laps.b] + laps.end_b]


@once
def anchorages(cage: Cage) -> Anchorages:
    """The anchored ends of main bars, by member. Lapped, coupled, bonded and curtailed ends are not among them."""
    ends = _ends_at_supports(cage)
    return ends[~_spliced_ends(cage)[2 * ends.bar + ends.end]]


@once
def _spliced_ends(cage: Cage) -> Flags:
    """Per bar end, 2 x bar + end."""
    laps, bar_of = cage.laps[~ends_in_supports(cage)], cage.bars.bar_of
    # An edge U-bar beside a bar's end does not continue that bar.
    laps = laps[(cage.role[bar_of[laps.a]] != Role.U_BAR) & (cage.role[bar_of[laps.b]] != Role.U_BAR)]
    spliced = np.zeros(2 * len(cage.bars), dtype=bool)
    for ends in (2 * bar_of[laps.a] + laps.end_a, 2 * bar_of[laps.b] + laps.end_b, cage.butted[0], cage.bonded_ends):
        spliced[ends] = True
    return spliced


def ends_in_the_air(cage: Cage, member: int) -> Ints:
    """The rows of `cage.excursions` that are unspliced ends of a member's main bars, outside all concrete."""
    return _ends_in_the_air(cage).get(member, NOTHING)


@once
def _ends_in_the_air(cage: Cage) -> dict[int, Ints]:
    out = cage.excursions
    at_first, at_last = out.first < 0.1, out.last > cage.bars.length[out.bar] - 0.1
    free = (out.kind == Outing.MEANT) & (cage.role[out.bar] <= Role.STARTER) & (at_first | at_last)
    rows = np.flatnonzero(free & ~_spliced_ends(cage)[2 * out.bar + at_last])
    return {member: rows[own] for member, own in indices_by(working_member(cage)[out.bar[rows]]).items()}


def _end_legs(cage: Cage, held: Holdings) -> tuple[Ints, Ints, Ints]:
    """Of each bar in a member, the first and the last leg that heads for a support: the member, the leg and the end."""
    bars, forms = cage.bars, cage.form_table
    row, legs = np.arange(len(held)).repeat(bars.segment_count[held.bar]), bars.segments_of(held.bar)
    row, legs = row[cage.running[legs]], legs[cage.running[legs]]
    member, direction = held.member[row], bars.direction[legs]
    heading = np.select(
        [forms.of_kind(*_ON_LINE_SUPPORTS)[member], forms.of_kind(Kind.SLAB)[member]],
        [
            np.abs(dot(direction, _running_axes(forms, member))) > ALONG,
            np.abs(dot(direction, forms.normal[member])) < 0.26,
        ],
        cage.role[held.bar[row]] == Role.STARTER,
    )
    row, legs = row[heading], legs[heading]
    outermost = np.flatnonzero(np.r_[firsts_of_each(row), firsts_of_each(row[::-1])[::-1]])
    end, outermost = np.divmod(outermost, max(len(row), 1))
    order = held.member[row[outermost]].argsort(kind="stable")
    return held.member[row[outermost[order]]], legs[outermost[order]], end[order]


def _running_axes(forms: FormTable, members: Ints) -> Floats:
    """As `running_axis`: up a wall, and along anything else."""
    return forms.axes[members, forms.of_kind(Kind.WALL)[members].astype(int)]


def _past_faces(cage: Cage, held: Holdings) -> Anchorages:
    bars, forms = cage.bars, cage.form_table
    # A first leg is run backwards, and a last leg forwards.
    member, leg, end = _end_legs(cage, held)
    along = bars.direction[leg] * (2 * end - 1)[:, None]
    tip, bar = np.where(end[:, None] == 1, bars.end[leg], bars.start[leg]), bars.bar_of[leg]
    back, front = bars.extents(bar, along)
    behind = dot(tip, along) - back
    after = np.where(end == 1, bars.length[bar] - bars.station[leg] - bars.path[leg], bars.station[leg])
    # A bend carries the bar a little further than the end of its leg.
    ahead = np.minimum(front - dot(tip, along), after)

    furthest, past = tip + ahead[:, None] * along, np.full(len(leg), np.nan)
    in_line = forms.of_kind(*_ON_LINE_SUPPORTS)[member]
    starter = ~in_line & ~forms.linear[member] & (cage.role[bar] == Role.STARTER)
    in_slab = forms.of_kind(Kind.SLAB)[member] & ~starter
    for measure, rows in ((_past_line_supports, in_line), (_past_bearings, in_slab), (_past_entry, starter)):
        if rows.any():
            past[rows] = measure(cage, member[rows], furthest[rows], along[rows])
    # The bar must come from the span: one that lies wholly in a support is anchored nowhere.
    rows = np.flatnonzero((past > _AT_THE_FACE) & (behind + ahead - past > 100))
    straight = (past - ahead)[rows]
    bar, end, leg, along = bar[rows], end[rows], leg[rows], along[rows]
    last = bars.segment_at(bar, end)
    bent = (dot(bars.direction[leg], bars.direction[last]) < 0.05) & cage.shapes.straight[last]
    bent &= bars.chord[last] >= 5 * bars.diameter[bar] - 1 - bars.error[bar]
    face, whole = tip[rows] - straight[:, None] * along, straight + after[rows]
    return Anchorages(member[rows], bar, end, leg, face, along, whole, np.maximum(straight, 0), bent)


def _past_line_supports(cage: Cage, members: Ints, tips: Floats, along: Floats) -> Floats:
    """How far each tip lies past the face of the support that it ends in; NaN where it ends in a span."""
    faces = [
        (member, sign, face, support.end - support.start)
        for member in each_once(members).tolist()
        for span in cage.spans(member)
        for sign, support, face in ((-1, span.before, span.start), (1, span.after, span.end))
        if support is not None
    ]
    owner, sign, face, width = np.array(faces).reshape(-1, 4).T
    first = owner.searchsorted(members)
    counts = owner.searchsorted(members, side="right") - first
    row, at = np.arange(len(tips)).repeat(counts), ranges(first, counts)
    axis = _running_axes(cage.form_table, members)
    heading, station = dot(along, axis)[row], dot(tips - cage.form_table.origin[members], axis)[row]
    beyond, past = sign[at] * (station - face[at]), np.full(len(tips), np.nan)
    ends_here = (sign[at] * heading > 0) & (beyond > 0) & (beyond <= width[at] + 1)
    past[row[ends_here]] = beyond[ends_here] / np.abs(heading[ends_here])
    return past


def _past_bearings(cage: Cage, members: Ints, tips: Floats, along: Floats) -> Floats:
    forms, slabs, past = cage.form_table, each_once(members), np.full(len(tips), np.nan)
    by_slab = [[each for each in cage.bearings[slab] if each.kind in (Kind.BEAM, Kind.WALL)] for slab in slabs.tolist()]
    if not (bearings := [bearing for own in by_slab for bearing in own]):
        return past
    outlines = np.array([bearing.outline for bearing in bearings], dtype=object)
    flat, heading = forms.local(members, tips) * (1, 1, 0), np.vecdot(forms.axes[members, :2], along[:, None])
    low, high = (np.pad(corner, ((0, 0), (0, 1))) for corner in np.hsplit(shapely.bounds(outlines), 2))
    firsts = np.cumsum([0, *map(len, by_slab)])
    row, at = overlapping_in_groups(flat, flat, low, high, slabs.searchsorted(members), firsts)
    across = np.abs(dot(along[row], np.array([cage.forms[bearing.member].axis for bearing in bearings])[at])) < 0.75
    within = across & shapely.contains_xy(outlines[at], flat[row, 0], flat[row, 1])
    row, back = row[within], -3000 * heading[row[within]]
    np.fmax.at(past, row, way_out(outlines, at[within], flat[row, :2], back) * length(back))
    return past


def _past_entry(cage: Cage, members: Ints, tips: Floats, along: Floats) -> Floats:
    """For a starter whose upper part is in no member: from where it enters its host."""
    reach = 5000.0
    index, enter, leave = cage.solids.clip(members, tips - reach * along, tips)
    past = np.full(len(tips), np.nan)
    past[index[leave > 1 - 1e-6]] = (1 - enter[leave > 1 - 1e-6]) * reach
    return past


@once
def _thickest_main_bars(cage: Cage) -> Floats:
    thickest, main = np.zeros(len(cage.members) + 1), cage.role == Role.MAIN
    np.maximum.at(thickest, cage.host[main], cage.bars.diameter[main])
    return thickest


def hangers(cage: Cage, members: Ints, bars: Ints) -> Flags:
    """Which bars, each in its member, are a beam's thin top bars, that may be there only to hold the links."""
    forms = cage.form_table
    on_top = forms.of_kind(Kind.BEAM)[members] & (forms.level(members, cage.shapes.centre[bars]) > 0)
    return on_top & (cage.bars.diameter[bars] <= np.minimum(12, 0.75 * _thickest_main_bars(cage)[members]))
