"""A strip of a slab or wall under its forces, with other bars in one layer."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...checks.concrete.arrangements import area_of
from ...checks.concrete.bending import resistance as exact
from ...checks.concrete.bending.section import ReinforcedSection, laws_of
from ...checks.concrete.bending.section import Shape as Outline
from ...checks.concrete.bending.solver import Resistance
from ...checks.concrete.service.shape import Face, Shape
from ...checks.concrete.strengths import Materials
from ...checks.verdict import Status
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.geometry.vectors import Flags, Ints
from ..detailing.wall import Wall
from ..strength.actions import plate_forces
from ..strength.bending_strips import PlateLoading, PlateSections
from ..strength.bending_struts import over_restraints, restraint_known
from ..strength.bending_walls import wall_storeys
from ..strength.service_cuts import Cut
from .trials import materials_of
from .under_forces import Bending, Cracking, Strictly

if TYPE_CHECKING:
    from .meshes import Mesh

_METRE = 1000.0


class _Rebarred(PlateSections):
    """Every strip has the tried bars."""

    section: ReinforcedSection

    def resistances(self, materials: Materials, at_best: bool) -> tuple[list[Resistance], Ints]:
        found = Resistance(replace(self.section, laws=laws_of(materials)), held=True)
        return [found], np.zeros((len(self.points), 2), dtype=int)


class LoadedStrip:
    """It takes the rows at all places of its thickness that have no more steel at its face than it has.

    A wall gets the bars at both faces, and so takes the moments of both signs. In a slab the other face is not counted.
    """

    def __init__(self, mesh: Mesh) -> None:
        member, self.mesh = mesh.member, mesh
        self.wall, face = isinstance(member, Wall), -1 if mesh.side is Side.TOP else 1
        self.cases = materials_of(member, mesh.bars)
        self.loading = PlateLoading.of(member) if plate_forces(member) else None
        compression, m, continuous, self.upright = np.zeros(0), np.zeros(0), False, False
        if loading := self.loading:
            way = int(np.abs(loading.sections.axes @ mesh.direction).argmax())
            self.upright = self.wall and way == 1
            direct, twist, pulls = loading.m[:, way], np.abs(loading.m[:, 2]), loading.pulls[:, way]
            m = (np.abs(direct) if self.wall else face * direct) + twist
            own = np.tile(self._like(loading, way)[loading.point_of], 2)
            compression, m = -np.r_[pulls, loading.n[:, way]], np.r_[m, m]
            if self.upright:
                m = np.maximum(m, compression * exact.least_eccentricities(mesh.h) / 1000)
            own &= (m > 0) | (compression < 0)
            compression, m = compression[own], np.maximum(m[own], 0)
            continuous = bool(loading.m[:, :2].min() < 0 < loading.m[:, :2].max())
        self.bending = Bending(member, compression, np.c_[0 * m, m], continuous=continuous)

        def chosen(cut: Cut) -> Flags:
            along = abs(member.layers.axes[cut.axis] @ mesh.direction) > 0.7 and (self.wall or cut.side == face)
            lighter = cut.shape.bottom is None or cut.shape.bottom.area <= 1.05 * mesh.steel
            return np.full(len(cut.rows), along and lighter and abs(cut.shape.h - mesh.h) < 2)

        self.cracking = Cracking(member, self.cases, chosen)

    def _like(self, loading: PlateLoading, way: int) -> Flags:
        mesh, sections = self.mesh, loading.sections
        own = (np.nan_to_num(each.drawn) for each in sections.strips[way] if each.layer.serves(mesh.side))
        steel, h = sum(own, np.zeros(len(sections.points))), mesh.member.plate.thickness_at(sections.points)
        nearest = np.hypot(*(sections.points - mesh.point).T) < 5
        return nearest | ((steel <= 1.05 * mesh.steel) & ~(np.abs(h - mesh.h) >= 2))

    def excess(self, phi: float, pitch: float) -> float:
        mesh, steel = self.mesh, _METRE * area_of(phi) / pitch
        d, count = mesh.depth(phi), 2 if self.wall else 1
        points = np.array([(0, mesh.h / 2 - d), (0, d - mesh.h / 2)])[:count]
        section = ReinforcedSection(
            Outline.rectangle(_METRE, mesh.h), points, np.full(count, steel), laws_of(self.cases[0])
        )
        if (over := self.bending.excess(Resistance(section, held=True), self.cases[0], ductile=not self.wall)) > 1:
            return over
        if self.upright and (over := self._buckling(section)):
            return over
        face = Face(mesh.h - d, steel, phi, mesh.cover, pitch)
        depths = (mesh.h - d, d)[-count:]
        shape = Shape((0, mesh.h), (_METRE,), depths, (steel,) * count, face, face if self.wall else None)
        return self.cracking.excess(lambda: shape)

    def _buckling(self, section: ReinforcedSection) -> float:
        """The excess. The compression carries part of the moment, so the steel must grow faster than that."""
        assert self.loading is not None
        wall, sections = self.mesh.member, _Rebarred(self.mesh.member, self.loading.sections.points)
        vars(sections).update(
            vars(self.loading.sections), section=section, steels=Strictly(wall, self.loading.sections.steels.own)
        )
        for storey in wall_storeys(PlateLoading(sections, self.loading.forces, self.loading.point_of)):
            found = over_restraints(wall, storey.span, partial(storey.second_order, biaxial=False))
            status = found.verdict.status if found else Status.PASS
            if found and (status is Status.FAIL or (status is not Status.PASS and restraint_known(wall))):
                return min(max(found.verdict.utilisation or 2, 1.02), 2) ** 1.5
        return 0.0
