"""Orders the pieces of a network of centre lines into bars."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from .vectors import Floats, unit

Link = tuple[int, int]  # the lesser node first

_MOST_TRIES = 200


def trails(points: Floats, links: Mapping[Link, int]) -> list[list[int]] | None:
    """The nodes of each connected part in order, passing each link as often as it is counted; None if a part forks.

    A bar meets itself where its hooks lie in one another. A closed bar ends on its first node.
    """
    beside: dict[int, list[int]] = defaultdict(list)
    for a, b in links:
        beside[a].append(b)
        beside[b].append(a)
    found = []
    seen: set[int] = set()
    for node in beside:
        if node in seen:
            continue
        part = [node]
        seen.add(node)
        for member in part:
            fresh = [other for other in beside[member] if other not in seen]
            seen.update(fresh)
            part += fresh
        counts = {(a, b): links[a, b] for a in part for b in beside[a] if a < b}
        # A surface model may hold each face twice, once for either side.
        copies = math.gcd(*counts.values())
        trail = _trail(points, beside, part, {link: count // copies for link, count in counts.items()})
        if trail is None:
            return None
        found.append(trail)
    return found


def _trail(
    points: Floats, beside: Mapping[int, list[int]], part: list[int], counts: dict[Link, int]
) -> list[int] | None:
    degree: Counter[int] = Counter()
    for (a, b), count in counts.items():
        degree[a] += count
        degree[b] += count
    ends = sorted((node for node in part if degree[node] % 2), key=degree.__getitem__)
    may_repeat = len(ends) > 2 and max(counts.values()) == 1
    if not ends:
        pending = [(_opening(points, beside, counts), counts)]
    else:
        pending = [([end, other], dict(counts)) for end in reversed(ends[:2]) for other in beside[end]]

    def is_facet(a: int, b: int) -> bool:
        return math.dist(points[a], points[b]) < max(math.dist(points[c], points[d]) for c, d in counts) / 2

    def runs_on(before: int, node: int, after: int) -> bool:
        if after == before or len(beside[node]) == 2:
            return after != before
        into, out = points[node] - points[before], points[after] - points[node]
        return bool(into @ out > -0.1 * math.sqrt((into @ into) * (out @ out)))

    for _ in range(_MOST_TRIES):
        if not pending:
            break
        trail, left = pending.pop()
        to_go = sum(count for count in left.values() if count > 0)
        while True:
            before, node = trail[-2:]
            link = link_of(before, node)
            to_go -= left[link] > 0
            left[link] -= 1
            if not to_go:
                return trail
            ahead = [other for other in beside[node] if runs_on(before, node, other)]
            # Where doubled faces were dropped, the stretch that two hooks share is there only once.
            ways = [other for other in ahead if left[link_of(node, other)] > 0]
            if not ways and may_repeat:
                ways = [other for other in ahead if left[link_of(node, other)] == 0 and is_facet(node, other)]
            if not ways:
                break
            pending += [([*trail, other], dict(left)) for other in ways[1:]]
            trail.append(ways[0])
    return None


def _opening(points: Floats, beside: Mapping[int, list[int]], counts: Mapping[Link, int]) -> list[int]:
    """Where a closed bar begins: at its only sharp corner, where two tails meet, or else with its longest leg."""
    corners = [
        node
        for node in {node for link in counts for node in link}
        if len(beside[node]) == 2 and np.prod(unit(points[beside[node]] - points[node]), axis=0).sum() > -0.5
    ]
    if len(corners) == 1:
        return [corners[0], beside[corners[0]][0]]
    return list(max(counts, key=lambda link: math.dist(points[link[0]], points[link[1]])))


def link_of(a: int, b: int) -> Link:
    return (a, b) if a < b else (b, a)
