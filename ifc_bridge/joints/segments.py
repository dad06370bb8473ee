"""The straight stretches over which two members face each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import field
from functools import cached_property

import numpy as np
import shapely

from ...checks.frozen import frozen
from ..geometry.solid import Face
from ..geometry.vectors import UP, Floats, Frame, cross
from ..structure import Kind, Member
from .crossings import OVERLAP
from .dowels import PlacedDowel
from .probe import tidy

_OPPOSITE = -float(np.cos(np.radians(5)))
# Shorter or lower than this, two faces are a chamfer or a recess and no stretch of a joint.
_SHORTEST, _LOWEST = 200.0, 50.0


@frozen
class Segment:
    """The frame stands at its start, on the first member's face: x along the joint, y up, z across the gap."""

    members: tuple[int, int]
    faces: tuple[Face, Face]
    frame: Frame
    length: float
    # In order along it.
    dowels: list[PlacedDowel] = field(default_factory=list)
    # The height over which the faces face each other.
    height: float = 0.0

    @cached_property
    def places(self) -> Floats:
        """Per dowel, its station and its level."""
        return self.frame.local(np.array([dowel.through.middle for dowel in self.dowels]).reshape(-1, 3))[:, :2]

    @cached_property
    def gaps(self) -> list[float]:
        """At each dowel; without dowels, at both ends."""
        points = [dowel.through.points[0] for dowel in self.dowels] or self.ends
        return [tidy(max(0.0, float(self.faces[1].frame.local(point)[2]))) for point in points]

    @cached_property
    def ends(self) -> Floats:
        """At the level of its dowels."""
        level = float(np.median(self.places[:, 1])) if self.dowels else 0.0
        return self.frame.world(np.array([[0.0, level], [self.length, level]]))

    def side_frame(self, side: int) -> Frame:
        """Station, level, and depth behind one side's face. On the first side it is left-handed."""
        if side == 0:
            return Frame(self.frame.origin, self.frame.axes * np.array([[1], [1], [-1]]))
        face = self.faces[1].frame
        inward = -face.axes[2]
        x = Frame.facing(face.origin, inward, self.frame.axes[0]).axes[0]
        return Frame(
            self.frame.origin + face.local(self.frame.origin)[2] * inward, np.array([x, cross(inward, x), inward])
        )


def dowelled_segments(members: Sequence[Member], dowels: Sequence[PlacedDowel]) -> list[Segment]:
    """For the dowels between two members: the stretches that they stand in, and the others of the same gap."""
    pair = dowels[0].through.members
    by_faces: dict[tuple[int, int], list[PlacedDowel]] = defaultdict(list)
    for dowel in dowels:
        by_faces[dowel.through.faces].append(dowel)
    found = [segment for faces, own in by_faces.items() for segment in _between(members, pair, faces, own)]
    held = [segment for segment in found if segment.dowels]
    widest = max(gap for segment in held for gap in segment.gaps) + 50
    bare = [segment for segment in found if not segment.dowels] + facing_segments(members, pair, widest, set(by_faces))
    return held + [segment for segment in bare if not any(_rebate_of(segment, other) for other in held)]


def facing_segments(
    members: Sequence[Member], pair: tuple[int, int], widest: float, known: set[tuple[int, int]] | None = None
) -> list[Segment]:
    """Where upright faces of two members face each other across at most `widest`."""
    first, second = (members[index].solid for index in pair)
    normals, others = first.planes[0], second.planes[0]
    found = []
    for a, b in np.argwhere((normals @ others.T < _OPPOSITE) & (np.abs(normals[:, 2:]) < 0.3)).tolist():
        if (a, b) in (known or ()) or (pair[0] == pair[1] and a >= b):
            continue
        depth = first.faces[a].frame.local(second.faces[b].corners)[..., 2]
        if depth.min() <= widest and depth.max() >= -OVERLAP:
            found += [segment for segment in _between(members, pair, (a, b), []) if min(segment.gaps) <= widest]
    return found


def _between(
    members: Sequence[Member], pair: tuple[int, int], indices: tuple[int, int], dowels: list[PlacedDowel]
) -> list[Segment]:
    faces = members[pair[0]].solid.faces[indices[0]], members[pair[1]].solid.faces[indices[1]]
    frame = Frame.facing(faces[0].frame.origin, faces[0].normal, cross(_up(members, pair), faces[0].normal) + 1e-12)
    flat = [frame.local(face.corners)[..., :2] for face in faces]
    if not dowels and any((a.max(axis=(0, 1)) <= b.min(axis=(0, 1))).any() for a, b in (flat, flat[::-1])):
        return []
    outlines = [shapely.union_all(shapely.make_valid(shapely.polygons(corners))) for corners in flat]
    boxes = [part.bounds for part in shapely.get_parts(outlines[0].intersection(outlines[1])) if part.area > 100]
    places = frame.local(np.array([dowel.through.middle for dowel in dowels]).reshape(-1, 3))[:, :2]
    spans = _merged(boxes or [(x - 1, y - 1, x + 1, y + 1) for x, y in places.tolist()])
    if not len(spans):
        return []
    nearest = np.maximum(spans[:, 0] - places[:, :1], places[:, :1] - spans[:, 2]).argmin(axis=1)
    order = np.lexsort((np.round(places[:, 1], 1), np.round(places[:, 0], 1)))
    segments = []
    for index, (start, low, end, high) in enumerate(spans.tolist()):
        own = order[nearest[order] == index]
        start, end = min([start, *places[own, 0]]), max([end, *places[own, 0]])
        if len(own) or (end - start >= _SHORTEST and high - low >= _LOWEST):
            rooted = Frame(frame.world(np.array([start, (low + high) / 2])), frame.axes)
            segments.append(Segment(pair, faces, rooted, tidy(end - start), [dowels[i] for i in own], high - low))
    return segments


def _merged(boxes: Sequence[tuple[float, ...]]) -> Floats:
    """Boxes whose stations overlap, as one."""
    spans: list[list[float]] = []
    for start, low, end, high in sorted(boxes):
        if spans and start <= spans[-1][2] + 1:
            spans[-1][1:] = min(spans[-1][1], low), max(spans[-1][2], end), max(spans[-1][3], high)
        else:
            spans.append([start, low, end, high])
    return np.array(spans).reshape(-1, 4)


def _up(members: Sequence[Member], pair: tuple[int, int]) -> Floats:
    """A joint runs level, unless it follows the slope of a ramp."""
    for member in (members[index] for index in pair):
        normal = member.solid.planes[0][0]
        if member.kind is Kind.SLAB and abs(normal[2]) > 0.7:
            return normal * np.sign(normal[2])
    return UP


def _rebate_of(bare: Segment, held: Segment) -> bool:
    """Whether a stretch is only another step of a stepped edge."""
    ends = held.frame.local(bare.ends)
    overlap = min(ends[:, 0].max(), held.length) - max(ends[:, 0].min(), 0)
    return bool(bare.frame.axes[2] @ held.frame.axes[2] > 0.99 and overlap > 1 and np.abs(ends[:, 2]).max() < 500)
