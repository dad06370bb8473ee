"""Builds the page as a tree, so that users' text is escaped wherever it stands."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias
from xml.etree.ElementTree import Element, tostring

Content: TypeAlias = "Element | str | Iterable[Content] | None"


def html(tag: str, *content: Content, **attributes: str | None) -> Element:
    """`class_` and `data_key` give the attributes `class` and `data-key`. What is None is left out."""
    node = Element(tag)
    for name, value in attributes.items():
        if value is not None:
            node.set(name.rstrip("_").replace("_", "-"), value)
    _append(node, content)
    return node


def _append(node: Element, content: Iterable[Content]) -> None:
    for part in content:
        if isinstance(part, Element):
            node.append(part)
        elif isinstance(part, str):
            if len(node):
                node[-1].tail = (node[-1].tail or "") + part
            else:
                node.text = (node.text or "") + part
        elif part is not None:
            _append(node, part)


def document(root: Element) -> bytes:
    """The text of a script or style element is written as it is."""
    return f"<!DOCTYPE html>\n{tostring(root, encoding='unicode', method='html')}\n".encode(errors="replace")
