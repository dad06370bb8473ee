"""Settles a bar's nominal diameter. No single source is right in every exporter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...checks.text import Text
from .elements import Source
from .entities import Unreadable, attribute, positions
from .relations import Property
from .stated import key_of, without_id

THINNEST, THICKEST = 2.0, 80.0
_STANDARD = (3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25, 26, 28, 30, 32, 36, 40, 50)
_IN_NAME = re.compile(
    r"(?:[Øø⌀∅ΦφФ] ?|(?<![^\W_])(?:[dD]|[Dd]ia\.?)[ =]?|(?<![^\W_])[THY])(\d\d?(?:[.,]\d)?)(?![\d.,]*\d)"
    r"|(?<![^\W_])(?<![.,])(\d\d?(?:[.,]\d)?) ?(?:mm|мм|CA-?\d\d|[AАBВ]\d00)"
)
_AMERICAN_SIZE = re.compile(r"(?:^|[ :])#(\d\d?)(?!\d)")
_AMERICAN = {3: 9.525, 4: 12.7, 5: 15.875, 6: 19.05, 7: 22.225, 8: 25.4, 9: 28.65, 10: 32.26, 11: 35.81}
_ATTRIBUTES = ("NominalDiameter", "LongitudinalBarNominalDiameter", "TransverseBarNominalDiameter")


class Claim(NamedTuple):
    """What one source says. `written` is the bare number, in case it is not in the file's unit."""

    source: str  # property, attribute, type or name
    name: str
    millimetres: float
    written: float

    @property
    def origin(self) -> Text:
        match self.source:
            case "property":
                return Text("property {name}", name=self.name)
            case "attribute":
                return Text("attribute {name}", name=self.name)
            case "type":
                return Text("attribute {name} of the type", name=self.name)
        return Text("“{name}” in the name", name=self.name)


class Settled(NamedTuple):
    diameter: float
    origin: Text
    disagreement: Text | None = None


def stated_sizes(source: Source) -> tuple[object, ...]:
    """Elements that share these and their description have the same claims."""
    return tuple(map(source.entity.get_argument, positions(source.entity.is_a(True), _ATTRIBUTES)))


def claims_of(source: Source) -> tuple[Claim, ...]:
    """The most trusted first."""
    scale = source.describer.file.units.millimetres
    found = (_from_property(p, source) for p in reversed(source.description.properties) if key_of(p.name) == "diameter")
    claims = [claim for claim in found if claim]
    holders = {"attribute": source.entity, "type": source.describer.relations.type_of.get(source.entity.id())}
    for kind, holder in holders.items():
        for name in _ATTRIBUTES:
            if isinstance(value := attribute(holder, name), float) and value > 0:
                claims.append(Claim(kind, name, value * scale, value))
    if named := next(filter(None, map(_from_name, map(without_id, source.element.names))), None):
        claims.append(named)
    return tuple(claims)


def _from_property(found: Property, source: Source) -> Claim | None:
    name, value = f"{found.set_name}.{found.name}", found.value
    if isinstance(value, str):
        if re.fullmatch(r"\d\d?([.,]\d+)?", value):
            value = float(value.replace(",", "."))
        else:
            named = _from_name(value)
            return named and named._replace(source="property", name=name)
    if isinstance(value, bool) or not value > 0:
        return None
    millimetres = source.describer.file.units.for_key("_mm", value, found.measure, found.unit)
    return Claim("property", name, millimetres, value) if millimetres else None


@lru_cache(maxsize=4096)
def _from_name(name: str) -> Claim | None:
    if found := _IN_NAME.search(name):
        size = float((found[1] or found[2]).replace(",", "."))
        # T1 and D47 are marks.
        if size in _STANDARD[1:] or (size % 1 and 3 < size < 40):
            return Claim("name", found[0], size, size)
    elif (found := _AMERICAN_SIZE.search(name)) and (size := _AMERICAN.get(int(found[1]))):
        return Claim("name", found[0].lstrip(" :"), size, size)
    return None


def for_wires(drawn: float, all_drawn: Sequence[float], claims: tuple[Claim, ...]) -> tuple[Claim, ...]:
    """A mesh states a diameter for each direction; this keeps the one that a wire drawn so thick answers to."""
    sizes = sorted({_in_range(claim, drawn) for claim in claims if claim.source in ("attribute", "type")})
    if len(sizes) < 2:
        return claims
    scale = max(all_drawn) / sizes[-1] if len(all_drawn) > 1 else 1
    nearest = min(sizes, key=lambda size: abs(size * scale - drawn))
    return tuple(claim for claim in claims if _in_range(claim, drawn) == nearest)


def stated_diameter(claims: tuple[Claim, ...]) -> Settled:
    """For a bar that is not drawn as a solid."""
    sizes = [size for claim in claims if THINNEST <= (size := _in_range(claim, claim.written)) <= THICKEST]
    if not sizes:
        raise Unreadable(Text("It has neither a body nor a stated diameter."))
    settled = settle(sizes[0], claims, faceted=False)
    return settled._replace(origin=next(c.origin for c in claims if _in_range(c, c.written) in sizes))


@lru_cache(maxsize=4096)
def settle(drawn: float, claims: tuple[Claim, ...], *, faceted: bool) -> Settled:
    """`drawn` is the solid's diameter."""
    sizes = {claim: _in_range(claim, drawn) for claim in claims}
    slack = (0.06 if faceted else 0.015) * drawn
    chosen, origin, explained = _choose(drawn, sizes, slack)
    diameter = drawn if chosen is None else sizes[chosen]
    if not THINNEST <= diameter <= THICKEST:
        raise Unreadable(Text("It is drawn {drawn} mm thick, which no reinforcing bar is.", drawn=drawn))
    if chosen is not None and abs(chosen.millimetres - diameter) > 1e-6:
        origin = Text(
            "{origin}; it is written as {written}, not in the file's unit", origin=origin, written=chosen.written
        )
    others = [(size, claim.origin) for claim, size in sizes.items() if abs(size - diameter) > slack]
    if abs(drawn - diameter) > slack and not explained:
        others.insert(0, (drawn, Text("the solid")))
    if not others:
        return Settled(diameter, origin)
    sizes = [Text("{size} mm ({origin})", size=size, origin=where) for size, where in others]
    disagreement = Text(
        "The diameter is taken as {diameter} mm ({origin}), but the model also gives {others}.",
        diameter=diameter,
        origin=origin,
        others=sizes,
    )
    return Settled(diameter, origin, disagreement)


def _choose(drawn: float, sizes: dict[Claim, float], slack: float) -> tuple[Claim | None, Text, bool]:
    """The claim that holds, or None for the solid; its origin; and whether that explains a solid of another size."""
    firm = {claim: size for claim, size in sizes.items() if claim.source != "name"}
    standard = any(abs(drawn - size) <= 0.01 * size for size in (*_STANDARD, *_AMERICAN.values()))
    agreeing = [claim for claim, size in sizes.items() if abs(size - drawn) <= slack]
    for claim, size in (firm if firm or standard else sizes).items():
        # Tekla gives the size over the ribs as NominalDiameter too, so there only a property tells the truth.
        outvoted = any(other.source == "property" or claim.source != "property" for other in agreeing)
        if slack < drawn - size <= max(2.05, 0.2 * size) and not outvoted:
            origin = Text("{origin}; the solid, {drawn} mm thick, includes the ribs", origin=claim.origin, drawn=drawn)
            return claim, origin, not standard
    if agreeing:
        return agreeing[0], Text("{origin}, as drawn", origin=agreeing[0].origin), True
    for claim, size in firm.items():
        seconded = len({other.source for other, its in sizes.items() if abs(its - size) <= slack}) > 1
        radius_for_diameter = abs(drawn - 2 * size) <= slack
        if THINNEST <= size <= THICKEST and (seconded or radius_for_diameter or not THINNEST <= drawn <= THICKEST):
            return claim, claim.origin, False
    return None, Text("the solid"), True


def _in_range(claim: Claim, drawn: float) -> float:
    """A size that no bar has is a slip of the unit, if another unit makes sense of it."""
    if THINNEST <= claim.millimetres <= THICKEST:
        return round(claim.millimetres, 4)
    readings = (claim.written * factor for factor in (1, 1000, 10, 25.4, 304.8))
    fitting = [size for size in readings if THINNEST <= size <= THICKEST]
    return round(min(fitting, key=lambda size: abs(size - drawn), default=claim.millimetres), 4)
