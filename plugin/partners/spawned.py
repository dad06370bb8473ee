"""A partner for Windows and macOS, which starts beside the command and reads the same files.

It judges the subjects from the last one backwards. The command works forwards and takes whatever the partner has
finished. Then the partner draws the BCF while the command writes the other outputs.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Thread
from typing import TYPE_CHECKING, Any, NoReturn

from ..startup import tune_process
from .partner import Request

if TYPE_CHECKING:
    from ...checks.record import Record, Result
    from ...rules.review import Tasks

_ISSUES = "issues.bcf"


class Spawned:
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

    def work_through(self, tasks: Tasks) -> Iterator[tuple[Result, ...]]:
        for place, subject in enumerate(tasks.subjects):
            finished = self.finished.get((len(tasks), place, subject))
            yield tasks.run(place) if finished is None else finished

    def outputs(self, makers: Mapping[str, Callable[[], Any]], plain: Record | None) -> dict[str, Any]:
        if plain is None or not self.finished:
            return {name: make() for name, make in makers.items()}
        self.send(plain.model_dump_json())
        contents = {name: b"" if name == _ISSUES else make() for name, make in makers.items()}
        self.wait()
        return contents | {_ISSUES: self.finished.get(_ISSUES) or makers[_ISSUES]()}


@contextmanager
def spawned(request: Request) -> Iterator[Spawned | None]:
    process = None
    with suppress(OSError):
        if sys.executable:
            pipe, command = subprocess.PIPE, [sys.executable, "-P", "-m", __name__]
            process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    if process is None:
        yield None
        return
    with process:
        partner = Spawned(process)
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
    from ...checks.record import Record
    from ...ifc_bridge.writing.bcf import bcf_archive
    from ..reviewing import run_on

    def answer(key: object, value: object) -> None:
        pickle.dump((key, value), answers)
        answers.flush()

    def backwards(tasks: Tasks) -> NoReturn:
        record = ThreadPoolExecutor(1).submit(pickle.load, sys.stdin.buffer)
        for place, subject in reversed(list(enumerate(tasks.subjects))):
            if record.done() and record.exception() is None:
                break
            answer((len(tasks), place, subject), tasks.run(place))
        answer(_ISSUES, bcf_archive(Record.model_validate_json(record.result()), tasks.structure, tasks.language))
        raise SystemExit

    run_on(request.models, request.config, request.only, request.language, forces=request.forces, work=backwards)


if __name__ == "__main__":
    _serve()
