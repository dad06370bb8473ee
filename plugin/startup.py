"""Settings for a process that does nothing but review. A program that calls `review` is left as it is."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..ifc_bridge.reading.model_file import ModelFile

# Of all models together. A larger one would keep the user waiting for word of a mistyped option.
_PARSED_EARLY = 20_000_000


def tune_process() -> None:
    # Our matrices are small: threads for them cost more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A review makes many objects and next to no cyclic garbage; looking for it took a fifth of a run.
    gc.set_threshold(500_000)


def parsed_while_importing(models: Sequence[Path]) -> list[ModelFile] | None:
    """The parser lets other threads run, so it works while the rules are imported.

    None if a file is large or faulty: it is then opened, or refused, in its turn.
    """
    _import_ifcopenshell_without_lark()
    from ..ifc_bridge.reading.model_file import open_file

    files: list[ModelFile] = []

    def parse() -> None:
        with suppress(Exception):
            if all(path.suffix.lower() == ".ifc" for path in models):
                small = sum(path.stat().st_size for path in models) <= _PARSED_EARLY
                files.extend(map(open_file, models if small else ()))

    parser = Thread(target=parse)
    parser.start()
    try:
        import_module(".reviewing", __package__).installed_packs()
    finally:
        parser.join()
    return files if len(files) == len(models) else None


def _import_ifcopenshell_without_lark() -> None:
    """Where lark is installed, ifcopenshell spends 50 ms on a parser for view definitions, which no review reads."""
    # Python takes a module that is entered as None to be absent. Without lark, the second would print a complaint.
    hidden: dict[str, Any] = {name: None for name in ("lark", "ifcopenshell.stream") if name not in sys.modules}
    sys.modules.update(hidden)
    try:
        with suppress(ImportError):
            import_module("ifcopenshell")
    finally:
        for name in hidden:
            sys.modules.pop(name, None)


def keep_to_the_exit(review: object) -> None:
    """Spares taking a review apart: a cycle waits for the collector, which the command turns off as it ends."""
    cycle = [review]
    cycle.append(cycle)
