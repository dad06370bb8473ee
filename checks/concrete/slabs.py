"""The thickness and the bars of solid slabs."""

from __future__ import annotations

import math
from typing import Literal

from ..calculation import Calculation
from ..term import Term, cot, given, greatest, least, sin, sqrt
from ..text import Text
from ..units import Degrees, Mm, Mm2, Mm2PerM, MmOrZero
from ..verdict import Status, Verdict, bounded, governing
from .materials import Concrete, Steel
from .profile import EN, NTP, Profile
from .tolerance import AREA_SHARE, on_distance

Use = Literal["roof", "residential", "public", "industrial", "moving-loads"]
USE_KEY = "slab_use"
_THICKNESS: dict[Use, tuple[float, Text]] = {
    "roof": (50, Text("a roof")),
    "residential": (60, Text("a residential floor")),
    "public": (60, Text("a public floor")),
    "industrial": (70, Text("an industrial floor")),
    "moving-loads": (120, Text("a slab under moving point loads")),
}
# The clause on free edges gives no pitch; an edge is taken as open where this length of it has no U-bar.
_OPEN_EDGE = 1000.0


def min_thickness(calc: Calculation, *, h: Mm, use: Use | None = None, point_supported: bool = False) -> Verdict:
    """Without its `use`, a slab is bounded by a roof and by moving point loads."""
    if point_supported:
        return _thickness(calc, h, 150, Text("a slab on point supports"))
    if use is not None:
        return _thickness(calc, h, *_THICKNESS[use])
    best, worst = _thickness(Calculation(), h, *_THICKNESS["roof"]), _thickness(calc, h, *_THICKNESS["moving-loads"])
    return bounded(best, worst, missing=[USE_KEY])


def _thickness(calc: Calculation, h: Term, limit: float, case: Text) -> Verdict:
    h_min = calc.lookup("h_min", limit, "mm", case, NTP.clause("9.9.2"))
    says = Text("It is {h} mm thick; the least for {case} is {h_min} mm.", h=h, case=case, h_min=h_min)
    remedy = Text("Make it {h_min} mm thick.", h_min=h_min)
    return calc.require(h_min <= h, says, tolerance=on_distance(), remedy=remedy)


def add_steel(needed: Term, provided: Term) -> Text:
    return Text("Add {more} mm²/m.", more=math.ceil(needed.value - provided.value))


def min_steel(calc: Calculation, *, A_s: Mm2PerM, d: Mm, concrete: Concrete, steel: Steel) -> Verdict:
    limit = greatest(0.26 * concrete.fctm / steel.fyk, 0.0013) * 1000 * d
    A_min = calc.step("A_s,min", limit, "mm²/m", EN.clause("9.3.1.1(1)"))
    says = Text("The main bars give {A_s} mm²/m; at least {A_min} mm²/m is needed.", A_s=A_s, A_min=A_min)
    return calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=add_steel(A_min, A_s))


def max_steel(calc: Calculation, *, A_s: Mm2PerM, h: Mm) -> Verdict:
    A_max = calc.step("A_s,max", 0.04 * 1000 * h, "mm²/m", EN.clause("9.3.1.1(1)"))
    says = Text("The bars give {A_s} mm²/m; {A_max} mm²/m is the most.", A_s=A_s, A_max=A_max)
    remedy = Text("Make the slab {h} mm thick, or take bars out.", h=math.ceil(A_s.value / 40))
    return calc.require(A_s <= A_max, says, tolerance=AREA_SHARE * A_max.value, remedy=remedy)


def secondary_steel(calc: Calculation, *, A_s: Mm2PerM, A_main: Mm2PerM) -> Verdict:
    A_min = calc.step("A_s,min", 0.2 * A_main, "mm²/m", EN.clause("9.3.1.1(2)"))
    says = Text(
        "The secondary bars give {A_s} mm²/m; a fifth of the main bars' {A_main} mm²/m is {A_min} mm²/m.",
        A_s=A_s,
        A_main=A_main,
        A_min=A_min,
    )
    return calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=add_steel(A_min, A_s))


def bar_spacing(
    calc: Calculation,
    *,
    s: Mm,
    h: Mm,
    profile: Profile,
    secondary: bool = False,
    peak_moment: bool = False,
    chord_error: MmOrZero | None = None,
) -> Verdict:
    if peak_moment:
        limit = least(3 * h, 400) if secondary else least(2 * h, 250)
        calc.note(Text("The closer limits at peak moments and point loads apply."))
    else:
        limit = (
            least(3.5 * h, profile.choice("s_cap", profile.secondary_spacing_cap, "mm"))
            if secondary
            else least(3 * h, 400)
        )
    s_max = calc.step("s_max", limit, "mm", EN.clause("9.3.1.1(3)"))
    if secondary:
        says = Text("Secondary bars are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
    else:
        says = Text("Main bars are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
    return calc.require(s <= s_max, says, tolerance=on_distance(chord_error), remedy=closer(s_max))


def closer(s_max: Term) -> Text:
    return Text("Set them at most {pitch} mm apart.", pitch=math.floor(s_max.value + 1e-6))


def support_steel(
    calc: Calculation,
    *,
    A_s: Mm2PerM,
    A_span: Mm2PerM,
    bars: Literal["bottom", "top-at-end", "top-at-inner"] = "bottom",
) -> Verdict:
    """The clause is about the steel required and about moments; the steel provided stands in, so it only warns."""
    share, place = {"bottom": (0.5, "(1)"), "top-at-end": (0.15, "(2)"), "top-at-inner": (0.25, "(2)")}[bars]
    A_min = calc.step("A_s,min", share * A_span, "mm²/m", EN.clause("9.3.1.2" + place))
    calc.note(Text("The steel provided in the span stands in for the steel required there, which may be less."))
    if bars == "bottom":
        says = Text(
            "Bottom bars of {A_s} mm²/m reach the support; half of the span's steel is {A_min} mm²/m.",
            A_s=A_s,
            A_min=A_min,
        )
        remedy = Text("Take more of the bottom bars into the support.")
    else:
        says = Text(
            "Top bars of {A_s} mm²/m reach a fifth of the span from the support; "
            "{percent} % of the span's steel is {A_min} mm²/m.",
            A_s=A_s,
            percent=100 * share,
            A_min=A_min,
        )
        remedy = Text("Add top bars for the partial fixity, reaching a fifth of the span from the face.")
    return calc.require(A_min <= A_s, says, otherwise=Status.WARN, tolerance=AREA_SHARE * A_min.value, remedy=remedy)


def corner_steel(calc: Calculation, *, A_top: Mm2PerM) -> Verdict:
    """The clause gives no amount."""
    calc.show(A_top)
    if A_top > 0:
        return calc.conclude(Status.PASS, Text("The restrained corner has top bars of {A_s} mm²/m.", A_s=A_top))
    says = Text("The corner is held down but has no top bars.")
    return calc.conclude(Status.FAIL, says, remedy=Text("Add a top mesh over the corner."))


def free_edge(calc: Calculation, *, h: Mm, leg: MmOrZero, open_length: MmOrZero, edge_bars: bool = True) -> Verdict:
    """`leg` is that of the U-bars, or 0 without any; `open_length` is the longest length of edge without one."""
    leg_min = calc.step("l_min", 2 * h, "mm", EN.clause("9.3.1.4"))
    remedy = Text("Close the edge with U-bars whose legs are {leg} mm long, round a bar at each face.", leg=leg_min)
    calc.show(open_length)
    if leg <= 0 or open_length > _OPEN_EDGE:
        says = Text("{length} mm of the edge has no U-bar or bent bar.", length=open_length)
        return calc.conclude(Status.WARN, says, remedy=remedy)
    if not edge_bars:
        return calc.conclude(Status.WARN, Text("There is not a bar along the edge at each face."), remedy=remedy)
    says = Text("The bars round the edge have legs of {leg} mm; {least} mm is advised.", leg=leg, least=leg_min)
    return calc.require(leg_min <= leg, says, otherwise=Status.WARN, tolerance=on_distance(), remedy=remedy)


def thick_enough_for_links(calc: Calculation, *, h: Mm) -> Verdict:
    h_min = given("h_min", 200, "mm", EN.clause("9.3.2(1)"))
    says = Text("The slab is {h} mm thick; with shear reinforcement it needs {h_min} mm.", h=h, h_min=h_min)
    remedy = Text("Thicken the slab, or show that it needs no shear reinforcement.")
    return calc.require(h_min <= h, says, tolerance=on_distance(), remedy=remedy)


def shear_steel(
    calc: Calculation,
    *,
    h: Mm,
    d: Mm,
    A_leg: Mm2,
    s_l: Mm,
    s_t: Mm,
    concrete: Concrete,
    steel: Steel,
    alpha: Degrees | None = None,
    bent_up: bool = False,
    s_l_mean: Mm | None = None,
    s_t_mean: Mm | None = None,
) -> Verdict:
    """Legs stand `s_l` apart along the span and `s_t` across it; where that varies, the ratio takes the means."""
    alpha = alpha or given("α", 90, "°", Text("default"))
    thickness = thick_enough_for_links(calc, h=h)
    along = calc.step("s_l,max", d if bent_up else 0.75 * d * (1 + cot(alpha)), "mm", EN.clause("9.3.2(4)"))
    across = calc.step("s_t,max", 1.5 * d, "mm", EN.clause("9.3.2(5)"))
    rho_min = calc.step("ρ_w,min", 0.08 * sqrt(concrete.fck) / steel.fyk, "", EN.clause("9.3.2(2)"))
    rho = calc.step("ρ_w", A_leg / ((s_l_mean or s_l) * (s_t_mean or s_t) * sin(alpha)), "", EN.clause("9.2.2(5)"))
    lengthwise = Text("The legs are {s} mm apart along the span; {s_max} mm is the most.", s=s_l, s_max=along)
    crosswise = Text("The legs are {s} mm apart across the span; {s_max} mm is the most.", s=s_t, s_max=across)
    ratio = Text("The legs give a ratio of {rho}; at least {rho_min} is needed.", rho=rho, rho_min=rho_min)
    return worst_of(
        thickness,
        calc.require(s_l <= along, lengthwise, tolerance=on_distance(), remedy=closer(along)),
        calc.require(s_t <= across, crosswise, tolerance=on_distance(), remedy=closer(across)),
        calc.require(rho_min <= rho, ratio, tolerance=AREA_SHARE * rho_min.value, remedy=Text("Use thicker links.")),
    )


def worst_of(*cases: Verdict) -> Verdict:
    """The governing one of several limits, which names the others that are broken too."""
    worst = governing(cases)
    others = (case for case in cases if case is not worst and case.status is not Status.PASS)
    return worst.noting(*(Text("Also, {message}", message=case.message) for case in others))
