"""One opened IFC file."""

from __future__ import annotations

import hashlib
import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ifcopenshell

from ...checks.errors import ReviewError
from ...checks.text import Plural, Text
from ..limits import MB
from ..native_calls import Fatal, crashed_on, native_call
from ..structure import Remark
from .damage import damaged_entities, finite
from .entities import Entity, lineage, text_of
from .step_text import parser_text, step_bytes
from .units import Units

_LARGE = 2 * MB
_LOG_PREFIX = re.compile(r"^(\[[^\]]*\] *)+| at offset \d+")
_INSTANCE = re.compile(r"#(\d+)\s*=\s*(\w+)\s*\(\s*(?:'([0-9A-Za-z_$]{22})'\s*,[^,]*,\s*(?:'((?:[^']|'')*)')?)?")


@dataclass(frozen=True)
class Dropped:
    """An element that stands in the file, but that the parser could not take."""

    global_id: str
    ifc_class: str
    name: str


@dataclass(frozen=True, eq=False)
class ModelFile:
    path: Path
    # The STEP bytes as they are in the file, or in the zip.
    data: bytes
    # Has the same entity numbers as `data`.
    ifc: Any
    # As in the header.
    schema: str
    sha256: str
    project_id: str | None
    units: Units
    remarks: tuple[Remark, ...]
    dropped: tuple[Dropped, ...]
    # Numbers of the entities of which the parser has lost a part, with no trace in them.
    damaged: frozenset[int]
    # From Element.id to this file's entity.
    entities: dict[str, Entity] = field(default_factory=dict)


def open_file(path: Path) -> ModelFile:
    data = step_bytes(path)
    text, schema = parser_text(data, str(path))
    ifc, log = _parsed(text, path)
    if (log or ifc is None) and (mended := finite(text)) != text:
        text, (ifc, again) = mended, _parsed(mended, path)
        log = log if ifc is not None and not again else again
    if ifc is None:
        why = log[-1].rstrip(".") if log else Text("its header or syntax is faulty")
        raise ReviewError(Text("{file} is not valid IFC: {why}.", file=str(path), why=why))
    project = next(iter(ifc.by_type("IfcProject")), None)
    units = Units(project or next(iter(ifc.by_type("IfcContext") if ifc.schema != "IFC2X3" else ()), None))
    if not units.has_length and ifc.by_type("IfcShapeRepresentation"):
        raise ReviewError(
            Text("{file} states no length unit, or more than one, so it cannot be measured.", file=str(path))
        )
    return ModelFile(
        path=path,
        data=data,
        ifc=ifc,
        schema=schema,
        sha256=hashlib.sha256(data).hexdigest(),
        project_id=(text_of(project[0]) or None) if project else None,
        units=units,
        remarks=(_log_remark(log, path),) if log else (),
        dropped=_dropped(text, ifc) if log else (),
        damaged=damaged_entities(text, log) if log else frozenset(),
    )


def _parsed(text: str, path: Path) -> tuple[Any, list[str]]:
    """The model, or None if the parser gave up; and its complaints."""
    ifcopenshell.get_log()
    try:
        with native_call("parse", str(path), patience=1 + len(text) / (50 * MB)):
            ifc: Any = _from_memory_file(text) or ifcopenshell.file.from_string(text)
        good, log = bool(ifc.good()), ifcopenshell.get_log()
    except Fatal:
        raise crashed_on(str(path)) from None
    except (RuntimeError, ValueError) as error:
        ifc, good, log = None, False, str(error)
    lines = [_LOG_PREFIX.sub("", line).strip()[:200] for line in log.splitlines() if line.startswith("[") or not good]
    return ifc if good else None, lines


def _from_memory_file(text: str) -> Any:
    """From a string the parser is a third slower, and never frees its copy. None where that is the only way."""
    if sys.platform != "linux" or len(text) < _LARGE:
        return None
    with suppress(OSError, AttributeError), open(os.memfd_create("ifcrete"), "wb") as memory:
        memory.write(text.encode("ascii"))
        memory.flush()
        if os.path.exists(path := f"/proc/self/fd/{memory.fileno()}"):
            return ifcopenshell.ifcopenshell_wrapper.open(path)
    return None


def _log_remark(log: list[str], path: Path) -> Remark:
    message = Plural(
        "The parser found {n} fault in {file} and read on: {first}.",
        "The parser found {n} faults in {file} and read on. The first: {first}.",
        n=len(log),
        file=path.name,
        first=log[0].rstrip("."),
    )
    return Remark("parser-log", message)


def _dropped(text: str, ifc: Any) -> tuple[Dropped, ...]:
    """Rooted instances of the text that are, or by their name may be, elements, and that the parser did not keep."""
    kept = {entity[0] for entity in ifc.by_type("IfcRoot")}
    dropped = []
    for _, ifc_class, global_id, name in _INSTANCE.findall(text):
        if global_id and global_id not in kept:
            try:
                classes = lineage(f"{ifc.schema_identifier}.{ifc_class}")
                is_element = "IfcElement" in classes and "IfcFeatureElement" not in classes
            except RuntimeError:
                is_element = not re.search(r"^IFCREL|TYPE$|STYLE$|PROPERT|QUANTITY|^IFCALIGN", ifc_class.upper())
            if is_element:
                dropped.append(Dropped(global_id, ifc_class, name if "\\" not in name else ""))
    return tuple(dropped)
