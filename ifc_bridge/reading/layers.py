"""The concrete of a member that is made of several materials."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import accumulate, combinations, groupby
from typing import NamedTuple

import numpy as np

from ...checks.text import Text
from ..geometry.solid import Solid
from ..geometry.vectors import Floats, unit
from .elements import Source
from .entities import Entity, Unreadable, attribute, entities_in, is_a, text_of
from .relations import materials_in
from .slicing import slice_of
from .solids import own_solid
from .substances import Says, names_metal

_AXES = {"AXIS1": 0, "AXIS2": 1, "AXIS3": 2}
_FIT = 1.0


class UnclearLayers(Unreadable):
    def __init__(self) -> None:
        super().__init__(
            Text('It is layered, and its concrete cannot be told from the rest; material = "concrete" reads it whole.')
        )


class Layer(NamedTuple):
    names: tuple[str, ...]
    is_concrete: bool
    thickness: float | None


class Core(NamedTuple):
    """In the element's own coordinates."""

    solid: Solid
    # The model does not say on which side its layers begin, and no bar shows it.
    order_assumed: bool = False


def layers_of(source: Source) -> list[Layer]:
    """Empty unless the element has both concrete and something else."""
    layers = _all_layers(source)
    return layers if len({layer.is_concrete for layer in layers}) == 2 else []


def block_layers(source: Source, thicknesses: tuple[float, ...]) -> list[Layer]:
    """Layers in a row that make up one block count as its concrete. Empty unless there are finishes beside them."""
    layers = _all_layers(source)
    sizes = [layer.thickness or 0.0 for layer in layers]
    rows = [
        (first, after)
        for first, after in combinations(range(len(layers) + 1), 2)
        if any(abs(sum(sizes[first:after]) - thickness) <= 2.5 for thickness in thicknesses)
    ]
    # A block is symmetric; a row that takes in a finish and leaves out a shell is not.
    rows = [(a, b) for a, b in rows if np.allclose(sizes[a:b], sizes[a:b][::-1], atol=2)] or rows
    if not rows or rows[0] == (0, len(layers)):
        return []
    return [layer._replace(is_concrete=rows[0][0] <= index < rows[0][1]) for index, layer in enumerate(layers)]


def _all_layers(source: Source) -> list[Layer]:
    describer = source.describer
    definition = describer.relations.material(source.entity)
    if definition is None or definition.is_a() == "IfcMaterial":
        return []
    holder, scale = attribute(definition, "ForLayerSet") or definition, describer.file.units.millimetres
    parts = entities_in(attribute(holder, "MaterialLayers") or attribute(holder, "MaterialConstituents"))
    layers = []
    for part in parts or materials_in(definition):
        material = part if part.is_a() == "IfcMaterial" else attribute(part, "Material")
        name = text_of(attribute(part, "Name"))
        thickness = attribute(part, "LayerThickness")
        thickness = _stated_width(source, name) if thickness is None else thickness
        names = tuple(filter(None, (name, text_of(attribute(material, "Name")))))
        is_concrete = describer.material_says(material) is Says.CONCRETE
        layers.append(Layer(names, is_concrete, None if thickness is None else thickness * scale))
    return layers


def concrete_core(source: Source, layers: list[Layer], bars_in: Callable[[Solid], int]) -> Core:
    if items := _concrete_items(source, layers):
        return Core(own_solid(source, only=items))
    whole = own_solid(source)
    if any(layer.thickness is None for layer in layers):
        # A list of materials tells of inserts as often as of layers.
        plate = is_a(source.entity, "IfcWall") or is_a(source.entity, "IfcSlab")
        if plate and not all(layer.is_concrete or any(map(names_metal, layer.names)) for layer in layers):
            raise UnclearLayers
        return Core(whole)
    total = sum(layer.thickness or 0 for layer in layers)
    concrete = sum(layer.thickness or 0 for layer in layers if layer.is_concrete)
    depths = [(float(np.ptp(whole.vertices @ across)), across, sure) for across, sure in _directions(source, whole)]
    fitting = next(((across, sure) for depth, across, sure in depths if abs(depth - total) < _FIT), None)
    if total - concrete < _FIT or (not fitting and any(abs(depth - concrete) < _FIT for depth, _, _ in depths)):
        return Core(whole)
    if not fitting:
        raise UnclearLayers
    across, sure = fitting
    spans = _concrete_spans(layers)
    solid = _cut(whole, across, spans)
    if sure or np.allclose(spans, total - np.array(spans)[::-1, ::-1], atol=_FIT):
        return Core(solid)
    turned = _cut(whole, -across, spans)
    held, held_turned = bars_in(solid), bars_in(turned)
    return Core(turned if held_turned > held else solid, order_assumed=held == held_turned)


def _stated_width(source: Source, constituent: str) -> float | None:
    """The Reference View gives a layer's thickness as a quantity named after it."""
    for definition in source.describer.relations.sets_of(source.entity):
        for quantity in entities_in(attribute(definition, "Quantities")):
            if quantity[0] == constituent:
                widths = (attribute(q, "LengthValue") for q in entities_in(attribute(quantity, "HasQuantities")))
                return next(filter(None, widths), None)
    return None


def _concrete_items(source: Source, layers: list[Layer]) -> set[int]:
    """Where each item is one layer, a shape aspect or the item's style names it."""
    bodies = source.describer.bodies
    items = {item.id(): item for item, _ in bodies.items(source.entity)}
    if len(items) < 2:
        return set()
    is_concrete = {name: layer.is_concrete for layer in layers for name in layer.names}
    by_aspect = bodies.aspect_names
    known: dict[int, bool] = {}
    for number, item in items.items():
        names = (by_aspect.get(number, ""), *_style_names(item))
        name = next((name for name in names if name in is_concrete), None)
        if name is None:
            return set()
        known[number] = is_concrete[name]
    # One style for all is a colour, not a layer.
    return {number for number in known if known[number]} if len(set(known.values())) == 2 else set()


def _style_names(item: Entity) -> Iterator[str]:
    for styled in item.StyledByItem:
        for style in entities_in(styled[1]):
            for inner in (style, *entities_in(attribute(style, "Styles"))):
                yield text_of(attribute(inner, "Name"))


def _directions(source: Source, whole: Solid) -> Iterator[tuple[Floats, bool]]:
    """Directions in which the layers may follow one another, and whether the model says so."""
    bodies = source.describer.bodies
    usage = source.describer.relations.material(source.entity)
    axis = _AXES.get(attribute(usage, "LayerSetDirection"))
    if axis is None:
        # Layers are listed from the top of a slab, and from the left of a wall's axis.
        usual = -np.eye(3)[1 if is_a(source.entity, "IfcWall") else 2]
    else:
        sense = -1 if attribute(usage, "DirectionSense") == "NEGATIVE" else 1
        item, matrix = bodies.items(source.entity)[0]
        while is_a(item, "IfcBooleanResult"):
            item = item[1]
        if axis == 2 and is_a(item, "IfcExtrudedAreaSolid") and item[1] is not None:
            yield sense * unit((matrix @ bodies.placements.axes(item[1]))[:3, 2]), True
        usual = sense * np.eye(3)[axis]
    yield usual, axis is not None
    normals, _, plane_of = whole.planes
    largest = normals[np.bincount(plane_of, whole.areas).argmax()]
    yield (largest if largest @ usual >= 0 else -largest), axis is not None and abs(largest @ usual) > 0.5


def _concrete_spans(layers: list[Layer]) -> list[tuple[float, float]]:
    thick = [layer for layer in layers if layer.thickness]
    runs = [(key, sum(layer.thickness or 0 for layer in run)) for key, run in groupby(thick, lambda x: x.is_concrete)]
    ends = accumulate(thickness for _, thickness in runs)
    return [(end - thickness, end) for (is_concrete, thickness), end in zip(runs, ends, strict=True) if is_concrete]


def _cut(whole: Solid, across: Floats, spans: list[tuple[float, float]]) -> Solid:
    first = float((whole.vertices @ across).min())
    slices = [slice_of(whole, across, first + start, first + end) for start, end in spans]
    if not slices or not all(slices):
        raise UnclearLayers
    return Solid.joined([found for found in slices if found])
