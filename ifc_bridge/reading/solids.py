"""An element's body as closed solids."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

import numpy as np

from ...checks.text import Text
from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from ..limits import LONGEST_BODY, MEMBER_SOLIDS, MEMBER_TRIANGLES, MODEL_TRIANGLES, THICKEST_BODY, too_many
from .bodies import Bodies, too_many_solids
from .elements import Source
from .entities import ABSURD_SIZE, TOO_INTRICATE, Entity, Unreadable, is_a
from .facets import Mesh
from .kernel import EXACT, QUICK
from .placements import moved
from .prisms import prisms
from .shells import closed_solid, joined
from .soundness import require_sound_material


class OpenShell(Unreadable):
    def __init__(self, surface: Mesh) -> None:
        super().__init__(Text("Its surface is not closed, so it has no inside."))
        self.surface = surface


def placed(solid: Solid, matrix: Floats) -> Solid:
    mirrored = np.linalg.det(matrix[:3, :3]) < 0
    return Solid(moved(solid.vertices, matrix), solid.triangles[:, ::-1] if mirrored else solid.triangles)


def own_solid(source: Source, *, only: Collection[int] | None = None, exact_openings: bool = True) -> Solid:
    """Closed, with openings cut out, in the element's own coordinates. `only` picks items by their numbers."""
    return _within_limits(_built(source, only, exact_openings), source.describer.bodies)


def product_solid(source: Source) -> Solid:
    """As `own_solid`, without the kernel where that can be.

    Not for members: which of their equal faces and axes counts as the first follows from the kernel's triangles.
    """
    bodies = source.describer.bodies
    bodies.placements.of(source.entity)
    items = bodies.items(source.entity)
    if len(items) <= MEMBER_SOLIDS and not _openings(source) and (solid := prisms(items, bodies.placements)):
        return _within_limits(solid, bodies)
    return own_solid(source)


def _within_limits(solid: Solid, bodies: Bodies) -> Solid:
    sides = np.ptp(solid.bounds, axis=0).tolist() if len(solid.vertices) else [0.0]
    is_massive = min(sides) > THICKEST_BODY and 2 * solid.volume > THICKEST_BODY * solid.areas.sum()
    if is_massive or max(sides) > LONGEST_BODY:
        raise Unreadable(ABSURD_SIZE)
    bodies.triangles += len(solid.triangles)
    if bodies.triangles > MODEL_TRIANGLES:
        raise too_many(Text("{n} triangles", n=MODEL_TRIANGLES))
    return solid


def _built(source: Source, only: Collection[int] | None, exact_openings: bool) -> Solid:
    bodies, entity = source.describer.bodies, source.entity
    # This, and all that follows before the kernel is called, raises on loops that the kernel would not survive.
    bodies.placements.of(entity)
    items = bodies.items(entity)
    if len(items) > MEMBER_SOLIDS:
        raise too_many_solids(MEMBER_SOLIDS)
    openings = list(filter(bodies.has_body, _openings(source)))
    if not openings:
        facets = [(bodies.facets(item), matrix) for item, matrix in items if only is None or item.id() in only]
        if sum(len(mesh.triangles) for mesh, _ in facets if mesh) > MEMBER_TRIANGLES:
            raise Unreadable(TOO_INTRICATE)
        meshes = [Mesh(moved(mesh.vertices, matrix), mesh.triangles) for mesh, matrix in facets if mesh]
        if len(meshes) == len(facets):
            return _closed(meshes)
    for opening in openings:
        bodies.placements.of(opening)
    solids = [item for item, _ in items + [cutter for opening in openings for cutter in bodies.items(opening)]]
    if len(solids) > MEMBER_SOLIDS:
        raise too_many_solids(MEMBER_SOLIDS)
    for body in (body for product in (entity, *openings) for body in bodies.representations(product)):
        bodies.kernel.soundness.require(body)
    require_sound_material(source.describer.relations.material(entity))

    def built(library: str) -> Solid:
        parts = (bodies.kernel.product(entity, body, library) for body in bodies.representations(entity))
        return _closed([mesh for part in parts for item, mesh in part if only is None or item in only])

    if all(item.is_a() == "IfcExtrudedAreaSolid" for item in solids) and not (openings and exact_openings):
        with suppress(Unreadable):
            return built(QUICK)
    try:
        return built(EXACT)
    except Unreadable:
        # The quick kernel's cuts fail in other places than the exact one's. Its clippings are not to be trusted.
        if openings and not any("Boolean" in item.is_a() for item in solids):
            with suppress(Unreadable):
                return built(QUICK)
        raise


def _openings(source: Source) -> list[Entity]:
    """An opening in a whole goes through its parts too."""
    relations, entity = source.describer.relations, source.entity
    chain: dict[int, list[Entity]] = {}
    while entity is not None:
        if entity.id() in chain or not is_a(entity, "IfcObjectDefinition"):
            raise Unreadable(Text("It is a part of itself, or of something that is no object."))
        chain[entity.id()] = relations.openings_of.get(entity.id(), [])
        entity = relations.whole_of.get(entity.id())
    return [opening for openings in chain.values() for opening in openings]


def _closed(meshes: list[Mesh]) -> Solid:
    if not meshes:
        raise Unreadable(Text("Its body is empty."))
    solid = closed_solid(meshes)
    if solid is None:
        raise OpenShell(joined(meshes))
    return solid
