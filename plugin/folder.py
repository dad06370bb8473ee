"""Puts files into the output folder: all of them or none, and never over an input."""

from __future__ import annotations

import errno
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..checks.errors import ReviewError, system_cause
from ..checks.text import Text

# A file, whole or in pieces.
Content = bytes | Sequence[bytes | memoryview]

# Seconds after which a temporary file cannot be that of a run which is still writing.
_STALE = 60


def check_folder(folder: Path) -> None:
    """Refuses, before any long work, a folder that cannot be made."""
    nearest = next((place for place in (folder, *folder.parents) if os.path.exists(place)), None)
    if nearest is not None and not nearest.is_dir():
        raise ReviewError(
            Text("The outputs cannot go into {folder}: {file} is a file.", folder=str(folder), file=str(nearest))
        )


def checked_names(models: Sequence[Path], folder: Path) -> list[str]:
    """`<stem>.checked.ifc` for each model, numbered where that name is another's or is itself an input."""
    names: list[str] = []
    for model in models:
        candidates = (f"{model.stem}{f'-{n}' if n > 1 else ''}.checked.ifc" for n in count(1))
        # Windows and macOS do not tell names apart by letter case.
        taken = {name.casefold() for name in names}
        names.append(next(n for n in candidates if n.casefold() not in taken and not _is_among(folder / n, models)))
    return names


def write_all(folder: Path, contents: Mapping[str, Content], inputs: Sequence[Path] = ()) -> None:
    """Writes beside the targets first, then swaps; whatever goes wrong, the earlier files are put back.

    Each swap is one step, so that even a kill leaves every file whole, old or new.
    """
    for name in contents:
        if _is_among(folder / name, inputs):
            raise ReviewError(Text("{file} is an input and would be overwritten; choose another folder.", file=name))
    run = f"{os.getpid()}-{uuid.uuid4().hex[:8]}"
    fresh = {folder / name: folder / f".ifcrete-{run}-{n}.new" for n, name in enumerate(contents)}
    earlier = {target: path.with_suffix(".old") for target, path in fresh.items()}
    touched: list[Path] = []
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _discard(_leftovers(folder))
        for target, content in zip(fresh, contents.values(), strict=True):
            _check_replaceable(target)
            _write(fresh[target], content)
            if os.path.lexists(target):
                _keep(target, earlier[target])
        for target in fresh:
            touched.append(target)
            os.replace(fresh[target], target)
    except BaseException as error:
        for swapped in (each for each in touched if not fresh[each].exists()):
            with suppress(OSError):
                if os.path.lexists(earlier[swapped]):
                    os.replace(earlier[swapped], swapped)
                else:
                    swapped.unlink()
        if isinstance(error, OSError):
            raise ReviewError(_cannot_write(target, error)) from None
        raise
    finally:
        _discard((*fresh.values(), *earlier.values()))


def _write(path: Path, content: Content) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        with path.open("wb") as file:
            file.writelines(content)


def _keep(target: Path, spare: Path) -> None:
    try:
        os.link(target, spare, follow_symlinks=False)
    # Memory sticks and some network shares have no links.
    except (OSError, NotImplementedError):
        shutil.copy2(target, spare, follow_symlinks=False)


def _leftovers(folder: Path) -> list[Path]:
    """The temporary files of runs that were killed."""
    runs: dict[tuple[str, str], list[Path]] = {}
    for path in folder.glob(".ifcrete-*"):
        if name := re.fullmatch(r"\.ifcrete-(?:(\d{1,9})-)?([0-9a-f]{8})-\d+\.(?:new|old)", path.name):
            runs.setdefault((name[1], name[2]), []).append(path)
    return [path for (process, _), paths in runs.items() if _has_ended(process, paths) for path in paths]


def _has_ended(process: str | None, paths: Sequence[Path]) -> bool:
    try:
        # On Windows this call would end the process.
        if process and os.name == "posix":
            os.kill(int(process), 0)
        # A spare has the age of the file that it keeps, so the run's youngest file counts.
        return all(time.time() - max(each.st_mtime, each.st_ctime) > _STALE for each in map(os.lstat, paths))
    except OSError as error:
        return isinstance(error, ProcessLookupError)


def _check_replaceable(target: Path) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if target.is_file():
        # Fails on Windows while Excel or a viewer holds the file.
        target.open("r+b").close()


def _cannot_write(target: Path, error: OSError) -> Text:
    if isinstance(error, PermissionError):
        return Text("{file} cannot be written: it is open in another program, or read-only.", file=str(target))
    return Text("{file} cannot be written: {cause}.", file=str(target), cause=system_cause(error))


def _is_among(path: Path, others: Iterable[Path]) -> bool:
    return os.path.exists(path) and any(os.path.exists(other) and path.samefile(other) for other in others)


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
