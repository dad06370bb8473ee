"""A steel beam's own frame and its I-section."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.text import Text
from ..cage.form import Form, form_of
from ..geometry.vectors import Floats, Frame
from ..structure import Member

# Uneven, so that regular stiffeners or openings cannot stand at all of them.
_STATIONS = (-0.29, -0.03, 0.21)


class ISection(NamedTuple):
    """`properties` (area, second moment, plastic modulus) are set where the sizes alone do not give them."""

    depth: float
    width: float
    flange: float
    web: float
    root: float
    properties: tuple[float, float, float] | None = None


class Girder(NamedTuple):
    """The frame stands on the middle of the top flange, half way along the body, with x along it and z up."""

    member: Member
    form: Form
    frame: Frame
    length: float
    width: float
    depth: float

    def box(self, beyond: float, beside: float, low: float, high: float) -> Floats:
        """The bounds, in the structure's frame, of a box round the beam's axis."""
        half = self.length / 2 + beyond
        corners = self.frame.world(
            np.array([(x, y, z) for x in (-half, half) for y in (-beside, beside) for z in (low, high)])
        )
        return np.array([corners.min(axis=0), corners.max(axis=0)])


def _cut(member: Member, form: Form, share: float) -> BaseGeometry:
    x, y, z = form.frame.axes
    return member.solid.section(Frame(form.frame.origin + share * form.size[0] * x, np.array([y, z, x])))


def girder_of(member: Member) -> Girder:
    form = form_of(member)
    length, width, depth = form.size.tolist()
    left, bottom, right, top = -width / 2, -depth / 2, width / 2, depth / 2
    # End plates and cleats in the same body reach beyond the section.
    if not (cut := _cut(member, form, _STATIONS[1])).is_empty:
        left, bottom, right, top = cut.bounds
    frame = Frame(form.frame.world(np.array([0, (left + right) / 2, top])), form.frame.axes)
    return Girder(member, form, frame, length, right - left, top - bottom)


def section_of(girder: Girder, profile: Floats | None) -> ISection | Text:
    """The section, or why the method has none. `profile` serves a body that is only the box round it."""
    cuts = [_cut(girder.member, girder.form, share) for share in _STATIONS]
    if any(cut.is_empty for cut in cuts) or np.ptp([cut.bounds for cut in cuts], axis=0).max() > 2:
        return Text("The steel beam is tapered or curved, which the method does not cover.")
    cut = min(cuts, key=lambda each: each.area)
    left, bottom, right, top = cut.bounds
    cut = shapely.transform(cut, lambda points: points - ((left + right) / 2, (bottom + top) / 2))
    depth, width = top - bottom, right - left
    if profile is not None and cut.area > 0.98 * depth * width and np.allclose(profile[:2], (depth, width), atol=2):
        h, b, t_f, t_w, r = profile.tolist()
        return ISection(h, b, t_f, t_w, r)
    ends = girder.frame.world(np.array([(side * 0.42 * girder.length, 0.01, -depth / 2) for side in (-1, 1)]))
    _, enter, leave = girder.member.solid.clip(ends[:1], ends[1:])
    # A bolt hole is no opening.
    if len(enter) > 1 and (enter[1:] - leave[:-1]).max() * girder.length > 40:
        return Text("The steel beam has openings in its web, which the method does not cover.")
    return _i_section(cut, depth, width) or Text("The steel beam is not a doubly symmetric I-section.")


def _i_section(cut: BaseGeometry, depth: float, width: float) -> ISection | None:
    def through(start: tuple[float, float], end: tuple[float, float]) -> float:
        return cut.intersection(shapely.LineString([start, end])).length

    web = through((-width, 0), (width, 0))
    outstand = (width + web) / 4
    flange = through((outstand, 0), (outstand, depth))
    mirrored = (shapely.transform(cut, lambda points, signs=signs: points * signs) for signs in ((-1, 1), (1, -1)))
    if not (0 < web < width / 3 and 0 < flange < depth / 3 and cut.intersects(shapely.Point(0, 0))):
        return None
    if any(cut.symmetric_difference(image).area > 0.03 * cut.area for image in mirrored):
        return None
    # The fillet begins where the straight face of the web ends.
    points = np.abs(shapely.get_coordinates(cut))
    on_web = points[np.abs(points[:, 0] - web / 2) < 0.02, 1]
    root = max(0.0, depth / 2 - flange - float(on_web.max())) if len(on_web) else 0.0
    area = 2 * width * flange + (depth - 2 * flange) * web + (4 - math.pi) * root**2
    # The facets of a fillet, often just one, lie outside it, so the sizes give the truer and the safer figures.
    if 0.999 * area < cut.area < 1.01 * area + 1.2 * root**2:
        return ISection(depth, width, flange, web, root)
    upper = cut.intersection(shapely.box(-width, 0, width, depth))
    return ISection(depth, width, flange, web, root, (cut.area, _second_moment(cut), 2 * upper.area * upper.centroid.y))


def _second_moment(cut: BaseGeometry) -> float:
    total = 0.0
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(cut))):
        points = shapely.get_coordinates(ring)
        (x0, y0), (x1, y1) = points[:-1].T, points[1:].T
        total += float(((x0 * y1 - x1 * y0) * (y0**2 + y0 * y1 + y1**2)).sum()) / 12
    return total
