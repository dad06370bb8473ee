"""The moments along a composite beam, from its line load or from the forces table."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....checks.connectors.beam import moment_at
from ....checks.errors import Unverifiable
from ....checks.term import Term, given, measured
from ....checks.text import Text
from ....ifc_bridge.geometry.vectors import Floats
from ...forces.keys import AXIS_REVERSED, LINE_LOAD, LINE_LOADS
from ...forces.laying import Laying, laying_on
from ...forces.rows import ON_LINE, Rows, rows_by
from .floor import Floor

# Other forces up to this share of the greatest moment are the traces that every analysis leaves.
_TRACE = 0.02
_FORCES = "forces"


@dataclass(frozen=True, eq=False)
class Loading:
    """One case: the moments `M` at the places `x` of the beam's frame, from support to support.

    A uniform load has `q`. Without any load the moments are those of 1 kN/m, and serve only to place the peak.
    """

    x: Floats
    M: Floats
    L: Term
    q: Term | None = None
    origin: Text | None = None
    case: str = ""
    load_points: tuple[float, ...] = ()
    # The moments between the rows follow from the shears.
    has_shears: bool = True
    rows: int = 0

    @property
    def known(self) -> bool:
        return self.q is not None or self.origin is not None

    @cached_property
    def peak(self) -> tuple[float, float]:
        """Where the greatest moment begins and ends."""
        greatest = self.x[self.M.max() * (1 - 1e-6) <= self.M]
        return float(greatest[0]), float(greatest[-1])

    def at(self, x: Floats) -> Floats:
        if self.origin is None:
            q = self.q.value if self.q else 1.0
            return q * (x - self.x[0]) * (self.x[-1] - x) / 2e6
        return np.interp(x, self.x, self.M)

    def moment(self, symbol: str, x: float | None = None) -> Term | None:
        """At a place, or the greatest."""
        if self.origin is not None:
            return given(symbol, self.M.max() if x is None else float(self.at(np.array(x))), "kNm", self.origin)
        place = None if x is None else measured(symbol.replace("M", "x"), x - self.x[0])
        return self.q and moment_at(self.q, self.L, place, symbol)

    def equal_load(self) -> Term | None:
        """The uniform load that deflects the beam as far."""
        if self.origin is None:
            return self.q
        x = np.linspace(self.x[0], self.x[-1], 401)
        M, step = self.at(x), x[1] - x[0]
        sag = np.r_[0, np.cumsum(np.cumsum(M)[:-1])] * step**2
        sag = np.linspace(0, sag[-1], len(x)) - sag
        origin = Text("the uniform load that deflects it as far as {origin}", origin=self.origin)
        return given("q_ser", round(1e6 * float(sag.max()) * 384 / 5 / self.L.value**4, 3), "kN/m", origin)


class Loads(NamedTuple):
    """One reading of a beam's loads. `missing` names what would tell it from the first reading."""

    ultimate: tuple[Loading, ...]
    service: tuple[Loading, ...]
    notes: tuple[Text, ...] = ()
    missing: tuple[str, ...] = ()


def uniform(floor: Floor, q: Term | None) -> Loading:
    x = np.linspace(*floor.bay.span, 21)
    return Loading(
        x,
        (q.value if q else 1.0) * (x - x[0]) * (x[-1] - x) / 2e6,
        measured("L", x[-1] - x[0]),
        q,
    )


def readings(floor: Floor) -> list[Loads]:
    """More than one where the table leaves its start, or the moment between two rows, open."""
    girder, context = floor.bay.girder, floor.context
    q, q_ser = floor.inputs.term(LINE_LOAD, "q"), floor.inputs.term(LINE_LOADS["characteristic"], "q_ser")
    service = (uniform(floor, q_ser),) if q_ser else ()
    by_key = Loads((uniform(floor, q),), service)
    if q and floor.bay.supports.carries:
        by_key = by_key._replace(notes=(Text("Other members bear on it, but its load is taken as uniform."),))
    rows = context.forces.rows.get(girder.member.id)
    if rows is None:
        return [by_key]
    usable = (rows.kind == ON_LINE) & ~np.isnan(rows.position)
    if not usable.all():
        raise Unverifiable(rows[~usable].not_checked(Text("they give no position_mm")), missing=(_FORCES,))
    own = context.forces.own_axes(girder.member.id)
    laying = laying_on(girder.member, girder.form, context.structure.origin, own, rows, lambda: floor.bay.span)
    reverse = floor.inputs.get(AXIS_REVERSED)
    layings: list[tuple[Laying, tuple[str, ...]]] = [(laying.reversed() if reverse else laying, ())]
    if not laying.certain and reverse is None:
        layings.append((laying.reversed(), (AXIS_REVERSED.name,)))
    found = []
    for laid, missing in layings:
        start = (
            np.round(girder.form.frame.world(np.array([laid.start])) + context.structure.origin).astype(int).tolist()
        )
        note = Text("Positions are measured from ({point}): {basis}.", point=start, basis=laid.basis)
        for sharp in (False, True):
            ultimate, characteristic = (
                _cases(floor, rows, state, laid, sharp) for state in ("ultimate", "characteristic")
            )
            lacks = (*missing, _FORCES) if sharp else missing
            loads = Loads(ultimate or by_key.ultimate, characteristic or service, (note,), lacks)
            if not sharp or not np.allclose(_outline(loads), _outline(found[-1])):
                found.append(loads)
    return found


def _outline(loads: Loads) -> list[list[float]]:
    return [[each.M.max(), *each.at(np.linspace(each.x[0], each.x[-1], 5))] for each in loads.ultimate]


def _cases(floor: Floor, rows: Rows, state: str, laying: Laying, sharp: bool) -> tuple[Loading, ...]:
    rows = rows[rows.state == state]
    if not len(rows):
        return ()
    (first, last), girder = floor.bay.span, floor.bay.girder
    x, M = laying.start + laying.sense * rows.position, rows.column("My") * np.sign(laying.z @ girder.frame.axes[2])
    if (beyond := (x < min(first, -girder.length / 2) - 20) | (x > max(last, girder.length / 2) + 20)).any():
        why = Text("their positions lie outside the member, which is {n} mm long", n=round(girder.length))
        raise Unverifiable(rows[beyond].not_checked(why), missing=(_FORCES,))
    if np.abs(rows.position).max() < 50 and len(np.unique(rows.position)) > 1:
        raise Unverifiable(rows.not_checked(Text("their positions seem to be in metres, not millimetres")))
    others = np.abs([np.minimum(M, 0), rows.column("N") * girder.depth / 1000, rows.column("Mz"), rows.column("T")])
    if (foreign := others.max(axis=0) > _TRACE * max(float(M.max()), 0)).any():
        why = Text("the method covers sagging alone, without hogging, axial force, sideways bending or torsion")
        raise Unverifiable(rows[foreign].not_checked(why))
    if M.max() <= 0:
        raise Unverifiable(rows.not_checked(Text("they hold no moment")), missing=(_FORCES,))
    found = []
    for case, own in rows_by(rows.case.tolist()).items():
        if M[own].max() > 0:
            V = rows.column("Vz")[own] / 1000
            within, has_shears = np.clip(x[own], first, last), bool(V.any() and len(own) > 2)
            places, moments, points = _diagram(within, M[own], V, (first, last), sharp)
            q, witnesses = _as_uniform(within, M[own], V, (first, last))
            # One or two figures fit point loads just as well, so both readings are tried.
            if witnesses > 2 or (witnesses and sharp):
                places, points = np.linspace(first, last, 201), ()
                moments, has_shears = q * (places - first) * (last - places) / 2, has_shears or witnesses > 2
            origin = rows.origin(int(own[M[own].argmax()])) if len(own) == 1 else rows[own].listed
            length = measured("L", last - first)
            found.append(Loading(places, moments, length, None, origin, case, points, has_shears, len(own)))
    return tuple(found)


def _as_uniform(x: Floats, M: Floats, V: Floats, span: tuple[float, float]) -> tuple[float, int]:
    """The uniform load that gives the greatest row, and how many figures bear it out; none, if one contradicts it."""
    shape = (x - span[0]) * (span[1] - x) / 2
    if shape[M.argmax()] < (span[1] - span[0]) ** 2 / 100:
        return 0.0, 0
    q = float(M.max() / shape[M.argmax()])
    shears = q * np.abs(x - np.mean(span))
    if np.abs(M - q * shape).max() > 0.01 * M.max():
        return q, 0
    if V.any() and np.abs(np.abs(V) - shears).max() > 0.005 * q * (span[1] - span[0]):
        return q, 0
    return q, len(np.unique(x[shape > 0])) + len(np.unique(x[V != 0]))


def _diagram(
    x: Floats, M: Floats, V: Floats, span: tuple[float, float], sharp: bool
) -> tuple[Floats, Floats, tuple[float, ...]]:
    """Between two rows the shears show a parabola, or with `sharp` one point load. Also gives the load points."""
    x, M, V = np.round(np.r_[x, span], 1), np.r_[M, 0, 0], np.r_[V, np.nan, np.nan]
    places = np.unique(x)
    at = [x == place for place in places]
    moments = np.array([M[own].max() for own in at])
    gaps = np.diff(places)
    chords = np.diff(moments) / gaps
    # Tables differ in the sign of the shear.
    V = V * (-1 if np.nansum(V * (np.mean(span) - x)) < 0 else 1)
    after, before = (np.array([pick.reduce(V[own]) for own in at]) for pick in (np.fmin, np.fmax))
    rise, fall = np.nan_to_num(after[:-1] - chords), np.nan_to_num(chords - before[1:])
    dense_x, dense_M = [places[:1]], [moments[:1]]
    for index, (a, b) in enumerate(zip(np.maximum(rise, 0), np.maximum(fall, 0), strict=True)):
        gap, chord = gaps[index], chords[index]
        t = np.linspace(0, 1, 9)[1:]
        bend = min(a, b) if np.nansum(np.abs(V)) else 0.0
        peaked = bend > 1e-9 and chord + a > 1e-5 and chord - b < -1e-5
        if peaked:
            t = np.union1d(t, [b / (a + b) if sharp else np.clip(0.5 + chord / (2 * bend), 0.01, 1)])
        bulge = np.minimum(a * t, b * (1 - t)) if peaked and sharp else bend * t * (1 - t)
        dense_x.append(places[index] + t * gap)
        dense_M.append(moments[index] + (chord * t + bulge) * gap)
    spread = -np.diff(chords) / (gaps[:-1] + gaps[1:])
    kinks = spread > (1.3 * spread.min() + 1e-3 * np.abs(spread).max() if len(spread) > 3 else 0)
    return np.concatenate(dense_x), np.concatenate(dense_M), tuple(places[1:-1][kinks].tolist())
