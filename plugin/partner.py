"""A second process that takes over part of a large review.

It reads the same files and judges the subjects from the last one backwards. The command works forwards and takes
whatever the partner has finished, so it never waits for it, and a partner that fails costs nothing but time.
Nothing heavy is imported here, so that the partner starts before the command has loaded its own libraries.
"""

from __future__ import annotations

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import IO, TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..checks.record import Result
    from ..rules.review import Task

# Of all models together. Below this a second process cannot pay; above it, it would double too much memory.
_SMALLEST, _LARGEST = 1_000_000, 50_000_000


class Request(NamedTuple):
    models: Sequence[Path]
    config: Path | None
    only: Sequence[str]
    language: str
    forces: Sequence[Path]


class Partner:
    def __init__(self, stream: IO[bytes]) -> None:
        # By the number of tasks, the task's place among them, and its subject.
        self._finished: dict[tuple[int, int, str], tuple[Result, ...]] = {}
        self.listener = Thread(target=self._listen, args=(stream,), daemon=True)
        self.listener.start()

    def _listen(self, stream: IO[bytes]) -> None:
        # However the stream ends, the command does the rest itself.
        with suppress(Exception):
            while True:
                key, results = pickle.load(stream)
                self._finished[key] = results

    def work_through(self, tasks: Sequence[Task]) -> Iterator[tuple[Result, ...]]:
        for place, task in enumerate(tasks):
            finished = self._finished.get((len(tasks), place, task.subject))
            yield task.run() if finished is None else finished


@contextmanager
def partner_for(request: Request) -> Iterator[Partner | None]:
    """None where a second process would not help, or cannot be started."""
    process = None
    with suppress(OSError):
        size = sum(path.stat().st_size for path in request.models)
        if _SMALLEST <= size <= _LARGEST and (os.cpu_count() or 1) > 1 and sys.executable:
            pipe, command = subprocess.PIPE, [sys.executable, "-P", "-m", __name__]
            process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    if process is None:
        yield None
        return
    assert process.stdin is not None and process.stdout is not None
    with process:
        partner = Partner(process.stdout)
        try:
            with suppress(OSError), process.stdin:
                pickle.dump(tuple(request), process.stdin)
            yield partner
        finally:
            process.kill()
            partner.listener.join()


def _serve() -> None:
    request = Request(*pickle.load(sys.stdin.buffer))
    # Whatever a library prints must not get among the results.
    stream = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    gc.set_threshold(500_000)
    from .reviewing import run_on

    def backwards(tasks: Sequence[Task]) -> Iterator[tuple[Result, ...]]:
        for place, task in reversed(list(enumerate(tasks))):
            pickle.dump(((len(tasks), place, task.subject), task.run()), stream)
            stream.flush()
        raise SystemExit

    run_on(request.models, request.config, request.only, request.language, forces=request.forces, work=backwards)


if __name__ == "__main__":
    _serve()
