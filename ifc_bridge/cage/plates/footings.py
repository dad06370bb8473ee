"""The main bars of foundations."""

from __future__ import annotations

import numpy as np

from ...geometry.vectors import Ints
from ...structure import Kind
from ..cage import Cage
from ..roles import Role


def rests_on_foundations(cage: Cage, beam: int) -> bool:
    kinds = {cage.members[index].kind for support in cage.supports[beam] for index in support.members}
    return bool(kinds) and kinds <= {Kind.FOOTING, Kind.PILE}


def main_bars(cage: Cage, member: int, hosted: Ints) -> Ints:
    """All main bars of a beam; of a footing, those that lie level in its lower half."""
    bars, form = hosted[np.isin(cage.role[hosted], (Role.MAIN, Role.U_BAR))], cage.forms[member]
    if form.linear:
        return bars[cage.role[bars] == Role.MAIN]
    longest = cage.shapes.longest[bars]
    level = np.abs(cage.bars.direction[longest] @ form.normal) < 0.26
    lower = form.frame.local((cage.bars.start[longest] + cage.bars.end[longest]) / 2)[:, 2] <= 1
    return bars[level & lower & (cage.role[bars] == Role.MAIN)]
