"""The stress at the laps and anchorages of a beam or column, from its ultimate forces."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache, cached_property
from heapq import nlargest

import numpy as np

from ...checks.concrete import bar_stress as formulas
from ...checks.concrete.bar_stress import Flexure, StressBounds
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen_value
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...ifc_bridge.cage.cuts.anchored import AnchoredLinear
from ...ifc_bridge.cage.cuts.chords import Face, FaceSteel, face_steel
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ...ifc_bridge.structure import Kind
from ..forces.diagrams import Diagram, Reading, greatest_around
from ..forces.keys import AXIS_REVERSED
from ..forces.placed import LineForces
from ..forces.placing import Placement
from ..inputs import Given, Inputs, Rank
from .bar_stresses import COUNTED, LOWER_BOUND_CASES, BarStresses, UncoveredError, rows_of_cases
from .beam import Beam
from .linear import LinearMember
from .subjects import ConcreteMember

# Sections are cut this far outside a lap or a support.
_CLEAR = 10.0


@frozen_value
class _Place:
    """From `first` to `last` along the member. An anchorage is one station, and its span lies `inwards` of it."""

    first: float
    last: float
    inwards: int = 0

    def widened(self, by: float, low: float, high: float) -> tuple[float, float]:
        first, last = self.first - by * (self.inwards <= 0), self.last + by * (self.inwards >= 0)
        return float(np.clip(first, low, high - 1)), float(np.clip(last, low + 1, high))


@dataclass(frozen=True, eq=False)
class _Table:
    """One way to lay the forces on the member."""

    forces: LineForces
    supports: Floats
    _diagrams: dict[tuple[Face, float], list[Diagram]] = field(default_factory=dict)
    _stretching: dict[Hashable, list[tuple[Ints, Diagram]]] = field(default_factory=dict)

    @cached_property
    def cases(self) -> list[Ints]:
        return rows_of_cases(self.forces)

    def diagrams(self, face: Face, widest: float) -> list[Diagram]:
        """Per case, of the moment that stretches a face."""
        if (face, widest) not in self._diagrams:
            forces, (axis, sign) = self.forces, face
            M, V = (forces.My, forces.Vz) if axis else (forces.Mz, forces.Vy)
            own = [Diagram.of(rows, forces.x, -sign * M, V, self.supports, widest) for rows in self.cases]
            self._diagrams[face, widest] = own
        return self._diagrams[face, widest]

    def most_stretching(self, face: Face, widest: float, first: float, last: float) -> list[tuple[Ints, Diagram]]:
        """The few cases with the greatest certain moment in a length. Any case gives a sound lower bound."""
        if (key := (face, widest, first, last)) not in self._stretching:
            cases = zip(self.cases, self.diagrams(face, widest), strict=True)
            self._stretching[key] = nlargest(
                LOWER_BOUND_CASES, cases, key=lambda case: (case[1].at_least(first, last) or (-np.inf,))[0]
            )
        return self._stretching[key]


@dataclass(frozen=True, eq=False)
class LineStresses(BarStresses):
    member: LinearMember
    tables: list[_Table]
    # The bars of one place share what is read from the rows, and a bend shares the bounds of its anchorage.
    _readings: dict[Hashable, Quantity] = field(default_factory=dict)
    _found: dict[Hashable, StressBounds] = field(default_factory=dict)

    @cached_property
    def _anchored(self) -> AnchoredLinear:
        return AnchoredLinear(self.member.linear)

    @property
    def _beam(self) -> bool:
        return self.member.member.kind is Kind.BEAM

    def at_lap(self, row: int, materials: Materials) -> StressBounds:
        assert self.member.laps is not None
        laps, form = self.member.laps.laps, self.member.form
        if abs(laps.along[row] @ form.axis) < 0.99:
            return StressBounds()
        middle, reach = form.frame.local(laps.middle[row]), laps.length[row] / 2 + _CLEAR
        bars = self.member.cage.bars.bar_of[[laps.a[row], laps.b[row]]]
        return self._bounds(_Place(round(middle[0] - reach), round(middle[0] + reach)), bars, middle[1:], materials)

    def at_anchorage(self, row: int, materials: Materials) -> StressBounds:
        assert self.member.anchorages is not None
        ends, form = self.member.anchorages.ends, self.member.form
        face, inwards = form.frame.local(ends.face[row]), -1 if ends.along[row] @ form.axis > 0 else 1
        x = round(face[0] + inwards * _CLEAR)
        return self._bounds(_Place(x, x, inwards), ends.bar[[row]], face[1:], materials)

    def greatest_sagging(self, first: float, last: float) -> Quantity | None:
        try:
            M = self._moment((1, -1), first, last, self._widest(self._span_at(_Place(first, last))))
        except UncoveredError:
            return None
        return Quantity("M_span", max(M.value, 0.0), "kNm", origin=M.origin)

    def _bounds(self, place: _Place, bars: Ints, point: Floats, materials: Materials) -> StressBounds:
        key = place, *bars.tolist(), materials
        if key not in self._found:
            self._found[key] = self._worked_bounds(place, bars, point, materials)
        return self._found[key]

    def _worked_bounds(self, place: _Place, bars: Ints, point: Floats, materials: Materials) -> StressBounds:
        @cache
        def steel(face: Face) -> list[FaceSteel]:
            found = [face_steel(self._anchored, x, bars, face, materials) for x in sorted({place.first, place.last})]
            if None in found:
                raise UncoveredError
            return [each for each in found if each]

        outline = self._anchored.at(place.first).section.outline
        beside, above = (point - outline.centre) / outline.size
        own: Face = (1, 1 if above > 0 else -1)
        try:
            faces = [own] if self._beam else [own, (0, 1 if beside > 0 else -1)]
            lower = (self._certain(place, face, steel, materials) for face in faces)
            certain = max((each for each in lower if each is not None), key=float, default=None)
        except UncoveredError:
            certain = None
        try:
            # A bar near mid-depth may be stretched by a moment of either sign.
            faces = [own] if self._beam and abs(above) > 0.25 else [(1, 1), (1, -1)]
            upper = [self._upper(place, face, steel, materials) for face in faces]
        except UncoveredError:
            return StressBounds(certain=certain)
        pulled, pressed = max((each[0] for each in upper), key=float), min((each[1] for each in upper), key=float)
        return StressBounds(pulled, pressed if pressed.value < 0 else None, certain)

    def _span_at(self, place: _Place) -> Span:
        x = (place.first + place.last) / 2
        return min(self.member.spans_or_whole, key=lambda span: max(span.start - x, x - span.end))

    def _widest(self, span: Span) -> float:
        """A beam needs a row at every quarter of its span; a column has no load between its ends."""
        return (span.end - span.start + 800) / 4 if self._beam else np.inf

    def _greatest(self, symbol: str, unit: str, read: Callable[[_Table], list[Reading | None]]) -> Quantity:
        readings = [(reading, table) for table in self.tables for reading in read(table)]
        found = [(reading, table) for reading, table in readings if reading]
        if len(found) < len(readings) or not self.whole:
            raise UncoveredError
        (value, row), table = max(found, key=lambda each: each[0][0])
        origin = Text("the most that the rows allow there, by {row}", row=table.forces.origin(row))
        return given(symbol, value + 0.0, unit, origin)

    def _moment(self, face: Face, first: float, last: float, widest: float) -> Quantity:
        if (key := (face, first, last, widest)) not in self._readings:
            self._readings[key] = self._greatest(
                "M", "kNm", lambda table: [each.at_most(first, last) for each in table.diagrams(face, widest)]
            )
        return self._readings[key]

    def _upper(
        self, place: _Place, face: Face, steel: Callable[[Face], list[FaceSteel]], materials: Materials
    ) -> tuple[Quantity, Quantity]:
        span = self._span_at(place)
        widest, outline = self._widest(span), self._anchored.at(place.first).section.outline
        shift = formulas.GREATEST_SHIFT * max(each.d for each in steel(face))
        spans = self.member.spans_or_whole
        first, last = place.widened(round(shift), spans[0].start, spans[-1].end)
        # A lap inside an end support lies beyond the spans.
        first, last = min(first, place.first), max(last, place.last)

        def around(symbol: str, unit: str, values: Callable[[LineForces], Floats]) -> Quantity:
            def read(table: _Table) -> list[Reading | None]:
                own = values(table.forces)
                return [greatest_around(rows, table.forces.x, own, first, last) for rows in table.cases]

            if (key := (symbol, first, last)) not in self._readings:
                self._readings[key] = self._greatest(symbol, unit, read)
            return self._readings[key]

        def moment(symbol: str, faces: list[Face], first: float = first, last: float = last) -> Quantity:
            worst = max((self._moment(each, first, last, widest) for each in faces), key=float)
            return Quantity(symbol, max(worst.value, 0.0), "kNm", origin=worst.origin)

        def flexure(name: str, faces: list[Face], pulling: Term, pressing: Term) -> Flexure:
            least = min((each for own in faces for each in steel(own)), key=lambda each: each.area * each.d)
            d = measured(f"d_{name}", least.d)
            if not self._beam:
                l = measured("l", span.end - span.start)
                pulling, pressing = (
                    formulas.moment_of_sway(M, materials, N=pressed, l=l, d=d, symbol=f"M_{name},{kind},II")
                    for M, kind in ((pulling, "t"), (pressing, "c"))
                )
            A_s = measured(f"A_s,{name}", least.area, "mm²", COUNTED)
            return Flexure(pulling, pressing, A_s, d, measured(f"A_c,{name}", least.outer_concrete, "mm²"))

        opposite: Face = (1, -face[1])
        pulling: Term = moment("M_y,t", [face])
        pulled, pressed = around("N_t", "kN", lambda f: f.N), around("N_c", "kN", lambda f: -f.N)
        if place.inwards and self._beam and face[1] > 0:
            pulling = formulas.moment_of_fixity(pulling, M_span=moment("M_span", [opposite], span.start, span.end))
        elif place.inwards and self._beam:
            V = self._greatest(
                "V_Ed",
                "kN",
                lambda table: [d.shear(first, last) if d.has_shears else None for d in table.diagrams(face, widest)],
            )
            at_face = self._moment(face, place.first - 1, place.last + 1, widest)
            M_face = Quantity("M_face", min(at_face.value, 0.0), "kNm", origin=at_face.origin)
            pulling = formulas.moment_at_support(pulling, M_face=M_face, V=V, d=measured("d_y", steel(face)[0].d))
        main = flexure("y", [face], pulling, moment("M_y,c", [opposite]))
        sides: list[Face] = [(0, 1), (0, -1)]
        sideways = moment("M_z", sides)
        side = flexure("z", sides, sideways, sideways) if sideways.value or not self._beam else None
        T, b, h = around("T_Ed", "kNm", lambda f: np.abs(f.T)), outline.web_width, outline.depth
        torsion = formulas.torsion_in_chord(T=T, b=measured("b_w", b), h=measured("h", h)) if T.value else None
        return (
            formulas.greatest_tension(materials, main, side, N=pulled, torsion=torsion),
            formulas.greatest_compression(materials, main, side, N=pressed, A_c=measured("A_c", outline.area, "mm²")),
        )

    def _certain(
        self, place: _Place, face: Face, steel: Callable[[Face], list[FaceSteel]], materials: Materials
    ) -> Quantity | None:
        span, found = self._span_at(place), steel(face)
        if self.member.unread or place.first < span.start or place.last > span.end:
            return None
        if any(each.first_moment is None for each in found):
            return None
        name, other = ("y", "z") if face[0] else ("z", "y")
        d, widest = min(each.d for each in found), self._widest(span)
        first, last = place.widened(formulas.LEAST_SHIFT * d if self._beam else 1, span.start, span.end)

        def of_case(table: _Table, rows: Ints, diagram: Diagram) -> Quantity | None:
            if (reading := diagram.at_least(first, last)) is None:
                return None
            forces, (value, row) = table.forces, reading
            origin = Text("the least that the rows allow there, by {row}", row=forces.origin(row))
            if place.inwards and self._beam and face[1] < 0:
                # Only V·a_l has to be anchored, not the moment that has grown from the support's centre.
                if (at_face := diagram.at_most(place.first - 1, place.last + 1)) is None:
                    return None
                value -= max(at_face[0], 0)
                origin = Text("the least that V·a_l can be there, by {row}", row=forces.origin(row))
            N, n_row = greatest_around(rows, forces.x, -forces.N, first, last)
            M_side, side_row = greatest_around(rows, forces.x, np.abs(forces.Mz if face[0] else forces.My), first, last)
            relief = None
            if M_side:
                side = min(steel((1 - face[0], 1)) + steel((1 - face[0], -1)), key=lambda each: each.area * each.d)
                relief = formulas.relief_by_side_moment(
                    M=given(f"M_{other}", M_side, "kNm", forces.origin(side_row)),
                    A_s=measured(f"A_s,{other}", side.area, "mm²", COUNTED),
                    d=measured(f"d_{other}", side.d),
                )
            return formulas.certain_tension(
                materials,
                M=given(f"M_{name},min", value, "kNm", origin),
                N=given("N_c", N, "kN", forces.origin(n_row)),
                d=measured(f"d_{name}", max(each.d for each in found)),
                first_moment=measured("Σ(A_s·d)", max(each.first_moment or 0 for each in found), "mm³"),
                layer=measured("k_layer", min(each.layer for each in found), ""),
                relief=relief,
            )

        certain = []
        for table in self.tables:
            cases = (of_case(table, *case) for case in table.most_stretching(face, widest, first, last))
            if not (stresses := [each for each in cases if each is not None]):
                return None
            certain.append(max(stresses, key=float))
        return min(certain, key=float)


def line_stresses(member: ConcreteMember, placed: Placement) -> LineStresses | None:
    """None unless it is a beam or column with ultimate forces, whose sections stay plane and can be measured."""
    if not isinstance(member, LinearMember) or member.member.kind not in (Kind.BEAM, Kind.COLUMN):
        return None
    book, cage = member.context.forces, member.cage
    if member.linear.problem is not None or (isinstance(member, Beam) and member.deep):
        return None
    placements = [placed]
    if not (placed.sense_known or member.inputs.readable(AXIS_REVERSED)):
        reverse = {AXIS_REVERSED.name: Given(True, Text("read from the other end"), Rank.DEFAULTS)}
        placements.append(book.placed(cage, member.index, Inputs({**member.inputs.values, **reverse})) or placed)
    supports = np.array([(each.start, each.end) for each in cage.supports[member.index]]).reshape(-1, 2)
    lines = [each.line and each.line[each.line.rows.state == "ultimate"] for each in placements]
    if not all(lines):
        return None
    whole = not (book.gaps.get(member.id) or any(each.unused for each in placements))
    return LineStresses(member.anchorages, whole, member, [_Table(line, supports) for line in lines if line])
