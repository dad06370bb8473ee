"""Drawings of forces against resistance: N-M diagrams, moments and shears along a beam, and punching in plan."""

from __future__ import annotations

import numpy as np
import shapely

from ...checks.concrete.bending.solver import Resistance, directions_of
from ...checks.sketch import Sketch, Stroke
from ...checks.text import Text, figure
from ...checks.units import worded
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from ..forces.placed import LineForces
from ..strength.shear_columns import Connection

_LEVELS, _MOST_POINTS, _MOST_STATIONS = 25, 40, 60
_ALONG = Text("Position along the member, mm")


def interaction(
    resistance: Resistance, compression: Floats, moments: Floats, row: int, alike: Flags, *, holds: bool, per: str = ""
) -> Sketch:
    """In the plane of the governing `row`, with the rows `alike` that act on the same section in that plane."""
    section, (size, directions) = resistance.section, directions_of(moments)
    direction = directions[row] * (1 if directions[row, np.abs(directions[row]).argmax()] > 0 else -1)
    forces = np.linspace(-section.tension_limit, section.compression_limit, _LEVELS)
    forces = np.sort(np.r_[forces, 0, np.clip(1e3 * compression[row], forces[0], forces[-1])])
    low, high = resistance.estimates(forces, np.broadcast_to(direction, (len(forces), 2)))
    ring = np.c_[np.r_[high, low[::-1]] / 1e6, np.r_[forces, forces[::-1]] / 1e3]
    ring = ring[~np.isnan(ring[:, 0])]
    points = np.c_[moments @ direction, compression]
    others = np.unique(np.round(points[alike & ((np.abs(directions @ direction) > 0.999) | (size == 0))], 1), axis=0)
    if len(others) > _MOST_POINTS:
        others = shapely.get_coordinates(shapely.MultiPoint(others).convex_hull)[:_MOST_POINTS]
    label = f"{figure(points[row, 0])}; {figure(points[row, 1])}"
    strokes = [
        Stroke("line", "limit", np.r_[ring, ring[:1]].tolist()),
        Stroke("circle", "load", others.tolist()),
        Stroke("circle", "load" if holds else "fault", [points[row].tolist()], label),
    ]
    axes = Text("Moment, {unit}", unit=worded("kNm" + per)), Text("Compression, {unit}", unit=worded("kN" + per))
    return Sketch(Text("The design forces against the resistance of the governing section"), strokes, axes)


def _positions(forces: LineForces, x: Floats) -> Floats:
    """Stations as the forces table counts them."""
    position = forces.rows.position
    sense = np.sign((forces.x - forces.x.mean()) @ (position - position.mean())) or 1.0
    return position[0] + sense * (x - forces.x[0])


def _envelope(at: Floats, demand: Floats, capacity: Floats) -> tuple[Floats, Floats, Floats]:
    """At each of a few stations, the row that uses most of its capacity."""
    bins = np.round((at - at.min()) / max(np.ptp(at), 1) * _MOST_STATIONS)
    order = np.lexsort((-np.abs(demand) / np.maximum(np.abs(capacity), 1e-6), bins))
    rows = order[np.unique(bins[order], return_index=True)[1]]
    return at[rows], demand[rows], capacity[rows]


def _against(at: Floats, demand: Floats, capacity: Floats, symbol: str) -> list[Stroke]:
    at, demand, capacity = _envelope(at, demand, capacity)
    points, over = np.c_[at, demand], np.abs(demand) > np.abs(capacity)
    kind = "line" if len(at) > 1 else "circle"
    strokes = [
        Stroke("line", "concrete", [(at[0], 0), (at[-1], 0)]),
        Stroke(kind, "limit", np.c_[at, capacity].tolist(), f"{symbol}_Rd"),
        Stroke(kind, "load", points.tolist(), f"{symbol}_Ed"),
    ]
    return [*strokes, Stroke("circle", "fault", points[over].tolist())] if over.any() else strokes


def moments_along(
    forces: LineForces, x: Floats, resistances: list[Resistance], cut_of: Ints, compression: Floats, moments: Floats
) -> Sketch | None:
    """Of the rows that bend a beam in its upright plane alone."""
    capacity, strokes, My = np.zeros(len(x)), [], moments[:, 1]
    for index in np.unique(cut_of).tolist():
        rows = np.flatnonzero(cut_of == index)
        up = np.c_[0 * rows, np.where(My[rows] < 0, -1.0, 1.0)]
        capacity[rows] = np.nan_to_num(resistances[index].estimates(1e3 * compression[rows], up)[1]) * up[:, 1] / 1e6
    for own in ((My > 0) & (moments[:, 0] == 0), (My < 0) & (moments[:, 0] == 0)):
        strokes += _against(_positions(forces, x[own]), My[own], capacity[own], "M") if own.any() else []
    axes = _ALONG, Text("Moment, {unit}", unit=worded("kNm"))
    return Sketch(Text("The moment and the resistance along the beam"), strokes, axes) if strokes else None


def shear_along(forces: LineForces, x: Floats, V: Floats, capacity: Floats) -> Sketch:
    strokes = _against(_positions(forces, x), V, capacity, "V")
    return Sketch(Text("The shear and the resistance along the span"), strokes, (_ALONG, Text("Shear, kN")))


def punching_plan(connection: Connection, d: float, *, holds: bool) -> Sketch:
    punched = connection.punched
    loaded = punched.outline.buffer(punched.head[0], join_style="mitre") if punched.head else punched.outline
    line, legs = punched.control_line(loaded, d), connection.shear_steel
    reach = max(3 * d, legs.outermost + d if legs else 0)
    window = shapely.box(*(np.array(loaded.bounds) + np.array([-1, -1, 1, 1]) * reach))

    def outlines(shape: shapely.Geometry | Floats) -> list[list[list[float]]]:
        parts = shapely.get_parts(shapely.simplify(shape, 3))
        return [(shapely.get_coordinates(part) - punched.centre).tolist() for part in parts if not part.is_empty]

    edges = shapely.line_merge(punched.concrete.boundary.intersection(window))
    strokes = [Stroke("line", "concrete", part) for part in outlines(edges)]
    strokes += [Stroke("area", "concrete", ring) for ring in outlines(shapely.get_rings(punched.outline))]
    strokes += [Stroke("line", "note", ring) for ring in outlines(loaded.boundary) if punched.head]
    strokes += [Stroke("line", "limit" if holds else "fault", part) for part in outlines(shapely.line_merge(line))]
    if legs:
        strokes.append(Stroke("circle", "steel", (legs.legs.point - punched.centre).tolist()))
    if not line.is_empty:
        strokes.append(
            Stroke("dimension", "note", outlines(shapely.shortest_line(loaded, line))[0], f"2d = {2 * d:.0f}")
        )
    return Sketch(Text("The column in plan, with its control perimeter"), strokes)
