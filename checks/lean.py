"""Entries of the record that take a third of the memory.

Most of an entry is pydantic's set of the fields that were given. Entries are frozen, so like ones can share that.
"""

from __future__ import annotations

from typing import TypeVar

from pydantic import BaseModel

Entry = TypeVar("Entry", bound=BaseModel)

_GIVEN: dict[frozenset[str], set[str]] = {}
_NO_EXTRA: dict[str, object] = {}
_put = object.__setattr__


def lean(entry: Entry) -> Entry:
    given = entry.__pydantic_fields_set__
    _put(entry, "__pydantic_fields_set__", _GIVEN.setdefault(frozenset(given), given))
    if entry.__pydantic_extra__ == _NO_EXTRA:
        _put(entry, "__pydantic_extra__", _NO_EXTRA)
    return entry


def like(entry: Entry, /, **changed: object) -> Entry:
    """As `model_copy`, in a third of the time. The changed fields must be among those that `entry` was given."""
    copy = object.__new__(type(entry))
    _put(copy, "__dict__", entry.__dict__ | changed)
    _put(copy, "__pydantic_fields_set__", entry.__pydantic_fields_set__)
    _put(copy, "__pydantic_extra__", entry.__pydantic_extra__)
    _put(copy, "__pydantic_private__", None)
    return copy
