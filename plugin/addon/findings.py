"""A review as the add-on's panel shows it. All ranking and wording is done here, so that Blender repeats none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from ...checks.record import Result
from ...checks.text import Text
from ...ifc_bridge.structure import global_id
from ...ifc_bridge.writing.canvas import CONCRETE, STATUS_COLOURS
from ...ifc_bridge.writing.checked_ifc import result_properties
from ...ifc_bridge.writing.standing import worst_first
from ...ifc_bridge.writing.topics import blamed
from ..digest import contents, standing
from ..reviewing import Run
from .shapes import Shape


def review_for_panel(run: Run, shapes: Sequence[Shape]) -> dict[str, Any]:
    """Findings come gravest first, and shapes name them by their place."""
    record, language = run.record, run.language
    ranked = worst_first(record.results)
    places = {id(result): place for place, result in enumerate(ranked)}
    storeys = {element.id: element.storey for element in record.elements}
    # Bonsai knows an element by its GlobalId alone: two that share one both get the worse verdict.
    on_element: dict[str, list[int]] = defaultdict(list)
    findings = []
    for place, result in enumerate(ranked):
        elements = _global_ids(result.elements)
        for element in elements:
            on_element[element].append(place)
        point = result.location and (result.location.point_mm - run.structure.origin).tolist()
        findings.append(
            {
                "check": result.check,
                "status": result.status.value,
                "title": result.title or result.check,
                "subject": result.subject_name,
                "storey": next(filter(None, map(storeys.get, result.elements)), ""),
                "utilisation": result.utilisation,
                "message": result.message,
                "remedy": result.remedy or "",
                "remarks": [text if isinstance(text, str) else text.render(language) for text in _remarks(result)],
                "elements": elements,
                "at_fault": _global_ids(blamed(result)),
                "spot": result.location and [point, result.location.size_mm],
            }
        )
    # The bars of a member mostly share their results, and so one set.
    sharing: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for element, standing_on in on_element.items():
        sharing[tuple(standing_on)].append(element)
    return {
        "headline": [contents(record).render(language), standing(record)[1].render(language)],
        "notices": [notice.message for notice in record.notices],
        "findings": findings,
        "sets": [
            [elements, result_properties([ranked[place] for place in same], record.only, language)]
            for same, elements in sharing.items()
        ],
        "shapes": [
            {
                "name": shape.name,
                "kind": shape.kind,
                "findings": sorted(places[id(result)] for result in shape.results),
                "at_fault": sorted(places[id(result)] for result in shape.blamed_by),
            }
            for shape in shapes
        ],
        "steel": [each.element.global_id for each in (*run.structure.reinforcing, *run.structure.embeds)],
        "colours": {status.value: colour for status, colour in STATUS_COLOURS.items()} | {"": CONCRETE},
    }


def _global_ids(elements: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(map(global_id, elements)))


def _remarks(result: Result) -> Iterator[Text | str]:
    if result.missing:
        yield Text("Missing inputs: {keys}", keys=result.missing)
    if result.waiver:
        accepted = Text("Accepted by {by}: {reason}", by=result.waiver.by, reason=result.waiver.reason)
        yield from filter(None, (accepted, result.waiver.lapsed))
    yield from filter(None, (result.condition, *result.notes))
    yield Text("Check {check}; {source}", check=result.check, source=result.source)
