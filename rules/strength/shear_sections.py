"""A span's points with the web at each: screened all at once, and gathered one at a time for a traced check."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.shear import screening, webs
from ...checks.concrete.shear.strengths import Mix, link_strength
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.anchored import AnchoredLinear
from ...ifc_bridge.cage.cuts.shear_webs import TensionBars, Way, Web, WebShape
from ...ifc_bridge.cage.lines.beam_spans import Action, BeamSpan
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from ..detailing.beam import Beam
from ..detailing.column import Column
from ..detailing.linear import LinearMember
from ..detailing.pack import SHAPE
from ..finding import Blocked, Finding, Spot
from .actions import LineForces, line_forces, require
from .cases import TOP_LOADED, shared_by_rules, welded
from .shear_points import End, Points, points_of, rows_of_spans

_ANCHORED = Text(
    "measured in the model: the share of the tension bars that is anchored for its stress, d beyond the section"
)
_MEAN_PITCH = Text("measured in the model: the mean pitch over a length z")


def spans_of(member: LinearMember) -> list[tuple[Span, BeamSpan | None]]:
    if isinstance(member, Beam):
        return [(each.span, each) for each in member.spans()]
    if isinstance(member, Column):
        return [(each.span, None) for each in member.storeys()]
    member.require_measurable()
    return [(span, None) for span in member.cage.spans(member.index)]


def web_of(member: LinearMember, span: Span, way: Way) -> Web:
    return Web(member.linear, span, way, welded(member, member.linear.links.links.bar[:1]))


def links_at(member: LinearMember, web: Web, x: float, density: float) -> webs.Links:
    near = web.links[web.nearest_links(np.array([x]))]
    origin = Text("measured in the model: π/4 of both legs of a hoop") if web.round else Text("measured in the model")
    return webs.Links(
        A_sw=measured("A_sw", near.area[0], "mm²", origin),
        s=measured("s", near.area[0] / density, "mm", _MEAN_PITCH),
        alpha=measured("α", near.degrees[0], "°"),
        welded_thin=welded_thin(member, web),
    )


def welded_thin(member: LinearMember, web: Web) -> bool:
    if not (web.welded and member.profile.kazakh):
        return False
    links = member.cage.bars.diameter[member.linear.links.links.bar]
    return bool(3 * links.min() < web.usual.section.bars.diameter.max(initial=0))


@frozen
class Screened:
    """Per point, in kN. Where there are no links, their resistance is zero."""

    V: Floats
    V_face: Floats
    A_sl: Floats
    concrete: Floats
    links: Floats
    cot_theta: Floats
    without_links: Floats
    with_links: Floats


@frozen
class Sections:
    member: LinearMember
    forces: LineForces
    points: Points
    web: Web
    beam_span: BeamSpan | None
    anchored: AnchoredLinear

    @cached_property
    def V(self) -> Floats:
        points = self.points
        return np.hypot(points.Vy, points.Vz) if self.web.round else points.Vz if self.web.way == "z" else points.Vy

    @property
    def M(self) -> Floats:
        points = self.points
        return np.hypot(points.My, points.Mz) if self.web.round else points.My if self.web.way == "z" else points.Mz

    @cached_property
    def top_in_tension(self) -> Flags:
        """Without a moment: the face that the supports put in tension, or else the one with less steel."""
        span, middle = self.beam_span, np.full(2, self.web.middle)
        if span is not None and self.web.way == "z" and not any(end.inner for end in span.ends):
            unknown = span.action is Action.CANTILEVER
        else:
            areas = [s.section.bars.area[s.rows].sum() for s in self.web.shapes(middle, np.array([False, True]))]
            unknown = 0 < round(areas[1]) < round(areas[0]) or not areas[0]
        return np.where(np.abs(self.M) > 1e-6, self.M < 0, unknown)

    @cached_property
    def _distinct(self) -> tuple[Floats, Flags, Ints]:
        _, firsts, of_point = np.unique(2 * np.round(self.points.x) + self.top_in_tension, True, True)
        return self.points.x[firsts], self.top_in_tension[firsts], of_point

    @cached_property
    def _shapes(self) -> list[WebShape]:
        return self.web.shapes(*self._distinct[:2])

    def shape(self, point: int) -> WebShape:
        return self._shapes[self._distinct[2][point]]

    @property
    def distinct_shapes(self) -> tuple[list[WebShape], Ints]:
        """With the one that each point has."""
        return self._shapes, self._distinct[2]

    @cached_property
    def sizes(self) -> Floats:
        """Rows b_w, d and A_c."""
        return np.array([(s.b_w, s.d, s.section.outline.area) for s in self._shapes])[self._distinct[2]].T

    @cached_property
    def _tension_bars(self) -> TensionBars:
        """They go on towards the lesser moment: to the support in a sagging beam, and away from it otherwise."""
        x, top, _ = self._distinct
        sagging = ~top if self.beam_span is not None and self.web.way == "z" else np.zeros(len(x), dtype=bool)
        onwards = np.where(sagging, 1, -1) * self.web.towards_support(x) * [shape.d for shape in self._shapes]
        return self.web.tension_bars(self.anchored, x, self._shapes, onwards)

    @cached_property
    def density(self) -> Floats:
        """The links at a support's critical section must go on to its face."""
        web, x = self.web, self.points.x
        face = np.where(x < web.middle, web.span.start, web.span.end)
        supported = np.where(x < web.middle, web.span.before is not None, web.span.after is not None)
        near = supported & (np.abs(x - face) <= 1.1 * web.usual.d)
        return np.where(near, np.minimum(web.density(x), web.density(face)), web.density(x))

    @cached_property
    def _bent_up(self) -> tuple[Floats, Floats]:
        return self.web.bent_up(self.points.x)

    def halves(self, materials: Materials, *, hopeful: bool) -> tuple[Floats, Floats]:
        """Per point, the anchored bars in the half that bending pulls, and in the other."""
        stations, of_point = np.unique(np.round(self.web.inside(self.points.x)), return_inverse=True)
        halves = []
        for cut in map(self.anchored.at, stations.tolist()):
            areas = cut.section.bars.area * cut.holds.shares(materials, at_best=hopeful)
            above = cut.section.points[:, 1] - cut.section.outline.centre[1]
            upper = areas @ np.where(np.abs(above) < 5, 0.5, above > 0)
            halves.append((areas.sum() - upper, upper))
        lower, upper = np.array(halves)[of_point].T
        return np.where(self.top_in_tension, upper, lower), np.where(self.top_in_tension, lower, upper)

    @cached_property
    def link_bars(self) -> Ints:
        return self.member.linear.links.bars_of(self.web.links.sets) if len(self.web.links) else self.web.links.sets

    def screened(self, materials: Materials, *, hopeful: bool = False) -> Screened:
        key = materials.concrete, materials.steel, hopeful
        if key not in self._screened:
            self._screened[key] = self._screen(materials, hopeful)
        return self._screened[key]

    @cached_property
    def _screened(self) -> dict[object, Screened]:
        return {}

    def _screen(self, materials: Materials, hopeful: bool) -> Screened:
        mix, points, (b_w, d, A_c), web = Mix.of(materials), self.points, self.sizes, self.web
        share = points.certain if hopeful else 1.0
        vertical = web.way == "z" and not web.round
        V = self.V * share
        V_face = np.maximum(points.V_face * share, V) if vertical else V
        A_sl = self._anchored(materials, hopeful)
        concrete = screening.unlinked(mix, b_w=b_w, d=d, A_sl=A_sl, sigma=-1000 * points.N / A_c)
        crushing = screening.utilisation(V_face, screening.unlinked_crushing(mix, b_w=b_w, d=d))
        unlinked = np.maximum(screening.utilisation(V, concrete), crushing * (crushing > 1))
        alpha = web.links.degrees[web.nearest_links(points.x)] if len(web.links) else np.full(len(V), 90.0)
        fywd = link_strength(Calculation(), materials, welded_thin=welded_thin(self.member, web)).value
        at_support = np.where(V_face > V, V_face, 0)
        links, V_max, cot_theta = screening.linked(
            mix,
            b_w=b_w,
            d=d,
            pull=self.density * fywd,
            alpha=alpha,
            V_support=at_support,
            bent=(self._bent_up[0] * fywd, self._bent_up[1]),
        )
        crushing = screening.utilisation(V_face, V_max)
        linked = screening.utilisation(V - self.stagger(cot_theta, hopeful) * points.fall, links)
        return Screened(
            V, V_face, A_sl, concrete, links, cot_theta, unlinked, np.maximum(linked, crushing * (crushing > 1))
        )

    def _anchored(self, materials: Materials, hopeful: bool) -> Floats:
        """l_bd is that of the bars' stress; without any moment, the stress is not known."""
        bars, section = self._tension_bars, self._distinct[2]
        yielding = bars.drawn[section] * materials.steel_strength(Calculation()).value / 1000
        level = screening.stress_level(M=self.M, V=self.V, N=self.points.N, d=self.sizes[1], yielding=yielding)
        level = level if hopeful or self.M.any() else np.full_like(level, -1)
        return bars.anchored(materials, screening.STRESS_LEVELS, at_best=hopeful)[level, section]

    def stagger(self, cot_theta: Floats, hopeful: bool) -> Floats:
        """How much further into the span lies the least shear of the length that the links here serve."""
        stated = self.member.inputs.get(TOP_LOADED)
        allowed = self.beam_span is not None and self.web.way == "z" and (hopeful if stated is None else stated)
        return np.maximum(0.9 * cot_theta - 1, 0) * self.sizes[1] * allowed

    # One point, for a traced calculation.

    def origin(self, point: int) -> Text:
        origin = self.forces.origin(self.points.row[point])
        return (
            Text("interpolated between {origin} and the next", origin=origin) if self.points.between[point] else origin
        )

    def shear(self, point: int, V: float) -> Term:
        """`V` is the screened shear, which is traced to the table."""
        points, origin = self.points, self.origin(point)
        if self.V[point] - V > 1e-6:
            return given("V_Ed", V, "kN", Text("the least that it can be here, by {origin}", origin=origin))
        if self.web.way == "y" or self.web.round or not points.load[point] * points.relief[point] * V:
            return given("V_Ed", V, "kN", origin)
        load = given("p", 1000 * points.load[point], "kN/m", Text("the slope of the shear diagram"))
        moved = measured("Δx", points.relief[point], "mm", Text("from the row to the critical section"))
        row = given("V", V + points.load[point] * points.relief[point], "kN", origin)
        return Quantity("V_Ed", row - load * moved / 1000, "kN")

    def at_support(self, point: int, screened: Screened) -> Term | None:
        if screened.V_face[point] <= screened.V[point]:
            return None
        origin = Text("at the support's face, by {origin}", origin=self.origin(point))
        return given("V_Ed,0", screened.V_face[point], "kN", origin)

    def web_at(self, point: int) -> webs.Web:
        return webs.Web(measured("b_w", self.shape(point).b_w), measured("d", self.shape(point).d))

    def tension_steel(self, point: int, screened: Screened) -> Term:
        return measured("A_sl", screened.A_sl[point], "mm²", _ANCHORED)

    def axial(self, point: int) -> webs.Axial | None:
        if not (N := self.points.N[point]):
            return None
        return webs.Axial(given("N_Ed", -N, "kN", self.origin(point)), measured("A_c", self.sizes[2, point], "mm²"))

    def links_at(self, point: int) -> webs.Links:
        return links_at(self.member, self.web, self.points.x[point], self.density[point])

    def bent_up_at(self, point: int) -> webs.BentUp | None:
        if not (density := self._bent_up[0][point]):
            return None
        A_sb = measured("A_sb", 1000 * density, "mm²", Text("measured in the model: bent-up bars in a metre"))
        return webs.BentUp(
            A_sb, given("s_b", 1000, "mm", Text("a metre")), measured("α_b", self._bent_up[1][point], "°")
        )

    def fully_anchored(self, screened: Screened) -> Flags:
        return (screened.A_sl > 0) & (screened.A_sl >= 0.995 * self._tension_bars.drawn[self._distinct[2]])

    def finding(self, point: int, verdict: Verdict, *, links: bool = False) -> Finding:
        member, web, x, shape = self.member, self.web, float(self.points.x[point]), self.shape(point)
        if self.points.relief[point] and web.way == "z" and member.inputs.get(TOP_LOADED) is None:
            verdict = verdict.noting(Text("Near a support the shear is reduced as for a uniform load on top."))
        if not member.linear.prismatic:
            verdict = verdict.noting(Text("The slope of a tapered chord is not counted, for or against."))
        bars = shape.section.bars.bar[shape.rows]
        if links and len(web.links):
            bars = member.linear.links.bars_of(web.links.sets[np.abs(web.links.x - x) <= shape.d])
        where = self._where(point)
        if not (web.round or (web.way == "z" and self.beam_span)):
            where = Text(
                "{where}, across its {size} mm",
                where=where,
                size=round(shape.section.outline.size[int(web.way == "z")]),
            )
        view = member.form.frame.axes[1 if web.way == "z" else 2]
        spot = Spot(member.linear.point(x, shape.section.outline.centre), 4 * shape.d, view)
        return Finding(verdict, where, bars=bars[:1] if verdict.status is Status.PASS else bars, spot=spot)

    def _where(self, point: int) -> Text:
        forces, row = self.forces, int(self.points.row[point])
        if not self.points.between[point]:
            return forces.where(row)
        position = forces.rows.position
        sense = np.sign((forces.x - forces.x.mean()) @ (position - position.mean()))
        at = round(float(position[row] + sense * (self.points.x[point] - forces.x[row])))
        if case := forces.case[row]:
            return Text("at {position} mm, case {case}", position=at, case=case)
        return Text("at {position} mm", position=at)


@shared_by_rules
def sections_of(member: LinearMember) -> list[list[Sections]]:
    """Per span with forces: along z, then along y if any shear acts that way."""
    forces = require(line_forces(member))
    if not (forces.Vy.any() or forces.Vz.any() or forces.T.any()):
        return []
    spans = spans_of(member)
    if not spans:
        raise Blocked(SHAPE, Text("No length of it is clear of other members, so its shear is not verified."))
    if isinstance(member, Beam) and member.deep:
        raise Blocked(SHAPE, Text("It is a deep beam, whose shear needs a strut-and-tie model."))
    anchored, found = AnchoredLinear(member.linear), []
    for (span, beam_span), (rows, case) in zip(spans, rows_of_spans(forces, [s for s, _ in spans]), strict=True):
        if len(rows):
            web = web_of(member, span, "z")
            ways = [web, web_of(member, span, "y")] if forces.Vy[rows].any() and not web.round else [web]
            d = web.shapes(np.array([web.middle]), np.array([False]))[0].d
            grid = np.linspace(span.start, span.end, int(min((span.end - span.start) / d, 24)) + 2)
            stations = np.concatenate([grid, *(each.zone_stations for each in ways)])
            points = points_of(forces, rows, case, _ends(member, span, beam_span, d), stations, d)
            found.append([Sections(member, forces, points, each, beam_span, anchored) for each in ways])
    return found


def _ends(member: LinearMember, span: Span, beam_span: BeamSpan | None, d: float) -> tuple[End, End]:
    on_top = beam_span is not None and member.inputs.get(TOP_LOADED) is not False
    free = beam_span is not None and beam_span.action is Action.CANTILEVER
    first, last = (
        End(
            face,
            inwards,
            critical=d * (on_top and support is not None and support.direct),
            hopeful=d * (on_top and (not free if support is None else support.direct)),
            supported=support is not None and beam_span is not None,
        )
        for support, face, inwards in ((span.before, span.start, 1), (span.after, span.end, -1))
    )
    return first, last
