"""A joint with its dowels, and what each carries and resists."""

from __future__ import annotations

from collections.abc import Hashable

from ...checks.calculation import Calculation
from ...checks.dowels import resistance
from ...checks.errors import Unverifiable
from ...checks.sketch import Sketch, Stroke
from ...checks.text import Text, figure
from ..dowels.beam_joint import BeamJoint
from ..dowels.joint_inputs import concrete_range
from ..dowels.slab_joint import Seated, SlabJoint
from ..finding import Finding

# Beyond this many dowels, only the most used one has its figures.
_LABELLED = 12


def _resists(case: Seated) -> float | None:
    """As the check's best case takes it."""
    _, thick, no_cover = case.covers()
    calc, cover = Calculation(), resistance.TABLE_COVER if no_cover else thick
    try:
        found = case.resistance(calc, concrete_range(case.side.inputs)[0], cover)
    except Unverifiable:
        return None
    k_a = resistance.spacing_factor(calc, size=case.size, a_D=case.a_D).value if case.a_D else 1.0
    return None if found.outside else k_a * found.V_Rd.value


def along_slab(joint: SlabJoint, element: str) -> Sketch | None:
    """The line of dowels in which `element` stands."""
    edge = joint.edge_of(next(each for each in joint.dowels if element in each.elements))[0]
    known: dict[Hashable, float | None] = {}
    resists: dict[int, list[float | None]] = {i: [] for i in sorted(edge.own)}
    for case in joint.seated:
        if (i := edge.position.get(case.dowel.placed)) is not None:
            if case.kind not in known:
                known[case.kind] = _resists(case)
            resists[i].append(known[case.kind])
    limits = {i: min(filter(None, own)) for i, own in resists.items() if all(own)}
    forces = {i: force for i in resists if (force := joint.force_value(edge.own[i])) is not None}
    if not limits and not forces:
        return None
    stations, length = edge.line.stations, edge.line.length
    half = min([length / 20, *(gap / 3 for gap in edge.spacings)])
    worst = max(resists, key=lambda i: round(forces.get(i, 0) / limits.get(i, 1e6), 6))
    strokes = [Stroke("line", "concrete", [(0, 0), (length, 0)])]
    for i in resists:
        x, labelled = stations[i], len(resists) <= _LABELLED or i == worst
        if i in limits:
            text = f"V_Rd = {figure(limits[i])}" if i == worst else ""
            strokes.append(Stroke("line", "limit", [(x - half, limits[i]), (x + half, limits[i])], text))
        if i in forces:
            role = "fault" if forces[i] > limits.get(i, forces[i]) + 1e-6 else "load"
            strokes.append(Stroke("arrow", role, [(x, 0), (x, forces[i])], f"{forces[i]:.1f}" if labelled else ""))
        strokes.append(Stroke("circle", "steel", [(x, 0)], str(edge.own[i].number) if labelled else ""))
    axes = Text("Position along the joint, mm"), Text("Force, kN")
    return Sketch(Text("The force on each dowel against its resistance"), strokes, axes)


def at_beam_end(joint: BeamJoint, finding: Finding) -> Sketch:
    group = min(joint.groups, key=lambda each: each.b_w.value * each.h.value)
    places, seat, verdict = group.side.segment.places, group.side.seats[0], finding.verdict
    (x, y), n = places[0].tolist(), len(places)
    left, right, low, high = x - seat.left, x + seat.right, y - seat.bottom, y + seat.top
    strokes = [
        Stroke("area", "concrete", [(left, low), (right, low), (right, high), (left, high)]),
        Stroke("dimension", "note", [(left, low - 60), (right, low - 60)], figure(right - left)),
        Stroke("dimension", "note", [(right + 60, low), (right + 60, high)], figure(high - low)),
    ]
    over = (verdict.utilisation or 0) > 1
    text = " / ".join(f"{each / n:.1f}" if each is not None else "?" for each in (verdict.demand, verdict.capacity))
    for dowel, place in zip(group.dowels, places.tolist(), strict=True):
        radius = dowel.product.diameter.value / 2 if dowel.product.tabulated else 0.0
        strokes.append(
            Stroke("circle", "fault" if over else "steel", [place], text * (dowel is group.dowels[0]), radius)
        )
    return Sketch(Text("The beam's end, with the force on each dowel and its resistance in kN"), strokes)
