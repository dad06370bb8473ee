"""The reinforcement as measured: each part is worked out when first asked for, and once.

Members are named by their index in `Structure.concrete`; bars and segments by theirs in `Structure.bars`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import field
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from ...checks.frozen import frozen
from ..bars import Bars
from ..geometry.pairs import alongside, overlapping_boxes
from ..geometry.solid_set import SolidSet
from ..geometry.vectors import (
    Flags,
    Floats,
    Frame,
    Ints,
    dot,
    firsts_of_each,
    indices_by,
    is_in,
    rows_of,
    slices_of,
    unit,
)
from ..structure import Kind, Member, Structure, Substance
from . import embedment, splices, supports
from .batches import InBatches, PerMember
from .cover import CoverGauge, Covers
from .cover_survey import CoverSurvey
from .excursions import Excursions, Exits, excursions
from .exposure import Patch, exposed_patches
from .form import Form, FormTable, form_of
from .roles import Role, roles, running_legs
from .shapes import BarShapes
from .webs import with_upper_webs

T = TypeVar("T")
NOTHING: Ints = np.zeros(0, dtype=int)
# Between axes. Wider than any least spacing, and than any gap across which two bars still lap.
NEIGHBOUR_REACH = 160.0
# A neighbour's bars further than this from a member's box take no part in it.
_SURROUNDINGS = 800.0


def once(measure: Callable[[Cage], T]) -> Callable[[Cage], T]:
    """For a measure of the whole cage that lives in a module of its own: it is taken once per cage."""

    @wraps(measure)
    def remembered(cage: Cage) -> T:
        if measure not in cage.measures:
            cage.measures[measure] = measure(cage)
        return cage.measures[measure]

    return remembered


@frozen
class Cage:
    structure: Structure
    # Per member.
    precast: Flags
    # Per reinforcing element, the Role that a user or its name gives it, or -1.
    stated_role: Ints
    # Rows of a post-installed bar, its end that lies in a drilled hole, and a member that the hole is in.
    drilled: Ints = field(default_factory=lambda: np.zeros((0, 3), dtype=int))
    measures: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def bars(self) -> Bars:
        return self.structure.bars

    @cached_property
    def members(self) -> tuple[Member, ...]:
        return self.structure.concrete

    # The concrete.

    @cached_property
    def forms(self) -> PerMember[Form]:
        return PerMember(lambda member: form_of(self.members[member]))

    @cached_property
    def form_table(self) -> FormTable:
        """It includes the members that hold any bar."""
        return FormTable(self.members, self.forms).including(np.flatnonzero(np.bincount(self._held.member)))

    @cached_property
    def solids(self) -> SolidSet:
        return SolidSet([member.solid for member in self.members])

    @cached_property
    def _near_pairs(self) -> tuple[Ints, Ints]:
        grown = embedment.member_bounds(self.members, supports.BEARING_GAP + 1)
        return overlapping_boxes(*grown, *embedment.member_bounds(self.members))

    @cached_property
    def near(self) -> PerMember[list[int]]:
        """The other members whose boxes come within a bearing's gap."""
        own, other = self._near_pairs
        rows = indices_by(own)
        return PerMember(lambda member: [index for index in other[rows[member]].tolist() if index != member])

    @cached_property
    def all_bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest corners of `Structure.members`: steel, timber and masonry too."""
        return embedment.member_bounds(self.structure.members)

    @cached_property
    def exposed(self) -> PerMember[list[Patch]]:
        def measure(member: int) -> list[Patch]:
            touching = [self.members[other].solid for other in self.near[member] if self._one_body(member, other)]
            return exposed_patches(self.members[member].solid, touching)

        return PerMember(measure)

    def _one_body(self, member: int, other: int) -> bool:
        """Two precast units are separate bodies, unless they are parts of one or a bar joins them."""
        if not (self.precast[member] and self.precast[other]):
            return True
        parent = self.members[member].element.parent
        same_unit = parent is not None and parent == self.members[other].element.parent
        return same_unit or bool(is_in(self.touching_bars(member), self.touching_bars(other)).any())

    def _surroundings(self, member: int) -> supports.Surroundings:
        near = {other: (self.members[other], self.forms[other]) for other in self.near[member]}
        return self.members[member], self.forms[member], near

    @cached_property
    def supports(self) -> InBatches[tuple[supports.Support, ...]]:
        """Of a beam, column, pile or wall."""
        lines = self.form_table.of_kind(Kind.BEAM, Kind.COLUMN, Kind.PILE, Kind.WALL)
        return InBatches(
            lambda members: supports.line_supports(self.solids, list(map(self._surroundings, members))),
            {member: rows for member, rows in self._holdings_of.items() if lines[member]},
        )

    def spans(self, member: int) -> tuple[supports.Span, ...]:
        form = self.forms[member]
        return supports.spans(self.supports[member], form.size[supports.running_axis(self.members[member], form)])

    @cached_property
    def bearings(self) -> PerMember[tuple[supports.Bearing, ...]]:
        """Of a slab."""
        return PerMember(lambda member: supports.bearings(*self._surroundings(member)))

    @cached_property
    def _foreign(self) -> tuple[list[Member], Floats, Floats]:
        others = [member for member in self.structure.members if member.substance is Substance.OTHER]
        return others, *embedment.member_bounds(others, supports.BEARING_GAP + 1)

    def foreign_near(self, member: int) -> list[Member]:
        """The members of masonry, steel or timber whose boxes come within a bearing's gap."""
        (others, low, high), own = self._foreign, self.members[member].solid.bounds
        return [others[index] for index in np.flatnonzero(((low <= own[1]) & (high >= own[0])).all(axis=1))]

    # Where the bars lie.

    @cached_property
    def shapes(self) -> BarShapes:
        return BarShapes(self.bars)

    @cached_property
    def _held(self) -> embedment.Stretches:
        return embedment.stretches_in_members(self.bars, self.members)

    @cached_property
    def holdings(self) -> embedment.Holdings:
        held = embedment.holdings(self.bars, self._held)
        if len(self.drilled):
            # A bonded bar reinforces the new member, however much of it the old one holds.
            old = self.drilled_into(held.bar, held.member)
            held = held[~(old & np.isin(held.bar, held.bar[~old]))]
        return with_upper_webs(self.shapes, held, self.form_table)

    def drilled_into(self, bars: Ints, members: Ints) -> Flags:
        """Pair by pair: the bar is bonded into a hole in the member."""
        step = len(self.members) + 1
        return np.isin(bars * step + members, self.drilled[:, 0] * step + self.drilled[:, 2])

    @property
    def bonded_ends(self) -> Ints:
        """Bar ends (2 x bar + end) in drilled holes. They have rules of their own for anchorage, laps and spacing."""
        return 2 * self.drilled[:, 0] + self.drilled[:, 1]

    @cached_property
    def host(self) -> Ints:
        """Per bar, the member that holds most of it, or -1."""
        return embedment.hosts(self.shapes, self.holdings, self.members, self.form_table)

    @cached_property
    def _hosted(self) -> dict[int, Ints]:
        return indices_by(self.host)

    def hosted_bars(self, member: int) -> Ints:
        """With -1, the bars that lie in no concrete."""
        return self._hosted.get(member, NOTHING)

    @cached_property
    def _holdings_of(self) -> dict[int, Ints]:
        return indices_by(self.holdings.member)

    def touching_bars(self, member: int) -> Ints:
        """The bars that lie at least partly in a member, whatever their host."""
        return self.holdings.bar[self._holdings_of.get(member, NOTHING)]

    @cached_property
    def _members_and_bars_near(self) -> tuple[Ints, Ints]:
        """The pairs of `bars_near`, in rising order."""
        held, count, step = self.holdings, len(self.members), max(len(self.bars), 1)
        bar, holder = np.r_[held.bar, self.drilled[:, 0]], np.r_[held.member, self.drilled[:, 2]]
        around = embedment.member_bounds(self.members, _SURROUNDINGS)
        member, row = overlapping_boxes(*around, *(corner.take(bar, 0) for corner in self.bars.bounds))
        own, other = self._near_pairs
        meets = is_in(member * count + holder[row], own * count + other) & (row < len(held))
        keys = (member * step + bar[row])[meets | (member == holder[row])]
        keys.sort(kind="stable")
        member, bar = np.divmod(keys[firsts_of_each(keys)], step)
        return member, bar

    @cached_property
    def _bars_near(self) -> list[Ints]:
        member, bar = self._members_and_bars_near
        return [bar[rows] for rows in slices_of(member, range(len(self.members)))]

    def bars_near(self, member: int) -> Ints:
        """The bars in a member, and those in the members that it meets that come near it."""
        return self._bars_near[member]

    @cached_property
    def _split(self) -> tuple[embedment.Stretches, embedment.Stretches]:
        held, _ = self._held, self.holdings
        # This is the last use of that large table.
        del self.__dict__["_held"]
        return embedment.split_at_surface(self.bars, held, self.members)

    @cached_property
    def _outside(self) -> tuple[Excursions, Exits]:
        return excursions(self.bars, self._split[1], self.members, self.forms)

    @property
    def excursions(self) -> Excursions:
        return self._outside[0]

    # What the bars are for.

    @cached_property
    def role(self) -> Ints:
        stated = self.stated_role[self.bars.owner]
        role = np.where(stated >= 0, stated, roles(self.shapes, self.host, self.form_table))
        # Where the new member is not modelled, its bonded bars are still no part of the old one's steel.
        bonded = self.drilled[:, 0]
        role[bonded[self.drilled_into(bonded, self.host[bonded])]] = Role.SECONDARY
        return role

    @cached_property
    def wire(self) -> Flags:
        """Per bar: a wire of a welded mesh."""
        return np.array([each.kind == "mesh" for each in self.structure.reinforcing], dtype=bool)[self.bars.owner]

    @cached_property
    def running(self) -> Flags:
        return running_legs(self.shapes, self.role, self.host, self.form_table)

    @cached_property
    def neighbours(self) -> splices.Neighbours:
        return self.parallel_legs(np.arange(len(self.bars)), NEIGHBOUR_REACH)

    def parallel_legs(self, among: Ints, reach: float) -> splices.Neighbours:
        """Pairs of legs of the bars `among`, links left out."""
        segments = self.bars.segments_of(among[self.role[among] != Role.LINK])
        legs = segments[self.shapes.straight[segments] & (self.bars.chord[segments] > 20)]
        pairs = alongside(self.bars.start, self.bars.end, legs, reach)
        if len(self.drilled):
            a, b = self.bars.bar_of[pairs.a], self.bars.bar_of[pairs.b]
            pairs = pairs[~(self.drilled_into(a, self.host[b]) | self.drilled_into(b, self.host[a]))]
        return splices.neighbours(self.shapes, *self._free_ends, pairs)

    @cached_property
    def _free_ends(self) -> tuple[Flags, Flags]:
        return splices.free_ends(self.bars, self.running)

    @cached_property
    def butted(self) -> tuple[Ints, Ints]:
        """Bar ends (2 x bar + end) that meet in line, each pair listed both ways round."""
        return splices.butt_joints(self.shapes, (self.role != Role.LINK) & (self.host >= 0))

    @cached_property
    def laps(self) -> splices.Laps:
        pairs, bar_of = self.neighbours, self.bars.bar_of
        pairs = pairs[(pairs.passing != 0) & self.running[pairs.a] & self.running[pairs.b]]
        # Bars at opposite faces of a thin member pass each other without lapping.
        forms, host = self.form_table, self.host[bar_of[pairs.a]]
        level_a, level_b = forms.level(host, pairs.on_a), forms.level(host, pairs.on_b)
        same_face = forms.of_kind(Kind.COLUMN, Kind.PILE)[host] | (level_a * level_b > 0)
        same_face |= np.abs(level_a - level_b) < 30
        same_face |= np.abs(dot(self.bars.direction[pairs.a], forms.normal[host])) >= 0.5
        spliced = is_in(np.arange(2 * len(self.bars)), self.butted[0])
        return splices.laps(self.bars, pairs[same_face], spliced)

    @cached_property
    def runs(self) -> splices.Runs:
        """The steel that counts towards a minimum or a pitch: running legs, lapped ones once."""
        return splices.counted_once(self.bars, self.running, self.laps, self.neighbours)

    def runs_near(self, member: int, *, once: bool = True) -> splices.Runs:
        """The running legs in and around a member, whatever their host. Without `once`, lapped legs are whole."""
        if once:
            return self.runs[self.run_rows_near(member)]
        segments = self.bars.segments_of(self.bars_near(member))
        segments = segments[self.running[segments]]
        return splices.Runs(segments, self.bars.bar_of[segments], self.bars.start[segments], self.bars.end[segments])

    def run_rows_near(self, member: int) -> Ints:
        return rows_of(self._first_runs, self.bars_near(member))

    @cached_property
    def _first_runs(self) -> Ints:
        return self.runs.segment.searchsorted(self.bars.first_segment)

    @cached_property
    def bundles(self) -> list[splices.Bundle]:
        pairs, bars = self.neighbours, self.bars
        a, b = bars.bar_of[pairs.a], bars.bar_of[pairs.b]
        slack = splices.TOUCHING + bars.error[a] + bars.error[b] + 0.01
        touching = (np.abs(pairs.gap) <= slack) & (pairs.passing == 0) & self.running[pairs.a] & self.running[pairs.b]
        touching &= (self.role[a] <= Role.STARTER) & (self.role[b] <= Role.STARTER) & (self.host[a] == self.host[b])
        touching &= (pairs.overlap > 20 * bars.diameter[a]) & ~(self.wire[a] | self.wire[b])
        touching &= np.abs(dot(bars.direction[pairs.a], bars.direction[pairs.b])) > 0.99995
        return splices.bundles(bars, pairs[touching], self.laps)

    @cached_property
    def bundles_by_host(self) -> dict[int, list[splices.Bundle]]:
        hosts = np.array([self.host[bundle.bars[0]] for bundle in self.bundles], dtype=int)
        return {host: [self.bundles[row] for row in rows] for host, rows in indices_by(hosts).items()}

    @cached_property
    def equivalent_diameter(self) -> Floats:
        """Per segment, its bar's diameter, or that of the one bar that its bundle acts as."""
        diameter = self.bars.diameter[self.bars.bar_of]
        for bundle in self.bundles:
            # Two bars one above the other need not count as a bundle.
            if not (len(bundle.counted) == 2 and bundle.stacked):
                combined = min(np.sqrt((self.bars.diameter[bundle.counted] ** 2).sum()), 55.0)
                diameter[bundle.legs] = np.maximum(diameter[bundle.legs], combined)
        return diameter

    def view_across(self, segment: int, distance: Floats) -> Floats:
        """A direction from which a distance measured at a segment is seen in its true length, and the bar too."""
        bar, across = self.bars.bar_of[segment], unit(distance)
        bent = self.shapes.turning[bar] > 20
        for view in (self.shapes.normal[bar] if bent else self.bars.direction[segment], self.bars.direction[segment]):
            if abs(view @ across) < 0.3:
                return view
        host = int(self.host[bar])
        plate = host >= 0 and not self.forms[host].linear and abs(self.forms[host].normal @ across) < 0.3
        return -self.forms[host].normal if plate else Frame.facing(across, across).axes[0]

    # Cover.

    @cached_property
    def _cover_survey(self) -> CoverSurvey:
        member, bar = self._members_and_bars_near
        (low, high), (lows, highs) = (self.solids.low - 100, self.solids.high + 100), self.bars.bounds
        faced = is_in(np.arange(len(self.members)), np.r_[list(self._holdings_of), self.drilled[:, 2]])[member]
        for axis in range(3):
            faced &= (highs[:, axis][bar] >= low[:, axis][member]) & (lows[:, axis][bar] <= high[:, axis][member])
        return CoverSurvey(self, self._split[0], self._outside[1], member[faced], bar[faced])

    def cover_gauge(self, member: int) -> CoverGauge:
        """For the stretches of bar that lie in a member, or in its neighbours within reach of it."""
        return self._cover_survey.gauge([member])

    def covers(self, bars: Ints) -> Covers:
        """Some bars' least cover to each member's exposed faces; negative where a bar breaks the surface."""
        return self._cover_survey.covers(bars)

    def side_cover(self, segments: Ints) -> Floats:
        """Of some legs, the least cover to a face that each runs along."""
        return self._cover_survey.side_cover(segments)
