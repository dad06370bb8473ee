"""The composite beams of a model, the connectors that stand on none, and their schedule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...checks.schedule import Table
from ...ifc_bridge.geometry.pairs import overlapping_boxes
from ...ifc_bridge.structure import Kind, Member, Substance
from ..context import Context
from ..finding import Outcome, Subject
from ..forces.keys import LINE_LOAD
from ..inputs import Rank
from .pack import pack
from .recognition import CONNECTOR
from .vocabulary import SIGNS


@dataclass(frozen=True, eq=False, kw_only=True)
class CompositeBeam(Subject):
    """Or connectors that stand on no beam. `judge` gives the cases of a check, by its id."""

    judge: Callable[[str], Outcome]
    quantities: Callable[[], dict[str, object] | None] = lambda: None


def composite_beams(context: Context) -> Sequence[CompositeBeam]:
    measures = context.cage.measures
    if composite_beams not in measures:
        measures[composite_beams] = _found(context)
    return measures[composite_beams]


pack.subjects(composite_beams)


def _found(context: Context) -> Sequence[CompositeBeam]:
    structure = context.structure
    steel = [each for each in structure.members if each.kind is Kind.BEAM and each.substance is Substance.OTHER]
    declared = [
        element.id
        for element in structure.elements.values()
        if (values := context.inputs.of(element.id).values)
        and any(key.name in values and values[key.name].rank > Rank.DEFAULTS for key in SIGNS)
    ]
    named = any(each.kind == CONNECTOR for each in (*structure.embeds, *structure.unread))
    under_slabs = _under_slabs(steel, structure.concrete)
    if not (named or declared or (under_slabs and _may_be_composite(context, under_slabs))):
        return []
    from .design.finder import find

    return find(context, under_slabs, declared)


def _under_slabs(beams: Sequence[Member], concrete: Sequence[Member]) -> list[Member]:
    slabs = [each.solid.bounds for each in concrete if each.kind in (Kind.SLAB, Kind.OTHER)] if beams else []
    if not slabs:
        return []
    boxes, own = np.array(slabs), np.array([each.solid.bounds for each in beams])
    middle, size, top = own.mean(axis=1), own[:, 1] - own[:, 0], own[:, 1, 2]
    low, high = np.c_[middle[:, :2] - 100, top - 100], np.c_[middle[:, :2] + 100, top + 165]
    beam, slab = overlapping_boxes(low, high, boxes[:, 0], boxes[:, 1])
    # The slab lies on the beam, not round it, and the beam is more than a cast-in plate.
    on_top = (boxes[slab, 1, 2] > top[beam] + 50) & (boxes[slab, 0, 2] > middle[beam, 2])
    large = (size[beam, :2].max(axis=1) > 1000) & (size[beam, 2] > 75)
    return [beams[index] for index in np.unique(beam[on_top & large])]


def _may_be_composite(context: Context, beams: Sequence[Member]) -> bool:
    """Whether the inputs or any element at all could make one of them composite."""
    keys = {LINE_LOAD.name, *(key.name for key in SIGNS)}
    if any(keys & context.inputs.of(beam.id).values.keys() for beam in beams):
        return True
    large = {each.id for each in context.structure.members if np.ptp(each.solid.bounds, axis=0).max() > 300}
    classes = ("IfcMechanicalFastener", "IfcFastener", "IfcDiscreteAccessory", "IfcBuildingElementProxy", "IfcMember")
    classes += ("IfcPlate", "IfcBeam", "IfcColumn")
    return any(e.ifc_class.startswith(classes) and e.id not in large for e in context.structure.elements.values())


@pack.schedule
def connector_schedule(context: Context) -> Table | None:
    rows = [row for beam in composite_beams(context) if (row := beam.quantities())]
    if not rows:
        return None
    from .design.quantities import table_of

    return table_of(rows)
