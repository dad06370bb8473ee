"""Setting the bar: how deep a dispenser reaches, the working and curing times, and the mortar needed."""

from __future__ import annotations

from typing import Annotated, Literal, NamedTuple, get_args

from ..calculation import Calculation
from ..term import Quantity, Term
from ..text import Joined, Text
from ..units import MmOrZero, Unit
from ..verdict import Status, Verdict
from .mortars import GUESSED_CELL, Fixing, Row, by_default, rows_of
from .names import STO

Celsius = Annotated[Term, Unit("°C", signed=True)]
Dispenser = Literal["manual", "battery", "pneumatic-small", "pneumatic-large"]
_DEEPEST_SB = 3000
_THICKEST = {"FIS EM": 40, "FIS SB": 32, "FIS V": 28, "FIS VS": 28}


class Reach(NamedTuple):
    depth: float
    guessed: bool


def thickest_bar(fixing: Fixing) -> int:
    return _THICKEST[fixing.mortar.name]


def reaches(fixing: Fixing) -> dict[str, Reach]:
    """By dispenser; 0 where it is not allowed. A diameter that is not listed takes the lesser of its neighbours."""
    # FIS V and FIS VS have the depths of FIS EM.
    mortar, ds = "FIS SB" if fixing.mortar.name == "FIS SB" else "FIS EM", fixing.ds.value
    cells = {
        (float(row["ds_mm"]), row["dispenser"]): Reach(float(row["l_v_max_mm"]), row["origin"] == "guess")
        for row in rows_of("max-depth")
        if row["mortar"] == mortar
    }
    if not 8 <= ds <= thickest_bar(fixing):
        raise fixing.unlisted()
    beside = max(size for size, _ in cells if size <= ds), min(size for size, _ in cells if size >= ds)
    return {name: min(cells.get((size, name), Reach(0, False)) for size in beside) for name in get_args(Dispenser)}


def dispensers_for(fixing: Fixing, l_v: Term) -> list[str]:
    return [name for name, reach in reaches(fixing).items() if l_v <= reach.depth]


def max_depth(
    calc: Calculation,
    *,
    fixing: Fixing,
    l_v: MmOrZero,
    dispenser: Dispenser | None = None,
    temperature: Celsius | None = None,
) -> Verdict:
    fixing.declare(calc)
    table, able = reaches(fixing), dispensers_for(fixing, l_v)
    used = dispenser or max(table, key=lambda name: table[name].depth)
    if any(table[name].guessed for name in (used, *([] if dispenser else able))):
        calc.note(GUESSED_CELL)
    l_max = calc.lookup("l_v,max", table[used].depth, "mm", Joined(used), fixing.table("depth"))
    says = Text("The hole is {l_v} mm deep; the dispenser {name} fills {l_max} mm.", l_v=l_v, name=used, l_max=l_max)
    if not table[used].depth:
        says = Text("The dispenser {name} is not allowed for Ø{ds}.", name=used, ds=fixing.ds)
    if dispenser is None and able:
        says = Joined(says, Text("No dispenser is given; these reach: {names}.", names=able))
    verdict = calc.require(l_v <= l_max, says)
    if fixing.mortar.name != "FIS SB" or not used.startswith("pneumatic"):
        return verdict
    if verdict.status is Status.FAIL:
        unsure = Text("The standard's table may allow up to 3000 mm, but cannot be read with certainty.")
        return verdict.unverified(unsure) if l_v <= _DEEPEST_SB else verdict
    pneumatic = dispenser is not None or all(name.startswith("pneumatic") for name in able)
    if pneumatic and temperature is not None and not -5 <= temperature.value <= 20:
        window = Text("With a pneumatic dispenser, FIS SB is sure to reach that only from -5 to 20 °C.")
        calc.show(temperature)
        return calc.conclude(Status.WARN, Joined(says, window), demand=l_v, capacity=l_max)
    return verdict


def curing_times(
    calc: Calculation, fixing: Fixing, temperature: Term, wet: bool | None
) -> tuple[Quantity | None, Quantity] | None:
    """Working time, where one is published, and curing time. A band's limit belongs to the colder band."""
    calc.show(temperature)
    band = next((row for row in fixing.rows("curing") if _within(row, temperature.value)), None)
    if band is None:
        return None
    cell, table = Text("{low} to {high} °C", low=band["t_from_C"], high=band["t_to_C"]), fixing.table("curing")
    working = calc.lookup("t_work", float(band["working_min"]), "min", cell, table) if band["working_min"] else None
    cured = calc.lookup("t_cure", float(band["curing_min"]), "min", cell, table)
    if band["wet_factor"] != "1" and wet is None:
        calc.note(by_default("wet_concrete", Text("dry concrete; wet concrete doubles the curing time")))
    if band["wet_factor"] != "1" and wet:
        cured = calc.step("t_cure,wet", float(band["wet_factor"]) * cured, "min", table)
    return working, cured


def _within(band: Row, temperature: float) -> bool:
    return float(band["t_from_C"]) <= temperature <= float(band["t_to_C"])


def curing(
    calc: Calculation, *, fixing: Fixing, temperature: Celsius | None = None, wet_concrete: bool | None = None
) -> Verdict:
    fixing.declare(calc)
    bands, name = fixing.rows("curing"), fixing.mortar.name
    window = Text(
        "{mortar} is set in concrete from {low} to {high} °C.",
        mortar=name,
        low=bands[0]["t_from_C"],
        high=bands[-1]["t_to_C"],
    )
    if temperature is None:
        says = Joined(window, Text("{key} is not given.", key="concrete_temperature_C"))
        return calc.conclude(Status.NOT_VERIFIED, says, missing=["concrete_temperature_C"])
    if (times := curing_times(calc, fixing, temperature, wet_concrete)) is None:
        return calc.conclude(Status.FAIL, Joined(window, Text("The concrete is at {t} °C.", t=temperature)))
    working, cured = times
    if name == "FIS EM" and temperature < 10:
        calc.note(Text("Warm the cartridge to at least {t} °C.", t=20))
    elif name == "FIS SB" and temperature < 0:
        calc.note(Text("Warm the cartridge to at least {t} °C.", t=15))
    elif name in ("FIS V", "FIS VS") and temperature >= 30:
        calc.note(Text("Cool the cartridge to between 15 and 20 °C."))
    load = Text("At {t} °C the bar may be loaded after {cured} min.", t=temperature, cured=cured)
    place = Text("Place it within {t} min.", t=working) if working else Text("No working time is published.")
    return calc.conclude(Status.PASS, Joined(load, place))


def volume_of(calc: Calculation, fixing: Fixing, l_v: Term) -> tuple[Quantity, Quantity, Quantity]:
    """The mortar for one hole, the injection mark and the length of the extension tube."""
    volume = calc.step("V", 0.95 * (fixing.cut(calc) ** 2 - fixing.ds**2) * l_v / 1000, "ml", STO.clause("8.9"))
    return volume, calc.step("l_m", l_v / 3, "mm", STO.clause("8.8")), calc.step("l_tube", l_v + 200, "mm")


def mortar_volume(calc: Calculation, *, fixing: Fixing, l_v: MmOrZero) -> Verdict:
    """The mortar for one hole. It is about a fifth more than the gap round the bar, so no waste is added."""
    fixing.declare(calc)
    volume, mark, tube = volume_of(calc, fixing, l_v)
    says = Text(
        "The Ø{d0} hole takes {V} ml of mortar. The injection mark is at {mark:.0f} mm, on a tube of {tube:.0f} mm.",
        d0=fixing.hole(calc),
        V=volume,
        mark=mark,
        tube=tube,
    )
    return calc.conclude(Status.PASS, says, demand=volume)
