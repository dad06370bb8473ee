"""Sections of beams, columns and plates as the serviceability checks take them: bent about one axis."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ....checks.concrete.service.shape import Face, Shape
from ....checks.concrete.strengths import Materials
from ...geometry.vectors import Flags, Floats, Ints, each_once, runs
from ..cage import Cage
from ..plates.layers import Layers, Side
from .anchored import STRIP_WIDTH, anchored_strips, measurable_points
from .bending_cuts import Cut

# A sloping or curved side is cut into strips of at most this share of the depth.
_STRIP = 1 / 24
# Layers further apart than this do not serve the same face.
_LAYER_PITCH = 100.0


def section_shape(cut: Cut, *, sideways: bool = False) -> Shape:
    """The top is the section's +z, or `sideways` its +y."""
    order = slice(None, None, -1 if sideways else 1)
    start, end, points = cut.shape.start[:, order], cut.shape.end[:, order], cut.points[:, order]
    top = float(start[:, 1].max())
    corners = each_once(np.round(top - start[:, 1], 1))
    h = float(corners[-1])
    levels = np.concatenate(
        [*(np.linspace(a, b, int((b - a) / (_STRIP * h)) + 2)[:-1] for a, b in pairwise(corners)), [h]]
    )
    across, way = _crossings(start, end, top - (levels[1:] + levels[:-1]) / 2)
    widths = np.round(np.abs((across * way).sum(axis=1)), 1)
    changes = np.r_[True, np.diff(widths) != 0]
    depths = np.round(top - points[:, 1], 1)
    layers, layer_of = np.unique(depths, return_inverse=True)
    # Over a support the slab's bars help, but it is the beam's own that set the spacing of its cracks.
    in_web = np.abs(points[:, 0]) <= (cut.flange[0] / 2 if cut.held and cut.flange and not sideways else np.inf)
    faces = (_face(cut, start, end, points, insets, in_web & (insets < h / 2 + 1)) for insets in (h - depths, depths))
    return Shape(
        tuple(np.round(levels[np.r_[changes, True]], 2).tolist()),
        tuple(widths[changes].tolist()),
        tuple(layers.tolist()),
        tuple(np.round(np.bincount(layer_of, cut.pulled, len(layers)), 1).tolist()),
        *faces,
        reference=round(top, 2),
        with_slab=cut.held,
    )


def _crossings(start: Floats, end: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Per level and edge: where the edge passes the level, and +1, -1 or 0 for up, down or not at all."""
    z, rise = levels[:, None], end[:, 1] - start[:, 1]
    across = start[:, 0] + (z - start[:, 1]) / np.where(rise == 0, 1, rise) * (end[:, 0] - start[:, 0])
    return across, (end[:, 1] > z).astype(float) - (start[:, 1] > z)


def _face(cut: Cut, start: Floats, end: Floats, points: Floats, insets: Floats, near: Flags) -> Face | None:
    rows, phi = np.flatnonzero(near & (cut.pulled > 0)), np.sqrt(4 / np.pi * cut.drawn)
    if not len(rows):
        return None
    first, *others = (rows[own] for own in runs(insets[rows], phi[rows].max() + 10))
    layers = [first]
    for layer in others:
        step, inset = insets[layer].mean() - insets[layers[-1]].mean(), insets[layer].mean()
        side_bars = phi[layer].max() < 0.8 * phi[rows].max() and step > 60
        if step > _LAYER_PITCH or side_bars or inset > 0.4 * np.ptp(start[:, 1]):
            break
        layers.append(layer)
    rows = np.concatenate(layers)
    area = cut.pulled[rows].sum()
    outer = max(layers, key=lambda layer: cut.pulled[layer].sum() >= 0.3 * area)
    y = np.sort(points[outer, 0])
    (across,), (way,) = _crossings(start, end, points[outer, 1].mean(keepdims=True))
    faces = np.sort(across[way != 0])
    gaps = np.diff(y)[np.diff(np.searchsorted(faces, y)) == 0]
    measures = (
        insets[rows] @ cut.pulled[rows] / area,
        area,
        (phi[rows] ** 2).sum() / phi[rows].sum(),
        (insets - phi / 2)[outer].mean(),
        gaps.max() if len(gaps) else np.diff(faces)[::2].min(initial=np.ptp(start[:, 0])),
    )
    return Face(*(round(float(each), 1) for each in measures))


def strip_shapes(
    cage: Cage, member: int, layers: Layers, direction: Floats, points: Floats, materials: Materials
) -> tuple[list[Shape | None], Ints]:
    """The distinct metre strips along a direction, and which lies at each point. None cannot be measured."""
    found = layers.of(direction=direction)
    points = measurable_points(layers[0], points)
    columns = [layers.field.plate.thickness_at(points)]
    for layer in found:
        strips = anchored_strips(cage, member, layer, points)
        pitch = np.pi * strips.diameter**2 / 4 * STRIP_WIDTH / np.maximum(strips.drawn, 1e-9)
        columns += [strips.steel(materials), strips.depth(Side.BOTTOM), strips.diameter, pitch]
    table, shape_of = np.unique(np.round(np.nan_to_num(columns, nan=-1).T, 1), axis=0, return_inverse=True)
    return [None if (row < 0).any() else _strip(row[0], row[1:].reshape(-1, 4)) for row in table], shape_of.ravel()


def _strip(h: float, layers: Floats) -> Shape:
    """Each layer is its steel, depth, diameter and pitch."""
    layers = layers[layers[:, 0] > 0]
    area, depth, phi, pitch = layers[np.argsort(layers[:, 1])].T

    def face(inset: Floats) -> Face | None:
        own = inset <= 0.6 * h
        if not own.any():
            return None
        mean_inset, mean_phi = (float(each[own] @ area[own] / area[own].sum()) for each in (inset, phi))
        cover = float((inset - phi / 2)[own].min())
        return Face(mean_inset, float(area[own].sum()), mean_phi, cover, float(pitch[own].min()))

    return Shape(
        (0, float(h)), (STRIP_WIDTH,), tuple(depth.tolist()), tuple(area.tolist()), face(h - depth), face(depth)
    )
