"""Each quick way of measuring gives what the general way, or plain arithmetic, gives."""

from itertools import product

import numpy as np
import pytest
import shapely
from bar_meshes import random_turn
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.ifc_bridge.bars import Bars
from ifcrete.ifc_bridge.cage import batches, cover
from ifcrete.ifc_bridge.cage.embedment import Stretches
from ifcrete.ifc_bridge.cage.exposure import exposed_patches, patches_of_any, patches_of_box
from ifcrete.ifc_bridge.geometry.outline_edges import edges_of, outline_from, way_out
from ifcrete.ifc_bridge.geometry.pairs import overlapping_boxes, overlapping_in_groups
from ifcrete.ifc_bridge.geometry.solid import Solid
from ifcrete.ifc_bridge.geometry.solid_set import SolidSet
from ifcrete.ifc_bridge.geometry.vectors import Frame, least_of_each

any_seed = given(seed=st.integers(0, 10**6))
CORNERS = np.array(list(product((0, 1), repeat=3)))
SIDES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
TRIANGLES = np.concatenate([SIDES[:, (0, 1, 2)], SIDES[:, (0, 2, 3)]])
SIZE = np.array([900.0, 600.0, 300.0])


def pose(seed):
    random = np.random.default_rng(seed)
    return random, Frame(random.uniform(-5e4, 5e4, 3), random_turn(random) if seed % 3 else np.eye(3))


def block(frame, low, high, lean=0.0):
    corners = low + CORNERS * (np.array(high) - low)
    return Solid(frame.world(corners + lean * corners[:, 2:] * (1, 0, 0)), TRIANGLES)


def unwelded(solid):
    """The same body, but with too many vertices to be taken for a box."""
    return Solid(solid.corners.reshape(-1, 3), np.arange(3 * len(solid.corners)).reshape(-1, 3))


def neighbours(random, frame):
    """Blocks that touch, overlap, lie flush or a hair out of line; a few lean."""
    for _ in range(random.integers(0, 7)):
        low = random.integers(-1, 4, 3) * SIZE / 3
        high = low + random.integers(1, 5, 3) * SIZE / 3
        hairs = random.choice([0, 0, 0, 1.3, -1.3, 3.1], (2, 3))
        yield block(frame, low + hairs[0], high + hairs[1], lean=random.choice([0, 0, 0, 0.2]))


@pytest.mark.parametrize("batch", range(3))
@any_seed
def test_the_bare_faces_of_a_box_are_those_of_any_solid(batch, seed):
    random, frame = pose(3 * seed + batch)
    box, touching = block(frame, 0, SIZE), list(neighbours(random, frame))
    quick, general = patches_of_box(box, touching), patches_of_any(box, touching)
    assert quick is not None
    for own, other in zip(quick, general, strict=True):
        assert own.frame.axes[2] == pytest.approx(other.frame.axes[2], abs=1e-9)
        assert np.linalg.det(own.frame.axes) == pytest.approx(1)
        corners = other.frame.local(own.frame.world(shapely.get_coordinates(own.outline)))
        assert np.abs(corners[:, 2]).max() < 1e-6
        moved = shapely.set_coordinates(own.outline, corners[:, :2])
        assert shapely.symmetric_difference(moved, other.outline, grid_size=1e-3).area < 5


def test_a_leaning_block_is_no_box():
    leaning = block(pose(0)[1], 0, SIZE, lean=0.001)
    assert patches_of_box(leaning, []) is None
    assert len(exposed_patches(leaning, [])) == 6


@any_seed
def test_a_six_sided_solid_is_cut_like_any_other(seed):
    random, frame = pose(seed)
    solid = block(frame, 0, SIZE, lean=0.2)
    plane = Frame(frame.world(random.uniform(-0.2, 1.2, 3) * SIZE), random_turn(random))
    assert solid.six_sided
    assert solid.section(plane).symmetric_difference(unwelded(solid).section(plane)).area < 1


@any_seed
def test_segments_are_clipped_together_as_each_by_its_own_solid(seed):
    random, frame = pose(seed)
    solids = [block(frame, 0, SIZE), *neighbours(random, frame)]
    solids.append(Solid.joined([solids[0], block(frame, SIZE * (1.2, 0, 0), SIZE * (2, 1, 1))]))
    which = random.integers(0, len(solids), 40)
    starts, ends = frame.world(random.uniform(-0.5, 2, (2, 40, 3)) * SIZE)
    general = list(map(unwelded, solids))
    expected = [
        (row, enter, leave)
        for row, solid in enumerate(which)
        for _, enter, leave in zip(*general[solid].clip(starts[[row]], ends[[row]]), strict=True)
    ]
    assert np.transpose(SolidSet(solids).clip(which, starts, ends)) == pytest.approx(np.reshape(expected, (-1, 3)))


@any_seed
def test_the_cover_in_a_box_is_the_least_distance_to_its_sides(seed):
    random, frame = pose(seed)
    points = random.uniform(0.05, 0.95, (30, 4, 3)) * SIZE
    starts, ends = points[:, :-1].reshape(-1, 3), points[:, 1:].reshape(-1, 3)
    radius = random.choice([0.0, 5000.0], 90)
    bars = Bars(
        np.arange(30),
        np.full(30, 12.0),
        np.zeros(30),
        3 * np.arange(31),
        *frame.world(np.array([starts, ends])),
        radius,
    )
    gauge = cover.CoverGauge(bars, Stretches(np.arange(90), np.zeros(90), np.ones(90), np.zeros(90, dtype=int)), {})
    found = gauge.measure(exposed_patches(block(frame, 0, SIZE), []), 0)
    depth = np.minimum(np.minimum(starts, ends), SIZE - np.maximum(starts, ends))
    slant = (ends - starts) / np.linalg.norm(ends - starts, axis=1)[:, None]
    assert found.cover == pytest.approx((depth - 6 * np.sqrt(1 - slant**2)).reshape(30, -1).min(axis=1), abs=0.011)


@any_seed
def test_a_step_leaves_an_outline_where_shapely_says(seed):
    random = np.random.default_rng(seed)
    outlines = np.array([shapely.box(0, 0, 9, 9) - shapely.box(3, 3, 5, 6), shapely.Point(4, 4).buffer(5, quad_segs=3)])
    which, points, steps = random.integers(0, 2, 30), random.uniform(0, 9, (30, 2)), random.uniform(-5, 5, (30, 2))
    lines = shapely.linestrings(np.stack([points, points + steps], axis=1))
    met = shapely.distance(shapely.points(points), shapely.intersection(lines, shapely.boundary(outlines[which])))
    assert way_out(outlines, which, points, steps) == pytest.approx(met / np.hypot(*steps.T), nan_ok=True)


@any_seed
def test_an_outline_is_put_together_from_its_edges_in_any_order(seed):
    random = np.random.default_rng(seed)
    (x, y), (dx, dy) = random.integers(0, 8, (2, 4)), random.integers(1, 6, (2, 4))
    boxes = shapely.box(x, y, x + dx, y + dy)
    area = shapely.orient_polygons(shapely.box(0, 0, 12, 12) - shapely.union_all(boxes))
    _, starts, ends = edges_of(np.array([area]))
    order = random.permutation(len(starts))
    found = outline_from(starts[order], ends[order])
    plain = len(np.unique(starts, axis=0)) == len(starts) and area.geom_type == "Polygon"
    assert not plain if found is None else found.equals(area)
    assert outline_from(*edges_of(shapely.box([0, 1], [0, 1], [5, 6], [5, 6]))[1:]) is None


def random_boxes(random, count):
    """On a grid, so that many only touch; points, long thin ones and a few huge ones among them."""
    low = random.integers(0, 60, (count, 3)) * 100.0
    return low, low + 100 * random.choice([0, 1, 2, 12, 60], (count, 3), p=[0.3, 0.3, 0.25, 0.14, 0.01])


def meeting(low_a, high_a, low_b, high_b):
    return ((low_a[:, None] <= high_b) & (low_b <= high_a[:, None])).all(axis=2)


@any_seed
def test_the_index_finds_the_boxes_that_trying_all_pairs_finds(seed):
    random = np.random.default_rng(seed)
    boxes = *random_boxes(random, random.integers(200, 500)), *random_boxes(random, random.integers(400, 700))
    assert np.array_equal(overlapping_boxes(*boxes), meeting(*boxes).nonzero())


@any_seed
def test_boxes_meet_only_those_of_their_group(seed):
    random = np.random.default_rng(seed)
    boxes = *random_boxes(random, 150), *random_boxes(random, 300)
    firsts, group = np.array([0, *np.sort(random.integers(0, 300, 5)), 300]), random.integers(0, 6, 150)
    own = (np.arange(300) >= firsts[group, None]) & (np.arange(300) < firsts[group + 1, None])
    assert np.array_equal(overlapping_in_groups(*boxes, group, firsts), (meeting(*boxes) & own).nonzero())


@any_seed
def test_the_least_of_sorted_keys_is_the_first_of_equals(seed):
    random = np.random.default_rng(seed)
    keys, values = np.sort(random.integers(0, 90, 200)), random.choice([1.0, 2.0, np.inf, np.nan], 200)
    order = np.lexsort((values, keys))
    assert np.array_equal(least_of_each(keys, values), order[np.unique(keys[order], return_index=True)[1]])


def test_a_member_that_cannot_be_measured_does_not_take_its_batch_with_it():
    inverse = batches.InBatches(lambda members: [1 / member for member in members], dict.fromkeys(range(5), ()))
    assert (inverse[2], inverse[4]) == (0.5, 0.25)
    with pytest.raises(ZeroDivisionError):
        inverse[0]
