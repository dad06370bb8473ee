from gettext import NullTranslations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs

C30 = "concrete=C30/37 steel=B500B"


def calc(check, arguments):
    return calculate(targets(installed_packs())[check], arguments.split(), NullTranslations())


def step(result, symbol):
    return next(each.value for each in result.steps if each.symbol == symbol)


@pytest.mark.parametrize(
    ("check", "arguments", "status", "demand", "capacity"),
    [
        ("beam-min-steel", f"A_s_mm2=226 b_t_mm=300 d_mm=550 {C30}", "fail", 248.8, 226),
        ("beam-min-steel", "A_s_mm2=226 b_t_mm=300 d_mm=550 concrete=C20/25 steel=B500B", "pass", 214.5, 226),
        ("beam-max-steel", "A_s_mm2=7300 A_c_mm2=180000", "fail", 7300, 7200),
        ("beam-link-ratio", f"A_sw_mm2=100.53 s_mm=400 b_w_mm=300 {C30}", "fail", 0.000876, 0.000838),
        ("beam-link-spacing", "s_mm=400 d_mm=550", "pass", 400, 412.5),
        ("beam-link-spacing", "s_mm=400 d_mm=550 alpha_deg=45", "pass", 400, 825),
        ("beam-link-spacing", "s_mm=700 d_mm=550 alpha_deg=45 bent_up=true", "fail", 700, 660),
        ("beam-link-leg-spacing", "s_t_mm=650 d_mm=1000", "fail", 650, 600),
        ("beam-link-form", "alpha_deg=90 enclosing_percent=30", "not-verified", 50, 30),
        ("beam-torsion-links", "s_mm=200 u_mm=1800 d_mm=550 b_mm=300", "pass", 200, 225),
        ("beam-compression-bar-links", "s_mm=250 phi_mm=16", "fail", 250, 240),
        ("beam-indirect-support", "A_zone_mm2=400 A_extra_mm2=200 R_Ed_kN=80 steel=B500B", "pass", 80, 86.96),
        ("deep-beam-mesh", "a_s_mm2_per_m=140 t_mm=120", "warn", 150, 140),
        ("deep-beam-mesh", "a_s_mm2_per_m=400 t_mm=120 s_mm=250", "fail", 250, 240),
        ("column-min-steel", "A_s_mm2=804 A_c_mm2=160000 steel=B500B N_Ed_kN=3000", "pass", 690, 804),
        ("column-min-steel", "A_s_mm2=804 A_c_mm2=160000 steel=B500B", "pass", 320, 804),
        ("column-min-steel", "A_s_mm2=452 A_c_mm2=160000 steel=B500B profile=kz", "warn", 640, 452),
        ("column-max-steel", "A_s_mm2=7000 A_c_mm2=90000 at_lap=true", "pass", 7000, 7200),
        ("column-link-spacing", "s_mm=300 phi_min_mm=16 b_mm=400", "pass", 300, 320),
        ("column-link-spacing", "s_mm=200 phi_min_mm=16 b_mm=400 zone=end", "fail", 200, 192),
        ("column-link-diameter", "phi_w_mm=6 phi_max_mm=32", "fail", 8, 6),
        ("column-link-diameter", "phi_w_mm=5 phi_max_mm=32 welded_mesh=true", "pass", 5, 5),
        ("column-bar-diameter", "phi_mm=12 b_mm=240 profile=kz", "pass", 12, 12),
        ("column-bar-diameter", "phi_mm=12 b_mm=250 profile=kz", "warn", 16, 12),
        ("bored-pile-steel", "A_c_mm2=800000 A_s_mm2=2400 n=12 phi_mm=16 gap_mm=190", "warn", 2500, 2400),
        ("bored-pile-steel", "A_c_mm2=1200000 A_s_mm2=4000 n=20 phi_mm=16 gap_mm=150", "pass", 3000, 4000),
        ("member-slenderness", "l_mm=14000 i_mm=57.7", "fail", 121.3, 120),
        ("member-slenderness", "l_mm=3000 i_mm=57.7 member=other", "pass", 104, 200),
    ],
)
def test_the_limits_of_beams_and_columns_match_hand_arithmetic(check, arguments, status, demand, capacity):
    found = calc(check, arguments)
    assert found.status == status
    assert (found.demand, found.capacity) == pytest.approx((demand, capacity), rel=1e-3)


def test_two_8_mm_legs_in_a_300_mm_web_may_be_382_mm_apart():
    found = calc("beam-link-ratio", f"A_sw_mm2=100.53 s_mm=400 b_w_mm=300 {C30}")
    assert (step(found, "s_ρ"), "382 mm" in found.remedy) == (pytest.approx(382.4, abs=0.05), True)


@given(st.integers(0, 9000), st.integers(0, 9000))
def test_more_axial_force_never_turns_a_failing_column_into_a_pass(force, more):
    column = "A_s_mm2=804 A_c_mm2=160000 steel=B500B N_Ed_kN="
    lighter, heavier = (calc("column-min-steel", f"{column}{load}").status for load in (force, force + more))
    assert heavier.severity >= lighter.severity
