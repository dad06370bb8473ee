"""The bars of a flat slab at its columns."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import flat_slabs
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.plates.heads import Head
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.geometry.vectors import Ints
from ..finding import Blocked, Finding
from ..inputs import Inputs
from ..keys import flag_key, number_key
from .pack import DESIGN_INPUT, SHAPE, pack
from .slab import ON_SLAB, Slab

ON_COLUMN = Text("the column")
HOGGING_STEEL = number_key(
    "hogging_steel_mm2",
    "mm²",
    Text("Top steel that the whole hogging moment of a flat slab needs over an inner column, each way"),
    ON_COLUMN,
    example=4200,
    most=500_000,
)
TRANSFER_STEEL = number_key(
    "transfer_steel_mm2",
    "mm²",
    Text("Top steel that the moment passed from a flat slab to an edge or corner column needs"),
    ON_COLUMN,
    example=900,
    most=100_000,
)
RIGOROUS = flag_key("rigorous_serviceability", Text("Deflection and cracking have been analysed rigorously"), ON_SLAB)


def inputs_at(slab: Slab, head: Head) -> Inputs:
    """The column's inputs, filled from the slab's."""
    if head.column.member < 0:
        return slab.inputs
    return slab.context.inputs.of(slab.cage.members[head.column.member].id).over(slab.inputs)


def at_column(slab: Slab, head: Head, verdict: Verdict, bars: Ints, side: Side = Side.TOP) -> Finding:
    column = slab.cage.members[head.column.member] if head.column.member >= 0 else None
    where = Text("at column {name}", name=column.element.label) if column else Text("at a column")
    spot = slab.spot_at(head.centre, slab.plate.usual_faces[int(side is Side.TOP)], head.size.max() + 8 * head.depth)
    return Finding(slab.softened(verdict), where, (column.id,) if column else (), bars, spot)


def at_a_joint() -> Blocked:
    return Blocked(SHAPE, Text("A column stands beside it or at a joint, so the bars there are not verified."))


def _heads(slab: Slab, *positions: str) -> Iterator[Head | Blocked]:
    for head in slab.heads:
        if head.position == "joint":
            yield at_a_joint()
        elif head.position in positions:
            yield head


@pack.rule(
    "flat-slab-top-steel",
    title=Text("Top steel over the inner columns of a flat slab"),
    explains=Text(
        "Half of the steel that the hogging moment needs lies within an eighth of the panel width on each side of an "
        "inner column. The bars are counted at the column's faces, in both directions. A rigorous analysis of "
        "serviceability waives the rule."
    ),
    source=clause(en="9.4.1(2)", ntp="9.15.1.2"),
    needs=[HOGGING_STEEL, RIGOROUS],
    calculator=flat_slabs.top_steel,
)
def top_steel(slab: Slab) -> Iterator[Finding | Blocked]:
    for head in () if slab.inputs.get(RIGOROUS) else _heads(slab, "inner"):
        if isinstance(head, Blocked):
            yield head
        elif (A_t := inputs_at(slab, head).term(HOGGING_STEEL, "A_t")) is None:
            reason = Text("The top steel over its inner columns waits for the steel that the design requires.")
            yield Blocked(DESIGN_INPUT, reason, (HOGGING_STEEL.name,))
        else:
            for axis in (0, 1):
                back, on = head.panel_width(axis) / 8
                bars = head.at_weaker_face(slab.face_legs(Side.TOP), axis, -back, on)
                verdict = flat_slabs.top_steel(
                    Calculation(), A_s=measured("A_s", bars.total, "mm²"), A_t=A_t, width=measured("b", back + on)
                )
                yield at_column(slab, head, verdict, bars.bar)


@pack.rule(
    "flat-slab-bottom-bars",
    title=Text("Bottom bars through the inner columns of a flat slab"),
    explains=Text(
        "At least two bottom bars in each direction pass right through the outline of every inner column. Two bars "
        "lapped there count as one that passes. Columns under a beam or a wall, or at an edge, are not concerned."
    ),
    source=clause(en="9.4.1(3)", ntp="9.15.1.3"),
    calculator=flat_slabs.bottom_bars,
)
def bottom_bars(slab: Slab) -> Iterator[Finding | Blocked]:
    for head in _heads(slab, "inner"):
        if isinstance(head, Blocked):
            yield head
        else:
            bars = min((head.passing_through(slab.face_legs(Side.BOTTOM), axis) for axis in (0, 1)), key=len)
            verdict = flat_slabs.bottom_bars(Calculation(), n=measured("n", len(bars), ""))
            yield at_column(slab, head, verdict, bars.bar, Side.BOTTOM)


@pack.rule(
    "flat-slab-edge-steel",
    title=Text("Top steel at the edge and corner columns of a flat slab"),
    explains=Text(
        "The top bars square to the edge that pass a moment to the column lie within an effective width: c_z + y at an "
        "edge column, z + y/2 at a corner. Here c_z is the column's size along the edge, and y and z run from the "
        "slab's edges to the column's inner faces."
    ),
    source=clause(en="9.4.2", ntp="9.15.2"),
    basis=Basis.UNCONFIRMED,
    needs=[TRANSFER_STEEL],
    calculator=flat_slabs.edge_steel,
)
def edge_steel(slab: Slab) -> Iterator[Finding | Blocked]:
    for head in _heads(slab, "edge", "corner"):
        if isinstance(head, Blocked):
            yield head
        elif (A_req := inputs_at(slab, head).term(TRANSFER_STEEL, "A_req")) is None:
            reason = Text("The top steel at its edge columns waits for the steel that the design requires.")
            yield Blocked(DESIGN_INPUT, reason, (TRANSFER_STEEL.name,))
        else:
            for axis in np.flatnonzero(head.near_edge.any(axis=1)).tolist():
                calc, corner = Calculation(), head.near_edge[1 - axis].any()
                b_e = flat_slabs.transfer_width(
                    calc,
                    y=measured("y", head.edge_to_inner_face(axis)),
                    c_z=measured("c_z", head.size[1 - axis]),
                    z=measured("z", head.edge_to_inner_face(1 - axis)) if corner else None,
                )
                bars = head.at_weaker_face(slab.face_legs(Side.TOP), axis, *head.strip_of(axis, b_e.value))
                verdict = flat_slabs.edge_steel(calc, A_s=measured("A_s", bars.total, "mm²"), A_req=A_req, b_e=b_e)
                yield at_column(slab, head, verdict, bars.bar)
