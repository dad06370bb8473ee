"""Whether two entities of different files that share a GlobalId are one element."""

from __future__ import annotations

from collections.abc import Iterator

import ifcopenshell
import numpy as np

from ..geometry.vectors import Floats
from .bodies import Bodies
from .entities import SHAPE_FAULTS, Entity, is_a
from .extents import rough_bounds


def same_element(first: Entity, first_bodies: Bodies, second: Entity, second_bodies: Bodies) -> bool:
    """They are if they are of one class and have one shape in one place, whatever the files' units and schemas."""
    if not (is_a(first, second.is_a()) or is_a(second, first.is_a())):
        return False
    if not (first_bodies.has_body(first) and second_bodies.has_body(second)):
        return first[2] == second[2]
    try:
        (places, numbers), (other_places, other_numbers) = _drawn(first, first_bodies), _drawn(second, second_bodies)
        if places.shape == other_places.shape and numbers.shape == other_numbers.shape:
            ratio = first_bodies.placements.scale / second_bodies.placements.scale
            equal = np.isclose(numbers, other_numbers, 1e-9, 1e-6) | np.isclose(
                numbers * ratio, other_numbers, 1e-9, 1e-6
            )
            if equal.all() and np.allclose(places, other_places, 0, 1e-4):
                return True
    except SHAPE_FAULTS:
        return first[2] == second[2]
    bounds, other_bounds = rough_bounds(first, first_bodies), rough_bounds(second, second_bodies)
    if bounds is None or other_bounds is None:
        return False
    return first[2] == second[2] and bool(np.abs(bounds - other_bounds).max() < 1)


def _drawn(entity: Entity, bodies: Bodies) -> tuple[Floats, Floats]:
    """Where each solid stands, and every number that describes the solids."""
    items, world = bodies.items(entity), bodies.placements.of(entity)
    distinct = {placed.item.id(): placed.item for placed in items}.values()
    parts = (part for item in distinct for part in bodies.file.ifc.traverse(item))
    numbers = [number for part in parts for number in _numbers(tuple(part))]
    return np.array([world @ placed.matrix for placed in items]), np.array(numbers)


def _numbers(values: tuple[object, ...]) -> Iterator[float]:
    for value in values:
        if isinstance(value, tuple):
            yield from _numbers(value)
        elif not isinstance(value, ifcopenshell.entity_instance) and isinstance(value, int | float):
            yield value
