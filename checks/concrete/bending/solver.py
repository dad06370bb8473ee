"""Finds the failure plane that balances an axial force, for many forces and directions at once."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...frozen import frozen
from .one_angle import COARSE, OneAngle, Plane
from .section import Array, ReinforcedSection, Turned

# Failure planes, closest where the compressed zone is shallow and the moment changes fastest.
_PLANES = np.r_[0, 0.2, 0.24, 0.249, 0.25, 0.4, 0.55, 0.7, 0.85, 1 + np.linspace(0, 1, 25) ** 1.7, 2.15, 2.35, 2.6, 3]
_COARSE = np.array(COARSE)
_DIRECTIONS = 32
# Up to so many rows are quicker one by one than as arrays.
_FEW = 4


def _root(error: Callable[[Array], Array], a: Array, b: Array, fa: Array, fb: Array, tolerance: Array | float) -> Array:
    """Regula falsi with the Anderson-Björck step, on brackets that each hold a root.

    The root that it returns is the last that `error` was called with.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(80):
            moves = (np.abs(fb) > tolerance) & (fb != fa)
            c = np.where(moves, b - fb * (b - a) / (fb - fa), b)
            fc = error(c)
            if ((np.abs(fc) <= tolerance) | (np.abs(b - a) < 1e-11) | ~moves).all():
                return c
            crossed, shrink = fc * fb < 0, 1 - fc / fb
            a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * np.where(shrink > 0.05, shrink, 0.5))
            b, fb = c, fc
    return b


def balance(section: ReinforcedSection, angles: Array, compression: Array) -> tuple[Array, Array]:
    """Per angle of the compressed side: the plane that carries a compression, and its moment."""
    if not 0 < len(angles) <= _FEW:
        return balance_together(section, angles, compression)
    found = []
    for angle, force in zip(angles.tolist(), np.broadcast_to(compression, angles.shape).tolist(), strict=True):
        turned = OneAngle(section, angle)
        plane = turned.balanced(force)
        found.append((plane.number, *turned.moment(plane)))
    rows = np.array(found)
    return rows[:, 0], rows[:, 1:]


def balance_together(section: ReinforcedSection, angles: Array, compression: Array) -> tuple[Array, Array]:
    turned, rows = Turned(section, angles), np.arange(len(angles))
    target = np.clip(compression, -section.tension_limit, section.compression_limit)[:, None]
    excess = turned.stressed(np.broadcast_to(_COARSE, (len(angles), len(_COARSE)))).N - target
    enough = excess[:, 1:] >= 0
    enough[:, -1] = True
    below = enough.argmax(axis=1)
    tried = []

    def error(planes: Array) -> Array:
        tried.append(turned.stressed(planes[:, None]))
        return (tried[-1].N - target)[:, 0]

    scale = section.tension_limit + np.abs(target[:, 0]) + 1e-4 * section.compression_limit
    planes = _root(
        error, _COARSE[below], _COARSE[below + 1], excess[rows, below], excess[rows, below + 1], 1e-6 * scale
    )
    return planes, turned.moments(tried[-1])[:, 0]


@frozen
class Limits:
    """Per row, the moment in one direction at which the section fails: NaN where it has none at that axial force."""

    moment: Array
    angle: Array
    plane: Array


@frozen
class Resistance:
    """What a section resists. With `held`, a slab keeps its neutral axis square to the moment."""

    section: ReinforcedSection
    held: bool = False

    def limits(self, compression: Array, direction: Array) -> Limits:
        """Exactly. `direction` holds unit vectors; the least moment is the negative of the limit for its opposite."""
        angle = np.arctan2(direction[:, 1], direction[:, 0])
        plane, moment = balance(self.section, angle, compression)
        tolerance = 2e-4 * np.hypot(*moment.T) + 1e-7 * self._moment_scale
        skew = np.abs(_left_of(direction, moment)) > tolerance
        skew = np.flatnonzero(skew & ~self._square(direction))
        if len(skew):
            angle[skew], plane[skew], moment[skew] = self._turn(compression[skew], direction[skew], tolerance[skew])
        return Limits(np.where(self.carries(compression), (moment * direction).sum(axis=1), np.nan), angle, plane)

    def failure(self, compression: float, direction: Array) -> tuple[OneAngle, Plane] | None:
        """As `limits`, for one row: how the section fails, if it has a moment in that direction."""
        y, z = direction.tolist()
        turned = OneAngle(self.section, math.atan2(z, y))
        plane = turned.balanced(compression)
        M_y, M_z = turned.moment(plane)
        tolerance = 2e-4 * math.hypot(M_y, M_z) + 1e-7 * self._moment_scale
        if abs(y * M_z - z * M_y) > tolerance and not (self.held and abs(y) < 1e-9):
            angle, number, moment = self._turn(np.array([compression]), direction[None], np.array([tolerance]))
            if np.isnan(moment).any():
                return None
            turned = OneAngle(self.section, angle.item())
            plane = turned.stressed(number.item())
        return (turned, plane) if self.carries(compression) else None

    def bounds(self, compression: Array, direction: Array) -> tuple[Array, Array]:
        """The least and the greatest moment; the least only where it may lie above zero."""
        high, (low, rough) = self.limits(compression, direction).moment, self.estimates(compression, direction)
        if len(rows := np.flatnonzero(~(low < -0.05 * np.abs(rough)) & ~np.isnan(high))):
            low[rows] = -self.limits(compression[rows], -direction[rows]).moment
        return low, high

    def depths(self, direction: Array) -> tuple[float, float] | None:
        """At failure in pure bending: the depth of the neutral axis, and that of the stretched bars' force."""
        limits = self.limits(np.zeros(1), direction[None])
        return self.depths_at(limits.angle, limits.plane)

    def depths_at(self, angle: Array, plane: Array) -> tuple[float, float] | None:
        """As `depths`, for one failure plane that is known."""
        turned = Turned(self.section, angle)
        stressed = turned.stressed(plane[:, None])
        depth = (turned.top - turned.bar_v[0])[0]
        pulls = np.maximum(-stressed.bar_force[0, 0], 0) * (depth > 0.4 * turned.depth.item())
        if not pulls.sum() > 0:
            return None
        return (stressed.eps_top / stressed.curvature).item(), float(pulls @ depth / pulls.sum())

    def carries(self, compression: Array | float) -> Array:
        slack = 1 + 1e-9
        least, most = -slack * self.section.tension_limit, slack * self.section.compression_limit
        return np.logical_and(compression >= least, compression <= most)

    def estimates(self, compression: Array, direction: Array) -> tuple[Array, Array]:
        """The least and the greatest moment, from a table of failure planes: a little on the safe side."""
        low, high = np.full((2, len(compression)), np.nan)
        square = self._square(direction) | (self._mirrored & (np.abs(direction[:, ::-1]) < 1e-9)).any(axis=1)
        for axis in (0, 1):
            if len(rows := np.flatnonzero(square & (np.abs(direction[:, axis]) > 0.5))):
                ends = _interpolated(self._square_table, compression[rows], [axis, axis + 2])[..., axis]
                low[rows], high[rows] = np.sort(ends * direction[rows, axis, None], axis=1).T
        if len(rows := np.flatnonzero(~square)):
            ring = _interpolated(self._table, compression[rows], range(_DIRECTIONS))
            low[rows], high[rows] = -_exit(ring, -direction[rows])[1], _exit(ring, direction[rows])[1]
        outside = ~self.carries(compression)
        return np.where(outside, np.nan, low), np.where(outside, np.nan, high)

    def _square(self, direction: Array) -> Array:
        return self.held & (np.abs(direction[:, 0]) < 1e-9)

    @cached_property
    def _mirrored(self) -> Array:
        """Whether the section is symmetrical for bending towards y, and towards z."""
        sideways = np.abs(self._square_table[1][[0, 1], :, [1, 0]]).max(axis=1)
        return sideways < 1e-5 * self._moment_scale

    @cached_property
    def _moment_scale(self) -> float:
        return self.section.compression_limit * min(self.section.shape.size.tolist())

    @cached_property
    def _angles(self) -> Array:
        """Evenly spread once the section is squeezed to a square."""
        even, (width, depth) = np.arange(_DIRECTIONS) * 2 * np.pi / _DIRECTIONS, self.section.shape.size
        return np.unwrap(np.arctan2(width * np.sin(even), depth * np.cos(even)))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        return self._tabulate(self._angles)

    @cached_property
    def _square_table(self) -> tuple[Array, Array]:
        return self._tabulate(np.arange(4) * np.pi / 2)

    def _tabulate(self, angles: Array) -> tuple[Array, Array]:
        turned = Turned(self.section, angles)
        stressed = turned.stressed(np.broadcast_to(_PLANES, (len(angles), len(_PLANES))))
        return np.maximum.accumulate(stressed.N, axis=1), turned.moments(stressed)

    def _turn(self, compression: Array, direction: Array, tolerance: Array) -> tuple[Array, Array, Array]:
        """Turns the neutral axis until the resisting moment points in the direction."""
        side = _exit(_interpolated(self._table, compression, range(_DIRECTIONS)), direction)[0]
        # The table is not exact, so the angles beside its bracket are tried too.
        tried = side[:, None] + np.arange(-1, 3)
        angles = self._angles[tried % _DIRECTIONS] + 2 * np.pi * (tried // _DIRECTIONS)
        moments = balance(self.section, angles.ravel(), np.repeat(compression, 4))[1].reshape(-1, 4, 2)
        left = _left_of(direction[:, None], moments)
        crosses = (left[:, :-1] <= 0) & (left[:, 1:] >= 0)
        found, first, rows = np.asarray(crosses.any(axis=1)), crosses.argmax(axis=1), np.arange(len(side))
        last = []

        def error(angle: Array) -> Array:
            last[:] = balance(self.section, angle, compression)
            return _left_of(direction, last[1])

        ends = (each[rows, first + step] for each in (angles, left) for step in (0, 1))
        angle = _root(error, *ends, tolerance=np.where(found, tolerance, np.inf))
        return angle, last[0], np.where(found[:, None], last[1], np.nan)


def _left_of(direction: Array, moment: Array) -> Array:
    return direction[..., 0] * moment[..., 1] - direction[..., 1] * moment[..., 0]


def _interpolated(table: tuple[Array, Array], compression: Array, angles: range | list[int]) -> Array:
    """(rows, angles, 2)."""
    forces, moments = table[0], table[1] @ np.array([1, 1j])
    found = np.stack([np.interp(compression, forces[angle], moments[angle]) for angle in angles], axis=1)
    return found.view(float).reshape(len(compression), -1, 2)


def _exit(ring: Array, direction: Array) -> tuple[Array, Array]:
    """Per row, the side through which a line from the origin leaves a ring of moments, and how far along; or NaN."""
    left, ahead = _left_of(direction[:, None], ring), (ring * direction[:, None]).sum(axis=2)
    next_left, next_ahead = np.roll(left, -1, axis=1), np.roll(ahead, -1, axis=1)
    crosses: Array = (left <= 0) & (next_left > 0)
    reach = np.where(crosses, ahead + (next_ahead - ahead) * left / np.where(crosses, left - next_left, 1), -np.inf)
    side = reach.argmax(axis=1)
    return side, np.where(crosses.any(axis=1), reach.max(axis=1), np.nan)


def directions_of(moments: Array) -> tuple[Array, Array]:
    """The size of each moment and its unit vector; towards z where it is nothing."""
    size = np.hypot(moments[:, 0], moments[:, 1])
    return size, np.where(size[:, None] > 0, moments / np.maximum(size, 1e-300)[:, None], (0.0, 1.0))


def usage(section: ReinforcedSection, compression: Array, size: Array, low: Array, high: Array) -> Array:
    """Ranks rows: M_Ed/M_Rd where that means something, and above 1 for all that fail."""
    axial = np.maximum(compression / section.compression_limit, -compression / max(section.tension_limit, 1.0))
    slack = 1e-7 * section.compression_limit * float(section.shape.size.min())
    with np.errstate(invalid="ignore"):
        holds = (size >= low - slack) & (size <= high + slack)
        # Rows without a moment are ranked by their axial force.
        ratio = np.where(size > 0, size / np.maximum(high, slack), 0.0) + 1e-6 * axial
        found = np.where(holds, np.minimum(ratio, 1), np.where((size > high) & (ratio > 1), ratio, 1.001 + axial))
    return np.where((compression == 0) & (size == 0), 0.0, found)
