"""Cover to reinforcement, and the concrete class that an exposure calls for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Literal

from ..calculation import Calculation
from ..errors import Unverifiable
from ..tables import read_table
from ..term import Term, given, greatest, within
from ..text import Text
from ..units import Mm, MmOrZero, SignedMm
from ..verdict import Status, Verdict
from .materials import Concrete, Exposure
from .profile import EN, NTP, Profile
from .tolerance import on_distance

StructuralClass = Literal["S1", "S2", "S3", "S4", "S5", "S6"]
MILDEST = Exposure("X0", origin=Text("the mildest class, as none is given"))
HARSHEST = Exposure("XD3, XS3", origin=Text("the harshest classes, as none is given"))


@dataclass(frozen=True)
class Durability:
    """What sets the structural class, besides the exposure and the concrete."""

    slab: bool = False
    hundred_years: bool = False
    quality_control: bool = False
    structural_class: StructuralClass | None = None


@cache
def durability_rows() -> dict[str, dict[str, str]]:
    return {row["exposure"]: row for row in read_table(__file__, "durability-cover")}


def sets_cover(exposure: Exposure) -> bool:
    """Frost and chemical classes alone give no cover."""
    return any(name in durability_rows() for name in exposure.classes)


def _structural_class(calc: Calculation, name: str, concrete: Concrete, profile: Profile, of: Durability) -> Term:
    symbol = f"S({name})"
    if of.structural_class:
        return given(symbol, int(of.structural_class[1]), "", Text("stated structural class"))
    number: Term = given("S_50", 4, "", Text("structural class for 50 years"))
    if of.hundred_years:
        number = number + given("ΔS_life", 2, "", Text("design life of 100 years"))
    if not profile.kazakh:
        calc.show(concrete.fck)
        enough = float(durability_rows()[name]["fck_for_lower_class_mpa"])
        if concrete.fck >= enough:
            number = number - given("ΔS_fck", 1, "", Text("fck is at least {fck} MPa", fck=enough))
        if of.slab:
            number = number - given("ΔS_slab", 1, "", Text("slab geometry"))
        if of.quality_control:
            number = number - given("ΔS_control", 1, "", Text("special quality control of the concrete"))
        calc.note(Text("The steps between structural classes are recalled, and agree with secondary sources."))
    return calc.step(symbol, within(number, 1, 6), "", None if profile.kazakh else EN.table("4.3N"))


def _durability_cover(
    calc: Calculation, exposure: Exposure, concrete: Concrete, profile: Profile, of: Durability
) -> Term:
    covers = []
    for name in filter(durability_rows().__contains__, exposure.classes):
        number = _structural_class(calc, name, concrete, profile, of)
        calc.show(number)
        row = f"S{number.value:.0f}"
        cell = Text("class {row}, exposure {name} ({stated})", row=row, name=name, stated=exposure.provenance)
        source = NTP.table("9.10") if profile.kazakh else EN.table("4.4N")
        value = float(durability_rows()[name][row])
        if (own := profile.from_annex(f"c_min,dur({name},{row})")) is not None:
            value, source = own.value, own.origin or source
        covers.append(calc.lookup(f"c_min,dur({name})", value, "mm", cell, source))
    if not covers:
        reason = Text("Exposure {name} sets no cover; add its X0, XC, XD or XS class.", name=exposure.name)
        raise Unverifiable(reason, missing=("exposure",))
    return covers[0] if len(covers) == 1 else calc.step("c_min,dur", greatest(*covers), "mm")


def cover(
    calc: Calculation,
    *,
    c: SignedMm,
    phi: Mm,
    exposure: Exposure,
    concrete: Concrete,
    profile: Profile,
    durability: Durability = Durability(),
    dg: Mm | None = None,
    dc_dev: MmOrZero | None = None,
    chord_error: MmOrZero | None = None,
) -> Verdict:
    """Cover for bond and durability. With the allowance for deviation unstated, eating into it only warns."""
    c_min_b = calc.step("c_min,b", phi + 5 if dg is not None and dg > 32 else phi, "mm", EN.table("4.2"))
    if dg is None:
        calc.note(Text("The aggregate is taken to be at most 32 mm."))
    else:
        calc.show(dg)
    c_min_dur = _durability_cover(calc, exposure, concrete, profile, durability)
    c_min = calc.step("c_min", greatest(c_min_b, c_min_dur, 10), "mm", EN.clause("4.4.1.2"))
    c_nom = calc.step("c_nom", c_min + (dc_dev or profile.choice("Δc_dev", 10, "mm")), "mm", EN.clause("4.4.1.1"))
    calc.note(Text("Cover for fire is not checked."))
    tolerance = on_distance(chord_error)
    only_the_allowance = dc_dev is None and bool(c.value + tolerance >= c_min)
    if exposure.origin == MILDEST.origin:
        asks = Text("even the mildest exposure")
    elif exposure.origin == HARSHEST.origin:
        asks = Text("the harshest exposure")
    else:
        asks = Text("exposure {name}", name=exposure.name)
    if c < 0:
        says = Text(
            "It breaks the surface by {out} mm; {asks} needs {c} mm of cover.", out=-c.value, asks=asks, c=c_nom
        )
    else:
        says = Text(
            "Cover is {c} mm; {asks} needs {c_nom} mm nominal and {c_min} mm at the least.",
            c=c,
            asks=asks,
            c_nom=c_nom,
            c_min=c_min,
        )
    return calc.require(
        c_nom <= c,
        says,
        otherwise=Status.WARN if only_the_allowance else Status.FAIL,
        tolerance=tolerance,
        remedy=_move_in(c_nom.value - c.value),
    )


def specified_cover(calc: Calculation, *, c: SignedMm, c_spec: Mm, chord_error: MmOrZero | None = None) -> Verdict:
    says = Text("Cover is {c} mm; {c_spec} mm is specified.", c=c, c_spec=c_spec)
    return calc.require(c_spec <= c, says, tolerance=on_distance(chord_error), remedy=_move_in(c_spec.value - c.value))


def ground_cover(
    calc: Calculation, *, c: SignedMm, against: Literal["blinding", "soil"], chord_error: MmOrZero | None = None
) -> Verdict:
    cell = Text("cast on prepared ground or blinding") if against == "blinding" else Text("cast against soil")
    c_nom = calc.lookup("c_nom", 40 if against == "blinding" else 75, "mm", cell, EN.clause("4.4.1.3(4)"))
    says = Text("Cover to the ground is {c} mm; a face {cast} needs {c_nom} mm.", c=c, cast=cell, c_nom=c_nom)
    return calc.require(c_nom <= c, says, tolerance=on_distance(chord_error), remedy=_move_in(c_nom.value - c.value))


def _move_in(distance: float) -> Text:
    return Text("Move the bar {distance} mm further from the face.", distance=distance)


def class_for_exposure(calc: Calculation, *, concrete: Concrete, exposure: Exposure) -> Verdict:
    rows = [row for row in read_table(__file__, "exposure") if row["exposure"] in exposure.classes]
    row = max(rows, key=lambda row: float(row["min_fck_mpa"]))
    cell = Text("exposure {name} ({stated})", name=row["exposure"], stated=exposure.provenance)
    least_fck = calc.lookup("fck,min", float(row["min_fck_mpa"]), "MPa", cell, NTP.table("5.2"))
    return calc.require(
        least_fck <= concrete.fck,
        Text(
            "The concrete is {concrete}; exposure {exposure} calls for {least} or stronger.",
            concrete=concrete.name,
            exposure=row["exposure"],
            least=row["min_class"],
        ),
        otherwise=Status.WARN,
        remedy=Text("Use {least}.", least=row["min_class"]),
    )
