"""The bars of a flat slab at its columns, and the layout of punching steel."""

from __future__ import annotations

import math
from typing import Literal

from ..calculation import Calculation
from ..term import PI, Term, cos, given, greatest, least, sin, sqrt
from ..text import Text
from ..units import KN, Count, Degrees, Mm, Mm2, MmOrZero, Percent, Ratio
from ..verdict import Status, Verdict
from .materials import Concrete, Steel
from .profile import EN
from .shear.strengths import unlinked_strength
from .slabs import closer, worst_of
from .tolerance import AREA_SHARE, on_distance


def _add(needed: Term, provided: Term, width: Term) -> Text:
    more = math.ceil(needed.value - provided.value)
    return Text("Add {more} mm² of top bars within this width of {width} mm.", more=more, width=width)


def top_steel(calc: Calculation, *, A_s: Mm2, A_t: Mm2, width: Mm) -> Verdict:
    """`A_t` resists the whole hogging moment of the two half panels; `A_s` lies in `width`, a quarter of them."""
    calc.show(width)
    A_min = calc.step("A_s,min", 0.5 * A_t, "mm²", EN.clause("9.4.1(2)"))
    says = Text(
        "Top bars of {A_s} mm² lie in the {width} mm over the column; half the hogging steel is {A_min} mm².",
        A_s=A_s,
        width=width,
        A_min=A_min,
    )
    return calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=_add(A_min, A_s, width))


def bottom_bars(calc: Calculation, *, n: Count) -> Verdict:
    n_min = given("n_min", 2, "", EN.clause("9.4.1(3)"))
    says = Text("The number of bottom bars through the column one way is {n}; {n_min} are needed.", n=n, n_min=n_min)
    return calc.require(n_min <= n, says, remedy=Text("Take two bottom bars through the column each way, or lap them."))


def transfer_width(calc: Calculation, *, y: Mm, c_z: Mm | None = None, z: Mm | None = None) -> Term:
    """`y` and `z` run from the slab's edges to the column's inner faces; only a corner column has a `z`."""
    return calc.step("b_e", z + y / 2 if z else (c_z or 0) + y, "mm", EN.clause("9.4.2"))


def edge_steel(calc: Calculation, *, A_s: Mm2, A_req: Mm2, b_e: Mm) -> Verdict:
    calc.show(b_e)
    says = Text(
        "Top bars of {A_s} mm² lie within the effective width of {b_e} mm; the moment needs {A_req} mm².",
        A_s=A_s,
        b_e=b_e,
        A_req=A_req,
    )
    return calc.require(A_req <= A_s, says, tolerance=AREA_SHARE * A_req.value, remedy=_add(A_req, A_s, b_e))


def punching_layout(
    calc: Calculation,
    *,
    d: Mm,
    perimeters: Count,
    first: MmOrZero,
    s_r: MmOrZero,
    s_t: MmOrZero,
    s_t_outer: MmOrZero | None = None,
) -> Verdict:
    """`first` is from the column's face. `s_t` is the pitch round a perimeter within 2d of it, `s_t_outer` beyond."""
    source, tolerance = EN.clause("9.4.3(1)"), on_distance()
    nearest, furthest = calc.step("r_min", 0.3 * d, "mm", source), calc.step("r_max", 0.5 * d, "mm", source)
    says = Text(
        "The first perimeter is {first} mm from the column; it belongs between {nearest} and {furthest} mm.",
        first=first,
        nearest=nearest,
        furthest=furthest,
    )
    remedy = Text("Set the first legs {distance} mm from the face.", distance=round(0.4 * d.value))
    cases = [
        calc.require(
            first <= furthest if first >= nearest else nearest <= first, says, tolerance=tolerance, remedy=remedy
        )
    ]
    radial = calc.step("s_r,max", 0.75 * d, "mm", source)
    says = Text("The perimeters are {s} mm apart; {s_max} mm is the most.", s=s_r, s_max=radial)
    cases.append(calc.require(s_r <= radial, says, tolerance=tolerance, remedy=closer(radial)))
    for s, symbol, factor in ((s_t, "s_t,max", 1.5), (s_t_outer, "s_t,outer,max", 2)):
        if s is not None:
            s_max = calc.step(symbol, factor * d, "mm", source)
            says = Text("Legs are {s} mm apart round a perimeter; {s_max} mm is the most there.", s=s, s_max=s_max)
            cases.append(calc.require(s <= s_max, says, tolerance=tolerance, remedy=closer(s_max)))
    if perimeters < 2:
        says = Text("The legs form a single perimeter; at least two are needed.")
        cases.append(calc.require(given("n_min", 2, "", source) <= perimeters, says, remedy=Text("Add a perimeter.")))
    return worst_of(*cases)


def punching_extent(
    calc: Calculation,
    *,
    last: Mm,
    d: Mm,
    u_0: Mm,
    rho_l: Percent,
    V_Ed: KN,
    concrete: Concrete,
    position: Literal["inner", "edge", "corner"] = "inner",
    gamma_c: Ratio | None = None,
) -> Verdict:
    """`last` is the outermost perimeter, from the face. `u_0` is the straight part of a control perimeter."""
    beta, turns = {"inner": (1.15, 2.0), "edge": (1.4, 1.0), "corner": (1.5, 0.5)}[position]
    calc.note(Text("β is the value for a braced frame with similar spans; openings are not deducted."))
    factor = given("β", beta, "", EN.clause("6.4.3(6)"))
    source = EN.clause("6.4.4(1)")
    gamma_c = gamma_c or given("γc", 1.5, "", Text("default"))
    v = unlinked_strength(calc, d=d, rho=least(rho_l / 100, 0.02), fck=concrete.fck, gamma_c=gamma_c)
    v_Rd = calc.step("v_Rd,c", v, "MPa", source)
    u_out = calc.step("u_out", factor * V_Ed * 1000 / (v_Rd * d), "mm", EN.clause("6.4.5(4)"))
    needed = calc.step("r_last,min", greatest((u_out - u_0) / (turns * PI) - 1.5 * d, 0), "mm", EN.clause("9.4.3(1)"))
    says = Text(
        "The last perimeter is {last} mm from the column; to come within 1.5d of u_out it needs {needed} mm.",
        last=last,
        needed=needed,
    )
    remedy = Text("Add perimeters out to {distance} mm from the face.", distance=math.ceil(needed.value))
    return calc.require(needed <= last, says, tolerance=on_distance(), remedy=remedy)


def bent_down_bars(calc: Calculation, *, d: Mm, alpha: Degrees, offset: MmOrZero) -> Verdict:
    """`offset` is how far to the side of the column a bar passes."""
    flattest = given("α_min", 30, "°", EN.clause("9.4.3(4)"))
    slope = Text("Bars are bent down at {alpha}°; {least}° is the least.", alpha=alpha, least=flattest)
    most = calc.step("a_max", 0.25 * d, "mm", EN.clause("9.4.3(3)"))
    aside = Text("A bent-down bar passes {offset} mm from the column; {most} mm is the most.", offset=offset, most=most)
    return worst_of(
        calc.require(flattest <= alpha, slope, tolerance=0.5, remedy=Text("Bend them down more steeply.")),
        calc.require(
            offset <= most,
            aside,
            otherwise=Status.WARN,
            tolerance=on_distance(),
            remedy=Text("Move it nearer, or do not count it as punching steel."),
        ),
    )


def punching_leg_area(
    calc: Calculation, *, A_sw: Mm2, s_r: Mm, s_t: Mm, concrete: Concrete, steel: Steel, alpha: Degrees | None = None
) -> Verdict:
    alpha = alpha or given("α", 90, "°", Text("default"))
    limit = 0.08 * sqrt(concrete.fck) / steel.fyk * s_r * s_t / (1.5 * sin(alpha) + cos(alpha))
    A_min = calc.step("A_sw,min", limit, "mm²", EN.clause("9.4.3(2)"))
    says = Text(
        "A leg has {A_sw} mm²; at {s_r} by {s_t} mm it needs {A_min} mm².", A_sw=A_sw, s_r=s_r, s_t=s_t, A_min=A_min
    )
    diameter = math.ceil(math.sqrt(4 * A_min.value / math.pi))
    remedy = Text("Use legs of {diameter} mm or more, or set them closer.", diameter=diameter)
    return calc.require(A_min <= A_sw, says, tolerance=AREA_SHARE * A_min.value, remedy=remedy)
