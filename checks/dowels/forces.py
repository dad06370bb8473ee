"""The slab edge as a continuous beam on rigid dowels, with free overhangs to both ends of the joint."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from ..calculation import Calculation
from ..errors import BadValue, Unverifiable
from ..frozen import frozen
from ..term import Quantity, Term, given
from ..text import Text
from ..units import KNPerM, Mm
from ..verdict import Status, Verdict
from .catalogue import HSD

_SOURCE = HSD.page(12)
COINCIDENT = 10.0
# Up to this many dowels, a sheet lists every reaction.
_LISTED = 16


# These take floats to solve the whole edge, and terms to show the working at one dowel.
def _overhang_moment(q: Any, e: Any) -> Any:
    return -q * e**2 / 2


def _load_term(q_left: Any, l_left: Any, q_right: Any, l_right: Any) -> Any:
    return -(q_left * l_left**3 + q_right * l_right**3) / 4


def _start_shear(q: Any, l: Any, M_start: Any, M_end: Any) -> Any:
    return q * l / 2 + (M_end - M_start) / l


def unsolvable(stations: Sequence[float]) -> Text | None:
    """Why the edge on dowels at these rising stations is no continuous beam, if it is not."""
    if len(stations) < 2:
        return Text("The edge beam needs two dowels in a straight line, and this one has {n}.", n=len(stations))
    if any(after - before < COINCIDENT for before, after in pairwise(stations)):
        return Text("Two dowels stand at the same place along the joint, so their forces cannot be told apart.")
    return None


@frozen
class EdgeBeam:
    """Dowel i, from 0, stands between field i and field i + 1; the first and last fields are the overhangs."""

    stations: Sequence[float]
    length: float
    # Per field, in kN/m.
    loads: Sequence[Term]
    origin: Text
    # What the first dowel is called on the sheet.
    first: int = 1

    def __post_init__(self) -> None:
        if reason := unsolvable(self.stations):
            raise Unverifiable(reason)

    @cached_property
    def _fields(self) -> list[float]:
        return [(after - before) / 1000 for before, after in pairwise([0.0, *self.stations, self.length])]

    @cached_property
    def moments(self) -> list[float]:
        """At each dowel, in kNm, sagging positive: the three-moment equations, solved by elimination."""
        l, q, n = self._fields, [load.value for load in self.loads], len(self.stations)
        # M[i] = offset[i] - factor[i]·M[i + 1]
        offset, factor = [_overhang_moment(q[0], l[0])], [0.0]
        for i in range(1, n - 1):
            pivot = 2 * (l[i] + l[i + 1]) - l[i] * factor[-1]
            offset.append((_load_term(q[i], l[i], q[i + 1], l[i + 1]) - l[i] * offset[-1]) / pivot)
            factor.append(l[i + 1] / pivot)
        moments = [_overhang_moment(q[n], l[n])]
        for i in reversed(range(n - 1)):
            moments.append(offset[i] - factor[i] * moments[-1])
        return moments[::-1]

    @cached_property
    def reactions(self) -> list[float]:
        l, q, M = self._fields, [load.value for load in self.loads], self.moments
        starts = [0.0, *(_start_shear(q[i], l[i], M[i - 1], M[i]) for i in range(1, len(M))), q[-1] * l[-1]]
        return [starts[i + 1] - (starts[i] - q[i] * l[i]) for i in range(len(M))]

    def field(self, i: int) -> Quantity:
        last = len(self.stations)
        symbol = "e_left" if i == 0 else "e_right" if i == last else f"l_{self.first + i - 1}"
        return given(symbol, self._fields[i], "m", self.origin)

    def moment(self, i: int) -> Quantity:
        """The moment at a dowel: that of the overhang, or its own three-moment equation with the neighbours put in."""
        if i in (0, len(self.stations) - 1):
            return self._solved(i)
        l_left, l_right = self.field(i), self.field(i + 1)
        load = _load_term(self.loads[i], l_left, self.loads[i + 1], l_right)
        equation = (load - l_left * self._solved(i - 1) - l_right * self._solved(i + 1)) / (2 * (l_left + l_right))
        moment = Quantity(f"M_{self.first + i}", equation, "kNm", source=_SOURCE)
        # The two differ in the last bit, and a sheet must list them as one.
        moment.value = self.moments[i]
        return moment

    def _solved(self, i: int) -> Quantity:
        symbol = f"M_{self.first + i}"
        if i in (0, len(self.stations) - 1):
            field = 0 if i == 0 else i + 1
            return Quantity(symbol, _overhang_moment(self.loads[field], self.field(field)), "kNm", source=_SOURCE)
        solved = Text("solved from the three-moment equations of all {n} dowels", n=len(self.stations))
        return Quantity(symbol, self.moments[i], "kNm", origin=solved, source=_SOURCE)

    def _shear_right(self, i: int, M: Term) -> Quantity:
        q, l = self.loads[i + 1], self.field(i + 1)
        shear = q * l if i == len(self.stations) - 1 else _start_shear(q, l, M, self._solved(i + 1))
        return Quantity(f"V_{self.first + i},right", shear, "kN", source=_SOURCE)

    def reaction(self, i: int) -> Quantity:
        """The force on a dowel, with its working."""
        q, l, M = self.loads[i], self.field(i), self.moment(i)
        shear = -q * l if i == 0 else _start_shear(q, l, self._solved(i - 1), M) - q * l
        left = Quantity(f"V_{self.first + i},left", shear, "kN", source=_SOURCE)
        return Quantity(f"R_{self.first + i}", self._shear_right(i, M) - left, "kN", source=_SOURCE)

    def force(self, i: int) -> Quantity:
        return magnitude(self.reaction(i))

    def peak(self, i: int) -> tuple[float, Quantity] | None:
        """Station and size of the greatest sagging moment between dowel i and the next, if there is one."""
        q, M = self.loads[i + 1], self.moment(i)
        if i == len(self.stations) - 1 or q.value <= 0:
            return None
        V = self._shear_right(i, M)
        moment = Quantity(f"M_{self.first + i},span", M + V**2 / (2 * q), "kNm")
        inside = 0 < V.value / q.value < self._fields[i + 1]
        return (self.stations[i] + 1000 * V.value / q.value, moment) if inside and moment.value > 0 else None


def magnitude(force: Term) -> Quantity:
    """What a dowel is checked for: uplift counts like load."""
    return Quantity("V_Ed,i", abs(force) if force.value < 0 else force, "kN")


def carried_length(beam: EdgeBeam, i: int) -> Quantity:
    """The length of joint whose load a dowel takes."""
    return Quantity("b_i", 1000 * beam.force(i) / beam.loads[i], "mm")


def stated_force(calc: Calculation, *, V: Term) -> Verdict:
    V_Ed = magnitude(V)
    return calc.conclude(Status.PASS, Text("The largest force that is given is {V} kN.", V=V_Ed), demand=V_Ed)


def largest_share(calc: Calculation, beam: EdgeBeam, i: int) -> Verdict:
    """What can be said without a load."""
    calc.show(carried := carried_length(beam, i))
    says = Text("It takes the largest share, the load on {b} mm of the joint; that load is not given.", b=carried)
    return calc.conclude(Status.NOT_VERIFIED, says)


def spread_load(*, V_Ed: Term, L: Term) -> Quantity:
    return Quantity("v_Ed", 1000 * V_Ed / L, "kN/m")


def gathered_load(*, v_Ed: Term, L: Term) -> Quantity:
    return Quantity("V_Ed", v_Ed * L / 1000, "kN")


def largest_force(calc: Calculation, beam: EdgeBeam, dowels: Sequence[int]) -> Verdict:
    """The largest force on some of an edge's dowels; it warns where one of them is lifted."""
    reactions = beam.reactions
    worst = max(dowels, key=lambda i: round(abs(reactions[i]), 6))
    lifted = min(dowels, key=lambda i: round(reactions[i], 6))
    V_Ed = beam.force(worst)
    calc.show(V_Ed, *(beam.reaction(i) for i in (dowels if len(dowels) <= _LISTED else [lifted])))
    calc.lookup("ΣR", sum(reactions), "kN", Text("sum of all {n} reactions", n=len(reactions)), _SOURCE)
    calc.note(Text("The load is taken as uniform; near columns and walls the shear in a slab is higher."))
    if reactions[lifted] < -1e-6:
        says = Text(
            "The largest force is {V} kN, and the edge lifts dowel {n} with {R} kN, which is checked by its magnitude.",
            V=V_Ed,
            n=beam.first + lifted,
            R=-reactions[lifted],
        )
        remedy = Text("Space the dowels more evenly, and shorten the overhang at the end of the joint.")
        return calc.conclude(Status.WARN, says, demand=V_Ed, remedy=remedy)
    says = Text(
        "The largest force is {V} kN, of {total} kN on {n} dowels.", V=V_Ed, total=sum(reactions), n=len(reactions)
    )
    return calc.conclude(Status.PASS, says, demand=V_Ed)


def dowel_forces(calc: Calculation, *, v_Ed: KNPerM, L: Mm, stations: Sequence[Mm]) -> Verdict:
    """Forces on dowels at `stations` along a straight joint of length L."""
    places = sorted(station.value for station in stations)
    if places and places[-1] > L.value:
        raise BadValue(Text("the station {station} mm lies beyond the joint's {L} mm", station=places[-1], L=L))
    beam = EdgeBeam(places, L.value, [v_Ed] * (len(places) + 1), Text("from the stations given"))
    return largest_force(calc, beam, range(len(places)))
