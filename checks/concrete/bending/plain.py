"""Rectangles of plain concrete. `h` lies in the plane of bending, and N_c is a compression."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue, Unverifiable
from ...frozen import frozen_value
from ...tables import read_table
from ...term import PI, Number, Term, given, greatest, least, sqrt
from ...text import Text
from ...units import KN, KNm, Mm, Ratio, RatioOrZero, SignedKN
from ...verdict import Status, Verdict
from ..materials import WEAKEST_STEEL, Concrete
from ..profile import EN, NTP, Profile
from ..strengths import Materials
from .properties import elastic_modulus

Held = Literal["top-and-bottom", "cantilever", "three-sides", "four-sides"]
_BIGGER = Text("Thicken it, or reinforce it.")


@frozen_value
class PlainSection:
    concrete: Concrete
    profile: Profile
    b: Mm
    h: Mm
    gamma_c: Ratio | None = None

    def compressive_strength(self, calc: Calculation) -> Term:
        return calc.step("fcd,pl", 0.8 * self.concrete.fck / self._factor(calc), "MPa", EN.clause("12.3.1"))

    def tensile_strength(self, calc: Calculation) -> Term:
        return calc.step("fctd,pl", 0.8 * self.concrete.fctk / self._factor(calc), "MPa", EN.clause("12.3.1"))

    def _factor(self, calc: Calculation) -> Term:
        return Materials(self.concrete, WEAKEST_STEEL, self.profile, self.gamma_c).concrete_factor(calc)


@frozen_value
class PlainLoad:
    """`long_term` is the lasting share of the load: all of it unless given. `H` is the clear height."""

    N_c: KN
    l_0: Mm
    M_Ed: KNm | None = None
    H: Mm | None = None
    long_term: RatioOrZero | None = None
    determinate: bool = False

    def eccentricity(self, calc: Calculation, h: Term) -> Term:
        if not self.N_c > 0:
            raise BadValue(Text("the compression N_c_kN must be above zero"))
        e_a = calc.step("e_a", greatest((self.H or self.l_0) / 600, h / 30, 20), "mm", NTP.clause("7.1.3.2.1"))
        if self.M_Ed is None:
            return calc.step("e_0", e_a, "mm")
        e = 1000 * self.M_Ed / self.N_c
        return calc.step("e_0", e + e_a if self.determinate else greatest(e, e_a), "mm")


def _magnifier(calc: Calculation, concrete: Concrete, b: Term, h: Term, load: PlainLoad, e_0: Term, side: str) -> Term:
    """η; or, where the member buckles, the critical force."""
    if load.l_0 / h <= 4:
        return given(f"η{side}", 1, "", Text("l_0/h is at most 4"))
    phi_l = calc.step("φ_l", least(2, 1 + (load.long_term or 1)))
    stiffness = 0.15 * elastic_modulus(concrete) * b * h**3 / 12 / (phi_l * (0.3 + greatest(0.15, e_0 / h)))
    N_crit = calc.step(f"N_crit{side}", PI**2 * stiffness / load.l_0**2 / 1000, "kN", NTP.clause("7.1.3.2.5"))
    if load.N_c >= N_crit:
        raise _Buckles(N_crit)
    return calc.step(f"η{side}", 1 / (1 - load.N_c / N_crit))


class _Buckles(Exception):
    def __init__(self, N_crit: Term) -> None:
        self.N_crit = N_crit

    def verdict(self, calc: Calculation, N_c: Term) -> Verdict:
        says = Text("The compression is {N} kN, and the member buckles at {N_crit} kN.", N=N_c, N_crit=self.N_crit)
        return calc.conclude(Status.FAIL, says, demand=N_c, capacity=self.N_crit, remedy=_BIGGER)


def _carries(calc: Calculation, N_c: Term, N_Rd: Term, source: Text) -> Verdict:
    N_Rd = calc.step("N_Rd", N_Rd / 1000, "kN", source)
    says = Text("The compression is {N} kN; the plain concrete resists {N_Rd} kN.", N=N_c, N_Rd=N_Rd)
    return calc.require(N_c <= N_Rd, says, remedy=_BIGGER)


def _within_limits(verdict: Verdict, l_0: Term, h: Term) -> Verdict:
    if verdict.status is Status.PASS and l_0 / h * 12**0.5 > 90:
        return verdict.unverified(Text("The method covers a slenderness of up to 90 only."))
    return verdict


def compression(calc: Calculation, *, section: PlainSection, load: PlainLoad, M_b: KNm | None = None) -> Verdict:
    """`M_b` is a moment in the plane of `b`."""
    b, h = section.b, section.h
    e_0 = load.eccentricity(calc, h)
    try:
        area = b * h * greatest(1 - 2 * e_0 * _magnifier(calc, section.concrete, b, h, load, e_0, "") / h, 0)
        if M_b is not None and M_b > 0:
            e_b = calc.step("e_0b", 1000 * M_b / load.N_c, "mm")
            area = area * greatest(1 - 2 * e_b * _magnifier(calc, section.concrete, h, b, load, e_b, "_b") / b, 0)
    except _Buckles as buckles:
        return buckles.verdict(calc, load.N_c)
    N_Rd = section.compressive_strength(calc) * calc.step("A_cc", area, "mm²")
    return _within_limits(_carries(calc, load.N_c, N_Rd, NTP.clause("(7.14)")), load.l_0, h)


def uncracked(calc: Calculation, *, section: PlainSection, load: PlainLoad) -> Verdict:
    b, h = section.b, section.h
    e_0 = load.eccentricity(calc, h)
    try:
        beyond = calc.step("k", 6 * e_0 * _magnifier(calc, section.concrete, b, h, load, e_0, "") / h - 1)
    except _Buckles as buckles:
        return buckles.verdict(calc, load.N_c)
    if beyond <= 0:
        return calc.conclude(Status.PASS, Text("The load lies within the core, so nothing is stretched."))
    N_Rd = section.tensile_strength(calc) * b * h / beyond
    return _within_limits(_carries(calc, load.N_c, N_Rd, NTP.clause("(7.18)")), load.l_0, h)


def wall(
    calc: Calculation,
    *,
    section: PlainSection,
    N_c: KN,
    H: Mm,
    M_Ed: KNm | None = None,
    held: Held = "top-and-bottom",
    L: Mm | None = None,
    l_0: Mm | None = None,
) -> Verdict:
    """A wall or column cast in place, of clear height `H` and length `L`."""
    b, h = section.b, section.h
    if l_0 is None:
        beta: Number = 2 if held == "cantilever" else 1
        if held.endswith("sides"):
            if L is None:
                raise BadValue(Text("a wall that is held at its sides needs L_mm"))
            four = 1 / (1 + (H / L) ** 2) if H <= L else L / (2 * H)
            beta = four if held == "four-sides" else 1 / (1 + (H / (3 * L)) ** 2)
            calc.note(Text("Openings may be no taller than H/3, and no more than a tenth of the area."))
        l_0 = calc.step("l_0", calc.step("β", beta, "", EN.table("12.1")) * H, "mm")
    e_tot = calc.step("e_tot", l_0 / 400 + 1000 * M_Ed / N_c if M_Ed else l_0 / 400, "mm")
    k = calc.step("k", 1 - 2 * e_tot / h)
    Phi = calc.step("Φ", greatest(0, least(1.14 * k - 0.02 * l_0 / h, k)), "", EN.clause("12.6.5.2"))
    N_Rd = Phi * section.compressive_strength(calc) * b * h
    return _within_limits(_carries(calc, N_c, N_Rd, EN.clause("12.6.5.2")), l_0, h)


def compression_by_table(
    calc: Calculation, *, section: PlainSection, load: PlainLoad, phi_inf: RatioOrZero | None = None
) -> Verdict:
    """The short method for classes up to C16/20."""
    h, rows = section.h, read_table(__file__, "plain-phi")
    creep = phi_inf or given("φ_∞", 2, "", Text("allowed for a humidity of 40 to 75 %, and loading after 28 days"))
    lasting = load.l_0 * sqrt(1 + 0.5 * creep * (load.long_term or 1))
    slender = calc.step("l_eff/h", (lasting if load.l_0 / h > 4 else 0 * lasting) / h)
    eccentric = calc.step("e_0/h", load.eccentricity(calc, h) / h)
    if section.concrete.fck > 16 or slender > 24 or eccentric > 0.3:
        raise Unverifiable(Text("The table covers classes up to C16/20, l_eff/h up to 24 and e_0/h up to 0.3."))
    columns = [name for name in rows[0] if name.startswith("e0h_")]
    by_row = [np.interp(eccentric.value, [float(n[4:]) for n in columns], [float(r[n]) for n in columns]) for r in rows]
    value = float(np.interp(slender.value, [float(row["leff_over_h"]) for row in rows], by_row))
    phi = calc.lookup("φ", value, "", Text("interpolated by l_eff/h and e_0/h"), NTP.clause("(7.30)"))
    return _carries(calc, load.N_c, phi * section.compressive_strength(calc) * section.b * h, NTP.clause("(7.30)"))


def principal_stress(calc: Calculation, *, section: PlainSection, V_Ed: KN, N_c: SignedKN | None = None) -> Verdict:
    """At the centroid."""
    area = section.b * section.h
    sigma = calc.step("σ_x", 1000 * N_c / area if N_c else 0, "MPa")
    R = calc.step("R", sqrt(sigma**2 / 4 + calc.step("τ", 1.5 * 1000 * V_Ed / area, "MPa") ** 2), "MPa")
    shares = (R - sigma / 2) / section.tensile_strength(calc) + (R + sigma / 2) / section.compressive_strength(calc)
    used = calc.step("η_σ", shares, "", NTP.clause("(7.25)"))
    says = Text("The principal stresses take {used} of the plain concrete's strength.", used=used)
    return calc.require(used <= 1, says, remedy=_BIGGER)


def bending(calc: Calculation, *, section: PlainSection, M_Ed: KNm, N_t: KN | None = None) -> Verdict:
    """`N_t` is a tension, which takes its share of the strength first."""
    strength = section.tensile_strength(calc)
    if N_t is not None and N_t > 0:
        strength = strength - 1000 * N_t / (section.b * section.h)
    W = calc.step("W", section.b * section.h**2 / 6, "mm³")
    M_Rd = calc.step("M_Rd", strength * W / 1e6, "kNm", NTP.clause("(7.33)"))
    calc.note(Text("Plain concrete may be bent only where its failure endangers neither people nor equipment."))
    calc.note(Text("The source's section modulus is illegible; the elastic one is on the safe side."))
    says = Text("The moment is {M} kNm; the plain concrete resists {M_Rd} kNm.", M=M_Ed, M_Rd=M_Rd)
    return calc.require(M_Ed <= M_Rd, says, remedy=_BIGGER)
