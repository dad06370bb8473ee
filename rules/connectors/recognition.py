"""Which elements are angle connectors by their name, and of what type."""

from __future__ import annotations

from ...checks.connectors.catalogue import ConnectorType, names_connector, type_named
from ...ifc_bridge.structure import Element
from ..inputs import Inputs, stated_product
from .pack import pack

CONNECTOR = "connector"
FITTING_CLASSES = ("IfcMechanicalFastener", "IfcFastener", "IfcDiscreteAccessory", "IfcBuildingElementProxy")


@pack.embeds
def connector_kind(element: Element, inputs: Inputs) -> str | None:
    if (stated := stated_product(inputs)) is not None:
        return CONNECTOR if names_connector(stated) else None
    if not names_connector(" | ".join(element.names)):
        return None
    if element.ifc_class.startswith(FITTING_CLASSES[:3]):
        return CONNECTOR
    # A beam or slab may name the connectors that it carries. Taking it for one would drop it from the review.
    free = element.ifc_class.startswith(FITTING_CLASSES[3]) and not any(" with " in name for name in element.names)
    return CONNECTOR if free or names_connector(element.name or element.names[0], first=True) else None


def named_type(element: Element, inputs: Inputs) -> ConnectorType | None:
    return type_named(stated_product(inputs) or " | ".join(element.names))
