"""How a slab spans: strips in two directions from support to support, and what each place on it is."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.outline_edges import edges_of
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once, indices_by, is_in, length
from .edges import NOT_CONCRETE, Surroundings
from .plate import grid_of, stations
from .sides import chords

# How a strip ends where it has no support: at a free edge, or against something that may carry it.
FREE, JOINED = -1, -2
# In thicknesses. Beyond these a support is more likely missing from the model.
_LONGEST_SPAN, _LONGEST_CANTILEVER = 50, 14
_TOUCHING = 8.0


@frozen
class Strips(Rows):
    """Clear lengths along one axis. `before` and `after` index `Panels.supports`, or are FREE or JOINED."""

    across: Floats
    start: Floats
    end: Floats
    before: Ints
    after: Ints

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @property
    def spanning(self) -> Flags:
        return (self.before >= 0) & (self.after >= 0)


@frozen
class Root:
    """Where a cantilever leaves its support: points on the slab just clear of the face."""

    direction: Floats
    points: Floats
    # Half way to the tip.
    middles: Floats


@frozen
class Panels:
    """`axes` are the two directions of the strips. Arrays of two rows hold a value for each."""

    around: Surroundings
    axes: Floats

    @cached_property
    def supports(self) -> list[BaseGeometry]:
        """The walls and beams, then the columns, then the lines between the columns of a flat slab."""
        return [*(bearing.outline for bearing in (*self.around.lines, *self.around.points)), *self._column_lines()]

    def is_line(self, support: Ints) -> Flags:
        return (support >= 0) & (support < len(self.around.lines))

    def _column_lines(self) -> list[BaseGeometry]:
        """Two columns are neighbours if no third stands in the circle between them."""
        columns, found = self.around.points, []
        if not self.around.bare_points:
            return found
        centres = shapely.get_coordinates(shapely.centroid([column.outline for column in columns]))
        bare = [index for index, column in enumerate(columns) if column in self.around.bare_points]
        for a in bare:
            for b in np.argsort(length(centres - centres[a]))[1:9].tolist():
                reach = 0.52 * length(centres[b] - centres[a])
                if (length(centres - (centres[a] + centres[b]) / 2) < reach).sum() == 2 and (b > a or b not in bare):
                    found.append(shapely.union(columns[a].outline, columns[b].outline).convex_hull)
        return found

    def axes_of(self, axis: int) -> Floats:
        """Along and across the strips of one direction."""
        return self.axes[::-1] if axis else self.axes

    @cached_property
    def _grid(self) -> tuple[Floats, Floats]:
        x, y = (self.around.plate.corners @ self.axes.T).T
        return stations(x.min(), x.max()), stations(y.min(), y.max())

    @cached_property
    def strips(self) -> tuple[Strips, Strips]:
        return self._strips(0), self._strips(1)

    @cached_property
    def _sides(self) -> tuple[Ints, Floats, Floats]:
        return edges_of([*self.supports, self.around.plan])

    def _strips(self, axis: int) -> Strips:
        axes, across = self.axes_of(axis), self._grid[1 - axis]
        met_by = chords(self._sides, axes, across)
        met_on: dict[int, list[tuple[float, float, int]]] = {}
        for line, shape, low, high in zip(*(column.tolist() for column in met_by), strict=True):
            if high - low > 0.5:
                met_on.setdefault(line, []).append((low, high, shape))
        rows = []
        for index, met in met_on.items():
            met.sort()
            held = [each for each in met if each[2] < len(self.supports)]
            for start, end in _merged([each[:2] for each in met if each[2] == len(self.supports)]):
                rows += [(across[index], *clear) for clear in _clear_lengths(start, end, held)]
        at, start, end, before, after = np.array(rows).reshape(-1, 5).T
        for kind, place in ((before, start), (after, end)):
            if (free := kind == FREE).any():
                kind[free & shapely.intersects_xy(self.around.joined, *(np.c_[place, at] @ axes).T)] = JOINED
        return Strips(at, start, end, before.astype(int), after.astype(int))

    @cached_property
    def _sampled(self) -> tuple[Floats, Ints]:
        local = grid_of(*self._grid)
        local = local[self.around.field.holds(local @ self.axes)]
        rows = np.full((2, len(local)), -1)
        for axis, strips in enumerate(self.strips):
            if len(strips):
                along, across = local[:, axis], local[:, 1 - axis]
                row = np.searchsorted(strips.across * 1e7 + strips.start, across * 1e7 + along) - 1
                rows[axis] = np.where((strips.across[row] == across) & (along < strips.end[row]), row, -1)
        on_both = (rows >= 0).all(axis=0)
        return local[on_both] @ self.axes, rows[:, on_both]

    @property
    def points(self) -> Floats:
        """A grid over the slab, clear of its supports, in its x and y."""
        return self._sampled[0]

    @property
    def strip_at(self) -> Ints:
        return self._sampled[1]

    @cached_property
    def _at_points(self) -> Strips:
        both = [strips[rows] for strips, rows in zip(self.strips, self.strip_at, strict=True)]
        return Strips(*(np.array([getattr(each, name) for each in both]) for name in Strips.__annotations__))

    @cached_property
    def _spans(self) -> Floats:
        """The clear span each way at each point; infinite where it does not span that way."""
        at = self._at_points
        spanning = at.spanning & (at.length < _LONGEST_SPAN * self.around.plate.thickness)
        return np.where(spanning, np.round(at.length), np.inf)

    @cached_property
    def _from_ends(self) -> tuple[Floats, Floats]:
        along = self.axes @ self.points.T
        return np.round(along - self._at_points.start, 1), np.round(self._at_points.end - along, 1)

    @cached_property
    def mid_span(self) -> Flags:
        """Per point: in the middle half of a span, and as far from any support the other way."""
        at, shortest = self._at_points, self._spans.min(axis=0)
        clear = 0.25 * np.where(np.isfinite(self._spans), np.minimum(self._spans, 2 * shortest), shortest)
        back, on = self._from_ends
        away = ((at.before < 0) | (back >= clear)) & ((at.after < 0) | (on >= clear))
        return away.all(axis=0) & np.isfinite(shortest) & (shortest > 3 * self.around.plate.thickness)

    @cached_property
    def one_way(self) -> Flags:
        """Per axis and point: it spans that way between walls or beams, and hardly at all the other way."""
        at = self._at_points
        idle = ((at.before < 0) & (at.after < 0))[::-1] | (np.round(at.length[::-1]) > 2 * self._spans)
        return np.isfinite(self._spans) & self.is_line(at.before) & self.is_line(at.after) & idle

    @cached_property
    def surely_one_way(self) -> Flags:
        """As `one_way`, between concrete supports: a wall of another material may be a partition."""
        concrete = np.array([index for index, line in enumerate(self.around.lines) if line.member != NOT_CONCRETE])
        return self.one_way & is_in(self._at_points.before, concrete) & is_in(self._at_points.after, concrete)

    @cached_property
    def _cantilevers(self) -> list[Flags]:
        """Per axis and strip."""
        if not any(((strips.before == FREE) | (strips.after == FREE)).any() for strips in self.strips):
            return [np.zeros(len(strips), dtype=bool) for strips in self.strips]
        h, hull = self.around.plate.thickness, shapely.GeometryCollection(self.supports).convex_hull
        # A precast unit on one modelled support is rarely a cantilever.
        possible = not self.around.cage.precast[self.around.slab] or bool(self.mid_span.any())
        found = []
        for axis, strips in enumerate(self.strips):
            middles = np.c_[(strips.start + strips.end) / 2, strips.across] @ self.axes_of(axis)
            ends = np.sort([strips.before, strips.after], axis=0)
            overhang = (ends[0] == FREE) & self.is_line(ends[1]) & ~shapely.intersects_xy(hull, *middles.T)
            reach = np.round(strips.length)
            overhang &= (reach >= max(3 * h, 500)) & (reach <= _LONGEST_CANTILEVER * h) & possible
            # A single strip has met the end of a wall, not its side.
            found.append(overhang & is_in(ends[1], np.flatnonzero(np.bincount(ends[1][overhang]) > 1)))
        return found

    @cached_property
    def roots(self) -> list[Root]:
        found = []
        for axis, (strips, chosen) in enumerate(zip(self.strips, self._cantilevers, strict=True)):
            if chosen.any():
                along = np.where(strips.before >= 0, strips.start + 170, strips.end - 170)
                points = np.c_[along, strips.across][chosen] @ self.axes_of(axis)
                middles = np.c_[(strips.start + strips.end) / 2, strips.across][chosen] @ self.axes_of(axis)
                found.append(Root(self.axes[axis], points, middles))
        return found

    @cached_property
    def undecided(self) -> Flags:
        """Per point: in the middle of a part that the modelled supports make neither a span nor a cantilever."""
        at = self._at_points
        cantilever = np.any([chosen[rows] for chosen, rows in zip(self._cantilevers, self.strip_at, strict=True)], 0)
        middle = (np.minimum(*self._from_ends) >= 0.25 * at.length).all(axis=0)
        wide = at.length.max(axis=0) > 5 * self.around.plate.thickness
        return middle & wide & ~cantilever & np.isinf(self._spans).all(axis=0)

    @cached_property
    def may_hog(self) -> Flags:
        """Per point: on an overhang, with a support on one side and a free edge on the other."""
        ends = np.sort([self._at_points.before, self._at_points.after], axis=0)
        return ((ends[0] == FREE) & (ends[1] >= 0)).any(axis=0) | (len(self.around.bare_points) > 0)

    @property
    def understood(self) -> bool:
        """Whether the modelled supports explain how it stands."""
        return bool(self.mid_span.any() or self.roots or (self.around.dowelled and self.around.bearings))

    def bays(self, axis: int) -> list[Strips]:
        """The middle strips between each pair of supports, where the slab carries load that way."""
        strips = self.strips[axis]
        working = self.mid_span & np.isfinite(self._spans[axis]) & (self._spans[axis] <= 2 * self._spans[1 - axis])
        strips = strips[each_once(self.strip_at[axis, working])]
        return [strips[rows] for rows in indices_by(strips.before * len(self.supports) + strips.after).values()]

    def continues_over(self, axis: int, support: int) -> bool:
        """Whether the slab has a span on both sides of a support."""
        strips = self.strips[axis]
        before, after = (strips.across[strips.spanning & (end == support)] for end in (strips.before, strips.after))
        return bool(is_in(before, after).any())

    def strip_width(self, axis: int) -> float:
        return float(np.diff(self._grid[1 - axis])[0])


def _merged(stretches: list[tuple[float, float]]) -> list[tuple[float, float]]:
    merged = stretches[:1]
    for start, end in stretches[1:]:
        merged += [(merged.pop()[0], end) if start < merged[-1][1] + _TOUCHING else (start, end)]
    return merged


def _clear_lengths(start: float, end: float, held: list[tuple[float, float, int]]) -> list[tuple[float, ...]]:
    found, before = [], FREE
    for low, high, support in held:
        if high > start - _TOUCHING and low < end + _TOUCHING:
            found.append((start, min(low, end), before, support))
            if high > start or before == FREE:
                start, before = max(start, high), support
    return [clear for clear in (*found, (start, end, before, FREE)) if clear[1] - clear[0] > 50]
