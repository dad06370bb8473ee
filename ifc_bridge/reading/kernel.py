"""Triangles from IfcOpenShell's geometry kernels, in millimetres and in the element's own coordinates."""

from __future__ import annotations

from typing import Any

import ifcopenshell
import numpy as np

from ...checks.text import Text
from ..geometry.vectors import indices_by
from ..native_calls import Fatal, native_call
from .entities import Entity, Unreadable
from .facets import Mesh, checked_mesh
from .soundness import Soundness

EXACT = "opencascade"
# Many times faster, and as exact on plain solids. It widens openings by up to 0.1 mm and misses some clippings.
QUICK = "hybrid-manifold-opencascade"
# Gives facets that lie within 0.25 mm of a curved face.
_DEFLECTION_METRES = 0.0005
_FAILED = Text("The geometry kernel could not build its shape.")
CRASHED = Text("The geometry kernel crashed on it, or did not finish.")


class Kernel:
    def __init__(self, ifc: Any, file: str, millimetres: float) -> None:
        """`file` tells the model from the others of the review."""
        self._ifc, self._file = ifc, file
        self._kernels: dict[str, Any] = {}
        self.soundness = Soundness(millimetres)

    def product(self, product: Entity, representation: Entity, library: str) -> list[tuple[int, Mesh]]:
        """Each item's number and mesh, with the product's openings cut out."""
        geometry = self._build(library, product, representation).geometry
        vertices, triangles = _arrays(geometry)
        items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
        if len(items) != len(triangles) or not len(items):
            return [(0, checked_mesh(vertices, triangles))]
        return [(item, checked_mesh(vertices, triangles[own])) for item, own in indices_by(items).items()]

    def item(self, item: Entity) -> Mesh:
        self.soundness.require(item)
        return checked_mesh(*_arrays(self._build(EXACT, item)))

    def _build(self, library: str, *entities: Entity) -> Any:
        try:
            if library not in self._kernels:
                self._kernels[library] = self._start(library)
            ifcopenshell.get_log()
            with native_call(self._file, library, *(entity.id() for entity in entities)):
                shape = self._kernels[library].create_shape(*entities)
        except Fatal:
            raise Unreadable(CRASHED) from None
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
