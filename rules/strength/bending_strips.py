"""The strips of a slab or wall, a metre wide, and its rows of forces turned along its bars."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.bending import twisting
from ...checks.concrete.bending.screening import resistance_of
from ...checks.concrete.bending.section import ReinforcedSection, Shape, laws_of
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.sketch import Sketch
from ...checks.term import Quantity, Term, given
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.anchored import STRIP_WIDTH, Strips, anchored_strips, measurable_points, points_at_faces
from ...ifc_bridge.cage.cuts.holds import stepped
from ...ifc_bridge.cage.plates.layers import Layer, Side
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, each_once, length
from .. import remedies
from ..detailing.plates import PlateMember
from ..detailing.wall import Wall
from ..finding import Finding
from .actions import PlateForces, plate_forces, require
from .bending_steels import Steels

# Layers within 10° of a direction count along it.
_ALONG = 0.985
_SKEW = Text("Bars that lie askew to both directions are not counted.")
_UNMEASURED = Text("The bars could not be measured at this point.")


@frozen
class PlateSections:
    """Strips at some distinct points. Direction 0 is along `axes[0]`, and 1 along `axes[1]`."""

    member: PlateMember
    points: Floats

    @cached_property
    def axes(self) -> Floats:
        """Along and across the bars, as near to the plate's x and y as they go."""
        along = max((*self.member.layers.axes, *-self.member.layers.axes), key=lambda axis: round(1e6 * float(axis[0])))
        return np.array([along, (-along[1], along[0])])

    @cached_property
    def steels(self) -> Steels:
        legs = [layer.legs.bar for layer in self.member.layers]
        bars = each_once(np.concatenate([np.zeros(0, dtype=int), *legs]))
        hosted = bars[self.member.cage.host[bars] == self.member.index]
        return Steels(self.member, hosted if len(hosted) else bars)

    @cached_property
    def _measured_at(self) -> Floats:
        return measurable_points(self.member.layers[0], self.points)

    @cached_property
    def strips(self) -> list[list[Strips]]:
        member, cut_at = self.member, points_at_faces(self.member.layers[0], self.points)
        return [
            [
                anchored_strips(
                    member.cage,
                    member.index,
                    layer,
                    self._measured_at,
                    self.steels.headed(layer.legs.bar),
                    cut_at=cut_at,
                )
                for layer in self.layers_along(way)
            ]
            for way in (0, 1)
        ]

    def layers_along(self, way: int) -> list[Layer]:
        return [layer for layer in self.member.layers if abs(layer.direction @ self.axes[way]) > _ALONG]

    @cached_property
    def _faces(self) -> Floats:
        faces = self.member.plate.faces_at(self._measured_at)
        return np.where(np.isnan(faces), self.member.plate.usual_faces, faces)

    @cached_property
    def over_support(self) -> Flags:
        return ~shapely.intersects_xy(shapely.buffer(self.member.field.shape, 1), self.points[:, 0], self.points[:, 1])

    @cached_property
    def _too_narrow(self) -> Flags:
        """In a part so narrow that the nearest strip lies elsewhere, and may have other bars."""
        return ~self.over_support & (length(self._measured_at - self.points) > STRIP_WIDTH / 2)

    def resistances(self, materials: Materials, at_best: bool) -> tuple[list[Resistance], Ints]:
        """The distinct strips, and each point's among them for both directions."""
        found, strip_of = [], np.zeros((len(self.points), 2), dtype=int)
        middle, thickness = self._faces.mean(axis=1), np.round(np.diff(self._faces)[:, 0], 1)
        for way, layers in enumerate(self.strips):
            columns = [thickness]
            for strips in layers:
                factors = self.steels.factors(strips.layer.legs.bar, materials, at_best)
                drawn = np.nan_to_num(strips.drawn) * ~self._too_narrow * (strips.layer.direction @ self.axes[way]) ** 2
                drawn = np.round(drawn * strips.mean(factors[strips.leg]), 1)
                shares = (strips.holds.shares(materials, pressed=p, at_best=at_best) for p in (False, True))
                columns += [np.round(strips.level - middle, 1), *(drawn * stepped(strips.mean(s)) for s in shares)]
            table = np.array(columns).T
            _, firsts, own = np.unique(
                table @ np.sqrt(np.arange(len(columns)) + 1.3), return_index=True, return_inverse=True
            )
            strip_of[:, way] = len(found) + own
            for row in table[firsts]:
                level, pulled, pressed = row[1:].reshape(-1, 3).T
                shape, points = Shape.rectangle(STRIP_WIDTH, row[0]), np.c_[0 * level, level]
                found.append(
                    resistance_of(ReinforcedSection(shape, points, pulled, laws_of(materials), pressed), held=True)
                )
        return found, strip_of

    def direction_name(self, way: int) -> Text:
        if isinstance(self.member, Wall):
            return Text("vertical bars") if way else Text("horizontal bars")
        x, y, _ = self.axes[way] @ self.member.form.frame.axes[:2]
        return Text("bars at {angle}° to X", angle=round(np.degrees(np.arctan2(y, x))) % 180)

    def finding(self, verdict: Verdict, where: Text, point: int, way: int, level: float) -> Finding:
        if verdict.status is Status.FAIL:
            if self._too_narrow[point] or any(np.isnan(strips.drawn[point]) for strips in self.strips[way]):
                verdict = verdict.unverified(_UNMEASURED)
            elif sum(map(len, self.strips)) < len(self.member.layers):
                skew = (layer for layer in self.member.layers if np.abs(self.axes @ layer.direction).max() <= _ALONG)
                if any(np.nan_to_num(layer.at(self._measured_at[[point]]).densest[0]) > 0 for layer in skew):
                    verdict = verdict.unverified(_SKEW)
        return Finding(verdict, where, spot=self.member.spot_at(self.points[point], level))


@frozen
class PlateLoading:
    sections: PlateSections
    forces: PlateForces
    point_of: Ints

    @classmethod
    def of(cls, member: PlateMember) -> PlateLoading:
        forces = require(plate_forces(member))
        if not len(member.layers):
            raise Unverifiable(_UNMEASURED)
        local = np.round(member.form.frame.local(forces.point)[:, :2])
        places, point_of = np.unique(local[:, 0] + 1j * local[:, 1], return_inverse=True)
        kept = member.cage.measures.get(cls)
        points = np.c_[places.real, places.imag]
        if kept is None or kept.member.index != member.index or not np.array_equal(kept.points, points):
            kept = member.cage.measures[cls] = PlateSections(member, points)
        return cls(kept, forces, point_of)

    def _turned(self, xx: Floats, yy: Floats, xy: Floats) -> Floats:
        """Rows of (along 0, along 1, shear)."""
        c, s = self.sections.axes[0]
        along = c * c * xx + s * s * yy + 2 * c * s * xy
        return np.round(np.c_[along, xx + yy - along, c * s * (yy - xx) + (c * c - s * s) * xy], 6)

    @cached_property
    def m(self) -> Floats:
        return self._turned(self.forces.mx, self.forces.my, self.forces.mxy)

    @cached_property
    def n(self) -> Floats:
        return self._turned(self.forces.nx, self.forces.ny, self.forces.nxy)

    @cached_property
    def _cot(self) -> Floats:
        cot = twisting.shear_split(*self.n.T)
        return np.c_[cot, 1 / cot]

    @cached_property
    def pulls(self) -> Floats:
        """Per row and direction, the axial force with what the in-plane shear adds."""
        return np.round(self.n[:, :2] + np.abs(self.n[:, 2:]) * self._cot, 6)

    def term(self, symbol: str, value: float, unit: str, row: int) -> Quantity:
        return given(symbol, value, unit, Text("{origin}, along the bars", origin=self.forces.origin(row)))

    def force(self, calc: Calculation, row: int, way: int, *, with_shear: bool) -> Term:
        if not (with_shear and self.n[row, 2]):
            return self.term("n_Ed", self.n[row, way], "kN/m", row)
        n, n_xy = self.term("n", self.n[row, way], "kN/m", row), self.term("n_xy", self.n[row, 2], "kN/m", row)
        return twisting.design_force(calc, n, n_xy, self._cot[row, way])

    def relief(self, at_best: bool) -> Floats:
        """Per row: at best, 65 % of a moment over a support remains at its face."""
        return np.where(at_best & self.sections.over_support[self.point_of], 0.65, 1.0)

    def finding(self, verdict: Verdict, row: int, way: int, sign: float) -> Finding:
        sections, place = self.sections, self.forces.where(row)
        bars = sections.direction_name(way)
        if isinstance(sections.member, Wall) or not sign:
            where = Text("{place}, {bars}", place=place, bars=bars)
        elif sign > 0:
            where = Text("{place}, sagging on the {bars}", place=place, bars=bars)
        else:
            where = Text("{place}, hogging on the {bars}", place=place, bars=bars)
        found, point = sections.finding(verdict, where, int(self.point_of[row]), way, -sign), self.point_of[row]
        if not sign:
            return found
        side = Side.BOTTOM if sign > 0 else Side.TOP
        return remedies.offering(
            found, lambda: remedies.meshes.in_strip(sections.member, side, sections.axes[way], sections.points[point])
        )

    def drawn(
        self, found: Finding, resistances: list[Resistance], strip_of: Ints, n: Floats, m: Floats, at: int
    ) -> Finding:
        """With the N-M diagram of a wall. Per demand: its strip, its compression and its moment; `at` governs."""
        if not isinstance(self.sections.member, Wall):
            return found

        def draw() -> Sketch:
            own, holds = resistances[strip_of[at]], (found.verdict.utilisation or 0) <= 1
            alike = np.array([each is own for each in resistances])[strip_of]
            return remedies.force_drawings.interaction(own, n, np.c_[0 * m, m], at, alike, holds=holds, per="/m")

        return replace(found, draw=draw)
