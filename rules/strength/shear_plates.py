"""The points of a slab or wall with the shear per metre at each, taken in its principal direction."""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.shear import screening, webs
from ...checks.concrete.shear.strengths import Mix, link_strength
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import given, measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.cuts.anchored import Strips, anchored_strips, measurable_points
from ...ifc_bridge.cage.plates.edges import NOT_CONCRETE
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.cage.plates.shear_legs import grids_of
from ...ifc_bridge.cage.roles import Role
from ...ifc_bridge.geometry.vectors import Floats, Ints, indices_by, unit
from ..detailing.plates import PlateMember
from ..detailing.slab import Slab
from ..finding import Finding
from .actions import PlateForces, plate_forces, require
from .cases import TOP_LOADED, shared_by_rules

_METRE = given("b_w", 1000, "mm", Text("a metre's width"))


@frozen
class ScreenedPlate:
    """Per row, for a metre's width. `legs` is in mm² per mm of length."""

    V: Floats
    d: Floats
    A_sl: Floats
    legs: Floats
    without_links: Floats
    with_links: Floats


@frozen
class PlateShear:
    member: PlateMember
    forces: PlateForces

    @cached_property
    def points(self) -> Floats:
        return self.member.form.frame.local(self.forces.point)[:, :2]

    @cached_property
    def _places(self) -> tuple[Floats, Ints]:
        _, firsts, place = np.unique(np.round(self.points) @ (1e7, 1), True, True)
        return self.points[firsts], place

    @cached_property
    def given(self) -> Floats:
        return np.hypot(self.forces.vx, self.forces.vy)

    @cached_property
    def _way(self) -> Floats:
        return unit(np.c_[self.forces.vx, self.forces.vy])

    def _resolved(self, xx: Floats, yy: Floats, xy: Floats) -> Floats:
        x, y = self._way.T
        return xx * x**2 + yy * y**2 + 2 * xy * x * y

    @cached_property
    def N(self) -> Floats:
        return self._resolved(self.forces.nx, self.forces.ny, self.forces.nxy)

    @cached_property
    def thickness(self) -> Floats:
        return self.member.plate.thickness_at(self._places[0])[self._places[1]]

    @cached_property
    def _usual_depth(self) -> float:
        lower, upper = self.member.plate.usual_faces
        meshes = [layer for layer in self.member.layers if layer.coverage > 0.05] or self.member.layers
        return max(max(layer.level - lower, upper - layer.level) for layer in meshes)

    @cached_property
    def _shears(self) -> tuple[Floats, Floats]:
        """The shear that is safe to take, and the least that it can be: within d of a support, that at d."""
        member, d, v = self.member, self._usual_depth, self.given
        if member.inputs.get(TOP_LOADED) is False:
            return v, v
        lines = [line.outline for line in member.surroundings.lines] if isinstance(member, Slab) else []
        held = shapely.union_all(lines) if lines else member.plate.filled.boundary
        places, place = self._places
        distance = np.asarray(shapely.distance(held.boundary if lines else held, shapely.points(places)))
        distance = np.where(shapely.contains_xy(held, *places.T), -distance, distance)[place]
        near, at_d = distance < d - 1, np.full(len(v), np.nan)
        case = np.unique(self.forces.case.astype(str), return_inverse=True)[1]
        mixed = np.intersect1d(case[near], case[~near])
        for number, rows in indices_by(case).items():
            if number in mixed:
                own, far = rows[near[rows]], rows[~near[rows]]
                tree = shapely.STRtree(np.asarray(shapely.points(self.points[far])))
                row, other = tree.query_nearest(shapely.points(self.points[own]), 6 * d, all_matches=False)
                own, far = own[row], far[other]
                share = (d - distance[own]) / (distance[far] - distance[own])
                at_d[own] = np.minimum(v[own] + share * (v[far] - v[own]), v[own])
        known = np.where(np.isnan(at_d), v, at_d)
        if not lines:
            return v, known
        half_span = float(np.max(shapely.distance(held, shapely.points(member.field.points)), initial=2 * d))
        guessed = v * np.minimum((half_span - d) / np.maximum(half_span - distance, 1), 1)
        return known, np.where(near & np.isnan(at_d), guessed, known)

    @cached_property
    def _strips(self) -> list[list[Strips]]:
        """Per layer: at each place, as anchored d before it and d beyond it."""
        member, found = self.member, []
        for layer in member.layers:
            points, step = measurable_points(layer, self._places[0]), self._usual_depth * layer.direction
            strips = partial(anchored_strips, member.cage, member.index, layer, points)
            found.append([strips(cut_at=points - step), strips(cut_at=points + step)])
        return found

    def _steel(self, materials: Materials, side: Side, m: Floats, hopeful: bool) -> tuple[Floats, Floats, Floats]:
        """Along the shear: the mm²/m that are anchored for their stress, their depth, and the mm²/m as drawn."""
        place = self._places[1]
        pairs = [
            (pair, (self._way @ pair[0].layer.direction) ** 2) for pair in self._strips if pair[0].layer.serves(side)
        ]
        drawn, moment, anchored = np.zeros((3, len(m)))
        for (strips, _), along in pairs:
            drawn += (steel := along * np.nan_to_num(strips.drawn)[place])
            moment += steel * strips.depth(side)[place]
        bare = self._usual_depth - self.member.plate.thickness + self.thickness
        d = np.where(drawn > 1, moment / np.maximum(drawn, 1), bare)
        yielding = drawn * materials.steel_strength(Calculation()).value / 1000
        level = screening.stress_level(M=m, V=self.given, N=self.N, d=d, yielding=yielding)
        level = level if hopeful or m.any() else np.full_like(level, -1)
        for pair, along in pairs:
            anchored += along * np.minimum(*(_anchored(each, materials, hopeful)[level, place] for each in pair))
        return anchored, d, drawn

    @cached_property
    def _legs(self) -> tuple[Floats, Floats, Floats]:
        """Per row, the links in a metre's width: at their widest pitches, at their mean ones, and their angle."""
        places, place = self._places
        found = np.tile([[0.0], [0.0], [90.0]], len(places))
        for zone in self.member.link_zones if isinstance(self.member, Slab) else ():
            for grid in grids_of(zone, self.member.panels)[:1] if isinstance(self.member, Slab) else ():
                reach = 0.75 * np.hypot(grid.mean_along, grid.mean_across)
                served = shapely.dwithin(shapely.multipoints(zone.point), shapely.points(places), reach)
                areas = 1000 * grid.leg_area / np.array([grid.along * grid.across, grid.mean_along * grid.mean_across])
                found[:, served] = np.r_[areas, np.round(np.median(zone.angle))][:, None]
        return found[0, place], found[1, place], found[2, place]

    @cached_property
    def link_bars(self) -> Ints:
        own = self.member.cage.hosted_bars(self.member.index)
        return own[self.member.cage.role[own] == Role.LINK]

    def screened(self, materials: Materials, *, hopeful: bool) -> ScreenedPlate:
        forces, mix, V = self.forces, Mix.of(materials), self._shears[hopeful]
        m = self._resolved(forces.mx, forces.my, forces.mxy)
        bottom, top = (self._steel(materials, side, m, hopeful) for side in (Side.BOTTOM, Side.TOP))
        # Without a moment, the face with less steel; one with none cannot be meant to be in tension.
        weaker = (top[2] > 1) & ((top[0] < bottom[0]) != hopeful) | (bottom[2] <= 1)
        A_sl, d, _ = np.where(np.where(np.abs(m) > 1e-6, m < 0, weaker), top, bottom)
        b_w, legs = np.full(len(V), 1000.0), self._legs[hopeful]
        concrete = screening.unlinked(mix, b_w=b_w, d=d, A_sl=A_sl, sigma=-self.N / self.thickness)
        pull = legs * link_strength(Calculation(), materials).value
        at_face = np.where(self.given > V, self.given, 0) * (not hopeful)
        links, V_max, _ = screening.linked(mix, b_w=b_w, d=d, pull=pull, alpha=self._legs[2], V_support=at_face)
        crushed = [
            screening.utilisation(at_face, most) for most in (screening.unlinked_crushing(mix, b_w=b_w, d=d), V_max)
        ]
        used = (
            np.maximum(screening.utilisation(V, R), c * (c > 1))
            for R, c in zip((concrete, links), crushed, strict=True)
        )
        return ScreenedPlate(V, d, A_sl, legs, *used)

    def finding(self, materials: Materials, *, linked: bool, hopeful: bool) -> Finding | None:
        """The governing row among those that links decide, or among those that the concrete does."""
        found = self.screened(materials, hopeful=hopeful)
        by_links = (found.legs > 0) & (found.without_links > 1)
        rows = np.flatnonzero(by_links if linked else ~by_links)
        if not len(rows):
            return None
        row = int(rows[(found.with_links if linked else found.without_links)[rows].argmax()])
        origin, web = self.forces.origin(row), webs.Web(_METRE, measured("d", found.d[row]))
        V_Ed, V_support = given("V_Ed", self.given[row], "kN", Text("on a metre, by {origin}", origin=origin)), None
        if found.V[row] < self.given[row]:
            V_support = None if hopeful else given("V_Ed,0", self.given[row], "kN", origin)
            V_Ed = given("V_Ed", found.V[row], "kN", Text("on a metre, d from the support, by {origin}", origin=origin))
        if linked:
            A_sw = measured(
                "A_sw", 1000 * found.legs[row], "mm²", Text("measured in the model: legs in a square metre")
            )
            links = webs.Links(A_sw, given("s", 1000, "mm", Text("a metre")), measured("α", self._legs[2][row], "°"))
            verdict = webs.with_links(
                Calculation(), V_Ed=V_Ed, web=web, links=links, materials=materials, V_support=V_support
            )
        else:
            N_Ed, A_c = given("N_Ed", -self.N[row], "kN", origin), measured("A_c", 1000 * self.thickness[row], "mm²")
            verdict = webs.without_links(
                Calculation(),
                V_Ed=V_Ed,
                web=web,
                A_sl=measured("A_sl", found.A_sl[row], "mm²", Text("measured in the model: anchored, along the shear")),
                mix=Mix.of(materials),
                axial=webs.Axial(N_Ed, A_c) if self.N[row] else None,
                V_support=V_support,
            )
            if verdict.status is Status.FAIL and len(self.link_bars) and not isinstance(self.member, Slab):
                verdict = verdict.unverified(Text("The ties of a wall are not counted as shear links."))
        if V_support is not None and self.member.inputs.get(TOP_LOADED) is None:
            verdict = verdict.noting(Text("Near a support the shear is reduced as for a uniform load on top."))
        where = Text("a metre's width {where}", where=self.forces.where(row))
        return Finding(verdict, where, spot=self.member.spot_at(self.points[row]))


def _anchored(strips: Strips, materials: Materials, hopeful: bool) -> Floats:
    """The mm²/m per level of stress and per point."""
    area, shares, count = (
        strips.layer.legs.area[strips.leg],
        strips.holds.shares(materials, at_best=hopeful),
        len(strips.gaps),
    )
    held = np.array(
        [np.bincount(strips.gap, area * np.minimum(shares / each, 1), count) for each in screening.STRESS_LEVELS]
    )
    return (held / np.maximum(np.bincount(strips.gap, area, count), 1))[:, strips.gap_of] * np.nan_to_num(strips.drawn)


@shared_by_rules
def plate_shear(member: PlateMember) -> PlateShear | None:
    """Without the rows that have no shear, and those within 2d of a column, where punching decides."""
    forces = require(plate_forces(member))
    kept = np.hypot(forces.vx, forces.vy) > 0
    if kept.any() and isinstance(member, Slab) and member.surroundings.on_bare_columns:
        concrete = (point for point in member.surroundings.bare_points if point.member != NOT_CONCRETE)
        columns = shapely.union_all([point.outline for point in concrete])
        points = shapely.points(member.form.frame.local(forces.point)[:, :2])
        kept &= ~shapely.dwithin(columns, points, 1.6 * member.plate.thickness)
    return PlateShear(member, forces[kept]) if kept.any() else None
