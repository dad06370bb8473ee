"""Bends: the mandrel, the concrete inside the bend, and the ends of links."""

from __future__ import annotations

from typing import Literal

from ..calculation import Calculation
from ..term import Quantity, given, greatest
from ..text import Text
from ..units import KN, Degrees, Mm, MmOrZero, SignedMm
from ..verdict import Status, Verdict, governing
from .bond import bar_area
from .profile import EN
from .strengths import Materials
from .tolerance import on_distance

Welding = Literal["none", "clear-of-bend", "in-bend", "in-bend-annex-b"]
# A hook drawn a degree or two short of 135° is still that hook.
HOOK_DEGREES = 132


def mandrel_diameter(
    calc: Calculation, *, phi: Mm, r: Mm, weld: Welding = "none", chord_error: MmOrZero | None = None
) -> Verdict:
    """`r` is the radius of the centre line; `weld` says where a weld lies in a bar bent after welding."""
    table = EN.table("8.1N")
    k = calc.lookup(
        "k", 4 if phi <= 16 else 7, "", Text("φ at most 16 mm") if phi <= 16 else Text("φ above 16 mm"), table
    )
    if weld != "none":
        calc.note(Text("The mandrels for bars bent after welding are partly recalled, and unconfirmed."))
        k = greatest(k, calc.lookup("k_weld", 20 if weld == "in-bend" else 5, "", Text("bent after welding"), table))
    least = calc.step("φ_m,min", k * phi, "mm", table)
    mandrel = calc.step("φ_m", 2 * r - phi, "mm")
    return calc.require(
        least <= mandrel,
        Text("It is bent round {mandrel} mm and needs a mandrel of {least} mm.", mandrel=mandrel, least=least),
        # An error in the radius counts twice in the diameter.
        tolerance=on_distance(chord_error and 2 * chord_error),
        remedy=Text("Bend it to a centre-line radius of {r} mm.", r=(least.value + phi.value) / 2),
    )


def mandrel_concrete(
    calc: Calculation,
    *,
    phi: Mm,
    r: Mm,
    a_b: Mm,
    materials: Materials,
    F_bt: KN | None = None,
    chord_error: MmOrZero | None = None,
) -> Verdict:
    """Crushing inside the bend. Without the force at its start, it passes at the yield force or is left open."""
    source = EN.clause("8.3(3)")
    force = F_bt or calc.step("F_bt", bar_area(calc, phi) * materials.steel_strength(calc) / 1000, "kN")
    fcd = materials.compressive_strength(calc, highest_fck=55)
    least = calc.step("φ_m,min", 1000 * force * (1 / a_b + 1 / (2 * phi)) / fcd, "mm", source)
    mandrel = calc.step("φ_m", 2 * r - phi, "mm")
    tolerance = on_distance(chord_error and 2 * chord_error)
    says = Text(
        "It is bent round {mandrel} mm; at {force} kN the concrete in the bend needs {least} mm.",
        mandrel=mandrel,
        force=force,
        least=least,
    )
    if F_bt is not None or least <= mandrel + tolerance:
        remedy = Text("Bend it round {least:.0f} mm, or lay a cross bar of its size in the bend.", least=least)
        return calc.require(least <= mandrel, says, tolerance=tolerance, remedy=remedy)
    carried = calc.step("F_bt,max", force * mandrel / least, "kN")
    because = Text("That is the yield force; as drawn the bend takes {carried} kN.", carried=carried)
    return calc.require(least <= mandrel, says).unverified(because, missing=["bend_force_kN"])


def link_tail(
    calc: Calculation,
    *,
    phi: Mm,
    angle: Degrees,
    tail: MmOrZero,
    sharp: bool = False,
    chord_error: MmOrZero | None = None,
) -> Verdict:
    """The straight end after a link's last bend. From a `sharp` corner, some of it would go into the bend."""
    calc.show(angle)
    length = greatest(5 * phi, 50) if angle >= HOOK_DEGREES else greatest(10 * phi, 70)
    required = calc.step("l_min", length, "mm", EN.clause("8.5(2)"))
    verdict = calc.require(
        required <= tail,
        Text(
            "The tail after its {angle:.0f}° bend is {tail} mm and needs {required} mm.",
            angle=angle,
            tail=tail,
            required=required,
        ),
        tolerance=on_distance(chord_error),
        remedy=Text("Lengthen the tail by {more:.0f} mm.", more=required.value - tail.value),
    )
    if sharp and verdict.status is Status.PASS and tail < required + 2.5 * phi:
        return verdict.unverified(Text("The bend is drawn as a sharp corner, and a real one may leave too little."))
    return verdict


def welded_link_end(
    calc: Calculation, *, phi: Mm, phi_t: Mm, overhang: SignedMm, c: SignedMm, second_bar_at: Mm | None = None
) -> Verdict:
    """A straight link end held by one welded cross bar, or by two that are `second_bar_at` apart."""
    source, tolerance = EN.clause("8.5(2)"), on_distance()
    two = second_bar_at is not None and max(2 * phi.value, 20) - tolerance <= second_bar_at.value <= 50 + tolerance
    if second_bar_at is not None:
        calc.show(second_bar_at)
    least = calc.step("φ_t,min", (0.7 if two else 1.4) * phi, "mm", source)
    least_cover = Quantity("c_min", greatest(3 * phi, 50), "mm", source=source)
    size = Text("Its end is welded to a bar of {phi_t} mm and needs one of {least} mm.", phi_t=phi_t, least=least)
    reach = Text("Its end stands {overhang} mm past the welded bar and needs 10 mm.", overhang=overhang)
    covered = Text("Its welded end has {c} mm of cover and needs {least} mm.", c=c, least=least_cover)
    return governing(
        [
            calc.require(least <= phi_t, size),
            Calculation().require(given("a_min", 10, "mm", source) <= overhang, reach, tolerance=tolerance),
            Calculation().require(least_cover <= c, covered, tolerance=tolerance),
        ]
    )
