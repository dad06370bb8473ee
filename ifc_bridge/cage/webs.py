"""The part of a beam that an exporter has given to the slab above it."""

from __future__ import annotations

import numpy as np

from ..geometry.pairs import overlapping_boxes
from ..geometry.solid import behind_planes
from ..geometry.vectors import Flags, Floats, Ints, dot, each_once, firsts_of_each, indices_by
from ..structure import Kind
from .embedment import Holdings
from .form import FormTable
from .shapes import BarShapes


def with_upper_webs(shapes: BarShapes, held: Holdings, forms: FormTable) -> Holdings:
    """Where a beam's links rise out of its body into a slab, the beam also holds the bars that they enclose there."""
    bars = shapes.bars
    in_a_slab = np.bincount(held.bar, forms.of_kind(Kind.SLAB)[held.member], len(bars)) > 0
    links = _rising_links(shapes, held, forms, in_a_slab)
    beams, tops = _tops(shapes, links, forms)
    if not len(beams):
        return held
    low, high = forms.size[beams] * (-0.5, -0.5, 0.5), np.c_[forms.size[beams, :2] / 2, tops + 1]
    origin, axes = forms.origin[beams], forms.axes[beams]
    centre, half = origin + ((low + high)[:, None] @ axes)[:, 0] / 2, ((high - low)[:, None] @ np.abs(axes))[:, 0] / 2
    in_slabs = np.flatnonzero(in_a_slab & ~shapes.closed)
    web, near = overlapping_boxes(centre - half, centre + half, *(corner[in_slabs] for corner in bars.bounds))
    along = shapes.share_along(in_slabs[near], axes[web, 0]) > 0.7
    enclosed = np.r_[beams[web[along]], links.member] * len(bars) + np.r_[in_slabs[near[along]], links.bar]
    beam_of, enclosed = np.divmod(each_once(enclosed), len(bars))

    normals, added, rows = np.concatenate([axes, -axes], axis=1), [], indices_by(beam_of)
    offsets = np.hstack([high, -low]) + np.vecdot(normals, origin[:, None])
    for beam, normal, offset in zip(beams.tolist(), normals, offsets[..., None], strict=True):
        segments = bars.segments_of(enclosed[rows[beam]])
        index, enter, leave = behind_planes(
            *(normal @ end.take(segments, 0).T - offset for end in (bars.start, bars.end))
        )
        segments = segments[index]
        added.append(Holdings(bars.bar_of[segments], np.full(len(index), beam), (leave - enter) * bars.path[segments]))
    return held.followed_by(*added).summed()


def _rising_links(shapes: BarShapes, held: Holdings, forms: FormTable, in_a_slab: Flags) -> Holdings:
    """The links of beams that lie partly in a slab."""
    links = held[forms.of_kind(Kind.BEAM)[held.member] & in_a_slab[held.bar] & (shapes.turning[held.bar] > 170)]
    links = links[shapes.share_along(links.bar, forms.axis[links.member]) < 0.02]
    return links[np.abs(forms.local(links.member, shapes.centre[links.bar])[:, 1]) < forms.size[links.member, 1] / 2]


def _tops(shapes: BarShapes, links: Holdings, forms: FormTable) -> tuple[Ints, Floats]:
    """The beams whose links rise well above them, and the median level that these reach."""
    normal = forms.normal[links.member]
    tops = shapes.bars.extents(links.bar, normal)[1] - dot(forms.origin[links.member], normal)
    order = np.lexsort((tops, links.member))
    firsts = np.flatnonzero(firsts_of_each(links.member[order]))
    beams, counts = links.member[order[firsts]], np.diff(firsts, append=len(order))
    median = (tops[order[firsts + (counts - 1) // 2]] + tops[order[firsts + counts // 2]]) / 2
    rises = (counts >= 2) & (median >= forms.size[beams, 2] / 2 + 10)
    return beams[rises], median[rises]
