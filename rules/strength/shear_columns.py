"""A column with one slab or footing that it may punch, and what the punching formulas need of both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.shear.control_perimeters import BETA_KEY, Loaded, Perimeter, moment_factor
from ...checks.concrete.shear.punching import Plate, without_links
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen, frozen_value
from ...checks.term import Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.punched import Punched
from ...ifc_bridge.cage.plates.perimeters import Perimeters
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ..detailing.construction import REINFORCED
from ..detailing.slab import Slab
from ..detailing.subjects import REINFORCING_KINDS, ConcreteMember, members
from ..finding import Finding, Spot
from ..keys import number_key
from .actions import PUNCHING, LineForces, Reactions, plate_forces
from .cases import MATERIAL_KEYS, judged

BETA = number_key(
    BETA_KEY,
    "",
    Text("Factor β for the eccentricity of the punching force"),
    Text("the column"),
    example=1.15,
    least=1,
    most=10,
)
PUNCHING_KEYS = (*MATERIAL_KEYS, PUNCHING, BETA)
_LOST = Text("measured in the model: taken off by openings, by edges and by the column's shape")
_STEEL = Text("measured in the model: anchored, over the column's width and 3d to each side")


@frozen_value
class Load:
    V: Term
    M: Term | None = None


def governing_loads(forces: Reactions | LineForces, V: Floats, arm: float) -> tuple[Load, ...]:
    """The greatest force, and the greatest with its moment taken as a couple over `arm` metres."""
    M = np.hypot(forces.My, forces.Mz)
    return tuple(
        Load(
            given("V_Ed", V[row], "kN", forces.origin(row)),
            given("M_Ed", M[row], "kNm", forces.origin(row)) if M[row] else None,
        )
        for row in dict.fromkeys((int(V.argmax()), int((V + M / arm).argmax()), int(M.argmax())))
        if V[row] >= 0
    )


@frozen_value
class Gathered:
    """The arguments that all punching checks take. `beta` is None where the table's value holds."""

    V_Ed: Term
    column: Loaded
    plate: Plate
    beta: Term | None
    materials: Materials

    @property
    def arguments(self) -> dict[str, Any]:
        return {"V_Ed": self.V_Ed, "column": self.column, "plate": self.plate, "beta": self.beta}

    def without_links(self) -> Verdict:
        return without_links(Calculation(), **self.arguments, mix=Mix.of(self.materials))


@frozen
class Connection:
    column: ConcreteMember
    punched: Punched
    loads: tuple[Load, ...]

    @cached_property
    def slab(self) -> ConcreteMember:
        kept = self.column.cage.measures
        if members not in kept:
            kept[members] = list(members(self.column.context))
        return kept[members][self.punched.slab]

    @cached_property
    def bars(self) -> Ints:
        """One of the slab's bars, once it is sure that they can be measured."""
        slab, punched = self.slab, self.punched
        if slab.construction not in (REINFORCED, "ground-bearing"):
            raise Unverifiable(
                Text("{slab} is no ordinary reinforced member; punching is not verified.", slab=slab.label)
            )
        if any(each.kind in REINFORCING_KINDS for each in slab.unread):
            raise Unverifiable(
                Text("{slab} has bars that could not be read; punching is not verified.", slab=slab.label)
            )
        if not len(own := slab.cage.hosted_bars(slab.index)):
            raise Unverifiable(Text("{slab} has no bars in the model; punching is not verified.", slab=slab.label))
        if not punched.measurable:
            raise Unverifiable(
                Text("{slab} is no solid, plane plate round it; punching is not verified.", slab=slab.label)
            )
        if punched.shared:
            raise Unverifiable(Text("It meets separate slabs at one level, and the force in each is not known."))
        return own[[slab.cage.bars.length[own].argmax()]]

    @cached_property
    def shear_steel(self) -> Perimeters | None:
        steel = self.slab.punching_steel if isinstance(self.slab, Slab) and self.punched.carries else ()
        return next((each for each in steel if each.head.column.outline.intersects(self.punched.outline)), None)

    def plate(self, materials: Materials) -> Plate:
        if (key := (materials.concrete, materials.steel)) not in self._plates:
            x, y = (self.punched.steel(materials, axis, top=self.punched.carries) for axis in (0, 1))
            if x is None or y is None:
                says = Text("{slab} lacks tension bars in both directions at the column.", slab=self.slab.label)
                raise Unverifiable(says)
            depths = measured("d_x", x.d), measured("d_y", y.d)
            steel = measured("a_sx", x.steel, "mm²/m", _STEEL), measured("a_sy", y.steel, "mm²/m", _STEEL)
            self._plates[key] = Plate(*depths, *steel, self._tension)
        return self._plates[key]

    @cached_property
    def _plates(self) -> dict[object, Plate]:
        return {}

    @cached_property
    def _tension(self) -> Term | None:
        """The slab's greatest mean tension near the column; compression may belong to another case."""
        forces, punched = plate_forces(self.slab), self.punched
        if forces is None:
            return None
        points = shapely.points(punched.plate.frame.local(forces.point)[:, :2])
        mean = (forces.nx + forces.ny) / 2 * shapely.dwithin(punched.outline, points, 4 * punched.plate.thickness)
        row = int(mean.argmax())
        return given("σ_N", -mean[row] / punched.plate.thickness, "MPa", forces.origin(row)) if mean[row] > 0 else None

    def bare_column(self) -> Loaded:
        punched = self.punched
        if punched.diameter:
            return Loaded(D=measured("D", punched.diameter))
        return Loaded(measured("c_1", punched.size[0]), measured("c_2", punched.size[1]))

    def loaded(self, d: Term) -> Loaded:
        if d.value not in self._loaded:
            self._loaded[d.value] = self._measure_loaded(d)
        return self._loaded[d.value]

    @cached_property
    def _loaded(self) -> dict[float, Loaded]:
        return {}

    def _measure_loaded(self, d: Term) -> Loaded:
        edges = self.punched.edges(d.value)
        e_1, e_2 = (edge and measured(symbol, edge[0]) for symbol, edge in zip(("e_1", "e_2"), edges, strict=True))
        column, face = replace(self.bare_column(), e_1=e_1, e_2=e_2), self.punched.face_beside_openings(d.value)
        face_lost = measured("Δu_0", face, "mm", Text("measured in the model: beside openings")) if face else None
        return replace(column, lost=self.lost(column, d), face_lost=face_lost)

    def lost(self, column: Loaded, d: Term, widened_by: float = 0.0) -> Term | None:
        """How much shorter the perimeter in the model is than that of the formula."""
        punched, whole = self.punched, Perimeter.shortest(column, d).whole.value
        shape = punched.outline.buffer(widened_by, quad_segs=32, join_style="round" if punched.diameter else "mitre")
        lost = whole - punched.perimeter(shape, d.value)
        return measured("Δu_1", lost, "mm", _LOST) if lost > 0.002 * whole else None

    def at_slab(self, verdict: Verdict) -> Finding:
        slab, plate = self.slab, self.punched.plate
        spot = Spot(plate.world(self.punched.centre), 12 * plate.thickness, -slab.form.normal)
        where = Text("under {name}", name=slab.name) if self.punched.carries else Text("on {name}", name=slab.name)
        return Finding(verdict, where, elements=(slab.id,), spot=spot)

    def finding(
        self, check: Callable[[Gathered], Verdict | None], *, bars: Ints | None = None, needs_beta: bool = True
    ) -> Finding | None:
        """The worst of the loads, with unknown materials bounded."""
        slab, punched = self.slab, self.punched

        def worst(materials: Materials) -> Finding | None:
            verdicts = [
                verdict for load in self.loads if (verdict := self._with_beta(check, load, materials, needs_beta))
            ]
            if not verdicts:
                return None
            verdict = max(verdicts, key=lambda each: each.gravity)
            if punched.with_beams and punched.carries and verdict.status is Status.FAIL:
                verdict = verdict.unverified(Text("Beams meet the column too, and may carry that force."))
            return self.at_slab(verdict)

        own = self.bars
        return judged(slab, own if bars is None else bars, worst)

    def _with_beta(
        self, check: Callable[[Gathered], Verdict | None], load: Load, materials: Materials, needed: bool
    ) -> Verdict | None:
        """A pass at the table's β stands only where the table holds."""
        plate, beta = self.plate(materials), self.column.inputs.term(BETA, "β")
        column = self.loaded(plate.d)
        gathered = Gathered(load.V, column, plate, beta, materials)
        if beta is not None or not needed:
            return check(gathered)
        control = Perimeter.shortest(column, plate.d)
        tabulated = control.tabulated_beta
        if control.position == "inner" and self._beside_a_corner(plate.d.value, control.whole.value):
            tabulated = 1.4
            gathered = replace(gathered, beta=given("β", tabulated, "", Text("as at an edge, at a re-entrant corner")))
        by_moment = moment_factor(column, plate.d, V_Ed=load.V, M=load.M) if load.M and load.V > 0 else None
        eccentric = by_moment is not None and by_moment > tabulated
        if eccentric and control.position == "inner":
            return check(replace(gathered, beta=by_moment))
        verdict = check(gathered)
        if verdict is None or verdict.status is not Status.PASS:
            return verdict
        if eccentric and (
            (worse := check(replace(gathered, beta=by_moment))) is None or worse.status is not Status.PASS
        ):
            return verdict.unverified(Text("The column's moment may ask for a greater β."), missing=[BETA.name])
        back, on = self.punched.spans.T
        if load.M is None and (np.abs(back - on) > 0.25 * np.fmax(back, on) + 1).any():
            because = Text("Adjacent spans differ by more than 25 %, so the tabulated β does not hold.")
            return verdict.unverified(because, missing=[BETA.name])
        return verdict

    def _beside_a_corner(self, d: float, whole: float) -> bool:
        ring = self.punched.outline.buffer(2 * d).boundary
        return ring.difference(self.punched.plan).length > 0.1 * whole
