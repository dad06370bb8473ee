"""issues.bcf: the failures of a review, and all that the BCF of the previous meeting held."""

from __future__ import annotations

import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from gettext import NullTranslations

from ...checks.record import Record, Result
from ..bcf.archive import Archive, StoredTopic
from ..bcf.conversion import in_version
from ..bcf.nodes import xml_bytes
from ..bcf.project_parts import root_files
from ..bcf.threads import Meeting, first_meeting
from ..bcf.viewpoints import converted_viewpoint
from ..structure import Structure
from .topic_folder import Occasion, topic_folder
from .views import views


def bcf_archive(
    record: Record,
    structure: Structure,
    language: NullTranslations,
    progress: Callable[[int, int], None] = lambda done, total: None,
    *,
    meeting: Meeting | None = None,
    version: str = "2.1",
) -> bytes:
    meeting = meeting or first_meeting(record)
    given = meeting.previous or Archive("", version, [], {})
    previous = in_version(given, version)
    carried = {before.folder: after for before, after in zip(given.topics, previous.topics, strict=True)}
    drawn = {
        topic.guid: (xml_bytes(view) if version == "2.1" else converted_viewpoint(view, version), picture)
        for topic, view, picture in views([t.topic for t in meeting.threads if t.topic], structure, language, progress)
    }
    evidence: dict[str, list[Result]] = defaultdict(list)
    for result in record.results:
        if result.topic and result.topic_state in ("fixed", "not-verified"):
            evidence[result.topic].append(result)
    occasion = Occasion(record, language, version, datetime.now(UTC).isoformat(timespec="seconds"), evidence)
    topics: list[StoredTopic] = []
    for index, thread in enumerate(meeting.threads, start=1):
        stored = carried.pop(thread.earlier.stored.folder) if thread.earlier else None
        topics.append(topic_folder(thread, stored, index, drawn.get(thread.guid), occasion))
    topics += carried.values()
    return _zipped(root_files(record, [topic.markup for topic in topics], previous.files, version), topics)


def _zipped(at_the_root: Mapping[str, bytes], topics: list[StoredTopic]) -> bytes:
    entries = dict(at_the_root)
    for topic in topics:
        folder = topic.folder
        # Only a faulty BCF has a topic in a folder named after another.
        while f"{folder}/" in entries:
            folder += "_"
        entries |= {f"{folder}/{name}": content for name, content in {"": b"", **topic.files}.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in entries.items():
            packed = name.lower().endswith(("/", ".png", ".jpg"))
            archive.writestr(name, content, zipfile.ZIP_STORED if packed else zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
