"""Runs a command in a second process, so that a crash or an endless loop in a compiled library ends in a message.

Where one call was the cause, the command is run again without it: the element that it was to build is then not
verified, and the rest is reviewed. Nothing heavy is imported here.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from mmap import mmap
from typing import Any

from ..checks.errors import ReviewError
from ..checks.text import ENGLISH, Text
from ..ifc_bridge.native_calls import MOST_FATAL, SIZE, Board
from .exit_codes import COULD_NOT_RUN, INTERRUPTED
from .worker import Forked, bind_children_on_windows

# Elsewhere system libraries do not bear a fork, or there is none.
FORKS = sys.platform == "linux"
MOST_HANGS = 3
# Seconds. Time is counted in ticks, so that a laptop's sleep is not taken for a hang.
_TICK, _GRACE = 0.1, 3.0


def supervised(work: Callable[[], object]) -> int | None:
    """The command's exit code; None if no worker can be started, and the caller must do the work itself."""
    supervisor = _Supervisor()
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        for number in (number for number, handler in handlers.items() if handler is not signal.SIG_IGN):
            signal.signal(number, supervisor.on_signal)
        code = supervisor.run(*_workers(work))
    except OSError:
        code = None
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if supervisor.signal == signal.SIGTERM:
        signal.raise_signal(signal.SIGTERM)
    return code


def _workers(work: Callable[[], object]) -> tuple[Board, Callable[[], Any]]:
    if FORKS:
        board = Board(mmap(-1, SIZE))
        return board, lambda: Forked(work, board)
    import subprocess

    if sys.platform == "win32":
        bind_children_on_windows()
        name = f"ifcrete-{os.getpid()}"
        memory = mmap(-1, SIZE, name)
    else:
        import tempfile

        with tempfile.TemporaryFile() as file:
            file.truncate(SIZE)
            descriptor = os.dup(file.fileno())
        os.set_inheritable(descriptor, True)
        name, memory = str(descriptor), mmap(descriptor, SIZE)
    utf8 = ["-X", "utf8"] if sys.flags.utf8_mode else []
    command = [sys.executable, *utf8, "-P", "-m", f"{__package__}.worker", str(os.getpid()), name, *sys.argv[1:]]
    return Board(memory), lambda: subprocess.Popen(command, close_fds=False)


class _Supervisor:
    def __init__(self) -> None:
        self.signal: int | None = None
        self._worker: Any = None
        self._hangs = 0

    def on_signal(self, number: int, _frame: object) -> None:
        self.signal = number
        # On Windows the console has told the worker already.
        if self._worker is not None and sys.platform != "win32":
            self._worker.send_signal(number)

    def run(self, board: Board, start: Callable[[], Any]) -> int:
        while True:
            self._worker, ended = start(), threading.Event()
            watch = threading.Thread(target=self._watch, args=(board, ended), daemon=True)
            # With no thread to be had, a crash is still caught.
            with suppress(RuntimeError):
                watch.start()
            status = self._worker.wait()
            ended.set()
            if watch.ident is not None:
                watch.join()
            if board.exit_code is not None:
                return board.exit_code
            if self.signal or not board.call.key or self._is_spent(board) or any(map(_is_pipe, sys.argv[1:])):
                return self._complain(status, board)
            board.note_fatal()

    def _is_spent(self, board: Board) -> bool:
        return len(board.fatal) == MOST_FATAL or self._hangs > MOST_HANGS

    def _watch(self, board: Board, ended: threading.Event) -> None:
        number, lasted, since_signal = 0, 0.0, 0.0
        while not ended.wait(_TICK):
            call = board.call
            number, lasted = call.number, lasted + _TICK if call.key and call.number == number else 0.0
            since_signal += _TICK if self.signal else 0.0
            # Inside a library the worker hears no Ctrl-C, and has nothing to tidy up.
            if lasted > call.patience or since_signal > (_TICK if call.key else _GRACE):
                self._hangs += 1
                self._worker.kill()
                return

    def _complain(self, status: int, board: Board) -> int:
        from . import terminal
        from .language import translations

        cause = f"0x{status:X}" if status > 255 else str(status)
        with suppress(ValueError):
            cause = signal.Signals(-status).name
        if self.signal:
            message = Text("Interrupted.")
        elif self._is_spent(board):
            message = Text("The geometry kernel crashes or hangs on too many elements; export the model anew.")
        elif cause in ("SIGKILL", "SIGXCPU", "SIGTERM"):
            message = Text("The system ended the review ({cause}), perhaps for lack of memory.", cause=cause)
        else:
            message = Text("A library crashed ({cause}), on a damaged file or for lack of memory.", cause=cause)
        words, catalogue = [part for word in sys.argv for part in word.split("=", 1)], ENGLISH
        with suppress(ValueError, IndexError, ReviewError):
            catalogue = translations(words[words.index("--lang") + 1])
        if sys.stderr.isatty():
            from rich.console import Console

            # The progress bar had hidden it.
            Console(stderr=True).show_cursor()
        terminal.tolerate_any_encoding()
        terminal.complain(message.render(catalogue))
        return INTERRUPTED if self.signal else COULD_NOT_RUN


def _is_pipe(argument: str) -> bool:
    """A second attempt would find it empty."""
    from pathlib import Path

    with suppress(OSError):
        return Path(argument.rpartition("=")[2]).is_fifo()
    return False
