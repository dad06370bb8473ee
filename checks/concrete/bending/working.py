"""Writes a failure plane out so that it can be followed: strains, forces, lever arms, equilibrium."""

from __future__ import annotations

import math
from functools import reduce
from operator import add

import numpy as np

from ...calculation import Calculation
from ...term import Quantity, Term, given, within
from ...text import Text
from ..profile import EN
from ..strengths import Materials
from .properties import E_S, tabulated
from .section import Array, ReinforcedSection, Turned

_BALANCED = Text("found from equilibrium")
_MOST_ROWS = 6
_CONVENTION = Text(
    "On the sheet, compression is positive. Depths d are from the most compressed fibre, and lever arms z from the "
    "centroid of the concrete, towards the compressed side."
)


def failure_plane(
    calc: Calculation,
    materials: Materials,
    section: ReinforcedSection,
    direction: Array,
    angle: float,
    plane: float,
    *,
    per: str = "",
    mark: str = "",
) -> Quantity:
    """The moment of one plane in a direction. `per` is "/m" for a plate; `mark` tells two planes of a sheet apart."""
    turned = Turned(section, np.array([angle]))
    stressed = turned.stressed(np.array([[plane]]))
    fyd, concrete = materials.steel_strength(calc), materials.concrete
    calc.show(materials.compressive_strength(calc), *(tabulated(concrete, each) for each in ("ε_c2", "ε_cu2", "n")))
    calc.note(_CONVENTION)
    if abs(turn := math.degrees(math.remainder(angle - math.atan2(direction[1], direction[0]), math.tau))) > 0.05:
        calc.show(given("α" + mark, turn, "°", Text("the neutral axis is turned so far from the moment's axis")))

    top, curvature = stressed.eps_top.item(), stressed.curvature.item()
    pivot = Text("the concrete's limit") if 1 <= plane <= 2 else _BALANCED
    eps_c = given("ε_c" + mark, 1000 * top, "‰", pivot)
    x = given("x" + mark, top / curvature, "mm", _BALANCED) if 0.01 < top / curvature < 1e5 else None
    kappa = given("κ" + mark, 1000 * curvature, "‰/mm", _BALANCED)
    calc.show(eps_c, x or kappa)
    force = (
        stressed.concrete.item()
        if section.areas.any() or stressed.concrete.item() > 1e-5 * section.compression_limit
        else 0.0
    )
    moment = np.array([each.item() for each in stressed.concrete_moments]) @ [turned.along[0], turned.up[0]]
    F_c = given(
        "F_c" + mark, force / 1000, "kN" + per, Text("the parabola-rectangle, integrated over the compressed zone")
    )
    z_c = given(
        "z_c" + mark,
        float(moment @ direction) / force if force > 1e-3 else 0.0,
        "mm",
        Text("the centroid of that stress"),
    )
    calc.show(F_c, z_c)

    forces: list[Term] = [F_c]
    moments = [F_c * z_c]
    strain, depth = stressed.bar_strain[0, 0], (turned.top - turned.bar_v[0])[0]
    areas = section.areas if section.pressed is None else np.where(strain > 0, section.pressed, section.areas)
    for number, rows in enumerate(_bar_rows(depth, areas, E_S.value * strain / fyd.value), start=1):
        area, shares = areas[rows].sum(), areas[rows] / areas[rows].sum()
        A = given(f"A_s{number}{mark}", area, "mm²" + per, Text("the bars at this depth, as far as they are anchored"))
        d = given(f"d_{number}{mark}", depth[rows] @ shares, "mm", Text("their centroid"))
        z = given(f"z_{number}{mark}", section.points[rows] @ direction @ shares, "mm", Text("their centroid"))
        eps = calc.step(f"ε_s{number}{mark}", eps_c - kappa * d if x is None else eps_c * (1 - d / x), "‰")
        sigma = calc.step(f"σ_s{number}{mark}", within(E_S * eps / 1000, -fyd, fyd), "MPa")
        forces.append(calc.step(f"F_s{number}{mark}", A * sigma / 1000, "kN" + per))
        moments.append(forces[-1] * z)
    total = reduce(add, forces)
    if abs(total.value) < 1e-5 * max(abs(each.value) for each in forces):
        # What is left is the solver's tolerance, and would print as a long row of zeros.
        total.value = 0.0
    calc.step("ΣF" + mark, total, "kN" + per, Text("equal and opposite to N_Ed"))
    return calc.step("M_Rd" + mark, reduce(add, moments) / 1000, "kNm" + per, EN.clause("6.1"))


def _bar_rows(depth: Array, areas: Array, yielding: Array) -> list[Array]:
    """Bars at one depth go together, the deepest first; of many depths, so do all that yield the same way."""
    counted = np.flatnonzero(areas > 0)
    level = np.round(depth[counted], 1)
    if len(np.unique(level)) > _MOST_ROWS:
        level = np.where(yielding[counted] <= -1, np.inf, np.where(yielding[counted] >= 1, -np.inf, level))
    return [counted[level == each] for each in np.unique(level)[::-1]]
