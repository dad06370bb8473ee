"""What is a dowel, what is a joint, and how far each reaches."""

import numpy as np
import pytest
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import dowel, dowel_items
from joints import STATIONS, alarms, checked, row, statuses, step, two_slabs
from pytest import approx
from reviewing import SHARED, needs_shared, result, results, review


def assert_example_joint(record, V_Rd=101.4):
    (joint,) = record.joints
    assert (len(joint.dowels), joint.length_mm) == (7, 10_000)
    found = result(record, "dowel-resistance")
    assert (found.demand, found.capacity) == (approx(82.10, abs=0.005), V_Rd)
    assert not alarms(record)


@pytest.mark.parametrize(
    "ifc_class", ["IfcBuildingElementProxy", "IfcMechanicalFastener", "IfcBeam", "IfcMember", "IfcReinforcingBar"]
)
def test_a_dowel_may_be_of_any_class(ifc_class):
    model = two_slabs()
    row(model, ifc_class=ifc_class, material="CONCRETE/FAKTOR")
    assert_example_joint(checked(model))


@pytest.mark.parametrize("form", ["pair", "assembly", "box"])
def test_body_and_sleeve_count_once_and_the_sleeve_says_v(form):
    model = two_slabs(ModelBuilder(turn=45))
    row(model, form=form, name="HSD-CRET 124 V")
    assert_example_joint(checked(model), 91.2)


def test_a_part_of_an_assembly_may_be_the_only_one_to_say_v():
    model = two_slabs()
    for y in STATIONS:
        items, whole = (
            dowel_items(model, (0, y, -140), (1, 0, 0), 124, 20),
            model.element("IfcElementAssembly", "HSD-CRET 124"),
        )
        model.element("IfcMember", "Bar", items["bar"], parent=whole)
        model.element("IfcPlate", "Sleeve V", items["sleeve"], parent=whole)
    assert_example_joint(checked(model), 91.2)


def test_one_element_may_hold_all_dowels():
    model = two_slabs(ModelBuilder(turn=30))
    items = dowel_items(model, (0, 0, -140), (1, 0, 0), 124, 20)
    shapes = model.mapped(items["bar"] + items["body"] + items["sleeve"], [(0, y, 0) for y in STATIONS])
    model.element("IfcDiscreteAccessory", "HSD-CRET 124", shapes)
    assert_example_joint(checked(model))


@pytest.mark.parametrize("fused", [False, True])
def test_the_axis_is_found_in_a_body_wider_and_taller_than_long(fused):
    model = two_slabs(ModelBuilder(turn=17))
    for y in STATIONS:
        wings = [model.shapes.box((x, y - 250, -260), (x + 10, y + 250, -20)) for x in (-60, 50)]
        items = [model.shapes.extrusion(24, 220, (-110, y, -140), (1, 0, 0), (0, 1, 0)), *wings]
        block = [model.shapes.box((-110, y - 250, -260), (110, y + 250, -20))]
        model.element("IfcDiscreteAccessory", "HSD-CRET 124", block if fused else items)
    assert_example_joint(checked(model))


@pytest.mark.parametrize(("reach", "alignment"), [(10, "pass"), (-10, "not-verified")])
def test_two_boxes_that_end_at_the_faces_are_one_dowel(reach, alignment):
    model = two_slabs()
    for y in STATIONS:
        for name, start, end in (("HSD-CRET 124", -160, reach), ("HSD-CRET 124 sleeve", 10, 200)):
            model.element("IfcDiscreteAccessory", name, [model.shapes.box((start, y - 40, -185), (end, y + 40, -95))])
    record = checked(model)
    assert_example_joint(record)
    assert result(record, "dowel-alignment").status == alignment


def test_dowels_cut_out_of_the_concrete_still_cross_the_gap():
    model = ModelBuilder()
    slabs = [model.box("IfcSlab", "S", (10 * way, 0, -280), (4000 * way, 10_000, 0)) for way in (-1, 1)]
    for y in STATIONS:
        for slab in slabs:
            model.opening(slab, (-171, y - 38, -185), (171, y + 38, -95))
    row(model, form="box")
    record = checked(model)
    assert_example_joint(record)
    assert record.joints[0].gap_mm == 20


def test_members_and_bars_that_mention_the_product_are_no_dowels():
    model = ModelBuilder()
    model.box("IfcSlab", "Slab with HSD-CRET 124", (-4000, 0, -280), (-10, 10_000, 0))
    model.box("IfcSlab", "S2", (10, 0, -280), (4000, 10_000, 0), attributes={"Description": "HSD-CRET 124"})
    model.box("IfcBeam", "B1 HSD-CRET 134", (0, 20_000, -600), (4000, 20_300, 0))
    model.bar([(100, 20_100, -100), (900, 20_100, -100)], 10, name="Hanger for HSD-CRET")
    row(model)
    record = checked(model)
    assert_example_joint(record)
    assert sorted(entry.kind for entry in record.elements if entry.kind != "dowel") == ["beam", "rebar", "slab", "slab"]


def test_users_map_their_own_names():
    model = two_slabs()
    row(model, name="Type Q7")
    assert not checked(model).joints
    record = checked(model, products={"type q*": "HSD-CRET 124"})
    assert_example_joint(record)
    assert {entry.product for entry in record.elements if entry.kind == "dowel"} == {"HSD-CRET 124"}
    assert "unknown-product" in [notice.code for notice in checked(model, products={"type q*": "Q7"}).notices]


def test_a_fastener_of_the_type_dowel_counts_only_across_a_gap():
    model, typed = two_slabs(), {"ifc_class": "IfcMechanicalFastener", "attributes": {"PredefinedType": "DOWEL"}}
    row(model, [500], x=2000, name="Pin", **typed)
    assert not checked(model).results
    row(model, name="Pin", **typed)
    record = checked(model)
    assert (len(record.joints[0].dowels), statuses(record)["dowel-resistance"]) == (7, "not-verified")


@pytest.mark.parametrize(
    ("x", "status"), [(-200, "fail"), (-140, "fail"), (-2000, "not-verified"), (9000, "not-verified")]
)
def test_a_dowel_outside_the_joint_gets_a_result(x, status):
    model = two_slabs()
    row(model)
    (stray,) = row(model, [1500], x=x)
    found = [r for r in results(checked(model), "dowel-alignment") if stray in r.at_fault]
    assert [r.status for r in found] == [status]


@pytest.mark.parametrize("form", ["bar", "anchored"])
def test_a_dowel_that_lies_along_the_gap_fails(form):
    model = two_slabs()
    row(model)
    turned = dowel(model, (0, 1500, -140), (0, 1, 0), form=form)
    found = result(checked(model), "dowel-alignment")
    assert (found.status, found.at_fault) == ("fail", (turned,))


def test_a_product_that_is_only_mentioned_gets_a_notice():
    record = checked(two_slabs(attributes={"Description": "Dowels HSD-CRET 124"}), joint_shear_kN_per_m=None)
    assert [notice.code for notice in record.notices] == ["dowel-only-mentioned"]


def test_a_z_shaped_joint_is_one_joint_of_three_segments():
    model = ModelBuilder(turn=61, unit="m")
    west = [(-4000, 0), (-10, 0), (-10, 4990), (1990, 4990), (1990, 10_000), (-4000, 10_000)]
    east = [(10, 0), (6000, 0), (6000, 10_000), (2010, 10_000), (2010, 4970), (10, 4970)]
    for outline in (west, east):
        model.prism("IfcSlab", "S", outline, 280, (0, 0, -280))
    row(model, (600, 1850, 3100, 4350))
    row(model, (5600, 6850, 8100, 9350), x=2000)
    for x in (550, 1450):
        dowel(model, (x, 4980, -140), (0, 1, 0), name="HSD-CRET 124 V")
    record = checked(model)
    assert [joint.length_mm for joint in record.joints] == [4970 + 1980 + 5010]
    assert not alarms(record)


def test_a_beam_may_end_at_a_column():
    model = ModelBuilder()
    model.box("IfcColumn", "C", (-610, -300, -3000), (-10, 300, 3000))
    model.box("IfcBeam", "B", (10, -300, -400), (5000, 300, 400))
    model.box("IfcSlab", "S", (10, -3000, 200), (5000, 3000, 400))
    for z in (-150, 150):
        row(model, (-150, 150), z=z, size=134)
    record = checked(model, joint_shear_kN=750)
    assert (result(record, "dowel-beam-resistance").capacity, alarms(record)) == (approx(838.4), [])


def test_a_dowel_without_a_shape_gets_a_result():
    model = two_slabs()
    model.element("IfcDiscreteAccessory", "HSD-CRET 124")
    assert result(checked(model), "dowel-alignment").status == "not-verified"


@pytest.mark.parametrize("gap", [0, 20])
def test_slabs_may_touch_and_differ_in_thickness(gap):
    model = ModelBuilder()
    model.box("IfcSlab", "Thick", (-4000, -3000, -400), (0, 12_000, 50))
    model.box("IfcSlab", "Thin", (gap, 0, -280), (4000, 10_000, 0))
    row(model)
    assert_example_joint(checked(model), 101.4 if gap else 119.0)


def test_a_filler_in_the_gap_is_no_member_of_the_joint():
    model = two_slabs()
    model.box("IfcWall", "Strip", (-10, 0, -280), (10, 10_000, 0), material=None)
    row(model)
    assert_example_joint(checked(model))


def cranked(name_on_short_leg, turn=0):
    model = ModelBuilder(turn=turn)
    model.box("IfcSlab", "Inner", (-4000, 0, -280), (-10, 10_000, 0))
    outline = [(10, 0), (4000, 0), (4000, 14_000), (-4000, 14_000), (-4000, 10_020), (10, 10_020)]
    model.prism("IfcSlab", "Outer", outline, 280, (0, 0, -280))
    row(model)
    short = [
        dowel(model, (x, 10_010, -140), (0, 1, 0), name=name_on_short_leg, form="bar") for x in (-3300, -2000, -700)
    ]
    return model, short


def test_the_short_leg_of_a_cranked_joint_needs_v_sleeves():
    model, short = cranked("HSD-CRET 124", turn=200)
    record = checked(model)
    assert [(len(joint.dowels), joint.length_mm) for joint in record.joints] == [(10, 13_990)]
    assert set(result(record, "dowel-sleeve-type").at_fault) == set(short)
    assert result(record, "dowel-forces").demand == approx(82.10, abs=0.005)
    assert not alarms(checked(cranked("HSD-CRET 124 V")[0]))
    assert result(checked(cranked("HSD-CRET 124 V")[0], joint_opening_mm=15), "dowel-sleeve-type").status == "fail"


def test_two_slabs_cast_together_make_one_part_of_a_cranked_joint():
    model = ModelBuilder()
    model.box("IfcSlab", "Inner", (-4000, 0, -280), (-10, 10_000, 0))
    model.box("IfcSlab", "East", (10, 0, -280), (4000, 14_000, 0))
    model.box("IfcSlab", "North", (-4000, 10_020, -280), (10, 14_000, 0))
    row(model)
    short = [dowel(model, (x, 10_010, -140), (0, 1, 0)) for x in (-3300, -2000, -700)]
    assert {e for r in results(checked(model), "dowel-sleeve-type") for e in r.at_fault} == set(short)


@pytest.mark.parametrize("split", [4000, 5000, 5100])
@pytest.mark.parametrize("kind", ["IfcSlab", "IfcWall"])
def test_an_edge_runs_on_past_the_members_that_it_faces(kind, split):
    model = ModelBuilder(turn=33)
    model.box("IfcSlab", "S1", (-4000, 0, -280), (-10, 10_000, 0))
    low, high = ((-280, 0) if kind == "IfcSlab" else (-3000, 3000)), 4000 if kind == "IfcSlab" else 260
    for start, end in ((0, split), (split, 10_000)):
        model.box(kind, "Part", (10, start, low[0]), (high, end, low[1]))
    row(model)
    record = checked(model)
    assert sum(len(joint.dowels) for joint in record.joints) == 7
    assert [r.demand for r in results(record, "dowel-resistance")] == approx([82.10, 82.10], abs=0.005)
    assert not alarms(record)


def test_two_members_may_share_separate_joints():
    model = ModelBuilder()
    model.box("IfcSlab", "S1", (-4000, 0, -280), (-10, 10_000, 0))
    model.opening(model.box("IfcSlab", "S2", (10, 0, -280), (4000, 10_000, 0)), (0, 2800, -300), (2000, 7200, 20))
    row(model, (700, 2100, 7900, 9300))
    record = checked(model)
    assert [joint.length_mm for joint in record.joints] == [2800, 2800]
    assert len({joint.id for joint in record.joints}) == 2
    assert [r.demand for r in results(record, "dowel-forces")] == approx([70, 70])
    assert not alarms(record)


@pytest.mark.parametrize(("start", "status"), [(2350, "fail"), (2750, "pass")])
def test_an_opening_near_a_dowel_is_an_edge(start, status):
    model = ModelBuilder()
    model.box("IfcSlab", "S1", (-4000, 0, -280), (-10, 10_000, 0))
    model.opening(model.box("IfcSlab", "S2", (10, 0, -280), (4000, 10_000, 0)), (150, start, -300), (900, 3000, 20))
    row(model)
    found = result(checked(model), "dowel-edge-distance")
    assert (found.status, step(found, "a_r")) == (status, start - 2200)


@pytest.mark.parametrize(("kind", "low", "high"), [("IfcWall", -3000, 3000), ("IfcBeam", -600, 0)])
def test_a_wall_or_a_beams_side_carries_a_slab_and_its_own_bars_are_left_open(kind, low, high):
    model = ModelBuilder()
    model.box("IfcSlab", "S1", (-4000, 0, -280), (-10, 10_000, 0))
    model.box(kind, "Support", (10, -500, low), (260, 10_500, high))
    row(model)
    record = checked(model)
    assert_example_joint(record)
    assert "dowel-beam-layout" not in statuses(record)


def test_a_joint_between_walls_is_outside_the_method():
    model = ModelBuilder()
    for way in (-1, 1):
        model.box("IfcWall", "W", (10 * way, -125, 0), (4000 * way, 125, 3000))
    for z in (700, 2100):
        row(model, [0], z=z)
    record = checked(model)
    assert (statuses(record)["dowel-resistance"], alarms(record)) == ("not-verified", [])


def test_a_joint_follows_the_slope_of_a_ramp():
    model, rise = ModelBuilder(), np.radians(8)
    along, up = np.array([0, np.cos(rise), np.sin(rise)]), np.array([0, -np.sin(rise), np.cos(rise)])
    for way in (-1, 1):
        outline = [(10 * way, 0), (4000 * way, 0), (4000 * way, 10_000), (10 * way, 10_000)]
        model.prism("IfcSlab", "Ramp", outline[::way], 280, z=up)
    for station in STATIONS:
        dowel(model, station * along + 140 * up, form="bar")
    assert_example_joint(checked(model))


def planks(count, **details):
    model = ModelBuilder()
    for n in range(count):
        model.box("IfcSlab", f"P{n}", (1220 * n, 0, -200), (1220 * n + 1200, 6000, 0), **details)
    return model


@pytest.mark.parametrize("count", [2, 5])
def test_a_load_on_everything_makes_no_joint_of_a_plank_gap(count):
    record = checked(planks(count))
    assert (record.joints, record.results) == ((), ())
    assert [notice.code for notice in record.notices] == ["input-reaches-no-joint"]


def test_a_load_on_many_planks_or_on_slabs_cast_together_declares_nothing():
    load = {"inputs": {"joint_shear_kN_per_m": 50}}
    for model in (planks(5, **load), two_slabs(gap=0, **load)):
        record = checked(model, joint_shear_kN_per_m=None)
        assert not record.joints
        assert "input-reaches-no-joint" in [notice.code for notice in record.notices]


@pytest.mark.parametrize("inputs", [{"joint_name": "J1"}, {"joint_shear_kN_per_m": 50}])
def test_a_declared_joint_without_dowels_says_what_it_needs(inputs):
    record = checked(two_slabs(inputs=inputs))
    assert [(joint.dowels, joint.length_mm, joint.gap_mm) for joint in record.joints] == [((), 10_000, 20)]
    found = result(record, "dowel-resistance")
    assert (found.status, found.demand) == ("not-verified", 500)
    assert found.remedy.startswith("8 dowels HSD-CRET 122 at 1280 mm")


def test_a_joint_name_picks_one_gap_among_many():
    record = checked(planks(5), assign=[("IfcSlab, Name=/P[12]/", {"joint_name": "J"})])
    assert [result(record, "dowel-resistance").subject_name] == ["P1/P2"]


@needs_shared
@pytest.mark.parametrize("file", ["tekla2019-precast-halfen.ifc", "icprefab-floor-planks.ifc"])
def test_real_precast_models_have_no_dowelled_joint(file):
    record = review(SHARED / "models" / file, only="dowels", joint_shear_kN_per_m=50)
    assert (record.joints, record.results) == ((), ())
