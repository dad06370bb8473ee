"""Which fire check concerns a bonded bar, and its verdict from the side that the fire may come from."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ....checks.bonded import fire
from ....checks.errors import Unverifiable
from ....checks.term import measured
from ....checks.text import Text
from ....checks.verdict import Status, Verdict, bounded, governing
from .. import vocabulary as keys

if TYPE_CHECKING:
    from .bars import BondedBar


def _in_fire(bar: BondedBar, judge: Callable[[str, dict[str, Any]], Verdict | None]) -> Verdict | None:
    """Where the side of the fire is not given, it passes only for both, and fails only for either."""
    if not (rating := bar.inputs.term(keys.FIRE_RATING, "t_fi")) or not rating.value:
        return None
    given = {"fixing": bar.fixing, "design": bar.design, "l_v": bar.seat.l_v, "rating": rating}
    given["fire_force"] = bar.inputs.term(keys.FIRE_FORCE, "N_Ed,fi")

    def from_side(side: str) -> Verdict | None:
        try:
            return judge(side, given)
        except Unverifiable as stop:
            return bar.not_verified(stop)

    if side := bar.inputs.get(keys.FIRE_FROM):
        verdict = from_side(side)
    else:
        cases = [from_side(side) for side in ("all-round", "below", "above")]
        if not (judged := [case for case in cases if case]):
            return None
        verdict, best = governing(judged), min(judged, key=lambda case: case.gravity)
        if verdict.status is Status.FAIL and (None in cases or best.status is not Status.FAIL):
            verdict = bounded(Verdict(Status.PASS, best.message), verdict, missing=[keys.FIRE_FROM.name])
    return verdict and _when_cold(bar, verdict)


def _when_cold(bar: BondedBar, hot: Verdict) -> Verdict:
    cold = bar.verdict("bonded-lap" if bar.lap else "bonded-anchorage")
    if cold is None or cold.status is Status.PASS or hot.status is Status.FAIL:
        return hot
    if cold.status is Status.FAIL:
        return cold.noting(Text("The fire resistance needs the full cold length."), hot.message)
    return hot.unverified(Text("The fire resistance needs the full cold length."), missing=cold.missing)


def fire_parallel(bar: BondedBar) -> Verdict | None:
    def judge(side: str, given: dict[str, Any]) -> Verdict | None:
        heat = bar.survey.heating(side)[bar.row]
        if heat.enters_heated_face and not heat.skew and heat.cover >= fire.heated_depth(bar.fixing):
            return None
        c = measured("c", heat.cover)
        if math.isinf(heat.cover):
            c = measured("c", fire.heated_depth(bar.fixing), "mm", Text("no heated face runs along the bar"))
        given = given | {"c": c, "c1": bar.lap and bar.lap.c1}
        return bar.shared("along", lambda calc: fire.fire_parallel(calc, **given), c.value)

    return _in_fire(bar, judge)


def fire_perpendicular(bar: BondedBar) -> Verdict | None:
    def judge(side: str, given: dict[str, Any]) -> Verdict | None:
        enters = bar.survey.heating(side)[bar.row].enters_heated_face
        return bar.shared("through", lambda calc: fire.fire_perpendicular(calc, **given)) if enters else None

    return _in_fire(bar, judge)
