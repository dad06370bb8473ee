"""Finds the element that a row names: by GlobalId, else by name or tag. Nothing is guessed."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

from ...checks.frozen import frozen_value
from ...checks.text import Joined, Text
from ...ifc_bridge.structure import Element, Structure, Substance
from .rows import Rows

_LOOK_ALIKES = str.maketrans("авекмнорстух", "abekmhopctyx")


@frozen_value
class Unmatched:
    code: str
    name: str
    reason: Text
    candidates: tuple[str, ...] = ()


class Matcher:
    def __init__(self, structure: Structure) -> None:
        self._elements = structure.elements
        # Bars are often named after their member; a name means a bar only where it means nothing that takes forces.
        self._bearing = {member.id for member in structure.members} | {embed.element.id for embed in structure.embeds}
        self._bearing |= {each.element.id for each in structure.unread if each.kind not in ("rebar", "mesh", "tendon")}
        self._parts: dict[str, list[str]] = defaultdict(list)
        for member in structure.members:
            if member.substance is not Substance.OTHER and member.element.parent:
                self._parts[member.element.parent].append(member.id)
        self._by_id = self._index(lambda element: (element.global_id, element.id))
        self._by_name = self._index(lambda element: (element.name.strip(), element.tag))
        self._by_plain_name = self._index(lambda element: (_plain(element.name), _plain(element.tag)))
        self._look_alikes = {name.translate(_LOOK_ALIKES) for name in self._by_plain_name}

    def _index(self, keys: Callable[[Element], Iterable[str]]) -> dict[str, list[str]]:
        index: dict[str, list[str]] = defaultdict(list)
        for element in self._elements.values():
            for key in set(keys(element)) - {""}:
                index[key].append(element.id)
        return index

    def element_of(self, name: str, rows: Rows) -> str | Unmatched:
        named = self._by_id.get(name) or self._by_name.get(name) or self._by_plain_name.get(_plain(name), [])
        # A whole without a body stands for its concrete parts.
        bodies = [body for each in named for body in ([each] if each in self._bearing else self._parts.get(each, []))]
        found = list(dict.fromkeys(bodies or named))
        if len(found) == 1:
            return found[0]
        if found:
            reason = Text(
                "“{name}” ({rows}) fits {n} elements, so these forces are not checked; name one by its GlobalId.",
                name=name,
                rows=rows.listed,
                n=len(found),
            )
            return Unmatched("forces-ambiguous", name, reason, tuple(found))
        reason = Text(
            "No element has the GlobalId, name or tag “{name}” ({rows}), so these forces are not checked.",
            name=name,
            rows=rows.listed,
        )
        if _plain(name).translate(_LOOK_ALIKES) in self._look_alikes:
            reason = Joined(reason, Text("A name that looks the same has Latin letters for Cyrillic, or the reverse."))
        return Unmatched("forces-unmatched", name, reason)


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
