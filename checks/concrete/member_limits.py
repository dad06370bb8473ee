"""Limits of the Kazakh manual that hold for several kinds of member: the widest pitch of bars, and slenderness."""

from __future__ import annotations

from typing import Literal

from ..calculation import Calculation
from ..term import Term, given
from ..text import Text
from ..units import Mm
from ..verdict import Status, Verdict, bounded
from .profile import NTP
from .tolerance import on_distance

Compressed = Literal["column", "other", "plain"]
EFFECTIVE_LENGTH_KEY = "effective_length_mm"


def max_pitch(calc: Calculation, *, s: Mm, in_bending_plane: bool = False) -> Verdict:
    """Only a column's bars may be further apart `in_bending_plane`."""
    s_max = given("s_max", 500 if in_bending_plane else 400, "mm", NTP.clause("9.2.1.5"))
    says = Text("Neighbouring bars are {s} mm apart; {s_max} mm is the most.", s=s, s_max=s_max)
    return calc.require(s <= s_max, says, tolerance=on_distance(), remedy=Text("Add a bar between them."))


def column_pitch(calc: Calculation, *, s: Mm, s_other: Mm | None = None) -> Verdict:
    """The widest pitch along one side and along the other, with the plane of bending unknown."""
    across = max_pitch(calc, s=s)
    if across.status is Status.PASS:
        return across
    in_plane = max_pitch(Calculation(), s=s, in_bending_plane=True)
    if in_plane.status is not Status.PASS:
        return in_plane
    if s_other is not None and (other := max_pitch(Calculation(), s=s_other)).status is not Status.PASS:
        return other.noting(Text("The pitch is over 400 mm along both sides, and only one is in the plane of bending."))
    return across.unverified(Text("Up to 500 mm is allowed if this side lies in the plane of bending."))


def slenderness(calc: Calculation, *, l: Mm, i: Mm, l_0: Mm | None = None, member: Compressed = "column") -> Verdict:
    """Without the effective length `l_0`, it is bounded by both ends fixed and by one end free."""
    if l_0 is not None:
        return _slenderness(calc, l_0, i, member)
    fixed = Calculation()
    best = _slenderness(fixed, fixed.step("l_0", 0.5 * l, "mm"), i, member)
    worst = _slenderness(calc, calc.step("l_0", 2 * l, "mm"), i, member)
    assumed = Text("The effective length is taken to lie between half and twice the clear height.")
    return bounded(best, worst, missing=[EFFECTIVE_LENGTH_KEY]).noting(assumed)


def _slenderness(calc: Calculation, l_0: Term, i: Term, member: Compressed) -> Verdict:
    ratio = calc.step("λ", l_0 / i)
    limit, cell, place = {
        "column": (120, Text("a column of a building"), "9.9.3"),
        "other": (200, Text("a compressed member other than a column"), "9.9.3"),
        "plain": (90, Text("plain concrete"), "9.1.4"),
    }[member]
    most = calc.lookup("λ_max", limit, "", cell, NTP.clause(place))
    says = Text("The slenderness is {ratio}; {most} is the most.", ratio=ratio, most=most)
    return calc.require(ratio <= most, says, remedy=Text("Thicken the section, or brace it."))
