"""The nominal bars of plain concrete."""

from __future__ import annotations

from collections.abc import Iterator

from ...checks.calculation import Calculation
from ...checks.concrete import plain
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.plates.bands import level_runs
from ...ifc_bridge.cage.plates.plain_concrete import side_bars, weak_places
from ...ifc_bridge.cage.plates.plate import Plate
from ...ifc_bridge.structure import Kind
from ..finding import Blocked, Finding, Spot
from ..keys import flag_key
from ..vocabulary import ON_MEMBER
from .bar_keys import FATIGUE
from .construction import CONSTRUCTION
from .pack import SHAPE, pack
from .subjects import ConcreteMember

ECCENTRIC = flag_key(
    "eccentric_compression",
    Text("In plain concrete, one face is at 0.8·fcd or more while the other is at 1 MPa or less"),
    ON_MEMBER,
)
_PLACES = {"head": Text("above an opening"), "sill": Text("below an opening"), "step": Text("at a step in its height")}


@pack.rule(
    "plain-concrete-steel",
    title=Text("Nominal bars in plain concrete"),
    explains=Text(
        "A plain wall has bars above and below its openings and where its height changes abruptly, and any plain "
        "member has bars if its load is not mainly static. In strongly eccentric compression the less loaded face has "
        "0.025 % of the section. Steps in thickness are not looked for."
    ),
    source=clause(ntp="9.1.2"),
    profile="kz",
    needs=[CONSTRUCTION, FATIGUE, ECCENTRIC],
    calculator=plain.face_steel,
)
def nominal_steel(member: ConcreteMember) -> Iterator[Finding | Blocked]:
    if member.construction != "plain":
        return
    if member.member.kind is Kind.WALL:
        yield from _weak_places(member)
    if member.inputs.get(FATIGUE):
        verdict = plain.nominal_bars(Calculation(), n=measured("n", len(member.bars), ""))
        yield Finding(verdict, Text("under dynamic load"))
    if member.inputs.get(ECCENTRIC):
        yield _face_steel(member)


def _weak_places(wall: ConcreteMember) -> Iterator[Finding | Blocked]:
    plate = Plate(wall.member, wall.form)
    if not plate.plane:
        yield Blocked(SHAPE, Text("It is curved, stepped or turns a corner, so it cannot be measured as a plate."))
        return
    for place in weak_places(plate, level_runs(wall.cage, wall.index, plate, 0.0)):
        _ = wall.bars
        wall.require_all_bars_read()
        verdict = plain.nominal_bars(Calculation(), n=measured("n", len(place.bars), ""))
        yield Finding(verdict, _PLACES[place.kind], spot=Spot(plate.world(place.point), 1500.0, wall.form.normal))


def _face_steel(member: ConcreteMember) -> Finding:
    _ = member.bars
    member.require_all_bars_read()
    area, sides = side_bars(member.cage, member.index)
    steel = sorted(float(member.cage.bars.area[bars].sum()) for bars in sides)
    worst, best = (
        plain.face_steel(Calculation(), A_s=measured("A_s", each, "mm²"), A_c=measured("A_c", area, "mm²"))
        for each in steel
    )
    if worst.status is not best.status and best.status is Status.PASS:
        return Finding(worst.unverified(Text("The other face has enough, and may be the less loaded one.")))
    return Finding(worst if worst.status is Status.PASS else best)
