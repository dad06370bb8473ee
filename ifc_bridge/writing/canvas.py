"""Paints bodies and bars as a camera sees them, far to near, at twice the size so that edges come out smooth."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import partial

import numpy as np
from PIL import Image, ImageDraw

from ...checks.verdict import Status
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Ints, dot, length, unit
from .camera import Camera
from .lettering import Colour
from .scene import clipped

PAPER: Colour = (255, 255, 255)
INK: Colour = (28, 33, 40)
STEEL: Colour = (122, 128, 136)
CONCRETE: Colour = (205, 208, 210)
STATUS_COLOURS: dict[Status, Colour] = {
    Status.FAIL: (222, 38, 38),
    Status.WARN: (236, 160, 20),
    Status.NOT_VERIFIED: (96, 136, 190),
    Status.PASS: (52, 160, 96),
}
FINE = 2

# Something to paint, and how far away it is.
Stroke = tuple[float, Callable[[], None]]


def mixed(colour: Colour, other: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(colour, other, strict=True))
    return red, green, blue


def png(image: Image.Image, *, effort: int = 1) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=effort)
    return buffer.getvalue()


class Canvas:
    def __init__(self, camera: Camera, width: int, height: int) -> None:
        self.camera = camera
        self.width, self.height = FINE * width, FINE * height
        self.image = Image.new("RGB", (self.width, self.height), PAPER)
        self.draw = ImageDraw.Draw(self.image)
        right, up, back = camera.frame.axes
        self._light = unit(back + 0.9 * up - 0.45 * right)
        # A little wider than the picture, so that the cut ends of thick bars stay out of it.
        wide, high = 1.15 * camera.slope * width / height, 1.15 * camera.slope
        sides = np.array([right - wide * back, -right - wide * back, up - high * back, -up - high * back, -back])
        self._sides = sides, sides @ camera.frame.origin + np.array([0, 0, 0, 0, 0.2 * camera.distance])

    def finished(self) -> Image.Image:
        return self.image.reduce(FINE)

    def pixels(self, points: Floats) -> Floats:
        return self.camera.pixels(points, self.width, self.height)

    def in_view(self, starts: Floats, ends: Floats, *planes: tuple[Floats, float]) -> tuple[Ints, Floats, Floats]:
        """The segments that the picture holds, behind the given planes: their indices and their cut ends."""
        normals = np.vstack([self._sides[0], *(normal for normal, _ in planes)])
        kept, starts, ends = clipped(starts, ends, normals, np.r_[self._sides[1], [offset for _, offset in planes]])
        return np.flatnonzero(kept), starts[kept], ends[kept]

    def lines(self, starts: Floats, ends: Floats, colour: Colour, width: int) -> None:
        for line in np.hstack([self.pixels(starts), self.pixels(ends)]).tolist():
            self.draw.line(line, colour, width)

    def facing(self, solid: Solid) -> Floats:
        """Per triangle, whether its outside is seen."""
        return dot(solid.normals, solid.corners[:, 0] - self.camera.frame.origin) < 0

    def shade(self, normals: Floats) -> Floats:
        """From 0, lit squarely, to 1."""
        return 1 - np.abs(normals @ self._light)

    def polygons(self, corners: Floats, plane: tuple[Floats, float]) -> list[tuple[int, list[float]]]:
        """Triangles cut at a plane and before the eye, each with its index; those outside the picture are left out."""
        sides, offsets = self._sides
        index = np.flatnonzero((corners @ sides.T >= offsets).any(axis=1).all(axis=-1))
        outline = corners[index]
        for normal, offset in (plane, (sides[-1], offsets[-1])):
            if (outline @ normal < offset).any():
                kept, starts, ends = clipped(outline, np.roll(outline, -1, axis=1), normal[None], np.array([offset]))
                # An edge that is cut away shrinks to the end of the last edge that is left.
                last = np.maximum.accumulate(np.where(np.tile(kept, 2), np.arange(2 * kept.shape[1]), 0), axis=1)
                stand_in = np.take_along_axis(ends, last[:, kept.shape[1] :, None] % kept.shape[1], axis=1)
                pairs = [np.where(kept[..., None], points, stand_in) for points in (starts, ends)]
                outline = np.stack(pairs, axis=2).reshape(len(index), -1, 3)[kept.any(axis=1)]
                index = index[kept.any(axis=1)]
        flat = self.pixels(outline).reshape(len(index), 2 * outline.shape[1])
        return list(zip(index.tolist(), flat.tolist(), strict=True))

    def solid(self, solid: Solid, colour: Colour, edges: Floats | None = None) -> Stroke:
        """A small opaque body, such as a dowel. Its edges are drawn through it."""
        seen = self.facing(solid) & (self.camera.depth(solid.corners).min(axis=1) > 0.2 * self.camera.distance)
        corners, shades = solid.corners[seen], self.shade(solid.normals[seen])
        order = np.argsort(-self.camera.depth(corners).mean(axis=1), kind="stable")
        tones = [mixed(mixed(colour, PAPER, 0.1), INK, 0.04 * step) for step in range(9)]

        def paint() -> None:
            triangles = self.pixels(corners[order]).reshape(-1, 6).tolist()
            for triangle, step in zip(triangles, np.round(8 * shades[order]).astype(int).tolist(), strict=True):
                self.draw.polygon(triangle, tones[step])
            if edges is not None:
                self.lines(*self.in_view(edges[:, 0], edges[:, 1])[1:], mixed(colour, INK, 0.55), 1)

        return float(self.camera.depth(solid.bounds.mean(axis=0))), paint

    def bars(self, starts: Floats, ends: Floats, radius: Floats, bar: Ints, colours: list[Colour]) -> list[Stroke]:
        """Segments at their true thickness, those of one bar together. `colours` has one for each segment."""
        if not len(bar):
            return []
        points = np.stack([starts, ends], axis=1)
        flat = self.pixels(points)
        radii = np.maximum(radius[:, None] * self.camera.scale(points, self.height), 0.8)[..., None]
        across = unit(flat[:, 1] - flat[:, 0])[:, None, ::-1] * (1, -1)
        passes = []
        for half in (radii, np.maximum(radii - 1.6, 0.72 * radii)):
            quads = np.concatenate([flat + across * half, (flat - across * half)[:, ::-1]], axis=1).reshape(-1, 8)
            passes.append((quads.tolist(), np.concatenate([flat - half, flat + half], axis=2).tolist()))
        thick = (radii.max(axis=(1, 2)) > 2.5).tolist()
        # A disc rounds each joint. At a free end it would make the bar look longer, unless that is seen end-on.
        joined = (np.diff(bar) == 0) & (length(starts[1:] - ends[:-1]) < 0.1)
        end_on = np.abs(dot(unit(ends - starts), unit(starts - self.camera.frame.origin))) > 0.7
        disc_at_start, disc_at_end = (end_on & ~np.r_[False, joined]).tolist(), (end_on | np.r_[joined, False]).tolist()
        rims = {colour: mixed(colour, INK, 0.35) for colour in set(colours)}

        def paint(first: int, after: int) -> None:
            for rim, (quads, discs) in zip((True, False), passes, strict=True):
                for i in range(first, after):
                    if rim or thick[i]:
                        colour = rims[colours[i]] if rim and thick[i] else colours[i]
                        self.draw.polygon(quads[i], colour)
                        if thick[i] and disc_at_start[i]:
                            self.draw.ellipse(discs[i][0], colour)
                        if thick[i] and disc_at_end[i]:
                            self.draw.ellipse(discs[i][1], colour)

        firsts = np.flatnonzero(np.r_[True, np.diff(bar) != 0])
        depths = np.minimum.reduceat(self.camera.depth(points).mean(axis=1), firsts).tolist()
        spans = zip(depths, firsts.tolist(), [*firsts[1:].tolist(), len(bar)], strict=True)
        return [(depth, partial(paint, first, after)) for depth, first, after in spans]


def paint_far_to_near(strokes: list[Stroke]) -> None:
    for _, paint in sorted(strokes, key=lambda stroke: -stroke[0]):
        paint()
