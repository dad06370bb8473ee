"""Tells our topics from other people's, and works out what one was about where it does not say."""

from __future__ import annotations

import re
import uuid
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from ...checks.record import Record
from ..writing.topics import MOST_AROUND, MOST_SELECTED, Topic, topic_guid, topics_of, viewpoint_guid
from .archive import Archive, StoredTopic
from .markup import AUTHOR, plain_guid
from .memory import Memory, Remembered, memory_in, remembered
from .nodes import text_of, texts_of
from .parsing import parsed


class Earlier(NamedTuple):
    """A topic of ours in the previous BCF."""

    stored: StoredTopic
    memory: Memory
    # The elements that its viewpoint selects.
    selected: list[str]


def our_topics(previous: Archive, record: Record, checks: Collection[str]) -> dict[uuid.UUID, Earlier]:
    current = {topic.guid: topic for topic in topics_of(record)}
    found: dict[uuid.UUID, Earlier] = {}
    for stored in previous.topics:
        guid = _derived_guid(stored.markup.guid)
        if guid is None or guid in found:
            continue
        memory = memory_in(stored.markup)
        views = {plain_guid(node.get("Guid")): node for node in stored.markup.root.iterfind("Viewpoints")}
        view = views.get(viewpoint_guid(guid))
        if memory or guid in current or view is not None or stored.markup.field("CreationAuthor") == AUTHOR:
            name = "viewpoint.bcfv" if view is None else text_of(view, "Viewpoint")
            selected, around = _components(stored.files, name)
            if memory is None:
                check = current[guid].governing.check if guid in current else _named_check(stored, checks)
                findings = _inferred(guid, check, record, current.get(guid), selected, around)
                memory = Memory(check, tuple(findings))
            found[guid] = Earlier(stored, memory, selected)
    return found


def _derived_guid(text: str) -> uuid.UUID | None:
    """A copy that a person makes of our topic gets a random GUID, and is theirs."""
    with suppress(ValueError):
        return guid if (guid := uuid.UUID(text)).version == 5 else None
    return None


def _components(files: Mapping[str, bytes], name: str) -> tuple[list[str], list[str]]:
    """What the viewpoint selects, and what else it colours."""
    if not name.lower().endswith(".bcfv") or not files.get(name):
        return [], []
    root = parsed(files[name])
    selected, coloured = (
        dict.fromkeys(filter(None, (node.get("IfcGuid") for node in root.iterfind(f"Components/{kind}//Component"))))
        for kind in ("Selection", "Coloring")
    )
    return list(selected), [element for element in coloured if element not in selected]


def _named_check(stored: StoredTopic, checks: Collection[str]) -> str:
    names = re.findall(r"\bCheck ([\w-]+);", stored.markup.field("Description"))
    names = names[:1] or texts_of(stored.markup.topic, "Labels")
    return next((name for name in names if name in checks), names[0] if names else "")


def _inferred(
    guid: uuid.UUID, check: str, record: Record, current: Topic | None, selected: list[str], around: list[str]
) -> Iterator[Remembered]:
    """The GUID tells the joint or the kind of member, and the viewpoint tells which members."""
    witness = selected[0] if selected else ""
    elements = {element.id: element for element in record.elements}
    joint = next((joint.id for joint in record.joints if topic_guid((check, joint.id), 0) == guid), None)
    kind = None if joint else _kind_of(guid, check, record)
    if joint:
        name = next((result.subject_name for result in record.results if result.subject == joint), "")
        yield Remembered(joint, "open", witness, None, name)
    elif current and (kind is None or not selected + around):
        yield from (remembered(result, None) for result in current.results)
    elif kind is None or not selected + around:
        # With members around it, it was a joint or a member, and none of them answers to the GUID any more.
        yield Remembered("", "open", witness, 0 if around else None)
    else:
        # Where the viewpoint had no room for all members, their bars stand for them.
        hosts = [elements[bar].host or bar for bar in selected if bar in elements] if len(around) >= MOST_AROUND else []
        members = [e for e in dict.fromkeys([*around, *selected, *hosts]) if e in elements and elements[e].kind == kind]
        gone = [element for element in around or selected if element not in elements]
        yield from (Remembered(member, "open", member, None, elements[member].name) for member in members)
        yield from (Remembered(member, "open", member, None) for member in gone)
        if not members and not gone:
            yield Remembered("", "open", "", None)


def _kind_of(guid: uuid.UUID, check: str, record: Record) -> str | None:
    projects = {model.project or "" for model in record.models} or {""}
    for kind in {element.kind for element in record.elements}:
        parts = range(len(record.results) // MOST_SELECTED + 1)
        if any(topic_guid((check, project, kind), part) == guid for project in projects for part in parts):
            return kind
    return None
