"""Shear along a plane: between a web and its flange, and between concretes cast at different times."""

from __future__ import annotations

import math
from typing import Literal

from ...calculation import Calculation
from ...errors import Unverifiable
from ...tables import read_table
from ...term import Term, cos, given, greatest, least, sin, sqrt, within
from ...text import Text
from ...units import KN, Degrees, KNm, Mm, Mm2, Mm2PerM, MPa, Ratio, RatioOrZero, SignedMPa
from ...verdict import Status, Verdict, bounded, governing
from ..profile import EN
from ..strengths import Materials
from .strengths import Mix, link_strength
from .webs import require_strut_angle

Surface = Literal["very-smooth", "smooth", "rough", "indented"]
_COEFFICIENTS = (("c", "c"), ("μ", "mu"))
SURFACE_KEY = "interface_surface"
_FLANGE, _JOINT = EN.clause("6.2.4"), EN.clause("6.2.5(1)")


def flange_shear(
    calc: Calculation,
    *,
    delta_M: KNm,
    delta_x: Mm,
    z: Mm,
    h_f: Mm,
    A_sf: Mm2PerM,
    materials: Materials,
    b_o: Mm | None = None,
    b_eff: Mm | None = None,
    bar_share: Ratio | None = None,
    A_bending: Mm2PerM | None = None,
    cot_theta: Ratio | None = None,
    fy: MPa | None = None,
) -> Verdict:
    """One outstand: `b_o` of `b_eff` in compression, or with `bar_share` of the bars in tension."""
    share = bar_share or (b_o / b_eff if b_o and b_eff else None)
    if share is None:
        raise Unverifiable(Text("A flange needs its widths, or its share of the bars."), missing=("b_o_mm", "b_eff_mm"))
    flattest, mix = 2.0 if bar_share is None else 1.25, Mix.of(materials)
    delta_F = calc.step("ΔF_d", 1000 * delta_M / z * share, "kN", _FLANGE)
    v_Ed = calc.step("v_Ed", 1000 * delta_F / (h_f * delta_x), "MPa", _FLANGE)
    if cot_theta is None:
        r = v_Ed / (mix.nu * mix.fcd)
        carried = (1 + sqrt(greatest(1 - 4 * r**2, 0))) / (2 * r) if r > 0 else flattest
        cot_theta = calc.step("cot θ_f", within(carried, 1, flattest), "", _FLANGE)
    require_strut_angle(cot_theta, 1, flattest)
    v_max = calc.step("v_Rd,max", mix.nu * mix.fcd * cot_theta / (1 + cot_theta**2), "MPa", _FLANGE)
    says = Text("The flange takes {v_Ed} MPa from the web; its struts crush at {v_max} MPa.", v_Ed=v_Ed, v_max=v_max)
    struts = calc.require(v_Ed <= v_max, says, remedy=Text("Use a thicker flange or stronger concrete."))
    if struts.status is not Status.PASS:
        return struts
    calc.note(Text("The length Δx, the limit of 0.4 fctd and the rule for transverse bending are unconfirmed."))
    unaided = calc.step("v_Rd,0", 0.4 * mix.fctd, "MPa", EN.clause("6.2.4(6)"))
    if v_Ed <= unaided:
        says = Text("The flange takes {v_Ed} MPa from the web; up to {v} MPa needs no steel.", v_Ed=v_Ed, v=unaided)
        return calc.require(v_Ed <= unaided, says)
    needed = calc.step("a_sf,req", 1000 * v_Ed * h_f / ((fy or link_strength(calc, materials)) * cot_theta), "mm²/m")
    if A_bending is None:
        calc.note(Text("Steel that the flange needs for its own transverse bending is not deducted."))
    else:
        needed = calc.step("a_s,req", greatest(needed, needed / 2 + A_bending), "mm²/m", EN.clause("6.2.4(5)"))
    says = Text("Bars of {A_sf} mm²/m tie the flange to the web; {needed} mm²/m is needed.", A_sf=A_sf, needed=needed)
    remedy = Text("Add {more} mm²/m across the flange.", more=math.ceil(needed.value - A_sf.value))
    return calc.require(needed <= A_sf, says, remedy=remedy)


def interface_shear(
    calc: Calculation,
    *,
    V_Ed: KN,
    materials: Materials,
    z: Mm | None = None,
    b_i: Mm | None = None,
    A_i: Mm2 | None = None,
    beta: Ratio | None = None,
    surface: Surface | None = None,
    rho: RatioOrZero | None = None,
    alpha: Degrees | None = None,
    sigma_n: SignedMPa | None = None,
    fatigue: bool = False,
    grouted: bool = False,
) -> Verdict:
    """`V_Ed` is a beam's shear, with `z` and `b_i`, or else a force along a joint of area `A_i`.

    `rho` counts bars that are anchored on both sides. An unknown surface is bounded by very smooth and indented.
    """
    if z is not None and b_i is not None:
        stress = 1000 * (V_Ed if beta is None else beta * V_Ed) / (z * b_i)
    elif A_i is not None:
        stress = 1000 * V_Ed / A_i
    else:
        raise Unverifiable(Text("A joint needs its lever arm and width, or its area."), missing=("z_mm", "b_i_mm"))
    alpha = alpha or given("α", 90, "°", Text("default"))
    if not 44.5 <= alpha.value <= 90:
        raise Unverifiable(Text("The formulas cover shear steel at 45° to 90°, not at {alpha}°.", alpha=alpha))

    def judged(calc: Calculation, surface: Surface) -> Verdict:
        v_Ed, mix = calc.step("v_Edi", stress, "MPa", _JOINT), Mix.of(materials)
        row = next(row for row in read_table(__file__, "interface") if row["surface"] == surface)
        cell = Text("surface “{surface}”", surface=surface)
        c, mu = (calc.lookup(name, float(row[key]), "", cell, EN.clause("6.2.5(2)")) for name, key in _COEFFICIENTS)
        loose = (grouted and surface != "indented") or (sigma_n is not None and sigma_n < 0)
        held: Term = calc.step("v_c", 0 if loose else c / 2 * mix.fctd if fatigue else c * mix.fctd, "MPa", _JOINT)
        if sigma_n is not None:
            held = held + mu * least(sigma_n, 0.6 * mix.fcd)
        per_ratio = materials.steel_strength(calc) * (mu * sin(alpha) + cos(alpha))
        v_max = calc.step("v_Rd,max", 0.5 * mix.nu * mix.fcd, "MPa", _JOINT)
        v_Rd = calc.step("v_Rdi", within(held if rho is None else held + rho * per_ratio, 0, v_max), "MPa", _JOINT)
        says = Text("The joint carries {v_Ed} MPa in shear and resists {v_Rd} MPa.", v_Ed=v_Ed, v_Rd=v_Rd)
        needed = math.ceil(1e6 * (v_Ed.value - held.value) / per_ratio.value)
        remedy = Text("It needs anchored bars of {area} mm² per square metre of joint.", area=needed)
        return calc.require(v_Ed <= v_Rd, says, remedy=remedy if v_Ed <= v_max else Text("Make the joint wider."))

    if surface is not None:
        return judged(calc, surface)
    cases = judged(calc, "very-smooth"), judged(Calculation(), "indented")
    return bounded(min(cases, key=lambda case: case.gravity), governing(cases), missing=[SURFACE_KEY])
