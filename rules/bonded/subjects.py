"""What the bonded rules judge, and the drilling schedule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...checks.schedule import Table
from ..context import Context
from ..finding import Finding, Subject
from .pack import pack

if TYPE_CHECKING:
    from .judging.survey import Joint, Works


@dataclass(frozen=True, eq=False, kw_only=True)
class BondedBars(Subject):
    """The bars that one mortar bonds from one new member into one old member."""

    joint: Joint

    def findings(self, check: str) -> Iterator[Finding]:
        from .judging.findings import findings

        return findings(self.joint, check)


@dataclass(frozen=True, eq=False, kw_only=True)
class BarsWithoutHole(Subject):
    """Bars that have a mortar, but are not known to enter old concrete through a face."""

    # They lie in a member that is marked as existing.
    in_existing: bool


def _works(context: Context) -> Works | None:
    if context.drilled is None:
        return None
    from .judging.survey import works_of

    return works_of(context)


@pack.subjects
def bonded_bars(context: Context) -> Iterable[Subject]:
    if (works := _works(context)) is None:
        return ()
    from .judging.findings import subjects_of

    return subjects_of(works)


@pack.schedule
def drilling(context: Context) -> Table | None:
    if (works := _works(context)) is None:
        return None
    from .judging.schedule import drilling_schedule

    return drilling_schedule(works.joints)
