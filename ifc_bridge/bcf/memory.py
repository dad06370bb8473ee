"""What a topic remembers of its findings.

It stands in a reference link of the markup, because other tools keep that and drop files that they do not know.
"""

from __future__ import annotations

import base64
import json
import zlib
from collections import Counter
from functools import cache
from typing import Literal, NamedTuple

from pydantic import TypeAdapter

from ...checks.record import Record, Result
from ..writing.topics import blamed
from .markup import Markup
from .nodes import add, legal, texts_of

_LINK = "urn:ifcrete:findings:1:"
_LONGEST = 4_000_000


class Remembered(NamedTuple):
    """A failure, as the last review left it."""

    subject: str
    state: Literal["open", "fixed", "missing", "not-verified"]
    # An element at fault.
    witness: str
    # How many bars or dowels the subject had when it failed. None if it is no member or joint, or if nobody knows.
    parts: int | None
    name: str = ""

    @property
    def label(self) -> str:
        return self.name or self.witness


class Memory(NamedTuple):
    check: str
    findings: tuple[Remembered, ...]
    # As in the record, when the findings failed.
    inputs: tuple[str, ...] = ()
    # Checksums of what we wrote, to tell when a person has changed it.
    title: int | None = None
    description: int | None = None


def checksum(text: str) -> int:
    """Tools change line ends and spaces as they please."""
    return zlib.crc32("".join(legal(text).split()).encode())


def subject_of(result: Result) -> str:
    return result.subject or "+".join(sorted(result.elements))


def remembered(result: Result, parts: int | None) -> Remembered:
    return Remembered(subject_of(result), "open", "".join(blamed(result)[:1]), parts, result.subject_name)


def parts_by_subject(record: Record) -> dict[str, int]:
    """The number of bars in each element, and of dowels in each joint."""
    counts = {element.id: element.count or 1 for element in record.elements}
    hosted = Counter[str]()
    for element in record.elements:
        hosted[element.host or ""] += counts[element.id]
    return {element: hosted[element] for element in counts} | {joint.id: len(joint.dowels) for joint in record.joints}


def remember(markup: Markup, memory: Memory) -> None:
    packed = base64.urlsafe_b64encode(zlib.compress(legal(json.dumps(memory, ensure_ascii=False)).encode()))
    markup.topic[:] = [n for n in markup.topic if n.tag != "ReferenceLink" or _LINK not in (n.text or "")]
    add(markup.topic, "ReferenceLink", _LINK + packed.decode().rstrip("="))


def memory_in(markup: Markup) -> Memory | None:
    """None also where a tool has cut the link short."""
    for link in texts_of(markup.topic, "ReferenceLink"):
        if link.startswith(_LINK):
            stream = zlib.decompressobj()
            try:
                text = stream.decompress(base64.urlsafe_b64decode(link.removeprefix(_LINK) + "=="), _LONGEST)
                return _reader().validate_json(text) if stream.eof else None
            except (ValueError, zlib.error):
                return None
    return None


@cache
def _reader() -> TypeAdapter[Memory]:
    return TypeAdapter(Memory)
