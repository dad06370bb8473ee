"""One-way shear in a web or in a metre of slab: without links, with links, and near a support."""

from __future__ import annotations

import math

from ...calculation import Calculation
from ...errors import Unverifiable
from ...frozen import frozen_value
from ...term import Quantity, Term, cot, given, greatest, least, sin, sqrt, within
from ...text import Text
from ...units import KN, Degrees, KNPerM, Mm, Mm2, MmOrZero, MPa, Ratio, SignedKN
from ...verdict import Status, Verdict, governing
from ..profile import EN
from ..strengths import Materials
from .strengths import Mix, concrete_resistance, link_strength

FLATTEST = 2.5
_TRUSS = EN.clause("6.2.3")
_SQUARE = given("α", 90, "°", Text("default"))


@frozen_value
class Web:
    """`b_w` is the least width in the tension zone. The lever arm `z` is 0.9 d unless given."""

    b_w: Mm
    d: Mm
    z: Mm | None = None

    @property
    def lever_arm(self) -> Term:
        if self.z is not None and self.z > self.d:
            raise Unverifiable(Text("A lever arm of {z} mm does not fit in a depth of {d} mm.", z=self.z, d=self.d))
        return self.z or Quantity("z", 0.9 * self.d, "mm", source=EN.clause("6.2.3(1)"))


@frozen_value
class Links:
    """`A_sw` is all the legs of one set."""

    A_sw: Mm2
    s: Mm
    alpha: Degrees = _SQUARE
    fywd: MPa | None = None
    welded_thin: bool = False

    def strength(self, calc: Calculation, materials: Materials) -> Term:
        _require_angle(self.alpha)
        return self.fywd or link_strength(calc, materials, welded_thin=self.welded_thin)


@frozen_value
class BentUp:
    """Rows of bent-up bars, which may carry as much as the links do."""

    A_sb: Mm2
    s_b: Mm
    alpha_b: Degrees


@frozen_value
class Axial:
    """Compression is positive."""

    N_Ed: SignedKN
    A_c: Mm2


def _require_angle(alpha: Term) -> None:
    if not 44.5 <= alpha.value <= 90:
        raise Unverifiable(Text("The formulas cover shear steel at 45° to 90°, not at {alpha}°.", alpha=alpha))


def require_strut_angle(cot_theta: Term, low: float = 1.0, high: float = FLATTEST) -> None:
    if not low - 1e-3 <= cot_theta.value <= high + 1e-3:
        raise Unverifiable(
            Text("cot θ is {cot}; the method covers {low} to {high}.", cot=cot_theta, low=low, high=high)
        )


def unlinked_resistance(calc: Calculation, web: Web, A_sl: Term, mix: Mix, axial: Axial | None = None) -> Quantity:
    sigma = None if axial is None else 1000 * axial.N_Ed / axial.A_c
    v = concrete_resistance(calc, mix, d=web.d, rho=A_sl / (web.b_w * web.d), sigma=sigma)
    return calc.step("V_Rd,c", v * web.b_w * web.d / 1000, "kN", EN.clause("6.2.2(1)"))


def _reduced(calc: Calculation, V_Ed: Term, F_Ed: Term | None, a_v: Term, d: Term) -> Quantity:
    """The shear, with less of the part `F_Ed` that a load near the support causes; all of it unless given."""
    beta = calc.step("β", within(a_v, 0.5 * d, 2 * d) / (2 * d), "", EN.clause("6.2.2(6)"))
    calc.note(Text("The load near the support acts on top, and the tension bars are fully anchored there."))
    return calc.step("V_Ed,red", beta * V_Ed if F_Ed is None else V_Ed - (1 - beta) * least(F_Ed, V_Ed), "kN")


def _crushing(calc: Calculation, V_Ed: Term, V_max: Term) -> Verdict:
    says = Text("The unreduced shear is {V_Ed} kN; the struts crush at {V_max} kN.", V_Ed=V_Ed, V_max=V_max)
    remedy = Text("Use a wider or deeper web, or stronger concrete; more links do not help.")
    return calc.require(V_Ed <= V_max, says, remedy=remedy)


def _unless_crushed(main: Verdict, crushing: Verdict) -> Verdict:
    return main if crushing.status is Status.PASS else governing([main, crushing])


def without_links(
    calc: Calculation,
    *,
    V_Ed: KN | None,
    web: Web,
    A_sl: Mm2,
    mix: Mix,
    axial: Axial | None = None,
    V_support: KN | None = None,
    a_v: MmOrZero | None = None,
    F_Ed: KN | None = None,
) -> Verdict:
    """`A_sl` runs l_bd + d past the section. `F_Ed` is the part of the shear from a load `a_v` from the support."""
    V_Rd = unlinked_resistance(calc, web, A_sl, mix, axial)
    if V_Ed is None:
        says = Text("Without links it resists a shear of {V_Rd} kN.", V_Rd=V_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd)
    V = V_Ed if a_v is None else _reduced(calc, V_Ed, F_Ed, a_v, web.d)
    V_max = calc.step("V_Rd,max", 0.5 * web.b_w * web.d * mix.nu * mix.fcd / 1000, "kN", EN.clause("6.2.2(6)"))
    says = Text("The shear is {V_Ed} kN; without links it resists {V_Rd} kN.", V_Ed=V, V_Rd=V_Rd)
    main = calc.require(V_Rd >= V, says, remedy=Text("Add shear links, or make it deeper."))
    return _unless_crushed(main, _crushing(calc, V_support or V_Ed, V_max))


def _strut_strength(calc: Calculation, materials: Materials, fywd: Term, *, nu_1: bool) -> Term:
    mix = Mix.of(materials)
    if not nu_1:
        return mix.nu * mix.fcd
    if fywd >= 0.8 * materials.steel.fyk:
        raise Unverifiable(Text("ν1 may be used only where fywd is under 0.8 fyk."))
    return calc.step("ν1", within(0.9 - mix.fck / 200, 0.5, 0.6), "", EN.clause("6.2.3(3)")) * mix.fcd


def _truss(cot_theta: Term, alpha: Term) -> Term:
    return cot_theta if alpha.value == 90 else cot_theta + cot(alpha)


def _across(force: Term, alpha: Term) -> Term:
    return force if alpha.value == 90 else force * sin(alpha)


def strut_resistance(calc: Calculation, web: Web, f_strut: Term, cot_theta: Term, alpha: Term = _SQUARE) -> Quantity:
    V = web.b_w * web.lever_arm * f_strut * _truss(cot_theta, alpha) / (1 + cot_theta**2) / 1000
    return calc.step("V_Rd,max", V, "kN", _TRUSS)


def _flattest_for(calc: Calculation, V: Term, web: Web, f_strut: Term, alpha: Term) -> Term:
    """The cot θ at which the struts just carry a shear; 1 if none does."""
    r = calc.step("r", 1000 * V / (web.b_w * web.lever_arm * f_strut))
    root = sqrt(greatest(1 - 4 * r * (r if alpha.value == 90 else r - cot(alpha)), 0))
    return within((1 + root) / (2 * r), 1, FLATTEST)


def with_links(
    calc: Calculation,
    *,
    V_Ed: KN | None,
    web: Web,
    links: Links,
    materials: Materials,
    cot_theta: Ratio | None = None,
    V_support: KN | None = None,
    bent_up: BentUp | None = None,
    nu_1: bool = False,
) -> Verdict:
    """Unless given, the struts take the angle that resists most, and that carries `V_support` too.

    The cap on effective steel needs no step: beyond it the struts govern at every angle.
    """
    fywd, alpha, z = links.strength(calc, materials), links.alpha, web.lever_arm
    f_strut = _strut_strength(calc, materials, fywd, nu_1=nu_1)
    pull = _across(links.A_sw / links.s * fywd, alpha)
    if bent_up is not None:
        _require_angle(bent_up.alpha_b)
    bent_pull = None if bent_up is None else bent_up.A_sb / bent_up.s_b * fywd * sin(bent_up.alpha_b)
    if cot_theta is None:
        both = pull if bent_pull is None else pull + least(bent_pull, pull)
        w = calc.step("ω_w", both / (web.b_w * f_strut))
        best = within(sqrt(greatest(1 / w - 1, 0)), 1, FLATTEST) if w > 0 else least(FLATTEST)
        if V_support is not None and V_support > strut_resistance(Calculation(), web, f_strut, best, alpha):
            best = least(best, _flattest_for(calc, V_support, web, f_strut, alpha))
        cot_theta = calc.step("cot θ", best, "", EN.clause("6.2.3(2)"))
    require_strut_angle(cot_theta)
    V_s: Term = calc.step("V_Rd,s", pull * z * _truss(cot_theta, alpha) / 1000, "kN", _TRUSS)
    if bent_up is not None and bent_pull is not None:
        bent = bent_pull * z * _truss(cot_theta, bent_up.alpha_b) / 1000
        V_s = V_s + calc.step("V_Rd,b", least(bent, V_s), "kN", EN.clause("9.2.2(4)"))
    V_max = strut_resistance(calc, web, f_strut, cot_theta, alpha)
    V_Rd = calc.step("V_Rd", least(V_s, V_max), "kN", _TRUSS)
    if V_Ed is None:
        says = Text("With its links it resists a shear of {V_Rd} kN.", V_Rd=V_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd)
    calc.step("ΔF_td", 0.5 * V_Ed * (cot_theta - cot(alpha)), "kN", EN.clause("6.2.3(7)"))
    says = Text("The shear is {V_Ed} kN; with its links it resists {V_Rd} kN.", V_Ed=V_Ed, V_Rd=V_Rd)
    remedy = None
    if V_Ed > V_Rd:
        needed = _needed(Calculation(), V_Ed, V_support, web, fywd, f_strut, alpha, None)
        remedy = needed.remedy or Text(
            "It needs links with legs of {area} mm² per metre.", area=math.ceil(needed.demand or 0)
        )
    main = calc.require(V_Ed <= V_Rd, says, remedy=remedy)
    return main if V_support is None else _unless_crushed(main, _crushing(calc, V_support, V_max))


def _needed(
    calc: Calculation, V_Ed: Term, V_support: Term | None, web: Web, fywd: Term, f: Term, alpha: Term, at: Term | None
) -> Verdict:
    V = V_Ed if V_support is None else calc.step("V_Ed,max", greatest(V_Ed, V_support), "kN")
    cot_theta = at or calc.step("cot θ", _flattest_for(calc, V, web, f, alpha) if V > 0 else FLATTEST)
    require_strut_angle(cot_theta)
    crushing = _crushing(calc, V, strut_resistance(calc, web, f, cot_theta, alpha))
    if crushing.status is not Status.PASS:
        return crushing
    area = 1e6 * V_Ed / _across(web.lever_arm * fywd * _truss(cot_theta, alpha), alpha)
    needed = calc.step("a_sw,req", area, "mm²/m", _TRUSS)
    says = Text("A shear of {V_Ed} kN needs links with legs of {area} mm² per metre.", V_Ed=V_Ed, area=needed)
    return calc.conclude(Status.PASS, says, demand=needed)


def required_links(
    calc: Calculation,
    *,
    V_Ed: KN,
    web: Web,
    materials: Materials,
    alpha: Degrees = _SQUARE,
    fywd: MPa | None = None,
    cot_theta: Ratio | None = None,
    V_support: KN | None = None,
) -> Verdict:
    """The least links that carry a shear; the minimum ratio is a check of its own."""
    _require_angle(alpha)
    mix, strength = Mix.of(materials), fywd or link_strength(calc, materials)
    return _needed(calc, V_Ed, V_support, web, strength, mix.nu * mix.fcd, alpha, cot_theta)


def linked_length(calc: Calculation, *, V_support: KN, p: KNPerM, web: Web, A_sl: Mm2, mix: Mix) -> Verdict:
    """How far from a support a uniform load `p` needs designed links."""
    a_w = calc.step("a_w", greatest(1000 * (V_support - unlinked_resistance(calc, web, A_sl, mix)) / p, 0), "mm")
    return calc.conclude(Status.PASS, Text("Links are needed for {a_w} mm from the support.", a_w=a_w), demand=a_w)


def near_support(
    calc: Calculation,
    *,
    V_Ed: KN,
    a_v: MmOrZero,
    web: Web,
    A_sw: Mm2,
    materials: Materials,
    F_Ed: KN | None = None,
    alpha: Degrees = _SQUARE,
    A_sl: Mm2 | None = None,
    axial: Axial | None = None,
    fywd: MPa | None = None,
) -> Verdict:
    """`A_sw` is every leg in the middle 0.75 of `a_v`. With `A_sl`, the concrete may carry the load instead."""
    _require_angle(alpha)
    if a_v > 2 * web.d:
        raise Unverifiable(Text("A load {a_v} mm from the support is not within 2d of it.", a_v=a_v))
    V, mix = _reduced(calc, V_Ed, F_Ed, a_v, web.d), Mix.of(materials)
    strength = fywd or link_strength(calc, materials)
    V_Rd = calc.step("V_Rd,s", _across(A_sw * strength, alpha) / 1000, "kN", EN.clause("6.2.3(8)"))
    if A_sl is not None:
        V_Rd = calc.step("V_Rd", greatest(V_Rd, unlinked_resistance(calc, web, A_sl, mix, axial)), "kN")
    says = Text(
        "With a load {a_v} mm from the support the reduced shear is {V} kN; it resists {V_Rd} kN.",
        a_v=a_v,
        V=V,
        V_Rd=V_Rd,
    )
    area = math.ceil(1000 * V.value / _across(strength, alpha).value)
    remedy = Text("Put links with legs of {area} mm² in the middle three quarters of that length.", area=area)
    main = calc.require(V_Rd >= V, says, remedy=remedy)
    V_max = strut_resistance(calc, web, mix.nu * mix.fcd, given("cot θ", 1, "", EN.clause("6.2.3(8)")), alpha)
    return _unless_crushed(main, _crushing(calc, V_Ed, V_max))


def both_ways(calc: Calculation, *, eta_y: Term, eta_z: Term) -> Verdict:
    """Of a section that holds in each direction alone."""
    calc.note(Text("The standard gives no rule for shear in two directions; this one is Ifcrete's own."))
    both = calc.step("η", sqrt(eta_y**2 + eta_z**2))
    says = Text("The shears in both directions together use {share} of the resistance.", share=both)
    return calc.require(both <= 1, says, otherwise=Status.WARN, remedy=Text("Set the links closer."))
