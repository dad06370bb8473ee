"""Turns a viewpoint of one BCF version into one of the other."""

from __future__ import annotations

from contextlib import suppress
from xml.etree.ElementTree import Element, SubElement

from .markup import valid_guid
from .nodes import add, put, take, xml_bytes

# That of our snapshots; BCF 2.1 does not state one.
_ASPECT_RATIO = 4 / 3
_CAMERAS = ("OrthogonalCamera", "PerspectiveCamera")
_ORDER = ("Components", *_CAMERAS, "Lines", "ClippingPlanes", "Bitmap", "Bitmaps")


def converted_viewpoint(root: Element, version: str) -> bytes:
    """`root` is in the other version, and is changed."""
    if version == "3.0":
        _to_3(root)
    else:
        _to_2(root)
    root[:] = sorted(root, key=lambda child: _ORDER.index(child.tag) if child.tag in _ORDER else len(_ORDER))
    return xml_bytes(root)


def _cameras(root: Element) -> list[Element]:
    return [child for child in root if child.tag in _CAMERAS]


def _visibility(components: Element) -> Element:
    found = components.find("Visibility")
    if found is None:
        found = Element("Visibility", DefaultVisibility="true")
        colouring = take(components, "Coloring")
        components.extend([found, *colouring])
    return found


def _to_3(root: Element) -> None:
    root.set("Guid", valid_guid(root.get("Guid")))
    for components in root.iterfind("Components"):
        for hints in take(components, "ViewSetupHints"):
            _visibility(components).insert(0, hints)
        for colour in components.iterfind("Coloring/Color"):
            if listed := take(colour, "Component"):
                SubElement(colour, "Components").extend(listed)
    for component in root.iter("Component"):
        component[:] = [child for child in component if (child.text or "").strip()]
    # BCF 3.0 demands exactly one camera.
    if root.find("PerspectiveCamera") is not None:
        take(root, "OrthogonalCamera")
    for camera in _cameras(root) or [_camera_on_the_origin(root)]:
        if camera.find("AspectRatio") is None:
            add(camera, "AspectRatio", f"{_ASPECT_RATIO:.6f}")
    if bitmaps := take(root, "Bitmap"):
        SubElement(root, "Bitmaps").extend(bitmaps)
        for kind in root.findall("Bitmaps/Bitmap/Bitmap"):
            kind.tag, kind.text = "Format", (kind.text or "").lower()


def _camera_on_the_origin(root: Element) -> Element:
    camera = SubElement(root, "PerspectiveCamera")
    for name, vector in (("ViewPoint", (0, -40, 30)), ("Direction", (0, 0.8, -0.6)), ("UpVector", (0, 0.6, 0.8))):
        node = SubElement(camera, f"Camera{name}")
        for axis, value in zip("XYZ", vector, strict=True):
            add(node, axis, str(value))
    add(camera, "FieldOfView", "60")
    return camera


def _to_2(root: Element) -> None:
    for components in root.iterfind("Components"):
        visibility = _visibility(components)
        # The default of 3.0; 2.1 has none.
        visibility.attrib.setdefault("DefaultVisibility", "false")
        components[:0] = take(visibility, "ViewSetupHints")
        for colour in components.iterfind("Coloring/Color"):
            colour[:] = list(colour.iter("Component"))
            colour.set("Color", colour.get("Color", "").upper())
    # BCF 2.1 allows no empty list.
    for parent in root.findall(".//Coloring") + list(root.iter()):
        parent[:] = [
            c for c in parent if len(c) or c.tag not in ("Selection", "Exceptions", "Color", "Coloring", "Lines")
        ]
    for camera in _cameras(root):
        take(camera, "AspectRatio")
        with suppress(ValueError):
            put(camera, "FieldOfView", f"{min(max(float(camera.findtext('FieldOfView', '')), 45), 60):g}")
    for bitmaps in take(root, "Bitmaps"):
        for kind in bitmaps.findall("Bitmap/Format"):
            kind.tag, kind.text = "Bitmap", (kind.text or "").upper()
        root.extend(bitmaps)
