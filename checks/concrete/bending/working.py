"""Writes a failure plane out so that it can be followed: strains, forces, lever arms, equilibrium."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import reduce
from operator import add

from ...calculation import Calculation
from ...term import Quantity, Term, given, within
from ...text import Text
from ..profile import EN
from ..strengths import Materials
from .one_angle import OneAngle, Plane
from .properties import E_S, tabulated
from .section import Array

_BALANCED = Text("found from equilibrium")
_MOST_ROWS = 6
_CONVENTION = Text(
    "On the sheet, compression is positive. Depths d are from the most compressed fibre, and lever arms z from the "
    "centroid of the concrete, towards the compressed side."
)


def failure_plane(
    calc: Calculation,
    materials: Materials,
    turned: OneAngle,
    plane: Plane,
    direction: Array,
    *,
    per: str = "",
    mark: str = "",
) -> Quantity:
    """The moment of one plane in a direction. `per` is "/m" for a plate; `mark` tells two planes of a sheet apart."""
    section, (y, z) = turned.section, direction.tolist()
    fyd, concrete = materials.steel_strength(calc), materials.concrete
    calc.show(materials.compressive_strength(calc), *(tabulated(concrete, each) for each in ("ε_c2", "ε_cu2", "n")))
    calc.note(_CONVENTION)
    if abs(turn := math.degrees(math.remainder(turned.angle - math.atan2(z, y), math.tau))) > 0.05:
        calc.show(given("α" + mark, turn, "°", Text("the neutral axis is turned so far from the moment's axis")))

    top, curvature = plane.eps_top, plane.curvature
    pivot = Text("the concrete's limit") if 1 <= plane.number <= 2 else _BALANCED
    eps_c = given("ε_c" + mark, 1000 * top, "‰", pivot)
    x = given("x" + mark, top / curvature, "mm", _BALANCED) if 0.01 < top / curvature < 1e5 else None
    kappa = given("κ" + mark, 1000 * curvature, "‰/mm", _BALANCED)
    calc.show(eps_c, x or kappa)
    force = plane.concrete if section.tension_limit or plane.concrete > 1e-5 * section.compression_limit else 0.0

    def ahead(u: float, v: float) -> float:
        own_y, own_z = turned.unturned(u, v)
        return own_y * y + own_z * z

    F_c = given(
        "F_c" + mark, force / 1000, "kN" + per, Text("the parabola-rectangle, integrated over the compressed zone")
    )
    z_c = given(
        "z_c" + mark,
        ahead(*plane.concrete_moments) / force if force > 1e-3 else 0.0,
        "mm",
        Text("the centroid of that stress"),
    )
    calc.show(F_c, z_c)

    forces: list[Term] = [F_c]
    moments = [F_c * z_c]
    for number, (area, u, v) in enumerate(_bar_rows(turned, plane, fyd.value), start=1):
        A = given(f"A_s{number}{mark}", area, "mm²" + per, Text("the bars at this depth, as far as they are anchored"))
        d = given(f"d_{number}{mark}", turned.top - v, "mm", Text("their centroid"))
        arm = given(f"z_{number}{mark}", ahead(u, v), "mm", Text("their centroid"))
        eps = calc.step(f"ε_s{number}{mark}", eps_c - kappa * d if x is None else eps_c * (1 - d / x), "‰")
        sigma = calc.step(f"σ_s{number}{mark}", within(E_S * eps / 1000, -fyd, fyd), "MPa")
        forces.append(calc.step(f"F_s{number}{mark}", A * sigma / 1000, "kN" + per))
        moments.append(forces[-1] * arm)
    total = reduce(add, forces)
    if abs(total.value) < 1e-5 * max(abs(each.value) for each in forces):
        # What is left is the solver's tolerance, and would print as a long row of zeros.
        total.value = 0.0
    calc.step("ΣF" + mark, total, "kN" + per, Text("equal and opposite to N_Ed"))
    moment = reduce(add, moments) / 1000
    if abs(moment.value) < 1e-7:
        moment.value = 0.0
    return calc.step("M_Rd" + mark, moment, "kNm" + per, EN.clause("6.1"))


def _bar_rows(turned: OneAngle, plane: Plane, fyd: float) -> list[tuple[float, float, float]]:
    """The area and centroid of the bars at each depth, the deepest first.

    Of many depths, all that yield the same way go together.
    """
    counted = []
    for u, v, pulled, pressed in turned.bars:
        strain = plane.eps_top - plane.curvature * (turned.top - v)
        if (area := pressed if strain > 0 else pulled) > 0:
            counted.append((round(10 * (turned.top - v)), E_S.value * strain / fyd, area, u, v))
    many = len({bar[0] for bar in counted}) > _MOST_ROWS
    sums: dict[float, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for depth, yielding, area, u, v in counted:
        row = sums[-math.copysign(math.inf, yielding) if many and abs(yielding) >= 1 else depth]
        row[:] = row[0] + area, row[1] + area * u, row[2] + area * v
    return [(area, u / area, v / area) for _, (area, u, v) in sorted(sums.items(), reverse=True)]
