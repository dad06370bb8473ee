"""The worked examples of serviceability, through `ifcrete calc`, and the same clauses in structuralcodes."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.concrete.service.formation import plastic_factor
from ifcrete.checks.concrete.service.shape import Shape
from ifcrete.checks.errors import ReviewError
from ifcrete.checks.text import ENGLISH
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs
from structuralcodes.codes import ec2_2004

KZ = "profile=kz steel=S500"
EXAMPLE_32 = "b_mm=400 h_mm=500 d_mm=450 concrete=C20/25 l_eff_mm=5870 M_kNm=130 creep=2.6"


def calc(check, arguments):
    return calculate(targets(installed_packs())[check], arguments.split(), ENGLISH)


def steps(result):
    return {step.symbol: step.value for step in result.steps}


def assert_steps(result, expected):
    assert {symbol: steps(result).get(symbol) for symbol in expected} == pytest.approx(expected, rel=0.005)


def test_the_restrained_wall_of_example_26a_lacks_steel_and_its_bars_are_too_thick():
    wall = f"{KZ} concrete=C30/37 b_mm=1000 h_mm=250 restraint=true fct_eff_MPa=1.5 sigma_s_MPa=240"
    minimum = calc("crack-min-steel", f"{wall} As_mm2=1260")
    assert (minimum.status, minimum.demand) == ("fail", pytest.approx(1562.5))
    sizes = calc("crack-bar-rules", f"{wall} d_mm=200 phi_mm=10 s_mm=125 w_lim_mm=0.3")
    assert (sizes.status, sizes.capacity) == ("not-verified", pytest.approx(8.0))


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (
            "b_mm=1000 h_mm=250 d_mm=200 phi_mm=16 s_mm=200 sigma_s_MPa=250.1 w_lim_mm=0.3",
            "not-verified",
            {"φ_max": 14.49, "s_max": 187.3},
        ),
        ("b_mm=300 h_mm=600 d_mm=530 phi_mm=12 sigma_s_MPa=267.6 exposure=XC4", "pass", {"φ_max": 12.79}),
        ("b_mm=300 h_mm=500 d_mm=457 phi_mm=20 sigma_s_MPa=235.5 exposure=XC1", "pass", {"φ*": 21.34, "φ_max": 20.63}),
    ],
    ids=["26b", "27", "28"],
)
def test_the_tables_give_the_bar_sizes_of_the_examples(arguments, status, expected):
    result = calc("crack-bar-rules", f"{KZ} concrete=C30/37 {arguments}")
    assert result.status == status
    assert_steps(result, expected)


def test_a_stress_past_the_tables_asks_for_a_calculation():
    beam = f"{KZ} concrete=C30/37 b_mm=300 h_mm=500 d_mm=457 phi_mm=4 s_mm=20"
    assert calc("crack-bar-rules", f"{beam} sigma_s_MPa=420 w_lim_mm=0.2").status == "not-verified"
    assert calc("crack-bar-rules", f"{beam} sigma_s_MPa=420 w_lim_mm=0.3").status == "pass"


@pytest.mark.parametrize("profile", ["en", "kz"])
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            "b_mm=300 h_mm=700 d_mm=660 As_mm2=1570 phi_mm=20 M_kNm=300 creep=2.8 c_mm=28",
            {"x": 306.3, "σ_s": 342.5, "σ_c": 11.71, "h_c,eff": 100, "s_r,max": 160.2, "Δε": 1.599, "w_k": 0.256},
        ),
        (
            "b_mm=85 h_mm=400 d_mm=342 bf_mm=725 hf_mm=50 As_mm2=760 phi_mm=22 M_kNm=69 creep=3 c_mm=22",
            {"x": 133.4, "h_c,eff": 88.85, "ρ_eff": 0.1006, "s_r,max": 112.0, "Δε": 1.368, "w_k": 0.153},
        ),
        (
            "b_mm=400 h_mm=500 d_mm=450 As_mm2=1257 As2_mm2=1257 phi_mm=20 M_kNm=150 N_kN=500 n=15 c_mm=40",
            {"x": 244.4, "σ_c": 10.41, "h_c,eff": 85.19, "s_r,max": 228.2, "Δε": 0.5079, "w_k": 0.116},
        ),
    ],
    ids=["29", "30", "31"],
)
def test_the_cracks_of_the_examples_are_as_wide_as_worked_out(arguments, expected, profile):
    result = calc("crack-width", f"profile={profile} steel=S500 concrete=C20/25 exposure=XC1 {arguments}")
    assert (result.status, result.capacity) == ("pass", 0.4)
    assert_steps(result, expected)


def test_the_beam_of_example_32_sags_too_much_once_it_shrinks():
    loaded = calc("deflection", f"profile=kz {EXAMPLE_32} As_mm2=942.5")
    assert loaded.status == "pass" and any("Shrinkage" in note for note in loaded.notes)
    assert_steps(loaded, {"M_cr": 27.12, "ζ": 0.978, "x_II": 176.0, "I_II": 2425e6, "I_I": 4980e6, "a": 22.83})
    assert_steps(calc("deflection", f"profile=en {EXAMPLE_32} As_mm2=942.5"), {"a": 22.53})
    shrunk = calc("deflection", f"profile=kz {EXAMPLE_32} As_mm2=942.5 shrinkage_permille=0.5")
    assert shrunk.status == "fail"
    assert_steps(shrunk, {"a_cs": 5.42, "a": 28.25, "a_lim": 23.48})


def test_the_beam_of_example_33_is_stocky_but_overstressed_and_fails_by_calculation():
    beam = f"{KZ} concrete=C20/25 l_eff_mm=5870 d_mm=450 b_mm=400 As_req_mm2=763.4"
    assert calc("deflection-span-depth", beam).status == "pass"
    shortcut = calc("deflection-span-depth", f"{beam} sigma_s_MPa=430.1")
    assert shortcut.status == "not-verified"
    assert (shortcut.demand, shortcut.capacity) == pytest.approx((13.04, 18.26), rel=0.005)
    direct = calc("deflection", f"profile=kz {EXAMPLE_32} As_mm2=763.4")
    assert (direct.status, direct.demand) == ("fail", pytest.approx(26.51, rel=0.005))


@pytest.mark.parametrize(
    ("system", "heavy", "light"),
    [
        ("simply-supported", 14, 20),
        ("end-span", 18, 26),
        ("interior-span", 20, 30),
        ("flat-slab", 17, 24),
        ("cantilever", 6, 8),
    ],
)
def test_the_span_depth_formula_gives_the_standards_table(system, heavy, light):
    beam = f"steel=S500 concrete=C30/37 l_eff_mm=1000 d_mm=500 b_mm=200 system={system}"
    limits = [calc("deflection-span-depth", f"{beam} As_req_mm2={area}").capacity for area in (1500, 500)]
    assert limits == pytest.approx([heavy, light], abs=1.01)


def test_flanges_partitions_and_spare_steel_change_the_span_depth_limit():
    beam = "steel=S500 concrete=C30/37 l_eff_mm=8750 d_mm=500 b_mm=200 As_req_mm2=1500"
    assert calc("deflection-span-depth", f"{beam} bf_mm=700 partitions=true As_mm2=1800").capacity == pytest.approx(
        14 * 0.8 * 0.8 * 1.2
    )
    assert calc("deflection-span-depth", beam.replace("1500", "50")).capacity == 40


def test_a_300_by_500_beam_needs_150_mm2_for_crack_control():
    result = calc("crack-min-steel", "steel=S500 concrete=C30/37 b_mm=300 h_mm=500")
    assert_steps(result, {"k": 0.86, "A_s,min": 149.6})


def test_a_tie_cracks_at_its_tensile_strength_and_both_faces_are_checked():
    tie = "concrete=C30/37 b_mm=300 h_mm=300 d_mm=250 As_mm2=628 As2_mm2=628 M_kNm=0 N_kN=-300"
    assert calc("crack-formation", f"{tie} profile=kz").capacity == pytest.approx((2.0 * 90_000 + 20 * 1256) / 1000)
    assert calc("crack-formation", tie).capacity == pytest.approx(2.9 * (90_000 + 200 / 33 * 1256) / 1000)
    width = f"{tie} steel=S500 phi_mm=20 c_mm=40 creep=2 exposure=XC3"
    assert_steps(calc("crack-width", width), {"σ_s": 300_000 / 1256, "k_2": 1, "h_c,eff": 125})
    thin_top = calc("crack-width", width.replace("As2_mm2=628", "As2_mm2=400"))
    assert steps(thin_top)["σ_s"] == pytest.approx(150_000 / 400, rel=0.005)


def test_profile_kz_lets_a_barely_cracked_section_count_as_uncracked():
    # W is about 12.6e6 mm³, so fctk gives 25 kNm and 1.3 times that 33 kNm.
    beam = f"{KZ} concrete=C30/37 b_mm=300 h_mm=500 d_mm=450 As_mm2=160 phi_mm=16 c_mm=42 creep=2 exposure=XC3"
    assert calc("crack-width", f"{beam} M_kNm=30 M_char_kNm=30").status == "pass"
    assert calc("crack-width", f"{beam} M_kNm=30 M_char_kNm=35").status == "fail"


@pytest.mark.parametrize(
    ("levels", "widths", "gamma"),
    [
        ((0, 500), (300,), 1.3),
        ((0, 450, 500), (100, 400), 1.2),
        ((0, 50, 450, 500), (400, 100, 400), 1.25),
        ((0, 50, 450, 500), (900, 100, 300), 1.0),
    ],
)
def test_the_plastic_factor_follows_the_shape(levels, widths, gamma):
    assert plastic_factor(Shape(levels, widths)).value == gamma


@pytest.mark.parametrize(
    ("arguments", "status", "limit"),
    [
        ("M_char_kNm=300", "pass", 400),
        ("M_char_kNm=380", "fail", 400),
        ("M_char_kNm=380 imposed=true", "pass", 500),
        ("M_char_kNm=380 profile=kz", "warn", 400),
        ("M_char_kNm=460 profile=kz", "fail", 500),
        ("M_char_kNm=300 exposure=XD1", "warn", 12),
        ("M_qp_kNm=300", "warn", 9),
        ("M_qp_kNm=300 profile=kz", "pass", 12.6),
    ],
)
def test_each_stress_has_its_limit(arguments, status, limit):
    # Example 29: 300 kNm gives 342.5 MPa in the bars, and 11.71 MPa in the concrete after creep.
    result = calc(
        "stress-limits", f"steel=S500 concrete=C20/25 b_mm=300 h_mm=700 d_mm=660 As_mm2=1570 creep=2.8 {arguments}"
    )
    assert (result.status, result.capacity) == (status, pytest.approx(limit))


@pytest.mark.parametrize(
    ("V", "status", "limit"), [(100, "pass", 300), (175, "pass", 150), (185, "fail", 110), (260, "fail", 200)]
)
def test_links_close_up_as_the_service_shear_grows(V, status, limit):
    # ρw·bw·d is 75/150·500 = 250 mm², so each 25 kN above 150 kN adds 100 MPa.
    result = calc("crack-shear-links", f"V_kN={V} V_Rd_c_kN=50 A_sw_mm2=75 s_mm=150 b_w_mm=300 d_mm=500")
    assert (result.status, result.capacity) == (status, pytest.approx(limit))


def test_bars_outside_the_section_are_refused():
    with pytest.raises(ReviewError, match="within the depth"):
        calc("crack-formation", "concrete=C30/37 b_mm=300 h_mm=300 d_mm=350 As_mm2=628 M_kNm=10")


@pytest.mark.parametrize("seed", range(25))
def test_random_beams_crack_as_structuralcodes_says(seed):
    random = np.random.default_rng(seed)
    b, h, c, phi = (
        random.uniform(250, 900),
        random.uniform(250, 900),
        random.uniform(25, 55),
        random.choice([12, 16, 25]),
    )
    d, As, s = h - c - phi / 2, random.uniform(0.004, 0.015) * b * h, random.uniform(60, 350)
    n = 200_000 / 33_000 * 3
    rho = As / (b * d)
    x = d * (math.sqrt(n * rho * (2 + n * rho)) - n * rho)
    sigma = random.uniform(120, 400)
    M = sigma * As * (d - x / 3) / 1e6
    rho_eff = ec2_2004.rho_p_eff(As, 0, 0, b * ec2_2004.hc_eff(h, d, x))
    close = ec2_2004.sr_max_close(c, phi, rho_eff, 0.8, 0.5)
    spacing = close if s <= ec2_2004.w_spacing(c, phi) else ec2_2004.sr_max_far(h, x)
    expected = ec2_2004.wk(spacing, ec2_2004.eps_sm_eps_cm(sigma, 200 / 33, rho_eff, 0.4, 2.9, 200_000))
    common = f"steel=S500 concrete=C30/37 b_mm={b} h_mm={h}"
    ours = calc(
        "crack-width", f"{common} d_mm={d} As_mm2={As} phi_mm={phi} c_mm={c} s_mm={s} M_kNm={M} creep=2 exposure=XC3"
    )
    assert ours.demand == pytest.approx(expected, rel=1e-3)
    N = random.uniform(0, 2) * b * h / 1000
    minimum = steps(calc("crack-min-steel", f"{common} N_kN={N}"))
    assert minimum["k"] == pytest.approx(ec2_2004.k(h))
    assert minimum["k_c"] == pytest.approx(ec2_2004.kc_rect_area(h, b, 2.9, N))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.floats(-400, 400), st.floats(-1500, 3000), st.floats(0, 3000), st.floats(200, 3000), st.floats(300, 1500))
def test_a_cracked_section_is_in_equilibrium_under_any_forces(M, N, top_steel, bottom_steel, flange):
    shape = Shape((0, 120, 600), (flange, 300), (50, 550), (top_steel + 100, bottom_steel))
    (top,), (bottom,) = shape.cracked_stresses(15, np.array([M]), np.array([N]))
    y = (np.arange(6000) + 0.5) / 10
    concrete = np.maximum(top + (bottom - top) * y / 600, 0) * np.where(y < 120, flange, 300) / 10
    bars = 15 * (top + (bottom - top) * np.array(shape.depths) / 600) * shape.areas
    assert (concrete.sum() + bars.sum()) / 1e3 == pytest.approx(N, abs=0.5)
    moment = concrete @ (shape.centroid - y) + bars @ (shape.centroid - np.array(shape.depths))
    assert moment / 1e6 == pytest.approx(M, abs=0.5)
