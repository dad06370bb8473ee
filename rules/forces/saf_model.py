"""The analysis model in a SAF workbook: the lines of its members and edges, and their local axes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...ifc_bridge.geometry.vectors import Floats, cross, length, unit
from .placing import plate_side
from .sheets import Sheet, word

Entry = Mapping[str, Any]
# The world's X, Y and Z in the workbook's axes, by which of its axes is vertical.
_UPRIGHT = {"z": np.eye(3), "x": np.eye(3)[[1, 2, 0]], "y": np.eye(3)[[2, 0, 1]]}
# How many nodes an edge uses up.
_NODES = {"line": 1, "circulararc": 2, "parabolicarc": 2, "bezier": 3}


def plain(cell: Any) -> str:
    """A title or an enumeration without its unit, case and spaces."""
    return re.sub(r"\[.*?\]|[\W_]", "", word(cell).lower())


@dataclass(frozen=True, eq=False)
class Line:
    """A straight member or edge in mm, with the axes in which its results are given."""

    start: Floats
    direction: Floats
    x: Floats
    z: Floats
    # Where the x of a 2D member points at one place, `x` is not used.
    focus: Floats | None = None


class AnalysisModel:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {plain(sheet.name): sheet for sheet in sheets}
        rows = self._sheets["model"].cells if "model" in self._sheets else ()
        settings = {plain(row[0]): plain(row[1]) for row in rows if len(row) > 1}
        self.imperial = settings.get("systemofunits") == "imperial"
        vertical = settings.get("globalcoordinatesystem", "zvertical").removesuffix("vertical")
        turn = _UPRIGHT.get(vertical.removeprefix("minus"), np.eye(3))
        self._to_world = turn * np.array([[1], [-1], [-1]]) if vertical.startswith("minus") else turn
        self._entries: dict[str, dict[str, Entry]] = {}

    def entries(self, sheet: str) -> Mapping[str, Entry]:
        """A sheet's rows by their Name."""
        if sheet not in self._entries:
            self._entries[sheet] = {word(entry.get("name", "")): entry for entry in self._read(sheet)}
            self._entries[sheet].pop("", None)
        return self._entries[sheet]

    def _read(self, name: str) -> Iterator[Entry]:
        rows = [row for row in self._sheets[plain(name)].cells if any(row)] if plain(name) in self._sheets else []
        titles = [plain(title) for title in rows[0]] if rows else []
        return (dict(zip(titles, row, strict=False)) for row in rows[1:])

    def member(self, name: str, *, rib: bool) -> Line | None:
        """None where it is not defined, or not straight."""
        with suppress(KeyError, ValueError, IndexError):
            entry = self.entries("StructuralCurveMemberRib" if rib else "StructuralCurveMember")[name]
            nodes = self._nodes(entry)
            x = unit(nodes[-1] - nodes[0])
            if length(cross(nodes - nodes[0], x)).max() > 10 or not x.any():
                return None
            if rib:
                z = self._normal(self._nodes(self.entries("StructuralSurfaceMember")[word(entry["2dmember"])]))
            else:
                kind = plain(entry["lcs"])
                hint = self._vector(entry) - (nodes[0] if kind.endswith("point") else 0)
                hint = unit(hint - (hint @ x) * x)
                z = _turned(cross(x, hint) if kind.startswith("y") else hint, x, entry)
            return Line(self._to_world @ nodes[0], *(self._to_world @ each for each in (x, x, z))) if z.any() else None
        return None

    def edge(self, name: str, number: int) -> Line | None:
        """None where it is not defined, not straight, or its member is curved."""
        with suppress(KeyError, ValueError, IndexError):
            entry = self.entries("StructuralSurfaceMember")[name]
            nodes, shapes = self._nodes(entry), [plain(edge) for edge in word(entry["edges"]).split(";")]
            z, kind = self._normal(nodes), plain(entry["lcstype"])
            flat = np.abs((nodes - nodes[0]) @ z).max() <= 10
            if number < 1 or shapes[number - 1] != "line" or not flat:
                return None
            first = sum(_NODES.get(shape) or int(shape.rpartition("spline")[2]) - 1 for shape in shapes[: number - 1])
            start, end = nodes[first], nodes[(first + 1) % len(nodes)]
            hint = self._vector(entry)
            if kind.startswith("tilt"):
                return Line(*(self._to_world @ each for each in (start, unit(end - start), z, z, hint)))
            hint = unit(np.round(hint - (hint @ z) * z, 6))
            x = _turned(hint if kind.startswith("x") else cross(hint, z), z, entry)
            return Line(*(self._to_world @ each for each in (start, unit(end - start), x, z))) if x.any() else None
        return None

    def _nodes(self, entry: Entry) -> Floats:
        nodes = self.entries("StructuralPointConnection")
        return np.array([self._vector(nodes[name.strip()]) for name in word(entry["nodes"]).split(";")])

    def _vector(self, entry: Entry) -> Floats:
        return np.array([number(entry[f"coordinate{axis}"]) for axis in "xyz"]) * (304.8 if self.imperial else 1000)

    @staticmethod
    def _normal(nodes: Floats) -> Floats:
        normal = unit(cross(nodes - nodes[0], np.roll(nodes, -1, axis=0) - nodes[0]).sum(axis=0))
        if not normal.any():
            raise ValueError("no area")
        return normal * plate_side(normal)


def number(cell: Any) -> float:
    return float(word(cell).replace(",", ".") or 0)


def _turned(vector: Floats, axis: Floats, entry: Entry) -> Floats:
    angle = math.radians(number(entry.get("lcsrotation", 0)))
    return vector * math.cos(angle) + cross(axis, vector) * math.sin(angle)
