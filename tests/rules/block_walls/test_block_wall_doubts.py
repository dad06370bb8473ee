"""What is at the edge of the guide, or left open by the model, is neither passed nor blamed."""

import pytest
from block_walls import alarms, footing, of, reviewed
from ifcrete.fixtures.block_walls import Hole
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.slabs import one_way_slab
from reviewing import review

BARE = {"leaves": ()}
WINDOW = Hole(1000, 800, 2000, 1200)


def level_bars(*levels):
    def add(model, wall):
        for depth in (58, 292):
            wall.bars([(30, depth, 0), (3970, depth, 0)], 8, [(0, 0, z) for z in levels])

    return add


@pytest.mark.parametrize(
    ("levels", "status"),
    [
        ((390, 790, 1190, 1590, 1990), "pass"),
        ((200, 600, 1000, 1040, 1400, 1800, 2200), "pass"),
        ((300, 700, 1100, 1500, 1900), "fail"),
    ],
    ids=["in the grooves", "one more", "none at the top"],
)
def test_level_bars_in_every_second_course_are_enough(levels, status):
    assert of(reviewed(level_bars(*levels), wall=BARE), "min-steel").status == status


@pytest.mark.parametrize(("first", "status"), [(1100, "pass"), (1390, "fail")])
def test_links_must_reach_the_supports(first, status):
    def links(model, wall):
        for y in (58, 292):
            loop = [(0, y - 25, 2380), (0, y - 25, 2015), (0, y + 25, 2015), (0, y + 25, 2380)]
            wall.bars(loop, 6, [(x, 0, 0) for x in range(first, 3000, 200)])

    wall = {"holes": [WINDOW._replace(diameter=12, anchorage=500)]}
    assert of(reviewed(links, wall=wall, lintel_load_kN_per_m=25), "lintel-steel").status == status


def test_dowels_at_600_may_start_550_from_the_end():
    def dowels(model, wall):
        footing(model, wall)
        wall.bars([(0, 284, -400), (0, 284, 500)], 8, [(x, 0, 0) for x in range(550, 4000, 600)])

    wall = {"height": 2600, "vertical": (8, 400), "inwards": 6}
    assert alarms(reviewed(dowels, wall=wall, fill_height_mm=1800, inside_direction_deg=90)) == []


def test_a_lone_basement_wall_names_the_side_for_which_it_holds():
    wall = {"height": 2600, "vertical": (8, 400), "inwards": 6, "dowels": (8, 600)}
    found = of(reviewed(footing, wall=wall, fill_height_mm=1800), "basement-base")
    assert found.status == "not-verified" and "inside_direction_deg = 90;" in found.message and not found.remedy


def test_an_overloaded_lintel_of_unknown_kind_states_the_plain_table():
    assert of(reviewed(wall=BARE | {"holes": [WINDOW]}, axial_kN_per_m=60), "lintel-plain").capacity == 11


@pytest.mark.parametrize(("x", "status"), [(1900, "not-verified"), (3400, "pass")])
def test_a_lintel_under_a_loaded_beam_is_outside_the_tables(x, status):
    def beam(model, wall):
        model.box("IfcBeam", "B", (x, 234, 2400), (x + 200, 3000, 2700), material="S355", inputs={"reaction_kN": 80})

    assert of(reviewed(beam, wall={"holes": [WINDOW]}, lintel_load_kN_per_m=5), "lintel-plain").status == status


def test_overloaded_wall_between_two_openings_fails_though_it_is_wider_than_a_pier():
    holes = [Hole(1400, 800, 1200, 1200), Hole(3800, 800, 1200, 1200)]
    found = of(reviewed(wall={"length": 6400, "holes": holes}, axial_kN_per_m=150), "pier-axial")
    assert (found.status, found.demand, found.capacity) == ("fail", 300, 285)


def test_the_least_load_that_is_asked_for_is_the_least_that_passes():
    def moment(**least):
        loads = {"axial_kN_per_m": 100, "eccentricity_mm": 15, "wind_kN_per_m2": 0.8}
        return of(reviewed(only="block-axial-moment", **loads, **least), "axial-moment")

    # 0.288 + 0.005·N = N·(285 - N)/18000 at N = 31.8.
    assert "32 kN/m or more" in moment().message
    assert [moment(least_axial_kN_per_m=N).status for N in (32, 31)] == ["pass", "not-verified"]


def test_no_key_is_asked_for_that_could_not_help():
    assert of(reviewed(wall=BARE, eccentricity_mm=36), "eccentricity").missing == ()


def test_loading_both_leaves_is_proposed_where_that_is_enough():
    assert of(reviewed(axial_kN_per_m=400), "axial").remedy == "It would pass with the load shared by both leaves."
    assert alarms(reviewed(axial_kN_per_m=400, loaded_leaves="both")) == []


@pytest.mark.parametrize(
    ("common", "load", "status"),
    [
        ({"FireRating": "EI 120"}, {}, "pass"),
        ({"FireRating": "EI 120"}, {"axial_kN_per_m": 10}, "fail"),
        ({"LoadBearing": True, "FireRating": "EI 120"}, {}, "fail"),
        ({"LoadBearing": True, "FireRating": "1,5 ч"}, {}, "fail"),
        ({"FireRating": "2 HR"}, {}, "not-verified"),
    ],
)
def test_a_rating_without_r_is_for_a_wall_without_load(common, load, status):
    record = reviewed(only="block-fire", wall=BARE | {"properties": {"Pset_WallCommon": common}}, **load)
    assert of(record, "fire").status == status


@pytest.mark.parametrize(("name", "defaults"), [("Slab on Lammi walls", {}), ("S", {"construction": "block-wall"})])
def test_a_slab_keeps_its_least_steel_whatever_is_said_of_the_walls(name, defaults):
    model = ModelBuilder()
    one_way_slab(model, name=name)
    assert [result.check for result in review(model, only="slab-min-steel", **defaults).results] == ["slab-min-steel"]


def test_an_elevation_leaves_out_the_bars_of_the_storey_below():
    def below(model, wall):
        for y in (58, 292):
            wall.bars([(0, y, -2000), (0, y, -210)], 8, [(x, 0, 0) for x in range(200, 4000, 400)])

    holes = [Hole(600, 400, 1000, 1600), Hole(2200, 400, 1000, 1600)]
    drawing = of(reviewed(below, wall={"holes": holes}), "pier-axial").drawing
    assert min(y for mark in drawing.marks for _, y in mark.points) == 0
