"""Punching of the slabs that a column carries, and of the footing that it stands on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import footings, punching
from ...checks.concrete.shear.control_perimeters import Perimeter
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.source import Basis
from ...checks.term import given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.cage.perimeters import Perimeters
from ...ifc_bridge.cage.punched import Punched, punched_floors
from ...ifc_bridge.cage.shear_legs import bent_down
from ...ifc_bridge.geometry.vectors import Floats
from ...ifc_bridge.structure import Kind
from ..detailing.column_bars import AXIAL
from ..detailing.slab import Slab
from ..detailing.subjects import ConcreteMember
from ..finding import Blocked, Finding
from .actions import PUNCHING, LineForces, Reactions, line_forces, reactions
from .pack import NO_FORCES, pack
from .shear_cases import MATERIAL_KEYS, judged, shared_by_rules
from .shear_columns import BETA, Connection, Gathered, Load

pack.calculators["punching-links-required"] = punching.required_links
_KEYS = (*MATERIAL_KEYS, PUNCHING, BETA)
_UNLOADED = Text("The force with which it punches the slab that it carries is not given.")
_SUPPORTING = (Kind.COLUMN, Kind.WALL, Kind.BEAM, Kind.FOOTING)


def _loads(forces: Reactions | LineForces, V: Floats, arm: float) -> tuple[Load, ...]:
    """The greatest force, and the greatest with its moment taken as a couple over `arm` metres."""
    M = np.hypot(forces.My, forces.Mz)
    return tuple(
        Load(
            given("V_Ed", V[row], "kN", forces.origin(row)),
            given("M_Ed", M[row], "kNm", forces.origin(row)) if M[row] else None,
        )
        for row in dict.fromkeys((int(V.argmax()), int((V + M / arm).argmax()), int(M.argmax())))
        if V[row] >= 0
    )


def _arm(punched: Punched) -> float:
    return (float(punched.size.min()) + 3.2 * punched.plate.thickness) / 1800


@shared_by_rules
def _carried(column: ConcreteMember) -> list[Connection | Blocked | Verdict]:
    """The slabs on a column, or why one cannot be verified."""
    if column.member.kind not in (Kind.COLUMN, Kind.PILE):
        return []
    forces, floors = reactions(column.context, column.id), punched_floors(column.cage, column.index)
    found: list[Connection | Blocked | Verdict] = []
    used = np.zeros(len(forces) if forces else 0, dtype=bool)
    for punched in floors:
        own = forces and forces.at(punched.height)
        if forces and own:
            used |= ~(np.abs(forces.height - punched.height) > 600)
        if not punched.carries:
            continue
        if punched.cage.members[punched.slab].kind is Kind.FOOTING:
            found += [Verdict(Status.NOT_VERIFIED, Text("Punching of a pile cap is outside the method."))] * bool(own)
        elif own:
            if (own.V < 0).any():
                found.append(
                    Verdict(Status.NOT_VERIFIED, Text("Punching by a force that lifts the slab is not verified."))
                )
            found.append(Connection(column, punched, _loads(own, own.V, _arm(punched))))
        elif not punched.with_beams:
            found.append(Blocked(NO_FORCES, _UNLOADED, (PUNCHING.name,)))
    if not used.all() or (forces and not found and _standing(column) is None):
        found.append(
            Verdict(Status.NOT_VERIFIED, Text("It is given a punching force where it meets no concrete slab."))
        )
    return found


def _connections(column: ConcreteMember) -> Iterator[Connection]:
    """Those that can be measured; punching-no-links or punching-head reports the others."""
    for each in _carried(column):
        if isinstance(each, Connection):
            try:
                each.finding(lambda _: None)
            except Unverifiable:
                continue
            yield each


def _arguments(each: Gathered) -> dict[str, Any]:
    return {"V_Ed": each.V_Ed, "column": each.column, "plate": each.plate, "beta": each.beta}


def _unlinked(each: Gathered) -> Verdict:
    return punching.without_links(Calculation(), **_arguments(each), mix=Mix.of(each.materials))


def _exceeded(verdict: Verdict) -> bool:
    return (verdict.utilisation or 2) > 1


@pack.rule(
    "punching-no-links",
    title=Text("Punching without shear steel"),
    explains=Text(
        "β·V_Ed/(u_1·d) is at most v_Rd,c on the shortest control perimeter 2d from the column, less what openings "
        "within 6d take off. Inner, edge and corner columns, the depth and the top bars are found from the model. "
        "Where there is punching steel, exceeding this is no failure: punching-links decides."
    ),
    source=clause(en="6.4.4(1)", ntp="7.4.2.2.2"),
    needs=_KEYS,
    calculator=punching.without_links,
)
def punching_no_links(column: ConcreteMember) -> Iterator[Finding | Blocked | Verdict | None]:
    for connection in _carried(column):
        if not isinstance(connection, Connection):
            yield connection
        elif not connection.punched.head:
            finding = connection.finding(_unlinked)
            if finding and _exceeded(finding.verdict) and connection.shear_steel:
                continue
            if finding and finding.verdict.status is Status.FAIL and _has_bent_down_bars(connection):
                finding = replace(finding, verdict=finding.verdict.unverified(Text("Bent-down bars are not counted.")))
            yield finding


def _has_bent_down_bars(connection: Connection) -> bool:
    slab = connection.slab
    heads = bent_down(slab.surroundings, slab.heads) if isinstance(slab, Slab) else ()
    return any(head.column.outline.intersects(connection.punched.outline) for head in heads)


@pack.rule(
    "punching-max",
    title=Text("The most that a slab resists in punching"),
    explains=Text(
        "Whatever the shear steel, the stress on the control perimeter is at most 1.5 v_Rd,c, and that at the "
        "column's face at most 0.4·ν·fcd."
    ),
    source=clause(en="6.4.5(3)", ntp="(7.89)"),
    basis=Basis.RECALLED,
    needs=_KEYS,
    calculator=punching.maximum,
)
def punching_max(column: ConcreteMember) -> Iterator[Finding | None]:
    def check(head: tuple[float, float] | None, each: Gathered) -> Verdict:
        calc, mix = Calculation(), Mix.of(each.materials)
        if head is None:
            return punching.maximum(calc, **_arguments(each), mix=mix)
        d = each.plate.deepened(measured("h_H", head[1])).d
        control = Perimeter.shortest(each.column, d)
        return punching.at_face(calc, each.V_Ed, control.beta(calc, each.beta), control.u_0(calc), d, mix)

    return (each.finding(partial(check, each.punched.head)) for each in _connections(column))


@pack.rule(
    "punching-links",
    title=Text("Punching with shear steel"),
    explains=Text(
        "Where the concrete alone does not suffice, 0.75 v_Rd,c and the legs of the weakest ring within 2d carry the "
        "stress, and the last ring comes within 1.5d of where no steel is needed. Legs in the shadow of an opening do "
        "not count. Their layout and least area are reported with the detailing of slabs."
    ),
    source=clause(en="6.4.5", ntp="(7.91), 9.15.3"),
    needs=_KEYS,
    calculator=punching.with_links,
)
def punching_links(column: ConcreteMember) -> Iterator[Finding | None]:
    for connection in _connections(column):
        if (steel := connection.shear_steel) and not connection.punched.head:
            yield connection.finding(partial(_linked, connection.punched, steel), bars=steel.legs.bar)


def _linked(punched: Punched, steel: Perimeters, each: Gathered) -> Verdict | None:
    d, legs, first = each.plate.d.value, steel.legs, float(steel.distance.min())
    ring = np.round((steel.distance - first) / steel.pitch).astype(int)
    counted = 1 + int(max(min(2 * d - first, steel.outermost - first + 0.1 * steel.pitch), 0) // steel.pitch)
    clear = ~shapely.contains_xy(punched.shadows(punched.outline, d), *legs.point.T)
    areas = np.bincount(ring, legs.area * clear, counted)[:counted]

    def check(area: float) -> Verdict:
        return punching.with_links(
            Calculation(),
            **_arguments(each),
            A_sw=measured("A_sw", area, "mm²", Text("measured in the model: the legs of one ring")),
            s_r=measured("s_r", steel.pitch),
            last=measured("r_last", steel.outermost),
            alpha=measured("α", np.round(np.median(legs.angle)), "°"),
            h=measured("h", np.ptp(punched.faces)),
            materials=each.materials,
        )

    verdict = check(areas.min())
    if verdict.status is Status.FAIL and check(areas.mean()).status is not Status.FAIL:
        verdict = verdict.unverified(Text("That is the weakest ring; the mean of those within 2d would pass."))
    if steel.count < 2 and verdict.status is Status.PASS:
        verdict = verdict.unverified(Text("The formula needs two rings or more."))
    return verdict if _exceeded(_unlinked(each)) or verdict.status is Status.PASS else None


@pack.rule(
    "punching-head",
    title=Text("Punching at a column head"),
    explains=Text(
        "A capital or drop panel that projects less than twice its depth is checked outside only; a wider one also "
        "within, with its depth added. It may be part of the column or of the slab, or a slab of its own. Its least "
        "projection counts on every side."
    ),
    source=clause(en="6.4.2(8)-(11)", ntp="7.4.2.1.3"),
    needs=_KEYS,
    calculator=punching.at_head,
)
def punching_head(column: ConcreteMember) -> Iterator[Finding | None]:
    def check(connection: Connection, head: tuple[float, float], each: Gathered) -> Verdict:
        l_H, h_H = measured("l_H", head[0]), measured("h_H", head[1])
        lost = connection.lost(each.column.widened(l_H, None), each.plate.d, head[0])
        mix = Mix.of(each.materials)
        verdict = punching.at_head(Calculation(), **_arguments(each), l_H=l_H, h_H=h_H, mix=mix, head_lost=lost)
        if verdict.status is Status.FAIL and connection.shear_steel:
            return verdict.unverified(Text("Shear steel round a column head is not counted."))
        return verdict

    for connection in _carried(column):
        if isinstance(connection, Connection) and (head := connection.punched.head):
            yield connection.finding(partial(check, connection, head))


@pack.rule(
    "punching-min-moment",
    title=Text("Least bending resistance at a column"),
    explains=Text(
        "Each way, the slab resists a moment of 0.125 to 0.5 times the punching force per metre, by the column's "
        "position: on top, and at edges and corners also at the bottom. The strip is 0.3 of the span, 0.15 along an "
        "edge, and otherwise the column's width and 3d to each side."
    ),
    source=clause(ntp="7.4.2.2.3"),
    needs=_KEYS,
    profile="kz",
    calculator=punching.minimum_moment,
)
def punching_min_moment(column: ConcreteMember) -> Iterator[Finding | None]:
    def check(punched: Punched, each: Gathered) -> Verdict:
        position, d, cases = Perimeter.shortest(each.column, each.plate.d).position, each.plate.d.value, []
        nearest = min((edge for edge in punched.edges(d) if edge), key=lambda edge: edge[0], default=None)
        for axis in (0, 1):
            along = position == "edge" and nearest is not None and abs(punched.bar_axes[axis] @ nearest[1]) < 0.7
            row, span = punching.minimum_moment_row(position, along_edge=along), np.fmax.reduce(punched.spans[1 - axis])
            width = float(row["strip_share"] or "nan") * span * (2 if along else 1)
            width = punched.size.max() + 6 * d if np.isnan(width) else width
            for face in ("top", "bottom") if float(row["eta_bottom"]) else ("top",):
                bars = punched.steel(each.materials, axis, top=face == "top", width=width)
                verdict = punching.minimum_moment(
                    Calculation(),
                    V_Ed=each.V_Ed,
                    A_s=measured("a_s", bars.steel if bars else 0, "mm²/m"),
                    d=measured(
                        "d", (bars.d if bars else d) + (punched.head[1] if punched.head and face == "top" else 0)
                    ),
                    materials=each.materials,
                    position=position,
                    along_edge=along,
                    face=face,
                )
                cases.append(verdict)
        return governing(cases)

    return (each.finding(partial(check, each.punched), needs_beta=False) for each in _connections(column))


def _standing(column: ConcreteMember) -> Connection | None:
    """The footing or slab under a column that has a force, unless another member lies right below."""
    forces, punching_force, axial = (
        line_forces(column),
        reactions(column.context, column.id),
        column.inputs.term(AXIAL, "N_Ed"),
    )
    floors = punched_floors(column.cage, column.index) if forces or punching_force or axial else []
    base = next((each for each in floors if not each.carries), None)
    if base is None or any(each.intersects(base.outline) for each in base.others_on(_SUPPORTING, below=True)):
        return None
    own = punching_force and punching_force.at(base.height)
    if own and (len(floors) == 1 or not np.isnan(own.height).any()):
        return Connection(column, base, _loads(own, np.abs(own.V), 1))
    if forces:
        lowest = forces.x < forces.x.min() + 25
        at_foot = replace(forces, My=forces.My * lowest, Mz=forces.Mz * lowest)
        return Connection(column, base, _loads(at_foot, 0 - forces.N, 1)) if (forces.N < 0).any() else None
    return Connection(column, base, (Load(axial),)) if axial else None


@pack.rule(
    "punching-footing",
    title=Text("Punching of a footing"),
    explains=Text(
        "A pad under one concentric column holds on every perimeter within 2d, less the soil's pressure inside it, "
        "at the column's face, and across its whole width. The force is the column's compression. With a moment, β "
        "must be given. A raft or a combined footing passes if it holds with no help from the soil, and is otherwise "
        "not verified, as is a pile cap."
    ),
    source=clause(en="6.4.4(2)", ntp="7.4.2.2.1"),
    needs=(*_KEYS, AXIAL),
    calculator=footings.pad_footing,
)
def punching_footing(column: ConcreteMember) -> Finding | None:
    connection = _standing(column) if column.member.kind is Kind.COLUMN else None
    if connection is None:
        return None
    punched, slab = connection.punched, connection.slab
    if punched.others_on((Kind.PILE,), below=True):
        raise Unverifiable(Text("Punching of a pile cap is outside the method."))
    edges = punched.to_edges(punched.bar_axes)
    sides = edges.sum(axis=1)
    is_pad = np.ptp(edges, axis=1).max() <= 50 and abs(punched.plate.outline.area / sides.prod() - 1) < 0.03
    is_pad &= abs(punched.bar_axes[0] @ punched.axes[0]) > 0.99 or bool(punched.diameter)
    if not is_pad or punched.others_on(_SUPPORTING[:2], below=False) or punched.others_on(_SUPPORTING[:3], below=True):
        return connection.finding(_without_soil)

    def check(materials: Materials) -> Finding:
        stated = column.inputs.term(BETA, "β")
        pad = partial(
            footings.pad_footing,
            column=connection.bare_column(),
            B_1=measured("B_1", sides[0]),
            B_2=measured("B_2", sides[1]),
            plate=connection.plate(materials),
            mix=Mix.of(materials),
        )
        N_Ed = max((load.V for load in connection.loads), key=float)
        verdict = pad(Calculation(), N_Ed=N_Ed, beta=stated)
        if stated is None and verdict.status is Status.FAIL:
            if pad(Calculation(), N_Ed=N_Ed, beta=given("β", 1, "", Text("default"))).status is Status.PASS:
                verdict = verdict.unverified(Text("It holds if the load is truly concentric."), missing=[BETA.name])
        elif stated is None and any(load.M for load in connection.loads):
            verdict = verdict.unverified(Text("With the column's moment, β must be given."), missing=[BETA.name])
        return connection.at_slab(verdict)

    return judged(slab, connection.bars, check)


def _without_soil(each: Gathered) -> Verdict:
    verdict = _unlinked(each)
    if verdict.status is Status.PASS:
        face = punching.maximum(Calculation(), **_arguments(each), mix=Mix.of(each.materials))
        verdict = verdict if face.status is Status.PASS else face
    if verdict.status is Status.FAIL:
        return verdict.unverified(Text("It is no pad under one concentric column, so the soil's relief is not known."))
    return verdict.noting(Text("No relief by the soil's pressure is counted."))
