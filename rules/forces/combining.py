"""Adds up one element's characteristic load cases into the combinations of each state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from math import prod

import numpy as np

from ...checks.concrete.load_factors import PERMANENT, combination_factors
from ...checks.errors import ReviewError
from ...checks.text import Text, figure
from ...ifc_bridge.geometry.vectors import Floats
from .rows import ON_LINE, STATES, Rows, rows_by

# With more sets of variable cases than this, only those that are extreme for some force somewhere are formed.
_EVERY_SET = 64
Place = tuple[float, ...]


def combined(rows: Rows, profile: str) -> Rows:
    """The rows, with the load cases among them replaced by their combinations."""
    waiting = rows.action != ""
    if not waiting.any():
        return rows
    parts = [rows[~waiting]]
    for kind in np.unique(rows.kind[waiting]).tolist():
        parts += _combinations(rows[waiting & (rows.kind == kind)], profile)
    return Rows.joined(parts)


def _combinations(rows: Rows, profile: str) -> Iterator[Rows]:
    cases = {name: rows[own] for name, own in rows_by(rows.case.tolist()).items()}
    places = {name: _places(own) for name, own in cases.items()}
    first = {place: (name, row) for name in reversed(cases) for place, row in places[name].items()}
    order = sorted(first)
    offsets = dict(zip(cases, np.cumsum([0, *map(len, cases.values())]).tolist(), strict=False))
    template = Rows.joined(list(cases.values()))[np.array([offsets[first[p][0]] + first[p][1] for p in order])]
    values = np.array([_at(order, cases[name], places[name], template) for name in cases])
    lines = np.empty(len(order), dtype=object)
    for index, place in enumerate(order):
        lines[index] = tuple(cases[name].line[own[place]] for name, own in places.items() if place in own)
    template = replace(template, line=lines)
    actions = [own.action[0] for own in cases.values()]
    sets = _acting_sets(actions, [own.group[0] for own in cases.values()], values)
    for state in STATES:
        factors: dict[tuple[float, ...], None] = {}
        for acting in sets:
            for some in combination_factors([actions[case] for case in acting], state, profile):
                by_case = dict(zip(acting, some, strict=True))
                factors[tuple(by_case.get(case, 0.0) for case in range(len(cases)))] = None
        used = [each for each in factors if any(each)]
        if used:
            names = np.array([_name(each, list(cases)) for each in used], dtype=object)
            result = template[np.tile(np.arange(len(order)), len(used))]
            result.state[:], result.action[:], result.case[:] = state, "", np.repeat(names, len(order))
            yield replace(result, values=np.tensordot(used, values, 1).reshape(len(result), -1))


def _places(rows: Rows) -> dict[Place, int]:
    """A place that occurs twice is the two sides of a jump, and is told apart by a count."""
    found: dict[Place, int] = {}
    coordinates = np.nan_to_num(np.round(np.c_[rows.position, rows.point]), nan=-1e15).tolist()
    for row, place in enumerate(coordinates):
        found[next(key for count in range(len(rows)) if (key := (*place, count)) not in found)] = row
    return found


def _at(order: Sequence[Place], case: Rows, own: dict[Place, int], template: Rows) -> Floats:
    """A case's values at every place; between its sections along a member they are interpolated."""
    rows = np.array([own.get(place, own.get((*place[:-1], 0), -1)) for place in order])
    values, lacking = case.values[rows], np.flatnonzero(rows < 0)
    if len(lacking):
        by_position, wanted = np.argsort(case.position, kind="stable"), template.position[lacking]
        known = case.position[by_position]
        between = (wanted > known[0]) & (wanted < known[-1]) & (case.kind[0] == ON_LINE)
        if not between.all():
            raise ReviewError(
                Text(
                    "Load case “{case}” of “{element}” has no value at the place of {row}, so the cases cannot be "
                    "combined; give every case at the same places.",
                    case=case.case[0],
                    element=case.element[0],
                    row=template.origin(int(lacking[np.argmin(between)])),
                )
            )
        values[lacking] = np.transpose([np.interp(wanted, known, column) for column in case.values[by_position].T])
    return values


def _acting_sets(actions: Sequence[str], groups: Sequence[str], values: Floats) -> list[tuple[int, ...]]:
    """Which cases act together: the permanent ones always, and at most one of each group of the others."""
    always = tuple(case for case, action in enumerate(actions) if action == PERMANENT)
    labels = [None if actions[case] == PERMANENT else group or case for case, group in enumerate(groups)]
    rivals = [own.tolist() for label, own in rows_by(labels).items() if label is not None]
    if prod(len(own) + 1 for own in rivals) <= _EVERY_SET:
        choices = list(product(*([-1, *own] for own in rivals)))
    else:
        # Forces interact, so their sums and differences count too.
        size = np.abs(values).max(axis=(0, 1))
        scaled = list(np.moveaxis(values[..., size > 0] / size[size > 0], 2, 0)) or [values[..., 0]]
        effects = np.hstack([*scaled, *(a + sign * b for a, b in combinations(scaled, 2) for sign in (1, -1))])
        effects = np.hstack([effects, -effects])
        worst = [
            np.where(effects[own].max(axis=0) > 0, np.array(own)[effects[own].argmax(axis=0)], -1) for own in rivals
        ]
        choices = np.unique(np.transpose(worst), axis=0).tolist()
    return [(*always, *(case for case in choice if case >= 0)) for choice in choices]


def _name(factors: Sequence[float], cases: Sequence[str]) -> str:
    pairs = zip(factors, cases, strict=True)
    return " + ".join(case if factor == 1 else f"{figure(factor)}·{case}" for factor, case in pairs if factor)
