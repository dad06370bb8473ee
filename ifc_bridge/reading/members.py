"""Decides which elements are members, and reads them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..bars import Bars
from ..geometry.solid import Solid
from ..structure import Kind, Member, Substance, Treatment, Unread
from .bodies import NO_BODY
from .elements import Register, Source
from .entities import SHAPE_FAULTS, is_a, reason_of
from .extents import bounds_of, rough_bounds
from .kinds import kind_by_class, kind_by_name, kind_by_proportions
from .placements import moved
from .shells import chord_error
from .solids import OpenShell, own_solid, placed
from .substances import Says

_SUBSTANCES = {Says.CONCRETE: Substance.CONCRETE, None: Substance.UNKNOWN}
# Classes that are members only if they prove to be concrete.
_MAY_BE_CONCRETE = (
    *("IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcElementAssembly", "IfcCivilElement"),
    *("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcMember", "IfcPlate", "IfcRoof", "IfcChimney"),
    *("IfcDeepFoundation", "IfcPavement", "IfcKerb"),
)
_SHAPED_FREELY = ("IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcElementAssembly", "IfcMember", "IfcPlate")
_HARDWARE = ("IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener", "IfcDoor", "IfcWindow")
# Twice the volume over the surface. No concrete member is thinner; channels and plates labelled concrete are.
_THINNEST_CONCRETE = 20.0


class MemberReader:
    """Works in world coordinates. The bars settle what the model leaves open."""

    def __init__(self, register: Register, bars: Bars) -> None:
        self._register = register
        self._bars = bars
        self._wholes = {source.element.parent for source in register.sources.values() if source.has_body}
        self._members: list[Member] = []
        self._doubtful: list[tuple[Source, Treatment, Member | None]] = []
        self.unread: list[Unread] = []

    def add(self, source: Source, treatment: Treatment) -> None:
        kind = treatment.kind or kind_by_class(source.entity, source.element)
        substance = treatment.substance or _SUBSTANCES.get(source.says, Substance.OTHER)
        if not source.has_body:
            if kind and substance is not Substance.OTHER and not self._has_parts(source):
                self.unread.append(Unread(source.element, kind.value, NO_BODY))
            return
        undecided = treatment.substance is None and source.says in (None, Says.DOUBT)
        hardware = treatment.substance is None and any(is_a(source.entity, name) for name in _HARDWARE)
        if kind or (not hardware and (substance is Substance.CONCRETE or self._is_part_of_member(source))):
            member = self._read(source, treatment, substance)
            if member and undecided and substance is Substance.OTHER:
                self._doubtful.append((source, treatment, member))
            if member:
                self._members.append(member)
        elif undecided and len(self._bars) and any(is_a(source.entity, name) for name in _MAY_BE_CONCRETE):
            self._doubtful.append((source, treatment, None))

    def members(self) -> list[Member]:
        """Call once, after the last `add`."""
        members = {member.id: member for member in self._members}
        stray = self._stray_points() if self._doubtful else np.zeros((0, 3))
        for source, treatment, member in self._doubtful if len(stray) else ():
            if member is None:
                member = self._read(source, treatment, Substance.OTHER)
            if member and not _is_thin(member.solid) and member.solid.contains(stray).any():
                members[member.id] = replace(member, substance=Substance.UNKNOWN)
        return [member for member in members.values() if not self._repeats_its_whole(member, members)]

    def _stray_points(self) -> np.ndarray:
        """The middle of the longest leg of each bar, where that lies in no concrete."""
        bars = self._bars
        longest = np.lexsort((bars.chord, bars.bar_of))[bars.first_segment[1:] - 1]
        points = (bars.start[longest] + bars.end[longest]) / 2
        for member in self._members:
            if member.substance is not Substance.OTHER and len(points):
                points = points[~member.solid.contains(points)]
        return points

    def _read(self, source: Source, treatment: Treatment, substance: Substance) -> Member | None:
        bodies = source.describer.bodies
        kind = treatment.kind or self._stated_kind(source)
        try:
            own = own_solid(source)
            solid = placed(own, bodies.placements.of(source.entity))
        except SHAPE_FAULTS as fault:
            if substance is not Substance.OTHER:
                if isinstance(fault, OpenShell):
                    bounds = bounds_of(moved(fault.surface.vertices, bodies.placements.of(source.entity)))
                else:
                    bounds = rough_bounds(source.entity, bodies)
                self.unread.append(Unread(source.element, (kind or Kind.OTHER).value, reason_of(fault), bounds))
            return None
        if not len(solid.corners):
            return None
        if treatment.substance is None and _is_thin(solid):
            substance = Substance.OTHER
        error = chord_error(own) if substance is not Substance.OTHER else 0.0
        return Member(source.element, kind or kind_by_proportions(solid), substance, solid, error)

    def _stated_kind(self, source: Source) -> Kind | None:
        if kind := kind_by_class(source.entity, source.element):
            return kind
        if not any(is_a(source.entity, name) for name in _SHAPED_FREELY):
            return Kind.OTHER
        wholes = (kind_by_class(whole.entity, whole.element) for whole in self._register.wholes(source))
        return next(filter(None, wholes), None) or kind_by_name(source.element)

    def _is_part_of_member(self, source: Source) -> bool:
        if not any(is_a(source.entity, name) for name in _SHAPED_FREELY):
            return False
        return any(kind_by_class(w.entity, w.element) and not w.has_body for w in self._register.wholes(source))

    def _has_parts(self, source: Source) -> bool:
        if not hasattr(self, "_with_parts"):
            parts = (s for s in self._register.sources.values() if s.has_body)
            self._with_parts = {
                whole.id
                for part in parts
                if not is_a(part.entity, "IfcReinforcingElement")
                for whole in self._register.wholes(part)
            }
        return source.id in self._with_parts

    def _repeats_its_whole(self, member: Member, members: dict[str, Member]) -> bool:
        """Some exporters write a layered member whole, and again as its parts."""
        whole = members.get(member.element.parent or "")
        if whole is None or whole.substance is Substance.OTHER or member.element.ifc_class != "IfcBuildingElementPart":
            return False
        (low, high), (whole_low, whole_high) = member.solid.bounds, whole.solid.bounds
        return member.substance is not Substance.OTHER and bool(
            (low > whole_low - 1).all() & (high < whole_high + 1).all()
        )


def _is_thin(solid: Solid) -> bool:
    return 2 * solid.volume < _THINNEST_CONCRETE * float(solid.areas.sum())
