"""The slabs that are cast with a beam and act as its flange."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Floats, is_in, least_of_each
from ...structure import Kind
from ..embedment import HAIRLINE
from ..roles import ALONG
from .lengthwise import Lengthwise
from .linear import Linear
from .outline import Outline

_SIDES = (-1, 1)
# No flange is looked for, and no bar counted, further from the web than this.
_REACH = 12_000.0
_PROBE = 40.0


@frozen
class Wings(Rows):
    """Per station, and for the sides towards -y and +y. Distances are from the web's face; all is 0 without a slab."""

    # Where the slab begins, and half the clear distance to the next web or the whole of a free overhang.
    begin: Floats
    width: Floats
    low: Floats
    high: Floats


@frozen
class Flanges:
    """`outline` is the beam's usual one."""

    beam: Linear
    outline: Outline

    @cached_property
    def one_web(self) -> bool:
        (left, _), (right, _), level = *self.outline.bounds, self.outline.centre[1] + 0.01
        across = shapely.LineString([(left - 1, level), (right + 1, level)])
        return self.outline.convex or shapely.get_num_geometries(self.outline.shape.intersection(across)) == 1

    @cached_property
    def faces(self) -> Floats:
        """The y of the web's two faces."""
        if self.outline.convex or not self.one_web:
            return self.outline.bounds[:, 0]
        return self.outline.web_position + np.array([-0.5, 0.5]) * self.outline.web_width

    @cached_property
    def slabs(self) -> list[int]:
        cage, index = self.beam.cage, self.beam.index
        slabs = (other for other in cage.near[index] if cage.members[other].kind is Kind.SLAB)
        level = [other for other in slabs if abs(cage.forms[other].normal @ self.beam.form.normal) > 0.9995]
        return [] if cage.precast[index] else [other for other in level if not cage.precast[other]]

    def wings(self, stations: Floats) -> Wings:
        found = np.zeros((4, len(stations), 2))
        for slab in self.slabs:
            for column, side in enumerate(_SIDES):
                wing = self._wing(slab, stations + 0.013, side)
                wider = wing[1] > found[1, :, column]
                found[:, wider, column] = wing[:, wider]
        return Wings(*np.round(found, 1))

    def _first_stretch(self, slab: int, starts: Floats, step: Floats) -> Floats:
        """From and to, in shares of `step`, where each line first lies in the slab; NaN if it never does."""
        world = self.beam.form.frame.world
        line, enter, leave = self.beam.cage.members[slab].solid.clip(world(starts), world(starts + step))
        found, first = np.full((len(starts), 2), np.nan), least_of_each(line, enter)
        found[line[first]] = np.c_[enter, leave][first]
        return found.T

    def _wing(self, slab: int, x: Floats, side: int) -> Floats:
        (bottom, top), column = self.outline.bounds[:, 1], (side + 1) // 2
        face, edge, ones = self.faces[column], self.outline.bounds[column, 0], np.ones(len(x))
        beside = np.c_[x, ones * (edge + side * _PROBE), ones * (bottom - 1000)]
        height = top - bottom + 2000
        low, high = bottom - 1000 + height * self._first_stretch(slab, beside, np.array([0, 0, height]))
        # A slab that only lies on a beam, or hangs under it, is no flange.
        joined = np.minimum(high, top) - np.maximum(low, bottom) > 0.25 * (high - low)
        if not joined.any():
            return np.zeros((4, len(x)))
        levels = np.nan_to_num(np.r_[low + 5, high - 5])
        starts = np.c_[np.r_[x, x], np.full(len(levels), face), levels]
        enter, leave = _REACH * self._first_stretch(slab, starts, np.array([0, side * _REACH, 0])).reshape(2, 2, -1)
        begin, reach = enter.max(axis=0), leave.min(axis=0)
        joined &= begin <= abs(edge - face) + HAIRLINE
        gap = self._to_next_web(slab, x, face, side)
        return np.where(joined, [begin, np.where(gap < reach + _PROBE, gap / 2, reach), low, high], 0.0)

    def _to_next_web(self, slab: int, x: Floats, face: float, side: int) -> Floats:
        cage, form, gap = self.beam.cage, self.beam.form, np.full(len(x), np.inf)
        for other in cage.near[slab]:
            kind = cage.members[other].kind
            if kind in (Kind.BEAM, Kind.WALL) and abs(cage.forms[other].axis @ form.axis) > 0.9:
                corners = form.frame.local(cage.members[other].solid.vertices)
                clear = (side * (corners[:, 1] - face)).min()
                if clear > _PROBE and corners[:, 2].min() < self.outline.bounds[1, 1] - 50:
                    beside = (x > corners[:, 0].min() - 500) & (x < corners[:, 0].max() + 500)
                    gap = np.where(beside, np.minimum(gap, clear), gap)
        return gap

    def slab_bars(self, within: float) -> Lengthwise:
        """The slabs' bars that run along the beam, up to a distance from its web, and that are not among its own."""
        beam, cage, frame = self.beam, self.beam.cage, self.beam.form.frame
        runs = cage.runs_near(beam.index)
        runs = runs[np.isin(cage.host[runs.bar], self.slabs) & ~is_in(runs.bar, beam.bars.bar)]
        runs = runs[np.abs(cage.bars.direction[runs.segment] @ beam.form.axis) > ALONG]
        a, b = frame.local(runs.start), frame.local(runs.end)
        start, end = np.where(a[:, :1] < b[:, :1], a, b), np.where(a[:, :1] < b[:, :1], b, a)
        near = (start[:, 1] > self.faces[0] - within) & (start[:, 1] < self.faces[1] + within)
        own = np.zeros(len(runs), dtype=bool)
        return Lengthwise(runs.bar, start, end, cage.bars.diameter[runs.bar], own, ~own)[near]
