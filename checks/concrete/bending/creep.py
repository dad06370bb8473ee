"""Creep and shrinkage. Ages are in days; without an age `t` the final value is meant."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue, Unverifiable
from ...tables import read_table
from ...term import Term, cbrt, exp, greatest, least, sqrt
from ...text import Text
from ...units import Days, Mm, Mm2, MPaOrZero, Percent
from ...verdict import Status, Verdict
from ..materials import Concrete
from ..profile import EN, NTP, Profile
from .properties import Cement, mean_strength, strength_at_age

_ANNEX_B = EN.clause("B.1")
_DRYING = EN.table("3.2")


def notional_size(calc: Calculation, A_c: Term, u: Term) -> Term:
    """`u` is the perimeter that dries."""
    return calc.step("h_0", 2 * A_c / u, "mm", EN.clause("3.1.4(5)"))


def creep(
    calc: Calculation,
    *,
    concrete: Concrete,
    profile: Profile,
    RH: Term,
    h0: Term,
    t0: Term,
    t: Term | None = None,
    cement: Cement = "N",
    sigma_c: Term | None = None,
) -> Term:
    """φ(t, t0). `sigma_c` is the lasting compressive stress, where creep may be non-linear."""
    _require_humidity(RH, 20 if profile.kazakh else 40)
    if t is not None and t < t0:
        raise BadValue(Text("the age t is less than the age at loading t0"))
    fcm = mean_strength(concrete)
    a1, a2, a3 = (calc.step(f"α{n}", least(1, 35 / fcm) ** power) for n, power in enumerate((0.7, 0.2, 0.5), start=1))
    age = least(t0, 100) if profile.kazakh else t0
    if cement != "N":
        age = age * (9 / (2 + age**1.2) + 1) ** (1 if cement == "R" else -1)
    age = calc.step("t_0,adj", greatest(0.5, age), "days", _ANNEX_B)
    phi_RH = calc.step("φ_RH", (1 + a1 * (1 - RH / 100) / (0.1 * cbrt(h0))) * a2, "", _ANNEX_B)
    final = phi_RH * 16.8 / sqrt(fcm) / (0.1 + age**0.2)
    phi = calc.step("φ_∞", 1.2 * final if profile.kazakh and concrete.fck > 55 else final, "", _ANNEX_B)
    calc.note(Text("The formulas for creep are recalled from the standard and agree with secondary sources."))
    if t is not None:
        beta_H = calc.step("β_H", least(1.5 * (1 + (0.012 * RH) ** 18) * h0 + 250 * a3, 1500 * a3), "days", _ANNEX_B)
        phi = calc.step("φ(t)", phi * ((t - t0) / (beta_H + t - t0)) ** 0.3, "", _ANNEX_B)
    if sigma_c is not None:
        strength = strength_at_age(calc, concrete, t0, cement)
        if not profile.kazakh:
            strength = calc.step("fck(t)", greatest(strength - 8, 1) if t0 < 28 else concrete.fck, "MPa")
        k_s = calc.step("k_σ", sigma_c / strength)
        if k_s > 0.45:
            phi = calc.step("φ_nl", phi * exp(1.5 * (k_s - 0.45)), "", EN.clause("3.1.4(4)"))
    return phi


def shrinkage(
    calc: Calculation, *, concrete: Concrete, RH: Term, h0: Term, t: Term | None = None, ts: Term | None = None
) -> Term:
    """ε_cs in ‰, a positive number. `ts` is the end of moist curing."""
    _require_humidity(RH, 20)
    rows = read_table(__file__, "drying-shrinkage")
    humidities = [float(name[2:]) for name in rows[0] if name.startswith("rh")]
    by_class = [np.interp(RH.value, humidities, [float(row[f"rh{h:g}"]) for h in humidities]) for row in rows]
    nominal = float(np.interp(concrete.fck.value, [float(row["fck_mpa"]) for row in rows], by_class))
    calc.show(concrete.fck, RH, h0)
    eps_cd0 = calc.lookup("ε_cd,0", nominal, "‰", Text("interpolated by fck and RH"), _DRYING)
    size = float(np.interp(h0.value, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70)))
    drying = calc.lookup("k_h", size, "", Text("interpolated by h_0"), EN.table("3.3")) * eps_cd0
    autogenous = 2.5 * (concrete.fck - 10) / 1000
    if t is not None:
        dried = t if ts is None else greatest(t - ts, 0)
        drying = calc.step("β_ds", dried / (dried + 0.04 * h0**1.5)) * drying
        autogenous = calc.step("β_as", 1 - exp(-0.2 * sqrt(t))) * autogenous
    total = calc.step("ε_cd", drying, "‰") + calc.step("ε_ca", autogenous, "‰")
    return calc.step("ε_cs", total, "‰", EN.clause("3.1.4(6)"))


def _require_humidity(RH: Term, lowest: float) -> None:
    if not lowest <= RH.value <= 100:
        raise Unverifiable(
            Text("The method covers a relative humidity of {lowest} to 100 %, not {RH} %.", lowest=lowest, RH=RH)
        )


def _size(calc: Calculation, h0: Term | None, A_c: Term | None, u: Term | None) -> Term:
    if h0 is not None:
        return h0
    if A_c is None or u is None or not A_c > 0:
        raise BadValue(Text("give h0_mm, or both A_c_mm2 and u_mm"))
    return notional_size(calc, A_c, u)


def creep_coefficient(
    calc: Calculation,
    *,
    concrete: Concrete,
    profile: Profile,
    RH: Percent,
    t0: Days,
    h0: Mm | None = None,
    A_c: Mm2 | None = None,
    u: Mm | None = None,
    t: Days | None = None,
    cement: Cement = "N",
    sigma_c: MPaOrZero | None = None,
) -> Verdict:
    """The creep coefficient at the age `t`, or finally, of concrete loaded at the age `t0`."""
    size = _size(calc, h0, A_c, u)
    phi = creep(calc, concrete=concrete, profile=profile, RH=RH, h0=size, t0=t0, t=t, cement=cement, sigma_c=sigma_c)
    return calc.conclude(Status.PASS, Text("The creep coefficient is {phi}.", phi=phi), capacity=phi)


def shrinkage_strain(
    calc: Calculation,
    *,
    concrete: Concrete,
    RH: Percent,
    h0: Mm | None = None,
    A_c: Mm2 | None = None,
    u: Mm | None = None,
    t: Days | None = None,
    ts: Days | None = None,
) -> Verdict:
    """The shrinkage at the age `t`, or finally, of concrete that is kept moist until the age `ts`."""
    size = _size(calc, h0, A_c, u)
    strain = shrinkage(calc, concrete=concrete, RH=RH, h0=size, t=t, ts=ts)
    if t is None:
        return calc.conclude(Status.PASS, Text("The final shrinkage is {strain} ‰.", strain=strain), capacity=strain)
    final = calc.step("ε_cs,∞", shrinkage(Calculation(), concrete=concrete, RH=RH, h0=size).value, "‰")
    rest = calc.step("Δε_cs", final - strain, "‰", NTP.clause("6.1.4.5"))
    says = Text("The shrinkage at {t} days is {strain} ‰; {rest} ‰ is still to come.", t=t, strain=strain, rest=rest)
    return calc.conclude(Status.PASS, says, capacity=strain)
