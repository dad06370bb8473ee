"""Piers between the openings of a block wall, and block columns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ...checks.block_walls import axial, layout, steel
from ...checks.block_walls.guide import COURSE, LAMMI
from ...checks.calculation import Calculation
from ...checks.term import Quantity, Term, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict, bounded
from ..detailing.column_bars import AXIAL as FORCE
from ..finding import Finding, Outcome
from .load_rules import Case, over_bars
from .pack import pack
from .subjects import Blockwork, Pier, Wall, attempt
from .vocabulary import AXIAL, CLEAR_HEIGHT, ECCENTRICITY, LEAVES, SMALL_HOUSE

if TYPE_CHECKING:
    from ...ifc_bridge.block_walls.parts import Strip


@pack.rule(
    "block-pier-width",
    title=Text("Width of a block pier"),
    explains=Text("At least 400 mm, or 200 mm in a small house. A pier is up to 1000 mm of wall between two openings."),
    source=LAMMI.clause("7.4"),
    needs=(SMALL_HOUSE,),
    calculator="block_walls.layout:pier_width",
)
def pier_width(pier: Pier) -> Outcome:
    small, b = pier.inputs.get(SMALL_HOUSE), measured("b", pier.part.width)
    best, worst = (
        layout.pier_width(Calculation(), b=b, small_house=each) for each in (small is not False, bool(small))
    )
    verdict = bounded(best, worst, missing=pier.inputs.lacking(SMALL_HOUSE))
    return pier.finding(verdict, pier.part.x, pier.part.y, propose=partial(_widening, pier))


def _gathered(subject: Blockwork, tributary: float) -> Term | None:
    if (load := subject.inputs.term(AXIAL, "N_d")) is None:
        return None
    width = measured("b_load", tributary, origin=Text("its own width and its share of the openings beside it"))
    return Quantity("N", load * width / 1000, "kN")


def _under_load(pier: Pier, width: float) -> Verdict:
    return _as_pier(pier, pier.part, width, pier.inputs.term(FORCE, "N"))


def _as_pier(subject: Blockwork, strip: Strip, width: float, force: Term | None) -> Verdict:
    middle = sum(strip.x) / 2
    storeys = [strip.storey] + [
        each
        for each in subject.wall.beside_voids
        if each.y[0] < sum(strip.y) / 2 < each.y[1] and any(low <= middle <= high for (low, high), _ in each.panels)
    ]
    return axial.pier_axial(
        Calculation(),
        b=measured("b", width),
        Lc=axial.effective_length(subject.height(max(storeys, key=lambda each: each.height)), None, 0),
        e0=subject.inputs.term(ECCENTRICITY, "e_0"),
        N=force or _gathered(subject, strip.tributary + width - strip.width),
        leaves=subject.leaves,
    )


def _widening(pier: Pier) -> Text | None:
    """The openings keep their widths."""
    if _under_load(pier, pier.part.width).status is not Status.FAIL and pier.part.width >= 399:
        return None
    for width in range(max(400, int((pier.part.width + 5) // COURSE + 1) * 200), 1001, 200):
        verdict = _under_load(pier, width)
        if verdict.status is Status.PASS or verdict.missing:
            return Text(
                "A pier of {b} mm, with {n} Ø10 in each leaf, would resist {N} kN.",
                b=width,
                n=2 if width > 400 else 1,
                N=verdict.capacity,
            )
    return None


def _beside_openings(wall: Wall) -> Iterator[Finding]:
    """Wall that is no pier gathers the load of its openings too. Where a cross wall may share it, this only warns."""
    for strip in (each for each in wall.wall.strips if not each.is_pier) if wall.inputs.get(AXIAL) else ():
        where = Text("{b} mm of wall beside an opening", b=round(strip.width))

        def check(case: Case, tributary: float = strip.tributary, width: float = strip.width) -> Verdict:
            gathered = _gathered(wall, tributary)
            assert gathered is not None
            load = Quantity("N_d,b", 1000 * gathered / measured("b", width), "kN/m")
            return axial.axial(Calculation(), **{**case.given(), "Nd": load})

        if strip.width < 400 and not strip.has_cross_wall:
            verdict = attempt(partial(_as_pier, wall, strip, strip.width, None))
        else:
            verdict = over_bars(wall, strip.storey, check)
        if (verdict.utilisation or 0) <= 1:
            continue
        if strip.openings == 2 and strip.width > 1000 and not strip.has_cross_wall:
            verdict = replace(verdict, message=Joined(verdict.message, Text("That is with the load of its openings.")))
        else:
            because = Text("That is with the load of the openings beside it, which the guide asks for only in piers.")
            verdict = (
                verdict.at_most(Status.WARN, because) if verdict.status is Status.FAIL else verdict.noting(because)
            )
        yield wall.finding(verdict, strip.x, strip.y, where=where)


@pack.rule(
    "block-pier-axial",
    title=Text("Axial load on a block pier"),
    explains=Text(
        "N ≤ N_uo·b by table 5 with k_c = 1, halved below 400 mm. N is axial_kN, or else the wall's load over the pier "
        "and half of each opening beside it. Wider wall between two openings must carry that load too; other wall "
        "beside an opening warns."
    ),
    source=LAMMI.clause("7.4"),
    needs=(AXIAL, FORCE, ECCENTRICITY, LEAVES, CLEAR_HEIGHT),
    calculator="block_walls.axial:pier_axial",
)
def pier_axial(subject: Pier | Wall) -> Outcome:
    if isinstance(subject, Wall):
        return _beside_openings(subject)
    verdict, pier = _under_load(subject, subject.part.width), subject.part
    return subject.finding(
        verdict, pier.x, pier.y, propose=partial(_widening, subject) if not verdict.missing else None
    )


@pack.rule(
    "block-pier-steel",
    title=Text("Bars of a block pier"),
    explains=Text("Each leaf has one vertical Ø10 over the pier's height, or two where it is wider than 400 mm."),
    source=LAMMI.clause("7.4"),
    calculator="block_walls.steel:pier_steel",
)
def pier_steel(subject: Pier | Wall) -> Outcome:
    if isinstance(subject, Wall):
        if any(strip.is_pier for strip in subject.wall.strips):
            subject.need_bars()
        return
    pier = subject.part
    for side in (0, 1) if subject.bars_known else ():
        bars = subject.bars.in_pier(pier, side)
        verdict = steel.pier_steel(Calculation(), b=measured("b", pier.width), bars=measured("n", len(bars), ""))
        yield subject.finding(verdict, pier.x, pier.y, side=side, where=subject.leaf_name(side), bars=bars)
