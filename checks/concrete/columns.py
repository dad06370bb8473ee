"""The bars and links of columns and bored piles."""

from __future__ import annotations

import math
from typing import Literal

from ..calculation import Calculation
from ..term import given, greatest, least
from ..text import Text
from ..units import KN, Count, Mm, Mm2, MmOrZero, MPa
from ..verdict import Status, Verdict, governing
from .materials import Steel
from .profile import EN, NTP, Profile
from .strengths import steel_strength
from .tolerance import AREA_SHARE, on_distance

Zone = Literal["ordinary", "end", "lap"]
# Links close up at the laps of thicker bars than this.
THIN_LAPPED_BAR = 14.0


def bar_diameter(calc: Calculation, *, phi: Mm, b: Mm, profile: Profile) -> Verdict:
    """`b` is the least side."""
    if profile.kazakh:
        calc.show(b)
        phi_min = profile.choice("φ_min", 16 if b >= 250 else 12, "mm")
    else:
        phi_min = profile.choice("φ_min", 8, "mm")
    says = Text("The thinnest main bar is Ø{phi}; at least Ø{phi_min} is asked for.", phi=phi, phi_min=phi_min)
    remedy = Text("Use bars of Ø{phi_min} or more.", phi_min=phi_min)
    return calc.require(phi_min <= phi, says, otherwise=Status.WARN, remedy=remedy)


def min_steel(
    calc: Calculation,
    *,
    A_s: Mm2,
    A_c: Mm2,
    steel: Steel,
    profile: Profile,
    N_Ed: KN | None = None,
    fyd: MPa | None = None,
) -> Verdict:
    """Without the axial force, the part of the limit that geometry fixes, and the force that the bars cover."""
    source = EN.clause("9.5.2(2)")
    strength = fyd or steel_strength(calc, steel, profile)
    limit = 0.002 * A_c if N_Ed is None else greatest(0.1 * N_Ed * 1000 / strength, 0.002 * A_c)
    A_min = calc.step("A_s,min", limit, "mm²", source)
    if N_Ed is None:
        covered = calc.step("N_Ed,max", A_s * strength / 0.1 / 1000, "kN", source)
        says = Text(
            "The main bars give {A_s} mm²; at least {A_min} mm² is needed. "
            "With no axial_kN given, they cover an axial force of up to {covered} kN.",
            A_s=A_s,
            A_min=A_min,
            covered=covered,
        )
    else:
        says = Text("The main bars give {A_s} mm²; at least {A_min} mm² is needed.", A_s=A_s, A_min=A_min)
    remedy = Text("Add {more} mm² of main bars.", more=math.ceil(A_min.value - A_s.value))
    verdict = calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=remedy)
    if verdict.status is not Status.PASS or not profile.kazakh or A_s >= 0.004 * A_c * (1 - AREA_SHARE):
        return verdict
    advised = calc.step("A_s,advised", 0.004 * A_c, "mm²", NTP.table("9.1"))
    says = Text("The main bars give {A_s} mm²; {advised} mm² is advised under axial load.", A_s=A_s, advised=advised)
    return calc.require(advised <= A_s, says, otherwise=Status.WARN)


def max_steel(calc: Calculation, *, A_s: Mm2, A_c: Mm2, at_lap: bool = False) -> Verdict:
    A_max = calc.step("A_s,max", (0.08 if at_lap else 0.04) * A_c, "mm²", EN.clause("9.5.2(3)"))
    if at_lap:
        says = Text("The lapped bars add up to {A_s} mm²; {A_max} mm² is the most.", A_s=A_s, A_max=A_max)
        remedy = Text("Stagger the laps, use couplers, or enlarge the section.")
    else:
        says = Text("The main bars give {A_s} mm²; {A_max} mm² is the most.", A_s=A_s, A_max=A_max)
        remedy = Text("Enlarge the section, or show that the concrete can still be placed and compacted.")
    return calc.require(A_s <= A_max, says, tolerance=AREA_SHARE * A_max.value, remedy=remedy)


def bar_count(calc: Calculation, *, n: Count, corners: Count | None = None) -> Verdict:
    """`n` counts the corners that have a bar; in a round column, which has no `corners`, the bars."""
    if corners is None:
        n_min = given("n_min", 4, "", EN.clause("9.5.2(4)"))
        says = Text("The number of main bars is {n}; a round section needs at least {n_min}.", n=n, n_min=n_min)
        return calc.require(n_min <= n, says, remedy=Text("Use at least four bars, evenly spaced."))
    says = Text("There is a bar in {n} of the {corners} corners of the section.", n=n, corners=corners)
    return calc.require(corners <= n, says, remedy=Text("Put a bar in every corner."))


def link_diameter(calc: Calculation, *, phi_w: Mm, phi_max: Mm, welded_mesh: bool = False) -> Verdict:
    """`phi_w` is the link, `phi_max` the thickest main bar."""
    limit = given("φ_mesh", 5, "mm", Text("for welded mesh")) if welded_mesh else greatest(6, phi_max / 4)
    phi_min = calc.step("φ_w,min", limit, "mm", EN.clause("9.5.3(1)"))
    says = Text(
        "The links are Ø{phi_w}; round bars of Ø{phi_max} they need at least {phi_min} mm.",
        phi_w=phi_w,
        phi_max=phi_max,
        phi_min=phi_min,
    )
    return calc.require(phi_min <= phi_w, says, remedy=Text("Use links of {phi_min} mm or more.", phi_min=phi_min))


def link_spacing(
    calc: Calculation, *, s: Mm, phi_min: Mm, b: Mm, zone: Zone = "ordinary", chord_error: MmOrZero | None = None
) -> Verdict:
    """`b` is the least side. The `end` zone lies next to a beam or slab; a `lap` zone is of bars over 14 mm."""
    s_max = calc.step("s_cl,tmax", least(20 * phi_min, b, 400), "mm", EN.clause("9.5.3(3)"))
    if zone != "ordinary":
        s_max = calc.step("s_max", 0.6 * s_max, "mm", EN.clause("9.5.3(4)"))
    says = {
        "ordinary": Text("A length of {s} mm has no link; {s_max} mm is the most.", s=s, s_max=s_max),
        "end": Text("Links next to a beam or slab are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max),
        "lap": Text("Links at a lap are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max),
    }
    remedy = Text("Set the links here at most {pitch} mm apart.", pitch=math.floor(s_max.value + 1e-6))
    return calc.require(s <= s_max, says[zone], tolerance=on_distance(chord_error), remedy=remedy)


def links_in_lap(calc: Calculation, *, n: Count) -> Verdict:
    n_min = given("n_min", 3, "", EN.clause("9.5.3(4)"))
    says = Text("The number of links along a lap is {n}; at least {n_min} are needed.", n=n, n_min=n_min)
    return calc.require(n_min <= n, says, remedy=Text("Spread at least three links evenly over the lap."))


def crank(calc: Calculation, *, offset: Mm, length: Mm, chord_error: MmOrZero | None = None) -> Verdict:
    """A bar moves sideways by `offset` over `length` of the column."""
    most = calc.step("e_max", length / 12, "mm", EN.clause("9.5.3(5)"))
    says = Text("A bar is cranked at 1 in {run}; up to 1 in 12 its thrust may be ignored.", run=length / offset)
    remedy = Text("Design the links at the crank for its thrust, or make it {run} mm long.", run=12 * offset)
    return calc.require(offset <= most, says, otherwise=Status.WARN, tolerance=on_distance(chord_error), remedy=remedy)


def restraint(calc: Calculation, *, gap: MmOrZero, chord_error: MmOrZero | None = None) -> Verdict:
    """`gap` is clear, from a bar to the nearest one that a link holds."""
    most = given("a_max", 150, "mm", EN.clause("9.5.3(6)"))
    if gap > 0:
        says = Text(
            "A bar is {gap} mm from the nearest one that a link holds; {most} mm is the most.", gap=gap, most=most
        )
    else:
        says = Text("Every main bar is held by a link.")
    remedy = Text("Add a cross-tie or an inner link round this bar.")
    return calc.require(gap <= most, says, tolerance=on_distance(chord_error), remedy=remedy)


def unheld_corner(calc: Calculation) -> Verdict:
    says = Text("A corner bar lies in no bend of a link.")
    return calc.conclude(Status.FAIL, says, remedy=Text("Take the links round every corner bar."))


def bored_pile(calc: Calculation, *, A_c: Mm2, A_s: Mm2, n: Count, phi: Mm, gap: MmOrZero) -> Verdict:
    """`gap` is the widest clear gap between bars round the pile."""
    source = EN.clause("9.8.5")
    limit = 0.005 * A_c if A_c <= 0.5e6 else 2500 if A_c <= 1e6 else 0.0025 * A_c
    calc.show(A_c)
    A_min = calc.step("A_s,bpmin", limit, "mm²", EN.table("9.6N"))
    says = Text("The main bars give {A_s} mm²; at least {A_min} mm² is advised.", A_s=A_s, A_min=A_min)
    remedy = Text("Add {more} mm² of main bars.", more=math.ceil(A_min.value - A_s.value))
    cases = [calc.require(A_min <= A_s, says, otherwise=Status.WARN, tolerance=AREA_SHARE * A_min.value, remedy=remedy)]
    others = [
        (given("n_min", 6, "", source) <= n, Text("The number of main bars is {n}; at least 6 are advised.", n=n), 0),
        (given("φ_min", 16, "mm", source) <= phi, Text("A main bar is Ø{phi}; at least Ø16 is advised.", phi=phi), 0),
        (
            gap <= given("a_max", 200, "mm", source),
            Text("The main bars are up to {gap} mm apart in the clear; at most 200 mm is advised.", gap=gap),
            on_distance(),
        ),
    ]
    for condition, says, tolerance in others:
        verdict = calc.require(condition, says, otherwise=Status.WARN, tolerance=tolerance)
        if verdict.status is not Status.PASS:
            cases.append(verdict)
    worst = governing(cases)
    return worst.noting(*(case.message for case in cases if case is not worst and case.status is not Status.PASS))
