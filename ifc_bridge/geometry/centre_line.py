"""Legs and bends of a bar that was exported as a polyline."""

from __future__ import annotations

import math
from itertools import pairwise, takewhile

import numpy as np

from ...checks.frozen import frozen
from .facets import LEAST_NOISE, REVERSAL, Facets
from .vectors import Floats, dot, length, unit

_SAME_POINT = 0.01  # mm
_SCRAP = 0.3  # mm: no leg, but what is left over where two bends meet
# In bar diameters: no mandrel rule asks for a radius this large.
_WIDE = 25.0


@frozen
class CentreLine:
    """A chain of whole straight legs (radius 0) and chords of bends (radius of the centre line)."""

    points: Floats  # (n, 3)
    radii: Floats  # (n - 1,)
    error: float  # how far the true line may lie from this one


def from_polyline(points: Floats, diameter: float, noise: float = 0.0) -> CentreLine:
    """Merges collinear points into legs and recognises faceted bends. `noise` is how far a point is known to be off.

    A polyline of no length comes back as one point and no segment.
    """
    points = _distinct(np.asarray(points, dtype=float))
    if len(points) < 3:
        return CentreLine(points, np.zeros(len(points) - 1), noise)
    line = Facets(points, diameter, noise)
    if len(points) == 3:
        return _with_whole_legs(points, np.zeros(2), line.noise, noise)
    if line.turn.max() > REVERSAL:
        line = Facets(line.without_back_steps(), diameter, noise)
    while (kept := line.resolvable()) is not None:
        line = Facets(line.points[kept], diameter, line.noise, thinned=True)

    radii, error = np.zeros(len(line.size)), 0.0
    bends = line.bends()
    for first, after in bends:
        radii[first:after] = 1.0
    points, is_leg = line.points, radii == 0
    for first, after in sorted(bends, reverse=True):
        on_arc, radius, doubt = line.arc(first, after, is_leg)
        chords = length(on_arc[1:] - on_arc[:-1])
        radius = np.maximum(radius, chords / 2)
        rise = float((radius - np.sqrt(radius**2 - chords**2 / 4)).max())
        error = max(error, rise + line.noise, doubt if radius.min() < _WIDE * diameter else 0.0)
        points = np.concatenate([points[:first], on_arc, points[after + 1 :]])
        radii = np.concatenate([radii[:first], radius, radii[after:]])
    whole = _with_whole_legs(points, radii, line.noise, max(error, noise, line.chamfer_rise(is_leg)))
    return _with_tangent_points(whole, line.noise) if bends else whole


def _distinct(points: Floats) -> Floats:
    apart = length(points[1:] - points[:-1]) > _SAME_POINT
    return points if apart.all() else points[np.concatenate([[True], apart])]


def _with_whole_legs(points: Floats, radii: Floats, noise: float, error: float) -> CentreLine:
    apart = length(points[1:] - points[:-1]) > _SAME_POINT
    points, radii = points[np.concatenate([[True], apart])], radii[apart]
    between_legs = np.concatenate([[False], (radii[1:] == 0) & (radii[:-1] == 0), [False]])
    if not between_legs.any():
        return CentreLine(points, radii, error)
    kept = ~between_legs
    fixed = np.flatnonzero(kept).tolist()
    spans = [(a, b) for a, b in pairwise(fixed) if b - a > 1]
    while spans:
        first, last = spans.pop()
        offsets, chord = points[first + 1 : last] - points[first], points[last] - points[first]
        off = length(offsets - np.clip(offsets @ unit(chord), 0, length(chord))[:, None] * unit(chord))
        worst = first + 1 + int(off.argmax())
        if off.max() > max(3 * noise, 0.1):
            kept[worst] = True
            spans += [(a, b) for a, b in ((first, worst), (worst, last)) if b - a > 1]
        elif off.max() > LEAST_NOISE:
            error = max(error, float(off.max()))
    return CentreLine(points[kept], radii[kept[:-1]], error)


def _with_tangent_points(line: CentreLine, noise: float) -> CentreLine:
    """Ends each leg abreast of its bend's centre.

    Allplan runs its legs a few degrees into the bend, and a line sampled at even steps has a chord across each end.
    """
    points, radii = line.points.copy(), line.radii.copy()
    runs = np.diff(points, axis=0)
    for ends, bent in ((points, radii), (points[::-1], radii[::-1])):
        for end in (np.flatnonzero((bent[:-1] > 0) & (bent[1:] == 0)) + 1).tolist():
            _extend_bend(ends, bent, end, 0.05 + 8 * noise)
    is_bend = np.concatenate([[False], radii > 0, [False]])
    sizes = dot(np.diff(points, axis=0), unit(runs))
    scraps = (radii == 0) & (sizes < _SCRAP) & is_bend[:-2] & is_bend[2:] | (sizes < _SAME_POINT)
    return CentreLine(points[np.concatenate([[True], ~scraps])], radii[~scraps], line.error)


def _extend_bend(points: Floats, radii: Floats, end: int, slack: float) -> None:
    """Moves the start of the leg that follows the bend ending at point `end`, if the leg touches the bend's circle."""
    if end < 2 or radii[end - 2] == 0:
        return
    radius, chord = float(radii[end - 1]), math.dist(points[end - 1], points[end])
    onward, leg_size = points[end + 1] - points[end], math.dist(points[end + 1], points[end])
    if abs(_turn(points[end] - points[end - 1], onward) - math.asin(min(1, chord / radius / 2))) * radius < slack / 2:
        return
    # Points far apart fix the centre best, and the outermost may be off the arc.
    chords = len(list(takewhile(lambda other: abs(other - radius) < 0.02 * radius, radii[:end][::-1][:8].tolist())))
    stride = max(chords - 2, 0) // 2
    inner, stride = end - 1 - stride, max(stride, 1)
    before, after = points[inner - stride] - points[inner], points[inner + stride] - points[inner]
    centre = points[inner] + radius * unit(before / (before @ before) + after / (after @ after))
    is_across = leg_size < 1.5 * chord and end + 1 < len(radii) and radii[end + 1] == 0
    start = end + 1 if is_across else end
    along = unit(points[start + 1] - points[start])
    shift = min(float((centre - points[start]) @ along), math.dist(points[start], points[start + 1]))
    foot = points[start] + shift * along
    if -0.9 * (leg_size if is_across else chord) < shift < chord and abs(math.dist(foot, centre) - radius) < slack:
        points[start], radii[start - 1] = foot, radius


def _turn(into: Floats, out: Floats) -> float:
    return math.acos(max(-1.0, min(1.0, float(into @ out) / math.sqrt((into @ into) * (out @ out) + 1e-300))))
