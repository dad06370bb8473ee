"""Bars of known shape, and the meshes that exporters make of them."""

import math
from dataclasses import dataclass

import numpy as np


def turned_about(axis, angle):
    k = np.cross(np.eye(3), axis / np.linalg.norm(axis))
    return np.eye(3) + math.sin(angle) * k + (1 - math.cos(angle)) * k @ k


def random_turn(random):
    return turned_about(random.normal(size=3), random.uniform(0, math.pi))


@dataclass
class Bent:
    """Points on a bar's true centre line, each with its frame (the tangent first)."""

    points: np.ndarray
    frames: np.ndarray
    legs: list
    radii: list
    length: float

    def moved(self, turn, shift):
        return Bent(self.points @ turn.T + shift, self.frames @ turn.T, self.legs, self.radii, self.length)


def bent(*moves, step=15):
    """A move is a leg's length, or a bend: (radius, degrees) or (radius, degrees, degrees rolled before it)."""
    points, frames, legs, radii, length = [np.zeros(3)], [np.eye(3)], [], [], 0.0
    roll = 0.0
    for move in moves:
        point, frame = points[-1], frames[-1]
        if not isinstance(move, tuple):
            points.append(point + move * frame[0])
            frames.append(frame)
            legs.append(move)
            length += move
            continue
        radius, angle = move[0], math.radians(move[1])
        roll += math.radians(move[2]) if len(move) > 2 else 0
        inward = math.cos(roll) * frame[1] + math.sin(roll) * frame[2]
        for swept in np.linspace(0, angle, max(2, math.ceil(move[1] / step - 1e-9)) + 1)[1:]:
            turn = turned_about(np.cross(frame[0], inward), swept)
            points.append(point + radius * (inward - turn @ inward))
            frames.append(frame @ turn.T)
        radii.append(radius)
        length += radius * angle
    return Bent(np.array(points), np.array(frames), legs, radii, length)


def link(diameter=8, hook=135, step=15):
    """A flat link, whose two hooks lie in one another."""
    r = 2.5 * diameter
    return bent(80, (r, hook), 200, (r, 90), 400, (r, 90), 200, (r, 90), 400, (r, hook), 80, step=step)


def square_rings(bar, diameter, sides, twist=0.0):
    """Rings square to the true line; `twist` is in sides per ring."""
    angles = 2 * math.pi / sides * (np.arange(sides) + twist * np.arange(len(bar.points))[:, None])
    around = np.cos(angles)[..., None] * bar.frames[:, None, 1] + np.sin(angles)[..., None] * bar.frames[:, None, 2]
    return bar.points[:, None] + diameter / 2 * around


def mesh_of(rings, caps="fan", random=None):
    """With `random`, each quad is split either way."""
    count, sides = rings.shape[:2]
    vertices, triangles = list(rings.reshape(-1, 3)), []
    for first in range(0, (count - 1) * sides, sides):
        for side in range(sides):
            a, b = first + side, first + (side + 1) % sides
            c, d = b + sides, a + sides
            triangles += [(a, b, d), (b, c, d)] if random and random.random() < 0.5 else [(a, b, c), (a, c, d)]
    for ring in (0, count - 1):
        rim = list(range(ring * sides, (ring + 1) * sides))
        if caps == "hub":
            triangles += [(len(vertices), rim[side - 1], rim[side]) for side in range(sides)]
            vertices.append(rings[ring].mean(axis=0))
        while caps in ("fan", "ears") and len(rim) > 2:
            ear = 1 if caps == "fan" else (sides - len(rim)) % (len(rim) - 1)
            triangles.append((rim[ear - 1], rim[ear], rim[ear + 1]))
            del rim[ear]
    return np.array(vertices), np.array(triangles)


def together(*meshes):
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in meshes)])
    return np.vstack([v for v, _ in meshes]), np.vstack([t + s for (_, t), s in zip(meshes, starts, strict=False)])


def unwelded(vertices, triangles, random):
    """Loose triangles, in any order and winding."""
    corners = random.permuted(random.permutation(triangles), axis=1)
    return vertices[corners.ravel()], np.arange(corners.size).reshape(-1, 3)


def legs_of(line):
    return np.linalg.norm(np.diff(line.points, axis=0), axis=1)[line.radii == 0]


def length_of(line):
    chords = np.linalg.norm(np.diff(line.points, axis=0), axis=1)
    radii = line.radii[line.radii > 0]
    return legs_of(line).sum() + (2 * radii * np.arcsin(chords[line.radii > 0] / (2 * radii))).sum()


def distances(points, polyline):
    starts, runs = polyline[:-1], np.diff(polyline, axis=0)
    offsets = points[:, None] - starts
    shares = np.clip((offsets * runs).sum(axis=2) / (runs * runs).sum(axis=1), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * runs, axis=2).min(axis=1)
