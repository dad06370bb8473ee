"""The main bars of columns and bored piles."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import columns
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.lines.restraint import filled_corners
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.cage.lines.storeys import Storey, cranks, pile_section
from ...ifc_bridge.geometry.vectors import Ints, is_in
from .. import remedies
from ..finding import Blocked, Finding, Spot
from ..keys import number_key
from ..vocabulary import FYD, PRECAST, STEEL
from .bar_cases import diameter_of
from .cases import worst_first
from .column import Column, Pile
from .linear import NO_MAIN_BARS, gross_area, steel_area
from .pack import NO_BARS, pack

AXIAL = number_key("axial_kN", "kN", Text("Design axial compression"), Text("the column"), example=1500, most=1e6)
_DRIVEN = re.compile(r"\bdriven\b|rammpfahl|heipaal|забивн", re.IGNORECASE)


def _with_remedy(column: Column, section: Section, found: Finding) -> Finding:
    return remedies.offering(found, lambda: remedies.column_bars.at_height(column, section.x))


def _all(section: Section) -> Ints:
    return np.arange(len(section.points))


@pack.rule(
    "column-bar-diameter",
    title=Text("Least diameter of a column's bars"),
    explains=Text(
        "Main bars are at least Ø8; under profile kz Ø12, or Ø16 where the least side is 250 mm or more. The manual "
        "words its Ø16 as mandatory, but like the rest it only warns. Starters, caps and a wall's mesh do not count."
    ),
    source=clause(en="9.5.2(1)", ntp="9.16.2.1, 9.11.1"),
    calculator=columns.bar_diameter,
)
def bar_diameter(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        phi = column.cage.bars.diameter[storey.main_bars]
        thinnest = storey.main_bars[phi == phi.min()]
        verdict = columns.bar_diameter(
            Calculation(),
            phi=diameter_of(column, thinnest[0]),
            b=measured("b", storey.sides[0]),
            profile=column.profile,
        )
        section = column.linear.section(storey.middle.x, once=False)
        rows = is_in(section.bars.bar, thinnest).nonzero()[0]
        yield _with_remedy(column, section, column.in_section(verdict, column.where(storey), section, rows))


@pack.rule(
    "column-min-steel",
    title=Text("Least steel in a column"),
    explains=Text(
        "At every section of a clear height the bars give at least max(0.1 N_Ed/fyd, 0.002 A_c), lapped bars counted "
        "once. Without axial_kN the second limit is tested, and the result states the force that the bars cover. "
        "Profile kz also warns below 0.004 A_c."
    ),
    source=clause(en="9.5.2(2)", ntp="9.16.2.2"),
    needs=(AXIAL, STEEL, FYD),
    calculator=columns.min_steel,
)
def min_steel(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        yield _least_steel(column, storey, min(storey.sections, key=lambda section: round(section.steel_area)))


def _least_steel(column: Column, storey: Storey, section: Section) -> Finding:
    A_s = steel_area("A_s", section.steel_area, section, _all(section))
    # A capital or a corbel is no part of the shaft.
    A_c = gross_area(min(section, storey.middle, key=lambda each: each.outline.area))
    N_Ed, fyd = column.inputs.term(AXIAL, "N_Ed"), column.inputs.term(FYD, "fyd")
    verdict = column.over_materials(
        storey.main_bars,
        lambda _, steel: columns.min_steel(
            Calculation(), A_s=A_s, A_c=A_c, steel=steel, profile=column.profile, N_Ed=N_Ed, fyd=fyd
        ),
    )
    return _with_remedy(column, section, column.in_section(verdict, column.where(storey), section, _all(section)))


@pack.rule(
    "column-max-steel",
    title=Text("Most steel in a column"),
    explains=Text(
        "The bars give at most 4 % of the gross area, and at most 8 % where they are lapped. Starters count as laps."
    ),
    source=clause(en="9.5.2(3)", ntp="9.16.2.3"),
    calculator=columns.max_steel,
)
def max_steel(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        A_c, where = gross_area(storey.middle), column.where(storey)
        areas = [storey.area_outside_laps(section) for section in storey.whole_sections]
        section = column.linear.section(storey.whole_sections[areas.index(max(areas, key=round))].x)
        verdict = columns.max_steel(Calculation(), A_s=measured("A_s", max(areas), "mm²"), A_c=A_c)
        yield column.in_section(verdict, where, section, _all(section))
        section = max(storey.whole_sections, key=lambda section: round(section.steel_area))
        if section.steel_area > max(areas) + 1:
            A_s = steel_area("A_s", section.steel_area, section, _all(section))
            verdict = columns.max_steel(Calculation(), A_s=A_s, A_c=A_c, at_lap=True)
            yield column.in_section(verdict, where, section, _all(section))


@pack.rule(
    "column-bar-count",
    title=Text("A bar in each corner of a column"),
    explains=Text(
        "A polygonal column has a bar in each salient corner, and a round one at least four bars. Chamfers and "
        "grooves make no corners. It is tested in the middle half of each clear height."
    ),
    source=clause(en="9.5.2(4)", ntp="9.16.2.4"),
    calculator=columns.bar_count,
)
def bar_count(column: Column) -> Iterator[Finding]:
    for storey in column.storeys():
        counts = [(section, *filled_corners(storey, section)) for section in storey.shaft_sections]
        section, filled, corners = min(counts, key=lambda count: count[1] - count[2])
        verdict = columns.bar_count(
            Calculation(), n=measured("n", filled, ""), corners=measured("n_c", corners, "") if corners else None
        )
        yield column.in_section(verdict, column.where(storey), section, _all(section))


@pack.rule(
    "column-bar-crank",
    title=Text("Cranks in a column's bars"),
    explains=Text(
        "Where a main bar changes direction by more than 1 in 12, the links there must be designed for its thrust. "
        "The model does not show whether they were, so a steeper crank warns."
    ),
    source=clause(en="9.5.3(5)", ntp="9.16.3.5"),
    calculator=columns.crank,
)
def bar_crank(column: Column) -> Iterator[Finding]:
    found = cranks(column.linear) if len(column.bars) else []
    if not found:
        return
    bars = np.array([crank.bar for crank in found], dtype=int)
    for verdict, rows in worst_first(
        [round(crank.offset) for crank in found],
        np.array([crank.length for crank in found]),
        lambda row: columns.crank(
            Calculation(),
            offset=measured("e", found[row].offset),
            length=measured("l", found[row].length),
            chord_error=column.error_of(bars[row : row + 1]),
        ),
    ):
        spot = Spot(found[rows[0]].point, 1000, column.form.frame.axes[1])
        yield Finding(verdict, bars=bars[rows[:1] if verdict.status is Status.PASS else rows], spot=spot)


@pack.rule(
    "bored-pile-steel",
    title=Text("Main bars of a bored pile"),
    explains=Text(
        "A bored pile has at least 6 bars of Ø16, at most 200 mm apart in the clear, that give 0.005 A_c up to "
        "0.5 m², 2500 mm² up to 1 m², and 0.0025 A_c above. It is measured near the head of the cage. A pile counts "
        "as bored if it is typed so, or is round and neither precast nor driven."
    ),
    source=clause(en="9.8.5"),
    basis=Basis.UNCONFIRMED,
    needs=(PRECAST,),
    calculator=columns.bored_pile,
)
def bored_pile(pile: Pile) -> Finding | None:
    element = pile.member.element
    if pile.inputs.get(PRECAST) or element.predefined_type == "DRIVEN" or any(map(_DRIVEN.search, element.names)):
        return None
    pile.require_measurable()
    if (section := pile_section(pile.linear)) is None:
        raise Blocked(NO_BARS, NO_MAIN_BARS)
    if section.outline.diameter is None and element.predefined_type != "BORED":
        return None
    pairs = section.neighbours
    gaps = section.pitches(pairs) - section.bars.diameter[pairs].mean(axis=1)
    verdict = columns.bored_pile(
        Calculation(),
        A_c=gross_area(section),
        A_s=steel_area("A_s", section.steel_area, section, _all(section)),
        n=measured("n", len(section.points), ""),
        phi=measured("φ", section.bars.diameter.min()),
        gap=measured("a", gaps.max(initial=0.0)),
    )
    return pile.in_section(verdict, None, section, _all(section))
