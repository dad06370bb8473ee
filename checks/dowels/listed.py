"""Dowels that a project lists in a data file of its own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from ..text import Text

# By thickness and joint width, V_Rd in kN.
Rows = Mapping[float, Mapping[float, float]]


class Listing:
    """What a data file says of one product. `sizes` are in mm, under the file's keys; `resistances` are by fck."""

    def __init__(
        self,
        name: str,
        *,
        sideways: bool,
        sizes: Mapping[str, float],
        resistances: Mapping[float, Rows],
        hangers: Mapping[tuple[float, int], int],
        source: Text,
        file: str,
        family: Sequence[Listing],
    ) -> None:
        self.name, self.sideways, self.sizes, self.resistances = name, sideways, sizes, resistances
        # By slab thickness and bar diameter, the number of U-bars.
        self.hangers = hangers
        self.source, self.file = source, file
        # All products of its file.
        self.family = family

    @property
    def widest(self) -> float:
        return max(width for rows in self.resistances.values() for row in rows.values() for width in row)


# Names are read deep inside recognition, and one process may review several projects.
LISTED: ContextVar[Sequence[Listing]] = ContextVar("listed dowels", default=())


@contextmanager
def knowing(listings: Sequence[Listing]) -> Iterator[None]:
    """Within this, names are also read as these products."""
    token = LISTED.set(tuple(listings))
    try:
        yield
    finally:
        LISTED.reset(token)
