"""Cover: from the surface of each bar to the nearest exposed face."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import Rows, closest_points, overlapping_boxes
from ..geometry.vectors import Flags, Floats, Ints, dot, is_in, least_of_each, length
from .embedment import HAIRLINE, Stretches
from .excursions import Exits
from .exposure import Patch

# Beyond any cover that a rule or a user can ask for.
REACH = 350.0
# Round a starter, this much of a narrow face is taken to be the construction joint that it passes through.
JOINT_RADIUS = 300.0


@frozen
class Covers(Rows):
    """The least cover of a bar to the faces of one member."""

    bar: Ints
    member: Ints
    cover: Floats
    segment: Ints
    on_bar: Floats
    on_face: Floats


def no_covers() -> Covers:
    nothing = np.zeros(0, dtype=int)
    return Covers(nothing, nothing, np.zeros(0), nothing, np.zeros((0, 3)), np.zeros((0, 3)))


class CoverGauge:
    """Measures stretches of bar inside the concrete against the patches of one member."""

    def __init__(self, bars: Bars, stretches: Stretches, exits: Exits, broad: Floats | None) -> None:
        """`exits` are those that are meant; `broad` is the normal of a plate's large faces."""
        self.segment, self.exits, self.broad = stretches.segment, exits, broad
        self.bar = bars.bar_of[self.segment]
        self.ends = np.array([bars.point_on(self.segment, share) for share in (stretches.enter, stretches.leave)])
        self.stations = (
            bars.station[self.segment] + np.array([stretches.enter, stretches.leave]) * bars.path[self.segment]
        )
        self.direction, self.radius = bars.direction[self.segment], bars.diameter[self.bar] / 2
        self.straight = bars.radius[self.segment] == 0
        self.cover = np.full(len(self.segment), REACH)
        # Of a leg, to the faces that it runs along, leaving out the one that it ends at.
        self.side_cover = self.cover.copy()
        self.on_bar, self.on_face = self.ends[0].copy(), self.ends[0].copy()
        # The least cover so far of each stretch's bar: a stretch that cannot beat it is not measured.
        self._slot = np.cumsum(np.diff(self.bar, prepend=self.bar[:1]) != 0)
        self._to_beat = np.full(len(self.segment), REACH)

    def measure(self, patches: Sequence[Patch], member: int) -> Covers:
        # Most stretches lie square behind a face. Knowing those first leaves few to try against the faces' edges.
        largest_first = sorted(patches, key=lambda patch: -round(patch.outline.area))
        pending = [(patch, *self._square_to(patch)) for patch in largest_first]
        for patch, rows, least_possible in pending:
            self._to_edges(patch, rows[least_possible < self._to_beat[self._slot[rows]] - 0.01])
        rows = np.flatnonzero(self.cover < REACH)
        rows = rows[least_of_each(self.bar[rows], np.round(self.cover[rows], 2))]
        owner = np.full(len(rows), member)
        return Covers(
            self.bar[rows], owner, self.cover[rows], self.segment[rows], self.on_bar[rows], self.on_face[rows]
        )

    def _square_to(self, patch: Patch) -> tuple[Ints, Floats]:
        """Measures ends that lie behind the patch. Returns the other stretches near it, with a bound on their cover."""
        normal = patch.frame.axes[2]
        depth = patch.frame.origin @ normal - self.ends @ normal
        least_depth = np.minimum(*depth)
        to_beat = np.maximum(np.where(self.straight, self.side_cover, -REACH), self._to_beat[self._slot] - 0.005)
        rows = np.flatnonzero((least_depth - self.radius < to_beat) & (np.maximum(*depth) > 1 - self.radius / 2))
        flat = (self.ends[:, rows] - patch.frame.origin) @ patch.frame.axes[:2].T
        x0, y0, x1, y1 = patch.outline.bounds
        beside = np.maximum(np.maximum((x0, y0) - np.maximum(*flat), np.minimum(*flat) - (x1, y1)), 0)
        beside = np.hypot(beside[:, 0], beside[:, 1])
        bound = np.hypot(np.maximum(least_depth[rows], 0), beside) - self.radius[rows]
        keep = np.flatnonzero(bound < to_beat[rows])
        keep = keep[~self._at_a_joint(patch, rows[keep])]
        rows, flat, beside, bound = rows[keep], flat[:, keep], beside[keep], bound[keep]
        if not len(rows):
            return rows, bound
        depth, slant = depth[:, rows], np.abs(self.direction[rows] @ normal)
        # A bar's end is flat: its radius counts only as far as the bar lies along the face.
        clear = depth - self.radius[rows] * np.sqrt(np.maximum(1 - slant**2, 0))
        least_clear = np.minimum(*clear)
        shapely.prepare(patch.outline)
        behind = shapely.intersects_xy(patch.outline, flat[..., 0], flat[..., 1]) & (depth > -HAIRLINE)
        square = np.where(behind, clear, np.inf)
        end, least_square = (square[1] < square[0] - 0.005).astype(int), np.minimum(*square)
        point = self.ends[end, rows]
        self._keep(rows, least_square, point, point + depth[end, np.arange(len(rows)), None] * normal)
        # A leg that passes behind the patch has its side cover there, wherever its ends are.
        along = (slant < 0.5) & (beside == 0) & (least_clear > -self.radius[rows]) & self.straight[rows]
        self.side_cover[rows[along]] = np.minimum(self.side_cover[rows[along]], least_clear[along])
        open_question = least_square > least_clear + 0.01
        return rows[open_question], bound[open_question]

    def _to_edges(self, patch: Patch, rows: Ints) -> None:
        if not len(rows):
            return
        corners, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(patch.outline)), return_index=True)
        edge = np.flatnonzero(ring[1:] == ring[:-1])
        first, second = patch.frame.world(corners[edge]), patch.frame.world(corners[edge + 1])
        starts, ends = self.ends[:, rows]
        reach = (np.maximum(self._to_beat[self._slot[rows]], 0) + self.radius[rows])[:, None]
        low, high = np.minimum(starts, ends) - reach, np.maximum(starts, ends) + reach
        row, edge = overlapping_boxes(low, high, np.minimum(first, second), np.maximum(first, second))
        on_bar, on_face = closest_points(starts[row], ends[row], first[edge], second[edge])
        rows, towards = rows[row], on_face - on_bar
        distance = length(towards)
        lengthwise = dot(towards, self.direction[rows]) / np.maximum(distance, 1e-9)
        clear = distance - self.radius[rows] * np.sqrt(np.maximum(1 - lengthwise**2, 0))
        # Seen from in front, a face is no way out of the concrete.
        clear[towards @ patch.frame.axes[2] < 0.05] = np.inf
        nearest = least_of_each(rows, clear)
        self._keep(rows[nearest], clear[nearest], on_bar[nearest], on_face[nearest])

    def _keep(self, rows: Ints, cover: Floats, on_bar: Floats, on_face: Floats) -> None:
        better = cover < self.cover[rows] - 0.005
        rows = rows[better]
        self.cover[rows], self.on_bar[rows], self.on_face[rows] = cover[better], on_bar[better], on_face[better]
        np.minimum.at(self._to_beat, self._slot[rows], cover[better])

    def _at_a_joint(self, patch: Patch, rows: Ints) -> Flags:
        """Which stretches need no cover to this face, because they or their neighbours leave through it."""
        skipped = np.zeros(len(rows), dtype=bool)
        if not len(self.exits) or not len(rows):
            return skipped
        normal = patch.frame.axes[2]
        in_plane = np.abs((self.exits.point - patch.frame.origin) @ normal) < 2 * HAIRLINE
        exits = self.exits[in_plane & (self.exits.normal @ normal > 0.9)]
        if not len(exits):
            return skipped
        heading_out = np.abs(self.direction[rows] @ normal) > 0.26
        for row in np.flatnonzero(heading_out & is_in(self.bar[rows], exits.bar)):
            stations = exits.station[exits.bar == self.bar[rows[row]]]
            skipped[row] = np.abs(self.stations[:, rows[row], None] - stations).min() < 100
        if len(exits) >= 2 and (self.broad is None or abs(self.broad @ normal) < 0.7):
            joint = shapely.MultiPoint(patch.frame.local(exits.point)[:, :2]).buffer(JOINT_RADIUS, quad_segs=4)
            flat = patch.frame.local(self.ends[:, rows])
            nearer = flat[np.round(flat[..., 2], 1).argmax(axis=0), np.arange(len(rows))]
            skipped |= shapely.intersects_xy(joint, nearer[:, 0], nearer[:, 1]) & ~is_in(self.bar[rows], exits.bar)
        return skipped
