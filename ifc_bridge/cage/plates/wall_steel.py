"""The links between the faces of a wall, and what decides whether it needs them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.pairs import Rows
from ...geometry.vectors import Flags, Floats, Ints, runs, unit
from ..cage import Cage
from ..roles import Role
from .layers import Layer
from .plate import Plate


@frozen
class CrossLinks(Rows):
    """Legs from one face of a wall to the other; `point` is in its x and y."""

    bar: Ints
    point: Floats
    of_u_bar: Flags


def cross_links(cage: Cage, wall: int, plate: Plate) -> CrossLinks:
    """The backs of U-bars count: they hold the bars at an end."""
    bars, near = cage.bars, cage.touching_bars(wall)
    segments = bars.segments_of(near[np.isin(cage.role[near], (Role.LINK, Role.SECONDARY, Role.U_BAR))])
    a, b = plate.frame.local(bars.start[segments]), plate.frame.local(bars.end[segments])
    through = (a[:, 2] * b[:, 2] < 0) | ((a[:, 2] == 0) & (b[:, 2] != 0))
    through &= (np.abs(unit(b - a)[:, 2]) > 0.8) & shapely.contains_xy(plate.outline, *(a + b)[:, :2].T / 2)
    bar = bars.bar_of[segments]
    return CrossLinks(bar, (a + b)[:, :2] / 2, cage.role[bar] == Role.U_BAR)[through]


def link_gaps(links: CrossLinks, low: float, high: float) -> Floats:
    """Rows of (from, to): the heights between the rows of links, with those to the two ends of the wall."""
    heights = links.point[(links.point[:, 1] > low) & (links.point[:, 1] < high), 1]
    marks = [low, *(heights[row].mean() for row in runs(heights, 30.0)), high]
    return np.c_[marks[:-1], marks[1:]]


def lies_outermost(layer: Layer, crossing: list[Layer]) -> bool:
    return all(layer.side * (layer.level - other.level) > 1 for other in crossing if other.side is layer.side)


def cover_of(layer: Layer, diameter: float) -> float:
    """Of most of a layer's bars."""
    legs = layer.legs[layer.legs.main] if layer.legs.main.any() else layer.legs
    middles = (legs.start + legs.end) / 2
    faces = layer.field.plate.faces_at(middles[:, :2] @ layer.axes)
    return float(np.nanmedian(np.abs(faces - middles[:, 2:]).min(axis=1))) - diameter / 2


def clear_heights(cage: Cage, wall: int) -> Iterator[tuple[float, float, bool, bool]]:
    """From and to, and whether a floor or a footing lies below and above."""
    for span in cage.spans(wall):
        yield span.start, span.end, span.before is not None, span.after is not None
