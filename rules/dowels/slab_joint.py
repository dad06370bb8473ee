"""A joint along a slab's edge: the force on each dowel, and each dowel as it sits in each member."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...checks.calculation import Calculation
from ...checks.concrete.materials import Concrete
from ...checks.dowels import forces, resistance, slab
from ...checks.dowels.catalogue import Dowel
from ...checks.dowels.forces import EdgeBeam
from ...checks.dowels.slab import SlabEdge
from ...checks.dowels.slab_bars import HANGER_DIAMETERS
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.term import MEASURED, Quantity, Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Verdict
from ...ifc_bridge.joints.dowels import PlacedDowel
from ...ifc_bridge.joints.edge_cage import EdgeCage, Hanger
from ...ifc_bridge.joints.joints import Line, spacings
from ...ifc_bridge.joints.plans import FreeEdge, Plans
from ...ifc_bridge.joints.seats import Role, Seat
from ..finding import Finding
from ..vocabulary import CONCRETE
from .joint_inputs import Width, concrete_range, gamma_c_of
from .sides import Side
from .subjects import AnyJoint, DowelledJoint, FittedDowel
from .vocabulary import DOWEL_LOAD, LINE_LOAD, PLANK

_UNIT_LOAD = given("v_1", 1, "kN/m", Text("a unit load"))
_ANY_HANGERS = given("ρ_max", 0.02, "", Text("the most that counts, as the hangers are not known"))
_THINNEST = given("ds", HANGER_DIAMETERS[0], "mm", Text("the thinnest hanger, as the hangers are not known"))
_THICKEST = given("ds", HANGER_DIAMETERS[-1], "mm", Text("the thickest hanger, as the hangers are not known"))


@frozen
class Edge:
    """A line of dowels as one joint sees it."""

    line: Line
    joint: SlabJoint

    @cached_property
    def position(self) -> dict[PlacedDowel, int]:
        return {dowel: i for i, dowel in enumerate(self.line.dowels)}

    @cached_property
    def own(self) -> dict[int, FittedDowel]:
        """This joint's dowels, by their position in the line."""
        return {self.position[dowel.placed]: dowel for dowel in self.joint.dowels if dowel.placed in self.position}

    @cached_property
    def spacings(self) -> list[float]:
        return spacings(self.line)

    @cached_property
    def unsolvable(self) -> Text | None:
        return forces.unsolvable(self.line.stations)

    def moment(self, i: int) -> Quantity:
        """At a dowel of a loaded edge."""
        return self._peaks[i][0]

    def peak(self, i: int) -> tuple[float, Quantity] | None:
        return self._peaks[i][1]

    @cached_property
    def _peaks(self) -> dict[int, tuple[Quantity, tuple[float, Quantity] | None]]:
        beam = self.loaded
        return {i: (beam.moment(i), beam.peak(i)) for i in {*self.own, *(i - 1 for i in self.own if i)}} if beam else {}

    def _beam(self, loads: list[Term]) -> EdgeBeam:
        first = min(self.own)
        return EdgeBeam(self.line.stations, self.line.length, loads, MEASURED, self.own[first].number - first)

    @cached_property
    def under_unit_load(self) -> EdgeBeam:
        return self._beam([_UNIT_LOAD] * (len(self.line.dowels) + 1))

    @cached_property
    def loaded(self) -> EdgeBeam | None:
        """Where the line runs on into another joint, each span takes the greater load of its two dowels."""
        if self.unsolvable or (own := self.joint.line_load) is None:
            return None
        at = [self.joint.joint_of[dowel].line_load or own for dowel in self.line.dowels]
        return self._beam([max(pair, key=float) for pair in zip([at[0], *at], [*at, at[-1]], strict=True)])


@frozen
class Seated:
    """One dowel in one of its two members."""

    joint: SlabJoint
    dowel: FittedDowel
    side: Side
    cage: EdgeCage

    @property
    def elements(self) -> tuple[str, ...]:
        return self.dowel.elements

    def finding(self, verdict: Verdict) -> Finding:
        where = Text("dowel {n} in {member}", n=self.dowel.number, member=self.side.member.element.label)
        return Finding(verdict, where, spot=self.dowel.spot)

    @property
    def size(self) -> Dowel:
        return self.dowel.product

    @property
    def seat(self) -> Seat:
        return self.side.seats[self.dowel.index]

    @property
    def h(self) -> Quantity:
        return measured("h", self.seat.h)

    @property
    def e(self) -> Quantity:
        return measured("e", self.seat.e)

    @cached_property
    def a_D(self) -> Quantity | None:
        spacing = self.joint.spacing(self.dowel)
        return None if spacing is None else measured("a_D", spacing)

    @property
    def width(self) -> Width:
        return self.joint.width(self.dowel.gap)

    @cached_property
    def reach(self) -> float:
        return slab.hanger_reach(size=self.size, h=self.h, a_D=self.a_D).value if self.size.rated else 300.0

    @cached_property
    def _hangers(self) -> tuple[tuple[Hanger, ...], list[int]]:
        return (
            self.cage.hangers(self.dowel.index, self.reach, self._plank_depth)
            if self.side.role is Role.SLAB_EDGE
            else ((), [])
        )

    @property
    def hangers(self) -> tuple[Hanger, ...]:
        return self._hangers[0]

    @property
    def hanger_bars(self) -> list[int]:
        return self._hangers[1]

    @cached_property
    def least_cover(self) -> float | None:
        return self.cage.least_cover(self.dowel.index) if self.side.modelled else None

    @cached_property
    def main_hangers(self) -> list[Hanger]:
        """Those of the diameter that has the most area: the slab's own edge bars may stand among them."""
        diameters = [hanger.diameter for hanger in self.hangers]
        main = max(diameters, key=lambda diameter: (diameters.count(diameter) * diameter**2, diameter), default=0)
        return [hanger for hanger in self.hangers if hanger.diameter == main]

    @cached_property
    def found_cover(self) -> float | None:
        return max(hanger.cover for hanger in self.main_hangers) if self.hangers else self.least_cover

    @cached_property
    def kind(self) -> Hashable:
        """All that the slab's checks read, but for the force."""
        seat, a_D = self.seat, self.a_D and self.a_D.value
        place = seat.top, seat.bottom, seat.plank_thickness, self.dowel.gap, a_D
        return self.size, self.side.kind, place, self.hangers, self.found_cover

    @property
    def loaded_kind(self) -> Hashable:
        return self.kind, self.joint.force_value(self.dowel)

    def covers(self) -> tuple[Quantity, Quantity, tuple[str, ...]]:
        """As in a beam, the tables are not corrected for the cover of a wall or of a beam's side."""
        if self.side.role is Role.SUPPORT:
            return resistance.TABLE_COVER, resistance.TABLE_COVER, ()
        return self.side.cover_range(self.found_cover)

    def slabs(self) -> tuple[SlabEdge, SlabEdge, tuple[str, ...]]:
        """The best case, the worst, and the keys that would tell."""
        (strong, weak), (thin, thick, missing) = concrete_range(self.side.inputs), self.covers()
        h, gamma_c = self.h, gamma_c_of(self.side.inputs)
        missing = (*self.side.inputs.lacking(CONCRETE), *missing)
        if not self.hangers:
            best = SlabEdge(h=h, concrete=strong, cover=thin, ds=_THINNEST, rho=_ANY_HANGERS, gamma_c=gamma_c)
            return best, SlabEdge(h=h, concrete=weak, cover=thick, ds=_THICKEST, gamma_c=gamma_c), missing
        ds = measured("ds", self.main_hangers[0].diameter)
        n = measured("n", sum(hanger.diameter >= ds.value for hanger in self.hangers), "")
        rho = _ANY_HANGERS if self.side.unread else None
        best = SlabEdge(h=h, concrete=strong, cover=thin, ds=ds, hangers=n, rho=rho, gamma_c=gamma_c)
        return best, SlabEdge(h=h, concrete=weak, cover=thick, ds=ds, hangers=n, gamma_c=gamma_c), missing

    @property
    def hangers_unknown(self) -> Text | None:
        if self.hangers and not self.side.unread:
            return None
        return self.side.bars_unknown or Text("The dowel has no hangers.")

    def resistance(self, calc: Calculation, concrete: Concrete, cover: Term) -> resistance.Resistance:
        return resistance.in_slab(
            calc, size=self.size, h=self.h, cover=cover, f=self.width.f, concrete=concrete, e=self.e
        )

    @property
    def plank(self) -> Quantity | None:
        """The thickness of the precast plank under the dowel, if there is one."""
        if self.seat.plank is not None:
            return measured("t_p", self.seat.plank_thickness)
        stated = self.side.inputs.term(PLANK, "t_p")
        return stated if stated and stated > 0 else None

    @property
    def depth_for_hangers(self) -> float:
        return self.seat.h - self._plank_depth

    @property
    def _plank_depth(self) -> float:
        return self.plank.value if self.plank else 0.0

    @property
    def free_edge(self) -> FreeEdge | None:
        return self.joint.free_edges(self.side)[self.dowel.index]


@dataclass(frozen=True, eq=False, kw_only=True)
class SlabJoint(DowelledJoint):
    plans: Plans
    # Of all dowels in the model.
    joint_of: Mapping[PlacedDowel, AnyJoint]
    _free_edges: dict[Side, list[FreeEdge | None]] = field(default_factory=dict)

    @cached_property
    def edges(self) -> dict[Line, Edge]:
        return {line: Edge(line, self) for line in self.joint.lines.values()}

    def edge_of(self, dowel: FittedDowel) -> tuple[Edge, int]:
        edge = self.edges[self.joint.lines[dowel.segment]]
        return edge, edge.position[dowel.placed]

    @cached_property
    def seated(self) -> list[Seated]:
        cages = {side: EdgeCage(side.segment, side.seats, side.bars) for side in self.sides}
        return [
            Seated(self, d, side, cages[side]) for d in self.dowels for side in self.sides if side.segment is d.segment
        ]

    @cached_property
    def in_slabs(self) -> list[Seated]:
        return [case for case in self.seated if case.side.role is Role.SLAB_EDGE]

    def free_edges(self, side: Side) -> list[FreeEdge | None]:
        if side not in self._free_edges:
            top = min(seat.top for seat in side.seats)
            self._free_edges[side] = self.plans.free_edges(side.segment, side.index, top)
        return self._free_edges[side]

    def spacing(self, dowel: FittedDowel) -> float | None:
        """To the nearer neighbour."""
        edge, i = self.edge_of(dowel)
        return min(edge.spacings[max(0, i - 1) : i + 1], default=None)

    def require_apart(self, dowel: FittedDowel) -> None:
        """A spacing of nothing would leave two rows of dowels, or a dowel drawn twice, no resistance at all."""
        if (spacing := self.spacing(dowel)) is not None and spacing < forces.COINCIDENT:
            raise Unverifiable(
                Text("Two dowels stand at the same place along the joint; the tables for slabs are for a single row.")
            )

    def force(self, dowel: FittedDowel) -> Quantity | None:
        if stated := dowel.inputs.term(DOWEL_LOAD, "V_i"):
            return forces.magnitude(stated)
        edge, i = self.edge_of(dowel)
        return edge.loaded and edge.loaded.force(i)

    def force_value(self, dowel: FittedDowel) -> float | None:
        """As `force`, without the working."""
        edge, i = self.edge_of(dowel)
        value = dowel.inputs.get(DOWEL_LOAD)
        if value is None and edge.loaded:
            value = edge.loaded.reactions[i]
        return None if value is None else round(abs(value), 4)

    def carried_length(self, dowel: FittedDowel) -> Quantity | None:
        edge, i = self.edge_of(dowel)
        return None if edge.unsolvable else forces.carried_length(edge.under_unit_load, i)

    def share_value(self, dowel: FittedDowel) -> float | None:
        """As `carried_length`, without the working."""
        edge, i = self.edge_of(dowel)
        return None if edge.unsolvable else round(edge.under_unit_load.reactions[i], 4)

    def awaiting_force(self, verdict: Verdict, dowel: FittedDowel) -> Verdict:
        """Adds the key that would give a dowel's force, where that is not known."""
        if self.force_value(dowel) is not None:
            return verdict
        reason = self.edge_of(dowel)[0].unsolvable
        verdict = replace(verdict, missing=((DOWEL_LOAD if reason else LINE_LOAD).name, *verdict.missing))
        return verdict.noting(reason) if reason else verdict
