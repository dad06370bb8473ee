"""Many patches as arrays, for measuring many lines against them at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ..geometry.outline_edges import edges_of
from ..geometry.vectors import Flags, Floats, Ints, firsts_of_each
from .exposure import Patch


class Patches:
    """The patches of several members, each member's largest first. `face` is a place among them for each line."""

    def __init__(self, by_member: Sequence[Sequence[Patch]]) -> None:
        patches, counts = [patch for own in by_member for patch in own], list(map(len, by_member))
        self.firsts: list[int] = np.cumsum([0, *counts]).tolist()
        outlines = np.array([patch.outline for patch in patches], dtype=object)
        areas = shapely.area(outlines)
        order = np.lexsort((-areas.round(), np.arange(len(counts)).repeat(counts)))
        self.each, self._outlines = [patches[place] for place in order.tolist()], outlines[order]
        self._axes = np.array([patch.frame.axes for patch in self.each]).reshape(-1, 3, 3)
        self._origins = np.array([patch.frame.origin for patch in self.each]).reshape(-1, 3)
        self._offsets = np.vecdot(self._axes, self._origins[:, None])
        self.normals = self._axes[:, 2].copy()
        self._bounds = x0, y0, x1, y1 = shapely.bounds(self._outlines).T.copy()
        self._fills_bounds = (x1 - x0) * (y1 - y0) - areas[order] < 0.01

    def depths(self, faces: slice, points: Floats) -> Floats:
        """How far points lie behind the plane of each of some patches: (..., patches, points)."""
        return self._offsets[faces, 2:] - self.normals[faces] @ points.mT

    def local(self, face: Ints, ends: Floats) -> Floats:
        """The x, y and z of both ends of some lines, each in its patch's frame. `face` must be in rising order."""
        local, firsts = np.empty((3, 2, len(face))), firsts_of_each(face).nonzero()[0]
        for axes, (first, after) in zip(self._axes[face[firsts]], pairwise([*firsts.tolist(), len(face)]), strict=True):
            np.matmul(axes, ends[:, first:after].mT, out=local[..., first:after].transpose(1, 0, 2))
        local -= self._offsets.T.take(face, 1)[:, None]
        return local

    def beside(self, face: Ints, x: Floats, y: Floats) -> Floats:
        """How far the box round each line lies from the box round its patch."""
        x0, y0, x1, y1 = self._bounds.take(face, 1)
        dx = np.maximum(np.maximum(x0 - np.maximum(*x), np.minimum(*x) - x1), 0)
        dy = np.maximum(np.maximum(y0 - np.maximum(*y), np.minimum(*y) - y1), 0)
        return np.sqrt(dx * dx + dy * dy)

    def hold(self, face: Ints, x: Floats, y: Floats, wanted: Flags) -> Flags:
        """Which of the wanted ends of some lines lie within their patch's outline."""
        x0, y0, x1, y1 = self._bounds.take(face, 1)
        held = wanted & (x >= x0) & (x <= x1) & (y >= y0) & (y <= y1)
        if (unsure := held & ~self._fills_bounds[face]).any():
            shapely.prepare(self._outlines[~self._fills_bounds])
            held[unsure] = shapely.intersects_xy(self._outlines[face[unsure.nonzero()[1]]], x[unsure], y[unsure])
            shapely.destroy_prepared(self._outlines)
        return held

    @cached_property
    def edges(self) -> tuple[Ints, Floats, Floats]:
        """Where each patch's edges begin, with one more entry for the end, and the two ends of every edge."""
        face, *ends = edges_of(self._outlines)
        origin, x, y = self._origins[face], self._axes[face, 0], self._axes[face, 1]
        first, second = (origin + end[:, :1] * x + end[:, 1:] * y for end in ends)
        return face.searchsorted(np.arange(len(self.each) + 1)), first, second
