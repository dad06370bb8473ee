"""What the model holds, counted: bars by diameter, and dowels and connectors by product."""

from __future__ import annotations

import math
from collections import Counter, defaultdict

from ..checks.record import Record
from ..checks.schedule import Table
from ..checks.text import Plural, Text
from ..ifc_bridge.structure import Structure

_STEEL_KG_PER_M3 = 7850


def quantities(record: Record, structure: Structure) -> list[Table]:
    """A table for each kind that the model has."""
    tables = (
        _bars(record, structure),
        _products(record, "dowel", Text("Dowels")),
        _products(record, "connector", Text("Connectors")),
    )
    return [table for table in tables if table.rows or table.notes]


def _unread(record: Record, *kinds: str) -> list[Text]:
    n = sum(element.kind in kinds and not element.read for element in record.elements)
    note = Plural("{n} element was not read and is left out.", "{n} elements were not read and are left out.", n=n)
    return [note] if n else []


def _bars(record: Record, structure: Structure) -> Table:
    # The record gives an element one diameter, and a mesh may have two.
    steels = {element.id: element.steel or "" for element in record.elements}
    owners = [(each.kind, steels.get(each.element.id, "")) for each in structure.reinforcing]
    lengths: dict[tuple[str, float, str], list[float]] = defaultdict(list)
    bars = structure.bars
    for owner, diameter, length in zip(bars.owner.tolist(), bars.diameter.tolist(), bars.length.tolist(), strict=True):
        lengths[owners[owner][0], round(diameter, 2), owners[owner][1]].append(length / 1000)
    rows = []
    for (kind, diameter, steel), own in sorted(lengths.items()):
        per_metre = _STEEL_KG_PER_M3 * math.pi * (diameter / 1000) ** 2 / 4
        rows.append(
            {"kind": Text("Mesh wires") if kind == "mesh" else Text("Bars"), "diameter_mm": diameter, "steel": steel}
            | {"count": len(own), "length_m": sum(own), "mass_kg_per_m": per_metre, "mass_kg": sum(own) * per_metre}
        )
    columns = {
        "kind": Text("Kind"),
        "diameter_mm": Text("Diameter, mm"),
        "steel": Text("Steel"),
        "count": Text("Count"),
        "length_m": Text("Length, m"),
        "mass_kg_per_m": Text("Mass, kg/m"),
        "mass_kg": Text("Mass, kg"),
    }
    basis = Text("Lengths are along the centre line; steel is taken at {density} kg/m³.", density=_STEEL_KG_PER_M3)
    return Table("bars", Text("Bars"), columns, rows, [basis] * bool(rows) + _unread(record, "rebar", "mesh"))


def _products(record: Record, kind: str, title: Text) -> Table:
    read = [element for element in record.elements if element.kind == kind and element.read]
    counts = Counter[str]()
    for element in read:
        # Of a dowel in several parts, one carries the count.
        uncounted = 0 if kind == "dowel" else 1
        counts[element.product or element.name] += uncounted if element.count is None else element.count
    rows = [{"product": product, "count": n} for product, n in sorted(counts.items()) if n]
    return Table(kind, title, {"product": Text("Product"), "count": Text("Count")}, rows, _unread(record, kind))
