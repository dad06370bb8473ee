"""The files of one topic of ours: what the review says, written over what people have added since the last."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from gettext import NullTranslations
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from ...checks.record import Record, Result
from ...checks.text import Joined, Text
from ..bcf.archive import MARKUP, StoredTopic
from ..bcf.markup import AUTHOR, Markup, plain_guid
from ..bcf.memory import Memory, Remembered, checksum, remember, subject_of
from ..bcf.nodes import add, put, take, text_of, texts_of
from ..bcf.project_parts import TOPIC_TYPE
from ..bcf.threads import Thread
from .standing import STATE_WORDS, shortened, state_tally
from .topics import Topic, viewpoint_guid
from .views import IFC_GUID

_WAIVED = "waived"
_MOST_NAMED = 20


class Occasion(NamedTuple):
    record: Record
    language: NullTranslations
    version: str
    now: str
    # By topic, the results that no longer fail.
    evidence: Mapping[str, Sequence[Result]]


def topic_folder(
    thread: Thread, stored: StoredTopic | None, index: int, view: tuple[bytes, bytes] | None, occasion: Occasion
) -> StoredTopic:
    """`view` is the viewpoint and the snapshot of the topic's failures, if it has any."""
    if stored and thread.earlier and thread.topic is None and thread.memory.findings == thread.earlier.memory.findings:
        return stored
    markup = stored.markup.copy() if stored else _blank(occasion.now)
    files, memory = {MARKUP: b"", **(stored.files if stored else {})}, thread.memory
    markup.topic.attrib |= {"Guid": str(thread.guid), "TopicStatus": thread.status}
    markup.topic.attrib.setdefault("TopicType", TOPIC_TYPE)
    if thread.topic is not None and view is not None:
        memory = _describe(markup, thread.topic, memory, occasion)
        put(markup.topic, "Index", str(index))
        _show(markup, files, viewpoint_guid(thread.guid), view)
    if thread.changes:
        markup.comment(_news(thread, occasion).render(occasion.language), occasion.now)
    # Tools that merge an imported topic into their own look at this date.
    if stored and (thread.changes or markup.field("Description") != stored.markup.field("Description")):
        put(markup.topic, "ModifiedDate", occasion.now)
        put(markup.topic, "ModifiedAuthor", AUTHOR)
    remember(markup, memory)
    files[MARKUP] = markup.written(occasion.version)
    return StoredTopic(str(thread.guid), markup, files)


def _blank(now: str) -> Markup:
    root = Element("Markup")
    topic = SubElement(root, "Topic")
    add(topic, "CreationDate", now)
    add(topic, "CreationAuthor", AUTHOR)
    return Markup(root)


def _describe(markup: Markup, topic: Topic, memory: Memory, occasion: Occasion) -> Memory:
    """A title that a person has changed stays. A description states today's numbers, so theirs becomes a comment."""
    title = shortened(" ".join(topic.title.render(occasion.language).split()), 200)
    description, before = topic.description.render(occasion.language), markup.field("Description")
    if memory.title in (None, checksum(markup.field("Title"))) or not markup.field("Title"):
        put(markup.topic, "Title", title)
    if before and memory.description not in (None, checksum(before)):
        kept = Text("The description, as it was edited before this review: {text}", text=before)
        markup.comment(kept.render(occasion.language), occasion.now)
    put(markup.topic, "Description", description)

    labels = [topic.governing.check, *(label for label in texts_of(markup.topic, "Labels") if label != _WAIVED)]
    take(markup.topic, "Labels")
    for label in dict.fromkeys([*labels, _WAIVED] if all(result.waived for result in topic.results) else labels):
        add(markup.topic, "Labels", label)
    if occasion.record.models:
        # A model that a tool has put into the archive stays there.
        files = (file for header in take(markup.root, "Header") for file in header)
        header = SubElement(markup.root, "Header")
        inside = [file for file in files if file.get("isExternal", file.get("IsExternal")) in ("false", "0")]
        for model in occasion.record.models:
            project = {"IfcProject": model.project} if model.project and IFC_GUID.fullmatch(model.project) else {}
            add(SubElement(header, "File", project, isExternal="true"), "Filename", model.file)
        header.extend(inside)
    return memory._replace(title=checksum(title), description=checksum(description))


def _show(markup: Markup, files: dict[str, bytes], guid: str, view: tuple[bytes, bytes]) -> None:
    """Replaces our viewpoint, under whatever names a tool has saved it, and leaves those of people."""
    viewpoints = take(markup.root, "Viewpoints")
    theirs = [node for node in viewpoints if plain_guid(node.get("Guid")) != guid]
    tags = ("Viewpoint", "Snapshot")
    used = {text_of(node, tag) for node in theirs for tag in tags}
    for name in {text_of(node, tag) for node in viewpoints for tag in tags} - used - {MARKUP}:
        files.pop(name, None)
    taken = {name.lower() for name in (*files, *used)}
    candidates = ((f"viewpoint{n or ''}.bcfv", f"snapshot{n or ''}.png") for n in count())
    ours = SubElement(markup.root, "Viewpoints", Guid=guid)
    for tag, name, content in zip(tags, next(filter(taken.isdisjoint, candidates)), view, strict=True):
        add(ours, tag, name)
        files[name] = content
    markup.root.extend(theirs)


def _news(thread: Thread, occasion: Occasion) -> Text:
    files = [model.file for model in occasion.record.models]
    lines: list[Text | str] = [
        Text("Review of {files}: {counts}.", files=files, counts=state_tally(Counter(thread.states.values())))
    ]
    present = {each.id for each in occasion.record.elements} if "missing" in thread.changes.values() else set()
    for state, word in STATE_WORDS.items():
        changed = [finding for finding in thread.memory.findings if thread.changes.get(finding.subject) == state]
        names = [_named(finding, present) for finding in changed]
        if any(names):
            shown = [*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names
            lines.append(Text("{name}: {reason}", name=word, reason=shown))
    evidence = [r.message for r in occasion.evidence.get(str(thread.guid), ()) if subject_of(r) in thread.changes]
    return Joined(*lines, *evidence[:_MOST_NAMED], separator="\n")


def _named(finding: Remembered, present: set[str]) -> str:
    """What has vanished may be a bar or dowel of a member that is still there, or the member without its bars."""
    if finding.state != "missing" or not finding.name:
        return finding.label
    return f"{finding.name} ({finding.subject if finding.witness in present else finding.witness})"
