"""The simply supported composite beam: degree of connection, moment, longitudinal shear and deflection."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from ..calculation import Calculation
from ..concrete.materials import Concrete, Steel
from ..errors import Unverifiable
from ..term import Quantity, Term, given, greatest, least, sqrt
from ..text import Joined, Text
from ..units import KN, Count, KNm, KNPerM, Mm, Mm2PerM, MmOrZero, MPa, Ratio
from ..verdict import Status, Verdict
from .section import E_S, Section, Slab, SteelBeam
from .sources import EN4, dissertation

LOAD_KEY = "line_load_kN_per_m"
_UNPROPPED = Text("The beam is not propped, and the elastic method leaves out what the steel alone carries.")


@dataclass(frozen=True)
class Connection:
    """The `n` connectors of one shear span. `F` is their sum where they differ, and `P_Rd` then the least."""

    P_Rd: KN
    n: Count
    F: KN | None = None

    @property
    def force(self) -> Term:
        return self.F or Quantity("F", self.n * self.P_Rd, "kN")


@lru_cache(maxsize=8)
def section_of(steel: SteelBeam, slab: Slab) -> Section:
    return Section(steel, slab)


def moment_at(q: Term, L: Term, x: Term | None = None, symbol: str = "M_Ed") -> Quantity:
    return Quantity(symbol, q * L**2 / 8 / 1e6 if x is None else q * x * (L - x) / 2 / 1e6, "kNm")


def _degree(section: Section, connection: Connection) -> Quantity:
    return Quantity("η", least(1, connection.force / section.N_cf))


def _least_degree(L: Term, f_y: Term, *, seismic: bool) -> Quantity:
    if L > 25_000:
        return given("η_min", 1, "", Text("the span is over 25 m"))
    by_span = 1 - 355 / f_y * (0.75 - 0.03 * L / 1000)
    return Quantity("η_min", greatest(0.8 if seismic else 0.4, by_span), source=EN4.clause("6.6.1.2"))


def _rounded_up(calc: Calculation, symbol: str, exact: Term) -> Quantity:
    calc.step(f"{symbol}'", exact)
    calc.show(whole := given(symbol, math.ceil(round(exact.value, 9)), "", Text("rounded up")))
    return whole


def _numbers_needed(calc: Calculation, section: Section, P_Rd: Term, eta_min: Term, M_Ed: Term | None) -> Text:
    n_full = _rounded_up(calc, "n_full", section.N_cf / P_Rd)
    if M_Ed is not None and M_Ed > section.M_pl:
        return Text("No number of connectors suffices: even a full connection resists only {M} kNm.", M=section.M_pl)
    eta = eta_min if M_Ed is None else greatest(eta_min, (M_Ed - section.M_a) / (section.M_pl - section.M_a))
    n_req = _rounded_up(calc, "n_req", eta * section.N_cf / P_Rd)
    return Text("Connectors needed per shear span: {n}; for a full connection: {full}.", n=n_req, full=n_full)


def connection_degree(
    calc: Calculation,
    *,
    steel: SteelBeam,
    slab: Slab,
    connection: Connection,
    L: Mm,
    q: KNPerM | None = None,
    M_Ed: KNm | None = None,
    seismic: bool = False,
) -> Verdict:
    section = section_of(steel, slab)
    eta, eta_min = _degree(section, connection), _least_degree(L, steel.f_y or steel.R_y, seismic=seismic)
    calc.show(connection.n, eta, eta_min)
    says = Text(
        "With {n} connectors in a shear span the degree of connection is {eta}; at least {least} is needed.",
        n=connection.n,
        eta=eta,
        least=eta_min,
    )
    needed = _numbers_needed(calc, section, connection.P_Rd, eta_min, M_Ed or (q and moment_at(q, L)))
    verdict = calc.require(eta_min <= eta, Joined(says, needed))
    if steel.f_y is None and eta_min <= eta < _least_degree(L, 1.1 * steel.R_y, seismic=seismic):
        doubt = Text("R_y stands in for the yield strength; with one 10 % higher the degree would be too low.")
        return replace(verdict, status=Status.WARN, message=Joined(verdict.message, doubt))
    return verdict


def _without_load(calc: Calculation, M_Rd: Term) -> Verdict:
    says = Text("It resists {M} kNm; no load is given.", M=M_Rd.value)
    return calc.conclude(Status.NOT_VERIFIED, says, capacity=M_Rd, missing=(LOAD_KEY,))


def moment(
    calc: Calculation,
    *,
    steel: SteelBeam,
    slab: Slab,
    L: Mm,
    connection: Connection | None = None,
    q: KNPerM | None = None,
    M_Ed: KNm | None = None,
    propped: bool = False,
    seismic: bool = False,
    at_greatest_moment: bool = True,
) -> Verdict:
    """Plastic with a `connection` of ductile connectors, elastic without."""
    section, M_Ed = section_of(steel, slab), M_Ed or (q and moment_at(q, L))
    if connection is None:
        M_Rd = calc.step("M_Rd", section.M_el, "kNm", EN4.clause("6.2.1.5"))
        if M_Ed is None:
            return _without_load(calc, M_Rd)
        says = Text("The moment is {M} kNm and the elastic resistance {R} kNm.", M=M_Ed, R=M_Rd)
        verdict = calc.require(M_Ed <= M_Rd, says)
        if verdict.status is Status.PASS and not propped:
            return replace(verdict, status=Status.WARN, message=Joined(says, _UNPROPPED))
        return verdict
    eta, eta_min = _degree(section, connection), _least_degree(L, steel.f_y or steel.R_y, seismic=seismic)
    M_Rd = calc.step("M_Rd", section.M_a + eta * (section.M_pl - section.M_a), "kNm", dissertation("(2.42)"))
    if M_Ed is None:
        verdict = _without_load(calc, M_Rd)
    else:
        says = Text("The moment is {M} kNm and the plastic resistance {R} kNm.", M=M_Ed, R=M_Rd)
        if at_greatest_moment and M_Ed > M_Rd:
            says = Joined(says, _numbers_needed(calc, section, connection.P_Rd, eta_min, M_Ed))
        verdict = calc.require(M_Ed <= M_Rd, says)
    if not at_greatest_moment:
        # The section's class and the least degree are matters of the critical section.
        return verdict
    if beyond := section.beyond_plastic_design(eta.value):
        return verdict.unverified(beyond)
    if eta < eta_min and verdict.status is not Status.FAIL:
        return verdict.unverified(Text("The degree of connection is too low for that resistance to hold."))
    return verdict


def slab_force(section: Section, M_1: Term, M_2: Term) -> Quantity:
    """What the slab gains between two sections of the elastic beam."""
    return Quantity("S_i", 1000 * abs(M_2 - M_1) * section.S_c / section.I, "kN", source=dissertation("(2.19)"))


def elastic_shear(
    calc: Calculation, *, steel: SteelBeam, slab: Slab, connection: Connection, M_1: KNm, M_2: KNm
) -> Verdict:
    """`M_1` and `M_2` are the moments at the ends of the segment that holds the `connection`."""
    S_i, F = slab_force(section_of(steel, slab), M_1, M_2), connection.force
    calc.note(Text("Uplift at the beam's ends is not checked."))
    says = Text("A row carries {S} kN and resists {F} kN; connectors in it: {n}.", S=S_i, F=F, n=connection.n)
    return calc.require(S_i <= F, says)


def slab_shear(
    calc: Calculation,
    *,
    F: KN,
    L_v: Mm,
    b_i: MmOrZero,
    b_eff: Mm,
    t_c: Mm,
    concrete: Concrete,
    steel: Steel,
    A_sf: Mm2PerM | None = None,
    f_sd: MPa | None = None,
) -> Verdict:
    """The upright plane beside the beam, where the slab gains the force `F` over the length `L_v`."""
    calc.note(Text("Shear surfaces that pass round the connectors are not checked, and the deck is not counted."))
    calc.note(Text("The slab's own span between the beams is not part of this check."))
    fck, source = concrete.fck, EN4.clause("6.6.6")
    v = calc.step("v", 1000 * F * (b_i / b_eff) / (L_v * t_c), "MPa", source)
    v_max = calc.step("v_max", 0.3 * (1 - fck / 250) * fck / 1.5, "MPa", source)
    struts = Text("The shear in the slab is {v} MPa; its struts resist {most} MPa.", v=v, most=v_max)
    if v > v_max:
        return calc.require(v <= v_max, struts)
    cot = calc.step("cot θ", least(2, (v_max + sqrt(greatest(0, v_max**2 - v**2))) / v) if v.value else 2)
    f_sd = f_sd or Quantity("f_sd", steel.fyk / 1.15, "MPa")
    needed = calc.step("A_sf,req", 1000 * t_c * greatest(v / (f_sd * cot), 0.08 * sqrt(fck) / steel.fyk), "mm²/m")
    if A_sf is None:
        says = Text("Bars of {A} mm²/m must cross the beam; none are modelled or given.", A=needed)
        missing = ("transverse_steel_mm2_per_m",)
        return calc.conclude(Status.NOT_VERIFIED, Joined(struts, says), demand=needed, missing=missing)
    says = Text("Bars of {A} mm²/m must cross the beam, and {has} mm²/m do.", A=needed, has=A_sf)
    return calc.require(needed <= A_sf, Joined(struts, says))


def deflection(
    calc: Calculation,
    *,
    steel: SteelBeam,
    slab: Slab,
    L: Mm,
    q_ser: KNPerM,
    connection: Connection | None = None,
    propped: bool = False,
    deflection_ratio: Ratio | None = None,
) -> Verdict:
    """Without a `connection` it is that of the elastic beam, which does not slip."""
    section, source = section_of(steel, slab), dissertation("(2.43)-(2.45)")
    f = f_c = calc.step("f_c", 5 * q_ser * L**4 / (384 * E_S * section.I), "mm", source)
    if connection is not None:
        f_a = calc.step("f_a", 5 * q_ser * L**4 / (384 * E_S * steel.inertia), "mm")
        c = given("c", 0.5, "", Text("propped")) if propped else given("c", 0.3, "", Text("not propped"))
        f = calc.step("f", f_c + c * (1 - _degree(section, connection)) * (f_a - f_c), "mm", source)
    ratio = deflection_ratio or given("L/f", 250, "", Text("default"))
    if ratio < 150:
        raise Unverifiable(Text("The method allows no more deflection than L/150."), missing=("deflection_ratio",))
    f_lim = calc.step("f_lim", L / ratio, "mm")
    calc.note(Text("Creep, shrinkage and the stage of wet concrete are not included."))
    says = Text("The short-term composite deflection is {f} mm; the limit is {most} mm.", f=f, most=f_lim)
    return calc.require(f <= f_lim, says)
