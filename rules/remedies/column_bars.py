"""Main bars for a column's clear height, on which its rules of detailing, bending and buckling are run again."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete import columns, member_limits
from ...checks.concrete.arrangements import area_of, denser_counts, excess, from_diameter, round_a_rectangle
from ...checks.concrete.bending.section import ReinforcedSection, laws_of
from ...checks.concrete.bending.solver import Resistance, directions_of
from ...checks.concrete.strengths import Materials
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.bending_cuts import Cut
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.cage.lines.storeys import Storey
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, length
from ..detailing.column import Column
from ..detailing.column_bars import AXIAL
from ..strength import bending_members
from ..strength.actions import line_forces
from ..strength.bending_lines import LineSections, Loading, Sections
from ..strength.bending_struts import over_restraints, restraint_known, storeys_of
from .trials import covered_for_bond, hedged, materials_of, once_for, spaced, tried, with_end_cover
from .under_forces import Strictly

# Compression in kN, and (Mz, My) in kNm.
Demand = tuple[float, Floats]


class Pattern(NamedTuple):
    """`counts` are the bars along the sides of a rectangle, where that is not the present pattern."""

    phi: float
    points: Floats
    counts: tuple[int, int] | None = None

    @property
    def area(self) -> float:
        return len(self.points) * area_of(self.phi)


class _Rebarred(LineSections):
    """Every section has the tried bars, fully anchored."""

    cut: Cut
    resistances: dict[Materials, Resistance]

    def at(self, x: Floats, hogging: Flags) -> Sections:
        def sections(materials: Materials, _: bool) -> tuple[list[Cut], list[Resistance], Ints]:
            cut = self.cut
            section = ReinforcedSection(cut.shape, cut.points, cut.pulled, laws_of(materials))
            return [cut], [self.resistances.setdefault(materials, Resistance(section))], np.zeros(len(x), dtype=int)

        return sections


def at_height(column: Column, x: float, demand: Demand | None = None) -> Text | None:
    """`demand` is the row that fails, which sifts the patterns before the rules are run."""
    storey = min(column.storeys(), key=lambda each: max(each.span.start - x, x - each.span.end), default=None)
    return storey and once_for(column, ("bars", storey.number), lambda: _propose(column, storey, demand))


def _patterns(section: Section) -> list[Pattern]:
    """Thicker bars in the present places, with their outer surface kept; and, at a price, more bars."""
    outline, present = section.outline, round(float(section.bars.diameter.max()), 1)
    low, high = section.points.min(axis=0), section.points.max(axis=0)
    centre, half, found = (low + high) / 2, np.maximum((high - low) / 2, 1), []
    if outline.diameter is not None:
        centre, half = outline.centre, np.full(2, length(section.points - outline.centre).max())
    for phi in from_diameter(present):
        within = half - (phi - present) / 2
        if len(section.points) >= 4:
            found.append(Pattern(phi, centre + (section.points - centre) * within / half))
        if outline.diameter is not None:
            for n in range(max(len(section.points) // 2 * 2 + 2, 4), int(2 * math.pi * within[0] / 70), 2):
                turns = np.arange(n) * 2 * math.pi / n
                found.append(Pattern(phi, centre + within * np.c_[np.cos(turns), np.sin(turns)]))
        elif len(outline.corners) == 4 and outline.convex:
            for counts in denser_counts(within.tolist(), 70):
                if 2 * sum(counts) - 4 > len(section.points):
                    found.append(Pattern(phi, centre + round_a_rectangle(within.tolist(), counts), counts))
    return sorted(found, key=lambda each: each.area * (1 if len(each.points) == len(section.points) else 1.5))


def _detailing(column: Column, storey: Storey, pattern: Pattern, cases: list[Materials]) -> Iterator[Verdict]:
    section, phi = storey.middle, pattern.phi
    A_s, A_c, N_Ed = tried(pattern.area, "mm²"), tried(section.outline.area, "mm²"), column.inputs.term(AXIAL, "N_Ed")
    yield columns.bar_diameter(Calculation(), phi=tried(phi), b=tried(storey.sides[0]), profile=column.profile)
    yield columns.max_steel(Calculation(), A_s=A_s, A_c=A_c)
    for each in cases:
        yield columns.min_steel(
            Calculation(), A_s=A_s, A_c=A_c, steel=each.steel, profile=column.profile, N_Ed=N_Ed, fyd=each.fyd
        )
    apart = length(pattern.points[:, None] - pattern.points) + np.diag(np.full(len(pattern.points), np.inf))
    yield spaced(column, float(apart.min()) - phi, phi)
    if phi > section.bars.diameter.max() + 0.1:
        inset = shapely.distance(section.outline.shape.boundary, shapely.points(pattern.points)).min()
        yield covered_for_bond(column, float(inset) - phi / 2, phi)
    if column.profile.kazakh and pattern.counts:
        pitch = np.ptp(pattern.points, axis=0) / (np.array(pattern.counts) - 1)
        yield member_limits.max_pitch(Calculation(), s=tried(pitch.max()))


def _strength(sections: _Rebarred, storey: Storey, loading: Loading) -> Iterator[Verdict]:
    column, own = sections.member, (loading.x >= storey.span.start) & (loading.x <= storey.span.end)
    if not own.any():
        return
    loading = Loading(sections, loading.forces[own])
    # The severest first, as the first that does not pass ends the trial.
    for strut in storeys_of(loading):
        for biaxial in (True, False) if restraint_known(column) else (False,):
            found = over_restraints(column, strut.span, partial(strut.second_order, biaxial=biaxial))
            # Without an effective length buckling stays open whatever the bars are.
            if found and (restraint_known(column) or found.verdict.status is Status.FAIL):
                yield found.verdict
    if found := bending_members.about_both_axes(loading):
        yield found.verdict
    yield from (each.verdict for each in bending_members.about_each_axis(loading) if each)


def _propose(column: Column, storey: Storey, demand: Demand | None) -> Text | None:
    section, cases = storey.middle, materials_of(column, storey.main_bars)
    narrows = any(each.outline.area < 0.99 * section.outline.area for each in storey.sections)
    if not len(section.points) or (narrows and line_forces(column)):
        return None
    loading = bending_members.loading_of(column) if line_forces(column) else None
    cut = loading and loading.sections.cuts.at(np.array([section.x]), np.array([False]))(cases[0], False)[0][0]
    origin, needed = shapely.get_coordinates(section.outline.shape.centroid)[0], 0.999 * section.steel_area
    for pattern in _patterns(section):
        if pattern.area < needed or any(excess([each]) for each in _detailing(column, storey, pattern, cases)):
            continue
        if loading and cut:
            areas, sections = np.full(len(pattern.points), area_of(pattern.phi)), _Rebarred(column)
            sections.cut = replace(cut, points=pattern.points - origin, pulled=areas, pressed=areas, drawn=areas)
            sections.resistances = {}
            vars(sections).update(steels=Strictly(column, loading.sections.steels.own), cuts=loading.sections.cuts)
            if (short := _shortfall(sections, cases[0], demand)) > 0:
                needed = pattern.area + short
                continue
            if failed := next((v for v in _strength(sections, storey, loading) if v.status is not Status.PASS), None):
                lacking = 1e6 * ((failed.demand or 0) - (failed.capacity or 0)) * (failed.unit == "kNm")
                needed = pattern.area + max(_area_for(lacking, sections.cut, cases[0]), 0.03 * pattern.area)
                continue
        says = with_end_cover(_described(column, storey, pattern), column, storey.main_bars, pattern.phi)
        return hedged(says, column, storey.main_bars)
    says = Text("No usual bars up to 4 % of the section would pass: enlarge it, or use stronger concrete.")
    return hedged(says, column, storey.main_bars)


def _area_for(moment: float, cut: Cut, materials: Materials) -> float:
    """The least further steel that could add a moment in Nmm: all of it yielding, at the outermost bars."""
    return moment / (laws_of(materials).fyd * float(np.abs(cut.points).max()))


def _shortfall(sections: _Rebarred, materials: Materials, demand: Demand | None) -> float:
    """The least further area that one row could do with; 0 if it holds."""
    if demand is None:
        return 0.0
    resistance = sections.at(np.zeros(1), np.zeros(1, dtype=bool))(materials, False)[1][0]
    section, compression, (size, direction) = resistance.section, 1e3 * demand[0], directions_of(1e6 * demand[1][None])
    if (beyond := max(compression - section.compression_limit, -compression - section.tension_limit)) > 0:
        return beyond / section.laws.fyd
    M_Rd = float(np.nan_to_num(resistance.estimates(np.array([compression]), direction)[1][0]))
    # The estimate is a little on the safe side.
    return _area_for(max(float(size[0]) - 1.03 * M_Rd, 0.0), sections.cut, materials)


def _described(column: Column, storey: Storey, pattern: Pattern) -> Text:
    n, phi, section = len(pattern.points), pattern.phi, storey.middle
    if pattern.counts:
        says = Text(
            "{n} Ø{phi}, {across} along each {b} mm side and {along} along each {h} mm side, all held by links and "
            "fully anchored, would pass.",
            n=n,
            phi=phi,
            across=pattern.counts[0],
            b=round(section.outline.size[0]),
            along=pattern.counts[1],
            h=round(section.outline.size[1]),
        )
    elif n == len(section.points):
        says = Text("{n} Ø{phi} in the present pattern, fully anchored, would pass.", n=n, phi=phi)
    else:
        says = Text("{n} Ø{phi}, evenly spaced and fully anchored, would pass.", n=n, phi=phi)
    if not len(storey.sets):
        return says
    link = float(column.cage.bars.diameter[column.linear.links.bars_of(storey.sets)].min())
    for each in from_diameter(link):
        if columns.link_diameter(Calculation(), phi_w=tried(each), phi_max=tried(phi)).status is Status.PASS:
            return says if each == link else Joined(says, Text("They need links of Ø{phi}.", phi=each))
    return says
