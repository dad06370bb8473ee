"""A diameter and a pitch for one layer of a slab, or for both faces of a wall."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import slabs, walls
from ...checks.concrete.arrangements import area_of, excess, from_diameter, rounded_up, widest_pitch
from ...checks.term import Term
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.layers import Layer, Side
from ...ifc_bridge.cage.plates.mesh_samples import Sample
from ...ifc_bridge.cage.plates.slab_ends import BayEnd
from ...ifc_bridge.geometry.vectors import Floats
from ..detailing.plates import PlateMember
from ..detailing.slab import FACES, Slab
from ..detailing.slab_bars import PEAK_MOMENT
from ..detailing.wall import VERTICAL, Wall
from ..strength.actions import placement
from .trials import covered_for_bond, hedged, materials_of, spaced, tried, with_end_cover

_CLOSEST, _STEP, _THICKEST = 100, 25, 25


class Mesh:
    """The bars of one face and direction round a point. At a bare face, they mirror the nearest layer."""

    def __init__(self, member: PlateMember, side: Side, direction: Floats, point: Floats) -> None:
        layers, plate = member.layers, member.plate
        self.member, self.side, self.direction, self.point = member, side, direction, point
        self.h = float(plate.thickness_at(point[None])[0])
        own = layers.of(side, direction)
        like = max(own or layers.of(direction=direction) or layers, key=lambda layer: layer.coverage)
        self.bars = like.legs.bar
        self.phi = round(float(np.median(member.cage.bars.diameter[self.bars])), 1)
        self.cover = plate.thickness / 2 - abs(like.level) - self.phi / 2
        self.steel = self._steel(own)
        self.across = self._steel([layer for layer in layers.of(side) if not layer.runs_along(direction)])

    def _steel(self, layers: list[Layer]) -> float:
        found = (np.nan_to_num(layer.at(self.point[None]).steel[0], nan=layer.usual_steel) for layer in layers)
        return float(sum(found))

    def depth(self, phi: float) -> float:
        return self.h - self.cover - phi / 2

    def proposed(
        self, spacing: Callable[[float], Verdict], amounts: Callable[[float, float], Iterator[Verdict]]
    ) -> tuple[float, int] | None:
        """`spacing` judges a pitch, and `amounts` a diameter with its steel per metre."""
        member, loaded = self.member, None
        if placement(member) is not None:
            from .loaded_strips import LoadedStrip

            loaded = LoadedStrip(self)

        def trial(phi: float, pitch: int) -> float:
            # Laps double the bars.
            fits = [spacing(pitch), spaced(member, pitch - 2 * phi, phi)]
            if excess(fits + ([covered_for_bond(member, self.cover, phi)] if phi > self.phi else [])):
                return math.inf
            steel = 1000 * area_of(phi) / pitch
            # A remedy never takes steel away.
            if (over := max(excess(amounts(phi, steel)), 0.99 * self.steel / steel)) > 1:
                return over
            return loaded.excess(phi, pitch) if loaded else 0.0

        limit = spacing(1).capacity or 0
        options = [(phi, area_of(phi), limit) for phi in from_diameter(self.phi, _THICKEST)]
        return widest_pitch(options, trial, closest=_CLOSEST, step=_STEP)

    def none_passes(self) -> Text:
        return hedged(Text("No usual bars would pass at this cover: make it thicker."), self.member, self.bars)


def in_strip(member: PlateMember, side: Side, direction: Floats, point: Floats) -> Text | None:
    """For a failure under forces."""
    if isinstance(member, Slab):
        return of_slab(member, side, direction, point, main=True)
    return of_wall(member, direction, point) if isinstance(member, Wall) else None


def of_sample(slab: Slab, sample: Sample, *, across: bool = False) -> Text | None:
    """For the main bars of a sample, or for those `across` them."""
    if sample.layer < 0:
        return None
    return of_slab(slab, sample.side, slab.layers[sample.layer].axes[int(across)], sample.point, main=not across)


def at_support(slab: Slab, end: BayEnd, place: Literal["top-at-end", "top-at-inner"]) -> Text | None:
    A_span = tried(1000 * end.mid_span.total / end.width, "mm²/m")
    check = partial(slabs.support_steel, A_span=A_span, bars=place)
    mesh = Mesh(slab, Side.TOP, end.direction, end.point)
    says = _for_slab(slab, mesh, main=False, also=lambda A_s: check(Calculation(), A_s=A_s))
    reach = Text("They must reach {l} mm from the face of the support.", l=rounded_up(0.2 * end.span, 10))
    return says and Joined(says, reach)


def of_slab(slab: Slab, side: Side, direction: Floats, point: Floats, *, main: bool) -> Text:
    mesh = Mesh(slab, side, direction, point)
    return _for_slab(slab, mesh, main=main) or mesh.none_passes()


def _for_slab(slab: Slab, mesh: Mesh, *, main: bool, also: Callable[[Term], Verdict] | None = None) -> Text | None:
    side, point = mesh.side, mesh.point
    cases, h = materials_of(slab, mesh.bars), tried(mesh.h)
    at_column = side is Side.TOP and bool(slab.surroundings.near_bare_column(point[None])[0])
    peak = at_column or bool(slab.inputs.get(PEAK_MOMENT))

    def spacing(pitch: float) -> Verdict:
        # More steel may turn secondary bars into main ones, so all keep the closer limit.
        return slabs.bar_spacing(Calculation(), s=tried(pitch), h=h, profile=slab.profile, peak_moment=peak)

    def amounts(phi: float, steel: float) -> Iterator[Verdict]:
        A_s, d = tried(steel, "mm²/m"), tried(mesh.depth(phi))
        yield slabs.max_steel(Calculation(), A_s=A_s, h=h)
        yield slabs.secondary_steel(Calculation(), A_s=A_s, A_main=tried(mesh.across, "mm²/m"))
        yield from [also(A_s)] if also else []
        for each in cases if main else ():
            yield slabs.min_steel(Calculation(), A_s=A_s, d=d, concrete=each.concrete, steel=each.steel)

    if (found := mesh.proposed(spacing, amounts)) is None:
        return None
    phi, pitch = found
    says = Text("Ø{phi} at {pitch} mm as these {bars} would pass.", phi=phi, pitch=pitch, bars=FACES[side])
    says = with_end_cover(says, slab, mesh.bars, phi)
    says = hedged(says, slab, mesh.bars) if main else says
    A_main = tried(1000 * area_of(phi) / pitch, "mm²/m")
    return _with_cross_bars(says, slabs.secondary_steel(Calculation(), A_s=tried(mesh.across, "mm²/m"), A_main=A_main))


def _with_cross_bars(says: Text, across: Verdict) -> Text:
    if across.status is Status.PASS or across.demand is None:
        return says
    return Joined(says, Text("The bars across them need {area} mm²/m.", area=rounded_up(across.demand, 1)))


def of_wall(wall: Wall, direction: Floats, point: Floats) -> Text | None:
    """Both faces get the same bars; a central mesh is left to the check's own remedy."""
    if any(layer.side is Side.CENTRE for layer in wall.layers):
        return None
    upright = abs(direction @ VERTICAL) > 0.7
    faces = [Mesh(wall, side, direction, point) for side in (Side.BOTTOM, Side.TOP)]
    mesh = max(faces, key=lambda each: each.steel)
    t, across = tried(mesh.h), tried(sum(each.across for each in faces), "mm²/m")

    def spacing(pitch: float) -> Verdict:
        return walls.bar_spacing(Calculation(), s=tried(pitch), t=t, profile=wall.profile, horizontal=not upright)

    def amounts(_: float, steel: float) -> Iterator[Verdict]:
        both = tried(2 * steel, "mm²/m")
        if upright:
            yield walls.vertical_steel(Calculation(), A_sv=both, t=t, A_face=tried(steel, "mm²/m"))
            yield walls.most_vertical_steel(Calculation(), A_sv=both, t=t)
        else:
            yield walls.horizontal_steel(Calculation(), A_sh=both, A_sv=across, t=t)

    if (found := mesh.proposed(spacing, amounts)) is None:
        return mesh.none_passes()
    phi, pitch = found
    bars = Text("vertical bars") if upright else Text("horizontal bars")
    says = Text("Ø{phi} at {pitch} mm as the {bars} of each face would pass.", phi=phi, pitch=pitch, bars=bars)
    says = with_end_cover(says, wall, mesh.bars, phi)
    if not upright:
        return says
    A_sv = tried(2000 * area_of(phi) / pitch, "mm²/m")
    says = _with_cross_bars(says, walls.horizontal_steel(Calculation(), A_sh=across, A_sv=A_sv, t=t))
    unlinked = walls.no_links(Calculation(), A_sv=A_sv, t=t)
    return Joined(says, unlinked.remedy) if unlinked.remedy and not len(wall.links) else says
