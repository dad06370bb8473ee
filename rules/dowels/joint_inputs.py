"""A joint's inputs, which may stand on its dowels or on either member."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ...checks.concrete.materials import STRONGEST_CONCRETE, WEAKEST_CONCRETE, Concrete
from ...checks.dowels import resistance
from ...checks.dowels.slab import GAMMA_C as DEFAULT_GAMMA_C
from ...checks.frozen import frozen_value
from ...checks.term import Quantity, Term, given, measured
from ...checks.text import Text
from ..inputs import Given, Inputs, Rank
from ..keys import Key
from ..vocabulary import CONCRETE, COVER, FYD, GAMMA_C
from .vocabulary import DESIGN_WIDTH, FIRE_PAD, MOVEMENT, OPENING

_CLOSED = given("Δf", 0, "mm", Text("the least opening, as none is given"))
_FACTORS = (GAMMA_C, FYD, COVER)


def merged(
    keys: Iterable[Key[Any]], dowels: Sequence[Inputs], members: Sequence[Inputs]
) -> tuple[Inputs, dict[str, Text]]:
    """The highest rank wins, then the dowels, then the more onerous value. Also, by key, a note on each conflict."""
    values, notes = {}, {}
    for key in keys:
        stated = [
            (found, on_dowel)
            for on_dowel, sources in ((True, dowels), (False, members))
            for inputs in sources
            if (found := inputs.values.get(key.name))
        ]
        if not stated:
            continue
        top = max((found.rank, on_dowel) for found, on_dowel in stated)
        rivals = [found for found, on_dowel in stated if (found.rank, on_dowel) == top]
        values[key.name] = next((found for found in rivals if found.problem), None) or _most_onerous(key, rivals)
        different = sorted({found.value for found in rivals if found.problem is None})
        if len(different) > 1 and values[key.name].problem is None:
            says = Text("{key} is given as {values}; the more onerous is used.", key=key.name, values=different)
            notes[key.name] = says
    return Inputs(values), notes


def _most_onerous(key: Key[Any], rivals: Sequence[Given[Any]]) -> Given[Any]:
    if key is MOVEMENT and len({found.value % 180 for found in rivals}) > 1:
        different = sorted({found.value for found in rivals})
        return replace(rivals[0], problem=Text("{key} is given as both {values}.", key=key.name, values=different))
    return (min if key is FIRE_PAD else max)(rivals, key=lambda found: abs(found.value))


def member_inputs(member: Inputs, dowels: Sequence[Inputs]) -> Inputs:
    """A member's own inputs. Factors and cover on the dowels serve where they outrank the member's."""
    return member.over(merged(_FACTORS, dowels, ())[0])


def outranks(inputs: Inputs, key: Key[Any], other: Key[Any]) -> bool:
    return rank_of(inputs, key) > rank_of(inputs, other)


def rank_of(inputs: Inputs, key: Key[Any]) -> int:
    """0 where the key is not given."""
    found = inputs.values.get(key.name)
    return found.rank if found else 0


def singled_out(inputs: Inputs, key: Key[Any]) -> bool:
    """Whether a key was put on this very subject, and not on everything."""
    return rank_of(inputs, key) > Rank.DEFAULTS


@frozen_value
class Width:
    """The design width; the least that it can be, where keys are `missing`."""

    f: Quantity
    opening: Term | None
    missing: tuple[str, ...] = ()


def width_of(inputs: Inputs, gap: float) -> Width:
    f_nom = measured("f_nom", gap)
    if not outranks(inputs, OPENING, DESIGN_WIDTH) and (stated := inputs.term(DESIGN_WIDTH, "f_design")):
        f = resistance.stated_width(f_nom=f_nom, f_design=stated)
        return Width(f, inputs.term(OPENING, "Δf") or resistance.opening_within(f_nom=f_nom, f=f))
    opening = inputs.term(OPENING, "Δf")
    f = resistance.design_width(f_nom=f_nom, delta_f=opening or _CLOSED)
    return Width(f, opening, () if opening else (OPENING.name,))


def concrete_range(inputs: Inputs) -> tuple[Concrete, Concrete]:
    """The best case and the worst."""
    concrete = inputs.get(CONCRETE)
    return concrete or STRONGEST_CONCRETE, concrete or WEAKEST_CONCRETE


def gamma_c_of(inputs: Inputs) -> Quantity:
    return inputs.term(GAMMA_C, "γc") or DEFAULT_GAMMA_C
