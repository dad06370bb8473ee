"""What every block wall must keep: least steel, bearings, module, joints and fire."""

from __future__ import annotations

from collections.abc import Iterator

from ...checks.block_walls import layout, steel
from ...checks.block_walls.guide import H_C, LAMMI
from ...checks.calculation import Calculation
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded
from ..detailing.beam_intent import REACTION
from ..finding import Finding, Outcome
from ..inputs import Rank
from ..strength.shear_local_loads import LENGTH, LOAD, WIDTH
from .basement_rules import HORIZONTAL, VERTICAL, retains_earth
from .pack import pack
from .recognition import whole_of
from .subjects import Wall, spread_terms
from .vocabulary import AXIAL, FILL, FIRE_RATING, INSIDE, LINTEL_LOAD, LOAD_BEARING, WIND


@pack.rule(
    "block-min-steel",
    title=Text("Least steel of a block wall"),
    explains=Text(
        "Each leaf has horizontal Ø8 at 400. Vertical Ø8 at 400 is needed under earth load; under wind its absence "
        "warns, as the guide also rates walls without it."
    ),
    source=LAMMI.clause("11"),
    needs=(WIND, FILL),
    calculator="block_walls.steel:min_steel",
)
def min_steel(wall: Wall) -> Outcome:
    if wall.wall.is_column:
        return
    wall.need_bars()
    for storey in wall.wall.storeys:
        earth = storey is wall.wall.storeys[0] and retains_earth(wall)
        for side in (0, 1):
            if spread := wall.bars.horizontal(storey, side):
                verdict = steel.min_steel(Calculation(), **spread_terms(spread))
                if wall.inputs.get(WIND) is None and not earth:
                    verdict = verdict.noting(
                        Text("No wind or earth load is given, so vertical bars are not asked for.")
                    )
                yield wall.on_spread(verdict, spread, side, HORIZONTAL)
            if (earth or wall.inputs.get(WIND)) and (spread := wall.bars.vertical(storey, side)):
                verdict = steel.min_steel(Calculation(), **spread_terms(spread))
                if not earth:
                    verdict = verdict.at_most(
                        Status.WARN, Text("Under wind alone the guide also rates walls without them.")
                    )
                yield wall.on_spread(verdict, spread, side, VERTICAL)


@pack.rule(
    "block-local-bearing",
    title=Text("Concentrated load on a block wall"),
    explains=Text(
        "F ≤ k·a·b·f_cd with k = 1 and b at most the core's 72 mm; up to k = 3 is not verified. The area is given, or "
        "is that of a beam that bears on the wall."
    ),
    source=LAMMI.clause("10"),
    needs=(LOAD, LENGTH, WIDTH, REACTION),
    calculator="block_walls.layout:local_bearing",
)
def local_bearing(wall: Wall) -> Outcome:
    F, a, b = (wall.inputs.term(key, symbol) for key, symbol in ((LOAD, "F"), (LENGTH, "a"), (WIDTH, "b")))
    seats = wall.wall.seats
    if a is not None or (F is not None and not seats):
        a = wall.inputs.need_term(LENGTH, "a")
        verdict = layout.local_bearing(Calculation(), a=a, b=b or H_C, F=F)
        yield wall.finding(verdict if b else verdict.noting(Text("The load is taken to cover the core's whole width.")))
        return
    for beam in dict.fromkeys(seat.beam for seat in seats):
        seat = max((each for each in seats if each.beam is beam), key=lambda each: each.across)
        own = wall.context.inputs.of(beam.id).term(REACTION, "F")
        a = measured("a", seat.x[1] - seat.x[0])
        verdict = layout.local_bearing(Calculation(), a=a, b=b or measured("b", seat.across), F=own or F)
        where = Text("under {beam}", beam=beam.element.label)
        yield wall.finding(verdict, seat.x, (seat.y - 200, seat.y), side=seat.leaf, where=where, elements=[beam.id])


@pack.rule(
    "block-module",
    title=Text("Module of a block wall"),
    explains=Text(
        "Heights, the length of the inner face, and the sizes and places of openings are multiples of 200 mm, within "
        "5 mm. Frames are 20 mm narrower and 30 mm lower. A grid line within the wall lies on a face. A miss warns."
    ),
    source=LAMMI.clause("3"),
    needs=(INSIDE,),
    calculator="block_walls.layout:module",
)
def module(wall: Wall) -> Iterator[Finding]:
    from ...ifc_bridge.block_walls.module import dimensions, off_the_faces

    for what, sizes, x, y in dimensions(wall.wall, wall.inside):
        verdicts = [layout.module(Calculation(), size=measured("l", size)) for size in sizes]
        yield wall.finding(min(verdicts, key=lambda verdict: verdict.gravity), x, y, where=what)
    files = wall.context.on_demand
    for tag, off in off_the_faces(wall.wall, files.grid_lines):
        verdict = layout.grid_line(Calculation(), off=measured("Δ", off))
        yield wall.finding(verdict, wall.wall.x, wall.wall.y, where=Text("grid line {tag}", tag=tag))
    whole = whole_of(wall.wall.body.members[0].element, wall.context.structure.elements)
    for name, width, height in files.frames(whole.id) if wall.wall.body.leg < 2 else ():
        for size, gap in ((width, 20), (height, 30)):
            verdict = layout.frame(Calculation(), size=measured("l", size), gap=gap)
            yield wall.finding(verdict, where=Text("frame {name}", name=name))


@pack.rule(
    "block-movement-joint",
    title=Text("Movement joints of a block wall"),
    explains=Text(
        "A straight run, over all the elements in line, is at most 15 m between open joints, and no bar crosses a "
        "joint. A miss warns."
    ),
    source=LAMMI.clause("12"),
    calculator="block_walls.layout:movement_joint",
)
def movement_joint(wall: Wall) -> Outcome:
    y = wall.wall.y
    for run in wall.wall.runs if not wall.wall.is_column else ():
        yield wall.finding(layout.movement_joint(Calculation(), run=measured("l", run[1] - run[0])), run, y)
    for joint in wall.wall.joints:
        if len(bars := wall.bars.across(joint)):
            says = Text("Bars cross its movement joint: {n}.", n=len(bars))
            yield wall.finding(
                Verdict(Status.WARN, says, remedy=Text("Stop them short of the joint.")), joint, y, bars=bars
            )


@pack.rule(
    "block-fire",
    title=Text("Fire resistance of a block wall"),
    explains=Text("REI 60 where the wall bears load, and EI 240 where it does not. Checked where a rating is given."),
    source=LAMMI.clause("13"),
    needs=(FIRE_RATING, LOAD_BEARING),
    calculator="block_walls.layout:fire",
)
def fire(wall: Wall) -> Outcome:
    if not wall.inputs.get(FIRE_RATING):
        return None
    rating, bearing = wall.inputs.need_term(FIRE_RATING, "t_req"), wall.inputs.get(LOAD_BEARING)
    # A rating of EI asks for no bearing, but a load does.
    stated = wall.inputs.given(LOAD_BEARING)
    if (stated is None or stated.rank == Rank.MODEL) and any(
        wall.inputs.get(key) for key in (AXIAL, FILL, LOAD, LINTEL_LOAD)
    ):
        bearing = True
    best, worst = (
        layout.fire(Calculation(), rating=rating, load_bearing=each) for each in (bool(bearing), bearing is not False)
    )
    return wall.finding(bounded(best, worst, missing=[LOAD_BEARING.name] if bearing is None else []))
