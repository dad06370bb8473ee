"""The forces of a uniform load on a simply supported member."""

from __future__ import annotations

import numpy as np

from ...checks.errors import Unverifiable
from ...checks.text import Text
from ...ifc_bridge.cage.cage import Cage
from ...ifc_bridge.structure import Kind
from ..inputs import Inputs, Rank
from .keys import LINE_LOADS
from .placed import LineForces
from .rows import Rows

_STATIONS = 41


def line_load_forces(cage: Cage, index: int, inputs: Inputs) -> LineForces | None:
    """Raises Unverifiable where a load is given and the member is not simply supported."""
    kind, form = cage.members[index].kind, cage.forms[index]
    if not (kind in (Kind.BEAM, Kind.SLAB) or (kind is Kind.OTHER and form.linear)):
        return None
    loads = {state: load for state, key in LINE_LOADS.items() if (load := inputs.given(key))}
    # A default is meant for beams.
    loads = {state: load for state, load in loads.items() if kind is not Kind.SLAB or load.rank > Rank.DEFAULTS}
    if not loads:
        return None
    first, last, note = _span(cage, index)
    span, along = (last - first) / 1000, np.linspace(0, 1, _STATIONS)
    x, parts = first + along * (last - first), []
    for state, load in loads.items():
        source = Text("{q} kN/m ({origin}) on a simple span of {span} m", q=load.value, origin=load.origin, span=span)
        shear, moment = load.value * span * (0.5 - along), load.value * span**2 * along * (1 - along) / 2
        parts.append(Rows.of(_STATIONS, source=source, state=state, position=x - first, Vz=shear, My=moment))
    rows = Rows.joined(parts)
    N, Vy, Vz, T, My, Mz = rows.values[:, :6].T
    return LineForces(rows=rows, notes=(note,), x=np.tile(x, len(parts)), N=N, Vy=Vy, Vz=Vz, T=T, My=My, Mz=Mz)


def _span(cage: Cage, index: int) -> tuple[float, float, Text]:
    """The effective span: to half the depth into each support, or to its centre."""
    length, _, depth = cage.forms[index].size.tolist()
    if cage.members[index].kind is Kind.SLAB:
        supports = sorted((each.outline.bounds[0], each.outline.bounds[2]) for each in cage.bearings[index])
    else:
        supports = [(support.start, support.end) for support in cage.supports[index]]
    if not supports:
        note = Text("No support is modelled, so the line load spans its whole length; its own weight is not added.")
        return -length / 2, length / 2, note
    before, after = [s for s in supports if s[1] < 0], [s for s in supports if s[0] > 0]
    if before and after and len(before) + len(after) == len(supports):
        (outer_a, face_a), (face_b, outer_b) = max(before, key=lambda s: s[1]), min(after)
        if max(outer_a + length / 2, length / 2 - outer_b) <= max(depth, 0.05 * length):
            note = Text("The line load acts on the effective span, simply supported; its own weight is not added.")
            bearing_a, bearing_b = face_a - max(outer_a, -length / 2), min(outer_b, length / 2) - face_b
            bearing_a, bearing_b = (
                bearing if bearing > 10 else whole
                for bearing, whole in ((bearing_a, face_a - outer_a), (bearing_b, outer_b - face_b))
            )
            return face_a - min(depth, bearing_a) / 2, face_b + min(depth, bearing_b) / 2, note
    raise Unverifiable(
        Text("It is given a line load, but does not rest on just two supports at its ends; give a forces table."),
        missing=("forces",),
    )
