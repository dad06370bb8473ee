import math

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.meshes import Sheet, centred, within_cover
from ifcrete.fixtures.slabs import one_way_slab, shear_legs
from plates import PLATE_RULES, alarms, reviewed, statuses
from reviewing import SHARED, needs_shared, result, results, review

KEPT = (
    *("slab-min-steel", "slab-max-steel", "slab-secondary-steel", "slab-bar-spacing", "slab-support-steel"),
    *("slab-free-edge", "tie-peripheral", "tie-internal", "tie-facade"),
)


def per_metre(diameter, pitch):
    return math.pi * diameter**2 / 4 * 1000 / pitch


@pytest.mark.parametrize("profile", ["en", "kz"])
def test_a_sound_one_way_slab_passes_just_the_rules_that_concern_it(profile):
    record = reviewed(one_way_slab, profile=profile, spans=(4000, 3500), overhang=0)
    assert statuses(record) == dict.fromkeys((*KEPT, *(["slab-min-thickness"] * (profile == "kz"))), "pass")


def test_steel_depth_and_pitch_are_measured_as_drawn():
    record = reviewed(one_way_slab)
    least = result(record, "slab-min-steel")
    assert least.capacity == pytest.approx(per_metre(12, 200), abs=0.01)
    assert least.demand == pytest.approx(0.26 * 2.9 / 500 * 1000 * (200 - 30 - 6))
    assert result(record, "slab-secondary-steel").capacity == pytest.approx(per_metre(10, 250), abs=0.01)
    assert (result(record, "slab-bar-spacing").demand, result(record, "slab-bar-spacing").capacity) == (300, 450)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"main": (8, 250)}, {"slab-min-steel": "fail"}),
        ({"main": (16, 420)}, {"slab-bar-spacing": "fail"}),
        ({"secondary": (12, 470)}, {"slab-bar-spacing": "fail"}),
        ({"top": (12, 430), "top_secondary": None}, {"slab-bar-spacing": "fail"}),
        ({"main": (16, 100), "secondary": (8, 200)}, {"slab-secondary-steel": "fail"}),
        ({"main": (32, 90), "secondary": (20, 150), "top": (16, 100)}, {"slab-max-steel": "fail"}),
        ({"overhang": 1500, "top": (8, 300)}, {"slab-min-steel": "fail", "slab-free-edge": "warn"}),
        ({"top_reach": 600}, {"slab-support-steel": "warn", "slab-free-edge": "warn"}),
        ({"edge_legs": None}, {"slab-free-edge": "warn"}),
        ({"edge_legs": 300}, {"slab-free-edge": "warn"}),
        ({"inputs": {"peak_moment_zone": True}, "main": (14, 270)}, {"slab-bar-spacing": "fail"}),
    ],
)
def test_each_defect_of_a_slab_is_found_by_its_own_rule(options, expected):
    assert alarms(reviewed(one_way_slab, **options)) == expected


def test_a_slab_without_secondary_bars_fails():
    assert alarms(reviewed(one_way_slab, secondary=None))["slab-secondary-steel"] == "fail"


def test_secondary_bars_at_430_fail_only_under_kz():
    assert alarms(reviewed(one_way_slab, secondary=(12, 430))) == {}
    assert alarms(reviewed(one_way_slab, secondary=(12, 430), profile="kz")) == {"slab-bar-spacing": "fail"}


def lone(model, *, outline=(0, 0, 5000, 4000), h=200, bottom=((12, 200), (10, 200)), top=(None, None), **details):
    shape = shapely.box(*outline) if isinstance(outline, tuple) else outline
    model.prism("IfcSlab", "S1", list(shape.exterior.coords)[:-1], h, **details)
    sheet, region = Sheet(model), within_cover(shape, (), 30)
    sheet.mesh(region, 30, 1, *bottom)
    sheet.mesh(region, h - 30, -1, *top)
    return sheet, region


@pytest.mark.parametrize(
    ("bottom", "top", "status"),
    [((12, 200), None, "pass"), (None, (12, 200), "not-verified"), ((6, 200), (6, 200), "fail")],
)
def test_without_supports_a_slab_fails_only_if_neither_face_has_enough(bottom, top, status):
    record = reviewed(lone, bottom=(bottom, bottom), top=(top, top))
    assert statuses(record)["slab-min-steel"] == status
    assert "slab-free-edge" in result(record, "member-not-understood").blocks


@pytest.mark.parametrize(
    ("bottom", "top", "least", "secondary"),
    [
        ((None, None), ((12, 150), (8, 200)), "pass", "pass"),
        ((None, None), ((16, 100), (8, 300)), "pass", "warn"),
        (((12, 150), (8, 200)), (None, None), "fail", None),
    ],
)
def test_a_balcony_needs_its_steel_at_the_top(bottom, top, least, secondary):
    def build(model):
        lone(model, outline=(0, 0, 1800, 4000), bottom=bottom, top=top)
        model.box("IfcWall", "W", (-200, 0, -2000), (0, 4000, 2000))

    found = statuses(reviewed(build, model={"turn": 17}))
    assert (found["slab-min-steel"], found.get("slab-secondary-steel")) == (least, secondary)


@pytest.mark.parametrize(("width", "pitch"), [(1000, 460), (4000, 800), (4000, 1300)])
def test_a_sparse_bottom_layer_fails_however_sparse(width, pitch):
    record = reviewed(lone, outline=(0, 0, 5000, width), bottom=((20, pitch), (10, 200)))
    assert (alarms(record), result(record, "slab-bar-spacing").demand) == ({"slab-bar-spacing": "fail"}, pitch)


def test_staggered_bottom_bars_still_take_half_the_steel_to_each_wall():
    def build(model):
        sheet = one_way_slab(model, spans=(6000,), main=None).sheet
        sheet.bar([(30, 0, 46), (5400, 0, 46)], 12, [(0, y) for y in range(50, 3000, 300)])
        sheet.bar([(800, 0, 46), (6170, 0, 46)], 12, [(0, y) for y in range(200, 3000, 300)])

    assert statuses(reviewed(build)) == dict.fromkeys(KEPT, "pass")


def test_an_unknown_concrete_is_bounded_and_named():
    found = result(reviewed(one_way_slab, main=(10, 280), material=None), "slab-min-steel")
    assert (found.status, found.missing) == ("not-verified", ("concrete",))


def test_two_missing_bars_are_a_fault_of_pitch_alone_and_name_their_neighbours():
    def build(model):
        sheet, region = lone(model, bottom=(None, (10, 200)))
        sheet.layer(region, 0, (12, 200), 46, at=[y for y in range(100, 4000, 200) if y not in (1900, 2100)])

    record = reviewed(build)
    found = result(record, "slab-bar-spacing")
    assert alarms(record) == {"slab-bar-spacing": "fail"}
    assert (found.demand, list(found.bars_at_fault.values())) == (600, [(8, 9)])
    assert sorted([found.location.point_mm[1], found.location.measured_to_mm[1]]) == pytest.approx([1700, 2300])


def test_a_slab_with_weak_steel_in_one_half_fails():
    def build(model):
        sheet, region = lone(model, outline=(0, 0, 5000, 9000), bottom=(None, (6, 250)))
        sheet.layer(region, 0, (12, 200), 42, at=range(100, 4500, 200))
        sheet.layer(region, 0, (6, 200), 42, at=range(4500, 9000, 200))

    assert statuses(reviewed(build))["slab-min-steel"] == "fail"


@pytest.mark.parametrize("offset", [250, 60])
def test_x12_interleaved_sets_are_one_layer(offset):
    def build(model):
        sheet, region = lone(model, outline=(0, 0, 5000, 6000), bottom=(None, (8, 300)))
        pitch = 500 if offset == 250 else 440
        sheet.layer(region, 0, (12, pitch), 44, at=range(50, 5900, pitch))
        sheet.layer(region, 0, (10, pitch), 44, at=range(50 + offset, 5960, pitch))

    record = reviewed(build)
    assert alarms(record) == {}
    pitch = 500 if offset == 250 else 440
    assert result(record, "slab-min-steel").capacity == pytest.approx(per_metre(12, pitch) + per_metre(10, pitch), 1e-3)


@pytest.mark.parametrize(("pitch", "status"), [(300, "fail"), (150, "pass")])
def test_x1_bars_lapped_at_mid_span_count_once(pitch, status):
    def build(model):
        sheet, _ = lone(model, bottom=(None, (6, 250)))
        places = [(0, y) for y in centred(60, 3940, pitch)]
        sheet.bar([(30, 0, 40), (2900, 0, 40)], 8, places)
        sheet.bar([(2100, 8, 40), (4970, 8, 40)], 8, places)

    found = result(reviewed(build), "slab-min-steel")
    assert (found.status, found.capacity) == (status, pytest.approx(per_metre(8, pitch), rel=5e-3))


def test_x7_no_pitch_is_taken_across_an_opening_or_between_its_trimmers():
    def build(model):
        slab = one_way_slab(model, spans=(6000,), width=5000, top_reach=1400, openings=[(2700, 2100, 3500, 2900)])
        slab.sheet.bar([(1900, 0, 150), (4300, 0, 150)], 12, [(0, y) for y in (1850, 1950, 2050, 2950, 3050, 3150)])
        slab.sheet.bar([(0, 1300, 138), (0, 3700, 138)], 12, [(x, 0) for x in (2450, 2550, 2650, 3550, 3650, 3750)])

    assert "fail" not in alarms(reviewed(build)).values()


def test_x7_top_steel_only_over_the_supports_of_a_short_span_leaves_no_gap():
    record = reviewed(one_way_slab, spans=(4000, 2700, 4000), top_reach=1000, top_secondary=(8, 250))
    assert statuses(record)["slab-bar-spacing"] == statuses(record)["slab-support-steel"] == "pass"


def test_x7_an_l_shaped_slab_with_a_skew_edge_raises_no_alarm():
    outline = shapely.Polygon([(0, 0), (7000, 0), (6000, 3000), (3000, 3000), (3000, 7000), (0, 7000)])
    record = reviewed(lone, outline=outline, top=((10, 200), (10, 200)))
    assert alarms(record) == {}
    assert result(record, "slab-min-steel").capacity == pytest.approx(per_metre(12, 200), abs=0.01)


def test_skew_bars_are_measured_square_to_themselves():
    def build(model):
        model.box("IfcSlab", "S1", (0, 0, 0), (5000, 4000, 200))
        region = within_cover((0, 0, 5000, 4000), (), 30)
        for angle, level in ((25, 36), (115, 48)):
            for offset in range(-7000, 7000, 200):
                line = shapely.affinity.rotate(shapely.LineString([(-9e3, offset), (9e3, offset)]), angle, (0, 0))
                if (piece := line.intersection(region)).length > 300:
                    model.bar([(*point, level) for point in piece.coords], 12)

    record = reviewed(build)
    assert alarms(record) == {}
    assert result(record, "slab-bar-spacing").demand == pytest.approx(200, abs=0.1)


def test_x8_chairs_are_not_shear_steel():
    def build(model):
        slab = one_way_slab(model, h=180, edge_legs=400)
        hat = [(-150, 0, 57), (0, 0, 57), (0, 0, 127), (200, 0, 127), (200, 0, 57), (350, 0, 57)]
        slab.sheet.bar(hat, 8, [(x, y) for x in range(700, 3600, 700) for y in range(600, 2600, 700)])

    record = reviewed(build)
    assert (alarms(record), results(record, "slab-shear-steel")) == ({}, [])


@pytest.mark.parametrize(
    ("h", "along", "across", "diameter", "status"),
    [
        (250, 150, 300, 8, "pass"),
        (250, 200, 200, 8, "fail"),
        (250, 150, 400, 10, "fail"),
        (250, 150, 300, 6, "fail"),
        (180, 100, 200, 8, "fail"),
    ],
)
def test_links_in_a_slab_keep_thickness_pitch_and_ratio(h, along, across, diameter, status):
    def build(model):
        slab = one_way_slab(model, h=h, edge_legs=2 * h)
        shear_legs(slab, [(300 + along * i, y) for i in range(6) for y in centred(300, 2700, across)], diameter)

    assert statuses(reviewed(build))["slab-shear-steel"] == status


@pytest.mark.parametrize("construction", ["plain", "fibre", "prestressed", "hollow-core", "ground-bearing", "topping"])
def test_x11_the_minima_do_not_concern_other_constructions(construction):
    record = reviewed(one_way_slab, main=(6, 500), secondary=None, inputs={"construction": construction}, profile="kz")
    assert statuses(record) == {}


def test_a_slab_with_only_edge_bars_has_no_mesh_modelled():
    record = reviewed(one_way_slab, main=None, secondary=None, top=None, top_secondary=None)
    assert statuses(record) == {"bars-not-modelled": "not-verified"}


def test_a_flight_of_stairs_is_not_measured_as_a_plate():
    def build(model):
        side = [(0, 0), (1200, 0), (3200, 1400), (4400, 1400), (4400, 1560), (3150, 1560), (1150, 160), (0, 160)]
        model.prism("IfcSlab", "S1", side, 1200, (0, 1200, 0), z=(0, -1, 0))
        path = [(30, 0, 40), (1200, 0, 40), (3200, 0, 1440), (4370, 0, 1440)]
        model.bar(path, 12, offsets=[(0, y, 0) for y in range(50, 1200, 150)])

    assert statuses(reviewed(build)) == {"member-not-understood": "not-verified"}


def test_bars_hosted_by_the_next_slab_count():
    def build(model):
        model.box("IfcSlab", "S1", (0, 0, 0), (3000, 4000, 200))
        model.box("IfcSlab", "S2", (3000, 0, 0), (8000, 4000, 200))
        Sheet(model).mesh(within_cover((0, 0, 8000, 4000), (), 30), 30, 1, (12, 200), (10, 200))

    found = results(reviewed(build), "slab-min-steel")
    assert [r.capacity for r in found] == pytest.approx([per_metre(12, 200)] * 2, abs=0.01)


def test_masonry_walls_carry_a_slab_but_do_not_fix_or_tie_it():
    record = reviewed(one_way_slab, walls="Brick masonry", top=(6, 400), top_secondary=(6, 400), main=(16, 200))
    assert alarms(record) == {}
    assert statuses(record)["slab-support-steel"] == "pass"
    assert "tie-facade" not in statuses(record)


def on_four_beams(model, *, size=(5000, 4000), **options):
    sheet, region = lone(model, outline=(0, 0, *size), **options)
    x, y = size
    for low, high in (((0, 0), (x, 250)), ((0, y - 250), (x, y)), ((0, 0), (250, y)), ((x - 250, 0), (x, y))):
        model.box("IfcBeam", "B", (*low, -300), (*high, 200))
    return sheet, region


def test_a_two_way_panel_has_no_secondary_steel_and_no_free_edge():
    found = statuses(reviewed(on_four_beams, bottom=((20, 100), (10, 200)), top=((12, 150), (12, 150))))
    assert "slab-secondary-steel" not in found
    assert "slab-free-edge" not in found
    assert found["slab-min-steel"] == "pass"


def test_a_panel_over_twice_as_long_as_wide_spans_one_way():
    record = reviewed(on_four_beams, size=(9000, 3500), bottom=((10, 200), (20, 100)), top=((12, 150), (12, 150)))
    assert alarms(record) == {"slab-secondary-steel": "fail"}


def test_too_little_steel_in_the_second_direction_of_a_two_way_panel_warns():
    record = reviewed(on_four_beams, bottom=((12, 200), (6, 200)), top=((10, 200), (10, 200)))
    assert alarms(record) == {"slab-min-steel": "warn"}


@pytest.mark.parametrize(
    ("restrained", "top", "status"), [(True, (10, 200), "pass"), (True, None, "fail"), (False, None, None)]
)
def test_restrained_corners_need_top_bars(restrained, top, status):
    record = reviewed(on_four_beams, top=(top, top), inputs={"corners_restrained": restrained})
    assert statuses(record).get("slab-corner-steel") == status


def test_bottom_bars_that_stop_short_of_the_walls_leave_the_floor_untied():
    def build(model):
        slab = one_way_slab(model, main=None, top=None, top_secondary=None, edge_legs=None)
        slab.sheet.layer(shapely.box(900, 30, 3300, 2970), 0, (12, 200), 46)

    found = alarms(reviewed(build))
    assert [found[check] for check in ("slab-support-steel", "tie-facade", "tie-internal", "tie-peripheral")] == [
        "warn"
    ] * 4


def test_the_ties_of_a_precast_unit_are_not_judged():
    assert not [check for check in statuses(reviewed(one_way_slab, inputs={"precast": True})) if "tie" in check]


def test_an_edge_on_shear_dowels_is_not_free_and_its_hangers_are_not_main_steel():
    def build(model):
        slab = one_way_slab(model, h=250, edge_legs=None, top=None, top_secondary=None)
        for y, inwards in ((0, 1), (3000, -1)):
            for x in (900, 2100, 3300):
                body = model.shapes.box((x - 15, y - 200, 110), (x + 15, y + 200, 140))
                model.element("IfcDiscreteAccessory", "HALFEN HSD-CRET 124", [body])
                hanger = [(0, y + inwards * reach, z) for reach, z in ((500, 60), (35, 60), (35, 215), (500, 215))]
                slab.sheet.bar(hanger, 10, [(x + side * d, 0) for side in (-1, 1) for d in (60, 110, 160)])

    found = statuses(reviewed(build))
    assert not {"slab-free-edge", "slab-shear-steel"} & set(found)
    assert found["slab-bar-spacing"] == found["slab-min-steel"] == "pass"


@pytest.mark.parametrize(
    ("h", "inputs", "status"),
    [
        (120, {}, "pass"),
        (80, {}, "not-verified"),
        (45, {}, "fail"),
        (65, {"slab_use": "residential"}, "pass"),
        (65, {"slab_use": "industrial"}, "fail"),
        (45, {"precast": True}, None),
    ],
)
def test_the_least_thickness_needs_no_bars(h, inputs, status):
    record = reviewed(lone, h=h, bottom=(None, None), inputs=inputs, profile="kz")
    assert statuses(record).get("slab-min-thickness") == status


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from(["mm", "m", "foot"]), st.sampled_from(["swept", "mesh"]))
def test_turning_moving_and_rescaling_a_slab_changes_no_verdict(turn, unit, bars):
    model = {"turn": turn, "unit": unit, "bars": bars, "shift": (4e6, -7e5, 1e4)}
    record = reviewed(one_way_slab, model=model, main=(8, 250), openings=[(1500, 1200, 2100, 1800)])
    assert statuses(record) == dict.fromkeys(KEPT, "pass") | {"slab-min-steel": "fail"}
    assert result(record, "slab-min-steel").capacity == pytest.approx(per_metre(8, 250), rel=2e-3)


@needs_shared
def test_the_slabs_of_the_revit_frame_have_a_sound_bottom_mesh_and_no_top_steel():
    record = review(SHARED / "models/revit2025-frame-rebar.ifc", only=PLATE_RULES, concrete="C25/30")
    assert alarms(record) == {"slab-support-steel": "warn"}
    assert [r.status for r in results(record, "slab-min-steel")] == ["pass"] * 5
