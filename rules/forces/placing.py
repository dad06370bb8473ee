"""Puts one member's rows into the axes of its form, and says which rows have no place on it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from ...checks.text import Text
from ...ifc_bridge.cage.cage import Cage
from ...ifc_bridge.cage.form import Form
from ...ifc_bridge.geometry.vectors import UP, Flags, Floats, cross, dot, length, unit
from ...ifc_bridge.reading.own_axes import OwnAxes
from ...ifc_bridge.structure import Kind
from .laying import Laying, laying_of
from .placed import LineForces, PlateForces, Reactions
from .rows import LINE, ON_LINE, ON_PLATE, REACTION, STATES, Rows

_ROUNDING = 20.0
# An analysis model's plate ends at the centre lines of its neighbours, this far at most from its own body.
_TO_CENTRE_LINE = 400.0


@dataclass(eq=False)
class Placement:
    """All states together."""

    line: LineForces | None = None
    plate: PlateForces | None = None
    reactions: Reactions | None = None
    unused: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    sense_known: bool = True
    from_line_load: bool = False

    def keep(self, rows: Rows, kept: Flags, why: Text) -> None:
        if not kept.all():
            self.unused.append(rows[~kept].not_checked(why))


def place(cage: Cage, index: int, own: OwnAxes, rows: Rows, *, reverse: bool) -> Placement:
    result, kind, form = Placement(), cage.members[index].kind, cage.forms[index]
    known = np.isin(rows.state, STATES)
    result.keep(rows, known, Text("no check takes their kind of combination"))
    line, plate, reactions = (rows[known & (rows.kind == each)] for each in (ON_LINE, ON_PLATE, REACTION))
    if len(line) and (form.linear or kind is Kind.SLAB):
        forces = _on_line(result, cage, index, line, _laid(result, cage, index, own, line, reverse))
        if form.linear:
            result.line = forces
        elif forces:
            plate = Rows.joined([plate, strip_rows(result, cage, index, forces)])
    elif len(line):
        result.keep(line, line.kind < 0, Text("a wall or footing takes forces per metre at a point, not a section's"))
    if len(plate) and not form.linear:
        result.plate = on_plate(result, cage, index, plate)
    elif len(plate):
        result.keep(plate, plate.kind < 0, Text("forces per metre belong to a slab or wall"))
    if len(reactions) and kind in (Kind.COLUMN, Kind.PILE):
        result.reactions = _reactions(
            result, cage, index, reactions, _laid(Placement(), cage, index, own, reactions, reverse)
        )
    elif len(reactions) and kind is not Kind.BEAM:
        result.keep(reactions, reactions.kind < 0, Text("a reaction belongs to a column, a carried beam or a dowel"))
    return result


def _laid(result: Placement, cage: Cage, index: int, own: OwnAxes, rows: Rows, reverse: bool) -> Laying:
    laying = laying_of(cage, index, own, rows)
    laying = laying.reversed() if reverse else laying
    form = cage.forms[index]
    start = np.round(form.frame.world(np.array([laying.start])) + cage.structure.origin).astype(int).tolist()
    result.notes.append(Text("Positions are measured from ({point}): {basis}.", point=start, basis=laying.basis))
    if cage.members[index].kind in (Kind.COLUMN, Kind.PILE):
        face = (np.round(-laying.z, 2) + 0.0).tolist()
        result.notes.append(Text("A positive My of the table stretches the face towards ({face}).", face=face))
    result.sense_known = laying.certain
    return laying


def _turn(form: Form, laying: Laying) -> Floats:
    """From the table's (y, z) to the form's."""
    z = unit(laying.z - (laying.z @ form.axis) * form.axis)
    return np.round(np.array([cross(z, laying.sense * form.axis), z]) @ form.frame.axes[1:].T, 6)


def _on_line(result: Placement, cage: Cage, index: int, rows: Rows, laying: Laying) -> LineForces | None:
    form = cage.forms[index]
    half = float(form.size[0]) / 2
    if cage.members[index].kind in (Kind.COLUMN, Kind.PILE) and (free := np.isnan(rows.position)).any():
        # A column's forces are often given once for its whole height.
        heights = np.linspace(0, laying.ends[1] - laying.ends[0], 5)
        rows = Rows.joined([rows[~free], *(replace(rows[free], position=np.full(free.sum(), at)) for at in heights)])
    placed = ~np.isnan(rows.position)
    result.keep(rows, placed, Text("they give no position_mm"))
    rows = rows[placed]
    supports = cage.supports[index] if form.linear else ()
    first = min(-half, laying.ends[0], *(support.start for support in supports[:1]))
    last = max(half, laying.ends[1], *(support.end for support in supports[-1:]))
    x = laying.start + laying.sense * rows.position
    inside = (x >= first - _ROUNDING) & (x <= last + _ROUNDING)
    result.keep(rows, inside, Text("their positions lie outside the member, which is {n} mm long", n=round(2 * half)))
    if len(np.unique(rows.position)) > 1 and np.abs(rows.position).max() < min(half / 20, 50):
        result.keep(rows, rows.kind < 0, Text("their positions seem to be in metres, not millimetres"))
        return None
    rows, x = rows[inside], x[inside]
    x = np.where(np.abs(x) <= half + _ROUNDING, np.clip(x, -half, half), x)
    N, Vy, Vz, T, My, Mz = rows.values[:, : len(LINE)].T
    turn = _turn(form, laying)
    (Vy, Vz), (Mz, My) = (laying.sense * np.c_[Vy, Vz] @ turn).T, (np.c_[Mz, My] @ turn).T
    return LineForces(rows=rows, x=np.round(x, 2), N=N, Vy=Vy, Vz=Vz, T=T, My=My, Mz=Mz) if len(rows) else None


def strip_rows(result: Placement, cage: Cage, index: int, forces: LineForces) -> Rows:
    """A slab given a section's forces spans one way, along its length, and shares them over its width."""
    form = cage.forms[index]
    width = float(form.size[1]) / 1000
    plain = np.abs(forces.Vy) + np.abs(forces.T) + np.abs(forces.Mz) < 1e-6
    result.keep(forces.rows, plain, Text("a one-way slab takes only N, Vz and My"))
    held_along = [
        bearing.outline.bounds[2] - bearing.outline.bounds[0] > form.size[0] / 2 for bearing in cage.bearings[index]
    ]
    if any(held_along) or (not held_along and form.size[0] < 1.05 * form.size[1]):
        plain = plain & False
        result.keep(forces.rows, plain, Text("the slab may not span along its length, so it needs forces per metre"))
    result.notes.append(Text("It is taken to span along its length, with the forces shared over {b} m.", b=width))
    forces = forces[plain]
    shared = Rows.of(len(forces), mx=forces.My / width, vx=forces.Vz / width, nx=forces.N / width, x_axis=form.axis)
    point = form.frame.world(forces.x[:, None]) + cage.structure.origin
    return replace(forces.rows, values=shared.values, point=point, x_axis=shared.x_axis, z_axis=shared.z_axis)


def _reactions(result: Placement, cage: Cage, index: int, rows: Rows, laying: Laying) -> Reactions | None:
    form = cage.forms[index]
    x = laying.start + laying.sense * rows.position
    inside = ~(np.abs(x) > form.size[0] / 2 + 1000)
    result.keep(rows, inside, Text("their positions lie outside the column"))
    rows, height = rows[inside], form.frame.world(x[inside, None])[:, 2]
    Mz, My = (np.c_[rows.column("Mz"), rows.column("My")] @ _turn(form, laying)).T
    return Reactions(rows=rows, height=height, V=rows.column("R"), My=My, Mz=Mz) if len(rows) else None


def on_plate(result: Placement, cage: Cage, index: int, rows: Rows) -> PlateForces | None:
    form, shift = cage.forms[index], cage.structure.origin
    point, normal, centre = rows.point - shift, form.normal, form.frame.origin
    if abs(normal[2]) > 0.1:
        level = centre[2] - (point[:, :2] - centre[:2]) @ normal[:2] / normal[2]
        point[:, 2] = np.where(np.isnan(point[:, 2]), level, point[:, 2])
    located = ~np.isnan(point.sum(axis=1))
    result.keep(rows, located, Text("they need x_mm and y_mm, and on a wall z_mm"))
    rows, local = rows[located], form.frame.local(point[located])
    outline = cage.members[index].solid.shadow(form.frame)
    near = shapely.buffer(outline, _TO_CENTRE_LINE, join_style="mitre")
    inside = shapely.contains_xy(near, local[:, 0], local[:, 1]) & (
        np.abs(local[:, 2]) < form.size[2] / 2 + _TO_CENTRE_LINE
    )
    inside &= ~(np.abs(rows.z_axis @ normal) < 0.95)
    result.keep(rows, inside, Text("their points, in the IFC's world coordinates, do not lie on the member"))
    rows, local = rows[inside], local[inside, :2]
    if not len(rows):
        return None
    beyond = np.flatnonzero(~shapely.intersects_xy(outline, local[:, 0], local[:, 1]))
    local[beyond] = shapely.get_coordinates(shapely.shortest_line(outline, shapely.points(local[beyond])))[::2]
    point = form.frame.world(local)
    x, z = _plate_axes(form, rows)
    side = np.sign(z @ normal)
    # Rows of `turn` are the table's x and y, written in the form's.
    turn = np.round(np.stack([x, cross(z, x)], axis=1) @ form.frame.axes[:2].T, 9)

    def tensor(*names: str) -> tuple[Floats, Floats, Floats]:
        xx, yy, xy = map(rows.column, names)
        turned = np.einsum("nia,ijn,njb->abn", turn, np.array([[xx, xy], [xy, yy]]), turn)
        return turned[0, 0], turned[1, 1], turned[0, 1]

    mx, my, mxy = (side * each for each in tensor("mx", "my", "mxy"))
    nx, ny, nxy = tensor("nx", "ny", "nxy")
    vx, vy = side * np.einsum("ni,nia->an", np.c_[rows.column("vx"), rows.column("vy")], turn)
    rows = replace(rows, point=point + shift)
    return PlateForces(rows=rows, point=point, mx=mx, my=my, mxy=mxy, vx=vx, vy=vy, nx=nx, ny=ny, nxy=nxy)


def _plate_axes(form: Form, rows: Rows) -> tuple[Floats, Floats]:
    """Unless the row has its own: z as SAF takes it, and x along the world's X in a slab, level in a wall."""
    normal = form.normal * plate_side(form.normal)
    z = np.where(rows.z_axis @ normal < 0, -1, 1)[:, None] * normal
    x = np.where(np.isnan(rows.x_axis), cross(UP, normal) if abs(normal[2]) < 0.1 else np.eye(3)[0], rows.x_axis)
    x = x - dot(x, z)[:, None] * z
    return unit(np.where(length(x)[:, None] < 0.05, cross(UP, normal), x)), z


def plate_side(normal: Floats) -> float:
    """The sign that turns a normal upwards, or if it is level towards +X, or else towards +Y."""
    return float(np.sign(next(normal[axis] for axis in (2, 0, 1) if abs(normal[axis]) > 1e-3)))
