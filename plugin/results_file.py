"""results.json: the record as strict UTF-8 JSON, an entry to a line, so that two runs can be compared by diff."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

from ..checks.errors import ReviewError
from ..checks.record import ElementEntry, Record, Result
from ..checks.text import Text

# The fields that are written even where they hold their default.
_OF_RESULT = (
    *("check", "status", "elements", "demand", "capacity", "unit", "utilisation"),
    *("message", "missing", "source", "steps", "remedy"),
)
_OF_ELEMENT = ("id", "kind", "read")
_OF_BARS = (*_OF_ELEMENT, "count", "diameter_mm", "length_mm", "host")


def results_json(record: Record) -> bytes:
    lists = {
        "models": record.models,
        "elements": [_element(element) for element in record.elements],
        "joints": record.joints,
        "results": [_result(result) for result in record.results],
        "notices": record.notices,
        "schedules": record.schedules,
        "topics": record.topics,
    }
    fields = {name: _json(value) for name, value in record.model_dump(exclude=set(lists)).items()}
    for name, entries in lists.items():
        fields[name] = b"[\n    " + b",\n    ".join(map(_json, entries)) + b"\n  ]" if entries else b"[]"
    return b"{\n" + b",\n".join(b"  " + _json(name) + b": " + value for name, value in fields.items()) + b"\n}\n"


def result_json(result: Result) -> bytes:
    return _json(_result(result))


def _result(result: Result) -> dict[str, Any]:
    fields = _compact(result, _OF_RESULT)
    fields["steps"] = [{"symbol": "", "value": None, "unit": ""} | step for step in fields["steps"]]
    return fields


def load_record(path: str | PathLike[str]) -> Record:
    """Reads a results.json, given as the file or as the folder that holds it."""
    file = Path(path, "results.json") if Path(path).is_dir() else Path(path)
    try:
        record = Record.model_validate_json(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise ReviewError(Text("{file} cannot be read: {cause}.", file=str(file), cause=error.strerror)) from None
    except ValidationError:
        record = None
    # Every field has a default, and some other JSON must not be taken for a review without failures.
    if record is None or not {"format", "results"} <= record.model_fields_set:
        raise ReviewError(Text("{file} is not a results.json of format 1.", file=str(file)))
    return record


def _element(element: ElementEntry) -> dict[str, Any]:
    return _compact(element, _OF_BARS if element.kind in ("rebar", "mesh") else _OF_ELEMENT)


def _compact(entry: BaseModel, always: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(entry, name) for name in always} | entry.model_dump(exclude_defaults=True)


def _json(value: object) -> bytes:
    return to_json(value, inf_nan_mode="null")
