"""From triangles as exported to closed shells that face outwards."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.solid import Solid
from ..geometry.vectors import Floats, Ints, cross, dot, indices_by, length, unit
from .facets import Mesh

# Exporters round coordinates, so the corners of neighbouring faces may differ by this much.
_WELDS = (1e-4, 0.02, 0.2)
_MOST_PAIRS = 4_000_000


def joined(meshes: Sequence[Mesh]) -> Mesh:
    whole = Solid.joined([Solid(*mesh) for mesh in meshes])
    return Mesh(whole.vertices, whole.triangles)


def closed_solid(meshes: Sequence[Mesh]) -> Solid | None:
    """None if a shell is open. Meshes that are open by themselves may close one another."""
    shells = [_closed(mesh) for mesh in meshes]
    loose = [mesh for mesh, shell in zip(meshes, shells, strict=True) if shell is None]
    shells = [shell for shell in shells if shell is not None]
    if loose:
        together = _closed(joined(loose)) if len(loose) > 1 else None
        if together is None:
            return None
        shells.append(together)
    return Solid(*joined([_outward(shell) for shell in shells]))


def _closed(mesh: Mesh) -> Mesh | None:
    if not len(_unpaired(mesh)):
        return mesh
    for tolerance in _WELDS:
        welded = _welded(mesh, tolerance)
        if not len(welded.triangles):
            return None
        if not len(_unpaired(welded)):
            return welded
        mended = _wound_alike(_without_t_junctions(_without_repeats(welded), max(tolerance, 0.01)))
        if not len(_unpaired(mended)):
            return mended
    return None


def _edges(triangles: Ints) -> tuple[Ints, Ints]:
    return triangles.ravel(), triangles[:, (1, 2, 0)].ravel()


def _edge_keys(mesh: Mesh) -> tuple[Ints, Ints]:
    """For each side of each triangle, a number for its edge, and which way it runs."""
    a, b = _edges(mesh.triangles)
    return np.minimum(a, b) * len(mesh.vertices) + np.maximum(a, b), np.sign(b - a)


def _unpaired(mesh: Mesh) -> Ints:
    """The edges that are not run equally often in both directions."""
    keys, senses = _edge_keys(mesh)
    edges, edge_of = np.unique(keys, return_inverse=True)
    return edges[np.bincount(edge_of, senses) != 0]


def _components(count: int, a: Ints, b: Ints) -> Ints:
    """For each of `count` nodes, the lowest node that the links from `a` to `b` join it to."""
    label = np.arange(count)
    while (differ := label[a] != label[b]).any():
        first, second = label[a[differ]], label[b[differ]]
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while (label[label] != label).any():
            label = label[label]
    return label


def _welded(mesh: Mesh, tolerance: float) -> Mesh:
    count = len(mesh.vertices)
    # Points that one grid parts share a cell in at least one of four shifted grids.
    leaders = []
    for shift in (0.1, 0.35, 0.6, 0.85):
        cells = np.floor((mesh.vertices - mesh.vertices[0]) / (2 * tolerance) + shift)
        order = np.lexsort(cells.T)
        first = np.r_[True, (np.diff(cells[order], axis=0) != 0).any(axis=1)]
        leaders.append(order[first][np.cumsum(first) - 1][np.argsort(order)])
    triangles = _components(count, np.tile(np.arange(count), 4), np.concatenate(leaders))[mesh.triangles]
    used, triangles = np.unique(triangles[(triangles != triangles[:, (1, 2, 0)]).all(axis=1)], return_inverse=True)
    return Mesh(mesh.vertices[used], triangles.reshape(-1, 3))


def _without_repeats(mesh: Mesh) -> Mesh:
    """Drops a face that is written twice the same way round."""
    turn = mesh.triangles.argmin(axis=1)[:, None] + np.arange(3)
    return Mesh(mesh.vertices, np.unique(np.take_along_axis(mesh.triangles, turn % 3, axis=1), axis=0))


def _without_t_junctions(mesh: Mesh, tolerance: float) -> Mesh:
    """Splits each triangle whose side passes through a corner of its neighbours."""
    vertices, triangles = mesh
    _, edge_of, uses = np.unique(_edge_keys(mesh)[0], return_inverse=True, return_counts=True)
    sides = np.flatnonzero(uses[edge_of] % 2)
    a, b = (ends[sides] for ends in _edges(triangles))
    corners = np.unique(np.r_[a, b])
    if not 0 < len(sides) * len(corners) < _MOST_PAIRS:
        return mesh
    along, offsets = unit(vertices[b] - vertices[a])[:, None], vertices[corners] - vertices[a][:, None]
    reach, size = dot(offsets, along), length(vertices[b] - vertices[a])[:, None]
    on_side = (length(offsets - reach[..., None] * along) < tolerance) & (reach > 1e-6) & (reach < size - 1e-6)
    between: dict[int, list[int]] = {}
    for row in np.flatnonzero(on_side.any(axis=1)).tolist():
        found = np.flatnonzero(on_side[row])
        between[int(sides[row])] = corners[found[np.argsort(reach[row, found])]].tolist()
    split = sorted({side // 3 for side in between})
    fans = [np.delete(triangles, split, axis=0)]
    for centre, index in enumerate(split, len(vertices)):
        ring = [v for n, corner in enumerate(triangles[index]) for v in (corner, *between.get(3 * index + n, ()))]
        fans.append(np.c_[ring, np.roll(ring, -1), np.full(len(ring), centre)])
    return Mesh(np.vstack([vertices, vertices[triangles[split]].mean(axis=1)]), np.concatenate(fans))


def _neighbours(mesh: Mesh) -> tuple[Ints, Ints, Ints]:
    """Pairs of triangles that alone share an edge, and 1 where they run it the same way, which they should not."""
    keys, senses = _edge_keys(mesh)
    order = np.argsort(keys, kind="stable")
    _, first, uses = np.unique(keys[order], return_index=True, return_counts=True)
    a, b = order[first[uses == 2]], order[first[uses == 2] + 1]
    return a // 3, b // 3, (senses[a] == senses[b]).astype(int)


def _wound_alike(mesh: Mesh) -> Mesh:
    a, b, clash = _neighbours(mesh)
    # Node 2t is triangle t as it is and 2t + 1 the same turned over.
    label = _components(2 * len(mesh.triangles), np.r_[2 * a, 2 * a + 1], np.r_[2 * b + clash, 2 * b + 1 - clash])
    turned = label[::2] > label[1::2]
    return Mesh(mesh.vertices, np.where(turned[:, None], mesh.triangles[:, ::-1], mesh.triangles))


def _outward(mesh: Mesh) -> Mesh:
    """Turns inverted shells. One that lies within another and faces the other way is a cavity, and stays so."""
    vertices, triangles = mesh
    corners = vertices[triangles] - vertices[0]
    shell_of = _components(len(vertices), *_edges(triangles))[triangles[:, 0]]
    volumes = np.bincount(shell_of, dot(corners[:, 0], cross(corners[:, 1], corners[:, 2])))
    if volumes.min() >= 0:
        return mesh
    triangles = triangles.copy()
    outer: list[tuple[Solid, bool]] = []
    for shell, own in sorted(indices_by(shell_of).items(), key=lambda item: -abs(volumes[item[0]])):
        points, inverted = vertices[np.unique(triangles[own])], bool(volumes[shell] < 0)
        turn = next((turned for solid, turned in outer if solid.contains(points).all()), None)
        if inverted if turn is None else turn:
            triangles[own] = triangles[own, ::-1]
        if turn is None:
            outer.append((Solid(vertices, triangles[own]), inverted))
    return Mesh(vertices, triangles)


def chord_error(solid: Solid) -> float:
    """How far a curved face may lie from its facets: the rise of an arc over a facet between two gentle edges."""
    if len(solid.triangles) < 20:
        return 0.0
    corners: Floats = solid.vertices[solid.triangles]
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    a, b, _ = _neighbours(Mesh(solid.vertices, solid.triangles))
    real = (length(areas[a]) > 1e-3) & (length(areas[b]) > 1e-3)
    a, b, normals = a[real], b[real], unit(areas)
    hinge = cross(normals[a], normals[b])
    turn = np.arctan2(length(hinge), dot(normals[a], normals[b]))
    facet = _components(len(corners), a[turn < 1e-3], b[turn < 1e-3])
    # Ten sides or more make a circle; an octagon and a chamfer are meant as drawn.
    gentle = (turn >= 1e-3) & (turn < np.radians(37))
    # The facets of a hole lie outside the true solid, not inside it.
    gentle &= dot(corners[b].mean(axis=1) - corners[a, 0], normals[a]) < 0
    if gentle.sum() < 3:
        return 0.0
    a, b, hinge, turn = a[gentle], b[gentle], unit(hinge[gentle]), turn[gentle]
    widths = [np.ptp(dot(corners[side], cross(hinge, normals[side])[:, None]), axis=1) for side in (a, b)]
    alike = np.minimum(*widths) > 0.7 * np.maximum(*widths)
    # A ridge or a haunch has one or two such edges; a curve has a run of them.
    run = _components(len(corners), facet[a[alike]], facet[b[alike]])[facet[a]]
    curved = alike & (np.bincount(run[alike], minlength=len(corners))[run] >= 3)
    return float((np.maximum(*widths) / 2 * np.tan(turn / 4))[curved].max(initial=0.0))
