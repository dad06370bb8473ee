"""What a review asks of a partner, and which kind suits the machine."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from ...checks.record import Record, Result
    from ...rules.review import Tasks

# Of all models together. Below this a second process cannot pay.
SMALLEST = 300_000
# A partner that reads the model for itself doubles the memory.
LARGEST_TWICE = 50_000_000
# macOS has fork too, but its system libraries do not survive one.
CAN_FORK = sys.platform == "linux"


class Request(NamedTuple):
    models: Sequence[Path]
    config: Path | None
    only: Sequence[str]
    language: str
    forces: Sequence[Path]


class Partner(Protocol):
    def work_through(self, tasks: Tasks) -> Iterator[tuple[Result, ...]]: ...

    def outputs(self, makers: Mapping[str, Callable[[], Any]], plain: Record | None) -> dict[str, Any]:
        """The files by name. `plain` is the record, if the BCF follows from that and the model alone."""
        ...


@contextmanager
def partner_for(request: Request) -> Iterator[Partner | None]:
    """None where a second process would not help, or cannot be started."""
    size = 0
    with suppress(OSError):
        size = sum(path.stat().st_size for path in request.models)
    if size < SMALLEST or _cores() < 2 or not (CAN_FORK or size <= LARGEST_TWICE):
        yield None
    elif CAN_FORK:
        from .forked import Forked

        yield Forked()
    else:
        from .spawned import spawned

        with spawned(request) as partner:
            yield partner


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
