"""Hands the table's governing values to the rules that read them from input keys."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...checks.text import Text
from ...ifc_bridge.geometry.vectors import Floats
from ...ifc_bridge.structure import Kind
from ..context import Context
from ..detailing.beam_intent import REACTION, TORSION
from ..detailing.column_bars import AXIAL
from ..detailing.slab_links import PUNCHING
from ..dowels.vocabulary import DOWEL_LOAD
from ..keys import Key
from .placed import LineForces
from .placing import Placement
from .rows import COMPONENTS, Rows

# An analysis leaves a little torsion in every beam; below this shear stress, in MPa, it is not designed for it.
_SLIGHT_TORSION = 0.1
Fed = tuple[Key[Any], object, Text]


def feed_inputs(context: Context) -> None:
    book, structure = context.forces, context.structure
    fed: list[tuple[str, Fed]] = []
    taken = set()
    for index, member in enumerate(structure.concrete):
        if member.id in book.rows and (placed := book.placed(context.cage, index, context.inputs.of(member.id))):
            taken.add(member.id)
            fed += [(member.id, each) for each in _of_member(context, index, placed)]
    for embed in structure.embeds:
        if embed.kind == "dowel" and (dowel := embed.element.id) in book.rows:
            taken.add(dowel)
            fed += [(dowel, each) for each in _of_dowel(book.rows[dowel], book.gaps.setdefault(dowel, []))]
    for element_id in book.rows.keys() - taken:
        why = Text("it is no dowel and no concrete member that was read")
        book.untaken[element_id] = book.rows[element_id].not_checked(why)
    for element_id, (key, value, origin) in fed:
        context.inputs.feed(element_id, key, value, origin)


def _of_dowel(rows: Rows, gaps: list[Text]) -> Iterator[Fed]:
    others = rows.values[:, [name not in ("R", "Vz") for name in COMPONENTS]].any(axis=1)
    ultimate = rows.state == "ultimate"
    if (others & ultimate).any():
        gaps.append(rows[others & ultimate].not_checked(Text("of a dowel's forces only the vertical shear is taken")))
    if ultimate.any():
        yield _greatest(DOWEL_LOAD, np.abs(rows.column("R") + rows.column("Vz")), rows)
    else:
        gaps.append(rows.not_checked(Text("a dowel is checked under ultimate forces only")))


def _of_member(context: Context, index: int, placed: Placement) -> Iterator[Fed]:
    member, line = context.structure.concrete[index], placed.line
    line = line and line[line.rows.state == "ultimate"]
    if member.kind is Kind.COLUMN:
        if line and (line.N < 0).any():
            yield _greatest(AXIAL, -line.N, line.rows)
        if placed.reactions and (placed.reactions.rows.state == "ultimate").any():
            yield _greatest(PUNCHING, np.abs(placed.reactions.V), placed.reactions.rows)
    elif member.kind is Kind.BEAM:
        rows, (thin, wide) = context.forces.rows[member.id], sorted(context.cage.forms[index].size[1:])
        twisted = line and 3e6 * np.abs(line.T).max() / (thin**2 * wide) > _SLIGHT_TORSION
        if line and twisted and not context.inputs.of(member.id).readable(TORSION):
            yield TORSION, True, line.origin(int(np.abs(line.T).argmax()))
        if rows.column("R")[rows.state == "ultimate"].any():
            yield _greatest(REACTION, np.abs(rows.column("R")), rows)
        elif line and (at_end := _at_hung_ends(context, index, line)):
            yield _greatest(REACTION, np.abs(at_end.Vz), at_end.rows)


def _at_hung_ends(context: Context, index: int, line: LineForces) -> LineForces | None:
    """The rows at the ends that hang in another beam; None unless each such end has a shear."""
    hung = [support for support in context.cage.supports[index] if not support.direct]
    near = np.array([(line.x > end.start - 100) & (line.x < end.end + 100) & (line.Vz != 0) for end in hung])
    return line[np.flatnonzero(near.any(axis=0))] if hung and near.any(axis=1).all() else None


def _greatest(key: Key[float], values: Floats, rows: Rows) -> Fed:
    row = int(np.where(rows.state == "ultimate", values, -np.inf).argmax())
    return key, float(values[row]), rows.origin(row)
