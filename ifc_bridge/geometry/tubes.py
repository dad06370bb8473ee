"""Recovers the centre lines and diameters of bars that were exported as meshes."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise, product

import numpy as np

from ...checks.frozen import frozen
from ...checks.text import Text
from .centre_line import CentreLine, from_polyline
from .mesh_rings import Edges, Ring, is_closed, welded
from .ring_shapes import RoundRings, measure_rings
from .trails import Link, link_of, trails
from .vectors import Floats, Ints, dot, length, unit

_SEED_VERTICES, _SEED_LOOPS = 10, 6
_MEETING = 0.3  # mm between the ends of two pieces of one bar
# In diameters: a piece this long may be a bar of its own.
_WHOLE_BAR = 15


class NotATube(Exception):
    """The mesh is not, or not wholly, that of round bars."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


@frozen
class Tube:
    centre_line: CentreLine
    diameter: float  # as drawn: of the circle through a ring's vertices


def recover_tubes(vertices: Floats, triangles: Ints) -> list[Tube]:
    """Every bar in a triangle mesh. Each triangle must belong to one of them, or `NotATube` is raised."""
    vertices = np.asarray(vertices, dtype=float).reshape(-1, 3)
    triangles = np.asarray(triangles, dtype=np.int64).reshape(-1, 3)
    if not len(triangles) or triangles.min() < 0 or triangles.max() >= len(vertices) or not np.isfinite(vertices).all():
        raise NotATube(Text("The mesh is empty or damaged."))
    if is_closed(triangles):  # its own numbering keeps touching bars apart
        with suppress(NotATube):
            return _tubes(vertices, triangles)
    vertices, triangles = welded(vertices, triangles, 1e-3)
    try:
        return _tubes(vertices, triangles)
    except NotATube:
        count = len(vertices)
        for shift in (0.13, 0.38, 0.63, 0.88):  # faces that were rounded one by one leave cracks
            vertices, triangles = welded(vertices, triangles, 0.08, shift)
        if len(vertices) == count:
            raise
    return _tubes(vertices, triangles)


class _Network:
    """The rings of a whole mesh."""

    def __init__(self, vertices: Floats, triangles: Ints) -> None:
        self.rings: list[Ring] = []
        self.shapes: list[RoundRings] = []  # per ring, the piece that it is in
        edges = Edges(vertices, triangles)
        placed: set[int] = set()
        number: dict[Ring, int] = {}
        centres, misses = [], 0
        for seed in edges.seeds:
            if seed in placed:
                continue
            for loop in islice(edges.loops_through(seed), _SEED_LOOPS):
                rings, bands, hubs = edges.spread(loop)
                shape = measure_rings(vertices, rings, np.array(list(bands))) if bands else None
                if shape is not None:
                    for ring, centre in zip(rings, shape.centres, strict=True):
                        if number.setdefault(ring, len(number)) == len(self.rings):
                            self.rings.append(ring)
                            self.shapes.append(shape)
                            centres.append(centre)
                    placed.update(hubs, *rings)
                    misses = 0
                    break
            else:
                misses += 1
                if misses == _SEED_VERTICES:
                    break
        if len(placed) < len(edges.seeds):
            raise NotATube(Text("The mesh is not that of a round bar of one diameter."))
        self.centres = np.array(centres)

    def surfaces(self, triangles: Ints, vertex_count: int) -> tuple[dict[Link, int], set[int]]:
        """How many bands of triangles lie between each pair of rings, and which rings have a cap."""
        members = np.fromiter(chain.from_iterable(self.rings), dtype=np.int64)
        ring_of = np.full(vertex_count, -1)
        ring_of[members] = np.repeat(np.arange(len(self.rings)), [len(ring) for ring in self.rings])
        at_contact = (np.bincount(members, minlength=vertex_count) > 1)[triangles].any(axis=1)
        first, middle, high = np.sort(ring_of[triangles[~at_contact]], axis=1).T
        low = np.where(first < 0, middle, first)  # the hub of a cap is in no ring
        stray = bool(((middle != low) & (middle != high) | (first < 0) & (low != high) | (high < 0)).any())
        keys, counts = np.unique(low << 32 | high, return_counts=True)
        faces = Counter({divmod(key, 1 << 32): n for key, n in zip(keys.tolist(), counts.tolist(), strict=True)})
        places = [{link} for link in faces]
        if at_contact.any():
            contested = list(self._places_of(triangles[at_contact]))
            faces.update(chain.from_iterable(contested))
            places += contested
        capped = {a for a, b in faces if a == b}
        layers = {(a, b): n // (len(self.rings[a]) + len(self.rings[b])) for (a, b), n in faces.items() if a != b}
        # Rings that cross one another are the ends of two pieces, with nothing between them.
        layers = {(a, b): n for (a, b), n in sorted(layers.items()) if n and self.rings[a].isdisjoint(self.rings[b])}
        if stray or not all(any(a == b or (a, b) in layers for a, b in links) for links in places):
            raise NotATube(Text("The mesh has holes, or faces that belong to no bar."))
        return layers, capped

    def _places_of(self, triangles: Ints) -> Iterator[set[Link]]:
        """For triangles with a vertex in several rings, each pair of rings that they could lie between."""
        rings_of = defaultdict(list)
        for index, ring in enumerate(self.rings):
            for vertex in ring:
                rings_of[vertex].append(index)
        for triangle in triangles.tolist():
            choices = map(set, product(*(rings_of[vertex] for vertex in triangle if vertex in rings_of)))
            yield {(min(choice), max(choice)) for choice in choices if len(choice) <= 2}

    def slenderness(self, trail: list[int]) -> float:
        """The length through these rings, in diameters."""
        points = self.centres[trail]
        return float(length(points[1:] - points[:-1]).sum()) / self.shapes[trail[0]].diameter

    def nodes(self, bands: Collection[Link]) -> list[int]:
        """Per ring, the first ring that it is one with: the ends of pieces that meet."""
        node = list(range(len(self.rings)))
        if len(self.rings) == 2:
            return node
        # Two cylinders that start from one ring hide that it is an end.
        in_short_piece = [len(shape.centres) <= 4 for shape in self.shapes]
        ends = np.flatnonzero((np.bincount(np.ravel(list(bands)), minlength=len(node)) != 2) | in_short_piece)
        # Sorted along a direction that no row of bars is square to.
        stations = self.centres[ends] @ (0.5377, 0.6219, 0.5693)
        order = np.argsort(stations)
        ends, stations = ends[order].tolist(), stations[order]
        for place, reach in enumerate(np.searchsorted(stations, stations + _MEETING).tolist()):
            a = ends[place]
            for b in ends[place + 1 : reach]:
                alike = math.isclose(self.shapes[a].diameter, self.shapes[b].diameter, rel_tol=0.03, abs_tol=0.1)
                apart = math.dist(self.centres[a], self.centres[b]) > _MEETING or link_of(a, b) in bands
                if alike and not apart and (in_short_piece[a] or self.shapes[a] is not self.shapes[b]):
                    node[b] = node[a]
        return node


def _tubes(vertices: Floats, triangles: Ints) -> list[Tube]:
    if not len(triangles):
        raise NotATube(Text("The mesh is empty or damaged."))
    network = _Network(vertices, triangles)
    layers, capped = network.surfaces(triangles, len(vertices))
    found = trails(network.centres, layers)
    node = network.nodes(layers)
    if len(set(node)) < len(node):
        chained = _chained(network, layers, node)
        if chained is not None:
            found, capped = chained, {node[ring] for ring in capped}
        elif found and any(network.slenderness(trail) < _WHOLE_BAR for trail in found):
            found = None
    if found is None:
        raise NotATube(Text("The mesh branches, so its bars cannot be told apart."))
    _refuse_fragments(network, found)
    return [_tube(network, part) for trail in found for part in _butted(network, trail, capped)]


def _chained(network: _Network, layers: dict[Link, int], node: list[int]) -> list[list[int]] | None:
    """The bars, if pieces whose ends meet are parts of one. None where they fork, or lie in one another."""
    links: Counter[Link] = Counter()
    for (a, b), count in layers.items():
        link = link_of(node[a], node[b])
        if link in links and network.slenderness(list(link)) > _WHOLE_BAR:
            return None
        links[link] += count
    found = trails(network.centres, links)
    for trail in found or ():
        along = unit(np.diff(network.centres[trail], axis=0))
        if (dot(along[1:], along[:-1]) < -0.9).any():
            return None
    return found


def _refuse_fragments(network: _Network, found: list[list[int]]) -> None:
    """A stub that ends inside another piece, or just short of it, is part of a bar and must not count as one."""
    if len(found) == 1:
        return
    ends = network.centres[[[trail[0], trail[-1]] for trail in found]]
    for index, trail in enumerate(found):
        if network.slenderness(trail) < _WHOLE_BAR:
            gaps = length(np.delete(ends, index, axis=0)[:, :, None] - ends[index])
            if gaps.min() < 0.8 * network.shapes[trail[0]].diameter:
                raise NotATube(Text("The pieces of the bar do not meet end to end."))


def _butted(network: _Network, trail: list[int], capped: set[int]) -> list[list[int]]:
    """The trail, cut where two bars merely stand end to end."""
    cuts = [0]
    for place in range(1, len(trail) - 1):
        if trail[place] in capped:
            before, here, after = network.centres[trail[place - 1 : place + 2]]
            a, b = math.dist(before, here), math.dist(here, after)
            if (
                min(a, b) > _WHOLE_BAR * network.shapes[trail[place]].diameter
                and a + b - math.dist(before, after) < 0.01
            ):
                cuts.append(place)
    return [trail[first : last + 1] for first, last in pairwise([*cuts, len(trail) - 1])]


def _tube(network: _Network, trail: list[int]) -> Tube:
    points = network.centres[trail]
    shapes = [network.shapes[ring] for ring in trail]
    diameter = sum(shape.diameter for shape in shapes) / len(shapes)
    # A stubby square prism is a block; a slice of a cylinder is a washer.
    least = 5 if len(network.rings[trail[0]]) <= 4 else 1
    if network.slenderness(trail) < least:
        raise NotATube(Text("The shape is too short for its thickness to be a bar."))
    return Tube(from_polyline(points, diameter, max(shape.noise for shape in shapes)), diameter)
