"""results.json: the record as strict UTF-8 JSON, an entry to a line, so that two runs can be compared by diff."""

from __future__ import annotations

from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

from ..checks.errors import ReviewError, system_cause
from ..checks.record import ElementEntry, Record, Result, Step
from ..checks.text import Text

# The fields that are written even where they hold their default.
_OF_RESULT = (
    *("check", "status", "elements", "demand", "capacity", "unit", "utilisation"),
    *("message", "missing", "source", "steps", "remedy"),
)
_OF_STEP = ("symbol", "value", "unit")
_OF_ELEMENT = ("id", "kind", "read")
_OF_BARS = (*_OF_ELEMENT, "count", "diameter_mm", "length_mm", "host")
_LINES_KEPT = 50_000


def results_json(record: Record) -> bytes:
    lines: dict[int, bytes] = {}
    lists = {
        "models": map(_json, record.models),
        "elements": (_json(_element(element)) for element in record.elements),
        "joints": map(_json, record.joints),
        "results": (_result(result, lines) for result in record.results),
        "notices": map(_json, record.notices),
        "schedules": map(_json, record.schedules),
        "topics": map(_json, record.topics),
    }
    file = BytesIO()
    for number, (name, value) in enumerate(record.model_dump(exclude=set(lists)).items()):
        file.write(b"%s\n  %s: %s" % (b"," if number else b"{", _json(name), _json(value)))
    for name, entries in lists.items():
        file.write(b",\n  %s: [" % _json(name))
        separator = b""
        for entry in entries:
            file.write(b"%s\n    %s" % (separator, entry))
            separator = b","
        file.write(b"\n  ]" if separator else b"]")
    file.write(b"\n}\n")
    return file.getvalue()


def result_json(result: Result) -> bytes:
    return _result(result, {})


def _result(result: Result, lines: dict[int, bytes]) -> bytes:
    """`lines` holds the steps that have been written, as most stand in many results."""
    if len(lines) > _LINES_KEPT:
        lines.clear()
    for step in result.steps:
        if id(step) not in lines:
            lines[id(step)] = _step(step)
    fields = _compact(result, _OF_RESULT, exclude={"steps"})
    steps = b",".join([lines[id(step)] for step in result.steps])
    # No string can hold this, as its quotes would be escaped.
    return _json(fields | {"steps": 0}).replace(b'"steps":0', b'"steps":[%s]' % steps, 1)


def _step(step: Step) -> bytes:
    if step.value is None or step.__pydantic_extra__:
        return _json(_compact(step, _OF_STEP))
    # The same, as the default of every other field is None.
    return step.__pydantic_serializer__.to_json(step, exclude_none=True)


def load_record(path: str | PathLike[str]) -> Record:
    """Reads a results.json, given as the file or as the folder that holds it."""
    file = Path(path, "results.json") if Path(path).is_dir() else Path(path)
    try:
        record = Record.model_validate_json(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise ReviewError(Text("{file} cannot be read: {cause}.", file=str(file), cause=system_cause(error))) from None
    except ValidationError:
        record = None
    # Every field has a default, and some other JSON must not be taken for a review without failures.
    if record is None or not {"format", "results"} <= record.model_fields_set:
        raise ReviewError(Text("{file} is not a results.json of format 1.", file=str(file)))
    return record


def _element(element: ElementEntry) -> dict[str, Any]:
    return _compact(element, _OF_BARS if element.kind in ("rebar", "mesh") else _OF_ELEMENT)


def _compact(entry: BaseModel, always: tuple[str, ...], exclude: set[str] | None = None) -> dict[str, Any]:
    fields, dump = vars(entry), entry.__pydantic_serializer__.to_python
    return {name: fields[name] for name in always} | dump(entry, exclude_defaults=True, exclude=exclude)


def _json(value: object) -> bytes:
    return to_json(value, inf_nan_mode="null")
