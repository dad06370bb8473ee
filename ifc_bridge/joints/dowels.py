"""Puts bars, sleeves and loose parts together into physical dowels, and finds the members that each one joins."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..geometry.pairs import overlapping_boxes
from ..geometry.vectors import Floats, Frame, length
from ..structure import Embed
from .crossings import Crossing, Passage, passages
from .pieces import Axis, Piece, PieceFinder
from .probe import CONTACT, Probe, tidy

# How far the axes of a bar and of its sleeve may lie apart: a V sleeve need not be centred.
_OFF_AXIS = 30.0
# The widest gap across which a body and a sleeve are still taken for one dowel.
_APART = 120.0
LONGEST = 1500.0


@dataclass(eq=False)
class PlacedDowel:
    """One physical dowel. Without a `crossing` that `reaches`, it is in no joint."""

    # That of the bar first.
    pieces: list[Piece]
    axis: Axis
    crossing: Crossing | None
    host: int | None
    # The length between body and sleeve over which nothing is drawn.
    undrawn: float = 0.0
    # Of a dowel that lies in a gap without crossing it: the way across that gap.
    beside: Crossing | None = None
    pads: list[Piece] = field(default_factory=list)

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.element for piece in self.pieces))

    @property
    def joins(self) -> bool:
        return self.crossing is not None and self.crossing.reaches

    @property
    def through(self) -> Crossing:
        """The crossing of a dowel that is known to have one."""
        if self.crossing is None:
            raise ValueError("this dowel crosses no joint")
        return self.crossing

    @property
    def bounds(self) -> Floats:
        bounds = np.array([piece.bounds for piece in self.pieces])
        return np.array([bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0)])

    @property
    def pad_thickness(self) -> float:
        return tidy(sum(float(np.ptp(self.axis.along(pad.vertices))) for pad in self.pads))


def place_dowels(
    probe: Probe, embeds: Sequence[Embed], *, sleeves: Collection[str] = (), pads: Sequence[Embed] = ()
) -> list[PlacedDowel]:
    """`sleeves` are the ids of the embeds whose names say that they are only a sleeve."""
    finder = PieceFinder()
    pieces = [piece for embed in embeds for piece in finder.pieces(embed)]
    found = iter(passages(probe, [axis for piece in pieces for axis in piece.axes]))
    dowels = [_alone(piece, [next(found) for _ in piece.axes]) for piece in pieces]
    # The likeliest bar takes up the parts around it.
    dowels.sort(key=lambda d: (not d.joins, d.elements[0] in sleeves, -round(d.axis.length)))
    whole = _gathered(dowels, sleeves)
    whole = [dowel for dowel in whole if dowel.joins] + _paired(probe, [dowel for dowel in whole if not dowel.joins])
    _add_pads([dowel for dowel in whole if dowel.joins], [piece for pad in pads for piece in finder.pieces(pad)])
    _find_gaps_beside(probe, [dowel for dowel in whole if dowel.crossing is None])
    return whole


def _alone(piece: Piece, found: Sequence[Passage]) -> PlacedDowel:
    def merit(index: int) -> tuple[bool, bool]:
        crossing = found[index].crossing
        reaches = crossing is not None and crossing.reaches
        return reaches, crossing is not None and (reaches or index == 0 or piece.axes[0].length < LONGEST / 3)

    best = max(range(len(found)), key=merit)
    if not merit(best)[0] and _is_bar(piece.axes[0]):
        best = 0
    axis = piece.axes[best]
    return PlacedDowel([piece], axis, found[best].crossing if axis.length <= LONGEST else None, found[best].host)


def _is_bar(axis: Axis) -> bool:
    return axis.length >= 3 * axis.girth


def _neighbours(dowels: Sequence[PlacedDowel], reach: float) -> dict[int, list[int]]:
    bounds = np.array([dowel.bounds for dowel in dowels]).reshape(-1, 2, 3)
    near: dict[int, list[int]] = defaultdict(list)
    a, b = overlapping_boxes(bounds[:, 0] - reach, bounds[:, 1] + reach, bounds[:, 0], bounds[:, 1])
    for later, earlier in zip(a[a > b].tolist(), b[a > b].tolist(), strict=True):
        near[later].append(earlier)
    return near


def _gathered(dowels: Sequence[PlacedDowel], sleeves: Collection[str]) -> list[PlacedDowel]:
    near, kept = _neighbours(dowels, _APART), set()
    for index, part in enumerate(dowels):
        owners = [dowels[other] for other in near[index] if other in kept and _belongs(part, dowels[other], sleeves)]
        if owners:
            # Of two dowels in one place, each keeps a sleeve.
            min(owners, key=lambda o: (round(o.axis.beside(part.axis.middle)), len(o.pieces))).pieces += part.pieces
        else:
            kept.add(index)
    return [dowel for index, dowel in enumerate(dowels) if index in kept]


def _belongs(part: PlacedDowel, owner: PlacedDowel, sleeves: Collection[str]) -> bool:
    piece, axis = part.pieces[0], owner.axis
    along = axis.along(piece.vertices)
    clearance = max(along.min() - axis.length, -along.max())
    off_axis = axis.beside(piece.bounds.mean(axis=0)), axis.beside(part.axis.middle)
    if part.joins:
        twin = abs(part.axis.length - axis.length) < 1 and abs(along.min()) < 20
        twin &= (piece.element in sleeves) == (owner.elements[0] in sleeves)
        twin &= abs(part.axis.girth - axis.girth) < 0.5
        return min(off_axis) <= _OFF_AXIS and clearance < 0 and not twin
    if not owner.joins and part.host != owner.host and None not in (part.host, owner.host):
        return False
    loose_part = piece.element == owner.elements[0] and part.axis.length < 0.9 * axis.length
    return clearance <= (_APART if owner.joins else CONTACT) and min(off_axis) <= (200 if loose_part else _OFF_AXIS)


def _paired(probe: Probe, loose: Sequence[PlacedDowel]) -> list[PlacedDowel]:
    """Joins a body in one member to a sleeve in line with it in another."""
    near = _neighbours(loose, _APART)
    options = [
        (first, second, *line)
        for second, earlier in near.items()
        for first in earlier
        if loose[first].host != loose[second].host or loose[first].elements == loose[second].elements
        for line in _common_axes(loose[first], loose[second])
    ]
    taken: set[int] = set()
    pairs = []
    found = passages(probe, [axis for _, _, axis, _ in options])
    for (first, second, axis, undrawn), passage in zip(options, found, strict=True):
        if passage.crossing and passage.crossing.reaches and not {first, second} & taken:
            taken |= {first, second}
            pieces = [*loose[first].pieces, *loose[second].pieces]
            pairs.append(PlacedDowel(pieces, axis, passage.crossing, passage.host, undrawn))
    return pairs + [dowel for index, dowel in enumerate(loose) if index not in taken]


def _common_axes(first: PlacedDowel, second: PlacedDowel) -> Iterator[tuple[Axis, float]]:
    own, other = (np.concatenate([piece.vertices for piece in dowel.pieces]) for dowel in (first, second))
    for axis in first.pieces[0].axes:
        a, b = axis.along(own), axis.along(other)
        clearance = max(b.min() - a.max(), a.min() - b.max())
        if axis.beside(second.axis.middle) <= _OFF_AXIS and clearance <= _APART:
            start, end = (axis.start + t * axis.direction for t in (min(a.min(), b.min()), max(a.max(), b.max())))
            yield Axis(start, end, max(axis.girth, second.axis.girth)), tidy(max(0.0, clearance))


def _find_gaps_beside(probe: Probe, dowels: Sequence[PlacedDowel]) -> None:
    across = [Frame.facing(dowel.axis.middle, dowel.axis.direction) for dowel in dowels]
    axes = [Axis(f.origin - _APART * f.axes[0], f.origin + _APART * f.axes[0], 0.0) for f in across]
    for dowel, passage in zip(dowels, passages(probe, axes), strict=True):
        crossing = passage.crossing
        if crossing and crossing.reaches and not dowel.axis.upright:
            gap, off = length(np.array([crossing.points[1] - crossing.points[0], crossing.middle - dowel.axis.middle]))
            dowel.beside = crossing if gap > CONTACT and off <= gap / 2 + dowel.axis.girth else None


def _add_pads(dowels: Sequence[PlacedDowel], pads: Sequence[Piece]) -> None:
    middles = np.array([dowel.through.middle for dowel in dowels]).reshape(-1, 3)
    centres = np.array([pad.bounds.mean(axis=0) for pad in pads]).reshape(-1, 3)
    for dowel, pad in zip(*overlapping_boxes(middles - 80, middles + 80, centres, centres), strict=True):
        if dowels[dowel].axis.beside(centres[pad]) <= _OFF_AXIS:
            dowels[dowel].pads.append(pads[pad])
