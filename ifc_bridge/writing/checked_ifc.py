"""The checked copy of a model: its own bytes, plus a property set on each element that was judged."""

from __future__ import annotations

import uuid
from collections.abc import Sequence
from gettext import NullTranslations
from typing import Any

import ifcopenshell.guid

from ...checks.record import Record, Result
from ...checks.text import Joined, Text
from ..reading.entities import entities_in
from ..reading.model_file import ModelFile
from .standing import results_by_element, shortened, tally
from .step_editing import StepText, step_string

RESULT_SET = "Ifcrete_Result"
_LONGEST_SUMMARY = 1000
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, RESULT_SET)


class _NewEntities:
    def __init__(self, last_number: int) -> None:
        self.last_number = last_number
        self.statements: list[str] = []

    def add(self, entity: str) -> str:
        """Returns the reference to it."""
        self.last_number += 1
        self.statements.append(f"#{self.last_number}={entity};")
        return f"#{self.last_number}"


def checked_ifc(file: ModelFile, record: Record, language: NullTranslations) -> bytes:
    text = StepText.of(file.data).without(*_earlier_results(file.ifc))
    new = _NewEntities(text.highest_number())
    standing = results_by_element(record.results)
    judged = {element: results for element, results in standing.items() if element in file.entities}
    history = _owner_history(file.ifc, new) if judged else "$"
    # The bars of a member mostly share their results.
    written: dict[tuple[int, ...], list[str]] = {}
    for related, element in sorted((file.entities[element].id(), element) for element in judged):
        same = tuple(map(id, judged[element]))
        if same not in written:
            written[same] = _properties(judged[element], record.only, language)
        properties = ",".join(map(new.add, written[same]))
        definition = new.add(f"IFCPROPERTYSET('{_guid('set', element)}',{history},'{RESULT_SET}',$,({properties}))")
        new.add(f"IFCRELDEFINESBYPROPERTIES('{_guid('link', element)}',{history},$,$,(#{related}),{definition})")
    return text.appended(new.statements)


def result_properties(
    results: Sequence[Result], only: Sequence[str], language: NullTranslations
) -> dict[str, tuple[str, str | float]]:
    """The set of an element with these results, the governing one first: each property's IFC type and value."""
    governing = results[0]
    summary = Text("{counts}. {message}", counts=tally(results), message=governing.message)
    if only:
        summary = Joined(Text("Only these checks were run: {patterns}.", patterns=only), summary)
    values = {
        "Status": ("IfcLabel", governing.status.value),
        "Utilisation": None if governing.utilisation is None else ("IfcReal", governing.utilisation),
        "GoverningCheck": ("IfcLabel", governing.check),
        "Summary": ("IfcText", shortened(summary.render(language), _LONGEST_SUMMARY)),
    }
    return {name: value for name, value in values.items() if value}


def _properties(results: Sequence[Result], only: Sequence[str], language: NullTranslations) -> list[str]:
    statements = []
    for name, (kind, value) in result_properties(results, only, language).items():
        written = step_string(value) if isinstance(value, str) else _real(value)
        statements.append(f"IFCPROPERTYSINGLEVALUE('{name}',$,{kind.upper()}({written}),$)")
    return statements


def _real(value: float) -> str:
    """STEP wants a decimal point in every real, and a capital E."""
    digits, e, exponent = repr(value).upper().partition("E")
    return f"{digits if '.' in digits else digits + '.'}{e}{exponent}"


def _guid(role: str, element: str) -> str:
    return ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, f"{role}/{element}").hex)


def _owner_history(ifc: Any, new: _NewEntities) -> str:
    """IFC2X3 demands one on every set and relation."""
    if ifc.schema != "IFC2X3":
        return "$"
    if histories := ifc.by_type("IfcOwnerHistory"):
        return f"#{min(history.id() for history in histories)}"
    person = new.add("IFCPERSON($,'Ifcrete',$,$,$,$,$,$)")
    organisation = new.add("IFCORGANIZATION($,'Ifcrete',$,$,$)")
    user = new.add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
    application = new.add(f"IFCAPPLICATION({organisation},'1','Ifcrete','Ifcrete')")
    return new.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")


def _earlier_results(ifc: Any) -> tuple[set[int], set[int]]:
    """The entities that an earlier review added, and the other entities that list one of them.

    Another program may have renumbered them since, shared equal properties between sets, or moved a set to a type.
    """
    sets = [found for found in ifc.by_type("IfcPropertySet") if found.get_argument(2) == RESULT_SET]
    stale = {found.id() for found in sets}
    if not stale:
        return stale, set()
    referrers: set[int] = set()
    for relation in ifc.by_type("IfcRelDefinesByProperties"):
        listed = _definitions(relation)
        if not stale.isdisjoint(listed):
            (stale if stale.issuperset(listed) else referrers).add(relation.id())
    referrers |= {user.id() for found in sets for user in ifc.get_inverse(found)}
    # A damaged set may list anything.
    members = (member for found in sets for member in entities_in(found.HasProperties))
    properties = {member.id(): member for member in members if member.is_a("IfcProperty")}
    stale |= {n for n, single in properties.items() if all(user.id() in stale for user in ifc.get_inverse(single))}
    return stale, referrers - stale


def _definitions(relation: Any) -> list[int]:
    """From IFC4 on, one relation may carry a list of sets."""
    related = entities_in(relation.RelatingPropertyDefinition)
    return [each.id() for found in related for each in ([found] if found.id() else entities_in(found[0]))]
