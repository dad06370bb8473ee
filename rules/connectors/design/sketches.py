"""Drawings of a composite beam: its section, its ribs, and its moments along the span."""

from __future__ import annotations

import numpy as np

from ....checks.sketch import Sketch, Stroke
from ....checks.text import Text, figure
from ....checks.verdict import Status
from ...finding import Finding
from . import beam_cases
from .layout import Connector, Row
from .scheme import Scheme

_ALONG = ("connector-deck-reduction", "connector-rib-width", "connector-per-rib", "connector-spacing")
_ALONG += ("connector-deck-height", "connector-projection")


def sketch(scheme: Scheme, check: str, finding: Finding) -> Sketch | None:
    if check == "composite-moment":
        return _moments(scheme)
    if finding.spot is None:
        return None
    x = float(scheme.floor.bay.girder.frame.local(finding.spot.point)[0])
    row = min(scheme.layout.rows, key=lambda row: abs(row.x - x))
    at_fault = finding.verdict.status is not Status.PASS and check.startswith("connector")
    if check in _ALONG and scheme.shows_position:
        return _elevation(scheme, row, at_fault)
    return _section(scheme, row, check, at_fault)


def _box(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _connector(each: Connector, *, along: bool, at_fault: bool) -> Stroke:
    centre, half, h = each.x if along else each.y, each.foot(along=along) / 2, each.type.height
    left, right = centre - half, centre + half
    outline = [(left, 0), (right, 0), (right, 4), (left + 4, 4), (left + 4, h), (left, h)]
    return Stroke("area", "fault" if at_fault else "steel", outline if half > 20 else _box(left, 0, right, h))


def _section(scheme: Scheme, row: Row, check: str, at_fault: bool) -> Sketch:
    floor = scheme.floor
    h, b, t_f, t_w, *_ = floor.sizes
    H, reach = floor.topping.least_depth if check == "connector-cover" else floor.H.value, b / 2 + 150
    half = [(b / 2, 0), (b / 2, -t_f), (t_w / 2, -t_f), (t_w / 2, t_f - h), (b / 2, t_f - h), (b / 2, -h)]
    strokes = [
        Stroke("area", "concrete", _box(-reach, 0, reach, H)),
        Stroke("area", "steel", [*half, *((-y, z) for y, z in reversed(half))]),
        *(_connector(each, along=False, at_fault=at_fault) for each in row.connectors),
        Stroke("dimension", "note", [(-reach - 40, 0), (-reach - 40, H)], figure(H)),
        Stroke("dimension", "note", [(-b / 2, -h - 40), (b / 2, -h - 40)], figure(b)),
    ]
    outer = max(row.connectors, key=lambda each: abs(each.y))
    side, role = np.copysign(1, outer.y), "fault" if at_fault else "note"
    edge, top = outer.y + side * outer.foot(along=False) / 2, outer.type.height
    if check == "connector-cover":
        strokes.append(Stroke("dimension", role, [(outer.y, top), (outer.y, H)], figure(H - top)))
    if check == "connector-flange-width":
        strokes.append(Stroke("dimension", role, [(edge, -75), (side * b / 2, -75)], figure(b / 2 - side * edge)))
    if floor.ribs:
        h_p = floor.ribs.height.value
        strokes.append(Stroke("line", "limit", [(-reach, h_p), (reach, h_p)], f"h_p = {figure(h_p)}"))
    return Sketch(Text("Section through the beam"), strokes)


def _elevation(scheme: Scheme, row: Row, at_fault: bool) -> Sketch:
    floor, profile = scheme.floor, scheme.floor.bay.profile
    assert profile is not None
    left, right, H, h_p = row.x - 400, row.x + 400, floor.H.value, profile.height
    soffit = [(left, h_p)]
    for start, end, flats in profile.troughs:
        if left < start and end < right:
            a, b = (flats[0][0], flats[-1][1]) if flats else (start, end)
            soffit += [(2 * start - a, h_p), (a, 0.0), (b, 0.0), (2 * end - b, h_p)]
    strokes = [
        Stroke("area", "concrete", [*soffit, (right, h_p), (right, H), (left, H)]),
        Stroke("area", "steel", _box(left, -floor.sizes.flange, right, 0)),
    ]
    for each in scheme.layout.connectors:
        if left + 100 < each.x < right - 100:
            strokes.append(_connector(each, along=True, at_fault=at_fault and each in row.connectors))
    if row.trough and left < row.trough.start and row.trough.end < right:
        start, end, _ = row.trough
        strokes.append(Stroke("dimension", "note", [(start, -40), (end, -40)], f"b_0 = {figure(end - start)}"))
    return Sketch(Text("Section along the beam"), strokes)


def _moments(scheme: Scheme) -> Sketch:
    section = beam_cases.section_of(scheme)
    loading = max(scheme.loads.ultimate, key=lambda each: each.M.max())
    x = np.union1d(np.linspace(loading.x[0], loading.x[-1], 25), loading.peak)
    resisted = np.full(len(x), section.M_el.value)
    if scheme.ductile:
        before, after = scheme.shear_spans(loading)
        left = [scheme.force([each for each in before if each.connector.x < at]) for at in x.tolist()]
        right = [scheme.force([each for each in after if each.connector.x > at]) for at in x.tolist()]
        F = np.minimum(left, right)
        eta = np.minimum(1, F / section.N_cf.value)
        resisted = section.M_a.value + eta * (section.M_pl.value - section.M_a.value)
    strokes = [
        Stroke("line", "load", np.c_[x - x[0], loading.at(x)].tolist(), "M_Ed"),
        Stroke("line", "limit", np.c_[x - x[0], resisted].tolist(), "M_Rd"),
    ]
    return Sketch(Text("Moment and resistance along the span"), strokes, (Text("x, mm"), Text("M, kNm")))
