"""Other dowels for a slab joint: another size in the same places, and the layout with the least steel."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.arrangements import rounded_up
from ...checks.dowels import layout, resistance, slab_bars
from ...checks.dowels.catalogue import Dowel, rated_dowels
from ...checks.dowels.layout import Bearer, Row, Trial
from ...checks.dowels.slab import SlabEdge
from ...checks.term import Term, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status
from ...ifc_bridge.joints.plans import Plans
from ...ifc_bridge.joints.seats import Role
from ...ifc_bridge.joints.segments import Segment
from ..dowels.joint_inputs import gamma_c_of
from ..dowels.sides import Side
from ..dowels.slab_joint import Edge, Seated, SlabJoint
from ..dowels.subjects import AnyJoint, BareJoint, FittedDowel
from ..dowels.vocabulary import DOWEL_LOAD, OPENING, PLANK
from ..vocabulary import CONCRETE, COVER

# How far behind the joint's face a tried dowel reaches.
_EMBEDDED = 250.0


class _Offer(NamedTuple):
    """`leaves` is the status that the joint would have."""

    leaves: Status
    says: Text


def presuming(says: Text, joint: AnyJoint, *, cover: bool) -> Text:
    """Adds the values that stood in for what is not given."""
    assumed = [f"{OPENING.name} = 0"] if joint.width(joint.joint.gap).missing else []
    if any(side.inputs.lacking(CONCRETE) for side in joint.sides):
        assumed.append(f"{CONCRETE.name} = {slab_bars.WEAKEST_LISTED.name}")
    if cover:
        assumed.append(f"{COVER.name} = {resistance.TABLE_COVER.value:g}")
    return Joined(says, Text("That presumes {values}.", values=assumed)) if assumed else says


def _bearer(side: Side, seated: Sequence[Seated], e: float, to_edges: Callable[..., Sequence[float]]) -> Bearer:
    """The least favourable of the places that the dowels have in one member."""
    edge = side.role is Role.SLAB_EDGE
    covers = [side.cover(each.found_cover) for each in seated] or [side.cover(None)]
    cover = max(filter(None, covers), key=float, default=None) if edge else None
    hangers = min((each.main_hangers for each in seated), key=len, default=[])
    slab = SlabEdge(
        h=measured("h", min(seat.h for seat in side.seats)),
        concrete=side.inputs.get(CONCRETE) or slab_bars.WEAKEST_LISTED,
        cover=cover or resistance.TABLE_COVER,
        ds=measured("ds", hangers[0].diameter if hangers else 10),
        hangers=measured("n", len(hangers), ""),
        gamma_c=gamma_c_of(side.inputs),
    )
    steels = side.steels(seated[0].hanger_bars if seated else ())
    steel = steels.worst if not steels.missing and steels.worst.fyk >= 500 else slab_bars.TABLE_STEEL
    plank = max(seat.plank_thickness for seat in side.seats) or side.inputs.get(PLANK) or 0.0
    return Bearer(slab, measured("e", e), edge, steel, steels.fyd, to_edges, plank * edge)


def _lacks_cover(sides: Sequence[Side], seated: Sequence[Seated]) -> bool:
    found = {side: [each.found_cover for each in seated if each.side is side] or [None] for side in sides}
    return any(side.role is Role.SLAB_EDGE and not any(map(side.cover, found[side])) for side in sides)


def _with_hangers(says: Text, found: Trial) -> Text:
    hangers = Text(
        "Each needs {n} U-bars Ø{ds} per slab, with legs of {leg} mm.",
        n=found.hangers,
        ds=found.ds,
        leg=rounded_up(found.leg, 10),
    )
    warning = [Text("A warning would remain: {message}", message=found.warning)] if found.warning else []
    return Joined(says, hangers, *warning)


def _least_steel(
    joint: AnyJoint, plans: Plans, segment: Segment, sizes: Sequence[Dowel], seated: Sequence[Seated], v_Ed: Term
) -> _Offer:
    sides = [side for side in joint.sides if side.segment is segment]
    top, bottom = (min(getattr(seat, way) for side in sides for seat in side.seats) for way in ("top", "bottom"))
    rise, bearers = (top - bottom) / 2, []
    for side in sides:
        distances = cache(plans.edge_gauge(segment, side.index, top, _EMBEDDED))
        bearers.append(
            _bearer(
                side,
                [each for each in seated if each.side is side],
                min(min(seat.top - rise, seat.bottom + rise) for seat in side.seats),
                lambda stations, distances=distances: distances(tuple(stations)),
            )
        )
    found = layout.least_steel(sizes, bearers, L=segment.length, v_Ed=v_Ed, f=joint.width(max(segment.gaps)).f)
    if found is None:
        fitting = [size for size in sizes if size.h_min <= top + bottom + 1]
        if fitting and layout.slab_too_weak(fitting, bearers, v_Ed):
            says = Text("No dowels would pass, as the slab fails in shear: thicken it, or give it shear links.")
        else:
            says = Text("No layout of tabulated dowels would pass: narrow the joint, or thicken the slab.")
        return _Offer(Status.FAIL, says)
    stations = found.row.stations
    says = Text(
        "{n} dowels {name} at {pitch} mm, {end} mm from each end and at mid-depth, would pass with the least steel.",
        n=len(stations),
        name=found.row.size.name,
        pitch=round(stations[1] - stations[0]),
        end=round(stations[0]),
    )
    beam = layout.edge_beam(stations, segment.length, v_Ed)
    sagging = [peak[1].value for i in range(len(stations)) if (peak := beam.peak(i))]
    areas = [
        max(_edge_steel(each, found.ds, moment) for each in bearers if each.edge)
        for moment in (-min(beam.moments), max([0.0, *sagging, *beam.moments]))
    ]
    along = Text("Edge bars: {top} mm² top, {bottom} mm² bottom.", top=areas[0], bottom=areas[1])
    return _Offer(Status.WARN if found.warning else Status.PASS, Joined(_with_hangers(says, found), along))


def _edge_steel(bearer: Bearer, ds: float, moment: float) -> int:
    slab, M = bearer.slab, measured("M", moment + 0.005, "kNm")
    needed = slab_bars.edge_bars(
        Calculation(), M=M, h=slab.h, cover=slab.cover, ds=measured("ds", ds), steel=bearer.steel, fyd=bearer.fyd
    )
    return rounded_up(needed.demand or 0, 1)


def for_bare_joint(joint: BareJoint) -> Text | None:
    """Each straight stretch by itself. Stretches in one line would act together, and get no proposal."""
    segments, v_Ed = joint.joint.segments, joint.line_load
    ways = np.array([segment.frame.axes[0] for segment in segments])
    starts = np.array([segment.ends[0] for segment in segments])
    aside = np.linalg.norm(np.cross(starts[:, None] - starts, ways), axis=2)
    if v_Ed is None or v_Ed <= 0 or ((np.abs(ways @ ways.T) > 0.99) & (aside < 100)).sum() > len(segments):
        return None
    found = [_least_steel(joint, joint.plans, each, rated_dowels(sideways=False), (), v_Ed).says for each in segments]
    if len(segments) > 1:
        pairs = zip(segments, found, strict=True)
        found = [Text("On the stretch of {l} mm: {says}", l=segment.length, says=says) for segment, says in pairs]
    return presuming(Joined(*found), joint, cover=_lacks_cover(joint.sides, ()))


def _resized(edge: Edge, seated: Sequence[Seated], sizes: Sequence[Dowel]) -> Trial | None:
    """The first size that passes clean where the dowels are, or else the first that only warns."""
    joint, own = edge.joint, sorted(edge.own)
    forces = [joint.force_value(edge.own[i]) or 0.0 for i in own]
    stated = [
        1000 * force / edge.line.tributary(i)
        if edge.own[i].inputs.get(DOWEL_LOAD) is not None
        else float(joint.line_load or 0)
        for i, force in zip(own, forces, strict=True)
    ]
    bearers = []
    for side in dict.fromkeys(each.side for each in seated):
        here = [each for each in seated if each.side is side]
        free = {each.dowel: each.free_edge for each in here if side.role is Role.SLAB_EDGE}
        distances = [found.distance if (found := free.get(edge.own[i])) else math.inf for i in own]
        bearers.append(_bearer(side, here, min(each.seat.e for each in here), lambda _, fixed=distances: fixed))
    f, stations = joint.width(max(each.dowel.gap for each in seated)).f, [edge.line.stations[i] for i in own]
    trials = (layout.try_row(Row(size, stations, forces, max(stated)), bearers, f) for size in sizes)
    return min(filter(None, trials), key=lambda each: each.warning is not None, default=None)


def _line_of(joint: SlabJoint, element: str) -> tuple[FittedDowel, Edge, list[Seated]] | None:
    """None unless the dowel is rated and the forces along its line are known."""
    dowel = next((each for each in joint.dowels if element in each.elements), None)
    if dowel is None or not dowel.product.rated or joint.unread_dowel:
        return None
    edge = joint.edge_of(dowel)[0]
    if any(joint.force_value(each) is None for each in edge.own.values()):
        return None
    return dowel, edge, [each for each in joint.seated if each.dowel.placed in edge.position]


def hangers(joint: SlabJoint, element: str) -> Text | None:
    """For the dowels as they are, if the rest of the joint holds."""
    if (line := _line_of(joint, element)) is None or (found := _resized(*line[1:], [line[0].product])) is None:
        return None
    says = _with_hangers(Text("The dowels can stay, with hangers from cover to cover and half on each side."), found)
    return presuming(says, joint, cover=_lacks_cover(joint.sides, line[2]))


def for_dowels(joint: SlabJoint, element: str, *, despite_warnings: bool) -> Text | None:
    """For the line in which the dowel `element` stands.

    Only what leaves the best status is offered. Another size in the same places is no remedy for a warning that it
    keeps, unless `despite_warnings`.
    """
    if (line := _line_of(joint, element)) is None:
        return None
    dowel, edge, seated = line
    members = list(edge.own.values())
    sliding = next((each for each in edge.own.values() if each.product.sideways and each.product.rated), dowel)
    sizes = sorted(sliding.product.alternatives, key=lambda size: (size != dowel.product, layout.steel_of(size)))
    if edge not in joint.proposals:
        alone = len(edge.line.offsets) == 1 and len(edge.own) == len(edge.line.dowels)
        shared = not any(each.inputs.get(DOWEL_LOAD) is not None for each in members)
        v_Ed = joint.line_load if alone and shared else None
        anew = _least_steel(joint, joint.plans, dowel.segment, sizes, seated, v_Ed) if v_Ed and v_Ed > 0 else None
        lifted = edge.loaded is not None and shared and min(edge.loaded.reactions) < -1e-6
        joint.proposals[edge] = _resized(edge, seated, sizes), anew, lifted
    resized, anew, lifted = joint.proposals[edge]
    offers = [anew] if anew else []
    if resized and (despite_warnings or not (resized.warning or lifted)):
        says = _with_hangers(Text("{name} in the same places would pass.", name=resized.row.size.name), resized)
        offers.insert(0, _Offer(Status.WARN if resized.warning or lifted else Status.PASS, says))
    if not offers:
        return Text("No tabulated size would pass in these places.") if despite_warnings else None
    best = min(offer.leaves.severity for offer in offers)
    first, *others = (offer.says for offer in offers if offer.leaves.severity == best)
    says = Joined(first, *(Text("Or, laid out anew: {says}", says=each) for each in others))
    sides = list(dict.fromkeys(each.side for each in seated))
    return presuming(says, joint, cover=_lacks_cover(sides, seated))
