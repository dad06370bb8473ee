"""A member's service forces, sorted by the section that they act on and the face that they stretch."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import field, replace
from functools import cached_property

import numpy as np

from ...checks.concrete.service.analysis import short_term_ratio
from ...checks.concrete.service.shape import Shape
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.term import Quantity, given
from ...checks.text import Text
from ...checks.verdict import Verdict
from ...ifc_bridge.cage.cuts.service_shapes import section_shape, strip_shapes
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, indices_by
from ...ifc_bridge.structure import Kind
from .. import remedies
from ..detailing.beam import Beam
from ..detailing.linear import NO_MAIN_BARS, LinearMember
from ..detailing.pack import NO_BARS
from ..detailing.plates import PlateMember
from ..finding import Blocked, Finding, Spot
from ..forces.rows import rows_by
from .actions import LineForces, PlateForces, State, line_forces, placement, plate_forces, require
from .bending_lines import line_sections
from .cases import judged, shared_by_rules, unless_hopeful
from .pack import NO_SERVICE_FORCES
from .service_inputs import worst_of

Served = LinearMember | PlateMember
# Sections are taken this far inside an end or a support's face.
_FROM_THE_END, _FROM_THE_FACE = 100.0, 20.0
# Bending about the other axis is left out of a cracked section while its stress is below this share.
_SLIGHT = 0.05
# At this stress a few diameters anchor a bar.
_HARDLY_STRESSED = given("fyd", 50, "MPa", Text("default"))
_PARTLY_ANCHORED = Text("That counts the bars only as far as they are anchored; it would hold if they counted in full.")


@frozen
class Cut:
    """Rows on one section, whose bottom is the face under review. N is positive in compression."""

    shape: Shape
    forces: LineForces | PlateForces
    rows: Ints
    M: Floats
    N: Floats
    # What bending about the other axis adds to the stress of the uncracked section.
    lateral: Floats
    # Equal for rows of any state at the same place, direction and face.
    place: Ints
    point: Floats
    along: Floats
    # In the member's form: +1 if the face is its bottom. `axis` tells the direction of bending.
    side: int
    axis: int
    materials: Materials

    @cached_property
    def tension(self) -> Floats:
        """At the face, in the uncracked section."""
        return self.lateral - self.shape.whole_stresses(self._alpha_e, self.M, self.N)[1]

    @cached_property
    def skew(self) -> Flags:
        top, bottom = self.shape.whole_stresses(self._alpha_e, self.M, self.N)
        return self.lateral > _SLIGHT * np.abs(top - bottom) / 2 + 0.01

    @property
    def _alpha_e(self) -> float:
        return short_term_ratio(self.materials.concrete).value

    def terms(self, row: int) -> tuple[Quantity, Quantity]:
        origin = self.forces.origin(self.rows[row])
        if isinstance(self.forces, PlateForces):
            origin = Text("{origin}; on a metre strip along the bars, with the twist added", origin=origin)
        elif self.M[row] < abs((self.forces.My, self.forces.Mz)[self.axis][self.rows[row]]) - 1e-6 and self.M[row] > 0:
            origin = Text("{origin}; at the face of the support", origin=origin)
        return given("M", self.M[row], "kNm", origin), given("N", self.N[row] + 0.0, "kN", origin)

    def finding(self, verdict: Verdict, row: int) -> Finding:
        spot = Spot(self.point[row], max(2 * self.shape.h, 1000), self.along)
        return Finding(verdict, self.forces.where(self.rows[row]), spot=spot)


@frozen
class Service:
    """A member in service. `lasting` is the state that stands for the quasi-permanent one."""

    member: Served
    _cuts: dict[tuple[State, Materials], list[Cut]] = field(default_factory=dict)

    def forces(self, state: State) -> LineForces | PlateForces | None:
        return (line_forces if isinstance(self.member, LinearMember) else plate_forces)(self.member, state)

    @cached_property
    def lasting(self) -> State:
        """Asking for it blocks the rule where there are no service forces, or no bars."""
        for state in ("quasi-permanent", "characteristic"):
            if self.forces(state):
                _ = self.bars
                return state
        require(self.forces("ultimate"))
        reason = Text("No quasi-permanent or characteristic forces are given, so it is not verified in service.")
        raise Blocked(NO_SERVICE_FORCES, reason, ("forces",))

    @cached_property
    def bars(self) -> Ints:
        member = self.member
        if isinstance(member, PlateMember):
            return np.unique(np.concatenate([layer.legs.bar for layer in member.layers]))
        member.require_measurable()
        own = member.linear.whole_bars
        if not member.linear.has_main_bars(-member.form.size[0] / 2, member.form.size[0] / 2):
            raise Blocked(NO_BARS, NO_MAIN_BARS)
        return np.unique(own.bar[own.own])

    def judged(self, check: Callable[[Materials], Finding | None]) -> Finding | None:
        """Bars count as far as they are anchored; but a failure stands only if it does with the bars as drawn."""

        def as_drawn() -> Finding | None:
            return judged(self.member, self.bars, lambda materials: check(replace(materials, fyd=_HARDLY_STRESSED)))

        finding = judged(self.member, self.bars, check)
        finding = finding and unless_hopeful(finding, as_drawn, _PARTLY_ANCHORED)
        if finding and isinstance(self.member, Beam) and self.member.deep:
            deep = Text("It is a deep beam, whose sections do not stay plane.")
            return replace(finding, verdict=finding.verdict.unverified(deep))
        return finding

    def with_remedy(self, cut: Cut, row: int, verdict: Verdict) -> Finding:
        """A finding that more bars at the stretched face of a beam or plate would mend."""
        member = self.member

        def propose() -> Text | None:
            point = member.form.frame.local(cut.point[row])
            if isinstance(member, PlateMember):
                side = Side.BOTTOM if cut.side > 0 else Side.TOP
                return remedies.meshes.in_strip(member, side, member.layers.axes[cut.axis], point[:2])
            if isinstance(member, Beam) and cut.axis == 0:
                return remedies.beam_bars.at_face(member, float(point[0]), top=cut.side < 0)
            return None

        return remedies.offering(cut.finding(verdict, row), propose)

    def governing(self, state: State, materials: Materials, check: Callable[[Cut], Finding | None]) -> Finding | None:
        return worst_of(map(check, self.cuts(state, materials)))

    def cuts(self, state: State, materials: Materials) -> list[Cut]:
        if (state, materials) not in self._cuts:
            forces = self.forces(state)
            found = self._of_line(forces, materials) if isinstance(forces, LineForces) else None
            found = self._of_plate(forces, materials) if isinstance(forces, PlateForces) else found
            # Of equal verdicts the first is shown, so the most stretched section leads.
            self._cuts[state, materials] = sorted(found or (), key=lambda cut: -round(cut.tension.max(), 4))
        return self._cuts[state, materials]

    def peak_tension(self, cut: Cut) -> Floats:
        """Per row, the greatest characteristic tension at its place and face; NaN where none is given."""
        cuts = self.cuts("characteristic", cut.materials)
        if not cuts:
            return np.full(len(cut.rows), np.nan)
        places, tension = (np.concatenate([getattr(each, name) for each in cuts]) for name in ("place", "tension"))
        order = np.lexsort((-tension, places))
        found = order[np.minimum(np.searchsorted(places[order], cut.place), len(order) - 1)]
        return np.where(places[found] == cut.place, np.maximum(tension[found], cut.tension), np.nan)

    def shapes_at(self, x: Floats, hogging: Flags, materials: Materials, *, sideways: bool = False) -> list[Shape]:
        """Of a beam or column, with its effective flange."""
        assert isinstance(self.member, LinearMember)
        reach = max(self.member.form.size[0] / 2 - _FROM_THE_END, 0)
        cuts, cut_of = line_sections(self.member).cuts.at(np.clip(x, -reach, reach), hogging)(materials, False)
        shapes = [section_shape(cut, sideways=sideways) for cut in cuts]
        return [shapes[index] for index in cut_of.tolist()]

    def shape_at(self, x: float, materials: Materials, *, hogging: bool = False) -> Shape:
        return self.shapes_at(np.array([x]), np.array([hogging]), materials)[0]

    def _of_line(self, forces: LineForces, materials: Materials) -> Iterator[Cut]:
        member, (_, b, h) = self.member, self.member.form.size
        x, My = at_faces(member, forces)
        Mz, outline = forces.Mz, member.linear.outline(0.0) if isinstance(member, LinearMember) else None
        if outline and outline.diameter and not isinstance(member, Beam):
            My, Mz = np.copysign(np.hypot(My, Mz), My), 0 * Mz
        moments, N = np.array([My, Mz]), -forces.N
        axis = (np.abs(Mz) * h > np.abs(My) * b).astype(int)
        n, lateral, groups = short_term_ratio(materials.concrete).value, np.zeros(len(x)), {}
        for way in range(2 if Mz.any() else 1):
            shapes = self.shapes_at(x, My < 0, materials, sideways=bool(way))
            for own in rows_by(list(map(id, shapes))).values():
                shape, minor = shapes[own[0]], own[axis[own] != way]
                groups.setdefault((shape, way), []).append(own[axis[own] == way])
                if len(minor):
                    lateral[minor] = np.abs(shape.whole_stresses(n, moments[way, minor], 0 * x[minor])).max(axis=0)
        points, places = member.form.frame.world(x[:, None]), np.round(forces.x).astype(int)
        for (shape, main), parts in groups.items():
            for side in (1, -1):
                rows = np.concatenate(parts)
                M = side * moments[main, rows]
                own = (M > 0) | (N[rows] < 0) | ((M == 0) & (side > 0))
                if len(rows := rows[own]):
                    place = 4 * places[rows] + 2 * main + (side < 0)
                    at = (M[own], N[rows], lateral[rows], place, points[rows], member.form.axis, side, main)
                    yield Cut(shape if side > 0 else shape.flipped, forces, rows, *at, materials)

    def _of_plate(self, forces: PlateForces, materials: Materials) -> Iterator[Cut]:
        member = self.member
        assert isinstance(member, PlateMember)
        layers, points = member.layers, member.form.frame.local(forces.point)[:, :2]
        places = np.round(points).astype(np.int64) @ np.array([2**24, 1])
        for axis, along in enumerate(layers.axes):
            m, twist = _turned(forces.mx, forces.my, forces.mxy, along)
            n, shear = _turned(forces.nx, forces.ny, forces.nxy, along)
            N = -n - shear
            shapes, shape_of = strip_shapes(member.cage, member.index, layers, along, points, materials)
            loaded = np.abs(m) + twist + np.abs(N) > 1e-6
            for index, every in indices_by(np.where(loaded, shape_of, -1)).items():
                if index < 0:
                    continue
                if (shape := shapes[index]) is None:
                    raise Unverifiable(Text("Its bars cannot be measured {where}.", where=forces.where(every[0])))
                for side in (1, -1):
                    M = side * m[every] + twist[every]
                    own = (M > 0) | (N[every] < 0) | ((M == 0) & (side > 0))
                    if len(rows := every[own]):
                        place = 4 * places[rows] + 2 * axis + (side < 0)
                        at = (M[own], N[rows], 0 * N[rows], place, forces.point[rows], side * member.form.normal)
                        yield Cut(shape if side > 0 else shape.flipped, forces, rows, *at, side, axis, materials)


def _turned(xx: Floats, yy: Floats, xy: Floats, along: Floats) -> tuple[Floats, Floats]:
    """A tensor's part along a direction, and the size of its shear."""
    c, s = along
    return np.round(xx * c * c + yy * s * s + 2 * xy * c * s, 6), np.round(
        np.abs((yy - xx) * c * s + xy * (c * c - s * s)), 6
    )


def at_faces(member: Served, forces: LineForces) -> tuple[Floats, Floats]:
    """Each row's station and My. Within a support it moves to the nearer face, where a beam hogs less."""
    x, My, half = forces.x.copy(), forces.My.copy(), member.form.size[0] / 2
    for support in member.cage.supports[member.index]:
        inside = np.flatnonzero((forces.x >= support.start) & (forces.x <= support.end))
        faces = np.array([face for face in (support.start, support.end) if abs(face) < half - _FROM_THE_END] or [0.0])
        if not len(inside) or not support.start <= faces[0] <= support.end:
            continue
        face = faces[np.abs(forces.x[inside, None] - faces).argmin(axis=1)]
        x[inside] = face + np.where(face == support.end, _FROM_THE_FACE, -_FROM_THE_FACE)
        if member.member.kind is Kind.BEAM:
            relief = np.abs(forces.Vz[inside] * (face - forces.x[inside])) / 1000
            if not forces.Vz.any():
                relief = _interpolated(forces, inside, face) - forces.My[inside]
            hogging = np.minimum(forces.My[inside], 0)
            My[inside] += np.clip(relief, 0, -0.35 * hogging)
    return x, My


def _interpolated(forces: LineForces, rows: Ints, x: Floats) -> Floats:
    found, cases = np.zeros(len(rows)), rows_by(forces.case.tolist())
    for case, own in rows_by(forces.case[rows].tolist()).items():
        order = cases[case][np.argsort(forces.x[cases[case]], kind="stable")]
        found[own] = np.interp(x[own], forces.x[order], forces.My[order])
    return found


@shared_by_rules
def _service(member: Served) -> Service:
    return Service(member)


def in_service(member: Served) -> Service:
    """Blocks the rule, at next to no cost, where the member has no forces at all."""
    if placement(member) is None:
        require(None)
    return _service(member)
