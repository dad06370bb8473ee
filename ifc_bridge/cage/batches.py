"""Measures that are taken on first use: of one member, or of a few dozen in one pass."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Sized
from contextlib import suppress
from typing import Generic, TypeVar

T = TypeVar("T")
# Enough to spread numpy's cost per call, and few enough for the arrays to stay in the processor's cache.
BATCH = 24
_MANY = 600


class PerMember(dict[int, T], Generic[T]):
    """A measure of one member, taken on first use."""

    def __init__(self, measure: Callable[[int], T]) -> None:
        super().__init__()
        self._measure = measure

    def __missing__(self, member: int) -> T:
        self[member] = self._measure(member)
        return self[member]


class InBatches(dict[int, T], Generic[T]):
    """A measure that is taken of a member together with those `wanted` that are numbered next to it.

    `wanted` has each member's bars or laps; one with very many is measured alone, to spare memory. The measure
    gives one answer for each member, which must not depend on the others in the batch.
    """

    def __init__(self, measure: Callable[[list[int]], Sequence[T]], wanted: Mapping[int, Sized]) -> None:
        super().__init__()
        self._measure, self._wanted, self._tried = measure, wanted, set[int]()

    def __missing__(self, member: int) -> T:
        first = member - member % BATCH
        if self._is_small(member) and first not in self._tried:
            self._tried.add(first)
            batch = [each for each in range(first, first + BATCH) if self._is_small(each)]
            # A member that cannot be measured must not take the others with it: each is then measured alone.
            with suppress(Exception):
                self.update(zip(batch, self._measure(batch), strict=True))
        if member not in self:
            self[member] = self._measure([member])[0]
        return self[member]

    def _is_small(self, member: int) -> bool:
        return member in self._wanted and len(self._wanted[member]) < _MANY

    def take(self, member: int) -> T:
        """For a measure that is asked for once: it is not kept."""
        found = self[member]
        del self[member]
        return found
