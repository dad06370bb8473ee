"""Deflection by calculation, and the shortcut of span over depth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...tables import read_table
from ...term import Quantity, Term, given, greatest, least, sqrt
from ...text import Text
from ...units import KNm, Mm, Mm2, MmOrZero, MPa, Ratio, RatioOrZero
from ...verdict import Status, Verdict
from ..bending.properties import E_S
from ..materials import Concrete, Steel
from ..profile import EN, NTP, Profile, clause
from .analysis import NO_FORCE, Lasting, Tee, Whole, short_term_ratio, stresses
from .formation import cracking_moment
from .shape import Shape, bending_axis
from .stress_limits import creep_growth, creep_strength

SOURCE = clause(en="7.4.3", ntp="8.2.1-8.2.3")
SHORTCUT = clause(en="7.4.2", ntp="8.2.3.5")
Support = Literal["simply-supported", "cantilever"]
Load = Literal["uniform", "midspan-point", "third-points", "constant-moment", "tip-point"]
System = Literal["simply-supported", "end-span", "interior-span", "flat-slab", "cantilever"]
_WORDS = {
    "simply-supported": Text("simply supported"),
    "end-span": Text("end span"),
    "interior-span": Text("interior span"),
    "flat-slab": Text("flat slab"),
    "cantilever": Text("cantilever"),
    "uniform": Text("uniform load"),
    "midspan-point": Text("point load at mid-span"),
    "third-points": Text("loads at the third points"),
    "constant-moment": Text("constant moment"),
    "tip-point": Text("point load at the tip"),
}
_NONE = given("ε_cs", 0, "‰", Text("default"))


@frozen_value
class Ageing:
    """`n` is the modular ratio after creep, and `shrinkage` is in ‰."""

    concrete: Concrete
    profile: Profile
    n: Term
    shrinkage: Term
    single_short_load: bool = False


@frozen_value
class Allowance:
    """The deflection may be the span over `span_ratio`, 250 unless given. Precamber counts up to span/250."""

    span_ratio: Ratio | None = None
    precamber: MmOrZero | None = None


def with_nonlinear_creep(calc: Calculation, shape: Shape, ageing: Ageing, M: Term) -> Ageing:
    """Creep grows faster than the stress once that passes 0.45 of the concrete's strength."""
    strength, alpha_e = creep_strength(ageing.concrete, ageing.profile), short_term_ratio(ageing.concrete)
    sigma = stresses(Calculation(), shape, ageing.n, M, NO_FORCE).top
    if sigma <= 0.45 * strength or cracking_moment(Calculation(), shape, ageing.concrete, ageing.profile) >= M:
        return ageing
    growth = creep_growth(calc, least(sigma, strength), strength)
    return replace(ageing, n=calc.step("n_nl", alpha_e + (ageing.n - alpha_e) * growth))


def curvatures(calc: Calculation, shape: Shape, ageing: Ageing, M: Term, M_char: Term) -> tuple[Quantity, Quantity]:
    """From the load and from shrinkage, in 1/km, of a section whose bottom is in tension."""
    n, M_cr = ageing.n, cracking_moment(calc, shape, ageing.concrete, ageing.profile)
    whole, of_bars = Whole.of(shape, n), Text("first moment of the bars about the neutral axis")
    S_I = given("S_I", shape.steel[1] - shape.steel[0] * whole.x.value, "mm³", of_bars)
    calc.show(M_char)
    flexibility, warping = 1 / whole.inertia, S_I / whole.inertia
    if greatest(M_char, M) > M_cr:
        beta = 1.0 if ageing.single_short_load else 0.5
        zeta = calc.step("ζ", 1 - beta * (M_cr / greatest(M, M_cr)) ** 2, "", SOURCE)
        state_ii = Text("of the cracked section, with the bars taken n times")
        calc.show(x := given("x_II", bending_axis(shape, n.value), "mm", state_ii))
        I_II = given("I_II", shape.cracked_inertia(n.value, x.value), "mm⁴", state_ii)
        S_II = given("S_II", shape.steel[1] - shape.steel[0] * x.value, "mm³", of_bars)
        flexibility, warping = zeta / I_II + (1 - zeta) / whole.inertia, zeta * S_II / I_II + (1 - zeta) * warping
    load = calc.step("κ", 1e12 * M * flexibility * n / E_S, "1/km", SOURCE)
    return load, calc.step("κ_cs", 1e3 * ageing.shrinkage * n * warping, "1/km", SOURCE)


def by_coefficients(
    calc: Calculation, shape: Shape, ageing: Ageing, l: Term, M: Term, M_char: Term, support: Support, load: Load
) -> tuple[Term, Term]:
    """The deflections from the load and from shrinkage."""
    rows = {(row["support"], row["load"]): row for row in read_table(__file__, "deflection-coefficient")}
    if (support, load) not in rows:
        raise BadValue(Text("the load “{load}” does not go with the support “{support}”", load=load, support=support))
    cell, source = Text("{support}, {load}", support=_WORDS[support], load=_WORDS[load]), NTP.table("8.7")
    alpha_k, alpha_cs = (
        calc.lookup(f"α_{n}", float(rows[support, load][f"alpha_{n}"]), "", cell, source) for n in ("k", "cs")
    )
    loaded, shrunk = curvatures(calc, shape, ageing, M, M_char)
    return calc.step("a_load", alpha_k * l**2 * loaded / 1e6, "mm"), calc.step(
        "a_cs", alpha_cs * l**2 * shrunk / 1e6, "mm"
    )


def by_integration(
    calc: Calculation,
    shapes: Sequence[Shape],
    ageing: Ageing,
    l: Term,
    moments: Sequence[float],
    peak_moments: Sequence[float],
    support: Support,
) -> tuple[Term, Term]:
    """The sections are the middles of equal lengths, from the root of a cantilever. Sagging moments are positive."""
    found = []
    for shape, M, peak in zip(shapes, moments, peak_moments, strict=True):
        sign = -1 if M < 0 else 1
        M_qp, M_char = (
            given(name, sign * value, "kNm", Text("interpolated")) for name, value in (("M", M), ("M_char", peak))
        )
        found.append(
            [
                sign * each.value
                for each in curvatures(Calculation(), shape.flipped if M < 0 else shape, ageing, M_qp, M_char)
            ]
        )
    at = (np.arange(len(found)) + 0.5) / len(found)
    unit_moments = (
        at[None] - 1 if support == "cantilever" else np.minimum.outer(at, at) * (1 - np.maximum.outer(at, at))
    )
    sags = unit_moments @ np.array(found) * l.value**2 / len(found) / 1e6
    loaded, shrunk = sags[np.abs(sags.sum(axis=1)).argmax()] * (
        1 if sags.sum(axis=1).max() >= -sags.sum(axis=1).min() else -1
    )
    calc.show(l, ageing.n, ageing.shrinkage)
    for share, M, (curvature, _) in list(zip(at.tolist(), moments, found, strict=True))[:: max(len(found) // 4, 1)]:
        calc.show(given(f"κ({share:.2f})", curvature, "1/km", Text("under {M} kNm at that share of the span", M=M)))
    origin = Text("curvature times the moment of a unit load, summed over {n} sections", n=len(found))
    return Quantity("a_load", loaded, "mm", origin=origin, source=SOURCE), Quantity("a_cs", shrunk, "mm", origin=origin)


def judged(calc: Calculation, l: Term, loaded: Term, shrunk: Term, ageing: Ageing, allowance: Allowance) -> Verdict:
    total = loaded + shrunk
    if allowance.precamber is not None:
        total = total - least(allowance.precamber, l / 250)
    a, limit = (
        calc.step("a", greatest(total, 0), "mm", SOURCE),
        calc.step("a_lim", l / (allowance.span_ratio or 250), "mm"),
    )
    calc.note(Text("The limits of span/250, on deflection and on precamber, are recalled and are unconfirmed."))
    if not ageing.shrinkage.value:
        calc.note(Text("Shrinkage is taken as zero, though the method requires it."))
    says = Text(
        "It deflects {a} mm ({loaded} from the load, {shrunk} from shrinkage); {limit} mm is allowed.",
        a=a,
        loaded=loaded,
        shrunk=shrunk,
        limit=limit,
    )
    return calc.require(a <= limit, says, remedy=Text("Make it deeper, add tension steel, or give it a precamber."))


def deflection(
    calc: Calculation,
    *,
    section: Tee,
    concrete: Concrete,
    profile: Profile,
    l_eff: Mm,
    M: KNm,
    lasting: Lasting,
    allowance: Allowance,
    shrinkage_permille: RatioOrZero = _NONE,
    M_char: KNm | None = None,
    support: Support = "simply-supported",
    load: Load = "uniform",
    short_term: bool = False,
) -> Verdict:
    """`M` is the peak quasi-permanent moment, with no axial force. `short_term` is a single load without creep."""
    shape = section.shape(calc)
    n = (Lasting(given("φ", 0, "", Text("short-term load"))) if short_term else lasting).ratio(calc, concrete)
    ageing = Ageing(concrete, profile, n, shrinkage_permille, short_term)
    return judged(
        calc, l_eff, *by_coefficients(calc, shape, ageing, l_eff, M, M_char or M, support, load), ageing, allowance
    )


def span_depth(
    calc: Calculation,
    *,
    l_eff: Mm,
    d: Mm,
    b: Mm,
    As_req: Mm2,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
    system: System = "simply-supported",
    As2_req: Mm2 | None = None,
    As: Mm2 | None = None,
    bf: Mm | None = None,
    sigma_s: MPa | None = None,
    partitions: bool = False,
) -> Verdict:
    """A shortcut. The steel required is that for the ultimate moment; `sigma_s` is the quasi-permanent stress."""
    row = next(row for row in read_table(__file__, "span-depth") if row["system"] == system)
    K, root = (
        calc.lookup("K", float(row["K"]), "", _WORDS[system], EN.table("7.4N")),
        sqrt(concrete.fck),
    )
    rho, rho_0 = calc.step("ρ", As_req / (b * d)), calc.step("ρ_0", root / 1000)
    rho_c = calc.step("ρ'", As2_req / (b * d)) if As2_req else None
    if not rho > (rho_c or 0):
        raise BadValue(Text("the tension steel required must be more than the compression steel"))
    if rho <= rho_0:
        basic = 11 + 1.5 * root * rho_0 / rho + 3.2 * root * greatest(rho_0 / rho - 1, 0) ** 1.5
    elif rho_c is None:
        basic = 11 + 1.5 * root * rho_0 / rho
    else:
        basic = 11 + 1.5 * root * rho_0 / (rho - rho_c) + root / 12 * sqrt(rho_c / rho_0)
    limit: Term = calc.step("λ_basic", K * basic, "", SHORTCUT)
    if bf is not None and bf > 3 * b:
        limit = 0.8 * limit
    if partitions and l_eff > (longest := 8500 if system == "flat-slab" else 7000):
        limit = limit * longest / l_eff
    if not profile.kazakh:
        limit = limit * calc.step("k_σ", least(500 / steel.fyk * (As or As_req) / As_req, 1.5), "", SHORTCUT)
    limit, ratio = calc.step("λ_lim", least(limit, 40 * K), "", SHORTCUT), calc.step("λ", l_eff / d)
    says = Text("The span is {ratio} effective depths; up to {limit} needs no calculation.", ratio=ratio, limit=limit)
    calc.show(*(each for each in (sigma_s, As) if each is not None))
    verdict = calc.require(ratio <= limit, says, otherwise=Status.NOT_VERIFIED)
    if sigma_s is not None and sigma_s > 310:
        verdict = verdict.unverified(
            Text("But that presumes 310 MPa in the bars, and they carry {sigma} MPa.", sigma=sigma_s)
        )
    elif As is not None and As < As_req:
        verdict = verdict.unverified(Text("But it has less steel than its ultimate moment requires."))
    return verdict if verdict.status is Status.PASS else verdict.unverified(Text("Calculate the deflection."))
