"""Puts a review into its record: in one language, in world coordinates."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from gettext import NullTranslations
from typing import Any

import numpy as np

from ..checks.lean import lean, like
from ..checks.record import ElementEntry, Location, Notice, Point, Result
from ..checks.sheet import sheet_condition, sheet_steps
from ..checks.text import Plural, Text
from ..checks.verdict import Status
from ..ifc_bridge.geometry.vectors import Floats
from ..ifc_bridge.structure import Element, Remark, Structure, Substance
from .context import Context
from .engine import Judgement
from .finding import Spot
from .inputs import Inputs
from .keys import Key
from .vocabulary import CONCRETE, EXPOSURE, STEEL


def result_of(judgement: Judgement, structure: Structure, language: NullTranslations) -> Result:
    subject, governing = judgement.subject, judgement.findings[0]
    verdict = governing.verdict
    # A lesser case is not at fault for the governing status, but it must not vanish behind it.
    alike = [finding for finding in judgement.findings if finding.verdict.status is verdict.status]
    lesser = [finding for finding in judgement.findings[len(alike) :] if finding.verdict.status is not Status.PASS]
    concerned = [governing] if verdict.status is Status.PASS else alike
    bars: dict[str, list[int]] = defaultdict(list)
    if rows := list(dict.fromkeys([int(bar) for finding in concerned for bar in finding.bars])):
        owners, ordinals = structure.bars.owner.take(rows).tolist(), structure.bars.ordinal.take(rows).tolist()
        for owner, ordinal in zip(owners, ordinals, strict=True):
            bars[structure.reinforcing[owner].element.id].append(ordinal)
    named = tuple(dict.fromkeys([*(element for finding in concerned for element in finding.elements), *bars]))
    at_fault = verdict.status is not Status.PASS

    remedy = (governing.propose() if at_fault and governing.propose else None) or verdict.remedy
    sketch = governing.draw() if governing.draw else None

    notes = list(verdict.notes)
    if lesser:
        notes.append(
            Plural(
                "{n} lesser case does not pass either: {message}",
                "{n} lesser cases do not pass either, first: {message}",
                n=len(lesser),
                message=lesser[0].verdict.message,
            )
        )
    if caveat := judgement.basis.caveat:
        notes.append(caveat)
    where, spot = governing.locate() if governing.locate else (governing.where, governing.spot)
    if where is None:
        message = Text("{subject}: {message}", subject=subject.label, message=verdict.message)
    else:
        message = Text("{subject}, {where}: {says}", subject=subject.label, where=where, says=verdict.message)
    result = Result(
        check=judgement.check,
        status=verdict.status,
        elements=tuple(dict.fromkeys((*subject.elements, *named))),
        demand=_finite(verdict.demand),
        capacity=_finite(verdict.capacity),
        unit=verdict.unit,
        utilisation=_finite(verdict.utilisation),
        message=message.render(language),
        missing=tuple(dict.fromkeys(key for finding in (*alike, *lesser) for key in finding.verdict.missing)),
        source=judgement.source.render(language) if judgement.source else "",
        steps=sheet_steps(verdict, language),
        remedy=remedy and remedy.render(language),
        title=judgement.title.render(language),
        subject=subject.id,
        subject_kind=subject.kind,
        subject_name=subject.name,
        at_fault=named if at_fault else (),
        bars_at_fault={element: tuple(sorted(ordinals)) for element, ordinals in bars.items() if at_fault},
        condition=sheet_condition(verdict.condition),
        notes=tuple(note.render(language) for note in notes),
        basis=judgement.basis,
        blocks=judgement.blocks,
        location=_location(spot or subject.spot, structure.origin),
        drawing=sketch and sketch.drawing(language),
    )
    return lean(result)


def notice_of(remark: Remark, language: NullTranslations) -> Notice:
    return Notice(code=remark.code, message=remark.message.render(language), elements=remark.elements)


def diameter_remarks(structure: Structure) -> list[Remark]:
    """One for each way in which the model disagrees with itself about a diameter."""
    doubtful: dict[Text, list[str]] = defaultdict(list)
    for each in structure.reinforcing:
        if each.disagreement is not None:
            doubtful[each.disagreement].append(each.element.id)
    return [Remark("diameter-disagreement", text, tuple(ids)) for text, ids in doubtful.items()]


def element_entries(context: Context, language: NullTranslations) -> tuple[ElementEntry, ...]:
    """An entry for each member, reinforcing element and embed, read or not."""
    structure, entries = context.structure, {}

    def add(element: Element, fields: dict[str, Any]) -> None:
        """What is known of an element already stands, unless it is given anew."""
        known = entries[element.id].model_dump(exclude_unset=True) if element.id in entries else _fields_of(element)
        entries[element.id] = lean(ElementEntry(**known | fields | context.descriptions.get(element.id, {})))

    for member in structure.members:
        fields: dict[str, Any] = {"kind": member.kind.value, "substance": member.substance.value}
        if member.substance is not Substance.OTHER:
            fields |= _names(context.inputs.of(member.id), CONCRETE, EXPOSURE)
        add(member.element, fields)
    for element, entry in _bar_entries(context):
        if element.id in entries or element.id in context.descriptions:
            add(element, entry.model_dump(exclude_unset=True))
        else:
            entries[element.id] = entry
    for embed in structure.embeds:
        add(embed.element, {"kind": embed.kind})
    for unread in structure.unread:
        add(unread.element, {"kind": str(unread.kind), "read": False, "reason": unread.reason.render(language)})
    # Elements that only a pack has read.
    for element_id, fields in context.descriptions.items():
        if "kind" in fields:
            add(structure.elements[element_id], {})
    return tuple(entries.values())


def _fields_of(element: Element) -> dict[str, Any]:
    named = {"id": element.id, "read": True, "name": element.name, "ifc_class": element.ifc_class}
    return named | {"storey": element.storey, "model": element.model, "material": ", ".join(element.materials) or None}


def _bar_entries(context: Context) -> Iterator[tuple[Element, ElementEntry]]:
    structure, bars = context.structure, context.structure.bars
    owners, firsts, counts = np.unique(bars.owner, return_index=True, return_counts=True)
    diameters, lengths = np.maximum.reduceat(bars.diameter, firsts), np.add.reduceat(bars.length, firsts) / counts
    hosts = context.cage.host.tolist() if len(bars) else []
    host_ids = [*(member.id for member in structure.concrete), None]
    alike: dict[object, ElementEntry] = {}
    rows = (column.tolist() for column in (owners, firsts, counts, diameters, lengths))
    for owner, first, count, diameter, length in zip(*rows, strict=True):
        reinforcing, own = structure.reinforcing[owner], hosts[first : first + count]
        element, inputs = reinforcing.element, context.inputs.of(reinforcing.element.id)
        host = own[0] if count == 1 else max(sorted(set(own) - {-1}), key=own.count, default=-1)
        key = reinforcing.kind, diameter, inputs, element.ifc_class, element.storey, element.model, element.materials
        if key not in alike:
            fields: dict[str, Any] = _fields_of(element) | _names(inputs, STEEL)
            fields |= {"kind": reinforcing.kind, "count": 0, "diameter_mm": round(diameter, 2), "length_mm": 0}
            alike[key] = lean(ElementEntry(**fields, host=None))
        length = round(length, 1)
        yield (
            element,
            like(alike[key], id=element.id, name=element.name, count=count, length_mm=length, host=host_ids[host]),
        )


def _names(inputs: Inputs, *keys: Key[Any]) -> dict[str, str]:
    return {key.name: given.value.name for key in keys if (given := inputs.readable(key))}


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _location(spot: Spot | None, origin: Floats) -> Location | None:
    if spot is None:
        return None
    location = Location(
        point_mm=_point(spot.point + origin, 1),
        size_mm=round(float(spot.size), 1),
        look_along=None if spot.look_along is None else _point(spot.look_along, 4),
        measured_to_mm=None if spot.measured_to is None else _point(spot.measured_to + origin, 1),
        measured_via_mm=tuple(_point(each + origin, 1) for each in spot.measured_via),
    )
    return lean(location)


def _point(coordinates: Floats, digits: int) -> Point:
    x, y, z = coordinates.tolist()
    return round(x, digits) + 0.0, round(y, digits) + 0.0, round(z, digits) + 0.0
