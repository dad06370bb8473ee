"""Where a beam's web is interrupted, so that no pitch of links is measured there."""

from __future__ import annotations

import numpy as np

from ...geometry.solid import Solid
from ...geometry.vectors import Floats, Ints
from ...structure import Kind
from ..supports import Span
from .linear import Linear
from .outline import Outline

Stretch = tuple[float, float]


def solid_stretches(beam: Linear, span: Span, outline: Outline) -> list[Stretch]:
    """The span without its openings, and without the beams that pass through it."""
    stretches, at = [], span.start
    for first, last in sorted([*voids(beam, span, outline), *_crossings(beam, span), (span.end, span.end)]):
        if (end := min(first, span.end)) > at + 1:
            stretches.append((at, end))
        at = max(at, last)
    return stretches


def _inside(solid: Solid, beam: Linear, span: Span, lines: Floats) -> tuple[Ints, Floats, Floats]:
    """Where lines along the span, given by their y and z, lie in a solid: the line, from and to."""
    line, enter, leave = solid.clip(beam.plane(span.start).world(lines), beam.plane(span.end).world(lines))
    return line, span.start + enter * (span.end - span.start), span.start + leave * (span.end - span.start)


def voids(beam: Linear, span: Span, outline: Outline) -> list[Stretch]:
    if beam.prismatic or beam.member.solid.convex:
        return []
    levels = outline.bounds[0, 1] + outline.depth * np.array([0.25, 0.37, 0.51, 0.63])
    line, enter, leave = _inside(beam.member.solid, beam, span, np.c_[np.full(4, outline.web_position + 0.1), levels])
    holes = np.flatnonzero(np.diff(line) == 0)
    return [(a, b) for a, b in np.c_[leave[holes], enter[holes + 1]].tolist() if b - a < 4 * outline.depth]


def _crossings(beam: Linear, span: Span) -> list[Stretch]:
    """Of two beams that cross, only one has links in the joint; which one, equal depths do not tell."""
    sides, found = np.array([[side * (beam.form.size[1] / 2 + 50), 0.1] for side in (-1, 1)]), []
    for index in beam.cage.near[beam.index]:
        other, form = beam.cage.members[index], beam.cage.forms[index]
        if other.kind is Kind.BEAM and abs(form.axis @ beam.form.axis) < 0.9 and form.size[2] >= beam.form.size[2] - 1:
            line, enter, leave = _inside(other.solid, beam, span, sides)
            if len(set(line.tolist())) == 2:
                found.append((float(enter.min()), float(leave.max())))
    return found
