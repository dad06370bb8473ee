"""The links of columns."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import columns
from ...checks.concrete.profile import clause
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.lines.restraint import restraint_of
from ...ifc_bridge.cage.lines.storeys import Storey
from .. import remedies
from ..finding import Finding
from .bar_cases import diameter_of
from .cases import alike
from .column import Column
from .pack import pack


def _with_remedy(column: Column, storey: Storey, found: Finding) -> Finding:
    return remedies.offering(found, lambda: remedies.links.of_column(column, storey))


@pack.rule(
    "column-link-diameter",
    title=Text("Least diameter of a column's links"),
    explains=Text("Links are at least Ø6 and a quarter of the thickest bar beside them; wires of a welded mesh, Ø5."),
    source=clause(en="9.5.3(1)", ntp="9.16.3.1"),
    calculator=columns.link_diameter,
)
def link_diameter(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        if not len(storey.sets):
            continue
        sets, cage = column.linear.links, column.cage
        rows = sets.rows_of(storey.sets)
        bars, thickest = sets.links.bar[rows], storey.thickest_bar_at(sets.links.x[rows])
        for like in alike(
            zip(cage.bars.diameter[bars].tolist(), thickest.tolist(), cage.wire[bars].tolist(), strict=True)
        ):
            first = int(like[0])
            verdict = columns.link_diameter(
                Calculation(),
                phi_w=diameter_of(column, int(bars[first])),
                phi_max=measured("φ_max", thickest[first]),
                welded_mesh=bool(cage.wire[int(bars[first])]),
            )
            found = column.on_links(verdict, column.where(storey), sets.set_of[rows[like]], bars[like])
            yield _with_remedy(column, storey, found)


@pack.rule(
    "column-link-spacing",
    title=Text("Spacing of a column's links"),
    explains=Text(
        "Over each clear height, links are at most min(20 φ_min, least side, 400 mm) apart, and as near to each "
        "floor. Gaps that lie wholly within the larger side's length of a beam or slab, or wholly within a lap of "
        "bars over Ø14, may be 0.6 of that, and such a lap has at least three links. Links at one station are one "
        "set, and a helix counts by its pitch. The depth of a floor is not measured."
    ),
    source=clause(en="9.5.3(3), (4)", ntp="9.16.3.3, 9.16.3.4"),
    calculator=columns.link_spacing,
)
def link_spacing(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        yield from (_with_remedy(column, storey, found) for found in _link_spacings(column, storey))


def _link_spacings(column: Column, storey: Storey) -> Iterator[Finding]:
    gaps, where, diameters = storey.gaps, column.where(storey), column.cage.bars.diameter[storey.main_bars]
    phi_min, b = measured("φ_min", diameters.min()), measured("b", storey.sides[0])
    laps = storey.laps[np.maximum(storey.laps[:, 2], diameters.max()) > columns.THIN_LAPPED_BAR + 0.05]
    flags = zip(storey.in_end_zone(gaps, column.floors).tolist(), storey.in_lap(gaps, laps).tolist(), strict=True)
    zones: list[columns.Zone] = ["end" if at_end else "lap" if in_lap else "ordinary" for at_end, in_lap in flags]

    def judge(row: int, s: Quantity) -> Verdict:
        return columns.link_spacing(Calculation(), s=s, phi_min=phi_min, b=b, zone=zones[row])

    yield from column.on_gaps(where, gaps, zones, judge)
    for first, last, sets in storey.links_along(laps):
        verdict = columns.links_in_lap(Calculation(), n=measured("n", len(sets), ""))
        if verdict.status is not Status.PASS:
            yield column.along(verdict, where, first, last, column.linear.links.bars_of(sets))


@pack.rule(
    "column-bar-restraint",
    title=Text("A column's bars are held by links"),
    explains=Text(
        "Each corner bar is held, and no bar is more than 150 mm in the clear from a held one. A bar is held in a "
        "bend of a link, in the hook of a cross-tie, or inside a round hoop. Ties count within 400 mm of the "
        "section. Without forces every bar is taken to be in compression."
    ),
    source=clause(en="9.5.3(6)", ntp="9.16.3.6"),
    calculator=columns.restraint,
)
def bar_restraint(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        if not len(storey.sets):
            continue
        worst, where = restraint_of(storey), column.where(storey)
        if worst.gap is None:
            yield column.in_section(columns.unheld_corner(Calculation()), where, worst.section, worst.rows)
        else:
            error = column.error_of(worst.section.bars.bar[worst.rows])
            verdict = columns.restraint(Calculation(), gap=measured("a", worst.gap), chord_error=error)
            finding = column.between if len(worst.rows) == 2 else column.in_section
            yield finding(verdict, where, worst.section, worst.rows)
