"""Composite beams with nailed angle connectors."""

from ...checks.text import Text
from ..pack import Pack

# Each also stands for the checks that cannot start without it.
SOLID, ON_DECK, MOMENT = "connector-solid-resistance", "connector-deck-reduction", "composite-moment"

pack = Pack(
    "connectors",
    Text("Composite beams"),
    blockers={
        SOLID: Text("Resistance of a connector in a solid slab"),
        ON_DECK: Text("Resistance of a connector on a deck"),
        MOMENT: Text("Moment resistance of the composite beam"),
    },
)
