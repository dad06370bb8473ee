"""What one check concludes, before it is tied to elements and put into a language."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from .term import Condition, Quantity
from .text import Joined, Text


class Status(StrEnum):
    """From best to worst."""

    PASS = "pass"
    NOT_VERIFIED = "not-verified"
    WARN = "warn"
    FAIL = "fail"

    @property
    def severity(self) -> int:
        return _SEVERITY[self]


_SEVERITY = {status: rank for rank, status in enumerate(Status)}


@dataclass(frozen=True)
class Verdict:
    """A status with the numbers and the working behind it. What was not computed is None, never zero."""

    status: Status
    message: Text
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    condition: Condition | None = None
    steps: tuple[Quantity, ...] = ()
    missing: tuple[str, ...] = ()
    notes: tuple[Text, ...] = ()
    remedy: Text | None = None

    @property
    def utilisation(self) -> float | None:
        if self.demand is None or self.capacity is None or self.capacity <= 0:
            return None
        return self.demand / self.capacity

    @property
    def gravity(self) -> tuple[int, float]:
        """Sorts verdicts: the greatest governs. Rounded, so that equal cases keep their order in a turned model."""
        if (utilisation := self.utilisation) is not None:
            return _SEVERITY[self.status], round(utilisation, 6)
        nothing_provided = self.demand is not None and self.capacity is not None and self.demand > self.capacity
        return self.status.severity, float("inf") if nothing_provided else 0.0

    def noting(self, *notes: Text) -> Verdict:
        """The same verdict with assumptions or remarks added."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def at_most(self, status: Status, because: Text) -> Verdict:
        """The same verdict, softened to `status` where it was worse."""
        if self.status.severity <= status.severity:
            return self
        return replace(self, status=status, message=Joined(self.message, because))

    def unverified(self, because: Text, *, missing: Iterable[str] = ()) -> Verdict:
        """The same working, with the conclusion withdrawn."""
        return replace(
            self,
            status=Status.NOT_VERIFIED,
            message=Joined(self.message, because),
            missing=tuple(dict.fromkeys((*self.missing, *missing))),
        )


def governing(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=lambda verdict: verdict.gravity)


def bounded(best: Verdict, worst: Verdict, *, missing: Iterable[str]) -> Verdict:
    """The verdict when inputs are unknown: it fails only if the best case fails, passes only if the worst passes."""
    keys = tuple(missing)
    if not keys:
        return worst
    if worst.status is Status.PASS:
        return worst.noting(Text("Holds in the worst case of what is not given: {keys}.", keys=keys))
    if best.status in (Status.FAIL, Status.WARN):
        broken = best.noting(Text("Broken even in the best case of what is not given: {keys}.", keys=keys))
        return broken if worst.status is best.status else replace(broken, missing=(*broken.missing, *keys))
    because = Text("That is the worst case of {keys}.", keys=keys)
    return replace(worst.unverified(because, missing=keys), remedy=None)
