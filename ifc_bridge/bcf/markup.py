"""A topic's markup.bcf, held in the flat form of BCF 2.1 and written in the form of either version."""

from __future__ import annotations

import re
import uuid
from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement

from .nodes import add, take, text_of, xml_bytes

VERSIONS = ("2.1", "3.0")
AUTHOR = "Ifcrete"

# BCF 3.0 wraps its lists: the wrapper, its items, and what 2.1 calls them.
_IN_TOPIC = (
    ("ReferenceLinks", "ReferenceLink", "ReferenceLink"),
    ("Labels", "Label", "Labels"),
    ("DocumentReferences", "DocumentReference", "DocumentReference"),
    ("RelatedTopics", "RelatedTopic", "RelatedTopic"),
)
_BESIDE_TOPIC = (("Comments", "Comment", "Comment"), ("Viewpoints", "ViewPoint", "Viewpoints"))
_ORDER = (
    *("Header", "Topic", "ReferenceLinks", "ReferenceLink", "Title", "Priority", "Index", "Labels", "CreationDate"),
    *("CreationAuthor", "ModifiedDate", "ModifiedAuthor", "DueDate", "AssignedTo", "Stage", "Description"),
    *("BimSnippet", "DocumentReferences", "DocumentReference", "RelatedTopics", "RelatedTopic"),
    *("Comments", "Comment", "Viewpoints"),
)
_PLACES = {tag: place for place, tag in enumerate(_ORDER)}
# What stands in where the schemas demand a value and the file gives none.
_NO_DATE = "1970-01-01T00:00:00Z"
_REQUIRED = {
    "Topic": {"Title": "-", "CreationDate": _NO_DATE, "CreationAuthor": "-"},
    "Topic/BimSnippet": {"Reference": "-", "ReferenceSchema": "-"},
    "Comment": {"Date": _NO_DATE, "Author": "-"},
}
# Some tools still write the fields that a comment had in BCF 2.0.
_OF_COMMENT = ("Date", "Author", "Comment", "Viewpoint", "ModifiedDate", "ModifiedAuthor")


class Markup:
    def __init__(self, root: Element) -> None:
        self.root, self.topic = root, next(root.iterfind("Topic"))
        wrapped = ("Header/Files", "Topic/Comments", "Topic/Viewpoints", "Topic/Labels/Label")
        self.version = "3.0" if any(root.find(path) is not None for path in wrapped) else "2.1"
        for header in root.iterfind("Header"):
            _unwrap(header, header, "Files", "File", "File")
        for names in _IN_TOPIC:
            _unwrap(self.topic, self.topic, *names)
        for names in _BESIDE_TOPIC:
            _unwrap(self.topic, root, *names)

    @property
    def guid(self) -> str:
        """In lower case, however the file spells it."""
        return plain_guid(self.topic.get("Guid"))

    @property
    def status(self) -> str:
        return self.topic.get("TopicStatus", "").strip()

    def field(self, tag: str) -> str:
        return text_of(self.topic, tag)

    def comments(self) -> list[tuple[str, str, str]]:
        """The author, date and text of each."""
        nodes = self.root.iterfind("Comment")
        return [(text_of(node, "Author"), text_of(node, "Date"), text_of(node, "Comment")) for node in nodes]

    def comment(self, text: str, now: str) -> None:
        guid = uuid.uuid5(uuid.NAMESPACE_OID, f"{self.guid} {len(self.root)} {now}")
        node = SubElement(self.root, "Comment", Guid=str(guid))
        for tag, value in (("Date", now), ("Author", AUTHOR), ("Comment", text)):
            add(node, tag, value)

    def copy(self) -> Markup:
        return Markup(deepcopy(self.root))

    def written(self, version: str) -> bytes:
        root = deepcopy(self.root)
        topic = next(root.iterfind("Topic"))
        _drop_blanks(root)
        for path, stand_ins in _REQUIRED.items():
            for node in root.iterfind(path):
                for tag in (tag for tag in stand_ins if node.find(tag) is None):
                    add(node, tag, stand_ins[tag])
        for comment in root.iterfind("Comment"):
            comment[:] = [child for tag in _OF_COMMENT for child in comment.findall(tag)]
        if version == "3.0":
            _to_3(root, topic)
        else:
            _to_2(root, topic)
        for parent in (root, topic):
            parent[:] = sorted(parent, key=lambda child: _PLACES.get(child.tag, len(_PLACES)))
        return xml_bytes(root)


def plain_guid(guid: str | None) -> str:
    return (guid or "").strip("{} \t\r\n").lower()


def valid_guid(guid: str | None) -> str:
    """What is no GUID at all gets one, the same wherever it is referred to."""
    plain = plain_guid(guid)
    is_valid = re.fullmatch(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", plain)
    return plain if is_valid else str(uuid.uuid5(uuid.NAMESPACE_OID, plain))


def _unwrap(source: Element, target: Element, wrapper: str, item: str, flat: str) -> None:
    for node in take(source, wrapper):
        # `Labels` is a wrapper in 3.0 and a label in 2.1, and some tools write all items under the plural.
        for each in node.findall(item) or [node]:
            each.tag = flat
            if len(each) or each.attrib or (each.text or "").strip():
                target.append(each)


def _wrap(source: Element, target: Element, wrapper: str, item: str, flat: str) -> None:
    if items := take(source, flat):
        for each in items:
            each.tag = item
        SubElement(target, wrapper).extend(items)


def _drop_blanks(parent: Element) -> None:
    for child in parent:
        _drop_blanks(child)
    parent[:] = [child for child in parent if len(child) or child.attrib or (child.text or "").strip()]


def _rename_flag(root: Element, old: str, new: str) -> None:
    for node in root.iter():
        if old in node.attrib:
            node.set(new, node.attrib.pop(old))


def _to_3(root: Element, topic: Element) -> None:
    _rename_flag(root, "isExternal", "IsExternal")
    for node in root.iter():
        if "Guid" in node.attrib:
            node.set("Guid", valid_guid(node.get("Guid")))
    for name, unstated in (("TopicType", "Issue"), ("TopicStatus", "Open")):
        topic.set(name, topic.get(name, "").strip() or unstated)
    for header in root.iterfind("Header"):
        _wrap(header, header, "Files", "File", "File")
    for names in _IN_TOPIC:
        _wrap(topic, topic, *names)
    for names in _BESIDE_TOPIC:
        _wrap(root, topic, *names)


def _to_2(root: Element, topic: Element) -> None:
    _rename_flag(root, "IsExternal", "isExternal")
    topic.attrib.pop("ServerAssignedId", None)
    for comment in root.iterfind("Comment"):
        if comment.find("Comment") is None:
            comment.insert(2, Element("Comment"))
