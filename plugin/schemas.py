"""The JSON Schemas of the project file and of results.json, made from the models that read and write them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter

from ..checks.concrete.profile import PROFILES
from ..checks.record import Record, Result
from ..checks.verdict import Status
from ..rules import project, waivers
from ..rules.keys import Key, choices_of
from ..rules.pack import Pack
from ..rules.packs import vocabulary
from ..rules.vocabulary import EXPOSURE
from .manual import describe_key
from .results_file import result_json

Schema = dict[str, Any]

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_WORDS = {"type": "string", "pattern": r"\S"}
_NUMBER = r"^\s*[-+−]?[\d.,][\d., ]*([eE][-+]?\d+)?"


def schema_files(packs: Sequence[Pack]) -> dict[str, bytes]:
    schemas = {"project.schema.json": project_schema(packs), "results.schema.json": results_schema()}
    return {name: json.dumps(schema, indent=1, ensure_ascii=False).encode() + b"\n" for name, schema in schemas.items()}


def results_schema() -> Schema:
    """Unknown fields are allowed, as a later release may add some."""
    schema = Record.model_json_schema()
    barest = Result(check="", status=Status.PASS, elements=(), message="")
    schema["$defs"]["Result"]["required"] = list(json.loads(result_json(barest)))
    return _DIALECT | schema | {"title": "results.json", "required": ["format", "elements", "joints", "results"]}


def project_schema(packs: Sequence[Pack]) -> Schema:
    """Of the file as TOML reads it, with names and choices in the manual's spelling."""
    keys = {name: _key(key) for name, key in vocabulary(packs).items()}
    inputs = {name: {"$ref": f"#/$defs/{name}"} for name in keys}
    waiver: Schema = dict.fromkeys(waivers.WORDS, _WORDS) | {name: {"type": "number"} for name in waivers.BOUNDS}
    waiver["status"] = {"enum": [status.value for status in Status if status is not Status.PASS]}
    schema = project.Layout.model_json_schema()
    parts = schema["properties"]
    parts |= {
        "profile": {"enum": list(PROFILES), "default": parts["profile"]["default"]},
        "data": {"anyOf": [parts["data"], _WORDS]},
        "defaults": _table(inputs),
        "assign": {"type": "array", "items": _table({"select": _WORDS} | inputs, "select")},
        "waiver": {"type": "array", "items": _table(waiver, *waivers.WORDS)},
    }
    return _DIALECT | _table(parts) | {"title": "Ifcrete project file", "$defs": keys}


def _table(properties: Schema, *required: str) -> Schema:
    table = {"type": "object", "properties": properties, "additionalProperties": False}
    return table | {"required": list(required)} if required else table


def _key(key: Key[Any]) -> Schema:
    schema = TypeAdapter(key.annotation).json_schema()
    if choices := [str(choice) for choice in choices_of(key)]:
        schema = {"enum": [*choices, *(int(choice) for choice in choices if choice.isdigit())]}
    elif schema.get("type") == "number":
        # A number may be written as a text, with its unit.
        schema |= {"type": ["number", "string"], "pattern": _NUMBER + (r"\D*\d?$" if key.unit else r"\s*$")}
    elif key is EXPOSURE:
        schema = {"type": ["string", "array"], "items": {"type": "string"}}
    return {"description": str(describe_key(key))} | schema
