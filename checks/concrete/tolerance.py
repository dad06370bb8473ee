"""How far a measured value may miss its limit and still count as meeting it."""

from ..term import Term

AREA_SHARE = 0.005


def on_distance(chord_error: Term | None = None) -> float:
    """1 mm, and the chord error of faceted shapes."""
    return 1.0 + (0.0 if chord_error is None else chord_error.value)
