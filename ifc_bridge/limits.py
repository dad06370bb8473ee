"""How large, deep and numerous the inputs may be. docs/limits.md states the same figures; BCF has its own."""

from __future__ import annotations

from pathlib import Path
from typing import IO

from ..checks.errors import ReviewError
from ..checks.text import Text

MB = 1_000_000
# Bytes, packed or unpacked.
MODEL_SIZE = 2000 * MB
TABLE_SIZE = 500 * MB
PROJECT_SIZE = 10 * MB
# Models and sheets pack 5 to 20 times. Below the size, any ratio is harmless.
PACKING_RATIO, PACKED_FREELY = 200, 50 * MB
WORKBOOK_CELLS = 20_000_000

# Of brackets in a model or a project file, and of wholes and their parts.
NESTING = 100
MAPPING_DEPTH = 16
# Of placements, and of the entities from a shape down to its points. Each cut of a solid adds one.
SHAPE_DEPTH = 1000

# Of one element, with every mapped copy and every reuse of a part counted.
ELEMENT_SOLIDS = 200_000
MEMBER_SOLIDS = 10_000
MEMBER_TRIANGLES = 5_000_000
SHAPE_ENTITIES = 20_000_000
BAR_PIECES = 100_000
# Copies of one bar within a cube of 100 mm. Each pair of them would be measured.
COPIES_IN_ONE_PLACE = 200

# What mapping, the laying out of meshes and the faceting of bends make of the model.
MODEL_SOLIDS = 2_000_000
MODEL_WIRES = 1_000_000
MODEL_SEGMENTS = 30_000_000
MODEL_TRIANGLES = 30_000_000

# Millimetres. Past these the unit is wrong, or a number is damaged.
LONGEST_BODY = 1e7
# Twice the volume over the surface.
THICKEST_BODY = 1e4
SHORTEST_BAR, LONGEST_LEG = 1.0, 1e6


def too_many(what: Text) -> ReviewError:
    return ReviewError(Text("The model expands to more than {what}; review it in parts.", what=what))


def too_large(name: str, limit: int) -> ReviewError:
    return ReviewError(Text("{file} is larger than {n} MB, packed or unpacked.", file=name, n=limit // MB))


def read_within(path: Path, limit: int) -> bytes:
    """Raises OSError as any read does."""
    with path.open("rb") as file:
        if path.stat().st_size > limit:
            raise too_large(str(path), limit)
        return file.read() if path.is_file() else stream_within(file, str(path), limit)


def stream_within(stream: IO[bytes], name: str, limit: int) -> bytes:
    """For what does not tell its size, or may lie about it."""
    pieces, size = [], 0
    while piece := stream.read(4 * MB):
        pieces.append(piece)
        if (size := size + len(piece)) > limit:
            raise too_large(name, limit)
    return b"".join(pieces)


def require_unpackable(name: str, packed: int, unpacked: int, limit: int) -> None:
    if unpacked > limit:
        raise too_large(name, limit)
    if unpacked > max(PACKED_FREELY, PACKING_RATIO * packed):
        raise ReviewError(Text("{file} would unpack to more than {n} times its size.", file=name, n=PACKING_RATIO))
