"""The picture of one defect: concrete cut open and see-through, steel in grey, what is at fault in red."""

from __future__ import annotations

from collections.abc import Sequence
from gettext import NullTranslations
from itertools import pairwise

import numpy as np
import shapely
from PIL import Image, ImageDraw

from ...checks.record import Location, Result
from ...checks.text import figure
from ...checks.units import unit_in
from ...checks.verdict import Status
from ..geometry.vectors import Flags, Floats, Frame, dot, length, unit
from ..structure import Embed, Member, Substance
from .camera import Camera
from .canvas import CONCRETE, FINE, INK, PAPER, STATUS_COLOURS, STEEL, Canvas, Stroke, mixed, paint_far_to_near
from .lettering import lettering
from .scene import Scene
from .topics import Topic, blamed

WIDTH, HEIGHT = 720, 540
_RED = STATUS_COLOURS[Status.FAIL]
_MARK = (16, 72, 200)
# A picture holds no more than this, the nearest first.
_MOST_SEGMENTS, _MOST_MEMBERS, _MOST_TRIANGLES = 900, 24, 6000
_Plane = tuple[Floats, float]


def snapshot(scene: Scene, topic: Topic, location: Location, camera: Camera, language: NullTranslations) -> Image.Image:
    canvas = Canvas(camera, WIDTH, HEIGHT)
    view = 2 * camera.slope * camera.distance
    cut = camera.cut or Frame.facing(camera.target - 0.6 * view * camera.direction, camera.direction)
    front = (cut.axes[2], float(cut.axes[2] @ cut.origin))
    back = (-cut.axes[2], -float(cut.axes[2] @ camera.target) - 0.6 * view)
    at_fault = {element for result in topic.results for element in blamed(result)}
    bodies = scene.bodies_near(camera.target, 1.1 * view)
    own = set(topic.governing.elements)
    members = [b for b in bodies if isinstance(b, Member) and (b.substance is not Substance.OTHER or b.id in own)]
    members = sorted(members, key=lambda member: member.id not in own)[:_MOST_MEMBERS]

    # The concrete is cut in the very plane of the defect; the bars stand out of it a little.
    opened = front if camera.cut is None else (front[0], float(front[0] @ camera.target) - 1.0)
    _concrete(canvas, scene, members, own, at_fault, opened)
    sound, faulty = _bars(canvas, scene, scene.bars_at_fault(topic.results), view, front, back)
    triangles = 0
    for embed in (b for b in bodies if isinstance(b, Embed) and (b.solid.vertices @ front[0]).max() > front[1]):
        triangles += len(embed.solid.triangles)
        if triangles < _MOST_TRIANGLES or (embed.element.id in at_fault and triangles < 10 * _MOST_TRIANGLES):
            strokes, colour = (faulty, _RED) if embed.element.id in at_fault else (sound, mixed(STEEL, PAPER, 0.2))
            strokes.append(canvas.solid(embed.solid, colour, scene.edges(embed.solid)))
    paint_far_to_near(sound)
    if camera.cut is not None:
        _section(canvas, members, Frame(camera.target + 0.37 * cut.axes[2], cut.axes))
    paint_far_to_near(faulty)

    path = np.array(location.path) - scene.structure.origin
    label_at = _mark(canvas, path)
    image = canvas.finished()
    draw = ImageDraw.Draw(image)
    if len(path) > 1 and (distance := _stated(topic.governing, float(length(np.diff(path, axis=0)).sum()))):
        _label(draw, label_at / FINE, f"{figure(distance)} {unit_in(language, 'mm')}")
    _caption(draw, topic.title.render(language), topic.governing.message)
    return image


def _concrete(
    canvas: Canvas, scene: Scene, members: Sequence[Member], own: set[str], at_fault: set[str], front: _Plane
) -> None:
    """Only the far faces are filled, which makes a body look like glass and needs no blending."""
    if not members:
        return
    members = members[::-1]
    far = [~canvas.facing(member.solid) for member in members]
    corners = np.concatenate([member.solid.corners[kept] for member, kept in zip(members, far, strict=True)])
    normals = np.concatenate([member.solid.normals[kept] for member, kept in zip(members, far, strict=True)])
    owner = np.repeat(np.arange(len(members)), [kept.sum() for kept in far]).tolist()
    tints = [
        mixed(_RED, PAPER, 0.68) if m.id in at_fault else CONCRETE if m.id in own else mixed(CONCRETE, PAPER, 0.45)
        for m in members
    ]
    shades = canvas.shade(normals).tolist()
    for index, polygon in canvas.polygons(corners, front)[-_MOST_TRIANGLES:]:
        canvas.draw.polygon(polygon, mixed(PAPER, tints[owner[index]], 0.45 + 0.35 * shades[index]))
    edges = np.concatenate([scene.edges(member.solid) for member in members])
    _, starts, ends = canvas.in_view(edges[:, 0], edges[:, 1], front)
    canvas.lines(starts[-_MOST_TRIANGLES:], ends[-_MOST_TRIANGLES:], mixed(CONCRETE, INK, 0.25), FINE)


def _section(canvas: Canvas, members: Sequence[Member], plane: Frame) -> None:
    """The outline of the concrete in the plane of the defect, against which a cover can be judged."""
    for member in members:
        for ring in shapely.get_rings(shapely.get_parts(member.solid.section(plane))):
            points = plane.world(shapely.get_coordinates(ring))
            _, starts, ends = canvas.in_view(points[:-1], points[1:])
            canvas.lines(starts, ends, mixed(INK, PAPER, 0.15), 3)


def _bars(
    canvas: Canvas, scene: Scene, at_fault: Flags, view: float, front: _Plane, back: _Plane
) -> tuple[list[Stroke], list[Stroke]]:
    """The sound bars and those at fault, both paler with depth."""
    bars, target = scene.structure.bars, canvas.camera.target
    near = scene.segments_near(target, 1.5 * view)
    kept, starts, ends = canvas.in_view(bars.start[near], bars.end[near], front, back)
    bar = bars.bar_of[near[kept]]
    if len(bar) > _MOST_SEGMENTS:
        along = ends - starts
        share = np.clip(dot(target - starts, along) / np.maximum(dot(along, along), 1e-9), 0, 1)
        # Where not all fit, long legs say more than the chords of bends.
        rank = length(starts + share[:, None] * along - target) + 0.05 * view
        rank *= np.where(at_fault[bar], 0.4, 1.0) * np.where(length(along) < 0.015 * view, 3.0, 1.0)
        nearest = np.sort(np.argsort(rank, kind="stable")[:_MOST_SEGMENTS])
        bar, starts, ends = bar[nearest], starts[nearest], ends[nearest]
    behind = np.minimum((starts - target) @ front[0], (ends - target) @ front[0]) / (0.6 * view)
    fade = np.round(8 * np.sqrt(np.clip(behind - 0.04, 0, 1))).astype(int)
    # In a wide view the sound bars are only a background.
    steel, strokes = mixed(STEEL, PAPER, min(max(view - 1000, 0) / 4000, 0.55)), []
    for chosen, colour in ((~at_fault[bar], steel), (at_fault[bar], _RED)):
        tones = [mixed(colour, PAPER, 0.09 * step) for step in range(9)]
        colours = [tones[step] for step in fade[chosen].tolist()]
        strokes.append(canvas.bars(starts[chosen], ends[chosen], bars.diameter[bar[chosen]] / 2, bar[chosen], colours))
    return strokes[0], strokes[1]


def _mark(canvas: Canvas, path: Floats) -> Floats:
    """Rings the defect and draws the offending distance. Returns where its label belongs."""
    pixels = canvas.pixels(path)
    a, b = pixels[0], pixels[-1]
    middle, span, ring = (a + b) / 2, float(length(b - a)), 46.0 * FINE
    if span < 1.4 * ring:
        canvas.draw.ellipse([*(middle - ring), *(middle + ring)], outline=_MARK, width=2 * FINE)
    across = unit(b - a)[::-1] * (1, -1)
    if span > 1:
        first, last = (9 * FINE * unit(leg)[::-1] * (1, -1) for leg in (pixels[1] - a, b - pixels[-2]))
        for colour, width in ((PAPER, 4 * FINE), (_MARK, 2 * FINE)):
            for start, end in (*pairwise(pixels), (a - first, a + first), (b - last, b + last)):
                canvas.draw.line([*start, *end], colour, width)
    if span < 1.4 * ring:
        return middle - (0, ring + 14 * FINE)
    return middle + across * (48, 22) * FINE * (-1 if across[1] > 0 else 1)


def _stated(result: Result, drawn: float) -> float | None:
    """The result's own figure for the marked distance, so that the picture never contradicts its caption."""
    figures = [result.capacity, result.demand] if result.unit == "mm" else []
    figures += [step.value for step in result.steps if step.unit == "mm"]
    return next((value for value in figures if value and abs(abs(value) - drawn) <= 0.3 + 0.01 * drawn), None)


def _label(draw: ImageDraw.ImageDraw, centre: Floats, text: str) -> None:
    letters = lettering(17)
    (x, y), half = centre.tolist(), letters.width(text) / 2
    draw.rounded_rectangle((x - half - 6, y - 13, x + half + 6, y + 13), 4, _MARK)
    letters.write(draw, x - half, y - 11, text, PAPER)


def _caption(draw: ImageDraw.ImageDraw, heading: str, message: str) -> None:
    large, small = lettering(17), lettering(14)
    lines = small.wrapped(message, WIDTH - 40, 3)
    top = HEIGHT - 38 - 18 * len(lines)
    draw.rectangle((0, top, WIDTH, HEIGHT), INK)
    draw.rectangle((0, top, 5, HEIGHT), _RED)
    large.write(draw, 16, top + 7, large.wrapped(heading, WIDTH - 40, 1)[0], PAPER)
    for number, line in enumerate(lines):
        small.write(draw, 16, top + 31 + 18 * number, line, mixed(PAPER, INK, 0.12))
