"""One bonded bar: its measures and inputs as the formulas take them, and its verdicts."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from ....checks.bonded import bond, drilling, installing, lengths, scope
from ....checks.bonded.mortars import Fixing, Mortar
from ....checks.bonded.names import NO_MORTAR, RATED
from ....checks.calculation import Calculation
from ....checks.errors import Unverifiable
from ....checks.term import Quantity, measured
from ....checks.text import Text
from ....checks.verdict import Status, Verdict
from ....ifc_bridge.bonded.obstacles import REACH, Obstacle
from ....ifc_bridge.bonded.site import SPACING_REACH, Measures
from ...detailing.bar_keys import BOND, PRESSURE
from ...inputs import Inputs
from ...vocabulary import CONCRETE, STEEL
from .. import vocabulary as keys
from . import fires

if TYPE_CHECKING:
    from .survey import Survey

# From this cover or half gap on, α2 is 0.7 in the widest hole.
_ROOMY = 170.0
_NO_MORTAR = Text(
    "It runs from an existing member into a new one, but no mortar is named. "
    'Give its mortar, or mortar = "none" if it is cast in.'
)


def _length(symbol: str, value: float) -> Quantity | None:
    return measured(symbol, value) if math.isfinite(value) else None


def mortar_of(inputs: Inputs) -> Mortar:
    stated = inputs.given(keys.MORTAR)
    if stated is None or (mortar := Mortar.parse(stated.value)).name == NO_MORTAR:
        raise Unverifiable(_NO_MORTAR, missing=(keys.MORTAR.name,))
    return mortar.stated_by(stated.origin)


class BondedBar:
    def __init__(self, survey: Survey, row: int, measures: Measures, inputs: Inputs) -> None:
        self.survey, self.row, self.measures, self.inputs = survey, row, measures, inputs
        self.hole, self.context = measures.hole, survey.joint.context
        self._verdicts: dict[str, Verdict | None] = {}

    def verdict(self, check: str) -> Verdict | None:
        """None where the check does not concern the bar."""
        if check not in self._verdicts:
            try:
                self._verdicts[check] = CHECKS[check](self) if self._takes(check) else None
            except Unverifiable as stop:
                self._verdicts[check] = self.not_verified(stop)
        return self._verdicts[check]

    def _takes(self, check: str) -> bool:
        """Without a rated mortar, the scope and the length say so for all checks."""
        if check in ("bonded-scope", "bonded-anchorage"):
            return True
        mortar = self.survey.joint.mortar
        return mortar in RATED or (bool(mortar) and check == "bonded-lap")

    def not_verified(self, stop: Unverifiable) -> Verdict:
        calc = Calculation()
        try:
            self.fixing.declare(calc)
        except Unverifiable:
            calc.note(Text("No other check of the bonded length can be made."))
        return calc.conclude(Status.NOT_VERIFIED, stop.reason, missing=stop.missing)

    def diameter(self, symbol: str, bar: int) -> Quantity:
        structure = self.context.structure
        origin = structure.reinforcing[structure.bars.owner[bar]].diameter_origin
        return measured(symbol, structure.bars.diameter[bar], "mm", origin)

    @cached_property
    def fixing(self) -> Fixing:
        inputs = self.inputs
        method = cast("Any", inputs.get(keys.DRILLING))
        return Fixing(mortar_of(inputs), self.diameter("ds", self.hole.bar), method, inputs.get(keys.GUIDE))

    @cached_property
    def design(self) -> bond.Design:
        inputs, structure, lapped = self.inputs, self.context.structure, self.measures.lapped
        classes = [self.context.inputs.of(structure.concrete[member].id).get(CONCRETE) for member in self.hole.members]
        known = [each for each in classes if each]
        return bond.Design(
            concrete=min(known, key=lambda each: each.fck.value) if len(known) == len(classes) else None,
            steel=inputs.get(STEEL),
            bar_force=inputs.term(keys.FORCE, "N_Ed"),
            bond=cast("Any", inputs.get(BOND)),
            class_mapping=cast("Any", inputs.get(keys.CLASS_MAPPING)),
            transverse_pressure=inputs.term(PRESSURE, "p"),
            cast_in_steel=self.context.inputs_of_bar(lapped.bar).get(STEEL) if lapped else None,
        )

    def _error(self, *bars: int) -> Quantity | None:
        structure = self.context.structure
        error = structure.bars.error[[self.hole.bar, *bars]].sum()
        error += 0 if bars else structure.concrete[self.hole.members[0]].chord_error
        return measured("δ_chord", error) if error > 0.005 else None

    @cached_property
    def seat(self) -> lengths.Seat:
        near = self.measures.neighbour
        a = measured("a", near.least_gap) if near else None
        return lengths.Seat(measured("l_v", self.hole.depth), _length("c", self.measures.cover), a, self._error())

    @cached_property
    def lap(self) -> lengths.Lap | None:
        lapped = self.measures.lapped
        if lapped is None or self.inputs.get(keys.AT_SUPPORT):
            return None
        return lengths.Lap(
            ds_ci=self.diameter("ds,ci", lapped.bar),
            c1=measured("c1", lapped.c1),
            e=measured("e", max(lapped.gap, 0)),
            c_ci=_length("c,ci", lapped.cover),
            a_ci=_length("a,ci", lapped.spacing),
            overlap=measured("l", lapped.overlap),
            sharing=measured("n", lapped.sharing, "") if lapped.sharing > 1 else None,
        )

    @cached_property
    def like(self) -> Hashable:
        """Equal for bars whose lengths are judged alike."""
        measures, lapped, near = self.measures, self.measures.lapped, self.measures.neighbour
        sizes = [self.hole.depth, min(measures.cover, near.least_gap / 2 if near else _ROOMY, _ROOMY)]
        sizes += [min(measures.behind, _ROOMY), self.fixing.ds.value, self.seat.tolerance]
        if lapped:
            sizes += [lapped.gap, lapped.c1, lapped.overlap, min(lapped.cover, lapped.spacing / 2, _ROOMY)]
            sizes += [self.context.structure.bars.diameter[lapped.bar], self.context.input_set_of_bar[lapped.bar]]
            sizes += [lapped.sharing]
        stated = frozenset(map(id, self.inputs.values.values()))
        return stated, self.hole.members, self.hole.straight, self.grazing, *(round(float(size), 2) for size in sizes)

    def shared(self, name: str, work: Callable[[Calculation], Verdict], *more: float) -> Verdict:
        key, known = (name, self.like, *(round(each, 2) for each in more)), self.survey.verdicts
        if key not in known:
            known[key] = work(Calculation())
        return known[key]

    @property
    def grazing(self) -> bool:
        return self.measures.skew > 45.5

    @cached_property
    def _conditions(self) -> scope.Conditions:
        inputs = self.inputs
        return scope.Conditions(
            h=measured("h", self.measures.thickness),
            straight=self.hole.straight,
            lapped=self.lap is not None,
            ends_at_support=bool(inputs.get(keys.AT_SUPPORT)),
            seismic=bool(inputs.get(keys.SEISMIC)),
            existing_crack=inputs.term(keys.CRACK, "w"),
            rib_height=inputs.term(keys.RIB, "h_rib"),
            coldest=inputs.term(keys.COLDEST, "T_min"),
            hottest=inputs.term(keys.HOTTEST, "T_max"),
            long_term=inputs.term(keys.LONG_TERM, "T_long"),
            grazing=self.grazing,
        )

    def scope(self) -> Verdict:
        return self.shared(
            "scope", lambda calc: scope.scope(calc, fixing=self.fixing, design=self.design, conditions=self._conditions)
        )

    def _in_scope(self, verdict: Verdict) -> Verdict:
        """A strength holds only where the method does."""
        if verdict.status in (Status.PASS, Status.WARN):
            limits = self.scope()
            if limits.status is Status.FAIL or any(scope.beyond_the_method(self._conditions)):
                return verdict.unverified(limits.message)
        return verdict

    def bond_strength(self) -> Verdict:
        return self._in_scope(
            self.shared("bond", lambda calc: bond.bond_strength(calc, fixing=self.fixing, design=self.design))
        )

    def anchorage(self) -> Verdict | None:
        # In compression the least anchorage is longer than the least lap, and a lapped bar needs only the lap.
        if self.fixing.mortar.rated and self.lap and not self.design.tension:
            return None
        given = {"fixing": self.fixing, "seat": self.seat, "design": self.design}
        return self._in_scope(self.shared("anchorage", lambda calc: lengths.anchorage(calc, **given)))

    def lap_length(self) -> Verdict | None:
        if self.lap is None:
            return None
        given = {"fixing": self.fixing, "seat": self.seat, "design": self.design, "lap": self.lap}
        return self._in_scope(self.shared("lap", lambda calc: lengths.lap_length(calc, **given)))

    def hole_depth(self) -> Verdict:
        given = {"fixing": self.fixing, "seat": self.seat, "design": self.design, "lap": self.lap}
        behind = measured("h_rest", self.measures.behind)
        verdict = self.shared("depth", lambda calc: lengths.hole_depth(calc, behind=behind, **given))
        return self._in_scope(verdict)

    def drilling_cover(self) -> Verdict:
        seat, c = self.seat, self.seat.c
        if c is None:
            verdict = self._clear(Text("No face of the old concrete runs along the hole."))
        else:
            given = {"fixing": self.fixing, "l_v": seat.l_v, "c": c, "chord_error": seat.chord_error}
            verdict = self.shared("cover", lambda calc: drilling.drilling_cover(calc, **given), c.value)
        return verdict.unverified(scope.GRAZING) if self.grazing and verdict.status is Status.PASS else verdict

    def spacing(self) -> Verdict:
        if (near := self.measures.neighbour) is None:
            return self._clear(Text("No other bonded bar runs beside it within {reach} mm.", reach=SPACING_REACH))
        a, other = measured("a", near.gap), self.diameter("ds,2", near.bar)
        given = {"fixing": self.fixing, "a": a, "ds_other": other, "chord_error": self._error(near.bar)}
        verdict = self.shared("spacing", lambda calc: drilling.spacing(calc, **given), a.value, other.value)
        if verdict.status is not Status.PASS and self.survey.joint.lacks_mortar(near.bar):
            return verdict.unverified(Text("But no mortar is named for the other bar."), missing=[keys.MORTAR.name])
        return verdict

    def _clear(self, says: Text) -> Verdict:
        self.fixing.declare(calc := Calculation())
        return calc.conclude(Status.PASS, says)

    @cached_property
    def _dispensing(self) -> dict[str, Any]:
        return {"fixing": self.fixing, "temperature": self.inputs.term(keys.TEMPERATURE, "T")}

    def max_depth(self) -> Verdict:
        given = self._dispensing | {"l_v": self.seat.l_v, "dispenser": self.inputs.get(keys.DISPENSER)}
        return self.shared("reach", lambda calc: installing.max_depth(calc, **given))

    def curing(self) -> Verdict:
        wet = self.inputs.get(keys.WET)
        return self.shared("curing", lambda calc: installing.curing(calc, wet_concrete=wet, **self._dispensing))

    @cached_property
    def worst_obstacle(self) -> tuple[Verdict, Obstacle] | None:
        d0 = self.fixing.hole(Calculation()).value

        def judged(met: Obstacle) -> Verdict:
            given = {
                "x": measured("x", met.gap + (d0 + met.diameter) / 2),
                "depth": measured("l", met.depth),
                "phi": measured("φ", met.diameter),
                "chord_error": self._error(met.bar) if met.bar >= 0 else None,
            }
            sizes = (met.gap, met.depth, met.diameter)
            return self.shared("clash", lambda calc: drilling.drill_clash(calc, fixing=self.fixing, **given), *sizes)

        cases = [(judged(met), met) for met in self.survey.obstacles.get(self.row, ())]
        return max(cases, key=lambda case: case[0].gravity, default=None)

    def drill_clash(self) -> Verdict:
        free = Text("No modelled bar or embed is within {reach} mm of the drill's path.", reach=REACH)
        verdict = self.worst_obstacle[0] if self.worst_obstacle else self._clear(free)
        if verdict.status is Status.PASS and (doubt := self.survey.joint.unseen(self.hole)):
            return verdict.unverified(doubt)
        return verdict


CHECKS: dict[str, Callable[[BondedBar], Verdict | None]] = {
    "bonded-scope": BondedBar.scope,
    "bonded-bond-strength": BondedBar.bond_strength,
    "bonded-anchorage": BondedBar.anchorage,
    "bonded-lap": BondedBar.lap_length,
    "bonded-hole-depth": BondedBar.hole_depth,
    "bonded-drilling-cover": BondedBar.drilling_cover,
    "bonded-spacing": BondedBar.spacing,
    "bonded-max-depth": BondedBar.max_depth,
    "bonded-drill-clash": BondedBar.drill_clash,
    "bonded-fire-parallel": fires.fire_parallel,
    "bonded-fire-perpendicular": fires.fire_perpendicular,
    "bonded-curing": BondedBar.curing,
}
