"""Which gaps in a plate's layers are pitches, and which layers are main ones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ....checks.frozen import frozen
from ...geometry.vectors import Flags, Floats, Ints, each_once, is_in
from .gaps import EDGE_STRIP, Gaps
from .layers import Layer, Layers, Side
from .plate import median, turned

# How far trimming bars may reach past their opening.
_TRIMMER_REACH = 1500.0
# A layer that covers this share of a plate is meant to cover all of it.
_GENERAL = 0.4


@frozen
class Pitches:
    layer: Layer
    gaps: Gaps

    def bars(self, rows: Ints) -> Ints:
        legs = np.concatenate([self.gaps.before[rows], self.gaps.after[rows]])
        return each_once(self.layer.legs.bar[legs[legs >= 0]])


def slab_pitches(layer: Layer, layers: Layers, mid_span: Floats) -> Pitches:
    """Top steel may lie in patches, but the bottom mesh must be whole on the sections through `mid_span`."""
    chosen = _in_mesh(layer, layers)
    if layer.side is not Side.TOP and layer.coverage >= _GENERAL and len(mid_span):
        met, gaps = layer.at(mid_span), layer.gaps
        chosen |= gaps.closed & is_in(gaps.station * 1e7 + gaps.low, met.station * 1e7 + met.low) & _main(layer)
        chosen |= is_in(gaps.station, met.station) & _bare_strips(layer, layers)
    return Pitches(layer, layer.gaps[chosen & ~_between_trimmers(layer)])


def wall_pitches(layer: Layer, layers: Layers) -> Pitches:
    """A wall's mesh must be whole everywhere, so a wide strip without bars beside an edge counts too."""
    gaps, chosen = layer.gaps, _in_mesh(layer, layers)
    if layer.coverage >= _GENERAL and len(layers.of(layer.side, layer.direction)) == 1:
        beside_edge = ((gaps.before < 0) != (gaps.after < 0)) & (gaps.width > EDGE_STRIP)
        chosen |= (gaps.closed & _main(layer)) | beside_edge
    return Pitches(layer, gaps[chosen & ~_between_trimmers(layer)])


def _bare_strips(layer: Layer, layers: Layers) -> Flags:
    """Per gap: a wide strip beside an edge, where the mesh has its crossing bars and none of this direction."""
    gaps = layer.gaps
    bare = ((gaps.before < 0) != (gaps.after < 0)) & (gaps.width > 2 * EDGE_STRIP)
    others = [other for other in layers.of(layer.side) if other is not layer]
    if not bare.any() or len(others) != 1 or others[0].runs_along(layer.direction):
        return np.zeros(len(gaps), dtype=bool)
    bare[bare] = _bridged(layer, replace(gaps[bare], low=gaps.low[bare] + 100, high=gaps.high[bare] - 100), others[0])
    return bare


def _main(layer: Layer) -> Flags:
    return layer.legs.main[layer.gaps.before] | layer.legs.main[layer.gaps.after]


def _in_mesh(layer: Layer, layers: Layers) -> Flags:
    """Gaps within a mesh, as against those between two patches of steel or two groups of edge bars."""
    gaps, meshed = layer.gaps, layer.meshed
    if not meshed.any():
        return meshed.copy()
    row = np.cumsum(~meshed)
    neighbours = np.bincount(row, meshed)[row]
    # Bars laid side by side make gaps that say nothing of the usual pitch.
    widths = gaps.width[meshed]
    usual = median(widths[widths > 60]) if (widths > 60).any() else 60.0
    chosen = meshed & (gaps.width <= 1.5 * usual) & (neighbours >= 2)
    odd = np.flatnonzero(meshed & ~chosen & (neighbours >= 4))
    if not len(odd):
        return chosen
    crossing = [other for other in layers.of(layer.side) if not other.runs_along(layer.direction)]
    if any(other.coverage > 0.05 for other in crossing):
        chosen[odd] = np.any([_bridged(layer, gaps[odd], other) for other in crossing], axis=0)
    else:
        chosen[odd] = gaps.width[odd] <= 4 * usual
    return chosen


def _bridged(layer: Layer, gaps: Gaps, other: Layer) -> Flags:
    """Per gap: the bars of another layer run right across it, one of them near its section."""
    a, b = (ends[other.legs.main, :2] @ other.axes @ layer.axes.T for ends in (other.legs.start, other.legs.end))
    low, high = np.minimum(a, b), np.maximum(a, b)
    station = gaps.station[:, None]
    near = (low[:, 0] - EDGE_STRIP < station) & (station < high[:, 0] + EDGE_STRIP)
    across = (low[:, 1] < gaps.low[:, None] + 50) & (high[:, 1] > gaps.high[:, None] - 50)
    return (near & across).sum(axis=1) > 0


def _between_trimmers(layer: Layer) -> Flags:
    """Per gap: in line with an opening and near it, with no bar that the opening cuts going on beyond."""
    gaps, found = layer.gaps, np.zeros(len(layer.gaps), dtype=bool)
    for opening in layer.field.plate.openings:
        start, low, end, high = shapely.bounds(turned(opening, layer.axes))
        near = (gaps.station > start - _TRIMMER_REACH) & (gaps.station < end + _TRIMMER_REACH)
        spans_it = (gaps.low < low + 1) & (gaps.high > high - 1) & (gaps.width < high - low + EDGE_STRIP)
        found |= near & spans_it
    return found


def are_main(pitches: Pitches, layers: Layers) -> Flags:
    """Per gap: its layer has the most steel at its face, there or throughout."""
    layer, own = pitches.layer, pitches.gaps.steel
    others = [other for other in layers.of(layer.side) if other is not layer and other.coverage > 0.05]
    if not others:
        return np.ones(len(own), dtype=bool)
    points = layer.middles(pitches.gaps)
    there = np.max([np.nan_to_num(other.at(points).steel) for other in others], axis=0)
    usual = max(other.usual_steel for other in others)
    if layer.usual_steel >= 0.995 * usual:
        # Top bars change roles from one support to the next.
        return (there <= 2 * own) | (layer.side is not Side.TOP)
    return (own > there) & (own >= 0.995 * usual)
