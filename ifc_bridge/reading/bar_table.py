"""Collects the distinct shapes of bars and their copies, and turns all of them into segments at once."""

from __future__ import annotations

import numpy as np

from ...checks.text import Text
from ..bars import Bars
from ..geometry.centre_line import CentreLine
from ..geometry.vectors import Floats, Ints, cross, dot, length, ranges, unit
from ..limits import MODEL_SEGMENTS, too_many
from .directrix import Piece

_SAGITTA = 0.25
_WIDEST_CHORD_ANGLE = np.pi / 6
_MOST_CHORDS = 2000
# A leg whose joints lie this close to one line is straight.
_KINK = 0.02
# So many pieces or bars are worked on at a time, so that what is needed only in passing stays small.
_BATCH = 8192


class BarTable:
    def __init__(self) -> None:
        self._errors: list[float] = []
        # Start, middle and end of the pieces that wait for their batch; a line has its start for a middle.
        self._coordinates: list[float] = []
        self._shape_of_piece: list[int] = []
        self._batches: list[tuple[Ints, Floats, Floats, Floats]] = []
        self._segments = 0
        self._lines: list[tuple[int, CentreLine]] = []
        self._copies: list[tuple[int, int, float]] = []
        self._matrices: list[Floats] = []

    def add_shape(self, shape: list[Piece] | CentreLine) -> int:
        number = len(self._errors)
        if isinstance(shape, CentreLine):
            self._errors.append(shape.error)
            self._lines.append((number, shape))
        else:
            self._errors.append(0.0)
            coordinates = self._coordinates
            for start, middle, end in shape:
                coordinates += start + (middle or start) + end
            self._shape_of_piece += [number] * len(shape)
            if len(self._shape_of_piece) >= _BATCH:
                self._close_batch()
        return number

    def add_bar(self, owner: int, shape: int, matrix: Floats, diameter: float) -> None:
        self._copies.append((owner, shape, diameter))
        self._matrices.append(matrix)

    def _close_batch(self) -> None:
        pieces = np.fromiter(self._coordinates, float, len(self._coordinates)).reshape(-1, 3, 3)
        self._batches.append(_segments(pieces, np.array(self._shape_of_piece, dtype=int), self._segments))
        self._segments += len(self._batches[-1][0])
        self._coordinates, self._shape_of_piece = [], []

    def bars(self) -> Bars:
        """In world coordinates."""
        self._close_batch()
        parts = self._batches + [
            (np.full(len(line.radii), n), line.points[:-1], line.points[1:], line.radii) for n, line in self._lines
        ]
        shape_of, start, end, radius = map(np.concatenate, zip(*parts, strict=True))
        copies = np.array(self._copies).reshape(-1, 3)
        owner, shape = copies[:, 0].astype(int), copies[:, 1].astype(int)
        sizes = np.bincount(shape_of, minlength=len(self._errors))
        counts = _within_limit(sizes[shape])
        source = np.argsort(shape_of, kind="stable")[ranges((np.cumsum(sizes) - sizes)[shape], counts)]
        first_segment = np.r_[0, np.cumsum(counts)]
        placed_start, placed_end = np.empty((len(source), 3)), np.empty((len(source), 3))
        for first in range(0, len(counts), _BATCH):
            after = min(first + _BATCH, len(counts))
            matrices, own = np.array(self._matrices[first:after]), slice(first_segment[first], first_segment[after])
            starts, ends = start.take(source[own], axis=0), end.take(source[own], axis=0)
            for axis in range(3):
                row = np.repeat(matrices[:, axis], counts[first:after], axis=0)
                placed_start[own, axis] = dot(row[:, :3], starts) + row[:, 3]
                placed_end[own, axis] = dot(row[:, :3], ends) + row[:, 3]
        error = np.array(self._errors)[shape]
        return Bars(owner, copies[:, 2].copy(), error, first_segment, placed_start, placed_end, radius[source])


def _within_limit(counts: Ints, before: int = 0) -> Ints:
    if before + counts.sum() > MODEL_SEGMENTS:
        raise too_many(Text("{n} legs and chords of bars", n=MODEL_SEGMENTS))
    return counts


def _segments(pieces: Floats, shape_of: Ints, before: int) -> tuple[Ints, Floats, Floats, Floats]:
    """Shape, start, end and radius of each leg and chord. `before` counts those of earlier batches."""
    start, middle, end = pieces.transpose(1, 0, 2)
    to_middle, to_end = middle - start, end - start
    normal = cross(to_middle, to_end)
    bent = length(normal) > _KINK * np.maximum(length(to_end), _KINK)
    keep = bent | (length(to_end) > 1e-3)
    keep, end = _merge_straight_runs(shape_of, start, end, bent, keep)
    shape_of, start, end, bent, to_middle, to_end, normal = (
        values[keep] for values in (shape_of, start, end, bent, to_middle, to_end, normal)
    )
    weighted = dot(to_middle, to_middle)[:, None] * to_end - dot(to_end, to_end)[:, None] * to_middle
    to_centre = cross(weighted, normal) / np.where(bent, 2 * dot(normal, normal), np.inf)[:, None]
    radius, sideways = length(to_centre), cross(unit(normal), -to_centre)
    sweep = np.arctan2(dot(to_end - to_centre, sideways), dot(to_end - to_centre, -to_centre)) % (2 * np.pi)
    step = np.minimum(2 * np.arccos(1 - _SAGITTA / np.maximum(radius, _SAGITTA)), _WIDEST_CHORD_ANGLE)
    counts = np.where(bent, np.clip(np.ceil(sweep / step - 1e-6), 1, _MOST_CHORDS), 1).astype(int)
    piece = np.repeat(np.arange(len(counts)), _within_limit(counts, before))
    angle = (ranges(np.zeros_like(counts), counts) * (sweep / counts)[piece])[:, None]
    starts = start[piece] + to_centre[piece] * (1 - np.cos(angle)) + sideways[piece] * np.sin(angle)
    ends = np.roll(starts, -1, axis=0)
    ends[np.cumsum(counts) - 1] = end
    return shape_of[piece], starts, ends, radius[piece]


def _merge_straight_runs(shape_of: Ints, start: Floats, end: Floats, bent: Ints, keep: Ints) -> tuple[Ints, Floats]:
    """The pieces that remain, and the ends with each straight run's first piece reaching to its last."""
    kept = np.flatnonzero(keep)
    if not len(kept):
        return kept, end
    a, b = kept[:-1], kept[1:]
    before, after = end[a] - start[a], end[b] - start[b]
    in_line = length(cross(before, after)) < np.minimum(_KINK * length(before + after), 1e-3 * dot(before, after))
    first = np.flatnonzero(np.r_[True, ~(in_line & ~bent[a] & ~bent[b] & (shape_of[a] == shape_of[b]))])
    end = end.copy()
    end[kept[first]] = end[kept[np.r_[first[1:], len(kept)] - 1]]
    return kept[first], end
