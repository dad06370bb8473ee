"""Steel at separate places along a line, spread out so that any length of the line has its fair share."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Floats

# Bars this near to one another stand at one place.
_ONE_PLACE = 45.0


@frozen
class Spread:
    """The steel before each of `knots`. Regular bars give exactly their area over their pitch, wherever one looks."""

    knots: Floats
    before: Floats

    @classmethod
    def of(cls, places: Floats, areas: Floats, widest: float, limits: tuple[float, float] | None = None) -> Spread:
        """A gap over `widest` stays empty. The outermost bars serve up to one more pitch, if that reaches `limits`."""
        if not len(places):
            return cls(np.zeros(1), np.zeros(1))
        x, steel = _gathered(places, areas)
        knots, parts = [], []
        gaps = [math.inf, *(b - a for a, b in pairwise(x)), math.inf]
        for row, (back, on) in enumerate(pairwise(gaps)):
            # Within a gap, the halves of both neighbours are shared evenly.
            first = (steel[row - 1] + steel[row]) / 4 if back <= widest else steel[row] / 2
            second = (steel[row] + steel[row + 1]) / 4 if on <= widest else steel[row] / 2
            # Beside an empty gap a bar serves as far as it does on its other side.
            alone = back if back <= widest else on if on <= widest else widest
            knots += (
                x[row] - (back if back <= widest else alone) / 2,
                x[row],
                x[row] + (on if on <= widest else alone) / 2,
            )
            parts += 0.0, first, second
        for limit, knot, part, place in ((limits[0], 0, 1, x[0]), (limits[1], -1, -1, x[-1])) if limits else ():
            stretch = min(max((limit - place) / (knots[knot] - place), 1), 2)
            knots[knot], parts[part] = place + stretch * (knots[knot] - place), stretch * parts[part]
        return cls(np.maximum.accumulate(np.array(knots)), np.array(parts).cumsum())

    def between(self, first: Floats | float, last: Floats | float) -> Floats:
        return np.asarray(np.interp(last, self.knots, self.before) - np.interp(first, self.knots, self.before))


def _gathered(places: Floats, areas: Floats) -> tuple[list[float], list[float]]:
    """In rising order, the distinct places and the steel at each."""
    order = places.argsort(kind="stable")
    places, areas = places[order], areas[order]
    opens = np.ones(len(places), dtype=bool)
    opens[1:] = places[1:] - places[:-1] > _ONE_PLACE
    if opens.sum() < len(places) / 4:
        opens[1:] = places[1:] - places[:-1] > 1
    place_of = opens.cumsum() - 1
    return (np.bincount(place_of, places) / np.bincount(place_of)).tolist(), np.bincount(place_of, areas).tolist()
