"""Tries dowels along a slab's edge with all the checks of a slab joint, and finds the layout with the least steel."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..calculation import Calculation
from ..concrete.materials import Steel
from ..term import Quantity, Term, given
from ..text import Text
from ..verdict import Status, Verdict, governing
from . import slab as checks
from . import slab_bars
from .catalogue import Dowel
from .conditions import TOLERANCE
from .forces import EdgeBeam
from .resistance import dowel_resistance, in_slab
from .slab import SlabEdge

_TRIED = Text("tried")
_PITCH_STEP, _SPARE_PAIRS = 10, 3
# The overhang, in pitches, at which an end dowel carries as much as the others.
_EVEN_OVERHANG = 1 / math.sqrt(6)


def _tried(value: float, unit: str = "mm") -> Quantity:
    return given("x", value, unit, _TRIED)


class Bearer(NamedTuple):
    """One of the two members. `slab` has the hangers that are there; a wall or a beam's side is no `edge`."""

    slab: SlabEdge
    e: Term
    edge: bool
    steel: Steel
    fyd: Term | None
    # From dowels at some stations to the nearest side edge or opening.
    to_edges: Callable[[Sequence[float]], Sequence[float]]
    # Of a precast plank under the dowels.
    plank: float = 0.0


class Row(NamedTuple):
    """Dowels with their forces in kN, and the slab's greatest shear in kN/m."""

    size: Dowel
    stations: Sequence[float]
    forces: Sequence[float]
    v_Ed: float


class Trial(NamedTuple):
    """A row that does not fail, with the hangers that it needs at each dowel and its gravest warning."""

    row: Row
    hangers: int
    ds: float
    leg: float
    warning: Text | None


def steel_of(size: Dowel) -> float:
    """The volume of a dowel's bar. Where its length is not known, it is in proportion to the diameter."""
    diameter = size.diameter.value
    return math.pi * diameter**2 / 4 * (14 * diameter if size.listing else size.dimension("dowel", "a").value)


def _places(row: Row, bearer: Bearer) -> list[tuple[Term | None, Term, float]]:
    """For each distinct spacing: the greatest force, and the least distance to an edge."""
    gaps, found = [after - before for before, after in pairwise(row.stations)], dict[float, tuple[float, float]]()
    for i, (force, a_r) in enumerate(zip(row.forces, bearer.to_edges(row.stations), strict=True)):
        a_D = round(min(gaps[max(i - 1, 0) : i + 1], default=0.0))
        V, nearest = found.get(a_D, (0.0, math.inf))
        found[a_D] = max(V, abs(force)), min(nearest, a_r)
    return [(_tried(a_D) if a_D else None, _tried(V, "kN"), a_r) for a_D, (V, a_r) in found.items()]


def _of_dowels(row: Row, bearer: Bearer, f: Term) -> Iterator[Verdict]:
    size, slab = row.size, bearer.slab
    yield checks.min_thickness(Calculation(), size=size, h=slab.h, e=bearer.e)
    for a_D, V_Ed, _ in _places(row, bearer):
        yield dowel_resistance(
            Calculation(),
            size=size,
            h=slab.h,
            f=f,
            concrete=slab.concrete,
            cover=slab.cover,
            e=bearer.e,
            V_Ed=V_Ed,
            a_D=a_D,
        )
        if a_D:
            yield checks.close_spacing(Calculation(), size=size, a_D=a_D)
    if bearer.edge and len(row.stations) > 1:
        widest = max(after - before for before, after in pairwise(row.stations))
        yield checks.max_spacing(Calculation(), a_D=_tried(widest), h=slab.h)
    if bearer.plank:
        topping, nothing = slab_bars.topping_of(slab.h, _tried(bearer.plank)), _tried(0)
        yield slab_bars.plank_and_topping(
            Calculation(), size=size, topping=topping, top=bearer.e, V_Rd=nothing, A_s=nothing, fyd=_tried(1)
        )


def _rated(size: Dowel, bearer: Bearer, f: Term) -> Quantity | None:
    slab = bearer.slab
    found = in_slab(Calculation(), size=size, h=slab.h, cover=slab.cover, f=f, concrete=slab.concrete, e=bearer.e)
    return None if found.outside else found.V_Rd


def _of_slab(row: Row, bearer: Bearer, slab: SlabEdge, f: Term) -> Iterator[Verdict]:
    size, V_Rd = row.size, _rated(row.size, bearer, f)
    for a_D, V_Ed, a_r in _places(row, bearer):
        yield slab_bars.hanger_bars(Calculation(), size=size, slab=slab, V_Ed=V_Ed, steel=bearer.steel, fyd=bearer.fyd)
        yield checks.slab_shear(Calculation(), size=size, slab=slab, v_Ed=_tried(row.v_Ed, "kN/m"), a_D=a_D)
        if a_D:
            yield checks.spacing_for_shear(Calculation(), size=size, slab=slab, a_D=a_D, V_Rd=V_Rd, V_Ed=V_Ed)
        if math.isfinite(a_r):
            yield checks.distance_for_shear(
                Calculation(), size=size, slab=slab, a_r=_tried(a_r), a_D=a_D, V_Rd=V_Rd, V_Ed=V_Ed
            )


def _hangers(size: Dowel, edges: Sequence[Bearer]) -> tuple[Term, range]:
    """Those that are there if the catalogue lists them, or else its thinnest; and up to three pairs more."""
    thinnest = min((each.slab for each in edges), key=lambda slab: slab.h.value)
    kept = thinnest.hangers > 0 and slab_bars.hanger_count(size=size, h=thinnest.h, ds=thinnest.ds)
    ds = thinnest.ds if kept else slab_bars.usual_diameter(size=size, h=thinnest.h)
    counts = [slab_bars.hanger_count(size=size, h=each.slab.h, ds=ds) for each in edges]
    listed = max(round(count.value) if count else 0 for count in counts)
    first = max(listed, 2 * math.ceil(thinnest.hangers.value / 2) if kept else 0)
    return ds, range(first, max(first, listed + 2 * _SPARE_PAIRS) + 1, 2) if all(counts) else range(0)


def _acceptable(verdicts: Sequence[Verdict]) -> bool:
    return all(each.status in (Status.PASS, Status.WARN) for each in verdicts)


def try_row(row: Row, bearers: Sequence[Bearer], f: Term) -> Trial | None:
    """With the fewest hangers that leave the slab no warning, or else the fewest that hold."""
    own = [verdict for bearer in bearers for verdict in _of_dowels(row, bearer, f)]
    if not _acceptable(own):
        return None
    edges, warned = [each for each in bearers if each.edge], None
    ds, counts = _hangers(row.size, edges)
    for n in counts:
        slabs = [replace(each.slab, ds=ds, hangers=_tried(n, "")) for each in edges]
        verdicts = [verdict for pair in zip(edges, slabs, strict=True) for verdict in _of_slab(row, *pair, f)]
        if _acceptable(verdicts):
            leg = max(step.value for each in verdicts for step in each.steps if step.symbol == "l_req")
            worst = governing([*own, *verdicts])
            found = Trial(row, n, ds.value, leg, worst.message if worst.status is Status.WARN else None)
            if governing(verdicts).status is Status.PASS:
                return found
            warned = warned or found
    return warned


def edge_beam(stations: Sequence[float], L: float, v_Ed: Term) -> EdgeBeam:
    return EdgeBeam(stations, L, [v_Ed] * (len(stations) + 1), _TRIED)


def _even_rows(size: Dowel, n: int, L: float, v_Ed: Term, V_Rd: float, pitches: tuple[float, float]) -> Iterator[Row]:
    """Centred on the edge, the most evenly loaded first. The overhang is at most a pitch, and no dowel lifts."""
    low, high = max(pitches[0], L / (n + 1)), min(pitches[1], L / (n - 1))
    steps = range(math.ceil(low / _PITCH_STEP - 1e-6), math.floor(high / _PITCH_STEP + 1e-6) + 1)
    even = L / (n - 1 + 2 * _EVEN_OVERHANG)
    for pitch in sorted((_PITCH_STEP * step for step in steps), key=lambda pitch: abs(pitch - even)):
        overhang = (L - (n - 1) * pitch) / 2
        if v_Ed.value * (overhang + pitch / 2) / 1000 <= V_Rd + 1e-6:
            stations = [overhang + i * pitch for i in range(n)]
            forces = edge_beam(stations, L, v_Ed).reactions
            if min(forces) >= 0 and max(forces) <= V_Rd + 1e-6:
                yield Row(size, stations, forces, v_Ed.value)


def slab_too_weak(sizes: Sequence[Dowel], bearers: Sequence[Bearer], v_Ed: Term) -> bool:
    """Whether the slab fails in shear with every size and all its hangers."""
    return not any(_strength(size, bearers, 2 * size.h_min.value) >= v_Ed.value for size in sizes)


def _strength(size: Dowel, bearers: Sequence[Bearer], a_D: float) -> float:
    """The most that v_Rd,c can be, in the weaker slab."""
    edges = [each for each in bearers if each.edge]
    ds, counts = _hangers(size, edges)
    slabs = (replace(each.slab, ds=ds, hangers=_tried(counts[-1], "")) for each in edges if counts)
    strengths = (checks.shear_strength(Calculation(), size=size, slab=each, a_D=_tried(a_D)) for each in slabs)
    return min((each.value for each in strengths), default=0.0)


def least_steel(sizes: Sequence[Dowel], bearers: Sequence[Bearer], *, L: float, v_Ed: Term, f: Term) -> Trial | None:
    """Of one size at one pitch, centred on the edge. A layout that warns counts only if none passes clean."""
    widest = 5 * min(each.slab.h.value for each in bearers if each.edge)
    options = []
    for size in sizes:
        rated, closest = [_rated(size, each, f) for each in bearers], 2 * size.h_min.value
        if all(rated) and _strength(size, bearers, closest) >= v_Ed.value:
            V_Rd = min(each.value for each in rated if each)
            fewest = max(2, math.ceil(v_Ed.value * L / 1000 / V_Rd - 1e-6), math.ceil(L / widest) - 1)
            options += [(n * steel_of(size), n, size, V_Rd) for n in range(fewest, int(L / closest) + 1)]
    warned = None
    for _, n, size, V_Rd in sorted(options, key=lambda option: option[:2]):
        for row in _even_rows(size, n, L, v_Ed, V_Rd, (2 * size.h_min.value, widest)):
            clean = _may_be_clean(row, bearers, V_Rd)
            if clean is not None and (clean or warned is None) and (found := try_row(row, bearers, f)):
                if found.warning is None:
                    return found
                warned = warned or found
    return warned


def _may_be_clean(row: Row, bearers: Sequence[Bearer], V_Rd: float) -> bool | None:
    """Spares the full trial of a row whose distances are sure to warn; None where they are sure to fail."""
    pitch = row.stations[1] - row.stations[0]
    nearest = min(min(each.to_edges(row.stations)) for each in bearers if each.edge) + TOLERANCE
    v_Rd = _strength(row.size, bearers, pitch)
    if nearest < row.size.h_min.value or v_Rd < row.v_Ed:
        return None
    return min(pitch + TOLERANCE, 2 * nearest) >= 1000 * V_Rd / v_Rd
