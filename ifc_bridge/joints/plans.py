"""Members in plan at the level of a joint: which of them touch, and how far a dowel is from a free edge."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.frozen import frozen
from ..geometry.vectors import Flags, Floats, Frame
from .probe import CONTACT, Probe, tidy
from .segments import Segment

# Beyond this no edge can matter to any dowel.
_REACH = 2500.0
# A hole smaller than this is a duct or a lifting point, not an opening.
_SMALLEST_OPENING = 100.0


@frozen
class FreeEdge:
    """The side edge or opening nearest to a dowel."""

    distance: float
    point: Floats


@frozen
class Plans:
    probe: Probe
    precast: Flags
    # Pairs of members, the lower index first, that a joint keeps apart even where they touch.
    jointed: Collection[tuple[int, int]]
    _sections: dict[tuple[int, bytes, float], BaseGeometry] = field(default_factory=dict)

    def may_bond(self, a: int, b: int) -> bool:
        """Whether two members are one body where they touch."""
        return a == b or not (self.precast[a] or self.precast[b] or (min(a, b), max(a, b)) in self.jointed)

    def one_body(self, a: int, b: int, segment: Segment) -> bool:
        """Whether two members are cast together at the level of a segment."""
        if a == b or not self.may_bond(a, b):
            return a == b
        plane = _plane(segment, 0.0)
        return bool(shapely.dwithin(self._section(a, plane), self._section(b, plane), CONTACT))

    def _edges(self, segment: Segment, side: int, top: float) -> Floats:
        member, frame = segment.members[side], segment.side_frame(side)
        plane = _plane(segment, top - 15 if any(dowel.through.pocketed for dowel in segment.dowels) else 0.0)
        margin = np.array([_REACH, _REACH, 0])
        _, near = self.probe.near(segment.ends.min(axis=0) - margin, segment.ends.max(axis=0) + margin)
        sections = [self._section(other, plane) for other in near.tolist() if self.may_bond(member, other)]
        body = shapely.union_all(shapely.buffer(sections, CONTACT / 2, join_style="mitre"))
        body = shapely.buffer(body, -CONTACT / 2, join_style="mitre")
        return _side_edges(shapely.transform(body, lambda flat: frame.local(plane.world(flat))[:, ::2]))

    def edge_gauge(
        self, segment: Segment, side: int, top: float, embedded: float
    ) -> Callable[[Sequence[float]], list[float]]:
        """For dowels that are only tried: the distance to the nearest free edge at each of some stations."""
        edges = shapely.MultiLineString(list(self._edges(segment, side, top)))

        def distances(stations: Sequence[float]) -> list[float]:
            found = shapely.distance(edges, shapely.linestrings([[(x, 0), (x, embedded)] for x in stations]))
            return np.where(found < _REACH, found, np.inf).tolist()

        return distances

    def free_edges(self, segment: Segment, side: int, top: float) -> list[FreeEdge | None]:
        """Per dowel. `top` is from the axes to the slab's top."""
        edges, frame = self._edges(segment, side, top), segment.side_frame(side)
        if not len(edges):
            return [None] * len(segment.dowels)
        axes = shapely.linestrings(
            [
                [(x, 0), (x, dowel.through.embedded[side])]
                for x, dowel in zip(segment.places[:, 0], segment.dowels, strict=True)
            ]
        )
        links = shapely.shortest_line(edges[shapely.STRtree(edges).nearest(axes)], axes)
        points = shapely.get_coordinates(links)[::2]
        return [
            FreeEdge(tidy(distance), frame.world(np.array([x, level, depth]))) if distance < _REACH else None
            for distance, (x, depth), level in zip(shapely.length(links), points, segment.places[:, 1], strict=True)
        ]

    def _section(self, member: int, plane: Frame) -> BaseGeometry:
        key = member, (np.round(plane.axes[2], 5) + 0.0).tobytes(), round(float(plane.origin @ plane.axes[2]), 1)
        if key not in self._sections:
            self._sections[key] = self.probe.members[member].solid.section(plane)
        return self._sections[key]


def _plane(segment: Segment, rise: float) -> Frame:
    """The same frame for all segments at one level, so that they share sections; never exactly in a face."""
    up = segment.frame.axes[1]
    up = np.array([0.0, 0.0, 1.0]) if up[2] > 1 - 1e-8 else up
    return Frame.facing(up * (round(float(segment.ends[0] @ up) + rise) + 0.37), up, np.array([1.0, 0.0, 0.0]))


def _side_edges(plan: BaseGeometry) -> Floats:
    """Of a plan in station and depth, the edges behind the joint's face, but for the far edge of the slab."""
    found = [np.zeros((0, 2, 2))]
    for polygon in shapely.get_parts(plan):
        for number, ring in enumerate(shapely.get_rings(polygon)):
            corners = shapely.get_coordinates(ring)
            edges = np.stack([corners[:-1], corners[1:]], axis=1)
            run = np.abs(edges[:, 1] - edges[:, 0])
            if number == 0 or corners[:, 1].min() < CONTACT:
                found.append(edges[run[:, 1] > 0.27 * run[:, 0]])
            elif np.ptp(corners, axis=0).max() >= _SMALLEST_OPENING:
                found.append(edges)
    edges = np.concatenate(found)
    # Shallower than this, an edge is a nailing plate's recess or a kink in the face.
    edges = edges[edges[..., 1].max(axis=1) > 25]
    return np.asarray(shapely.linestrings(edges)) if len(edges) else np.zeros(0)
