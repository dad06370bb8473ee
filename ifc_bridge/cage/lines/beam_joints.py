"""Joints at which one beam hangs in another, and the links there."""

from __future__ import annotations

import numpy as np

from ....checks.frozen import frozen
from ...geometry.vectors import Ints
from ...structure import Kind
from .beam_spans import carries
from .linear import Linear
from .link_sets import link_sets


@frozen
class HangingJoint:
    """`first` and `last` bound the zone along the carrying beam; `sets` are its links there."""

    carried: int
    first: float
    last: float
    sets: Ints
    # Link legs: those in the zone that exceed the carrying beam's regular links, and all of both beams.
    extra_area: float
    whole_area: float


def hanging_joints(carrier: Linear) -> list[HangingJoint]:
    cage, found = carrier.cage, []
    for index in cage.near[carrier.index]:
        if cage.members[index].kind is not Kind.BEAM:
            continue
        carried, form = Linear(cage, index), cage.forms[index]
        for support in cage.supports[index]:
            if support.direct or carrier.index not in support.members or not carries(carried, support):
                continue
            x = float(carrier.form.frame.local(carried.point((support.start + support.end) / 2))[0])
            # At a corner of two like beams neither is known to hang in the other.
            at_corner = abs(x) > carrier.form.size[0] / 2 - form.size[1]
            if not at_corner or carrier.form.size[2] > form.size[2] + 1:
                found.append(_joint(carrier, carried, x, support.start, support.end))
    return found


def _reach(depth: float, joint_width: float) -> float:
    """From the centre of a joint: h/3 from its face and h/2 from its centre, but no less than the joint itself."""
    return max(min(joint_width / 2 + depth / 3, depth / 2), joint_width / 2) + 1


def _joint(carrier: Linear, carried: Linear, x: float, start: float, end: float) -> HangingJoint:
    reach, links = _reach(carrier.section(x).outline.depth, carried.form.size[1]), carrier.links
    if not len(links):
        return HangingJoint(carried.index, x - reach, x + reach, np.zeros(0, dtype=int), 0.0, 0.0)
    areas, sets = links.shear_legs.area, links.between(x - reach, x + reach)
    sets = sets[areas[sets] > 0]
    beside = np.setdiff1d(links.between(x - 5 * reach, x + 5 * reach), sets)
    pitches = np.diff(links.x[beside])[np.diff(beside) == 1]
    regular = np.median(areas[beside]) * np.ceil(2 * reach / np.median(pitches)) if len(pitches) else np.inf
    own, theirs = float(areas[sets].sum()), link_sets(carrier.cage, carried.index)
    across, centre = _reach(carried.form.size[2], end - start), (start + end) / 2
    other = theirs.shear_legs.area[theirs.between(centre - across, centre + across)].sum() if len(theirs) else 0.0
    return HangingJoint(carried.index, x - reach, x + reach, sets, max(own - float(regular), 0.0), own + float(other))
