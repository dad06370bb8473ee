"""Finds the steel beams that carry connectors, and gathers what lies round each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks.text import Text
from ..geometry.pairs import overlapping_boxes
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Ints, indices_by
from ..joints.pieces import PieceFinder
from ..reading.on_demand import OnDemand
from ..structure import Element, Embed, Kind, Member, Structure, Substance
from . import fittings, ribs, steel, surroundings
from .fittings import Fitting
from .steel import Girder

_FREE_CLASSES = ("IfcBuildingElementProxy", "IfcMember", "IfcBuildingElementPart")
_SHEET_CLASSES = (*_FREE_CLASSES, "IfcPlate", "IfcCovering", "IfcSlab", "IfcRoof", "IfcDiscreteAccessory")
_NONE = np.zeros(0, dtype=int)


def _near(boxes: Sequence[Floats], others: Sequence[Floats] | Floats) -> list[Ints]:
    """For each box, the others that it meets."""
    a, b = np.array(boxes).reshape(-1, 2, 3), np.array(others).reshape(-1, 2, 3)
    own, other = overlapping_boxes(a[:, 0], a[:, 1], b[:, 0], b[:, 1])
    rows = indices_by(own)
    return [other[rows[index]] if index in rows else _NONE for index in range(len(a))]


@dataclass(frozen=True, eq=False)
class Bay:
    """A steel beam with what stands on it and what lies near it. Each measure is taken on first use."""

    girder: Girder
    fittings: Sequence[Fitting]
    near: Sequence[Member]
    # Bodies of other stuff than concrete that lie on the flange and reach beyond it.
    sheets: Sequence[tuple[Element, Solid]]
    bars: Ints
    profile_sizes: Floats | None

    @cached_property
    def section(self) -> steel.ISection | Text:
        return steel.section_of(self.girder, self.profile_sizes)

    @cached_property
    def slabs(self) -> list[Member]:
        return [each for each in self.near if _is_slab(each)]

    @cached_property
    def topping(self) -> surroundings.Topping | None:
        return surroundings.topping_of(self.girder, self.slabs, [each.x for each in self.fittings])

    @cached_property
    def supports(self) -> surroundings.Supports:
        return surroundings.supports_of(self.girder, self.near)

    @cached_property
    def span(self) -> tuple[float, float]:
        first, last, half = self.supports.first, self.supports.last, self.girder.length / 2
        return round(-half if first is None else first, 2), round(half if last is None else last, 2)

    @cached_property
    def neighbours(self) -> list[float | None]:
        return surroundings.neighbours(self.girder, self.near, self.topping.depth if self.topping else 0.0)

    @cached_property
    def _concreted(self) -> list[tuple[float, float]]:
        if self.topping is None:
            return []
        ys, depth = (-self.girder.width / 4, self.girder.width / 4), self.topping.least_depth
        return surroundings.concrete_along(self.girder, self.topping.slabs, depth, ys, fittings.WIDEST)

    def is_bare(self, x: float) -> bool:
        """Whether the flange has no slab over it there."""
        return not any(start - 1 <= x <= end + 1 for start, end in self._concreted)

    @cached_property
    def profile(self) -> ribs.Profile | None:
        if self.topping is None:
            return None
        depth, soffits = self.topping.depth, [slab.solid for slab in self.topping.slabs]
        of_soffit = ribs.profile_of(self.girder, soffits, depth, sheets=False)
        return of_soffit or ribs.profile_of(self.girder, [solid for _, solid in self.sheets], depth, sheets=True)

    @cached_property
    def sheet_thickness(self) -> float | None:
        return max(filter(None, (ribs.sheet_thickness(solid) for _, solid in self.sheets)), default=None)


def _is_slab(member: Member) -> bool:
    return member.substance is not Substance.OTHER and member.kind in (Kind.SLAB, Kind.OTHER)


class Survey:
    """Reads no more of the model than the beams that it is asked about need."""

    def __init__(self, structure: Structure, shapes: OnDemand) -> None:
        self._structure, self._shapes = structure, shapes
        self._listed = {each.id for each in structure.members} | {each.element.id for each in structure.embeds}
        self._bounds: dict[str, Floats | None] = {}
        self._surfaces: dict[str, Solid | None] = {}
        self._girders: dict[str, Girder] = {}
        self._finder = PieceFinder()

    def girder(self, member: Member) -> Girder:
        if member.id not in self._girders:
            self._girders[member.id] = steel.girder_of(member)
        return self._girders[member.id]

    def pieces(self, element: Element, solid: Solid) -> list[tuple[str, Floats]]:
        """One element may hold a beam's whole row of connectors."""
        pieces = self._finder.pieces(Embed(element, "", solid))
        return [(element.id, each.vertices) for each in pieces if np.ptp(each.vertices[:, 2]) > fittings.LOWEST / 2]

    def unlisted(
        self, classes: tuple[str, ...], boxes: Sequence[Floats], shortest: float = 0
    ) -> list[tuple[Element, Solid]]:
        """The bodies that the review has not read and that meet one of the boxes."""
        elements = self._structure.elements.values() if len(boxes) else ()
        wanted = [e for e in elements if e.ifc_class.startswith(classes) and not {e.id, e.parent} & self._taken(e)]
        for element in wanted:
            if element.id not in self._bounds:
                self._bounds[element.id] = self._shapes.bounds(element.id)
        placed = [(element, box) for element in wanted if (box := self._bounds[element.id]) is not None]
        placed = [(element, box) for element, box in placed if not shortest or (box[1] - box[0]).max() > shortest]
        found = []
        for (element, _), met in zip(placed, _near([box for _, box in placed], boxes), strict=True):
            if len(met) and element.id not in self._surfaces:
                self._surfaces[element.id] = self._shapes.surface(element.id)
            if len(met) and (solid := self._surfaces[element.id]) is not None and len(solid.corners):
                found.append((element, solid))
        return found

    @cached_property
    def _embeds(self) -> set[str]:
        return {each.element.id for each in self._structure.embeds}

    def _taken(self, element: Element) -> set[str]:
        return self._listed if element.id in self._listed else self._embeds

    def free_beams(self, boxes: Sequence[Floats]) -> list[Member]:
        """Steel beams that were exported in a class that says nothing of their kind."""
        return [each for each in self._slender(boxes) if np.ptp(each.solid.bounds[:, :2], axis=0).max() > 1000]

    def _slender(self, boxes: Sequence[Floats]) -> list[Member]:
        bodies = (Member(e, Kind.BEAM, Substance.OTHER, body) for e, body in self.unlisted(_FREE_CLASSES, boxes, 1000))
        return [each for each in bodies if each.box.size[1] < min(1500, each.box.size[0] / 4) and each.box.size[2] > 50]

    def _free_frame(self, boxes: Sequence[Floats]) -> list[Member]:
        """The beams and columns in such classes. Braces are too slanting or too slight, and a duct fills its box."""
        found = []
        for each in self._slender(boxes):
            rise, size = abs(float(each.box.frame.axes[0, 2])), each.box.size
            if rise > 0.98 and size[2] >= 80:
                found.append(replace(each, kind=Kind.COLUMN))
            elif rise < 0.1 and np.ptp(each.solid.bounds[:, 2]) >= 100 and each.solid.volume < 0.5 * size.prod():
                found.append(each)
        return found

    def place(
        self, beams: Sequence[Member], pieces: Sequence[tuple[str, Floats]]
    ) -> tuple[dict[str, list[Fitting]], list[tuple[str, Floats]]]:
        """By beam, the pieces that stand on it; and those that stand on none."""
        boxes = [each.solid.bounds + np.array([[-15.0], [15.0]]) for each in beams]
        bounds = [np.array([vertices.min(axis=0), vertices.max(axis=0)]) for _, vertices in pieces]
        on: dict[str, list[Fitting]] = {}
        loose = []
        for piece, hosts in zip(pieces, _near(bounds, boxes), strict=True):
            tried = ((beams[host].id, fittings.fitting_on(self.girder(beams[host]), *piece)) for host in hosts)
            if found := [(abs(fitting.y), beam, fitting) for beam, fitting in tried if fitting]:
                _, beam, fitting = min(found, key=lambda each: each[0])
                on.setdefault(beam, []).append(fitting)
            else:
                loose.append(piece)
        return on, loose

    def bays(self, beams: Sequence[Member], fittings_of: Callable[[str], Iterable[Fitting]]) -> list[Bay]:
        structure, girders = self._structure, [self.girder(each) for each in beams]
        round_about = [g.box(surroundings.END_GAP, g.length / 3.8, -g.depth - 60, 400) for g in girders]
        free = {each.id: each for each in (*self._free_frame(round_about), *beams) if each.id not in self._listed}
        members = [*structure.members, *free.values()]
        near = _near(round_about, [each.solid.bounds for each in members])
        on_flange = [g.box(-0.1 * g.length, g.width / 2, -1, 6) for g in girders]
        sheets = [(each.element, each.solid) for each in structure.members if each.substance is Substance.OTHER]
        sheets = [each for each in sheets if each[0].ifc_class.startswith(_SHEET_CLASSES)]
        sheets += self.unlisted(_SHEET_CLASSES, on_flange)
        lying = _near(on_flange, [solid.bounds for _, solid in sheets])
        bars = [_NONE] * len(girders)
        if len(structure.bars):
            bars = _near([g.box(200, g.width, 0, 400) for g in girders], np.stack(structure.bars.bounds, axis=1))
        return [
            Bay(
                girder,
                fittings.without_doubles(list(fittings_of(girder.member.id))),
                [members[other] for other in near[index] if members[other].id != girder.member.id],
                [sheets[other] for other in lying[index] if _lies_on(girder, sheets[other][1])],
                bars[index],
                self._shapes.i_profile(girder.member.id),
            )
            for index, girder in enumerate(girders)
        ]

    def meeting(self, bays: Sequence[Bay], boxes: Sequence[Floats]) -> list[Ints]:
        """For each bay, which of the boxes reach into the slab over its flange."""
        return _near([bay.girder.box(0, bay.girder.width / 2, -1, 200) for bay in bays], boxes)


def _lies_on(girder: Girder, solid: Solid) -> bool:
    local = girder.frame.local(solid.vertices)
    low, high = local.min(axis=0), local.max(axis=0)
    over = low[1] < girder.width / 2 and high[1] > -girder.width / 2
    return bool(over and -3 < low[2] < 6 and high[2] < 230 and (high - low)[:2].min() > max(300, girder.width))
