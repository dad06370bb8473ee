"""Whether a section cracks."""

from __future__ import annotations

from ...calculation import Calculation
from ...term import Quantity, Term, given
from ...text import Text
from ...units import Ratio, SignedKN, SignedKNm, worded
from ...verdict import Status, Verdict
from ..materials import Concrete
from ..profile import NTP, Profile, clause
from .analysis import NO_FORCE, OF_SECTION, Tee, Whole, depth_of, short_term_ratio
from .shape import Shape

SOURCE = clause(en="7.1(2)", ntp="8.1.2")


def tensile_strength(concrete: Concrete, profile: Profile) -> Quantity:
    return concrete.fctk if profile.kazakh else concrete.fctm


def cracking_moment(
    calc: Calculation, shape: Shape, concrete: Concrete, profile: Profile, N: Term = NO_FORCE, gamma: Term | None = None
) -> Quantity:
    """About the centroid of the uncracked section."""
    calc.show(alpha_e := short_term_ratio(concrete))
    whole, strength = Whole.of(shape, alpha_e, ",0"), tensile_strength(concrete, profile)
    W = calc.step("W", whole.inertia / (depth_of(shape) - whole.x), "mm³")
    stress = strength if gamma is None else gamma * strength
    if not profile.kazakh:
        calc.note(Text("That the cracking moment takes fctm is recalled from the standard and is unconfirmed."))
    return calc.step("M_cr", (stress + 1e3 * N / whole.area if N.value else stress) * W / 1e6, "kNm", SOURCE)


def plastic_factor(shape: Shape) -> Quantity:
    """γ of the Kazakh manual; 1 for a shape that its table does not list."""
    b, widths = shape.web, shape.widths
    compressed, stretched = widths[0] / b, widths[-1] / b
    flange = next(level for level, width in zip(shape.levels[:0:-1], widths[::-1], strict=True) if width <= 1.05 * b)
    thick = (shape.h - flange) / shape.h
    if len(widths) > 8 or min(compressed, stretched) < 0.95:
        gamma = 1.0
    elif stretched <= 1.05:
        gamma = 1.3
    elif compressed <= 1.05:
        gamma = 1.25 if stretched <= 2 or thick >= 0.2 else 1.2
    elif abs(compressed - stretched) < 0.05:
        gamma = 1.3 if stretched <= 2 else 1.25 if stretched <= 6 or thick >= 0.2 else 1.2 if stretched < 15 else 1.15
    elif compressed <= 3:
        gamma = 1.3 if stretched <= 2 else 1.25 if stretched <= 6 or thick > 0.1 else 1.0
    else:
        gamma = 1.0 if compressed >= 8 else 1.25 if stretched <= 4 or thick >= 0.2 else 1.2
    return Quantity("γ", gamma, origin=Text("by the shape of the section"), source=NTP.table("8.2"))


def formation(
    calc: Calculation, shape: Shape, concrete: Concrete, profile: Profile, M: Term, N: Term, gamma: Term | None = None
) -> Verdict:
    """Cracking is no failure: the verdict states the limit, and which side of it the section is on."""
    if N.value < 0 and not M.value:
        demand, unit = calc.step("N_t", -N, "kN"), "kN"
        if profile.kazakh:
            A_c, A_s = given("A_c", shape.gross[0], "mm²", OF_SECTION), given("ΣA_s", shape.steel[0], "mm²", OF_SECTION)
            force = concrete.fctk * A_c + 20 * A_s
        else:
            force = concrete.fctm * Whole.of(shape, short_term_ratio(concrete), ",0").area
        limit = calc.step("N_cr", force / 1000, "kN", SOURCE)
    else:
        demand, unit, limit = M, "kNm", cracking_moment(calc, shape, concrete, profile, N, gamma)
    calc.show(demand)
    if demand <= limit:
        says = Text(
            "It stays uncracked under {load} {unit}; it cracks at {limit} {unit}.",
            load=demand,
            limit=limit,
            unit=worded(unit),
        )
        return calc.require(demand <= limit, says)
    says = Text(
        "It cracks at {limit} {unit} and carries {load} {unit}; cracking as such is no failure.",
        load=demand,
        limit=limit,
        unit=worded(unit),
    )
    return calc.conclude(Status.PASS, says, capacity=limit)


def crack_formation(
    calc: Calculation,
    *,
    section: Tee,
    concrete: Concrete,
    profile: Profile,
    M: SignedKNm,
    N: SignedKN = NO_FORCE,
    gamma: Ratio | None = None,
) -> Verdict:
    """`M` and `N` are characteristic, and N is positive in compression. `gamma` is the plastic factor of kz."""
    shape = section.shape(calc)
    if M.value < 0:
        shape, M = shape.flipped, calc.step("|M|", abs(M), "kNm")
    return formation(calc, shape, concrete, profile, M, N, gamma if profile.kazakh else None)
