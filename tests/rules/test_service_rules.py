"""Cracking, stresses and deflection of modelled members."""

import json

import numpy as np
import pytest
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.builder import ModelBuilder
from loaded import bars, beam, slab, step, table
from reviewing import result, results, review

RULES = ("crack-*", "deflection*", "stress-limits")
HEADER = "element,case,state,position_mm,N_kN,Vz_kN,My_kNm,Mz_kNm"
PLATE = "element,state,x_mm,y_mm,mx_kNm_per_m,my_kNm_per_m,mxy_kNm_per_m"
KNOWN = {"exposure": "XC1", "creep_coefficient": 2.8, "shrinkage_permille": 0}


def served(model, forces=None, profile="en", **inputs):
    inputs = {key: value for key, value in (KNOWN | inputs).items() if value is not None}
    record = review(model, only=RULES, forces=forces, profile=profile, **inputs)
    assert not [r.message for r in record.results if "fault in Ifcrete" in r.message]
    return record


def moment(qp=None, char=None, *, at=3000, N=0, V=0, Mz=0, name="B1"):
    states = (("quasi-permanent", qp), ("characteristic", char))
    return table(HEADER, *((name, state[:4], state, at, N, V, M, Mz) for state, M in states if M is not None))


def example_29(model=None):
    return beam(model, top=(0, 0), material="C20/25")


def example_32():
    return beam(b=400, h=500, length=5870, bottom=(3, 20), top=(0, 0), inset=50, material="C20/25")


def test_the_crack_width_of_example_29_comes_out_of_its_model_through_the_command(tmp_path):
    model = beam(top=(0, 0), material="C20/25", inputs=KNOWN).write(tmp_path / "beam.ifc")
    (tmp_path / "forces.csv").write_text(moment(300), encoding="utf-8")
    ifcrete("check", model, "--forces", tmp_path / "forces.csv", "--out", tmp_path / "out", "--only", "crack-width")
    (found,) = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["results"]
    # Bars 40 mm from the face have a cover of 30, not the example's 28: its spacing of 160.2 grows by 3.4 times 2.
    assert (found["status"], found["demand"]) == ("pass", pytest.approx((160.2 + 6.8) * 1.599e-3, rel=0.005))


def test_cracks_that_pass_indoors_fail_outdoors_and_wait_where_the_exposure_is_unknown():
    statuses = [
        result(served(example_29(), moment(370), exposure=each), "crack-width") for each in ("XC1", "XC4", None)
    ]
    assert [each.status for each in statuses] == ["pass", "fail", "not-verified"]
    assert statuses[2].missing == ("exposure",)


def test_a_section_that_the_characteristic_forces_leave_uncracked_has_no_width():
    record = served(beam(), moment(50, 70))
    assert result(record, "crack-width").demand == 0
    assert "uncracked" in result(record, "crack-formation").message
    # W of the plain rectangle is 24.5e6 mm³, and the bars add about a seventh.
    assert 2.9 * 24.5 < result(record, "crack-formation").capacity < 1.2 * 2.9 * 24.5
    assert result(served(beam(), moment(50, 120)), "crack-width").demand > 0


def test_hogging_is_carried_by_the_top_bars():
    assert result(served(beam(), moment(150, 180)), "crack-width").status == "pass"
    assert result(served(beam(), moment(-150, -180)), "crack-width").status == "fail"


def test_characteristic_forces_alone_can_prove_a_pass_but_no_failure_of_the_width():
    assert result(served(example_29(), moment(char=250)), "crack-width").status == "pass"
    record = served(example_29(), moment(char=400), exposure="XC4")
    assert result(record, "crack-width").status == "not-verified"
    assert result(record, "stress-limits").status == "fail"


def test_with_ultimate_forces_alone_one_line_says_that_service_is_not_verified():
    record = served(beam(), table(HEADER, ("B1", "ULS", "", 3000, 0, 0, 250, 0)))
    assert {r.check: r.status for r in record.results} == {
        "service-forces-missing": "not-verified",
        "deflection-span-depth": "pass",
    }


def test_a_cracked_section_bent_about_both_axes_is_not_verified():
    record = served(beam(), moment(200, 250, Mz=40))
    assert result(record, "crack-width").status == result(record, "stress-limits").status == "not-verified"
    assert result(served(beam(), moment(60, 80, N=-1500, Mz=20)), "crack-width").status == "pass"


def test_thin_close_bars_pass_by_the_tables_and_others_leave_it_to_the_calculation():
    assert result(served(beam(), moment(200, 250)), "crack-bar-rules").status == "pass"
    assert not results(served(beam(), moment(400, 450)), "crack-bar-rules")


def test_a_cracked_face_needs_the_minimum_steel():
    lean = result(served(beam(h=500, bottom=(2, 8)), moment(40, 45)), "crack-min-steel")
    assert (lean.status, lean.demand) == ("fail", pytest.approx(149.6, rel=0.005))
    assert result(served(beam(h=500, bottom=(2, 10)), moment(40, 45)), "crack-min-steel").status == "pass"


def test_a_restrained_slab_is_checked_without_forces():
    # Across it there are Ø10 at 200 on both faces: 785 mm²/m, against 2.9·200·1000/500 = 1160.
    found = result(served(slab(), restrained=True), "crack-min-steel")
    assert (found.status, found.demand, found.capacity) == ("fail", pytest.approx(1160), pytest.approx(785, rel=0.02))
    assert result(served(slab(), restrained=True, fct_eff_MPa=1.5), "crack-min-steel").status != "fail"


def test_links_are_spaced_for_inclined_cracks_under_profile_kz_only():
    forces = moment(10, 10, at=800, V=400)
    assert not results(served(beam(), forces), "crack-shear-links")
    assert result(served(beam(), forces, "kz"), "crack-shear-links").status == "fail"
    assert result(served(beam(pitch=100), forces, "kz"), "crack-shear-links").status == "pass"


@pytest.mark.parametrize(("shrinkage", "status", "sag"), [(0, "pass", 22.83), (0.5, "fail", 28.25)])
def test_the_beam_of_example_32_deflects_under_its_line_load_as_worked_out(shrinkage, status, sag):
    inputs = {
        "quasi_permanent_load_kN_per_m": 130 * 8 / 5.87**2,
        "creep_coefficient": 2.6,
        "shrinkage_permille": shrinkage,
    }
    found = result(served(example_32(), profile="kz", **inputs), "deflection")
    assert (found.status, found.demand) == (status, pytest.approx(sag, rel=0.005))


def test_unknown_creep_and_shrinkage_are_bounded():
    unknown = {"creep_coefficient": None, "shrinkage_permille": None}
    found = [result(served(example_32(), diagram([0, M, 0], 5870), **unknown), "deflection") for M in (60, 105, 150)]
    assert [each.status for each in found] == ["pass", "not-verified", "fail"]
    assert set(found[1].missing) == set(unknown)


def test_a_high_lasting_stress_raises_the_creep_that_is_worked_out():
    climate = {"creep_coefficient": None, "humidity_percent": 50, "loading_age_days": 28}
    found = result(served(example_32(), moment(170, at=2935), **climate), "deflection")
    assert step(found, "k_nl") == pytest.approx(np.exp(1.5 * (step(found, "σ_c") / 20 - 0.45)), rel=1e-3)
    assert step(found, "n_nl") == pytest.approx(200 / 30 * (1 + step(found, "φ_∞") * step(found, "k_nl")), rel=1e-3)


def test_a_peak_moment_alone_cannot_fail_the_deflection():
    assert result(served(example_32(), moment(170, at=2935)), "deflection").status == "not-verified"


def test_a_round_column_takes_the_resultant_of_its_moments():
    def width(My, Mz):
        model = ModelBuilder()
        model.prism("IfcColumn", "B1", 500, 6000)
        ring = [(200 * np.cos(angle), 200 * np.sin(angle), 0) for angle in np.arange(8) * np.pi / 4]
        model.bar([(0, 0, 30), (0, 0, 5970)], 20, offsets=ring)
        return result(served(model, moment(My, N=-300, Mz=Mz)), "crack-width").demand

    assert width(96, 72) == pytest.approx(width(120, 0), rel=0.02) != 0


def diagram(moments, length=6000):
    at = np.linspace(0, length, len(moments))
    states = ("quasi-permanent", "characteristic")
    return table(
        HEADER, *(("B1", state[:4], state, x, 0, 0, M, 0) for state in states for x, M in zip(at, moments, strict=True))
    )


def test_an_uncracked_beam_with_fixed_ends_deflects_a_fifth_of_a_simple_one():
    symmetric, share = {"bottom": (3, 16), "top": (3, 16)}, np.linspace(0, 1, 7)
    simple = result(served(beam(**symmetric), diagram(240 * share * (1 - share))), "deflection")
    fixed = result(served(beam(**symmetric), diagram(240 * share * (1 - share) - 40)), "deflection")
    inertia = 300 * 700**3 / 12 + 200 / 33 * 3.8 * 6 * 201 * 310**2
    assert simple.demand == pytest.approx(5 / 48 * 60e6 * 6000**2 / (33_000 / 3.8 * inertia), rel=0.005)
    assert fixed.demand == pytest.approx(simple.demand / 5, rel=0.03)


@pytest.mark.parametrize("root", [0, 1])
def test_a_cantilever_is_known_by_its_moments(root):
    moments = -50 * np.linspace(1, 0, 5) ** 2
    found = result(served(beam(length=2000, top=(5, 20)), diagram(moments[:: 1 - 2 * root], 2000)), "deflection")
    assert step(found, "α_k") == 0.25


def framed(**options):
    """The beam of `beam` under a slab, between two columns whose centres are 5600 apart."""
    model = beam(top=(4, 20), **options)
    model.box("IfcSlab", "S1", (0, -2000, 550), (6000, 2000, 700))
    for x in (0, 5600):
        model.box("IfcColumn", "C", (x, -200, -3000), (x + 400, 200, 0))
    return model


def test_the_slab_is_a_flange_and_a_supports_moment_is_taken_at_its_face():
    flanged, plain = (result(served(model, moment(250, 280)), "stress-limits") for model in (framed(), beam()))
    assert step(flanged, "x") < 0.6 * step(plain, "x")
    hogging = result(served(framed(), moment(-150, -400, at=200, V=150)), "crack-width")
    assert step(hogging, "M") == pytest.approx(150 - 150 * 0.2)


def test_a_slab_cracks_along_each_direction_of_its_bars():
    def width(mx, my, mxy=0):
        return result(served(slab(), table(PLATE, ("S1", "quasi-permanent", 2000, 1000, mx, my, mxy))), "crack-width")

    assert (width(35, 0).status, width(0, 35).status) == ("pass", "fail")
    assert step(width(35, 0), "A_s,eff") == pytest.approx(1131, rel=0.01)
    assert step(width(33, 0, 2), "M") == 35


def test_a_one_way_slab_takes_a_line_load_and_deflects():
    def sag(load):
        return result(served(slab(inputs={"quasi_permanent_load_kN_per_m": load})), "deflection")

    assert (sag(15).status, sag(50).status) == ("pass", "fail")
    assert step(sag(15), "M") == pytest.approx(15 * 4**2 / 8 / 2)


def test_a_slab_between_walls_gets_an_upper_bound_that_can_only_pass():
    def sag(mx):
        model = slab()
        for x in (0, 3800):
            model.box("IfcWall", "W", (x, 0, -3000), (x + 200, 2000, 0))
        return result(served(model, table(PLATE, ("S1", "quasi-permanent", 2000, 1000, mx, 0, 0))), "deflection")

    assert (sag(15).status, sag(70).status) == ("pass", "not-verified")
    assert step(sag(15), "l_eff") == 3800


def test_bars_that_stop_short_do_not_count_beyond_their_ends():
    model = beam(bottom=(2, 16))
    bars(model, 3000, (-50, 0, 50), 40, 20)
    assert result(served(model, moment(200, 220, at=1500)), "crack-width").status == "pass"
    assert result(served(model, moment(200, 220, at=4500)), "crack-width").status == "fail"


@settings(max_examples=6, derandomize=True, deadline=None)
@given(st.floats(0, 360), st.sampled_from(["mm", "m"]), st.floats(100, 400))
def test_turning_changes_no_verdict_and_more_load_narrows_no_crack(turn, unit, M):
    plain, turned = (
        served(example_29(model), moment(M, 1.2 * M)) for model in (None, ModelBuilder(turn=turn, unit=unit))
    )
    assert [(r.check, r.status) for r in turned.results] == [(r.check, r.status) for r in plain.results]
    more = served(example_29(), moment(1.1 * M, 1.3 * M))
    assert result(more, "crack-width").utilisation > result(plain, "crack-width").utilisation


def test_a_failure_that_rests_on_partly_anchored_bars_is_not_verified():
    model = beam(bottom=(2, 16))
    bars(model, 3000, (-50, 0, 50), 40, 20)
    found = result(served(model, moment(200, 220, at=2820)), "crack-width")
    assert found.status == "not-verified" and "anchored" in found.message


def test_a_footings_service_forces_are_reported_as_not_checked():
    model = ModelBuilder()
    model.box("IfcFooting", "S1", (0, 0, 0), (3000, 3000, 700))
    forces = table(PLATE, ("S1", "quasi-permanent", 1000, 1000, 90, 0, 0))
    assert result(served(model, forces), "crack-width").status == "not-verified"
