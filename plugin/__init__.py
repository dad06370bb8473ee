"""What people touch: the command, the Python entry point, the report.

The names below are the whole public Python interface. They load on first use, so that `ifcrete --help` stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..checks.errors import ReviewError
    from ..checks.record import Record, Result
    from ..checks.verdict import Status
    from .results_file import load_record
    from .reviewing import review

__all__ = ["Record", "Result", "ReviewError", "Status", "load_record", "review"]

_HOMES = {
    "Record": "..checks.record",
    "Result": "..checks.record",
    "ReviewError": "..checks.errors",
    "Status": "..checks.verdict",
    "load_record": ".results_file",
    "review": ".reviewing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
