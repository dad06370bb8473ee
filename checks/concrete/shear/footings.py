"""Punching and one-way shear in a pad footing under a concentric column."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...errors import Unverifiable
from ...term import PI, Term, given
from ...text import Text
from ...units import KN, Mm, Ratio
from ...verdict import Status, Verdict, governing
from ..profile import EN
from .control_perimeters import Loaded, Perimeter
from .punching import Plate, at_face
from .strengths import Mix, concrete_resistance

_STEPS = 200
_BASE = EN.clause("6.4.4(2)")


def pad_footing(
    calc: Calculation, *, N_Ed: KN, column: Loaded, B_1: Mm, B_2: Mm, plate: Plate, mix: Mix, beta: Ratio | None = None
) -> Verdict:
    """`B_1`, the column's `c_1` and the plate's x run the same way. The soil's pressure is uniform."""
    (c_1, c_2), d = column.sides, plate.d
    if c_1 >= B_1 or c_2 >= B_2:
        raise Unverifiable(Text("The footing does not project beyond the column on every side."))
    if column.e_1 or column.e_2 or column.lost:
        raise Unverifiable(Text("The method covers a concentric column on a footing without openings."))
    beta = Perimeter.shortest(column, d).beta(calc, beta) if beta else given("β", 1.15, "", Text("default"))
    own = PI * c_1**2 / 4 if column.D else c_1 * c_2
    u_0 = calc.step("u_0", column.perimeter, "mm")

    # The stress over the resistance grows as a·(1 - A/(B1·B2))/u.
    steps = np.arange(1, _STEPS + 1) / _STEPS * min(2 * d.value, (B_1 - c_1).value / 2, (B_2 - c_2).value / 2)
    inside = own.value + steps * u_0.value + np.pi * steps**2
    worst = steps[np.argmax(steps * (1 - inside / (B_1 * B_2).value) / (u_0.value + 2 * np.pi * steps))]
    a = given("a", worst, "mm", Text("the worst of {n} distances from the column's face", n=_STEPS))
    u = calc.step("u", u_0 + 2 * PI * a, "mm", _BASE)
    A = calc.step("A", own + a * u_0 + PI * a**2, "mm²", _BASE)
    V_red = calc.step("V_Ed,red", N_Ed * (1 - A / (B_1 * B_2)), "kN", _BASE)
    v_Ed = calc.step("v_Ed", 1000 * beta * V_red / (u * d), "MPa", _BASE)
    v_Rd = calc.step("v_Rd", plate.resistance(calc, mix) * 2 * d / a, "MPa", _BASE)
    says = Text(
        "{N_Ed} kN gives {v_Ed} MPa at {a} mm from the column; the footing resists {v_Rd} MPa there.",
        N_Ed=N_Ed,
        v_Ed=v_Ed,
        a=a,
        v_Rd=v_Rd,
    )
    main = calc.require(v_Ed <= v_Rd, says, remedy=Text("Use a deeper footing, or more bottom bars."))
    ways = zip((B_1, B_2), (B_2, B_1), (c_1, c_2), (plate.d_x, plate.d_y), plate.ratios, strict=True)
    others = [at_face(Calculation(), N_Ed, beta, u_0, d, mix), *(_one_way(N_Ed, *way, mix) for way in ways)]
    return governing([main, *(other for other in others if other and other.status is not Status.PASS)])


def _one_way(N_Ed: Term, length: Term, width: Term, side: Term, d: Term, rho: Term, mix: Mix) -> Verdict | None:
    """Across the whole width, d from the column's face."""
    calc, beyond = Calculation(), (length - side) / 2 - d
    if beyond <= 0:
        return None
    V_Ed = calc.step("V_Ed", N_Ed * beyond / length, "kN", EN.clause("6.2.1(8)"))
    V_Rd = calc.step("V_Rd,c", concrete_resistance(calc, mix, d=d, rho=rho) * width * d / 1000, "kN")
    says = Text("Across its whole width the footing carries {V_Ed} kN and resists {V_Rd} kN.", V_Ed=V_Ed, V_Rd=V_Rd)
    return calc.require(V_Ed <= V_Rd, says, remedy=Text("Use a deeper footing, or more bottom bars."))
