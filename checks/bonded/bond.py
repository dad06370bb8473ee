"""Bond strength, and verdicts while the force, the bond condition or a material is not given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Literal

from ..calculation import Calculation
from ..concrete.materials import (
    STRONGEST_CONCRETE,
    STRONGEST_STEEL,
    WEAKEST_CONCRETE,
    WEAKEST_STEEL,
    Concrete,
    Steel,
)
from ..concrete.profile import EN
from ..term import Quantity, Term, given, least
from ..text import Joined, Text
from ..units import MPaOrZero, SignedKN
from ..verdict import Status, Verdict, bounded
from .mortars import GUESSED_CELL, Fixing, by_default, rows_of

_NO_FORCE = given("N_Ed", 0, "kN", Text("the best case, as none is given"))


@dataclass(frozen=True)
class Design:
    """The old concrete, the bar's steel and its force, tension positive. What is None is not given."""

    concrete: Concrete | None = None
    steel: Steel | None = None
    bar_force: SignedKN | None = None
    bond: Literal["good", "poor"] | None = None
    class_mapping: Literal["cube", "label"] | None = None
    transverse_pressure: MPaOrZero | None = None
    # Of the bar that is lapped.
    cast_in_steel: Steel | None = None

    @property
    def tension(self) -> bool:
        return self.bar_force is None or self.bar_force.value >= 0

    @property
    def by_label(self) -> bool:
        return self.class_mapping == "label" and self.concrete is not None and self.concrete.b_class is not None


def over_unknowns(design: Design, check: Callable[[Design], Verdict], *, lapped: bool = False) -> Verdict:
    """Fails only if the best case of what is not given fails, and names the inputs that decide."""
    # By field: its key, and its worst and best value.
    ranges: dict[str, tuple[str, tuple[Any, Any]]] = {
        "bar_force": ("bar_force_kN", (None, _NO_FORCE)),
        "bond": ("bond", (None, "good")),
        "concrete": ("concrete", (WEAKEST_CONCRETE, STRONGEST_CONCRETE)),
        "steel": ("steel", (STRONGEST_STEEL, WEAKEST_STEEL)),
    }
    if lapped:
        ranges["cast_in_steel"] = ranges["steel"]
    unknown = [name for name in ranges if getattr(design, name) is None]
    cases = {
        picks: check(replace(design, **{name: ranges[name][1][i] for name, i in zip(unknown, picks, strict=True)}))
        for picks in product((0, 1), repeat=len(unknown))
    }
    matter = [
        ranges[name][0]
        for i, name in enumerate(unknown)
        if any(case.gravity != cases[(*picks[:i], 0, *picks[i + 1 :])].gravity for picks, case in cases.items())
    ]
    best, worst = (pick(cases.values(), key=lambda verdict: verdict.gravity) for pick in (min, max))
    verdict = bounded(best, worst, missing=dict.fromkeys(matter))
    return without_class(verdict) if design.concrete is None else verdict


def without_class(verdict: Verdict) -> Verdict:
    """Old concrete of no known class may be weaker than any that the tables hold."""
    if verdict.status is not Status.PASS:
        return verdict
    return verdict.unverified(Text("But the class of the old concrete is not known."), missing=["concrete"])


def table_class(calc: Calculation, design: Design) -> Concrete:
    """The EN class whose column of the bond tables counts."""
    concrete = design.concrete or WEAKEST_CONCRETE
    labels = {row["en_class"]: float(row["printed_label"][1:]) for row in rows_of("bond")}
    calc.show(concrete.fck)
    if concrete.b_class is None:
        return concrete if concrete.name in labels else replace(concrete, name="C50/60")
    if design.class_mapping is None:
        calc.note(by_default("class_mapping", Text("a B-class read as a cube strength")))
    if not design.by_label:
        return concrete if concrete.name in labels else replace(concrete, name="C50/60")
    name = [name for name, label in labels.items() if label <= concrete.b_class][-1]
    reading = Text("B{b} is read by the labels of the standard's tables, as {name}", b=concrete.b_class, name=name)
    calc.note(Joined(reading, ".", separator=""))
    return replace(concrete, name=name, reading=reading)


def _condition(calc: Calculation, design: Design) -> Quantity:
    if design.bond is None:
        calc.note(by_default("bond", Text("poor bond")))
    good = design.bond == "good"
    return calc.lookup(
        "η1", 1 if good else 0.7, "", Text("good bond") if good else Text("poor bond"), EN.clause("8.4.2")
    )


def mortar_bond(calc: Calculation, fixing: Fixing, design: Design) -> Quantity:
    concrete, drilling = table_class(calc, design), "diamond" if fixing.method == "diamond" else "percussive"
    for row in fixing.rows("bond"):
        in_range = float(row["ds_min_mm"]) <= fixing.ds.value <= float(row["ds_max_mm"])
        if in_range and (row["drilling"], row["en_class"]) == (drilling, concrete.name):
            if row["origin"] == "guess":
                calc.note(GUESSED_CELL)
            cell = Joined(concrete.name, f"Ø{row['ds_min_mm']}-{row['ds_max_mm']}", separator=", ")
            listed = calc.lookup("f_bd,0", float(row["f_bd_MPa"]), "MPa", cell, fixing.table("bond"))
            return calc.step("f_bd", _condition(calc, design) * listed, "MPa")
    raise fixing.unlisted()


def cast_in_bond(calc: Calculation, ds: Term, design: Design) -> Quantity:
    eta_2 = calc.step("η2", least(1, (132 - ds) / 100))
    f_bd = 2.25 * _condition(calc, design) * eta_2 * table_class(calc, design).fctk / 1.5
    return calc.step("f_bd,ci", f_bd, "MPa", EN.clause("8.4.2"))


def bond_strength(calc: Calculation, *, fixing: Fixing, design: Design) -> Verdict:
    """States f_bd, and warns where a B-class is overrated by the printed labels."""
    fixing.declare(calc)
    f_bd = mortar_bond(calc, fixing, design)
    says = Text("The design bond strength is {f_bd} MPa.", f_bd=f_bd)
    if design.by_label:
        cube = mortar_bond(Calculation(), fixing, replace(design, class_mapping="cube"))
        why = Text("That is by the printed labels; a B-class is a cube strength, which gives {f_bd} MPa.", f_bd=cube)
        return calc.conclude(Status.WARN, Joined(says, why), capacity=f_bd)
    verdict = calc.conclude(Status.PASS, says, capacity=f_bd)
    return without_class(verdict) if design.concrete is None else verdict
