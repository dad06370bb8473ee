"""The picture of a whole review: members tinted by their status, steel seen through them, failures numbered."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from gettext import NullTranslations

import numpy as np
from PIL import Image, ImageDraw

from ...checks.record import Record
from ...checks.text import ENGLISH, Plural, Text
from ...checks.verdict import Status
from ..geometry.vectors import Floats, Frame, indices_by, length, unit
from ..structure import Member, Structure
from .camera import Camera, looking
from .canvas import CONCRETE, FINE, INK, PAPER, STATUS_COLOURS, STEEL, Canvas, mixed, paint_far_to_near, png
from .lettering import Colour, lettering
from .scene import Scene
from .standing import STATUS_WORDS, results_by_element
from .topics import Topic, topics_of

_DIRECTION = unit(np.array([0.52, 0.75, -0.46]))
_FIELD_OF_VIEW = 22.0
_MOST_CALLOUTS, _MOST_SEGMENTS = 6, 150_000
_RED = STATUS_COLOURS[Status.FAIL]
_MARGIN, _ROW = 28, 26


def overview_png(
    record: Record,
    structure: Structure,
    language: NullTranslations = ENGLISH,
    size: tuple[int, int] = (1400, 800),
    direction: Floats = _DIRECTION,
) -> bytes:
    """`size` is that of the view; the legend adds to its height."""
    scene, topics = Scene(structure), topics_of(record)
    canvas = Canvas(_framing(scene, direction, size[0] / size[1]), *size)
    status = {element: results[0].status for element, results in results_by_element(record.results).items()}
    failures = [result for result in record.results if result.status is Status.FAIL]

    members = [body for body in scene.bodies if isinstance(body, Member)]
    # Seen from above, a higher member hides a lower one more surely than a nearer one hides a farther.
    members.sort(key=lambda m: (round(m.solid.bounds[1, 2] / 50), -canvas.camera.depth(m.solid.bounds.mean(axis=0))))
    faulty = scene.bars_at_fault(failures)
    _bars(canvas, structure, ~faulty, mixed(STEEL, PAPER, 0.35))
    for member in members:
        _member(canvas, scene, member, STATUS_COLOURS[status[member.id]] if member.id in status else CONCRETE)
    _bars(canvas, structure, faulty, _RED)
    embeds = [(e.solid, status.get(e.element.id)) for e in structure.embeds if len(e.solid.triangles)]
    paint_far_to_near([canvas.solid(solid, STATUS_COLOURS[worst] if worst else STEEL) for solid, worst in embeds])
    spots = [np.array(scene.location_of(t.governing).point_mm) - structure.origin for t in topics[:_MOST_CALLOUTS]]
    pins = _pins(canvas, spots)

    rows = 1 + min(len(topics), _MOST_CALLOUTS + 1)
    image = Image.new("RGB", (size[0], size[1] + rows * _ROW + _MARGIN), PAPER)
    image.paste(canvas.finished())
    draw = ImageDraw.Draw(image)
    for number, (x, y) in enumerate(pins, start=1):
        lettering(18).write(draw, x - lettering(18).width(str(number)) / 2, y - 11, str(number), PAPER)
    _legend(draw, size, record.counts(), topics, language)
    return png(image, effort=6)


def _framing(scene: Scene, direction: Floats, aspect: float) -> Camera:
    bars = scene.structure.bars
    points = np.concatenate([scene.bounds.mean(axis=0)[None], *(b.solid.vertices for b in scene.bodies), bars.end[::7]])
    camera = looking(
        scene.bounds.mean(axis=0), direction, max(float(length(np.ptp(points, axis=0))), 100.0), _FIELD_OF_VIEW
    )
    # Perspective makes the fit depend on the distance; a few rounds settle it.
    for _ in range(4):
        flat = camera.frame.local(points)[:, :2] * (camera.distance / camera.depth(points))[:, None]
        target = camera.target + (flat.min(axis=0) + flat.max(axis=0)) / 2 @ camera.frame.axes[:2]
        height = max(1.12 * float((np.ptp(flat, axis=0) / (aspect, 1)).max()), 100.0)
        eye = target - camera.direction * max(height / 2 / camera.slope, float(length(points - target).max()) * 1.3)
        camera = replace(camera, frame=Frame(eye, camera.frame.axes), target=target)
    return camera


def _member(canvas: Canvas, scene: Scene, member: Member, colour: Colour) -> None:
    """Faces of one shade go through one mask: blended one by one, their shared edges would show."""
    solid, seen = member.solid, canvas.facing(member.solid)
    flat = canvas.pixels(solid.corners[seen])
    for step, triangles in indices_by(np.round(6 * canvas.shade(solid.normals[seen])).astype(int)).items():
        low = np.floor(flat[triangles].min(axis=(0, 1))).astype(int)
        width, height = (np.ceil(flat[triangles].max(axis=(0, 1))).astype(int) - low + 1).tolist()
        mask = Image.new("L", (width, height))
        draw = ImageDraw.Draw(mask)
        for triangle in (flat[triangles] - low).reshape(-1, 6).tolist():
            draw.polygon(triangle, 150)
        canvas.image.paste(mixed(colour, PAPER, 0.7 - 0.1 * step), (int(low[0]), int(low[1])), mask)
    edges = scene.edges(solid)
    canvas.lines(edges[:, 0], edges[:, 1], mixed(colour, INK, 0.25), FINE)


def _bars(canvas: Canvas, structure: Structure, chosen: Floats, colour: Colour) -> None:
    bars = structure.bars
    segments = np.flatnonzero(chosen[bars.bar_of])
    segments = segments[np.argsort(-bars.chord[segments], kind="stable")[:_MOST_SEGMENTS]]
    widths = np.round(bars.diameter[bars.bar_of[segments]] * canvas.camera.scale(bars.start[segments], canvas.height))
    for width, like in indices_by(np.maximum(widths, 3 if colour == _RED else 1).astype(int)).items():
        canvas.lines(bars.start[segments[like]], bars.end[segments[like]], colour, width)


def _pins(canvas: Canvas, spots: Sequence[Floats]) -> list[list[float]]:
    """Draws a pin over each spot, clear of the others. Returns the middles of their heads in the finished picture."""
    heads: list[Floats] = []
    radius = 15 * FINE
    for spot in spots:
        foot = canvas.pixels(spot)
        options = (foot + np.array([side, -rise]) * FINE for rise in (46, 84, -46) for side in (0, 38, -38, 76, -76))
        clear = (head for head in options if head[1] > radius and all(length(head - h) > 2.3 * radius for h in heads))
        heads.append(next(clear, foot))
        canvas.draw.line([*foot, *heads[-1]], INK, 3)
        canvas.draw.ellipse([*(foot - 3 * FINE), *(foot + 3 * FINE)], INK)
    for head in heads:
        canvas.draw.ellipse([*(head - radius), *(head + radius)], mixed(_RED, INK, 0.15), PAPER, 2 * FINE)
    return [(head / FINE).tolist() for head in heads]


def _legend(
    draw: ImageDraw.ImageDraw,
    size: tuple[int, int],
    counts: Mapping[Status, int],
    topics: Sequence[Topic],
    language: NullTranslations,
) -> None:
    letters, x, y = lettering(17), float(_MARGIN), size[1]
    for status, count in counts.items():
        label = Text("{status}: {n}", status=STATUS_WORDS[status], n=count).render(language)
        draw.rectangle((x, y + 2, x + 16, y + 18), STATUS_COLOURS[status])
        letters.write(draw, x + 24, y, label, INK)
        x += letters.width(label) + 56
    lines = [topic.governing.message for topic in topics[:_MOST_CALLOUTS]]
    if (n := len(topics) - len(lines)) > 0:
        lines.append(Plural("… and {n} more topic", "… and {n} more topics", n=n).render(language))
    for number, line in enumerate(lines, start=1):
        top = y + 8 + number * _ROW
        if number <= _MOST_CALLOUTS:
            letters.write(draw, _MARGIN + 3, top, str(number), _RED)
        letters.write(draw, _MARGIN + 24, top, letters.wrapped(line, size[0] - 3 * _MARGIN - 24, 1)[0], INK)
