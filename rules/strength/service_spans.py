"""The spans of a beam or slab under one state of forces, each with its diagram of moments."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...checks.concrete.service.deflection import Support, System
from ...checks.concrete.service.shape import Shape
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.text import Text
from ...ifc_bridge.cage.cuts.service_shapes import strip_shapes
from ...ifc_bridge.cage.lines.beam_spans import Action
from ...ifc_bridge.cage.supports import Span
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints, least_of_each
from ..detailing.beam import Beam
from ..detailing.slab import Slab
from ..forces.rows import rows_by
from .actions import LineForces, PlateForces, State, placement
from .service_cuts import Cut, Service

_SYSTEMS: tuple[System, ...] = ("simply-supported", "end-span", "interior-span")


@frozen
class Flexure:
    """`share` places each row along the effective span, from a cantilever's root. Sagging is positive."""

    length: float
    system: System
    where: Text | None
    forces: LineForces | PlateForces
    rows: Ints
    share: Floats
    M: Floats
    N: Floats
    # From shares of the span, and whether each hogs.
    shapes_at: Callable[[Floats, Flags], list[Shape]]
    middle: Floats
    # Set where one peak moment can only bound the deflection from above.
    bound_only: bool = False

    @property
    def support(self) -> Support:
        return "cantilever" if self.system == "cantilever" else "simply-supported"

    @property
    def peak(self) -> int:
        return int(np.round(-self.M if self.system == "cantilever" else self.M, 6).argmax())

    @cached_property
    def critical(self) -> Shape:
        """At the peak, with its bottom in tension."""
        shape = self.shapes_at(np.clip(self.share[[self.peak]], 0, 1), np.array([self.system == "cantilever"]))[0]
        return shape.flipped if self.system == "cantilever" else shape

    def cases(self) -> list[Flexure]:
        """Those with the greatest peak, the greatest mean and the most lift; others cannot govern."""
        every = list(rows_by(self.forces.case[self.rows].tolist()).values())
        sign = -1 if self.system == "cantilever" else 1
        measures = np.array([(M.max(), M.mean(), -M.mean()) for own in every for M in [sign * self.M[own]]])
        chosen = set(measures.argmax(axis=0)[: 3 if measures[:, 2].max() > 0 else 2].tolist())
        parts = (every[index] for index in sorted(chosen))
        return [
            replace(self, rows=self.rows[own], share=self.share[own], M=self.M[own], N=self.N[own]) for own in parts
        ]

    def diagram(self, at: Floats) -> Floats | None:
        """Between its rows the moment follows parabolas. None where the rows do not cover the span."""
        sign = -1 if self.system == "cantilever" else 1
        own = least_of_each(np.round(self.share * 1e4).astype(int), -sign * self.M)
        x, M = self.share[own], self.M[own]
        if len(x) < 3 or x[0] > 0.1 or x[-1] < 0.9:
            return None
        slope = np.diff(M) / np.diff(x)
        bend = np.diff(slope) / (x[2:] - x[:-2])
        # The gentler of two neighbouring parabolas, so that a kink under a point load stays a kink.
        left, right = np.r_[bend[:1], bend], np.r_[bend, bend[-1:]]
        bend = np.where(np.abs(left) < np.abs(right), left, right)
        i = np.clip(np.searchsorted(x, at) - 1, 0, len(x) - 2)
        return M[i] + (at - x[i]) * (slope[i] + bend[i] * (at - x[i + 1]))


def flexures(service: Service, state: State, materials: Materials) -> Iterator[Flexure]:
    member, forces = service.member, service.forces(state)
    if isinstance(member, Beam) and isinstance(forces, LineForces):
        yield from _of_beam(service, member, forces, materials)
    elif isinstance(member, Slab) and isinstance(forces, PlateForces):
        placed = placement(member)
        one_strip = not np.isnan(forces.rows.position).any() and not member.cage.bearings[member.index]
        if one_strip or (placed and placed.from_line_load):
            yield _of_strip(member, forces, materials, loaded=not one_strip)
        else:
            yield from _of_panels(member, service.cuts(state, materials))


def _of_beam(service: Service, beam: Beam, forces: LineForces, materials: Materials) -> Iterator[Flexure]:
    placed = placement(beam)
    for span in beam.spans():
        first, last, (before, after) = span.span.start, span.span.end, (span.span.before, span.span.after)
        first -= min(span.depth, before.end - before.start) / 2 if before else 0
        last += min(span.depth, after.end - after.start) / 2 if after else 0
        if placed and placed.from_line_load:
            first, last = float(forces.x.min()), float(forces.x.max())
        low, high = (
            min(first, (before.start + before.end) / 2 if before else first),
            max(last, (after.start + after.end) / 2 if after else last),
        )
        rows = np.flatnonzero((forces.x >= low - 1) & (forces.x <= high + 1))
        if not forces.My[rows].any():
            continue
        system = "cantilever" if span.action is Action.CANTILEVER else _SYSTEMS[sum(end.inner for end in span.ends)]
        share = (forces.x[rows] - first) / (last - first)
        if span.action is Action.UNKNOWN:
            system = _by_diagram(share, forces.My[rows])
        if system == "cantilever" and (
            span.ends[0].outward > 0 if span.ends else share[forces.My[rows].argmin()] > 0.5
        ):
            first, last, share = last, first, 1 - share

        shapes_at = _along(service, materials, first, last, span.span)
        middle = beam.linear.point((first + last) / 2)
        yield Flexure(
            abs(last - first),
            system,
            beam.where(span),
            forces,
            rows,
            share,
            forces.My[rows],
            -forces.N[rows],
            shapes_at,
            middle,
        )


def _along(
    service: Service, materials: Materials, first: float, last: float, clear: Span
) -> Callable[[Floats, Flags], list[Shape]]:
    def shapes_at(shares: Floats, hogging: Flags) -> list[Shape]:
        return service.shapes_at(
            np.clip(first + shares * (last - first), clear.start + 20, clear.end - 20), hogging, materials
        )

    return shapes_at


def _by_diagram(share: Floats, M: Floats) -> System:
    """Where the supports are not modelled, the moments tell how it is held."""
    if M.max() <= -0.05 * M.min() and abs(share[M.argmin()] - 0.5) > 0.35:
        return "cantilever"
    if (M[np.abs(share - 0.5) < 0.2] < -0.1 * M.max()).any():
        raise Unverifiable(Text("It hogs where no support is modelled, so its spans are not known."))
    return "simply-supported"


def _of_strip(slab: Slab, forces: PlateForces, materials: Materials, *, loaded: bool) -> Flexure:
    x, half = slab.form.frame.local(forces.point)[:, 0], slab.form.size[0] / 2
    length = float(forces.rows.position.max()) if loaded else 2 * half
    middle = (x.min() + x.max()) / 2 if loaded else 0.0
    share = forces.rows.position / length if loaded else x / length + 0.5
    system = _by_diagram(share, forces.mx)
    sense = -1 if system == "cantilever" and share[forces.mx.argmin()] > 0.5 else 1

    def shapes_at(shares: Floats, _: Flags) -> list[Shape]:
        points = np.c_[middle + sense * (shares - 0.5) * length, 0 * shares]
        shapes, shape_of = strip_shapes(slab.cage, slab.index, slab.layers, np.eye(2)[0], points, materials)
        if None in shapes:
            raise Unverifiable(Text("Too little of it lies clear of other members to measure its meshes."))
        return [shape for index in shape_of if (shape := shapes[index])]

    share, rows = 0.5 + sense * (share - 0.5), np.arange(len(forces))
    return Flexure(length, system, None, forces, rows, share, forces.mx, -forces.nx, shapes_at, slab.form.frame.origin)


def _of_panels(slab: Slab, cuts: list[Cut]) -> Iterator[Flexure]:
    """For each sagging section, its worst row: on the shorter span between beams, or the longer between columns."""
    panels, found = slab.panels, False
    for cut in (cut for cut in cuts if cut.side > 0 and cut.M.max() > 0 and len(panels.points)):
        points, point_of = np.unique(slab.form.frame.local(cut.point)[:, :2], axis=0, return_inverse=True)
        nearest = np.array([np.abs(panels.points - point).sum(axis=1).argmin() for point in points])[point_of.ravel()]
        strips = [each[rows[nearest]] for each, rows in zip(panels.strips, panels.strip_at, strict=True)]
        spans = np.array([np.where(each.spanning, np.round(each.length), np.nan) for each in strips])
        lined = np.array([panels.is_line(each.before) & panels.is_line(each.after) for each in strips])
        along = slab.layers.axes[cut.axis]
        axis = int(np.abs(panels.axes @ along).argmax())
        own, other = spans[axis], spans[1 - axis]
        governs = np.where(lined[axis], ~(lined[1 - axis] & (other < own)), ~lined[1 - axis] & ~(other > own))
        effect = np.where(governs & ~np.isnan(own), cut.M * own, 0)
        if effect.max() <= 0:
            continue
        row, found = int(np.round(effect, 3).argmax()), True
        strip, every = strips[axis][np.array([row])], panels.strips[axis]
        in_line = every[every.across == strip.across[0]]
        goes_on = int(strip.before[0] in in_line.after[in_line.spanning]) + int(
            strip.after[0] in in_line.before[in_line.spanning]
        )
        system = _SYSTEMS[goes_on] if lined[axis, row] else "flat-slab"
        length, one = own[row] + cut.shape.h, np.array([row])
        where = cut.forces.where(cut.rows[row])
        yield Flexure(
            length,
            system,
            where,
            cut.forces,
            cut.rows[one],
            np.array([0.5]),
            cut.M[one],
            cut.N[one],
            lambda shares, _, shape=cut.shape: [shape] * len(shares),
            cut.point[row],
            True,
        )
    if not found and any(np.abs(cut.M).max() > 0 for cut in cuts):
        raise Unverifiable(Text("No sagging moment is given in a span between modelled supports."))
    if panels.roots:
        raise Unverifiable(Text("The deflection of its cantilevered parts is not calculated."))
