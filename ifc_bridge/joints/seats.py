"""The concrete around each end of a dowel."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from ...checks.frozen import frozen
from ..geometry.vectors import Floats
from ..structure import Kind, Member, Substance
from .probe import CONTACT, Probe, Stretch, continued, held_by, tidy
from .segments import Segment

_REACH = 3000.0
# Thickness is taken at the anchor body and behind it, clear of chamfers.
_DEPTHS = (40.0, 130.0)
_THICKEST_PLANK = 120.0
_UNDERLAY = re.compile(r"blinding|\blean\b|mager|sauberkeit|подготов|подбетон", re.IGNORECASE)


class Role(StrEnum):
    """What a member is to a joint."""

    SLAB_EDGE = "slab edge"
    BEAM_END = "beam end"
    # A wall, a column, the side of a beam.
    SUPPORT = "support"


@frozen
class Seat:
    """Distances from the axis to the concrete's surface."""

    member: int
    role: Role
    top: float
    bottom: float
    left: float
    right: float
    # A precast plank under the member, which `bottom` includes, and its thickness.
    plank: int | None = None
    plank_thickness: float = 0.0

    @property
    def h(self) -> float:
        return tidy(self.top + self.bottom)

    @property
    def e(self) -> float:
        return min(self.top, self.bottom)

    @property
    def width(self) -> float:
        return tidy(self.left + self.right)


def seats_of(probe: Probe, segment: Segment, side: int) -> list[Seat]:
    """One per dowel. A segment without dowels is measured at its middle."""
    frame = segment.side_frame(side)
    along, up, inward = frame.axes
    points, beside = _probed_points(segment, side)
    rays = [(points[:, 0], up), (points[:, 1], up), (points[:, 0], along), (beside, inward)]
    starts = np.stack([origin - _REACH * direction for origin, direction in rays], axis=1)
    ends = np.stack([origin + _REACH * direction for origin, direction in rays], axis=1)
    lines = probe.stretches(starts.reshape(-1, 3), ends.reshape(-1, 3))
    member = segment.members[side]
    lines = [lines[first : first + len(rays)] for first in range(0, len(lines), len(rays))]
    roles = [_role(probe.members[member], member, own, upright=abs(inward[2]) > 0.7) for own in lines]
    role = max(Role, key=roles.count)
    return [_seat(probe, member, role, own, segment.members[1 - side]) for own in lines]


def _probed_points(segment: Segment, side: int) -> tuple[Floats, Floats]:
    frame = segment.side_frame(side)
    inward = frame.axes[2]
    if not segment.dowels:
        points = frame.world(np.array([[[segment.length / 2, 0, depth] for depth in _DEPTHS]]))
        return points, points[:, 0]
    points, beside = [], []
    for crossing in (dowel.through for dowel in segment.dowels):
        face = crossing.points[side]
        if crossing.pocketed:
            points.append([face + (crossing.embedded[side] + 60) * inward, face + crossing.aside + _DEPTHS[0] * inward])
        else:
            points.append([face + crossing.aside + depth * inward for depth in _DEPTHS])
        beside.append(face + crossing.aside + _DEPTHS[0] * inward)
    return np.array(points), np.array(beside)


def _span(line: Sequence[Stretch], member: int) -> float:
    own = held_by(line, member, _REACH)
    return own.end - own.start if own else 0.0


def _role(body: Member, member: int, lines: Sequence[Sequence[Stretch]], *, upright: bool) -> Role:
    h, behind, width, depth = (_span(line, member) for line in lines)
    h = h or behind
    if upright or body.kind in (Kind.WALL, Kind.COLUMN, Kind.PILE):
        return Role.SUPPORT
    if body.kind is Kind.SLAB:
        return Role.SLAB_EDGE
    # Exporters write planks as beams and rafts as footings.
    plate = min((3 if body.kind is Kind.OTHER else 4) * h, _REACH - 1)
    if width >= plate and depth >= plate and h < _REACH / 2:
        return Role.SLAB_EDGE
    lengthwise = width <= max(depth, h) + 1 and (body.kind is Kind.BEAM or depth > h)
    return Role.BEAM_END if lengthwise and body.kind is not Kind.FOOTING else Role.SUPPORT


def _seat(probe: Probe, member: int, role: Role, lines: Sequence[Sequence[Stretch]], facing: int) -> Seat:
    tops, bottoms, plank = [], [], None
    for line in lines[:2]:
        if own := held_by(line, member, _REACH):
            low, high = own.start, own.end
            if role is Role.SUPPORT:
                low, high = continued(line, own)
            elif role is Role.BEAM_END:
                slabs = [s for s in line if s.member != facing and probe.members[s.member].kind is Kind.SLAB]
                low, high = continued(slabs, own)
            elif under := _plank_under(probe, line, own, facing):
                plank, low = under, under.start
            tops.append(high - _REACH)
            bottoms.append(_REACH - low)
    across = held_by(lines[2], member, _REACH) or Stretch(_REACH, _REACH, member)
    left, right = continued(lines[2], across) if role is Role.SUPPORT else across[:2]
    distances = min(tops, default=0), min(bottoms, default=0), _REACH - left, right - _REACH
    top, bottom, left, right = (max(0.0, tidy(distance)) for distance in distances)
    if plank is None:
        return Seat(member, role, top, bottom, left, right)
    return Seat(member, role, top, bottom, left, right, plank.member, tidy(plank.end - plank.start))


def _plank_under(probe: Probe, line: Sequence[Stretch], own: Stretch, facing: int) -> Stretch | None:
    for under in line:
        body = probe.members[under.member]
        thin = abs(under.end - own.start) <= CONTACT and under.end - under.start <= _THICKEST_PLANK + 1
        if thin and under.member != facing and body.kind is Kind.SLAB and body.substance is Substance.CONCRETE:
            return None if _UNDERLAY.search(" ".join((*body.element.names, *body.element.materials))) else under
    return None
