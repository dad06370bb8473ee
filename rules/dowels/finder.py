"""Finds the joints of a model, and gives each its dowels, its inputs and its bars."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ...checks.dowels.names import dowel_named
from ...checks.record import JointEntry
from ...checks.text import Text
from ...ifc_bridge.joints.beam_cage import beam_zone
from ...ifc_bridge.joints.dowels import PlacedDowel, place_dowels
from ...ifc_bridge.joints.edge_cage import edge_zone
from ...ifc_bridge.joints.joints import Joint, across_gap, dowelled_joints, joints_at, link_joints
from ...ifc_bridge.joints.nearby_bars import LEVEL, bars_in, unread_in
from ...ifc_bridge.joints.probe import Probe
from ...ifc_bridge.joints.seats import Role
from ...ifc_bridge.structure import Remark
from ..context import Context
from ..finding import Spot, Subject
from ..inputs import stated_product
from .beam_joint import BeamJoint
from .declared import declared_joints, unused_inputs
from .joint_inputs import member_inputs, merged
from .loose import loose_subjects
from .pack import pack
from .recognition import DOWEL, FASTENER, FIRE_PAD, NO_PRODUCT, Products
from .sides import Side
from .slab_joint import SlabJoint
from .subjects import AnyJoint, BareJoint, DowelledJoint, FittedDowel, UncoveredJoint
from .vocabulary import DOWEL_LOAD, JOINT_KEYS
from .vocabulary import FIRE_PAD as PAD_THICKNESS


@pack.subjects
def joints_and_loose_dowels(context: Context) -> Iterator[Subject]:
    probe, products = Probe(context.structure.concrete), Products(context)
    placed = _placed(context, probe, products)
    joints = dowelled_joints(probe, [dowel for dowel in placed if dowel.joins])
    joints += declared_joints(context, probe, joints)
    subjects = _subjects(context, probe, products, joints) if joints else []
    dowelled = [subject for subject in subjects if isinstance(subject, DowelledJoint)]
    loose = list(loose_subjects(context, products, [dowel for dowel in placed if not dowel.joins], dowelled))
    context.remarks += unused_inputs(context, {element for subject in subjects for element in subject.elements})
    context.remarks += _unknown_products(context)
    if not placed and not loose:
        context.remarks += _only_mentioned(context)
    yield from (*subjects, *loose)


def _placed(context: Context, probe: Probe, products: Products) -> list[PlacedDowel]:
    embeds = [embed for embed in context.structure.embeds if embed.kind in (DOWEL, FASTENER)]
    pads = [embed for embed in context.structure.embeds if embed.kind == FIRE_PAD]
    named = {embed.element.id for embed in embeds if embed.kind == DOWEL}
    sleeves = {embed.element.id for embed in embeds if products.is_sleeve(embed.element)}
    placed = place_dowels(probe, embeds, sleeves=sleeves, pads=pads) if embeds else []
    placed = [dowel for dowel in placed if named.intersection(dowel.elements) or across_gap(dowel)]
    for dowel in placed:
        for element in dowel.elements:
            context.descriptions[element].update(kind=DOWEL, product=products.dowel(dowel.elements).name)
    for element, count in Counter(dowel.elements[0] for dowel in placed).items():
        context.descriptions[element]["count"] = count
    return placed


def _subjects(context: Context, probe: Probe, products: Products, joints: Sequence[Joint]) -> list[AnyJoint]:
    plans = link_joints(probe, joints, context.cage.precast)
    uncertain = _with_unread_dowels(context, products, joints)
    joint_of: dict[PlacedDowel, AnyJoint] = {}
    numbers, subjects = Counter[tuple[int, int]](), []
    for joint in joints:
        numbers[joint.members] += 1
        dowels = list(_fitted(context, products, joint))
        fields = _fields(context, joint, dowels, numbers[joint.members])
        if dowels:
            fields |= {"dowels": dowels, "unread_dowel": joint in uncertain}
        if not dowels:
            subject = BareJoint(**fields, plans=plans)
        elif Role.BEAM_END in joint.roles:
            subject = BeamJoint(**fields)
        elif Role.SLAB_EDGE in joint.roles:
            subject = SlabJoint(**fields, plans=plans, joint_of=joint_of)
        else:
            subject = UncoveredJoint(**fields)
        joint_of.update(dict.fromkeys(joint.dowels, subject))
        subjects.append(subject)
        context.joints.append(
            JointEntry(
                id=subject.id,
                members=tuple(probe.members[member].id for member in joint.members),
                dowels=tuple(dowel.elements[0] for dowel in dowels),
                length_mm=joint.length,
                gap_mm=joint.gap,
            )
        )
    _find_bars(context, [side for subject in subjects if isinstance(subject, DowelledJoint) for side in subject.sides])
    return subjects


def _with_unread_dowels(context: Context, products: Products, joints: Sequence[Joint]) -> set[Joint]:
    """A dowel with no known place may stand in any joint of its storey."""
    structure = context.structure
    unread = [entry for entry in structure.unread if entry.kind == DOWEL and not products.is_sleeve(entry.element)]
    lost = {entry.element.storey for entry in unread if entry.bounds is None}
    found = joints_at(joints, [entry.bounds for entry in unread if entry.bounds is not None])
    for joint in joints if lost else ():
        storeys = {structure.elements[dowel.elements[0]].storey for dowel in joint.dowels}
        if lost & storeys or None in lost | storeys:
            found.add(joint)
    return found


def _fitted(context: Context, products: Products, joint: Joint) -> Iterator[FittedDowel]:
    members = [context.inputs.of(context.structure.concrete[member].id) for member in joint.members]
    places = [(segment, index, placed) for segment in joint.segments for index, placed in enumerate(segment.dowels)]
    for number, (segment, index, placed) in enumerate(places, start=1):
        elements = products.elements(placed.elements)
        inputs, _ = merged((DOWEL_LOAD, PAD_THICKNESS), [context.inputs.of(element) for element in elements], members)
        pads = tuple(products.pad(pad.element) for pad in placed.pads)
        yield FittedDowel(placed, products.dowel(placed.elements), elements, segment, index, number, inputs, pads)


def _fields(context: Context, joint: Joint, dowels: Sequence[FittedDowel], number: int) -> dict[str, Any]:
    members = [context.structure.concrete[member].element for member in joint.members]
    elements = tuple(dict.fromkeys(element for dowel in dowels for element in dowel.elements))
    on_dowels = [context.inputs.of(element) for element in elements]
    on_members = [context.inputs.of(member.id) for member in members]
    inputs, conflicts = merged(JOINT_KEYS, on_dowels, on_members)
    own = [member_inputs(member, on_dowels) for member in on_members]
    suffix = f"/{number}" if number > 1 else ""
    name = "/".join(member.label for member in members) + suffix
    first = joint.segments[0]
    return {
        "id": "/".join(sorted(member.id for member in members)) + suffix,
        "kind": "joint",
        "name": name,
        "label": Text("Joint {name}", name=name),
        "elements": tuple(dict.fromkeys((*(member.id for member in members), *elements))),
        "spot": Spot(first.ends.mean(axis=0), max(first.length, 1500.0), -first.frame.axes[1]),
        "inputs": inputs,
        "conflicts": conflicts,
        "joint": joint,
        "sides": [
            Side(context, segment, index, joint.seats[segment][index], own[index])
            for segment in joint.segments
            if segment.dowels or not dowels
            for index in (0, 1)
        ],
    }


def _find_bars(context: Context, sides: Sequence[Side]) -> None:
    structure = context.structure
    for side in sides:
        side.zone = (beam_zone if side.role is Role.BEAM_END else edge_zone)(side.segment, side.index, side.seats)
    zones = [side.zone for side in sides]
    unread = unread_in(structure, zones, [side.member.element.storey for side in sides])
    for side, bars, uncertain in zip(sides, bars_in(structure, zones), unread, strict=True):
        side.bars, side.unread = bars, uncertain
        if len(bars.bar):
            own = bars.lying[context.cage.host[bars.lying] == side.segment.members[side.index]]
            u_bars = set(bars.u_bars(LEVEL).bar.tolist())
            side.modelled = bool(len(own) or u_bars)
            side.only_hangers = side.modelled and u_bars.issuperset(own.tolist())


def _unknown_products(context: Context) -> Iterator[Remark]:
    structure = context.structure
    embeds = {entry.element.id for entry in (*structure.embeds, *structure.unread)}
    embeds |= {element.parent for element in structure.elements.values()}
    embeds |= {member.id for member in structure.members if member.of_blocks}
    unknown: dict[str, list[str]] = {}
    for element in structure.elements.values():
        product = stated_product(context.inputs.of(element.id))
        if product and product.lower() != NO_PRODUCT and element.id not in embeds:
            unknown.setdefault(product, []).append(element.id)
    for product, ids in unknown.items():
        says = Text("The product “{product}” is not one that Ifcrete knows, so it is not checked.", product=product)
        yield Remark("unknown-product", says, tuple(ids))


def _only_mentioned(context: Context) -> Iterator[Remark]:
    naming = tuple(
        element.id for element in context.structure.elements.values() if any(map(dowel_named, element.names))
    )
    if naming:
        says = Text(
            "Some names mention a shear dowel, but no element was taken for one. If one is, give it the key product."
        )
        yield Remark("dowel-only-mentioned", says, naming)
