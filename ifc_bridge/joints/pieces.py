"""Splits an embedded element into the pieces that hang together, and finds the axes that each may have."""

from __future__ import annotations

from functools import cached_property
from itertools import combinations

import numpy as np

from ...checks.frozen import frozen
from ..geometry.pairs import connected, overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Flags, Floats, Frame, cross, dot, indices_by, length, unit
from ..structure import Embed
from .probe import CONTACT

# No dowel is shorter, so only the likeliest axis of a piece may be.
_SHORTEST = 150.0


@frozen
class Axis:
    start: Floats
    end: Floats
    # How far the piece reaches from the axis in plan.
    girth: float

    @cached_property
    def direction(self) -> Floats:
        return unit(self.end - self.start)

    @cached_property
    def length(self) -> float:
        return float(length(self.end - self.start))

    @property
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @property
    def upright(self) -> bool:
        return abs(self.direction[2]) > 0.7

    def moved(self, shift: Floats) -> Axis:
        return Axis(self.start + shift, self.end + shift, self.girth)

    def along(self, points: Floats) -> Floats:
        return (points - self.start) @ self.direction

    def beside(self, point: Floats) -> float:
        """A point's distance from the endless line."""
        return float(length(cross(point - self.start, self.direction)))


@frozen
class Piece:
    """Shells of one element that touch: a whole dowel, its bar, its sleeve or a loose plate."""

    element: str
    vertices: Floats
    # The likeliest first.
    axes: tuple[Axis, ...]

    @cached_property
    def bounds(self) -> Floats:
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])


class PieceFinder:
    """Remembers shapes, because a joint repeats one dowel many times."""

    def __init__(self) -> None:
        self._elements: dict[bytes, list[tuple[Floats, tuple[Axis, ...]]]] = {}
        self._boxes: dict[bytes, tuple[Floats, Floats, Floats]] = {}
        self._axes: dict[bytes, tuple[Axis, ...]] = {}

    def pieces(self, embed: Embed) -> list[Piece]:
        origin, solid, key = _rooted(embed.solid)
        if key not in self._elements:
            self._elements[key] = self._split(solid)
        return [
            Piece(embed.element.id, vertices + origin, tuple(axis.moved(origin) for axis in axes))
            for vertices, axes in self._elements[key]
        ]

    def _split(self, solid: Solid) -> list[tuple[Floats, tuple[Axis, ...]]]:
        shells = _shells(solid)
        if not shells:
            return []
        centres, axes, halves = map(np.array, zip(*map(self._box, shells), strict=True))
        bounds = np.array([shell.bounds for shell in shells])
        a, b = overlapping_boxes(bounds[:, 0] - CONTACT, bounds[:, 1] + CONTACT, bounds[:, 0], bounds[:, 1])
        touch = _unseparated(centres[b] - centres[a], axes[a], halves[a], axes[b], halves[b])
        touch &= _unseparated(centres[a] - centres[b], axes[b], halves[b], axes[a], halves[a])
        found = []
        for group in indices_by(connected(len(shells), a[touch], b[touch])).values():
            whole = Solid.joined([shells[index] for index in group])
            origin, rooted, key = _rooted(whole)
            if key not in self._axes:
                self._axes[key] = _axes_of(rooted, [shells[index].vertices - origin for index in group])
            found.append((whole.vertices, tuple(axis.moved(origin) for axis in self._axes[key])))
        return found

    def _box(self, shell: Solid) -> tuple[Floats, Floats, Floats]:
        origin, rooted, key = _rooted(shell)
        if key not in self._boxes:
            directions = _directions(rooted)
            axes = Frame.facing(np.zeros(3), directions[0], directions[-1]).axes
            local = rooted.vertices @ axes.T
            self._boxes[key] = (local.min(axis=0) + local.max(axis=0)) / 2 @ axes, axes, np.ptp(local, axis=0) / 2
        centre, axes, half = self._boxes[key]
        return centre + origin, axes, half


def _rooted(solid: Solid) -> tuple[Floats, Solid, bytes]:
    """A solid moved to the origin, with a key that its moved copies share."""
    origin = solid.vertices[0]
    vertices = solid.vertices - origin
    key = np.round(vertices * 100 + 0.137).astype(np.int64).tobytes() + solid.triangles.tobytes()
    return origin, Solid(vertices, solid.triangles), key


def _shells(solid: Solid) -> list[Solid]:
    _, first, welded = np.unique(np.round(solid.vertices, 2), axis=0, return_index=True, return_inverse=True)
    triangles = first[welded.reshape(-1)][solid.triangles]
    label = connected(len(solid.vertices), triangles[:, :2].ravel(), triangles[:, 1:].ravel())
    shells = []
    for own in indices_by(label[triangles[:, 0]]).values():
        used, renumbered = np.unique(triangles[own], return_inverse=True)
        shells.append(Solid(solid.vertices[used], renumbered.reshape(-1, 3)))
    return [shell for shell in shells if len(shell.corners)]


def _unseparated(offset: Floats, axes: Floats, half: Floats, other_axes: Floats, other_half: Floats) -> Flags:
    """Per pair of boxes, whether no face of the first separates them."""
    reach = np.einsum("nij,nj->ni", np.abs(np.einsum("nik,njk->nij", axes, other_axes)), other_half)
    return (np.abs(dot(axes, offset[:, None])) <= half + reach + CONTACT).all(axis=1)


def _directions(solid: Solid) -> list[Floats]:
    """Directions along which a solid is most nearly a prism: one for a round bar, three for a box."""
    normals, areas = solid.normals, solid.areas
    tried: list[Floats] = []
    free = np.round(areas, 1) + 1e-3
    while len(tried) < 6 and free.any():
        tried.append(normals[free.argmax()])
        free[np.abs(normals @ tried[-1]) > 0.99] = 0
    tried += [unit(cross(a, b)) for a, b in combinations(tried, 2)]
    alignment = np.abs(np.array(tried) @ normals.T)
    scores = np.round(((alignment < 0.02) | (alignment > 0.9998)) @ areas / areas.sum(), 3)
    chosen: list[Floats] = []
    for index in np.argsort(-scores, kind="stable"):
        if scores[index] >= 0.4 * scores.max() and all(abs(tried[index] @ other) < 0.1 for other in chosen):
            chosen.append(tried[index])
    return chosen


def _axes_of(solid: Solid, shells: list[Floats]) -> tuple[Axis, ...]:
    ranked = []
    for direction in _directions(solid):
        frame = Frame.facing(np.zeros(3), direction)
        local = frame.local(solid.vertices)
        size = np.ptp(local, axis=0)
        bar, centre = _bar_along(frame, shells) or (0.0, _tip(local))
        start, end = (frame.world(np.array([*centre, z])) for z in (local[:, 2].min(), local[:, 2].max()))
        axis = Axis(start, end, float(np.abs(local[:, 0] - centre[0]).max()))
        # Anchor bodies are often taller than the dowel is long, and may hold upright rods.
        level = not axis.upright or size[2] >= 3 * size[:2].max()
        ranked.append(((level, round(bar), round(size[2], 1)), axis))
    first, *others = (axis for _, axis in sorted(ranked, key=lambda entry: entry[0], reverse=True))
    return first, *(axis for axis in others if not axis.upright and axis.length >= _SHORTEST)


def _bar_along(frame: Frame, shells: list[Floats]) -> tuple[float, Floats] | None:
    """The volume and the place of the stoutest shell that is a bar along the frame's z."""
    bars = []
    for vertices in shells:
        local = frame.local(vertices)
        x, y, z = np.ptp(local, axis=0).tolist()
        if z >= 3 * max(x, y) and 0 < max(x, y) <= 1.3 * min(x, y):
            bars.append((x * y * z, (local.min(axis=0) + local.max(axis=0))[:2] / 2))
    return max(bars, key=lambda bar: bar[0], default=None)


def _tip(local: Floats) -> Floats:
    """The middle of the narrower end, where the bar stands out of its body."""
    z = local[:, 2]
    tip = min((local[z < z.min() + 1, :2], local[z > z.max() - 1, :2]), key=lambda end: np.ptp(end, axis=0).sum())
    return (tip.min(axis=0) + tip.max(axis=0)) / 2
