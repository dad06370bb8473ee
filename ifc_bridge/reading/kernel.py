"""Triangles from IfcOpenShell's geometry kernels, in millimetres and in the element's own coordinates."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...checks.text import Text
from ..geometry.vectors import indices_by
from .entities import Entity, Unreadable
from .facets import Mesh, checked_mesh

# The first is many times faster; the second copes with more.
LIBRARIES = ("hybrid-manifold-opencascade", "opencascade")
_DEFLECTION_METRES = 0.00025
_CIRCLE_SEGMENTS = 72
_FAILED = Text("The geometry kernel could not build its shape.")


class Kernel:
    def __init__(self, ifc: Any) -> None:
        self._ifc = ifc
        self._kernels: dict[str, Any] = {}

    def product(self, product: Entity, representation: Entity, library: str) -> list[Mesh]:
        """One mesh per item, with the product's openings cut out."""
        geometry = self._build(library, product, representation).geometry
        vertices, triangles = _arrays(geometry)
        items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
        if len(items) != len(triangles) or not len(items):
            return [checked_mesh(vertices, triangles)]
        return [checked_mesh(vertices, triangles[own]) for own in indices_by(items).values()]

    def item(self, item: Entity) -> Mesh:
        return checked_mesh(*_arrays(self._build(LIBRARIES[-1], item)))

    def _build(self, library: str, *entities: Entity) -> Any:
        try:
            if library not in self._kernels:
                self._kernels[library] = self._start(library)
            shape = self._kernels[library].create_shape(*entities)
        except RuntimeError:
            shape = None
        if shape is None:
            raise Unreadable(_FAILED)
        return shape

    def _start(self, library: str) -> Any:
        import ifcopenshell.geom

        settings: Any = ifcopenshell.geom.settings()
        settings.set("mesher-linear-deflection", _DEFLECTION_METRES)
        settings.set("circle-segments", _CIRCLE_SEGMENTS)
        settings.set("no-normals", True)
        settings.set("apply-default-materials", False)
        return ifcopenshell.geom.kernel(settings, self._ifc, library)  # pyright: ignore


def _arrays(geometry: Any) -> Mesh:
    vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3) * 1000
    return Mesh(vertices, np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3).astype(int))
