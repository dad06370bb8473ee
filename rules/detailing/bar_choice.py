"""Rules on the grade, the size and the welding of bars."""

from __future__ import annotations

from functools import partial
from typing import cast

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import bar_choice, welds
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.details.crossings import touching_crossings
from ...ifc_bridge.cage.roles import Role
from ...ifc_bridge.geometry.vectors import Ints
from ...ifc_bridge.structure import Kind
from ..finding import Finding, Outcome, Spot
from ..vocabulary import CONCRETE, STEEL
from .bar_cases import close_up, diameter_of, on_bars, same_inputs, with_materials
from .bar_keys import BAR_STRESS, BUTT_WELDED, FATIGUE, WELD_STRENGTH, WELDED
from .cases import alike
from .construction import REINFORCED
from .pack import pack
from .subjects import ConcreteMember

_USES: dict[tuple[Kind, int], bar_choice.Use] = {
    (Kind.BEAM, Role.MAIN): "bent-member",
    (Kind.SLAB, Role.MAIN): "bent-member",
    (Kind.WALL, Role.MAIN): "wall",
    (Kind.BEAM, Role.LINK): "beam-link",
    (Kind.COLUMN, Role.LINK): "column-link",
}


def _on_whole_bars(member: ConcreteMember, verdict: Verdict, bars: Ints) -> Finding:
    return on_bars(member, verdict, bars, partial(Spot, member.cage.shapes.centre[bars[0]], 1500))


@pack.rule(
    "steel-class",
    title=Text("Class of the main bars"),
    explains=Text("Main bars are ribbed, of class S400 or S500. Smooth S240 serves for links only."),
    source=clause(ntp="9.2.1"),
    profile="kz",
    needs=(STEEL,),
    calculator=bar_choice.steel_class,
)
def steel_class(member: ConcreteMember) -> Outcome:
    main = member.bars[member.cage.role[member.bars] <= Role.STARTER]
    for rows in alike(same_inputs(member, main)):
        steel = member.context.inputs_of_bar(int(main[rows[0]])).get(STEEL)
        if steel is None:
            verdict = Calculation().conclude(Status.NOT_VERIFIED, Text("Its steel is not named."), missing=[STEEL.name])
        else:
            verdict = bar_choice.steel_class(Calculation(), steel=steel)
        yield _on_whole_bars(member, verdict, main[rows])


@pack.rule(
    "bar-diameter-range",
    title=Text("Range of bar diameters"),
    explains=Text(
        "Main bars are at most 40 mm; in beams and slabs of C16/20 and up 32 mm tied or 25 mm welded. Wall bars are at "
        "least 8 mm. Tied beam links are at least 6 mm, or 8 mm above a depth of 800. Column links are at most 12 mm "
        "tied or 14 mm welded. The manual words this as mandatory but contradicts itself, so it only warns."
    ),
    source=clause(ntp="9.11"),
    profile="kz",
    needs=(CONCRETE, WELDED),
    calculator=bar_choice.diameter_range,
)
def diameter_range(member: ConcreteMember) -> Outcome:
    cage, bars = member.cage, member.bars
    for rows in alike(same_inputs(member, bars, cage.role[bars], cage.wire[bars])):
        bar = int(bars[rows[0]])
        use = _USES.get((member.member.kind, cage.role[bar]), "main" if cage.role[bar] <= Role.STARTER else None)
        if use is None or (use != "main" and member.construction != REINFORCED):
            continue
        inputs = member.context.inputs_of_bar(bar)
        verdict = with_materials(
            member,
            inputs,
            lambda materials, bar=bar, use=use, inputs=inputs: bar_choice.diameter_range(
                Calculation(),
                phi=diameter_of(member, bar),
                use=cast("bar_choice.Use", use),
                concrete=materials.concrete,
                h=measured("h", member.form.size[2]),
                welded=bool(cage.wire[bar] or inputs.get(WELDED)),
            ),
        )
        yield _on_whole_bars(member, verdict, bars[rows])


@pack.rule(
    "bar-welding",
    title=Text("Welded joints of bars"),
    explains=Text(
        "For bars said to be welded: crossing bars differ in diameter by no more than 0.57, and a joint of given "
        "strength carries 0.25·fyk·A_s of the thicker one. Arc butt welds need 20 mm, or under fatigue 14 mm and "
        "compression."
    ),
    source=clause(en="3.2.5", ntp="9.19"),
    needs=(WELDED, WELD_STRENGTH, BUTT_WELDED, FATIGUE),
    calculator=welds.crossing_weld,
)
def welding(member: ConcreteMember) -> Outcome:
    cage = member.cage
    bars = cage.hosted_bars(member.index)
    for rows in alike(same_inputs(member, bars)):
        own = bars[rows]
        inputs = member.context.inputs_of_bar(int(own[0]))
        if inputs.get(WELDED) or (inputs.get(WELD_STRENGTH) and cage.wire[own[0]]):
            first, second, points = touching_crossings(cage, own, bars)
            for pairs in alike(cage.bars.diameter[second].tolist()):
                thin, thick = sorted(cage.bars.diameter[[first[pairs[0]], second[pairs[0]]]].tolist())
                verdict = with_materials(
                    member,
                    inputs,
                    lambda materials, thin=thin, thick=thick, inputs=inputs: welds.crossing_weld(
                        Calculation(),
                        phi_min=measured("φ_min", thin),
                        phi_max=measured("φ_max", thick),
                        steel=materials.steel,
                        F_w=inputs.term(WELD_STRENGTH, "F_w"),
                    ),
                )
                yield on_bars(member, verdict, np.r_[first[pairs], second[pairs]], partial(close_up, points[pairs[0]]))
        if inputs.get(BUTT_WELDED) and len(tips := cage.butted[0][np.isin(cage.butted[0] // 2, own)]):
            verdict = welds.butt_weld(
                Calculation(),
                phi=diameter_of(member, int(own[0])),
                fatigue=bool(inputs.get(FATIGUE)),
                compression=(inputs.get(BAR_STRESS) or 0) < 0,
            )
            yield on_bars(member, verdict, tips // 2, partial(close_up, cage.shapes.tips.reshape(-1, 3)[tips[0]]))
