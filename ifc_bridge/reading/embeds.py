"""Products cast into the concrete."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from ..structure import Embed, Treatment, Unread
from .bodies import NO_BODY
from .elements import Register, Source
from .entities import SHAPE_FAULTS, reason_of
from .extents import bounds_of, rough_bounds
from .solids import OpenShell, placed, product_solid


def embed_parts(register: Register, treatments: Mapping[str, Treatment]) -> dict[str, list[Source]]:
    """For each embed, the elements that make its body: itself, and its parts that are not embeds of their own."""
    parts: dict[str, list[Source]] = {}
    embeds = {element_id for element_id, treatment in treatments.items() if treatment.embed}
    holding_embeds = set()
    for source in register.sources.values() if embeds else ():
        owners = [owner.id for owner in (source, *register.wholes(source)) if owner.id in embeds]
        if owners:
            parts.setdefault(owners[0], []).append(source)
            holding_embeds.update(owners[1:])
    for owner in holding_embeds:
        if not any(part.has_body for part in parts[owner]):
            parts[owner] = []
    return parts


def read_embed(source: Source, kind: str, parts: Sequence[Source]) -> Embed | Unread:
    parts = [part for part in parts if part.has_body]
    if not parts:
        return Unread(source.element, kind, NO_BODY, _place_of(source))
    try:
        return Embed(source.element, kind, Solid.joined([surface_of(part) for part in parts]))
    except SHAPE_FAULTS as fault:
        boxes = [box for part in parts if (box := rough_bounds(part.entity, part.describer.bodies)) is not None]
        return Unread(source.element, kind, reason_of(fault), bounds_of(np.concatenate(boxes)) if boxes else None)


def _place_of(source: Source) -> Floats | None:
    """An element with no shape at all stands at its placement. Another may be drawn far from there."""
    with suppress(*SHAPE_FAULTS):
        if source.entity.ObjectPlacement is not None and source.entity.Representation is None:
            return bounds_of(source.describer.bodies.placements.of(source.entity)[None, :3, 3])
    return None


def surface_of(part: Source) -> Solid:
    try:
        solid = product_solid(part)
    except OpenShell as shell:
        solid = Solid(*shell.surface)
    return placed(solid, part.describer.bodies.placements.of(part.entity))
