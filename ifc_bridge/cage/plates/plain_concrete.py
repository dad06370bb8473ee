"""Where plain concrete needs nominal bars, and the bars that are there."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Floats, Frame, Ints, unit
from ..cage import Cage
from ..supports import running_axis
from .bands import band_of
from .gaps import Legs
from .plate import Plate, areas_of

# A bar this near to the head or the sill of an opening trims it.
_TRIMS = 400.0


@frozen
class WeakPlace:
    kind: Literal["head", "sill", "step"]
    point: Floats
    bars: Ints


def weak_places(plate: Plate, legs: Legs) -> Iterator[WeakPlace]:
    """The heads and sills of a wall's openings and the steps in its height, each with the bars along it."""
    for part in areas_of(shapely.orient_polygons(plate.outline)):
        for ring in (part.exterior, *part.interiors):
            corners = shapely.get_coordinates(ring)
            steps = np.diff(corners, axis=0)
            before = np.roll(steps, 1, axis=0)
            re_entrant = before[:, 0] * steps[:, 1] - before[:, 1] * steps[:, 0] < 0
            for index, (a, b) in enumerate(pairwise(corners)):
                ends = re_entrant[index], re_entrant[(index + 1) % len(steps)]
                tall = max(abs(before[index, 1]) * ends[0], abs(steps[(index + 1) % len(steps), 1]) * ends[1])
                if abs(unit(b - a)[0]) > 0.9 and abs(b - a)[0] > 300 and tall > 300:
                    inwards = np.sign(b - a)[0]
                    point = (a + b) / 2 if all(ends) else a if ends[0] else b
                    band = band_of(legs, point, np.eye(2), *sorted((0, inwards * _TRIMS)))
                    kind = ("head" if inwards > 0 else "sill") if all(ends) else "step"
                    yield WeakPlace(kind, point, band.at(0.37).bar)


def side_bars(cage: Cage, member: int) -> tuple[float, list[Ints]]:
    """The area of a member's middle section, and the bars in it on either side of its z."""
    form, runs_near = cage.forms[member], cage.runs_near(member)
    axis = running_axis(cage.members[member], form)
    plane = Frame(form.frame.origin + 0.37 * form.frame.axes[axis], np.roll(form.frame.axes, 2 - axis, 0))
    section = cage.members[member].solid.section(plane)
    a, b = plane.local(runs_near.start), plane.local(runs_near.end)
    cut = np.flatnonzero(a[:, 2] * b[:, 2] < 0)
    points = a[cut] + (b - a)[cut] * (a[cut, 2:] / (a - b)[cut, 2:])
    inside = shapely.contains_xy(section, *points[:, :2].T)
    level = form.frame.local(plane.world(points))[:, 2]
    return section.area, [runs_near.bar[cut[inside & (side * level > 0)]] for side in (-1, 1)]
