"""A second process that takes over part of a large review.

It reads the same files and judges the subjects from the last one backwards. The command works forwards and takes
whatever the partner has finished. Then the partner draws the BCF while the command writes the other outputs. A partner
that is slow or fails costs nothing but time.
Nothing heavy is imported here, so that the partner starts before the command has loaded its own libraries.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from .startup import tune_process

if TYPE_CHECKING:
    from ..checks.record import Record, Result
    from ..rules.review import Task

# Of all models together. Below this a second process cannot pay; above it, it would double too much memory.
_SMALLEST, _LARGEST = 1_000_000, 50_000_000
_ISSUES = "issues.bcf"


class Request(NamedTuple):
    models: Sequence[Path]
    config: Path | None
    only: Sequence[str]
    language: str
    forces: Sequence[Path]


class Partner:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin is not None and process.stdout is not None
        self._orders, self._answers = process.stdin, process.stdout
        # By the number of tasks, the task's place among them, and its subject.
        self.finished: dict[object, Any] = {}
        self._listener = Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        # However the stream ends, the command does the rest itself.
        with suppress(Exception):
            while _ISSUES not in self.finished:
                key, answer = pickle.load(self._answers)
                self.finished[key] = answer

    def send(self, order: object) -> None:
        with suppress(OSError):
            pickle.dump(order, self._orders)
            self._orders.flush()

    def wait(self) -> None:
        """Until it has answered its last order."""
        with suppress(OSError):
            self._orders.close()
        self._listener.join()

    def work_through(self, tasks: Sequence[Task]) -> Iterator[tuple[Result, ...]]:
        for place, task in enumerate(tasks):
            finished = self.finished.get((len(tasks), place, task.subject))
            yield task.run() if finished is None else finished

    def start_issues(self, record: Record) -> Callable[[], bytes | None]:
        """Has the BCF drawn, if the partner has kept up. The result waits for it, and gives None if it did not come."""
        if not self.finished:
            return lambda: None
        self.send(record.model_dump_json())

        def archive() -> bytes | None:
            self.wait()
            return self.finished.get(_ISSUES)

        return archive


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
    with process:
        partner = Partner(process)
        try:
            partner.send(tuple(request))
            yield partner
        finally:
            process.kill()
            partner.wait()


def _serve() -> None:
    request = Request(*pickle.load(sys.stdin.buffer))
    # Whatever a library prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tune_process()
    from ..checks.record import Record
    from ..ifc_bridge.writing.bcf import bcf_archive
    from .reviewing import run_on

    def answer(key: object, value: object) -> None:
        pickle.dump((key, value), answers)
        answers.flush()

    def backwards(tasks: Sequence[Task]) -> NoReturn:
        record = ThreadPoolExecutor(1).submit(pickle.load, sys.stdin.buffer)
        for place, task in reversed(list(enumerate(tasks))):
            if record.done() and record.exception() is None:
                break
            answer((len(tasks), place, task.subject), task.run())
        answer(_ISSUES, bcf_archive(Record.model_validate_json(record.result()), tasks[0].structure, tasks[0].language))
        raise SystemExit

    run_on(request.models, request.config, request.only, request.language, forces=request.forces, work=backwards)


if __name__ == "__main__":
    _serve()
