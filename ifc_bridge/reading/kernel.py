"""Triangles from IfcOpenShell's geometry kernels, in millimetres and in the element's own coordinates."""

from __future__ import annotations

from typing import Any

import ifcopenshell
import numpy as np

from ...checks.text import Text
from ..geometry.vectors import indices_by
from .entities import Entity, Unreadable, entities_in
from .facets import Mesh, checked_mesh

EXACT = "opencascade"
# Many times faster, and as exact on plain solids. It widens openings by up to 0.1 mm and misses some clippings.
QUICK = "hybrid-manifold-opencascade"
# Gives facets that lie within 0.25 mm of a curved face.
_DEFLECTION_METRES = 0.0005
_FAILED = Text("The geometry kernel could not build its shape.")
_LEAVES = {"IfcCartesianPoint", "IfcDirection", "IfcAxis2Placement2D", "IfcAxis2Placement3D", "IfcPolyline"}
_LEAVES |= {"IfcClosedShell", "IfcOpenShell", "IfcConnectedFaceSet", "IfcPolygonalFaceSet", "IfcIndexedPolyCurve"}


class Kernel:
    def __init__(self, ifc: Any) -> None:
        self._ifc = ifc
        self._kernels: dict[str, Any] = {}
        self._without_loops: set[int] = set()

    def product(self, product: Entity, representation: Entity, library: str) -> list[tuple[int, Mesh]]:
        """Each item's number and mesh, with the product's openings cut out."""
        geometry = self._build(library, product, representation).geometry
        vertices, triangles = _arrays(geometry)
        items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
        if len(items) != len(triangles) or not len(items):
            return [(0, checked_mesh(vertices, triangles))]
        return [(item, checked_mesh(vertices, triangles[own])) for item, own in indices_by(items).items()]

    def item(self, item: Entity) -> Mesh:
        self.require_no_loop(item)
        return checked_mesh(*_arrays(self._build(EXACT, item)))

    def require_no_loop(self, item: Entity) -> None:
        """An item that is made of itself would crash the kernel, and the whole process with it."""
        path: dict[int, list[Entity]] = {0: [item]}
        while path:
            number = next(reversed(path))
            if not path[number]:
                del path[number]
                self._without_loops.add(number)
                continue
            part = path[number].pop()
            if part.id() and part.id() not in self._without_loops and part.is_a() not in _LEAVES:
                if part.id() in path:
                    raise Unreadable(Text("Its shape is made of itself."))
                path[part.id()] = [
                    inner for index in range(len(part)) for inner in entities_in(part.get_argument(index))
                ]

    def _build(self, library: str, *entities: Entity) -> Any:
        try:
            if library not in self._kernels:
                self._kernels[library] = self._start(library)
            ifcopenshell.get_log()
            shape = self._kernels[library].create_shape(*entities)
        except RuntimeError:
            shape = None
        # After an error the kernel goes on, and leaves out the item or the opening at fault.
        log = ifcopenshell.get_log()
        if shape is None or "[error]" in log.lower():
            raise Unreadable(_FAILED)
        return shape

    def _start(self, library: str) -> Any:
        from ifcopenshell import geom

        settings: Any = geom.settings()
        settings.set("mesher-linear-deflection", _DEFLECTION_METRES)
        # Any other count would hold for every radius, however large.
        settings.set("circle-segments", 0)
        settings.set("no-normals", True)
        settings.set("apply-default-materials", False)
        return geom.kernel(settings, self._ifc, library)  # pyright: ignore


def _arrays(geometry: Any) -> Mesh:
    vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3) * 1000
    return Mesh(vertices, np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3).astype(int))
