"""Tells a supervising process which call into a compiled library is under way, as such a call may never return.

If it crashes or hangs, the supervisor starts the work anew, and this time the same call raises `Fatal` instead.
Without a supervisor a call is simply made.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from mmap import mmap
from typing import NamedTuple
from zlib import adler32, crc32

from ..checks.errors import ReviewError
from ..checks.text import Text

MOST_FATAL = 20
# Seconds. An ordinary call takes milliseconds.
PATIENCE = 60.0

_CALL, _EXIT, _FATAL = struct.Struct("QQd"), struct.Struct("?q"), struct.Struct(f"{MOST_FATAL}Q")
SIZE = _CALL.size + _EXIT.size + _FATAL.size


class Fatal(Exception):
    """In an earlier attempt this call crashed, used up the memory or did not end."""


def crashed_on(file: str) -> ReviewError:
    return ReviewError(
        Text("The parser crashed on {file}, or did not finish: it is damaged, or too large for the memory.", file=file)
    )


class Call(NamedTuple):
    number: int
    # The same in every attempt; 0 between calls.
    key: int
    patience: float


class Board:
    """A few bytes of memory that the worker and its supervisor share."""

    def __init__(self, memory: mmap) -> None:
        self._memory = memory

    @property
    def call(self) -> Call:
        return Call(*_CALL.unpack_from(self._memory))

    @call.setter
    def call(self, call: Call) -> None:
        _CALL.pack_into(self._memory, 0, *call)

    @property
    def exit_code(self) -> int | None:
        """None until the worker has finished. A library that gives up may end the process with any code, 0 too."""
        finished, code = _EXIT.unpack_from(self._memory, _CALL.size)
        return code if finished else None

    def finish(self, code: int) -> None:
        _EXIT.pack_into(self._memory, _CALL.size, True, code)

    @property
    def fatal(self) -> list[int]:
        return [key for key in _FATAL.unpack_from(self._memory, _CALL.size + _EXIT.size) if key]

    def note_fatal(self) -> None:
        """Of the call that was under way."""
        keys = [*self.fatal, self.call.key, *[0] * MOST_FATAL][:MOST_FATAL]
        _FATAL.pack_into(self._memory, _CALL.size + _EXIT.size, *keys)
        self.call = Call(0, 0, 0)


_board: Board | None = None
_fatal: frozenset[int] = frozenset()


def report_to(board: Board | None) -> None:
    """With None, as in a copy of the worker, the fatal calls are still known."""
    global _board, _fatal
    _board, _fatal = board, frozenset(board.fatal) if board else _fatal


@contextmanager
def native_call(*identity: str | int, patience: float = 1.0) -> Iterator[None]:
    """`identity` tells this call from all others. `patience` is a multiple of the usual."""
    name = ascii(identity).encode()
    key, board = crc32(name) << 32 | adler32(name) | 1, _board
    if key in _fatal:
        raise Fatal
    if board is None:
        yield
        return
    number = board.call.number + 1
    board.call = Call(number, key, patience * PATIENCE)
    try:
        yield
    finally:
        board.call = Call(number, 0, 0)
