"""The sections of one span at which shear is checked: the table's rows, and stations between them.

A row over or near a support stands for the critical section. Its shear is reduced only by the uniform load that the
diagram shows there, so a point load near the support is never lost.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ...checks.frozen import frozen, frozen_value
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.pairs import Rows
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from .actions import LineForces

# Cases are laid one after another on one scale, this far apart.
_APART = 1e7
_SAME_PLACE = 25.0
# A step in the diagram of this share of the shear is a point load.
_POINT_LOAD = 0.1


@frozen
class Points(Rows):
    """Shears are magnitudes in kN; moments keep their signs. `row` is the table's, or the one before."""

    x: Floats
    row: Ints
    between: Flags
    Vz: Floats
    Vy: Floats
    N: Floats
    T: Floats
    My: Floats
    Mz: Floats
    # The share of the forces that is certain to act.
    certain: Floats
    # For a row that was moved: the shear at the support's face, the uniform load in kN/mm, and over what length.
    V_face: Floats
    load: Floats
    relief: Floats
    # How fast the shear is sure to fall along the span, in kN/mm.
    fall: Floats
    # A point load between which and the support the section lies: its size, and its distance from the face.
    F: Floats
    a_v: Floats


@frozen_value
class End:
    """`inwards` is +1 at the span's start. Shear is taken `critical` from the face, and at best `hopeful` from it."""

    face: float
    inwards: int
    critical: float
    hopeful: float
    supported: bool


def rows_of_spans(forces: LineForces, spans: list[Span]) -> list[tuple[Ints, Ints]]:
    """Per span, its rows in order of case and place, and the number of each one's case.

    Of two rows on an inner support's centre line, the first belongs to the span before it.
    """
    case = np.unique(forces.case.astype(str), return_inverse=True)[1]
    position = forces.rows.position
    backwards = (forces.x - forces.x.mean()) @ (position - position.mean()) < 0
    order = np.lexsort((np.arange(len(case)) * (-1 if backwards else 1), forces.x, case))
    case, x = case[order], forces.x[order]
    paired = (np.diff(case) == 0) & (np.diff(x) < _SAME_PLACE)
    # An envelope may list two rows at every place.
    opposed = paired & (forces.Vz[order][1:] * forces.Vz[order][:-1] < 0)
    first, second = np.r_[opposed, False], np.r_[False, opposed]
    borders = [-np.inf, *((a.end + b.start) / 2 for a, b in pairwise(spans)), np.inf]
    found = []
    for low, high in pairwise(borders):
        own = (x > low - _SAME_PLACE) & (x < high + _SAME_PLACE)
        own &= ~((first & (x < low + _SAME_PLACE)) | (second & (x > high - _SAME_PLACE)))
        found.append((order[own], case[own]))
    return found


def points_of(forces: LineForces, rows: Ints, case: Ints, ends: tuple[End, End], stations: Floats, d: float) -> Points:
    x, V, count = forces.x[rows], forces.Vz[rows], len(rows)
    firsts = np.flatnonzero(np.diff(case, prepend=-1))
    afters = np.r_[firsts[1:], count]
    group = np.repeat(np.arange(len(firsts)), afters - firsts)
    key = group * _APART + x
    half = (ends[1].face - ends[0].face) / 2
    first, last = (end.face + end.inwards * min(end.critical, half) for end in ends)

    low, high = (end.face + end.inwards * min(end.hopeful, half) for end in ends)
    stations = np.unique(np.round(np.clip(np.r_[low, high, stations], low, high) + 0.037))
    of_case, station = np.nonzero((stations > x[firsts, None] + 1) & (stations < x[afters - 1, None] - 1))
    added = of_case * _APART + stations[station]
    before = np.searchsorted(key, added) - 1
    clear = np.minimum(added - key[before], key[before + 1] - added) > 1
    of_case, added, before = of_case[clear], added[clear], before[clear]
    # Two like shears at the ends may be magnitudes, with little between them.
    sure = ((afters - firsts)[of_case] > 2) | (V[before] * V[before + 1] < 0)

    at = np.r_[group * _APART + np.clip(x, first, last), added]
    own = np.r_[group, of_case]
    Vz, Vy, N, T = (np.r_[c, np.interp(added, key, c)] for c in (V, forces.Vy[rows], forces.N[rows], forces.T[rows]))
    within = np.clip(at, key[firsts][own], key[afters - 1][own])
    moved = np.r_[(x < first) | (x > last), np.ones(len(added), dtype=bool)]
    My, Mz = (
        np.where(moved, np.interp(within, key, c), np.r_[c, np.zeros(len(added))])
        for c in (forces.My[rows], forces.Mz[rows])
    )
    step = np.diff(key)
    slopes = np.where((step > _SAME_PLACE) & (np.diff(group) == 0), np.abs(np.diff(V)) / np.maximum(step, 1), np.inf)
    fall = np.nan_to_num(np.minimum.reduceat(np.r_[slopes, np.inf], firsts), posinf=0)[own]
    points = Points(
        x=at - own * _APART,
        row=rows[np.r_[np.arange(count), before]],
        between=np.arange(len(at)) >= count,
        Vz=np.abs(Vz),
        Vy=np.abs(Vy),
        N=N,
        T=np.abs(T),
        My=My,
        Mz=Mz,
        certain=np.r_[np.ones(count), sure],
        fall=fall,
        **{name: np.zeros(len(at)) for name in ("V_face", "load", "relief", "F", "a_v")},
    )
    for end in ends:
        t = (x - end.face) * end.inwards
        near = np.flatnonzero(t < min(end.hopeful, half) + 1)
        points.V_face[near] = np.abs(V[near])
        if end.supported:
            points.certain[near] = np.clip((half - end.hopeful) / (half - t[near]), 0, 1)
        for number in np.unique(group[t < 2 * d]).tolist() if len(firsts) < count else ():
            inwards = np.arange(int(firsts[number]), int(afters[number]))[:: end.inwards]
            if len(inwards) > 1 and V[inwards].any():
                _relieve(points, inwards.tolist(), t[inwards].tolist(), V[inwards].tolist(), end, half)
                if end.critical and (load := _point_load(t[inwards].tolist(), V[inwards].tolist(), d)):
                    _mark(points, own == number, inwards, end, *load)
    return points


def _relieve(points: Points, rows: list[int], t: list[float], V: list[float], end: End, half: float) -> None:
    """Moves the rows of one case that lie before the critical section; `t` runs from the face into the span."""
    places: list[float] = []
    shears: list[float] = []
    for place, shear in zip(t, V, strict=True):
        if places and place - places[-1] < _SAME_PLACE:
            shears[-1] = max(shears[-1], shear, key=abs)
        else:
            places.append(place)
            shears.append(shear)
    if len(places) < 2:
        return
    sign, target, hoped = (1 if shears[0] >= 0 else -1), min(end.critical, half, places[-1]), min(end.hopeful, half)
    slopes = [sign * (a - b) / (v - u) for (u, a), (v, b) in pairwise(zip(places, shears, strict=True))]
    needed = max(sum(place < target for place in places), 1)
    # The next interval shows whether the drop up to the critical section comes from a uniform load.
    confirming = [abs(slope) for slope in slopes[needed : needed + 1]]
    load = max(min(slopes[:needed] + confirming), 0) if len(slopes) > 1 else 0
    at_face = max((place for place in places if place <= 1), default=places[0])
    for row, place, shear in zip(rows, t, V, strict=True):
        if place > hoped + 1:
            break
        if place < at_face - _SAME_PLACE:
            points.Vz[row] = points.V_face[row] = 0
            continue
        points.load[row], points.relief[row] = load, max(target - place, 0)
        points.V_face[row] = max(abs(shear) - load * max(-place, 0), 0)
        points.Vz[row] = max(abs(shear) - load * points.relief[row], 0)
        if places[-1] >= hoped and points.Vz[row]:
            points.certain[row] = min(abs(np.interp(hoped, places, shears)) / points.Vz[row], 1)


def _point_load(t: list[float], V: list[float], d: float) -> tuple[int, float, float] | None:
    """The greatest step down within 2d of the face: the row before it, its distance and its size."""
    steps = [
        (abs(a - b), row, t[row])
        for row, (a, b) in enumerate(pairwise(V))
        if _SAME_PLACE < t[row] <= 2 * d and t[row + 1] - t[row] < _SAME_PLACE and (a - b) * a > _POINT_LOAD * a * a
    ]
    # Two rows at most places are an envelope's greatest and least values.
    if not steps or ((np.diff(t) < _SAME_PLACE) & (np.abs(np.diff(V)) > 0.5)).sum() > max(2, len(t) / 3):
        return None
    size, row, distance = max(steps)
    return row, distance, size


def _mark(points: Points, in_case: Flags, rows: Ints, end: End, last: int, a_v: float, F: float) -> None:
    before = in_case & points.between & ((points.x - end.face) * end.inwards < a_v)
    before[rows[: last + 1]] = True
    points.F[before], points.a_v[before], points.certain[before] = F, a_v, 1
