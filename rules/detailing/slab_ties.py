"""The horizontal ties of a floor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from ...checks.calculation import Calculation
from ...checks.concrete import ties
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.ties import Tie, facade_ties, internal_ties, peripheral_ties
from ...ifc_bridge.structure import Kind
from ..finding import Finding
from ..vocabulary import PRECAST, STEEL
from .pack import pack
from .slab import Slab


def _finding(slab: Slab, tie: Tie, check: Callable[..., Verdict], where: Text | None = None) -> Finding:
    A_s = measured("A_s", tie.bars.total, "mm²")
    bars = tie.bars.bar if len(tie.bars) else slab.mesh_bars
    verdict = slab.over_materials(bars, lambda _, steel: check(Calculation(), A_s=A_s, steel=steel))
    return Finding(verdict, where, bars=tie.bars.bar, spot=slab.spot_at(tie.point, size=3000.0))


def _is_floor(slab: Slab) -> bool:
    """The ties of a precast floor lie in its joints and its topping, not in one unit."""
    return not slab.inputs.get(PRECAST) and slab.form.doubt is None


@pack.rule(
    "tie-peripheral",
    title=Text("Peripheral tie of a floor"),
    explains=Text(
        "Within 1.2 m of each outer edge, continuous bars carry max(10 kN/m × the end span, 70 kN) at fyk. Any bars "
        "count, those of an edge beam or wall too, at the section where they are fewest. The length of their laps and "
        "their continuity round corners are not part of this rule. Precast units are not concerned."
    ),
    source=clause(en="9.10.2.2"),
    basis=Basis.RECALLED,
    needs=[STEEL, PRECAST],
    calculator=ties.peripheral,
)
def peripheral(slab: Slab) -> Iterator[Finding]:
    for tie, span_known in peripheral_ties(slab.panels, slab.floor_legs) if _is_floor(slab) else ():
        found = _finding(slab, tie, partial(ties.peripheral, l=measured("l", tie.length)))
        if found.verdict.status is Status.WARN and not span_known:
            best = _finding(slab, tie, partial(ties.peripheral, l=measured("l", 0)))
            unknown = Text("The end span is not known, and is taken as the whole depth of the floor.")
            found = (
                best
                if best.verdict.status is Status.WARN
                else replace(found, verdict=found.verdict.unverified(unknown))
            )
        yield found


@pack.rule(
    "tie-internal",
    title=Text("Internal ties of a floor"),
    explains=Text(
        "In each direction, continuous bars carry 20 kN per metre of width at fyk. The bars of both faces and of the "
        "beams are added up over the section right across the floor where they are fewest. If they are grouped on a "
        "beam line, they carry at least 70 kN. Precast units are not concerned."
    ),
    source=clause(en="9.10.2.3"),
    basis=Basis.RECALLED,
    needs=[STEEL, PRECAST],
    calculator=ties.internal,
)
def internal(slab: Slab) -> Iterator[Finding]:
    for tie in internal_ties(slab.panels, slab.floor_legs) if _is_floor(slab) else ():
        grouped = len(tie.bars) > 0 and all(slab.cage.forms[host].linear for host in set(slab.cage.host[tie.bars.bar]))
        yield _finding(slab, tie, partial(ties.internal, width=measured("b", tie.length), grouped=grouped))


@pack.rule(
    "tie-facade",
    title=Text("Ties to the walls and columns of a facade"),
    explains=Text(
        "The bars that cross the inner face of a concrete wall or column at the edge of a floor carry 20 kN per metre "
        "of facade at fyk; a column needs at most 150 kN. The bars of beams count, and so do the slab's within "
        "its thickness of a column, or over half of the facade where there is an edge beam. Their anchorage is not "
        "part of this rule. Precast units are not concerned."
    ),
    source=clause(en="9.10.2.4"),
    basis=Basis.UNCONFIRMED,
    needs=[STEEL, PRECAST],
    calculator=ties.facade,
)
def facade(slab: Slab) -> Iterator[Finding]:
    for tie, bearing in facade_ties(slab.surroundings, slab.floor_legs) if _is_floor(slab) else ():
        member = slab.cage.members[bearing.member].element
        check = partial(ties.facade, length=measured("l", tie.length), column=bearing.kind is Kind.COLUMN)
        found = replace(_finding(slab, tie, check, Text("at {name}", name=member.label)), elements=(member.id,))
        if found.verdict.status is Status.WARN and slab.surroundings.meets_bare_beam(bearing):
            found = replace(found, verdict=found.verdict.unverified(Text("The bars of a beam there are not modelled.")))
        yield found
