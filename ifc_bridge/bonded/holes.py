"""Which length of which bar lies in a drilled hole. Members are named by their index in `Structure.concrete`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..bars import Bars
from ..cage.embedment import HAIRLINE, stretches_in_members
from ..geometry.pairs import overlapping_boxes
from ..geometry.vectors import Flags, Floats, indices_by, length, unit
from ..structure import Kind, Structure, Substance

# A bar that strays further than this from a line is bent.
_STRAIGHT = 1.0


class Hole(NamedTuple):
    """It runs from the `mouth` in the old face to the `tip`."""

    bar: int
    # The end of the bar that it holds: 0 the first point, 1 the last.
    end: int
    # The old members, the one at the mouth first; and the new member that holds most of the bar, or -1.
    members: tuple[int, ...]
    new: int
    mouth: Floats
    tip: Floats
    # False where no member is marked as existing, and the one that holds less of the bar was taken.
    marked: bool
    straight: bool
    # How far the bar comes out behind the old concrete.
    through: float

    @property
    def depth(self) -> float:
        return float(length(self.tip - self.mouth))

    @property
    def axis(self) -> Floats:
        return unit(self.tip - self.mouth)


class Drilled(NamedTuple):
    holes: list[Hole]
    # Bars with a mortar that enter no concrete through a face.
    without_hole: list[int]
    # Per member: marked as existing.
    existing: Flags
    # Bars between members that have a mortar, where nothing tells which of several joints is meant.
    undecided: list[int]


class _Piece(NamedTuple):
    """Stations along a bar, and the members that hold it between them."""

    first: float
    last: float
    members: tuple[int, ...]


def find_holes(
    structure: Structure, named: Flags, unsaid: Flags, existing: Sequence[bool | None], with_mortar: Flags
) -> Drilled:
    """Per bar, `named` has a mortar; an `unsaid` one has a hole if it runs from an existing into a new member.

    It also has one if it crosses from or into a member `with_mortar`, at the only joint of that kind.
    """
    bars, old = structure.bars, np.array([bool(state) for state in existing], dtype=bool)
    held = stretches_in_members(bars, structure.concrete)
    bar = bars.bar_of[held.segment]
    first, last = (bars.station[held.segment] + share * bars.path[held.segment] for share in (held.enter, held.leave))
    in_old, in_new = (
        np.bincount(bar, (last - first) * (old[held.member] == state), len(bars)) > HAIRLINE for state in (True, False)
    )
    hinted = unsaid & ~in_old & (np.bincount(bar, with_mortar[held.member], len(bars)) > 0)
    if hinted.any():
        hinted &= np.bincount(np.unique(bar * len(old) + held.member) // len(old), minlength=len(bars)) > 1
    rows = np.flatnonzero((named | hinted | (unsaid & in_old & in_new))[bar])
    holes: list[Hole] = []
    for index, own in indices_by(bar[rows]).items():
        own = rows[own]
        stretches = zip(first[own].tolist(), last[own].tolist(), held.member[own].tolist(), strict=True)
        by_member: dict[int, list[_Piece]] = {}
        for enter, leave, member in stretches:
            by_member.setdefault(member, []).append(_Piece(enter, leave, (member,)))
        pieces = [piece for each in by_member.values() for piece in _joined(each) if _length(piece) > HAIRLINE]
        holes += _holes_of(structure, index, pieces, existing, named=bool(named[index]))
    holes = _not_out_of_masonry(structure, [hole for hole in holes if hole.new >= 0 or not hinted[hole.bar]])
    guessed = [hole for hole in holes if hinted[hole.bar]]
    undecided = []
    if len({frozenset((*hole.members, hole.new)) for hole in guessed}) > 1:
        # In a frame that is cast in one, every bar between two members would be taken for a bonded one.
        undecided = sorted({hole.bar for hole in guessed})
        holes = [hole for hole in holes if not hinted[hole.bar]]
    return Drilled(holes, np.setdiff1d(np.flatnonzero(named), [hole.bar for hole in holes]).tolist(), old, undecided)


def _not_out_of_masonry(structure: Structure, holes: list[Hole]) -> list[Hole]:
    """Where a bar joins unmarked concrete to a wall that is not concrete, it is the wall that is drilled."""
    lone = [index for index, hole in enumerate(holes) if not hole.marked and hole.new < 0]
    walls = [each.solid for each in structure.members if (each.kind, each.substance) == (Kind.WALL, Substance.OTHER)]
    if not (lone and walls):
        return holes
    ends = np.array([structure.bars.points_of(holes[index].bar)[holes[index].end - 1] for index in lone])
    bounds = np.array([wall.bounds for wall in walls])
    pairs = zip(*overlapping_boxes(ends, ends, bounds[:, 0], bounds[:, 1]), strict=True)
    in_wall = {lone[row] for row, wall in pairs if walls[wall].contains(ends[row][None])[0]}
    return [hole for index, hole in enumerate(holes) if index not in in_wall]


def _length(piece: _Piece) -> float:
    return round(piece.last - piece.first, 2)


def _joined(pieces: Sequence[_Piece]) -> list[_Piece]:
    joined: list[_Piece] = []
    for piece in sorted(pieces):
        if joined and piece.first <= joined[-1].last + HAIRLINE:
            before = joined.pop()
            members = tuple(dict.fromkeys((*before.members, *piece.members)))
            piece = _Piece(before.first, max(before.last, piece.last), members)
        joined.append(piece)
    return joined


def _holes_of(
    structure: Structure, bar: int, pieces: Sequence[_Piece], existing: Sequence[bool | None], *, named: bool
) -> Iterator[Hole]:
    bars, whole = structure.bars, float(structure.bars.length[bar])
    old = [piece for piece in pieces if existing[piece.members[0]]]
    marked = bool(old) and (
        len(old) < len(pieces) or len(old) == 1 or sum(map(_length, _joined(old))) < whole - HAIRLINE
    )
    if not marked:
        # One member that holds most of the bar may as well be the new one, with the old one unread or left out.
        if not old and len(pieces) == 1 and 2 * _length(pieces[0]) >= whole:
            return
        old = _holding_less(old or [piece for piece in pieces if existing[piece.members[0]] is None], whole)
    new = [piece for piece in pieces if piece not in old]
    holder = max(new, key=_length).members[0] if new else -1
    for piece in _joined(old):
        before, after = piece.first, whole - piece.last
        if max(before, after) <= HAIRLINE:
            end = _buried_end(structure, bar, piece) if named else None
        elif min(before, after) <= HAIRLINE:
            end = int(after < before)
        else:
            # Right through: it is drilled from the side of the new concrete.
            new_before = sum(_length(each) for each in new if each.first < piece.first)
            new_after = sum(_length(each) for each in new if each.last > piece.last)
            end = int((new_after, after) < (new_before, before))
        if end is not None:
            points = _points_between(bars, bar, piece.first, piece.last)[:: 1 if end else -1]
            tip, straight = _straight_part(points, _STRAIGHT + float(bars.error[bar]))
            members, beyond = piece.members[:: 1 if end else -1], after if end else before
            yield Hole(bar, end, members, holder, points[0], tip, marked, straight, beyond * (beyond > 0.01))


def _holding_less(pieces: Sequence[_Piece], whole: float) -> list[_Piece]:
    """The member that holds least of the bar, with those that the hole goes on into behind it."""
    if not pieces:
        return []
    least = min(pieces, key=lambda piece: (_length(piece), piece.members))
    if least.first < whole - least.last:
        return [piece for piece in pieces if piece is least or piece.last <= least.first + HAIRLINE]
    return [piece for piece in pieces if piece is least or piece.first >= least.last - HAIRLINE]


def _buried_end(structure: Structure, bar: int, piece: _Piece) -> int | None:
    """Of a bar that is modelled only as far as the face."""
    points = structure.bars.points_of(bar)
    beyond = points[[0, -1]] + 2 * HAIRLINE * unit(points[[0, -1]] - points[[1, -2]])
    first, last = np.any([structure.concrete[member].solid.contains(beyond) for member in piece.members], axis=0)
    return None if first == last else int(last)


def _points_between(bars: Bars, bar: int, first: float, last: float) -> Floats:
    points = bars.points_of(bar)
    stations = np.r_[bars.station[bars.first_segment[bar] : bars.first_segment[bar + 1]], bars.length[bar]]
    wanted = np.r_[first, stations[(stations > first + 0.01) & (stations < last - 0.01)], last]
    return np.array([np.interp(wanted, stations, points[:, axis]) for axis in range(3)]).T


def _straight_part(points: Floats, slack: float) -> tuple[Floats, bool]:
    """How far a drill could follow the points from the first, and whether that is all the way."""
    offsets = points - points[0]
    for last in range(len(points) - 1, 1, -1):
        along = unit(offsets[last])
        if length(offsets[:last] - np.outer(offsets[:last] @ along, along)).max() <= slack:
            return points[last], last == len(points) - 1
    return points[1], len(points) == 2
