"""Anchors, plates, pipes and other small parts. They are read only where something, such as a drill, may meet them."""

from __future__ import annotations

from collections.abc import Container, Iterator

from ..geometry.vectors import Floats
from ..structure import Embed, Unread
from .elements import Register
from .embeds import read_embed
from .entities import is_any
from .extents import rough_bounds

_FITTINGS = frozenset(("IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener", "IfcDistributionElement"))
_FITTINGS |= {"IfcPlate", "IfcMember", "IfcBuildingElementProxy", "IfcTendonAnchor", "IfcTendonConduit"}


def fittings_within(register: Register, known: Container[str], boxes: Floats) -> Iterator[Embed | Unread]:
    """`boxes` are (n, 2, 3), in world coordinates."""
    for source in register.sources.values():
        if source.has_body and source.id not in known and is_any(source.entity, _FITTINGS):
            box = rough_bounds(source.entity, source.describer.bodies)
            if box is not None and ((boxes[:, 0] <= box[1]) & (box[0] <= boxes[:, 1])).all(axis=1).any():
                yield read_embed(source, "fitting", [source])
