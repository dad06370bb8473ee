"""Punching of the footing or slab that a column stands on."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import footings, punching
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.punched import punched_floors
from ...ifc_bridge.structure import Kind
from ..detailing.column_bars import AXIAL
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from .actions import line_forces, reactions
from .cases import judged
from .pack import pack
from .shear_columns import BETA, PUNCHING_KEYS, Connection, Gathered, Load, governing_loads

_SUPPORTING = (Kind.COLUMN, Kind.WALL, Kind.BEAM, Kind.FOOTING)


def footing_under(column: ConcreteMember) -> Connection | None:
    """The footing or slab under a column that has a force, unless another member lies right below."""
    forces, punching_force, axial = (
        line_forces(column),
        reactions(column.context, column.id),
        column.inputs.term(AXIAL, "N_Ed"),
    )
    floors = punched_floors(column.cage, column.index) if forces or punching_force or axial else []
    base = next((each for each in floors if not each.carries), None)
    if base is None or any(each.intersects(base.outline) for each in base.others_on(_SUPPORTING, below=True)):
        return None
    own = punching_force and punching_force.at(base.height)
    if own and (len(floors) == 1 or not np.isnan(own.height).any()):
        return Connection(column, base, governing_loads(own, np.abs(own.V), 1))
    if forces:
        lowest = forces.x < forces.x.min() + 25
        at_foot = replace(forces, My=forces.My * lowest, Mz=forces.Mz * lowest)
        return Connection(column, base, governing_loads(at_foot, 0 - forces.N, 1)) if (forces.N < 0).any() else None
    return Connection(column, base, (Load(axial),)) if axial else None


@pack.rule(
    "punching-footing",
    title=Text("Punching of a footing"),
    explains=Text(
        "A pad under one concentric column holds on every perimeter within 2d, less the soil's pressure inside it, "
        "at the column's face, and across its whole width. The force is the column's compression. With a moment, β "
        "must be given. A raft or a combined footing passes if it holds with no help from the soil, and is otherwise "
        "not verified, as is a pile cap."
    ),
    source=clause(en="6.4.4(2)", ntp="7.4.2.2.1"),
    needs=(*PUNCHING_KEYS, AXIAL),
    calculator=footings.pad_footing,
)
def punching_footing(column: ConcreteMember) -> Finding | None:
    connection = footing_under(column) if column.member.kind is Kind.COLUMN else None
    if connection is None:
        return None
    punched, slab = connection.punched, connection.slab
    if punched.others_on((Kind.PILE,), below=True):
        raise Unverifiable(Text("Punching of a pile cap is outside the method."))
    bars, edges = connection.bars, punched.to_edges(punched.bar_axes)
    sides = edges.sum(axis=1)
    is_pad = np.ptp(edges, axis=1).max() <= 50 and abs(punched.plate.outline.area / sides.prod() - 1) < 0.03
    is_pad &= abs(punched.bar_axes[0] @ punched.axes[0]) > 0.99 or bool(punched.diameter)
    if not is_pad or punched.others_on(_SUPPORTING[:2], below=False) or punched.others_on(_SUPPORTING[:3], below=True):
        return connection.finding(_without_soil)

    def check(materials: Materials) -> Finding:
        stated = column.inputs.term(BETA, "β")
        pad = partial(
            footings.pad_footing,
            column=connection.bare_column(),
            B_1=measured("B_1", sides[0]),
            B_2=measured("B_2", sides[1]),
            plate=connection.plate(materials),
            mix=Mix.of(materials),
        )
        N_Ed = max((load.V for load in connection.loads), key=float)
        verdict = pad(Calculation(), N_Ed=N_Ed, beta=stated)
        if stated is None and verdict.status is Status.FAIL:
            if pad(Calculation(), N_Ed=N_Ed, beta=given("β", 1, "", Text("default"))).status is Status.PASS:
                verdict = verdict.unverified(Text("It holds if the load is truly concentric."), missing=[BETA.name])
        elif stated is None and any(load.M for load in connection.loads):
            verdict = verdict.unverified(Text("With the column's moment, β must be given."), missing=[BETA.name])
        return connection.at_slab(verdict)

    return judged(slab, bars, check)


def _without_soil(each: Gathered) -> Verdict:
    verdict = each.without_links()
    if verdict.status is Status.PASS:
        face = punching.maximum(Calculation(), **each.arguments, mix=Mix.of(each.materials))
        verdict = verdict if face.status is Status.PASS else face
    if verdict.status is Status.FAIL:
        return verdict.unverified(Text("It is no pad under one concentric column, so the soil's relief is not known."))
    return verdict.noting(Text("No relief by the soil's pressure is counted."))
