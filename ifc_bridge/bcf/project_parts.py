"""The files at the root of a BCF: its version, its project, and the values that its topics may take."""

from __future__ import annotations

import uuid
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement

from ...checks.record import Record
from .markup import Markup
from .nodes import add, text_of, texts_of, xml_bytes
from .parsing import parsed

TOPIC_TYPE = "Error"
OPEN, CLOSED, REOPENED, MISSING = "Open", "Closed", "ReOpened", "Missing"

_PROJECT, _SCHEMA, _EXTENSIONS = "project.bcfp", "extensions.xsd", "extensions.xml"
# By its type in BCF 2.1, what 3.0 calls each list and its items.
_LISTS = {
    "TopicType": ("TopicTypes", "TopicType"),
    "TopicStatus": ("TopicStatuses", "TopicStatus"),
    "Priority": ("Priorities", "Priority"),
    "TopicLabel": ("TopicLabels", "TopicLabel"),
    "UserIdType": ("Users", "User"),
    "SnippetType": ("SnippetTypes", "SnippetType"),
    "Stage": ("Stages", "Stage"),
}


def root_files(
    record: Record, topics: Sequence[Markup], earlier: Mapping[str, bytes], version: str
) -> dict[str, bytes]:
    """`earlier` is what the previous BCF had outside its topics; all else of it is carried over."""
    values = _values(topics, earlier, version)
    stated = Element("Version", VersionId=version)
    if version == "2.1":
        add(stated, "DetailedVersion", version)
    parts = {"bcf.version": stated, _PROJECT: _project(record, earlier.get(_PROJECT), version)}
    parts |= {_SCHEMA: _schema(values)} if version == "2.1" else {_EXTENSIONS: _extensions(values)}
    kept = {name: content for name, content in earlier.items() if name.lower() not in (_PROJECT, _SCHEMA, _EXTENSIONS)}
    return {name: xml_bytes(root) for name, root in parts.items()} | kept


def _project(record: Record, earlier: bytes | None, version: str) -> Element:
    root = Element("ProjectExtension" if version == "2.1" else "ProjectInfo")
    name = record.models[0].file if record.models else ""
    identity = str(uuid.uuid5(uuid.NAMESPACE_OID, (record.models[0].project if record.models else None) or name))
    project = parsed(earlier).find("Project") if earlier else None
    if project is not None and project.get("ProjectId", "").strip():
        identity, name = project.attrib["ProjectId"], text_of(project, "Name") or name
    node = SubElement(root, "Project", ProjectId=identity)
    if name:
        add(node, "Name", name)
    if version == "2.1":
        add(root, "ExtensionSchema", _SCHEMA)
    return root


def _values(topics: Sequence[Markup], earlier: Mapping[str, bytes], version: str) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {name: [] for name in _LISTS}
    if content := earlier.get(_SCHEMA):
        for kind in parsed(content).iter("simpleType"):
            values.get(kind.get("name", ""), []).extend(node.get("value", "") for node in kind.iter("enumeration"))
    if content := earlier.get(_EXTENSIONS):
        root = parsed(content)
        for name, path in _LISTS.items():
            values[name] += texts_of(root, "/".join(path))
    values["TopicType"].append(TOPIC_TYPE)
    values["TopicStatus"] += (OPEN, "In Progress", "Resolved", CLOSED, REOPENED, MISSING)
    # In 2.1 a list of users shuts out everybody else, so none is begun.
    users = (
        ("AssignedTo", "CreationAuthor", "ModifiedAuthor", "Author") if values["UserIdType"] or version == "3.0" else ()
    )
    for markup in topics:
        topic = markup.topic
        values["TopicType"].append(topic.get("TopicType", "").strip() or ("Issue" if version == "3.0" else ""))
        values["TopicStatus"].append(markup.status)
        values["SnippetType"] += (node.get("SnippetType", "") for node in topic.iterfind("BimSnippet"))
        for name, tag in (("Priority", "Priority"), ("TopicLabel", "Labels"), ("Stage", "Stage")):
            values[name] += texts_of(topic, tag)
        values["UserIdType"] += (user for tag in users for user in texts_of(markup.root, f".//{tag}"))
    listed = {name: [value for value in dict.fromkeys(own) if value.strip()] for name, own in values.items()}
    return {name: own for name, own in listed.items() if own}


def _schema(values: Mapping[str, Sequence[str]]) -> Element:
    schema = Element("xs:schema", {"xmlns:xs": "http://www.w3.org/2001/XMLSchema"})
    redefine = SubElement(schema, "xs:redefine", schemaLocation="markup.xsd")
    for name, own in values.items():
        # The published markup.xsd has no such type to redefine.
        if name != "SnippetType":
            restriction = SubElement(SubElement(redefine, "xs:simpleType", name=name), "xs:restriction", base=name)
            for value in own:
                SubElement(restriction, "xs:enumeration", value=value)
    return schema


def _extensions(values: Mapping[str, Sequence[str]]) -> Element:
    root = Element("Extensions")
    for name, own in values.items():
        wrapper = SubElement(root, _LISTS[name][0])
        for value in own:
            add(wrapper, _LISTS[name][1], value)
    return root
