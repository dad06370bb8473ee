"""Reads XML from elsewhere: without namespaces, to a limited depth, and never following an entity."""

from __future__ import annotations

import codecs
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...checks.errors import BadValue
from ...checks.text import Text

MOST_DEPTH = 64


def parsed(data: bytes) -> Element:
    """Raises BadValue with the cause."""
    if not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and b"\0" not in data[:4]:
        data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    try:
        return _tree(data, None)
    except BadValue:
        raise
    # The last two stand for an encoding that the parser does not know.
    except (expat.ExpatError, LookupError, ValueError) as error:
        fault = BadValue(Text("it is not well-formed XML (line {n})", n=getattr(error, "lineno", 1)))
    try:
        # .NET's string writer declares UTF-16, whatever the text is then saved as.
        return _tree(data, "utf-8")
    except expat.ExpatError:
        raise fault from None


def _tree(data: bytes, encoding: str | None) -> Element:
    builder, depth = TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MOST_DEPTH:
            raise BadValue(Text("its XML is nested more than {n} deep", n=MOST_DEPTH))
        builder.start(tag.rpartition(" ")[2], {name: value for name, value in attributes.items() if " " not in name})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(" ")[2])

    def refuse(*_: object) -> None:
        raise BadValue(Text("it has a DOCTYPE, which could declare entities"))

    parser = expat.ParserCreate(encoding, " ")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    parser.Parse(data, True)
    return builder.close()
