"""Rings of upright legs round a column that pass the punching checks and the rules on their layout."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from ...checks.calculation import Calculation
from ...checks.concrete import flat_slabs
from ...checks.concrete.arrangements import area_of, excess, rounded_down
from ...checks.concrete.shear import punching
from ...checks.concrete.shear.control_perimeters import Perimeter
from ...checks.concrete.shear.strengths import Mix
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.layers import Side
from ..detailing.slab import Slab
from ..strength.shear_columns import Connection, Gathered
from .trials import hedged, once_for, tried

_LEGS, _MOST_RINGS, _MOST_ADDED = (8, 10, 12, 14, 16), 12, 24


def rings(connection: Connection) -> Text | None:
    return once_for(connection.column, ("rings", connection.punched.slab), lambda: _propose(connection))


def _gathered(connection: Connection) -> list[Gathered]:
    """Each load with each material and β that the checks take."""
    found: list[Gathered] = []

    def collect(each: Gathered) -> Verdict:
        found.append(each)
        return Verdict(Status.PASS, Text("tried"))

    connection.finding(collect)
    return found


def _reach(connection: Connection, each: Gathered, last: float) -> Iterator[Verdict]:
    """The rule on the layout measures the slab in its own way."""
    slab = connection.slab
    assert isinstance(slab, Slab)
    for head in slab.heads:
        if head.column.outline.intersects(connection.punched.outline) and (position := head.position) != "joint":
            yield flat_slabs.punching_extent(
                Calculation(),
                last=tried(last),
                d=tried(head.depth),
                u_0=tried(head.straight_perimeter),
                rho_l=tried(100 * head.top_ratio(slab.face_legs(Side.TOP)), "%"),
                V_Ed=each.V_Ed,
                concrete=each.materials.concrete,
                position=position,
                gamma_c=each.materials.gamma_c,
            )


def _propose(connection: Connection) -> Text | None:
    slab, punched = connection.slab, connection.punched
    if not isinstance(slab, Slab) or not punched.carries or not (cases := _gathered(connection)):
        return None
    h = float(punched.faces[1] - punched.faces[0])
    limits = [punching.maximum(Calculation(), **each.arguments, mix=Mix.of(each.materials)) for each in cases]
    if any(limit.status is Status.FAIL for limit in limits) or h < 199:
        says = Text("No punching steel would pass here: use a thicker slab, a column head or more tension bars.")
        return hedged(says, slab, connection.bars)
    d, control = cases[0].plate.d.value, Perimeter.shortest(cases[0].column, cases[0].plate.d)
    # Short of the limits of 0.5d and 0.75d, as the rule on the layout measures its own d.
    first, pitch = rounded_down(0.45 * d, 10), rounded_down(0.72 * d, 10)
    needs = [
        punching.required_links(Calculation(), **each.arguments, s_r=tried(pitch), materials=each.materials)
        for each in cases
    ]
    reach = max((step.value for need in needs for step in need.steps if step.symbol == "r_last,min"), default=0.0)
    worst = max(cases, key=lambda each: each.V_Ed.value / each.materials.concrete.fck.value)
    reach = max([reach, *(each.demand or 0 for each in _reach(connection, worst, 0))])
    count = max(2, 1 + math.ceil((reach - first) / pitch))
    last = first + (count - 1) * pitch
    within = first + pitch * min(count - 1, int((2.05 * d - first) // pitch))
    inner, outer = (control.length_at(r) for r in (within, last))
    # An open ring has a leg at each end, and the shadow of an opening takes its share of the legs.
    ends, kept = int(control.position != "inner"), float(control.kept)
    fewest = math.ceil(max(inner / (1.45 * d), outer / (1.95 * d)))
    layout = partial(flat_slabs.punching_layout, d=tried(d), perimeters=tried(count, ""), first=tried(first))

    def verdicts(phi: float, gaps: int) -> Iterator[Verdict]:
        s_r, leg = tried(pitch), tried(area_of(phi), "mm²")
        yield layout(Calculation(), s_r=s_r, s_t=tried(inner / gaps), s_t_outer=tried(outer / gaps))
        for each in cases:
            materials, A_sw = each.materials, tried(leg.value * math.floor((gaps + ends) * kept), "mm²")
            yield flat_slabs.punching_leg_area(
                Calculation(),
                A_sw=leg,
                s_r=s_r,
                s_t=tried(outer / gaps),
                concrete=materials.concrete,
                steel=materials.steel,
            )
            yield punching.with_links(
                Calculation(), **each.arguments, A_sw=A_sw, s_r=s_r, last=tried(last), materials=materials, h=tried(h)
            )

    area = max((need.demand or 0 for need in needs if need.unit == "mm²"), default=0.0)
    # A leg thicker than a twentieth of the depth is not anchored in it.
    options = [(phi, fewest + more) for phi in _LEGS if phi <= max(d / 20, 10) for more in range(_MOST_ADDED)]
    for phi, gaps in sorted(options, key=lambda option: area_of(option[0]) * option[1] ** 1.5):
        if count <= _MOST_RINGS and area_of(phi) * (gaps + ends) * kept >= area and not excess(verdicts(phi, gaps)):
            says = Text(
                "{n} rings of {legs} evenly spaced legs Ø{phi}, the first {first} mm from the column and then "
                "{pitch} mm apart, would pass.",
                n=count,
                legs=gaps + ends,
                phi=phi,
                first=first,
                pitch=pitch,
            )
            return hedged(says, slab, connection.bars)
    return None
