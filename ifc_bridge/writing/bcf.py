"""issues.bcf: the failures of a review as BCF 2.1."""

from __future__ import annotations

import io
import re
import uuid
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from gettext import NullTranslations
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ...checks.record import Location, Record
from ..geometry.vectors import Floats
from ..structure import Structure, global_id
from .camera import Camera, aimed_at
from .scene import Scene
from .standing import shortened
from .topics import Topic, topics_of

_AUTHOR = "Ifcrete"
_TYPE, _STATUSES = "Error", ("Open", "In Progress", "Resolved", "Closed")
# ARGB: opaque red, and a see-through grey for the concrete around it.
_AT_FAULT, _AROUND = "FFDE2626", "40C8C8C8"
_MOST_AROUND = 90
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")
_ILLEGAL_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def bcf_archive(
    record: Record,
    structure: Structure,
    language: NullTranslations,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> bytes:
    topics, now = topics_of(record), datetime.now(UTC)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("bcf.version", _xml(_version()))
        archive.writestr("project.bcfp", _xml(_project(record)))
        archive.writestr("extensions.xsd", _xml(_extensions(topics)))
        for index, (topic, viewpoint, picture) in enumerate(_views(topics, structure, language, progress), start=1):
            archive.writestr(f"{topic.guid}/", b"", zipfile.ZIP_STORED)
            archive.writestr(f"{topic.guid}/markup.bcf", _xml(_markup(topic, index, record, now, language)))
            archive.writestr(f"{topic.guid}/viewpoint.bcfv", _xml(viewpoint))
            archive.writestr(f"{topic.guid}/snapshot.png", picture, zipfile.ZIP_STORED)
    return buffer.getvalue()


def _views(
    topics: list[Topic], structure: Structure, language: NullTranslations, progress: Callable[[int, int], None]
) -> Iterator[tuple[Topic, Element, bytes]]:
    if not topics:
        return
    from .canvas import png
    from .snapshot import snapshot

    scene, views = Scene(structure), []
    # Pillow compresses one picture while the next is drawn.
    with ThreadPoolExecutor(1) as compressor:
        for topic in topics:
            location = scene.location_of(topic.governing)
            camera = aimed_at(location, structure.origin)
            picture = compressor.submit(png, snapshot(scene, topic, location, camera, topic.title.render(language)))
            views.append((topic, _viewpoint(topic, location, camera, structure.origin), picture))
            progress(len(views), len(topics))
    yield from ((topic, viewpoint, picture.result()) for topic, viewpoint, picture in views)


def _version() -> Element:
    version = Element("Version", VersionId="2.1")
    _add(version, "DetailedVersion", "2.1")
    return version


def _project(record: Record) -> Element:
    root = Element("ProjectExtension")
    if record.models:
        first = record.models[0]
        identity = uuid.uuid5(uuid.NAMESPACE_OID, first.project or first.file)
        _add(SubElement(root, "Project", ProjectId=str(identity)), "Name", first.file)
    _add(root, "ExtensionSchema", "extensions.xsd")
    return root


def _extensions(topics: Iterable[Topic]) -> Element:
    schema = Element("xs:schema", {"xmlns:xs": "http://www.w3.org/2001/XMLSchema"})
    redefine = SubElement(schema, "xs:redefine", schemaLocation="markup.xsd")
    labels = sorted({topic.governing.check for topic in topics})
    for name, values in (("TopicType", [_TYPE]), ("TopicStatus", _STATUSES), ("TopicLabel", labels)):
        restriction = SubElement(SubElement(redefine, "xs:simpleType", name=name), "xs:restriction", base=name)
        for value in values:
            SubElement(restriction, "xs:enumeration", value=value)
    return schema


def _markup(topic: Topic, index: int, record: Record, now: datetime, language: NullTranslations) -> Element:
    markup = Element("Markup")
    if record.models:
        header = SubElement(markup, "Header")
        for model in record.models:
            project = {"IfcProject": model.project} if model.project and _IFC_GUID.fullmatch(model.project) else {}
            _add(SubElement(header, "File", project, isExternal="true"), "Filename", model.file)
    entry = SubElement(markup, "Topic", Guid=str(topic.guid), TopicType=_TYPE, TopicStatus=_STATUSES[0])
    _add(entry, "Title", shortened(" ".join(topic.title.render(language).split()), 200))
    _add(entry, "Index", str(index))
    _add(entry, "Labels", topic.governing.check)
    _add(entry, "CreationDate", now.isoformat(timespec="seconds"))
    _add(entry, "CreationAuthor", _AUTHOR)
    _add(entry, "Description", topic.description.render(language))
    viewpoints = SubElement(markup, "Viewpoints", Guid=_viewpoint_guid(topic))
    _add(viewpoints, "Viewpoint", "viewpoint.bcfv")
    _add(viewpoints, "Snapshot", "snapshot.png")
    return markup


def _viewpoint_guid(topic: Topic) -> str:
    return str(uuid.uuid5(topic.guid, "viewpoint"))


def _viewpoint(topic: Topic, location: Location, camera: Camera, origin: Floats) -> Element:
    root = Element("VisualizationInfo", Guid=_viewpoint_guid(topic))
    selected = _guids(topic.selected)
    # A result names its subject first; what follows may be bars beyond the selection.
    subjects = (e for result in topic.results for e in result.elements if e not in result.at_fault)
    around = [guid for guid in _guids(subjects) if guid not in selected][:_MOST_AROUND]
    components = SubElement(root, "Components")
    hidden: dict[str, str] = dict.fromkeys(("SpacesVisible", "SpaceBoundariesVisible", "OpeningsVisible"), "false")
    SubElement(components, "ViewSetupHints", hidden)
    if selected:
        _list(SubElement(components, "Selection"), selected)
    SubElement(components, "Visibility", DefaultVisibility="true")
    if selected or around:
        colouring = SubElement(components, "Coloring")
        for colour, guids in ((_AT_FAULT, selected), (_AROUND, around)):
            if guids:
                _list(SubElement(colouring, "Color", Color=colour), guids)

    perspective = SubElement(root, "PerspectiveCamera")
    _vector(perspective, "CameraViewPoint", (camera.frame.origin + origin) / 1000)
    _vector(perspective, "CameraDirection", camera.direction)
    _vector(perspective, "CameraUpVector", camera.up)
    _add(perspective, "FieldOfView", f"{camera.field_of_view:g}")
    if location.measured_to_mm not in (None, location.point_mm):
        line = SubElement(SubElement(root, "Lines"), "Line")
        _vector(line, "StartPoint", np.array(location.point_mm) / 1000)
        _vector(line, "EndPoint", np.array(location.measured_to_mm) / 1000)
    if camera.cut is not None:
        # The direction of a clipping plane points into the half that is hidden.
        plane = SubElement(SubElement(root, "ClippingPlanes"), "ClippingPlane")
        _vector(plane, "Location", (camera.cut.origin + origin) / 1000)
        _vector(plane, "Direction", -camera.cut.axes[2])
    return root


def _guids(elements: Iterable[str]) -> list[str]:
    """A malformed GlobalId would make the whole file invalid, and no viewer could find it."""
    return [guid for guid in dict.fromkeys(map(global_id, elements)) if _IFC_GUID.fullmatch(guid)]


def _list(parent: Element, guids: Iterable[str]) -> None:
    for guid in guids:
        SubElement(parent, "Component", IfcGuid=guid)


def _vector(parent: Element, tag: str, vector: Floats) -> None:
    node = SubElement(parent, tag)
    for axis, value in zip("XYZ", vector.tolist(), strict=True):
        _add(node, axis, f"{round(value, 9) + 0.0:.9f}")


def _add(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _ILLEGAL_IN_XML.sub("\ufffd", text)


def _xml(root: Element) -> bytes:
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode").encode() + b"\n"
