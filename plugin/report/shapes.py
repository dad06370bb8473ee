"""The structure as a few packed arrays for the page's script. A shape that recurs is stored once."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...ifc_bridge.bars import Bars
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ...ifc_bridge.structure import Member, Structure, Substance

_STEPS_PER_MM = 10
# Keeps round dimensions away from the edge between two steps, where noise would tell equal shapes apart.
_OFF_EDGE = 0.4871
_SCRAMBLERS = np.array(
    [0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0xD6E8FEB86659FD93, 0xBF58476D1CE4E5B9], np.uint64
)
_CONCRETE, _OTHER_MATERIAL, _EMBED = range(3)


def packed_shapes(structure: Structure, numbers: Mapping[str, int]) -> dict[str, Any]:
    """`numbers` gives each element's place in the page's list. model.js reads the result."""
    owners = np.array([numbers.get(each.element.id, -1) for each in structure.reinforcing], dtype=int)
    arrays = _bodies(structure, numbers) | _bars(structure.bars) | {"barElement": owners[structure.bars.owner]}
    content = b"".join(np.asarray(array).astype("<i4").tobytes() for array in arrays.values())
    return {
        "origin": structure.origin.tolist(),
        "stepsPerMm": _STEPS_PER_MM,
        "lengths": {name: np.size(array) for name, array in arrays.items()},
        "deflated": base64.b64encode(zlib.compress(content, 1)).decode("ascii"),
        "unread": [
            (numbers.get(unread.element.id, -1), unread.bounds.round(1).tolist())
            for unread in structure.unread
            if unread.bounds is not None and np.isfinite(unread.bounds).all()
        ],
    }


def _in_steps(millimetres: Floats) -> Ints:
    return np.floor(millimetres * _STEPS_PER_MM + _OFF_EDGE).astype(np.int64)


def _bodies(structure: Structure, numbers: Mapping[str, int]) -> dict[str, Any]:
    known: dict[tuple[bytes, bytes], int] = {}
    vertices, triangles, bodies, places = [], [], [], []
    for body in (*structure.members, *structure.embeds):
        solid = body.solid
        if not len(solid.triangles):
            continue
        own = _in_steps(solid.vertices - solid.vertices[0])
        mesh = known.setdefault((own.tobytes(), solid.triangles.tobytes()), len(known))
        if mesh == len(vertices):
            vertices.append(own)
            triangles.append(solid.triangles)
        role = _EMBED
        if isinstance(body, Member):
            role = _OTHER_MATERIAL if body.substance is Substance.OTHER else _CONCRETE
        bodies.append((numbers.get(body.element.id, -1), mesh, role))
        places.append(solid.vertices[0])
    return {
        "bodies": bodies,
        "bodyPlace": _in_steps(np.array(places)),
        "meshSizes": [(len(own), len(faces)) for own, faces in zip(vertices, triangles, strict=True)],
        "meshVertices": np.concatenate(vertices) if vertices else [],
        "meshTriangles": np.concatenate(triangles) if triangles else [],
    }


def _bars(bars: Bars) -> dict[str, Any]:
    if not len(bars):
        return dict.fromkeys(("barShape", "barPlace", "shapeSizes", "shapeDiameter", "shapePoints"), ())
    firsts, sizes = bars.first_segment[:-1], np.diff(bars.first_segment)
    places, diameters = bars.start[firsts], _in_steps(bars.diameter)
    points = np.empty(bars.end.shape, np.int32)
    for axis in range(3):
        points[:, axis] = _in_steps(bars.end[:, axis] - np.repeat(places[:, axis], sizes))
    _, examples, shape = np.unique(_fingerprints(points, diameters, bars), return_index=True, return_inverse=True)
    return {
        "barShape": shape,
        # From each bar to the next: bars at a pitch then deflate to almost nothing.
        "barPlace": np.diff(_in_steps(places), axis=0, prepend=0),
        "shapeSizes": sizes[examples],
        "shapeDiameter": diameters[examples],
        "shapePoints": points[bars.segments_of(examples)],
    }


def _fingerprints(points: Ints, diameters: Ints, bars: Bars) -> Ints:
    """Per bar, 64 bits that are equal where one bar is another one moved."""
    position = np.arange(len(points)) - bars.first_segment[bars.bar_of]
    mixed = np.zeros(len(points), np.uint64)
    for column, scrambler in zip((*points.T, position, diameters[bars.bar_of]), _SCRAMBLERS, strict=True):
        mixed += column.astype(np.uint64)
        mixed *= scrambler
        mixed ^= mixed >> np.uint64(31)
    return np.add.reduceat(mixed, bars.first_segment[:-1]).view(np.int64)
