"""The part of a beam that an exporter has given to the slab above it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..geometry.pairs import overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, indices_by
from ..structure import Kind, Member
from .embedment import Holdings
from .form import Form
from .shapes import BarShapes

_BOX_CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_BOX_FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])


def with_upper_webs(
    shapes: BarShapes, held: Holdings, members: Sequence[Member], forms: Mapping[int, Form]
) -> Holdings:
    """Where a beam's links rise out of its body into a slab, the beam also holds the bars that they enclose there."""
    bars, added = shapes.bars, []
    slabs = np.array([member.kind is Kind.SLAB for member in members], dtype=bool)
    in_a_slab = np.bincount(held.bar, slabs[held.member], len(bars)) > 0
    in_slabs = np.flatnonzero(in_a_slab & ~shapes.closed)
    lows, highs = (np.asfortranarray(corner[in_slabs]) for corner in bars.bounds)
    for member, rows in indices_by(held.member).items():
        if members[member].kind is not Kind.BEAM:
            continue
        form, own = forms[member], held.bar[rows]
        links = own[(shapes.spread[own] @ form.axis @ form.axis < 0.02) & (shapes.turning[own] > 170)]
        links = links[in_a_slab[links] & (np.abs(form.frame.local(shapes.centre[links])[:, 1]) < form.size[1] / 2)]
        if len(links) < 2:
            continue
        top = float(np.median(bars.extents(links, form.normal)[1]) - form.frame.origin @ form.normal)
        if top < form.size[2] / 2 + 10:
            continue
        web = _box(form, form.size * (-0.5, -0.5, 0.5), np.array([*form.size[:2] / 2, top + 1]))
        near = in_slabs[overlapping_boxes(web.bounds[:1], web.bounds[1:], lows, highs)[1]]
        segments = bars.segments_of(np.union1d(near[shapes.spread[near] @ form.axis @ form.axis > 0.7], links))
        index, enter, leave = web.clip(bars.start[segments], bars.end[segments])
        lengths = (leave - enter) * bars.path[segments[index]]
        added.append(Holdings(bars.bar_of[segments[index]], np.full(len(index), member), lengths))
    return held.followed_by(*added).summed() if added else held


def _box(form: Form, low: Floats, high: Floats) -> Solid:
    triangles = np.concatenate([_BOX_FACES[:, (0, 1, 2)], _BOX_FACES[:, (0, 2, 3)]])
    return Solid(form.frame.world(low + _BOX_CORNERS * (high - low)), triangles)
