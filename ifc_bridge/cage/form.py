"""A member's own axes and proportions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ...checks.frozen import frozen
from ...checks.text import Text
from ..geometry.vectors import UP, Flags, Floats, Frame, Ints, cross, dot, each_once
from ..structure import Kind, Member


@frozen
class Form:
    """The frame stands at the centre of the member's box, and `size` is measured along its axes.

    A beam, column or pile is `linear`: x is its axis (upwards in a column), and a beam's z is up.
    Anything else is a plate: z is across its thickness (up in a slab), and a wall's y is up.
    """

    frame: Frame
    size: Floats
    linear: bool
    # Set where the proportions disagree with the IFC class; that kind's rules then warn at most.
    doubt: Text | None

    @cached_property
    def axis(self) -> Floats:
        return self.frame.axes[0]

    @cached_property
    def normal(self) -> Floats:
        return self.frame.axes[2]


class FormTable:
    """The forms of many members as arrays, by member. Its last row, -1, stands for no member."""

    def __init__(self, members: Sequence[Member], forms: Mapping[int, Form]) -> None:
        """The kinds are known of all members, but the rest only of those that have been included."""
        self._forms, self._kind, count = forms, [*(member.kind for member in members), None], len(members) + 1
        self.origin, self.size, self.axis, self.normal = np.zeros((4, count, 3))
        self.axes, (self.linear, self._included) = np.zeros((count, 3, 3)), np.zeros((2, count), dtype=bool)
        self._of_kinds: dict[tuple[Kind, ...], Flags] = {}

    def including(self, members: Ints) -> FormTable:
        if len(new := each_once(members[~self._included[members]])):
            forms = [self._forms[member] for member in new.tolist()]
            self.origin[new], self.size[new] = [form.frame.origin for form in forms], [form.size for form in forms]
            self.axes[new], self.linear[new] = [form.frame.axes for form in forms], [form.linear for form in forms]
            self.axis[new], self.normal[new], self._included[new] = self.axes[new, 0], self.axes[new, 2], True
        return self

    def of_kind(self, *kinds: Kind) -> Flags:
        if kinds not in self._of_kinds:
            self._of_kinds[kinds] = np.array([kind in kinds for kind in self._kind])
        return self._of_kinds[kinds]

    def local(self, members: Ints, points: Floats) -> Floats:
        """Each point in the frame of its member."""
        return np.vecdot(self.axes.take(members, 0), (points - self.origin.take(members, 0))[:, None])

    def level(self, members: Ints, points: Floats) -> Floats:
        """Only the z of `local`."""
        return dot(self.normal.take(members, 0), points - self.origin.take(members, 0))


def form_of(member: Member) -> Form:
    axes, size = member.box.frame.axes, member.box.size
    rises = [round(abs(rise), 6) for rise in axes[:, 2].tolist()]
    upright = rises.index(max(rises))
    up = axes[upright] * np.sign(axes[upright, 2])
    longer, shorter = (index for index in range(3) if index != upright)
    kind = member.kind
    if kind in (Kind.COLUMN, Kind.PILE):
        # A raking member's axis is its long side, however it leans.
        slender = size[0] > 3 * size[1] and abs(axes[0, 2]) > 0.3
        x, z = (axes[0] * np.sign(axes[0, 2]), axes[2]) if slender else (up, axes[shorter])
    elif kind is Kind.BEAM:
        steep = upright == 0 and size[0] > 3 * size[1] and abs(axes[0, 2]) < 0.95
        depth = 1 + int(np.argmax(np.abs(axes[1:, 2])))
        x, z = (axes[0], axes[depth] * np.sign(axes[depth, 2])) if steep else (axes[longer], up)
    elif kind is Kind.WALL:
        x, z = axes[longer], cross(axes[longer], up)
    elif kind is Kind.OTHER or (kind is Kind.SLAB and abs(axes[2, 2]) > 0.3):
        x, z = axes[0], axes[2] * (-1 if axes[2, 2] < 0 else 1)
    else:
        x, z = axes[longer], up
    frame = Frame(member.box.frame.origin, np.array([x, cross(z, x), z]))
    own_size = np.abs(frame.axes @ axes.T) @ size
    linear = kind in (Kind.BEAM, Kind.COLUMN, Kind.PILE) or (kind is Kind.OTHER and size[0] > 4 * size[1])
    return Form(frame, own_size, bool(linear), _doubt(member, frame, own_size.round(1)))


def _doubt(member: Member, frame: Frame, size: Floats) -> Text | None:
    x, y, z = size.tolist()
    kind = member.kind
    if kind is Kind.SLAB and min(x, y) < 5 * z:
        return Text("It is classed as a slab, but is less than five times as wide as it is thick.")
    if kind is Kind.COLUMN and max(y, z) > 4 * min(y, z):
        return Text("It is classed as a column, but its section is more than four times as long as it is wide.")
    if kind is Kind.COLUMN and abs(frame.axes[0] @ UP) * x < max(y, z):
        return Text("It is classed as a column, but is lower than it is wide.")
    if kind is Kind.WALL and x < 4 * z:
        return Text("It is classed as a wall, but is less than four times as long as it is thick.")
    if kind is Kind.BEAM and y >= 5 * z:
        return Text("It is classed as a beam, but is at least five times as wide as it is deep.")
    if kind is Kind.BEAM and x < z:
        return Text("It is classed as a beam, but is shorter than it is deep.")
    return None
