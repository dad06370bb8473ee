"""The steels of the bars in one member, so that a section can hold several."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.materials import WEAKEST_CONCRETE, WEAKEST_STEEL, Steel
from ...checks.concrete.strengths import Materials, steel_strength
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


@dataclass(frozen=True, eq=False)
class Steels:
    """`own` are the bars that decide the member's steel: the strongest of theirs, or none if one is unknown."""

    member: ConcreteMember
    own: Ints

    @cached_property
    def _inputs(self) -> dict[int, Inputs]:
        return {}

    def _inputs_of(self, bars: Ints) -> tuple[list[Inputs], Ints, Ints]:
        """The distinct inputs, a bar of each, and each bar's among them."""
        context = self.member.context
        sets, firsts, set_of = np.unique(context.input_set_of_bar[bars], return_index=True, return_inverse=True)
        for number, bar in zip(sets.tolist(), bars[firsts].tolist(), strict=True):
            if number not in self._inputs:
                self._inputs[number] = context.inputs_of_bar(bar)
        return [self._inputs[number] for number in sets.tolist()], bars[firsts], set_of

    @cached_property
    def leading(self) -> Ints:
        """One bar of the deciding steel."""
        inputs, bars, _ = self._inputs_of(self.own)
        strengths = [steel.strength if (steel := each.get(STEEL)) else np.inf for each in inputs]
        return bars[[int(np.argmax(strengths))]] if strengths else bars

    def headed(self, bars: Ints) -> Ints | None:
        inputs, _, set_of = self._inputs_of(bars)
        flags = np.array([bool(each.get(END_DEVICE)) for each in inputs], dtype=bool)
        return bars[flags[set_of]] if flags.any() else None

    def factors(self, bars: Ints, materials: Materials, at_best: bool) -> Floats:
        """Per bar, its strength over that of the materials, up to 1."""
        inputs, _, set_of = self._inputs_of(bars)
        unknown = materials.steel if at_best or self._steel is None else WEAKEST_STEEL
        steels = [each.get(STEEL) or unknown for each in inputs]
        if all(steel == materials.steel for steel in steels):
            return np.ones(len(bars))
        *strengths, leading = (
            steel_strength(Calculation(), s, materials.profile).value for s in (*steels, materials.steel)
        )
        return np.minimum(np.array(strengths) / leading, 1)[set_of]

    @cached_property
    def _steel(self) -> Steel | None:
        return self._inputs_of(self.leading)[0][0].get(STEEL) if len(self.leading) else self.member.inputs.get(STEEL)

    def weakest(self) -> tuple[Materials, tuple[str, ...]]:
        """The materials, each at its weakest where it is unknown, and the keys of those."""
        member = self.member
        concrete, own = member.inputs.get(CONCRETE), next(iter(self._inputs_of(self.leading)[0]), member.inputs)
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
