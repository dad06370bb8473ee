"""Puts a review into its record: in one language, in world coordinates."""

from __future__ import annotations

import logging
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from gettext import NullTranslations
from typing import Any, TypeVar

import numpy as np

from ..checks.errors import Unverifiable
from ..checks.record import ElementEntry, Location, Notice, Point, Result
from ..checks.sheet import sheet_condition, sheet_steps
from ..checks.text import Plural, Text
from ..checks.verdict import Status
from ..ifc_bridge.geometry.vectors import Floats
from ..ifc_bridge.structure import Element, Remark, Structure, Substance
from .context import Context
from .engine import INTERNAL_ERROR, Judgement
from .finding import Spot
from .inputs import Inputs
from .keys import Key
from .vocabulary import CONCRETE, EXPOSURE, STEEL

Extra = TypeVar("Extra")


def result_of(judgement: Judgement, structure: Structure, language: NullTranslations) -> Result:
    subject, governing = judgement.subject, judgement.findings[0]
    verdict = governing.verdict
    # A lesser case is not at fault for the governing status, but it must not vanish behind it.
    alike = [finding for finding in judgement.findings if finding.verdict.status is verdict.status]
    lesser = [finding for finding in judgement.findings[len(alike) :] if finding.verdict.status is not Status.PASS]
    concerned = [governing] if verdict.status is Status.PASS else alike
    bars: dict[str, list[int]] = defaultdict(list)
    for bar in dict.fromkeys(int(bar) for finding in concerned for bar in finding.bars):
        bars[structure.element_of_bar(bar).id].append(int(structure.bars.ordinal[bar]))
    named = tuple(dict.fromkeys([*(element for finding in concerned for element in finding.elements), *bars]))
    at_fault = verdict.status is not Status.PASS

    remedy = (_optional(governing.propose) if at_fault else None) or verdict.remedy
    sketch = _optional(governing.draw)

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
    if governing.where is None:
        message = Text("{subject}: {message}", subject=subject.label, message=verdict.message)
    else:
        message = Text("{subject}, {where}: {says}", subject=subject.label, where=governing.where, says=verdict.message)
    return Result(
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
        location=_location(governing.spot or subject.spot, structure.origin),
        drawing=sketch and sketch.drawing(language),
    )


def _optional(extra: Callable[[], Extra | None] | None) -> Extra | None:
    """A remedy or drawing that cannot be made takes nothing from the verdict."""
    try:
        return extra() if extra else None
    except Unverifiable:
        return None
    except Exception:
        logging.getLogger("ifcrete").debug("%s: a remedy or drawing", INTERNAL_ERROR, exc_info=True)
        return None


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
    entries: dict[str, dict[str, Any]] = {}
    for element, fields in _described(context, language):
        entry = entries.setdefault(
            element.id,
            {"id": element.id, "read": True, "name": element.name, "ifc_class": element.ifc_class}
            | {"storey": element.storey, "model": element.model, "material": ", ".join(element.materials) or None},
        )
        entry.update(fields | context.descriptions.get(element.id, {}))
    return tuple(ElementEntry(**entry) for entry in entries.values())


def _described(context: Context, language: NullTranslations) -> Iterator[tuple[Element, dict[str, Any]]]:
    structure, bars = context.structure, context.structure.bars
    for member in structure.members:
        fields: dict[str, Any] = {"kind": member.kind.value, "substance": member.substance.value}
        if member.substance is not Substance.OTHER:
            fields |= _names(context.inputs.of(member.id), CONCRETE, EXPOSURE)
        yield member.element, fields
    owners, firsts, counts = np.unique(bars.owner, return_index=True, return_counts=True)
    diameters, lengths = np.maximum.reduceat(bars.diameter, firsts), np.add.reduceat(bars.length, firsts) / counts
    hosts = context.cage.host.tolist() if len(bars) else []
    rows = (column.tolist() for column in (owners, firsts, counts, diameters, lengths))
    for owner, first, count, diameter, length in zip(*rows, strict=True):
        reinforcing, own = structure.reinforcing[owner], hosts[first : first + count]
        host = max(sorted(set(own) - {-1}), key=own.count, default=None)
        yield (
            reinforcing.element,
            {
                "kind": reinforcing.kind,
                "count": count,
                "diameter_mm": round(diameter, 2),
                "length_mm": round(length, 1),
                "host": None if host is None else structure.concrete[host].id,
            }
            | _names(context.inputs.of(reinforcing.element.id), STEEL),
        )
    for embed in structure.embeds:
        yield embed.element, {"kind": embed.kind}
    for unread in structure.unread:
        yield unread.element, {"kind": str(unread.kind), "read": False, "reason": unread.reason.render(language)}
    # Elements that only a pack has read.
    for element_id, fields in context.descriptions.items():
        if "kind" in fields:
            yield structure.elements[element_id], {}


def _names(inputs: Inputs, *keys: Key[Any]) -> dict[str, str]:
    return {key.name: given.value.name for key in keys if (given := inputs.readable(key))}


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _location(spot: Spot | None, origin: Floats) -> Location | None:
    if spot is None:
        return None
    return Location(
        point_mm=_point(spot.point + origin, 1),
        size_mm=round(float(spot.size), 1),
        look_along=None if spot.look_along is None else _point(spot.look_along, 4),
        measured_to_mm=None if spot.measured_to is None else _point(spot.measured_to + origin, 1),
        measured_via_mm=tuple(_point(each + origin, 1) for each in spot.measured_via),
    )


def _point(coordinates: Floats, digits: int) -> Point:
    x, y, z = coordinates.tolist()
    return round(x, digits) + 0.0, round(y, digits) + 0.0, round(z, digits) + 0.0
