"""Changes that make a check pass. Each is tried on the bars at fault, with every check of bonded bars."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, get_args

import numpy as np

from ....checks.bonded import lengths
from ....checks.bonded.installing import Dispenser
from ....checks.bonded.mortars import METHODS
from ....checks.bonded.names import RATED
from ....checks.calculation import Calculation
from ....checks.errors import Unverifiable
from ....checks.term import measured
from ....checks.text import Joined, Plural, Text
from ....checks.verdict import Status, Verdict
from ....ifc_bridge.bonded.holes import Hole
from ....ifc_bridge.geometry.vectors import Floats, Frame, length, unit
from .. import vocabulary as keys
from .bars import CHECKS, BondedBar
from .survey import Survey

_LENGTHS = ("bonded-anchorage", "bonded-lap", "bonded-hole-depth")
_FIRES = ("bonded-fire-parallel", "bonded-fire-perpendicular")
_PLACES = ("bonded-drilling-cover", "bonded-drill-clash", "bonded-spacing")
# A moved bar keeps this cover in the new member, on the side that it moves to.
_NEW_COVER = 40.0


class Change(NamedTuple):
    says: tuple[Text, ...]
    inputs: Mapping[str, Any]
    reshape: Callable[[Hole], Hole] = lambda hole: hole

    def given(self, setting: Change) -> Change:
        return Change((*self.says, *setting.says), setting.inputs, self.reshape)


_GUIDED = Change((Text("a drill guide"),), {keys.GUIDE.name: True})


def propose(check: str, at_fault: Sequence[BondedBar]) -> Text | None:
    """For the bars at fault that are like the first, which governs; failing that, for it alone."""
    first = at_fault[0]
    if not first.fixing.mortar.rated:
        return None
    like = [
        bar
        for bar in at_fault
        if bar.fixing.ds.value == first.fixing.ds.value and bar.hole.axis @ first.hole.axis > 0.999
    ]
    alone = None
    for change in _changes(check, first, like):
        if not _mends(check, change, like if check == "bonded-spacing" and len(like) <= 3 else [first], like):
            continue
        if _mends(check, change, like, like):
            return _says(change, like)
        if alone is None and _mends(check, change, [first], [first]):
            alone = _says(change, [first])
    return alone


def _says(change: Change, bars: Sequence[BondedBar]) -> Text:
    return Plural(
        "For {n} bar of Ø{ds}, this passes with {changes}; no other check of the bonded bars gets worse.",
        "For {n} bars of Ø{ds}, this passes with {changes}; no other check of the bonded bars gets worse.",
        n=len(bars),
        ds=bars[0].fixing.ds,
        changes=change.says,
    )


def _mends(check: str, change: Change, tried: Sequence[BondedBar], changed: Sequence[BondedBar]) -> bool:
    """Judges `tried` while all of `changed` are changed."""
    joint = tried[0].survey.joint
    reshaped = {id(bar.hole): change.reshape(bar.hole) for bar in changed}
    holes = [reshaped[id(bar.hole)] for bar in tried]
    if not all(_stays_inside(bar, hole) for bar, hole in zip(tried, holes, strict=True)):
        return False
    trial = Survey(joint, holes, [reshaped.get(id(hole), hole) for hole in joint.around], change.inputs)
    for name in (check, *CHECKS):
        for before, after in zip(tried, trial.bars, strict=True):
            if not _acceptable(name, before.verdict(name), after.verdict(name), aimed_at=name == check):
                return False
    return True


def _acceptable(check: str, old: Verdict | None, new: Verdict | None, *, aimed_at: bool) -> bool:
    if new is None:
        return not aimed_at
    if new.status is Status.PASS or old is None:
        return new.status is Status.PASS
    # A bar that comes into the method's scope may still earn its warning of a cone.
    if (check, old.status, new.status) == ("bonded-scope", Status.FAIL, Status.WARN):
        return True
    return (
        not aimed_at and new.status is old.status and (new.status is Status.NOT_VERIFIED or new.gravity <= old.gravity)
    )


def _stays_inside(bar: BondedBar, hole: Hole) -> bool:
    move = hole.mouth - bar.hole.mouth
    if hole.new < 0 or length(move) < 0.01:
        return True
    probe = hole.mouth - 60 * hole.axis + unit(move) * (bar.fixing.ds.value / 2 + _NEW_COVER)
    return bool(bar.context.structure.concrete[hole.new].solid.contains(probe[None])[0])


def _changes(check: str, bar: BondedBar, like: Sequence[BondedBar]) -> Iterator[Change]:
    settings = list(_settings(bar))
    if check in _LENGTHS or check in _FIRES:
        for depth in _depths(check, bar, like):
            yield depth
            # A deeper hole may need a guide for its cover, or another dispenser.
            yield from (
                depth.given(each) for each in settings if {keys.GUIDE.name, keys.DISPENSER.name} & {*each.inputs}
            )
    yield from settings
    if check == "bonded-spacing":
        yield from _spread(bar, like)
    if check in _PLACES or check in _FIRES:
        moves = list(_moves(bar))
        yield from moves
        if check != "bonded-spacing" and check in _PLACES and not bar.fixing.drill_guide:
            yield from (move.given(_GUIDED) for move in moves)
    if check in (*_PLACES, "bonded-max-depth"):
        yield from _depths(check, bar, like)
    if check in _LENGTHS or check in _FIRES:
        yield from _lesser_forces(check, bar)


def _lesser_forces(check: str, bar: BondedBar) -> Iterator[Change]:
    """The last resort: what the bar can carry as it is, so that more bars can share the load."""
    key, verdict = keys.FIRE_FORCE if check in _FIRES else keys.FORCE, bar.verdict(check)
    if (force := bar.inputs.get(key)) and verdict and verdict.utilisation:
        for share in (1, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5):
            if lesser := math.trunc(share * force / verdict.utilisation):
                yield Change((Joined(f"{key.name} = {lesser}"),), {key.name: lesser})


def _settings(bar: BondedBar) -> Iterator[Change]:
    if not bar.fixing.drill_guide:
        yield _GUIDED
    if bar.fixing.method != "hammer":
        yield Change((METHODS["hammer"],), {keys.DRILLING.name: "hammer"})
    if (dispenser := bar.inputs.get(keys.DISPENSER)) is not None:
        for name in get_args(Dispenser):
            if name != dispenser:
                yield Change((Text("the dispenser {name}", name=name),), {keys.DISPENSER.name: name})
    for name in RATED:
        if name != bar.fixing.mortar.name:
            yield Change((Text("the mortar {name}", name=name),), {keys.MORTAR.name: name})


def _needed(bars: Sequence[BondedBar]) -> Iterator[float]:
    """The depth that passes whatever is not given."""
    for bar in {bar.like: bar for bar in bars}.values():
        with suppress(Unverifiable):
            seat = replace(bar.seat, l_v=measured("l_v", 1e5))
            verdict = lengths.hole_depth(Calculation(), fixing=bar.fixing, seat=seat, design=bar.design, lap=bar.lap)
            if verdict.status is Status.PASS and verdict.demand:
                yield verdict.demand


def _depths(check: str, bar: BondedBar, like: Sequence[BondedBar]) -> Iterator[Change]:
    if not (needed := max(_needed(like), default=0)):
        return
    least = 10 * math.ceil(needed / 10)
    deepest = min(bar.hole.depth + bar.measures.behind, 80 * bar.fixing.ds.value + 100)
    deeper = range(least + 20, int(deepest), 20 if deepest - least < 600 else 50) if check in _FIRES else ()
    for depth in (least, *deeper):
        yield Change(
            (Text("an embedment of {l_v} mm", l_v=depth),),
            {},
            lambda hole, depth=depth: hole._replace(tip=hole.mouth + depth * hole.axis, through=0.0),
        )


def _moved(hole: Hole, by: Floats) -> Hole:
    return hole._replace(mouth=hole.mouth + by, tip=hole.tip + by)


def _moves(bar: BondedBar) -> Iterator[Change]:
    """In the plane of the old face, the shortest first."""
    sideways, upwards, _ = Frame.facing(np.zeros(3), bar.survey.joint.site.face_normal(bar.hole)).axes
    for distance in (*range(10, 100, 10), 100, 125, 150):
        for way in (sideways, -sideways, upwards, -upwards):
            if abs(way[2]) > 0.999:
                says = (
                    Text("a move of {d} mm up", d=distance) if way[2] > 0 else Text("a move of {d} mm down", d=distance)
                )
            else:
                x, y, z = (round(value, 2) for value in way.tolist())
                says = Text("a move of {d} mm in the direction ({x}, {y}, {z})", d=distance, x=x, y=y, z=z)
            yield Change((says,), {}, lambda hole, by=distance * way: _moved(hole, by))


def _spread(bar: BondedBar, like: Sequence[BondedBar]) -> Iterator[Change]:
    """A row at a wider pitch, about its middle."""
    near, mouths = bar.measures.neighbour, np.array([each.hole.mouth for each in like])
    if near is None or len(like) < 2:
        return
    middle, along = mouths.mean(axis=0), unit(mouths[length(mouths - mouths[0]).argmax()] - mouths[0])
    stations = (mouths - middle) @ along
    if length(mouths - middle - np.outer(stations, along)).max() > 1:
        return
    ds = bar.fixing.ds.value
    pitch = 5 * math.ceil((max(5 * ds, 50) + ds) / 5)
    wanted = (stations.argsort().argsort() - (len(like) - 1) / 2) * pitch
    moves = {id(each.hole): by * along for each, by in zip(like, wanted - stations, strict=True)}
    says = Text("a spacing of {s} mm between axes", s=pitch)
    yield Change((says,), {}, lambda hole: _moved(hole, moves[id(hole)]))
