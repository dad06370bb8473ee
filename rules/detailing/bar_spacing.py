"""Rules on bars side by side: the least gap, and bundles."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import bar_spacing as formulas
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cage import Cage, once
from ...ifc_bridge.cage.details.clearances import clearances
from ...ifc_bridge.geometry.vectors import Flags, unit
from .. import remedies
from ..finding import Outcome, Spot
from ..vocabulary import AGGREGATE, DIAMETER
from .bar_cases import chord_error, close_up, diameter_of, on_bars, same_inputs
from .beam import Beam
from .cases import worst_first
from .pack import pack
from .subjects import Reinforcement, UnreadElement


@pack.rule(
    "bar-clear-spacing",
    title=Text("Clear gap between bars"),
    explains=Text(
        "Parallel bars are at least max(φ, d_g + 5, 20) apart, sideways and between layers. Lapped and bundled bars, "
        "crossing bars, links of one set, overlapping meshes and U-bars beside a mesh may touch. Without the aggregate "
        "size d_g only max(φ, 20) can fail. A hook's tail too near another bar, and bars drawn into each other, warn."
    ),
    source=clause(en="8.2(2)", ntp="9.2.1.2"),
    needs=(AGGREGATE,),
    calculator=formulas.clear_spacing,
)
def clear_spacing(subject: Reinforcement | UnreadElement) -> Outcome:
    if isinstance(subject, UnreadElement):
        raise subject.blocked
    cage = subject.cage
    if not len(subject.bars) or (found := clearances(cage).get(subject.index)) is None:
        return
    thicker = np.where(cage.bars.diameter[found.bar_b] > cage.bars.diameter[found.bar_a], found.bar_b, found.bar_a)
    errors, overlapping = np.round(found.error, 1), found.gap < 0
    in_doubt = _diameters_in_doubt(cage)[cage.bars.owner[thicker]]

    def judge(row: int) -> Verdict:
        gap, bar = measured("s", found.gap[row]), int(thicker[row])
        if overlapping[row]:
            return formulas.overlap_notice(Calculation(), gap=gap)
        verdict = formulas.clear_spacing(
            Calculation(),
            gap=gap,
            phi=diameter_of(subject, bar, found.diameter[row]),
            dg=subject.context.inputs_of_bar(bar, subject.index).term(AGGREGATE, "d_g"),
            chord_error=chord_error(errors[row]),
        )
        if verdict.status is Status.FAIL and in_doubt[row] and gap >= 20:
            return verdict.unverified(Text("But the model gives two diameters for it."), missing=[DIAMETER.name])
        tail = Text("One of the two is only the tail of a hook.")
        return verdict.at_most(Status.WARN, tail) if found.of_tail[row] else verdict

    def spot(row: int) -> Spot:
        a, b = found.on_a[row], found.on_b[row]
        across = unit(b - a) * cage.bars.diameter[[[found.bar_a[row]], [found.bar_b[row]]]] / 2
        return close_up(a + across[0], along=found.along[row], to=b - across[1])

    def propose(beam: Beam, row: int) -> Text | None:
        return remedies.beam_bars.too_close(beam, (int(found.bar_a[row]), int(found.bar_b[row])), spot(row).point)

    keys = same_inputs(subject, thicker, found.diameter.round(2), errors, found.of_tail, overlapping, in_doubt)
    for verdict, rows in worst_first(keys, found.gap, judge):
        bars = np.concatenate([thicker[rows], found.bar_a[rows], found.bar_b[rows]])
        finding = on_bars(subject, verdict, bars, partial(spot, rows[0]))
        if verdict.status is Status.FAIL and isinstance(subject, Beam):
            finding = remedies.offering(finding, partial(propose, subject, rows[0]))
        yield finding


@once
def _diameters_in_doubt(cage: Cage) -> Flags:
    """Per reinforcing element."""
    return np.array([each.disagreement is not None for each in cage.structure.reinforcing], dtype=bool)


@pack.rule(
    "bundle",
    title=Text("Bundled bars"),
    explains=Text(
        "Bars within 2 mm of each other along their length are a bundle: at most 3 bars, or 4 in a lap or in vertical "
        "bars, together at most 55 mm, and of diameters that differ at most 1.7 times."
    ),
    source=clause(en="8.9.1"),
    basis=Basis.UNCONFIRMED,
    calculator=formulas.bundle,
)
def bundle(subject: Reinforcement) -> Outcome:
    cage = subject.cage
    for each in cage.bundles_by_host.get(subject.index, ()):
        verdict = formulas.bundle(
            Calculation(),
            phis=[measured(f"φ{i + 1}", float(phi)) for i, phi in enumerate(cage.bars.diameter[each.counted])],
            n=measured("n", len(each.bars), ""),
            four_allowed=len(each.counted) < len(each.bars) or abs(each.along[2]) > 0.95,
        )
        yield on_bars(subject, verdict, each.bars, partial(close_up, each.point, along=each.along))
