"""Punching of the slabs that a column carries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from ...checks.calculation import Calculation
from ...checks.concrete.profile import clause
from ...checks.concrete.shear import punching
from ...checks.concrete.shear.control_perimeters import Perimeter
from ...checks.concrete.shear.strengths import Mix
from ...checks.errors import Unverifiable
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.cage.cuts.punched import Punched, punched_floors
from ...ifc_bridge.cage.plates.perimeters import Perimeters
from ...ifc_bridge.cage.plates.shear_legs import bent_down
from ...ifc_bridge.structure import Kind
from .. import remedies
from ..detailing.slab import Slab
from ..detailing.subjects import ConcreteMember
from ..finding import Blocked, Finding
from .actions import PUNCHING, reactions
from .cases import shared_by_rules
from .pack import NO_FORCES, pack
from .shear_columns import PUNCHING_KEYS, Connection, Gathered, governing_loads
from .shear_footings import footing_under

pack.calculators["punching-links-required"] = punching.required_links
_UNLOADED = Text("The force with which it punches the slab that it carries is not given.")


def _arm(punched: Punched) -> float:
    return (float(punched.cage.forms[punched.column].size.min()) + 3.2 * punched.plate.thickness) / 1800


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
            found.append(Connection(column, punched, governing_loads(own, own.V, _arm(punched))))
        elif not punched.with_beams:
            found.append(Blocked(NO_FORCES, _UNLOADED, (PUNCHING.name,)))
    if not used.all() or (forces and not found and footing_under(column) is None):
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


def _drawn(connection: Connection, finding: Finding | None) -> Finding | None:
    """With its control perimeter in plan and, but at a column head, the rings that would pass."""
    if finding is None:
        return None
    verdict = finding.verdict
    if (d := next((step.value for step in verdict.steps if step.symbol == "d"), None)) is not None:
        holds = not _exceeded(verdict)
        finding = replace(finding, draw=lambda: remedies.force_drawings.punching_plan(connection, d, holds=holds))
    if connection.punched.head or verdict.status is not Status.FAIL:
        return finding
    return remedies.offering(finding, lambda: remedies.punching_steel.rings(connection))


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
    needs=PUNCHING_KEYS,
    calculator=punching.without_links,
)
def punching_no_links(column: ConcreteMember) -> Iterator[Finding | Blocked | Verdict | None]:
    for connection in _carried(column):
        if not isinstance(connection, Connection):
            yield connection
        elif not connection.punched.head:
            finding = connection.finding(Gathered.without_links)
            if finding and _exceeded(finding.verdict) and connection.shear_steel:
                continue
            if finding and finding.verdict.status is Status.FAIL and _has_bent_down_bars(connection):
                finding = replace(finding, verdict=finding.verdict.unverified(Text("Bent-down bars are not counted.")))
            yield _drawn(connection, finding)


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
    needs=PUNCHING_KEYS,
    calculator=punching.maximum,
)
def punching_max(column: ConcreteMember) -> Iterator[Finding | None]:
    def check(head: tuple[float, float] | None, each: Gathered) -> Verdict:
        calc, mix = Calculation(), Mix.of(each.materials)
        if head is None:
            return punching.maximum(calc, **each.arguments, mix=mix)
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
    needs=PUNCHING_KEYS,
    calculator=punching.with_links,
)
def punching_links(column: ConcreteMember) -> Iterator[Finding | None]:
    for connection in _connections(column):
        if (steel := connection.shear_steel) and not connection.punched.head:
            yield _drawn(
                connection, connection.finding(partial(_linked, connection.punched, steel), bars=steel.legs.bar)
            )


def _linked(punched: Punched, steel: Perimeters, each: Gathered) -> Verdict | None:
    d, legs, first = each.plate.d.value, steel.legs, float(steel.distance.min())
    ring = np.round((steel.distance - first) / steel.pitch).astype(int)
    counted = 1 + int(max(min(2 * d - first, steel.outermost - first + 0.1 * steel.pitch), 0) // steel.pitch)
    clear = ~shapely.contains_xy(punched.shadows(punched.outline, d), *legs.point.T)
    areas = np.bincount(ring, legs.area * clear, counted)[:counted]

    def check(area: float, last: float = steel.outermost) -> Verdict:
        return punching.with_links(
            Calculation(),
            **each.arguments,
            A_sw=measured("A_sw", area, "mm²", Text("measured in the model: the legs of one ring")),
            s_r=measured("s_r", steel.pitch),
            last=measured("r_last", last),
            alpha=measured("α", np.round(np.median(legs.angle)), "°"),
            h=measured("h", np.ptp(punched.faces)),
            materials=each.materials,
        )

    verdict = check(areas.min())
    if verdict.status is Status.FAIL and check(areas.mean()).status is not Status.FAIL:
        verdict = verdict.unverified(Text("That is the weakest ring; the mean of those within 2d would pass."))
    plain = each.column.lost is None and each.beta is None
    if verdict.status is Status.FAIL and plain and check(areas.min(), 100 * d).status is Status.PASS:
        verdict = verdict.unverified(Text("The rings themselves suffice; punching-layout judges their reach."))
    if steel.count < 2 and verdict.status is Status.PASS:
        verdict = verdict.unverified(Text("The formula needs two rings or more."))
    return verdict if _exceeded(each.without_links()) or verdict.status is Status.PASS else None


@pack.rule(
    "punching-head",
    title=Text("Punching at a column head"),
    explains=Text(
        "A capital or drop panel that projects less than twice its depth is checked outside only; a wider one also "
        "within, with its depth added. It may be part of the column or of the slab, or a slab of its own. Its least "
        "projection counts on every side."
    ),
    source=clause(en="6.4.2(8)-(11)", ntp="7.4.2.1.3"),
    needs=PUNCHING_KEYS,
    calculator=punching.at_head,
)
def punching_head(column: ConcreteMember) -> Iterator[Finding | None]:
    def check(connection: Connection, head: tuple[float, float], each: Gathered) -> Verdict:
        l_H, h_H = measured("l_H", head[0]), measured("h_H", head[1])
        lost = connection.lost(each.column.widened(l_H, None), each.plate.d, head[0])
        mix = Mix.of(each.materials)
        verdict = punching.at_head(Calculation(), **each.arguments, l_H=l_H, h_H=h_H, mix=mix, head_lost=lost)
        if verdict.status is Status.FAIL and connection.shear_steel:
            return verdict.unverified(Text("Shear steel round a column head is not counted."))
        return verdict

    for connection in _carried(column):
        if isinstance(connection, Connection) and (head := connection.punched.head):
            yield _drawn(connection, connection.finding(partial(check, connection, head)))


@pack.rule(
    "punching-min-moment",
    title=Text("Least bending resistance at a column"),
    explains=Text(
        "Each way, the slab resists a moment of 0.125 to 0.5 times the punching force per metre, by the column's "
        "position: on top, and at edges and corners also at the bottom. The strip is 0.3 of the span, 0.15 along an "
        "edge, and otherwise the column's width and 3d to each side."
    ),
    source=clause(ntp="7.4.2.2.3"),
    needs=PUNCHING_KEYS,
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
