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
from ...ifc_bridge.cage.details.clearances import clearances
from ...ifc_bridge.geometry.vectors import Floats, unit
from .. import remedies
from ..finding import Outcome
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
    reinforcing = subject.context.structure.reinforcing
    in_doubt = np.array([reinforcing[owner].disagreement is not None for owner in cage.bars.owner[thicker].tolist()])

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

    traits = (np.round(found.diameter, 2), errors, found.of_tail, overlapping, in_doubt)
    keys = zip(same_inputs(subject, thicker), *(trait.tolist() for trait in traits), strict=True)
    for verdict, rows in worst_first(keys, found.gap, judge):
        worst = found[rows]
        across = unit(worst.on_b[0] - worst.on_a[0]) * cage.bars.diameter[[[worst.bar_a[0]], [worst.bar_b[0]]]] / 2
        spot = close_up(worst.on_a[0] + across[0], along=worst.along[0], to=worst.on_b[0] - across[1])
        finding = on_bars(subject, verdict, np.r_[thicker[rows], worst.bar_a, worst.bar_b], spot)
        if verdict.status is Status.FAIL and isinstance(subject, Beam):
            finding = remedies.offering(
                finding, partial(_rearranged, subject, worst.bar_a[0], worst.bar_b[0], spot.point)
            )
        yield finding


def _rearranged(beam: Beam, one: int, other: int, point: Floats) -> Text | None:
    return remedies.beam_bars.too_close(beam, (int(one), int(other)), point)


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
        yield on_bars(subject, verdict, each.bars, close_up(each.point, along=each.along))
