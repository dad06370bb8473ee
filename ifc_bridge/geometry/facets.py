"""Tells the facets of a bend from the legs of a polyline."""

from __future__ import annotations

import math

import numpy as np

from .vectors import Flags, Floats, cross, dot, length

LEAST_NOISE = 0.002  # mm
REVERSAL = math.radians(160)
# In bar diameters: a segment this short may be a facet of a bend, even a coarse one.
_SHORT = 8.0
_SLIGHT = math.radians(5)
# Twelve sides or more make a hoop; an octagon is a link with corners.
_GENTLE = math.radians(31)
_COARSE = math.radians(61)
_SHARP = math.radians(92)


class Facets:
    """Segment i runs from point i to point i + 1. Turns and curvatures stand at the points, and are 0 at both ends."""

    def __init__(self, points: Floats, diameter: float, noise: float, thinned: bool = False) -> None:
        self.points, self.diameter, self.thinned = points, diameter, thinned
        steps = points[1:] - points[:-1]
        self.size = size = length(steps)
        self.along = along = steps / np.maximum(size, 1e-12)[:, None]
        self.normal = np.zeros((len(points), 3))
        self.turn, self.curvature = np.zeros((2, len(points)))
        normal = cross(along[:-1], along[1:])
        sine = length(normal)
        self.normal[1:-1] = normal / np.maximum(sine, 1e-300)[:, None]
        self.turn[1:-1] = np.arctan2(sine, dot(along[:-1], along[1:]))
        # Of the circle through a point and its neighbours: the same all along an arc, however unevenly it is cut.
        self.curvature[1:-1] = 2 * sine / np.maximum(length(points[2:] - points[:-2]), 1e-12)
        self.noise = noise if thinned else max(noise, LEAST_NOISE, self._rounding())

    def _rounding(self) -> float:
        """Facets of a bend are meant to be alike, so their differences show how the coordinates were rounded."""
        size, curvature = self.size, self.curvature
        alike = (np.abs(size[1:] - size[:-1]) < np.minimum(0.2 * size[1:], 1.5)) & (self.turn[1:-1] < _COARSE)
        inner = np.flatnonzero(alike[1:] & alike[:-1]) + 1
        grid = self._grid() if alike.any() else 0.0
        if len(inner) < 6:
            return grid / 3
        along = np.abs(size[inner] - size[inner - 1])
        across = np.abs(curvature[inner] - curvature[inner + 1]) * size[inner] ** 2 / 2
        middle = (len(inner) - 1) // 2
        # Some exporters cut an arc unevenly on purpose, and a spiral's curvature changes: rounding does both.
        scatter = 1.5 * float(min(np.sort(along)[middle], np.sort(across)[middle]))
        return max(grid / 3, min(scatter, 0.6 if len(inner) >= 12 else 0.1))

    def _grid(self) -> float:
        """The step to which all coordinates were rounded, if it still shows."""
        steps = self.points - self.points[0]
        found = 0.0
        for grid in (0.01, 0.1, 1.0):
            if np.abs(steps - np.rint(steps / grid) * grid).max() > 1e-5:
                break
            found = grid
        return found

    def without_back_steps(self) -> Floats:
        """Tekla's spirals are arcs that overlap a little, each joined to the next by a step backwards."""
        back = np.flatnonzero((np.minimum(self.turn[:-1], self.turn[1:]) > REVERSAL) & (self.size < self.diameter))
        return np.delete(self.points, back + 1, axis=0)

    def resolvable(self) -> Flags | None:
        """The points to keep where they stand too close for their turns to show above the noise; None for all."""
        before, after = self.size[:-1], self.size[1:]
        flat = self.turn[1:-1] * before * after / (before + after) < 10 * self.noise
        if not flat.any():
            return None
        # Where a leg meets facets a bend begins, and a lone flat point may be the middle of an S.
        flat &= np.maximum(before, after) < 3 * np.minimum(before, after)
        pairs = flat[:-1] & flat[1:]
        if not pairs.any():
            return None
        index = np.arange(len(pairs))
        place_in_run = index - np.maximum.accumulate(np.where(pairs, -1, index))
        kept = np.ones(len(self.points), dtype=bool)
        kept[1:-2] = place_in_run % 2 == 0
        return kept

    def bends(self) -> list[tuple[int, int]]:
        """The first and last point of each run of facets."""
        size, turn, curvature = self.size, self.turn[1:-1], self.curvature[1:-1]
        before, after = size[:-1], size[1:]
        doubt = 4 * self.noise / (before * after)
        curved = (turn < _SHARP) & (curvature > 1.5 * doubt)
        alike = np.abs(curvature[1:] - curvature[:-1]) < 0.06 * curvature[1:] + doubt[1:] + doubt[:-1]
        alike &= np.maximum(curvature[1:], curvature[:-1]) < 2 * np.minimum(curvature[1:], curvature[:-1])
        joined = curved[1:] & curved[:-1] & alike & (dot(self.normal[1:-2], self.normal[2:-1]) > 0.7)
        firsts = np.flatnonzero(curved & np.concatenate([[True], ~joined])).tolist()
        lasts = (np.flatnonzero(curved & np.concatenate([~joined, [True]])) + 2).tolist()
        taken = [False] * len(size)
        found = []
        for first, last in sorted(zip(firsts, lasts, strict=True), key=lambda run: run[0] - run[1]):
            first, last = first + taken[first], last - taken[last - 1]
            if last - first >= 2 and self._is_bend(first, last, taken):
                found.append((first, last))
                taken[first:last] = [True] * (last - first)
        return found

    def _is_bend(self, first: int, last: int, taken: list[bool]) -> bool:
        """Any three points lie on a circle, and so do the four of a symmetrical trough: few facets need more proof."""
        sizes = self.size[first:last].tolist()
        count, longest, step = len(sizes), max(sizes), float(self.turn[first + 1 : last].max())
        short = longest <= _SHORT * self.diameter
        if count >= 4 and (step <= _GENTLE or (short and step <= _COARSE)):
            return True
        even = longest - min(sizes) <= 0.03 * longest + 4 * self.noise
        if not even and not short:
            return False
        ends = [self._meeting(first, last, at_start) for at_start in (True, False)]
        if ends == ["inscribed", "inscribed"]:
            return True
        beside_bend = [first == 0 or taken[first - 1], last == len(taken) or taken[last]]
        if count >= 3 and step <= _COARSE:
            if "inscribed" in ends:
                return True
            fits = all(end or beside for end, beside in zip(ends, beside_bend, strict=True))
            return fits and even and (short or longest * step / 8 <= self.diameter / 4)
        if not (short and even) or step < _SLIGHT:
            return False
        if ends == ["tangent", "tangent"]:
            return step <= _COARSE
        if "inscribed" in ends:
            other = 1 - ends.index("inscribed")
            return beside_bend[other] or self._is_pair(first - 2 if other == 0 else last)
        return step <= _COARSE and all(beside_bend) and len(taken) > 2

    def _is_pair(self, first: int) -> bool:
        """Whether two segments from `first` could be the facets of another bend."""
        if first < 0 or first + 2 > len(self.size):
            return False
        a, b = self.size[first : first + 2]
        return bool(abs(a - b) <= 0.03 * a + 4 * self.noise and a <= _SHORT * self.diameter)

    def _meeting(self, first: int, last: int, at_start: bool) -> str:
        """How a run meets the next segment: chords turn into a leg by half a step, tangents by a whole one."""
        end, inner, facet, leg = (first, first + 1, first, first - 1) if at_start else (last, last - 1, last - 1, last)
        if leg < 0 or leg == len(self.size) or self.normal[end] @ self.normal[inner] < 0.9:
            return ""
        half = math.asin(min(1.0, self.size[facet] * self.curvature[inner] / 2))
        slack = min(0.06 * half + 3 * self.noise * (1 / self.size[facet] + 1 / self.size[leg]), 0.45 * half)
        if abs(self.turn[end] - half) <= slack:
            return "inscribed"
        return "tangent" if abs(self.turn[end] - 2 * half) <= slack else ""

    def arc(self, first: int, last: int, is_leg: Flags) -> tuple[Floats, Floats, float]:
        """Points on the true bend, the radius of each chord between them, and how far that radius may be off."""
        points, size = self.points[first : last + 1], self.size[first:last]
        curvature = self.curvature[first + 1 : last]
        spans = size[:-1] + size[1:]
        # In this mean the noise of all points but the outermost cancels.
        radius = float(spans.sum() / (curvature @ spans))
        swept = float(size.sum()) / radius
        doubt = radius * 5 * self.noise / float(size.mean()) / float(self.turn[first + 1 : last].sum())
        if np.any(np.abs(curvature * radius - 1) > 0.002 + 6 * self.noise * radius / (size[:-1] * size[1:])):
            return points, self._varying_radii(curvature), doubt

        has_leg = (first > 0 and is_leg[first - 1], last < len(is_leg) and is_leg[last])
        ends = [self._meeting(first, last, at_start) if has_leg[1 - at_start] else "" for at_start in (True, False)]
        if ends == ["tangent", "tangent"] or (set(ends) == {"tangent", ""} and not all(has_leg) and len(size) > 2):
            on_arc = self._touching_points(first, last, ends)
            if on_arc is not None:
                return on_arc, np.full(len(on_arc) - 1, math.sqrt(radius**2 - float(size.mean()) ** 2 / 4)), doubt
        if ends == ["inscribed", "inscribed"] and swept < 4.0 and not self.thinned:
            # Long legs give the angle far better than short facets do.
            legs_doubt = 3 * self.noise * (1 + radius / min(self.size[first - 1], self.size[last])) / min(swept, 2.0)
            by_legs = math.dist(points[0], points[-1]) / max(math.dist(self.along[first - 1], self.along[last]), 1e-12)
            if legs_doubt < doubt and abs(by_legs - radius) <= 2 * doubt:
                radius, doubt = by_legs, legs_doubt
        return points, np.full(len(size), radius), doubt

    @staticmethod
    def _varying_radii(curvature: Floats) -> Floats:
        """A kink within a spiral, or a scrap of straight between two bends, must not pass for another radius."""
        if len(curvature) < 8:
            return np.full(len(curvature) + 1, 1 / np.median(curvature))
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(curvature, (3, 4), mode="reflect"), 7)
        return 1 / np.median(windows, axis=1)

    def _touching_points(self, first: int, last: int, ends: list[str]) -> Floats | None:
        """Tangent facets touch their arc at their middles, and half a facet into each leg."""
        points, half = self.points[first : last + 1], float(self.size[first:last].mean()) / 2
        start, end = points[0], points[-1]
        if ends[0]:
            start = start - min(half, self.size[first - 1] / (2 if first > 1 else 1)) * self.along[first - 1]
        if ends[1]:
            end = end + min(half, self.size[last] / (2 if last + 1 < len(self.size) else 1)) * self.along[last]
        return np.vstack([start, (points[1:] + points[:-1]) / 2, end])

    def chamfer_rise(self, is_leg: Flags) -> float:
        """A bend of one facet cannot be told from two corners. It stays a leg, but the true bar may bulge past it."""
        before, after = self.turn[:-1], self.turn[1:]
        chamfer = is_leg & (self.size <= _SHORT * self.diameter) & (np.maximum(before, after) < _COARSE)
        chamfer &= dot(self.normal[:-1], self.normal[1:]) > 0.9
        chamfer[1:-1] &= is_leg[:-2] & is_leg[2:]
        return float((self.size * np.tan(np.minimum(before + after, 2 * _COARSE) / 4) / 2)[chamfer].max(initial=0.0))
