"""The shear reinforcement of a slab, as legs through its thickness: round columns, and in zones elsewhere."""

from __future__ import annotations

import numpy as np
import shapely

from ....checks.frozen import frozen, frozen_value
from ...geometry.pairs import Rows, connected
from ...geometry.vectors import Flags, Floats, Ints, each_once, indices_by, is_in, length, runs, unit
from ..roles import Role
from .edges import Surroundings
from .heads import Head
from .layers import Layers, Side
from .panels import Panels

# Legs this near to one another are a pair, at one place.
SAME_PLACE = 40.0
# In effective depths from a column's face: where its punching steel begins at the latest, and ends.
_BEGINS, _ENDS = 2.0, 9.0


@frozen
class ShearLegs(Rows):
    bar: Ints
    area: Floats
    # Where it crosses the middle of the slab, in the slab's x and y.
    point: Floats
    # To the plane of the slab, in degrees.
    angle: Floats
    # Part of a long bar, not a link.
    bent_up: Flags
    # Where its upper end lies.
    upper: Floats


def steep_legs(around: Surroundings, bars: Ints, least_angle: float) -> ShearLegs:
    """The straight legs of some bars that cross the middle of the slab, away from its supports."""
    cage, plate = around.cage, around.plate
    segments = cage.bars.segments_of(bars)
    segments = segments[cage.shapes.straight[segments]]
    a, b = plate.frame.local(cage.bars.start[segments]), plate.frame.local(cage.bars.end[segments])
    angle = np.degrees(np.arcsin(np.minimum(np.abs(unit(b - a)[:, 2]), 1)))
    steep = angle >= least_angle
    a, b, angle, bar = a[steep], b[steep], angle[steep], cage.bars.bar_of[segments[steep]]
    point = (a + b)[:, :2] / 2
    faces = plate.faces_at(point)
    middle, slack = faces.mean(axis=1), 0.05 * plate.thickness
    low, high = np.sort([a[:, 2], b[:, 2]], axis=0)
    crossing = (low < middle + slack) & (high > middle - slack)
    crossing &= (low > faces[:, 0] - 20) & (high < faces[:, 1] + 20)
    # The tail of a hook is shorter than the leg that it belongs to.
    tallest = np.zeros(len(cage.bars))
    np.maximum.at(tallest, bar, high - low)
    steepest = np.zeros(len(cage.bars))
    np.maximum.at(steepest, bar, angle)
    crossing &= (high - low > 0.7 * tallest[bar]) & (angle > steepest[bar] - 15)
    supports = shapely.union_all([bearing.outline for bearing in around.bearings])
    crossing &= ~shapely.intersects_xy(supports, *point.T) & shapely.intersects_xy(plate.outline, *point.T)
    upper = np.where((a[:, 2] > b[:, 2])[:, None], a, b)[:, :2]
    bent_up = (angle < 75) & (cage.bars.length[bar] > 8 * plate.thickness)
    return ShearLegs(bar, cage.bars.area[bar], point, angle, bent_up, upper)[crossing]


def link_legs(around: Surroundings, layers: Layers) -> ShearLegs:
    """Without chairs, which stand far apart or between the meshes, and without links that close an edge."""
    cage, plate, own = around.cage, around.plate, around.cage.hosted_bars(around.slab)
    legs = steep_legs(around, own[cage.role[own] == Role.LINK], 25.0)
    if not len(legs):
        return legs
    at_edge = shapely.dwithin(shapely.points(legs.point), plate.outline.boundary, 100)
    stated = cage.stated_role[cage.bars.owner[legs.bar]] == Role.LINK
    closing = is_in(legs.bar, legs.bar[at_edge & (cage.shapes.turning[legs.bar] > 60)])
    legs, stated = legs[stated | ~closing], stated[stated | ~closing]
    low, high = np.array(cage.bars.extents(legs.bar, plate.form.normal)) - plate.frame.origin @ plate.form.normal
    inner_top = min((layer.level for layer in layers.of(Side.TOP)), default=0.0)
    inner_bottom = max((layer.level for layer in layers.of(Side.BOTTOM)), default=0.0)
    anchored = (high > inner_top - 2) & (low < inner_bottom + 2)
    nearest = np.full(len(legs), np.inf)
    a, b = _within(legs.point, _neighbourly(around))
    other = legs.bar[a] != legs.bar[b]
    np.minimum.at(nearest, a[other], length(legs.point[a] - legs.point[b])[other])
    close = nearest <= np.where(anchored, _neighbourly(around), min(1.5 * plate.thickness, 400))
    return legs[stated | is_in(legs.bar, legs.bar[close])]


def _neighbourly(around: Surroundings) -> float:
    """Links further apart than this are not of one zone."""
    return max(2.5 * around.plate.thickness, 650.0)


def _within(points: Floats, reach: float) -> tuple[Ints, Ints]:
    shapes = np.asarray(shapely.points(points))
    a, b = shapely.STRtree(shapes).query(shapes, "dwithin", reach)
    return a, b


def sorted_out(
    around: Surroundings, heads: list[Head], legs: ShearLegs
) -> tuple[dict[Head, ShearLegs], list[ShearLegs]]:
    """The punching steel of each column that has some, and the zones of links elsewhere."""
    if not len(legs):
        return {}, []
    group = connected(len(legs), *_within(legs.point, _neighbourly(around)))
    punching, taken = {}, np.zeros(len(legs), dtype=bool)
    if heads:
        depths = np.array([head.distance_to(legs.point) / head.depth for head in heads])
        nearest, depths = depths.argmin(axis=0), depths.min(axis=0)
        for rows in indices_by(group).values():
            taken[rows] = depths[rows].min() <= _BEGINS and depths[rows].max() <= _ENDS
        punching = {heads[index]: legs[taken][rows] for index, rows in indices_by(nearest[taken]).items()}
    zones = [legs[~taken][rows] for rows in indices_by(group[~taken]).values()]
    return punching, [zone for zone in zones if len(each_once(zone.bar)) >= 3]


def bent_down(around: Surroundings, heads: list[Head]) -> dict[Head, ShearLegs]:
    """Top bars that go down beside a column. Those cranked further out only follow the bending moment."""
    cage, own, found = around.cage, around.cage.hosted_bars(around.slab), {}
    legs = steep_legs(around, own[(cage.role[own] == Role.MAIN) & (cage.shapes.turning[own] > 25)], 16.0)
    legs = legs[legs.angle < 75]
    for head in heads if len(legs) else ():
        upper, middle = head.distance_to(legs.upper), head.distance_to(legs.point)
        if (near := (upper < head.depth) & (middle > upper)).any():
            found[head] = legs[near]
    return found


def offset_from_column(head: Head, legs: ShearLegs) -> Floats:
    """How far to the side of the column each bent-down bar passes; 0 if it goes through."""
    way = 1e4 * unit(legs.upper - legs.point)
    paths = shapely.linestrings(np.stack([legs.point, legs.point + way], axis=1))
    return np.asarray(shapely.distance(head.column.outline, paths))


@frozen_value
class Grid:
    """A zone of links, seen along one direction: the widest and the mean pitch of its rows, and of legs in a row."""

    along: float
    mean_along: float
    across: float
    mean_across: float
    leg_area: float
    # As round the bars of a beam within the slab's depth.
    one_link_wide: bool


def depth_in(zone: ShearLegs, layers: Layers) -> float:
    """To the bars nearest to a face, as the face in tension is not known."""
    plate = layers.field.plate
    meshes = [layer for layer in layers if layer.coverage > 0.05]
    from_face = min(np.abs(plate.usual_faces - layer.level).min() for layer in meshes or layers)
    return float(np.median(plate.thickness_at(zone.point)) - from_face)


def grids_of(zone: ShearLegs, panels: Panels) -> list[Grid]:
    """Along the span where that is known, and otherwise each way."""
    ways = [0, 1]
    if len(panels.points):
        one_way = panels.one_way[:, length(panels.points - zone.point.mean(axis=0)).argmin()]
        ways = np.flatnonzero(one_way).tolist() or ways
    found = (_grid(zone, panels.axes_of(axis), _neighbourly(panels.around)) for axis in ways)
    return [grid for grid in found if grid is not None]


def _grid(zone: ShearLegs, axes: Floats, reach: float) -> Grid | None:
    """None where the legs stand in a single line. Gaps over `reach` lie between the arms of a zone."""
    along, across = axes @ zone.point.T
    rows = runs(along, SAME_PLACE)
    between = np.diff([along[row].mean() for row in rows])
    places = [[across[row][place].mean() for place in runs(across[row], SAME_PLACE)] for row in rows]
    within = np.concatenate([np.diff(row) for row in places])
    within = within[within <= reach]
    if not (len(between) and len(within)):
        return None
    leg_area = float(zone.area.sum()) / sum(map(len, places))
    narrow = min(len(rows), max(map(len, places))) <= 2
    return Grid(between.max(), between.mean(), within.max(), within.mean(), leg_area, narrow)
