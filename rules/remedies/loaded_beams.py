"""A beam's section under its forces, with other bars at one face."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...checks.concrete.arrangements import area_of
from ...checks.concrete.bending.section import ReinforcedSection, laws_of
from ...checks.concrete.bending.solver import Resistance
from ...ifc_bridge.cage.cuts.bending_cuts import Cut
from ...ifc_bridge.cage.cuts.service_shapes import section_shape
from ...ifc_bridge.cage.lines.beam_spans import BeamSpan
from ...ifc_bridge.cage.lines.sections import Section
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from ..detailing.beam import Beam
from ..strength.actions import line_forces
from ..strength.bending_lines import line_sections
from ..strength.bending_members import loading_of
from .trials import materials_of
from .under_forces import Bending, Cracking


class LoadedBeam:
    """The section under the forces that stretch one face, without the bars that are replaced."""

    def __init__(self, beam: Beam, span: BeamSpan, section: Section, rows: Ints, top: bool) -> None:
        sections, self.top = line_sections(beam), top
        self.materials = sections.steels.weakest()[0]
        cut = sections.cuts.at(np.array([section.x]), np.array([top]))(self.materials, False)[0][0]
        kept = ~np.isin(cut.bars, section.bars.bar[rows])
        factors = sections.steels.factors(cut.bars, self.materials, False)
        self.cut, self.kept, self.factors = cut, kept, factors[kept]
        self.origin = shapely.get_coordinates(section.outline.shape.centroid)[0]

        def served(x: Floats) -> Flags:
            if not beam.linear.prismatic:
                return np.abs(x - section.x) < 100
            within = (x >= span.span.start - 1) & (x <= span.span.end + 1)
            return np.abs(x - section.x) <= span.length / 2 if top else within

        compression, moments, continuous = np.zeros(0), np.zeros((0, 2)), False
        if line_forces(beam):
            loading = loading_of(beam)
            moments, My = loading.moments().copy(), loading.forces.My
            # As in the check, a trace of sideways moment does not free a neutral axis that a slab holds.
            moments[cut.held & (np.abs(moments[:, 0]) < 0.02 * np.abs(moments[:, 1])), 0] = 0
            own = served(loading.x) & (My < 0 if top else My > 0)
            compression, moments, continuous = -loading.forces.N[own], moments[own], My.min() < 0 < My.max()
        self.bending = Bending(beam, compression, moments, continuous=bool(continuous))
        self.cracking = Cracking(
            beam,
            materials_of(beam, section.bars.bar[rows] if len(rows) else beam.bars),
            lambda cut: served(beam.form.frame.local(cut.point)[:, 0]) & (cut.axis == 0) & ((cut.side < 0) == top),
        )

    def _with(self, points: Floats, phi: float) -> Cut:
        cut, kept, areas = self.cut, self.kept, np.full(len(points), area_of(phi))
        return replace(
            cut,
            bars=np.r_[cut.bars[kept], np.full(len(points), -1)],
            points=np.r_[cut.points[kept], points - self.origin],
            pulled=np.r_[cut.pulled[kept] * self.factors, areas],
            pressed=np.r_[cut.pressed[kept] * self.factors, areas],
            drawn=np.r_[cut.drawn[kept], areas],
        )

    def _section(self, cut: Cut) -> ReinforcedSection:
        return ReinforcedSection(cut.shape, cut.points, cut.pulled, laws_of(self.materials), cut.pressed)

    def estimate(self, d: float) -> float:
        return self.bending.estimate(self._section(self._with(np.zeros((0, 2)), 0)), d)

    def excess(self, points: Floats, phi: float) -> float:
        cut = self._with(points, phi)
        if (over := self.bending.excess(Resistance(self._section(cut), cut.held), self.materials)) > 1:
            return over
        return self.cracking.excess(lambda: section_shape(cut).flipped if self.top else section_shape(cut))
