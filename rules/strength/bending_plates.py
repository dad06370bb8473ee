"""Bending and axial force on strips of a slab or wall, a metre wide, along both directions of its bars."""

from __future__ import annotations

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending import twisting
from ...checks.concrete.bending.screening import governing_row, rows_by_section
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.strengths import Materials
from ...checks.term import Term, given, measured
from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ..detailing.wall import Wall
from ..finding import Finding
from .bending_strips import PlateLoading


def _estimated(resistances: list[Resistance], strip_of: Ints, compression: Floats) -> tuple[Floats, Floats]:
    """The hogging and the sagging resistance, both positive, in kNm/m."""
    low, high = np.zeros((2, strip_of.size))
    for index, rows in rows_by_section(strip_of.ravel()):
        up = np.broadcast_to(exact.UP, (len(rows), 2))
        low[rows], high[rows] = resistances[index].estimates(1e3 * compression.ravel()[rows], up)
    return -low.reshape(strip_of.shape) / 1e6, high.reshape(strip_of.shape) / 1e6


def in_bending(loading: PlateLoading) -> Finding | None:
    sections, count = loading.sections, len(loading.point_of)
    if not (loading.m.any() or loading.n.any()):
        return None
    # A compression may help or harm, so a row with in-plane shear is checked with and without what that adds.
    row = np.r_[np.arange(count), np.flatnonzero(loading.n[:, 2])]
    n = np.r_[loading.pulls, loading.n[row[count:], :2]]
    upright = np.array([False, isinstance(sections.member, Wall)]) & (n < 0)

    def check(materials: Materials, at_best: bool) -> Finding:
        resistances, strip_of = sections.resistances(materials, at_best)
        strip_of, m = strip_of[loading.point_of[row]], (loading.m * loading.relief(at_best)[:, None])[row]
        depths = np.array([each.section.shape.size[1] for each in resistances])[strip_of]
        least = np.where(upright, -n * exact.least_eccentricities(depths) / 1000, 0)
        faces, k = np.array([-1, 1])[:, None, None], np.ones((2, len(row), 2))
        if m[:, 2].any():
            for side, resists in enumerate(_estimated(resistances, strip_of, -n)):
                m_x, m_y, m_xy = faces[side] * m.T
                split = twisting.twist_split(m_x, m_y, m_xy, resists[:, 0], resists[:, 1])
                k[side] = np.c_[split, 1 / split]
        design = faces * m[:, :2] + k * np.abs(m[:, 2:])
        size = np.where(np.abs(design) < least, least, design)
        side, at, way = np.nonzero((size > 0) | ((size == 0) & (faces > 0) & (n != 0)))
        moments = np.c_[np.zeros(len(at)), (faces * size)[side, at, way]]
        worst = governing_row(resistances, strip_of[at, way], -1e3 * n[at, way], 1e6 * moments)
        demands = strip_of[at, way], -n[at, way], moments[:, 1], worst
        side, at, way = int(side[worst]), int(at[worst]), int(way[worst])

        calc, own, face = Calculation(), int(row[at]), 2 * side - 1
        h = measured("h", depths[at, way])
        calc.show(h)
        N = loading.force(calc, own, way, with_shear=at < count)
        direct, twist = (
            loading.term("m", loading.m[own, way], "kNm/m", own),
            loading.term("m_xy", loading.m[own, 2], "kNm/m", own),
        )
        M: Term = twisting.design_moment(calc, direct, twist, k[side, at, way], face)
        if (relief := loading.relief(at_best)[own]) < 1:
            M = given("k_face", relief, "", Text("the least that can remain at the face")) * M
        if upright[at, way]:
            M = exact.with_least_eccentricity(calc, M, N, h, "M_Ed", "/m")
        else:
            M = calc.step("M_Ed", abs(M), "kNm/m")
        verdict = exact.bending(calc, materials, resistances[strip_of[at, way]], N, M, face * exact.UP, "/m")
        return loading.drawn(loading.finding(verdict, own, way, face), resistances, *demands)

    return sections.steels.judged(check)


def in_its_plane(loading: PlateLoading, *, tension: bool) -> Finding | None:
    n = loading.pulls if tension else -loading.n[:, :2]
    if not (n > 0).any():
        return None

    def check(materials: Materials, at_best: bool) -> Finding:
        resistances, strip_of = loading.sections.resistances(materials, at_best)
        strip_of = strip_of[loading.point_of]
        limits = [each.section.tension_limit if tension else each.section.compression_limit for each in resistances]
        row, way = divmod(int(np.round(n / np.maximum(limits, 1e-3)[strip_of], 9).argmax()), 2)
        calc = Calculation()
        N = loading.force(calc, row, way, with_shear=tension)
        return loading.finding(
            exact.axial(calc, materials, resistances[strip_of[row, way]].section, N, "/m"), row, way, 0
        )

    return loading.sections.steels.judged(check)


def in_its_struts(loading: PlateLoading) -> Finding | None:
    """The concrete under in-plane shear."""
    if not loading.n[:, 2].any():
        return None
    member = loading.sections.member
    thickness = member.plate.thickness_at(loading.sections.points)[loading.point_of]
    row = int((twisting.strut_usage(*loading.n.T) / thickness).argmax())
    n_x, n_y, n_xy = [
        loading.term(name, value, "kN/m", row)
        for name, value in zip(("n_x", "n_y", "n_xy"), loading.n[row], strict=True)
    ]

    def check(materials: Materials, _: bool) -> Finding:
        verdict = twisting.struts(Calculation(), materials, n_x, n_y, n_xy, measured("h", thickness[row]))
        return Finding(
            verdict, loading.forces.where(row), spot=member.spot_at(loading.sections.points[loading.point_of[row]])
        )

    return loading.sections.steels.judged(check)
