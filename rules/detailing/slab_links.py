"""The shear reinforcement of slabs, and punching steel round columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import flat_slabs, slabs
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.cage.plates.perimeters import Perimeters
from ...ifc_bridge.cage.plates.shear_legs import Grid, ShearLegs, bent_down, depth_in, grids_of, offset_from_column
from ..finding import Blocked, Finding
from ..keys import number_key
from ..vocabulary import CONCRETE, GAMMA_C, STEEL
from .pack import DESIGN_INPUT, pack
from .slab import Slab
from .slab_columns import ON_COLUMN, at_a_joint, at_column, inputs_at
from .subjects import bound_materials

PUNCHING = number_key(
    "punching_kN", "kN", Text("Force that the slab passes to the column"), ON_COLUMN, example=600, most=200_000
)
_PROPRIETARY = re.compile(r"\b(hdb|jda|psb|bole|shearail|stud[ -]?rail|dübelleiste)", re.IGNORECASE)


@pack.rule(
    "slab-shear-steel",
    title=Text("Shear reinforcement of a slab"),
    explains=Text(
        "A slab with shear reinforcement is at least 200 mm thick. The legs give a ratio of at least 0.08·√fck/fyk "
        "and stand at most 0.75d(1 + cot α) apart along the span (bent-up bars: d) and 1.5d across it. Chairs, lattice "
        "girders, U-bars and links that close an edge are not shear steel. Links round a column follow the rules for "
        "punching, apart from the thickness."
    ),
    source=clause(en="9.3.2", ntp="9.14.2"),
    needs=[CONCRETE, STEEL],
    calculator=slabs.shear_steel,
)
def shear_steel(slab: Slab) -> Iterator[Finding]:
    for steel in slab.punching_steel:
        if not _proprietary(slab, steel.legs):
            h = measured("h", np.median(slab.plate.thickness_at(steel.legs.point)))
            yield at_column(slab, steel.head, slabs.thick_enough_for_links(Calculation(), h=h), steel.legs.bar)
    for zone in slab.link_zones:
        grids = grids_of(zone, slab.panels)
        if grids:
            verdict = min((_in_zone(slab, zone, grid) for grid in grids), key=lambda case: case.gravity)
            if len(grids) > 1:
                verdict = verdict.noting(Text("The direction of the span is not known here; the better one is taken."))
            if grids[0].one_link_wide:
                verdict = verdict.at_most(Status.WARN, Text("This narrow strip of links may not be meant for shear."))
            yield Finding(slab.softened(verdict), bars=zone.bar, spot=slab.spot_at(zone.point[len(zone) // 2]))


def _in_zone(slab: Slab, zone: ShearLegs, grid: Grid) -> Verdict:
    check = partial(
        slabs.shear_steel,
        h=measured("h", np.median(slab.plate.thickness_at(zone.point))),
        d=measured("d", depth_in(zone, slab.layers)),
        A_leg=measured("A_leg", grid.leg_area, "mm²"),
        s_l=measured("s_l", grid.along),
        s_t=measured("s_t", grid.across),
        s_l_mean=measured("s_l,mean", grid.mean_along),
        s_t_mean=measured("s_t,mean", grid.mean_across),
        alpha=measured("α", np.round(np.median(zone.angle)), "°"),
        bent_up=bool(zone.bent_up.all()),
    )
    return slab.over_materials(zone.bar, lambda concrete, steel: check(Calculation(), concrete=concrete, steel=steel))


def _proprietary(slab: Slab, legs: ShearLegs) -> bool:
    return any(map(_PROPRIETARY.search, slab.context.structure.element_of_bar(legs.bar[0]).names))


def _judged(slab: Slab) -> Iterator[Perimeters | Blocked | Verdict]:
    for steel in slab.punching_steel:
        if _proprietary(slab, steel.legs):
            yield Verdict(Status.NOT_VERIFIED, Text("its punching studs follow their maker's approval, not this rule."))
        elif steel.head.position == "joint":
            yield at_a_joint()
        else:
            yield steel


@pack.rule(
    "punching-layout",
    title=Text("Layout of punching steel"),
    explains=Text(
        "Where a column has punching steel, it forms at least two perimeters: the first 0.3d to 0.5d from the face, "
        "and each further one within 0.75d. Round a perimeter the legs are at most 1.5d apart up to 2d from the face, "
        "and 2d beyond. With punching_kN, the last perimeter comes within 1.5d of u_out. One row of bent-down bars "
        "suffices, at 30° or more and within 0.25d of the column. Proprietary studs are left to their approval."
    ),
    source=clause(en="9.4.3", ntp="9.15.3"),
    needs=[PUNCHING, CONCRETE, GAMMA_C],
    calculator=flat_slabs.punching_layout,
)
def punching_layout(slab: Slab) -> Iterator[Finding | Blocked | Verdict]:
    for steel in _judged(slab):
        if not isinstance(steel, Perimeters):
            yield steel
            continue
        d, outer = steel.head.depth, steel.distance > 2 * steel.head.depth + 1
        verdict = flat_slabs.punching_layout(
            Calculation(),
            d=measured("d", d),
            perimeters=measured("n", steel.count, ""),
            first=measured("r_1", steel.distance.min()),
            s_r=measured("s_r", steel.radial.max()),
            s_t=measured("s_t", steel.tangential[~outer].max(initial=0)),
            s_t_outer=measured("s_t,outer", steel.tangential[outer].max()) if outer.any() else None,
        )
        yield at_column(slab, steel.head, verdict, steel.legs.bar)
        yield _extent(slab, steel)
    if len(slab.cage.hosted_bars(slab.index)) and slab.plate.thickness >= 199:
        for head, legs in bent_down(slab.surroundings, slab.heads).items():
            verdict = flat_slabs.bent_down_bars(
                Calculation(),
                d=measured("d", head.depth),
                alpha=measured("α", legs.angle.min(), "°"),
                offset=measured("a", offset_from_column(head, legs).max()),
            )
            yield at_column(slab, head, verdict, legs.bar)


def _extent(slab: Slab, steel: Perimeters) -> Finding | Blocked:
    head, position = steel.head, steel.head.position
    V_Ed = inputs_at(slab, head).term(PUNCHING, "V_Ed")
    if V_Ed is None or position == "joint":
        return Blocked(
            DESIGN_INPUT, Text("How far its punching steel must reach waits for the force."), (PUNCHING.name,)
        )
    check = partial(
        flat_slabs.punching_extent,
        last=measured("r_last", steel.outermost),
        d=measured("d", head.depth),
        u_0=measured("u_s", head.straight_perimeter),
        rho_l=measured("ρ_l", 100 * head.top_ratio(slab.face_legs(Side.TOP)), "%"),
        V_Ed=V_Ed,
        position=position,
        gamma_c=slab.inputs.term(GAMMA_C, "γc"),
    )
    verdict = bound_materials(
        slab.inputs.get(CONCRETE), None, lambda concrete, _: check(Calculation(), concrete=concrete)
    )
    return at_column(slab, head, verdict, steel.legs.bar)


@pack.rule(
    "punching-leg-area",
    title=Text("Area of a leg of punching steel"),
    explains=Text(
        "Each leg gives A_sw·(1.5·sin α + cos α)/(s_r·s_t) of at least 0.08·√fck/fyk, where s_r is the pitch of the "
        "perimeters and s_t the length of its perimeter that the leg stands for."
    ),
    source=clause(en="9.4.3(2)", ntp="9.15.3.2"),
    needs=[CONCRETE, STEEL],
    calculator=flat_slabs.punching_leg_area,
)
def punching_leg_area(slab: Slab) -> Iterator[Finding | Blocked | Verdict]:
    for steel in _judged(slab):
        if not isinstance(steel, Perimeters):
            yield steel
        elif steel.served_width.any():
            yield _leg_area(slab, steel)


def _leg_area(slab: Slab, steel: Perimeters) -> Finding:
    legs = steel.legs
    burden = np.round(steel.served_width / legs.area, 2)
    leg = int(burden.argmax())
    check = partial(
        flat_slabs.punching_leg_area,
        A_sw=measured("A_sw", legs.area[leg], "mm²"),
        s_r=measured("s_r", steel.pitch),
        s_t=measured("s_t", steel.served_width[leg]),
        alpha=measured("α", np.round(legs.angle[leg]), "°"),
    )
    verdict = slab.over_materials(
        legs.bar, lambda concrete, grade: check(Calculation(), concrete=concrete, steel=grade)
    )
    return at_column(slab, steel.head, verdict, legs.bar[burden >= 0.99 * burden[leg]])
