"""What beams, columns and piles have in common as subjects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ...checks.term import MEASURED, Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.lines.linear import Linear
from ...ifc_bridge.cage.lines.link_sets import Gaps
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Floats, Ints, unit
from ..finding import Blocked, Finding, Spot
from .bar_cases import chord_error
from .cases import worst_first
from .pack import SHAPE
from .subjects import ConcreteMember

NO_MAIN_BARS = Text("It holds some bars, but its main bars are not modelled over its whole length.")


class LinearMember(ConcreteMember):
    @cached_property
    def linear(self) -> Linear:
        return Linear(self.cage, self.index)

    def require_measurable(self) -> None:
        _ = self.bars
        self.require_all_bars_read()
        if self.linear.problem is not None:
            raise Blocked(SHAPE, self.linear.problem)

    def error_of(self, bars: Ints) -> Quantity | None:
        """Of a distance between two of these bars."""
        return chord_error(2 * max(self.cage.bars.error[bars].tolist(), default=0.0))

    def in_section(
        self, verdict: Verdict, where: Text | None, section: Section, rows: Ints, *, pair: bool = False
    ) -> Finding:
        """A finding on some bars of a section. For a `pair`, the view shows the distance between the first two."""
        points = section.plane.world(section.points.take(rows, 0) if len(rows) else section.outline.centre[None])
        size, axis = 1.6 * max(section.outline.size.tolist()), self.form.axis
        spot = Spot(points[0], size, axis, points[1]) if pair else Spot(np.add.reduce(points) / len(points), size, axis)
        return Finding(self.softened(verdict), where, bars=section.bars.bar[rows], spot=spot)

    def between(self, verdict: Verdict, where: Text | None, section: Section, rows: Ints) -> Finding:
        """A finding on the clear distance between two bars of a section."""
        found = self.in_section(verdict, where, section, rows)
        (a, b), radii = section.plane.world(section.points[rows]), section.bars.diameter[rows] / 2
        across, size = unit(b - a), 1.6 * float(section.outline.size.max())
        return replace(found, spot=Spot(a + radii[0] * across, size, self.form.axis, b - radii[1] * across))

    def along(self, verdict: Verdict, where: Text | None, first: float, last: float, bars: Ints) -> Finding:
        """A finding on a length of the member, seen from the side."""
        size = max(2.0 * float(self.form.size[2]), 1.5 * (last - first))
        spot = Spot(self.linear.point(first), size, self.form.frame.axes[1], self.linear.point(last))
        return Finding(self.softened(verdict), where, bars=bars, spot=spot)

    def on_links(self, verdict: Verdict, where: Text | None, sets: Ints, bars: Ints | None = None) -> Finding:
        """A finding on some sets of links, or on some `bars` of them, seen along the member at the first."""
        links = self.linear.links
        point = self.linear.point(links.x[int(sets[0])], (links.low + links.high)[sets[0]] / 2)
        bars = links.bars_of(sets) if bars is None else bars
        spot = Spot(point, 1.6 * max(self.form.size[1:].tolist()), self.form.axis)
        return Finding(
            self.softened(verdict), where, bars=bars[:1] if verdict.status is Status.PASS else bars, spot=spot
        )

    def on_gaps(
        self,
        where: Text | None,
        gaps: Gaps,
        keys: Iterable[Hashable],
        judge: Callable[[int, Quantity], Verdict],
        provided: Floats | None = None,
    ) -> Iterator[Finding]:
        """Judges gaps between links by their length. Those with equal keys differ only in that, or in `provided`."""

        def bounded_by_bearing(row: int) -> Verdict:
            verdict = judge(row, measured("s", gaps.length[row]))
            if verdict.status is Status.PASS or not gaps.doubtful[row]:
                return verdict
            shortest = measured("s", max(gaps.length[row] - gaps.doubtful[row], 1))
            if judge(row, shortest).status is not Status.PASS:
                return verdict
            return verdict.unverified(Text("That is at an end whose support is not modelled, and may lie within it."))

        alike = zip(keys, gaps.doubtful.tolist(), strict=True)
        for verdict, rows in worst_first(alike, -gaps.length if provided is None else provided, bounded_by_bearing):
            rows = rows[:1] if verdict.status is Status.PASS else rows
            links = self.linear.links
            bars = links.bars_of(np.concatenate([gaps.before[rows], gaps.after[rows]])) if len(links) else rows[:0]
            yield self.along(verdict, where, gaps.start[int(rows[0])], gaps.end[int(rows[0])], bars)


def steel_area(symbol: str, area: float, section: Section, rows: Ints) -> Quantity:
    """An area that lists the bars that it was added up from."""
    return measured(symbol, area, "mm²", _bar_list(*sorted(section.bars.diameter[rows].tolist(), reverse=True)))


@lru_cache(maxsize=256)
def _bar_list(*diameters: float) -> Text:
    counts = Counter(round(10 * phi) / 10 for phi in diameters)
    bars = [Text("{n} Ø{phi}", n=n, phi=phi) for phi, n in counts.items()]
    return Text("measured in the model: {bars}", bars=bars) if bars else MEASURED


def gross_area(section: Section) -> Quantity:
    return measured("A_c", section.outline.area, "mm²")
