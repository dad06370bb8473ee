"""What the page's script knows beyond the page's own text, as JSON. What recurs is stored once and numbered.

review.js reads it. The findings come in the order of the page's list, where their messages stand.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from gettext import NullTranslations
from typing import Any

from pydantic_core import to_json

from ...checks.record import ElementEntry, Location, Record, Result, Step
from ...checks.text import figure
from ...ifc_bridge.structure import Structure
from .listing import Section, systems
from .shapes import packed_shapes


class _Numbered(dict[Any, int]):
    """Gives each distinct value the next number."""

    def __missing__(self, value: Hashable) -> int:
        number = self[value] = len(self)
        return number


def element_numbers(record: Record) -> dict[str, int]:
    return {element.id: number for number, element in enumerate(record.elements)}


def page_data(
    record: Record,
    listed: Sequence[Section],
    words: Mapping[str, str],
    language: NullTranslations,
    structure: Structure | None,
) -> str:
    numbers = element_numbers(record)
    packer = _Packer(numbers, [0.0, 0.0, 0.0] if structure is None else structure.origin.tolist())
    findings = [packer.finding(result) for section in listed for check in section.checks for result in check]
    checks = {check[0].check for section in listed for check in section.checks}
    data = {
        "words": words,
        "systems": {check: title.render(language) for check, title in systems().items() if check in checks},
        "elements": [packer.element(element) for element in record.elements],
        "findings": findings,
        "sheets": list(packer.sheets),
        "steps": list(packer.steps),
        "drawings": list(packer.drawings),
        "texts": list(packer.texts),
        "topics": {topic.guid: (topic.assigned_to, topic.due_date, topic.comments) for topic in record.topics},
        "shapes": None if structure is None else packed_shapes(structure, numbers),
    }
    # With no "<" in it, nothing that a user wrote can end the script element.
    return to_json(data, inf_nan_mode="null").decode("utf-8").replace("<", "\\u003c")


class _Packer:
    def __init__(self, numbers: Mapping[str, int], origin: Sequence[float]) -> None:
        self.numbers, self.origin = numbers, origin
        self.texts, self.steps, self.sheets, self.drawings = _Numbered(), _Numbered(), _Numbered(), _Numbered()
        # Results share most of their steps as objects, and these are the quickest to recognise.
        self._met: dict[int, int] = {}

    def element(self, element: ElementEntry) -> tuple[object, ...]:
        texts, host = self.texts, self.numbers.get(element.host or "", -1)
        made_of = element.product or element.concrete or element.steel or element.material
        described = texts[element.name], texts[element.ifc_class], texts[element.storey], texts[made_of]
        return element.id, *described, host, int(element.read)

    def finding(self, result: Result) -> tuple[object, ...]:
        numbers, drawing = self.numbers, result.drawing
        return (
            self._sheet(result),
            self.texts[result.subject_name],
            [numbers[element] for element in result.elements if element in numbers],
            [(numbers[each], result.bars_at_fault.get(each)) for each in result.at_fault if each in numbers],
            result.location and self._location(result.location),
            None if drawing is None else self.drawings[drawing],
            result.topic_state,
            self.texts[result.topic],
        )

    def _sheet(self, result: Result) -> int:
        texts, met = self.texts, self._met
        steps = tuple([met[id(step)] if id(step) in met else self._step(step) for step in result.steps])
        used = None if result.utilisation is None else round(result.utilisation, 4)
        lists = (tuple([texts[text] for text in each]) for each in (result.notes, result.missing, result.blocks))
        return self.sheets[result.check, texts[result.source], steps, result.condition, result.unit, used, *lists]

    def _step(self, step: Step) -> int:
        texts = self.texts
        value = "?" if step.value is None else figure(step.value)
        said = texts[step.unit], texts[step.formula], texts[step.governs], texts[step.origin], texts[step.source]
        number = self._met[id(step)] = self.steps[texts[step.symbol], value, step.numbers, *said]
        return number

    def _location(self, location: Location) -> tuple[object, ...]:
        point, end = (
            world and [round(x - origin, 1) for x, origin in zip(world, self.origin, strict=True)]
            for world in (location.point_mm, location.measured_to_mm)
        )
        return point, location.size_mm, location.look_along, end
