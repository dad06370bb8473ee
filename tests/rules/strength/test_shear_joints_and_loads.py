"""Flanges, joints, local loads and hung loads, each found from a model."""

import math
from dataclasses import replace

import pytest
from ifcrete.fixtures.beams import SoundBeam
from linear_members import bar, box, built
from reviewing import result, results, review

BEAM = SoundBeam()
LEGS, FYD = 2 * math.pi * 16, 500 / 1.15


def step(found, symbol):
    return next(each.value for each in found.steps if each.symbol == symbol)


def t_beam(tie, pitch, p=115.5):
    """Example 15, with the flange in the beam's own body."""
    web = SoundBeam(span=7100, depth=580, body="none")
    profile = [(-150, 0), (150, 0), (150, 430), (1300, 430), (1300, 580), (-1300, 580), (-1300, 430), (-150, 430)]
    ties = bar([(0, -1270, 500), (0, 1270, 500)], tie, [(x, 0, 0) for x in range(-300, 7400, pitch)])
    model = built(web, ties)
    model.prism("IfcBeam", "B1", profile, 7900, (-400, 0, 0), (1, 0, 0), (0, 1, 0), inputs={"line_load_kN_per_m": p})
    return result(review(model, only="flange-shear", profile="kz"), "flange-shear")


def test_example_15_ties_its_flange():
    found = t_beam(10, 150)
    b_o = 0.2 * 1150 + 750
    assert step(found, "ΔM") == pytest.approx(609.1, rel=0.002)
    assert step(found, "ΔF_d") == pytest.approx(609.1 / 0.477 * b_o / (2 * b_o + 300), rel=0.002)
    assert (found.status, found.capacity) == ("pass", pytest.approx(523.6, rel=0.002))


def test_a_flange_with_few_ties_fails_unless_its_shear_is_slight():
    assert [t_beam(6, 300, p).status for p in (115.5, 25)] == ["fail", "pass"]


def test_a_slab_that_may_be_no_flange_does_not_fail_and_a_plain_beam_is_not_concerned():
    loaded = replace(BEAM, inputs={"line_load_kN_per_m": 70})
    assert (
        result(review(built(replace(loaded, slab="cutting")), only="flange-shear"), "flange-shear").status
        == "not-verified"
    )
    assert not results(review(built(loaded), only="flange-shear"), "flange-shear")


def composite(V, **inputs):
    beam = replace(BEAM, slab="cutting", inputs=inputs)
    forces = f"element,position_mm,Vz_kN,My_kNm\nB1,2000,{V},100\n"
    return results(review(built(beam), only="interface-shear", forces=forces), "interface-shear")


def test_the_joint_of_a_precast_beam_counts_its_links():
    [found] = composite(150, precast=True, interface_surface="rough")
    assert (found.status, found.demand) == ("pass", pytest.approx(150e3 / (495 * 300), rel=0.002))
    assert found.capacity == pytest.approx(0.4 * 2.0 / 1.5 + LEGS / (200 * 300) * FYD * 0.7, rel=0.01)


def test_an_unknown_surface_is_bounded_and_a_beam_cast_with_its_slab_has_no_joint():
    assert [composite(V, precast=True)[0].status for V in (50, 150, 330)] == ["pass", "not-verified", "fail"]
    assert composite(330) == []


@pytest.mark.parametrize(("reach", "status"), [(800, "pass"), (150, "fail")])
def test_only_anchored_bars_count_in_the_joint_at_a_wall_s_foot(reach, status):
    wall = box(
        "IfcWall",
        "W1",
        (0, -100, 0),
        (2000, 100, 2500),
        inputs={"interface_shear_kN": 300, "interface_surface": "smooth"},
    )
    starters = bar([(0, 0, -reach), (0, 0, 1500)], 12, [(x, 0, 0) for x in range(100, 2000, 200)])
    model = built(wall, box("IfcFooting", "F1", (-200, -500, -900), (2200, 500, 0), material="C20/25"), starters)
    found = result(review(model, only="interface-shear"), "interface-shear")
    bars = 10 * math.pi * 36 / 400_000 * FYD * 0.6 * (status == "pass")
    assert (found.status, found.capacity) == (status, pytest.approx(0.2 * 1.5 / 1.5 + bars, rel=0.002))


def pedestal(*parts, profile, **inputs):
    """Example 22, in a block that is 100 mm larger each way than its meshes."""
    inputs = {"local_load_kN": 1000, "local_load_uniform": True, **inputs}
    block = box("IfcFooting", "P1", (-400, -350, -1000), (400, 350, 0), material="C12/15", inputs=inputs)
    return result(review(built(block, *parts), only="local-compression", profile=profile), "local-compression")


SIDES = {"local_length_mm": 300, "local_width_mm": 200}
MESHES = [
    bar([(-370, 0, 0), (370, 0, 0)], 8, [(0, y, z) for y in range(-300, 301, 100) for z in range(-50, -660, -100)]),
    bar([(0, -320, 0), (0, 320, 0)], 8, [(x, 0, z - 8) for x in range(-350, 351, 100) for z in range(-50, -660, -100)]),
]


def test_example_22_needs_its_meshes():
    plain, meshed = (pedestal(*meshes, profile="kz", **SIDES) for meshes in ((), MESHES))
    assert (plain.status, plain.capacity) == ("fail", pytest.approx(0.8 * 700 / math.sqrt(60_000) * 408))
    assert (meshed.status, meshed.capacity) == ("pass", pytest.approx(2 * plain.capacity))
    assert step(meshed, "μ_xy") == pytest.approx(0.01162, rel=0.005)


def test_the_loaded_area_is_that_of_the_steel_column_which_stands_there():
    post = box("IfcColumn", "Post", (0, -100, 0), (300, 100, 2000), material="S355")
    found = pedestal(post, profile="en")
    assert (found.status, found.capacity) == ("fail", pytest.approx(480 * (1 + 2 * 100 / 300), rel=0.002))


def test_a_local_load_with_no_area_is_not_verified():
    assert pedestal(profile="en").missing == ("local_length_mm", "local_width_mm")


@pytest.mark.parametrize(("extra", "status"), [(5, "pass"), (2, "not-verified"), (0, "fail")])
def test_a_hung_load_needs_links_beyond_the_regular_ones(extra, status):
    inputs = {"hung_load_kN": 200, "hung_level_mm": 200, "local_position_mm": 3400, "local_length_mm": 300}
    stations = [*range(0, 6000, 200), *[2900, 3100, 2950, 3050, 2850][:extra]]
    model = built(replace(BEAM, stations=sorted(stations)[1:], inputs=inputs))
    found = result(review(model, only="hanger-steel", profile="kz"), "hanger-steel")
    assert (found.status, found.demand) == (status, pytest.approx(418.0, rel=0.005))
