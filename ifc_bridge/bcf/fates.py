"""What has become of an earlier failure that does not fail now. It is fixed only on evidence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ...checks.record import Record, Result
from ...checks.verdict import Status
from .memory import Memory, Remembered, parts_by_subject, subject_of


class Fates:
    def __init__(self, record: Record, present: Collection[str]) -> None:
        """`present` holds every element of the models, whether or not the review read it."""
        self.present, self.inputs = present, set(record.inputs)
        self.parts = parts_by_subject(record)
        self.elements = {element.id: element for element in record.elements}
        self.results: dict[tuple[str, str], list[Result]] = defaultdict(list)
        # The subjects and elements on which any check passed.
        self.judged: set[str] = set()
        for result in record.results:
            for check in {result.check, *result.blocks}:
                self.results[check, subject_of(result)].append(result)
            if result.status is Status.PASS:
                self.judged.update((result.subject, *result.elements))

    def is_gone(self, element: str) -> bool:
        return bool(element) and element not in self.present

    def of(self, finding: Remembered, memory: Memory, stray: str | None) -> Remembered:
        """`stray` is a vanished element of the topic that cannot be told to belong to any one of its findings."""
        subject, parts = finding.subject, finding.parts
        if parts is not None and subject not in self.parts and subject not in self.present:
            return finding._replace(state="missing")
        gone = finding.witness if self.is_gone(finding.witness) else stray
        # Authoring tools give a bar or dowel that is drawn anew another GlobalId.
        replaced = parts and self.parts.get(subject, 0) >= parts
        if gone and not replaced:
            return finding._replace(state="missing", witness=gone)
        return finding._replace(state="fixed" if self._is_cleared(finding, memory) else "not-verified")

    def _is_cleared(self, finding: Remembered, memory: Memory) -> bool:
        named = [self.elements[element] for element in (finding.subject, finding.witness) if element in self.elements]
        if not all(element.read for element in named):
            return False
        if own := self.results.get((memory.check, finding.subject)):
            # A warning that waits for an input may yet turn out a failure.
            return all(r.status is Status.PASS or (r.status is Status.WARN and not r.missing) for r in own)
        # The rule no longer concerns the subject: that is a mend only if the model is the cause.
        if not self.inputs.issuperset(memory.inputs) or any("construction" in (e.model_extra or {}) for e in named):
            return False
        if finding.subject in self.parts or finding.subject in self.present:
            return finding.subject in self.judged
        return finding.witness in self.elements
