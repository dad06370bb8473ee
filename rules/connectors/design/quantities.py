"""The schedule of connectors: those that each beam has, and those that it needs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ....checks.errors import Unverifiable
from ....checks.schedule import Table
from ....checks.text import Text
from . import beam_cases
from .scheme import Scheme


def row_of(scheme: Scheme, *, loads_read: bool) -> dict[str, object]:
    beam, total = scheme.floor.bay.girder.member.element, len(scheme.layout.connectors)
    row: dict[str, object] = {
        "beam": beam.label,
        "product": ", ".join(kind.name for kind in scheme.types),
        "modelled": total if scheme.floor.modelled else 0,
        "unmodelled": 0 if scheme.floor.modelled else total,
        "per_shear_span": None,
        "needed_per_shear_span": None,
        "for_full_connection": None,
        "elements": [beam.id],
    }
    with suppress(Unverifiable):
        if loads_read:
            beam_cases.section_of(scheme)
            row["per_shear_span"] = min(len(scheme.weaker_span(each)) for each in scheme.loads.ultimate)
            row |= _plastic(scheme) if scheme.ductile else _elastic(scheme)
    return row


def _plastic(scheme: Scheme) -> dict[str, int | None]:
    cases = [{step.symbol: step.value for step in each.verdict.steps} for each in beam_cases.connection_degree(scheme)]
    needed = max(int(each["n_req"]) for each in cases) if all("n_req" in each for each in cases) else None
    return {"needed_per_shear_span": needed, "for_full_connection": max(int(each["n_full"]) for each in cases)}


def _elastic(scheme: Scheme) -> dict[str, int | None]:
    """Evenly spaced, so that the most loaded length sets the number."""
    needed, (first, last) = 0.0, scheme.floor.bay.span
    for loading in (each for each in scheme.loads.ultimate if each.known):
        flow = max(each.force / (each.end - each.start) for each in beam_cases.segments(scheme, loading))
        length = max(loading.peak[0] - first, last - loading.peak[1])
        needed = max(needed, flow * length / scheme.connection(scheme.acting(loading)).P_Rd.value)
    return {"needed_per_shear_span": math.ceil(needed) or None}


def table_of(rows: Sequence[dict[str, Any]]) -> Table:
    columns = {
        "beam": Text("Beam"),
        "product": Text("Product"),
        "modelled": Text("Modelled"),
        "unmodelled": Text("Not modelled"),
        "per_shear_span": Text("In the weaker shear span"),
        "needed_per_shear_span": Text("Needed per shear span"),
        "for_full_connection": Text("For a full connection"),
    }
    note = Text("The numbers needed are for strength, with connectors as strong as the weakest that the beam has.")
    return Table("connectors", Text("Connectors of composite beams"), columns, rows, [note])
