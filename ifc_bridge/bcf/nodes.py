"""Builds and writes the XML of a BCF."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

_ILLEGAL_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def legal(text: str) -> str:
    return _ILLEGAL_IN_XML.sub("\ufffd", text)


def add(parent: Element, tag: str, text: str) -> Element:
    node = SubElement(parent, tag)
    node.text = legal(text)
    return node


def put(parent: Element, tag: str, text: str) -> None:
    """Replaces any earlier child of that tag."""
    take(parent, tag)
    add(parent, tag, text)


def take(parent: Element, tag: str) -> list[Element]:
    """Removes the children of that tag, and returns them."""
    taken = [child for child in parent if child.tag == tag]
    parent[:] = [child for child in parent if child.tag != tag]
    return taken


def text_of(parent: Element, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def texts_of(parent: Element, path: str) -> list[str]:
    return [text for node in parent.iterfind(path) if (text := (node.text or "").strip())]


def xml_bytes(root: Element) -> bytes:
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode").encode() + b"\n"
