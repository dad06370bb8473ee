"""The control perimeters round a column, and the factor for its eccentricity."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from ...calculation import Calculation
from ...errors import Unverifiable
from ...frozen import frozen_value
from ...term import PI, Quantity, Term, greatest, least
from ...text import Text
from ...units import Mm, MmOrZero
from ..profile import EN

Position = Literal["inner", "edge", "corner"]
BETA_KEY = "punching_beta"
# The tabulated β, and the half turns that the perimeter makes.
_POSITIONS: dict[Position, tuple[float, float, Text]] = {
    "inner": (1.15, 2, Text("an inner column")),
    "edge": (1.4, 1, Text("an edge column")),
    "corner": (1.5, 0.5, Text("a corner column")),
}
_SHAPE = EN.clause("6.4.2")


@frozen_value
class Loaded:
    """A column of `c_1` by `c_2`, or of diameter `D`. `e_1` and `e_2` are clear distances to edges across each side.

    `lost` is the length that openings take off the control perimeter, and `face_lost` off the column's face.
    """

    c_1: Mm | None = None
    c_2: Mm | None = None
    D: Mm | None = None
    e_1: MmOrZero | None = None
    e_2: MmOrZero | None = None
    lost: MmOrZero | None = None
    face_lost: MmOrZero | None = None

    @property
    def sides(self) -> tuple[Term, Term]:
        if self.D is not None and self.c_1 is None and self.c_2 is None:
            return self.D, self.D
        if self.D is None and self.c_1 is not None and self.c_2 is not None:
            return self.c_1, self.c_2
        raise Unverifiable(Text("A column has two sides, or else a diameter."), missing=("c_1_mm", "c_2_mm"))

    @property
    def perimeter(self) -> Term:
        c_1, c_2 = self.sides
        return PI * c_1 if self.D else 2 * (c_1 + c_2)

    def widened(self, by: Term, lost: Term | None) -> Loaded:
        """Its head, which stops at an edge."""
        edges = self.e_1, self.e_2
        e_1, e_2 = (e and Quantity(f"e_{n},H", greatest(e - by, 0), "mm") for n, e in enumerate(edges, start=1))
        c_1, c_2 = (c + by + (by if e is None else least(e, by)) for c, e in zip(self.sides, edges, strict=True))
        head = replace(self, e_1=e_1, e_2=e_2, lost=lost or self.lost)
        if self.D:
            return replace(head, D=Quantity("D_H", least(c_1, c_2), "mm"))
        return replace(head, c_1=Quantity("l_1", c_1, "mm"), c_2=Quantity("l_2", c_2, "mm"))


@frozen_value
class Perimeter:
    """2d from the column. `across` is the column's side that is normal to the edge."""

    column: Loaded
    d: Term
    position: Position
    whole: Term
    across: Term
    along: Term

    @classmethod
    def shortest(cls, column: Loaded, d: Term) -> Perimeter:
        (c_1, c_2), e_1, e_2 = column.sides, column.e_1, column.e_2
        found = [cls(column, d, "inner", column.perimeter + 4 * PI * d, c_1, c_2)]
        for e, across, along in ((e_1, c_1, c_2), (e_2, c_2, c_1)):
            if e is not None:
                straight = PI * across / 2 + across + 2 * e if column.D else 2 * (across + e) + along
                found.append(cls(column, d, "edge", straight + 2 * PI * d, across, along))
        if e_1 is not None and e_2 is not None:
            straight = PI * c_1 / 4 + c_1 + e_1 + e_2 if column.D else c_1 + e_1 + c_2 + e_2
            found.append(cls(column, d, "corner", straight + PI * d, c_1, c_2))
        return min(found, key=lambda each: each.whole.value)

    @property
    def u_1(self) -> Quantity:
        if self.column.lost is None:
            return Quantity("u_1", self.whole, "mm", source=_SHAPE)
        return Quantity("u_1", greatest(self._uncut - self.column.lost, 0), "mm", source=EN.clause("6.4.2(3)"))

    @property
    def _uncut(self) -> Quantity:
        return Quantity("u_1,whole", self.whole, "mm", source=_SHAPE)

    @property
    def kept(self) -> Term | float:
        """The share that openings leave; it is taken to hold for every perimeter further out."""
        return 1 if self.column.lost is None else self.u_1 / self._uncut

    def u_0(self, calc: Calculation) -> Quantity:
        across, along, source = self.across, self.along, EN.clause("6.4.5(3)")
        if self.column.D:
            across = along = Quantity("c", PI * across / 4, "mm", source=Text("a square of the same perimeter"))
        if self.position == "inner":
            u = self.column.perimeter
        elif self.position == "edge":
            u = along + least(3 * self.d, 2 * across)
        else:
            calc.note(Text("The perimeter at the face of a corner column is recalled and unconfirmed."))
            u = least(3 * self.d, across + along)
        return calc.step("u_0", u if self.column.face_lost is None else u - self.column.face_lost, "mm", source)

    def distance_of(self, u: Term) -> Term:
        """From the column's face, of the perimeter of length `u`."""
        longer = u - self.u_1 if self.column.lost is None else (u - self.u_1) / self.kept
        return 2 * self.d + longer / (_POSITIONS[self.position][1] * PI)

    def length_at(self, distance: float) -> float:
        """Of the perimeter at a distance from the column's face, before openings take their share."""
        return self.whole.value + _POSITIONS[self.position][1] * PI.value * (distance - 2 * self.d.value)

    @property
    def tabulated_beta(self) -> float:
        return _POSITIONS[self.position][0]

    def beta(self, calc: Calculation, stated: Term | None) -> Term:
        if stated is not None:
            if stated < 1:
                raise Unverifiable(Text("β is {beta}, and cannot be under 1.", beta=stated))
            return stated
        calc.note(Text("β is the recalled value for a braced frame whose adjacent spans differ by at most 25 %."))
        value, _, where = _POSITIONS[self.position]
        return calc.lookup("β", value, "", where, EN.clause("6.4.3(6)"))


def moment_factor(column: Loaded, d: Term, *, V_Ed: Term, M: Term) -> Quantity:
    """β of an inner column that takes a moment `M` about any axis; of a rectangle, as if about its worse one."""
    e = Quantity("e", 1000 * M / V_Ed, "mm")
    if column.D:
        return Quantity("β", 1 + 0.6 * PI * e / (column.D + 4 * d), source=EN.clause("(6.42)"))
    return Quantity("β", 1 + 1.8 * e / (least(*column.sides) + 4 * d), source=EN.clause("(6.43)"))
