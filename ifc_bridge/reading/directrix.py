"""IFC curves as chains of straight and circular pieces, in millimetres."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from ...checks.text import Text
from ..geometry.vectors import cross, length, unit
from ..limits import BAR_PIECES
from .entities import TOO_INTRICATE, Entity, Unreadable
from .placements import Point, frame_of, point_of, scaled, scaled_list

# Start, a point between for an arc or None for a line, and end.
Piece = tuple[Point, Point | None, Point]

# Shorter pieces are repeated points; wider gaps break the curve.
_SHORTEST = 0.01
_WIDEST_GAP = 1.0
_DEGREE = math.pi / 180
_ENDLESS = ("IfcLine", "IfcCircle")
_BROKEN = Text("Its centre line has a gap between two of its pieces.")


class NotAnalytic(Exception):
    """The curve is not made of lines and circles alone."""


def pieces_of(curve: Entity, scale: float, radians: float, limits: tuple[float | None, float | None]) -> list[Piece]:
    """The whole curve. Exporters disagree on `limits`, so these count only on a line or circle, which has no ends."""
    start, end = limits
    # Some exporters write 0 and 1 whatever the curve.
    if start is not None and end is not None and curve.is_a() in (("IfcLine",) if limits == (0, 1) else _ENDLESS):
        return _Reader(scale, radians).between(curve, start, end, True)
    try:
        return _Reader(scale, radians).read(curve)
    except Unreadable as fault:
        if fault.reason is not _BROKEN:
            raise
        # Trims are often in the other unit than the file declares; only the right one makes the pieces meet.
        return _Reader(scale, _DEGREE if radians > 0.5 else 1.0).read(curve)


def filleted(pieces: list[Piece], radius: float) -> list[Piece]:
    """Rounds the corners between straight pieces."""
    if any(middle is not None for _, middle, _ in pieces):
        return pieces
    points = np.array([pieces[0][0], *(end for _, _, end in pieces)])
    closed = len(pieces) > 2 and math.dist(points[0], points[-1]) < _SHORTEST
    if closed:
        middle = (points[0] + points[1]) / 2
        points = np.vstack([middle, points[1:], middle])
    along, legs = unit(np.diff(points, axis=0)), length(np.diff(points, axis=0))
    turns = np.arctan2(length(cross(along[:-1], along[1:])), (along[:-1] * along[1:]).sum(axis=1))
    setbacks = np.r_[0, radius * np.tan(np.minimum(turns, 3.1) / 2), 0]
    # Where two fillets do not fit on a leg, both shrink.
    fit = np.minimum(1, legs / np.maximum(setbacks[:-1] + setbacks[1:], 1e-9))
    setbacks = setbacks[1:-1] * np.minimum(fit[:-1], fit[1:])
    rounded: list[Piece] = []
    last = tuple(points[0])
    for corner, before, after, turn, setback in zip(points[1:], along, along[1:], turns, setbacks, strict=False):
        start, end = tuple(corner - setback * before), tuple(corner + setback * after)
        rounded += _lines([last, start])
        if setback > _SHORTEST:
            rounded.append((start, tuple(corner + unit(after - before) * setback * math.tan(turn / 4)), end))
        last = end
    return rounded + _lines([last, tuple(points[-1])])


class _Reader:
    def __init__(self, scale: float, radians: float) -> None:
        self.scale = scale
        self.radians = radians
        self._read = 0

    def read(self, curve: Entity, depth: int = 0) -> list[Piece]:
        match curve.is_a():
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
            case "IfcPolyline":
                return _lines(scaled_list([point.get_argument(0) for point in curve.get_argument(0)], self.scale))
            case "IfcTrimmedCurve":
                return self._trimmed(curve)
            case "IfcCircle":
                return self._arcs(curve, 0.0, math.tau)
            case "IfcCompositeCurve" | "Ifc2DCompositeCurve":
                if depth > 8:
                    raise Unreadable(Text("Its centre line is made of itself."))
                return _chained([self._segment(segment, depth) for segment in curve.get_argument(0)])
        raise NotAnalytic

    def between(self, basis: Entity, first: float | Point, second: float | Point, forward: bool) -> list[Piece]:
        if basis.is_a() == "IfcLine":
            return _lines([self._on_line(basis, first), self._on_line(basis, second)])
        unit_angle = self.radians
        if any(
            not isinstance(trim, tuple) and abs(trim) * unit_angle > 2 * math.tau + 0.01 for trim in (first, second)
        ):
            unit_angle = _DEGREE
        start, end = (self._angle(basis, t) if isinstance(t, tuple) else t * unit_angle for t in (first, second))
        sweep = (end - start if forward else start - end) % math.tau
        if min(sweep, math.tau - sweep) < 1e-7:
            sweep = math.tau
        return self._arcs(basis, start, sweep if forward else -sweep)

    def _indexed(self, curve: Entity) -> list[Piece]:
        points = scaled_list(curve.get_argument(0).get_argument(0), self.scale)
        if corners := _corners(curve.to_string().partition(",")[2]):
            numbered: list[Any] = [None, *points]
            pieces = [(numbered[start], numbered[middle], numbered[end]) for start, middle, end in corners]
            if min([math.dist(start, end) for start, middle, end in pieces if not middle], default=1) > _SHORTEST:
                return pieces
        segments = curve.get_argument(1)
        if not segments:
            return _lines(points)
        runs = []
        for segment in segments:
            indices = segment.get_argument(0)
            if min(indices) < 1:
                raise IndexError(indices)
            run = [points[index - 1] for index in indices]
            runs.append([tuple(run)] if len(run) == 3 and segment.is_a() == "IfcArcIndex" else _lines(run))
        return _chained(runs)

    def _segment(self, segment: Entity, depth: int) -> list[Piece]:
        if segment.is_a() == "IfcCurveSegment":
            raise NotAnalytic
        pieces = self.read(segment.get_argument(2), depth + 1)
        self._read += len(pieces) or 1
        if self._read > BAR_PIECES:
            raise Unreadable(TOO_INTRICATE)
        return _reversed(pieces) if segment.get_argument(1) is False else pieces

    def _trimmed(self, curve: Entity) -> list[Piece]:
        basis = curve.get_argument(0)
        if basis.is_a() not in _ENDLESS:
            raise NotAnalytic
        first, second = self._trim(curve.get_argument(1)), self._trim(curve.get_argument(2))
        return self.between(basis, first, second, curve.get_argument(3) is not False)

    def _trim(self, choices: tuple[Entity, ...]) -> float | Point:
        """A point where one is given, as it needs no unit of angle."""
        point = next((choice for choice in choices if choice.is_a() == "IfcCartesianPoint"), None)
        return float(choices[0].get_argument(0)) if point is None else point_of(point, self.scale)

    def _on_line(self, line: Entity, trim: float | Point) -> Point:
        if isinstance(trim, tuple):
            return trim
        (x, y, z), vector = point_of(line.get_argument(0), self.scale), line.get_argument(1)
        dx, dy, dz = point_of(vector.get_argument(0), 1.0)
        reach = trim * vector.get_argument(1) * self.scale / math.hypot(dx, dy, dz)
        return scaled((x + reach * dx, y + reach * dy, z + reach * dz), 1.0)

    def _angle(self, circle: Entity, point: Point) -> float:
        x, y, _, centre = frame_of(circle.get_argument(0), self.scale)
        offset = np.subtract(point, centre)
        return math.atan2(offset @ y, offset @ x)

    def _arcs(self, circle: Entity, start: float, sweep: float) -> list[Piece]:
        x, y, _, centre = frame_of(circle.get_argument(0), self.scale)
        radius = circle.get_argument(1) * self.scale
        count = 1 if abs(sweep) < 4 else 2
        points = []
        for step in range(2 * count + 1):
            angle = start + sweep * step / (2 * count)
            u, v = radius * math.cos(angle), radius * math.sin(angle)
            points.append(scaled(tuple(c + u * a + v * b for c, a, b in zip(centre, x, y, strict=True)), 1.0))
        return [(points[2 * arc], points[2 * arc + 1], points[2 * arc + 2]) for arc in range(count)]


@lru_cache(maxsize=256)
def _corners(written: str) -> list[tuple[int, int, int]]:
    """The point numbers of the pieces of a poly curve, with 0 for the middle of a line; none unless they form a chain.

    Bars of one form have the same segments, and the parser writes those out faster than it hands them over.
    """
    corners, runs = [], re.findall(r"IFC(LINE|ARC)INDEX\(\(([1-9]\d*(?:,[1-9]\d*)+)\)\)", written)
    if not written.startswith(f"({','.join(f'IFC{kind}INDEX(({run}))' for kind, run in runs)})"):
        return []
    for kind, run in runs:
        numbers = tuple(map(int, run.split(",")))
        is_arc = kind == "ARC" and len(numbers) == 3
        corners += [numbers] if is_arc else [(start, 0, end) for start, end in pairwise(numbers)]
    return corners if all(before[2] == after[0] for before, after in pairwise(corners)) else []


def _lines(points: list[Point]) -> list[Piece]:
    if len(points) == 2:
        return [(points[0], None, points[1])] if math.dist(*points) > _SHORTEST else []
    kept = points[:1]
    for point in points[1:]:
        if math.dist(kept[-1], point) > _SHORTEST:
            kept.append(point)
    return [(start, None, end) for start, end in pairwise(kept)]


def _reversed(pieces: list[Piece]) -> list[Piece]:
    return [(end, middle, start) for start, middle, end in reversed(pieces)]


def _chained(runs: list[list[Piece]]) -> list[Piece]:
    """Runs end to end. Sense flags are often wrong, so a run that only fits backwards is turned."""
    chain: list[Piece] = []
    for joined, run in enumerate(filter(None, runs)):
        if chain and chain[-1][2] != run[0][0]:
            options = [(chain, run), (chain, _reversed(run))]
            if joined == 1:
                options += [(_reversed(chain), run), (_reversed(chain), _reversed(run))]
            gaps = [round(math.dist(before[-1][2], after[0][0]), 2) for before, after in options]
            if min(gaps) > _WIDEST_GAP:
                raise Unreadable(_BROKEN)
            chain, run = options[gaps.index(min(gaps))]
            run = [(chain[-1][2], *run[0][1:]), *run[1:]]
        chain += run
    return chain
