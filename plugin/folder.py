"""Puts files into the output folder: all of them or none, and never over an input."""

from __future__ import annotations

import errno
import os
import uuid
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..checks.errors import ReviewError
from ..checks.text import Text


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


def write_all(folder: Path, contents: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> None:
    """Writes beside the targets first, then swaps; whatever goes wrong, the earlier files are put back."""
    for name in contents:
        if _is_among(folder / name, inputs):
            raise ReviewError(Text("{file} is an input and would be overwritten; choose another folder.", file=name))
    run = uuid.uuid4().hex[:8]
    fresh = {folder / name: folder / f".ifcrete-{run}-{n}.new" for n, name in enumerate(contents)}
    earlier = {target: path.with_suffix(".old") for target, path in fresh.items()}
    touched: list[Path] = []
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for target, content in zip(fresh, contents.values(), strict=True):
            _check_replaceable(target)
            fresh[target].write_bytes(content)
        for target in fresh:
            touched.append(target)
            if os.path.lexists(target):
                os.replace(target, earlier[target])
            os.replace(fresh[target], target)
    except BaseException as error:
        for swapped in touched:
            with suppress(OSError):
                if os.path.lexists(earlier[swapped]):
                    os.replace(earlier[swapped], swapped)
                elif not fresh[swapped].exists():
                    swapped.unlink()
        _discard(fresh.values())
        if isinstance(error, OSError):
            raise ReviewError(_cannot_write(target, error)) from None
        raise
    _discard(earlier.values())


def _check_replaceable(target: Path) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _cannot_write(target: Path, error: OSError) -> Text:
    if isinstance(error, PermissionError):
        return Text("{file} cannot be written: it is open in another program, or read-only.", file=str(target))
    return Text("{file} cannot be written: {cause}.", file=str(target), cause=error.strerror or str(error))


def _is_among(path: Path, others: Iterable[Path]) -> bool:
    return os.path.exists(path) and any(os.path.exists(other) and path.samefile(other) for other in others)


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
