"""Finds the rings of vertices in the mesh of a bar, by following its edges."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise

import numpy as np

from .vectors import Floats, Ints, length

Ring = frozenset[int]

_MOST_SIDES = 256


def welded(vertices: Floats, triangles: Ints, cell: float, shift: float = 0.3719) -> tuple[Floats, Ints]:
    """One vertex for all in a cell of a grid, which is shifted so that round coordinates are not on its lines."""
    cells = np.floor(vertices / cell + shift)
    order = np.lexsort(cells.T)
    is_first = np.concatenate([[True], (cells[order[1:]] != cells[order[:-1]]).any(axis=1)])
    index = np.empty(len(vertices), dtype=np.int64)
    index[order] = np.cumsum(is_first) - 1
    triangles = index[triangles]
    return vertices[order[is_first]], triangles[(triangles != triangles[:, (1, 2, 0)]).all(axis=1)]


def is_closed(triangles: Ints) -> bool:
    """Whether every edge has exactly two triangles."""
    following = triangles[:, (1, 2, 0)]
    keys = np.sort((np.minimum(triangles, following) << 32 | np.maximum(triangles, following)).ravel())
    return len(keys) % 2 == 0 and bool((keys[::2] == keys[1::2]).all() and (keys[1:-1:2] != keys[2::2]).all())


class Edges:
    """A mesh as a graph. The edges of a tube join only vertices of one ring, or of two rings in a row."""

    def __init__(self, vertices: Floats, triangles: Ints) -> None:
        a, b = triangles.ravel(), triangles[:, (1, 2, 0)].ravel()
        keys = np.sort(np.concatenate([a << 32 | b, b << 32 | a]))
        keys = keys[np.concatenate([[True], keys[1:] != keys[:-1]])]
        starts, ends = keys >> 32, keys & 0xFFFFFFFF
        bounds, flat = np.searchsorted(starts, np.arange(len(vertices) + 1)), ends.tolist()
        self.neighbours: list[list[int]] = [flat[first:after] for first, after in pairwise(bounds.tolist())]
        self.points: list[list[float]] = vertices.tolist()
        used = np.flatnonzero(bounds[1:] > bounds[:-1])
        longest = np.maximum.reduceat(length(vertices[starts] - vertices[ends]), bounds[used])
        # The ring at the end of a long leg is the easiest to tell from its neighbours.
        self.seeds: list[int] = used[np.argsort(-longest)].tolist()

    def loops_through(self, vertex: int, within: set[int] | None = None) -> Iterator[Ring]:
        """Closed runs of edges that look like a regular polygon, or a mitred one; the likeliest ring first."""
        here = self.points[vertex]
        near = sorted(
            (math.dist(here, self.points[other]), other)
            for other in self.neighbours[vertex]
            if within is None or other in within
        )
        doubtful, seen = [], set()
        for (short, before), (long, after) in combinations(near[:12], 2):
            loop = self._traced([before, vertex, after], within) if long < 2 * short else None
            if loop is None or loop in seen:
                continue
            seen.add(loop)
            if len(loop) > 4:
                yield loop
            else:  # as likely a face of the mesh
                doubtful.append(loop)
        if within is None and near[-1][0] > 20 * near[0][0]:
            end = self._end_of_leg(vertex, near[-1][0])
            if len(end) > 4 and end not in seen:
                yield end
        yield from sorted(doubtful, key=len, reverse=True)

    def _end_of_leg(self, vertex: int, leg: float) -> Ring:
        """The vertices reached by going along a leg and back: a ring, even one too roughly rounded to be traced."""
        here = self.points[vertex]
        is_near, reached = {vertex: True}, [vertex]
        for member in reached:
            for other in self.neighbours[member]:
                if other not in is_near and (math.dist(here, self.points[other]) < leg / 2) != is_near[member]:
                    is_near[other] = not is_near[member]
                    reached.append(other)
        return frozenset(member for member in reached if is_near[member])

    def _traced(self, loop: list[int], within: set[int] | None) -> Ring | None:
        points, dist = self.points, math.dist
        bends = 0.0
        while len(loop) <= _MOST_SIDES:
            p, q, r = points[loop[-3]], points[loop[-2]], points[loop[-1]]
            before, side = dist(p, q), dist(q, r)
            bends += (dist(p, r) ** 2 - before**2 - side**2) / (before * side + 1e-300)
            # In a regular polygon the next diagonal is parallel to the last side, and 1 + 2 cos(turn) times as long.
            stretch = 1 + bends / (len(loop) - 2)
            aim = (p[0] + stretch * (r[0] - q[0]), p[1] + stretch * (r[1] - q[1]), p[2] + stretch * (r[2] - q[2]))
            miss, best = 0.6 * side, -1
            for other in self.neighbours[loop[-1]]:
                if (off := dist(aim, points[other])) < miss and (within is None or other in within):
                    miss, best = off, other
            if best == loop[0]:
                return frozenset(loop)
            if best < 0 or best in loop:
                return None
            loop.append(best)
        return None

    def spread(self, seed: Ring) -> tuple[list[Ring], set[tuple[int, int]], set[int]]:
        """All rings reached from one, the pairs of them that a band joins, and the vertices in the middle of caps."""
        rings, number = [seed], {seed: 0}
        beside: list[list[Ring]] = [[]]
        bands: set[tuple[int, int]] = set()
        hubs: set[int] = set()
        for index, ring in enumerate(rings):
            around = set(chain.from_iterable([self.neighbours[vertex] for vertex in ring]))
            around.difference_update(ring, *beside[index])
            for other in self._rings_among(around, ring, beside[index], hubs):
                if other not in number:
                    number[other] = len(rings)
                    rings.append(other)
                    beside.append([])
                beside[number[other]].append(ring)
                bands.add((min(index, number[other]), max(index, number[other])))
            if len(rings) > len(self.points):
                break
        return rings, bands, hubs

    def _faces(self, ring: Ring, others: set[int] | Ring) -> bool:
        return not any(map(others.isdisjoint, [self.neighbours[vertex] for vertex in ring]))

    def _rings_among(self, around: set[int], ring: Ring, known: list[Ring], hubs: set[int]) -> list[Ring]:
        if not around:
            return []
        if len(around) == len(ring) and self._faces(ring, around):
            return [frozenset(around)]
        for vertex in [vertex for vertex in around if len(self.neighbours[vertex]) >= len(ring)]:
            if ring.issubset(self.neighbours[vertex]) and self._is_amid(vertex, ring):
                hubs.add(vertex)
                around.remove(vertex)
        found = []
        while around:
            group = [around.pop()]
            for vertex in group:
                joined = around.intersection(self.neighbours[vertex])
                around -= joined
                group += joined
            members = set(group)
            if len(group) >= len(ring) / 2 and self._faces(ring, members) and not self._is_cut(members, ring):
                # A larger group has vertices of a bar that touches this one, or is a ring that was cut more finely.
                traced = self._loops_facing(ring, members) if len(group) > len(ring) else []
                found += traced or [frozenset(group)]
            elif len(ring) <= 3 * len(group):
                # Where two hooks part, their next rings may still cross at a vertex or two.
                crossing = self._loops_facing(ring, members, known)
                found += [loop for loop in crossing if loop not in known and loop not in found]
        return found

    def _is_cut(self, group: set[int], ring: Ring) -> bool:
        """Whether it is a ring with vertices missing."""
        return len(group) < len(ring) and any(len(group.intersection(self.neighbours[v])) < 2 for v in group)

    def _is_amid(self, vertex: int, ring: Ring) -> bool:
        corners = [self.points[corner] for corner in ring]
        middle = [sum(values) / len(ring) for values in zip(*corners, strict=True)]
        return math.dist(self.points[vertex], middle) < 0.5 * math.dist(corners[0], middle)

    def _loops_facing(self, ring: Ring, group: set[int], known: Sequence[Ring] = ()) -> list[Ring]:
        found: list[Ring] = []
        within = group.union(*known)
        for vertex in group:
            if not any(vertex in loop for loop in found):
                loops = self.loops_through(vertex, within)
                loop = next((loop for loop in loops if len(loop) == len(ring) and self._faces(ring, loop)), None)
                found += [loop] if loop else []
        return found
