"""Whether the method covers a bonded bar at all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..calculation import Calculation
from ..term import Term
from ..text import Joined, Text
from ..units import Mm, MmOrZero, worded
from ..verdict import Status, Verdict
from .bond import Design
from .installing import Celsius, thickest_bar
from .mortars import Fixing

_NO_CLASS = Text("The old concrete has no known class of normal weight, from C12/15 or B15 up.")
GRAZING = Text("The hole is flatter than 45° to the drilled face, so its cover to that face is outside the method.")


@dataclass(frozen=True)
class Conditions:
    """Of the bar and its site. A limit whose value is None is taken as met, and the result says so."""

    # The thickness of the drilled member.
    h: Mm
    straight: bool = True
    lapped: bool = False
    ends_at_support: bool = False
    seismic: bool = False
    existing_crack: MmOrZero | None = None
    rib_height: MmOrZero | None = None
    coldest: Celsius | None = None
    hottest: Celsius | None = None
    long_term: Celsius | None = None
    # The hole is flatter than 45° to the face that it enters by.
    grazing: bool = False


def scope(calc: Calculation, *, fixing: Fixing, design: Design, conditions: Conditions) -> Verdict:
    fixing.declare(calc)
    calc.show(fixing.ds, conditions.h)
    calc.note(Text("Roughen the joint face. Shear across the joint and the old member's strength are not checked."))
    if broken := list(_broken(calc, fixing, design, conditions)):
        return calc.conclude(Status.FAIL, Joined(*broken))
    if beyond := list(beyond_the_method(conditions)):
        return calc.conclude(Status.NOT_VERIFIED, Joined(*beyond))
    if missing := [key for key, value in (("concrete", design.concrete), ("steel", design.steel)) if value is None]:
        says = Joined(*(_NO_CLASS if key == "concrete" else Text("{key} is not given.", key=key) for key in missing))
        return calc.conclude(Status.NOT_VERIFIED, says, missing=missing)
    pulled = design.bar_force is None or design.bar_force > 0
    if pulled and not (conditions.lapped or conditions.ends_at_support):
        says = Text(
            "The bar is in tension and laps no cast-in bar. It can break out a cone of concrete, which is not checked."
        )
        remedy = Text("If it ends at a support or in a compression zone, give it ends_at_support = true.")
        return calc.conclude(Status.WARN, says, remedy=remedy)
    return calc.conclude(Status.PASS, Text("The bar, the mortar and the old member are within the method's limits."))


def beyond_the_method(conditions: Conditions) -> Iterator[Text]:
    if conditions.h < 100:
        yield Text("The old member is {h} mm thick; below 100 mm it needs calculation and site tests.", h=conditions.h)
    if conditions.grazing:
        yield GRAZING
    if conditions.seismic:
        yield Text("Design for earthquakes needs tests or a separate approval.")


def _broken(calc: Calculation, fixing: Fixing, design: Design, conditions: Conditions) -> Iterator[Text]:
    if not conditions.straight:
        yield Text("The bar is bent within the old concrete, where it must be straight.")
    if fixing.method == "diamond" and fixing.mortar.name != "FIS EM":
        yield Text("Diamond drilling is allowed with FIS EM only.")
    if design.steel and not design.steel.ribbed:
        yield Text("The bond rules cover ribbed bars only, and {name} is smooth.", name=design.steel.name)
    ds = fixing.ds.value
    limits: tuple[tuple[Text, Term | None, float, float, str], ...] = (
        (Text("the bar's diameter"), fixing.ds, 8, thickest_bar(fixing), "mm"),
        (Text("the yield strength"), design.steel and design.steel.fyk, 400, 600, "MPa"),
        (Text("the rib height"), conditions.rib_height, 0.05 * ds, 0.07 * ds, "mm"),
        (Text("the crack width"), conditions.existing_crack, 0, 0.3, "mm"),
        (Text("the lowest service temperature"), conditions.coldest, -40, 80, "°C"),
        (Text("the highest service temperature"), conditions.hottest, -40, 80, "°C"),
        (Text("the long-term temperature"), conditions.long_term, -40, 50, "°C"),
    )
    unknown = []
    for what, value, low, high, symbol in limits:
        unit = worded(symbol)
        allowed = Text("{what}, from {low} to {high} {unit}", what=what, low=low, high=high, unit=unit)
        if value is None:
            unknown.append(allowed)
            continue
        calc.show(value)
        if value < low or value > high:
            yield Text("{value} {unit} is outside the limits for {allowed}.", value=value, unit=unit, allowed=allowed)
    if unknown:
        calc.note(Text("Not given, and taken as met: {limits}.", limits=Joined(*unknown, separator="; ")))
