"""The checks of strength and of cracking on a section whose bars at one face are tried anew."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.arrangements import excess
from ...checks.concrete.bending import analysis
from ...checks.concrete.bending.screening import undominated
from ...checks.concrete.bending.section import ReinforcedSection
from ...checks.concrete.bending.solver import Resistance, directions_of
from ...checks.concrete.service.shape import Shape
from ...checks.concrete.strengths import Materials
from ...checks.verdict import Status
from ...ifc_bridge.geometry.vectors import Flags, Floats
from ..finding import Finding
from ..strength.actions import placement
from ..strength.bending_keys import DETERMINATE
from ..strength.bending_steels import Steels
from ..strength.cases import judged
from ..strength.service_cracks import widest_crack
from ..strength.service_cuts import Cut, Served, in_service
from ..strength.service_inputs import CRACKING_STRENGTH, ageings, width_limits
from ..strength.service_min_steel import under_load
from .trials import tried


class Strictly(Steels):
    """A trial must pass outright, so the kindest reading of one that fails is not worked out."""

    def judged(self, check: Callable[[Materials, bool], Finding | None]) -> Finding | None:
        return judged(self.member, self.leading, lambda materials: check(materials, False))


class Bending:
    """Rows of compression in kN and of (Mz, My) in kNm, which all stretch one face. Only the severest are kept."""

    def __init__(self, member: Served, compression: Floats, moments: Floats, *, continuous: bool) -> None:
        rows = undominated(np.c_[np.abs(moments[:, 1]), moments[:, 0], -moments[:, 0], compression, -compression])
        self.compression, (self.size, self.direction) = 1e3 * compression[rows], directions_of(1e6 * moments[rows])
        stated = member.inputs.get(DETERMINATE)
        self.analysis: analysis.Analysis = (
            "determinate" if (not continuous if stated is None else stated) else "continuous"
        )

    def estimate(self, section: ReinforcedSection, d: float) -> float:
        """A little less than the area at the depth `d` that the rows need besides the section's other bars."""
        if not len(self.size):
            return 0.0
        laws, up = section.laws, np.sign(self.direction[0, 1])
        levels = up * section.shape.start[:, 1]
        top, depths = levels.max(), levels.max() - up * section.points[:, 1]
        width = max(float(np.ptp(section.shape.start[levels > top - 0.1 * d, 0])), section.shape.area / np.ptp(levels))
        moment = self.size * np.abs(self.direction[:, 1]) + self.compression * (d - top)
        others = section.areas * laws.fyd * np.where(depths > 0.25 * d, 1, -0.5)
        # Moments are about the tried bars.
        mu = np.clip((moment + others @ (d - depths)) / (width * d**2 * laws.fcd), 0, 0.35)
        pull = width * d * laws.fcd * (1 - np.sqrt(1 - 2 * mu)) - self.compression - others.sum()
        return 0.97 * float(pull.max()) / laws.fyd

    def excess(self, resistance: Resistance, materials: Materials, *, ductile: bool = True) -> float:
        """Infinite where more steel cannot help."""
        if not len(self.size):
            return 0.0
        limits = resistance.limits(self.compression, self.direction)
        if not (limits.moment > 0).all():
            return 1.2
        if (over := float((self.size / limits.moment).max())) > 1 or not ductile:
            return over
        if self.compression.any() or self.direction[:, 0].any():
            depths = resistance.depths(np.array([0.0, np.sign(self.direction[0, 1])]))
        else:
            depths = resistance.depths_at(limits.angle[:1], limits.plane[:1])
        x, d = depths or (0.0, 1.0)
        verdict = analysis.neutral_axis_depth(
            Calculation(), materials=materials, x=tried(x), d=tried(d), analysis=self.analysis
        )
        return 0.0 if verdict.status is Status.PASS else math.inf


class Cracking:
    """The service rows that `chosen` picks, gathered on their most stretched section."""

    def __init__(self, member: Served, cases: Sequence[Materials], chosen: Callable[[Cut], Flags]) -> None:
        self.member, self.cuts = member, []
        if placement(member) is None:
            return
        self.service = service = in_service(member)
        state = next((each for each in ("quasi-permanent", "characteristic") if service.forces(each)), None)
        # Characteristic forces alone can never fail the width of cracks.
        self.lasting = state == "quasi-permanent"
        for materials in cases if state else ():
            found = [(cut, np.flatnonzero(chosen(cut) & ~cut.skew)) for cut in service.cuts(service.lasting, materials)]
            rows = [(cut, row) for cut, own in found for row in own.tolist()]
            severest = undominated(np.array([(cut.M[row], -cut.N[row]) for cut, row in rows])) if rows else []
            self.cuts += [(_one_row(*rows[each]), ageings(member, materials)) for each in severest]

    def excess(self, shape: Callable[[], Shape]) -> float:
        """`shape` has the tried bars at its bottom. Cracks narrow faster than the steel grows, hence the root."""
        if not self.cuts:
            return 0.0
        section, over = shape(), 0.0
        w_lim = width_limits(self.member, Calculation())[0]
        for cut, creeping in self.cuts:
            cut = replace(cut, shape=section)
            least = under_load(cut, 0, self.member.inputs.term(CRACKING_STRENGTH, "fct,eff"))
            widths = [widest_crack(self.service, cut, each, w_lim) for each in creeping if self.lasting]
            # A width that waits for characteristic forces is still no reason to refuse bars that keep it.
            wide = [each.verdict for each in widths if each and (each.verdict.utilisation or 2) > 1]
            over = max(over, excess([least]), math.sqrt(excess(wide)))
        return over


def _one_row(cut: Cut, row: int) -> Cut:
    return replace(cut, **{name: getattr(cut, name)[[row]] for name in ("rows", "M", "N", "lateral", "place", "point")})
