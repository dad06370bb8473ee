"""Measures the rings of a tube: circles, or ellipses where they are mitred."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ...checks.frozen import frozen
from .mesh_rings import Ring
from .vectors import Floats, Ints, dot, unit

_ROUNDING = 0.12  # mm: how far coordinates rounded to 0.1 mm can put a vertex from its ring


@frozen
class RoundRings:
    centres: Floats
    diameter: float
    noise: float  # how far a centre may be off


def measure_rings(vertices: Floats, rings: Sequence[Ring], bands: Ints) -> RoundRings | None:
    """None unless all rings are plane sections through a round bar of one diameter."""
    sides = np.array([len(ring) for ring in rings])
    starts, ring_of = np.cumsum(sides) - sides, np.repeat(np.arange(len(rings)), sides)
    points = vertices[np.fromiter(chain.from_iterable(rings), dtype=np.int64)]
    centres = np.add.reduceat(points, starts) / sides[:, None]
    offsets = points - centres[ring_of]
    spreads, axes = np.linalg.eigh(np.add.reduceat(offsets[:, :, None] * offsets[:, None, :], starts))
    if spreads[:, 1].min() < 1e-3:
        return None
    semi_axes = np.sqrt(2 * spreads[:, 1:] / sides[:, None])
    local = np.einsum("ni,nij->nj", offsets, axes[ring_of])
    scaled = local[:, 1:] / semi_axes[ring_of]
    off = (np.sqrt(dot(scaled, scaled)) - 1) * semi_axes[ring_of, 0]
    if np.abs(off).max() > 0.01 and sides.min() >= 8:
        # The mean of unevenly spaced vertices is not their centre.
        fitted = _ellipses(local[:, 1:], starts, ring_of)
        if fitted is None:
            return None
        shift, semi_axes, off = fitted
        centres = centres + np.einsum("nij,nj->ni", axes[:, :, 1:], shift)

    radius = float(np.sort(semi_axes[:, 0])[len(rings) // 2])
    stray = np.hypot(off, local[:, 0])
    slack = _ROUNDING + 0.02 * radius
    if stray.max() > slack or np.abs(semi_axes[:, 0] - radius).max() > slack:
        return None
    runs = centres[bands[:, 1]] - centres[bands[:, 0]]
    square = np.abs(dot(axes[bands, :, 0], unit(runs)[:, None]))
    if square.min() < 0.25 or (semi_axes[bands, 1] * square > radius + slack).any():
        return None
    # Rounding makes a circle look oval, so its lesser axis alone would give too small a bar.
    lesser, greater = semi_axes[bands, 0], semi_axes[bands, 1]
    greater = np.where(greater - lesser < np.abs(greater * square - lesser), greater, greater * square)
    radius = float((lesser + np.clip(greater, lesser, lesser + 3 * stray.max())).mean() / 2)
    # Three or four vertices fit some ellipse exactly: their rounding shows only in its size.
    noise = max(np.sqrt(stray @ stray / len(stray)), np.abs(semi_axes[:, 0] - radius).mean())
    return RoundRings(centres, 2 * radius, float(noise))


def _ellipses(points: Floats, starts: Ints, ring_of: Ints) -> tuple[Floats, Floats, Floats] | None:
    """By least squares: each ring's centre and semi-axes, and each point's distance from its ellipse."""
    x, y = points.T
    terms = np.stack([x * x, x * y, y * y, x, y], axis=1)
    try:
        normal = np.add.reduceat(terms[:, :, None] * terms[:, None, :], starts)
        conic = np.linalg.solve(normal, np.add.reduceat(terms, starts)[:, :, None])[:, :, 0]
        form = (conic[:, (0, 1, 1, 2)] * (1, 0.5, 0.5, 1)).reshape(-1, 2, 2)
        centres = np.linalg.solve(form, -conic[:, 3:, None] / 2)[:, :, 0]
    except np.linalg.LinAlgError:
        return None
    level = 1 - dot(conic[:, 3:], centres) / 2
    steepness = np.linalg.eigvalsh(form)[:, ::-1] / level[:, None]
    if steepness.min() <= 0:
        return None
    semi_axes = steepness**-0.5
    return centres, semi_axes, (dot(terms, conic[ring_of]) - 1) * (semi_axes[:, 0] / level / 2)[ring_of]
