"""Where bars leave the concrete, and whether they are meant to."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
import shapely

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import Rows, overlapping_boxes
from ..geometry.vectors import Floats, Frame, Ints, dot, indices_by, length
from ..structure import Member
from .embedment import HAIRLINE, Stretches, member_bounds
from .form import Form

# A bar that crosses no more than this between two members is a dowel in a joint.
WIDEST_JOINT = 150.0


class Outing(IntEnum):
    # No part of the bar is in concrete.
    ASTRAY = 0
    # An end or a loop that stands well clear of the face, or a dowel across a joint.
    MEANT = 1
    # Too little stands out to be a starter: the bar has lost its cover.
    BREAKS_SURFACE = 2
    CROSSES_OPENING = 3
    ENDS_IN_OPENING = 4
    CROSSES_VOID = 5


@frozen
class Exits(Rows):
    """Points where a centre line passes through the surface."""

    excursion: Ints
    bar: Ints
    station: Floats
    point: Floats
    normal: Floats
    member: Ints


@frozen
class Excursions(Rows):
    """Unbroken lengths of bar outside the concrete."""

    bar: Ints
    kind: Ints
    # Stations along the bar.
    first: Floats
    last: Floats
    # How far it stands out from the face that it left by, and where.
    height: Floats
    point: Floats
    normal: Floats
    member: Ints


def excursions(
    bars: Bars, outside: Stretches, members: Sequence[Member], forms: dict[int, Form]
) -> tuple[Excursions, Exits]:
    bar = bars.bar_of[outside.segment]
    begins, ends = (
        bars.station[outside.segment] + s * bars.path[outside.segment] for s in (outside.enter, outside.leave)
    )
    opens = np.flatnonzero((bar != np.roll(bar, 1)) | (begins - np.roll(ends, 1) > 0.1) | (np.arange(len(bar)) == 0))
    closes = np.r_[opens[1:], len(bar)][: len(opens)] - 1
    first, last, bar = begins[opens], ends[closes], bar[opens]
    starts, stops = bars.point_on(outside.segment, outside.enter), bars.point_on(outside.segment, outside.leave)

    leaving, returning = np.flatnonzero(first > 0.1), np.flatnonzero(last < bars.length[bar] - 0.1)
    which = np.r_[leaving, returning]
    point = np.concatenate([starts[opens[leaving]], stops[closes[returning]]])
    direction = bars.direction[outside.segment]
    outward = np.concatenate([direction[opens[leaving]], -direction[closes[returning]]])
    exits = Exits(which, bar[which], np.r_[first[leaving], last[returning]], point, *_faces_at(point, outward, members))

    count = len(opens)
    found = Excursions(
        bar=bar,
        kind=np.full(count, Outing.ASTRAY.value),
        first=first,
        last=last,
        height=np.zeros(count),
        point=(starts[(opens + closes) // 2] + stops[(opens + closes) // 2]) / 2,
        normal=np.zeros((count, 3)),
        member=np.full(count, -1),
    )
    for index, rows in indices_by(exits.excursion).items():
        pieces = slice(opens[index], closes[index] + 1)
        points, own = np.concatenate([starts[pieces], stops[pieces]]), exits[rows]
        heights = (points - own.point[0]) @ own.normal[0]
        found.height[index], found.normal[index], found.member[index] = heights.max(), own.normal[0], own.member[0]
        clear = max(5 * bars.diameter[bar[index]], 50.0)
        kind = _kind(own, last[index] - first[index], heights.max() >= clear - 0.05, found.point[index], members, forms)
        found.kind[index] = kind
        if kind is Outing.BREAKS_SURFACE:
            found.point[index] = points[np.round(heights, 1).argmax()]
    return found, exits


def _faces_at(points: Floats, outward: Floats, members: Sequence[Member]) -> tuple[Floats, Ints]:
    """The normal and the member of the face that each point lies on."""
    normal, owner, nearest = outward.copy(), np.full(len(points), -1), np.full(len(points), np.inf)
    member_of, near = overlapping_boxes(*member_bounds(members, 2 * HAIRLINE), points, points)
    for member, rows in indices_by(member_of).items():
        solid, own = members[member].solid, near[rows]
        own = own[solid.contains(points[own] - 0.3 * outward[own])]
        normals, offsets, _ = solid.planes
        off = np.where(outward[own] @ normals.T > 1e-6, np.abs(points[own] @ normals.T - offsets), np.inf)
        better = off.min(axis=1) < nearest[own] - 1e-3
        normal[own[better]], owner[own[better]] = normals[off.argmin(axis=1)[better]], member
        nearest[own[better]] = off.min(axis=1)[better]
    return normal, owner


def _kind(
    exits: Exits, path: float, stands_clear: bool, middle: Floats, members: Sequence[Member], forms: dict[int, Form]
) -> Outing:
    touched = [int(member) for member in exits.member if member >= 0]
    if len(exits) == 2:
        straight = length(exits.point[1] - exits.point[0]) > 0.995 * path
        if straight or dot(exits.normal[0], exits.normal[1]) < -0.5:
            if exits.member[0] == exits.member[1]:
                return Outing.CROSSES_OPENING
            if path <= WIDEST_JOINT:
                return Outing.MEANT
            in_a_notch = any(_within_outline(middle, members[m], forms[m], notches=True) for m in touched)
            return Outing.CROSSES_OPENING if in_a_notch else Outing.CROSSES_VOID
    if not stands_clear:
        return Outing.BREAKS_SURFACE
    in_a_hole = any(_within_outline(middle, members[m], forms[m], notches=False) for m in touched)
    return Outing.ENDS_IN_OPENING if in_a_hole else Outing.MEANT


def _within_outline(point: Floats, member: Member, form: Form, *, notches: bool) -> bool:
    """Whether a point in the air lies within a plate's thickness and its outer edge."""
    x, y, z = form.frame.local(point)
    if form.linear or member.solid.convex or abs(z) > form.size[2] / 2:
        return False
    outline = member.solid.section(Frame(form.frame.world(np.array([0, 0, z])), form.frame.axes))
    if notches:
        return bool(shapely.contains_xy(outline.convex_hull, x, y))
    return bool(
        shapely.contains_xy(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(outline))), x, y).any()
    )
