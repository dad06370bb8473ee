"""A finished review as the engine gave it. It holds GlobalIds and never objects, which an undo would invalidate."""

from __future__ import annotations

import uuid
from collections import Counter
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

# By name, the IFC type and the value of each property.
Properties = dict[str, tuple[str, Any]]


class Finding(NamedTuple):
    check: str
    status: str
    title: str
    subject: str
    storey: str
    utilisation: float | None
    message: str
    remedy: str
    remarks: list[str]
    elements: list[str]
    at_fault: list[str]
    # A point in the frame of the shapes, and the size of what matters around it, in mm.
    spot: tuple[list[float], float] | None


class Source(NamedTuple):
    """What was reviewed, and where the outputs went."""

    model: Path
    out: Path
    in_bonsai: bool
    state: tuple[int, int] | None

    def is_current(self) -> bool:
        return self.state == state_of(self.model)


def state_of(file: Path) -> tuple[int, int] | None:
    try:
        stat = file.stat()
    except OSError:
        return None
    return stat.st_mtime_ns, stat.st_size


class Review:
    def __init__(self, answer: dict[str, Any], source: Source) -> None:
        self.source = source
        # Marks this review's objects: an undo can bring back those of an earlier one.
        self.token = uuid.uuid4().hex
        self.headline: list[str] = answer["headline"]
        self.notices: list[str] = answer["notices"]
        self.findings = [Finding(**fields) for fields in answer["findings"]]
        self.sets: list[tuple[list[str], Properties]] = answer["sets"]
        self.shapes: list[dict[str, Any]] = answer["shapes"]
        self.colours: dict[str, list[int]] = answer["colours"]
        # Bars and embedded products: what must show through the concrete.
        self.steel: list[str] = answer["steel"]
        self.counts = Counter(finding.status for finding in self.findings)
        self.checks = {finding.check: finding.title for finding in self.findings}
        self._last_filter: tuple[object, list[bool]] = (None, [])

    @cached_property
    def status_of_element(self) -> dict[str, str]:
        return {element: finding.status for finding in reversed(self.findings) for element in finding.elements}

    def status_of_shape(self, shape: int) -> str:
        findings = self.shapes[shape]["findings"]
        return self.findings[findings[0]].status if findings else ""

    def matching(
        self, statuses: Collection[str], check: str = "", words: str = "", among: frozenset[int] | None = None
    ) -> list[bool]:
        """For each finding, whether it passes the filters. The list asks at every redraw, mostly the same."""
        asked = (frozenset(statuses), check.strip(), words.casefold().split(), among)
        if asked != self._last_filter[0]:
            passed = [
                finding.status in statuses
                and asked[1] in finding.check
                and (among is None or place in among)
                and all(word in self._searched[place] for word in asked[2])
                for place, finding in enumerate(self.findings)
            ]
            self._last_filter = (asked, passed)
        return self._last_filter[1]

    def findings_on(self, elements: Collection[str], shapes: Collection[int]) -> frozenset[int]:
        on_shapes = (place for shape in shapes for place in self.shapes[shape]["findings"])
        return frozenset((*on_shapes, *(place for element in elements for place in self._on_element.get(element, ()))))

    @cached_property
    def _on_element(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, finding in enumerate(self.findings):
            for element in finding.elements:
                places.setdefault(element, []).append(place)
        return places

    @cached_property
    def _searched(self) -> list[str]:
        return [
            " ".join((f.check, f.title, f.subject, f.storey, f.message, *f.elements)).casefold() for f in self.findings
        ]
