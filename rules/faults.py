"""What a fault in a pack becomes: a `not-verified` that names it. The review goes on."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from ..checks.errors import ReviewError
from ..checks.text import Text
from .finding import Subject
from .inputs import Inputs
from .pack import Pack

INTERNAL_ERROR = "internal-error"
PACK_FAILED = "pack-failed"
PACK_FAILED_TITLE = Text("A pack of rules met a fault")
# A library that gives up may call sys.exit.
FAULTS = (Exception, SystemExit)


def fault_in(package: str, error: BaseException) -> Text:
    """Logs the error that is being handled, and words it. `package` is empty for a pack of Ifcrete's own."""
    logging.getLogger("ifcrete").debug("%s: %s", INTERNAL_ERROR, package or "ifcrete", exc_info=error)
    shown = repr(error)[:300]
    if package:
        return Text("The package {package} met a fault ({error}); tell its authors.", package=package, error=shown)
    return Text("This check met a fault in Ifcrete ({error}); please report it.", error=shown)


@contextmanager
def contained(pack: Pack, report: Callable[[Text], object]) -> Iterator[None]:
    """Reports a fault in place of raising it. Ifcrete's own packs may still refuse an input with a ReviewError."""
    try:
        yield
    except FAULTS as error:
        if isinstance(error, MemoryError) or (isinstance(error, ReviewError) and not pack.package):
            raise
        report(fault_in(pack.package, error))


def pack_subject(pack: Pack, elements: Iterable[str] = ()) -> Subject:
    """Stands for the subjects that a pack would have had."""
    return Subject(
        id=f"pack/{pack.name}",
        kind="pack",
        name=pack.name,
        label=Text("Pack {name}", name=pack.name),
        elements=tuple(dict.fromkeys(elements)),
        spot=None,
        inputs=Inputs({}),
    )
