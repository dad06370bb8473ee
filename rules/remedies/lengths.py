"""Remedies that are one length: a lap, an anchorage, a link's tail, a mandrel, a cover."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from ...checks.concrete.arrangements import excess, rounded_up
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cover import Covers
from ...ifc_bridge.cage.embedment import in_concrete
from ...ifc_bridge.geometry.vectors import Flags, Floats, is_in
from ..detailing.beam import Beam
from ..detailing.subjects import ConcreteMember, Reinforcement
from ..finding import Finding
from ..strength.actions import placement
from .trials import spaced

Trial = Callable[[float], Verdict]
_AMPLE = 1e5
# Between the points at which a proposed bar is looked for in the concrete.
_STEP = 10.0


def _shortest(trial: Trial, step: int) -> int | None:
    """What the check asks of an ample length, if it then passes."""
    if (needed := trial(_AMPLE).demand) is None:
        return None
    length = rounded_up(needed, step)
    return length if trial(length).status is Status.PASS else None


def _at_stress(says: Text, stated: bool) -> Text:
    return says if stated else Joined(says, Text("That is for the bar's full strength."))


def lap(member: ConcreteMember, trial: Trial, along: Floats, *, stress_stated: bool) -> Text | None:
    if (length := _shortest(trial, 10)) is None:
        return None
    if length > np.abs(member.form.frame.axes @ along) @ member.form.size:
        return Text("A lap of {l} mm does not fit in the member: use couplers or thinner bars.", l=length)
    return _at_stress(Text("A lap of {l} mm would pass.", l=length), stress_stated)


def anchorage(
    member: ConcreteMember, row: int, trial: Callable[[float, bool], Verdict], *, stress: float | None
) -> Text | None:
    """`trial` takes a length, and whether the end is bent."""
    assert member.anchorages is not None
    cage, ends = member.cage, member.anchorages.ends
    if (straight := _shortest(lambda l: trial(l, False), 10)) is None:
        return None
    cover, face, along = min(float(cage.side_cover(ends.leg[[row]])[0]), 50.0), ends.face[row], ends.along[row]
    # Off the whole millimetres, as a point on the face between two members may lie in neither.
    reach = np.r_[np.arange(ends.straight[row] + 0.5, straight + cover, _STEP), straight + cover]
    inside = _in_concrete(member, face + reach[:, None] * along)
    if inside.all():
        return _at_stress(Text("A straight anchorage of {l} mm would pass.", l=straight), stress is not None)
    says = Text("It needs {l} mm straight, and there is no room: use an end device or thinner bars.", l=straight)
    pressed = stress < 0 if stress is not None else member.member.kind.value in ("column", "wall", "pile")
    if not pressed and (bent := _shortest(lambda l: trial(l, True), 10)):
        length, phi = max(bent, straight), float(cage.bars.diameter[ends.bar[row]])
        if _bend_fits(member, face, along, room=reach[inside.argmin()] - _STEP, length=length, phi=phi, cover=cover):
            says = Text("There is no room for a straight end; {l} mm round a bend would pass.", l=length)
    return _at_stress(says, stress is not None)


def _bend_fits(
    member: ConcreteMember, face: Floats, along: Floats, *, room: float, length: float, phi: float, cover: float
) -> bool:
    """Whether a right angle at the far side of `room` leaves its leg, with its cover, in concrete in some direction."""
    corner, radius = room - cover - phi / 2, (2.5 if phi <= 16 else 4) * phi
    if corner < radius:
        return False
    # The arc cuts the corner, and the leg makes up for that.
    leg = max(length - corner + (2 - np.pi / 2) * radius, radius + 5 * phi)
    steps = np.r_[np.arange(0.5, leg + cover, _STEP), leg + cover][:, None]
    across = [axis - (axis @ along) * along for axis in member.form.frame.axes if abs(axis @ along) < 0.75]
    ways = [sign * each / np.linalg.norm(each) for each in across for sign in (1, -1)]
    return any(
        all(_in_concrete(member, face + at * along + steps * way).all() for at in (corner, room - 1)) for way in ways
    )


def _in_concrete(member: ConcreteMember, points: Floats) -> Flags:
    cage = member.cage
    return in_concrete(points, [cage.members[index] for index in (member.index, *cage.near[member.index])])


def tail(trial: Trial, phi: float, *, sharp: bool) -> Text | None:
    length = rounded_up((trial(_AMPLE).demand or 0) + 2.5 * phi * sharp, 5)
    return Text("Tails of {l} mm would pass.", l=length) if trial(length).status is Status.PASS else None


def mandrel(subject: Reinforcement, bar: int, trial: Trial, in_concrete: Iterable[Finding]) -> Text | None:
    """`trial` takes a mandrel's diameter; `in_concrete` are the findings on crushing inside this bar's bends."""
    if (diameter := _shortest(trial, 1)) is None:
        return None
    phi = float(subject.cage.bars.diameter[bar])
    says = Text("A mandrel of {d} mm, a centre-line radius of {r} mm, would pass.", d=diameter, r=(diameter + phi) / 2)
    crushing = [each.verdict.demand or 0 for each in in_concrete]
    if (wider := rounded_up(max(crushing, default=0), 1)) > diameter:
        also = Text("The concrete in the bend needs {d} mm, or a cross bar of its size laid in it.", d=wider)
        return Joined(says, also)
    return says


def cover(member: ConcreteMember, short: Covers, at_end: Flags, trial: Callable[[float], list[Verdict]]) -> Text | None:
    """`short` lack cover, some `at_end`. `trial` gives the verdicts on a cover: for the exposure, and as specified."""
    c = rounded_up(max(each.demand or 0 for each in trial(0)), 1)
    at_least, unknown = trial(c), None
    if missing := list(dict.fromkeys(key for each in at_least for key in each.missing)):
        sure = rounded_up(max(each.demand or 0 for each in at_least), 1)
        if excess(trial(sure)):
            return None
        unknown = Text("That is the best case of {keys}; the worst needs {c} mm.", keys=missing, c=sure)
    elif excess(at_least):
        return None
    cage, ending = member.cage, short.bar[at_end]
    # A bar's least cover hides the others: one that ends too near a face may run too near another.
    beside = np.r_[short.cover[~at_end], cage.side_cover(cage.bars.segments_of(ending))]
    inwards, back = (rounded_up(c - 0.01 - each.min(initial=c), 1) for each in (beside, short.cover[at_end]))
    parts = [_moving(c, inwards, back), *([unknown] if unknown else [])]
    if inwards > 0 and isinstance(member, Beam) and _crowded(member, inwards):
        parts.append(Text("The main bars would then stand too close, so widen the beam instead."))
    elif inwards > 0 and placement(member) is not None:
        parts.append(Text("Moving bars inwards costs effective depth, so check the strength again."))
    if back > 0 and member.anchorages is not None and is_in(ending, member.anchorages.ends.bar).any():
        parts.append(Text("Check their anchorage again."))
    return Joined(*parts)


def _moving(c: int, inwards: int, back: int) -> Text:
    if back <= 0:
        return Text("A cover of {c} mm would pass: move the bars in by up to {a} mm.", c=c, a=max(inwards, 1))
    if inwards <= 0:
        return Text("A cover of {c} mm would pass: cut the ends back by up to {b} mm.", c=c, b=back)
    return Text(
        "A cover of {c} mm would pass: move the bars in by up to {a} mm, and cut the ends back by up to {b} mm.",
        c=c,
        a=inwards,
        b=back,
    )


def _crowded(beam: Beam, inwards: float) -> bool:
    """Whether a layer of bars at mid-length loses its clear gaps when both sides move in."""
    if beam.linear.problem is not None:
        return False
    section = beam.linear.section(0.0)
    for chord in (section.bottom, section.top):
        rows = np.intersect1d(chord.layers[0], section.beam_bars(chord)) if chord.layers else chord.rows
        if len(rows) > 1:
            y, phi = section.points[rows, 0], float(section.bars.diameter[rows].max())
            now, then = ((np.ptp(y) - 2 * moved) / (len(rows) - 1) - phi for moved in (0, inwards))
            if spaced(beam, then, phi).status is Status.FAIL is not spaced(beam, now, phi).status:
                return True
    return False
