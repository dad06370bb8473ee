"""A model that breaks each rule. The examples keep them all, and each shows that the other's rules pass it by."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import beam_example, dowel, hangers, slab_example
from joints import STATIONS, alarms, checked, row, statuses, step, two_slabs
from pytest import approx
from reviewing import result, results, review

SHORT = {"length": 2800, "stations": (700, 2100)}
STRENGTH = ("dowel-resistance", "dowel-min-spacing", "dowel-edge-distance", "dowel-hanger-bars", "dowel-slab-shear")


def slab(*, given=None, **options):
    return checked(slab_example(inputs={}, **options).model, **(given or {}))


def beam(*, given=None, **options):
    return checked(beam_example(inputs={}, **options).model, **{"joint_shear_kN": 750} | (given or {}))


@pytest.mark.parametrize(
    ("check", "status", "options"),
    [
        ("dowel-joint-width", "fail", {"given": {"joint_opening_mm": 31}}),
        ("dowel-joint-width", "fail", {"gap": 55, "given": {"joint_opening_mm": None}}),
        ("dowel-joint-width", "not-verified", {"given": {"joint_opening_mm": None}}),
        ("dowel-joint-width", "pass", {"gap": 55, "given": {"joint_design_width_mm": 60}}),
        ("dowel-min-thickness", "fail", {"size": 134}),
        ("dowel-min-thickness", "fail", {"name": "HSD-CRET 145"}),
        ("dowel-forces", "warn", {"stations": (1500, 1900, 2700)}),
        ("dowel-forces", "not-verified", {"stations": (1400,)}),
        ("dowel-forces", "not-verified", {"stations": (700, 700, 2100)}),
        ("dowel-resistance", "fail", {"given": {"joint_shear_kN_per_m": 73}}),
        ("dowel-resistance", "fail", {"given": {"joint_shear_kN_per_m": 73, "joint_opening_mm": None}}),
        ("dowel-resistance", "not-verified", {"given": {"joint_opening_mm": None}}),
        ("dowel-resistance", "not-verified", {"given": {"cover_mm": None}}),
        ("dowel-resistance", "not-verified", {"concrete": None}),
        ("dowel-close-spacing", "warn", {"stations": (1250, 1550)}),
        ("dowel-max-spacing", "warn", {"stations": (600, 2200)}),
        ("dowel-max-spacing", "fail", {"stations": (500, 3500), "length": 4000}),
        ("dowel-edge-distance", "fail", {"stations": (150, 1400, 2300), "given": {"joint_shear_kN_per_m": None}}),
        ("dowel-slab-shear", "not-verified", {"given": {"joint_shear_kN_per_m": 150}}),
        ("dowel-slab-shear", "fail", {"given": {"joint_shear_kN_per_m": 250}}),
        ("dowel-hanger-bars", "not-verified", {}),
        ("dowel-edge-bars", "not-verified", {}),
        ("dowel-sleeve-type", "fail", {"given": {"joint_moves_both_ways": True}}),
        ("dowel-sleeve-type", "fail", {"given": {"joint_movement_deg": 30}}),
        ("dowel-sleeve-type", "pass", {"given": {"joint_movement_deg": 180}}),
        ("dowel-sleeve-type", "pass", {"name": "HSD-CRET 124 V", "given": {"joint_sideways_mm": 13}}),
        ("dowel-sleeve-type", "fail", {"name": "HSD-CRET 124 V", "given": {"joint_sideways_mm": 14}}),
        ("dowel-fire-pad", "not-verified", {"given": {"joint_fire_rating_min": 90}}),
        ("dowel-fire-pad", "pass", {"given": {"joint_fire_rating_min": 90, "fire_pad_mm": 20}}),
        ("dowel-fire-pad", "warn", {"given": {"joint_fire_rating_min": 90, "fire_pad_mm": 30}}),
        ("dowel-fire-pad", "fail", {"given": {"joint_fire_rating_min": 180}}),
        ("dowel-filigree", "fail", {"given": {"filigree_plank_mm": 100}}),
        ("dowel-filigree", "not-verified", {"given": {"filigree_plank_mm": 60}}),
        ("dowel-unrated", "not-verified", {"name": "HSD-D 20 FV + HSD-P 20"}),
        ("dowel-unrated", "fail", {"name": "HSD-D 20 FV + HSD-S 20"}),
    ],
)
def test_a_slab_joint_without_bars(check, status, options):
    assert result(slab(**SHORT | {"bars": False, "form": "bar"} | options), check).status == status


@pytest.mark.parametrize(
    ("check", "status", "options"),
    [
        ("dowel-hanger-bars", "fail", {"hanger_count": 0}),
        ("dowel-hanger-bars", "fail", {"hanger_count": 6}),
        ("dowel-hanger-bars", "fail", {"hanger_leg": 450}),
        ("dowel-hanger-bars", "pass", {"hanger_count": 4, "hanger_ds": 12, "hanger_leg": 580}),
        ("dowel-hanger-bars", "not-verified", {"hanger_ds": 8}),
        ("dowel-hanger-bars", "pass", {"given": {"joint_shear_kN_per_m": None}}),
        ("dowel-resistance", "pass", {"hanger_count": 0}),
        ("dowel-edge-bars", "fail", {"edge_ds": 6}),
        ("dowel-slab-shear", "fail", {"given": {"joint_shear_kN_per_m": 125}}),
        ("dowel-min-spacing", "warn", {"stations": (1000, 1800)}),
        ("dowel-min-spacing", "fail", {"stations": (1150, 1650)}),
        ("dowel-edge-distance", "warn", {"stations": (350, 1400, 2450)}),
    ],
)
def test_a_slab_joint_with_bars(check, status, options):
    assert result(slab(**SHORT | options), check).status == status


@pytest.mark.parametrize(
    ("check", "status", "options"),
    [
        ("dowel-beam-layout", "fail", {"width": 560, "bars": False}),
        ("dowel-beam-layout", "fail", {"places": ((0, -100), (0, 100)), "bars": False}),
        ("dowel-beam-layout", "warn", {"places": ((0, 0),), "bars": False}),
        ("dowel-beam-resistance", "fail", {"given": {"joint_shear_kN": 840}, "bars": False}),
        ("dowel-beam-resistance", "fail", {"given": {"dowel_shear_kN": 210}, "bars": False}),
        ("dowel-beam-resistance", "not-verified", {"given": {"joint_shear_kN": None}, "bars": False}),
        ("dowel-beam-resistance", "not-verified", {"name": "HSD-CRET 145", "bars": False}),
        ("dowel-beam-resistance", "not-verified", {"places": ((0, -150), (0, 150)) * 2, "bars": False}),
        ("dowel-beam-strut", "fail", {"given": {"joint_shear_kN": 1900}}),
        ("dowel-beam-reinforcement", "pass", {"leg": 1260}),
        ("dowel-beam-reinforcement", "not-verified", {"leg": 1260, "given": {"joint_shear_kN": None}}),
        ("dowel-beam-reinforcement", "not-verified", {"bars": False}),
        ("dowel-beam-reinforcement", "fail", {"leg": 1000}),
        ("dowel-beam-reinforcement", "fail", {"pitch": 200}),
        *(("dowel-beam-reinforcement", "fail", {"without": [position]}) for position in (2, 3, 4)),
    ],
)
def test_a_beam_joint(check, status, options):
    assert result(beam(**options), check).status == status


def test_without_a_load_the_joint_says_what_it_can_carry():
    found = result(slab(bars=False, given={"joint_shear_kN_per_m": None}), "dowel-resistance")
    assert (found.status, found.capacity, found.missing) == ("not-verified", 101.4, ("joint_shear_kN_per_m",))
    assert step(found, "v_Rd") == approx(50 * 101.4 / 82.10, abs=0.01)


@settings(max_examples=5)
@given(st.floats(40, 90), st.floats(0, 100))
def test_more_load_never_turns_a_failure_into_a_pass(load, more):
    before, after = (statuses(slab(**SHORT, given={"joint_shear_kN_per_m": q})) for q in (load, load + more))
    assert all(after[check] == "fail" for check, status in before.items() if status == "fail")
    assert (before["dowel-resistance"] == "fail") == (load * 1.4 > 101.4)


def test_only_the_overloaded_dowels_are_at_fault():
    model = two_slabs()
    dowels = row(model)
    found = result(checked(model, joint_shear_kN_per_m=65), "dowel-resistance")
    assert set(found.at_fault) == {dowels[0], dowels[-1]}
    assert "HSD-CRET 128" in found.remedy


def test_measured_cover_is_never_taken_below_the_specified_one():
    for specified, V_Rd in ((20, 106.8), (45, 94.0)):
        given = {"cover_mm": specified, "joint_design_width_mm": 20}
        assert result(slab(**SHORT, concrete="C20/25", given=given), "dowel-resistance").capacity == V_Rd


def test_hangers_all_on_one_side_of_the_dowel_fail():
    example = slab_example(**SHORT, hanger_count=0)
    for way in (-1, 1):
        faces = [(10 * way, y + shift, -140) for y in SHORT["stations"] for shift in (110, 135, 160, 185)]
        hangers(example.model, faces, (way, 0, 0), count=2)
    found = result(review(example.model, only="dowels"), "dowel-hanger-bars")
    assert (found.status, found.capacity) == ("fail", 0)


def test_an_unread_bar_nearby_withdraws_a_shortage_of_hangers():
    example = slab_example(**SHORT, hanger_count=0)
    example.model.element("IfcReinforcingBar", "No shape")
    assert result(review(example.model, only="dowels"), "dowel-hanger-bars").status == "not-verified"


@pytest.mark.parametrize("name", ["Schöck Stacon SLD 220", "CRET-122", "HSD-D 25", "HSD-CRET"])
def test_one_unrated_dowel_keeps_a_joint_from_passing(name):
    model = two_slabs()
    row(model, STATIONS[:-1])
    odd = row(model, STATIONS[-1:], name=name)
    record = checked(model)
    assert {statuses(record)[check] for check in (*STRENGTH, "dowel-unrated")} == {"not-verified"}
    assert result(record, "dowel-resistance").at_fault == tuple(odd)
    assert not alarms(record)


@pytest.mark.parametrize(("pad", "count", "status"), [("124", 7, "pass"), ("124", 6, "fail"), ("128", 7, "fail")])
def test_modelled_fire_pads_are_matched_to_their_dowels(pad, count, status):
    model = two_slabs()
    row(model)
    for y in STATIONS[:count]:
        model.element(
            "IfcDiscreteAccessory", f"HSD-F {pad}", [model.shapes.box((-10, y - 65, -205), (10, y + 65, -75))]
        )
    record = checked(model, joint_fire_rating_min=120)
    assert (result(record, "dowel-fire-pad").status, len(record.joints[0].dowels)) == (status, 7)


@pytest.mark.parametrize(("ties", "status"), [(4, "pass"), (1, "fail")])
def test_a_plank_counts_with_its_topping_and_needs_ties(ties, status):
    model = ModelBuilder()
    for way in (-1, 1):
        model.box("IfcSlab", "Plank", (10 * way, 0, -280), (4000 * way, 2800, -220))
        model.box("IfcSlab", "Topping", (10 * way, 0, -220), (4000 * way, 2800, 0))
        offsets = [(0, y + 60 * n, 0) for y in SHORT["stations"] for n in range(ties)]
        model.bar([(200 * way, -90, -255), (200 * way, -90, -30)], 8, offsets=offsets)
    row(model, SHORT["stations"])
    record = checked(model)
    assert result(record, "dowel-min-thickness").capacity == 280
    assert result(record, "dowel-filigree").status == status


def test_a_dowel_off_centre_or_askew_is_named():
    model = two_slabs()
    row(model, STATIONS[2:])
    high, askew = dowel(model, (0, 800, -80)), dowel(model, (0, 2200, -140), (1, 0.05, 0))
    record = checked(model)
    assert result(record, "dowel-min-thickness").at_fault == (high,)
    assert result(record, "dowel-alignment").at_fault == (askew,)
    assert result(record, "dowel-alignment").demand == approx(2.86, abs=0.01)


def test_joint_keys_rank_by_source_then_dowel_then_severity():
    def load(on_slabs, on_dowels, **more):
        model = two_slabs(inputs={"joint_shear_kN_per_m": on_slabs})
        for y, value in zip((2500, 7500), on_dowels, strict=True):
            row(model, [y], inputs={"joint_shear_kN_per_m": value})
        return result(checked(model, **more), "dowel-forces")

    assert load(80, (10, 10)).demand == approx(50)
    assert load(80, (10, 20)).demand == approx(100)
    assert any("more onerous" in note for note in load(80, (10, 20)).notes)
    assert load(80, (10, 20), assign=[("IfcSlab, Name=S2", {"joint_shear_kN_per_m": 4})]).demand == approx(20)
    assert load(80, (10, "lots")).status == "not-verified"


def test_a_total_load_is_spread_along_a_slab_joint_and_a_dowels_own_force_replaces_its_share():
    model = two_slabs(inputs={"joint_shear_kN": 500})
    row(model, STATIONS[:3] + STATIONS[4:])
    assert not results(checked(model), "dowel-beam-resistance")
    heavy = row(model, STATIONS[3:4], inputs={"dowel_shear_kN": -120})
    found = result(checked(model, joint_shear_kN_per_m=5), "dowel-resistance")
    assert (found.demand, found.at_fault) == (120, tuple(heavy))
    assert result(
        slab(bars=False, given={"joint_shear_kN_per_m": None, "joint_shear_kN": 500}), "dowel-forces"
    ).demand == (approx(82.10, abs=0.005))
