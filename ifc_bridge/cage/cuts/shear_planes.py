"""Planes along which concrete may slide: a flange's root or a joint, and the bars that cross them."""

from __future__ import annotations

import numpy as np
import shapely

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Frame, Ints, is_in
from ...structure import Kind
from ..cage import Cage
from ..embedment import HAIRLINE
from ..lines.linear import Linear
from ..plates.plate import grown
from ..roles import Role
from .holds import HeldPieces, Holds

# Beyond the web's face, so that a chamfer or a fillet is not taken for the flange.
_PROBE = 60.3


@frozen
class Crossing:
    """The straight legs that pass through a plane. `point` and `direction` are in its frame, the latter towards +z."""

    bar: Ints
    area: Floats
    point: Floats
    direction: Floats
    holds: Holds
    # A link that is bent round on both sides of the plane.
    hooked: Flags

    def shares(self, materials: Materials) -> Floats:
        return np.where(self.hooked, 1.0, self.holds.shares(materials))


def crossing(cage: Cage, member: int, plane: Frame, within: Floats) -> Crossing:
    """`within` holds the lowest and the highest x and y."""
    bars, segments = cage.bars, cage.bars.segments_of(cage.bars_near(member))
    a, b = plane.local(bars.start[segments]), plane.local(bars.end[segments])
    through = ((a[:, 2] > 0) != (b[:, 2] > 0)) & (np.abs(b - a)[:, 2] > 0.7 * bars.chord[segments])
    segments, a, b = segments[through], a[through], b[through]
    part = a[:, 2] / (a - b)[:, 2]
    point = (a + part[:, None] * (b - a))[:, :2]
    inside = ((point >= within[0]) & (point <= within[1])).all(axis=1) & cage.shapes.straight[segments]
    is_link = (cage.role[bars.bar_of[segments]] == Role.LINK) & (cage.shapes.turning[bars.bar_of[segments]] > 170)
    # The tail of a link's hook is no second leg.
    tail = is_in(segments, np.r_[bars.first_segment[:-1], bars.first_segment[1:] - 1])
    inside &= ~(is_link & tail & (bars.chord[segments] < 15 * bars.diameter[bars.bar_of[segments]]))
    segments, step = segments[inside], (b - a)[inside]
    bar, level = bars.bar_of[segments], plane.origin @ plane.axes[2]
    holds = HeldPieces(cage, member, bar, bars.start[segments], bars.end[segments]).holds(
        np.arange(len(bar)), part[inside]
    )
    low, high = bars.extents(bar, plane.axes[2]) if len(bar) else np.zeros((2, 0))
    hooked = is_link[inside] & (np.minimum(level - low, high - level) >= 4 * bars.diameter[bar])
    direction = step * np.sign(step[:, 2:]) / bars.chord[segments, None]
    return Crossing(bar, bars.area[bar], point[inside], direction, holds, hooked)


@frozen
class Outstand:
    """A flange on one `side` of a web, from the web's `face` along y and between two levels."""

    side: int
    face: float
    low: float
    high: float
    width: float
    top: bool
    # False where it is a slab, which the design may or may not count on.
    own: bool


def outstands(beam: Linear, x: float) -> list[Outstand]:
    """The flanges of a beam's own section, and the slabs that are cast with it."""
    cage, outline, plane = beam.cage, beam.section(x).outline, beam.plane(x + 0.013)
    slabs = [index for index in cage.near[beam.index] if cage.members[index].kind is Kind.SLAB]
    cast = [cage.members[i].solid.section(plane) for i in slabs if not (cage.precast[i] or cage.precast[beam.index])]
    if outline.convex and not cast:
        return []
    shape = shapely.union_all([grown(part, HAIRLINE) for part in (outline.shape, *cast)])
    shape = next(part for part in shapely.get_parts(grown(shape, -HAIRLINE)) if part.intersects(outline.shape))
    (left, bottom), (right, top) = np.reshape(shape.bounds, (2, 2))
    levels = outline.bounds[0, 1] + outline.depth * np.array([0.3, 0.5, 0.7])
    webs = [outline.shape.intersection(shapely.LineString([(left, z), (right, z)])) for z in levels]
    faces, found = min((web for web in webs if web.length), key=lambda web: round(web.length)).bounds[::2], []
    for side, face in zip((-1, 1), faces, strict=True):
        y = face + side * _PROBE
        for part in shapely.get_parts(shape.intersection(shapely.LineString([(y, bottom), (y, top)]))):
            if 20 < part.length < 0.7 * outline.depth:
                _, low, _, high = part.bounds
                upper = low + high > 2 * outline.centre[1]
                level = high - 10 if upper else low + 10
                reach = shapely.get_parts(
                    shape.intersection(shapely.LineString([(face, level), (face + side * 1e4, level)]))
                )
                width = min(reach, key=lambda each: each.distance(part)).length
                found.append(Outstand(side, face, low, high, width, upper, outline.shape.intersects(part)))
    return found


def across_root(beam: Linear, outstand: Outstand, first: float, last: float) -> Crossing:
    """The bars that tie an outstand to the web; their x is the beam's."""
    frame = beam.form.frame
    plane = Frame(
        frame.origin + (outstand.face + 0.13) * frame.axes[1], np.array([frame.axes[0], frame.axes[2], -frame.axes[1]])
    )
    return crossing(beam.cage, beam.index, plane, np.array([[first, outstand.low], [last, outstand.high]]))


def share_in_outstand(beam: Linear, x: float, outstand: Outstand, width: float) -> float:
    """Of the bars along the beam at a flange's level, the share that lies in one outstand."""
    web = beam.section(x).outline.web_width
    ends = sorted((outstand.face + outstand.side * width, outstand.face - outstand.side * (web + width)))
    bars = crossing(beam.cage, beam.index, beam.plane(x + 0.37), np.c_[ends, (outstand.low, outstand.high)])
    outside = (bars.point[:, 0] - outstand.face) * outstand.side > 0
    return float(bars.area @ outside / max(bars.area.sum(), 1))
