"""The lintels of a block wall: what each can carry, and its bars."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

from ...checks.block_walls import lintels, steel
from ...checks.block_walls.axial import OUTSIDE
from ...checks.block_walls.basement import anchorage
from ...checks.block_walls.guide import COURSE, LAMMI
from ...checks.calculation import Calculation
from ...checks.term import measured
from ...checks.text import Joined, Plural, Text
from ...checks.verdict import Status, Verdict, bounded
from ..detailing.beam_intent import REACTION
from ..finding import Finding, Outcome
from ..strength.shear_local_loads import LOAD
from .pack import pack
from .recognition import PROFILE
from .subjects import OverOpening, Wall, attempt, spread_terms
from .vocabulary import AXIAL, INSIDE, LEAVES, LINTEL_KIND, LINTEL_LOAD

_KEYS = (LINTEL_LOAD, AXIAL, LINTEL_KIND, LEAVES, INSIDE, REACTION, LOAD)


class Make(NamedTuple):
    """How one leaf of a lintel is built."""

    kind: str
    courses: int


def _capacity(lintel: OverOpening, make: Make) -> Verdict:
    load = lintel.inputs.term(LINTEL_LOAD, "q_d") or lintel.inputs.term(AXIAL, "q_d")
    return attempt(
        lambda: lintels.lintel(
            Calculation(),
            kind=make.kind,
            cantilever=lintel.part.cantilever,
            L=measured("L", lintel.part.opening.width),
            courses=make.courses,
            qd=load,
            leaves=lintel.leaves,
        )
    )


def _on_lintel(lintel: OverOpening, verdict: Verdict, **more: Any) -> Finding:
    x, (_, head), _ = lintel.part.opening
    return lintel.finding(verdict, x, (head, head + min(lintel.part.height, 3 * COURSE)), **more)


def _steel_of(lintel: OverOpening, side: int, make: Make) -> Iterator[Finding]:
    from ...ifc_bridge.block_walls.lintel_steel import link_legs, main_bars, studs

    part, leaf = lintel.part, lintel.leaf_name(side)
    if make.kind == "profile":
        if found := studs(lintel.bars, part, side):
            verdict = steel.bars_at(Calculation(), diameter=16, spacing=250, **spread_terms(found))
            yield lintel.on_spread(verdict, found, side, Text("studs"))
        return
    diameter, anchored = lintels.lintel_bars(make.kind, make.courses)
    main = main_bars(lintel.bars, part, side, make.courses, diameter)
    verdicts = [lintels.bar_count(Calculation(), bars=measured("n", len(main.bars), ""), diameter=diameter)]
    if len(main.bars) > 1:
        verdicts.append(anchorage(Calculation(), l=measured("l", main.anchorage), needed=anchored))
        verdicts.append(lintels.bar_level(Calculation(), a=measured("a", main.level)))
    for verdict in verdicts:
        yield _on_lintel(
            lintel, verdict, side=side, where=leaf, bars=main.bars, propose=partial(_bars_for, lintel, make)
        )
    if make.kind == "links" and (legs := link_legs(lintel.bars, part, side, make.courses)):
        verdict = steel.bars_at(Calculation(), diameter=6, spacing=100, **spread_terms(legs))
        yield lintel.on_spread(verdict, legs, side, Text("legs of links"))


def _sound(lintel: OverOpening, side: int, make: Make) -> bool:
    return all(each.verdict.status is not Status.FAIL for each in _steel_of(lintel, side, make))


@lru_cache(maxsize=2)
def _makes(lintel: OverOpening) -> tuple[Make, ...]:
    """Of each leaf. Links that table 10 cannot count do no harm where the lintel holds without them."""
    from ...ifc_bridge.block_walls.lintel_steel import lies_in, linked_courses

    part, stated = lintel.part, lintel.inputs.get(LINTEL_KIND)
    plain = Make("plain", part.courses)
    profiles = (embed for embed in lintel.wall.embeds if embed.kind == PROFILE)
    if stated == "profile" or any(lies_in(profile, lintel.wall, part) for profile in profiles):
        return (Make("profile", part.courses),) * 2
    if not lintel.bars_known:
        return (Make(stated or "plain", part.courses),) * 2
    makes = []
    for side in (0, 1):
        courses = linked_courses(lintel.bars, part, side)
        loaded = any(side in sides for sides in lintel.loadings)
        linked = Make("links", courses)
        needless = (not loaded or _capacity(lintel, plain).status is Status.PASS) and _sound(lintel, side, plain)
        makes.append(linked if courses and (_sound(lintel, side, linked) or not needless) else plain)
    return tuple(makes)


def _outside_the_guide(lintel: OverOpening) -> Text | None:
    part = lintel.part
    if part.beam is not None:
        return Text("The beam {name} lies in it.", name=part.beam.element.label)
    if not any(part.held):
        return Text("Neither of its ends is supported in the model.")
    return None if part.courses else Text("It is {h} mm high, less than one course.", h=round(part.height))


def _of_leaf(lintel: OverOpening, side: int) -> Verdict:
    make = _makes(lintel)[side]
    verdict = _capacity(lintel, make)
    if make.kind == "profile":
        verdict = verdict.noting(Text("It presumes the Lammi S355 profile with Ø16 studs at 200 or 250 mm."))
    if lintel.bars_known:
        if verdict.status is not Status.FAIL and not _sound(lintel, side, make):
            return verdict.unverified(Text("The table presumes bars that this lintel does not have."))
    elif make.kind != "profile":
        verdict = verdict.noting(Text("It presumes the bars of its table, which are judged apart."))
        overloaded = verdict.status is Status.FAIL or verdict.capacity is None
        if overloaded and lintel.inputs.get(LINTEL_KIND) is None:
            others = [_capacity(lintel, make._replace(kind=kind)) for kind in ("links", "profile")]
            rated = [each for each in (verdict, *others) if each.capacity is not None] or [verdict]
            best = min(rated, key=lambda each: each.gravity)
            if best.status is Status.FAIL and verdict.status is Status.FAIL:
                verdict = verdict.noting(Text("No other kind of lintel of this height would carry it either."))
            elif best.status is Status.FAIL:
                verdict = bounded(best, verdict, missing=[LINTEL_KIND.name])
            elif best.capacity is not None:
                other = Text(
                    "That is for a plain lintel; with links or the profile it carries up to {q} kN/m.", q=best.capacity
                )
                verdict = verdict.unverified(other, missing=[LINTEL_KIND.name])
    if verdict.status is Status.PASS and (beam := _point_load(lintel)):
        says = Text("{beam} puts a concentrated load on it, and the tables are for uniform load.", beam=beam)
        return verdict.unverified(says)
    return verdict


def _point_load(lintel: OverOpening) -> str | None:
    """A beam with a stated reaction that bears over the opening, lower than the wall could arch."""
    (x0, x1), (_, head), _ = lintel.part.opening
    for seat in lintel.wall.seats:
        over = seat.x[0] < x1 - 10 and seat.x[1] > x0 + 10 and 0 < seat.y - head < max(x1 - x0, 3 * COURSE)
        if over and (lintel.context.inputs.of(seat.beam.id).get(REACTION) or lintel.inputs.get(LOAD)):
            return seat.beam.element.label
    return None


def _carrying(lintel: OverOpening, kind: str) -> Iterator[Finding]:
    """The result stands under the check of the kind that governs."""
    if reason := _outside_the_guide(lintel):
        if kind == ("cantilever" if lintel.part.cantilever else "plain"):
            yield _on_lintel(lintel, Verdict(Status.NOT_VERIFIED, Joined(reason, OUTSIDE)))
        return
    makes = _makes(lintel)
    if kind not in (["cantilever"] if lintel.part.cantilever else [make.kind for make in makes]):
        return
    verdicts = {side: _of_leaf(lintel, side) for sides in lintel.loadings for side in sides}
    side = max(verdicts, key=lambda side: (verdicts[side].gravity, -(verdicts[side].capacity or 0)))
    if kind not in ("cantilever", makes[side].kind):
        return
    verdict, best = verdicts[side], min(verdicts.values(), key=lambda each: each.gravity)
    if len(lintel.loadings) > 1 and best.status is not verdict.status:
        verdict = bounded(best, verdict, missing=[INSIDE.name])
    if lintel.inputs.get(LINTEL_LOAD) is None and verdict.demand is not None:
        all_of_it = Text("That is the wall's whole axial load; {key} gives the lintel's own.", key=LINTEL_LOAD.name)
        too_much = verdict.demand > (verdict.capacity or 0)
        verdict = verdict.unverified(all_of_it, missing=[LINTEL_LOAD.name]) if too_much else verdict.noting(all_of_it)
    unfit = verdict.capacity is None or (verdict.utilisation or 0) > 1
    yield _on_lintel(lintel, verdict, side=side, propose=partial(_stronger, lintel, makes[side]) if unfit else None)
    if kind == "profile" and lintel.bars_known:
        studs = (each for side in verdicts for each in _steel_of(lintel, side, makes[side]))
        yield from (each for each in studs if each.verdict.status is not Status.PASS)


def _fits(lintel: OverOpening, make: Make) -> bool:
    """The wall is long enough to anchor the bars straight."""
    (x, (_, head), _), anchored = lintel.part.opening, lintels.lintel_bars(make.kind, make.courses)[1]
    ends = [end for end, held in zip((x[0] - anchored, x[1] + anchored), lintel.part.held, strict=True) if held]
    return make.kind == "profile" or lintel.wall.has_blocks_at(ends, head + 30)


def _described(make: Make, *, on_top: bool) -> Text:
    if make.kind == "profile":
        return Text("the Lammi profile with Ø16 studs at 250")
    diameter, anchored = lintels.lintel_bars(make.kind, make.courses)
    edge = Text("30 mm below the top") if on_top else Text("30 mm above the soffit")
    bars = Text("2 Ø{phi} in each leaf, {edge} and anchored {l} mm", phi=diameter, edge=edge, l=anchored)
    return bars if make.kind == "plain" else Text("{bars}, and links of 2 Ø6 at 200", bars=bars)


def _stronger(lintel: OverOpening, now: Make) -> Text | None:
    has = lintel.part.courses
    options = [Make(kind, n) for n in range(has, 4) for kind in ("plain", "links", "profile")]
    for make in options:
        verdict = _capacity(lintel, make)
        if make != now and (verdict.status is Status.PASS or verdict.missing) and _fits(lintel, make):
            says = Plural(
                "{n} course with {steel} would carry {q} kN/m.",
                "{n} courses with {steel} would carry {q} kN/m.",
                n=make.courses,
                steel=_described(make, on_top=lintel.part.cantilever),
                q=verdict.capacity,
            )
            lower = Text(
                "That lowers the opening's head by {h} mm.", h=round(make.courses * COURSE - lintel.part.height)
            )
            return Joined(says, lower) if make.courses > has else says
    return None


def _bars_for(lintel: OverOpening, make: Make) -> Text | None:
    if _capacity(lintel, make).status is Status.FAIL and lintel.inputs.get(LINTEL_LOAD) is not None:
        return _stronger(lintel, make)
    return Text("Provide {steel}.", steel=_described(make, on_top=lintel.part.cantilever))


@pack.rule(
    "block-lintel-plain",
    title=Text("Load on a block lintel without links"),
    explains=Text(
        "q_d ≤ table 9a for the next larger opening, up to 3.0 m. The courses are the blocks above the opening in "
        "whole 200 mm, at most three, up to a floor that lies in the wall."
    ),
    source=LAMMI.clause("9.2"),
    needs=_KEYS,
    calculator="block_walls.lintels:plain",
)
def plain_lintel(lintel: OverOpening) -> Outcome:
    return _carrying(lintel, "plain")


@pack.rule(
    "block-lintel-links",
    title=Text("Load on a block lintel with links"),
    explains=Text("q_d ≤ table 10a for the next larger opening, up to 3.0 m, and the courses that the links tie."),
    source=LAMMI.clause("9.3"),
    needs=_KEYS,
    calculator="block_walls.lintels:links",
)
def linked_lintel(lintel: OverOpening) -> Outcome:
    return _carrying(lintel, "links")


@pack.rule(
    "block-lintel-cantilever",
    title=Text("Load on a cantilevered block lintel"),
    explains=Text(
        "Over an opening that reaches the wall's end, with no post or cross wall there: q_d ≤ table 9b, or 10b with "
        "links, up to 1.5 m."
    ),
    source=LAMMI.clause("9.2, 9.3"),
    needs=_KEYS,
    calculator="block_walls.lintels:cantilever",
)
def cantilever_lintel(lintel: OverOpening) -> Outcome:
    return _carrying(lintel, "cantilever")


@pack.rule(
    "block-lintel-profile",
    title=Text("Load on a block lintel with the steel profile"),
    explains=Text(
        "q_d ≤ table 11, up to 4.4 m with one course and 5.0 m with more; the reaction is at most 30 kN. Studs are Ø16 "
        "at 250 mm or closer."
    ),
    source=LAMMI.clause("9.4"),
    needs=_KEYS,
    calculator="block_walls.lintels:profile",
)
def profile_lintel(lintel: OverOpening) -> Outcome:
    return _carrying(lintel, "profile")


@pack.rule(
    "block-lintel-steel",
    title=Text("Bars of a block lintel"),
    explains=Text(
        "Each leaf has 2 Ø10, 30 mm from the stretched edge and 300 mm past the opening. With links, 2 Ø6 at 200 or "
        "1 Ø6 at 100, two courses need 2 Ø12 anchored 500 mm and three 800 mm. A profile needs no bars."
    ),
    source=LAMMI.clause("9, 11"),
    needs=(LINTEL_KIND,),
)
def lintel_steel(subject: OverOpening | Wall) -> Outcome:
    if isinstance(subject, Wall):
        if subject.wall.lintels and subject.inputs.get(LINTEL_KIND) != "profile":
            subject.need_bars()
    elif subject.bars_known and not _outside_the_guide(subject):
        for side, make in enumerate(_makes(subject)):
            # Beyond the tables the lintel is of another design.
            if make.kind != "profile" and _capacity(subject, make).capacity is not None:
                yield from _steel_of(subject, side, make)
