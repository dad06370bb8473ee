"""The width of cracks by calculation."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...tables import read_table
from ...term import Quantity, Term, cos, given, greatest, least, sin
from ...text import Text
from ...units import Degrees, KNm, Mm, RatioOrZero, SignedKN
from ...verdict import Status, Verdict, governing
from ..bending.properties import E_S
from ..materials import Concrete, Exposure, Steel
from ..profile import EN, NTP, Profile, clause
from .analysis import (
    NO_FORCE,
    OF_SECTION,
    Lasting,
    Stresses,
    Tee,
    depth_of,
    effective_depth,
    short_term_ratio,
    stresses,
)
from .formation import plastic_factor, tensile_strength
from .shape import Face, Shape

SOURCE = clause(en="7.3.4", ntp="8.1.3")
STRICTEST, MILDEST = 0.3, 0.4
# Bars this near to the outermost are one layer with it.
_ONE_LAYER = 20.0


def width_limit(calc: Calculation, exposure: Exposure) -> Quantity:
    listed = {row["exposure"]: float(row["w_lim_mm"]) for row in read_table(__file__, "crack-limit")}
    limits = [listed.get(name, STRICTEST) for name in exposure.classes if name in listed or name == "XD3"]
    if "XD3" in exposure.classes or not limits:
        calc.note(Text("The table of crack widths does not list {name}; 0.3 mm is taken.", name=exposure.name))
    return calc.lookup("w_lim", min(limits, default=STRICTEST), "mm", exposure.provenance, EN.table("7.1N"))


@frozen_value
class Skew:
    """A mesh whose cracks are over 15° off its bars. `theta` is between the bars and the principal compression."""

    theta: Degrees
    sr_y: Mm


@frozen_value
class Cracking:
    """What a crack's width depends on besides the section and its forces."""

    concrete: Concrete
    steel: Steel
    profile: Profile
    w_lim: Term
    short_term: bool = False
    # In ‰.
    imposed: Term | None = None
    skew: Skew | None = None


def _spacing(calc: Calculation, state: Stresses, face: Face, steel: Steel) -> tuple[Term, Term]:
    """s_r,max and ρ_eff."""
    shape, x = state.shape, state.x
    h, d = depth_of(shape), effective_depth(shape)
    heights = (2.5 * (h - d), (h - x) / 3, h / 2) if x.value > 0 else (2.5 * (h - d), h / 2)
    h_eff = calc.step("h_c,eff", least(*heights), "mm", EN.clause("7.3.2(3)"))
    bars = [(depth, area) for depth, area in zip(shape.depths, shape.areas, strict=True) if area]
    inside = min(shape.h - h_eff.value, max(bars)[0] - _ONE_LAYER)
    within = Text("within h_c,eff of the face in tension")
    A_s = given("A_s,eff", sum(area for depth, area in bars if depth >= inside), "mm²", within)
    A_c = given("A_c,eff", shape.gross[0] - shape.above(shape.h - h_eff.value)[0], "mm²", within)
    rho = calc.step("ρ_eff", A_s / A_c, "", SOURCE)
    c, phi = given("c", face.cover, "mm", OF_SECTION), given("φ", face.diameter, "mm", OF_SECTION)
    s = given("s", face.spacing, "mm", OF_SECTION)
    calc.show(s)
    if s > calc.step("s_close", 5 * (c + phi / 2), "mm") + 0.5:
        return calc.step("s_r,max", 1.3 * (h - x), "mm", EN.clause("(7.14)")), rho
    k_1 = given("k_1", 0.8 if steel.ribbed else 1.6, "", steel.provenance)
    k_2 = given("k_2", 0.5, "", Text("there is a compression zone"))
    if not x.value > 0:
        k_2 = calc.step("k_2", (state.top + state.bottom) / (2 * least(state.top, state.bottom)), "", SOURCE)
    return calc.step("s_r,max", 3.4 * c + 0.425 * k_1 * k_2 * phi / rho, "mm", SOURCE), rho


def width_at_bottom(
    calc: Calculation, shape: Shape, case: Cracking, n: Term, M: Term, N: Term, sigma_ct: Term | None = None
) -> Verdict:
    """`sigma_ct` is the tension at that face of the uncracked section in the characteristic combination."""
    strength = tensile_strength(case.concrete, case.profile)
    if sigma_ct is not None and case.imposed is None and sigma_ct <= strength:
        return _uncracked(calc, case, sigma_ct, strength)
    verdict = _cracked(calc, shape, case, n, M, N)
    if verdict.status is Status.FAIL and case.profile.kazakh and sigma_ct is not None and case.imposed is None:
        raised = Quantity("γ·fctk", plastic_factor(shape) * strength, "MPa")
        if sigma_ct <= raised:
            return _uncracked(Calculation(), case, sigma_ct, raised)
    return verdict


def _uncracked(calc: Calculation, case: Cracking, sigma_ct: Term, strength: Term) -> Verdict:
    calc.show(sigma_ct, strength)
    says = Text(
        "The load opens no crack: the concrete's tension is {sigma} MPa, and it cracks at {strength} MPa.",
        sigma=max(sigma_ct.value, 0),
        strength=strength,
    )
    return calc.require(given("w_k", 0, "mm", Text("the section is uncracked")) <= case.w_lim, says)


def _cracked(calc: Calculation, shape: Shape, case: Cracking, n: Term, M: Term, N: Term) -> Verdict:
    state, face = stresses(calc, shape, n, M, N), shape.bottom
    if state.bottom.value >= 0:
        says = Text("The lasting load keeps this face in compression, so no crack stays open.")
        return calc.require(given("w_k", 0, "mm", Text("the face is in compression")) <= case.w_lim, says)
    if face is None or not face.area:
        says = Text("The face in tension has no bars to keep its cracks narrow.")
        return calc.conclude(Status.FAIL, says, remedy=Text("Add bars at that face."))
    sigma_s = calc.step("σ_s", greatest(state.in_steel(effective_depth(shape)), 0), "MPa")
    if sigma_s > case.steel.fyk:
        says = Text("The bars yield in service: {sigma} MPa against {fyk} MPa.", sigma=sigma_s, fyk=case.steel.fyk)
        return calc.require(sigma_s <= case.steel.fyk, says, remedy=Text("Add tension steel."))
    s_r, rho = _spacing(calc, state, face, case.steel)
    if (skew := case.skew) and 15 < skew.theta.value < 75:
        s_r = calc.step("s_r,θ", 1 / (sin(skew.theta) / s_r + cos(skew.theta) / skew.sr_y), "mm", NTP.clause("8.1.5.1"))
    k_t = (
        given("k_t", 0.6, "", Text("short-term load"))
        if case.short_term
        else given("k_t", 0.4, "", Text("lasting load"))
    )
    stiffening = k_t * case.concrete.fctm / rho * (1 + short_term_ratio(case.concrete) * rho)
    strain = 1000 * greatest(sigma_s - stiffening, 0.6 * sigma_s) / E_S
    strain = calc.step("Δε", strain if case.imposed is None else strain + case.imposed, "‰", SOURCE)
    w_k = calc.step("w_k", s_r * strain / 1000, "mm", SOURCE)
    says = Text("The cracks are {w_k:.3f} mm wide; {w_lim} mm is allowed.", w_k=w_k, w_lim=case.w_lim)
    remedy = Text("Use thinner bars closer together, or more tension steel.")
    return calc.require(w_k <= case.w_lim, says, remedy=remedy)


def crack_width(
    calc: Calculation,
    *,
    section: Tee,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
    M: KNm,
    c: Mm,
    phi: Mm,
    lasting: Lasting,
    N: SignedKN = NO_FORCE,
    s: Mm | None = None,
    exposure: Exposure | None = None,
    w_lim: Mm | None = None,
    M_char: KNm | None = None,
    short_term: bool = False,
    imposed_permille: RatioOrZero | None = None,
    skew: Skew | None = None,
) -> Verdict:
    """`M` and `N` are quasi-permanent, with N positive in compression. `c` is the cover to the bars of size `phi`.

    Without their pitch `s` the bars are spread evenly over `b`. Without `M_char` the section counts as cracked.
    """
    if w_lim is None and exposure is None:
        raise BadValue(Text("give exposure or w_lim_mm"))
    pitch = s.value if s else section.b.value * np.pi * phi.value**2 / 4 / max(section.As.value, 1e-9)
    shape = section.shape(calc, phi=phi.value, cover=c.value, spacing=pitch)
    limit = w_lim or width_limit(calc, exposure or Exposure(""))
    case = Cracking(concrete, steel, profile, limit, short_term, imposed_permille, skew)
    n, sigma_ct = short_term_ratio(concrete) if short_term else lasting.ratio(calc, concrete), None
    if M_char is not None:
        moment = np.array([max(M_char.value, M.value)])
        tension = -min(
            each[0] for each in shape.whole_stresses(short_term_ratio(concrete).value, moment, np.array([N.value]))
        )
        sigma_ct = given("σ_ct", tension, "MPa", Text("of the uncracked section under M_char"))
    verdict = width_at_bottom(calc, shape, case, n, M, N, sigma_ct)
    if N.value >= 0:
        return verdict
    other = width_at_bottom(Calculation(), shape.flipped, case, n, Quantity("-M", -M, "kNm"), N, sigma_ct)
    return governing([verdict, other.noting(Text("The face opposite to As governs."))])
