"""A section bent about one axis, with linear materials. Depths run down from its top; compression is positive."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...frozen import frozen_value

Array = NDArray[Any]
# Cracked concrete keeps this share of its stiffness, so that a section without bars still has a solution.
_TRACE = 1e-7


@frozen_value
class Face:
    """The bars that serve one face. `inset` is to their centroid, `cover` to the surface of the outermost."""

    inset: float
    area: float
    diameter: float
    cover: float
    spacing: float


@frozen_value
class Shape:
    """The concrete is `widths[i]` wide from `levels[i]` to `levels[i + 1]`. Bars do not displace it."""

    levels: tuple[float, ...]
    widths: tuple[float, ...]
    depths: tuple[float, ...] = ()
    areas: tuple[float, ...] = ()
    bottom: Face | None = None
    top: Face | None = None
    # The depth at which N acts, where that is not the concrete's centroid: a beam's own, without the slab beside it.
    reference: float | None = None
    with_slab: bool = False

    @property
    def h(self) -> float:
        return self.levels[-1]

    @cached_property
    def flipped(self) -> Shape:
        levels, depths = (tuple(self.h - y for y in each[::-1]) for each in (self.levels, self.depths))
        reference = None if self.reference is None else self.h - self.reference
        return Shape(
            levels, self.widths[::-1], depths, self.areas[::-1], self.top, self.bottom, reference, self.with_slab
        )

    @cached_property
    def _strips(self) -> tuple[Array, Array, Array]:
        levels, widths = np.array(self.levels), np.array(self.widths)
        powers = np.arange(1, 4)[:, None]
        parts = widths * np.diff(levels**powers, axis=1) / powers
        return levels, widths, np.cumsum(parts, axis=1) - parts

    def above(self, x: Array | float) -> Array:
        """The area of the concrete above a depth, and its first and second moments about the top."""
        levels, widths, before = self._strips
        x = np.clip(x, 0, self.h)
        strip = np.searchsorted(levels[1:-1], x)
        y, b = levels[strip], widths[strip]
        return before[:, strip] + b * np.array([x - y, (x**2 - y**2) / 2, (x**3 - y**3) / 3])

    @cached_property
    def gross(self) -> Array:
        return self.above(self.h)

    @cached_property
    def steel(self) -> Array:
        return np.array(self.depths) ** np.arange(3)[:, None] @ np.array(self.areas)

    @cached_property
    def centroid(self) -> float:
        return float(self.gross[1] / self.gross[0])

    @property
    def axis(self) -> float:
        """The depth at which N acts, and about which M is taken."""
        return self.centroid if self.reference is None else self.reference

    @cached_property
    def web(self) -> float:
        """The least width in the middle half of the depth."""
        strips = zip(self.widths, self.levels, self.levels[1:], strict=False)
        return min(b for b, top, bottom in strips if bottom > self.h / 4 and top < 0.75 * self.h and b > 0)

    def uncracked(self, n: float) -> tuple[float, float, float]:
        """State I: the area, the depth of the centroid, and the inertia about it."""
        area, first, second = (self.gross + n * self.steel).tolist()
        return area, first / area, second - first**2 / area

    def cracked_inertia(self, n: float, x: float) -> float:
        """Of the concrete above the depth `x` and all the bars, about that depth."""
        area, first, second = self.above(x) + n * self.steel
        return float(second - 2 * x * first + x**2 * area)

    def whole_stresses(self, n: float, M: Array, N: Array) -> tuple[Array, Array]:
        """State I, in MPa at the top and the bottom. M is in kNm and N in kN."""
        area, x, inertia = self.uncracked(n)
        slope = (1e6 * M + 1e3 * N * (x - self.axis)) / inertia
        return 1e3 * N / area + slope * x, 1e3 * N / area - slope * (self.h - x)

    def cracked_stresses(self, n: float, M: Array, N: Array) -> tuple[Array, Array]:
        """State II. A negative value is the strain of a cracked face times the concrete's modulus."""
        if not N.any():
            (top, hogged_top), (bottom, hogged_bottom) = _under_unit_moments(self, n)
            return np.where(M >= 0, M * top, -M * hogged_top), np.where(M >= 0, M * bottom, -M * hogged_bottom)
        return self._solved(n, M, N)

    def _solved(self, n: float, M: Array, N: Array) -> tuple[Array, Array]:
        """Newton's method: each step solves the linear section that the last one left in compression."""
        force, about_top = 1e3 * N, 1e3 * N * self.axis - 1e6 * M
        top, bottom = self.whole_stresses(n, M, N)
        whole, always = self.gross[:, None], (n * self.steel + _TRACE * self.gross)[:, None]
        for _ in range(60):
            part = self.above(self.h * top / np.where(top == bottom, 1e-30, top - bottom))
            pressed = np.where(top > 0, np.where(bottom > 0, whole, part), np.where(bottom > 0, whole - part, 0))
            area, first, second = pressed + always
            determinant = area * second - first**2
            last, top = top, (force * second - about_top * first) / determinant
            bottom = top + self.h * (about_top * area - force * first) / determinant
            if (np.abs(top - last) <= 1e-7 * np.abs(top - bottom) + 1e-9).all():
                break
        return top, bottom


@lru_cache(maxsize=4096)
def _under_unit_moments(shape: Shape, n: float) -> tuple[Array, Array]:
    return shape._solved(n, np.array([1.0, -1.0]), np.zeros(2))


def bending_axis(shape: Shape, n: float) -> float:
    """The depth of the cracked section's neutral axis under a sagging moment alone."""
    (top, _), (bottom, _) = _under_unit_moments(shape, n)
    return float(shape.h * top / (top - bottom))
