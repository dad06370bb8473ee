"""From the bodies of block walls to measured walls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry.pairs import overlapping_boxes
from ..geometry.vectors import Floats, Ints, indices_by
from ..structure import Structure
from .facades import Body, facades, normal_of
from .legs import legs_of
from .openings import openings_of
from .wall import BlockWall

_NO_BARS = np.zeros(0, dtype=int)


def block_walls(structure: Structure, bodies: Sequence[Body]) -> Iterator[tuple[Body, BlockWall | None]]:
    """A wall for each straight leg. None for a body that is not made of upright walls as thick as a block."""
    flat, normals, cut_up = [], [], set()
    for body in bodies:
        found = [(body, normal_of(body))]
        if found[0][1] is None:
            found = [(leg, normal_of(leg)) for leg in legs_of(body)]
        if not found or any(normal is None for _, normal in found):
            yield body, None
            continue
        flat += [leg for leg, _ in found]
        normals += [normal for _, normal in found]
        cut_up.update(body.members if found[0][0].leg else ())
    if not flat:
        return
    members = [member for member in structure.members if member not in cut_up]
    members += [body.members[0] for body in flat if body.leg]
    low, high = np.array([body.solid.bounds for body in flat]).transpose(1, 0, 2)
    bars = _near(low - 250, high + 250, *structure.bars.bounds) if len(structure.bars) else {}
    lost = [each for each in structure.unread if each.kind in ("rebar", "mesh")]
    placed = [each for each in lost if each.bounds is not None]
    boxes = np.array([each.bounds for each in placed]).reshape(-1, 2, 3)
    unread, nowhere = _near(low, high, boxes[:, 0], boxes[:, 1]), [each for each in lost if each.bounds is None]
    products = np.array([each.solid.bounds for each in structure.embeds]).reshape(-1, 2, 3)
    embeds = _near(low - 100, high + 100, products[:, 0], products[:, 1])
    place = {id(body): index for index, body in enumerate(flat)}
    for facade in facades(flat, np.array(normals), members):
        openings = openings_of(facade)
        for body, elevation in zip(facade.bodies, facade.elevations, strict=True):
            index, storey = place[id(body)], body.members[0].element.storey
            doubts = [placed[row] for row in unread.get(index, ())]
            doubts += [each for each in nowhere if each.element.storey in (None, storey)]
            near = [structure.embeds[row] for row in embeds.get(index, ())]
            yield body, BlockWall(facade, body, elevation, openings, bars.get(index, _NO_BARS), doubts, near)


def _near(low: Floats, high: Floats, other_low: Floats, other_high: Floats) -> dict[int, Ints]:
    own, other = overlapping_boxes(low, high, other_low, other_high)
    return {index: other[rows] for index, rows in indices_by(own).items()}
