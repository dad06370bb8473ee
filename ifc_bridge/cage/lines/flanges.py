"""The slabs that are cast with a beam and act as its flange."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Floats, least_of_each
from ...structure import Kind
from ..cage import PerMember
from ..embedment import HAIRLINE
from .lengthwise import Lengthwise
from .linear import Linear
from .outline import Box, Outline

_SIDES = (-1, 1)
# No flange is looked for, and no bar counted, further from the web than this.
_REACH = 12_000.0
_PROBE = 40.0
# A slab that only lies on a beam, or hangs under it, is no flange: over a quarter of its depth is beside the web.
_EMBEDDED = 0.25 + 1e-6
_NO_WING = (0.0, 0.0, 0.0, 0.0)
# Up to so many stations are quicker one by one than as arrays.
_FEW_STATIONS = 6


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
        if self.outline.convex:
            return True
        (left, _), (right, _), level = *self.outline.bounds, self.outline.centre[1] + 0.01
        across = shapely.LineString([(left - 1, level), (right + 1, level)])
        return shapely.get_num_geometries(self.outline.shape.intersection(across)) == 1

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
        found, x = np.zeros((4, len(stations), 2)), stations + 0.013
        for slab in self.slabs:
            wings = self.wings_of_boxes(slab, x) if len(x) <= _FEW_STATIONS else None
            wings = self.probed_wings(slab, x) if wings is None else wings
            found = np.where(wings[1] > found[1], wings, found)
        return Wings(*found.round(1))

    def wings_of_boxes(self, slab: int, stations: Floats) -> Floats | None:
        """As `probed_wings`, where the slab's section is a rectangle at each station; else None."""
        if not self.beam.cage.members[slab].solid.convex:
            return None
        found = []
        for x in stations.tolist():
            if (shape := self.beam.cut_through(slab, x)) and shape.box is None:
                return None
            found.append([self._box_wing(slab, x, side, shape and shape.box) for side in _SIDES])
        return np.array(found).reshape(-1, 2, 4).transpose(2, 0, 1)

    def _box_wing(self, slab: int, x: float, side: int, box: Box | None) -> tuple[float, float, float, float]:
        (left, bottom), (right, top) = self.outline.bounds.tolist()
        face, edge = float(self.faces[(side + 1) // 2]), right if side > 0 else left
        if box is None or not box.left < edge + side * _PROBE < box.right:
            return _NO_WING
        low, high = max(box.bottom, bottom - 1000), min(box.top, top + 1000)
        begin, reach = sorted(min(max(side * (y - face), 0), _REACH) for y in (box.left, box.right))
        if min(high, top) - max(low, bottom) <= _EMBEDDED * abs(high - low) or begin > abs(edge - face) + HAIRLINE:
            return _NO_WING
        gap = min((clear for clear, first, last in self._webs[slab][side] if first < x < last), default=math.inf)
        return begin, gap / 2 if gap < reach + _PROBE else reach, low, high

    def probed_wings(self, slab: int, x: Floats) -> Floats:
        """The columns of `Wings`, for one slab of any shape."""
        return np.stack([self._wing(slab, x, side) for side in _SIDES], axis=-1)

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
        joined = np.minimum(high, top) - np.maximum(low, bottom) > _EMBEDDED * (high - low)
        if not joined.any():
            return np.zeros((4, len(x)))
        levels = np.nan_to_num(np.r_[low + 5, high - 5])
        starts = np.c_[np.r_[x, x], np.full(len(levels), face), levels]
        enter, leave = _REACH * self._first_stretch(slab, starts, np.array([0, side * _REACH, 0])).reshape(2, 2, -1)
        begin, reach = enter.max(axis=0), leave.min(axis=0)
        joined &= begin <= abs(edge - face) + HAIRLINE
        gap = np.full(len(x), np.inf)
        for clear, first, last in self._webs[slab][side]:
            gap = np.where((x > first) & (x < last), np.minimum(gap, clear), gap)
        return np.where(joined, [begin, np.where(gap < reach + _PROBE, gap / 2, reach), low, high], 0.0)

    @cached_property
    def _webs(self) -> PerMember[dict[int, list[tuple[float, float, float]]]]:
        """Per slab and side: the clear distance to each other web under it, and from and to of its length."""
        cage, form = self.beam.cage, self.beam.form
        (left, right), top = self.faces.tolist(), self.outline.bounds[1, 1]

        def measure(slab: int) -> dict[int, list[tuple[float, float, float]]]:
            webs = {side: [] for side in _SIDES}
            for other in cage.near[slab]:
                member = cage.members[other]
                if member.kind in (Kind.BEAM, Kind.WALL) and abs(cage.forms[other].axis @ form.axis) > 0.9:
                    x, y, z = form.frame.local(member.solid.vertices).T.tolist()
                    for side, clear in ((-1, left - max(y)), (1, min(y) - right)):
                        if clear > _PROBE and min(z) < top - 50:
                            webs[side].append((clear, min(x) - 500, max(x) + 500))
            return webs

        return PerMember(measure)

    def slab_bars(self, within: float) -> Lengthwise:
        """The slabs' bars that run along the beam, up to a distance from its web, and that are not among its own."""
        beam, cage = self.beam, self.beam.cage
        runs, slabs, counted = beam.runs_along, set(self.slabs), set(beam.bars.bar.tolist())
        hosts = zip(runs.bar.tolist(), cage.host[runs.bar].tolist(), strict=True)
        left, right = self.faces[0] - within, self.faces[1] + within
        backwards = ~(runs.start[:, :1] < runs.end[:, :1])
        start, end = np.where(backwards, runs.end, runs.start), np.where(backwards, runs.start, runs.end)
        beside = np.array([host in slabs and bar not in counted for bar, host in hosts], dtype=bool)
        rows = (beside & (start[:, 1] > left) & (start[:, 1] < right)).nonzero()[0]
        bar, own = runs.bar[rows], np.zeros(len(rows), dtype=bool)
        return Lengthwise(bar, start.take(rows, 0), end.take(rows, 0), cage.bars.diameter[bar], own, ~own)
