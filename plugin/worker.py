"""The process that does a command's work, and its life tied to that of the supervisor."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from mmap import mmap
from typing import NoReturn

from ..ifc_bridge.native_calls import SIZE, Board, report_to
from .exit_codes import COULD_NOT_RUN


class Forked:
    """A copy of this process, which spares a second start of Python. It is used like a `Popen`."""

    def __init__(self, work: Callable[[], object], board: Board) -> None:
        supervisor = os.getpid()
        self.returncode: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            _serve(work, board, supervisor)

    def wait(self) -> int:
        try:
            self.returncode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        # Whoever started the command may have told the system to discard the status.
        except ChildProcessError:
            self.returncode = 0
        return self.returncode

    def send_signal(self, number: int) -> None:
        if self.returncode is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


def _serve(work: Callable[[], object], board: Board, supervisor: int) -> NoReturn:
    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
            signal.signal(signal.SIGINT, _interrupt_once)
        _end_with(supervisor)
        report_to(board)
        code = _exit_code(work)
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        board.finish(code)
    finally:
        # Taking a large model apart takes time, and is one more chance to crash.
        os._exit(0)


def _exit_code(work: Callable[[], object]) -> int:
    try:
        work()
    except SystemExit as stop:
        if isinstance(stop.code, int | None):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return COULD_NOT_RUN
    except Exception as error:
        # Only a broken installation gets past the commands' own guard.
        sys.excepthook(type(error), error, error.__traceback__)
        return COULD_NOT_RUN
    return 0


def _interrupt_once(*_: object) -> None:
    """Ctrl-C arrives from the terminal and from the supervisor. The second must not break off the tidying up."""
    signal.signal(signal.SIGINT, lambda *_: None)
    raise KeyboardInterrupt


def _end_with(supervisor: int) -> None:
    if sys.platform == "linux":
        import ctypes

        prctl, worker = ctypes.CDLL(None).prctl, os.getpid()

        def end_with(parent: int) -> None:
            # PR_SET_PDEATHSIG: it acts even while a library holds the interpreter's lock.
            prctl(1, ctypes.c_ulong(signal.SIGKILL))
            if os.getppid() != parent:
                os._exit(0)

        def in_a_copy() -> None:
            report_to(None)
            if os.getppid() == worker:
                end_with(worker)

        end_with(supervisor)
        os.register_at_fork(after_in_child=in_a_copy)
    elif sys.platform != "win32":

        def watch() -> None:
            while os.getppid() == supervisor:
                time.sleep(0.2)
            os._exit(0)

        threading.Thread(target=watch, daemon=True).start()


def bind_children_on_windows() -> None:
    """Puts the supervisor into a job, whose processes Windows ends with it; and turns the dialog after a crash off."""
    if sys.platform != "win32":
        return
    import ctypes

    kernel, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p
    kernel.SetErrorMode(0x0003)
    kernel.CreateJobObjectW.restype = handle
    job = handle(kernel.CreateJobObjectW(None, None))
    # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, class 9, with LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE.
    limits = (ctypes.c_uint32 * (36 if ctypes.sizeof(handle) == 8 else 28))(0, 0, 0, 0, 0x2000)
    if job and kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits)):
        kernel.AssignProcessToJobObject(job, handle(-1))


if __name__ == "__main__":
    from .cli import run

    _supervisor, _memory = sys.argv[1:3]
    del sys.argv[1:3]
    _shared = mmap(-1, SIZE, _memory) if sys.platform == "win32" else mmap(int(_memory), SIZE)
    _serve(run, Board(_shared), int(_supervisor))
