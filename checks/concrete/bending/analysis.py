"""What the analysis may assume: flange widths, spans, imperfections, and the ductility that it relies on."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ...calculation import Calculation
from ...errors import BadValue
from ...term import Term, greatest, least, sqrt, within
from ...text import Text
from ...units import Count, Mm, MmOrZero, Ratio
from ...verdict import Status, Verdict
from ..profile import EN, NTP
from ..strengths import Materials
from .properties import E_S, tabulated
from .section import Array

Place = Literal["simple", "end", "inner", "support", "cantilever"]
Analysis = Literal["determinate", "continuous", "plastic"]
SPAN_SHARES = {"simple": 1.0, "end": 0.85, "inner": 0.7}


def overhangs(b_i: Array, l_0: Array) -> Array:
    """`overhang`, for screening."""
    return np.minimum(np.minimum(0.2 * b_i + 0.1 * l_0, 0.2 * l_0), b_i)


def overhang(calc: Calculation, side: int, b_i: Term, l_0: Term) -> Term:
    return calc.step(f"b_eff,{side}", least(0.2 * b_i + 0.1 * l_0, 0.2 * l_0, b_i), "mm", EN.clause("5.3.2.1(3)"))


def effective_flange_width(
    calc: Calculation,
    *,
    b_w: Mm,
    l: Mm,
    b_1: MmOrZero,
    b_2: MmOrZero | None = None,
    place: Place = "simple",
    l_next: Mm | None = None,
    method: Literal["en", "annex-d"] = "en",
    h: Mm | None = None,
    h_f: Mm | None = None,
    free_overhang: bool = False,
    cross_ribs: bool = False,
) -> Verdict:
    """b_1 and b_2 are half the clear distance to the next web, or a free overhang; without b_2 both sides are alike."""
    sides = list(enumerate((b_1, b_1 if b_2 is None else b_2), start=1))
    if method == "en":
        if place in SPAN_SHARES:
            zero_moments = SPAN_SHARES[place] * l
        else:
            zero_moments = 0.15 * (l + (l_next or l)) if place == "support" else l + 0.15 * (l_next or 0)
        if place != "simple":
            calc.note(Text("The distance between the points of zero moment is recalled and unconfirmed."))
        l_0 = calc.step("l_0", zero_moments, "mm", EN.clause("5.3.2.1(2)"))
        one, other = (overhang(calc, side, b_i, l_0) for side, b_i in sides)
    else:
        if h is None or h_f is None:
            raise BadValue(Text("the method of annex D needs h_mm and h_f_mm"))
        calc.show(h, h_f)
        if free_overhang:
            caps = [(6 if h_f >= 0.1 * h else 3 if h_f >= 0.05 * h else 0) * h_f]
        else:
            caps = [6 * h_f] if h_f < 0.1 * h and not cross_ribs else []
        source = NTP.clause("D.1.3.4")
        one, other = (calc.step(f"b_eff,{side}", least(l / 6, b_i, *caps), "mm", source) for side, b_i in sides)
    b_eff = calc.step("b_eff", b_w + one + other, "mm")
    return calc.conclude(Status.PASS, Text("The effective width is {b_eff} mm.", b_eff=b_eff), capacity=b_eff)


def effective_span(
    calc: Calculation, *, l_n: Mm, h: Mm, t_1: MmOrZero, t_2: MmOrZero | None = None, bearings: bool = False
) -> Verdict:
    """t_1 and t_2 are the widths of the supports; on `bearings` the span runs to their centres."""
    a_1, a_2 = (
        calc.step(f"a_{end}", t / 2 if bearings else least(h / 2, t / 2), "mm")
        for end, t in enumerate((t_1, t_1 if t_2 is None else t_2), start=1)
    )
    l_eff = calc.step("l_eff", l_n + a_1 + a_2, "mm", EN.clause("5.3.2.2"))
    calc.note(Text("The lengths a_1 and a_2 are recalled from the standard and are unconfirmed."))
    return calc.conclude(Status.PASS, Text("The effective span is {l_eff} mm.", l_eff=l_eff), capacity=l_eff)


def accidental_eccentricity(calc: Calculation, l: Term, l_0: Term, m: Term | None = None, axis: str = "") -> Term:
    lean = calc.step("α_h", within(2 / sqrt(l / 1000), 2 / 3, 1)) / 200
    if m is not None:
        lean = lean * calc.step("α_m", sqrt(0.5 * (1 + 1 / m)))
    calc.note(Text("The basic inclination of 1/200 is recalled from the standard and is unconfirmed."))
    return calc.step(f"e_i{axis}", calc.step("θ_i", lean, "", EN.clause("5.2(5)")) * l_0 / 2, "mm", EN.clause("5.2(7)"))


def imperfection(calc: Calculation, *, l: Mm, l_0: Mm | None = None, m: Count | None = None) -> Verdict:
    """The eccentricity of a member of length `l`, or of `m` members that lean together."""
    e_i = accidental_eccentricity(calc, l, l_0 or l, m)
    return calc.conclude(Status.PASS, Text("The imperfection is {e_i} mm.", e_i=e_i), capacity=e_i)


def neutral_axis_depth(
    calc: Calculation, *, materials: Materials, x: MmOrZero, d: Mm, analysis: Analysis = "determinate"
) -> Verdict:
    """`x` is the depth of the neutral axis at failure."""
    fck, kazakh = materials.concrete.fck, materials.profile.kazakh
    if analysis == "determinate":
        eps_cu = tabulated(materials.concrete, "ε_cu2")
        limit = calc.step(
            "ξ_lim", eps_cu / (eps_cu + 1000 * materials.steel_strength(calc) / E_S), "", NTP.clause("(7.1)")
        )
    else:
        calc.show(fck)
        source = NTP.table("B.2a") if kazakh else EN.clause("5.6")
        if analysis == "plastic":
            limit = calc.lookup("ξ_lim", 0.25 if kazakh or fck <= 50 else 0.15, "", Text("plastic analysis"), source)
        else:
            value = 0.45 if fck <= (35 if kazakh else 50) else 0.35
            limit = calc.lookup("ξ_lim", value, "", Text("a continuous member"), source)
    xi = calc.step("ξ", x / d)
    says = Text("At failure x/d is {xi}; {limit} is the most for a ductile section.", xi=xi, limit=limit)
    remedy = Text("Add compression steel, deepen the section, or use stronger concrete.")
    return calc.require(xi <= limit, says, otherwise=Status.WARN, remedy=remedy)


def moment_redistribution(
    calc: Calculation,
    *,
    materials: Materials,
    delta: Ratio,
    x: MmOrZero,
    d: Mm,
    ductility: Literal["A", "B", "C"] = "A",
    span_ratio: Ratio | None = None,
) -> Verdict:
    """`delta` is the redistributed moment over the elastic one, and `span_ratio` that of the adjacent spans."""
    concrete, source = materials.concrete, EN.clause("5.5(4)")
    k_1 = calc.lookup("k_1", 0.44 if concrete.fck <= 50 else 0.54, "", concrete.provenance, source)
    floor = calc.lookup(
        "k_5", 0.8 if ductility == "A" else 0.7, "", Text("ductility class {name}", name=ductility), source
    )
    by_depth = k_1 + 1.25 * (0.6 + 1.4 / tabulated(concrete, "ε_cu2")) * x / d
    least_delta = calc.step("δ_min", least(greatest(by_depth, floor), 1), "", source)
    says = Text(
        "The moment is reduced to {delta} of the elastic one; {limit} is the least.", delta=delta, limit=least_delta
    )
    verdict = calc.require(least_delta <= delta, says, remedy=Text("Redistribute less, or add compression steel."))
    if span_ratio is not None and not 0.5 <= span_ratio.value <= 2 and delta < 1:
        return verdict.unverified(Text("The rule covers only adjacent spans within a ratio of 2."))
    return verdict
