"""Where an axis leaves one member and enters another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from ...checks.frozen import frozen
from ..geometry.vectors import Floats, Frame
from ..structure import Kind
from .pieces import Axis
from .probe import CONTACT, Probe, Stretch, continued, tidy

# How far beyond its ends an axis looks for a member that it should have reached.
_LOOK_AHEAD = 400.0
# Members drawn into one another by no more than this still meet in a face.
OVERLAP = 10.0
# A body thinner than this in a gap is the joint's filler.
_FILLER = 60.5
WIDEST_GAP = 150.0
# Keeps a line off the face between two members that meet exactly at a dowel.
_NUDGE = 0.3


@frozen
class Crossing:
    """Everything is given per side, the lower member index first."""

    members: tuple[int, int]
    # Indices into each member's `Solid.faces`.
    faces: tuple[int, int]
    # Where the axis meets each face.
    points: Floats
    # Along the axis, from the first side to the second.
    direction: Floats
    # From the face to the dowel's end; negative where it falls short.
    embedded: tuple[float, float]
    # How far the end stands out behind the concrete.
    protruding: tuple[float, float]
    # From the axis to a parallel line that surely runs in the concrete.
    aside: Floats
    # The dowel is cut out of a member, so its axis runs in a hole.
    pocketed: bool = False

    @property
    def middle(self) -> Floats:
        return self.points.mean(axis=0)

    @property
    def reaches(self) -> bool:
        return min(self.embedded) > 1


@frozen
class Passage:
    """What lies along an axis: the joint that it crosses or falls short of, and the member that holds most of it."""

    crossing: Crossing | None
    host: int | None


def passages(probe: Probe, axes: Sequence[Axis]) -> list[Passage]:
    if not axes:
        return []
    across = np.array([Frame.facing(axis.start, axis.direction).axes[0] for axis in axes])
    offsets = across[:, None] * np.array([[_NUDGE, axis.girth + 10, -axis.girth - 10] for axis in axes])[..., None]
    starts = np.array([axis.start - _LOOK_AHEAD * axis.direction for axis in axes])[:, None] + offsets
    ends = np.array([axis.end + _LOOK_AHEAD * axis.direction for axis in axes])[:, None] + offsets
    lines = probe.stretches(starts.reshape(-1, 3), ends.reshape(-1, 3))
    return [_passage(probe, axis, lines[3 * i : 3 * i + 3], offsets[i]) for i, axis in enumerate(axes)]


def _passage(probe: Probe, axis: Axis, lines: Sequence[list[Stretch]], offsets: Floats) -> Passage:
    centre, left, right = (_step(probe, axis, line) for line in lines)
    start, end = _LOOK_AHEAD, _LOOK_AHEAD + axis.length
    held = [(round(min(s.end, end) - max(s.start, start)), -s.member) for line in lines for s in line]
    host = -max(held)[1] if held and max(held)[0] > 0 else None
    if left and right and (left[0].member, left[1].member) == (right[0].member, right[1].member):
        gap = max(after.start - before.end for before, after in (left, right))
        if centre is None or centre[1].start - centre[0].end > gap + 5:
            return Passage(replace(_crossing(probe, axis, lines[1], *left, offsets[1]), pocketed=True), host)
    return Passage(centre and _crossing(probe, axis, lines[0], *centre, offsets[0]), host)


def _step(probe: Probe, axis: Axis, line: list[Stretch]) -> tuple[Stretch, Stretch] | None:
    """The two stretches between which the joint lies."""
    start, end = _LOOK_AHEAD, _LOOK_AHEAD + axis.length
    solid = [stretch for stretch in line if stretch.end - stretch.start > _FILLER]
    ranked = []
    for before, after in permutations(solid, 2):
        gap, at = after.start - before.end, (before.end + after.start) / 2
        real = gap > CONTACT
        if gap < -OVERLAP or (not real and before.member == after.member):
            continue
        if any(other.start < at - OVERLAP - 1 and other.end > at + OVERLAP + 1 for other in solid):
            continue
        if real and any(other.start < at < other.end for other in solid):
            continue
        reach = min(before.end - start, end - after.start)
        held = min(end, before.end) > max(start, before.start) or min(end, after.end) > max(start, after.start)
        if reach > 1 or (held and gap <= WIDEST_GAP and (real or reach > -100)):
            standing = _standing(probe, axis, before) + _standing(probe, axis, after)
            ranked.append(((reach > 1, real, round(reach / 10), standing), before, after))
    return max(ranked, key=lambda entry: entry[0])[1:] if ranked else None


def _standing(probe: Probe, axis: Axis, stretch: Stretch) -> int:
    """Of members drawn into one another, a beam along the dowel holds it, or else a slab."""
    member = probe.members[stretch.member]
    if member.kind is Kind.BEAM and abs(member.box.frame.axes[0] @ axis.direction) > 0.7:
        return 2
    return int(member.kind is Kind.SLAB)


def _crossing(probe: Probe, axis: Axis, line: list[Stretch], a: Stretch, b: Stretch, aside: Floats) -> Crossing:
    sides = []
    start, end = _LOOK_AHEAD, _LOOK_AHEAD + axis.length
    for member, at, outward, embedded, protruding in (
        (a.member, a.end, axis.direction, a.end - start, continued(line, a)[0] - start),
        (b.member, b.start, -axis.direction, end - b.start, end - continued(line, b)[1]),
    ):
        hit = axis.start + (at - _LOOK_AHEAD) * axis.direction + aside
        normals, offsets, _ = probe.members[member].solid.planes
        face = int(np.where(normals @ outward > 1e-6, np.abs(normals @ hit - offsets), np.inf).argmin())
        back = float(normals[face] @ aside) / max(float(normals[face] @ outward), 0.1)
        sides.append((member, face, hit - aside + back * outward, outward, tidy(embedded + back), max(0.0, protruding)))
    first, second = sorted(sides, key=lambda side: side[:2])
    members, faces, points, outward, embedded, protruding = zip(first, second, strict=True)
    return Crossing(members, faces, np.array(points), outward[0], embedded, protruding, aside)
