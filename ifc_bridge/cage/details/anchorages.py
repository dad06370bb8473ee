"""Bar ends that are anchored: the length from the face of a support or joint to the end."""

from __future__ import annotations

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, dot, indices_by, is_in, least_of_each, length
from ...structure import Kind
from ..cage import NOTHING, Cage, once
from ..excursions import Outing
from ..roles import ALONG, Role
from ..supports import running_axis

# A bar that goes no further than this past a face stops at it.
_AT_THE_FACE = 10.0


@frozen
class Anchorages(Rows):
    """`end` is 0 for a bar's first point and 1 for its last; `leg` passes the face at `face`, heading `along`."""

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
    held = held[np.array([cage.members[m].kind in (Kind.COLUMN, Kind.WALL) for m in held.member.tolist()], dtype=bool)]
    most = least_of_each(held.bar, -held.length)
    working[held.bar[most]] = held.member[most]
    return working


@once
def _working_bars(cage: Cage) -> dict[int, Ints]:
    return indices_by(np.where(cage.role <= Role.STARTER, working_member(cage), -1))


@once
def lap_members(cage: Cage) -> dict[int, Ints]:
    """The rows of `cage.laps` by member: that one of the two bars' members whose box is nearer to the lap."""
    laps, bar_of = cage.laps, cage.bars.bar_of
    candidates = working_member(cage)[bar_of[np.array([laps.a, laps.b])]]
    outside = np.full(candidates.shape, np.inf)
    for member, rows in indices_by(candidates.reshape(-1)).items():
        if member >= 0:
            form = cage.forms[member]
            beyond = np.abs(form.frame.local(laps.middle[rows % len(laps)])) - form.size / 2
            outside.reshape(-1)[rows] = np.round(length(np.maximum(beyond, 0)))
    # U-bars round an edge are not main steel, and their legs need no lap length.
    main = (cage.role[bar_of[laps.a]] <= Role.STARTER) & (cage.role[bar_of[laps.b]] <= Role.STARTER)
    return indices_by(np.where(main, np.where(outside[1] < outside[0], candidates[1], candidates[0]), -1))


@once
def _ends_at_supports(cage: Cage) -> dict[int, Anchorages]:
    """By the member whose span each end comes from, which for a bar through several spans need not be its host."""
    working, held = working_member(cage), cage.holdings
    kinds = np.array([member.kind.value for member in cage.members])
    held = held[(cage.role[held.bar] <= Role.STARTER) & (kinds[held.member] == kinds[working[held.bar]])]
    held = held[(held.member == working[held.bar]) | (held.length > 500)]
    found, seen = {}, np.zeros(2 * len(cage.bars), dtype=bool)
    for member, rows in indices_by(held.member).items():
        if (ends := _past_faces(cage, member, held.bar[rows])) is not None:
            found[member] = ends = ends[~seen[2 * ends.bar + ends.end]]
            seen[2 * ends.bar + ends.end] = True
    return found


@once
def ends_in_supports(cage: Cage) -> Flags:
    """Per lap: it is no splice but two anchorages, of beam or slab bars that come into one support from both sides."""
    bars, laps = cage.bars, cage.laps
    anchored = np.full(2 * len(bars), np.nan)
    for member, ends in _ends_at_supports(cage).items():
        if cage.members[member].kind in (Kind.BEAM, Kind.SLAB):
            anchored[2 * ends.bar + ends.end] = ends.straight
    a, b = anchored[2 * bars.bar_of[laps.a] + laps.end_a], anchored[2 * bars.bar_of[laps.b] + laps.end_b]
    return np.isfinite(a + b)


def anchorages(cage: Cage, member: int) -> Anchorages | None:
    """The anchored ends of a member's main bars. Lapped, coupled, bonded and curtailed ends are not among them."""
    ends = _ends_at_supports(cage).get(member)
    if ends is None:
        return None
    ends = ends[~_spliced_ends(cage)[2 * ends.bar + ends.end]]
    return ends if len(ends) else None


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
    out, own = cage.excursions, _working_bars(cage).get(member, NOTHING)
    rows = np.flatnonzero((out.kind == Outing.MEANT) & is_in(out.bar, own))
    at_first, at_last = out.first[rows] < 0.1, out.last[rows] > cage.bars.length[out.bar[rows]] - 0.1
    return rows[(at_first | at_last) & ~_spliced_ends(cage)[2 * out.bar[rows] + at_last]]


def _past_faces(cage: Cage, member: int, own: Ints) -> Anchorages | None:
    bars, form, kind = cage.bars, cage.forms[member], cage.members[member].kind
    legs = bars.segments_of(own)
    legs = legs[cage.running[legs]]
    if kind in (Kind.BEAM, Kind.COLUMN, Kind.PILE, Kind.WALL):
        axis = form.frame.axes[running_axis(cage.members[member], form)]
        legs = legs[np.abs(bars.direction[legs] @ axis) > ALONG]
    elif kind is Kind.SLAB:
        legs = legs[np.abs(bars.direction[legs] @ form.normal) < 0.26]
    else:
        legs = legs[cage.role[bars.bar_of[legs]] == Role.STARTER]
    if not len(legs):
        return None
    # Each bar's first such leg, run backwards, and its last, run forwards.
    changes = np.diff(bars.bar_of[legs]) != 0
    firsts, lasts = legs[np.r_[True, changes]], legs[np.r_[changes, True]]
    leg, end = np.r_[firsts, lasts], np.r_[np.zeros(len(firsts), dtype=int), np.ones(len(lasts), dtype=int)]
    along = bars.direction[leg] * (2 * end - 1)[:, None]
    tip, bar = np.where(end[:, None] == 1, bars.end[leg], bars.start[leg]), bars.bar_of[leg]
    back, front = bars.extents(bar, along)
    behind = dot(tip, along) - back
    after = np.where(end == 1, bars.length[bar] - bars.station[leg] - bars.path[leg], bars.station[leg])
    # A bend carries the bar a little further than the end of its leg.
    ahead = np.minimum(front - dot(tip, along), after)

    if kind in (Kind.BEAM, Kind.COLUMN, Kind.PILE, Kind.WALL):
        past = _past_line_supports(cage, member, tip + ahead[:, None] * along, along)
    elif kind is Kind.SLAB:
        past = _past_bearings(cage, member, tip + ahead[:, None] * along, along)
    else:
        past = np.full(len(leg), np.nan)
    if not form.linear and kind is not Kind.WALL:
        is_starter = cage.role[bar] == Role.STARTER
        past = np.where(is_starter, _past_entry(cage, member, tip + ahead[:, None] * along, along), past)
    # The bar must come from the span: one that lies wholly in a support is anchored nowhere.
    rows = np.flatnonzero((past > _AT_THE_FACE) & (behind + ahead - past > 100))
    straight = (past - ahead)[rows]
    bar, end, leg = bar[rows], end[rows], leg[rows]
    last = np.where(end == 1, bars.first_segment[bar + 1] - 1, bars.first_segment[bar])
    bent = (dot(bars.direction[leg], bars.direction[last]) < 0.05) & cage.shapes.straight[last]
    bent &= bars.chord[last] >= 5 * bars.diameter[bar] - 1 - bars.error[bar]
    face = tip[rows] - straight[:, None] * along[rows]
    return Anchorages(bar, end, leg, face, along[rows], straight + after[rows], np.maximum(straight, 0), bent)


def _past_line_supports(cage: Cage, member: int, tips: Floats, along: Floats) -> Floats:
    """How far each tip lies past the face of the support that it ends in; NaN where it ends in a span."""
    form = cage.forms[member]
    axis = running_axis(cage.members[member], form)
    heading, station = along @ form.frame.axes[axis], form.frame.local(tips)[:, axis]
    past = np.full(len(tips), np.nan)
    for span in cage.spans(member):
        for sign, support, face in ((-1, span.before, span.start), (1, span.after, span.end)):
            if support is not None:
                beyond = sign * (station - face)
                ends_here = (sign * heading > 0) & (beyond > 0) & (beyond <= support.end - support.start + 1)
                past[ends_here] = (beyond / np.abs(heading))[ends_here]
    return past


def _past_bearings(cage: Cage, member: int, tips: Floats, along: Floats) -> Floats:
    form = cage.forms[member]
    flat, heading = form.frame.local(tips)[:, :2], along @ form.frame.axes[:2].T
    past = np.full(len(tips), np.nan)
    for bearing in cage.bearings[member]:
        if bearing.kind not in (Kind.BEAM, Kind.WALL):
            continue
        across = np.abs(along @ cage.forms[bearing.member].axis) < 0.75
        rows = np.flatnonzero(across & shapely.contains_xy(bearing.outline, flat[:, 0], flat[:, 1]))
        if not len(rows):
            continue
        back = shapely.linestrings(np.stack([flat[rows], flat[rows] - 3000 * heading[rows]], axis=1))
        faces = shapely.intersection(back, bearing.outline.boundary)
        past[rows] = np.fmax(past[rows], shapely.distance(shapely.points(flat[rows]), faces))
    return past


def _past_entry(cage: Cage, member: int, tips: Floats, along: Floats) -> Floats:
    """For a starter whose upper part is in no member: from where it enters its host."""
    reach = 5000.0
    index, enter, leave = cage.members[member].solid.clip(tips - reach * along, tips)
    past = np.full(len(tips), np.nan)
    past[index[leave > 1 - 1e-6]] = (1 - enter[leave > 1 - 1e-6]) * reach
    return past


def hangers(cage: Cage, member: int, bars: Ints) -> Flags:
    """Which bars of a beam are thin top bars, that may be there only to hold the links."""
    own = cage.hosted_bars(member)
    if cage.members[member].kind is not Kind.BEAM:
        return np.zeros(len(bars), dtype=bool)
    thickest = cage.bars.diameter[own[cage.role[own] == Role.MAIN]].max(initial=0)
    on_top = cage.forms[member].frame.local(cage.shapes.centre[bars])[:, 2] > 0
    return on_top & (cage.bars.diameter[bars] <= min(12, 0.75 * thickest))
