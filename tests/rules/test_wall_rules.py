import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.meshes import Sheet, centred, within_cover
from ifcrete.fixtures.walls import pad_footing, wall
from plates import PLATE_RULES, alarms, reviewed, statuses
from reviewing import SHARED, needs_shared, result, results, review

KEPT = dict.fromkeys(("wall-vertical-steel", "wall-horizontal-steel", "wall-bar-spacing"), "pass")
DOOR, WINDOW = (500, -10, 1400, 2100), (2200, 900, 3400, 2100)
HEAVY = {"vertical": (20, 125), "horizontal": (12, 150), "cover": 45}


@pytest.mark.parametrize("profile", ["en", "kz"])
def test_a_200_wall_with_12_at_150_gives_the_worked_areas(profile):
    record = reviewed(wall, profile=profile)
    assert statuses(record) == KEPT
    vertical, horizontal = result(record, "wall-vertical-steel"), result(record, "wall-horizontal-steel")
    assert (vertical.demand, round(vertical.capacity), round(horizontal.demand)) == (400, 1508, 377)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"vertical": (8, 300)}, {"wall-vertical-steel": "fail"}),
        ({"vertical": None}, {"wall-vertical-steel": "fail"}),
        ({"faces": "centre"}, {"wall-vertical-steel": "warn"}),
        ({"faces": "back"}, {"wall-vertical-steel": "warn"}),
        ({"faces": "back", "vertical": (10, 175)}, {"wall-vertical-steel": "fail"}),
        ({"horizontal": (8, 300)}, {"wall-horizontal-steel": "fail"}),
        ({"horizontal": None}, {"wall-horizontal-steel": "fail"}),
        ({"vertical": (16, 420)}, {"wall-bar-spacing": "fail"}),
        ({"horizontal": (12, 420)}, {"wall-bar-spacing": "fail"}),
        ({"vertical": (25, 1300), "horizontal": (12, 200), "cover": 55}, {"wall-bar-spacing": "fail"}),
        ({"vertical": (16, 400), "horizontal": (12, 400), "openings": [(500, -10, 1400, 2350), WINDOW]}, {}),
        ({"length": 600, "vertical": (6, 250)}, {"wall-vertical-steel": "warn"}),
        ({"t": 150, "vertical": (12, 350)}, {}),
        ({"t": 150, "vertical": (12, 350), "profile": "kz"}, {"wall-bar-spacing": "warn"}),
        ({"t": 120, "cover": 20, "vertical": (12, 380), "profile": "kz"}, {"wall-bar-spacing": "fail"}),
        (HEAVY, {"wall-links": "fail"}),
        (HEAVY | {"links": (8, 500, 110)}, {}),
        (HEAVY | {"links": (5, 500, 110)}, {"wall-links": "fail"}),
        (HEAVY | {"links": (8, 500, 250)}, {"wall-links": "fail"}),
        (
            HEAVY | {"links": (8, 500, 110), "vertical": (25, 100), "horizontal": (14, 100)},
            {"wall-vertical-steel": "fail"},
        ),
        ({"vertical_outside": True}, {}),
        ({"vertical_outside": True, "vertical": (16, 200), "cover": 25}, {"wall-links": "fail"}),
        ({"vertical_outside": True, "vertical": (20, 250), "cover": 45, "links": (6, 450, 450)}, {}),
        (
            {"vertical_outside": True, "vertical": (20, 250), "cover": 45, "links": (6, 750, 600)},
            {"wall-links": "fail"},
        ),
    ],
)
def test_each_defect_of_a_wall_is_found_by_its_own_rule(options, expected):
    assert alarms(reviewed(wall, **options)) == expected


@pytest.mark.parametrize(("pitch", "status"), [(110, "pass"), (180, "fail")])
def test_the_links_of_a_heavy_wall_close_up_under_a_floor(pitch, status):
    def build(model):
        wall(model, **HEAVY, links=(8, 500, pitch))
        model.box("IfcSlab", "S", (0, -2000, 3000), (4000, 2000, 3200))

    assert statuses(reviewed(build))["wall-links"] == status


def test_horizontal_bars_at_one_face_only_fail():
    def build(model):
        wall(model, horizontal=None).sheet.layer(within_cover((0, 0, 4000, 3000), (), 30), 0, (12, 150), 22)

    assert alarms(reviewed(build)) == {"wall-horizontal-steel": "fail"}


def test_a_length_of_wall_without_vertical_bars_fails():
    def build(model):
        sheet = wall(model, vertical=None).sheet
        for level in (46, 154):
            sheet.layer(within_cover((0, 0, 3200, 3000), (), 30), 1, (12, 150), level)

    assert alarms(reviewed(build))["wall-bar-spacing"] == "fail"


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from(["mm", "m", "inch"]), st.sampled_from(["swept", "mesh"]))
def test_x7_a_wall_with_a_door_and_a_window_is_sound_however_it_is_turned(turn, unit, bars):
    record = reviewed(wall, model={"turn": turn, "unit": unit, "bars": bars}, openings=[DOOR, WINDOW])
    assert statuses(record) == KEPT
    assert result(record, "wall-vertical-steel").capacity == pytest.approx(1508, rel=5e-3)


def test_x1_starters_lapped_with_the_vertical_bars_make_no_heavy_wall():
    def build(model):
        sheet = wall(model, height=2400, vertical=(16, 150)).sheet
        model.box("IfcFooting", "F", (-200, -400, -500), (4200, 600, 0))
        for level, out in ((48, -1), (152, 1)):
            starter = [(0, -430, level + out * 250), (0, -430, level), (0, 1500, level)]
            sheet.bar(starter, 16, [(x + 16, 0) for x in centred(38, 3962, 150)])

    record = reviewed(build, only="wall-*")
    assert statuses(record) == KEPT
    assert result(record, "wall-horizontal-steel").demand == pytest.approx(2 * math.pi * 64 / 0.15 / 4, rel=5e-3)


def test_x12_interleaved_vertical_sets_halve_the_pitch():
    def build(model):
        sheet, region = wall(model, vertical=None).sheet, within_cover((0, 0, 4000, 3000), (), 30)
        for level in (46, 154):
            sheet.layer(region, 1, (12, 600), level, at=range(50, 4000, 600))
            sheet.layer(region, 1, (10, 600), level, at=range(350, 4000, 600))

    record = reviewed(build)
    assert (statuses(record), result(record, "wall-bar-spacing").demand) == (KEPT, 300)


def test_closed_links_are_the_horizontal_steel_of_a_pier():
    def build(model):
        sheet = wall(model, length=1000, horizontal=None, cover=40).sheet
        ring = [(150, 165), (35, 165), (35, 35), (965, 35), (965, 165), (50, 165)]
        sheet.bar([(u, 0, w) for u, w in ring], 10, [(0, v) for v in centred(50, 2950, 200)])

    assert statuses(reviewed(build)) == KEPT


def test_x8_a_wall_with_only_starters_has_no_mesh_modelled():
    def build(model):
        sheet = wall(model, vertical=None, horizontal=None).sheet
        sheet.bar([(0, -500, 46), (0, 700, 46)], 12, [(x, 0) for x in range(100, 4000, 150)])

    assert statuses(reviewed(build)) == {"bars-not-modelled": "not-verified"}


def test_a_wall_that_turns_a_corner_is_not_measured_as_a_plate():
    def build(model):
        model.prism("IfcWall", "W1", [(0, 0), (4000, 0), (4000, 200), (200, 200), (200, 3000), (0, 3000)], 3000)
        Sheet(model, upright=True).mesh(within_cover((0, 0, 4000, 3000), (), 30), 30, 1, (10, 200), (12, 150))

    assert statuses(reviewed(build)) == {"member-not-understood": "not-verified"}


def test_a_tapered_wall_needs_most_steel_where_it_is_thickest():
    def build(model):
        model.prism("IfcWall", "W1", [(0, 0), (400, 0), (200, 3000), (0, 3000)], 4000, z=(1, 0, 0), x=(0, 1, 0))
        for foot, head in ((40, 40), (358, 162)):
            model.bar([(0, foot, 30), (0, head, 2970)], 10, offsets=[(x, 0, 0) for x in range(100, 4000, 250)])

    found = result(reviewed(build), "wall-vertical-steel")
    assert found.status == "fail"
    assert 740 < found.demand < 800


@pytest.mark.parametrize("construction", ["plain", "block-wall", "fibre"])
def test_x11_the_minima_do_not_concern_plain_and_block_walls(construction):
    assert statuses(reviewed(wall, vertical=(6, 800), horizontal=None, inputs={"construction": construction})) == {}


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({}, "pass"),
        ({"bottom": (6, 100)}, "warn"),
        ({"top": (6, 150)}, "pass"),
        ({"size": (6000, 300, 1500), "bottom": (10, 600)}, "pass"),
        ({"ifc_class": "IfcSlab", "name": "Pad footing F1", "bottom": (10, 600)}, "pass"),
        ({"ifc_class": "IfcSlab", "attributes": {"PredefinedType": "BASESLAB"}, "bottom": (6, 600)}, "warn"),
    ],
)
def test_x13_a_footing_is_judged_by_its_bar_diameter_alone(options, status):
    assert statuses(reviewed(pad_footing, **options)) == {"foundation-bar-diameter": status}


@pytest.mark.parametrize(("name", "status"), [("Ground beam G1", "warn"), ("B1", None)])
def test_a_ground_beam_is_a_foundation(name, status):
    def build(model):
        model.box("IfcBeam", name, (0, 0, 0), (4000, 300, 500))
        model.bar([(30, 50, 50), (3970, 50, 50)], 6, offsets=[(0, 0, 0), (0, 200, 0)])

    assert statuses(reviewed(build)).get("foundation-bar-diameter") == status


def plain_wall(model, *, heights=(), inputs=None, openings=(WINDOW,), **options):
    options = {"vertical": None, "horizontal": None} | options
    sheet = wall(model, openings=openings, inputs={"construction": "plain"} | (inputs or {}), **options).sheet
    for height in heights:
        sheet.bar([(1700, height, 100), (3900, height, 100)], 10)


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"heights": (850, 2150)}, "pass"),
        ({"heights": (2150,)}, "fail"),
        ({"heights": (2150,), "openings": [(2200, -10, 3400, 2100)]}, "pass"),
        ({"heights": (300,), "openings": [(2500, 2000, 4010, 3010)]}, "fail"),
        ({"heights": (1950,), "openings": [(2500, 2000, 4010, 3010)]}, "pass"),
        ({"heights": (850,), "openings": ()}, None),
        ({"heights": (850,), "openings": (), "inputs": {"fatigue": True}}, "pass"),
        ({"openings": (), "vertical": (8, 600), "inputs": {"eccentric_compression": True}}, "pass"),
        ({"openings": (), "vertical": (6, 900), "inputs": {"eccentric_compression": True}}, "fail"),
    ],
)
def test_a_plain_wall_has_nominal_bars_where_it_is_weak(options, status):
    record = reviewed(plain_wall, profile="kz", only="plain-concrete-steel", **options)
    assert statuses(record).get("plain-concrete-steel") == status


@needs_shared
def test_the_lapped_sheets_of_the_revit_wall_are_one_mesh_at_one_face():
    record = review(SHARED / "models/revit2015-wall-mesh.ifc", only=PLATE_RULES)
    assert alarms(record) == {"wall-vertical-steel": "warn"}
    assert [r.demand for r in results(record, "wall-bar-spacing")] == [pytest.approx(101.6, abs=0.5)]
