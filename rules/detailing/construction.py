"""How a member is built, which decides whether the minima of reinforced members concern it."""

from __future__ import annotations

import re

from ...checks.text import Text
from ...ifc_bridge.structure import Element
from ..inputs import Inputs, Rank
from ..keys import choice_key
from ..vocabulary import ON_MEMBER
from .pack import pack

REINFORCED = "reinforced"
CONSTRUCTION = choice_key(
    "construction",
    (
        REINFORCED,
        "plain",
        "fibre",
        "prestressed",
        "hollow-core",
        "ground-bearing",
        "topping",
        "block-wall",
        "composite",
    ),
    Text("How the member is built; the minima for beams, slabs, columns and walls concern only reinforced ones"),
    ON_MEMBER,
)
pack.keys.append(CONSTRUCTION)

_NAMED = {
    "plain": r"unreinforced|plain concrete|blinding|lean concrete|magerbeton|unbewehrt|ongewapend|подготовк|неармир",
    "fibre": r"\bfib(re|er)[ -]?(reinforced|concrete)|\bsfrc\b|faserbeton|фибробетон",
    "prestressed": r"pre-?stress|post-?tension|pre-?tension|spannbeton|voorgespannen|преднапряж",
    "hollow-core": r"hollow[ -]?core|hohldiele|hohlplatte|kanaalplaat|ontelolaatta|пустотн",
    "ground-bearing": r"ground[ -]?bearing|slab[ -]on[ -](grade|ground)|по грунту",
    "topping": r"\btopping\b|aufbeton|druklaag|набетонк",
    "block-wall": r"\blammi\b|ламми|\bemh[ -]?350\b|\bll[ -]?400\b|block ?wall|blockwork",
}
_MAY_BE_WALLS = ("IfcWall", "IfcBuildingElement")
_NAME_PATTERN = re.compile("|".join(f"(?P<_{i}>{words})" for i, words in enumerate(_NAMED.values())), re.IGNORECASE)


def construction_of(element: Element, inputs: Inputs) -> str:
    """As given, or as the member's name, material or type says."""
    # A slab or footing may be named after the block walls that it meets, and a default is meant for the walls.
    not_for_it = () if element.ifc_class.startswith(_MAY_BE_WALLS) else ("block-wall",)
    if (given := inputs.readable(CONSTRUCTION)) and (given.rank > Rank.DEFAULTS or given.value not in not_for_it):
        return given.value
    if element.predefined_type == "HOLLOWCORE":
        return "hollow-core"
    for named in _NAME_PATTERN.finditer("\n".join((*element.names, *element.materials))):
        if named.lastgroup and (construction := list(_NAMED)[int(named.lastgroup[1:])]) not in not_for_it:
            return construction
    return "ground-bearing" if element.predefined_type == "BASESLAB" else REINFORCED
