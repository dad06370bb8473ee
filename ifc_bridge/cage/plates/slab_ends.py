"""The steel where a slab ends: at its supports, in its corners and along its free edges."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Ints, indices_by
from ..roles import Role
from ..supports import Bearing
from .bands import Band, band_of
from .edges import Edge, Surroundings
from .gaps import Legs
from .panels import Panels
from .plate import areas_of, median

# A bar that closes an edge turns within this distance of it.
_AT_THE_EDGE = 200.0


@frozen
class BayEnd:
    """Where the middle strips of one bay meet a wall or beam. Each band holds the bars over `width`."""

    support: Bearing
    inner: bool
    point: Floats
    span: float
    width: float
    mid_span: Band
    reaching: Band
    # The top bars at the face, or a fifth of the span from it, whichever are fewer.
    top: Band
    # Of the span.
    direction: Floats


def bay_ends(panels: Panels, bottom: Legs, top: Legs) -> Iterator[BayEnd]:
    for axis in (0, 1):
        axes, half = panels.axes_of(axis), panels.strip_width(axis) / 2
        for bay in panels.bays(axis):
            low, high = bay.across.min() - half + 0.37, bay.across.max() + half + 0.37
            lower, upper = (band_of(legs, np.zeros(2), axes, low, high) for legs in (bottom, top))
            span, middle = median(bay.length), len(bay) // 2
            mid_span = lower.at(np.interp(lower.across, bay.across, (bay.start + bay.end) / 2) + 0.37)
            for support, face, inwards in ((bay.before[0], bay.start, 1), (bay.after[0], bay.end, -1)):
                if panels.is_line(support):
                    faces = np.interp(upper.across, bay.across, face)
                    reach = 0.2 * np.interp(upper.across, bay.across, bay.length) - 1
                    yield BayEnd(
                        panels.around.lines[support],
                        panels.continues_over(axis, support),
                        np.array([face[middle], bay.across[middle]]) @ axes,
                        span,
                        high - low,
                        mid_span,
                        lower.at(np.interp(lower.across, bay.across, face) - inwards * 1.37),
                        min((upper.at(faces + inwards * far) for far in (50, reach)), key=lambda band: band.total),
                        direction=axes[0],
                    )


def held_corners(around: Surroundings) -> Floats:
    """A point just inside each corner of the slab at which two supported edges meet."""
    lines = shapely.union_all([line.outline for line in around.lines])
    near = 2 * around.plate.thickness + 500
    found = []
    for part in areas_of(around.plate.filled.difference(lines.buffer(300, join_style="mitre"))):
        inner = part.buffer(-100, join_style="mitre").simplify(20)
        found += [
            point for point in np.unique(shapely.get_coordinates(inner), axis=0) if _in_corner(around, point, near)
        ]
    return np.array(found).reshape(-1, 2)


def _in_corner(around: Surroundings, point: Floats, near: float) -> bool:
    spot = shapely.Point(point)
    edges = [edge for edge in around.edges if not edge.of_opening and edge.length > near]
    held = [
        edge
        for edge in edges
        if edge.line.distance(spot) < near
        and any(
            line.outline.distance(shapely.Point(edge.point(edge.local(point)[0]))) < near / 3 for line in around.lines
        )
    ]
    return any(abs(a.axes[0] @ b.axes[0]) < 0.8 for a in held for b in held)


@frozen
class EdgeSteel:
    thickness: float
    # Of the bars that turn round the edge, those with the shortest legs, and how far these reach from their backs.
    shortest: Ints
    leg: float
    # The longest length of the edge without such a bar, and its middle.
    open_length: float
    open_at: float
    # How many of the two faces have a bar along the edge.
    faces_with_bar: int


def edge_steel(around: Surroundings, edge: Edge, bottom: Legs, top: Legs) -> EdgeSteel:
    cage, plate = around.cage, around.plate
    bars, h = cage.bars, float(plate.thickness_at(edge.point(edge.length / 2, 60)[None])[0])
    near = cage.touching_bars(around.slab)
    near = near[(cage.shapes.turning[near] > 60) & (cage.role[near] != Role.SECONDARY)]
    segments = bars.segments_of(near)
    a, b = plate.frame.local(bars.start[segments]), plate.frame.local(bars.end[segments])
    middle, bar = edge.local((a + b) / 2), bars.bar_of[segments]
    beside = (np.abs(middle[:, 1]) < _AT_THE_EDGE) & (middle[:, 0] > -100) & (middle[:, 0] < edge.length + 100)
    rising = beside & (np.abs(b - a)[:, 2] > 0.2 * bars.chord[segments])
    closing = np.flatnonzero(np.bincount(bar[rising], np.abs(b - a)[rising, 2], len(bars)) > 0.3 * h)
    legs, places = [], []
    mine = np.flatnonzero(np.isin(bar, closing))
    for each, rows in indices_by(bar[mine]).items():
        rows = mine[rows]
        points = np.r_[a[rows], b[rows]]
        inwards = edge.local(points)[:, 1]
        upper = points[:, 2] > (points[:, 2].max() + points[:, 2].min()) / 2
        reaches = np.array([inwards[upper].max(), inwards[~upper].max()]) - inwards.min() + bars.diameter[each] / 2
        # An ordinary bar that is bent round the edge has one long leg, and the other face's mesh for the second.
        legs.append(reaches.max() if cage.role[each] == Role.MAIN else reaches.min())
        places.append(middle[rows[rising[rows]], 0].mean())
    marks = np.sort(np.clip([0, *places, edge.length], 0, edge.length))
    widest = int(np.round(np.diff(marks)).argmax())
    along = (band_of(face, edge.start, edge.axes, 0, max(2 * h, 300), within=10) for face in (bottom, top))
    faces = sum(any(len(band.at(share * edge.length)) for share in (0.45, 0.55)) for band in along)
    # A stray short bar among enough long ones does no harm.
    leg = float(np.percentile(legs, 25, method="higher")) if legs else 0.0
    shortest = closing[np.array(legs) < leg + 1]
    return EdgeSteel(h, shortest, leg, np.diff(marks)[widest], marks[widest : widest + 2].mean(), faces)
