"""Joints without dowels, where the user's inputs leave no doubt that there is one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ...checks.text import Text
from ...ifc_bridge.joints.gaps import gaps_around
from ...ifc_bridge.joints.joints import Joint, joints_of
from ...ifc_bridge.joints.probe import CONTACT, Probe
from ...ifc_bridge.structure import Remark
from ..context import Context
from ..inputs import Inputs, Rank
from ..keys import Key
from .joint_inputs import rank_of, singled_out
from .vocabulary import JOINT_NAME, LINE_LOAD, LOAD_KEYS, TOTAL_LOAD


def declared_joints(context: Context, probe: Probe, dowelled: Sequence[Joint]) -> list[Joint]:
    """Two members that share a joint name; or a member with a joint name or load, and its one gap."""
    inputs = [context.inputs.of(member.id) for member in context.structure.concrete]
    jointed = {member for joint in dowelled for member in joint.members}
    ids = [probe.members[member].id for member in jointed]
    ids += [element for joint in dowelled for dowel in joint.dowels for element in dowel.elements]
    # An [[assign]] that reaches a dowelled joint was written for that joint, whatever else its selector matches.
    spent = {rank for i in ids for rank in _load_ranks(context.inputs.of(i)) if rank >= Rank.ASSIGN}
    names = {member: own for member, given in enumerate(inputs) if (own := _names(given))}
    loaded = {member for member, given in enumerate(inputs) if _load_ranks(given) - spent}
    marked = (loaded | set(names)) - jointed
    if not marked and not names:
        return []
    taken = {joint.members for joint in dowelled}
    gaps = {pair: found for pair, found in gaps_around(probe, sorted(marked | set(names))) if pair not in taken}
    chosen = [pair for pair in gaps if names.get(pair[0], set()) & names.get(pair[1], set())]
    marked -= {member for pair in chosen for member in pair}
    open_gaps = {
        pair: own
        for pair, found in gaps.items()
        if marked & set(pair) and (own := [segment for segment in found if min(segment.gaps) > CONTACT])
    }
    count = Counter(member for pair in open_gaps for member in pair)
    for pair, own in open_gaps.items():
        if count[pair[0]] == count[pair[1]] == 1 and not context.cage.precast[list(pair)].all():
            gaps[pair] = own
            chosen.append(pair)
    return [joint for pair in sorted(chosen) for joint in joints_of(probe, gaps[pair])]


def _names(inputs: Inputs) -> set[str]:
    given = inputs.readable(JOINT_NAME)
    stated = given.value if given and singled_out(inputs, JOINT_NAME) else ""
    return {name.strip().casefold() for name in stated.split(",")} - {""}


def _load_ranks(inputs: Inputs) -> set[int]:
    return {rank_of(inputs, key) for key in (LINE_LOAD, TOTAL_LOAD) if singled_out(inputs, key)}


def unused_inputs(context: Context, in_joints: set[str]) -> list[Remark]:
    """Loads and joint names that reach no joint. One that stands on many elements has served if it reaches any."""
    structure, remarks = context.structure, []
    elements = [*(member.id for member in structure.members), *(embed.element.id for embed in structure.embeds)]
    keys: list[Key[Any]] = [*LOAD_KEYS, JOINT_NAME]
    for key in keys:
        idle: dict[Text, list[str]] = {}
        served = set()
        for element in elements:
            if given := context.inputs.of(element).readable(key):
                if element not in in_joints:
                    idle.setdefault(given.origin, []).append(element)
                elif given.rank == Rank.DEFAULTS or given.rank >= Rank.ASSIGN:
                    served.add(given.origin)
        for origin, ids in idle.items():
            if origin not in served:
                says = Text(
                    "{key} ({origin}) reaches no joint. A joint needs dowels across a gap, or the same joint_name on "
                    "two members that face each other.",
                    key=key.name,
                    origin=origin,
                )
                everywhere = not singled_out(context.inputs.of(ids[0]), key)
                remarks.append(Remark("input-reaches-no-joint", says, () if everywhere else tuple(ids)))
    return remarks
