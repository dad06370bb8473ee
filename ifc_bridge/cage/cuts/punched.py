"""A slab or footing round a column that may punch through it, in the slab's x and y."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Ints, length, unit
from ...structure import Kind
from ..cage import Cage, PerMember, once
from ..embedment import HAIRLINE
from ..lines.outline import Outline
from ..plates.bands import band_of, level_runs
from ..plates.gaps import Legs
from ..plates.plate import Plate, areas_of, axes_along, grown
from .holds import HeldPieces
from .spread import Spread

_FAR = 1e5
_PLATES = (Kind.SLAB, Kind.FOOTING)
_WIDEST_PITCH = 600.0
# A slab no longer than this, under another, is a drop panel.
_LONGEST_DROP = 5000.0


@once
def _plates(cage: Cage) -> PerMember[Plate]:
    return PerMember(lambda index: Plate(cage.members[index], cage.forms[index]))


@once
def _level_legs(cage: Cage) -> PerMember[Legs]:
    return PerMember(lambda index: level_runs(cage, index, _plates(cage)[index], 0.0))


@frozen
class FaceSteel:
    """The bars of one face and direction across a width: anchored mm²/m, and their effective depth."""

    steel: float
    d: float
    bars: Ints


@frozen
class Punched:
    """`members` are all that the column meets at this floor. Unless it `carries` the slab, it stands on it."""

    cage: Cage
    column: int
    slab: int
    members: tuple[int, ...]
    carries: bool
    # Of the floor, in the structure's frame.
    height: float

    @property
    def plate(self) -> Plate:
        return _plates(self.cage)[self.slab]

    @property
    def with_beams(self) -> bool:
        return any(self.cage.members[index].kind is Kind.BEAM for index in self.members)

    def _cut(self, member: int, level: float) -> BaseGeometry:
        return self.plate.section(self.cage.members[member].solid, level)

    @cached_property
    def _slabs(self) -> BaseGeometry:
        """With those that go on from it in its own plane."""
        cage, level = self.cage, float(self.plate.usual_faces.mean()) + 0.13
        others = (index for index in cage.near[self.slab] if cage.members[index].kind in _PLATES)
        cast = [self._cut(index, level) for index in others if not (cage.precast[index] or cage.precast[self.slab])]
        return grown(shapely.union_all([grown(part, HAIRLINE) for part in (self.plate.outline, *cast)]), -HAIRLINE)

    @cached_property
    def _shaft(self) -> BaseGeometry:
        """Clear of any capital."""
        levels = self.plate.frame.local(self.cage.members[self.column].solid.vertices)[:, 2]
        soffit, top = self.plate.usual_faces
        if self.carries:
            return self._cut(self.column, max(soffit - 1500, (levels.min() + min(soffit, levels.max())) / 2))
        return self._cut(self.column, max(top, levels.min()) + 40.3)

    @cached_property
    def diameter(self) -> float | None:
        return Outline(self._shaft).diameter

    @cached_property
    def outline(self) -> BaseGeometry:
        """Of the column, as far as it lies under the slab."""
        whole = self._shaft.centroid.buffer(self.diameter / 2, quad_segs=32) if self.diameter else self._shaft
        under = whole.intersection(self._slabs.convex_hull)
        # A slab's corner that is cut round the column leaves it half outside the hull.
        notched = whole.intersection(self._slabs).area < 0.05 * whole.area < 0.15 * under.area
        return (whole if notched else under).convex_hull

    @property
    def measurable(self) -> bool:
        return self.outline.area > 1000 and self.plate.plane and (self.plate.solid or not self.carries)

    @cached_property
    def centre(self) -> Floats:
        return shapely.get_coordinates(self.outline.centroid)[0]

    @cached_property
    def concrete(self) -> BaseGeometry:
        whole = self._slabs.union(
            grown(self.outline, HAIRLINE).intersection(self.outline.union(self._slabs).convex_hull)
        )
        return min(areas_of(whole), key=lambda part: part.distance(self.outline.centroid))

    @cached_property
    def plan(self) -> BaseGeometry:
        """With its openings filled."""
        return shapely.Polygon(shapely.get_exterior_ring(self.concrete))

    @property
    def shared(self) -> bool:
        """Whether the column also carries a slab that is not one with this."""
        level = float(self.plate.usual_faces.mean()) + 0.13
        others = (self._cut(index, level) for index in self.members if self.cage.members[index].kind is Kind.SLAB)
        return any(other.difference(self.plan).area > 0.5 * other.area for other in others)

    @cached_property
    def axes(self) -> Floats:
        """Along the column's sides; of a round one, towards the nearest edge."""
        if self.diameter:
            ends = shapely.get_coordinates(shapely.shortest_line(self.outline.centroid, self.plan.boundary))
        else:
            ends = shapely.get_coordinates(shapely.minimum_rotated_rectangle(self.outline))
        return axes_along(unit(ends[1] - ends[0]))

    @cached_property
    def size(self) -> Floats:
        return np.ptp(shapely.get_coordinates(self.outline) @ self.axes.T, axis=0)

    def to_edges(self, axes: Floats) -> Floats:
        """From the centre along each of two axes, backwards and forwards."""
        rays = [[self.centre, self.centre + way * _FAR * axis] for axis in axes for way in (-1, 1)]
        met = np.asarray(shapely.intersection(shapely.linestrings(rays), self.plan.boundary))
        return np.reshape([length(shapely.get_coordinates(m) - self.centre).min(initial=_FAR) for m in met], (2, 2))

    def edges(self, d: float) -> list[tuple[float, Floats] | None]:
        """Per axis, the clear distance to an edge and the way to it. Half way between two, neither is its edge."""
        clear = np.maximum(self.to_edges(self.axes) - self.size[:, None] / 2, 0)
        return [
            (float(own.min()), axis * (2 * int(own.argmin()) - 1))
            if own.min() < 2 * d or (np.ptp(own) > d and own.min() < self.size.sum() + 10 * d)
            else None
            for own, axis in zip(clear, self.axes, strict=True)
        ]

    def _openings(self, near: BaseGeometry, d: float) -> list[BaseGeometry]:
        """Holes, and notches that are small enough to act as holes, within 6d."""
        holes = [shapely.Polygon(ring) for ring in shapely.get_rings(self.concrete)[1:]]
        notches = [part for part in areas_of(self.plan.convex_hull.difference(self.plan)) if part.length < 40 * d]
        return [each for each in (*holes, *notches) if each.distance(near) <= 6 * d + 1]

    def shadows(self, near: BaseGeometry, d: float) -> BaseGeometry:
        """What lies between the tangents from the column's centre to each opening."""
        found = []
        for opening in self._openings(near, d):
            points = shapely.get_coordinates(opening) - self.centre
            axes = axes_along(unit(shapely.get_coordinates(opening.centroid)[0] - self.centre))
            along, across = axes @ points.T
            angles = np.arctan2(across, along)
            sides = length(np.diff(shapely.get_coordinates(shapely.minimum_rotated_rectangle(opening))[:3], axis=0))
            if np.ptp(along) > np.ptp(across) + 1 and sides.max() > sides.min() + 1:
                # An opening that points at the column counts as a square of its area.
                half = np.arctan2(np.sqrt(sides.prod()) / 2, max(along.min(), 1))
                angles = np.r_[angles, -half, half]
            fan = np.linspace(angles.min(), angles.max(), 9)
            found.append(shapely.Polygon([self.centre, *(self.centre + _FAR * np.c_[np.cos(fan), np.sin(fan)] @ axes)]))
        return shapely.union_all(found)

    def perimeter(self, loaded: BaseGeometry, d: float) -> float:
        return self.control_line(loaded, d).length

    def control_line(self, loaded: BaseGeometry, d: float) -> BaseGeometry:
        """The shortest control perimeter that lies in the slab."""
        corners, found = shapely.get_coordinates(loaded), []
        shadows = self.shadows(loaded, d)
        for sweeps in product(*([np.zeros(2)] + ([_FAR * edge[1]] if edge else []) for edge in self.edges(d))):
            swept = shapely.MultiPoint(np.vstack([corners, *(corners + by for by in (*sweeps, sum(sweeps)))]))
            ring = swept.convex_hull.buffer(2 * d, quad_segs=32).boundary.intersection(self.plan)
            parts = shapely.get_parts(shapely.line_merge(ring)) if ring.length else np.zeros(0, dtype=object)
            # Beyond an edge the slab may come back, as round a courtyard.
            near = shapely.union_all(parts[shapely.dwithin(parts, loaded, 2 * d + 5)])
            found.append(near.difference(shadows))
        return min(found, key=lambda line: line.length)

    def face_beside_openings(self, d: float) -> float:
        beside = shapely.union_all(
            [each for each in self._openings(self.outline, d) if each.distance(self.outline) < d / 2]
        )
        face = grown(self.outline, d / 2).boundary
        return face.intersection(beside).length * self.outline.length / face.length

    @cached_property
    def head(self) -> tuple[float, float] | None:
        """How far a capital or drop panel projects at the least, and its depth. A flat taper counts by half."""
        if not (self.carries and self.measurable):
            return None
        soffit, solids = self.plate.usual_faces[0], {self.column, self.slab, *self.members}
        solids = [index for index in solids if self.cage.members[index].kind is not Kind.BEAM]
        below = shapely.union_all([self._cut(index, soffit - 2.3) for index in solids])
        own = [part for part in areas_of(below) if part.intersects(self.outline)]
        rim = shapely.union_all(own).boundary.difference(self.plan.boundary.buffer(5)) if own else shapely.Polygon()
        if rim.is_empty or (reach := self.outline.distance(rim)) < 20:
            return None
        face, edge = shapely.get_coordinates(shapely.shortest_line(self.outline, rim))
        points = face + np.array([[1.5 / reach], [0.5], [1 - 3 / reach]]) * (edge - face)
        ends = [self.plate.frame.world(np.c_[points, np.full(3, level)]) for level in (soffit, soffit - 3000)]
        depths = np.zeros(3)
        for index in solids:
            line, _, leave = self.cage.members[index].solid.clip(*ends)
            np.maximum.at(depths, line, 3000 * leave)
        if reach < 2 * depths[0] or depths[2] > 0.9 * depths[0]:
            return reach, float(depths[0] if reach < 2 * depths[0] else depths[2])
        return (reach / 2, float(depths[1])) if depths[1] > 5 else None

    @cached_property
    def faces(self) -> Floats:
        """The levels of the slab's lower and upper face, where it is thinnest on the control perimeter."""
        reach = (1.6 if self.carries else 0.8) * self.plate.thickness + (self.head[0] if self.head else 0)
        ring = shapely.line_interpolate_point(self.outline.buffer(reach).boundary, np.arange(24) / 24, normalized=True)
        faces = self.plate.faces_at(shapely.get_coordinates(ring))
        return self.plate.usual_faces if np.isnan(faces).all() else faces[np.nanargmin(np.diff(faces))]

    @cached_property
    def _legs(self) -> Legs:
        legs = _level_legs(self.cage)[self.slab]
        low, high = np.minimum(legs.start, legs.end)[:, :2], np.maximum(legs.start, legs.end)[:, :2]
        reach = max(self.size.max() + 5 * self.plate.thickness, 2500)
        near = ((low < self.centre + reach) & (high > self.centre - reach)).all(axis=1)
        return legs[near & (legs.start[:, 2] > self.faces[0]) & (legs.start[:, 2] < self.faces[1])]

    @cached_property
    def bar_axes(self) -> Floats:
        """The first is the nearer to the column's first axis."""
        step = (self._legs.end - self._legs.start)[:, :2] @ self.axes.T
        turn = np.angle((self._legs.area * length(step)) @ np.exp(4j * np.arctan2(step[:, 1], step[:, 0]))) / 4
        return axes_along(np.array([np.cos(turn), np.sin(turn)])) @ self.axes

    def steel(self, materials: Materials, axis: int, *, top: bool, width: float | None = None) -> FaceSteel | None:
        """At the weaker face of the column, over `width` or else over the column's and 3d to each side."""
        above = self._legs.start[:, 2] - self.faces.mean()
        legs = self._legs[above > -15 if top else above < 15]
        axes = self.bar_axes[::-1] if axis else self.bar_axes
        half, edges = np.ptp(shapely.get_coordinates(self.outline) @ axes.T, axis=0) / 2, self.to_edges(axes)
        band = band_of(replace(legs, bar=np.arange(len(legs))), self.centre, axes, -edges[1, 0], edges[1, 1])
        depths = band.level - self.faces[0] if top else self.faces[1] - band.level
        found = []
        for way, room in zip((-1, 1), edges[0] - half[0], strict=True):
            if room < min(2 * self.plate.thickness, edges[0].max() - half[0] - 1):
                continue
            cut = (band.start <= way * half[0]) & (way * half[0] < band.end)
            counted = cut & (np.abs(band.across) < half[1] + 2.5 * self.plate.thickness)
            if not counted.any():
                return None
            d = float(np.average(depths[counted], weights=band.area[counted]))
            reach = half[1] + 3 * d if width is None else width / 2
            low, high = -min(reach, edges[1, 0]), min(reach, edges[1, 1])
            own = legs[band.bar[cut]]
            first, last = ((ends[:, :2] - self.centre) @ axes[0] for ends in (own.start, own.end))
            pieces = HeldPieces(self.cage, self.slab, own.bar, *map(self.plate.frame.world, (own.start, own.end)))
            stations = way * (half[0] + np.array([0, d if self.carries and width is None else 0]))
            holds = (pieces.holds(np.arange(len(own)), (at - first) / (last - first)) for at in stations)
            areas = band.area[cut] * np.minimum(*(each.shares(materials) for each in holds))
            spread = Spread.of(band.across[cut], areas, _WIDEST_PITCH, (-edges[1, 0], edges[1, 1]))
            found.append(
                FaceSteel(float(1000 * spread.between(low, high) / (high - low)), d, legs.bar[band.bar[counted]])
            )
        return min(found, key=lambda each: round(each.steel * each.d**2, -3))

    @cached_property
    def spans(self) -> Floats:
        """Along `bar_axes`, backwards and forwards, to the centre of the next column; NaN where there is none."""
        found = np.full((2, 2), np.nan)
        columns = [each for each in self.cage.bearings[self.slab] if each.kind is Kind.COLUMN]
        offsets = (shapely.get_coordinates([each.outline.centroid for each in columns]) - self.centre) @ self.bar_axes.T
        for axis, side in product((0, 1), (0, 1)):
            along = offsets[:, axis] * (2 * side - 1)
            in_line = (along > self.size.max()) & (np.abs(offsets[:, 1 - axis]) < 0.3 * along)
            found[axis, side] = along[in_line].min() if in_line.any() else np.nan
        return found

    def others_on(self, kinds: tuple[Kind, ...], *, below: bool) -> list[BaseGeometry]:
        """The outlines of other members that stand on the slab, or that it rests on."""
        level = (self.plate.form.size[2] / 2 + 40.3) * (-1 if below else 1)
        near = (i for i in self.cage.near[self.slab] if i != self.column and self.cage.members[i].kind in kinds)
        return [shape for index in near if (shape := self._cut(index, level)).intersection(self.plan).area > 100]


def punched_floors(cage: Cage, column: int) -> list[Punched]:
    """Each slab that a column carries, and the slab or footing that it stands on."""
    found, half = [], cage.forms[column].size[0] / 2
    for support in cage.supports[column]:
        members = [*support.members]
        for drop in support.members:
            if cage.members[drop].kind is Kind.SLAB and cage.forms[drop].size[0] < _LONGEST_DROP:
                top = cage.members[drop].solid.bounds[1, 2]
                slabs = (index for index in cage.near[drop] if cage.members[index].kind is Kind.SLAB)
                members += [index for index in slabs if abs(cage.members[index].solid.bounds[0, 2] - top) < 5]
        plates = [index for index in members if cage.members[index].kind in _PLATES]
        carries = bool(support.start > -half + 100)
        footings = [index for index in plates if cage.members[index].kind is Kind.FOOTING and not carries]
        if plates:
            slab = max(footings or plates, key=lambda index: round(cage.forms[index].size[:2].prod(), -3))
            height = cage.forms[column].frame.world(np.array([np.clip(0, support.start, support.end)]))[2]
            found.append(Punched(cage, column, slab, tuple(members), carries, float(height)))
    return found
