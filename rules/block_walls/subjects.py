"""What the block wall rules judge: a wall, each of its piers and each of its lintels."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from ...checks.block_walls.guide import METHOD, THICKNESS, Leaves
from ...checks.errors import Unverifiable
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.structure import Member
from ..context import Context
from ..detailing.pack import NO_BARS, UNREAD
from ..finding import Blocked, Finding, Spot, Subject
from .pack import pack
from .recognition import product_in, whole_of
from .vocabulary import CLEAR_HEIGHT, INSIDE, LEAVES

if TYPE_CHECKING:
    from ...ifc_bridge.block_walls.facades import Span
    from ...ifc_bridge.block_walls.leaves import LeafBars, Spread
    from ...ifc_bridge.block_walls.parts import Storey
    from ...ifc_bridge.block_walls.wall import BlockWall

FIGURE_OF_WALL = Text(
    "Its body is not made of straight, upright walls of 350 or 400 mm with both leaves, which is all that the Lammi "
    "guide covers."
)
TOP_TAKEN_AS_HELD = Text("No floor is modelled at its top; it is taken to be held sideways there.")


class Unmeasured(Subject):
    """Named as a block wall, but not shaped as one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Blockwork(Subject):
    context: Context
    wall: BlockWall
    bars: LeafBars
    # The Strip of a pier, or the Lintel.
    part: Any = None

    @property
    def leaves(self) -> Leaves:
        return cast("Leaves", self.inputs.get(LEAVES) or "inner")

    @cached_property
    def inside(self) -> int | None:
        if (angle := self.inputs.get(INSIDE)) is None:
            return self.wall.inside
        x, y, _ = self.wall.facade.frame.axes[2].tolist()
        towards = x * math.cos(math.radians(angle)) + y * math.sin(math.radians(angle))
        return int(towards > 0) if abs(towards) > 0.1 else self.wall.inside

    @property
    def loadings(self) -> list[tuple[int, ...]]:
        """Each set of leaves that may be the loaded one."""
        if self.leaves == "both":
            return [(0, 1)]
        return [(0,), (1,)] if self.inside is None else [(self.inside,)]

    def leaf_name(self, side: int) -> Text:
        if self.inside is None:
            return Text("one leaf")
        return Text("inner leaf") if side == self.inside else Text("outer leaf")

    def height(self, storey: Storey) -> Quantity:
        return self.inputs.term(CLEAR_HEIGHT, "L") or measured("L", storey.height)

    def need_bars(self) -> None:
        if names := [each.element.label for each in self.wall.unread]:
            raise Blocked(UNREAD, Text("Reinforcement that may lie in it could not be read: {names}.", names=names[:3]))
        if not self.bars.modelled:
            raise Blocked(NO_BARS, Text("No reinforcement is modelled in it, so its detailing is not verified."))

    @property
    def bars_known(self) -> bool:
        return self.bars.modelled and not self.wall.unread

    def finding(
        self, verdict: Verdict, x: Span | None = None, y: Span | None = None, *, side: int | None = None, **more: Any
    ) -> Finding:
        """Names the method, and points at a rectangle of the wall's elevation."""
        verdict = verdict.noting(METHOD)
        if x is None or y is None:
            return Finding(verdict, **more)

        def draw() -> Any:
            from ...ifc_bridge.block_walls.elevation import elevation_of

            leaf = side if side is not None else self.loadings[0][0]
            return elevation_of(self.bars, leaf, x, y, at_fault=verdict.status in (Status.FAIL, Status.WARN))

        shown = self.part is not None or verdict.status in (Status.FAIL, Status.WARN)
        return Finding(verdict, spot=spot_of(self.wall, x, y, side), draw=draw if shown else None, **more)

    def on_spread(self, verdict: Verdict, spread: Spread, side: int, what: Text) -> Finding:
        (x0, y0), (x1, y1) = spread.ends
        where = Text("{leaf}, {bars}", leaf=self.leaf_name(side), bars=what)
        found = self.finding(verdict, (x0, x1), (y0, y1), side=side, where=where, bars=spread.bars)
        spot = cast("Spot", found.spot)
        return replace(
            found, spot=replace(spot, point=self.wall.point(x0, y0, side), measured_to=self.wall.point(x1, y1, side))
        )


class Wall(Blockwork):
    pass


class Pier(Blockwork):
    pass


class OverOpening(Blockwork):
    pass


def spot_of(wall: BlockWall, x: Span, y: Span, side: int | None = None) -> Spot:
    size = max(x[1] - x[0], y[1] - y[0]) + 1000
    outwards = wall.facade.frame.axes[2] * (-1 if wall.inside else 1)
    return Spot(wall.point(sum(x) / 2, sum(y) / 2, side), size, -outwards)


def spread_terms(spread: Spread) -> dict[str, Any]:
    phi = None if spread.diameter is None else measured("φ", spread.diameter)
    return {"As": measured("A_s", spread.area, "mm²/m"), "s": measured("s", spread.gap), "phi": phi}


def attempt(check: Callable[[], Verdict]) -> Verdict:
    try:
        return check()
    except Unverifiable as stop:
        return Verdict(Status.NOT_VERIFIED, stop.reason, missing=stop.missing)


@pack.subjects
def block_walls(context: Context) -> Iterator[Subject]:
    structure, groups = context.structure, _groups(context)
    if not groups:
        return
    from ...ifc_bridge.block_walls.facades import Body
    from ...ifc_bridge.block_walls.leaves import LeafBars
    from ...ifc_bridge.block_walls.survey import block_walls as survey
    from ...ifc_bridge.geometry.solid import Solid

    bodies, elements_of = [], {members[0].id: tuple(each.id for each in members) for members in groups}
    for members in groups:
        named = (product_in(member.element, structure.elements, context.inputs) for member in members)
        product = next((name for name in named if name in THICKNESS), None)
        solid = Solid.joined([member.solid for member in members]) if len(members) > 1 else members[0].solid
        bodies.append(Body(tuple(members), solid, THICKNESS.get(product or "")))
        for member in members:
            context.descriptions[member.id] |= {"construction": "block-wall", "product": product}
            if rows := context.forces.rows.get(member.id):
                why = Text("a block wall takes its loads from keys such as axial_kN_per_m")
                context.forces.gaps.setdefault(member.id, []).append(rows.not_checked(why))
    for body, wall in survey(structure, bodies):
        first = body.members[0]
        name = whole_of(first.element, structure.elements).label
        own_id, name = (f"{first.id}/leg-{body.leg}", f"{name}/{body.leg}") if body.leg else (first.id, name)
        fields: dict[str, Any] = {
            "elements": elements_of[first.id],
            "inputs": context.inputs.of(first.id),
        }
        whole: dict[str, Any] = {"id": own_id, "kind": "wall", "name": name, "label": Text("Wall {name}", name=name)}
        if wall is None:
            yield Unmeasured(spot=Spot(body.solid.bounds.mean(axis=0), 3000), **whole, **fields)
            continue
        fields |= {"context": context, "wall": wall, "bars": LeafBars(wall, structure.bars)}
        yield Wall(spot=spot_of(wall, wall.x, wall.y), **whole, **fields)
        for n, pier in enumerate((strip for strip in wall.strips if strip.is_pier), start=1):
            label, spot = Text("Wall {name}, pier {n}", name=name, n=n), spot_of(wall, pier.x, pier.y)
            yield Pier(
                id=f"{own_id}/pier-{n}", kind="pier", name=f"{name}/P{n}", label=label, spot=spot, part=pier, **fields
            )
        for n, lintel in enumerate(wall.lintels, start=1):
            (x, (_, head)), width = lintel.opening[:2], round(lintel.opening.width)
            yield OverOpening(
                id=f"{own_id}/lintel-{n}",
                kind="lintel",
                name=f"{name}/L{n}",
                label=Text("Wall {name}, lintel {n} over {width} mm", name=name, n=n, width=width),
                spot=spot_of(wall, x, (head, head + min(lintel.height, 600))),
                part=lintel,
                **fields,
            )


def _groups(context: Context) -> list[list[Member]]:
    """Each wall, or the layers that stand for one."""
    groups: dict[str, list[Member]] = {}
    for member in context.structure.members:
        if member.of_blocks:
            groups.setdefault(whole_of(member.element, context.structure.elements).id, []).append(member)
    return [[member for member in members if member.id == whole] or members for whole, members in groups.items()]
