"""A section along one hole: old and new concrete, the bar, the drill's deviation, and what the hole passes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ....checks.bonded.drilling import drift_of
from ....checks.calculation import Calculation
from ....checks.sketch import Sketch, Stroke
from ....checks.text import Text, figure
from ....checks.verdict import Status
from ....ifc_bridge.geometry.vectors import UP, Floats, Frame, cross, length, unit
from .bars import BondedBar


def section_through(bar: BondedBar, check: str, status: Status) -> Sketch | None:
    if check in ("bonded-spacing", "bonded-curing", "bonded-bond-strength") or not bar.fixing.mortar.rated:
        return None
    hole, depth = bar.hole, bar.hole.depth
    towards = _towards(bar, check)
    up = Frame.facing(hole.mouth, hole.axis).axes[1] if towards is None else towards
    up = up if up @ UP > -0.5 else -up
    frame = Frame(hole.mouth, np.array([hole.axis, up, cross(hole.axis, up)]))
    radius, wander = bar.fixing.hole(Calculation()).value / 2, drift_of(bar.fixing) * depth
    reach = 100 + wander if check == "bonded-drill-clash" else min(max(bar.measures.cover + 60, 200), 400)
    window = shapely.box(-250, -reach, depth + max(min(bar.measures.behind + 40, 300), 60), reach)
    role = "steel" if status in (Status.PASS, Status.NOT_VERIFIED) else "fault"
    half = bar.fixing.ds.value / 2
    strokes = [
        *_concrete(bar, frame, window),
        Stroke("line", "note", [(0, radius), (depth, radius), (depth, -radius), (0, -radius)]),
        Stroke("area", role, [(-250, half), (depth, half), (depth, -half), (-250, -half)]),
        Stroke("dimension", "note", [(0, -radius - wander - 30), (depth, -radius - wander - 30)], figure(round(depth))),
    ]
    if check in ("bonded-drill-clash", "bonded-drilling-cover"):
        strokes += [Stroke("line", "limit", [(0, s * radius), (depth, s * (radius + wander))]) for s in (1, -1)]
    if check == "bonded-drilling-cover" and np.isfinite(bar.measures.cover):
        ends = frame.local(np.array([bar.measures.on_bar, bar.measures.on_face]))[:, :2]
        if abs(ends[1, 1]) <= reach:
            strokes.append(Stroke("dimension", "note", ends.tolist(), figure(round(bar.measures.cover, 1))))
    strokes += _other_steel(bar, check, frame)
    return Sketch(Text("Section along the hole, with the new concrete on the left"), strokes)


def _towards(bar: BondedBar, check: str) -> Floats | None:
    """Across the hole, to what the check measures against."""
    hole, measures = bar.hole, bar.measures
    if check == "bonded-drill-clash" and bar.worst_obstacle:
        offset = bar.worst_obstacle[1].point - hole.mouth
    elif check == "bonded-lap" and measures.lapped:
        offset = measures.lapped.start - hole.mouth
    elif check in ("bonded-drilling-cover", "bonded-fire-parallel"):
        offset = measures.on_face - measures.on_bar
    else:
        return None
    across = offset - (offset @ hole.axis) * hole.axis
    return unit(across) if length(across) > 0.5 else None


def _concrete(bar: BondedBar, frame: Frame, window: shapely.Polygon) -> Iterator[Stroke]:
    joint = bar.survey.joint
    for index in (*joint.site.members, *([joint.new] if joint.new >= 0 else [])):
        cut = bar.context.structure.concrete[index].solid.section(frame).intersection(window)
        for part in shapely.get_parts(cut):
            if part.geom_type == "Polygon" and not part.is_empty:
                yield Stroke("area", "concrete", shapely.get_coordinates(part.exterior)[:-1].tolist())


def _other_steel(bar: BondedBar, check: str, frame: Frame) -> Iterator[Stroke]:
    bars, lapped = bar.context.structure.bars, bar.measures.lapped
    met = bar.worst_obstacle[1] if check == "bonded-drill-clash" and bar.worst_obstacle else None
    if lapped and (check == "bonded-lap" or (met and met.bar == lapped.bar)):
        (x0, y0), (x1, y1) = frame.local(np.array([lapped.start, lapped.end]))[:, :2].tolist()
        half = float(bars.diameter[lapped.bar]) / 2
        x1 += 50 * (lapped.c1 + lapped.overlap > bar.hole.depth - 0.1)
        yield Stroke("area", "steel", [(x0, y0 + half), (x1, y1 + half), (x1, y1 - half), (x0, y0 - half)])
    elif met:
        yield Stroke("circle", "steel", [frame.local(met.point)[:2].tolist()], radius=met.diameter / 2)
