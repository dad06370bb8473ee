"""The main bars of beams, and the mesh of deep beams."""

from __future__ import annotations

import math
from typing import Literal

from ..calculation import Calculation
from ..term import greatest, least
from ..text import Text
from ..units import KNm, Mm, Mm2, Mm2PerM, MmOrZero
from ..verdict import Status, Verdict
from .materials import Concrete, Steel
from .profile import EN, NTP
from .strengths import Materials
from .tolerance import AREA_SHARE, on_distance

# A span shorter than this many depths is a deep beam.
DEEP_BEAM_RATIO = 3.0


def min_steel(calc: Calculation, *, A_s: Mm2, b_t: Mm, d: Mm, concrete: Concrete, steel: Steel) -> Verdict:
    limit = greatest(0.26 * concrete.fctm / steel.fyk, 0.0013) * b_t * d
    A_min = calc.step("A_s,min", limit, "mm²", EN.clause("9.2.1.1(1)"))
    says = Text("The tension bars give {A_s} mm²; at least {A_min} mm² is needed.", A_s=A_s, A_min=A_min)
    remedy = Text(
        "Add {more} mm²; with less, the section counts as unreinforced.", more=math.ceil(A_min.value - A_s.value)
    )
    return calc.require(A_min <= A_s, says, tolerance=AREA_SHARE * A_min.value, remedy=remedy)


def max_steel(calc: Calculation, *, A_s: Mm2, A_c: Mm2) -> Verdict:
    A_max = calc.step("A_s,max", 0.04 * A_c, "mm²", EN.clause("9.2.1.1(3)"))
    says = Text("The bars give {A_s} mm²; {A_max} mm² is the most.", A_s=A_s, A_max=A_max)
    remedy = Text("Enlarge the section to {A_c} mm², or take bars out.", A_c=math.ceil(A_s.value / 0.04))
    return calc.require(A_s <= A_max, says, tolerance=AREA_SHARE * A_max.value, remedy=remedy)


def support_top_steel(calc: Calculation, *, A_top: Mm2, A_span: Mm2) -> Verdict:
    """The clause is about moments; the areas provided stand in for them, so a shortfall only warns."""
    A_min = calc.step("A_top,min", 0.15 * A_span, "mm²", EN.clause("9.2.1.2(1)"))
    calc.note(Text("Areas of steel stand in for the moments that the clause compares: Ifcrete's own proxy."))
    says = Text("The top bars give {A_top} mm²; 15 % of the span's steel is {A_min} mm².", A_top=A_top, A_min=A_min)
    remedy = Text("Add {more} mm² of top bars for the partial fixity.", more=math.ceil(A_min.value - A_top.value))
    return calc.require(A_min <= A_top, says, otherwise=Status.WARN, tolerance=AREA_SHARE * A_min.value, remedy=remedy)


def support_top_moment(calc: Calculation, *, A_top: Mm2, d: Mm, M_span: KNm, materials: Materials) -> Verdict:
    """The clause itself, where the span's moment is known."""
    z = calc.step("z", 0.8 * d, "mm")
    needed = 0.15e6 * M_span / (z * materials.steel_strength(calc))
    A_min = calc.step("A_top,min", needed, "mm²", EN.clause("9.2.1.2(1)"))
    says = Text("The top bars give {A_top} mm²; 15 % of the span's moment needs {A_min} mm².", A_top=A_top, A_min=A_min)
    return calc.require(A_min <= A_top, says, otherwise=Status.WARN)


def support_bottom_steel(calc: Calculation, *, A_support: Mm2, A_span: Mm2, inner: bool = False) -> Verdict:
    """At an `inner` support only the bars that go 10φ into it count."""
    A_min = calc.step("A_support,min", 0.25 * A_span, "mm²", EN.clause("9.2.1.5" if inner else "9.2.1.4(1)"))
    if inner:
        says = Text(
            "Bottom bars of {A_s} mm² go 10φ into the support; a quarter of the span's steel is {A_min} mm².",
            A_s=A_support,
            A_min=A_min,
        )
        remedy = Text("Take more of the bottom bars at least 10φ past the face of the support.")
    else:
        says = Text(
            "Bottom bars of {A_s} mm² reach the support; a quarter of the span's steel is {A_min} mm².",
            A_s=A_support,
            A_min=A_min,
        )
        remedy = Text("Take more of the bottom bars into the support.")
    tolerance = AREA_SHARE * A_min.value
    return calc.require(A_min <= A_support, says, otherwise=Status.WARN, tolerance=tolerance, remedy=remedy)


def layer_alignment(calc: Calculation, *, offset: MmOrZero, phi: Mm, chord_error: MmOrZero | None = None) -> Verdict:
    calc.note(Text("The clause gives no tolerance; one bar diameter is Ifcrete's own."))
    says = Text(
        "Bars of successive layers are up to {offset} mm out of line; {phi} mm is tolerated.", offset=offset, phi=phi
    )
    remedy = Text("Set the bars one above another, so that concrete and a vibrator can pass.")
    return calc.require(offset <= phi, says, otherwise=Status.WARN, tolerance=on_distance(chord_error), remedy=remedy)


def nominal_bar(calc: Calculation, *, A_bar: Mm2, s: Mm, b_w: Mm) -> Verdict:
    A_min = calc.step("A_bar,min", 0.0015 * s * least(b_w / 2, 200), "mm²", NTP.clause("9.2.1.5"))
    says = Text("A nominal bar has {A_bar} mm²; at its pitch it needs {A_min} mm².", A_bar=A_bar, A_min=A_min)
    remedy = Text("Use thicker nominal bars, or more of them.")
    return calc.require(A_min <= A_bar, says, tolerance=AREA_SHARE * A_min.value, remedy=remedy)


def deep_beam_mesh(
    calc: Calculation,
    *,
    a_s: Mm2PerM,
    t: Mm,
    s: Mm | None = None,
    direction: Literal["horizontal", "vertical"] = "horizontal",
) -> Verdict:
    """One direction at one face. Its pitch `s` is mandatory, and its area a recommendation."""
    upright = direction == "vertical"
    a_min = calc.step("a_s,dbmin", greatest(0.001 * t * 1000, 150), "mm²/m", EN.clause("9.7(1)"))
    says = (
        Text("The vertical bars at a face give {a_s} mm²/m; {a_min} mm²/m is advised.", a_s=a_s, a_min=a_min)
        if upright
        else Text("The horizontal bars at a face give {a_s} mm²/m; {a_min} mm²/m is advised.", a_s=a_s, a_min=a_min)
    )
    remedy = Text("Provide a mesh of at least {a_min} mm²/m each way at each face.", a_min=a_min)
    area = calc.require(a_min <= a_s, says, otherwise=Status.WARN, tolerance=AREA_SHARE * a_min.value, remedy=remedy)
    if s is None:
        return area
    s_max = calc.step("s_max", least(2 * t, 300), "mm", EN.clause("9.7(2)"))
    says = (
        Text("The vertical bars at a face are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
        if upright
        else Text("The horizontal bars at a face are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
    )
    remedy = Text("Set the bars of the mesh at most {s_max} mm apart.", s_max=s_max)
    pitch = calc.require(s <= s_max, says, tolerance=on_distance(), remedy=remedy)
    return max(area, pitch, key=lambda verdict: verdict.gravity)
