"""The checked copy of a model: its own bytes, plus a property set on each element that was judged."""

from __future__ import annotations

import uuid
from base64 import b64encode
from collections.abc import Sequence
from gettext import NullTranslations
from hashlib import sha1
from typing import Any, NamedTuple

from ...checks.record import Record, Result
from ...checks.text import Joined, Text
from ..reading.entities import entities_in
from ..reading.model_file import ModelFile
from .standing import results_by_element, shortened, tally
from .step_editing import StepText, step_string

RESULT_SET = "Ifcrete_Result"
_LONGEST_SUMMARY = 1000
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, RESULT_SET).bytes
_AS_GLOBAL_ID = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)


class _NewEntities:
    def __init__(self, last_number: int, line_end: str) -> None:
        self._last_number, self._line_end = last_number, line_end
        self.lines = bytearray()

    def add(self, entity: str) -> str:
        """Returns the reference to it."""
        self._last_number += 1
        self.lines += f"#{self._last_number}={entity};{self._line_end}".encode("latin-1")
        return f"#{self._last_number}"


class CheckedCopy(NamedTuple):
    """Most of it is the model itself, which is not held a second time."""

    # How many of the model's bytes it begins with.
    kept: int
    rest: bytes

    def pieces(self, file: ModelFile) -> tuple[memoryview, bytes]:
        return memoryview(file.data)[: self.kept], self.rest


def checked_ifc(file: ModelFile, record: Record, language: NullTranslations) -> bytes:
    return b"".join(checked_copy(file, record, language).pieces(file))


def checked_copy(file: ModelFile, record: Record, language: NullTranslations) -> CheckedCopy:
    text = StepText(file.data)
    if RESULT_SET.encode() in file.data:
        text = text.without(*_earlier_results(file.ifc))
    # A parser that had no complaint has seen every number in the file.
    is_as_parsed = text.text is file.data and not file.remarks
    new = _NewEntities(file.ifc.get_max_id() if is_as_parsed else text.highest_number(), text.line_end)
    standing = results_by_element(record.results)
    judged = sorted((file.entities[element].id(), element) for element in standing if element in file.entities)
    history = _owner_history(file.ifc, new) if judged else "$"
    # The bars of a member mostly share their results.
    written: dict[tuple[int, ...], list[str]] = {}
    for related, element in judged:
        same = tuple(map(id, standing[element]))
        if same not in written:
            written[same] = _properties(standing[element], record.only, language)
        properties = ",".join(map(new.add, written[same]))
        definition = new.add(f"IFCPROPERTYSET('{_guid('set', element)}',{history},'{RESULT_SET}',$,({properties}))")
        new.add(f"IFCRELDEFINESBYPROPERTIES('{_guid('link', element)}',{history},$,$,(#{related}),{definition})")
    kept, rest = text.appended(new.lines)
    if text.text is file.data:
        return CheckedCopy(kept, rest)
    return CheckedCopy(0, b"".join((memoryview(text.text)[:kept], rest)))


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
    """A UUID of version 5 as a GlobalId. By way of `uuid` and `ifcopenshell.guid` it takes four times as long."""
    bits = bytearray(sha1(_NAMESPACE + f"{role}/{element}".encode(), usedforsecurity=False).digest())
    bits[6], bits[8] = bits[6] & 0x0F | 0x50, bits[8] & 0x3F | 0x80
    return b64encode(b"\0\0" + bits[:16])[2:].translate(_AS_GLOBAL_ID).decode()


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
