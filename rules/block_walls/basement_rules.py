"""A block wall that retains earth. The fill stands against its lowest storey."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ...checks.block_walls import basement, steel
from ...checks.block_walls.guide import LAMMI
from ...checks.calculation import Calculation
from ...checks.term import Term, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded
from ..finding import Finding, Outcome
from .pack import pack
from .subjects import TOP_TAKEN_AS_HELD, Wall, spread_terms
from .vocabulary import AXIAL, CLEAR_HEIGHT, ECCENTRICITY, FILL, INSIDE, SURCHARGE

if TYPE_CHECKING:
    from ...ifc_bridge.block_walls.base import Least, Ties, Upstand

_BASEMENT = r"basement|cellar|retaining|подвал|цокол|подпорн|kellari|keller|källare|kelder|sous-sol|untergeschoss"
VERTICAL, HORIZONTAL = Text("vertical bars"), Text("horizontal bars")


def retains_earth(wall: Wall) -> bool | None:
    """None where only its name or storey says so."""
    if (fill := wall.inputs.get(FILL)) is not None:
        return fill > 0
    element = wall.wall.body.members[0].element
    return None if re.search(_BASEMENT, " ".join((element.storey or "", *element.names)), re.IGNORECASE) else False


def _if_retaining(wall: Wall, findings: Iterator[Finding]) -> Iterator[Finding]:
    retains = retains_earth(wall)
    for finding in findings if retains is not False else ():
        if retains is None and finding.verdict.status is not Status.PASS:
            verdict = finding.verdict.unverified(Text("That matters only under earth load."), missing=[FILL.name])
            finding = replace(finding, verdict=verdict)
        yield finding


def _height(wall: Wall) -> Term:
    return wall.height(wall.wall.storeys[0])


def _area(wall: Wall) -> float:
    spreads = [wall.bars.vertical(wall.wall.storeys[0], side) for side in (0, 1)]
    return min(spread.area if spread else 0.0 for spread in spreads)


def _fill(wall: Wall, As: Term) -> Verdict:
    term = wall.inputs.term
    return basement.basement_fill(
        Calculation(),
        Lc=_height(wall),
        As=As,
        H=term(FILL, "H"),
        q=term(SURCHARGE, "q"),
        Nd=term(AXIAL, "N_d"),
        e0=term(ECCENTRICITY, "e_0"),
    )


def _if_top_is_held(wall: Wall, verdict: Verdict) -> Verdict:
    storey = wall.wall.storeys[0]
    if not storey.top_is_modelled:
        return verdict.noting(TOP_TAKEN_AS_HELD)
    gaps = [
        gap for floor in wall.wall.floors if abs(floor.y[0] - storey.y[1]) < 20 for gap in wall.wall.unheld_by(floor)
    ]
    if gaps and verdict.status is Status.PASS and wall.inputs.get(CLEAR_HEIGHT) is None:
        longest = round(max(end - start for start, end in gaps))
        return verdict.unverified(Text("Table 8 needs its top held, and the floor leaves it for {l} mm.", l=longest))
    return verdict


def _heavier_bars(wall: Wall) -> Text | None:
    cell = basement.column_needed(_height(wall).value, wall.inputs.need(FILL))
    if cell is None or _fill(wall, steel.area_of("A_s", cell["bar_mm"], cell["spacing_mm"])).status is not Status.PASS:
        return None
    return Text(
        "Vertical Ø{phi} at {s} in each leaf, with dowels Ø{dowel} at {pitch}, would allow {H} mm.",
        phi=cell["bar_mm"],
        s=cell["spacing_mm"],
        dowel=cell["dowel_mm"],
        pitch=cell["dowel_spacing_mm"],
        H=1000 * cell["H_max_m"],
    )


@pack.rule(
    "block-basement-fill",
    title=Text("Height of fill against a block wall"),
    explains=Text(
        "H ≤ table 8 for the next larger clear height and the heaviest column whose vertical steel both leaves have. "
        "Without fill_height_mm, a wall whose name or storey says basement states what it can retain."
    ),
    source=LAMMI.clause("8.1"),
    needs=(FILL, SURCHARGE, AXIAL, ECCENTRICITY, CLEAR_HEIGHT),
    calculator="block_walls.basement:basement_fill",
)
def fill_height(wall: Wall) -> Outcome:
    if retains_earth(wall) is False:
        return None
    if wall.bars_known:
        verdict = _fill(wall, measured("A_s", _area(wall), "mm²/m"))
    else:
        verdict, heaviest = (_fill(wall, steel.area_of("A_s", *bars)) for bars in ((8, 400), (10, 200)))
        unknown = Text("Its bars are not known, so that is for the lightest that the guide allows.")
        verdict = heaviest if heaviest.status is Status.FAIL else verdict.unverified(unknown)
    verdict = _if_top_is_held(wall, verdict)
    propose = partial(_heavier_bars, wall) if (verdict.demand or 0) > (verdict.capacity or 0) else None
    return wall.finding(verdict, wall.wall.x, wall.wall.storeys[0].y, propose=propose)


def _on_bar(wall: Wall, verdict: Verdict, least: Least, side: int, what: Text) -> Finding:
    (x, y), where = least.at, Text("{leaf}, {bars}", leaf=wall.leaf_name(side), bars=what)
    return wall.finding(verdict, (x - 100, x + 100), (y - 300, y + 300), side=side, where=where, bars=[least.bar])


def _either_side(wall: Wall, cases: Callable[[int], Iterator[Finding]]) -> Iterator[Finding]:
    """Where the model does not show which side is indoors, both are tried."""
    if wall.inside is not None:
        yield from cases(wall.inside)
        return
    worst = [max(found, key=lambda each: each.verdict.gravity) for side in (0, 1) if (found := list(cases(side)))]
    if worst:
        better, worse = (
            min(worst, key=lambda each: each.verdict.gravity),
            max(worst, key=lambda each: each.verdict.gravity),
        )
        if better.verdict.status is Status.PASS and worse.verdict.status is not Status.PASS:
            x, y, _ = (wall.wall.facade.frame.axes[2] * (1 if better is worst[-1] else -1)).tolist()
            towards = Text(
                "That holds only with {key} = {angle}; the model does not show which side is indoors.",
                key=INSIDE.name,
                angle=round(math.degrees(math.atan2(y, x))) % 360,
            )
            yield replace(better, verdict=better.verdict.unverified(towards, missing=[INSIDE.name]))
            return
        verdict = bounded(better.verdict, worse.verdict, missing=[INSIDE.name])
        yield replace(better if better.verdict.status in (Status.FAIL, Status.WARN) else worse, verdict=verdict)


def _steel(wall: Wall) -> Iterator[Finding]:
    from ...ifc_bridge.block_walls import base

    wall.need_bars()
    storey, bars = wall.wall.storeys[0], wall.bars
    for side in (0, 1):
        for spread, what in ((bars.vertical(storey, side), VERTICAL), (bars.horizontal(storey, side), HORIZONTAL)):
            if spread:
                yield wall.on_spread(steel.min_steel(Calculation(), **spread_terms(spread)), spread, side, what)
        for level, sense, what in (
            (storey.y[0] + 500, -1, Text("vertical bars within the lowest 500 mm")),
            (storey.y[1] - 500, 1, Text("vertical bars within the highest 500 mm")),
        ):
            if least := base.reach(bars, storey, side, level, sense):
                verdict = basement.anchorage(Calculation(), l=measured("l", least.value), needed=300)
                reading = Text("The guide does not say where the anchorage begins; this place is Ifcrete's reading.")
                yield _on_bar(wall, verdict.noting(reading), least, side, what)

    cell = basement.column_provided(min(_height(wall).value, 3600), _area(wall))
    enough = steel.area_of("A_s", cell["bar_mm"], cell["spacing_mm"] + steel.PLACING).value if cell else math.inf

    def depths(inside: int) -> Iterator[Finding]:
        for side in (0, 1):
            for least in base.depths(bars, storey, side, inside, enough):
                d, phi = measured("d", least.value), measured("φ", least.diameter)
                verdict = basement.bar_depth(Calculation(), d=d, phi=phi, slack=wall.wall.finishes / 2)
                yield _on_bar(wall, verdict, least, side, VERTICAL)

    yield from _either_side(wall, depths)


@pack.rule(
    "block-basement-steel",
    title=Text("Bars of a block wall that retains earth"),
    explains=Text(
        "Each leaf has Ø8 at 400 both ways. The vertical bars lie away from the soil, at d = 42 mm and 25 mm from the "
        "shell, and are anchored 300 mm within the 500 mm at each end."
    ),
    source=LAMMI.clause("8.1"),
    needs=(FILL, INSIDE),
    calculator="block_walls.basement:bar_depth",
)
def basement_steel(wall: Wall) -> Outcome:
    return _if_retaining(wall, _steel(wall))


def _dowels(wall: Wall, ties: Ties, inside: int) -> Iterator[Finding]:
    """Too few for the fill fails; too few only for the wall's heavier bars warns."""
    height, what = _height(wall).value, Text("dowels")
    provided = basement.column_provided(height, _area(wall)) or basement.columns(height)[0]
    needed = basement.column_needed(height, wall.inputs.get(FILL) or 0) or provided
    for cell in (needed, provided):
        size = {"diameter": cell["dowel_mm"], "spacing": cell["dowel_spacing_mm"]}
        verdict = steel.bars_at(Calculation(), **size, **spread_terms(ties.spread))
        if cell is not needed:
            verdict = verdict.at_most(
                Status.WARN, Text("That is for the wall's bars, which exceed what the fill needs.")
            )
        yield wall.on_spread(verdict, ties.spread, inside, what)
    for least, length, where in (
        (ties.above, 500, Text("dowels in the wall")),
        (ties.below, 400, Text("dowels in the footing")),
    ):
        yield _on_bar(
            wall, basement.anchorage(Calculation(), l=measured("l", least.value), needed=length), least, inside, where
        )
    if ties.in_shell > steel.PLACING:
        says = Text("They reach {a:.0f} mm into the block's shell; the guide puts them 50 mm from it.", a=ties.in_shell)
        yield _on_bar(wall, Verdict(Status.WARN, says), ties.above, inside, what)


def _upstand(wall: Wall, kerb: Upstand, inside: int) -> Iterator[Finding]:
    loops, what = kerb.loops, Text("loops of the upstand")
    # Both legs of a loop may stand at one station.
    terms = spread_terms(loops.spread)
    yield wall.on_spread(steel.bars_at(Calculation(), diameter=8, spacing=300, **terms), loops.spread, inside, what)
    anchored, size = measured("l", loops.below.value), measured("b", min(kerb.width, kerb.height))
    for verdict in (
        basement.anchorage(Calculation(), l=anchored, needed=200),
        basement.anchorage(Calculation(), l=anchored, needed=300, otherwise=Status.WARN).noting(
            Text("The guide's text asks for 200 mm, and its figure seems to show 300 mm.")
        ),
        *basement.upstand(size=size, bars=measured("n", kerb.bars, ""), s=terms["s"]),
    ):
        yield _on_bar(wall, verdict, loops.below, inside, what)


def _base(wall: Wall) -> Iterator[Finding]:
    from ...ifc_bridge.block_walls import base

    storey, (bottom, _) = wall.wall.storeys[0], wall.wall.y
    if wall.wall.unread:
        wall.need_bars()

    def tied(inside: int) -> Iterator[Finding]:
        ties, kerb = base.dowels(wall.bars, storey, inside), base.upstand(wall.bars, storey, inside)
        details = [list(_dowels(wall, ties, inside))] if ties else []
        details += [list(_upstand(wall, kerb, inside))] if kerb else []
        if details:
            yield from min(details, key=lambda detail: max(each.verdict.gravity for each in detail))
            return
        wall.need_bars()
        says = Text("Neither dowels in the inner leaf nor an upstand with loops tie it to its footing.")
        verdict = Verdict(Status.FAIL, says)
        if base.footing_of(wall.wall) is None:
            verdict = verdict.unverified(Text("No footing is modelled under it."))
        yield wall.finding(
            verdict, wall.wall.x, (bottom - 400, bottom + 500), side=inside, propose=partial(_dowels_for, wall)
        )

    yield from _either_side(wall, tied)


def _dowels_for(wall: Wall) -> Text | None:
    height = _height(wall).value
    cells = [basement.column_provided(height, _area(wall)), basement.column_needed(height, wall.inputs.get(FILL) or 0)]
    cell = max(filter(None, cells), key=lambda cell: cell["As_leaf_mm2_per_m"], default=None)
    if cell is None:
        return None
    return Text(
        "Provide dowels Ø{phi} at {s} in the inner leaf, 500 mm into the wall and 400 mm into the footing.",
        phi=cell["dowel_mm"],
        s=cell["dowel_spacing_mm"],
    )


@pack.rule(
    "block-basement-base",
    title=Text("Base of a block wall that retains earth"),
    explains=Text(
        "Dowels as table 8 in the core of the inner leaf, 500 mm into the wall and 400 mm into the footing. Or an "
        "upstand of 150 × 150 against the inner face, with Ø8 loops at 300 anchored 200 mm, and 2 Ø8 along it."
    ),
    source=LAMMI.clause("8.1, 8.2"),
    needs=(FILL, INSIDE),
)
def basement_base(wall: Wall) -> Outcome:
    return _if_retaining(wall, _base(wall))
