"""What a rule is about, and what it returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..checks.sketch import Sketch
from ..checks.text import Text
from ..checks.verdict import Verdict
from ..ifc_bridge.geometry.vectors import Floats
from .inputs import Inputs


@dataclass(frozen=True, eq=False)
class Spot:
    """Where to look, in the structure's frame.

    `measured_to` is the other end of the offending distance, which passes `measured_via` if it follows a bent bar.
    """

    point: Floats
    size: float = 600.0
    look_along: Floats | None = None
    measured_to: Floats | None = None
    measured_via: Sequence[Floats] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """A member or a joint. A pack subclasses this with what its rules need to know."""

    id: str
    kind: str
    name: str
    # As it opens a message: "Beam B1", "Joint S1/S2".
    label: Text
    # The elements that every result about this subject names.
    elements: tuple[str, ...]
    spot: Spot | None
    inputs: Inputs


@dataclass(frozen=True, eq=False)
class Finding:
    """A verdict on one case of a subject: a dowel, a pair of bars, a section.

    `elements` and `bars` (indices into Structure.bars) are those that the case concerns; unless it passes, they are
    at fault. `where` follows the subject's label: "Joint S1/S2, dowel 3: ...".

    `propose` and `draw` are called for the governing case alone, and `propose` only if it does not pass. Its remedy,
    which it has run the checks on, replaces that of the verdict. `locate` too is called for that case alone, and
    gives its `where` and `spot` if they are costly.
    """

    verdict: Verdict
    where: Text | None = None
    elements: Sequence[str] = ()
    bars: Sequence[int] | Floats = ()
    spot: Spot | None = None
    propose: Callable[[], Text | None] | None = None
    draw: Callable[[], Sketch | None] | None = None
    locate: Callable[[], tuple[Text | None, Spot]] | None = None


@dataclass(eq=False)
class Blocked(Exception):
    """A rule concerns the subject but cannot start; it may be returned or raised.

    All blocked rules of a subject become one `not-verified`, under the `check` that stands first in `Pack.blockers`.
    """

    check: str
    reason: Text
    missing: tuple[str, ...] = ()
    # What can be worked out even so, such as capacities without forces. It leads the merged result.
    working: Verdict | None = None


Case = Finding | Verdict | Blocked | None
# The engine keeps the governing case of those that a rule returns. None, or no case, means "not concerned".
Outcome = Case | Iterable[Case]
