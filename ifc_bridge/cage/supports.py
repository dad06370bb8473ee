"""What a member rests on or frames into, and the spans between."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen
from ..geometry.vectors import Floats, Frame
from ..structure import Kind, Member
from .form import Form

# A bearing pad or a mortar bed may lie between a member and its support.
BEARING_GAP = 30.0
_CONTACT = 6.0
_BEARERS = (Kind.COLUMN, Kind.WALL, Kind.FOOTING, Kind.PILE)


@dataclass(frozen=True)
class Support:
    """From face to face along a beam's axis, or up a column or wall, measured from the centre of the member's box.

    For a column or wall these are the floors, beams and footings that it meets.
    """

    start: float
    end: float
    members: tuple[int, ...]
    # False where a beam hangs in another beam.
    direct: bool = True


@dataclass(frozen=True)
class Span:
    """A clear length. It has no support at a free end, or where that support is not modelled."""

    start: float
    end: float
    before: Support | None
    after: Support | None


@frozen
class Bearing:
    """A beam, wall, column or footing under or beside a slab, as an outline in the slab's x and y."""

    member: int
    kind: Kind
    outline: BaseGeometry


def running_axis(member: Member, form: Form) -> int:
    """The axis of the form along which supports are measured."""
    return 1 if member.kind is Kind.WALL else 0


def line_supports(member: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> tuple[Support, ...]:
    found = _beam_supports(form, near) if member.kind is Kind.BEAM else _floors(member, form, near)
    half = form.size[running_axis(member, form)] / 2 + BEARING_GAP
    found = sorted((s for s in found if s.start < half and s.end > -half), key=lambda support: support.start)
    direct = [support for support in found if support.direct]
    merged: list[Support] = []
    for support in found:
        if not support.direct and any(support.start < d.end + 1 and d.start < support.end + 1 for d in direct):
            continue
        if merged and support.start <= merged[-1].end + _CONTACT:
            last = merged.pop()
            members = tuple(dict.fromkeys((*last.members, *support.members)))
            support = Support(last.start, max(last.end, support.end), members, last.direct or support.direct)
        merged.append(support)
    return tuple(merged)


def spans(supports: tuple[Support, ...], length: float) -> tuple[Span, ...]:
    found = (
        Span(before.end if before else -length / 2, after.start if after else length / 2, before, after)
        for before, after in pairwise((None, *supports, None))
    )
    return tuple(span for span in found if span.end - span.start > 50)


def _probe(other: Member, form: Form, axis: int, through: Floats) -> list[tuple[float, float]]:
    """Where lines along one of the form's axes, through the given local points, lie in the other member."""
    reach = form.size[axis] / 2 + 3000
    step = reach * form.frame.axes[axis]
    points = form.frame.world(through)
    _, enter, leave = other.solid.clip(points - step, points + step)
    return [(a, b) for a, b in ((2 * np.c_[enter, leave] - 1) * reach).tolist() if b - a > _CONTACT]


def _beam_supports(form: Form, near: Mapping[int, tuple[Member, Form]]) -> list[Support]:
    length, width, depth = form.size
    under = np.array([(0, side * width, -depth / 2 - BEARING_GAP) for side in (-0.35, 0, 0.35)])
    within = np.array([(0, side * width, level * depth) for side in (-0.2, 0.2) for level in (-0.3, 0.01, 0.3)])
    found = []
    for index, (other, other_form) in near.items():
        if other.kind in _BEARERS:
            local = form.frame.local(other.solid.vertices)
            # A ground beam may be flush with the underside of its footings.
            if other.kind is Kind.FOOTING or local[:, 2].min() < -depth / 2 - _CONTACT:
                found += [Support(a, b, (index,)) for a, b in _probe(other, form, 0, np.r_[under, within])]
        elif other.kind is Kind.BEAM and abs(other_form.axis @ form.axis) < 0.9:
            if met := _probe(other, form, 0, within):
                found += [Support(a, b, (index,), direct=False) for a, b in met if max(-a, b) > length / 2 - 100]
            else:
                found += [Support(a, b, (index,)) for a, b in _probe(other, form, 0, under)]
    return found


def _floors(member: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> list[Support]:
    axis = running_axis(member, form)
    across, thick = form.size[1 - axis] / 2, form.size[2] / 2 + _CONTACT
    if member.kind is Kind.WALL:
        through = np.array([(x * across, 0, z * thick) for x in (-0.6, 0.01, 0.6) for z in (-1, 0.01, 1)])
    else:
        shares = (-1, -0.5, 0.01, 0.5, 1)
        through = np.array([(0, y * (across + _CONTACT), z * thick) for y in shares for z in shares if abs(y * z) < 1])
    found = []
    for index, (other, other_form) in near.items():
        crosses_wall = member.kind is Kind.WALL and other_form.linear and abs(other_form.axis @ form.axis) < 0.9
        if other.kind in (Kind.SLAB, Kind.FOOTING, Kind.BEAM) and not crosses_wall:
            found += [Support(a, b, (index,)) for a, b in _probe(other, form, axis, through)]
    return found


def bearings(member: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> tuple[Bearing, ...]:
    def level(z: float) -> Frame:
        return Frame(form.frame.world(np.array([0, 0, z])), form.frame.axes)

    plan = shapely.buffer(member.solid.shadow(form.frame), _CONTACT, join_style="mitre")
    below = level(-form.size[2] / 2 - BEARING_GAP)
    found = []
    for index, (other, _) in near.items():
        if other.kind in (*_BEARERS, Kind.BEAM):
            outline = other.solid.section(below)
            if outline.is_empty and other.kind is Kind.BEAM:
                outline = other.solid.section(level(0.1))
            if not outline.is_empty and outline.intersection(plan).area > 100:
                found.append(Bearing(index, other.kind, outline))
    return tuple(found)
