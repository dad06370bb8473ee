"""What a member rests on or frames into, and the spans between."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import compress, pairwise
from operator import itemgetter

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen, frozen_value
from ..geometry.solid_set import SolidSet
from ..geometry.vectors import Floats, Frame
from ..structure import Kind, Member
from .form import Form

# A bearing pad or a mortar bed may lie between a member and its support.
BEARING_GAP = 30.0
_CONTACT = 6.0
_BEARERS = (Kind.COLUMN, Kind.WALL, Kind.FOOTING, Kind.PILE)
_UNDER = 3

# A member, its form, and its neighbours with theirs.
Surroundings = tuple[Member, Form, Mapping[int, tuple[Member, Form]]]
# From where to where one line lies in which neighbour, and whether that carries it directly.
_Piece = tuple[float, float, int, bool]


@frozen_value
class Support:
    """From face to face along a beam's axis, or up a column or wall, measured from the centre of the member's box.

    For a column or wall these are the floors, beams and footings that it meets.
    """

    start: float
    end: float
    members: tuple[int, ...]
    # False where a beam hangs in another beam.
    direct: bool = True


@frozen_value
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


def line_supports(solids: SolidSet, members: Sequence[Surroundings]) -> list[tuple[Support, ...]]:
    """Of each of some beams, columns, piles or walls. Lines along each are followed through its neighbours."""
    candidates = [_bearers(*each) if each[0].kind is Kind.BEAM else _floors(*each) for each in members]
    found = []
    for (member, form, near), met in zip(members, _probe(solids, members, candidates), strict=True):
        pieces: list[_Piece] = []
        for other, lines in met.items():
            # A beam that this one runs into carries it only at its ends, and indirectly.
            within = [(a, b) for line, a, b in lines if line >= _UNDER]
            if member.kind is Kind.BEAM and near[other][0].kind is Kind.BEAM and within:
                pieces += [(a, b, other, False) for a, b in within if max(-a, b) > form.size[0] / 2 - 100]
            else:
                pieces += [(a, b, other, True) for _, a, b in lines]
        found.append(_merged(pieces, float(form.size[running_axis(member, form)]) / 2 + BEARING_GAP))
    return found


def _merged(pieces: Sequence[_Piece], half: float) -> tuple[Support, ...]:
    pieces = [piece for piece in dict.fromkeys(pieces) if piece[0] < half and piece[1] > -half]
    pieces.sort(key=itemgetter(0))
    carried = [(start, end) for start, end, _, direct in pieces if direct]
    merged: list[tuple[float, float, tuple[int, ...], bool]] = []
    for start, end, other, direct in pieces:
        if not direct and any(start < b + 1 and a < end + 1 for a, b in carried):
            continue
        if merged and start <= merged[-1][1] + _CONTACT:
            first, last, others, was_direct = merged[-1]
            merged[-1] = first, max(last, end), others if other in others else (*others, other), was_direct or direct
        else:
            merged.append((start, end, (other,), direct))
    return tuple(Support(*each) for each in merged)


def spans(supports: tuple[Support, ...], length: float) -> tuple[Span, ...]:
    found = (
        Span(before.end if before else -length / 2, after.start if after else length / 2, before, after)
        for before, after in pairwise((None, *supports, None))
    )
    return tuple(span for span in found if span.end - span.start > 50)


def _probe(
    solids: SolidSet, members: Sequence[Surroundings], candidates: Sequence[list[int]]
) -> list[dict[int, list[tuple[int, float, float]]]]:
    """For each member, by the candidates that its lines pass through: the line, and from where to where."""
    starts, ends, asked = [], [], []
    for place, ((member, form, _), others) in enumerate(zip(members, candidates, strict=True)):
        if others:
            axis = running_axis(member, form)
            reach, points = float(form.size[axis]) / 2 + 3000, form.frame.world(_lines_through(member.kind, form))
            step = reach * form.frame.axes[axis]
            starts += [points - step] * len(others)
            ends += [points + step] * len(others)
            asked += [(place, other, reach, len(points)) for other in others]
    met: list[dict[int, list[tuple[int, float, float]]]] = [{} for _ in members]
    if not asked:
        return met
    _, others, reach, counts = map(np.array, zip(*asked, strict=True))
    index, enter, leave = solids.clip(others.repeat(counts), np.concatenate(starts), np.concatenate(ends))
    ask = np.arange(len(asked)).repeat(counts)[index]
    line, (first, last) = index - (counts.cumsum() - counts)[ask], (2 * np.array([enter, leave]) - 1) * reach[ask]
    thick = last - first > _CONTACT
    for each, *stretch in zip(*(column[thick].tolist() for column in (ask, line, first, last)), strict=True):
        met[asked[each][0]].setdefault(asked[each][1], []).append(tuple(stretch))
    return met


def _lines_through(kind: Kind, form: Form) -> Floats:
    """Where the lines cross the member's middle, in its frame. A beam's first three run under it."""
    x, y, z = form.size.tolist()
    if kind is Kind.BEAM:
        under = [(0, side * y, -z / 2 - BEARING_GAP) for side in (-0.35, 0, 0.35)]
        return np.array(under + [(0, side * y, level * z) for side in (-0.2, 0.2) for level in (-0.3, 0.01, 0.3)])
    wide, thick = y / 2 + _CONTACT, z / 2 + _CONTACT
    if kind is Kind.WALL:
        return np.array([(a * (x / 2), 0, b * thick) for a in (-0.6, 0.01, 0.6) for b in (-1, 0.01, 1)])
    shares = (-1, -0.5, 0.01, 0.5, 1)
    return np.array([(0, a * wide, b * thick) for a in shares for b in shares if abs(a * b) < 1])


def _bearers(_: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> list[int]:
    """The neighbours that may carry a beam."""
    found, up = [], form.normal
    below = form.frame.origin @ up - form.size[2] / 2 - _CONTACT
    for index, (other, other_form) in near.items():
        if other.kind in _BEARERS:
            # A ground beam may be flush with the underside of its footings.
            if other.kind is Kind.FOOTING or (other.solid.vertices @ up).min() < below:
                found.append(index)
        elif other.kind is Kind.BEAM and abs(other_form.axis @ form.axis) < 0.9:
            found.append(index)
    return found


def _floors(member: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> list[int]:
    """The neighbours that may hold a column or wall sideways."""
    found = []
    for index, (other, other_form) in near.items():
        crosses_wall = member.kind is Kind.WALL and other_form.linear and abs(other_form.axis @ form.axis) < 0.9
        if other.kind in (Kind.SLAB, Kind.FOOTING, Kind.BEAM) and not crosses_wall:
            found.append(index)
    return found


def bearings(member: Member, form: Form, near: Mapping[int, tuple[Member, Form]]) -> tuple[Bearing, ...]:
    def level(z: float) -> Frame:
        return Frame(form.frame.world(np.array([0, 0, z])), form.frame.axes)

    below, found = level(-form.size[2] / 2 - BEARING_GAP), []
    for index, (other, _) in near.items():
        if other.kind in (*_BEARERS, Kind.BEAM):
            outline = other.solid.section(below)
            if other.kind is Kind.BEAM and outline.is_empty:
                outline = other.solid.section(level(0.1))
            found.append(Bearing(index, other.kind, outline))
    overlaps = _in_plan(member, form, np.array([bearing.outline for bearing in found], dtype=object))
    return tuple(compress(found, shapely.area(overlaps) > 100))


def _in_plan(member: Member, form: Form, outlines: Floats) -> Floats:
    """The parts of some outlines that lie under or against a slab."""
    if member.solid.six_sided and member.solid.volume > (1 - 1e-9) * form.size.prod():
        x, y = (form.size[:2] / 2 + _CONTACT).tolist()
        return shapely.clip_by_rect(outlines, -x, -y, x, y)
    return shapely.intersection(outlines, shapely.buffer(member.solid.shadow(form.frame), _CONTACT, join_style="mitre"))
