"""What each bar is for, judged from its shape and from how it lies in its host."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..bars import Bars
from ..geometry.vectors import Flags, Floats, Ints, dot, each_once, indices_by, length, unit
from ..structure import Kind
from .form import FormTable
from .shapes import BarShapes

ALONG = float(np.cos(np.radians(15)))
# Side bars are further than this from the main bars above or below them.
_LAYER_STEP = 120.0


class Role(IntEnum):
    # Along a beam or column, or in the plane of a plate.
    MAIN = 0
    # Stands out of a plate, into the member above or beside it.
    STARTER = 1
    # Across a beam's or column's axis (closed, open, a tie, a helix), or through a plate's thickness.
    LINK = 2
    # A U round an edge or an end, its legs along the main bars.
    U_BAR = 3
    # Along the side face of a beam, away from top and bottom.
    SIDE = 4
    # Chairs, spacers, lattices, loops, and whatever a user calls secondary.
    SECONDARY = 5


def roles(shapes: BarShapes, host: Ints, forms: FormTable) -> Ints:
    role, linear = np.full(len(host), Role.MAIN.value), forms.linear[host]
    role[host < 0] = _by_shape_alone(shapes, np.flatnonzero(host < 0))
    low, high, aligned = _lie_in_hosts(shapes.bars, host, forms)
    for judge, own in ((_in_linear, np.flatnonzero(linear)), (_in_plate, np.flatnonzero(~linear & (host >= 0)))):
        role[own] = judge(shapes, own, host[own], forms, low[own], high[own], aligned[own])
    return role


def _by_shape_alone(shapes: BarShapes, own: Ints) -> Ints:
    back = length(shapes.hairpin_back[own])
    narrow_u = (back > 0) & (back < 2 * shapes.bars.chord[shapes.bars.first_segment[own]])
    return np.select(
        [shapes.closed[own] | shapes.helix[own], narrow_u, shapes.turning[own] > 260],
        [Role.LINK, Role.U_BAR, Role.SECONDARY],
        Role.MAIN,
    )


def _lie_in_hosts(bars: Bars, host: Ints, forms: FormTable) -> tuple[Floats, Floats, Floats]:
    """Per bar, its box in its host's frame, and its length along the host's axis or, in a plate, in its plane."""
    (low, high), aligned = np.zeros((2, len(bars), 3)), np.zeros(len(bars))
    for member, own in indices_by(host).items():
        segments, counts, axes = bars.segments_of(own), bars.segment_count[own], forms.axes[member]
        corners, firsts = axes @ bars.start.take(segments, 0).T, counts.cumsum() - counts
        low[own], high[own] = np.minimum.reduceat(corners, firsts, 1).T, np.maximum.reduceat(corners, firsts, 1).T
        slant = np.abs(bars.direction.take(segments, 0) @ axes[0 if forms.linear[member] else 2])
        wanted = slant > ALONG if forms.linear[member] else slant < 0.26
        aligned[own] = np.add.reduceat(bars.path[segments] * wanted, firsts)
    last, shift = forms.local(host, bars.end[bars.first_segment[1:] - 1]), np.vecdot(forms.axes, forms.origin[:, None])
    return np.minimum(low - shift[host], last), np.maximum(high - shift[host], last), aligned


def _in_linear(
    shapes: BarShapes, own: Ints, host: Ints, forms: FormTable, low: Floats, high: Floats, axial: Floats
) -> Ints:
    bars, extent, size = shapes.bars, high - low, forms.size[host]
    runs_along = (axial > 0.25 * bars.length[own]) | (extent[:, 0] > 2 * extent[:, 1:].max(axis=1))
    back = shapes.hairpin_back[own]
    end_u = runs_along & (length(back) > 0) & (np.abs(dot(unit(back), forms.axis[host])) < 0.3)
    across = (extent[:, 1:] >= np.minimum(0.35 * size[:, 1:], 250)).any(axis=1)
    # A link may rise into the slab on top of a beam, but a bar that runs out sideways belongs to that slab.
    within_sides = np.maximum(-low[:, 1], high[:, 1]) < size[:, 1] / 2 + 60
    from_faces = size[:, 2] / 2 - np.maximum(-low[:, 2], high[:, 2])
    side = forms.of_kind(Kind.BEAM)[host] & (from_faces > np.maximum(150, 0.25 * size[:, 2]))
    level, outer, rows_of = (low + high)[:, 2] / 2, runs_along & ~side & ~end_u, indices_by(host)
    for beam in each_once(host[side & runs_along]).tolist():
        rows = rows_of[beam]
        side[rows] &= ~_inner_layer(bars.diameter[own[rows]], level[rows], outer[rows], side[rows])
    return np.select(
        [
            shapes.helix[own] | (shapes.closed[own] & (extent[:, 0] < 1500)),
            end_u,
            runs_along & side,
            runs_along,
            shapes.closed[own] | (across & within_sides),
        ],
        [Role.LINK, Role.U_BAR, Role.SIDE, Role.MAIN, Role.LINK],
        Role.SECONDARY,
    )


def _inner_layer(diameter: Floats, level: Floats, outer: Flags, inner: Flags) -> Flags:
    """Which `inner` bars are main all the same: as thick as the thickest `outer` ones and next to them, or alone."""
    thickest = diameter[outer].max(initial=16.0)
    if not (outer.any() and inner.any()):
        return inner & (diameter > thickest - 0.5)
    levels = each_once(np.round(level[outer & (diameter > thickest - 0.5)]))
    step = np.abs(level[:, None] - levels).min(axis=1, initial=np.inf)
    return inner & (diameter > thickest - 0.5) & (step <= max(_LAYER_STEP, 4 * thickest))


def _in_plate(
    shapes: BarShapes, own: Ints, host: Ints, forms: FormTable, low: Floats, high: Floats, lying: Floats
) -> Ints:
    bars, extent, thickness, normal = shapes.bars, high - low, forms.size[host, 2], forms.normal[host]
    in_plane = lying / bars.length[own]
    plan = extent[:, :2].max(axis=1)
    standing = np.abs(dot(bars.direction[shapes.longest[own]], normal)) > 0.5
    sticks_out = np.maximum(-low[:, 2], high[:, 2]) > thickness / 2 + 50
    back = shapes.hairpin_back[own]
    edge_u = (length(back) > 0) & (np.abs(dot(unit(back), normal)) > 0.7) & ~standing
    long_loop = (np.abs(dot(shapes.normal[own], normal)) < 0.5) & (plan > np.maximum(6 * thickness, 1500))
    through = extent[:, 2] > 0.3 * thickness
    short = plan < np.where(shapes.turning[own] > 260, 4 * thickness, 1.0 * extent[:, 2] + 25 * bars.diameter[own])
    lattice = (shapes.turning[own] > 700) & (in_plane < 0.5)
    # In a thin plate, the tails of a C or Z link are longer than its leg.
    tails_only = bars.chord[shapes.longest[own]] <= np.maximum(13 * bars.diameter[own], 100)
    return np.select(
        [
            shapes.helix[own] | (shapes.closed[own] & ~long_loop),
            standing & sticks_out,
            edge_u & ~tails_only,
            lattice | (through & short & ~shapes.flat[own]),
            through & short & ~sticks_out & (standing | tails_only | (shapes.turning[own] > 260)),
        ],
        [Role.LINK, Role.STARTER, Role.U_BAR, Role.SECONDARY, Role.LINK],
        Role.MAIN,
    )


def running_legs(shapes: BarShapes, role: Ints, host: Ints, forms: FormTable) -> Flags:
    """Per segment: a leg that carries force along a member, unlike a link's leg, a hook's tail or the back of a U."""
    bars = shapes.bars
    legs = bars.segments_of(np.flatnonzero((role != Role.LINK) & (role != Role.SECONDARY)))
    legs = legs[shapes.straight[legs]]
    bar, chord, direction = bars.bar_of[legs], bars.chord[legs], bars.direction[legs]
    longest, diameters, member = shapes.longest[bar], chord / bars.diameter[bar], host[bar]
    with_longest = dot(direction, bars.direction[longest])

    in_plate = (chord >= 0.6 * bars.chord[longest]) | (with_longest > ALONG) | (diameters >= 25)
    standing = np.abs(dot(direction, forms.normal[member])) > 0.9
    in_plate &= ~(standing & (chord < forms.size[member, 2]))
    axial = np.abs(dot(direction, forms.axis[member])) > ALONG
    hook_tail = (with_longest < -ALONG) & (diameters < 25)
    leaves = (diameters >= 40) & (chord > forms.size[:, 1:].max(axis=1)[member])
    outermost = (legs == bars.first_segment[bar]) | (legs == bars.first_segment[bar + 1] - 1)
    running = np.zeros(len(bars.start), dtype=bool)
    running[legs] = np.select(
        [role[bar] == Role.U_BAR, role[bar] == Role.STARTER, forms.linear[member]],
        [outermost, np.abs(with_longest) > ALONG, (axial & ~hook_tail) | leaves],
        in_plate,
    )
    return running
