"""What the page's script knows beyond the page's own text, as JSON. What recurs is stored once and numbered.

review.js reads it. The findings come in the order of the page's list, where their messages stand.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from gettext import NullTranslations
from operator import attrgetter
from typing import Any

from pydantic_core import to_json

from ...checks.record import ElementEntry, Record, Result
from ...checks.text import figure
from ...checks.units import WORDED
from ...ifc_bridge.structure import Structure
from .listing import Section, systems
from .shapes import packed_shapes

_OF_STEP = attrgetter("value", "numbers", "symbol", "unit", "formula", "governs", "origin", "source")
_OF_LOCATION = attrgetter("point_mm", "measured_to_mm", "size_mm", "look_along", "measured_via_mm")
_OF_SHEET = attrgetter("check", "source", "condition", "unit", "notes", "missing", "blocks")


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
    packer = _Packer(numbers)
    findings = [packer.finding(result) for section in listed for check in section.checks for result in check]
    checks = {check[0].check for section in listed for check in section.checks}
    data = {
        "words": words,
        "units": {symbol: unit.render(language) for symbol, unit in WORDED.items()},
        "systems": {check: title.render(language) for check, title in systems().items() if check in checks},
        "elements": [packer.element(element) for element in record.elements],
        "findings": findings,
        "sheets": packer.packed_sheets(),
        "steps": packer.packed_steps(),
        "drawings": list(packer.drawings),
        "texts": list(packer.texts),
        "topics": {topic.guid: (topic.assigned_to, topic.due_date, topic.comments) for topic in record.topics},
        "shapes": None if structure is None else packed_shapes(structure, numbers),
    }
    # With no "<" in it, nothing that a user wrote can end the script element.
    return to_json(data, inf_nan_mode="null").decode("utf-8").replace("<", "\\u003c")


class _Packer:
    def __init__(self, numbers: Mapping[str, int]) -> None:
        self.numbers = numbers
        self.texts, self.steps, self.sheets, self.drawings = _Numbered(), _Numbered(), _Numbered(), _Numbered()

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
            result.location and _OF_LOCATION(result.location),
            None if drawing is None else self.drawings[drawing],
            result.topic_state,
            self.texts[result.topic],
        )

    def _sheet(self, result: Result) -> int:
        steps = tuple(map(self.steps.__getitem__, map(_OF_STEP, result.steps)))
        used = None if result.utilisation is None else round(result.utilisation, 4)
        return self.sheets[steps, used, *_OF_SHEET(result)]

    def packed_sheets(self) -> list[tuple[object, ...]]:
        number = self.texts.__getitem__
        return [
            (check, number(source), steps, condition, unit, used, *[list(map(number, texts)) for texts in lists])
            for steps, used, check, source, condition, unit, *lists in self.sheets
        ]

    def packed_steps(self) -> list[tuple[object, ...]]:
        number = self.texts.__getitem__
        return [
            ("?" if value is None else figure(value), numbers, *map(number, texts))
            for value, numbers, *texts in self.steps
        ]
