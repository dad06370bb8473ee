"""The bars of walls. Areas are per metre, with both faces added up unless a face is named."""

from __future__ import annotations

import math
from typing import Annotated

from ..calculation import Calculation
from ..term import Term, given, greatest, least
from ..text import Text
from ..units import Count, Mm, Mm2PerM, MmOrZero, Unit
from ..verdict import Status, Verdict
from .profile import EN, NTP, Profile
from .slabs import add_steel, closer
from .tolerance import AREA_SHARE, on_distance

SquareMetres = Annotated[Term, Unit("m²")]
# Above this share of the section, vertical bars need links as a column's do.
HEAVY = 0.02
# A wall with no more than this multiple of the minimum is taken to be governed by it.
_MINIMUM_GOVERNS = 1.5


def _section(calc: Calculation, t: Term) -> Term:
    return calc.step("A_c", 1000 * t, "mm²/m")


def vertical_steel(
    calc: Calculation, *, A_sv: Mm2PerM, t: Mm, A_face: Mm2PerM | None = None, central: bool = False
) -> Verdict:
    """`A_face` is the steel at the face that has less; `central` says that there is one mesh, in the middle."""
    A_min = calc.step("A_s,vmin", 0.002 * _section(calc, t), "mm²/m", EN.clause("9.6.2(1)"))
    says = Text("the vertical bars give {A_s} mm²/m; at least {A_min} mm²/m is needed.", A_s=A_sv, A_min=A_min)
    total = calc.require(A_min <= A_sv, says, tolerance=AREA_SHARE * A_min.value, remedy=add_steel(A_min, A_sv))
    if total.status is not Status.PASS:
        return total
    if central:
        says = Text("the vertical bars give {A_s} mm²/m in one central mesh, not half at each face.", A_s=A_sv)
        return calc.conclude(Status.WARN, says, demand=A_min, capacity=A_sv, remedy=Text("Put a mesh at each face."))
    if A_face is None:
        return total
    half = calc.step("A_face,min", A_min / 2, "mm²/m", EN.clause("9.6.2(2)"))
    says = Text(
        "the vertical bars at one face give {A_s} mm²/m; half the minimum is {half} mm²/m.", A_s=A_face, half=half
    )
    face = calc.require(half <= A_face, says, tolerance=AREA_SHARE * half.value, remedy=add_steel(half, A_face))
    if face.status is Status.PASS:
        return total
    if A_sv <= _MINIMUM_GOVERNS * A_min:
        return face
    return face.at_most(Status.WARN, Text("That binds only where the minimum governs, and this wall has much more."))


def most_vertical_steel(calc: Calculation, *, A_sv: Mm2PerM, t: Mm, at_lap: bool = False) -> Verdict:
    A_max = calc.step("A_s,vmax", (0.08 if at_lap else 0.04) * _section(calc, t), "mm²/m", EN.clause("9.6.2(1)"))
    if at_lap:
        says = Text("lapped vertical bars add up to {A_s} mm²/m; {A_max} mm²/m is the most.", A_s=A_sv, A_max=A_max)
    else:
        says = Text("the vertical bars give {A_s} mm²/m; {A_max} mm²/m is the most.", A_s=A_sv, A_max=A_max)
    remedy = Text("Thicken the wall, or show that the concrete can still be placed and compacted.")
    return calc.require(A_sv <= A_max, says, tolerance=AREA_SHARE * A_max.value, remedy=remedy)


def horizontal_steel(calc: Calculation, *, A_sh: Mm2PerM, A_sv: Mm2PerM, t: Mm, bare_face: bool = False) -> Verdict:
    """`bare_face` says that a face has vertical bars and no horizontal ones."""
    A_min = calc.step("A_s,hmin", greatest(0.25 * A_sv, 0.001 * _section(calc, t)), "mm²/m", EN.clause("9.6.3(1)"))
    says = Text("the horizontal bars give {A_s} mm²/m; at least {A_min} mm²/m is needed.", A_s=A_sh, A_min=A_min)
    total = calc.require(A_min <= A_sh, says, tolerance=AREA_SHARE * A_min.value, remedy=add_steel(A_min, A_sh))
    if total.status is not Status.PASS or not bare_face:
        return total
    says = Text("one face has vertical bars but no horizontal ones.")
    return calc.conclude(Status.FAIL, says, remedy=Text("Put horizontal bars at each face."))


def bar_spacing(
    calc: Calculation, *, s: Mm, t: Mm, profile: Profile, horizontal: bool = False, chord_error: MmOrZero | None = None
) -> Verdict:
    tolerance = on_distance(chord_error)
    if horizontal:
        s_max = given("s_max", 400, "mm", EN.clause("9.6.3(2)"))
        says = Text("{s} mm of the height has no horizontal bar; {s_max} mm is the most.", s=s, s_max=s_max)
        return calc.require(s <= s_max, says, tolerance=tolerance, remedy=closer(s_max))
    s_max = calc.step("s_max", least(3 * t, 400), "mm", EN.clause("9.6.2(3)"))
    says = Text("{s} mm of the length has no vertical bar; {s_max} mm is the most.", s=s, s_max=s_max)
    verdict = calc.require(s <= s_max, says, tolerance=tolerance, remedy=closer(s_max))
    if verdict.status is not Status.PASS or not profile.kazakh:
        return verdict
    # The manual gives 2t in one clause and 3t in another.
    advised = calc.step("s_advised", least(2 * t, 400), "mm", NTP.clause("9.2.1.5"))
    says = Text("vertical bars are {s} mm apart; at most {advised} mm is advised.", s=s, advised=advised)
    return calc.require(s <= advised, says, otherwise=Status.WARN, tolerance=tolerance, remedy=closer(advised))


def needs_links_at_face(*, phi: float, cover: float, welded_mesh: bool) -> bool:
    """For main bars that lie outermost. The cover has the benefit of the measuring tolerance."""
    return not (welded_mesh or (phi <= 16 and cover + on_distance() > 2 * phi))


def link_density(calc: Calculation, *, n: Count, area: SquareMetres) -> Verdict:
    """`n` links stand in `area` square metres of wall."""
    density = calc.step("n_w", n / area, "1/m²")
    least_density = given("n_w,min", 4, "1/m²", EN.clause("9.6.4(2)"))
    says = Text("the main bars lie outermost, with {density} links per m²; at least 4 are needed.", density=density)
    remedy = Text(
        "Add {more} links, or put the horizontal bars outside.", more=math.ceil(4 * area.value - n.value - 1e-6)
    )
    return calc.require(least_density <= density, says, tolerance=4 * AREA_SHARE, remedy=remedy)


def no_links(calc: Calculation, *, A_sv: Mm2PerM, t: Mm) -> Verdict:
    limit = calc.step("A_s,v,free", HEAVY * _section(calc, t), "mm²/m", EN.clause("9.6.4(1)"))
    says = Text(
        "the vertical bars give {A_s} mm²/m and have no links; above {limit} mm²/m they need them.",
        A_s=A_sv,
        limit=limit,
    )
    return calc.require(A_sv <= limit, says, remedy=Text("Link the two faces as in a column."))
