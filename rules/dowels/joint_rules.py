"""The rules for every dowelled joint: width, sleeves, alignment, fire, and products without a rating."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...checks.calculation import Calculation
from ...checks.dowels import fitting, resistance
from ...checks.dowels.catalogue import HSD, Dowel, Family
from ...checks.dowels.conditions import between
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.joints.joints import plan_angle, plan_direction, skew
from ..finding import Finding
from ..vocabulary import PRODUCT
from .pack import pack
from .subjects import AnyJoint, DowelledJoint, FittedDowel, LooseDowels, each
from .vocabulary import BOTH_WAYS, FIRE_PAD, FIRE_RATING, MOVEMENT, OPENING, SIDEWAYS, WIDTH_KEYS


@pack.rule(
    "dowel-joint-width",
    title=Text("Design width of the joint"),
    explains=Text(
        "The design width is the measured gap, plus its greatest opening in service, plus 10 mm of building tolerance; "
        "a design width that is given is used unchanged. The resistance tables end at 60 mm. Without the opening the "
        "joint fails only if it is too wide while closed."
    ),
    source=HSD.page(6),
    needs=WIDTH_KEYS,
    calculator=resistance.joint_width,
)
def joint_width(joint: AnyJoint) -> list[Finding] | Verdict:
    def judge(gap: float, product: Dowel | None = None) -> Verdict:
        width, rated = joint.width(gap), product is None or product.rated
        verdict = resistance.width_in_tables(Calculation(), f=width.f, f_max=resistance.widest_joint(product))
        verdict = joint.noted(between(verdict, None, missing=width.missing), *WIDTH_KEYS)
        return (
            verdict if rated else verdict.unverified(Text("That limit is for the rated HSD-CRET sizes; ask the maker."))
        )

    if not isinstance(joint, DowelledJoint):
        return judge(joint.joint.gap).at_most(Status.WARN, Text("No dowel is modelled yet."))
    return each(joint.dowels, lambda d: judge(d.gap, d.product), lambda d: (d.gap, d.product))


@pack.rule(
    "dowel-sleeve-type",
    title=Text("Sleeve for the joint's movement"),
    explains=Text(
        "Two parts move in one direction in plan: across their longest segment, unless it is given. A dowel more than "
        "1° off that direction needs a V sleeve, and so do all if the parts move both ways. The movement along the "
        "joint must fit the sleeve's travel."
    ),
    source=HSD.page("5-7"),
    needs=(MOVEMENT, BOTH_WAYS, SIDEWAYS, OPENING),
    calculator=fitting.sleeve_type,
)
def sleeve_type(joint: DowelledJoint) -> list[Finding]:
    degrees, both_ways = joint.inputs.get(MOVEMENT), bool(joint.inputs.get(BOTH_WAYS))
    movement = joint.joint.across if degrees is None else plan_direction(degrees)
    sideways = joint.inputs.term(SIDEWAYS, "Δs")

    def judge(dowel: FittedDowel) -> Finding:
        angle, width = measured("α", plan_angle(dowel.placed, movement), "°"), joint.width(dowel.gap)
        verdict = fitting.sleeve_type(
            Calculation(),
            size=dowel.product,
            angle=angle,
            opening=width.opening,
            sideways=sideways,
            both_ways=both_ways,
        )
        if verdict.status is Status.NOT_VERIFIED and dowel.product.tabulated:
            askew = width.missing if angle > fitting.ANGLE_LIMIT else ()
            verdict = replace(verdict, missing=(*askew, *(joint.inputs.lacking(SIDEWAYS) if both_ways else ())))
        return Finding(joint.noted(verdict, BOTH_WAYS, SIDEWAYS), dowel.where, spot=dowel.from_above(size=2500))

    level = [dowel for dowel in joint.dowels if not dowel.placed.axis.upright]
    return each(level, judge, lambda dowel: (dowel.product, dowel.gap, plan_angle(dowel.placed, movement)))


@pack.rule(
    "dowel-alignment",
    title=Text("Dowel square across the gap"),
    explains=Text(
        "The axis is normal to the joint's faces within 1° and crosses the gap, with a body in each member. A dowel "
        "that ends short of the member that it faces fails; one in no joint at all is not verified."
    ),
    source=HSD.page(18),
    calculator=fitting.alignment,
)
def alignment(subject: DowelledJoint | LooseDowels) -> Iterator[Finding]:
    if isinstance(subject, LooseDowels):
        yield from subject.findings
        return

    def measures(dowel: FittedDowel) -> tuple[float, float, float, float, float]:
        placed = dowel.placed
        protruding = round(max(placed.through.protruding))
        return skew(dowel.segment, placed), min(placed.through.embedded), protruding, placed.undrawn, dowel.gap

    def judge(dowel: FittedDowel) -> Finding:
        angle, embedded, protruding, undrawn, gap = measures(dowel)
        verdicts = [
            fitting.alignment(
                Calculation(),
                size=dowel.product,
                angle=measured("α", angle, "°"),
                embedded=measured("l_in", embedded),
                drawn=measured("l", round(dowel.placed.axis.length)),
            ),
            *fitting.drawn_whole(
                protruding=measured("l_out", protruding), undrawn=measured("l_0", undrawn), f_nom=measured("f_nom", gap)
            ),
        ]
        verdict = governing(verdicts)
        if dowel.product.family is Family.OTHER and not dowel.product.designation:
            verdict = verdict.at_most(Status.NOT_VERIFIED, dowel.product.why_unrated)
        tilted = abs(dowel.placed.axis.direction @ dowel.segment.frame.axes[1]) > 0.015
        return Finding(verdict, dowel.where, spot=dowel.spot if tilted else dowel.from_above())

    yield from subject.short
    yield from each(
        subject.dowels, judge, lambda dowel: (dowel.product, measures(dowel), round(dowel.placed.axis.length))
    )


@pack.rule(
    "dowel-fire-pad",
    title=Text("Fire pad on each dowel"),
    explains=Text(
        "Where a fire rating is required, each dowel needs an HSD-F pad of its own size and sleeve type: 20 mm thick "
        "up to a width of 30 mm, 30 mm up to 40 mm, and stacked beyond. Plain pads reach 120 minutes and V pads 90. "
        "Pads are found in the model by name, or given by their thickness."
    ),
    source=HSD.page(17),
    needs=(FIRE_RATING, FIRE_PAD, *WIDTH_KEYS),
    calculator=fitting.fire_pad,
)
def fire_pad(joint: DowelledJoint) -> list[Finding]:
    rating = joint.inputs.term(FIRE_RATING, "R")
    if rating is None or rating <= 0:
        return []
    modelled = any(dowel.pads for dowel in joint.dowels)

    def judge(dowel: FittedDowel) -> Verdict:
        pad = None if dowel.pads else dowel.inputs.term(FIRE_PAD, "t")
        pad = pad or (measured("t", dowel.placed.pad_thickness) if modelled else None)
        odd = next((product for product in dowel.pads if product != dowel.product), None)
        width, f_nom = joint.width(dowel.gap), measured("f_nom", dowel.gap)
        verdict = fitting.fire_pad(
            Calculation(), size=dowel.product, rating=rating, f=width.f, pad=pad, f_nom=f_nom, pad_for=odd
        )
        if not dowel.product.rated:
            return verdict
        if pad is None and verdict.status is Status.NOT_VERIFIED:
            verdict = verdict.unverified(Text("No pads are modelled or given."), missing=(FIRE_PAD.name,))
        return joint.noted(between(verdict, None, missing=width.missing), FIRE_RATING)

    return each(
        joint.dowels, judge, lambda d: (d.product, d.gap, d.pads, d.placed.pad_thickness, d.inputs.get(FIRE_PAD))
    )


@pack.rule(
    "dowel-unrated",
    title=Text("Dowel without a published resistance"),
    explains=Text(
        "The catalogue gives no resistance for HSD-CRET 145 to 155 or for HSD-D, and none for other makers' dowels. "
        "Their strength is not verified. A galvanised HSD-D fails with any sleeve but the plastic one."
    ),
    source=HSD.page("6-8, 19"),
    calculator=fitting.unrated,
)
def unrated(joint: DowelledJoint) -> list[Finding]:
    def judge(dowel: FittedDowel) -> Verdict:
        verdict = fitting.unrated(Calculation(), size=dowel.product)
        unnamed = dowel.product.size is None and not dowel.product.designation
        return replace(verdict, missing=(PRODUCT.name,)) if unnamed else verdict

    return each((dowel for dowel in joint.dowels if not dowel.product.rated), judge, lambda dowel: dowel.product)
