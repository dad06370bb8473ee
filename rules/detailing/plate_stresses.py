"""The stress at the laps and anchorages of a slab or wall, from the rows that lie around them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from heapq import nsmallest

import numpy as np

from ...checks.concrete import bar_stress as formulas
from ...checks.concrete.bar_stress import Flexure, StressBounds
from ...checks.concrete.strengths import Materials
from ...checks.frozen import frozen
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ...ifc_bridge.cage.cuts.anchored import STRIP_WIDTH
from ...ifc_bridge.cage.cuts.chords import FaceSteel
from ...ifc_bridge.cage.cuts.strip_steel import StripSteel
from ...ifc_bridge.cage.plates.layers import Layer, Side
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ...ifc_bridge.structure import Kind
from ..finding import Blocked
from ..forces.diagrams import Reading
from ..forces.nearby import Nearby
from ..forces.placed import PlateForces
from ..forces.placing import Placement
from .bar_stresses import COUNTED, LOWER_BOUND_CASES, BarStresses, UncoveredError, rows_of_cases
from .plates import PlateMember
from .subjects import ConcreteMember

# Strips are cut this far outside a lap or a support.
_CLEAR = 20.0
# No point of a lap is further from a row than this.
_FURTHEST = 600.0


@frozen
class _Along:
    """Per row and metre, along one layer's bars: `m` stretches the bottom, and `n` pulls."""

    m: Floats
    twist: Floats
    n: Floats
    sliding: Floats
    v: Floats

    @classmethod
    def of(cls, forces: PlateForces, direction: Floats) -> _Along:
        c, s = direction

        def turned(xx: Floats, yy: Floats, xy: Floats) -> tuple[Floats, Floats]:
            return c * c * xx + s * s * yy + 2 * c * s * xy, np.abs(c * s * (yy - xx) + (c * c - s * s) * xy)

        m, twist = turned(forces.mx, forces.my, forces.mxy)
        n, sliding = turned(forces.nx, forces.ny, forces.nxy)
        return cls(m, twist, n, sliding, np.hypot(forces.vx, forces.vy))


@dataclass(frozen=True, eq=False)
class PlateStresses(BarStresses):
    member: PlateMember
    forces: PlateForces
    _along: dict[Layer, _Along] = field(default_factory=dict)
    _nearby: dict[tuple[float, ...], list[Nearby | None]] = field(default_factory=dict)

    @cached_property
    def _cases(self) -> list[Ints]:
        return rows_of_cases(self.forces)

    @cached_property
    def _flattened(self) -> Floats:
        """The rows of a one-way strip hold over its whole width."""
        return np.array([1.0, float(np.isnan(self.forces.rows.position).any())])

    @cached_property
    def _points(self) -> Floats:
        return self.member.form.frame.local(self.forces.point)[:, :2] * self._flattened

    def _steel_at(self, points: Floats) -> StripSteel:
        member = self.member
        return StripSteel(member.cage, member.index, member.layers, member.form.frame.local(points)[:, :2])

    @cached_property
    def _at_laps(self) -> StripSteel:
        assert self.member.laps is not None
        laps = self.member.laps.laps
        half = laps.along * (laps.length[:, None] / 2 + _CLEAR)
        return self._steel_at(np.r_[laps.middle - half, laps.middle + half])

    @cached_property
    def _at_faces(self) -> StripSteel:
        assert self.anchorages is not None
        return self._steel_at(self.anchorages.ends.face - _CLEAR * self.anchorages.ends.along)

    def at_lap(self, row: int, materials: Materials) -> StressBounds:
        assert self.member.laps is not None
        laps = self.member.laps.laps
        bars = self.member.cage.bars.bar_of[[laps.a[row], laps.b[row]]]
        return self._bounds(self._at_laps, [row, len(laps) + row], bars, laps.along[row], materials)

    def at_anchorage(self, row: int, materials: Materials) -> StressBounds:
        assert self.anchorages is not None
        ends = self.anchorages.ends
        return self._bounds(self._at_faces, [row], ends.bar[[row]], ends.along[row], materials)

    def _bounds(
        self, strips: StripSteel, points: list[int], bars: Ints, along: Floats, materials: Materials
    ) -> StressBounds:
        """`points` are the two ends of a lap, or the face of an anchorage."""
        heading, is_lap = self.member.form.frame.axes[:2] @ along, len(points) == 2
        layers = (each for each in self.member.layers if abs(each.direction @ heading) > 0.99)
        if (layer := next((each for each in layers if np.isin(bars, each.legs.bar).any()), None)) is None:
            return StressBounds()
        upper, certain, ends = [], [], strips.points[[points[0], points[-1]]]
        for side in (side for side in (Side.BOTTOM, Side.TOP) if layer.serves(side)):
            found = [steel for point in points if (steel := strips.at(point, layer, bars, side, materials))]
            if len(found) < len(points):
                return StressBounds()
            if is_lap:
                certain += self._certain(ends, layer, side, found, materials)
            shift = formulas.GREATEST_SHIFT * max(each.d for each in found) * np.outer([-1, is_lap], heading)
            steel = min(found, key=lambda each: each.area * each.d)
            try:
                upper.append(self._upper(ends + shift, layer, side, steel, materials, anchored=not is_lap))
            except UncoveredError:
                return StressBounds(certain=max(certain, key=float, default=None))
        pulled, pressed = max((each[0] for each in upper), key=float), min((each[1] for each in upper), key=float)
        return StressBounds(pulled, pressed if pressed.value < 0 else None, max(certain, key=float, default=None))

    def _around(self, ends: Floats, layer: Layer) -> tuple[list[Nearby | None], _Along]:
        half = self.member.form.size[:2] / 2
        ends = np.round(np.clip(ends, -half, half) * self._flattened)
        if (key := tuple(ends.ravel().tolist())) not in self._nearby:
            furthest = min(_FURTHEST, float((half if self._flattened[1] else half[:1]).min()) / 3)
            self._nearby[key] = [Nearby.of(rows, self._points, ends, furthest) for rows in self._cases]
        if layer not in self._along:
            self._along[layer] = _Along.of(self.forces, layer.direction)
        return self._nearby[key], self._along[layer]

    def _upper(
        self, ends: Floats, layer: Layer, side: Side, steel: FaceSteel, materials: Materials, *, anchored: bool
    ) -> tuple[Quantity, Quantity]:
        cases, along = self._around(ends, layer)
        found = [each for each in cases if each]
        # Shears without any moment mean that the moments were left out.
        bare = along.v.any() and not (self.forces.mx.any() or self.forces.my.any())
        if len(found) < len(cases) or not self.whole or bare:
            raise UncoveredError

        def greatest(symbol: str, unit: str, values: Floats, slopes: Floats | None = None) -> Quantity:
            value, row = max(each.greatest(values, slopes) for each in found)
            origin = Text("on a metre, the most that the rows allow there, by {row}", row=self.forces.origin(row))
            return given(symbol, max(value, 0.0), unit, origin)

        pulling: Term = greatest("M_t", "kNm", along.twist - side * along.m, along.v)
        pressing: Term = greatest("M_c", "kNm", along.twist + side * along.m, along.v)
        # In-plane shear is taken with struts as flat as cot θ = 2.
        pulled = greatest("N_t", "kN", along.n + 2 * along.sliding)
        pressed = greatest("N_c", "kN", 2 * along.sliding - along.n)
        d = measured("d", steel.d)
        if self.member.member.kind is Kind.WALL:
            if abs(layer.direction[1]) > 0.5:
                l = measured("l", self.member.form.size[1])
                pulling = formulas.moment_of_sway(pulling, materials, N=pressed, l=l, d=d, symbol="M_t,II")
                pressing = formulas.moment_of_sway(pressing, materials, N=pressed, l=l, d=d, symbol="M_c,II")
        elif anchored and side is Side.TOP:
            row = int(along.m.argmax())
            M_span = given("M_span", along.m[row], "kNm", self.forces.origin(row))
            pulling = formulas.moment_of_fixity(pulling, M_span=M_span, slab=True)
        elif anchored:
            if not along.v.any():
                raise UncoveredError
            pulling = formulas.moment_at_support(pulling, V=greatest("V_Ed", "kN", along.v), d=d)
        A_s, outer = measured("A_s,m", steel.area, "mm²", COUNTED), measured("A_c,out", steel.outer_concrete, "mm²")
        face, A_c = Flexure(pulling, pressing, A_s, d, outer), STRIP_WIDTH * self.member.plate.thickness
        return (
            formulas.greatest_tension(materials, face, None, N=pulled, torsion=None),
            formulas.greatest_compression(materials, face, None, N=pressed, A_c=measured("A_c", A_c, "mm²")),
        )

    def _certain(
        self, ends: Floats, layer: Layer, side: Side, steel: list[FaceSteel], materials: Materials
    ) -> list[Quantity]:
        """Per case that covers the middle of a lap."""
        if any(each.first_moment is None for each in steel):
            return []
        cases, along = self._around(np.tile(ends.mean(axis=0), (2, 1)), layer)

        def of_case(moment: Reading, thrust: Reading) -> Quantity:
            origin = Text(
                "on a metre, the least that the rows allow there, by {row}", row=self.forces.origin(moment[1])
            )
            return formulas.certain_tension(
                materials,
                M=given("M_min", -moment[0], "kNm", origin),
                N=given("N_c", max(thrust[0], 0.0), "kN", self.forces.origin(thrust[1])),
                d=measured("d", max(each.d for each in steel)),
                first_moment=measured("Σ(A_s·d)", max(each.first_moment or 0 for each in steel), "mm³"),
                layer=measured("k_layer", min(each.layer for each in steel), ""),
                relief=None,
            )

        slack, thrust = side * along.m, -along.n
        readings = [(each.greatest(slack, along.v), each.greatest(thrust)) for each in cases if each]
        return [of_case(*reading) for reading in nsmallest(LOWER_BOUND_CASES, readings)]


def plate_stresses(member: ConcreteMember, placed: Placement) -> PlateStresses | None:
    """None unless its meshes can be measured, and it is known which way its rows run."""
    if not isinstance(member, PlateMember) or not placed.plate or not placed.sense_known:
        return None
    forces = placed.plate[placed.plate.rows.state == "ultimate"]
    try:
        if not (len(forces) and len(member.layers)):
            return None
    except Blocked:
        return None
    whole = not (member.context.forces.gaps.get(member.id) or placed.unused)
    return PlateStresses(member.anchorages, whole, member, forces)
