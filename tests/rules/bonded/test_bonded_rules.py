import math
import re
import tomllib

import pytest
from bonded_joints import extension, on_wall, statuses
from ifcrete.fixtures import bonded, demo_bonded
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.rules.packs import installed_packs
from reviewing import result, results, review

FIRE = {"bar_fire_rating_min": 90, "bar_fire_force_kN": 10}


def test_sound_joints_keep_every_check_and_each_result_names_mortar_method_and_edition():
    records = [on_wall(FIRE)[0], extension(FIRE)[0]]
    (pack,) = (pack for pack in installed_packs() if pack.name == "bonded")
    assert {each.check for record in records for each in record.results} == {rule.id for rule in pack.rules}
    for each in (each for record in records for each in record.results):
        assert each.status == "pass", each.message
        assert re.search("FIS EM.*hammer drilling.*STO 36554501-041-2015", each.notes[0])
        assert "drilling is not given; the default is hammer drilling." in each.notes


@pytest.mark.parametrize(
    ("check", "status", "joint", "inputs", "shape"),
    [
        ("scope", "fail", on_wall, {"mortar": "FIS V"}, {"diameter": 32, "depth": 330}),
        ("scope", "fail", on_wall, {}, {"material": "A240"}),
        ("scope", "fail", on_wall, {"existing_crack_mm": 0.4}, {}),
        ("scope", "fail", on_wall, {"service_temperature_long_term_C": 55}, {}),
        ("scope", "fail", on_wall, {"rib_height_mm": 0.5}, {}),
        ("scope", "not-verified", on_wall, {"ends_at_support": None}, {"thickness": 90, "depth": 50}),
        ("scope", "warn", on_wall, {"ends_at_support": None}, {}),
        ("anchorage", "not-verified", on_wall, {"seismic": True}, {}),
        ("anchorage", "not-verified", on_wall, {}, {"concrete": "B12.5"}),
        ("bond-strength", "warn", on_wall, {"class_mapping": "label"}, {"concrete": "B25"}),
        ("hole-depth", "warn", on_wall, {}, {"depth": 369}),
        ("hole-depth", "fail", on_wall, {}, {"depth": 430}),
        ("spacing", "warn", on_wall, {}, {"ys": (970, 1030)}),
        ("drill-clash", "warn", on_wall, {"drill_guide": False}, {"ys": (916,)}),
        ("drill-clash", "pass", on_wall, {}, {"ys": (916,)}),
        ("drill-clash", "not-verified", on_wall, {}, {"verticals": ()}),
        ("drill-clash", "fail", extension, {}, {"cover": 66}),
        ("curing", "not-verified", on_wall, {"concrete_temperature_C": None}, {}),
        ("fire-perpendicular", "not-verified", on_wall, {"bar_fire_rating_min": 90}, {}),
        ("fire-parallel", "not-verified", extension, FIRE, {"cover": 50, "aside": 50}),
        ("fire-parallel", "pass", extension, FIRE | {"bar_fire_from": "below"}, {"cover": 50, "aside": 50}),
        ("fire-parallel", "fail", extension, FIRE | {"bar_fire_from": "above"}, {"cover": 50, "aside": 50}),
    ],
)
def test_a_joint_at_a_limit_gets_the_status_for_it(check, status, joint, inputs, shape):
    record, built = joint(inputs, only=f"bonded-{check}", **shape)
    assert result(record, f"bonded-{check}", built.bars).status == status


HOT = FIRE | {"bar_fire_force_kN": 30}


@pytest.mark.parametrize(
    ("check", "joint", "inputs", "shape", "remedy", "mended"),
    [
        (
            "scope",
            on_wall,
            {"mortar": "FIS V", "drilling": "diamond"},
            {},
            "hammer drilling",
            ({"drilling": "hammer"}, {}),
        ),
        # 0.7 x 40 000 / (π x 12 x 2.3) = 323
        ("anchorage", on_wall, {"bar_force_kN": 40}, {}, "embedment of 330 mm", ({}, {"depth": 330})),
        # 0.45 x 4 x 434.8 / 1.95 + 30 = 431
        ("lap", extension, {}, {"depth": 400}, "embedment of 440 mm", ({}, {"depth": 440})),
        ("hole-depth", extension, {}, {"depth": 400}, "embedment of 440 mm", ({}, {"depth": 440})),
        (
            "drilling-cover",
            on_wall,
            {"drill_guide": False},
            {"ys": (46,)},
            "a drill guide",
            ({"drill_guide": True}, {}),
        ),
        ("spacing", on_wall, {}, {"ys": (975, 1025)}, "spacing of 75 mm", ({}, {"ys": (962.5, 1037.5)})),
        (
            "max-depth",
            extension,
            {"dispenser": "manual"},
            {"depth": 710, "aside": 40},
            "battery",
            ({"dispenser": "battery"}, {}),
        ),
        ("drill-clash", on_wall, {}, {"ys": (913,)}, "10 mm in the direction (0, 1, 0)", ({}, {"ys": (923,)})),
        ("curing", on_wall, {"concrete_temperature_C": -3}, {}, "mortar FIS SB", ({"mortar": "FIS SB"}, {})),
        ("fire-perpendicular", on_wall, HOT, {"depth": 190}, "embedment of 220 mm", ({}, {"depth": 220})),
        # 30 000 / (π x 16 x 0.8) + 30 = 776
        (
            "fire-parallel",
            extension,
            HOT | {"bar_fire_from": "above"},
            {"aside": 40},
            "of 810 mm",
            ({}, {"depth": 810}),
        ),
    ],
)
def test_a_broken_check_proposes_a_change_with_which_the_model_passes(check, joint, inputs, shape, remedy, mended):
    record, built = joint(inputs, **shape)
    broken = result(record, f"bonded-{check}")
    assert broken.status == "fail" and built.bars in broken.at_fault
    assert remedy in broken.remedy
    assert set(statuses(joint(inputs | mended[0], **(shape | mended[1]))[0]).values()) == {"pass"}


def test_a_wall_too_thin_for_a_deeper_hole_gets_the_force_that_the_bars_can_carry():
    record, _ = on_wall({"bar_force_kN": 40}, thickness=300)
    # 250 x π x 12 x 2.3 / 0.7 = 30.97 kN
    assert "passes with bar_force_kN = 30;" in result(record, "bonded-anchorage").remedy
    assert set(statuses(on_wall({"bar_force_kN": 30}, thickness=300)[0]).values()) == {"pass"}


def test_a_failure_that_rests_on_a_default_is_not_verified_and_names_it():
    unsaid = {"bar_force_kN": None, "bond": None, "drill_guide": None}
    record, _ = on_wall(unsaid, ys=(46,))
    anchorage, cover = result(record, "bonded-anchorage"), result(record, "bonded-drilling-cover")
    assert (anchorage.status, anchorage.missing) == ("not-verified", ("bar_force_kN", "bond"))
    assert (cover.status, cover.missing) == ("not-verified", ("drill_guide",))
    assert "bond is not given; the default is poor bond." in anchorage.notes
    # 0.3 x 3 x 434.8 / 2.3 = 170 for no force, and 30 + 0.02 x 160 = 33 with a guide.
    found = statuses(on_wall(unsaid, ys=(38,), depth=160)[0])
    assert found["bonded-anchorage"] == found["bonded-drilling-cover"] == "fail"


def test_the_drill_fails_on_the_one_bar_of_a_group_whose_hole_cuts_steel_that_the_bar_itself_misses():
    record, joint = on_wall(ys=(800, 913, 1200))
    clash = result(record, "bonded-drill-clash")
    assert (clash.status, clash.demand, clash.capacity) == ("fail", 14, pytest.approx(13, abs=0.02))
    assert clash.bars_at_fault == {joint.bars: (1,), joint.cast_in[1]: (0,)}
    assert clash.drawing is not None


@pytest.mark.parametrize(
    ("ifc_class", "low", "high", "status"),
    [
        ("IfcDiscreteAccessory", (-120, 900, 900), (-100, 1100, 1100), "fail"),
        ("IfcPipeSegment", (-150, 1005, 0), (-100, 1050, 2000), "fail"),
        ("IfcPlate", (-390, 1010, 500), (-10, 1020, 1500), "warn"),
        ("IfcDiscreteAccessory", (-280, 900, 900), (-265, 1100, 1100), "pass"),
        # The mortar, drawn round the bar.
        ("IfcDiscreteAccessory", (-250, 992, 992), (0, 1008, 1008), "pass"),
    ],
)
def test_the_drill_meets_embedded_parts(ifc_class, low, high, status):
    model = ModelBuilder()
    part = model.box(ifc_class, "Part", low, high, material="Steel")
    clash = result(on_wall(model=model, ys=(1000,), only="bonded-drill-clash")[0], "bonded-drill-clash")
    assert (clash.status, part in clash.at_fault) == (status, status != "pass")


def test_a_bar_just_beyond_the_tip_and_bars_of_the_new_slab_are_not_in_the_drills_way():
    model = ModelBuilder()
    model.bar([(-264, 40, 1000), (-264, 1960, 1000)], 12)
    model.bar([(8, 40, 1012), (8, 1960, 1012)], 12)
    assert statuses(on_wall(model=model)[0])["bonded-drill-clash"] == "pass"


def test_a_bar_without_a_mortar_that_stands_out_of_the_wall_is_in_the_drills_way():
    model = ModelBuilder()
    bonded.bonded_bars(model, [(1012, 1000)], name="Starter")
    record, joint = on_wall(model=model, ys=(1000,))
    assert result(record, "bonded-drill-clash", joint.bars).status == "fail"
    assert result(record, "bonded-spacing", joint.bars).missing == ("mortar",)


def test_a_skew_bar_is_measured_along_its_axis_and_has_both_fire_checks():
    model, slope = ModelBuilder(), math.tan(math.radians(30))
    inputs = {"mortar": "FIS EM", "bond": "good", "bar_force_kN": 10} | FIRE
    model.box("IfcWall", "W", (-400, 0, 0), (0, 2000, 2000), inputs=bonded.MARKED)
    model.box("IfcSlab", "S", (0, 0, 850), (2000, 2000, 1150))
    model.bar([(-260, 400 - 260 * slope, 1000), (800, 400 + 800 * slope, 1000)], 12, inputs=inputs)
    record = review(model, only="bonded")
    assert result(record, "bonded-anchorage").capacity == pytest.approx(260 / math.cos(math.radians(30)), abs=0.01)
    assert result(record, "bonded-drilling-cover").capacity == pytest.approx(400 - 260 * slope - 6, abs=0.01)
    assert "140 mm of concrete is left" in " ".join(result(record, "bonded-hole-depth").notes)
    assert statuses(record)["bonded-fire-parallel"] == statuses(record)["bonded-fire-perpendicular"] == "pass"


def test_an_opening_beside_the_hole_is_an_edge():
    model = ModelBuilder()
    joint = bonded.slab_on_wall(model, ys=(1000,), inputs={"mortar": "FIS V", "drill_guide": False})
    model.opening(joint.old, (-500, 900, 1040), (100, 1100, 1400))
    cover = result(review(model, only="bonded"), "bonded-drilling-cover")
    assert (cover.status, cover.demand, cover.capacity) == ("fail", 45, 34)


def test_the_round_face_beside_the_mouth_is_no_edge_of_the_hole():
    model = ModelBuilder()
    model.prism("IfcColumn", "Old", 300.0, 3000, inputs=bonded.MARKED)
    bonded.bonded_bars(model, [(90, 1500)], diameter=16, depth=0, inputs={"mortar": "FIS V"})
    assert result(review(model, only="bonded"), "bonded-drilling-cover").capacity == pytest.approx(150 - 90 - 8, abs=3)


def test_a_top_bar_laps_no_bottom_bar_and_a_cast_in_bar_that_stops_short_shortens_the_lap():
    assert not results(extension(cast_in_cover=234)[0], "bonded-lap")
    record, _ = extension(c1=300)
    assert (result(record, "bonded-lap").status, result(record, "bonded-lap").capacity) == ("fail", 300)


def test_the_schedule_has_a_row_for_each_group_of_like_holes():
    model = ModelBuilder()
    thick = bonded.bonded_bars(model, [(400, 1000)], diameter=16, depth=300, inputs={"mortar": "FIS EM"})
    record, joint = on_wall({"wet_concrete": True}, model=model)
    rows = {row["elements"][0]: row for row in record.schedules[0].rows}
    cells = ("count", "hole_diameter_mm", "depth_mm", "mortar_volume_ml", "working_time_min", "curing_time_min")
    assert [rows[joint.bars][cell] for cell in cells] == [3, 16, 250, round(0.95 * (16.5**2 - 144) / 4, 1), 30, 2160]
    assert [rows[thick][cell] for cell in cells] == [1, 20, 300, 47.4, None, None]
    assert rows[thick]["dispenser"] == "manual, battery, pneumatic-small, pneumatic-large"
    assert any(note.startswith("Drill 3 holes Ø16 × 250 mm") for note in result(record, "bonded-hole-depth").notes)


def test_the_demos_annex_waits_only_for_its_members_forces():
    model = ModelBuilder()
    demo_bonded.add_to(model)
    assign = [(block.pop("select"), block) for block in tomllib.loads(demo_bonded.PROJECT)["assign"]]
    record = review(model, assign=assign, exposure="XC1", aggregate_mm=16)
    assert {each.check for each in record.results if each.status != "pass"} == {"member-capacity"}
    assert len(statuses(record)) == 10
