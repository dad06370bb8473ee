"""A joint at a beam's end, whose dowels share the load equally."""

from __future__ import annotations

from functools import cached_property

from ...checks.dowels import beam, forces
from ...checks.dowels.catalogue import Dowel
from ...checks.frozen import frozen
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Verdict
from ...ifc_bridge.joints.beam_cage import BeamCage, Grid, Provided
from ..finding import Finding, Spot
from .sides import Side
from .subjects import DowelledJoint, FittedDowel
from .vocabulary import DOWEL_LOAD

_BEST_BAR = given("ds", 12, "mm", Text("a bar at the cover, as no bars are modelled"))
_WORST_BAR = given("ds", 100, "mm", Text("two layers of bars inside stirrups, as no bars are modelled"))


@frozen
class BeamSide:
    """A group of dowels in one of its two members."""

    joint: BeamJoint
    side: Side
    dowels: list[FittedDowel]

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(element for dowel in self.dowels for element in dowel.elements)

    @property
    def spot(self) -> Spot:
        segment = self.side.segment
        return Spot(segment.ends.mean(axis=0), 2 * max(segment.length, segment.height), segment.frame.axes[0])

    def finding(self, verdict: Verdict) -> Finding:
        return Finding(verdict, Text("in {member}", member=self.side.member.element.label), spot=self.spot)

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.side.segment.places)

    @cached_property
    def cage(self) -> BeamCage:
        return BeamCage(self.grid, self.side.zone, self.side.bars)

    @property
    def n(self) -> Quantity:
        return measured("n", len(self.dowels), "")

    @property
    def h(self) -> Quantity:
        return measured("h", min(seat.h for seat in self.side.seats))

    @property
    def b_w(self) -> Quantity:
        return measured("b_w", min(seat.width for seat in self.side.seats))

    @property
    def rows(self) -> Quantity:
        return measured("n_rows", len(self.grid.rows), "")

    @property
    def largest(self) -> Dowel:
        return max((dowel.product for dowel in self.dowels), key=lambda product: product.size or 0)

    @cached_property
    def positions(self) -> tuple[float, list[Provided]]:
        """The pitch of the stirrups, and the bars in each of the four positions."""
        stirrups, pitch = self.cage.stirrups(beam.stirrup_zone(size=self.largest, rows=self.rows).value)
        return pitch, [stirrups, *self.cage.upright_bars(self.largest.b0.value), self.cage.flat_bars()]

    def bars(self) -> list[int]:
        return [bar for found in self.positions[1] for bar in found.bars] if self.largest.rated else []

    def depths(self) -> tuple[Term, Term, tuple[str, ...]]:
        """The effective depth in the best case and in the worst, and the key that would tell."""
        if self.cage.d is not None:
            d = measured("d", self.cage.d, origin=Text("measured to the main bars at the bottom"))
            return d, d, ()
        thin, thick, missing = self.side.cover_range(self.cage.cover)
        best, worst = _BEST_BAR, _WORST_BAR
        if self.cage.cover is not None:
            best = worst = measured("ds", self.cage.outermost_diameter)
        h = self.h
        return beam.effective_depth(h=h, cover=thin, ds=best), beam.effective_depth(h=h, cover=thick, ds=worst), missing

    def load(self, dowels: list[FittedDowel] | None = None) -> Term | None:
        """On the group. Where forces per dowel are given, all dowels are taken to carry the greatest of `dowels`."""
        stated = [dowel.inputs.term(DOWEL_LOAD, "V_i") for dowel in dowels or self.dowels]
        loads: list[Term] = [beam.total(V_Ed_i=forces.magnitude(force), n=self.n) for force in stated if force]
        if not all(stated):
            if (V_Ed := self.joint.total_load) is None:
                return None
            if len(self.dowels) < len(self.joint.dowels):
                V_Ed = beam.total(
                    V_Ed_i=beam.share(V_Ed=V_Ed, n=measured("n_all", len(self.joint.dowels), "")), n=self.n
                )
            loads.append(V_Ed)
        return max(loads, key=float)


@frozen
class InBeam:
    """One dowel in one of its two members."""

    group: BeamSide
    dowel: FittedDowel

    @property
    def elements(self) -> tuple[str, ...]:
        return self.dowel.elements

    def finding(self, verdict: Verdict) -> Finding:
        where = Text("dowel {n} in {member}", n=self.dowel.number, member=self.group.side.member.element.label)
        seen = Spot(self.dowel.spot.point, self.group.spot.size, self.dowel.segment.frame.axes[2])
        return Finding(verdict, where, spot=seen)

    @property
    def e(self) -> Quantity:
        return measured("e", self.group.side.seats[self.dowel.index].e)

    @property
    def to_side(self) -> Quantity:
        seat = self.group.side.seats[self.dowel.index]
        return measured("a_side", min(seat.left, seat.right))

    @property
    def horizontal_pitch(self) -> Quantity | None:
        pitch = self.group.grid.horizontal_pitch(self.dowel.index)
        return None if pitch is None else measured("s_h", pitch)

    @property
    def vertical_pitch(self) -> Quantity | None:
        pitch = self.group.grid.vertical_pitch(self.dowel.index)
        return None if pitch is None else measured("s_v", pitch)


class BeamJoint(DowelledJoint):
    @cached_property
    def groups(self) -> list[BeamSide]:
        return [BeamSide(self, side, [d for d in self.dowels if d.segment is side.segment]) for side in self.sides]

    @cached_property
    def seated(self) -> list[InBeam]:
        return [InBeam(group, dowel) for group in self.groups for dowel in group.dowels]
