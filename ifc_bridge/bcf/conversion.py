"""Turns a whole BCF into the other version. Within one version nothing is touched."""

from __future__ import annotations

import posixpath
import re
import uuid
from xml.etree.ElementTree import Element, SubElement

from .archive import MARKUP, Archive, StoredTopic
from .markup import plain_guid, valid_guid
from .nodes import add, take, text_of, xml_bytes
from .parsing import parsed
from .viewpoints import converted_viewpoint

_DOCUMENTS = "documents.xml"


def in_version(archive: Archive, version: str) -> Archive:
    if archive.version == version:
        return archive
    files = dict(archive.files)
    topics = [topic._replace(markup=topic.markup.copy(), files=dict(topic.files)) for topic in archive.topics]
    if version == "3.0":
        _register_documents(topics, files)
    else:
        _point_at_documents(topics, files)
    for topic in topics:
        topic.files[MARKUP] = topic.markup.written(version)
        for name, content in topic.files.items():
            if content and name.lower().endswith(".bcfv"):
                topic.files[name] = converted_viewpoint(parsed(content), version)
    if version == "3.0":
        taken = {topic.folder for topic in topics}
        for place, topic in enumerate(topics):
            if (folder := valid_guid(topic.markup.guid)) not in taken:
                taken.add(folder)
                topics[place] = topic._replace(folder=folder)
    return Archive(archive.name, version, topics, files)


def _register_documents(topics: list[StoredTopic], files: dict[str, bytes]) -> None:
    """BCF 2.1 refers to a document by its path. 3.0 keeps it under a GUID, and its name in a register."""
    names: dict[str, str] = {}
    inside = files | {f"{topic.folder}/{name}": content for topic in topics for name, content in topic.files.items()}
    for topic in topics:
        for place, reference in enumerate(topic.markup.topic.iterfind("DocumentReference")):
            target = text_of(reference, "ReferencedDocument")
            take(reference, "ReferencedDocument")
            reference.attrib = {"Guid": valid_guid(reference.get("Guid") or f"{topic.folder} {place}")}
            path = posixpath.normpath(posixpath.join(topic.folder, target.replace("\\", "/")))
            description = take(reference, "Description")
            if path in inside:
                guid = str(uuid.uuid5(uuid.NAMESPACE_OID, path))
                files[f"documents/{guid}"], names[guid] = inside[path], posixpath.basename(path)
                if path.startswith("documents/"):
                    files.pop(path, None)
                add(reference, "DocumentGuid", guid)
            elif target:
                add(reference, "Url", target)
            reference.extend(description)
    if names:
        root = Element("DocumentInfo")
        register = SubElement(root, "Documents")
        for guid, name in names.items():
            add(SubElement(register, "Document", Guid=guid), "Filename", name)
        files[_DOCUMENTS] = xml_bytes(root)


def _point_at_documents(topics: list[StoredTopic], files: dict[str, bytes]) -> None:
    register = files.pop(_DOCUMENTS, None)
    stored = {name.lower(): name for name in files}
    paths: dict[str, str] = {}
    for document in parsed(register).iter("Document") if register else ():
        guid = plain_guid(document.get("Guid"))
        if name := stored.pop(f"documents/{guid}", None):
            own_name = re.sub(r"[^\w. -]", "_", text_of(document, "Filename"))[-100:].strip(". ") or "document"
            paths[guid] = f"documents/{valid_guid(guid)}/{own_name}"
            files[paths[guid]] = files.pop(name)
    for topic in topics:
        for reference in topic.markup.topic.iterfind("DocumentReference"):
            url, guid = text_of(reference, "Url"), plain_guid(text_of(reference, "DocumentGuid"))
            description = take(reference, "Description")
            del reference[:]
            reference.set("isExternal", "false" if guid in paths else "true")
            add(reference, "ReferencedDocument", f"../{paths[guid]}" if guid in paths else url or guid)
            reference.extend(description)
