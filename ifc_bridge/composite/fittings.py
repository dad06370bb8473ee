"""What stands on a top flange: where its foot is, how it is turned and how high it reaches."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..geometry.vectors import Floats
from .steel import Girder

# A sheet or two may lie under a foot, and its nails may be modelled down into the flange.
ABOVE, BELOW = 8.0, 30.0
# Lower pieces are nails, washers or a foot that was drawn apart; larger ones are no connectors.
LOWEST, HIGHEST, WIDEST = 40.0, 260.0, 130.0


class Fitting(NamedTuple):
    """In the beam's frame. `turn` is the angle of the foot's long axis to the beam; None if it has no long axis."""

    element: str
    x: float
    y: float
    height: float
    turn: float | None
    round: bool
    # It goes on down into the flange, as a bolt does.
    through: bool


def fitting_on(girder: Girder, element: str, vertices: Floats) -> Fitting | None:
    local = girder.frame.local(vertices)
    low, high = local.min(axis=0), local.max(axis=0)
    if not (-BELOW <= low[2] <= ABOVE and LOWEST <= high[2] <= HIGHEST) or (high - low)[:2].max() > WIDEST:
        return None
    base = max(float(low[2]), 0.0)
    foot = local[local[:, 2] <= base + 3.5, :2]
    hull = shapely.convex_hull(shapely.multipoints(foot))
    if shapely.area(hull) < 1:
        hull = shapely.convex_hull(shapely.multipoints(local[:, :2]))
    corners = shapely.get_coordinates(shapely.oriented_envelope(hull))
    if len(corners) < 4:
        return None
    x, y = corners[:4].mean(axis=0).tolist()
    if abs(x) > girder.length / 2 or abs(y) > girder.width / 2 + 15:
        return None
    short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: float(np.hypot(*side)))
    oblong = np.hypot(*long) > 1.15 * np.hypot(*short)
    turn = round(float(np.degrees(np.arctan2(abs(long[1]), abs(long[0])))), 2) if oblong else None
    is_round = not oblong and shapely.area(hull) < 0.9 * np.hypot(*long) * np.hypot(*short)
    return Fitting(element, round(x, 2), round(y, 2), float(high[2]) - base, turn, bool(is_round), bool(low[2] < -3))


def without_doubles(fittings: list[Fitting]) -> list[Fitting]:
    """In order along the beam. A connector that was exported twice in one place counts once."""
    kept: list[Fitting] = []
    for each in sorted(fittings, key=lambda fitting: (fitting.x, fitting.y)):
        if not any(abs(each.x - other.x) < 10 and abs(each.y - other.y) < 10 for other in kept[-6:]):
            kept.append(each)
    return kept
