"""The cases of the checks on the connectors themselves. Like connectors share one verdict."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

import numpy as np

from ....checks.calculation import Calculation
from ....checks.connectors import detailing, resistance
from ....checks.connectors.catalogue import ConnectorType
from ....checks.connectors.resistance import Ribs
from ....checks.errors import Unverifiable
from ....checks.term import given, measured
from ....checks.text import Joined, Text
from ....checks.verdict import Status, Verdict
from ...finding import Finding
from .. import vocabulary as keys
from .layout import Connector, Row, rows_with_a_rib, too_many_rows
from .scheme import Scheme

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
Findings = Iterator[Finding]
_NO_STEEL = re.compile(r"^(?!.*(steel|стал)).*(alumin|алюмин|plastic|пластик|pvc|grp)", re.IGNORECASE)
_ASSUMED = Text("The connectors are not modelled and are taken to stand side by side about the beam's axis.")


def _grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _members(rows: Iterable[Row]) -> list[Connector]:
    return [each for row in rows for each in row.connectors]


def _by_type(scheme: Scheme, judge: Callable[[ConnectorType], Verdict]) -> Findings:
    for kind, own in sorted(_grouped(scheme.layout.connectors, lambda each: each.type).items()):
        yield scheme.finding(judge(kind), own)


def _on_deck(scheme: Scheme, judge: Callable[[ConnectorType, Ribs], Verdict]) -> Findings:
    if ribs := scheme.floor.ribs:
        yield from _by_type(scheme, lambda kind: judge(kind, ribs))


def solid_resistance(scheme: Scheme) -> Findings:
    floor = scheme.floor

    def judge(kind: ConnectorType) -> Verdict:
        calc = Calculation()
        if floor.ribs is None:
            first = next(each for each in scheme.layout.connectors if each.type == kind)
            calc.show(resistance.spring(kind, None, first.orientation, resistance.basic_resistance(kind)))
        return resistance.solid_resistance(calc, connector=kind, concrete=floor.concrete, t_f=floor.t_f)

    return _by_type(scheme, judge)


def deck_reduction(scheme: Scheme) -> Findings:
    floor, ribs = scheme.floor, scheme.floor.ribs
    if ribs is None:
        return
    groups = _grouped((each for case in scheme.loads.ultimate for each in scheme.acting(case)), lambda each: each.seat)
    if not groups:
        raise Unverifiable(Text("No connector stands in a rib of a shear span."))
    # The weakest governs among equals.
    for seat in sorted(groups, key=lambda seat: round(scheme.resistance(seat).value, 6)):
        own, calc = groups[seat], Calculation()
        e = min((each.e for each in own if each.e is not None), default=None)
        shown = {resistance.position_at(each.e) for each in own if each.e is not None} - {seat.position}
        if shown:
            calc.note(resistance.other_position(sorted(shown)))
        verdict = resistance.deck_reduction(
            calc,
            connector=seat.type,
            ribs=ribs,
            concrete=floor.concrete,
            n_r=scheme.count("n_r", seat.n_r),
            position=scheme.stated_position,
            e=None if e is None else measured("e", e),
            orientation=seat.orientation,
            method=scheme.method,
            t_f=floor.t_f,
        )
        P_Rd = next(step for step in verdict.steps if step.symbol == "P_Rd")
        verdict = replace(verdict, steps=(*verdict.steps, resistance.spring(seat.type, ribs, seat.orientation, P_Rd)))
        yield scheme.finding(verdict, [each.connector for each in own])


def ductility(scheme: Scheme) -> Findings:
    found = _by_type(scheme, lambda kind: resistance.ductility(Calculation(), connector=kind, ribs=scheme.floor.ribs))
    # The highest type is the least ductile, and it chooses the route.
    yield list(found)[-1]


def cover(scheme: Scheme) -> Findings:
    H = measured("H", scheme.floor.topping.least_depth)
    yield from _by_type(scheme, lambda kind: detailing.cover(Calculation(), connector=kind, H=H))
    if bare := [each for each in scheme.layout.connectors if each.element and scheme.floor.bay.is_bare(each.x)]:
        says = Text("No slab is modelled over {n} of its connectors, so they are not counted.", n=len(bare))
        yield scheme.finding(Verdict(Status.NOT_VERIFIED, says), bare)


def deck_height(scheme: Scheme) -> Findings:
    return _on_deck(scheme, lambda kind, ribs: detailing.deck_height(Calculation(), connector=kind, ribs=ribs))


def projection(scheme: Scheme) -> Findings:
    return _on_deck(scheme, lambda kind, ribs: detailing.projection(Calculation(), connector=kind, ribs=ribs))


def flange_thickness(scheme: Scheme) -> Findings:
    f_u = None
    if scheme.floor.grade:
        grade = scheme.floor.grade[0]
        f_u = given("f_u", grade.least_tensile_strength, "MPa", Text("the least for {name}", name=grade.name))
    verdict = detailing.flange_thickness(Calculation(), t_f=scheme.floor.t_f, f_u=f_u)
    yield replace(scheme.finding(verdict, scheme.layout.connectors), elements=[scheme.floor.bay.girder.member.id])


def sheet_thickness(scheme: Scheme) -> Findings:
    f_u = scheme.floor.slab_inputs.term(keys.SHEET_STRENGTH, "f_u")
    materials = [name for sheet, _ in scheme.floor.bay.sheets for name in sheet.materials if _NO_STEEL.search(name)]

    def judge(kind: ConnectorType, ribs: Ribs) -> Verdict:
        verdict = detailing.sheet_thickness(Calculation(), connector=kind, t=ribs.t, f_u=f_u)
        if materials and f_u is None and verdict.status is not Status.FAIL:
            says = Text("The sheet is of “{name}”, which may be weaker than 270 MPa.", name=materials[0])
            return replace(verdict, notes=()).unverified(says, missing=(keys.SHEET_STRENGTH.name,))
        return verdict

    return _on_deck(scheme, judge)


def flange_width(scheme: Scheme) -> Findings:
    floor = scheme.floor

    def reach(row: Row) -> float:
        return round(max(abs(each.y) + each.foot(along=False) / 2 for each in row.connectors), 1)

    for (n_r, y), rows in _grouped(scheme.layout.rows, lambda row: (len(row.connectors), reach(row))).items():
        verdict = detailing.flange_width(
            Calculation(), b_f=floor.b_f, reach=measured("y", y), n_r=scheme.count("n_r", n_r), ribs=floor.ribs
        )
        yield scheme.finding(verdict if floor.modelled else verdict.noting(_ASSUMED), _members(rows))


def per_rib(scheme: Scheme) -> Findings:
    floor, ribs, rows = scheme.floor, scheme.floor.ribs, scheme.layout.rows
    if ribs is None:
        return

    def about_stiffener(row: Row) -> tuple[int, bool, bool]:
        if row.trough is None or len(row.trough.flats) != 2:
            return len(row.connectors), bool(ribs.deck and ribs.deck.stiffener), True
        middle = (row.trough.flats[0][1] + row.trough.flats[1][0]) / 2
        offsets = [(each.x if ribs.ribs == "transverse" else each.y) - middle for each in row.connectors]
        return len(offsets), True, min(offsets) < 0 < max(offsets) and abs(min(offsets) + max(offsets)) < 10

    crowded = rows_with_a_rib(floor, scheme.layout) is not scheme.layout
    for (n_r, stiffener, even), own in _grouped(rows, about_stiffener).items():
        verdict = detailing.per_rib(Calculation(), n_r=scheme.count("n_r", n_r), stiffener=stiffener, symmetric=even)
        if crowded and verdict.status is not Status.FAIL:
            verdict = replace(verdict, status=Status.WARN, message=Joined(verdict.message, too_many_rows(floor)))
        yield scheme.finding(verdict, _members(own))


def orientation(scheme: Scheme) -> Findings:
    ribs = scheme.floor.ribs
    if ribs is not None and ribs.ribs == "transverse":
        for own in _grouped(scheme.layout.connectors, lambda each: each.orientation).values():
            yield scheme.finding(detailing.orientation(Calculation(), ribs=ribs, orientation=own[0].orientation), own)


def rib_width(scheme: Scheme) -> Findings:
    ribs, profile = scheme.floor.ribs, scheme.floor.bay.profile if scheme.layout.placed else None
    if ribs is None:
        return
    across = ribs.ribs == "transverse"
    flats = np.array([flat for trough in profile.troughs for flat in trough.flats] if profile else []).reshape(-1, 2)

    def room(each: Connector) -> tuple[float, float | None]:
        foot, at = each.foot(along=across), each.x if across else each.y
        if not len(flats):
            return round(foot, 1), None
        return round(foot, 1), round(
            min(float(np.minimum(at - flats[:, 0], flats[:, 1] - at).max()) - foot / 2, 999), 1
        )

    groups = _grouped(scheme.layout.connectors, room)
    for foot, clear in sorted(groups, key=lambda key: key[1] or 0):
        clearance = None if clear is None else measured("c", clear)
        verdict = detailing.rib_width(Calculation(), ribs=ribs, foot=measured("l_foot", foot), clearance=clearance)
        yield scheme.finding(verdict, groups[foot, clear])


def spacing(scheme: Scheme) -> Findings:
    floor, rows = scheme.floor, scheme.layout.rows
    stations = [row.x for row in rows]
    gaps, (first, last) = np.diff(stations).tolist(), floor.bay.span

    def around(index: int) -> tuple[float, float | None, float | None]:
        between = gaps[max(index - 1, 0) : index + 1]
        ends = [stations[0] - first] * (index == 0) + [last - stations[-1]] * (index == len(rows) - 1)
        pairs = combinations(rows[index].connectors if scheme.layout.placed else (), 2)
        across = min((round(math.dist(a[:2], b[:2]), 1) for a, b in pairs), default=None)
        return round(max(between + ends), 1), round(min(between), 1) if between else None, across

    for (widest, closest, across), own in _grouped(range(len(rows)), around).items():
        verdict = detailing.spacing(
            Calculation(),
            H=floor.H,
            s=measured("s", widest),
            s_least=None if closest is None else measured("s_least", closest),
            s_across=None if across is None else measured("s_across", across),
            ribs=floor.ribs if across is not None else None,
        )
        yield scheme.finding(verdict, _members(rows[index] for index in own))
