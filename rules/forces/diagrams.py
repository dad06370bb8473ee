"""What one case's rows tell of a moment between them: it changes no faster than the shears at both ends allow."""

from __future__ import annotations

import numpy as np

from ...checks.frozen import frozen
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints

_ROUNDING = 25.0
# A value, and the row of the table that it was found from.
Reading = tuple[float, int]


@frozen
class Diagram:
    """Per place, the greatest moment of the rows there; per interval, its steepest slope in kNm/mm."""

    x: Floats
    row: Ints
    M: Floats
    slope: Floats
    covered: Flags
    has_shears: bool

    @classmethod
    def of(cls, rows: Ints, x: Floats, M: Floats, V: Floats, supports: Floats, widest: float) -> Diagram:
        """An interval tells nothing if it is wider than `widest`, or passes over one of `supports` (from, to)."""
        order = rows[np.lexsort((-M[rows], np.round(x[rows])))]
        at, firsts = np.unique(np.round(x[order]), return_index=True)
        row, shear = order[firsts], np.maximum.reduceat(np.abs(V[order]), firsts) / 1000
        gaps = np.diff(at)
        chord = np.diff(M[row]) / gaps
        turn = np.abs(np.diff(chord))
        shown = np.maximum(shear[:-1], shear[1:])
        guessed = np.abs(chord) + np.maximum(np.r_[0, turn], np.r_[turn, 0])[: len(chord)]
        passes = (at[:-1, None] < supports[:, 0] - _ROUNDING) & (at[1:, None] > supports[:, 1] + _ROUNDING)
        # Shears without any moment mean that the moments were left out.
        whole = bool(M[rows].any() or not shear.any())
        slope = np.where(shown > 0, np.maximum(shown, np.abs(chord)), guessed)
        covered = (gaps <= widest) & ~passes.any(axis=1) & whole
        return cls(at, row, M[row], slope, covered, bool(shear.any() or not M[rows].any()))

    def _intervals(self, first: float, last: float) -> tuple[Ints, Floats, Floats]:
        """Those that a length touches, and how far from the start of each it begins and ends."""
        own = np.flatnonzero((self.x[1:] > first) & (self.x[:-1] < last))
        start, end = self.x[own], self.x[own + 1]
        return own, np.maximum(first, start) - start, np.minimum(last, end) - start

    def at_most(self, first: float, last: float) -> Reading | None:
        """The greatest moment that a length can have; None unless rows cover all of it."""
        own, begin, end = self._intervals(first, last)
        if not len(own) or self.x[0] > first + _ROUNDING or self.x[-1] < last - _ROUNDING:
            return None
        if not self.covered[own].all():
            return None
        a, b, slope, gap = self.M[own], self.M[own + 1], self.slope[own], np.diff(self.x)[own]
        peaks = np.min([a + slope * end, b + slope * (gap - begin), (a + b + slope * gap) / 2], axis=0)
        worst = int(peaks.argmax())
        return float(peaks[worst]), int(self.row[own[worst] + (b[worst] > a[worst])])

    def at_least(self, first: float, last: float) -> Reading | None:
        """A moment that is surely reached somewhere in a length."""
        inside = (self.x >= first) & (self.x <= last)
        found = list(zip(self.M[inside].tolist(), self.row[inside].tolist(), strict=True))
        for own, begin, end in zip(*self._intervals(first, last), strict=True):
            if self.covered[own]:
                gap = self.x[own + 1] - self.x[own]
                found.append((float(self.M[own] - self.slope[own] * begin), int(self.row[own])))
                found.append((float(self.M[own + 1] - self.slope[own] * (gap - end)), int(self.row[own + 1])))
        return max(found, default=None)

    def shear(self, first: float, last: float) -> Reading:
        """The greatest, in kN, of a length that is covered."""
        own = self._intervals(first, last)[0]
        steepest = own[self.slope[own].argmax()]
        return 1000 * float(self.slope[steepest]), int(self.row[steepest])


def greatest_around(rows: Ints, x: Floats, values: Floats, first: float, last: float) -> Reading:
    """Of the rows in a length and the next on each side; never below zero."""
    at = x[rows]
    low = at[at <= first].max() if (at <= first).any() else first
    high = at[at >= last].min() if (at >= last).any() else last
    near = rows[(at >= low) & (at <= high)]
    row = int(near[values[near].argmax()])
    return max(float(values[row]), 0.0), row
