"""An element's body as a solid in world coordinates."""

from __future__ import annotations

import numpy as np

from ...checks.text import Text
from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from .bodies import Bodies
from .elements import Source
from .entities import Entity, Unreadable
from .facets import Mesh, facets_of
from .kernel import LIBRARIES
from .placements import moved
from .shells import closed_solid, joined


class OpenShell(Unreadable):
    def __init__(self, surface: Mesh) -> None:
        super().__init__(Text("Its surface is not closed, so it has no inside."))
        self.surface = surface


def placed(solid: Solid, matrix: Floats) -> Solid:
    mirrored = np.linalg.det(matrix[:3, :3]) < 0
    return Solid(moved(solid.vertices, matrix), solid.triangles[:, ::-1] if mirrored else solid.triangles)


def own_solid(source: Source) -> Solid:
    """Closed, with openings cut out, in the element's own coordinates."""
    bodies, entity = source.describer.bodies, source.entity
    # These raise on loops, which the kernel would not survive.
    bodies.placements.of(entity)
    items = bodies.items(entity)
    openings = source.describer.relations.openings_of.get(entity.id(), [])
    for opening in filter(bodies.has_body, openings):
        _require_sound(opening, bodies)
    if not openings:
        facets = {item.id(): facets_of(item, bodies.placements.scale) for item, _ in items}
        meshes = [Mesh(moved(m.vertices, matrix), m.triangles) for item, matrix in items if (m := facets[item.id()])]
        if len(meshes) == len(items):
            return closed_solid(meshes) or _raise_open(meshes)
    for library in LIBRARIES:
        try:
            meshes = [
                m for body in bodies.representations(entity) for m in bodies.kernel.product(entity, body, library)
            ]
            return closed_solid(meshes) or _raise_open(meshes)
        except Unreadable:
            if library == LIBRARIES[-1]:
                raise
    raise AssertionError


def _raise_open(meshes: list[Mesh]) -> Solid:
    raise OpenShell(joined(meshes))


def _require_sound(opening: Entity, bodies: Bodies) -> None:
    bodies.placements.of(opening)
    bodies.items(opening)
