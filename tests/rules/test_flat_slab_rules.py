import math
from itertools import product

import pytest
from ifcrete.fixtures.meshes import Sheet, within_cover
from ifcrete.fixtures.slabs import flat_slab, punching_places, shear_legs
from plates import alarms, reviewed, statuses
from reviewing import result

DESIGN = {"hogging_steel_mm2": 2000, "transfer_steel_mm2": 600}
# 250 less the cover and the mean of two layers of Ø16.
D = 204


@pytest.mark.parametrize(
    "options", [{}, {"patches": 1300}, {"round_columns": True, "model": {"turn": 33, "unit": "m"}}]
)
def test_a_sound_flat_slab_raises_no_alarm(options):
    found = statuses(
        reviewed(flat_slab, given=DESIGN, only=("flat-slab-*", "slab-m*", "slab-bar-*", "tie-*"), **options)
    )
    assert set(found.values()) == {"pass"}
    assert {"flat-slab-top-steel", "flat-slab-bottom-bars", "flat-slab-edge-steel"} <= set(found)


def test_without_design_steel_a_flat_slab_gets_one_line_that_names_the_keys():
    record = reviewed(flat_slab)
    assert set(result(record, "design-input-missing").missing) == set(DESIGN)
    assert alarms(record) == {}
    assert not {"slab-secondary-steel", "punching-layout", "punching-leg-area", "slab-shear-steel"} & set(
        statuses(record)
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"bottom_stops": True}, {"flat-slab-bottom-bars": "fail"}),
        ({"bottom": (16, 310)}, {"flat-slab-bottom-bars": "fail"}),
        ({"given": {"hogging_steel_mm2": 4000}}, {"flat-slab-top-steel": "fail"}),
        ({"given": {"hogging_steel_mm2": 4000, "rigorous_serviceability": True}}, {}),
        ({"given": {"transfer_steel_mm2": 1500}}, {"flat-slab-edge-steel": "fail"}),
        ({"top": (20, 300)}, {"slab-bar-spacing": "warn"}),
    ],
)
def test_each_defect_of_a_flat_slab_is_found_by_its_own_rule(options, expected):
    assert alarms(reviewed(flat_slab, **options)) == expected


def test_top_steel_is_counted_within_an_eighth_of_the_panel_each_side():
    found = result(reviewed(flat_slab, given=DESIGN, only="flat-slab-top-steel"), "flat-slab-top-steel")
    # Ø16 at 75, 225 and 375 from the centre of the column lie within 500 of it.
    assert (found.demand, found.capacity) == (1000, pytest.approx(6 * math.pi * 64, abs=0.01))
    assert "C5" in found.message


@pytest.mark.parametrize(("overlap", "status"), [(600, "pass"), (-100, "fail")])
def test_x1_bottom_bars_lapped_over_the_column_pass_through_it(overlap, status):
    def build(model):
        sheet = flat_slab(model, bottom_stops=True).sheet
        sheet.bar([(0, -1500, 70), (0, 1500, 70)], 12, [(-130, 0), (130, 0)])
        sheet.bar([(-1500, 0, 85), (overlap / 2, 0, 85)], 12, [(0, -130), (0, 130)])
        sheet.bar([(-overlap / 2, 12, 85), (1500, 12, 85)], 12, [(0, -130), (0, 130)])

    assert statuses(reviewed(build, only="flat-slab-bottom-bars"))["flat-slab-bottom-bars"] == status


def test_a_slab_that_ends_on_the_centre_lines_of_its_columns_has_corner_columns():
    def build(model):
        model.box("IfcSlab", "F1", (0, 0, 0), (5000, 5000, 250))
        region = within_cover((0, 0, 5000, 5000), (), 30)
        for face, inwards in ((30, 1), (220, -1)):
            Sheet(model).mesh(region, face, inwards, (12, 100), (12, 100))
        for x, y in product((0, 5000), repeat=2):
            model.box("IfcColumn", "C", (x - 200, y - 200, -3000), (x + 200, y + 200, 0))

    found = result(reviewed(build, given={"transfer_steel_mm2": 300}, model={"turn": 40}), "flat-slab-edge-steel")
    # z + y/2 is 300 mm, and holds the bars at 50, 150 and 250.
    assert (found.status, found.capacity) == ("pass", pytest.approx(3 * math.pi * 36, abs=0.01))


def test_columns_under_beams_make_no_flat_slab():
    def build(model):
        flat_slab(model, bottom_stops=True)
        for y in (-4000, 0, 4000):
            model.box("IfcBeam", "B", (-4200, y - 150, -300), (4200, y + 150, 0))

    assert not [check for check in statuses(reviewed(build, given=DESIGN)) if check.startswith("flat-slab")]


def test_a_slab_on_columns_is_at_least_150_thick():
    record = reviewed(flat_slab, h=140, top=None, profile="kz", only="slab-min-thickness")
    assert result(record, "slab-min-thickness").demand == 150
    assert alarms(record) == {"slab-min-thickness": "fail"}


def punched(model, *, layout="rails", diameter=10, h=250, name=None, **placing):
    shear_legs(flat_slab(model, h=h), punching_places(layout, **placing), diameter, name=name)


PUNCHING = ("punching-layout", "punching-leg-area", "slab-shear-steel")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {}),
        ({"layout": "grid", "model": {"turn": 52}}, {}),
        ({"model": {"bars": "mesh"}}, {}),
        ({"rings": 1}, {"punching-layout": "fail"}),
        ({"rings": 1, "layout": "grid"}, {"punching-layout": "fail"}),
        ({"first": 130}, {"punching-layout": "fail"}),
        ({"first": 45}, {"punching-layout": "fail"}),
        ({"pitch": 170}, {"punching-layout": "fail"}),
        ({"pitch": 170, "layout": "grid"}, {"punching-layout": "fail"}),
        ({"rails": 8}, {"punching-layout": "fail"}),
        ({"diameter": 5}, {"punching-leg-area": "fail"}),
        ({"h": 190, "first": 60, "pitch": 100, "rings": 2}, {"slab-shear-steel": "fail"}),
        ({"given": {"punching_kN": 600}}, {}),
        ({"given": {"punching_kN": 1100}}, {"punching-layout": "fail"}),
    ],
)
def test_punching_steel_is_judged_on_rails_and_on_a_grid(options, expected):
    record = reviewed(punched, only=PUNCHING, **options)
    assert alarms(record) == expected
    assert {"punching-layout", "punching-leg-area", "slab-shear-steel"} <= set(statuses(record))


def test_the_radial_pitch_is_held_to_three_quarters_of_d():
    found = result(reviewed(punched, only=PUNCHING, pitch=170), "punching-layout")
    assert (found.demand, found.capacity) == (pytest.approx(170, abs=0.5), 0.75 * D)


def test_without_the_force_the_extent_of_punching_steel_is_not_verified():
    assert result(reviewed(punched, only=PUNCHING), "design-input-missing").missing == ("punching_kN",)


def test_proprietary_studs_are_left_to_their_approval():
    found = statuses(reviewed(punched, only=PUNCHING, rails=8, name="HALFEN HDB-14/195"))
    assert found == {"punching-layout": "not-verified", "punching-leg-area": "not-verified"}


def test_x7_a_perimeter_at_an_edge_column_ends_at_the_edge():
    def build(model):
        shear_legs(flat_slab(model), [(x - 4000, y) for x, y in punching_places("grid") if x > -90])

    record = reviewed(build, only=PUNCHING)
    assert (alarms(record), statuses(record)["punching-layout"]) == ({}, "pass")


def test_x6_closed_links_with_paired_legs_make_sound_perimeters():
    def build(model):
        sheet = flat_slab(model).sheet
        ring = [(-75, 215), (75, 215), (75, 35), (-75, 35), (-75, 205), (20, 205)]
        for r, side in product((285, 425, 565), (-1, 1)):
            places = [(i - (n - 1) / 2) * 2 * r / n for n in [round(2 * r / 300)] for i in range(n)]
            sheet.bar([(u, side * r, z) for u, z in ring], 8, [(p, 0) for p in places])
            sheet.bar([(side * r, u, z) for u, z in ring], 8, [(0, p) for p in places])

    record = reviewed(build, only=PUNCHING)
    assert (alarms(record), statuses(record)["punching-layout"]) == ({}, "pass")


@pytest.mark.parametrize(("run", "status"), [(150, "pass"), (400, "fail")])
def test_one_row_of_bent_down_bars_suffices_if_steep_enough(run, status):
    def build(model):
        path = [(-1500, 60), (-280 - run, 60), (-280, 190), (280, 190), (280 + run, 60), (1500, 60)]
        flat_slab(model).sheet.bar([(x, 0, z) for x, z in path], 12, [(0, -120), (0, 120)])

    assert statuses(reviewed(build, only=PUNCHING))["punching-layout"] == status


def test_a_drop_panel_does_not_move_the_bottom_mesh_to_the_top():
    def build(model):
        slab = flat_slab(model, origin=(0, 0, 0))
        body = model.file.by_guid(slab.id).Representation.Representations[0]
        body.Items = [*body.Items, model.shapes.box((-900, -900, -200), (900, 900, 0))]

    record = reviewed(build)
    assert alarms(record) == {}
    assert result(record, "slab-min-steel").demand == pytest.approx(0.26 * 2.9 / 500 * 1000 * 214)
    assert statuses(record)["flat-slab-bottom-bars"] == "pass"
