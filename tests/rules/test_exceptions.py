"""Sound details that a naive check would flag. The member rules' own tests hold the rest of X1 to X13."""

import numpy as np
import pytest
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.paths import link_corners
from reviewing import failures, result, results, review
from specimens import beam, corner_bars, lapped, link, sheet, slab, straight, with_bars

BAR_RULES = ("cover", "bar-clear-spacing", "bar-outside-concrete", "bundle", "lap-*", "anchorage-length", "mandrel-d*")


def alarms(model, **inputs):
    record = review(model, only=BAR_RULES, **({"exposure": "XC1", "aggregate_mm": 16} | inputs))
    return [(r.check, r.message) for r in record.results if r.status in ("fail", "warn")]


@pytest.mark.parametrize("gap", [-16, 0, 8, 15])
def test_x1_lapped_bars_may_touch_or_lie_close(gap):
    assert alarms(lapped(900, places=(-90, 50), gap=gap)) == []


def test_x1_a_cranked_bar_laps_with_the_one_that_it_dodges():
    model = with_bars(beam(), {"x": (50, 2450)})
    model.bar([(1550, 0, 71), (2500, 0, 71), (2700, 0, 55), (3950, 0, 55)], 16)
    assert alarms(model) == []
    assert result(review(model), "lap-length").capacity == pytest.approx(900)


def test_x2_a_bundle_is_one_bar_for_gaps_and_cover():
    model = with_bars(beam(), *({"y": y, "z": 50, "diameter": 20} for y in (-60, -40, 40, 60)))
    record = review(model, exposure="XC1", aggregate_mm=16)
    assert alarms(model) == []
    assert result(record, "bar-clear-spacing").demand == pytest.approx(20 * 2**0.5, abs=0.01)
    assert result(record, "cover").demand == pytest.approx(20 * 2**0.5 + 10, abs=0.01)


def test_x3_crossing_layers_and_links_on_main_bars_may_touch():
    model = with_bars(beam(links=200), *({"y": y, "z": z} for y in (-100, 100) for z in (46, 454)))
    model.bar([(1000, -110, 62), (1000, 110, 62)], 16)
    assert alarms(model) == []


def test_x3_sheets_of_mesh_may_lie_on_one_another():
    model = slab()
    sheet(model, (50, 2600), (50, 2950))
    sheet(model, (2000, 3950), (62, 2950), z=51)
    assert alarms(model) == []


def test_x4_starters_may_stand_out_of_a_footing():
    model = ModelBuilder()
    model.box("IfcFooting", "F", (-800, -800, -600), (800, 800, 0))
    for x in (-150, 150):
        model.bar([(3 * x, 0, -530), (x, 0, -530), (x, 0, 900)], 16)
    assert alarms(model) == []
    assert result(review(model), "anchorage-length").status == "not-verified"


def test_x4_a_lifting_loop_and_a_bar_across_a_joint_may_leave_the_concrete():
    model = slab()
    model.box("IfcSlab", "Next", (4020, 0, 0), (8000, 3000, 200))
    model.bar([(1000, 900, 40), (1000, 900, 330), (1000, 1050, 330), (1000, 1050, 40)], 12)
    straight(model, 20, y=1500, z=100, x=(3700, 4320))
    assert alarms(model) == []


def test_x4_links_near_the_face_that_starters_leave_by_need_no_cover_there():
    model = with_bars(beam(), *({"y": y, "z": z, "x": (-800, 3950)} for y in (-100, 100) for z in (50, 450)))
    link(model, stations=(10, 200))
    assert alarms(model) == []


def test_x4_does_not_excuse_a_starter_that_also_runs_along_the_face():
    model = slab()
    model.bar([(500, 1500, 188), (2000, 1500, 188), (2000, 1500, 900)], 12)
    assert [check for check, _ in alarms(model)] == ["cover"]


@pytest.mark.parametrize("slack", [-30, 0, 1.5])
def test_x5_a_face_against_other_concrete_needs_no_cover(slack):
    model = with_bars(beam(), {"z": 492, "x": (5, 3950)})
    model.box("IfcSlab", "S", (-400, -1000, 500 + slack), (4500, 1000, 700))
    model.box("IfcColumn", "C", (-400, -200, -2000), (-slack, 200, 500))
    assert result(review(model, exposure="XC1"), "cover").status == "pass"


def test_x5_the_faces_of_a_movement_joint_are_exposed():
    model = with_bars(slab(), {"y": 1500, "z": 100, "x": (50, 3995)})
    model.box("IfcSlab", "Next", (4020, 0, 0), (8000, 3000, 200))
    assert result(review(model), "cover").capacity == 5


def test_x5_precast_units_that_touch_keep_their_own_cover():
    model = with_bars(slab(), {"y": 1500, "z": 100, "x": (50, 3995)})
    model.box("IfcSlab", "Next", (4000, 0, 0), (8000, 3000, 200))
    assert alarms(model) == []
    assert [check for check, _ in alarms(model, precast=True)] == ["cover"]


def test_cover_at_a_reentrant_corner_is_to_the_edge():
    model = beam()
    model.box("IfcSlab", "S", (0, -1000, 500), (4000, 1000, 700))
    straight(model, y=120, z=540, x=(200, 3800))
    assert result(review(model), "cover").capacity == pytest.approx(50 - 8)


def test_cover_in_a_round_column_allows_for_its_facets():
    model = ModelBuilder()
    model.prism("IfcColumn", "C", 400.0, 3000)
    angles = np.radians(np.arange(0, 360, 45) + 7)
    model.bar([(0, 0, 50), (0, 0, 2950)], 16, offsets=[(166 * np.cos(a), 166 * np.sin(a), 0) for a in angles])
    assert alarms(model) == []


def test_x6_paired_links_and_u_bars_beside_a_mesh_need_no_gap():
    model = corner_bars(beam())
    link(model, stations=(1000, 1008, 1200, 1220))
    link(model, stations=(1016, 1232), corners=link_corners(120, 440, 8))
    edge = with_bars(slab(), *({"y": 1500, "z": z, "diameter": 12} for z in (40, 160)))
    edge.bar([(500, 1518, 40), (35, 1518, 40), (35, 1518, 160), (500, 1518, 160)], 10)
    assert alarms(model) == alarms(edge) == []


def test_x8_side_bars_and_chairs_need_no_lap_or_anchorage_but_need_cover():
    model = with_bars(beam(depth=900, columns=True), {"z": 450, "y": 100, "x": (-50, 2050), "diameter": 10})
    straight(model, 10, z=450, y=90, x=(1950, 4050))
    assert alarms(model) == []
    chairs = slab()
    chairs.bar(
        [(900, 900, 8), (1000, 900, 8), (1000, 900, 150), (1000, 1100, 150), (1000, 1100, 8), (1100, 1100, 8)], 10
    )
    assert [check for check, _ in alarms(chairs)] == ["cover"]


@pytest.mark.parametrize("apart", [0, 10])
def test_x9_bars_that_meet_end_to_end_need_no_lap(apart):
    model = with_bars(beam(columns=True), {"x": (-800 + 760, 2000)}, {"x": (2000 + apart, 3000)})
    model.box("IfcBeam", "Next", (-3000, -150, 0), (-400, 150, 500))
    straight(model, x=(-2000, -40 - apart))
    assert alarms(model) == []
    assert results(review(model), "lap-length") == []


def test_x10_a_sharp_corner_has_an_unknown_radius():
    model = beam()
    model.bar([(60, 0, 350), (60, 0, 55), (3900, 0, 55)], 16, radius=0)
    assert result(review(model), "mandrel-diameter").status == "not-verified"


def test_bottom_bars_that_pass_each_other_in_a_support_are_anchorages_not_a_short_lap():
    model = with_bars(beam(columns=True), {"x": (-250, 3000)})
    model.box("IfcBeam", "Next", (-4000, -150, 0), (-400, 150, 500))
    straight(model, y=16, x=(-3000, -150))
    assert alarms(model) == []
    assert [r.capacity for r in results(review(model), "anchorage-length")] == [250, 250]


def test_top_and_bottom_bars_of_a_thin_slab_pass_without_lapping():
    model = with_bars(
        slab(depth=120),
        *({"y": 1500, "z": z, "x": x, "diameter": 10} for z, x in ((30, (50, 2100)), (90, (2000, 3950)))),
    )
    assert alarms(model) == []


def test_hooks_of_top_and_bottom_bars_that_pass_each_other_are_no_lap():
    model = beam(columns=True)
    model.bar([(-330, 0, 290), (-330, 0, 55), (3000, 0, 55)], 16)
    model.bar([(-330, 20, 210), (-330, 20, 445), (3000, 20, 445)], 16)
    assert alarms(model) == []


def test_x8_a_hanger_bar_needs_no_full_lap_with_the_top_bars():
    model = with_bars(
        beam(), {"diameter": 20}, {"z": 450, "x": (50, 1500)}, {"z": 450, "y": 13, "x": (1350, 3950), "diameter": 10}
    )
    assert result(review(model), "lap-length").status == "warn"


def test_a_corbel_needs_no_column_bars_in_its_corners():
    model = ModelBuilder()
    side = [(0, 0), (400, 0), (400, 2000), (700, 2250), (700, 2500), (400, 2500), (400, 3500), (0, 3500)]
    model.prism("IfcColumn", "C", side, 400, (0, 400, 0), (0, -1, 0), (1, 0, 0))
    model.bar([(0, 0, 35), (0, 0, 3465)], 20, offsets=[(x, y, 0) for x in (52, 348) for y in (52, 348)])
    links = [(0, 0, z) for z in range(50, 3451, 170)]
    model.bar([(x + 200, y + 200, 0) for x, y in link_corners(340, 340, 8)], 8, offsets=links)
    model.bar([(50, 200, 2000), (50, 200, 2450), (655, 200, 2450), (655, 200, 2280), (330, 200, 2000)], 12)
    assert failures(review(model)) == []
