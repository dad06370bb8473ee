"""Required steel, and the hand method with the rectangular stress block. All for classes up to C50/60."""

from __future__ import annotations

from ...calculation import Calculation
from ...errors import BadValue, Unverifiable
from ...frozen import frozen_value
from ...term import Number, Term, given, least, sqrt, within
from ...text import Text
from ...units import KN, KNm, Mm, Mm2, Ratio, SignedKN, SignedKNm, worded
from ...verdict import Status, Verdict, governing
from ..profile import NTP
from ..strengths import Materials

_ANNEX_D = NTP.clause("D.1")


def _strengths(calc: Calculation, materials: Materials) -> tuple[Term, Term]:
    if materials.concrete.fck > 50:
        raise Unverifiable(Text("This method covers classes up to C50/60; rc-axial-bending covers all."))
    return materials.compressive_strength(calc), materials.steel_strength(calc)


def _required(calc: Calculation, A_1: Term, A_2: Term | None = None) -> Verdict:
    if A_2 is None:
        return calc.conclude(Status.PASS, Text("It needs {A_1} mm² of tension steel.", A_1=A_1), demand=A_1)
    says = Text("It needs {A_1} mm² of tension steel and {A_2} mm² of compression steel.", A_1=A_1, A_2=A_2)
    return calc.conclude(Status.PASS, says, demand=A_1)


def _parabola(calc: Calculation, xi: Term, limited: bool) -> tuple[Term, Term]:
    """ω and μ of the parabola-rectangle at a depth ξ. `limited` keeps the steel's strain within 25 ‰."""
    e = calc.step("ε_c", least(3.5, 25 * xi / (1 - xi)) if limited else 3.5, "‰")
    alpha_R = calc.step("α_R", e / 2 - e**2 / 12 if e <= 2 else 1 - 2 / (3 * e))
    k_a = calc.step("k_a", (8 - e) / (4 * (6 - e)) if e <= 2 else (3 * e**2 - 4 * e + 2) / (2 * e * (3 * e - 2)))
    omega = calc.step("ω", alpha_R * xi)
    return omega, calc.step("μ(ξ)", omega * calc.step("ζ", 1 - k_a * xi))


def bending_design(
    calc: Calculation,
    *,
    materials: Materials,
    b: Mm,
    d: Mm,
    M_Ed: KNm,
    N_Ed: SignedKN | None = None,
    z_s1: Mm | None = None,
    c2: Mm | None = None,
    xi_lim: Ratio | None = None,
    h_f: Mm | None = None,
) -> Verdict:
    """The steel that a rectangle needs. For a T, `b` is the effective width and `h_f` the flange's thickness."""
    fcd, fyd = _strengths(calc, materials)
    N: Number = 0 if N_Ed is None else 1000 * N_Ed
    if float(N) and z_s1 is None:
        raise BadValue(Text("an axial force needs z_s1_mm, from the centroid to the tension steel"))
    M_s = calc.step("M_Eds", M_Ed - N_Ed * z_s1 / 1000, "kNm") if N_Ed and z_s1 else M_Ed
    if M_s < 0:
        raise Unverifiable(Text("The tension lies between the layers of steel: use rc-tension."))
    mu = calc.step("μ", 1e6 * M_s / (fcd * b * d**2), "", NTP.clause("7.1.1"))
    yields = calc.step("ξ_y", 3.5 / (3.5 + fyd / 200))
    limit, limited = calc.step("ξ_lim", least(xi_lim, yields)) if xi_lim else yields, materials.profile.kazakh

    def carried(xi: float) -> float:
        return _parabola(Calculation(), given("ξ", xi, "", Text("given")), limited)[1].value

    low, high = 0.0, limit.value
    doubly = mu > carried(high)
    while not doubly and high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if carried(middle) < mu.value else (low, middle)
    xi = limit if doubly else given("ξ", high, "", Text("found so that μ(ξ) equals μ"))
    if h_f is not None and calc.step("x", xi * d, "mm") > h_f:
        raise Unverifiable(Text("The neutral axis lies below the flange: use rc-axial-bending or rc-block-design."))
    omega, mu_xi = _parabola(calc, xi, limited)
    force, A_2 = omega * b * d * fcd, None
    if doubly:
        if c2 is None:
            raise Unverifiable(Text("It needs compression steel, whose place is not given."), missing=("c2_mm",))
        if c2 >= limit * d:
            raise Unverifiable(Text("The compression steel lies below the neutral axis."))
        extra = calc.step("ΔF", (mu - mu_xi) * fcd * b * d**2 / (d - c2), "N")
        A_2 = calc.step("A_s2", extra / calc.step("σ_s2", least(fyd, 700 * (1 - c2 / (limit * d))), "MPa"), "mm²")
        force = force + extra
    A_1 = calc.step("A_s1", (force + N if float(N) else force) / fyd, "mm²", NTP.clause("7.1.1"))
    if A_1 < 0:
        raise Unverifiable(Text("The section is mainly compressed: use rc-symmetric-design or rc-axial-bending."))
    return _required(calc, A_1, A_2)


@frozen_value
class Block:
    """A rectangle, or a T or I with the web `b`. As2 is compression steel that is there, c2 from the face."""

    b: Mm
    d: Mm
    b_f: Mm | None = None
    h_f: Mm | None = None
    As2: Mm2 | None = None
    c2: Mm | None = None


def _limits(calc: Calculation, block: Block, fyd: Term) -> tuple[Term, Term | None]:
    """The greatest s/d, and the stress of compression steel if that has a place."""
    if (block.b_f is None) != (block.h_f is None) or (block.As2 is not None and block.c2 is None):
        raise BadValue(Text("b_f_mm goes with h_f_mm, and As2_mm2 with c2_mm"))
    if (block.c2 and block.c2 >= block.d) or (block.b_f and block.b_f < block.b):
        raise BadValue(Text("c2_mm must be less than d_mm, and b_f_mm no less than b_mm"))
    xi_s = calc.step("ξ_s", 0.8 / (1 + fyd / 700), "", _ANNEX_D)
    if block.c2 is None:
        return xi_s, None
    return xi_s, calc.step("fyc", within(700 * (1 - 0.8 * block.c2 / (xi_s * block.d)), 0, fyd), "MPa")


def block_moment(calc: Calculation, materials: Materials, block: Block, As1: Term) -> Term:
    fcd, fyd = _strengths(calc, materials)
    xi_s, fyc = _limits(calc, block, fyd)
    b, d, b_f, h_f = block.b, block.d, block.b_f, block.h_f

    def moment(calc: Calculation, counted: bool) -> Term:
        F, lever, pressed = fyd * As1, None, None
        if counted and block.As2 and block.c2 and fyc:
            lever, pressed = d - block.c2, fyc * block.As2
            F = F - pressed
        F = calc.step("F", F, "N")
        if lever and F <= 0:
            return fyd * As1 * lever
        in_web = b_f and h_f and fcd * b_f * h_f < F
        depth = (F - fcd * (b_f - b) * h_f) / (fcd * b) if in_web and b_f and h_f else F / (fcd * (b_f or b))
        s = calc.step("s", least(depth, xi_s * d), "mm")
        concrete = b * s * (d - s / 2)
        if b_f and h_f:
            t = calc.step("t", least(s, h_f), "mm")
            concrete = concrete + (b_f - b) * t * (d - t / 2)
        return fcd * concrete + pressed * lever if pressed and lever else fcd * concrete

    helps = moment(Calculation(), True) > moment(Calculation(), False)
    return calc.step("M_Rd", moment(calc, helps) / 1e6, "kNm", _ANNEX_D)


def block_resistance(
    calc: Calculation, *, materials: Materials, block: Block, As1: Mm2, M_Ed: KNm | None = None
) -> Verdict:
    """The moment that a section resists by the rectangular stress block."""
    M_Rd = block_moment(calc, materials, block, As1)
    if M_Ed is None:
        says = Text("The section resists {M_Rd} kNm.", M_Rd=M_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=M_Rd, missing=["M_Ed_kNm"])
    says = Text("The moment is {M} {unit}; the section resists {M_Rd} {unit}.", M=M_Ed, M_Rd=M_Rd, unit=worded("kNm"))
    return calc.require(M_Ed <= M_Rd, says)


def block_design(calc: Calculation, *, materials: Materials, block: Block, M_Ed: KNm) -> Verdict:
    """The steel that a section needs by the rectangular stress block."""
    fcd, fyd = _strengths(calc, materials)
    xi_s, fyc = _limits(calc, block, fyd)
    b, d, b_f, h_f, c2, A_2 = block.b, block.d, block.b_f, block.h_f, block.c2, block.As2
    limit = calc.step("α_lim", xi_s * (1 - xi_s / 2))
    M, overhangs = 1e6 * M_Ed, None
    of_steel = fyc * A_2 * (d - c2) if fyc and A_2 and c2 else None
    if b_f and h_f:
        if h_f >= xi_s * d or fcd * b_f * h_f * (d - h_f / 2) + float(of_steel or 0) >= M:
            b = b_f
        else:
            overhangs = calc.step("A_ov", (b_f - b) * h_f, "mm²")
            M = M - fcd * overhangs * (d - h_f / 2)
    alpha = calc.step("α_m", (M - of_steel if of_steel else M) / (fcd * b * d**2), "", _ANNEX_D)
    if c2 and alpha <= 0:
        return _required(calc, calc.step("A_s1", 1e6 * M_Ed / (fyd * (d - c2)), "mm²"))
    added = None
    if alpha > limit:
        if not (c2 and fyc and fyc > 0):
            raise Unverifiable(Text("It needs compression steel, whose place is not given."), missing=("c2_mm",))
        A_2 = added = calc.step("A_s2", (M - limit * fcd * b * d**2) / (fyc * (d - c2)), "mm²")
        alpha = limit
    area = b * d * (1 - sqrt(1 - 2 * alpha))
    force = fcd * (area + overhangs if overhangs else area)
    return _required(calc, calc.step("A_s1", (force + fyc * A_2 if fyc and A_2 else force) / fyd, "mm²"), added)


def tension(
    calc: Calculation,
    *,
    materials: Materials,
    N_Ed: KN,
    z_s1: Mm,
    z_s2: Mm,
    M_Ed: SignedKNm | None = None,
    As1: Mm2 | None = None,
    As2: Mm2 | None = None,
) -> Verdict:
    """A tension between two layers of steel, which lie z_s1 and z_s2 from the centroid."""
    fyd = materials.steel_strength(calc)
    e = calc.step("e", 1000 * M_Ed / N_Ed if M_Ed else 0, "mm")
    if e > z_s1 or e < -z_s2:
        raise Unverifiable(Text("The force lies outside the layers of steel: use rc-bending-design."))
    A_1 = calc.step("A_s1,req", 1000 * N_Ed * (z_s2 + e) / (fyd * (z_s1 + z_s2)), "mm²", NTP.clause("7.1.2.1"))
    A_2 = calc.step("A_s2,req", 1000 * N_Ed * (z_s1 - e) / (fyd * (z_s1 + z_s2)), "mm²", NTP.clause("7.1.2.1"))
    says = Text("It needs {A_1} mm² in the first layer and {A_2} mm² in the second.", A_1=A_1, A_2=A_2)
    if As1 is None and As2 is None:
        return calc.conclude(Status.PASS, says, demand=A_1)
    if As1 is None or As2 is None:
        raise BadValue(Text("give both As1_mm2 and As2_mm2, or neither"))
    return governing([calc.require(As1 >= A_1, says), calc.require(As2 >= A_2, says)])
