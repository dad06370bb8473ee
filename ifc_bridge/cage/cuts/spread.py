"""Steel at separate places along a line, spread out so that any length of the line has its fair share."""

from __future__ import annotations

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
        order = np.argsort(places, kind="stable")
        firsts = np.flatnonzero(np.diff(places[order], prepend=-np.inf) > _ONE_PLACE)
        if len(firsts) < len(places) / 4:
            firsts = np.flatnonzero(np.diff(places[order], prepend=-np.inf) > 1)
        areas = np.add.reduceat(areas[order], firsts)
        places = np.add.reduceat(places[order], firsts) / np.diff(firsts, append=len(order))
        gaps = np.r_[np.inf, np.diff(places), np.inf]
        bridged = gaps <= widest
        # Beside an empty gap a bar serves as far as it does on its other side.
        back, on = gaps[:-1], gaps[1:]
        alone = np.where(bridged[:-1], back, np.where(bridged[1:], on, widest))
        back, on = (np.where(gap <= widest, gap, alone) / 2 for gap in (back, on))
        # Within a gap, the halves of both neighbours are shared evenly.
        halves = np.where(bridged[1:-1], (areas[:-1] + areas[1:]) / 4, np.nan)
        first, second = (np.where(np.isnan(h), areas / 2, h) for h in (np.r_[np.nan, halves], np.r_[halves, np.nan]))
        if limits is not None:
            for side, half, row, room in (
                (back, first, 0, places[0] - limits[0]),
                (on, second, -1, limits[1] - places[-1]),
            ):
                stretch = np.clip(room / side[row], 1, 2)
                side[row], half[row] = side[row] * stretch, half[row] * stretch
        knots = np.c_[places - back, places, places + on].ravel()
        return cls(np.maximum.accumulate(knots), np.cumsum(np.c_[np.zeros(len(places)), first, second]))

    def between(self, first: Floats | float, last: Floats | float) -> Floats:
        return np.asarray(np.interp(last, self.knots, self.before) - np.interp(first, self.knots, self.before))
