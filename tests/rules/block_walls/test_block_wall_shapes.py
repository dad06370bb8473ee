"""Walls that turn corners, stand beside voids or meet other walls are measured as they would be built."""

import math

import pytest
from block_walls import alarms, of, reviewed
from ifcrete.fixtures.block_walls import Hole, block_wall
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import review

BLOCKS = "Lammi EMH-350"
BARE = {"leaves": ()}


def capacities(record, check):
    return sorted(round(result.capacity, 1) for result in record.results if result.check == f"block-{check}")


def test_a_ring_is_four_walls_that_stiffen_one_another():
    model = ModelBuilder(turn=31, unit="m")
    ring = model.box("IfcWall", "W", (0, 0, 0), (3500, 3500, 2800), material=BLOCKS)
    model.opening(ring, (350, 350, -10), (3150, 3150, 2810))
    record = review(model, only="block-*")
    assert capacities(record, "axial") == [316] * 4
    assert of(record, "buckling-length", "W/4").demand == pytest.approx(0.6 * 2800)
    assert alarms(record) == []


def test_a_leg_of_an_l_has_its_piers_and_lintels():
    model = ModelBuilder()
    plan = [(0, 0), (5350, 0), (5350, 350), (350, 350), (350, 3150), (0, 3150)]
    wall = model.prism("IfcWall", "W", plan, 2600, material=BLOCKS)
    for start, end in ((450, 1650), (2250, 4250)):
        model.opening(wall, (start, -10, 800), (end, 360, 2200))
    record = review(model, only="block-*")
    assert [capacities(record, check) for check in ("axial", "pier-axial", "lintel-plain")] == [
        [274, 274],
        [164.4],
        [11, 32],
    ]


ARC = [(r * math.cos(n / 8), r * math.sin(n / 8)) for r, ns in ((8000, range(9)), (7650, range(8, -1, -1))) for n in ns]
THIN_LEG = [(0, 0), (4350, 0), (4350, 350), (200, 350), (200, 3150), (0, 3150)]


@pytest.mark.parametrize("plan", [ARC, THIN_LEG], ids=["curve", "thin leg"])
def test_a_wall_that_straight_legs_of_blocks_do_not_make_up_is_not_verified(plan):
    model = ModelBuilder()
    model.prism("IfcWall", "W", plan, 2600, material=BLOCKS)
    assert [result.status for result in review(model, axial_kN_per_m=10).results] == ["not-verified"]


@pytest.mark.parametrize(("recess", "status"), [(250, "pass"), (1200, "not-verified")])
def test_a_wall_whose_inner_leaf_stops_halfway_is_no_block_wall(recess, status):
    def cut(model, wall):
        model.opening(wall.id, (-10, 116, 2400 - recess), (4010, 360, 2410))

    assert of(reviewed(cut, wall=BARE, axial_kN_per_m=10), "axial").status == status


@pytest.mark.parametrize(
    ("floors", "height"),
    [
        ([(0, 4000), (8000, 12000)], 2600),
        ([(0, 3800), (8000, 12000)], 5400),
        ([(0, 10000)], 2600),
        ([(0, 9800)], 5400),
    ],
)
def test_wall_beside_a_long_void_stands_two_storeys_high(floors, height):
    def slabs(model, wall):
        for start, end in floors:
            model.box("IfcSlab", "Floor", (start, 350, 2600), (end, 3000, 2800))

    record = reviewed(slabs, wall=BARE | {"length": 12000, "height": 5400})
    assert of(record, "buckling-length").demand == height


@pytest.mark.parametrize(("end", "status"), [(4000, "pass"), (2400, "not-verified")])
def test_a_basement_wall_needs_its_floor_along_its_top(end, status):
    def slab(model, wall):
        model.box("IfcSlab", "Floor", (0, 0, 2600), (end, 3000, 2800))

    wall = {"length": 4600, "height": 2600, "vertical": (8, 400)}
    assert of(reviewed(slab, wall=wall, fill_height_mm=1500), "basement-fill").status == status


def test_a_ring_beam_under_the_floor_adds_to_the_height():
    def above(model, wall):
        model.box("IfcBeam", "Ring", (0, 0, 2400), (4000, 350, 3200))
        model.box("IfcSlab", "Floor", (0, 0, 3200), (4000, 3000, 3400))

    assert of(reviewed(above, wall=BARE), "axial").capacity == 226


def test_a_bed_joint_between_stacked_walls_holds_nothing():
    model = ModelBuilder()
    for base in (0, 2620):
        block_wall(model, name=f"W{base}", origin=(0, 0, base), height=2600, **BARE)
    model.box("IfcSlab", "Floor", (0, 0, 5220), (4000, 3000, 5420))
    assert of(review(model, only="block-*"), "buckling-length", "W0").demand == 5220


@pytest.mark.parametrize(("thickness", "material", "Lc"), [(100, None, 2800), (200, None, 1680), (100, "C30/37", 1680)])
def test_a_thin_partition_of_no_material_stiffens_nothing(thickness, material, Lc):
    def partitions(model, wall):
        for x in (0, 2800 + thickness):
            model.box("IfcWall", "X", (x, 350, 0), (x + thickness, 2000, 2800), material=material)

    record = reviewed(partitions, wall=BARE | {"length": 2800 + 2 * thickness, "height": 2800})
    assert of(record, "buckling-length").demand == pytest.approx(Lc)


def test_a_corner_with_a_window_near_it_is_still_a_corner():
    model = ModelBuilder()
    wall = block_wall(model, length=4350, horizontal=None)
    for depth in (58, 292):
        wall.bars([(350, depth, 190), (4320, depth, 190)], 8, [(0, 0, z) for z in range(0, 2200, 400)])
        wall.bars([(550, depth, 30), (550, depth, 2370)], 8, [(x, 0, 0) for x in range(0, 3700, 400)])
    across = model.box("IfcWall", "X", (0, 350, 0), (350, 3000, 2400))
    model.opening(across, (-10, 550, 800), (360, 1750, 2000))
    assert alarms(review(model, only="block-*", wind_kN_per_m2=0.5)) == []


@pytest.mark.parametrize(("corner", "warns"), [(True, False), (False, True)])
def test_a_narrow_jamb_is_a_halved_pier_unless_it_runs_into_a_corner(corner, warns):
    def butted(model, wall):
        if corner:
            model.box("IfcWall", "X", (-350, 0, 0), (0, 3000, 2400))

    record = reviewed(butted, wall=BARE | {"holes": [Hole(200, 800, 1200, 1200)]}, axial_kN_per_m=100)
    found = [(r.status, r.demand, r.capacity) for r in record.results if r.check == "block-pier-axial"]
    assert found == [("warn", pytest.approx(80), pytest.approx(28.5))] * warns


@pytest.mark.parametrize(("concrete_floor", "height"), [(True, 2800), (False, 2400)])
def test_a_light_slab_just_under_a_concrete_floor_is_a_ceiling(concrete_floor, height):
    def slabs(model, wall):
        model.box("IfcSlab", "Light", (0, 350, 2400), (4000, 3000, 2500), material="Timber")
        if concrete_floor:
            model.box("IfcSlab", "Floor", (0, 0, 2800), (4000, 3000, 3000))

    assert of(reviewed(slabs, wall=BARE | {"height": 2800}), "buckling-length").demand == height
