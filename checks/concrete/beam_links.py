"""The links of beams: for shear, for torsion, round compression bars, and as hangers."""

from __future__ import annotations

import math

from ..calculation import Calculation
from ..term import Term, cot, given, least, sin, sqrt
from ..text import Text
from ..units import KN, Degrees, Mm, Mm2, MPa, Percent
from ..verdict import Status, Verdict
from .materials import Concrete, Steel
from .profile import EN, Profile
from .strengths import steel_strength
from .tolerance import AREA_SHARE, on_distance

_ANGLE_TOLERANCE = 0.5


def _square(alpha: Term | None) -> Term:
    return alpha or given("α", 90, "°", Text("default"))


def _closer(s_max: Term) -> Text:
    return Text("Set the links here at most {pitch} mm apart.", pitch=math.floor(s_max.value + 1e-6))


def link_ratio(
    calc: Calculation, *, A_sw: Mm2, s: Mm, b_w: Mm, concrete: Concrete, steel: Steel, alpha: Degrees | None = None
) -> Verdict:
    """`A_sw` is all the legs of one set."""
    alpha = _square(alpha)
    rho_min = calc.step("ρ_w,min", 0.08 * sqrt(concrete.fck) / steel.fyk, "", EN.clause("9.2.2(5)"))
    rho = calc.step("ρ_w", A_sw / (s * b_w * sin(alpha)), "", EN.clause("9.2.2(5)"))
    if A_sw > 0:
        widest = calc.step("s_ρ", A_sw / (rho_min * b_w * sin(alpha)), "mm")
        says = Text(
            "Links of {A_sw} mm² at {s} mm give a ratio of {rho}; at least {rho_min} is needed.",
            A_sw=A_sw,
            s=s,
            rho=rho,
            rho_min=rho_min,
        )
        remedy = Text("Set these links at most {pitch} mm apart, or use thicker ones.", pitch=math.floor(widest.value))
    else:
        says = Text("There are no links; a ratio of at least {rho_min} is needed.", rho_min=rho_min)
        remedy = Text("Add links of {area} mm² per metre.", area=math.ceil(rho_min.value * b_w.value * 1000))
    return calc.require(rho_min <= rho, says, tolerance=AREA_SHARE * rho_min.value, remedy=remedy)


def link_spacing(calc: Calculation, *, s: Mm, d: Mm, alpha: Degrees | None = None, bent_up: bool = False) -> Verdict:
    if bent_up:
        s_max = calc.step("s_b,max", 0.6 * d * (1 + cot(_square(alpha))), "mm", EN.clause("9.2.2(7)"))
        says = Text("bent-up bars are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
        return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=Text("Bend up a further bar between."))
    s_max = calc.step("s_l,max", 0.75 * d * (1 + cot(_square(alpha))), "mm", EN.clause("9.2.2(6)"))
    says = Text("A length of {s} mm has no link; {s_max} mm is the most.", s=s, s_max=s_max)
    return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=_closer(s_max))


def leg_spacing(calc: Calculation, *, s_t: Mm, d: Mm) -> Verdict:
    s_max = calc.step("s_t,max", least(0.75 * d, 600), "mm", EN.clause("9.2.2(8)"))
    says = Text(
        "The legs of the links are {s_t} mm apart across the web; {s_max} mm is the most.", s_t=s_t, s_max=s_max
    )
    remedy = Text("Use at least {legs} legs across this width.", legs=math.ceil(s_t.value / s_max.value) + 1)
    return calc.require(s_t <= s_max, says, tolerance=on_distance(), remedy=remedy)


def link_form(calc: Calculation, *, alpha: Degrees, enclosing: Percent, bent_links: bool = True) -> Verdict:
    """`enclosing` is the share of the shear steel provided that is links round the tension bars.

    The share of the steel required is no smaller, so only a share of none can fail, and only where the shear steel
    has `bent_links`: straight bars may be welded to the main ones.
    """
    flattest = given("α_min", 45, "°", EN.clause("9.2.2(1)"))
    says = Text("The links stand at {alpha}° to the axis; 45° to 90° is allowed.", alpha=alpha)
    angle = calc.require(flattest <= alpha, says, tolerance=_ANGLE_TOLERANCE, remedy=Text("Set the links steeper."))
    if angle.status is not Status.PASS:
        return angle
    half = given("β_3", 50, "%", EN.clause("9.2.2(4)"))
    says = Text(
        "Links at {alpha}° round the tension bars make up {enclosing} % of the shear steel; "
        "half of what the shear requires must be such links.",
        alpha=alpha,
        enclosing=enclosing,
    )
    remedy = Text("Take the links round the tension bars and into the compression zone.")
    share = calc.require(half <= enclosing, says, tolerance=100 * AREA_SHARE, remedy=remedy)
    if share.status is Status.PASS or (bent_links and enclosing <= 0):
        return share
    if not bent_links:
        return share.unverified(Text("The cross bars are straight, and the model does not show how they are welded."))
    return share.unverified(Text("Whether that is enough depends on the shear force."))


def compression_bar_links(calc: Calculation, *, s: Mm, phi: Mm) -> Verdict:
    s_max = calc.step("s_max", 15 * phi, "mm", EN.clause("9.2.1.2(3)"))
    says = Text(
        "Compression bars of Ø{phi} go {s} mm without a link; {s_max} mm is the most.", phi=phi, s=s, s_max=s_max
    )
    return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=_closer(s_max))


def torsion_links(calc: Calculation, *, s: Mm, u: Mm, d: Mm, b: Mm) -> Verdict:
    """`s` is the pitch of the closed links that stand square to the axis; `b` is the least side."""
    s_max = calc.step("s_max", least(u / 8, 0.75 * d, b), "mm", EN.clause("9.2.3(3)"))
    says = Text("A length of {s} mm has no closed, square link; in torsion {s_max} mm is the most.", s=s, s_max=s_max)
    return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=_closer(s_max))


def torsion_bars(calc: Calculation, *, s: Mm) -> Verdict:
    s_max = given("s_max", 350, "mm", EN.clause("9.2.3(4)"))
    says = Text("Bars round the section are {s} mm apart; in torsion {s_max} mm is the most.", s=s, s_max=s_max)
    return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=Text("Add a bar between them."))


def hangers(
    calc: Calculation,
    *,
    A_zone: Mm2,
    A_extra: Mm2,
    R_Ed: KN,
    steel: Steel,
    profile: Profile,
    fyd: MPa | None = None,
) -> Verdict:
    """`A_zone` is every link leg in the joint's zone, and `A_extra` what exceeds the carrying beam's regular links.

    The regular links may be needed for shear, wholly or not at all.
    """
    strength = fyd or steel_strength(calc, steel, profile)
    extra = calc.step("R_Rd,extra", A_extra * strength / 1000, "kN", EN.clause("9.2.5"))
    says = Text("The extra links carry {R_Rd} kN of a reaction of {R_Ed} kN.", R_Rd=extra, R_Ed=R_Ed)
    least_case = calc.require(R_Ed <= extra, says, tolerance=AREA_SHARE * R_Ed.value)
    if least_case.status is Status.PASS:
        return least_case
    whole = calc.step("R_Rd", A_zone * strength / 1000, "kN", EN.clause("9.2.5"))
    says = Text("All the links at the joint carry {R_Rd} kN of a reaction of {R_Ed} kN.", R_Rd=whole, R_Ed=R_Ed)
    more = math.ceil(1000 * R_Ed.value / strength.value - A_extra.value)
    remedy = Text("Add hanger links with legs of {more} mm² round the carrying beam's main bars.", more=more)
    best_case = calc.require(R_Ed <= whole, says, tolerance=AREA_SHARE * R_Ed.value, remedy=remedy)
    if best_case.status is not Status.PASS:
        return best_case
    return least_case.unverified(Text("The regular links would make up the rest, if shear does not need them."))


def no_hangers(calc: Calculation, *, zone: Mm) -> Verdict:
    calc.show(zone)
    says = Text("There is no link within the {zone} mm of the joint where the reaction is hung up.", zone=zone)
    return calc.conclude(Status.WARN, says, remedy=Text("Add hanger links round the carrying beam's main bars."))
