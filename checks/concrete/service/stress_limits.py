"""The limits on the stresses of steel and concrete in service."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...term import Term, exp, given, greatest
from ...text import Text
from ...units import KNm, MPa, SignedKN
from ...verdict import Status, Verdict, governing
from ..bending.properties import mean_strength
from ..materials import Concrete, Exposure, Steel
from ..profile import EN, NTP, Profile, clause
from .analysis import NO_FORCE, OF_SECTION, Lasting, Stresses, Tee, short_term_ratio, stresses
from .formation import tensile_strength
from .shape import Shape

SOURCE = clause(en="7.2", ntp="8.1.3.3, 6.1.4.2")
_AGGRESSIVE = ("XD", "XF", "XS")


@frozen_value
class Stressed:
    """A section under one row of forces, with the tension at its bottom."""

    shape: Shape
    M: Term
    N: Term
    cracked: bool
    # What bending about the other axis adds at a corner of an uncracked section.
    lateral: Term | None = None

    def state(self, calc: Calculation, n: Term) -> Stresses:
        return stresses(calc, self.shape, n, self.M, self.N, cracked=self.cracked)

    def in_concrete(self, calc: Calculation, n: Term) -> Term:
        state = self.state(calc, n)
        peak = state.top if state.top.value > max(state.bottom.value, 0) else greatest(state.top, state.bottom, 0)
        return calc.step("σ_c,max", peak if self.lateral is None else peak + self.lateral, "MPa")


def is_aggressive(exposure: Exposure) -> bool:
    return any(name.startswith(_AGGRESSIVE) for name in exposure.classes)


def steel_stress(
    calc: Calculation, case: Stressed, n: Term, steel: Steel, profile: Profile, *, imposed: bool = False
) -> Verdict:
    """In the characteristic combination, at the most stretched bar."""
    state, shape = case.state(calc, n), case.shape
    depths = [depth for depth, area in zip(shape.depths, shape.areas, strict=True) if area] or [shape.h]
    outermost = given("d_1", max(depths) if state.bottom <= state.top else min(depths), "mm", OF_SECTION)
    sigma = calc.step("σ_s", greatest(state.in_steel(outermost), 0), "MPa")
    advised = not (imposed or (profile.kazakh and (sigma > steel.fyk or sigma <= 0.8 * steel.fyk)))
    limit = calc.step("σ_s,lim", 0.8 * steel.fyk if advised else steel.fyk, "MPa", SOURCE)
    says = Text(
        "The characteristic stress in the bars is {sigma} MPa; the limit is {limit} MPa.", sigma=sigma, limit=limit
    )
    otherwise = Status.WARN if advised and profile.kazakh else Status.FAIL
    return calc.require(sigma <= limit, says, otherwise=otherwise, remedy=Text("Add tension steel."))


def splitting_stress(calc: Calculation, case: Stressed, n: Term, concrete: Concrete) -> Verdict:
    """In the characteristic combination, under chlorides or frost."""
    sigma, limit = case.in_concrete(calc, n), calc.step("σ_c,lim", 0.6 * concrete.fck, "MPa", EN.clause("7.2(2)"))
    says = Text(
        "The characteristic stress in the concrete is {sigma} MPa; under chlorides or frost {limit} MPa is advised.",
        sigma=sigma,
        limit=limit,
    )
    remedy = Text("Use a deeper section or stronger concrete, or give the compression zone more cover or links.")
    return calc.require(sigma <= limit, says, otherwise=Status.WARN, remedy=remedy)


def creep_strength(concrete: Concrete, profile: Profile) -> Term:
    return mean_strength(concrete) if profile.kazakh else concrete.fck


def creep_growth(calc: Calculation, sigma: Term, strength: Term) -> Term:
    """The factor on the creep coefficient where creep is not linear."""
    return calc.step("k_nl", exp(1.5 * greatest(sigma / strength - 0.45, 0)), "", NTP.clause("6.1.4.2"))


def creep_stress(calc: Calculation, case: Stressed, n: Term, strength: Term) -> Verdict:
    """In the quasi-permanent combination."""
    sigma, limit = case.in_concrete(calc, n), calc.step("σ_c,lim", 0.45 * strength, "MPa", SOURCE)
    says = Text(
        "The lasting stress in the concrete is {sigma} MPa; creep is linear up to {limit} MPa.",
        sigma=sigma,
        limit=limit,
    )
    growth = creep_growth(calc, sigma, strength) if limit < sigma < 2 * strength else None
    remedy = growth and Text("Multiply the creep coefficient by {growth:.2f}, or lower the stress.", growth=growth)
    return calc.require(sigma <= limit, says, otherwise=Status.WARN, remedy=remedy)


def stress_limits(
    calc: Calculation,
    *,
    section: Tee,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
    lasting: Lasting,
    M_char: KNm | None = None,
    N_char: SignedKN = NO_FORCE,
    M_qp: KNm | None = None,
    N_qp: SignedKN = NO_FORCE,
    exposure: Exposure | None = None,
    imposed: bool = False,
    fcm_t0: MPa | None = None,
) -> Verdict:
    """N is positive in compression. `imposed`: an imposed deformation causes the stress. `fcm_t0` serves kz."""
    shape, alpha_e = section.shape(calc), short_term_ratio(concrete)
    given_forces = [(M.value, N.value) for M, N in ((M_char, N_char), (M_qp, N_qp)) if M is not None]
    if not given_forces:
        raise BadValue(Text("give M_char_kNm, M_qp_kNm or both"))
    tension = -np.min(shape.whole_stresses(alpha_e.value, *np.transpose(given_forces)))
    cracked, n = bool(tension > tensile_strength(concrete, profile).value), lasting.ratio(calc, concrete)
    verdicts = []
    if M_char is not None:
        case = Stressed(shape, M_char, N_char, cracked)
        verdicts += [steel_stress(Calculation(), case, each, steel, profile, imposed=imposed) for each in (n, alpha_e)]
        if exposure and is_aggressive(exposure):
            verdicts += [splitting_stress(Calculation(), case, each, concrete) for each in (n, alpha_e)]
    if M_qp is not None:
        strength = fcm_t0 if fcm_t0 and profile.kazakh else creep_strength(concrete, profile)
        verdicts.append(creep_stress(calc, Stressed(shape, M_qp, N_qp, cracked), n, strength))
    return governing(verdicts)
