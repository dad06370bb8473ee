"""What holds a block wall: the floors that meet it, and the walls that stand against it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...checks.block_walls.guide import LEAF
from ..geometry.vectors import Frame, cross
from ..structure import Kind, Member, Substance
from .facades import OFF_FACES, Facade, Span, merged, overlap, pieces, size_of

_STIFFENER_DEPTH = 360.0
# No floor further from a wall than the guide's greatest height can matter to it.
_TALLEST = 6000.0
# Table 4 counts no help from a support that is further away.
REACH = 2100.0
# A thinner wall of no stated material may well be a stud partition.
_THINNEST_UNNAMED = 145.0
# Members that come this near a face touch it.
TOUCHING = 15.0


class Floor(NamedTuple):
    y: Span
    # It lies in or on a leaf, and does not merely meet a face.
    bears: bool
    # Where it meets the facade.
    met: list[Span]


class Stiffener(NamedTuple):
    x: Span
    # 0 at the face of least depth, 1 at the other.
    side: int


def floors_at(facade: Facade, x: Span, y: Span, faces: Span, inside: int | None) -> list[Floor]:
    """Slabs of any material that meet at least half of a stretch of the facade. Paving outside it holds nothing."""
    slabs = facade.of_kind(Kind.SLAB, x=(x[0] - 2 * REACH, x[1] + 2 * REACH), y=(y[0] - _TALLEST, y[1] + _TALLEST))
    slabs = [slab for slab in slabs if not _is_finish(slab, slabs)]
    depths = {
        faces[0] - TOUCHING: False,
        faces[1] + TOUCHING: False,
        faces[0] + LEAF / 2: True,
        faces[1] - LEAF / 2: True,
    }
    if inside is not None:
        del depths[faces[0] - TOUCHING if inside else faces[1] + TOUCHING]
    strips = [
        (part.bounds[0::2], part.bounds[1::2], bears)
        for depth, bears in depths.items()
        for slab in slabs
        for part in pieces(facade.cut([slab], depth))
        if size_of(part)[1] < 700
    ]
    floors = []
    for level in merged(ys for xs, ys, _ in strips if overlap(xs, x) > 0):
        beside = [strip for strip in strips if overlap(strip[1], level) > 0]
        own = [strip for strip in beside if overlap(strip[0], x) > 0]
        met, borne = (
            sum(overlap(span, x) for span in merged(xs for xs, _, bears in own if bears or not only_bearing))
            for only_bearing in (False, True)
        )
        if met >= (x[1] - x[0]) / 2:
            floors.append(Floor(level, borne >= met / 2, merged(xs for xs, _, _ in beside)))
    return floors


def _is_finish(slab: Member, slabs: list[Member]) -> bool:
    """A thin covering, or a screed or ceiling within a metre of the concrete floor that it belongs to."""
    if slab.substance is not Substance.OTHER:
        return False
    middle = slab.solid.bounds.mean(axis=0)
    ends = middle[None] - [0, 0, 1000], middle[None] + [0, 0, 1000]
    floors = (each for each in slabs if each.substance is not Substance.OTHER)
    return bool(slab.box.size[2] < 80) or any(len(floor.solid.clip(*ends)[0]) for floor in floors)


def stiffeners_of(facade: Facade, y: Span, faces: Span) -> list[Stiffener]:
    """Concrete or block walls and columns that reach 360 mm from a face, low, midway and high in a storey."""
    along, _, through = facade.frame.axes
    axes = np.array([along, through, cross(along, through)])
    standing = facade.of_kind(Kind.WALL, Kind.COLUMN, concrete=True, y=y)
    standing = [m for m in standing if m.substance is Substance.CONCRETE or min(m.box.size) >= _THINNEST_UNNAMED]
    plans = []
    for share in (0.15, 0.5, 0.85):
        level = Frame(facade.frame.world(np.array([0, y[0] + share * (y[1] - y[0]) + OFF_FACES])), axes)
        plans.append(shapely.union_all([member.solid.section(level) for member in standing]))
    throughout = shapely.intersection_all(plans)
    if throughout.is_empty:
        return []
    x0, _, x1, _ = throughout.bounds
    found = []
    for side, (face, outwards) in enumerate(zip(faces, (-1, 1), strict=True)):
        near, far = face + outwards * TOUCHING, face + outwards * (_STIFFENER_DEPTH - 1)
        for part in pieces(throughout.intersection(shapely.box(x0, min(near, far), x1, max(near, far)))):
            if size_of(part)[1] > abs(far - near) - 0.1:
                root = part.intersection(shapely.box(x0, near - 1, x1, near + 1))
                found += [Stiffener(each.bounds[0::2], side) for each in pieces(root) if size_of(each)[0] >= 95]
    return found


def corners_of(facade: Facade, y: Span, faces: Span) -> list[Stiffener]:
    """Where cross walls meet a face, whether or not an opening in them keeps them from stiffening it."""
    walls = facade.of_kind(Kind.WALL, concrete=True, y=y)
    window = shapely.box(-1e9, y[0] + TOUCHING, 1e9, y[1] - TOUCHING)
    return [
        Stiffener(part.bounds[0::2], side)
        for side, depth in enumerate((faces[0] - TOUCHING, faces[1] + TOUCHING))
        for part in pieces(facade.cut(walls, depth).intersection(window))
        if _THINNEST_UNNAMED <= size_of(part)[0] < 600 and size_of(part)[1] > (y[1] - y[0]) / 4
    ]


def side_of_floors(facade: Facade, x: Span, y: Span, faces: Span) -> int | None:
    """The side on which clearly more floor lies, half a metre from the wall."""
    window = shapely.box(x[0], y[0] - 400, x[1], y[1] + 400)
    slabs = facade.of_kind(Kind.SLAB, x=x, y=y)
    lengths = [
        sum(size_of(part)[0] for part in pieces(facade.cut(slabs, depth).intersection(window)))
        for depth in (faces[0] - 510, faces[1] + 510)
    ]
    return int(np.argmax(lengths)) if abs(lengths[0] - lengths[1]) > 0.4 * (x[1] - x[0]) else None
