"""Decides which elements are members, and reads them."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...checks.text import Text
from ..bars import Bars
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, least_of_each
from ..structure import Kind, Member, Remark, Substance, Treatment, Unread
from .bodies import NO_BODY
from .elements import Register, Source
from .entities import SHAPE_FAULTS, Unreadable, is_a, is_any, reason_of
from .extents import bounds_of, rough_bounds
from .kinds import kind_by_class, kind_by_name, kind_by_proportions
from .layers import UnclearLayers, block_layers, concrete_core, layers_of
from .placements import moved
from .shells import chord_error
from .solids import OpenShell, own_solid, placed
from .substances import Says

_SUBSTANCES = {Says.CONCRETE: Substance.CONCRETE, None: Substance.UNKNOWN}
# Classes that say nothing of a member's kind.
_SHAPED_FREELY = frozenset(
    ("IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcElementAssembly", "IfcMember", "IfcPlate")
)
_OFTEN_SLABS = frozenset(("IfcRoof", "IfcRamp", "IfcRampFlight"))
# Classes that are members if they hold bars.
_MAY_BE_CONCRETE = _SHAPED_FREELY | {"IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcRoof", "IfcChimney"}
_MAY_BE_CONCRETE |= {"IfcCivilElement", "IfcDeepFoundation", "IfcPavement", "IfcKerb"}
_HARDWARE = frozenset(("IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener", "IfcDoor", "IfcWindow"))
_HARDWARE |= {"IfcFurnishingElement", "IfcDistributionElement"}
# No concrete member is thinner (twice its volume over its surface) or smaller; inserts labelled concrete are.
_THINNEST, _SMALLEST = 20.0, 1e6
# A part of no stated material that is below this share of its largest sibling is an insert.
_INSERT_SHARE = 0.05
_ORDER_ASSUMED = Text(
    "The model does not say on which side the layers of these members begin; "
    "they are read from the top of a slab and from the left of a wall's axis."
)


_SLIGHT = Text('Concrete bodies too thin or small for a member are not reviewed; material = "concrete" overrules that.')
_DOUBTED = Text(
    "Members without bars whose name or material suggests something other than structural concrete are not reviewed; "
    'material = "concrete" overrules that.'
)


class MemberReader:
    """Works in world coordinates. The bars settle what the model leaves open."""

    def __init__(self, register: Register, bars: Bars) -> None:
        self._register = register
        self._bars = bars
        self._members: dict[str, Member] = {}
        # Members of concrete only if they hold bars that lie in no other.
        self._doubtful: list[tuple[Source, Treatment]] = []
        self._unsure_parts: list[tuple[Source, Treatment]] = []
        self._order_assumed: list[str] = []
        self._slight: list[str] = []
        self.unread: list[Unread] = []

    @property
    def remarks(self) -> list[Remark]:
        other = {member.id for member in self._members.values() if member.substance is Substance.OTHER}
        remarks = (
            Remark("layer-order-assumed", _ORDER_ASSUMED, tuple(self._order_assumed)),
            Remark("taken-for-inserts", _SLIGHT, tuple(slight for slight in self._slight if slight in other)),
            Remark("taken-for-other", _DOUBTED, tuple(source.id for source, _ in self._doubtful if source.id in other)),
        )
        return [remark for remark in remarks if remark.elements]

    def add(self, source: Source, treatment: Treatment) -> None:
        kind = treatment.kind or kind_by_class(source.entity, source.element)
        substance = treatment.substance or _SUBSTANCES.get(source.says, Substance.OTHER)
        if not source.has_body:
            if kind and substance is not Substance.OTHER and source.id not in self._register.with_solid_parts:
                self.unread.append(Unread(source.element, kind.value, NO_BODY))
            return
        told = treatment.substance is not None
        if not (kind or told) and is_any(source.entity, _HARDWARE):
            return
        is_part = not kind and self._stands_for_its_whole(source)
        if kind or substance is Substance.CONCRETE or (is_part and source.says is not Says.DOUBT):
            self._read(source, treatment, substance)
            if is_part and not told and source.description.says is None:
                self._unsure_parts.append((source, treatment))
        if not told and source.id not in self._members:
            may_be = source.says in (None, Says.DOUBT) and is_any(source.entity, _MAY_BE_CONCRETE)
            if may_be and not (kind or (is_part and source.says is None)):
                self._doubtful.append((source, treatment))
        elif not told and source.says is Says.DOUBT:
            self._doubtful.append((source, treatment))

    def members(self) -> list[Member]:
        """Call once, after the last `add`."""
        self._drop_inserts()
        stray = self._stray_points() if self._doubtful else ()
        for source, treatment in self._doubtful if len(stray) else ():
            listed = self._members.get(source.id)
            member = listed or self._read(source, treatment, Substance.OTHER)
            if member and not _is_slight(member.solid) and member.solid.contains(np.asarray(stray)).any():
                self._read(source, treatment, Substance.UNKNOWN)
            elif member and not listed:
                del self._members[source.id]
        return [member for member in self._members.values() if not self._repeats_its_whole(member)]

    def _read(self, source: Source, treatment: Treatment, substance: Substance) -> Member | None:
        bodies = source.describer.bodies
        kind = treatment.kind or self._stated_kind(source)
        try:
            own, substance = self._solid(source, substance, treatment)
            solid = placed(own, bodies.placements.of(source.entity))
        except SHAPE_FAULTS as fault:
            if substance is not Substance.OTHER and not _is_membrane(source, fault):
                if isinstance(fault, OpenShell):
                    bounds = bounds_of(moved(fault.surface.vertices, bodies.placements.of(source.entity)))
                else:
                    bounds = rough_bounds(source.entity, bodies)
                self.unread.append(Unread(source.element, (kind or Kind.OTHER).value, reason_of(fault), bounds))
            return None
        error = chord_error(own) if substance is not Substance.OTHER else 0.0
        kind = kind or (Kind.OTHER if own.volume < _SMALLEST else kind_by_proportions(solid))
        self._members[source.id] = Member(source.element, kind, substance, solid, error, bool(treatment.blocks))
        return self._members[source.id]

    def _solid(self, source: Source, substance: Substance, treatment: Treatment) -> tuple[Solid, Substance]:
        told = treatment.substance is not None
        own = self._core(source, treatment.blocks, told=told) if substance is Substance.CONCRETE else None
        own = own or own_solid(source, exact_openings=substance is not Substance.OTHER)
        if not len(own.corners):
            raise Unreadable(Text("Its body is empty."))
        if not told and substance is Substance.UNKNOWN and is_a(source.entity, "IfcBeam") and _is_rolled(own):
            return own, Substance.OTHER
        if told or substance is Substance.OTHER or not _is_slight(own):
            return own, substance
        self._slight += [source.id] if substance is Substance.CONCRETE else []
        return own, Substance.OTHER

    def _core(self, source: Source, blocks: tuple[float, ...], *, told: bool) -> Solid | None:
        """The concrete of a layered member."""
        if not (layers := block_layers(source, blocks) if blocks else layers_of(source)):
            return None
        world = source.describer.bodies.placements.of(source.entity)
        try:
            core = concrete_core(source, layers, lambda own: int(placed(own, world).contains(self._points).sum()))
        except UnclearLayers:
            if told:
                return None
            raise
        self._order_assumed += [source.id] if core.order_assumed else []
        return core.solid

    @cached_property
    def _points(self) -> Floats:
        """The middle of the longest leg of each bar."""
        longest = least_of_each(self._bars.bar_of, -self._bars.chord)
        return (self._bars.start[longest] + self._bars.end[longest]) / 2

    def _stray_points(self) -> Floats:
        points = self._points[np.argsort(self._points[:, 0])]
        along, stray = points[:, 0].copy(), np.ones(len(points), dtype=bool)
        for member in self._members.values() if len(points) else ():
            if member.substance is not Substance.OTHER:
                near = slice(*np.searchsorted(along, member.solid.bounds[:, 0]))
                stray[near] &= ~member.solid.contains(points[near])
        return points[stray]

    def _drop_inserts(self) -> None:
        largest: dict[str | None, float] = {}
        for member in self._members.values() if self._unsure_parts else ():
            if member.substance is not Substance.OTHER:
                largest[member.element.parent] = max(largest.get(member.element.parent, 0), member.solid.volume)
        for source, treatment in self._unsure_parts:
            member = self._members.get(source.id)
            least = _INSERT_SHARE * largest.get(source.element.parent, 0)
            if member and least and (member.substance is Substance.OTHER or member.solid.volume < least):
                del self._members[source.id]
                self._doubtful += [(source, treatment)] if member.substance is not Substance.OTHER else []

    def _stated_kind(self, source: Source) -> Kind | None:
        if kind := kind_by_class(source.entity, source.element):
            return kind
        if not is_any(source.entity, _SHAPED_FREELY | _OFTEN_SLABS):
            return Kind.OTHER
        wholes = (kind_by_class(whole.entity, whole.element) for whole in self._register.wholes(source))
        return next(filter(None, wholes), None) or kind_by_name(source.element)

    def _stands_for_its_whole(self, source: Source) -> bool:
        wholes = self._register.wholes(source) if is_any(source.entity, _SHAPED_FREELY) else ()
        return any(kind_by_class(whole.entity, whole.element) and not whole.has_body for whole in wholes)

    def _repeats_its_whole(self, member: Member) -> bool:
        """Some exporters write a layered member whole, and again as its parts."""
        whole = self._members.get(member.element.parent or "")
        if whole is None or member.element.ifc_class != "IfcBuildingElementPart":
            return False
        (low, high), (whole_low, whole_high) = member.solid.bounds, whole.solid.bounds
        within = bool((low > whole_low - 1).all() and (high < whole_high + 1).all())
        return within and Substance.OTHER not in (member.substance, whole.substance)


def _is_slight(solid: Solid) -> bool:
    return solid.volume < _SMALLEST or 2 * solid.volume < _THINNEST * float(solid.areas.sum())


def _is_rolled(solid: Solid) -> bool:
    """A heavy steel section is thicker than an insert, but thinner than any concrete beam that is not a plain bar."""
    return 2 * solid.volume < 2 * _THINNEST * float(solid.areas.sum()) and not solid.convex


def _is_membrane(source: Source, fault: Exception) -> bool:
    """A flat sheet is a finish, unless the model calls the whole of it concrete."""
    if not isinstance(fault, OpenShell) or (source.says is Says.CONCRETE and len(source.element.materials) < 2):
        return False
    points = fault.surface.vertices - fault.surface.vertices.mean(axis=0)
    return bool(np.ptp(points @ np.linalg.eigh(points.T @ points)[1][:, 0]) < 1)
