"""What the rows of a slab or wall tell of a length between their points."""

from __future__ import annotations

import numpy as np
import shapely

from ...checks.frozen import frozen
from ...ifc_bridge.geometry.vectors import Floats, Ints, length
from .diagrams import Reading

_ROUNDING = 50.0


@frozen
class Nearby:
    """One case's rows around a length, no point of which is further than `reach` from a row."""

    rows: Ints
    points: Floats
    reach: float

    @classmethod
    def of(cls, rows: Ints, points: Floats, ends: Floats, furthest: float) -> Nearby | None:
        """None unless the rows lie on all sides of the length, and near enough."""
        own = points[rows]
        close = ((own > ends.min(axis=0) - 3 * furthest) & (own < ends.max(axis=0) + 3 * furthest)).all(axis=1)
        if not close.any():
            return None
        rows, own = rows[close], own[close]
        samples = np.linspace(ends[0], ends[1], 2 + int(length(ends[1] - ends[0]) / 50))
        distances = np.linalg.norm(own[:, None] - samples, axis=2)
        reach = float(distances.min(axis=0).max()) + 25
        if reach > furthest:
            return None
        for within in (2.5 * reach, 3 * furthest):
            near = distances.min(axis=1) <= within
            hull = shapely.convex_hull(shapely.multipoints(own[near]))
            if (shapely.distance(hull, shapely.points(ends)) <= _ROUNDING).all():
                return cls(rows[near], own[near], reach)
        return None

    def greatest(self, values: Floats, slopes: Floats | None = None) -> Reading:
        """With what it may grow between the rows, by `slopes` per metre or as the rows themselves differ."""
        own = values[self.rows]
        top = int(own.argmax())
        apart = length(self.points - self.points[top])
        slope = ((own[top] - own) / np.maximum(apart, 1))[apart > _ROUNDING].max(initial=0)
        if slopes is not None:
            slope = max(slope, slopes[self.rows].max() / 1000)
        return float(own[top] + slope * self.reach), int(self.rows[top])
