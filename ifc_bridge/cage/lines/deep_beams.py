"""The face meshes of a deep beam, and walls that span between supports as one."""

from __future__ import annotations

from itertools import pairwise, product

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Ints
from ..cage import Cage
from ..plates.layers import Layers, Side
from ..plates.pitches import wall_pitches
from ..supports import BEARING_GAP
from .beam_spans import BeamSpan

# The last bar of a mesh may stand this far from an edge without that counting as pitch.
_EDGE = 75.0


@frozen
class FaceMesh:
    """One direction at one face. `pitch` is the widest, from `point` to `other`; None where there are no bars."""

    vertical: bool
    steel: float
    pitch: float | None
    bars: Ints
    point: Floats
    other: Floats | None = None


def face_meshes(span: BeamSpan) -> list[FaceMesh]:
    return [mesh(span, side) for mesh in (_horizontal, _vertical) for side in (-1, 1)]


def _at_face(span: BeamSpan, y: Floats, side: int) -> Ints:
    outline = span.middle.outline
    inset = outline.web_width / 2 - side * (y - outline.web_position)
    near = (inset < outline.web_width / 2 + 5) & (inset > -5)
    return np.flatnonzero(near & (inset <= inset[near].min(initial=np.inf) + 50))


def _usual_steel(pitch: Floats, area: Floats) -> float:
    """In mm²/m, over most of the face: the chords' heavy bars do not make up for a light web."""
    steel = 1000 * area / np.maximum(pitch, 1)
    return float(np.percentile(steel, 50, weights=pitch + 1e-6, method="inverted_cdf")) if len(pitch) else 0.0


def _horizontal(span: BeamSpan, side: int) -> FaceMesh:
    section = span.middle
    rows = _at_face(span, section.points[:, 0], side)
    if not len(rows):
        return FaceMesh(False, 0.0, None, rows, span.beam.point(section.x))
    rows = rows[np.argsort(section.points[rows, 1], kind="stable")]
    (bottom, top), z, area = section.outline.bounds[:, 1], section.points[rows, 1], section.bars.area[rows]
    levels = np.r_[min(bottom + _EDGE, z[0]), z, max(top - _EDGE, z[-1])]
    pitch, area = np.diff(levels), np.r_[area[0], np.minimum(area[1:], area[:-1]), area[-1]]
    widest = int(np.round(pitch, 1).argmax())
    a, b = (span.beam.point(section.x, np.array([section.points[rows[0], 0], z])) for z in levels[widest : widest + 2])
    bars = section.bars.bar[rows[max(widest - 1, 0) : widest + 1]]
    return FaceMesh(False, _usual_steel(pitch, area), float(pitch[widest]), bars, a, b)


def _vertical(span: BeamSpan, side: int) -> FaceMesh:
    beam, links = span.beam, span.beam.links
    if span.shear_sets.any():
        legs = links.shear_legs
        rows = _at_face(span, legs.y, side)
        area = np.bincount(legs.set_of[rows], legs.leg_area[rows], len(links)) * span.shear_sets
        gaps = span.gaps_among(area > 0)
        if area.any() and len(gaps):
            pitch, inner = gaps.length - gaps.doubtful, gaps[gaps.between_links]
            widest = int(np.round(pitch, 1).argmax())
            steel = _usual_steel(inner.length, (area[inner.before] + area[inner.after]) / 2)
            bars = links.bars_of(np.array([gaps.before[widest], gaps.after[widest]]))
            return FaceMesh(
                True, steel, pitch[widest], bars, beam.point(gaps.start[widest]), beam.point(gaps.end[widest])
            )
    return FaceMesh(True, 0.0, None, np.zeros(0, dtype=int), beam.point(span.middle.x))


def wall_meshes(layers: Layers) -> list[FaceMesh]:
    """A central mesh serves neither face."""
    plate, found = layers.field.plate, []
    for vertical, side in product((False, True), (Side.BOTTOM, Side.TOP)):
        own = [layer for layer in layers.of(side, np.eye(2)[int(vertical)]) if layer.side is side]
        steel = sum(layer.usual_steel for layer in own)
        pitches = wall_pitches(own[0], layers) if own else None
        if pitches is None or not len(pitches.gaps):
            found.append(FaceMesh(vertical, steel, None, np.zeros(0, dtype=int), plate.frame.origin))
            continue
        layer, gaps = pitches.layer, pitches.gaps
        widest = np.array([np.round(gaps.width, 1).argmax()])
        a, b = (
            plate.world(np.r_[gaps.station[widest], end[widest]] @ layer.axes, layer.level)
            for end in (gaps.low, gaps.high)
        )
        found.append(FaceMesh(vertical, steel, float(gaps.width.max()), pitches.bars(widest), a, b))
    return found


def wall_spans(cage: Cage, wall: int) -> list[float]:
    """Between the centres of the supports under a wall, if less than half of its length bears on anything."""
    form, solid = cage.forms[wall], cage.members[wall].solid
    length, height, thickness = form.size
    starts = np.array([(-length / 2 - 200, -height / 2 - BEARING_GAP, z * thickness) for z in (-0.4, 0.01, 0.4)])
    a, b = form.frame.world(starts), form.frame.world(starts + np.array([length + 400, 0, 0]))
    low, high = cage.all_bounds
    near = ((low <= solid.bounds[1] + 200) & (high >= solid.bounds[0] - 200)).all(axis=1)
    borne: list[list[float]] = []
    for index in np.flatnonzero(near).tolist():
        _, enter, leave = cage.structure.members[index].solid.clip(a, b)
        borne += (np.c_[enter, leave] * (length + 400)).tolist()
    supports: list[list[float]] = []
    for first, last in sorted(borne):
        if supports and first <= supports[-1][1] + thickness:
            supports[-1][1] = max(supports[-1][1], last)
        else:
            supports.append([first, last])
    if sum(last - first for first, last in supports) > length / 2:
        return []
    return [(sum(after) - sum(before)) / 2 for before, after in pairwise(supports)]
