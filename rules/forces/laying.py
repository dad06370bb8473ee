"""Where a table's axis lies on a beam or column: its start, its sense, and its y and z."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...checks.frozen import frozen
from ...checks.text import Text
from ...ifc_bridge.cage.cage import Cage
from ...ifc_bridge.cage.form import Form
from ...ifc_bridge.geometry.vectors import Floats, cross, length, unit
from ...ifc_bridge.reading.own_axes import OwnAxes
from ...ifc_bridge.structure import Kind, Member
from .rows import Rows

_PARALLEL = 0.98
# How far an analysis model's line may lie from the body that it stands for.
_ECCENTRIC = 500.0
# Gives the centres of a beam's supports along its form, in rising order.
Centres = Callable[[], Sequence[float]]


@frozen
class Laying:
    """Position p is at x = start + sense·p along the form. `z` is the table's z axis, in the structure's frame."""

    start: float
    sense: int
    z: Floats
    # The ends of the line that the table runs along, which may lie beyond the body's.
    ends: tuple[float, float]
    basis: Text
    # False where the model does not tell which end is the start.
    certain: bool = True

    def reversed(self) -> Laying:
        basis = Text("the other end than the model suggests")
        return replace(self, start=sum(self.ends) - self.start, sense=-self.sense, basis=basis)


def laying_of(cage: Cage, index: int, own: OwnAxes, rows: Rows) -> Laying:
    member, form = cage.members[index], cage.forms[index]
    return laying_on(member, form, cage.structure.origin, own, rows, lambda: _support_centres(cage, index))


def laying_on(member: Member, form: Form, shift: Floats, own: OwnAxes, rows: Rows, centres: Centres) -> Laying:
    """For a member of any substance. `shift` is the structure's origin."""
    half = float(form.size[0]) / 2
    if from_analysis := _by_analysis_model(form, rows, shift):
        return from_analysis
    upright = member.kind in (Kind.COLUMN, Kind.PILE)
    if own.axis is not None and abs(unit(own.axis[1] - own.axis[0]) @ form.axis) > _PARALLEL:
        first, last = form.frame.local(own.axis - shift)[:, 0].tolist()
        sense = 1 if last > first else -1
        z = _z_axis(member, form, own, sense)
        return Laying(first, sense, z, (min(first, last), max(first, last)), Text("the start of its IFC axis"))
    sense, basis, certain = (1, Text("its foot"), True) if upright else _sense(form, own, shift)
    ends = (-half, half)
    if member.kind is Kind.BEAM and (between := _between_supports(form, rows, centres)):
        ends, basis = between, Text("the centre of the support at {end}", end=basis)
    return Laying(ends[sense < 0], sense, _z_axis(member, form, own, sense), ends, basis, certain)


def _by_analysis_model(form: Form, rows: Rows, shift: Floats) -> Laying | None:
    """A SAF workbook has its own nodes and axes. If its origin is not the IFC's, its directions still count."""
    x, z = rows.x_axis[0], rows.z_axis[0]
    if np.isnan(x).any() or abs(x @ form.axis) < _PARALLEL:
        return None
    sense, half = 1 if x @ form.axis > 0 else -1, float(form.size[0]) / 2
    local = form.frame.local(rows.point - shift)
    first, last = float(local[:, 0].min()), float(local[:, 0].max())
    beside = (np.abs(local[:, 1:]) <= form.size[1:] / 2 + _ECCENTRIC).all()
    if beside and first > -half - 2 * _ECCENTRIC and last < half + 2 * _ECCENTRIC:
        start = float(local[0, 0] - sense * rows.position[0])
        return Laying(start, sense, z, (min(first, -half), max(last, half)), Text("its start node in the workbook"))
    reach = half + min(max(float(rows.position.max()) / 2 - half, 0), _ECCENTRIC)
    basis = Text("the end that the workbook's direction gives, as its nodes do not lie on the member")
    return Laying(-sense * reach, sense, z, (-reach, reach), basis)


def _sense(form: Form, own: OwnAxes, shift: Floats) -> tuple[int, Text, bool]:
    extruded = 0 if own.extrusion is None else _along(own.extrusion, form)
    placed = anchored = 0
    if own.placement is not None:
        placed = next((sense for axis in own.placement.axes if (sense := _along(axis, form))), 0)
        origin = form.frame.local(own.placement.origin - shift)
        at_end = abs(abs(origin[0]) - form.size[0] / 2) < min(_ECCENTRIC, form.size[0] / 4)
        if at_end and length(origin[1:]) <= length(form.size[1:]) and placed * origin[0] < 0:
            anchored = placed
    if extruded and anchored != -extruded:
        return extruded, Text("the start of its extrusion"), True
    if placed and not extruded:
        return placed, Text("the start of its placement's axis"), True
    # Some exporters extrude a beam from its end back to its placement, so the two prove nothing when they differ.
    towards = form.axis[np.argmax(np.round(np.abs(form.axis), 6))]
    return 1 if towards > 0 else -1, Text("the end with the lesser X, or Y if it runs more along Y"), False


def _along(direction: Floats, form: Form) -> int:
    cosine = float(direction @ form.axis)
    return 0 if abs(cosine) < _PARALLEL else 1 if cosine > 0 else -1


def _support_centres(cage: Cage, index: int) -> list[float]:
    return [(support.start + support.end) / 2 for support in cage.supports[index]]


def _between_supports(form: Form, rows: Rows, centres: Centres) -> tuple[float, float] | None:
    """Where a table is longer than the body and just as long as from support to support."""
    reach = float(np.nanmax(rows.position, initial=0))
    if reach <= form.size[0] + 10 or len(found := centres()) < 2:
        return None
    return (found[0], found[-1]) if abs(found[-1] - found[0] - reach) <= 50 else None


def _z_axis(member: Member, form: Form, own: OwnAxes, sense: int) -> Floats:
    """A beam's z is up. A column's y is the x of its profile or placement, turned to the nearest face."""
    if member.kind not in (Kind.COLUMN, Kind.PILE):
        return form.normal
    hints = [own.profile_x] if own.extrusion is not None and _along(own.extrusion, form) else []
    hints += [*(own.placement.axes if own.placement else ()), *np.eye(3)]
    hint = next(each for each in hints if each is not None and abs(each @ form.axis) < 0.8)
    across = form.frame.axes[1:] @ hint
    if not (member.chord_error and abs(form.size[1] - form.size[2]) < 0.05 * form.size[1]):
        across = np.sign(across) * (np.arange(2) == np.argmax(np.round(np.abs(across), 6)))
    return cross(sense * form.axis, unit(across @ form.frame.axes[1:]))
