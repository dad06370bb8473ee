"""The viewpoint, in BCF 2.1, and the snapshot of each topic."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from gettext import NullTranslations
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from ...checks.record import Location
from ..bcf.nodes import add
from ..geometry.vectors import Floats
from ..structure import Structure, global_id
from .camera import Camera, aimed_at
from .scene import Scene
from .topics import MOST_AROUND, Topic, viewpoint_guid

# ARGB: opaque red, and a see-through grey for the concrete around it.
_AT_FAULT, _AROUND = "FFDE2626", "40C8C8C8"
IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")


def views(
    topics: list[Topic], structure: Structure, language: NullTranslations, progress: Callable[[int, int], None]
) -> Iterator[tuple[Topic, Element, bytes]]:
    if not topics:
        return
    from .canvas import png
    from .snapshot import snapshot

    scene, drawn = Scene(structure), []
    # Pillow compresses one picture while the next is drawn.
    with ThreadPoolExecutor(1) as compressor:
        for topic in topics:
            location = scene.location_of(topic.governing)
            camera = aimed_at(location, structure.origin)
            picture = compressor.submit(png, snapshot(scene, topic, location, camera, language))
            drawn.append((topic, _viewpoint(topic, location, camera, structure.origin), picture))
            progress(len(drawn), len(topics))
    yield from ((topic, viewpoint, picture.result()) for topic, viewpoint, picture in drawn)


def _viewpoint(topic: Topic, location: Location, camera: Camera, origin: Floats) -> Element:
    root = Element("VisualizationInfo", Guid=viewpoint_guid(topic.guid))
    selected = _guids(topic.selected)
    # A result names its subject first; what follows may be bars beyond the selection.
    subjects = (e for result in topic.results for e in result.elements if e not in result.at_fault)
    around = [guid for guid in _guids(subjects) if guid not in selected][:MOST_AROUND]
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
    add(perspective, "FieldOfView", f"{camera.field_of_view:g}")
    if location.measured_to_mm not in (None, location.point_mm):
        lines = SubElement(root, "Lines")
        for start, end in pairwise(np.array(location.path) / 1000):
            line = SubElement(lines, "Line")
            _vector(line, "StartPoint", start)
            _vector(line, "EndPoint", end)
    if camera.cut is not None:
        # The direction of a clipping plane points into the half that is hidden.
        plane = SubElement(SubElement(root, "ClippingPlanes"), "ClippingPlane")
        _vector(plane, "Location", (camera.cut.origin + origin) / 1000)
        _vector(plane, "Direction", -camera.cut.axes[2])
    return root


def _guids(elements: Iterable[str]) -> list[str]:
    """A malformed GlobalId would make the whole file invalid, and no viewer could find it."""
    return [guid for guid in dict.fromkeys(map(global_id, elements)) if IFC_GUID.fullmatch(guid)]


def _list(parent: Element, guids: Iterable[str]) -> None:
    for guid in guids:
        SubElement(parent, "Component", IfcGuid=guid)


def _vector(parent: Element, tag: str, vector: Floats) -> None:
    node = SubElement(parent, tag)
    for axis, value in zip("XYZ", vector.tolist(), strict=True):
        add(node, axis, f"{round(value, 9) + 0.0:.9f}")
