"""The steels of the bars in one member, so that a section can hold several."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.materials import WEAKEST_CONCRETE, WEAKEST_STEEL, Steel
from ...checks.concrete.strengths import Materials, steel_strength
from ...checks.frozen import frozen
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ..detailing.bar_keys import END_DEVICE
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from ..inputs import Inputs
from ..vocabulary import CONCRETE, FYD, GAMMA_C, STEEL
from .cases import judged, unless_hopeful

SECTION_KEYS = (CONCRETE, STEEL, GAMMA_C, FYD, END_DEVICE)
_DOUBT = Text(
    "It would hold on the kindest reading of what the model and the table leave open: how well the bars are anchored "
    "here, and how the moment falls off from a support."
)
_MIXED = Text("Bars of a weaker steel count with their area reduced in proportion.")


@frozen
class Steels:
    """`own` are the bars that decide the member's steel: the strongest of theirs, or none if one is unknown."""

    member: ConcreteMember
    own: Ints

    @cached_property
    def _inputs(self) -> dict[int, Inputs]:
        return {}

    def _inputs_of(self, bars: Ints) -> dict[int, tuple[Inputs, int]]:
        """By their number, in rising order: the distinct inputs, and the first bar of each."""
        context = self.member.context
        firsts = dict(zip(context.input_set_of_bar[bars[::-1]].tolist(), bars[::-1].tolist(), strict=True))
        for number in firsts.keys() - self._inputs.keys():
            self._inputs[number] = context.inputs_of_bar(firsts[number])
        return {number: (self._inputs[number], firsts[number]) for number in sorted(firsts)}

    def _per_bar(self, bars: Ints, values: dict[int, Any]) -> Floats:
        return np.array([values[number] for number in self.member.context.input_set_of_bar[bars].tolist()])

    @cached_property
    def _leader(self) -> tuple[Inputs, int] | None:
        candidates = self._inputs_of(self.own).values()
        return max(candidates, key=lambda c: steel.strength if (steel := c[0].get(STEEL)) else np.inf, default=None)

    @property
    def leading(self) -> Ints:
        """One bar of the deciding steel."""
        return np.array([self._leader[1]] if self._leader else [], dtype=int)

    def headed(self, bars: Ints) -> Ints | None:
        flags = {number: bool(inputs.get(END_DEVICE)) for number, (inputs, _) in self._inputs_of(bars).items()}
        return bars[self._per_bar(bars, flags)] if any(flags.values()) else None

    def factors(self, bars: Ints, materials: Materials, at_best: bool) -> Floats:
        """Per bar, its strength over that of the materials, up to 1."""
        unknown = materials.steel if at_best or self._steel is None else WEAKEST_STEEL
        steels = {number: inputs.get(STEEL) or unknown for number, (inputs, _) in self._inputs_of(bars).items()}
        if all(steel == materials.steel for steel in steels.values()):
            return np.ones(len(bars))

        def strength(steel: Steel) -> float:
            return steel_strength(Calculation(), steel, materials.profile).value

        leading = strength(materials.steel)
        return self._per_bar(bars, {number: min(strength(steel) / leading, 1.0) for number, steel in steels.items()})

    @cached_property
    def _leading_inputs(self) -> Inputs:
        return self._leader[0] if self._leader else self.member.inputs

    @cached_property
    def _steel(self) -> Steel | None:
        return self._leading_inputs.get(STEEL)

    def weakest(self) -> tuple[Materials, tuple[str, ...]]:
        """The materials, each at its weakest where it is unknown, and the keys of those."""
        member = self.member
        concrete, own = member.inputs.get(CONCRETE), self._leading_inputs
        factors = member.inputs.term(GAMMA_C, "γc"), own.term(FYD, "fyd")
        materials = Materials(concrete or WEAKEST_CONCRETE, self._steel or WEAKEST_STEEL, member.profile, *factors)
        return materials, tuple(key.name for key, value in ((CONCRETE, concrete), (STEEL, self._steel)) if not value)

    def judged(self, check: Callable[[Materials, bool], Finding | None]) -> Finding | None:
        """Over all materials that it may have. The check's flag asks for the kindest reading of bars and forces."""

        def safely(materials: Materials) -> Finding | None:
            if (safe := check(materials, False)) is None:
                return None
            found = unless_hopeful(safe, lambda: check(materials, True), _DOUBT)
            if found.verdict.status is not Status.PASS and self.factors(self.own, materials, True).min(initial=1) < 1:
                return replace(found, verdict=found.verdict.noting(_MIXED))
            return found

        return judged(self.member, self.leading, safely)
