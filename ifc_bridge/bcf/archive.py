"""Reads a BCF 2.1 or 3.0 into memory, within limits. A name in it is only ever a key, never a path on the disk."""

from __future__ import annotations

import io
import re
import struct
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...checks.errors import BadValue, ReviewError, system_cause
from ...checks.text import Text
from .markup import VERSIONS, Markup
from .nodes import text_of
from .parsing import parsed

MOST_MB = 512
MOST_XML_MB = 32
MOST_ENTRIES = 100_000
MOST_TAGS = 4_000_000

MARKUP = "markup.bcf"
_VERSION = "bcf.version"
_DIRECTORY_ENTRY = b"PK\x01\x02"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OverflowError, RuntimeError, ValueError, OSError)


class StoredTopic(NamedTuple):
    folder: str
    markup: Markup
    # All in its folder, as it came.
    files: dict[str, bytes]


class Archive(NamedTuple):
    name: str
    version: str
    topics: list[StoredTopic]
    # What lies outside the topics' folders.
    files: dict[str, bytes]


def read_bcf(path: Path) -> Archive:
    """Any fault is a ReviewError that names the file and the cause."""
    try:
        if path.is_dir():
            raise BadValue(Text("it is a folder; name the .bcf file"))
        _limit_size(path.stat().st_size)
        return archive_in(path.read_bytes(), path.name)
    except OSError as error:
        cause = system_cause(error)
    except BadValue as error:
        cause = error.text
    raise ReviewError(Text("{file} cannot be read: {cause}.", file=str(path), cause=cause))


def archive_in(data: bytes, name: str) -> Archive:
    """Raises BadValue with the cause."""
    files = _unpacked(data)
    folders: dict[str, dict[str, bytes]] = {
        entry.partition("/")[0]: {} for entry in files if entry.partition("/")[2].lower() == MARKUP
    }
    others = {}
    for entry, content in files.items():
        folder, _, inside = entry.partition("/")
        if inside and folder in folders:
            folders[folder][MARKUP if inside.lower() == MARKUP else inside] = content
        else:
            others[entry] = content
    stated = _stated_version(others.pop(_VERSION, None))
    if not stated and not folders:
        raise BadValue(Text("it is not a BCF archive"))
    topics = [StoredTopic(folder, _markup(f"{folder}/{MARKUP}", own[MARKUP]), own) for folder, own in folders.items()]
    # What is only copied or converted later must not stop a review at its very end.
    for entry, content in files.items():
        if content and _is_xml(entry) and not entry.lower().endswith(MARKUP):
            _part(entry, content)
    return Archive(name, stated or max(topic.markup.version for topic in topics), topics, others)


def _limit_size(size: int) -> None:
    if size > MOST_MB << 20:
        raise BadValue(Text("it unpacks to more than {n} MB", n=MOST_MB))


def _is_xml(entry: str) -> bool:
    name = entry.lower()
    at_the_root = (_VERSION, "project.bcfp", "extensions.xsd", "extensions.xml", "documents.xml")
    return name in at_the_root or name.endswith((f"/{MARKUP}", ".bcfv"))


def _unpacked(data: bytes) -> dict[str, bytes]:
    # Opening an archive of millions of entries would itself take long.
    if data.count(_DIRECTORY_ENTRY) > MOST_ENTRIES:
        raise BadValue(Text("it has more than {n} entries", n=MOST_ENTRIES))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = _entries(archive)
            _limit_size(sum(entry.file_size for entry in entries.values()))
            files = {name: _content(archive, name, entry) for name, entry in entries.items()}
    except BadValue:
        raise
    except _ZIP_FAULTS:
        raise BadValue(Text("it is not a whole zip archive")) from None
    if sum(content.count(b"<") for name, content in files.items() if _is_xml(name)) > MOST_TAGS:
        raise BadValue(Text("it has more than {n} XML tags", n=MOST_TAGS))
    return files


def _entries(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    entries = {}
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")
        parts = [part for part in name.split("/") if part not in ("", ".")]
        if ".." in parts or re.match(r"/*[A-Za-z]:", name):
            raise BadValue(Text("its entry “{name}” points outside the archive", name=name))
        if parts and not name.endswith("/") and parts[0] != "__MACOSX":
            entries["/".join(parts)] = entry
    # Somebody who unpacks a BCF and packs it again gets all of it inside one folder.
    top = min((name for name in entries if name.rpartition("/")[2] == _VERSION), key=len, default=_VERSION)
    return {name.removeprefix(top.removesuffix(_VERSION)): entry for name, entry in entries.items()}


def _content(archive: zipfile.ZipFile, name: str, entry: zipfile.ZipInfo) -> bytes:
    if _is_xml(name) and entry.file_size > MOST_XML_MB << 20:
        raise _in_part(name, Text("it unpacks to more than {n} MB", n=MOST_XML_MB))
    # Only these two methods stop unpacking at the size that is asked for.
    if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _in_part(name, Text("it is encrypted, or packed by another method than Deflate"))
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def _in_part(name: str, cause: Text) -> BadValue:
    return BadValue(Text("{place}: {cause}", place=name, cause=cause))


def _part(name: str, content: bytes) -> Element:
    try:
        return parsed(content)
    except BadValue as error:
        raise _in_part(name, error.text) from None


def _markup(name: str, content: bytes) -> Markup:
    root = _part(name, content)
    if root.find("Topic") is None:
        raise _in_part(name, Text("it holds no topic"))
    markup = Markup(root)
    if not markup.guid:
        markup.topic.set("Guid", name.partition("/")[0])
    return markup


def _stated_version(content: bytes | None) -> str | None:
    if not content:
        return None
    root = _part(_VERSION, content)
    stated = root.get("VersionId", "").strip() or text_of(root, "DetailedVersion")
    version = next((version for version in VERSIONS if f"{stated}.0".startswith(version)), None)
    if stated and version is None:
        raise BadValue(Text("it is BCF {version}; export it as BCF 2.1 or 3.0", version=stated[:20]))
    return version
