"""The review's own geometry as meshes, for a Blender that cannot read IFC."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from gettext import NullTranslations
from typing import NamedTuple

import numpy as np

from ...checks.record import Record, Result
from ...checks.text import Plural, Text
from ...checks.verdict import Status
from ...ifc_bridge.geometry.vectors import Floats, Ints, cross, length, unit
from ...ifc_bridge.structure import Member, Structure
from ...ifc_bridge.writing.scene import Scene
from ...ifc_bridge.writing.standing import results_by_element
from ...ifc_bridge.writing.topics import blamed

_SIDES = 8
# Beyond this many segments, tubes would stall Blender; the bars are then lines.
_MOST_TUBES = 100_000
_JOINT_RADIUS = 12.0
_BOX_CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_BOX_EDGES = np.array([(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit])


class Shape(NamedTuple):
    """One object in Blender. A row of `cells` is a triangle or, with two columns, an edge."""

    name: str
    kind: str
    vertices: Floats
    cells: Ints
    results: Sequence[Result] = ()
    blamed_by: Sequence[Result] = ()


def shapes_of(record: Record, structure: Structure, language: NullTranslations) -> list[Shape]:
    scene, standing = Scene(structure), results_by_element(record.results)
    blaming: dict[str, list[Result]] = defaultdict(list)
    for result in record.results:
        for element in blamed(result):
            blaming[element].append(result)
    bodies = [
        (body.element, "member" if isinstance(body, Member) else "embed", body.solid.vertices, body.solid.triangles)
        for body in scene.bodies
    ]
    bodies += [
        (unread.element, "unread", unread.bounds[_BOX_CORNERS, np.arange(3)], _BOX_EDGES)
        for unread in structure.unread
        if unread.bounds is not None
    ]
    shapes = [
        Shape(element.label, kind, vertices, cells, standing.get(element.id, ()), blaming[element.id])
        for element, kind, vertices, cells in bodies
    ]
    return [*shapes, *_joints(record, scene, language), *_bars(record, scene, language)]


def shapes_npz(shapes: Sequence[Shape]) -> bytes:
    """All vertices and all cells one after another, with each shape's counts: vertices, cells, corners of a cell."""
    packed = io.BytesIO()
    np.savez(
        packed,
        vertices=np.concatenate([np.zeros((0, 3)), *(shape.vertices for shape in shapes)]).astype(np.float32),
        cells=np.concatenate([np.zeros(0), *(shape.cells.ravel() for shape in shapes)]).astype(np.int32),
        counts=np.array([(len(shape.vertices), *shape.cells.shape) for shape in shapes], dtype=np.int64),
    )
    return packed.getvalue()


def _joints(record: Record, scene: Scene, language: NullTranslations) -> Iterator[Shape]:
    """A rod from dowel to dowel. A single dowel stands for its joint by itself."""
    middles = {body.element.id: body.solid.bounds.mean(axis=0) for body in scene.bodies}
    about: dict[str, list[Result]] = defaultdict(list)
    for result in record.results:
        about[result.subject].append(result)
    for joint in record.joints:
        points = np.array([middles[dowel] for dowel in joint.dowels if dowel in middles]).reshape(-1, 3)
        if len(points) > 1:
            far_end = points[np.argmax(length(points - points[0]))]
            points = points[np.argsort(length(points - far_end))]
            vertices, cells = _tubes(points[:-1], points[1:], np.full(len(points) - 1, _JOINT_RADIUS))
            members = [scene.structure.elements[member].label for member in joint.members]
            name = Text("Joint {name}", name="/".join(members)).render(language)
            yield Shape(name, "joint", vertices, cells, about[joint.id])


def _bars(record: Record, scene: Scene, language: NullTranslations) -> Iterator[Shape]:
    """Bars that the same findings blame are one object, so that a finding selects its bars and no others."""
    bars, bodies = scene.structure.bars, {body.element.id for body in scene.bodies}
    blaming: dict[int, list[int]] = defaultdict(list)
    for number, result in enumerate(record.results):
        # A finding about bars alone has nothing else to show for it, even where it passes.
        for element in blamed(result) if bodies.isdisjoint(result.elements) else result.at_fault:
            own, ordinals = scene.bars_of(element), result.bars_at_fault.get(element)
            for bar in (own if ordinals is None or not len(own) else own[list(ordinals)]).tolist():
                blaming[bar].append(number)
    alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for bar, numbers in blaming.items():
        alike[tuple(numbers)].append(bar)
    faulty = {n for n, result in enumerate(record.results) if result.status in (Status.FAIL, Status.WARN)}
    tubes_left = _MOST_TUBES
    for numbers, group in alike.items():
        segments, results = bars.segments_of(np.array(group)), [record.results[number] for number in numbers]
        start, end = bars.start[segments], bars.end[segments]
        if not faulty.isdisjoint(numbers) and len(segments) <= tubes_left:
            tubes_left -= len(segments)
            mesh = _tubes(start, end, bars.diameter[bars.bar_of[segments]] / 2)
        else:
            mesh = _lines(start, end)
        name = Plural("{name}: {n} bar", "{name}: {n} bars", n=len(group), name=results[0].subject_name)
        yield Shape(name.render(language), "bars", *mesh, results, results)
    if len(others := np.flatnonzero(~np.isin(bars.bar_of, list(blaming)))):
        yield Shape(Text("Other bars").render(language), "other-bars", *_lines(bars.start[others], bars.end[others]))


def _lines(start: Floats, end: Floats) -> tuple[Floats, Ints]:
    return np.stack([start, end], axis=1).reshape(-1, 3), np.arange(2 * len(start)).reshape(-1, 2)


def _tubes(start: Floats, end: Floats, radius: Floats) -> tuple[Floats, Ints]:
    along = unit(end - start)
    across = unit(cross(along, np.eye(3)[np.argmin(np.abs(along), axis=1)]))
    angle = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)[None, :, None]
    ring = radius[:, None, None] * (across[:, None] * np.cos(angle) + cross(along, across)[:, None] * np.sin(angle))
    vertices = np.concatenate([start[:, None] + ring, end[:, None] + ring], axis=1)
    a = np.arange(_SIDES)
    b, fan = (a + 1) % _SIDES, a[1:-1]
    walls = np.r_[np.c_[a, b, b + _SIDES], np.c_[a, b + _SIDES, a + _SIDES]]
    one = np.r_[walls, np.c_[0 * fan, fan + 1, fan], np.c_[0 * fan, fan, fan + 1] + _SIDES]
    return vertices.reshape(-1, 3), (one + 2 * _SIDES * np.arange(len(start))[:, None, None]).reshape(-1, 3)
