"""A block wall under vertical load and wind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...checks.block_walls import axial
from ...checks.block_walls.guide import LAMMI, Leaves
from ...checks.block_walls.steel import PLACING, provides
from ...checks.calculation import Calculation
from ...checks.errors import Unverifiable
from ...checks.term import Term, given, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict, bounded
from ..detailing.construction import CONSTRUCTION
from ..finding import Finding, Outcome
from ..vocabulary import PRODUCT
from .pack import pack
from .subjects import FIGURE_OF_WALL, TOP_TAKEN_AS_HELD, Unmeasured, Wall, attempt
from .vocabulary import AXIAL, ECCENTRICITY, INSIDE, LEAST_AXIAL, LOAD_KEYS, VERTICAL_BARS, WIND

if TYPE_CHECKING:
    from ...ifc_bridge.block_walls.parts import Storey


class Case(NamedTuple):
    """One storey of a wall at its most slender panel. A proposal is the same case with something changed."""

    wall: Wall
    L: Term
    b: Term | None
    stiffeners: int
    e0: Term | None
    leaves: Leaves
    reinforced: bool

    def given(self) -> dict:
        Lc = axial.effective_length(self.L, self.b, self.stiffeners)
        Nd = self.wall.inputs.term(AXIAL, "N_d")
        return {"Lc": Lc, "e0": self.e0, "Nd": Nd, "reinforced": self.reinforced, "leaves": self.leaves}


Check = Callable[[Case], Verdict]


def _length(case: Case) -> Verdict:
    wind = case.wall.inputs.get(WIND)
    best, worst = (
        axial.buckling_length(
            Calculation(), L=case.L, b=case.b, stiffeners=case.stiffeners, reinforced=case.reinforced, wind=windy
        )
        for windy in (bool(wind), wind != 0)
    )
    return worst if best.status is worst.status else bounded(best, worst, missing=[WIND.name])


def _eccentricity(case: Case) -> Verdict:
    return axial.eccentricity(Calculation(), e0=case.e0, reinforced=case.reinforced)


def _axial(case: Case) -> Verdict:
    return axial.axial(Calculation(), **case.given())


def _with_wind(case: Case) -> Verdict:
    return axial.axial_wind(Calculation(), qwd=case.wall.inputs.term(WIND, "q_wd"), **case.given())


def _with_moment(case: Case) -> Verdict:
    inputs = case.wall.inputs
    least = inputs.term(LEAST_AXIAL, "N_d,min")
    return axial.axial_moment(Calculation(), qwd=inputs.need_term(WIND, "q_wd"), Nd_least=least, **case.given())


def _checks_of(wall: Wall) -> list[Check]:
    checks, wind = [_length, _eccentricity], wall.inputs.get(WIND)
    if wall.wall.is_column:
        return checks + [_with_moment] * bool(wind)
    in_table = wind is None or 0 < wind <= axial.TABLE_WIND
    return [*checks, _axial] + [_with_wind] * in_table + [_with_moment] * bool(wind)


def weakest_case(wall: Wall, storey: Storey) -> Case:
    L = wall.height(storey)
    panels = [(measured("b", each.x[1] - each.x[0]), each.stiffened_edges) for each in storey.panels] or [(None, 0)]
    b, stiffeners = max(panels, key=lambda panel: (axial.effective_length(L, *panel).value, -panel[1]))
    return Case(wall, L, b, stiffeners, wall.inputs.term(ECCENTRICITY, "e_0"), wall.leaves, reinforced=False)


def _reinforced(wall: Wall, storey: Storey) -> tuple[bool | None, str]:
    """Whether the loaded leaves have the central bars of table 6; if that is open, the key that would settle it."""

    def has_them(side: int) -> bool:
        off_centre = 20 + wall.wall.finishes / 2
        bars = wall.bars.vertical(storey, side, offset=(-off_centre, off_centre))
        return bars is not None and provides(bars.area, 8, 400) and bars.gap <= 400 + PLACING

    found = {all(map(has_them, sides)) for sides in wall.loadings} if wall.bars.modelled else {False}
    if found != {True} and not wall.bars_known:
        return wall.inputs.get(VERTICAL_BARS), VERTICAL_BARS.name
    return found.pop() if len(found) == 1 else None, INSIDE.name


def over_bars(wall: Wall, storey: Storey, check: Check) -> Verdict:
    """Where the bars are unknown, the figures are those without them."""
    case, (reinforced, key) = weakest_case(wall, storey), _reinforced(wall, storey)
    if reinforced is not None:
        return attempt(partial(check, case._replace(reinforced=reinforced)))
    plain, best = (attempt(partial(check, case._replace(reinforced=bars))) for bars in (False, True))
    if best.status is Status.FAIL:
        broken = Text("Broken even in the best case of what is not given: {keys}.", keys=(key,))
        return (plain if plain.status is Status.FAIL else best).noting(broken)
    without_bars = Text("The figures are for a leaf without vertical bars.")
    if plain.status is Status.NOT_VERIFIED and (
        plain.missing or (best.status is Status.NOT_VERIFIED and not best.missing)
    ):
        return plain.noting(without_bars)
    if plain.status is Status.PASS:
        return bounded(best, plain, missing=[key])
    if best.status is Status.PASS:
        with_bars = Text("With central vertical Ø8 at 400 it would pass; {key} would tell.", key=key)
    else:
        with_bars = Text("With them the guide gives no answer; {key} would tell.", key=key)
    return plain.unverified(Joined(without_bars, with_bars), missing=[key])


def _heights(wall: Wall) -> list[Storey]:
    return [*wall.wall.storeys, *wall.wall.beside_voids]


def _findings(wall: Wall, check: Check) -> Iterator[Finding]:
    storeys = wall.wall.storeys
    for n, storey in enumerate(_heights(wall) if check in _checks_of(wall) else (), start=1):
        verdict = over_bars(wall, storey, check)
        if not storey.top_is_modelled and check is not _eccentricity:
            verdict = verdict.noting(TOP_TAKEN_AS_HELD)
        broken = verdict.status is Status.FAIL
        where = Text("storey {n} from its base", n=n) if len(storeys) > 1 else None
        yield wall.finding(
            verdict,
            wall.wall.x,
            storey.y,
            where=Text("where a floor does not hold it") if n > len(storeys) else where,
            propose=partial(_proposal, wall, check) if broken else None,
        )


def _proposal(wall: Wall, failed: Check) -> Text | None:
    """The least change after which the failed check passes in every storey, and no other is broken."""
    cases = [
        weakest_case(wall, storey)._replace(reinforced=bool(_reinforced(wall, storey)[0])) for storey in _heights(wall)
    ]
    e0 = float(cases[0].e0 or axial.USUAL_E0)
    bars = (Text("central vertical Ø8 at 400 in each leaf"), {"reinforced": True})
    both = (Text("the load shared by both leaves"), {"leaves": "both"})
    nearer = [
        (Text("an eccentricity of {e0} mm", e0=e), {"e0": given("e_0", e, "mm", Text("proposed"))})
        for e in range(35, 5, -5)
        if e < e0
    ]
    options = [[bars], *([each] for each in nearer), *([bars, each] for each in nearer)]
    # The other leaf may lack the bars that this one has.
    options += [[both]] * (not any(case.reinforced for case in cases)) + [[bars, both]]
    options += [[bars, both, each] for each in nearer]
    for option in options:
        changes = {field: value for _, change in option for field, value in change.items()}
        verdicts = [
            (check, attempt(partial(check, case._replace(**changes)))) for case in cases for check in _checks_of(wall)
        ]
        if all(
            verdict.status is Status.PASS or (check is not failed and _only_waits(verdict))
            for check, verdict in verdicts
        ):
            *first, last = (words for words, _ in option)
            if first:
                return Text("It would pass with {changes}, and {last}.", changes=first, last=last)
            return Text("It would pass with {changes}.", changes=last)
    return None


def _only_waits(verdict: Verdict) -> bool:
    return verdict.status is Status.NOT_VERIFIED and bool(verdict.missing) and (verdict.utilisation or 0) <= 1


@pack.rule(
    "block-buckling-length",
    title=Text("Buckling length of a block wall"),
    explains=Text(
        "L_c = k_c·L, with L the clear height and k_c from table 4 for the worst panel. A stiffener reaches 360 mm "
        "from the face; an opening is a free edge. Up to 3.6 m without vertical bars, 6.0 m with them, and "
        "4.8 m under wind."
    ),
    source=LAMMI.clause("7.1"),
    needs=(*LOAD_KEYS, WIND),
    calculator="block_walls.axial:buckling_length",
)
def buckling_length(wall: Wall) -> Outcome:
    return _findings(wall, _length)


@pack.rule(
    "block-eccentricity",
    title=Text("Eccentricity of the load on a block wall"),
    explains=Text("Above 25 mm the leaf needs vertical Ø8 at 400. Above 35 mm is outside the guide."),
    source=LAMMI.clause("7.1"),
    needs=(ECCENTRICITY, VERTICAL_BARS),
    calculator="block_walls.axial:eccentricity",
)
def eccentricity(wall: Wall) -> Outcome:
    return _findings(wall, _eccentricity)


@pack.rule(
    "block-axial",
    title=Text("Axial load on a block wall"),
    explains=Text(
        "N_d ≤ N_uo of one leaf: table 5, or table 6 with central Ø8 at 400, interpolated in L_c and e_0. Twice that "
        "where both leaves are loaded."
    ),
    source=LAMMI.clause("7.1"),
    needs=(*LOAD_KEYS, CONSTRUCTION, PRODUCT),
    calculator="block_walls.axial:axial",
)
def axial_load(wall: Wall | Unmeasured) -> Outcome:
    if isinstance(wall, Unmeasured):
        raise Unverifiable(FIGURE_OF_WALL)
    return _findings(wall, _axial)


@pack.rule(
    "block-axial-wind",
    title=Text("Axial load and wind on a block wall"),
    explains=Text("N_d ≤ N_u of table 7, which holds for wind of up to 0.8 kN/m² on the wall."),
    source=LAMMI.clause("7.2"),
    needs=(*LOAD_KEYS, WIND),
    calculator="block_walls.axial:axial_wind",
)
def axial_and_wind(wall: Wall) -> Outcome:
    return _findings(wall, _with_wind)


@pack.rule(
    "block-axial-moment",
    title=Text("Axial load and moment on a block wall"),
    explains=Text(
        "M_d ≤ N·(N_uo - N)·h_c/(2·N_c) under the greatest and the least load, with half the wind on each leaf and "
        "the eccentricity beyond 10 mm as a moment. A reinforced leaf may pass by table 7 instead."
    ),
    source=LAMMI.clause("7.3"),
    needs=(*LOAD_KEYS, WIND, LEAST_AXIAL),
    calculator="block_walls.axial:axial_moment",
)
def axial_and_moment(wall: Wall) -> Outcome:
    return _findings(wall, _with_moment)
