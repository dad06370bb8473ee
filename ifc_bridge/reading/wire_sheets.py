"""The wires of a mesh that is exported as a plain sheet, or with no body at all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...checks.text import Text
from ..geometry.box import fitted_box
from ..geometry.centre_line import CentreLine
from ..geometry.solid import Solid
from ..geometry.vectors import Frame, cross, unit
from ..limits import LONGEST_LEG
from .bar_shapes import Drawn
from .diameters import THICKEST, THINNEST
from .elements import Source
from .entities import ABSURD_SIZE, Unreadable, attribute, is_a
from .solids import OpenShell, own_solid

_SPACINGS, _SIDES = (25.0, 1000.0), (200.0, 30_000.0)
_THICKEST_SHEET = 80.0


class Sheet(NamedTuple):
    """The frame lies in the middle plane, with x along the longitudinal wires."""

    frame: Frame
    outline: shapely.Geometry
    # None for a sheet that is not drawn.
    thickness: float | None


def sheet_of(source: Source) -> Sheet | None:
    """None where the body is not a sheet, and so should be the wires themselves."""
    length, width = _size(source, "MeshLength", _SIDES), _size(source, "MeshWidth", _SIDES)
    if not source.has_body:
        if not (length and width):
            raise Unreadable(Text("It has no body, and no usable MeshLength and MeshWidth."))
        return Sheet(Frame(np.zeros(3), np.eye(3)), shapely.box(0, 0, length, width), None)
    items = source.describer.bodies.items(source.entity)
    if len(items) > 1 or is_a(items[0].item, "IfcSweptDiskSolid"):
        return None
    try:
        solid = own_solid(source)
    except OpenShell as shell:
        solid = Solid(*shell.surface)
    box = fitted_box(solid)
    if box.size.max() > LONGEST_LEG:
        raise Unreadable(ABSURD_SIZE)
    (long, wide, thin), (x, y, z) = box.size.tolist(), box.frame.axes
    faces = np.abs(solid.normals @ z) > 0.999
    if wide < _SIDES[0] or solid.areas[faces].sum() < 0.25 * long * wide:
        return None
    if thin > _THICKEST_SHEET:
        raise Unreadable(Text("Its wires are not modelled, and its body is not a flat sheet."))
    # The longitudinal wires run along the side that is MeshLength long, or else along the longer one.
    if long - wide < 1:
        x = max(x, y, key=lambda side: abs(side[0]))
    elif length and abs(wide - length) < abs(long - length):
        x = y
    frame = Frame(box.frame.origin, np.array([x, unit(cross(z, x)), z]))
    outline = shapely.union_all(shapely.polygons(frame.local(solid.corners[faces])[..., :2]), grid_size=1e-3)
    return Sheet(frame, outline, thin)


def wires_of(source: Source, sheet: Sheet) -> list[Drawn]:
    """Two layers that touch in the sheet's middle, each centred on the sheet, in the element's own coordinates."""
    names = [f"{way}Bar{what}" for what in ("NominalDiameter", "Spacing") for way in ("Longitudinal", "Transverse")]
    limits = [(THINNEST, THICKEST)] * 2 + [_SPACINGS] * 2
    values = [_size(source, name, within) for name, within in zip(names, limits, strict=True)]
    if lacking := [name for name, value in zip(names, values, strict=True) if not value]:
        raise Unreadable(Text("Its wires are not modelled, and it has no usable {names}.", names=lacking))
    diameters, spacings = values[:2], values[2:]
    stack = sum(diameters)
    error = stack / 2 if sheet.thickness is None else abs(sheet.thickness - stack) / 2
    low, high = np.reshape(shapely.bounds(sheet.outline), (2, 2))
    wires = []
    for along, level in ((0, -diameters[1] / 2), (1, diameters[0] / 2)):
        across, diameter, spacing = 1 - along, diameters[along], spacings[along]
        count = int((high[across] - low[across] - diameter) / spacing + 1e-6) + 1
        ends = np.empty((count, 2, 2))
        ends[..., along] = low[along], high[along]
        ends[..., across] = ((low + high)[across] / 2 + (np.arange(count) - (count - 1) / 2) * spacing)[:, None]
        for cut in shapely.intersection(np.asarray(shapely.linestrings(ends)), sheet.outline):
            for line in shapely.get_parts(shapely.line_merge(cut)):
                if line.length > 2 * diameter:
                    points = sheet.frame.world(np.c_[shapely.get_coordinates(line)[[0, -1]], (level, level)])
                    wires.append(Drawn(CentreLine(points, np.zeros(1), error), diameter))
    return wires


def stated_wires(source: Source) -> int:
    """About how many wires its attributes give a mesh."""
    ways = (("MeshWidth", "LongitudinalBarSpacing"), ("MeshLength", "TransverseBarSpacing"))
    return sum(int(_size(source, side, _SIDES) / (_size(source, pitch, _SPACINGS) or np.inf)) for side, pitch in ways)


def _size(source: Source, name: str, within: tuple[float, float]) -> float:
    """In millimetres, from the mesh or its type; 0 where no plausible one is given."""
    mesh_type = source.describer.relations.type_of.get(source.entity.id())
    for holder in (source.entity, mesh_type):
        if isinstance(value := attribute(holder, name), float):
            for size in (value * source.describer.file.units.millimetres, value):
                if within[0] <= size <= within[1]:
                    return round(size, 4)
    return 0.0
