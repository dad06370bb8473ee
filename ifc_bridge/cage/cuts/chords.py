"""The steel that shares a moment with one bar of a beam or column."""

from __future__ import annotations

import numpy as np

from ....checks.concrete.strengths import Materials
from ....checks.frozen import frozen_value
from ...geometry.vectors import Ints, is_in
from ...structure import Kind
from .anchored import AnchoredLinear

# The axis of a section's plane (0 for y, 1 for z), and the sign of the face along it.
Face = tuple[int, int]


@frozen_value
class FaceSteel:
    """The least that works at a face: inner and less anchored bars count in part. Depths are from the far face."""

    area: float
    d: float
    outer_concrete: float
    # The most that works: every bar's area times its depth. None where a slab's bars may help too.
    first_moment: float | None
    # The least share of the outermost bar's stress that the bar itself has.
    layer: float


def face_steel(anchored: AnchoredLinear, x: float, own: Ints, face: Face, materials: Materials) -> FaceSteel | None:
    """`own` is the bar, or the two of a lap. None where it is not in the section, or the face has no steel."""
    cut, (axis, sign) = anchored.at(x), face
    section, bars = cut.section, cut.section.bars
    is_own = is_in(bars.bar, own) & (bars.degrees < 5)
    if not is_own.any():
        return None
    far, near = np.sort(sign * section.outline.bounds[:, axis])
    depth, shares = sign * section.points[:, axis] - far, cut.shares(materials)
    layer = np.clip(2 * depth / depth.max() - 1, 0, 1) * (depth > (near - far) / 2)
    # A bar that is held as well as this one takes as much.
    areas = bars.area * layer * np.minimum(shares / max(shares[is_own].max(), 1e-3), 1) * (bars.degrees < 5)
    if areas.sum() < 1:
        return None
    slabs = sign * _slab_levels(anchored) if axis == 1 else np.zeros(0)
    helped = bool((slabs > near - 50).any())
    first_moment = None if helped else float(bars.area @ (depth + far - slabs.min(initial=far)))
    width = section.outline.web_width if axis == 1 else section.outline.area / (near - far)
    outer = (near - far - depth.max()) * width * (0.5 if section.outline.diameter else 1)
    d = float(areas @ depth / areas.sum())
    return FaceSteel(float(areas.sum()), d, float(outer), first_moment, float(layer[is_own].min()))


def _slab_levels(anchored: AnchoredLinear) -> np.ndarray:
    """The z of the faces of the slabs that may be a beam's flange."""
    linear = anchored.linear
    if linear.member.kind is not Kind.BEAM:
        return np.zeros(0)
    near = (linear.cage.members[index] for index in linear.cage.near[linear.index])
    levels = [linear.form.frame.local(other.solid.vertices)[:, 2] for other in near if other.kind is Kind.SLAB]
    return np.array([extreme for level in levels for extreme in (level.min(), level.max())])
