"""Joints between members: their segments, and the straight lines along which slab edges run on over dowels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...checks.frozen import frozen
from ..geometry.pairs import connected, overlapping_boxes
from ..geometry.vectors import Flags, Floats, indices_by, length
from .dowels import PlacedDowel
from .plans import Plans
from .probe import CONTACT, Probe, tidy
from .seats import Role, Seat, seats_of
from .segments import Segment, dowelled_segments

# Segments between two members whose ends are nearer than this are one joint: a crank, or an opening at the edge.
_SAME_JOINT = 1500.0
# A slab edge runs on past a column or a door between two supports, up to this width.
_LONGEST_BREAK = 1000.0


@frozen
class Line:
    """Dowels in a straight row under one slab edge, which may face several members."""

    dowels: list[PlacedDowel]
    stations: list[float]
    length: float
    # Per segment: its own station 0 on the line, and 1 or -1 for the way that it runs.
    offsets: dict[Segment, tuple[float, float]]

    def tributary(self, i: int) -> float:
        """The length of edge that is nearer to one dowel than to any other."""
        before = (self.stations[i - 1] + self.stations[i]) / 2 if i > 0 else 0.0
        after = (self.stations[i] + self.stations[i + 1]) / 2 if i + 1 < len(self.stations) else self.length
        return max(1.0, after - before)

    def on_segment(self, segment: Segment, station: float) -> float | None:
        """A station of the line as one of a segment, if it lies on that segment."""
        offset, way = self.offsets[segment]
        own = (station - offset) * way
        return own if 0 <= own <= segment.length else None


@dataclass(eq=False)
class Joint:
    members: tuple[int, int]
    segments: list[Segment]
    # Per segment and side, one seat per dowel.
    seats: dict[Segment, tuple[list[Seat], list[Seat]]]
    lines: dict[Segment, Line] = field(default_factory=dict)
    # Across the longest segment between the same two bodies of concrete.
    across: Floats = field(default_factory=lambda: np.zeros(3))

    @cached_property
    def dowels(self) -> list[PlacedDowel]:
        return [dowel for segment in self.segments for dowel in segment.dowels]

    @property
    def length(self) -> float:
        return tidy(sum(segment.length for segment in self.segments))

    @property
    def gap(self) -> float:
        return max(gap for segment in self.segments if segment.dowels or not self.dowels for gap in segment.gaps)

    @cached_property
    def roles(self) -> tuple[Role, Role]:
        first, second = self.seats[max(self.segments, key=lambda segment: len(segment.dowels))]
        return first[0].role, second[0].role


def dowelled_joints(probe: Probe, dowels: Sequence[PlacedDowel]) -> list[Joint]:
    by_pair: dict[tuple[int, int], list[PlacedDowel]] = defaultdict(list)
    for dowel in dowels:
        by_pair[dowel.through.members].append(dowel)
    joints = [j for pair in sorted(by_pair) for j in joints_of(probe, dowelled_segments(probe.members, by_pair[pair]))]
    return [joint for joint in joints if joint.dowels]


def joints_of(probe: Probe, segments: Sequence[Segment]) -> list[Joint]:
    """The separate joints that the segments between two members make."""
    joints = []
    for group in indices_by(connected(len(segments), *_near_ends(segments, _SAME_JOINT))).values():
        own = sorted((segments[index] for index in group), key=lambda s: (not s.dowels, -round(s.length), _rank(s)))
        seats = {segment: (seats_of(probe, segment, 0), seats_of(probe, segment, 1)) for segment in own}
        joint = Joint(own[0].members, own, seats)
        if joint.dowels and (Role.BEAM_END in joint.roles or Role.SLAB_EDGE not in joint.roles):
            joint = Joint(joint.members, [segment for segment in own if segment.dowels], seats)
        joints.append(joint)
    return sorted(joints, key=lambda joint: _rank(joint.segments[0]))


def _rank(segment: Segment) -> str:
    """An order that survives turning the model."""
    return min((dowel.elements[0] for dowel in segment.dowels), default="")


def _near_ends(segments: Sequence[Segment], reach: float) -> tuple[Floats, Floats]:
    ends = np.array([segment.ends for segment in segments]).reshape(-1, 3)
    a, b = overlapping_boxes(ends - reach, ends + reach, ends, ends)
    near = (a // 2 < b // 2) & (length(ends[a] - ends[b]) <= reach + 0.5)
    first, second = np.unique(np.array([a[near] // 2, b[near] // 2]), axis=1)
    return first, second


def link_joints(probe: Probe, joints: Sequence[Joint], precast: Flags) -> Plans:
    """Gives each joint its lines and its direction of movement, which both depend on its neighbours."""
    plans = Plans(probe, precast, {joint.members for joint in joints})
    segments = [segment for joint in joints for segment in joint.segments]
    owner = {segment: index for index, joint in enumerate(joints) for segment in joint.segments}
    roles = {segment: joints[index].roles for segment, index in owner.items()}
    in_line, same_parts = [], []
    first_of_pair: dict[tuple[int, int], int] = {}
    same_parts += [(first_of_pair.setdefault(joint.members, index), index) for index, joint in enumerate(joints)]
    for a, b in zip(*(near.tolist() for near in _near_ends(segments, _SAME_JOINT)), strict=True):
        first, second = segments[a], segments[b]
        if _runs_on(plans, first, second, roles):
            in_line.append((a, b))
        elif not any(
            all(plans.one_body(x, y, first) for x, y in zip(first.members, members, strict=True))
            for members in (second.members, second.members[::-1])
        ):
            continue
        same_parts.append((owner[first], owner[second]))
    for group in _groups(len(segments), in_line):
        line = _line([segments[index] for index in group])
        for segment in line.offsets:
            joints[owner[segment]].lines[segment] = line
    for group in _groups(len(joints), same_parts):
        own = [(joints[index].lines[segment].length, segment) for index in group for segment in joints[index].segments]
        longest = max(own, key=lambda entry: round(entry[0]))[1]
        for index in group:
            joints[index].across = longest.frame.axes[2]
    return plans


def _groups(count: int, links: Sequence[tuple[int, int]]) -> Iterator[list[int]]:
    a, b = np.array(links, dtype=int).reshape(-1, 2).T
    return (group.tolist() for group in indices_by(connected(count, a, b)).values())


def _runs_on(plans: Plans, first: Segment, second: Segment, roles: dict[Segment, tuple[Role, Role]]) -> bool:
    """Whether two segments lie end to end, with every slab edge unbroken from one to the other."""
    facing = float(first.frame.axes[2] @ second.frame.axes[2])
    ends = first.frame.local(second.ends)
    near = ends[np.abs(ends[:, 0] - first.length / 2).argmin()]
    own = first.length if near[0] > first.length / 2 else 0.0
    clearance = max(ends[:, 0].min() - first.length, -ends[:, 0].max())
    level = float(first.frame.local(first.ends[0])[1])
    if not (first.dowels and second.dowels) or abs(facing) < np.cos(np.radians(2)) or abs(near[1] - level) > 150:
        return False
    if not -300 <= clearance <= _LONGEST_BREAK or abs(near[2]) > max(first.gaps) + 300:
        return False
    others = roles[second] if facing > 0 else roles[second][::-1]
    slabs = [side for side in (0, 1) if roles[first][side] is others[side] is Role.SLAB_EDGE]
    if not slabs or Role.BEAM_END in (*roles[first], *others):
        return False
    low, high = sorted((own, float(near[0])))
    for side in slabs:
        start, end = first.side_frame(side).world(np.array([[low - 20, level, 80], [high + 20, level, 80]]))
        if not _unbroken(plans, first.members[side], start, end):
            return False
    return True


def _unbroken(plans: Plans, member: int, start: Floats, end: Floats) -> bool:
    stretches = [s for s in plans.probe.stretches(start[None], end[None])[0] if plans.may_bond(member, s.member)]
    reached = 0.0
    for stretch in stretches:
        reached = max(reached, stretch.end) if stretch.start <= reached + CONTACT else reached
    return reached >= float(length(end - start)) - CONTACT


def _line(segments: Sequence[Segment]) -> Line:
    frame = segments[0].frame
    spans = {segment: frame.local(segment.ends)[:, 0].tolist() for segment in segments}
    start, end = min(min(span) for span in spans.values()), max(max(span) for span in spans.values())
    offsets = {segment: (a - start, 1.0 if b >= a else -1.0) for segment, (a, b) in spans.items()}
    placed = [
        (tidy(offset + way * station), dowel)
        for segment, (offset, way) in offsets.items()
        for station, dowel in zip(segment.places[:, 0].tolist(), segment.dowels, strict=True)
    ]
    placed.sort(key=lambda entry: entry[0])
    return Line([dowel for _, dowel in placed], [station for station, _ in placed], tidy(end - start), offsets)


def spacings(line: Line) -> list[float]:
    """Between each dowel of a line and the next."""
    return [tidy(after - before) for before, after in pairwise(line.stations)]


def joints_at(joints: Sequence[Joint], boxes: Sequence[Floats]) -> set[Joint]:
    """The joints that pass by any of some boxes."""
    owners = [joint for joint in joints for _ in joint.segments]
    ends = np.array([segment.ends for joint in joints for segment in joint.segments]).reshape(-1, 2, 3)
    bounds = np.array(boxes).reshape(-1, 2, 3)
    near, _ = overlapping_boxes(ends.min(axis=1) - 300, ends.max(axis=1) + 300, bounds[:, 0], bounds[:, 1])
    return {owners[index] for index in near.tolist()}


def across_gap(dowel: PlacedDowel) -> bool:
    """Whether it lies level across an open gap, unlike a pin that locates a precast unit on its bearing."""
    return dowel.joins and not dowel.axis.upright and float(length(np.subtract(*dowel.through.points))) > CONTACT


def skew(segment: Segment, dowel: PlacedDowel) -> float:
    """Degrees between a dowel and the normal of the face that it is less square to."""
    cosine = min(abs(float(face.normal @ dowel.through.direction)) for face in segment.faces)
    return round(float(np.degrees(np.arccos(min(1.0, cosine)))), 2)


def plan_angle(dowel: PlacedDowel, movement: Floats) -> float:
    """Degrees in plan, from 0 to 90, between a dowel and a direction."""
    (x, y), (u, v) = dowel.through.direction[:2], movement[:2]
    return round(float(np.degrees(np.arctan2(abs(x * v - y * u), abs(x * u + y * v)))), 2)


def plan_direction(degrees: float) -> Floats:
    """Anticlockwise from the model's X axis."""
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.0])
