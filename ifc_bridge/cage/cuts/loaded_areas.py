"""A small loaded area on top of a member: its place, its distances to the edges, and the meshes under it."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Frame, Ints, each_once, length, runs
from ...structure import Kind
from ..cage import Cage
from ..plates.plate import turned
from ..supports import BEARING_GAP


@frozen
class LoadedArea:
    """Along the x and y of a `TopFace`."""

    centre: Floats
    size: Floats
    # The axis along which a beam's end sits on it.
    beam_along: int | None = None


@frozen
class MeshStack:
    """The lightest of the meshes under a load: its bars along x and along y, and their lengths."""

    counts: Ints
    lengths: Floats
    bar_area: float
    pitch: float
    bars: Ints


@frozen
class TopFace:
    """Its x runs along the member, or along a column's longer side."""

    cage: Cage
    member: int
    frame: Frame
    shape: BaseGeometry
    depth: float

    @classmethod
    def of(cls, cage: Cage, member: int) -> TopFace:
        form, solid = cage.forms[member], cage.members[member].solid
        up = int(np.abs(form.frame.axes[:, 2]).argmax())
        z = form.frame.axes[up] * np.sign(form.frame.axes[up, 2])
        frame = Frame.facing(form.frame.origin + form.size[up] / 2 * z, z, form.frame.axes[1 if up == 0 else 0])
        return cls(cage, member, frame, solid.section(Frame(frame.origin - 25.3 * z, frame.axes)), float(form.size[up]))

    def footprints(self) -> list[LoadedArea]:
        """Of the beams and columns, of any material, that stand on it."""
        cage, above = self.cage, Frame(self.frame.world(np.array([0, 0, BEARING_GAP + 1.3])), self.frame.axes)
        (low, high), own = cage.all_bounds, cage.members[self.member].solid.bounds
        near = np.flatnonzero(((low <= own[1] + BEARING_GAP + 2) & (high >= own[0])).all(axis=1))
        found = []
        for other in (cage.structure.members[index] for index in near.tolist()):
            if other is not cage.members[self.member] and other.kind in (Kind.BEAM, Kind.COLUMN, Kind.OTHER):
                # A steel section bears with its flange or base plate, which a cut higher up would miss.
                lowest = self.frame.local(other.solid.vertices)[:, 2].min()
                plane = (
                    Frame(self.frame.world(np.array([0, 0, lowest + 1.3])), self.frame.axes) if lowest > -5 else above
                )
                whole = other.solid.section(plane).convex_hull
                if (shape := whole.intersection(self.shape)).area > 100 and lowest < BEARING_GAP + 1:
                    corners = np.reshape(shape.bounds, (2, 2))
                    along = int(np.ptp(np.reshape(whole.bounds, (2, 2)), axis=0).argmax())
                    size = np.ptp(corners, axis=0) * np.sqrt(shape.area / np.ptp(corners, axis=0).prod())
                    found.append(LoadedArea(corners.mean(axis=0), size, along if other.kind is Kind.BEAM else None))
        return found

    def clearances(self, area: LoadedArea, others: list[LoadedArea]) -> Floats | None:
        """Along x and y, to the nearer edge or half way to another load. None if the area is not all on the face."""
        half, found = area.size / 2, []
        if not self.shape.buffer(2).covers(shapely.box(*(area.centre - half), *(area.centre + half))):
            return None
        for axis, axes in enumerate((np.eye(2), np.eye(2)[::-1])):
            (along, across), reach = axes @ area.centre, half[1 - axis] - 2.5
            band = shapely.box(along - 1e4, across - reach, along + 1e4, across + reach)
            clear = band.difference(turned(self.shape, axes)).distance(
                shapely.LineString([(along, across - reach), (along, across + reach)])
            )
            apart = [
                np.abs(other.centre - area.centre) - half - other.size / 2 for other in others if other is not area
            ]
            halfway = [gap[axis] / 2 for gap in apart if gap[axis] >= max(gap[1 - axis], 0)]
            found.append(max(min([np.nan_to_num(clear, nan=1e4) - half[axis], *halfway]), 0))
        return np.array(found)

    def meshes(self, area: LoadedArea) -> MeshStack | None:
        """Two or more, that enclose the loaded area and go down to twice its longer side."""
        cage, bars = self.cage, self.cage.bars
        segments = bars.segments_of(cage.hosted_bars(self.member))
        a, b = (self.frame.local(ends[segments]) - (*area.centre, 0) for ends in (bars.start, bars.end))
        reach, needed = area.size / 2 + area.size[::-1] + 50, min(2 * area.size.max(), self.depth)
        level = (np.abs(b - a)[:, 2] < 0.1 * length(b - a)) & (a[:, 2] > -needed - 100)
        axis = np.abs(b - a)[:, :2].argmax(axis=1)
        rows = np.arange(len(a))
        level &= np.abs(a[rows, 1 - axis]) <= reach[1 - axis]
        level &= (np.minimum(a, b)[rows, axis] <= -area.size[axis] / 2) & (
            np.maximum(a, b)[rows, axis] >= area.size[axis] / 2
        )
        rows, found = np.flatnonzero(level), []
        for layer in (rows[each] for each in runs(-a[rows, 2], 25)) if len(rows) else ():
            ways = [a[layer[axis[layer] == way], 1 - way] for way in (0, 1)]
            if all(
                len(each) > 2 and each.min() <= -half and each.max() >= half
                for each, half in zip(ways, area.size[::-1] / 2, strict=True)
            ):
                found.append(
                    (-a[layer, 2].mean(), [len(each) for each in ways], [np.ptp(each) for each in ways[::-1]], layer)
                )
        if len(found) < 2:
            return None
        depths, counts, lengths, layers = zip(*found, strict=True)
        pitch, own = float(np.diff(depths).max()), bars.bar_of[segments[np.concatenate(layers)]]
        if depths[0] > pitch + 1 or depths[-1] + pitch < needed - 1:
            return None
        return MeshStack(
            np.min(counts, axis=0), np.min(lengths, axis=0), float(bars.area[own].min()), pitch, each_once(own)
        )
