"""The thickness of slabs, and the amount and pitch of their meshes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import slabs
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.cage.plates.mesh_samples import Samples, densest, heaviest, secondary_to
from ...ifc_bridge.cage.plates.pitches import Pitches, are_main, slab_pitches
from ...ifc_bridge.structure import Substance
from .. import remedies
from ..finding import Blocked, Finding
from ..keys import choice_key, flag_key
from ..vocabulary import CONCRETE, MATERIAL, PRECAST, STEEL
from .cases import worst_first
from .pack import SHAPE, pack
from .slab import FACES, ON_SLAB, Slab

USE = choice_key(
    slabs.USE_KEY,
    ("residential", "public", "roof", "industrial", "moving-loads"),
    Text("What the slab is used for, which decides its least thickness"),
    ON_SLAB,
)
PEAK_MOMENT = flag_key(
    "peak_moment_zone", Text("The closer bar spacing at peak moments and point loads applies"), ON_SLAB
)


@pack.rule(
    "slab-min-thickness",
    title=Text("Least thickness of a slab"),
    explains=Text(
        "A slab cast in place is at least 50 mm thick in a roof, 60 in a residential or public floor, 70 in an "
        "industrial floor, 120 under moving point loads and 150 on columns without beams. Only its concrete is "
        "measured, and no bars are needed. Precast units are not concerned."
    ),
    source=clause(ntp="9.9.2"),
    profile="kz",
    needs=[USE, PRECAST],
    calculator=slabs.min_thickness,
)
def min_thickness(slab: Slab) -> Verdict | None:
    if slab.inputs.get(PRECAST):
        return None
    slab.require_plane()
    use = slab.inputs.get(USE) or ("roof" if slab.member.element.predefined_type == "ROOF" else None)
    verdict = slabs.min_thickness(
        Calculation(),
        h=measured("h", slab.plate.least_thickness),
        use=cast("slabs.Use | None", use),
        point_supported=slab.surroundings.on_bare_columns,
    )
    unsure = slab.member.substance is Substance.UNKNOWN and not len(slab.cage.hosted_bars(slab.index))
    if verdict.status is Status.FAIL and unsure:
        return verdict.unverified(Text("Nothing says that it is concrete, not a finish."), missing=[MATERIAL.name])
    return slab.softened(verdict)


@pack.rule(
    "slab-min-steel",
    title=Text("Minimum steel of a slab"),
    explains=Text(
        "The main bars give at least max(0.26·fctm/fyk, 0.0013)·d per metre, with their own d. They are measured at "
        "the bottom in the middle half of each span, and at the top at the root of each cantilever. The main direction "
        "is the span of a one-way panel, and otherwise the one with more steel; the other direction of a two-way panel "
        "only warns. Where the supports are not modelled, the slab fails only if neither face has enough."
    ),
    source=clause(en="9.3.1.1(1)", ntp="9.14.1.2"),
    needs=[CONCRETE, STEEL],
    calculator=slabs.min_steel,
)
def min_steel(slab: Slab) -> list[Finding] | Blocked:
    nowhere = Text("No span of it is long enough, or clear enough of openings, to measure its main bars.")
    return list(_min_steel(slab)) or Blocked(SHAPE, nowhere)


def _min_steel(slab: Slab) -> Iterator[Finding]:
    layers, panels, working = slab.layers, slab.panels, slab.working_steel
    yield from _least(slab, working.mid_span, Text("bottom bars at mid-span"))
    for root in panels.roots:
        at_root = heaviest(layers.of(Side.TOP, root.direction), layers, Side.TOP, root.points, exactly=True)
        yield from _least(slab, at_root, Text("top bars at the root of a cantilever"))
    for found in _least(slab, working.second_way, Text("bottom bars in the second direction")):
        if found.verdict.status is Status.FAIL:
            yield replace(found, verdict=found.verdict.at_most(Status.WARN, Text("The panel spans both ways.")))
    unsure = Text("The modelled supports do not show which face is in tension here.")
    for found in _least(slab, working.either_face, Text("the better face")):
        yield replace(found, verdict=found.verdict.noting(unsure))
    for found in _least(slab, working.doubtful_bottom, FACES[Side.BOTTOM]):
        if found.verdict.status is not Status.PASS:
            yield replace(found, verdict=found.verdict.unverified(Text("The top bars give more.")).noting(unsure))


def _least(slab: Slab, samples: Samples, where: Text) -> Iterator[Finding]:
    if len(samples):
        worst = samples.one(np.round(samples.steel / samples.depth, 4).argmin())
        bars = slab.bars_of(worst)
        A_s, d = measured("A_s", worst.steel, "mm²/m"), measured("d", worst.depth)
        verdict = slab.over_materials(
            bars if len(bars) else slab.mesh_bars,
            lambda concrete, steel: slabs.min_steel(Calculation(), A_s=A_s, d=d, concrete=concrete, steel=steel),
        )
        found = Finding(slab.softened(verdict), where, bars=bars, spot=slab.spot_of(worst))
        yield remedies.offering(found, lambda: remedies.meshes.of_sample(slab, worst))


@pack.rule(
    "slab-max-steel",
    title=Text("Maximum steel of a slab"),
    explains=Text(
        "The bars of one face and direction give at most 4 % of the section, over any metre of width. Lapped bars "
        "count once. Under the profile kz the limit holds for both faces together."
    ),
    source=clause(en="9.3.1.1(1)", ntp="9.14.1.2"),
    calculator=slabs.max_steel,
)
def max_steel(slab: Slab) -> Finding | None:
    found = densest(slab.layers, both_faces=slab.profile.kazakh)
    if found is None:
        return None
    verdict = slabs.max_steel(
        Calculation(), A_s=measured("A_s", found.steel, "mm²/m"), h=measured("h", found.thickness)
    )
    return Finding(slab.softened(verdict), bars=slab.bars_of(found), spot=slab.spot_of(found))


@pack.rule(
    "slab-secondary-steel",
    title=Text("Secondary steel of a one-way slab"),
    explains=Text(
        "Across the main bars of a one-way slab lie at least 20 % as much steel, measured at mid-span. A panel spans "
        "one way if it rests on two opposite walls or beams only, or is more than twice as long as it is wide. Two-way "
        "panels, flat slabs and the top bars over supports are not concerned, and a cantilever only warns. A slab "
        "whose supports are not modelled is taken to span along its heavier bars."
    ),
    source=clause(en="9.3.1.1(2)", ntp="9.14.1.2"),
    calculator=slabs.secondary_steel,
)
def secondary_steel(slab: Slab) -> Iterator[Finding]:
    working = slab.working_steel
    assumed = Text("The modelled supports do not show how the slab spans; it is taken to span along its heavier bars.")
    yield from _secondary(slab, working.one_way)
    yield from (replace(each, verdict=each.verdict.noting(assumed)) for each in _secondary(slab, working.unexplained))
    waived = Text("Top bars near a support need none if no moment acts across them.")
    for main in working.cantilevers:
        yield from (replace(each, verdict=each.verdict.at_most(Status.WARN, waived)) for each in _secondary(slab, main))


def _secondary(slab: Slab, main: Samples) -> Iterator[Finding]:
    main, across = secondary_to(main, slab.layers)
    if len(main):
        row = np.round(across.steel / main.steel, 4).argmin()
        working, crossing = main.one(row), across.one(row)
        A_s, A_main = measured("A_s", crossing.steel, "mm²/m"), measured("A_main", working.steel, "mm²/m")
        verdict = slab.softened(slabs.secondary_steel(Calculation(), A_s=A_s, A_main=A_main))
        found = Finding(verdict, FACES[working.side], bars=slab.bars_of(crossing), spot=slab.spot_of(working))
        yield remedies.offering(found, lambda: remedies.meshes.of_sample(slab, working, across=True))


@pack.rule(
    "slab-bar-spacing",
    title=Text("Pitch of the bars in a slab"),
    explains=Text(
        "Main bars are at most min(3h, 400) apart and secondary ones min(3.5h, 450), or 400 under the profile kz. At "
        "each face the direction with more steel is the main one. Interleaved sets are merged, and no pitch is taken "
        "across an opening, a support, or the space between two patches of top steel. The closer limits min(2h, 250) "
        "and min(3h, 400) apply where peak_moment_zone says so, and warn for top bars at the columns of a flat slab."
    ),
    source=clause(en="9.3.1.1(3)", ntp="9.14.1.3"),
    needs=[PEAK_MOMENT],
    calculator=slabs.bar_spacing,
)
def bar_spacing(slab: Slab) -> Iterator[Finding]:
    layers, panels = slab.layers, slab.panels
    for layer in layers:
        yield from _spacing(slab, slab_pitches(layer, layers, panels.points[panels.mid_span | panels.undecided]))


def _spacing(slab: Slab, pitches: Pitches) -> Iterator[Finding]:
    layer, gaps, main = pitches.layer, pitches.gaps, are_main(pitches, slab.layers)
    middles, error = layer.middles(gaps), slab.chord_error(layer.legs.bar)
    h = np.round(slab.plate.thickness_at(middles))
    at_column = slab.surroundings.near_bare_column(middles) & (layer.side is Side.TOP)

    def judge(row: int) -> Verdict:
        check = partial(
            slabs.bar_spacing,
            s=measured("s", gaps.width[row]),
            h=measured("h", h[row]),
            profile=slab.profile,
            secondary=not main[row],
            chord_error=error,
        )
        verdict = check(Calculation(), peak_moment=bool(slab.inputs.get(PEAK_MOMENT)))
        if not gaps.closed[row]:
            return verdict.noting(Text("That is from the last bar to the edge or the support."))
        if verdict.status is Status.PASS and at_column[row]:
            closer = check(Calculation(), peak_moment=True)
            if closer.status is not Status.PASS:
                return closer.at_most(Status.WARN, Text("The moment is taken to peak over a column."))
        return verdict

    keys = zip(main.tolist(), h.tolist(), at_column.tolist(), strict=True)
    for verdict, rows in worst_first(keys, -gaps.width, judge):
        bars = pitches.bars(rows[:1] if verdict.status is Status.PASS else rows)
        found = Finding(
            slab.softened(verdict), FACES[layer.side], bars=bars, spot=slab.spot_across(layer, gaps[rows[0]])
        )
        yield remedies.offering(
            found,
            lambda row=rows[0]: remedies.meshes.of_slab(
                slab, layer.side, layer.direction, middles[row], main=bool(main[row])
            ),
        )
