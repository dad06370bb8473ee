"""The drilling schedule: a row for each group of like holes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from ....checks.bonded import installing
from ....checks.bonded.mortars import METHODS
from ....checks.bonded.names import STO
from ....checks.calculation import Calculation
from ....checks.errors import Unverifiable
from ....checks.schedule import Table
from ....checks.text import Joined, Plural, Text
from .. import vocabulary as keys
from .bars import BondedBar
from .survey import Joint

_SETTINGS = (keys.DRILLING, keys.GUIDE, keys.DISPENSER, keys.TEMPERATURE, keys.WET)
_COLUMNS = {
    "member": Text("Drilled member"),
    "count": Text("Holes"),
    "diameter_mm": Text("Bar Ø, mm"),
    "hole_diameter_mm": Text("Hole Ø, mm"),
    "depth_mm": Text("Depth, mm"),
    "mortar": Text("Mortar"),
    "drilling": Text("Drilling"),
    "dispenser": Text("Dispenser"),
    "mortar_volume_ml": Text("Mortar per hole, ml"),
    "total_volume_ml": Text("Mortar in all, ml"),
    "injection_mark_mm": Text("Injection mark, mm"),
    "extension_tube_mm": Text("Extension tube, mm"),
    "working_time_min": Text("Working time, min"),
    "curing_time_min": Text("Curing time, min"),
}


def drilling_schedule(joints: Iterable[Joint]) -> Table:
    notes = (
        Text("By {standard}. The volumes include waste.", standard=STO.title),
        Text(
            "The times need concrete_temperature_C, and are for dry concrete unless wet_concrete is given. "
            "A cell is empty where the standard has no value."
        ),
    )
    rows = [row for joint in joints for row in rows_of(joint)]
    return Table("bonded-drilling", Text("Drilling schedule"), _COLUMNS, rows, notes)


def rows_of(joint: Joint) -> Iterator[dict[str, Any]]:
    groups: dict[Any, list[BondedBar]] = {}
    for bar in joint.survey.bars if joint.mortar else ():
        settings = (given.value if (given := bar.inputs.values.get(key.name)) else None for key in _SETTINGS)
        ds = round(float(joint.context.structure.bars.diameter[bar.hole.bar]), 1)
        groups.setdefault((ds, round(bar.hole.depth), *settings), []).append(bar)
    structure = joint.context.structure
    for (ds, depth, *_), bars in groups.items():
        row: dict[str, Any] = dict.fromkeys(_COLUMNS)
        row |= {"member": structure.concrete[joint.old[0]].element.label, "count": len(bars), "mortar": joint.mortar}
        row |= {"diameter_mm": ds, "depth_mm": depth}
        row["elements"] = list(dict.fromkeys(structure.element_of_bar(bar.hole.bar).id for bar in bars))
        with suppress(Unverifiable):
            _fill(row, bars[0])
        yield row


def _fill(row: dict[str, Any], bar: BondedBar) -> None:
    """Stops at the first value that the standard does not give."""
    calc, fixing, l_v = Calculation(), bar.fixing, bar.seat.l_v
    fixing.declare(calc)
    guide = Text("a drill guide") if fixing.drill_guide else Text("no drill guide")
    row["drilling"] = Joined(METHODS[fixing.method], guide, separator=", ")
    row["hole_diameter_mm"] = fixing.hole(calc).value
    volume, mark, tube = (each.value for each in installing.volume_of(calc, fixing, l_v))
    row |= {"mortar_volume_ml": round(volume, 1), "total_volume_ml": round(volume * row["count"])}
    row |= {"injection_mark_mm": round(mark), "extension_tube_mm": round(tube)}
    row["dispenser"] = bar.inputs.get(keys.DISPENSER) or ", ".join(installing.dispensers_for(fixing, l_v)) or None
    temperature = bar.inputs.term(keys.TEMPERATURE, "T")
    if temperature and (times := installing.curing_times(calc, fixing, temperature, bar.inputs.get(keys.WET))):
        row |= {"working_time_min": times[0] and times[0].value, "curing_time_min": times[1].value}


def in_words(row: dict[str, Any]) -> Text:
    """A row as the note of a result."""
    cells = {key: "–" if cell is None else cell for key, cell in row.items()}
    return Plural(
        "Drill {n} hole Ø{d0} × {depth} mm for Ø{ds}: {V} ml of mortar each, dispenser {dispenser}, "
        "working time {working} min, curing time {curing} min.",
        "Drill {n} holes Ø{d0} × {depth} mm for Ø{ds}: {V} ml of mortar each, dispenser {dispenser}, "
        "working time {working} min, curing time {curing} min.",
        n=row["count"],
        d0=cells["hole_diameter_mm"],
        depth=cells["depth_mm"],
        ds=cells["diameter_mm"],
        V=cells["mortar_volume_ml"],
        dispenser=cells["dispenser"],
        working=cells["working_time_min"],
        curing=cells["curing_time_min"],
    )
