"""The least ratio and the widest pitch of shear links."""

from __future__ import annotations

import math
from dataclasses import replace

from ...calculation import Calculation
from ...tables import read_table
from ...term import Term, given, least, sin
from ...text import Text
from ...units import KN, Mm
from ...verdict import Verdict, governing
from .. import beam_links
from ..profile import NTP
from ..strengths import Materials
from ..tolerance import AREA_SHARE, on_distance
from .strengths import Mix
from .webs import Links, Web, strut_resistance

# Up to a share of V_Rd,max: the widest pitch in effective depths, and in mm.
_PITCHES = ((1 / 5, 0.8, 300), (2 / 3, 0.6, 300), (math.inf, 0.3, 200))


def link_limits(
    calc: Calculation, *, V_Ed: KN, web: Web, links: Links, materials: Materials, s_t: Mm | None = None
) -> Verdict:
    """The Eurocode's limits, and under profile kz the manual's as well; the strictest governs."""
    concrete, steel = materials.concrete, materials.steel
    cases = [
        beam_links.link_ratio(
            calc, A_sw=links.A_sw, s=links.s, b_w=web.b_w, concrete=concrete, steel=steel, alpha=links.alpha
        ),
        beam_links.link_spacing(calc, s=links.s, d=web.d, alpha=links.alpha),
    ]
    if s_t is not None:
        cases.append(beam_links.leg_spacing(calc, s_t=s_t, d=web.d))
    cases = [replace(case, message=Text("In this web {says}", says=case.message)) for case in cases]
    if materials.profile.kazakh:
        cases.append(manual_limits(calc, V_Ed=V_Ed, web=web, links=links, materials=materials))
    return governing(cases)


def manual_limits(
    calc: Calculation, *, V_Ed: Term, web: Web, links: Links, materials: Materials, pitch: Term | None = None
) -> Verdict:
    """What the Kazakh manual adds. `pitch` is the widest gap, where that is not the mean pitch of `links`."""
    mix, pitch = Mix.of(materials), pitch or links.s
    steepest = given("cot θ", 1, "", Text("the angle at which the struts resist most"))
    share = calc.step("V_Ed/V_Rd,max", V_Ed / strut_resistance(calc, web, mix.nu * mix.fcd, steepest, links.alpha))
    depths, most = next(row[1:] for row in _PITCHES if share <= row[0])
    s_max = calc.step("s_max", least(depths * web.d, most), "mm", NTP.table("7.7"))
    says = Text("Links are {s} mm apart; under {V_Ed} kN the most is {s_max} mm.", s=pitch, V_Ed=V_Ed, s_max=s_max)
    remedy = Text("Set the links here at most {pitch} mm apart.", pitch=math.floor(s_max.value + 1e-6))
    cases = [calc.require(pitch <= s_max, says, tolerance=on_distance(), remedy=remedy)]
    for row in read_table(__file__, "min-link-ratio"):
        if float(row["fck_min_mpa"]) <= mix.fck.value <= float(row["fck_max_mpa"]):
            column = "rho_w_min_s240" if materials.steel.strength < 400 else "rho_w_min_s400_s500"
            cell = Text("{concrete} with {steel}", concrete=mix.concrete.name, steel=materials.steel.name)
            rho_min = calc.lookup("ρ_w,min", float(row[column]), "", cell, NTP.table("7.10"))
            rho = calc.step("ρ_w", links.A_sw / (links.s * web.b_w * sin(links.alpha)))
            says = Text("The links give a ratio of {rho}; at least {rho_min} is needed.", rho=rho, rho_min=rho_min)
            area = math.ceil(1000 * rho_min.value * web.b_w.value)
            remedy = Text("It needs links with legs of {area} mm² per metre.", area=area)
            cases.append(calc.require(rho_min <= rho, says, tolerance=AREA_SHARE * rho_min.value, remedy=remedy))
    return governing(cases)
