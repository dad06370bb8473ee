"""A section at one angle of its neutral axis, in plain numbers: for one plane, ten times as fast as arrays."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from .properties import E_S
from .section import ReinforcedSection

# The failure planes between which a root is first bracketed.
COARSE = (0, 0.25, 0.6, 1, 1.02, 1.06, 1.12, 1.2, 1.3, 1.42, 1.56, 1.75, 2, 2.4, 3)


class Plane(NamedTuple):
    """As `Stressed`, for one failure plane."""

    number: float
    eps_top: float
    curvature: float
    concrete: float
    concrete_moments: tuple[float, float]
    bar_force: list[float]
    N: float


class OneAngle:
    """As `Turned`: u is along the neutral axis, and v towards the compressed side."""

    def __init__(self, section: ReinforcedSection, angle: float) -> None:
        self.section, self.angle = section, angle
        self.up = cos, sin = math.cos(angle), math.sin(angle)
        pulled = section.areas.tolist()
        pressed = pulled if section.pressed is None else section.pressed.tolist()
        # Per bar: u, v, and its areas in tension and in compression.
        self.bars = [
            (sin * y - cos * z, cos * y + sin * z, *areas)
            for (y, z), *areas in zip(section.points.tolist(), pulled, pressed, strict=True)
        ]
        self._edges, levels = [], []
        for (y, z), (y_end, z_end) in zip(section.shape.start.tolist(), section.shape.end.tolist(), strict=True):
            u, v, v_end = sin * y - cos * z, cos * y + sin * z, cos * y_end + sin * z_end
            levels.append(v)
            if abs(v_end - v) >= 1e-9:
                slope = (sin * y_end - cos * z_end - u) / (v_end - v)
                self._edges.append((u - slope * v, slope, min(v, v_end), max(v, v_end), 1 if v_end > v else -1))
        self._gauss = list(zip(*(each.tolist() for each in section.laws.gauss), strict=True))
        self.top = max(levels)
        self.depth = self.top - min(levels)
        lowest = min((v for _, v, area, _ in self.bars if area > 0), default=None)
        self.d = self.depth if lowest is None else max(self.top - lowest, 1e-3 * self.depth)

    def stressed(self, plane: float) -> Plane:
        (eps_top, curvature), fyd, modulus, top = self._strains(plane), self.section.laws.fyd, E_S.value, self.top
        concrete, moments = self._concrete(eps_top, curvature)
        bars = []
        for _, v, pulled, pressed in self.bars:
            stress = modulus * (eps_top - curvature * (top - v))
            if stress > 0:
                bars.append(pressed * (stress if stress < fyd else fyd))
            else:
                bars.append(pulled * (stress if stress > -fyd else -fyd))
        return Plane(plane, eps_top, curvature, concrete, moments, bars, concrete + sum(bars))

    def _strains(self, plane: float) -> tuple[float, float]:
        """That of the top, and the curvature."""
        laws, h, d = self.section.laws, self.depth, self.d
        e_ud, e_cu, e_2 = laws.eps_ud, laws.eps_cu2, laws.eps_c2
        if plane <= 1:
            eps_top = e_ud * (4 * plane - 1) if plane < 0.25 else e_cu * (plane - 0.25) / 0.75
            return eps_top, max((eps_top + e_ud) / d, 1e-14)
        x_a = d * (e_cu / (e_cu + e_ud))
        curvature = e_cu / (x_a + (h - x_a) * (plane - 1)) if plane <= 2 else (3 - plane) * (e_cu / h)
        return min(e_2 + (3 - plane) * (e_cu - e_2), e_cu), max(curvature, 1e-14)

    def _concrete(self, eps_top: float, curvature: float) -> tuple[float, tuple[float, float]]:
        laws = self.section.laws
        axis, fall, n = self.top - eps_top / curvature, curvature / laws.eps_c2, laws.n
        peak = axis + laws.eps_c2 / curvature
        force = about_u = about_v = 0.0
        for u_0, slope, low, high, way in self._edges:
            low = max(low, axis)
            if high <= low:
                continue
            between = min(max(peak - 1e-6, low), high)
            for first, rise in ((low, between - low), (between, high - between)):
                for place, weight in self._gauss if rise else ():
                    v = first + rise * place
                    u = u_0 + slope * v
                    part = u * rise * weight * way * (1 - ((peak - v) * fall) ** n if v < peak else 1)
                    force += part
                    about_u += part * u
                    about_v += part * v
        return laws.fcd * force, (laws.fcd * about_u / 2, laws.fcd * about_v)

    def moment(self, plane: Plane) -> tuple[float, float]:
        """In the section's own y and z."""
        about_u, about_v = plane.concrete_moments
        for force, (u, v, _, _) in zip(plane.bar_force, self.bars, strict=True):
            about_u += force * u
            about_v += force * v
        return self.unturned(about_u, about_v)

    def unturned(self, u: float, v: float) -> tuple[float, float]:
        cos, sin = self.up
        return u * sin + v * cos, v * sin - u * cos

    def balanced(self, compression: float) -> Plane:
        """The plane that carries a compression, by the same steps as the solver takes for many."""
        section = self.section
        target = min(max(compression, -section.tension_limit), section.compression_limit)
        tolerance = 1e-6 * (section.tension_limit + abs(target) + 1e-4 * section.compression_limit)
        below, last = self._bracket(target)
        a, fa = below.number, below.N - target
        for _ in range(80):
            b, fb = last.number, last.N - target
            if abs(fb) <= tolerance or fb == fa:
                break
            last = self.stressed(b - fb * (b - a) / (fb - fa))
            if abs(b - a) < 1e-11:
                break
            fc = last.N - target
            shrink = 1 - fc / fb
            a, fa = (b, fb) if fc * fb < 0 else (a, fa * (shrink if shrink > 0.05 else 0.5))
        return last

    def _bracket(self, target: float) -> list[Plane]:
        pair = ()
        for pair in pairwise(map(self.stressed, COARSE)):
            if target <= pair[1].N:
                break
        return list(pair)
