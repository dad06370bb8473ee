"""Bending and axial force on the sections of a beam, column or pile."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import design
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.strengths import Materials
from ...checks.errors import BadValue, Unverifiable
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import Floats
from .. import remedies
from ..detailing.beam import Beam
from ..detailing.column import Column
from ..detailing.linear import LinearMember
from ..finding import Finding
from .actions import line_forces, require
from .bending_lines import Loading, describe, line_sections

_PEAK = Text("the greatest of this sign in the span and case")
_SHIFT = Text(
    "That is with the shift by which shear adds to the tension in curtailed bars; steep struts would need less."
)


def loading_of(member: LinearMember) -> Loading:
    forces = require(line_forces(member))
    member.require_measurable()
    return Loading(line_sections(member), forces)


def _where(loading: Loading, row: int, towards: int, moment: float) -> Text:
    place = loading.forces.where(row)
    if isinstance(loading.sections.member, Beam) and towards:
        return Text("{place}, hogging", place=place) if moment < 0 else Text("{place}, sagging", place=place)
    return loading.across(row, towards)


def about_each_axis(loading: Loading) -> Iterator[Finding | None]:
    forces, member, given = loading.forces, loading.sections.member, loading.given
    strut = not isinstance(member, Beam)
    compression = np.maximum(-forces.N, 0) * strut
    least = compression[:, None] * exact.least_eccentricities(member.form.size[1:]) / 1000
    # A force with no moment must be carried on the centroid too; one axis shows that.
    counts = (given != 0) | (least > 0) | np.c_[np.zeros(len(given), dtype=bool), (forces.N != 0) & ~given.any(axis=1)]
    row, towards = np.nonzero(counts)
    # The least eccentricity acts either way.
    also, also_towards = np.nonzero(np.abs(given) < least)
    sign = np.where(given < 0, -1.0, 1.0)
    sign = np.r_[sign[row, towards], -sign[also, also_towards]]
    row, towards = np.r_[row, also], np.r_[towards, also_towards]
    if not len(row):
        return
    linear, depths = member.linear, member.form.size[1:] + 0 * given
    if strut and not linear.prismatic:
        stations, station_of = np.unique(loading.x, return_inverse=True)
        depths = np.array([linear.section(x).outline.size for x in stations.tolist()])[station_of]

    def demands(_: Materials, at_best: bool) -> tuple[Floats, Floats]:
        size = np.abs(loading.moments(at_best)[row, towards])
        if strut:
            size = np.maximum(size, compression[row] * exact.least_eccentricities(depths[row, towards]) / 1000)
        return -forces.N[row], (sign * size)[:, None] * np.eye(2)[towards]

    def work(
        calc: Calculation, materials: Materials, at_best: bool, at: int, resistance: Resistance
    ) -> tuple[Verdict, Text]:
        own, axis = int(row[at]), int(towards[at])
        N, M = forces.term("N", own, "N_Ed"), loading.moment(calc, own, axis, at_best)
        if compression[own] > 0:
            h = measured("h" if axis else "b", depths[own, axis])
            size = exact.with_least_eccentricity(calc, M, N, h, "M_Ed")
        else:
            size = calc.step("M_Ed", abs(M), "kNm")
        verdict = exact.bending(calc, materials, resistance, N, size, sign[at] * np.eye(2)[axis])
        if axis and not N.value:
            verdict = verdict.noting(*_by_hand(materials, resistance, sign[at], size))
        return verdict, _where(loading, own, axis, sign[at])

    found = loading.sections.check(loading.x[row], demands, work, (towards == 1) & (sign < 0))
    yield found
    if found and found.verdict.status is Status.PASS and not strut:
        yield _shifted(loading)


def _by_hand(materials: Materials, resistance: Resistance, sign: float, M_Ed: Term) -> Iterator[Text]:
    """For a rectangle, what the hand methods give, so that the result can be checked on paper."""
    section = resistance.section
    (b, h), depth = section.shape.size, section.shape.size[1] / 2 - sign * section.points[:, 1]
    pulled = section.areas * (depth > h / 2)
    if abs(section.shape.area - b * h) > 0.002 * b * h or not pulled.any():
        return
    block = design.Block(measured("b", b), measured("d", pulled @ depth / pulled.sum()))
    with suppress(Unverifiable, BadValue):
        M_Rd = design.block_moment(Calculation(), materials, block, measured("A_s1", pulled.sum(), "mm²"))
        yield Text("By hand, without compression bars, rc-block-resistance gives {M_Rd} kNm.", M_Rd=M_Rd)
        exactly = design.bending_design(Calculation(), materials=materials, b=block.b, d=block.d, M_Ed=M_Ed)
        roughly = design.block_design(Calculation(), materials=materials, block=block, M_Ed=M_Ed)
        yield Text(
            "The required tension steel is {exactly} mm² by rc-bending-design, and {roughly} mm² by rc-block-design.",
            exactly=exactly.demand,
            roughly=roughly.demand,
        )


def _shifted(loading: Loading) -> Finding | None:
    """The shift rule, for bars that stop in a span."""
    forces, sections, h = loading.forces, loading.sections, float(loading.sections.member.form.size[2])
    spans = np.array([(span.start, span.end) for span in sections.spans])[loading.span]
    moments, (first, last) = loading.moments()[:, 1], spans.T
    bars = sections.member.linear.bars
    tips = np.r_[bars.start[bars.own, 0], bars.end[bars.own, 0]]
    curtailed = any(((tips > span.start + h) & (tips < span.end - h)).any() for span in sections.spans)
    row = np.flatnonzero((forces.Vz != 0) & (moments != 0) & (loading.x > first + h) & (loading.x < last - h))
    if not curtailed or not len(row):
        return None
    group = np.unique(forces.case.astype(str), return_inverse=True)[1] * 2 * len(sections.spans)
    group = group + 2 * loading.span + (moments < 0)
    peak = np.zeros(group.max() + 1)
    np.maximum.at(peak, group, np.abs(moments))
    size = np.minimum(np.abs(moments) + np.abs(forces.Vz) * 0.9 * h / 1000, peak[group])[row]
    signed = np.c_[0 * size, np.sign(moments[row]) * size]

    def work(calc: Calculation, materials: Materials, _: bool, at: int, resistance: Resistance) -> tuple[Verdict, Text]:
        own = int(row[at])
        M, V = forces.term("My", own, "M_y,Ed"), forces.term("Vz", own, "V_z,Ed")
        M_Ed = exact.shifted_moment(
            calc, M, V, measured("h", h), measured("M_max", float(peak[group[own]]), "kNm", _PEAK)
        )
        direction = np.sign(moments[own]) * exact.UP
        verdict = exact.bending(calc, materials, resistance, forces.term("N", own, "N_Ed"), M_Ed, direction)
        return verdict, _where(loading, own, 1, moments[own])

    found = sections.check(loading.x[row], lambda *_: (-forces.N[row], signed), work, moments[row] < 0)
    if found is None or found.verdict.status is Status.PASS:
        return None
    return replace(found, verdict=found.verdict.unverified(_SHIFT))


def about_both_axes(loading: Loading) -> Finding | None:
    forces, member = loading.forces, loading.sections.member
    strut = not isinstance(member, Beam)
    beside_slab = not strut and bool(loading.sections.cuts.flanges and loading.sections.cuts.flanges.slabs)
    # An analysis leaves a trace of sideways moment in most beams; it must not free a neutral axis that a slab holds.
    trace = beside_slab & (np.abs(forces.Mz) < 0.02 * np.abs(forces.My))
    row = np.flatnonzero(loading.given.all(axis=1) & ~trace)
    if not len(row):
        return None
    least = np.maximum(-forces.N, 0)[:, None] * strut * exact.least_eccentricities(member.form.size[1:]) / 1000
    # The least eccentricity acts about one axis at a time.
    also, raised = np.nonzero((np.abs(loading.given) < least)[row])
    row, raised = np.r_[row, row[also]], np.r_[np.full(len(row), -1), raised]
    floor = least[row] * (raised[:, None] == (0, 1))

    def demands(_: Materials, at_best: bool) -> tuple[Floats, Floats]:
        moments = loading.moments(at_best)[row]
        # At best, the slab takes the sideways moment.
        return -forces.N[row], np.sign(moments) * np.maximum(np.abs(moments), floor) * (
            not (at_best and beside_slab),
            1,
        )

    def work(
        calc: Calculation, materials: Materials, at_best: bool, at: int, resistance: Resistance
    ) -> tuple[Verdict, Text]:
        own = int(row[at])
        N = forces.term("N", own, "N_Ed")
        M = [loading.moment(calc, own, towards, at_best) for towards in (0, 1)]
        if (axis := int(raised[at])) >= 0:
            h = measured("h" if axis else "b", member.form.size[1 + axis])
            size = exact.with_least_eccentricity(calc, M[axis], N, h, f"M_{'zy'[axis]},min")
            M[axis] = -size if M[axis] < 0 else size
        if at_best and beside_slab:
            M[0] = 0 * M[0]
        return exact.biaxial(calc, materials, resistance, N, M[1], M[0]), forces.where(own)

    return loading.sections.check(loading.x[row], demands, work, forces.My[row] < 0)


def along_the_axis(loading: Loading, *, tension: bool) -> Finding | None:
    forces, sections = loading.forces, loading.sections
    row = np.flatnonzero(forces.N > 0 if tension else forces.N < 0)
    if not len(row):
        return None
    sections_for = sections.at(loading.x[row], forces.My[row] < 0)

    def check(materials: Materials, at_best: bool) -> Finding:
        cuts, resistances, cut_of = sections_for(materials, at_best)
        limits = [each.section.tension_limit if tension else each.section.compression_limit for each in resistances]
        at = int(np.round(np.abs(forces.N[row]) / np.maximum(limits, 1e-3)[cut_of], 9).argmax())
        calc, own = Calculation(), int(row[at])
        describe(calc, cuts[cut_of[at]])
        verdict = exact.axial(calc, materials, resistances[cut_of[at]].section, forces.term("N", own, "N_Ed"))
        found, x = sections.finding(verdict, forces.where(own), float(loading.x[own])), float(loading.x[own])
        if not isinstance(column := sections.member, Column):
            return found
        return remedies.offering(
            found, lambda: remedies.column_bars.at_height(column, x, (-forces.N[own], np.zeros(2)))
        )

    return sections.steels.judged(check)
