"""The worked examples of the Kazakh manual, as corrected, each through `ifcrete calc`."""

from functools import cache

import pytest
from ifcrete.checks.text import ENGLISH
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs


@cache
def all_targets():
    return targets(installed_packs())


def worked(check, typed):
    result = calculate(all_targets()[check], typed.split(), ENGLISH)
    values = {step.symbol: step.value for step in result.steps}
    return values | {"status": result.status.value, "capacity": result.capacity, "demand": result.demand}


SLAB_14 = "b_w_mm=1000 d_mm=180 A_sl_mm2=923.6 concrete=C20/25 profile=kz"
BEAM_15 = "b_w_mm=300 d_mm=530 concrete=C30/37 steel=S500 profile=kz"
BEAM_16 = "b_w_mm=200 d_mm=370 concrete=C12/15 profile=kz"
BEAM_17 = "b_w_mm=80 d_mm=810 concrete=C16/20 steel=S240 profile=kz"
BEAM_18 = "b_w_mm=180 d_mm=375 concrete=C12/15 profile=kz"
BEAM_19 = "b_w_mm=300 d_mm=440 concrete=C30/37 profile=kz"
SOLID_20 = "b_mm=300 h_mm=700 a_mm=50 t_mm=100 b_w_mm=300 d_mm=650 z_mm=550 concrete=C20/25 T_Ed_kNm=36 V_Ed_kN=180"
BOX_21 = "b_mm=600 h_mm=800 a_mm=50 wall_mm=100 b_w_mm=200 d_mm=750 z_mm=700 concrete=C30/37 T_Ed_kNm=40 V_Ed_kN=317"
BEARING_22 = "N_Ed_kN=1000 a_1_mm=300 a_2_mm=200 e_1_mm=200 e_2_mm=200 concrete=C12/15 uniform=true"
MESHES_22 = "n_x=8 l_x_mm=600 n_y=7 l_y_mm=700 A_bar_mm2=50.3 s_mesh_mm=100 steel=S400 fywd_MPa=251"
SLAB_23 = (
    "V_Ed_kN=500 c_1_mm=400 c_2_mm=400 d_x_mm=211 d_y_mm=211 A_sx_mm2_per_m=1539 A_sy_mm2_per_m=1539 concrete=C25/30"
)
PAD_24 = "N_Ed_kN=800 c_1_mm=300 c_2_mm=300 B_1_mm=2300 B_2_mm=2300 d_x_mm=430 d_y_mm=430 beta=1.15 profile=kz"
PAD_24 += " A_sx_mm2_per_m=860 A_sy_mm2_per_m=860"
SLAB_25 = "V_Ed_kN=450 c_1_mm=300 c_2_mm=300 d_x_mm=210 d_y_mm=200 A_sx_mm2_per_m=1539 A_sy_mm2_per_m=1131"
SLAB_25 += " concrete=C20/25 profile=kz"
JOINT = "V_Ed_kN=300 z_mm=450 b_i_mm=300 concrete=C25/30 steel=S500 profile=kz"
S400 = "steel=S400 fywd_MPa=279 fyd_MPa=435 profile=kz"

EXAMPLES = {
    "14": ("shear-no-links", f"{SLAB_14} V_Ed_kN=90.89", {"V_Rd,c": 93.88, "v_min": 79.69 / 180, "status": "pass"}),
    "14 stated loads": ("shear-no-links", f"{SLAB_14} V_Ed_kN=115.8", {"status": "fail"}),
    "15 links": (
        "shear-links-required",
        f"{BEAM_15} V_Ed_kN=360.36 cot_theta=1.19175",
        {"demand": 1822, "V_Rd,max": 632.5},
    ),
    "15 flange": (
        "flange-shear",
        "delta_M_kNm=609.08 delta_x_mm=1875 z_mm=477 b_o_mm=1150 b_eff_mm=2600 h_f_mm=150 A_sf_mm2_per_m=524 "
        "concrete=C30/37 steel=S500 profile=kz",
        {"ΔF_d": 564.8, "cot θ_f": 2, "demand": 433, "status": "pass"},
    ),
    "16 concrete": (
        "shear-links-length",
        f"{BEAM_16} A_sl_mm2=509 V_support_kN=137.5 p_kN_per_m=50",
        {"V_Rd,c": 31.14, "a_w": 2127},
    ),
    "16 needed": (
        "shear-links-required",
        f"{BEAM_16} steel=S240 z_mm=350 V_Ed_kN=120 cot_theta=1.19175",
        {"demand": 1723, "V_Rd,max": 133.9},
    ),
    "16 links": (
        "shear-links",
        f"{BEAM_16} steel=S240 A_sw_mm2=226 s_mm=100 V_Ed_kN=120",
        {"V_Rd": 129.3, "cot θ": 1.029, "status": "pass"},
    ),
    "16 support": (
        "shear-links",
        f"{BEAM_16} steel=S240 z_mm=350 A_sw_mm2=226 s_mm=100 V_Ed_kN=120 V_support_kN=137.5",
        {"status": "fail", "demand": 137.5, "capacity": 136.0},
    ),
    "17 first": ("shear-links", f"{BEAM_17} A_sw_mm2=78.5 s_mm=100 V_Ed_kN=107.9", {"V_Rd": 138.7, "status": "pass"}),
    "17 second": ("shear-links", f"{BEAM_17} A_sw_mm2=78.5 s_mm=200 V_Ed_kN=60.7", {"V_Rd": 109.1, "status": "pass"}),
    "17 needed": (
        "shear-links-required",
        f"{BEAM_17} z_mm=760 V_Ed_kN=60.7 cot_theta=1.19175",
        {"demand": 80.26 * 5, "V_Rd,max": 152.4},
    ),
    "18 concrete": (
        "shear-links-length",
        f"{BEAM_18} A_sl_mm2=804 V_support_kN=49.5 p_kN_per_m=13.2",
        {"V_Rd,c": 34.01, "a_w": 1173},
    ),
    "18 links": (
        "shear-links",
        f"{BEAM_18} steel=S240 welded_thin=true A_sw_mm2=101 s_mm=200 V_Ed_kN=49.5",
        {"V_Rd": 63.91, "fywd": 150},
    ),
    "18 at cot 2": (
        "shear-links",
        f"{BEAM_18} steel=S240 fywd_MPa=150 A_sw_mm2=101 s_mm=200 V_Ed_kN=49.5 cot_theta=2",
        {"V_Rd,s": 51.13, "V_Rd,max": 94.39},
    ),
    "18 limits": (
        "shear-link-limits",
        f"{BEAM_18} steel=S240 A_sw_mm2=56.6 s_mm=225 V_Ed_kN=20",
        {"ρ_w,min": 0.0014, "status": "pass"},
    ),
    "19 concrete": ("shear-no-links", f"{BEAM_19} A_sl_mm2=982 V_Ed_kN=229.5", {"v_Rd,c": 0.566}),
    "19 needed": (
        "shear-links-required",
        f"{BEAM_19} steel=S500 V_Ed_kN=229.5 V_support_kN=258",
        {"demand": 666, "V_Rd,max": 367.7},
    ),
    "19 adopted": (
        "shear-links",
        f"{BEAM_19} steel=S500 A_sw_mm2=157 s_mm=300 V_Ed_kN=229.5",
        {"V_Rd": 180.3, "status": "fail"},
    ),
    "19 limits": (
        "shear-link-limits",
        f"{BEAM_19} steel=S500 A_sw_mm2=157 s_mm=300 V_Ed_kN=229.5",
        {"capacity": 0.6 * 440, "status": "fail"},
    ),
    "20 struts": ("torsion-strut", f"{SOLID_20} profile=kz", {"V_Rd,max": 392.7, "T_Rd,max": 57.12, "η": 0.607}),
    "20 struts en": ("torsion-strut", SOLID_20, {"η": 0.704}),
    "20 steel": (
        "torsion-steel",
        f"{SOLID_20} {S400} A_t_mm2=113.1 s_mm=100 A_sl_mm2=600",
        {"a_t,T": 538, "a_t,req": 1124, "a_t": 1131, "A_sl,req": 551.7, "status": "pass"},
    ),
    "21 threshold": (
        "torsion-threshold",
        f"{BOX_21} A_sl_mm2=0 profile=kz",
        {"T_Rd,0": 25.43, "status": "not-verified"},
    ),
    "21 struts": ("torsion-strut", f"{BOX_21} profile=kz", {"T_Rd,max": 229.1, "V_Rd,max": 458.2, "η": 0.867}),
    "21 steel": (
        "torsion-steel",
        f"{BOX_21} {S400} A_t_mm2=28.3 s_mm=100 A_sl_mm2=400",
        {"a_t,T": 205, "a_t,req": 1016, "A_sl,req": 315.3, "status": "fail"},
    ),
    "22": (
        "local-compression",
        f"{BEARING_22} {MESHES_22} profile=kz",
        {"N_Rd,0": 863.6, "μ_xy": 0.01162, "N_Rd,xy": 1789.3, "capacity": 1727.1, "status": "pass"},
    ),
    "22 en": ("local-compression", BEARING_22, {"capacity": 480 * 7 / 3}),
    "22 en, similar areas": (
        "local-compression",
        f"{BEARING_22.replace('e_1_mm=200', 'e_1_mm=246.9')}",
        {"capacity": 1270.0},
    ),
    "23": (
        "punching-no-links",
        f"{SLAB_23} profile=kz",
        {"u_1": 4251.5, "v_Ed": 0.641, "v_Rd,c": 0.623, "v_min": 0.485, "status": "fail"},
    ),
    "23 face": ("punching-max", f"{SLAB_23} profile=kz", {"v_Ed,0": 1.703, "v_Rd,max": 3.06, "status": "pass"}),
    "23 in the head": (
        "punching-head",
        f"{SLAB_23} profile=kz l_H_mm=300 h_H_mm=50",
        {"demand": 0.451, "capacity": 0.552, "status": "pass"},
    ),
    "23 outside": (
        "punching-head",
        f"{SLAB_23} profile=kz l_H_mm=300 h_H_mm=150",
        {"demand": 0.410, "capacity": 0.623},
    ),
    "24": ("punching-footing", f"{PAD_24} concrete=C20/25", {"a": 387, "demand": 0.475, "capacity": 0.759}),
    "24 as stated": ("punching-footing", f"{PAD_24} concrete=C25/30", {"capacity": 0.475 / 0.560}),
    "25": ("punching-no-links", SLAB_25, {"u_1": 3776, "v_Ed": 0.669, "v_Rd,c": 0.559, "status": "fail"}),
    "25 most": ("punching-max", SLAB_25, {"v_Rd,cs,max": 0.839, "status": "pass"}),
    "25 links": ("punching-links-required", f"{SLAB_25} steel=S500 s_r_mm=150", {"demand": 312.4, "u_out": 4515}),
    "25 with those links": (
        "punching-links",
        f"{SLAB_25} steel=S500 s_r_mm=150 A_sw_mm2=313 last_mm=250",
        {"capacity": 0.669, "status": "pass"},
    ),
    "25 rings too short": (
        "punching-links",
        f"{SLAB_25} steel=S500 s_r_mm=150 A_sw_mm2=400 last_mm=200",
        {"demand": 410 + 739 / 6.283 - 307.5, "status": "fail"},
    ),
    "25 moment": (
        "punching-min-moment",
        "V_Ed_kN=450 A_s_mm2_per_m=1131 d_mm=200 concrete=C20/25 steel=S500",
        {"demand": 56.25, "status": "pass"},
    ),
    "rough joint": (
        "interface-shear",
        f"{JOINT} surface=rough rho={157 / 45000}",
        {"demand": 2.222, "capacity": 1.542, "v_Rd,max": 3.825},
    ),
    "pulled joint": (
        "interface-shear",
        f"{JOINT} surface=rough rho={157 / 45000} sigma_n_MPa=-0.5",
        {"capacity": 0.712},
    ),
    "pressed joint": ("interface-shear", f"{JOINT} surface=smooth sigma_n_MPa=1", {"capacity": 0.840}),
    "hanger": (
        "hanger-steel",
        "F_Ed_kN=200 d_s_mm=150 d_mm=550 A_sw_mm2=452 steel=S500 profile=kz",
        {"demand": 418.0, "status": "pass"},
    ),
    "near a support": (
        "shear-near-support",
        f"{BEAM_19} steel=S500 V_Ed_kN=300 a_v_mm=440 A_sw_mm2=471",
        {"demand": 150, "capacity": 471 * 0.3478, "status": "pass"},
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_worked_example_comes_out_within_half_a_percent(name):
    check, typed, expected = EXAMPLES[name]
    found = worked(check, typed)
    for key, value in expected.items():
        assert found[key] == (value if key == "status" else pytest.approx(value, rel=0.005)), key


@pytest.mark.parametrize(
    ("edges", "u_1", "u_0", "beta"),
    [
        ("e_1_mm=100", 2 * 500 + 400 + 2 * 3.1416 * 211, 400 + 633, 1.4),
        ("e_1_mm=0 e_2_mm=50", 850 + 3.1416 * 211, 633, 1.5),
        ("e_1_mm=2000", 4251.5, 1600, 1.15),
    ],
)
def test_a_column_takes_the_shortest_perimeter_with_its_own_factor(edges, u_1, u_0, beta):
    found = worked("punching-max", f"{SLAB_23} {edges}")
    assert [found["u_1"], found["u_0"], found["β"]] == pytest.approx([u_1, u_0, beta], rel=1e-4)


@pytest.mark.parametrize(
    ("check", "typed"),
    [
        ("shear-links", f"{BEAM_15} A_sw_mm2=157 s_mm=100 V_Ed_kN=10 cot_theta=3"),
        ("shear-links", f"{BEAM_15} A_sw_mm2=157 s_mm=100 V_Ed_kN=10 alpha_deg=30"),
        ("shear-near-support", f"{BEAM_15} A_sw_mm2=157 a_v_mm=1100 V_Ed_kN=10"),
        ("torsion-strut", f"{SOLID_20} profile=kz cot_theta=2"),
        ("punching-no-links", f"{SLAB_25} beta=0.9"),
        ("punching-no-links", SLAB_25.replace("c_1_mm=300", "c_1_mm=700").replace("450", "100")),
        ("punching-no-links", SLAB_25.replace("1131", "300").replace("450", "100")),
    ],
)
def test_input_outside_the_method_is_never_a_pass(check, typed):
    assert worked(check, typed)["status"] == "not-verified"


def test_a_long_column_warns_under_the_eurocode():
    assert worked("punching-no-links", SLAB_23.replace("c_1_mm=400", "c_1_mm=1200"))["status"] == "warn"
