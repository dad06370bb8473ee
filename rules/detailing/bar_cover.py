"""Rules on where bars lie in the concrete: cover, and bars that leave it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import cast

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import cover as formulas
from ...checks.concrete.materials import STRONGEST_CONCRETE, WEAKEST_CONCRETE, Concrete, Exposure
from ...checks.concrete.profile import clause
from ...checks.source import OWN_RULE, Basis
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded, governing
from ...ifc_bridge.cage.cage import Cage, once
from ...ifc_bridge.cage.cover import REACH, Covers
from ...ifc_bridge.cage.excursions import Outing
from ...ifc_bridge.cage.exposure import Patch
from ...ifc_bridge.cage.roles import Role
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, indices_by, length
from ...ifc_bridge.structure import Kind, Substance
from .. import remedies
from ..finding import Blocked, Finding, Outcome, Spot
from ..inputs import Inputs
from ..vocabulary import AGGREGATE, CONCRETE, COVER, EXPOSURE
from .bar_cases import chord_error, close_up, diameter_of, on_bars, same_inputs
from .bar_keys import CAST_AGAINST, COVER_DEVIATION, DESIGN_LIFE, QUALITY_CONTROL, STRUCTURAL_CLASS
from .cases import worst_first
from .pack import DESIGN_INPUT, pack
from .subjects import REINFORCING_KINDS, ConcreteMember, LooseBars, Reinforcement, UnreadElement


@pack.rule(
    "cover",
    title=Text("Cover to reinforcement"),
    explains=Text(
        "From the surface of every bar, links and ends included, to the nearest exposed face: at least "
        "max(φ, c_min,dur, 10) + Δc_dev, and at least the specified cover. Faces against other concrete are not "
        "exposed, nor is the face that a starter leaves by. Without an exposure class only the cover for X0 can fail."
    ),
    source=clause(en="4.4.1", ntp="9.10"),
    needs=(EXPOSURE, CONCRETE, COVER, COVER_DEVIATION, AGGREGATE, DESIGN_LIFE, QUALITY_CONTROL, STRUCTURAL_CLASS),
    calculator=formulas.cover,
)
def cover(member: ConcreteMember | UnreadElement) -> Outcome:
    if isinstance(member, UnreadElement):
        raise member.blocked
    cage, own = member.cage, member.bars
    covers = cage.covers(own)
    if not len(covers):
        says = Text("No bar is within {reach} mm of an exposed face.", reach=REACH)
        yield Calculation().conclude(Status.PASS, says)
    phi = cage.equivalent_diameter[covers.segment].round(2)
    errors = (cage.bars.error[covers.bar] + _chord_errors(cage)[covers.member]).round(1)

    def verdicts(row: int, cover: float) -> list[Verdict]:
        bar, face = int(covers.bar[row]), cage.members[covers.member[row]]
        # A bar that runs on into another member needs that member's cover there.
        inputs = member.context.inputs_of_bar(bar, int(covers.member[row]))
        c, error = measured("c", cover), chord_error(errors[row])
        verdict = _for_exposure(member, inputs, c, diameter_of(member, bar, phi[row]), error, face.kind is Kind.SLAB)
        if (specified := inputs.term(COVER, "c_spec")) is None:
            return [verdict]
        return [verdict, formulas.specified_cover(Calculation(), c=c, c_spec=specified, chord_error=error)]

    def judge(row: int) -> Verdict:
        return governing(verdicts(row, covers.cover[row]))

    short: list[Ints] = []

    def propose() -> Text | None:
        """One cover for all the bars that lack it."""
        worst, tried = [int(rows[0]) for rows in short], cage.measures.setdefault(_for_exposure, {})

        def trial(cover: float) -> list[Verdict]:
            for row in worst:
                if (keys[row], cover) not in tried:
                    tried[keys[row], cover] = verdicts(row, cover)
            return [verdict for row in worst for verdict in tried[keys[row], cover]]

        lacking = covers[np.concatenate(short)]
        return remedies.lengths.cover(member, lacking, _at_ends(member, lacking), trial)

    faces = member.context.input_set_of_member[covers.member]
    keys = same_inputs(member, covers.bar, faces, phi, errors)
    for verdict, rows in worst_first(keys, covers.cover, judge, member.context.verdicts["cover"]):
        sure = rows
        if member.unread and verdict.status is not Status.PASS:
            sure = rows[~_against_unread(member, covers.on_face[rows])]
        if len(sure):
            found = _cover_finding(member, verdict if sure[0] == rows[0] else judge(int(sure[0])), covers, sure)
            short += [sure] * (verdict.status in (Status.FAIL, Status.WARN))
            yield remedies.offering(found, propose)
        else:
            doubt = Text("But an element that could not be read may lie against that face.")
            yield _cover_finding(member, verdict.unverified(doubt), covers, rows)
    member.require_all_bars_read()


@once
def _chord_errors(cage: Cage) -> Floats:
    return np.array([member.chord_error for member in cage.members])


def _for_exposure(
    member: ConcreteMember, inputs: Inputs, c: Quantity, phi: Quantity, error: Quantity | None, slab: bool
) -> Verdict:
    durability = formulas.Durability(
        slab=slab,
        hundred_years=inputs.get(DESIGN_LIFE) == "100",
        quality_control=bool(inputs.get(QUALITY_CONTROL)),
        structural_class=cast("formulas.StructuralClass | None", inputs.get(STRUCTURAL_CLASS)),
    )

    def check(exposure: Exposure, concrete: Concrete) -> Verdict:
        return formulas.cover(
            Calculation(),
            c=c,
            phi=phi,
            exposure=exposure,
            concrete=concrete,
            profile=member.profile,
            durability=durability,
            dg=inputs.term(AGGREGATE, "d_g"),
            dc_dev=inputs.term(COVER_DEVIATION, "Δc_dev"),
            chord_error=error,
        )

    exposure, concrete = inputs.get(EXPOSURE), inputs.get(CONCRETE)
    if exposure is not None and not formulas.sets_cover(exposure):
        exposure = None
    if exposure and concrete:
        return check(exposure, concrete)
    best = check(exposure or formulas.MILDEST, concrete or STRONGEST_CONCRETE)
    worst = check(exposure or formulas.HARSHEST, concrete or WEAKEST_CONCRETE)
    if exposure is None:
        return bounded(best, worst, missing=[EXPOSURE.name])
    return bounded(best, worst, missing=[CONCRETE.name] if best.gravity != worst.gravity else [])


def _against_unread(member: Reinforcement, points: Floats) -> Floats:
    near = np.zeros(len(points), dtype=bool)
    for unread in member.unread:
        if unread.bounds is not None and unread.kind not in (*REINFORCING_KINDS, "tendon"):
            near |= ((points >= unread.bounds[0] - 3) & (points <= unread.bounds[1] + 3)).all(axis=1)
    return near


def _cover_finding(member: ConcreteMember, verdict: Verdict, covers: Covers, rows: Ints) -> Finding:
    def spot() -> Spot:
        worst = covers[rows[:1]]
        along = member.cage.view_across(int(worst.segment[0]), worst.on_face[0] - worst.on_bar[0])
        return close_up(_on_surface(member, worst), along=along, to=worst.on_face[0])

    return on_bars(member, verdict, covers.bar[rows], spot, at_an_end=lambda: _at_ends(member, covers[rows[:1]])[0])


def _on_surface(member: ConcreteMember, covers: Covers) -> Floats:
    """Where the first cover is measured from. The gauge gives a point on the bar's axis."""
    cover, on_axis, on_face = float(covers.cover[0]), covers.on_bar[0], covers.on_face[0]
    distance = float(length(on_axis - on_face))
    if distance < 0.01 or abs(distance - abs(cover)) < 0.01:
        return on_axis
    axis_outside = cover < -member.cage.bars.diameter[covers.bar[0]] / 2
    return on_face + (on_axis - on_face) * (-cover if axis_outside else cover) / distance


def _at_ends(member: ConcreteMember, covers: Covers) -> Flags:
    cage = member.cage
    # An end that breaks the surface also has a cover of nothing where it does so.
    reach = np.where(np.abs(covers.cover) < 0.5, np.maximum(5 * cage.bars.diameter[covers.bar], 50), 1)
    at_a_tip = length(cage.shapes.tips[covers.bar] - covers.on_bar[:, None]).min(axis=1) < reach
    return at_a_tip & (cage.side_cover(covers.segment) > covers.cover + 1) if at_a_tip.any() else at_a_tip


@pack.rule(
    "cover-ground",
    title=Text("Cover to the ground"),
    explains=Text(
        "At least 40 mm on prepared ground or blinding, and 75 mm against soil, at faces said to be so cast."
    ),
    source=clause(en="4.4.1.3(4)"),
    basis=Basis.RECALLED,
    needs=(CAST_AGAINST,),
    calculator=formulas.ground_cover,
)
def cover_ground(member: ConcreteMember) -> Outcome:
    against = member.inputs.get(CAST_AGAINST)
    if against is None or not len(member.bars):
        return
    sides_too = against == "soil-all-round" or (against == "soil" and member.member.kind is Kind.PILE)
    faces = [face for face in member.member.solid.faces if face.normal[2] < (0.5 if sides_too else -0.5)]
    covers = member.cage.cover_gauge(member.index).measure([Patch(f.frame, f.outline) for f in faces], member.index)
    errors = np.round(member.cage.bars.error[covers.bar] + member.member.chord_error, 1)
    if not len(covers):
        yield Calculation().conclude(Status.PASS, Text("No bar is within {reach} mm of the ground.", reach=REACH))

    def judge(row: int) -> Verdict:
        return formulas.ground_cover(
            Calculation(),
            c=measured("c", covers.cover[row]),
            against="blinding" if against == "blinding" else "soil",
            chord_error=chord_error(errors[row]),
        )

    for verdict, rows in worst_first(errors.tolist(), covers.cover, judge):
        yield _cover_finding(member, verdict, covers, rows)


@pack.rule(
    "concrete-class-exposure",
    title=Text("Concrete class for the exposure"),
    explains=Text("The indicative least strength class for each exposure class, from C12/15 for X0 to C35/45."),
    source=clause(en=Text("annex E"), ntp=Text("table 5.2")),
    needs=(CONCRETE, EXPOSURE),
    calculator=formulas.class_for_exposure,
)
def concrete_class(member: ConcreteMember) -> Outcome:
    concrete, exposure = member.inputs.get(CONCRETE), member.inputs.get(EXPOSURE)
    if member.construction == "block-wall":
        return None
    best, worst = (
        formulas.class_for_exposure(Calculation(), concrete=concrete or strength, exposure=exposure or severity)
        for strength, severity in ((STRONGEST_CONCRETE, formulas.MILDEST), (WEAKEST_CONCRETE, formulas.HARSHEST))
    )
    verdict = bounded(best, worst, missing=member.inputs.lacking(CONCRETE, EXPOSURE))
    if verdict.status is Status.NOT_VERIFIED:
        reason = Text("Whether the concrete suits its exposure waits for {keys}.", keys=verdict.missing)
        return Blocked(DESIGN_INPUT, reason, verdict.missing)
    return verdict


_OUTINGS = {
    Outing.CROSSES_OPENING: (Status.FAIL, lambda l: Text("It runs {l:.0f} mm through an opening.", l=l)),
    Outing.ENDS_IN_OPENING: (
        Status.WARN,
        lambda l: Text("It stands {l:.0f} mm into an opening; that is right only for a starter.", l=l),
    ),
    Outing.CROSSES_VOID: (
        Status.WARN,
        lambda l: Text("it runs {l:.0f} mm through the air between two members; is concrete missing there?", l=l),
    ),
}


@pack.rule(
    "bar-outside-concrete",
    title=Text("Bars outside the concrete"),
    explains=Text(
        "Every bar lies at least partly in concrete and crosses no opening. Starters, dowels and loops may leave it. "
        "A bar that stands out by less than max(5φ, 50 mm) is no starter, and is reported under cover."
    ),
    source=OWN_RULE,
    basis=Basis.OWN,
)
def outside_concrete(subject: Reinforcement | UnreadElement) -> Outcome:
    if isinstance(subject, UnreadElement):
        raise subject.blocked
    if isinstance(subject, LooseBars):
        yield from _astray(subject)
        return
    cage = subject.cage
    _ = subject.bars
    yield Calculation().conclude(Status.PASS, Text("Its bars lie in concrete and cross no opening."))
    if (own := _excursions_by_host(cage).get(subject.index)) is None:
        return
    out = cage.excursions[own]
    for kind, rows in indices_by(out.kind).items():
        if kind in _OUTINGS:
            status, says = _OUTINGS[Outing(kind)]
            worst = out[rows[np.argsort(np.round(out.first - out.last)[rows], kind="stable")]]
            calc, outside = Calculation(), measured("l", worst.last[0] - worst.first[0])
            remedy = (
                Text("Stop the bar at its cover from the edge, and trim the opening.")
                if status is Status.FAIL
                else None
            )
            verdict = calc.conclude(status, says(outside), demand=outside, remedy=remedy)
            yield on_bars(subject, verdict, worst.bar, partial(Spot, worst.point[0], 2 * outside.value + 400))
    # Links stand out of the top of a beam whose slab is not modelled, but not out of its sides or soffit.
    links = out[(out.kind == Outing.MEANT) & cage.shapes.closed[out.bar] & (out.height > 50) & (out.normal[:, 2] < 0.5)]
    links = links[cage.role[links.bar] == Role.LINK]
    if len(links):
        height = measured("a", links.height[0])
        says = Text("The link stands {a:.0f} mm out of the face; that is right only for a connection loop.", a=height)
        yield on_bars(
            subject, Calculation().conclude(Status.WARN, says, demand=height), links.bar, partial(Spot, links.point[0])
        )


@once
def _excursions_by_host(cage: Cage) -> dict[int, Ints]:
    return indices_by(cage.host[cage.excursions.bar])


def _astray(subject: LooseBars) -> Iterator[Finding]:
    structure, bars = subject.context.structure, subject.bars
    low, high = (corner[bars] for corner in structure.bars.bounds)
    excused = np.full(len(bars), not structure.concrete)
    for unread in structure.unread:
        if unread.kind in tuple(Kind):
            excused |= unread.bounds is None or ((high >= unread.bounds[0]) & (low <= unread.bounds[1])).all(axis=1)
    for member in structure.members:
        if member.substance is Substance.OTHER:
            excused |= member.solid.contains(subject.cage.shapes.centre[bars])
    for rows, status, says in (
        (~excused, Status.FAIL, Text("It lies wholly outside the concrete.")),
        (
            excused,
            Status.NOT_VERIFIED,
            Text("No concrete that could be read holds it, so cover and member rules are not verified."),
        ),
    ):
        if rows.any():
            first = int(rows.argmax())
            spot = partial(Spot, (low[first] + high[first]) / 2, 2 * float(length(high[first] - low[first])) + 1500)
            add_concrete = Text("Give the model that holds their concrete as a further MODEL.")
            remedy = (
                Text("Move or delete the bars, or model their concrete.") if status is Status.FAIL else add_concrete
            )
            yield on_bars(subject, Calculation().conclude(status, says, remedy=remedy), bars[rows], spot)
