"""The distinct sections of a beam or column at many stations, each with its effective flange and anchored bars."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....checks.concrete.bending.analysis import SPAN_SHARES, overhangs
from ....checks.concrete.bending.section import Shape, shape_of
from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints
from ..embedment import HAIRLINE
from ..lines.beam_spans import Action, BeamSpan
from ..lines.flanges import Flanges, Wings
from ..lines.lengthwise import Lengthwise
from ..lines.linear import Linear
from ..lines.outline import Outline
from .anchored import AnchoredLinear
from .holds import HeldPieces, stepped

# Stations this near to each other share the outline of a member that is not prismatic.
_SAME_OUTLINE = 50.0


@frozen
class Cut:
    """`shape` and `points` are about the centroid of the member's own outline."""

    x: float
    shape: Shape
    bars: Ints
    points: Floats
    # The anchored area of each bar, in tension and in compression.
    pulled: Floats
    pressed: Floats
    drawn: Floats
    # Of a flanged beam: the web's width, l_0, and b_i of each side.
    flange: tuple[float, float, Floats] | None
    # A slab keeps it from bending sideways.
    held: bool


@frozen
class Cuts:
    """`spans` are given for a beam only."""

    anchored: AnchoredLinear
    spans: Sequence[BeamSpan] = ()
    _shapes: dict[object, tuple[BaseGeometry, Floats, Shape]] = field(default_factory=dict, init=False, repr=False)

    @property
    def linear(self) -> Linear:
        return self.anchored.linear

    @cached_property
    def flanges(self) -> Flanges | None:
        if not self.spans:
            return None
        flanges = Flanges(self.linear, max(self.spans, key=lambda span: round(span.length)).middle.outline)
        return flanges if flanges.slabs or (flanges.one_web and not flanges.outline.convex) else None

    @cached_property
    def bars(self) -> Lengthwise:
        """The member's, then those of the slabs beside it."""
        own = self.linear.bars
        if self.flanges is None or not self.flanges.slabs:
            return own
        return own.followed_by(self.flanges.slab_bars(0.2 * float(self._zero_moments[:, 1].max())))

    @cached_property
    def _pieces(self) -> HeldPieces:
        return self.anchored.pieces(self.bars)

    @cached_property
    def _zero_moments(self) -> Floats:
        """Per span, l_0 for sagging and for hogging. A span beyond the element is taken to be as long as this."""
        found = []
        for number, span in enumerate(self.spans):
            l = span.effective_length
            if span.action is Action.CANTILEVER:
                found.append((l / 2, l / 2))
            else:
                beside = [each.effective_length for each in self.spans[max(number - 1, 0) : number + 2]]
                share = list(SPAN_SHARES.values())[sum(end.inner for end in span.ends)]
                found.append((share * l, 0.15 * (l + min(beside)) if span.ends else l))
        return np.array(found)

    def at(self, x: Floats, hogging: Flags) -> Callable[[Materials, bool], tuple[list[Cut], Ints]]:
        """A function of the materials and of `at_best`, which gives the sections and each station's among them."""
        flanges, bars = self.flanges, self.bars
        places, place_of = np.unique(np.round(x, 1) + 1j * (hogging & (flanges is not None)), return_inverse=True)
        x, hogging = self.anchored.clear_of_couplers(places.real), places.imag > 0
        present = bars.present(x)
        # The slab's bars help against hogging alone.
        present[~hogging, len(self.linear.bars) :] = False
        place, piece = np.nonzero(present)
        holds = self.anchored.holds(bars, self._pieces, piece, x[place])
        part = (x[place] - bars.start[piece, 0]) / (bars.end - bars.start)[piece, 0]
        points = bars.start[piece, 1:] + part[:, None] * (bars.end - bars.start)[piece, 1:]

        marks = [0 * x if self.linear.prismatic else np.round(x / _SAME_OUTLINE)]
        wings, l_0 = None, 0 * x
        if flanges is not None:
            span = np.minimum(np.searchsorted([each.span.end for each in self.spans], x), len(self.spans) - 1)
            wings, l_0 = flanges.wings(x), self._zero_moments[span, hogging.astype(int)]
            marks += [l_0, *np.round(overhangs(wings.width, l_0[:, None]).T, -1), *wings.low.T, *wings.high.T]
        bounds = np.searchsorted(place, np.arange(len(x) + 1))

        def sections(materials: Materials, at_best: bool) -> tuple[list[Cut], Ints]:
            pulled, pressed = (stepped(holds.shares(materials, pressed=p, at_best=at_best)) for p in (False, True))
            # Stations with equal sums of scrambled marks have the same bars, shares and concrete.
            of_bars = _scrambled([piece + 1.0, pulled, pressed, *np.round(points.T / 3)])
            mark = np.round(np.bincount(place, of_bars, len(x)) + _scrambled(marks), 9)
            _, firsts, cut_of = np.unique(mark, return_index=True, return_inverse=True)
            cuts = []
            for first in firsts.tolist():
                own = self.linear.outline(station := float(x[first])) or self.linear.section(station).outline
                wing = None if wings is None else wings[np.array(first)]
                concrete, origin, shape = self._concrete(own, wing, float(l_0[first]))
                rows = np.arange(*bounds[first : first + 2])
                rows = rows[shapely.intersects_xy(concrete, points[rows, 0], points[rows, 1])]
                drawn = bars.area[piece[rows]]
                steel = points[rows] - origin, drawn * pulled[rows], drawn * pressed[rows], drawn
                flange = None
                if flanges and wing is not None and (b_i := self._free_widths(own, wing)).any():
                    flange = float(np.ptp(flanges.faces)), float(l_0[first]), b_i
                held = wing is not None and bool(wing.width.any())
                cuts.append(Cut(station, shape, bars.bar[piece[rows]], *steel, flange, held))
            return cuts, cut_of[place_of]

        return sections

    def _free_widths(self, own: Outline, wing: Wings) -> Floats:
        """b_i of each side: the slab's, or else that of the beam's own flange."""
        assert self.flanges is not None
        beyond = (own.bounds[:, 0] - self.flanges.faces) * (-1, 1)
        counts = self.flanges.one_web and not own.convex
        return np.maximum(wing.width, np.where(counts & (beyond > 1), beyond, 0))

    def _concrete(self, own: Outline, wing: Wings | None, l_0: float) -> tuple[BaseGeometry, Floats, Shape]:
        key = (
            (id(own),) if wing is None else (id(own), l_0, np.r_[wing.begin, wing.width, wing.low, wing.high].tobytes())
        )
        if key not in self._shapes:
            concrete, shape = own.shape, shape_of(own.shape)
            origin = shape.centroid
            if wing is not None and self.flanges is not None and (b_i := self._free_widths(own, wing)).any():
                concrete = _flanged(own, wing, self.flanges.faces, overhangs(b_i, np.array(l_0)))
                shape = shape_of(concrete)
            elif own.diameter is not None and own.convex:
                shape = Shape.circle(own.diameter, 24).moved(origin)
            self._shapes[key] = concrete, origin, shape.moved(-origin)
        return self._shapes[key]


def _flanged(own: Outline, wing: Wings, faces: Floats, effective: Floats) -> BaseGeometry:
    tips = faces + effective * (-1, 1)
    parts = [own.shape]
    for side, way in enumerate((-1, 1)):
        if wing.width[side] and effective[side] > wing.begin[side]:
            root = faces[side] + way * (wing.begin[side] - HAIRLINE - 1)
            parts.append(shapely.box(min(root, tips[side]), wing.low[side], max(root, tips[side]), wing.high[side]))
    left, right = np.where(effective > 0, tips, own.bounds[:, 0] + (-1, 1))
    whole = shapely.intersection(shapely.union_all(parts, grid_size=0.1), shapely.box(left, -1e6, right, 1e6))
    joined = [part for part in shapely.get_parts(whole) if part.area > 100 and part.intersects(own.shape)]
    return shapely.simplify(shapely.MultiPolygon(joined), 0.15)


def _scrambled(columns: Sequence[Floats]) -> Floats:
    return np.sin(np.sqrt(np.arange(len(columns)) * 1013.0 + 523.7) @ np.array(columns, dtype=float))
