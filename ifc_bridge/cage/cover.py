"""Cover: from the surface of each bar to the nearest exposed face."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import Rows, closest_points, overlapping_in_groups
from ..geometry.vectors import Flags, Floats, Ints, dot, firsts_of_each, is_in, length
from .embedment import HAIRLINE, Stretches
from .excursions import Exits
from .exposure import Patch
from .patches import Patches

# Beyond any cover that a rule or a user can ask for.
REACH = 350.0
# Round a starter, this much of a narrow face is taken to be the construction joint that it passes through.
JOINT_RADIUS = 300.0
_PAIRS_AT_ONCE = 30_000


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
    """Measures stretches of bar inside the concrete against the patches of some members, all in one pass.

    A `row` is a stretch as listed for one member, and a `face` the place of a patch. The work is done on pairs of them.
    """

    def __init__(self, bars: Bars, stretches: Stretches, joints: Mapping[int, tuple[Exits, Floats | None]]) -> None:
        """`stretches` name the member that they are measured against, in rising order.

        `joints` has, by member, the exits near it that are meant, and the normal of a plate's large faces.
        """
        self.bars, self.stretches, self.joints = bars, stretches, joints
        self.segment, self.bar = stretches.segment, bars.bar_of[stretches.segment]
        self.ends = stretches.ends(bars)
        self.radius, self.straight = bars.diameter[self.bar] / 2, bars.radius[self.segment] == 0
        # Of a leg, to the faces that it runs along, leaving out the one that it ends at.
        self.side_cover = np.full(len(self.segment), REACH)
        # The least cover so far of each stretch's bar to its member: a stretch that cannot match it is not measured.
        self._slot = (firsts_of_each(self.bar) | firsts_of_each(stretches.member)).cumsum() - 1
        self._to_beat = self.side_cover.copy()
        # Rows that may hold their bar's least cover: the cover, and its two points.
        self._found: list[tuple[Ints, Floats, Floats, Floats]] = []

    def measure(self, patches: Sequence[Patch], member: int) -> Covers:
        return self.measure_each({member: patches})

    def measure_each(self, patches: Mapping[int, Sequence[Patch]]) -> Covers:
        faces, pending = Patches(list(patches.values())), []
        # Most stretches lie square behind a face. Knowing those first leaves few to try against the faces' edges.
        for face, row, least in self._within_reach(faces, list(patches)):
            legs = self.straight[row]
            pending.append(self._square_to(faces, face[legs], row[legs], legs=True))
            chords = np.flatnonzero(~legs & (least < self._to_beat[self._slot[row]] + 0.005))
            pending.append(self._square_to(faces, face[chords], row[chords], legs=False))
        if not pending:
            return no_covers()
        face, row, bound = _end_to_end(pending)
        # Each bar's most hopeful pairs go first, and rule out most of the others.
        slot, lowest = self._slot[row], self._to_beat.copy()
        hopeful = bound < self._to_beat[slot] - 0.01
        np.minimum.at(lowest, slot, bound)
        first = hopeful & (bound < lowest[slot] + 0.01)
        self._to_edges(faces, face[first], row[first])
        others = hopeful & ~first & (bound < self._to_beat[slot] + 0.01)
        self._to_edges(faces, face[others], row[others])
        return self._least()

    def _least(self) -> Covers:
        row, cover, on_bar, on_face = _end_to_end(self._found)
        order = np.lexsort((row, self._slot[row] * 1e9 + np.rint(100 * cover)))
        least = order[firsts_of_each(self._slot[row[order]])]
        row, points = row[least], (on_bar.take(least, 0), on_face.take(least, 0))
        return Covers(self.bar[row], self.stretches.member[row], cover[least], self.segment[row], *points)

    def _within_reach(self, faces: Patches, members: list[int]) -> Iterator[list[Floats]]:
        """The pairs that lie behind the face's plane and near it, a lot at a time, with the least cover possible."""
        firsts = [*self.stretches.member.searchsorted(members).tolist(), len(self.segment)]
        lot, size, inside = [], 0, 1 - self.radius / 2
        for member, (first, after), (face, last) in zip(members, pairwise(firsts), pairwise(faces.firsts), strict=True):
            count, rows = max(after - first, 1), slice(first, after)
            for some in range(face, last, step := max(1, _PAIRS_AT_ONCE // count)):
                one, other = faces.depths(slice(some, min(some + step, last)), self.ends[:, rows])
                least = np.minimum(one, other) - self.radius[rows]
                near = (least < REACH) & (np.maximum(one, other) > inside[rows])
                if member in self.joints:
                    self._leave_out_joints(near, faces.each[some : some + len(near)], first, *self.joints[member])
                pairs = near.ravel().nonzero()[0]
                place = pairs // count
                lot.append((place + some, pairs - place * count + first, least.take(pairs)))
                if (size := size + len(pairs)) > _PAIRS_AT_ONCE:
                    yield _end_to_end(lot)
                    lot, size = [], 0
        if lot:
            yield _end_to_end(lot)

    def _square_to(self, faces: Patches, face: Ints, row: Ints, *, legs: bool) -> tuple[Ints, Ints, Floats]:
        """Measures ends that lie behind their patch. Returns the other pairs, with a bound on their cover."""
        ends, radius = self.ends.take(row, 1), self.radius[row]
        x, y, z = local = faces.local(face, ends)
        beside = faces.beside(face, x, y)
        bound = np.sqrt(np.minimum(np.maximum(*z), 0) ** 2 + beside * beside) - radius
        hopeful = bound < self._to_beat[self._slot[row]] + 0.01
        keep = (hopeful | (beside == 0) if legs else hopeful).nonzero()[0]
        face, row, radius, beside, bound, hopeful = (each[keep] for each in (face, row, radius, beside, bound, hopeful))
        x, y, z = local.take(keep, 2)
        slant = np.abs(dot(self.bars.direction.take(self.segment[row], 0), faces.normals.take(face, 0)))
        # A bar's end is flat: its radius counts only as far as the bar lies along the face.
        clear = -z - radius * np.sqrt(np.maximum(1 - slant * slant, 0))
        least_clear = np.minimum(*clear)
        if legs:
            # A leg that passes behind the patch has its side cover there, wherever its ends are.
            along = ((slant < 0.5) & (beside == 0) & (least_clear > -radius)).nonzero()[0]
            np.minimum.at(self.side_cover, row[along], least_clear[along])
        square = np.where(faces.hold(face, x, y, hopeful & (z < HAIRLINE)), clear, np.inf)
        cover = np.minimum(square[0], square[1])
        best = self._matching(row, cover)
        end = (square[1, best] < square[0, best] - 0.005).astype(int)
        point = ends[end, keep[best]]
        foot = point - z[end, best, None] * faces.normals.take(face[best], 0)
        self._found.append((row[best], cover[best], point, foot))
        open_question = (hopeful & (cover > least_clear + 0.01)).nonzero()[0]
        return face[open_question], row[open_question], bound[open_question]

    def _to_edges(self, faces: Patches, face: Ints, row: Ints) -> None:
        if not len(row):
            return
        firsts, *corners = faces.edges
        reach = (np.maximum(self._to_beat[self._slot[row]], 0) + self.radius[row] + 0.01)[:, None]
        ends = self.ends.take(row, 1)
        boxes = np.minimum(*ends) - reach, np.maximum(*ends) + reach, np.minimum(*corners), np.maximum(*corners)
        pair, edge = overlapping_in_groups(*boxes, face, firsts)
        face, row = face[pair], row[pair]
        on_bar, on_face = closest_points(*ends.take(pair, 1), *(corner.take(edge, 0) for corner in corners))
        towards = on_face - on_bar
        distance = length(towards)
        lengthwise = dot(towards, self.bars.direction.take(self.segment[row], 0)) / np.maximum(distance, 1e-9)
        clear = distance - self.radius[row] * np.sqrt(np.maximum(1 - lengthwise**2, 0))
        # Seen from in front, a face is no way out of the concrete.
        clear[dot(towards, faces.normals.take(face, 0)) < 0.05] = np.inf
        best = self._matching(row, clear)
        self._found.append((row[best], clear[best], on_bar.take(best, 0), on_face.take(best, 0)))

    def _matching(self, row: Ints, cover: Floats) -> Ints:
        """Takes note of some covers, and gives the places of those that may be their bar's least."""
        slot = self._slot[row]
        np.minimum.at(self._to_beat, slot, cover)
        return (cover < np.minimum(self._to_beat[slot] + 0.01, REACH - 0.005)).nonzero()[0]

    def _leave_out_joints(
        self, near: Flags, patches: Sequence[Patch], first: int, exits: Exits, broad: Floats | None
    ) -> None:
        """`near` has a line for each patch, and a column for each row from `first`."""
        for patch, wanted in zip(patches, near, strict=True):
            normal = patch.frame.axes[2]
            in_plane = np.abs((exits.point - patch.frame.origin) @ normal) < 2 * HAIRLINE
            if (through := in_plane & (exits.normal @ normal > 0.9)).any():
                wanted[wanted] = ~self._at_a_joint(patch, np.flatnonzero(wanted) + first, exits[through], broad)

    def _at_a_joint(self, patch: Patch, rows: Ints, exits: Exits, broad: Floats | None) -> Flags:
        """Which stretches need no cover to this face, because they or their neighbours leave through it."""
        bars, normal, own = self.bars, patch.frame.axes[2], self.stretches[rows]
        skipped, leaving = np.zeros(len(rows), dtype=bool), is_in(self.bar[rows], exits.bar)
        stations = bars.station[own.segment] + np.array([own.enter, own.leave]) * bars.path[own.segment]
        for row in np.flatnonzero(leaving & (np.abs(bars.direction[own.segment] @ normal) > 0.26)):
            skipped[row] = np.abs(stations[:, row, None] - exits.station[exits.bar == self.bar[rows[row]]]).min() < 100
        if len(exits) >= 2 and (broad is None or abs(broad @ normal) < 0.7):
            joint = shapely.MultiPoint(patch.frame.local(exits.point)[:, :2]).buffer(JOINT_RADIUS, quad_segs=4)
            flat = patch.frame.local(self.ends[:, rows])
            nearer = flat[np.round(flat[..., 2], 1).argmax(axis=0), np.arange(len(rows))]
            skipped |= shapely.intersects_xy(joint, nearer[:, 0], nearer[:, 1]) & ~leaving
        return skipped


def _end_to_end(parts: Sequence[Sequence[Floats]]) -> list[Floats]:
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
