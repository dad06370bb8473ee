"""Rules on bends and on the ends of links."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import cast

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import bends as formulas
from ...checks.concrete.bar_stress import between_bounds, force_in_bar
from ...checks.concrete.profile import clause
from ...checks.concrete.strengths import Materials
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.details.bend_zones import bend_zones, bends_of
from ...ifc_bridge.cage.details.crossings import bend_axes
from ...ifc_bridge.cage.details.link_ends import Ending, LinkEnds, link_ends, welded_ends
from ...ifc_bridge.cage.roles import Role
from ...ifc_bridge.cage.shapes import Bends
from ...ifc_bridge.geometry.vectors import Ints
from .. import remedies
from ..finding import Blocked, Finding, Outcome, Spot
from ..vocabulary import CONCRETE, STEEL
from .bar_cases import chord_error, close_up, diameter_of, on_bars, same_inputs, under_forces, with_materials
from .bar_keys import BAR_STRESS, BEND_FORCE, WELD_AT_BEND, WELDED
from .beam_intent import TORSION
from .cases import alike, row_keys, worst_first
from .pack import DESIGN_INPUT, pack
from .subjects import ConcreteMember, Reinforcement


def _on_bends(subject: Reinforcement, verdict: Verdict, bends: Bends, rows: Ints) -> Finding:
    def spot() -> Spot:
        worst = bends[rows[:1]]
        _, normal = bend_axes(subject.cage, worst)
        return close_up(worst.point[0], along=normal[0] if normal.any() else None)

    return on_bars(subject, verdict, bends.bar[rows], spot)


@pack.rule(
    "mandrel-diameter",
    title=Text("Least mandrel diameter"),
    explains=Text(
        "A bar is bent round at least 4φ, or 7φ above 16 mm; after welding 5φ, or 20φ with a weld in the bend. "
        "The mandrel is twice the centre-line radius less φ. A bend drawn as a sharp corner has no known radius."
    ),
    source=clause(en="8.3(2)", ntp="9.3.2"),
    needs=(WELD_AT_BEND,),
    calculator=formulas.mandrel_diameter,
)
def mandrel_diameter(subject: Reinforcement) -> Outcome:
    cage = subject.cage
    every = bends_of(cage, subject.bars)
    # A crank of 1 in 12 is pulled into the bar, not bent round a mandrel.
    bent = every.degrees > 5
    sharp, bends = (bent & (every.radius == 0)).nonzero()[0], every[bent & (every.radius > 0)]
    errors = np.round(cage.bars.error[bends.bar], 1)

    def judge(row: int, mandrel: float | None = None) -> Verdict:
        bar = int(bends.bar[row])
        r = bends.radius[row] if mandrel is None else (mandrel + cage.bars.diameter[bar]) / 2
        weld = subject.context.inputs_of_bar(bar).get(WELD_AT_BEND) or ("clear-of-bend" if cage.wire[bar] else "none")
        return formulas.mandrel_diameter(
            Calculation(),
            phi=diameter_of(subject, bar),
            r=measured("r", r),
            weld=cast("formulas.Welding", weld),
            chord_error=chord_error(errors[row]),
        )

    def propose(row: int) -> Text | None:
        bar = int(bends.bar[row])
        crushing: Iterable[Finding] = ()
        if isinstance(subject, ConcreteMember) and cage.role[bar] != Role.LINK:
            crushing = _crushing(subject, bends.bar[[row]])
        return remedies.lengths.mandrel(subject, bar, partial(judge, row), crushing)

    keys = same_inputs(subject, bends.bar, errors, cage.wire[bends.bar])
    for verdict, rows in worst_first(keys, bends.radius, judge, subject.context.verdicts["mandrel-diameter"]):
        yield remedies.offering(_on_bends(subject, verdict, bends, rows), partial(propose, int(rows[0])))
    if len(sharp):
        says = Text("A bend is drawn as a sharp corner, so its radius is not known.")
        yield _on_bends(subject, Calculation().conclude(Status.NOT_VERIFIED, says), every, sharp)


@pack.rule(
    "mandrel-concrete",
    title=Text("Concrete inside a bend"),
    explains=Text(
        "The mandrel of a main bar is at least F_bt·(1/a_b + 1/(2φ))/fcd. Waived where at most 5φ follows the bend, or "
        "where the bar is away from the face and a cross bar of its size lies in the bend. Without the force in the "
        "bend it passes at the yield force, or states the force that the bend takes. Ultimate forces bound "
        "the force in a bend that lies in an anchorage."
    ),
    source=clause(en="8.3(3)", ntp="9.3.3"),
    needs=(CONCRETE, STEEL, BEND_FORCE),
    calculator=formulas.mandrel_concrete,
)
def mandrel_concrete(member: ConcreteMember) -> Iterator[Finding]:
    return _crushing(member, member.bars)


def _crushing(member: ConcreteMember, bars: Ints) -> Iterator[Finding]:
    zones = bend_zones(member.cage, member.index, bars)
    if zones.waived.any():
        says = Text("No more than 5φ follows the bend, or a cross bar of its size lies in it.")
        yield _on_bends(member, Calculation().conclude(Status.PASS, says), zones.bends, zones.waived.nonzero()[0])
    bends, a_b = zones.bends[~zones.waived], np.round(zones.a_b[~zones.waived], 1)

    def judge(row: int, *, loaded: bool = False) -> Verdict:
        bar = int(bends.bar[row])
        inputs, phi = member.context.inputs_of_bar(bar), diameter_of(member, bar)

        def check(materials: Materials) -> Verdict:
            def at(force: Term | None) -> Verdict:
                return formulas.mandrel_concrete(
                    Calculation(),
                    phi=phi,
                    r=measured("r", bends.radius[row]),
                    a_b=measured("a_b", a_b[row]),
                    materials=materials,
                    F_bt=force,
                    chord_error=chord_error(member.cage.bars.error[bar]),
                )

            verdict = at(inputs.term(BEND_FORCE, "F_bt"))
            if not (loaded and member.stresses and BEND_FORCE.name in verdict.missing):
                return verdict
            if inputs.get(BAR_STRESS) is not None:
                return verdict
            bounds = member.stresses.at_bend(bar, int(bends.first[row]), materials)
            return between_bounds(verdict, bounds, lambda sigma: at(force_in_bar(phi=phi, sigma=sigma)))

        return with_materials(member, inputs, check)

    errors = np.round(member.cage.bars.error[bends.bar], 2)
    keys = same_inputs(member, bends.bar, bends.radius.round(2), errors)
    cases = worst_first(keys, a_b, judge, member.context.verdicts["mandrel-concrete"])
    for verdict, rows in under_forces(member, cases, partial(judge, loaded=True)):
        yield _on_bends(member, verdict, bends, rows)


@pack.rule(
    "link-anchorage",
    title=Text("Anchorage of links"),
    explains=Text(
        "In beams and columns a link ends in a straight tail of max(5φ, 50) after a 135° hook, or max(10φ, 70) after "
        "90°, with a bar inside the bend; or its legs are lapped; or it is welded to one bar of 1.4φ or two of 0.7φ. "
        "A link drawn without tails is not verified."
    ),
    source=clause(en="8.5", ntp="9.5"),
    needs=(WELDED, TORSION),
    calculator=formulas.link_tail,
)
def link_anchorage(member: ConcreteMember) -> Outcome:
    if not member.form.linear or not len(member.bars):
        return
    ends = link_ends(member.cage, member.index)
    hooks = ends[ends.ending == Ending.HOOKED]
    errors = np.round(member.cage.bars.error[hooks.bar], 1)

    def judge(row: int, tail: float | None = None) -> Verdict:
        return formulas.link_tail(
            Calculation(),
            phi=diameter_of(member, int(hooks.bar[row])),
            angle=measured("θ", hooks.degrees[row], "°"),
            tail=measured("l", tail or hooks.tail[row]),
            sharp=bool(hooks.sharp[row]),
            chord_error=chord_error(2 * errors[row]),
        )

    def propose(row: int) -> Text | None:
        phi = float(member.cage.bars.diameter[hooks.bar[row]])
        return remedies.lengths.tail(partial(judge, row), phi, sharp=bool(hooks.sharp[row]))

    traits = (member.cage.bars.diameter[hooks.bar], hooks.degrees >= formulas.HOOK_DEGREES, hooks.sharp, errors)
    for verdict, rows in worst_first(row_keys(*traits), hooks.tail, judge):
        yield remedies.offering(_on_ends(member, verdict, hooks, rows), partial(propose, int(rows[0])))
    if member.inputs.get(TORSION):
        lapped = Status.FAIL, Text("The link's legs are lapped; in torsion it must be closed by hooks.")
    else:
        lapped = Status.PASS, Text("The link's legs are lapped, as they may be without torsion.")
    for which, status, says in (
        (
            (ends.ending == Ending.HOOKED) & ~ends.holds_a_bar,
            Status.FAIL,
            Text("No main bar lies inside the link's hook."),
        ),
        (ends.ending == Ending.LAPPED, lapped[0], lapped[1]),
        (ends.ending == Ending.UNDRAWN, Status.NOT_VERIFIED, Text("The link is drawn without hooks or a lap.")),
    ):
        if which.any():
            yield _on_ends(member, Calculation().conclude(status, says), ends, which.nonzero()[0])
    if (straight := ends.ending == Ending.STRAIGHT).any():
        yield from _welded_links(member, ends[straight])


def _welded_links(member: ConcreteMember, ends: LinkEnds) -> Iterator[Finding | Blocked]:
    cage = member.cage
    welded = [bool(cage.wire[bar] or member.context.inputs_of_bar(bar).get(WELDED)) for bar in ends.bar.tolist()]
    if not all(welded):
        reason = Text("Its straight cross bars are anchored only if they are welded.")
        yield Blocked(DESIGN_INPUT, reason, (WELDED.name,))
    ends = ends[np.array(welded, dtype=bool)]
    held = welded_ends(cage, member.index, ends)
    for rows in alike(zip(same_inputs(member, ends.bar), held, strict=True)):
        end = held[rows[0]]
        if end is None:
            verdict = Calculation().conclude(
                Status.FAIL, Text("The link's straight end touches no bar to be welded to.")
            )
        else:
            verdict = formulas.welded_link_end(
                Calculation(),
                phi=diameter_of(member, int(ends.bar[rows[0]])),
                phi_t=measured("φ_t", end.diameter),
                overhang=measured("a", end.overhang),
                c=measured("c", end.cover),
                second_bar_at=None if end.second_at is None else measured("s", end.second_at),
            )
        yield _on_ends(member, verdict, ends, rows)


def _on_ends(member: ConcreteMember, verdict: Verdict, ends: LinkEnds, rows: Ints) -> Finding:
    def spot() -> Spot:
        bars, segment, tip = member.cage.bars, ends.segment[rows[0]], ends.tip[rows[0]]
        return close_up(bars.start[segment] + bars.end[segment] - tip, along=member.form.axis, to=tip)

    return on_bars(member, verdict, ends.bar[rows], spot)
