"""What each bar is for, judged from its shape and from how it lies in its host."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..geometry.vectors import Flags, Floats, Ints, dot, each_once, indices_by, length, unit
from ..structure import Kind, Structure
from .form import Form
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


def roles(structure: Structure, shapes: BarShapes, host: Ints, forms: dict[int, Form]) -> Ints:
    role = np.full(len(host), Role.MAIN.value)
    for member, own in indices_by(host).items():
        if member < 0:
            role[own] = _by_shape_alone(shapes, own)
        elif forms[member].linear:
            role[own] = _in_linear(shapes, own, forms[member], structure.concrete[member].kind)
        else:
            role[own] = _in_plate(shapes, own, forms[member])
    return role


def _by_shape_alone(shapes: BarShapes, own: Ints) -> Ints:
    back = length(shapes.hairpin_back[own])
    narrow_u = (back > 0) & (back < 2 * shapes.bars.chord[shapes.bars.first_segment[own]])
    return np.select(
        [shapes.closed[own] | shapes.helix[own], narrow_u, shapes.turning[own] > 260],
        [Role.LINK, Role.U_BAR, Role.SECONDARY],
        Role.MAIN,
    )


def _local_extents(shapes: BarShapes, own: Ints, form: Form) -> tuple[Floats, Floats]:
    bars = shapes.bars
    segments, counts = bars.segments_of(own), np.diff(bars.first_segment)[own]
    a, b = form.frame.local(bars.start[segments]), form.frame.local(bars.end[segments])
    firsts = np.cumsum(counts) - counts
    return np.minimum.reduceat(np.minimum(a, b), firsts), np.maximum.reduceat(np.maximum(a, b), firsts)


def _length_where(shapes: BarShapes, own: Ints, wanted: Flags, segments: Ints) -> Floats:
    bars = shapes.bars
    return np.bincount(np.searchsorted(own, bars.bar_of[segments]), bars.path[segments] * wanted, len(own))


def _in_linear(shapes: BarShapes, own: Ints, form: Form, kind: Kind) -> Ints:
    bars = shapes.bars
    low, high = _local_extents(shapes, own, form)
    extent, segments = high - low, bars.segments_of(own)
    axial = _length_where(shapes, own, np.abs(bars.direction[segments] @ form.axis) > ALONG, segments)
    runs_along = (axial > 0.25 * bars.length[own]) | (extent[:, 0] > 2 * extent[:, 1:].max(axis=1))
    back = shapes.hairpin_back[own]
    end_u = runs_along & (length(back) > 0) & (np.abs(unit(back) @ form.axis) < 0.3)
    across = (extent[:, 1:] >= np.minimum(0.35 * form.size[1:], 250)).any(axis=1)
    # A link may rise into the slab on top of a beam, but a bar that runs out sideways belongs to that slab.
    within_sides = np.maximum(-low[:, 1], high[:, 1]) < form.size[1] / 2 + 60
    half_depth = form.size[2] / 2
    from_faces = half_depth - np.maximum(-low[:, 2], high[:, 2])
    side = (kind is Kind.BEAM) & (from_faces > max(150, 0.25 * form.size[2]))
    side &= ~_inner_layer(bars.diameter[own], (low + high)[:, 2] / 2, runs_along & ~side & ~end_u, side)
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


def _in_plate(shapes: BarShapes, own: Ints, form: Form) -> Ints:
    bars = shapes.bars
    low, high = _local_extents(shapes, own, form)
    extent, thickness, segments = high - low, form.size[2], bars.segments_of(own)
    lying = np.abs(bars.direction[segments] @ form.normal) < 0.26
    in_plane = _length_where(shapes, own, lying, segments) / bars.length[own]
    plan = extent[:, :2].max(axis=1)
    standing = np.abs(bars.direction[shapes.longest[own]] @ form.normal) > 0.5
    sticks_out = np.maximum(-low[:, 2], high[:, 2]) > thickness / 2 + 50
    back = shapes.hairpin_back[own]
    edge_u = (length(back) > 0) & (np.abs(unit(back) @ form.normal) > 0.7) & ~standing
    long_loop = (np.abs(shapes.normal[own] @ form.normal) < 0.5) & (plan > max(6 * thickness, 1500))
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


def running_legs(shapes: BarShapes, role: Ints, host: Ints, forms: dict[int, Form]) -> Flags:
    """Per segment: a leg that carries force along a member, unlike a link's leg, a hook's tail or the back of a U."""
    bars = shapes.bars
    bar = bars.bar_of
    longest = shapes.longest[bar]
    diameters = bars.chord / bars.diameter[bar]
    with_longest = dot(bars.direction, bars.direction[longest])
    major = bars.chord >= 0.6 * bars.chord[longest]
    running = major | (with_longest > ALONG) | (diameters >= 25)
    for member, own in indices_by(host).items():
        if member >= 0:
            segments, form = bars.segments_of(own), forms[member]
            if form.linear:
                axial = np.abs(bars.direction[segments] @ form.axis) > ALONG
                hook_tail = (with_longest[segments] < -ALONG) & (diameters[segments] < 25)
                leaves = diameters[segments] >= 40
                leaves &= bars.chord[segments] > form.size[1:].max()
                running[segments] = (axial & ~hook_tail) | leaves
            else:
                standing = np.abs(bars.direction[segments] @ form.normal) > 0.9
                running[segments] &= ~(standing & (bars.chord[segments] < form.size[2]))
    outermost = (np.arange(len(bar)) == bars.first_segment[bar]) | (
        np.arange(len(bar)) == bars.first_segment[bar + 1] - 1
    )
    running = np.where(role[bar] == Role.STARTER, np.abs(with_longest) > ALONG, running)
    running = np.where(role[bar] == Role.U_BAR, outermost, running)
    return running & shapes.straight & (role[bar] != Role.LINK) & (role[bar] != Role.SECONDARY)
