"""Gaps between members that no dowel crosses, for the joints that a user declares."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .crossings import WIDEST_GAP
from .probe import Probe
from .segments import Segment, facing_segments


def gaps_around(probe: Probe, members: Sequence[int]) -> Iterator[tuple[tuple[int, int], list[Segment]]]:
    """Each pair of one of `members` and a member that it faces or touches, with the stretches of that."""
    bounds = probe.bounds[list(members)]
    own, others = probe.near(bounds[:, 0] - WIDEST_GAP, bounds[:, 1] + WIDEST_GAP)
    pairs = {(min(members[a], b), max(members[a], b)) for a, b in zip(own.tolist(), others.tolist(), strict=True)}
    for pair in sorted(pairs):
        if pair[0] != pair[1] and (segments := facing_segments(probe.members, pair, WIDEST_GAP)):
            yield pair, segments
