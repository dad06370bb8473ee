"""Torsion in a rectangle or a box, taken as a thin-walled tube, together with shear."""

from __future__ import annotations

import math

from ...calculation import Calculation
from ...errors import Unverifiable
from ...frozen import frozen_value
from ...term import PI, Quantity, Term, given, greatest, least, sqrt, within
from ...text import Text
from ...units import KN, Count, KNm, Mm, Mm2, MPa, MPaOrZero, Ratio
from ...verdict import Status, Verdict, governing
from ..profile import EN, NTP, Profile
from ..strengths import Materials
from .strengths import Mix, link_strength
from .webs import FLATTEST, Axial, Web, require_strut_angle, strut_resistance, unlinked_resistance

_TUBE = EN.clause("6.3.2")
_DEFAULT_ANGLE = given("cot θ", 1, "", Text("default"))


@frozen_value
class Tube:
    """`a` runs from the face to the centre of the bars. Only a box has a `wall`; `t` overrides the tube's thickness.

    A round section has its diameter as `b` and `h`.
    """

    b: Mm
    h: Mm
    a: Mm
    wall: Mm | None = None
    t: Mm | None = None
    round: bool = False

    def area(self, inset: Term | None = None) -> Term:
        b, h = (self.b, self.h) if inset is None else (self.b - inset, self.h - inset)
        return PI * b * h / 4 if self.round else b * h

    def perimeter(self, inset: Term | None = None) -> Term:
        sides = self.b + self.h if inset is None else self.b + self.h - 2 * inset
        return PI * sides / 2 if self.round else 2 * sides

    @property
    def thickness(self) -> Quantity:
        t = self.t or greatest(self.area() / self.perimeter(), 2 * self.a)
        t = Quantity("t_ef", t if self.wall is None else least(t, self.wall), "mm", source=_TUBE)
        if t >= least(self.b, self.h):
            raise Unverifiable(Text("Walls of {t} mm leave no core in the section.", t=t))
        return t

    @property
    def A_k(self) -> Quantity:
        return Quantity("A_k", self.area(self.thickness), "mm²", source=_TUBE)

    @property
    def u_k(self) -> Quantity:
        return Quantity("u_k", self.perimeter(self.thickness), "mm", source=_TUBE)


def angle_limits(profile: Profile, *, with_shear: bool) -> tuple[float, float]:
    """Of cot θ, which torsion shares with shear."""
    return (1.0 if with_shear else 3**-0.5, 3**0.5) if profile.kazakh else (1.0, FLATTEST)


def threshold(
    calc: Calculation, *, T_Ed: KNm, V_Ed: KN, tube: Tube, web: Web, A_sl: Mm2, mix: Mix, axial: Axial | None = None
) -> Verdict:
    """Whether minimum steel suffices. Beyond that nothing has failed: the struts and the steel decide."""
    beyond = Text("torsion-strut and torsion-steel decide.")
    cases = []
    if mix.profile.kazakh:
        T_0 = 0.25 * mix.fcd * mix.fctd / (mix.fcd + mix.fctd) * tube.area() ** 2 / tube.perimeter() / 1e6
        T_0 = calc.step("T_Rd,0", T_0, "kNm", NTP.clause("7.3.1.7"))
        says = Text("The torsion is {T_Ed} kNm; up to {T_0} kNm may be ignored.", T_Ed=T_Ed, T_0=T_0)
        cases.append(calc.require(T_Ed <= T_0, says, otherwise=Status.NOT_VERIFIED, remedy=beyond))
    if tube.wall is None and (V_c := unlinked_resistance(calc, web, A_sl, mix, axial)) > 0:
        if mix.profile.kazakh:
            as_shear = 4500 * T_Ed / web.b_w
            share = greatest(as_shear / V_Ed, (V_Ed + as_shear) / V_c) if V_Ed > 0 else None
        else:
            T_c = calc.step("T_Rd,c", 2 * tube.A_k * tube.thickness * mix.fctd / 1e6, "kNm", EN.clause("6.3.2(5)"))
            share = T_Ed / T_c + V_Ed / V_c
        if share is not None:
            share = calc.step("η", share, "", NTP.clause("7.3.3.7") if mix.profile.kazakh else EN.clause("6.3.2(5)"))
            says = Text(
                "A torsion of {T_Ed} kNm with a shear of {V_Ed} kN is {share} of what minimum steel suffices for.",
                T_Ed=T_Ed,
                V_Ed=V_Ed,
                share=share,
            )
            cases.append(calc.require(share <= 1, says, otherwise=Status.NOT_VERIFIED, remedy=beyond))
    if not cases:
        return calc.conclude(Status.NOT_VERIFIED, Text("Minimum steel never suffices for this section."), remedy=beyond)
    return min(cases, key=lambda case: case.gravity)


def struts(
    calc: Calculation,
    *,
    T_Ed: KNm,
    V_Ed: KN,
    tube: Tube,
    web: Web,
    mix: Mix,
    cot_theta: Ratio = _DEFAULT_ANGLE,
    sigma_c: MPaOrZero | None = None,
) -> Verdict:
    """`web.b_w` is the sum of a box's webs. `sigma_c` is the stress from bending in the compression zone."""
    require_strut_angle(cot_theta, *angle_limits(mix.profile, with_shear=V_Ed > 0))
    f_strut = mix.nu_torsion * mix.fcd
    T_max = 2 * f_strut * tube.thickness * tube.A_k * cot_theta / (1 + cot_theta**2) / 1e6
    T_max = calc.step("T_Rd,max", T_max, "kNm", EN.clause("6.3.2(4)"))
    twist, shear = T_Ed / T_max, V_Ed / strut_resistance(calc, web, f_strut, cot_theta)
    squared = mix.profile.kazakh and tube.wall is None
    share = calc.step("η", twist**2 + shear**2 if squared else twist + shear, "", EN.clause("6.3.2(4)"))
    says = Text(
        "A torsion of {T_Ed} kNm with a shear of {V_Ed} kN uses {share} of the struts.",
        T_Ed=T_Ed,
        V_Ed=V_Ed,
        share=share,
    )
    remedy = Text("Use a larger section or stronger concrete; more steel does not help.")
    cases = [calc.require(share <= 1, says, remedy=remedy)]
    if sigma_c is not None:
        tau = calc.step("τ", 1e6 * T_Ed / (2 * tube.A_k * tube.thickness), "MPa", _TUBE)
        principal = calc.step("σ_2", sigma_c / 2 + sqrt(sigma_c**2 / 4 + tau**2), "MPa", NTP.clause("7.3.3.3"))
        says = Text("Bending and torsion press the concrete by {sigma} MPa of {fcd} MPa.", sigma=principal, fcd=mix.fcd)
        cases.append(calc.require(principal <= mix.fcd, says, remedy=remedy))
    return governing(cases)


def steel(
    calc: Calculation,
    *,
    T_Ed: KNm,
    V_Ed: KN,
    tube: Tube,
    web: Web,
    A_t: Mm2,
    s: Mm,
    A_sl: Mm2,
    materials: Materials,
    legs: Count | None = None,
    cot_theta: Ratio | None = None,
    fywd: MPa | None = None,
) -> Verdict:
    """`A_t` is one outer leg of a closed link, and `legs` share the shear. `A_sl` is what bending leaves over.

    Unless given, cot θ is 1; in pure torsion it is the angle at which links and bars yield together.
    """
    fywd, fyd = fywd or link_strength(calc, materials), materials.steel_strength(calc)
    limits = angle_limits(materials.profile, with_shear=V_Ed > 0)
    if cot_theta is None and V_Ed <= 0 and A_t > 0:
        cot_theta = calc.step("cot θ", within(sqrt(A_sl * fyd / tube.u_k / (A_t * fywd / s)), *limits), "", _TUBE)
        calc.note(Text("The struts must be checked at this same angle."))
    cot_theta = cot_theta or _DEFAULT_ANGLE
    require_strut_angle(cot_theta, *limits)
    for_twist = calc.step("a_t,T", 1e9 * T_Ed / (2 * tube.A_k * fywd * cot_theta), "mm²/m", EN.clause("6.3.2(2)"))
    for_shear = 1e6 * V_Ed / (web.lever_arm * fywd * cot_theta) / (legs or given("n", 2, "", Text("default")))
    leg = calc.step("a_t,req", for_twist + calc.step("a_t,V", for_shear, "mm²/m"), "mm²/m", EN.clause("6.3.2(2)"))
    given_leg = calc.step("a_t", 1000 * A_t / s, "mm²/m")
    bars = calc.step("A_sl,req", 1e6 * T_Ed * tube.u_k * cot_theta / (2 * tube.A_k * fyd), "mm²", EN.clause("6.3.2(3)"))
    in_links = Text(
        "Each outer leg of the closed links has {given} mm²/m; torsion and shear need {needed} mm²/m.",
        given=given_leg,
        needed=leg,
    )
    in_bars = Text("Bending leaves {A_sl} mm² of the bars; torsion needs {needed} mm².", A_sl=A_sl, needed=bars)
    remedy = Text(
        "It needs closed links of {leg} mm²/m a leg, with {bars} mm² of bars beyond the bending steel.",
        leg=math.ceil(leg.value),
        bars=math.ceil(bars.value),
    )
    return governing(
        [calc.require(leg <= given_leg, in_links, remedy=remedy), calc.require(bars <= A_sl, in_bars, remedy=remedy)]
    )


def spare_bars(
    *, A_tension: Term, A_compression: Term, M_Ed: Term, N_Ed: Term, web: Web, fcd: Term, fyd: Term
) -> Quantity:
    """The bars left for torsion, which pulls both halves of a section alike. `N_Ed` is positive in compression."""
    mu = Quantity("μ", 1e6 * M_Ed / (web.b_w * web.d**2 * fcd))
    z = Quantity("z_M", web.d * (1 + sqrt(1 - 2 * least(mu, 0.3))) / 2, "mm")
    bending = Quantity("A_s,M", 1e6 * M_Ed / (z * fyd), "mm²")
    halves = least(A_tension - bending, A_compression + bending)
    return Quantity("A_s,spare", greatest(2 * halves + 1000 * N_Ed / fyd, 0), "mm²", source=EN.clause("6.3.2(3)"))
