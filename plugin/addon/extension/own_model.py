"""The review's own geometry as Blender objects, in a collection that each review replaces."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy
import numpy as np

from .review import Review
from .wording import Text

_MARK, _SHAPE = "ifcrete_review", "ifcrete_shape"


def units_per_mm(scene: Any) -> float:
    return 0.001 / scene.unit_settings.scale_length


def build(review: Review, file: Path, scene: Any) -> None:
    with np.load(file) as arrays:
        vertices, cells, counts = arrays["vertices"] * units_per_mm(scene), arrays["cells"], arrays["counts"].tolist()
    titles = {"member": Text("Members"), "joint": Text("Joints"), "embed": Text("Embedded products")}
    titles |= {"unread": Text("Not read"), "bars": Text("Bars"), "other-bars": Text("Bars")}
    root, groups = _collection("Ifcrete", review, scene.collection), {}
    for number, (shape, (n_vertices, n_cells, corners)) in enumerate(zip(review.shapes, counts, strict=True)):
        own_vertices, vertices = vertices[:n_vertices], vertices[n_vertices:]
        own_cells, cells = cells[: n_cells * corners], cells[n_cells * corners :]
        middle = (own_vertices.min(axis=0) + own_vertices.max(axis=0)) / 2
        body = bpy.data.objects.new(shape["name"], _mesh(shape["name"], own_vertices - middle, own_cells, corners))
        body.location = middle.tolist()
        body[_MARK], body[_SHAPE] = review.token, number
        title = titles[shape["kind"]]
        if title not in groups:
            groups[title] = _collection(title, review, root)
        groups[title].objects.link(body)
        if shape["kind"] == "other-bars":
            # They would bury the faulty ones; the eye in the Outliner shows them.
            body.hide_select = True
            body.hide_set(True)


def shape_of(body: Any, review: Review) -> int | None:
    return body.get(_SHAPE) if body.get(_MARK) == review.token else None


def objects_of(review: Review) -> list[tuple[int, Any]]:
    return [(shape, body) for body in bpy.data.objects if (shape := shape_of(body, review)) is not None]


def remove() -> None:
    """What the user has put into the collections stays in the scene."""
    bodies = [body for body in bpy.data.objects if _MARK in body and not body.library]
    groups = [group for group in bpy.data.collections if _MARK in group and not group.library]
    scene: Any = bpy.context.scene
    for group in groups:
        for held, home in ((group.objects, scene.collection.objects), (group.children, scene.collection.children)):
            for foreign in [each for each in held if _MARK not in each and each.name not in home]:
                home.link(foreign)
    meshes = [body.data for body in bodies if body.data and body.data.users == 1]
    bpy.data.batch_remove([*bodies, *meshes, *groups])


def _collection(name: str, review: Review, parent: Any) -> Any:
    group = bpy.data.collections.new(name)
    group[_MARK] = review.token
    parent.children.link(group)
    return group


def _mesh(name: str, vertices: Any, cells: Any, corners: int) -> Any:
    mesh: Any = bpy.data.meshes.new(name)
    mesh.vertices.add(len(vertices))
    mesh.vertices.foreach_set("co", vertices.ravel())
    if corners == 2:
        mesh.edges.add(len(cells) // 2)
        mesh.edges.foreach_set("vertices", cells)
    else:
        mesh.loops.add(len(cells))
        mesh.loops.foreach_set("vertex_index", cells)
        mesh.polygons.add(len(cells) // 3)
        mesh.polygons.foreach_set("loop_start", np.arange(0, len(cells), 3, dtype=np.int32))
        mesh.shade_flat()
    mesh.update(calc_edges=corners == 3)
    mesh.validate()
    return mesh
