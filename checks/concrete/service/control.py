"""Crack control without calculating a width: the minimum steel, and the tables of bar sizes and spacings."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...frozen import frozen_value
from ...tables import read_table
from ...term import Quantity, Term, given, greatest, least, within
from ...text import Joined, Text
from ...units import KN, KNm, Mm, Mm2, MPa, SignedKN
from ...verdict import Status, Verdict
from ..materials import Concrete, Exposure, Steel
from ..profile import EN, NTP, Profile, clause
from .analysis import NO_FORCE, Lasting, Tee, effective_depth, stresses
from .widths import width_limit

MINIMUM = clause(en="7.3.2", ntp="8.1.4.1")
TABLES = clause(en="7.3.3", ntp="8.1.4.1")
_BY_STRESS = Text("interpolated by the steel stress and the crack width")


@frozen_value
class Zone:
    """A web or a flange; `h` is a flange's width. A flange has `F_cr`, its tension just before cracking.

    `A_ct` is the concrete in tension then: all of it under `restraint`, else found for a rectangle unless given.
    """

    b: Mm
    h: Mm
    N: SignedKN = NO_FORCE
    restraint: bool = False
    fct_eff: MPa | None = None
    A_ct: Mm2 | None = None
    F_cr: KN | None = None

    def size_factor(self, calc: Calculation) -> Term:
        return calc.step("k", within(1 - 0.35 * (self.h - 300) / 500, 0.65, 1), "", MINIMUM)

    def stress_factor(self, calc: Calculation, fct: Term) -> Term:
        if self.restraint:
            return given("k_c", 1, "", Text("pure tension"))
        if self.F_cr is not None:
            return calc.step(
                "k_c", greatest(0.9 * 1e3 * self.F_cr / (self.in_tension(calc, fct) * fct), 0.5), "", MINIMUM
            )
        if not self.N.value:
            return given("k_c", 0.4, "", Text("bending"))
        h_star = calc.step("h*", least(self.h, 1000), "mm")
        k_1 = 1.5 if self.N.value > 0 else 2 * h_star / (3 * self.h)
        return calc.step(
            "k_c", within(0.4 * (1 - self._mean_stress / (k_1 * (self.h / h_star) * fct)), 0, 1), "", MINIMUM
        )

    @property
    def _mean_stress(self) -> Quantity:
        return Quantity("σ_c", 1e3 * self.N / (self.b * self.h), "MPa")

    def depth_in_tension(self, calc: Calculation, fct: Term) -> Term:
        if self.restraint or not self.N.value:
            return calc.step("h_t", self.h / 2, "mm")
        return calc.step("h_t", self.h * fct / greatest(2 * (fct + self._mean_stress), fct), "mm")

    def in_tension(self, calc: Calculation, fct: Term) -> Term:
        whole = self.restraint or self.F_cr is not None
        return self.A_ct or calc.step("A_ct", self.b * (self.h if whole else self.depth_in_tension(calc, fct)), "mm²")


def crack_min_steel(
    calc: Calculation,
    *,
    zone: Zone,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
    As: Mm2 | None = None,
    sigma_s: MPa | None = None,
) -> Verdict:
    """`As` lies in the zone in tension; under restraint it is that of both faces. `sigma_s` is fyk unless given."""
    fct = zone.fct_eff or (profile.choice("fct,eff", 3.0, "MPa") if profile.kazakh else concrete.fctm)
    force = zone.stress_factor(calc, fct) * zone.size_factor(calc) * fct * zone.in_tension(calc, fct)
    required = calc.step("A_s,min", force / (sigma_s or steel.fyk), "mm²", MINIMUM)
    if As is None:
        return calc.conclude(
            Status.PASS, Text("Crack control needs {required} mm².", required=required), demand=required
        )
    says = Text("Crack control needs {required} mm² in the tension zone; it has {As} mm².", required=required, As=As)
    return calc.require(required <= As, says, remedy=Text("Provide {required} mm² or more.", required=required))


def _from_table(name: str, column: str, sigma_s: float, w_lim: float) -> float | None:
    """None past the last filled cell."""
    rows, values = read_table(__file__, name), []
    widths = (0.2, 0.3, 0.4)
    for width in widths:
        title = f"{column}_w0{round(width * 10)}_mm"
        stress, cells = np.transpose([(float(row["sigma_s_mpa"]), float(row[title])) for row in rows if row[title]])
        values.append(np.interp(sigma_s, stress, cells, right=np.nan))
    exact = [value for width, value in zip(widths, values, strict=True) if abs(width - w_lim) < 1e-6]
    value = float(exact[0] if exact else np.interp(w_lim, widths, values, left=np.nan))
    return None if np.isnan(value) else value


def bar_rules(
    calc: Calculation,
    *,
    zone: Zone,
    d: Term,
    phi: Term,
    s: Term | None,
    sigma_s: Term,
    w_lim: Term,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
) -> Verdict:
    """A shortcut: it passes, or leaves the width to be calculated."""
    calc.show(sigma_s, w_lim, phi)
    fct, h = zone.fct_eff or concrete.fctm, zone.h
    if not (steel.ribbed and steel.strength <= 500):
        return calc.conclude(Status.NOT_VERIFIED, Text("The tables hold for ribbed bars up to grade 500 only."))
    if not 0.85 <= d.value / h.value <= 0.95:
        calc.note(Text("The tables are stated for rectangles with d/h from 0.85 to 0.95."))
    options: list[Verdict] = []
    if (tabled := _from_table("max-bar-diameter", "dia", sigma_s.value, w_lim.value)) is not None:
        size = calc.lookup("φ*", tabled, "mm", _BY_STRESS, EN.table("7.2N"))
        zone_depth = zone.stress_factor(calc, fct) * zone.depth_in_tension(calc, fct)
        if profile.kazakh:
            size = size * (fct / 3.0) * greatest(1, zone.size_factor(calc) * zone_depth / (4 * (h - d)))
        else:
            size = size * (fct / 2.9) * (h / (8 * (h - d)) if zone.restraint else zone_depth / (2 * (h - d)))
        size = calc.step("φ_max", size, "mm", TABLES)
        says = Text("At {sigma} MPa the tables allow Ø{size}; the bars are Ø{phi}.", sigma=sigma_s, size=size, phi=phi)
        options.append(calc.require(phi <= size, says, otherwise=Status.NOT_VERIFIED))
    if zone.restraint:
        calc.note(
            Text("That restraint asks for the rule on bar size is recalled from the standard and is unconfirmed.")
        )
    elif s is not None and (tabled := _from_table("max-bar-spacing", "spacing", sigma_s.value, w_lim.value)):
        widest = calc.lookup("s_max", tabled, "mm", _BY_STRESS, EN.table("7.3N"))
        says = Text(
            "At {sigma} MPa the tables allow a pitch of {widest} mm; it is {s} mm.", sigma=sigma_s, widest=widest, s=s
        )
        if not options or options[0].status is not Status.PASS:
            says = says if s <= widest else Joined(*(option.message for option in options), says)
            options = [calc.require(s <= widest, says, otherwise=Status.NOT_VERIFIED)]
    beyond = Text("A steel stress of {sigma} MPa is beyond the tables.", sigma=sigma_s)
    verdict = options[0] if options else calc.conclude(Status.NOT_VERIFIED, beyond)
    return verdict if verdict.status is Status.PASS else verdict.unverified(Text("Calculate the crack width."))


def crack_bar_rules(
    calc: Calculation,
    *,
    zone: Zone,
    d: Mm,
    phi: Mm,
    concrete: Concrete,
    steel: Steel,
    profile: Profile,
    s: Mm | None = None,
    sigma_s: MPa | None = None,
    M: KNm | None = None,
    As: Mm2 | None = None,
    lasting: Lasting | None = None,
    exposure: Exposure | None = None,
    w_lim: Mm | None = None,
) -> Verdict:
    """Give `sigma_s`, or the quasi-permanent `M` with `As` and `creep`. The minimum steel must be present."""
    if (w_lim is None and exposure is None) or d >= zone.h:
        raise BadValue(Text("give exposure or w_lim_mm, and d below h"))
    if sigma_s is None:
        if M is None or As is None:
            raise BadValue(Text("give sigma_s_MPa, or M_kNm with As_mm2"))
        shape = Tee(zone.b, zone.h, d, As).shape(calc)
        state = stresses(calc, shape, (lasting or Lasting()).ratio(calc, concrete), M, zone.N)
        sigma_s = calc.step("σ_s", state.in_steel(effective_depth(shape)), "MPa")
    limit = w_lim or width_limit(calc, exposure or Exposure(""))
    return bar_rules(
        calc,
        zone=zone,
        d=d,
        phi=phi,
        s=s,
        sigma_s=sigma_s,
        w_lim=limit,
        concrete=concrete,
        steel=steel,
        profile=profile,
    )


def crack_shear_links(calc: Calculation, *, V: KN, V_Rd_c: KN, A_sw: Mm2, s: Mm, b_w: Mm, d: Mm) -> Verdict:
    """`V` is quasi-permanent, and `A_sw` is all the legs of one set of links."""
    source = NTP.clause("8.1.5.1")
    rho_w = calc.step("ρ_w", A_sw / (s * b_w), "", source)
    sigma = calc.step("σ_sw,red", 1e3 * (V - 3 * V_Rd_c) / (rho_w * b_w * d), "MPa", source)
    stress, pitch = np.array([list(map(float, row.values())) for row in read_table(__file__, "link-spacing")]).T
    if sigma > stress[-1]:
        says = Text("The links' reduced stress in service is {sigma} MPa; at most 200 MPa is allowed.", sigma=sigma)
        limit = calc.lookup("σ_sw,max", stress[-1], "MPa", Text("the last row"), NTP.table("8.6"))
        return calc.require(sigma <= limit, says, remedy=Text("Use more or thicker links."))
    widest = calc.lookup(
        "s_max", float(np.interp(sigma.value, stress, pitch)), "mm", Text("interpolated"), NTP.table("8.6")
    )
    if s > widest and V_Rd_c >= V:
        says = Text(
            "A shear of {V} kN opens no inclined crack; the concrete alone resists {limit} kN.", V=V, limit=V_Rd_c
        )
        return calc.require(V_Rd_c >= V, says)
    says = Text("The links are {s} mm apart; inclined cracks allow {widest} mm.", s=s, widest=widest)
    return calc.require(
        s <= widest, says, tolerance=1, remedy=Text("Set the links at most {widest} mm apart.", widest=widest)
    )
