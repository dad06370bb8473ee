"""What would make a check pass, tried with the checks themselves, and the drawings that only a rule can give.

These modules use the rules of several packs, and a sound model needs few of them, so each is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ...checks.text import Text
from ...checks.verdict import Status
from ..finding import Blocked, Finding

if TYPE_CHECKING:
    from . import beam_bars as beam_bars
    from . import beam_dowels as beam_dowels
    from . import column_bars as column_bars
    from . import force_drawings as force_drawings
    from . import joint_drawings as joint_drawings
    from . import lengths as lengths
    from . import links as links
    from . import meshes as meshes
    from . import punching_steel as punching_steel
    from . import slab_dowels as slab_dowels


def offering(finding: Finding, propose: Callable[[], Text | None]) -> Finding:
    """Only a failure or a warning gets a proposal: what is not verified needs an input first."""
    if finding.verdict.status not in (Status.FAIL, Status.WARN):
        return finding

    def unless_blocked() -> Text | None:
        try:
            return propose()
        except Blocked:
            return None

    return replace(finding, propose=unless_blocked)


def __getattr__(name: str) -> ModuleType:
    if name.startswith("_"):
        raise AttributeError(name)
    return import_module(f"{__name__}.{name}")
