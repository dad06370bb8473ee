"""Sections of beams, columns and plates as the serviceability checks take them: bent about one axis."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.concrete.service.shape import Face, Shape
from ...checks.concrete.strengths import Materials
from ..geometry.vectors import Floats, Ints
from .anchored import STRIP_WIDTH, anchored_strips, measurable_points
from .cage import Cage
from .layers import Layers, Side
from .outline import Outline
from .sections import Chord, Section

# A sloping or curved side is cut into strips of at most this share of the depth.
_STRIP = 1 / 24


def section_shape(section: Section, areas: Floats, *, sideways: bool = False) -> Shape:
    """The top is the section's +z, or `sideways` its +y. `areas` are those that count of each bar."""
    if sideways:
        mirrored = Outline(shapely.transform(section.outline.shape, lambda points: points[:, ::-1]))
        section = Section(section.x, section.plane, mirrored, section.bars, section.points[:, ::-1])
    levels, widths = _strips(section.outline.shape)
    depths = np.round(section.outline.bounds[1, 1] - section.points[:, 1], 1)
    layers, layer_of = np.unique(depths, return_inverse=True)
    in_layers = np.round(np.bincount(layer_of, areas, len(layers)), 1)
    bottom, top = _face(section, section.bottom, levels[-1] - depths, areas), _face(section, section.top, depths, areas)
    return Shape(levels, widths, tuple(layers.tolist()), tuple(in_layers.tolist()), bottom, top)


@lru_cache(maxsize=256)
def _strips(shape: BaseGeometry) -> tuple[tuple[float, ...], tuple[float, ...]]:
    left, bottom, right, top = shape.bounds
    corners = np.unique(np.round(top - shapely.get_coordinates(shape)[:, 1], 1))
    steps = (np.linspace(a, b, int((b - a) / (_STRIP * (top - bottom))) + 2)[:-1] for a, b in pairwise(corners))
    levels = np.concatenate([*steps, corners[-1:]])
    middles = top - (levels[1:] + levels[:-1]) / 2
    lines = shapely.linestrings([[(left - 1, z), (right + 1, z)] for z in middles.tolist()])
    widths = np.round(shapely.length(shapely.intersection(shape, lines)), 1)
    changes = np.r_[True, np.diff(widths) != 0]
    return tuple(np.round(levels[np.r_[changes, True]], 2).tolist()), tuple(widths[changes].tolist())


def _face(section: Section, chord: Chord, insets: Floats, areas: Floats) -> Face | None:
    rows, phi = chord.rows, section.bars.diameter
    if not areas[rows].any():
        return None
    outer = chord.layers[0]
    points = section.points[outer[np.argsort(section.points[outer, 0])]]
    gaps = np.diff(points[:, 0])[section.outline.holds((points[1:] + points[:-1]) / 2)]
    measures = (
        insets[rows] @ areas[rows] / areas[rows].sum(),
        areas[rows].sum(),
        (phi[rows] ** 2).sum() / phi[rows].sum(),
        (insets - phi / 2)[outer].mean(),
        gaps.max() if len(gaps) else section.outline.web_width,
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
