"""A partner that starts as a copy of the command, and so shares all that has been read and measured."""

from __future__ import annotations

import ctypes
import gc
import mmap
import os
import pickle
import signal
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

if TYPE_CHECKING:
    from ...checks.record import Record, Result
    from ...rules.review import Tasks

T = TypeVar("T")
_FREE, _OURS, _THEIRS = range(3)
# Equal objects within so many answers are sent once, for which the copy keeps those answers.
_REMEMBERED = 200


class Forked:
    def work_through(self, tasks: Tasks) -> Iterator[tuple[Result, ...]]:
        # The first tasks measure the whole cage, which the copy can then share in place of making its own.
        alone = len(tasks) // 100
        yield from map(tasks.run, range(alone))
        yield from shared(len(tasks) - alone, lambda place: tasks.run(alone + place))

    def outputs(self, makers: Mapping[str, Callable[[], Any]], plain: Record | None) -> dict[str, Any]:
        jobs: Sequence[Callable[[], Any]] = list(makers.values())
        return dict(zip(makers, shared(len(jobs), lambda place: jobs[place](), 1), strict=True))


def shared(count: int, job: Callable[[int], T], remembered: int = _REMEMBERED) -> Iterator[T]:
    """The jobs' answers in order. This process works from the first, and a copy of it from the last."""
    taken, child = mmap.mmap(-1, count + 1), None
    reading, writing = os.pipe()
    # A collection would write to every object, and so copy every shared page.
    gc.freeze()
    _give_back_free_memory()
    with suppress(OSError), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        # The only other thread shows the progress, which the copy never does.
        child = os.fork()
    if child == 0:
        os.close(reading)
        _work_backwards(count, job, taken, writing, remembered)
    os.close(writing)
    arrivals: SimpleQueue[tuple[int, T] | None] = SimpleQueue()
    listener = Thread(target=_listen, args=(reading, arrivals, remembered), daemon=True)
    listener.start()
    theirs: dict[int, T] = {}
    alive = True
    try:
        for place in range(count):
            if taken[place] == _FREE:
                taken[place] = _OURS
            while alive and taken[place] == _THEIRS and place not in theirs:
                if alive := (arrival := arrivals.get()) is not None:
                    theirs[arrival[0]] = arrival[1]
            yield theirs.pop(place) if place in theirs else job(place)
    finally:
        gc.unfreeze()
        if child:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
            Thread(target=_reap, args=(child,), daemon=True).start()


def _give_back_free_memory() -> None:
    """Both processes would fill the same gaps, each in its own copy of them. Only the GNU library can do this."""
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).malloc_trim(0)


def _work_backwards(count: int, job: Callable[[int], Any], taken: mmap.mmap, pipe: int, remembered: int) -> NoReturn:
    """Whatever stops it, the command does the rest, and meets the same fault if it lay in the job."""
    try:
        with open(pipe, "wb") as answers:
            pickler = pickle.Pickler(answers)
            for done, place in enumerate(reversed(range(count))):
                if taken[place] != _FREE:
                    break
                taken[place] = _THEIRS
                if done % remembered == 0:
                    pickler = pickle.Pickler(answers)
                pickler.dump((place, job(place)))
                answers.flush()
    finally:
        os._exit(0)


def _listen(pipe: int, arrivals: SimpleQueue[Any], remembered: int) -> None:
    with suppress(Exception), open(pipe, "rb") as answers:
        while True:
            unpickler = pickle.Unpickler(answers)
            for _ in range(remembered):
                arrivals.put(unpickler.load())
    arrivals.put(None)


def _reap(child: int) -> None:
    with suppress(OSError):
        os.waitpid(child, 0)
