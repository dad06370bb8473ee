"""How laps lie beside one another, the cross bars that hold them, and the laps of meshes and of large bars."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..calculation import Calculation
from ..term import Quantity, given, greatest
from ..text import Text
from ..units import Count, Mm, Mm2, Mm2PerM, MmOrZero, MPaOrZero, Percent, SignedMm, SignedMPa
from ..verdict import Status, Verdict, governing
from .bond import STRESS_KEY, bar_area
from .profile import EN
from .strengths import Materials
from .tolerance import AREA_SHARE, on_distance

LARGE_BAR = 32
_MM = on_distance()


def lap_arrangement(
    calc: Calculation,
    *,
    phi: Mm,
    l_0: Mm,
    gap: SignedMm | None = None,
    stagger: SignedMm | None = None,
    rho_1: Percent | None = None,
) -> Verdict:
    """`gap`: to the lap beside it. `stagger`: end to end, where laps are staggered. `rho_1`: for several layers."""

    def cases() -> Iterator[Verdict]:
        if gap is not None:
            least_gap = calc.step("a_min", greatest(2 * phi, 20), "mm", EN.clause("8.7.2(3)"))
            says = Text("Adjacent laps are {gap} mm apart; {least} mm is advised.", gap=gap, least=least_gap)
            yield calc.require(least_gap <= gap, says, otherwise=Status.WARN, tolerance=_MM)
        if stagger is not None:
            least_stagger = Quantity("s_min", 0.3 * l_0, "mm", source=EN.clause("8.7.2(3)"))
            says = Text("Adjacent laps are staggered by {s} mm; {least} mm is advised.", s=stagger, least=least_stagger)
            yield Calculation().require(least_stagger <= stagger, says, otherwise=Status.WARN, tolerance=_MM)
        if rho_1 is not None:
            most = given("ρ1,max", 50, "%", EN.clause("8.7.2(4)"))
            says = Text("{share} % of tension bars in several layers lap at one section; 50 % is advised.", share=rho_1)
            yield Calculation().require(rho_1 <= most, says, otherwise=Status.WARN, tolerance=0.5)

    alone = Text("No other lap lies beside this one.")
    verdict = governing(list(cases()) or [calc.conclude(Status.PASS, alone)])
    return verdict.noting(Text("Symmetry and the distance from peak moments are not checked."))


def lap_transverse_steel(
    calc: Calculation,
    *,
    phi: Mm,
    A_st_third: Mm2,
    pitch: Mm,
    needs_links: bool = False,
    has_links: bool = True,
    beyond_ends: MmOrZero | None = None,
) -> Verdict:
    """`A_st_third`: in the weaker outer third. `beyond_ends`: to the first cross bar past an end, in compression."""
    source = EN.clause("8.7.4.1(3)")
    half = calc.step("A_st,req", bar_area(calc, phi) / 2, "mm²", source)
    says = Text(
        "An outer third of the lap has {has} mm² of cross bars and needs {needs} mm².", has=A_st_third, needs=half
    )
    remedy = Text("Put links of {area} mm² in each outer third, at most 150 mm apart.", area=math.ceil(half.value))
    cases = [calc.require(half <= A_st_third, says, tolerance=AREA_SHARE * half.value, remedy=remedy)]
    says = Text("Cross bars in the outer thirds of the lap are {pitch} mm apart; 150 mm is the most.", pitch=pitch)
    cases.append(Calculation().require(pitch <= given("s_max", 150, "mm", source), says, tolerance=_MM, remedy=remedy))
    if needs_links and not has_links:
        says = Text("Over half the steel laps here, 10φ or less apart, so it needs links or U-bars.")
        cases.append(Calculation().conclude(Status.FAIL, says, remedy=remedy))
    if beyond_ends is not None:
        within = Quantity("a_max", 4 * phi, "mm", source=EN.clause("8.7.4.2(1)"))
        says = Text(
            "The first cross bar is {a} mm past the lap; it must be within {most} mm.", a=beyond_ends, most=within
        )
        cases.append(Calculation().require(beyond_ends <= within, says, tolerance=_MM))
    return governing(cases)


def layered_mesh_lap(
    calc: Calculation,
    *,
    a_s: Mm2PerM,
    rho_1: Percent,
    materials: Materials,
    sigma_sd: SignedMPa | None = None,
    fatigue: bool = False,
) -> Verdict:
    """Sheets laid one on the other, as against intermeshed."""
    if fatigue:
        return calc.conclude(Status.FAIL, Text("Under fatigue, sheets must be intermeshed, not laid one on the other."))
    calc.show(a_s)
    cell = Text("A_s/s above 1200 mm²/m") if a_s > 1200 else Text("A_s/s at most 1200 mm²/m")
    most = calc.lookup("ρ1,max", 60 if a_s > 1200 else 100, "%", cell, EN.clause("8.7.5.1(6)"))
    says = Text("{share} % of the mesh laps at one section; {most} % may.", share=rho_1, most=most)
    cases = [calc.require(rho_1 <= most, says, tolerance=0.5)]
    if sigma_sd is not None:
        calc = Calculation()
        limit = calc.step("σ_max", 0.8 * materials.steel_strength(calc), "MPa", EN.clause("8.7.5.1(4)"))
        says = Text("Layered sheets lap at {sigma} MPa; {limit} MPa is advised.", sigma=sigma_sd, limit=limit)
        cases.append(calc.require(sigma_sd <= limit, says, otherwise=Status.WARN))
    return governing(cases)


def secondary_mesh_lap(calc: Calculation, *, length: MmOrZero, phi: Mm, pitch: Mm) -> Verdict:
    """`pitch` is that of the main wires, which cross the lap."""
    calc.show(phi)
    if phi > 12:
        return calc.conclude(Status.NOT_VERIFIED, Text("The table of secondary laps ends at wires of 12 mm."))
    least, pitches = (150, 1) if phi <= 6 else (250, 2) if phi <= 8.5 else (350, 2)
    tabulated = calc.lookup("l_min", least, "mm", Text("wire of {phi} mm", phi=phi), EN.table("8.4"))
    required = calc.step("l_0", greatest(tabulated, pitches * pitch), "mm", EN.table("8.4"))
    says = Text("The secondary wires lap by {length} mm and need {required} mm.", length=length, required=required)
    remedy = Text("Overlap the sheets {more:.0f} mm further.", more=required.value - length.value)
    return calc.require(required <= length, says, tolerance=_MM, remedy=remedy)


def large_bar_lap(
    calc: Calculation, *, phi: Mm, least_size: Mm, materials: Materials, sigma_sd: SignedMPa | None = None
) -> Verdict:
    source = EN.clause("8.8(4)")
    calc.show(phi, least_size)
    if least_size + _MM >= 1000:
        says = Text("A bar of {phi} mm is lapped in a section of {size} mm, as it may be.", phi=phi, size=least_size)
        return calc.require(given("h_min", 1000, "mm", source) <= least_size, says, tolerance=_MM)
    limit = calc.step("σ_max", 0.8 * materials.steel_strength(calc), "MPa", source)
    if sigma_sd is None:
        says = Text(
            "A bar of {phi} mm should not be lapped unless it works at {limit:.0f} MPa or less.", phi=phi, limit=limit
        )
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=limit, missing=[STRESS_KEY])
    says = Text(
        "A bar of {phi} mm is lapped at {sigma} MPa; {limit} MPa is advised.", phi=phi, sigma=sigma_sd, limit=limit
    )
    return calc.require(
        abs(sigma_sd) <= limit, says, otherwise=Status.WARN, remedy=Text("Join the bars with couplers.")
    )


def large_bar_anchorage(
    calc: Calculation,
    *,
    phi: Mm,
    n_1: Count,
    n_2: Count,
    A_sh: Mm2,
    A_sv: Mm2,
    pitch: Mm,
    p: MPaOrZero | None = None,
) -> Verdict:
    """`n_1` layers of `n_2` bars. `A_sh` lies along the tension face, `A_sv` across it; `p` is transverse pressure."""
    if p is not None and p > 0:
        calc.show(p)
        return calc.conclude(
            Status.PASS, Text("The anchorage is under transverse compression and needs no extra links.")
        )
    source, area = EN.clause("8.8(6)"), bar_area(calc, phi)
    along, across = (
        Quantity("A_sh,req", 0.25 * area * n_1, "mm²", source=source),
        Quantity("A_sv,req", 0.25 * area * n_2, "mm²", source=source),
    )
    s_max = Quantity("s_max", 5 * phi, "mm", source=EN.clause("8.8(7)"))
    says_along = Text(
        "The anchorage has {has} mm² of links along the face and needs {needs} mm².", has=A_sh, needs=along
    )
    says_across = Text(
        "The anchorage has {has} mm² of links across the face and needs {needs} mm².", has=A_sv, needs=across
    )
    says_pitch = Text("Links in the anchorage are {pitch} mm apart; {most} mm is the most.", pitch=pitch, most=s_max)
    verdict = governing(
        [
            calc.require(along <= A_sh, says_along, tolerance=AREA_SHARE * along.value),
            Calculation().require(across <= A_sv, says_across, tolerance=AREA_SHARE * across.value),
            Calculation().require(pitch <= s_max, says_pitch, tolerance=_MM),
        ]
    ).noting(Text("These links must be in addition to those that shear needs."))
    if p is None and verdict.status is Status.FAIL:
        waived = Text("Transverse compression, or an end device, would waive that.")
        return verdict.unverified(waived, missing=["transverse_pressure_MPa"])
    return verdict
