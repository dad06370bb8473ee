"""The sizes, pitches and patterns of bars that a remedy chooses from, and how it steps from one to the next."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ..verdict import Status, Verdict

T = TypeVar("T")

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 25, 32)


def area_of(phi: float) -> float:
    return math.pi * phi**2 / 4


def from_diameter(phi: float, largest: float = 32) -> list[float]:
    """The diameter in use, then the usual thicker ones."""
    return [phi, *(each for each in DIAMETERS if phi + 0.9 < each <= largest)]


def rounded_down(value: float, step: int) -> int:
    return step * math.floor(value / step + 1e-6)


def rounded_up(value: float, step: int) -> int:
    return step * math.ceil(value / step - 1e-6)


def excess(verdicts: Iterable[Verdict]) -> float:
    """0 if all pass; else the utilisation of the worst that does not, which is infinite where it has none above 1."""
    used = (verdict.utilisation or 0 for verdict in verdicts if verdict.status is not Status.PASS)
    return max((each if each > 1 else math.inf for each in used), default=0.0)


def widest_pitch(
    options: Iterable[tuple[T, float, float]], trial: Callable[[T, int], float], *, closest: float, step: int
) -> tuple[T, int] | None:
    """The first option that passes, at its widest pitch. An option is a key, its area and the limit on its pitch.

    `trial` gives the `excess` at a pitch, which tells how much closer the next one must be.
    """
    needed = 1e-9
    for option, area, limit in options:
        while (pitch := rounded_down(min(limit, area / needed), step)) >= min(closest, rounded_down(limit, step)) > 0:
            if (over := trial(option, pitch)) <= 1:
                return option, pitch
            if math.isinf(over):
                break
            needed = max(over, 1.001) * area / pitch
    return None


def least_that_passes(options: Iterable[tuple[T, float]], trial: Callable[[T], float], needed: float) -> T | None:
    """The first option with the `needed` area that passes. The `excess` of a trial raises that area."""
    for option, area in options:
        if area >= needed:
            if (over := trial(option)) <= 1:
                return option
            needed = needed if math.isinf(over) else area * over
    return None


class Layers(NamedTuple):
    """Like bars at one face of a beam: `outer` of them at the face, and `inner` in a second layer."""

    phi: float
    outer: int
    inner: int = 0

    @property
    def area(self) -> float:
        return (self.outer + self.inner) * area_of(self.phi)

    def places(self, width: float, gap: float) -> list[tuple[float, float]]:
        """Per bar, from the left of the width and from the outer surface. Inner bars stand over the outermost."""
        across = [self.phi / 2 + (width - self.phi) * i / (self.outer - 1) for i in range(self.outer)]
        held = [across[i // 2 if i % 2 == 0 else -1 - i // 2] for i in range(self.inner)]
        return [(y, self.phi / 2) for y in across] + [(y, 1.5 * self.phi + max(gap, self.phi)) for y in held]


def layers_within(width: float, gap: float, present: float) -> list[Layers]:
    """All that fit with a clear `gap`, lightest first; few bars, one layer and the `present` diameter are preferred."""
    found = []
    for phi in {present, *(each for each in DIAMETERS if each >= 10 and abs(each - present) > 0.9)}:
        most = int((width + max(gap, phi) + 1e-6) // (phi + max(gap, phi)))
        found += [Layers(phi, n) for n in range(2, most + 1)] + [Layers(phi, most, n) for n in range(2, most + 1)]

    def cost(each: Layers) -> tuple[float, float]:
        labour = (1 + 0.08 * (each.outer + each.inner)) * (1.3 if each.inner else 1)
        return each.area * labour * (0.8 if each.phi == present else 1), each.phi

    return sorted(found, key=cost)


def round_a_rectangle(half: Sequence[float], counts: Sequence[int]) -> list[tuple[float, float]]:
    """Evenly along the sides, with `counts` bars on each, corners included."""
    ys, zs = ([size * (2 * i / (n - 1) - 1) for i in range(n)] for size, n in zip(half, counts, strict=True))
    return [(y, z) for y in ys for z in zs if y in (ys[0], ys[-1]) or z in (zs[0], zs[-1])]


def denser_counts(half: Sequence[float], closest: float) -> Iterator[tuple[int, int]]:
    """Bars per side from the four corners on, each time one more on the sides where they are furthest apart."""
    counts = [2, 2]
    while True:
        yield counts[0], counts[1]
        pitches = [round(2 * size / n) for size, n in zip(half, counts, strict=True)]
        if max(pitches) < closest:
            return
        counts = [n + (pitch == max(pitches)) for n, pitch in zip(counts, pitches, strict=True)]
