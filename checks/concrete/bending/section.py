"""A reinforced section as numbers, and the forces that a plane of strain puts on it.

Units are N and mm; strains are plain numbers. Here compression is positive, and a moment is a vector that points
from the section's origin towards the side that it compresses: (Mz, My) for the y and z of a member.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ...calculation import Calculation
from ...frozen import frozen, frozen_value
from ..strengths import Materials
from .properties import E_S, tabulated

Array = NDArray[Any]
# The flat branch of EN 1992-1-1 needs no limit on the steel's strain; this one is never reached.
NO_STRAIN_LIMIT = 2.0
_DIGITS = np.array([1e2, 1e2, 1e4, 1e4])


@frozen_value
class Laws:
    """Parabola-rectangle concrete and flat-topped steel."""

    fcd: float
    fyd: float
    eps_c2: float = 0.002
    eps_cu2: float = 0.0035
    n: float = 2.0
    eps_ud: float = NO_STRAIN_LIMIT

    @cached_property
    def gauss(self) -> tuple[Array, Array]:
        """Points and weights on 0 to 1. Three are exact for a parabola; eight leave 1e-6 for the exponent 1.4."""
        return _gauss(3 if self.n == 2 else 8)


@lru_cache
def _gauss(count: int) -> tuple[Array, Array]:
    if count == 3:
        return 0.5 + np.sqrt(0.15) * np.array([-1.0, 0, 1]), np.array([5, 8, 5]) / 18
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@lru_cache(maxsize=256)
def laws_of(materials: Materials) -> Laws:
    calc, concrete = Calculation(), materials.concrete
    return Laws(
        fcd=materials.compressive_strength(calc).value,
        fyd=materials.steel_strength(calc).value,
        eps_c2=tabulated(concrete, "ε_c2").value / 1000,
        eps_cu2=tabulated(concrete, "ε_cu2").value / 1000,
        n=tabulated(concrete, "n").value,
        eps_ud=0.025 if materials.profile.kazakh else NO_STRAIN_LIMIT,
    )


@frozen
class Shape:
    """Edges that have the concrete on their left, as (y, z)."""

    start: Array
    end: Array

    @classmethod
    def of(cls, rings: Sequence[Array]) -> Shape:
        """Outer rings run anticlockwise and holes clockwise; none repeats its first point."""
        return cls(np.concatenate(rings), np.concatenate([part for ring in rings for part in (ring[1:], ring[:1])]))

    @classmethod
    def rectangle(cls, b: float, h: float) -> Shape:
        ring = np.array([(-b, -h), (b, -h), (b, h), (-b, h), (-b, -h)]) / 2
        return cls(ring[:-1], ring[1:])

    @classmethod
    def circle(cls, diameter: float, sides: int = 48) -> Shape:
        """A polygon of the same area."""
        step = 2 * np.pi / sides
        angles = np.arange(sides) * step
        return cls.of([diameter / 2 * np.sqrt(step / np.sin(step)) * np.c_[np.cos(angles), np.sin(angles)]])

    def moved(self, by: Array) -> Shape:
        return Shape(self.start + by, self.end + by)

    @cached_property
    def tidied(self) -> Array:
        edges = np.concatenate([self.start, self.end], axis=1).round(2) + 0.0
        return edges.take(np.lexsort(edges.T), 0)

    @cached_property
    def _twice(self) -> Array:
        return self.start[:, 0] * self.end[:, 1] - self.start[:, 1] * self.end[:, 0]

    @cached_property
    def area(self) -> float:
        return float(self._twice.sum() / 2)

    @cached_property
    def centroid(self) -> Array:
        return self._twice @ (self.start + self.end) / (6 * self.area)

    @cached_property
    def size(self) -> Array:
        return np.array([max(values) - min(values) for values in self.start.T.tolist()])

    @cached_property
    def gyration(self) -> Array:
        """The radii of gyration for bending towards y, and towards z."""
        a, b = self.start - self.centroid, self.end - self.centroid
        twice = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
        return np.sqrt(twice @ (a * a + a * b + b * b) / (12 * self.area))


def shape_of(outline: BaseGeometry) -> Shape:
    """Of one polygon or several, with their holes."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    return Shape.of([shapely.get_coordinates(ring)[:-1] for ring in rings])


class Stressed(NamedTuple):
    """Arrays with the shape of the planes asked about; those of bars have one more axis."""

    # The strain is eps_top at the level `top`, and falls by `curvature` per mm below it.
    top: Array
    eps_top: Array
    curvature: Array
    concrete: Array
    # Of the concrete, along the neutral axis and across it.
    concrete_moments: tuple[Array, Array]
    bar_strain: Array
    bar_force: Array
    N: Array


@frozen
class ReinforcedSection:
    """Moments are about (0, 0). Bars are not deducted from the concrete; `pressed` are their areas in compression."""

    shape: Shape
    points: Array
    areas: Array
    laws: Laws
    pressed: Array | None = None

    def tidied(self) -> tuple[Array, Array]:
        """Rows of bars (y, z, area, area in compression) and of edges, rounded and sorted: equal for like sections."""
        bars = np.empty((len(self.areas), 4))
        bars[:, :2], bars[:, 2], bars[:, 3] = (
            self.points,
            self.areas,
            self.areas if self.pressed is None else self.pressed,
        )
        bars = np.rint(bars * _DIGITS) / _DIGITS + 0.0
        return bars.take(np.lexsort(bars.T), 0), self.shape.tidied

    @cached_property
    def tension_limit(self) -> float:
        return float(self.areas.sum()) * self.laws.fyd

    @cached_property
    def compression_limit(self) -> float:
        laws, areas = self.laws, self.areas if self.pressed is None else self.pressed
        return self.shape.area * laws.fcd + float(areas.sum()) * min(laws.fyd, E_S.value * laws.eps_c2)


class Turned:
    """A section seen with the compressed side up, for each of some angles from y towards z.

    The failure planes are numbered from 0 to 3: even tension, pivots A, B and C, even compression.
    """

    def __init__(self, section: ReinforcedSection, angles: Array) -> None:
        self.section = section
        self.up = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        self.along = self.up[:, ::-1] * (1, -1)
        shape = section.shape
        # Every array is (angles, planes, ...), with 1 for the planes until they are known.
        self.bar_u, self.bar_v = (self.along @ section.points.T)[:, None], (self.up @ section.points.T)[:, None]
        u, v = self.along @ shape.start.T, self.up @ shape.start.T
        v_end = self.up @ shape.end.T
        rise = v_end - v
        slope = (self.along @ shape.end.T - u) / np.where(np.abs(rise) < 1e-9, np.inf, rise)
        self._edges = [each[:, None, :, None] for each in (u - slope * v, slope, v, v_end)]
        self.top = v.max(axis=1)[:, None]
        self.depth = self.top - v.min(axis=1)[:, None]
        lowest = np.where(section.areas > 0, self.bar_v, np.inf).min(axis=2, initial=np.inf)
        self.d = np.where(np.isfinite(lowest), np.maximum(self.top - lowest, 1e-3 * self.depth), self.depth)

    def stressed(self, planes: Array) -> Stressed:
        """`planes` is (angles, any number)."""
        section, laws, top, h, d = self.section, self.section.laws, self.top, self.depth, self.d
        e_ud, e_cu, e_2 = laws.eps_ud, laws.eps_cu2, laws.eps_c2
        # Of pivot A, the first quarter takes the face from e_ud to no strain.
        in_a = np.where(planes < 0.25, e_ud * (4 * planes - 1), e_cu * (planes - 0.25) / 0.75)
        x_a = d * (e_cu / (e_cu + e_ud))
        x = x_a + (h - x_a) * np.minimum(np.maximum(planes - 1, 0), 1)
        in_c = (3 - planes) * (e_cu / h)
        eps_top = np.where(planes <= 1, in_a, np.minimum(e_2 + (3 - planes) * (e_cu - e_2), e_cu))
        curvature = np.maximum(np.where(planes <= 1, (in_a + e_ud) / d, np.where(planes <= 2, e_cu / x, in_c)), 1e-14)

        # By Green's theorem the stress is integrated along the edges: over the parabola, then over the rectangle.
        axis = top - eps_top / curvature
        peak = axis + e_2 / curvature
        low, high = np.empty((2, *axis.shape, 1, 2))
        low[..., 0, 0], low[..., 0, 1], high[..., 0, 0], high[..., 0, 1] = axis, peak - 1e-6, peak - 1e-6, np.inf
        u_0, slope, v_start, v_end = self._edges
        first = np.minimum(np.maximum(v_start, low), high)
        rise = np.minimum(np.maximum(v_end, low), high) - first
        places, weights = laws.gauss
        v = first[..., None] + rise[..., None] * places
        u = u_0[..., None] + slope[..., None] * v
        rest = np.maximum((peak[..., None, None, None] - v) * (curvature / e_2)[..., None, None, None], 0)
        force = ((1 - rest**laws.n) * u * (rise[..., None] * (laws.fcd * weights))).reshape(*axis.shape, -1)
        u, v = u.reshape(force.shape), v.reshape(force.shape)
        concrete, moments = force.sum(axis=2), ((force * u).sum(axis=2) / 2, (force * v).sum(axis=2))

        strain = eps_top[..., None] - curvature[..., None] * (top[..., None] - self.bar_v)
        areas = section.areas if section.pressed is None else np.where(strain > 0, section.pressed, section.areas)
        bars = np.minimum(np.maximum(E_S.value * strain, -laws.fyd), laws.fyd) * areas
        return Stressed(top, eps_top, curvature, concrete, moments, strain, bars, concrete + bars.sum(axis=2))

    def moments(self, stressed: Stressed) -> Array:
        """(angles, planes, 2), in the section's own y and z."""
        about_u = stressed.concrete_moments[0] + (stressed.bar_force * self.bar_u).sum(axis=2)
        about_v = stressed.concrete_moments[1] + (stressed.bar_force * self.bar_v).sum(axis=2)
        return about_u[..., None] * self.along[:, None] + about_v[..., None] * self.up[:, None]
