"""The distinct sections of a beam or column at many stations, each with its effective flange and anchored bars."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field
from functools import cached_property
from typing import Any

import numpy as np

from ....checks.concrete.bending.analysis import SPAN_SHARES, overhangs
from ....checks.concrete.bending.section import Shape
from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints
from ..lines.beam_spans import Action, BeamSpan
from ..lines.flanges import Flanges, Wings
from ..lines.lengthwise import Lengthwise
from ..lines.linear import Linear
from ..lines.outline import Outline
from .anchored import AnchoredLinear
from .flanged import Concrete, flanged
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
    _shapes: dict[object, tuple[Concrete, Floats]] = field(default_factory=dict, init=False, repr=False)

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
        x, hogging = x.round(1), hogging & (flanges is not None)
        firsts, place_of = _distinct(list(zip(x.tolist(), hogging.tolist(), strict=True)))
        x, hogging = self.anchored.clear_of_couplers(x[firsts]), hogging[firsts]
        present = bars.present(x)
        # The slab's bars help against hogging alone.
        present[~hogging, len(self.linear.bars) :] = False
        place, piece = present.nonzero()
        start, step = bars.start.take(piece, 0), bars.step.take(piece, 0)
        part = (x[place] - start[:, 0]) / step[:, 0]
        holds = self._pieces.holds(piece, part, self.anchored.open_ends(bars.bar[piece]))
        points = start[:, 1:] + part[:, None] * step[:, 1:]

        marks = [0 * x if self.linear.prismatic else np.rint(x / _SAME_OUTLINE)]
        wings, l_0 = None, 0 * x
        if flanges is not None:
            span = np.minimum(np.array([each.span.end for each in self.spans]).searchsorted(x), len(self.spans) - 1)
            wings, l_0 = flanges.wings(x), self._zero_moments[span, hogging.astype(int)]
            marks += [l_0, *overhangs(wings.width, l_0[:, None]).T.round(-1), *wings.low.T, *wings.high.T]
        bounds = place.searchsorted(np.arange(len(x) + 1)).tolist()

        def sections(materials: Materials, at_best: bool) -> tuple[list[Cut], Ints]:
            pulled, pressed = (stepped(holds.shares(materials, pressed=p, at_best=at_best)) for p in (False, True))
            firsts, cut_of = [0], np.zeros(1, dtype=int)
            if len(x) > 1:
                # Stations with equal sums of scrambled marks have the same bars, shares and concrete.
                of_bars = _scrambled([piece + 1.0, pulled, pressed, *np.rint(points.T / 3)])
                firsts, cut_of = _distinct((np.bincount(place, of_bars, len(x)) + _scrambled(marks)).round(9).tolist())
            cuts = []
            for first in firsts:
                own = self.linear.outline(station := float(x[first])) or self.linear.section(station).outline
                wing, l = None if wings is None else wings[np.array(first)], float(l_0[first])
                b_i = None if wing is None else self._free_widths(own, wing)
                concrete, origin = self._concrete(own, wing, b_i, l)
                begin, end = bounds[first : first + 2]
                rows = begin + concrete.holds(points[begin:end]).nonzero()[0]
                drawn = bars.area[piece[rows]]
                steel = points.take(rows, 0) - origin, drawn * pulled[rows], drawn * pressed[rows], drawn
                flange = (float(flanges.faces[1] - flanges.faces[0]), l, b_i) if flanges and b_i is not None else None
                held = wing is not None and any(wing.width.tolist())
                cuts.append(Cut(station, concrete.shape, bars.bar[piece[rows]], *steel, flange, held))
            return cuts, cut_of[place_of]

        return sections

    def _free_widths(self, own: Outline, wing: Wings) -> Floats | None:
        """b_i of each side: the slab's, or else that of the beam's own flange. None if there is neither."""
        assert self.flanges is not None
        b_i = wing.width
        if self.flanges.one_web and not own.convex:
            beyond = (own.bounds[:, 0] - self.flanges.faces) * (-1, 1)
            b_i = np.maximum(b_i, np.where(beyond > 1, beyond, 0))
        return b_i if any(b_i.tolist()) else None

    def _concrete(self, own: Outline, wing: Wings | None, b_i: Floats | None, l_0: float) -> tuple[Concrete, Floats]:
        """Its shape is moved to lie about the second value, the centroid of `own`."""
        columns = () if wing is None else (wing.begin, wing.width, wing.low, wing.high)
        if (key := (own, l_0, *(column.tobytes() for column in columns))) not in self._shapes:
            shape, holds = Shape(*own.edges), own.holds
            origin = own.centre if own.box else shape.centroid
            if wing is not None and self.flanges is not None and b_i is not None:
                shape, holds = flanged(own, wing, self.flanges.faces, overhangs(b_i, np.array(l_0)))
            elif own.diameter is not None and own.convex:
                shape = Shape.circle(own.diameter, 24).moved(origin)
            self._shapes[key] = Concrete(shape.moved(-origin), holds), origin
        return self._shapes[key]


def _distinct(values: list[Any]) -> tuple[list[int], Ints]:
    """Where each distinct value first stands, in rising order of value, and each value's place in that order."""
    firsts = sorted(dict(zip(values[::-1], range(len(values) - 1, -1, -1), strict=True)).items())
    place_of = {value: place for place, (value, _) in enumerate(firsts)}
    return [first for _, first in firsts], np.array([place_of[value] for value in values], dtype=int)


def _scrambled(columns: Sequence[Floats]) -> Floats:
    return np.sin(np.sqrt(np.arange(len(columns)) * 1013.0 + 523.7) @ np.array(columns, dtype=float))
