"""For each check, the function that gives its cases on a scheme."""

from collections.abc import Callable, Iterator

from ...finding import Finding
from . import beam_cases, connector_cases, slab_cases
from .scheme import Scheme

Cases = Callable[[Scheme], Iterator[Finding]]

OF_THE_BEAM: dict[str, Cases] = {
    "composite-connection-degree": beam_cases.connection_degree,
    "composite-moment": beam_cases.moment,
    "composite-elastic-shear": beam_cases.elastic_shear,
    "composite-deflection": beam_cases.deflection,
    "composite-slab-shear": slab_cases.slab_shear,
}
CHECKS: dict[str, Cases] = {
    "connector-cover": connector_cases.cover,
    "connector-projection": connector_cases.projection,
    "connector-deck-height": connector_cases.deck_height,
    **OF_THE_BEAM,
    "connector-solid-resistance": connector_cases.solid_resistance,
    "connector-deck-reduction": connector_cases.deck_reduction,
    "connector-ductility": connector_cases.ductility,
    "connector-flange-thickness": connector_cases.flange_thickness,
    "connector-sheet-thickness": connector_cases.sheet_thickness,
    "connector-flange-width": connector_cases.flange_width,
    "connector-per-rib": connector_cases.per_rib,
    "connector-orientation": connector_cases.orientation,
    "connector-rib-width": connector_cases.rib_width,
    "connector-spacing": connector_cases.spacing,
}
