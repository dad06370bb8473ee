"""The steel per metre and the effective depth of a plate's layers, at chosen points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cached_property

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, each_once
from ..cage import NOTHING
from .gaps import AVERAGED_OVER
from .layers import Layer, Layers, Side
from .panels import Panels


@frozen
class Sample:
    """`layer` indexes the plate's layers, and is -1 where there is no steel. `side` is the face in tension."""

    point: Floats
    layer: int
    side: Side
    steel: float
    depth: float
    thickness: float


@frozen
class Samples(Rows):
    """A table of `Sample`."""

    point: Floats
    layer: Ints
    side: Ints
    steel: Floats
    depth: Floats
    thickness: Floats

    def one(self, row: int | np.integer) -> Sample:
        sizes = self.steel[row], self.depth[row], self.thickness[row]
        return Sample(self.point[row], int(self.layer[row]), Side(self.side[row]), *sizes)


def _each(chosen: Sequence[Layer], layers: Layers, side: Side, points: Floats, exactly: bool = False) -> list[Samples]:
    """One table for no steel at all, then one for each layer."""
    plate, count = layers.field.plate, len(points)
    thickness, sides = plate.thickness_at(points), np.full(count, side.value)
    # Where a face is bare, its bars would lie as deep as those of the other.
    bare = thickness - min((plate.thickness / 2 - abs(layer.level) for layer in layers.found[:1]), default=0.0)
    found = [Samples(points, np.full(count, -1), sides, np.zeros(count), np.maximum(bare, thickness / 2), thickness)]
    for layer in chosen:
        if not count:
            found.append(found[0])
            continue
        gaps, index = layer.at(points, exactly=exactly), np.full(count, layers.found.index(layer))
        found.append(Samples(points, index, sides, gaps.steel, layer.depth(gaps, side), thickness))
    return found


def _picked(tables: Sequence[Samples], choice: Ints) -> Samples:
    if not len(choice):
        return tables[0]
    rows = np.arange(len(choice))
    return Samples(*(np.array([getattr(t, field.name) for t in tables])[choice, rows] for field in fields(Samples)))


def _heaviest(tables: Sequence[Samples]) -> tuple[Samples, Flags]:
    """Of equal layers, the outer. Also whether every layer could be measured at each point."""
    steel, depth = np.array([t.steel for t in tables]), np.array([t.depth for t in tables])
    best = np.where(steel >= 0.995 * steel.max(axis=0), depth, -1).argmax(axis=0)
    return _picked(tables, best), np.isfinite(steel.sum(axis=0))


def heaviest(chosen: Sequence[Layer], layers: Layers, side: Side, points: Floats, *, exactly: bool = False) -> Samples:
    """At each point where they can be measured, the one of some layers that has the most steel."""
    if not len(points):
        return _each((), layers, side, points)[0]
    found, measured = _heaviest(_each(chosen, layers, side, points, exactly))
    return found[measured]


def total(chosen: Sequence[Layer], points: Floats, *, densest: bool = False) -> Floats:
    """The mm²/m of several layers together; NaN where one of them cannot be measured."""
    found = [layer.at(points) for layer in chosen]
    return np.sum([np.zeros(len(points)), *(gaps.densest if densest else gaps.steel for gaps in found)], axis=0)


def densest(layers: Layers, *, both_faces: bool, direction: Floats | None = None) -> Sample | None:
    """The one place where the bars of a direction take up most of the section."""
    found, plate = [], layers.field.plate
    for layer in layers.of(direction=direction):
        points, steel = layer.middles(layer.gaps), layer.gaps.densest
        behind = [other for other in layers.of(direction=layer.direction) if both_faces and other.side != layer.side]
        if behind:
            steel = steel + np.nan_to_num(total(behind, points, densest=True))
        if len(points):
            ratio = (steel / plate.thickness_at(points)).round(4)
            row = ratio.argmax()
            found.append((ratio[row], layer, points[[row]], steel[[row]]))
    if not found:
        return None
    _, layer, point, steel = max(found, key=lambda entry: entry[0])
    return replace(_each([layer], layers, layer.side, point)[1], steel=steel).one(0)


def secondary_to(main: Samples, layers: Layers) -> tuple[Samples, Samples]:
    """The samples that have main bars, and beside each the steel that crosses them at the same face."""
    if not len(main):
        return main, main
    plate = layers.field.plate
    if holes := [opening for opening in plate.openings if plate.filled.contains(opening.centroid)]:
        # The bars that trim an opening ask for no secondary steel of their own.
        clear = ~shapely.contains_xy(shapely.GeometryCollection(holes).buffer(AVERAGED_OVER * 0.6), *main.point.T)
        main = main[clear] if clear.any() else main
    mains, across = [main[NOTHING]], [main[NOTHING]]
    for index in each_once(main.layer[main.layer >= 0]).tolist():
        layer, own = layers[index], main[(main.layer == index) & (main.steel > 0)]
        crossing = [other for other in layers.of(layer.side) if not other.runs_along(layer.direction)]
        found, measured = _heaviest(_each(crossing, layers, layer.side, own.point))
        mains.append(own[measured])
        across.append(found[measured])
    return mains[0].followed_by(*mains[1:]), across[0].followed_by(*across[1:])


@frozen
class WorkingSteel:
    """The main bars of a slab where it is known, or may be taken, to be most bent."""

    layers: Layers
    panels: Panels

    def _bottom(self, where: Flags, direction: Floats | None = None) -> Samples:
        chosen = self.layers.of(Side.BOTTOM, direction)
        return heaviest(chosen, self.layers, Side.BOTTOM, self.panels.points[where & self._usual])

    @cached_property
    def _usual(self) -> Flags:
        """Not in a drop or a haunch."""
        plate = self.layers.field.plate
        return plate.thickness_at(self.panels.points) < 1.4 * plate.thickness

    @cached_property
    def one_way(self) -> Samples:
        """At mid-span of the panels that span one way."""
        panels = self.panels
        sure = panels.surely_one_way & panels.mid_span
        likely = self._bottom(panels.one_way.any(axis=0) & panels.mid_span & ~sure.any(axis=0))
        return likely.followed_by(*(self._bottom(sure[axis], panels.axes[axis]) for axis in (0, 1) if sure[axis].any()))

    @cached_property
    def _two_way(self) -> Samples:
        return self._bottom(self.panels.mid_span & ~self.panels.one_way.any(axis=0))

    @property
    def mid_span(self) -> Samples:
        return self.one_way.followed_by(self._two_way)

    @property
    def second_way(self) -> Samples:
        """The lighter direction at mid-span of the panels that span both ways."""
        return secondary_to(self._two_way, self.layers)[1]

    @property
    def cantilevers(self) -> list[Samples]:
        """The top bars half way along each."""
        layers, roots = self.layers, self.panels.roots
        return [heaviest(layers.of(Side.TOP, root.direction), layers, Side.TOP, root.middles) for root in roots]

    @cached_property
    def _faces(self) -> tuple[Samples, Samples, Flags]:
        where = self.panels.undecided & self._usual
        points = self.panels.points[where]
        (bottom, known), (top, also_known) = (
            _heaviest(_each(self.layers.of(side), self.layers, side, points)) for side in (Side.BOTTOM, Side.TOP)
        )
        known &= also_known
        return bottom[known], top[known], self.panels.may_hog[where][known]

    @cached_property
    def either_face(self) -> Samples:
        """Where the supports do not tell the face in tension: the face with more steel for its depth."""
        bottom, top, _ = self._faces
        return _picked([bottom, top], (top.steel / top.depth > 1.005 * bottom.steel / bottom.depth).astype(int))

    @property
    def doubtful_bottom(self) -> Samples:
        """The bottom bars at such places, where the top has more and nothing suggests an overhang."""
        bottom, _, may_hog = self._faces
        return bottom[(self.either_face.side == Side.TOP) & ~may_hog]

    @property
    def unexplained(self) -> Samples:
        """The bottom bars of a slab with no span that the model shows; its top bars if it has no others."""
        if self.panels.mid_span.any() or self.panels.around.bare_points:
            return self.either_face[NOTHING]
        bottom, top, _ = self._faces
        return bottom if self.layers.of(Side.BOTTOM) else top
