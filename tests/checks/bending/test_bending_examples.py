"""The worked examples of NTP RK 02-01-1.1-2011 as recomputed, each through `ifcrete calc`."""

import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.checks.text import ENGLISH
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs

COLUMN = "concrete=C30/37 b_mm=300 h_mm=500 As1_mm2=982 As2_mm2=982 c1_mm=50 c2_mm=50"
WEAK_AXIS = f"{COLUMN} axis=z l_mm=6000 N_c_kN=1000 M_01_kNm=20 M_02_kNm=40 phi_ef=1.5"
WALL = "concrete=C20/25 b_mm=1000 h_mm=150 N_c_kN=700"


def calc(check, arguments):
    target = targets(installed_packs())[check]
    words = arguments.split()
    defaults = {"profile": "kz", "steel": "S500"}
    words += [f"{k}={v}" for k, v in defaults.items() if k in target.keys() and f"{k}=" not in arguments]  # noqa: SIM118
    return calculate(target, words, ENGLISH)


def values(result):
    return {step.symbol: step.value for step in result.steps} | {"capacity": result.capacity}


# fmt: off
EXAMPLES = {
    "1": ("shrinkage-strain", "concrete=C30/37 A_c_mm2=126000 u_mm=2360 RH_percent=80 ts_days=3 t_days=30",
          {"ε_cs": 0.1347, "ε_cs,∞": 0.3173, "Δε_cs": 0.1825}),
    "2-4": ("rc-bending-design", "concrete=C25/30 b_mm=1000 d_mm=170 M_Ed_kNm=25", {"A_s1": 350.1}),
    "5": ("rc-bending-design", "concrete=C30/37 b_mm=2600 h_f_mm=150 d_mm=530 M_Ed_kNm=791", {"A_s1": 3558}),
    "6": ("rc-bending-design", "concrete=C20/25 b_mm=300 d_mm=750 c2_mm=30 M_Ed_kNm=780 xi_lim=0.617",
          {"A_s1": 3152, "A_s2": 223.7}),
    "7": ("rc-bending-design", "concrete=C20/25 b_mm=250 d_mm=350 c2_mm=50 M_Ed_kNm=135 xi_lim=0.45",
          {"A_s1": 1078, "A_s2": 247.1}),
    "8": ("rc-axial-bending", "concrete=C20/25 b_mm=300 b_bottom_mm=120 h_mm=350 As1_mm2=655 c1_mm=50",
          {"capacity": 72.53}),
    "9": ("rc-symmetric-design", "concrete=C30/37 b_mm=300 h_mm=500 c_mm=50 N_Ed_kN=-1600 M_Ed_kNm=300",
          {"A_s,tot": 2184}),
    "10": ("rc-tension", "concrete=C30/37 N_Ed_kN=800 M_Ed_kNm=40 z_s1_mm=200 z_s2_mm=200",
           {"A_s1,req": 1150, "A_s2,req": 690}),
    "11": ("rc-axial-compression", "concrete=C16/20 b_mm=300 h_mm=400 As_mm2=1260", {"capacity": 1592.0}),
    "12": ("rc-symmetric-design", "concrete=C20/25 b_mm=300 h_mm=500 c_mm=50 N_Ed_kN=-1215 M_Ed_kNm=262.5",
           {"A_s,tot": 2474}),
    "12, as chosen": ("rc-axial-bending", "concrete=C20/25 b_mm=300 h_mm=500 As1_mm2=1231.5 As2_mm2=1231.5 c1_mm=50 "
                      "c2_mm=50 N_Ed_kN=-1215 M_Ed_kNm=262.5", {"capacity": 261.6}),
    "13": ("plain-compression", f"{WALL} l_0_mm=2700 long_term=0.92857",
           {"N_crit": 1974.4, "η": 1.549, "capacity": 939.0}),
    "D1": ("rc-block-design", "concrete=C12/15 b_mm=300 d_mm=560 M_Ed_kNm=150", {"A_s1": 712.7}),
    "D2": ("rc-block-design", "concrete=C20/25 b_mm=300 d_mm=465 M_Ed_kNm=267.7", {"A_s1": 1740.6}),
    "D3": ("rc-block-resistance", "concrete=C12/15 b_mm=300 d_mm=730 As1_mm2=1964 M_Ed_kNm=500", {"capacity": 404.1}),
    "D4": ("rc-block-design", "concrete=C12/15 b_mm=300 d_mm=750 c2_mm=30 M_Ed_kNm=780",
           {"A_s1": 2865.7, "A_s2": 1129.1}),
    "D5": ("rc-block-design", "concrete=C25/30 b_mm=300 d_mm=650 c2_mm=30 As2_mm2=942 M_Ed_kNm=618", {"A_s1": 2396.8}),
    "D6": ("rc-block-resistance", "concrete=C20/25 b_mm=300 d_mm=630 c2_mm=30 As1_mm2=4826 As2_mm2=339",
           {"capacity": 590.1}),
    "D6, exactly": ("rc-axial-bending", "concrete=C20/25 b_mm=300 h_mm=700 c1_mm=70 c2_mm=30 As1_mm2=4826 As2_mm2=339",
                    {"capacity": 635.1}),
    "D7": ("rc-block-design", "concrete=C25/30 b_f_mm=1500 h_f_mm=50 b_mm=200 d_mm=320 M_Ed_kNm=260", {"A_s1": 1996.1}),
    "D7a": ("rc-block-design", "concrete=C30/37 b_f_mm=2600 h_f_mm=150 b_mm=300 d_mm=530 M_Ed_kNm=791",
            {"A_s1": 3549.6}),
    "D8": ("rc-block-design", "concrete=C12/15 b_f_mm=400 h_f_mm=120 b_mm=200 d_mm=535 M_Ed_kNm=210", {"A_s1": 1103.2}),
    "D9": ("rc-block-resistance", "concrete=C20/25 steel=S400 b_f_mm=400 h_f_mm=100 b_mm=200 d_mm=530 As1_mm2=1521",
           {"capacity": 248.9}),
    "column about y": ("rc-axial-bending", f"{COLUMN} N_Ed_kN=-1000", {"capacity": 320.0}),
    "column about z": ("rc-axial-bending", f"{COLUMN} N_Ed_kN=-1000 axis=z", {"capacity": 174.9}),
    "column about both": ("rc-biaxial", f"{COLUMN} N_Ed_kN=-1000 M_Edy_kNm=150 M_Edz_kNm=80",
                          {"capacity": 209.9, "a": 1.161, "Σ": 0.818}),
    "slender column": ("rc-second-order", f"{WEAK_AXIS} braced=true restraint=pinned",
                       {"e_i": 12.25, "λ": 69.28, "λ_lim": 34.37, "K_r": 1, "K_φ": 1.057, "e_2": 73.54, "M_Ed": 117.8}),
    "creep": ("creep-coefficient", "concrete=C30/37 RH_percent=50 h0_mm=200 t0_days=28", {"capacity": 2.366}),
    "plain wall": ("plain-wall", f"{WALL} H_mm=2700", {"capacity": 1083.8}),
    "plain wall, eccentric": ("plain-wall", f"{WALL} H_mm=2700 M_Ed_kNm=9.275", {"capacity": 761.6}),
    "plain bending": ("plain-bending", "concrete=C20/25 b_mm=1000 h_mm=300 M_Ed_kNm=10", {"capacity": 12.0}),
    "plain uncracked": ("plain-uncracked", "concrete=C20/25 b_mm=1000 h_mm=300 N_c_kN=50 M_Ed_kNm=10 l_0_mm=1000",
                        {"capacity": 80.0}),
    # The rest by separate arithmetic.
    "flange": ("effective-flange-width", "b_w_mm=300 l_mm=7500 b_1_mm=2000", {"capacity": 300 + 2 * (400 + 750)}),
    "free flange": ("effective-flange-width", "b_w_mm=300 l_mm=7500 b_1_mm=900 method=annex-d h_mm=600 h_f_mm=50 "
                    "free_overhang=true", {"capacity": 300 + 2 * 3 * 50}),
    "span": ("effective-span", "l_n_mm=5000 h_mm=400 t_1_mm=300 t_2_mm=600", {"capacity": 5000 + 150 + 200}),
    "imperfection": ("imperfection", "l_mm=16000 m=2", {"capacity": 2 / 3 * 0.75**0.5 / 200 * 8000}),
    "redistribution": ("moment-redistribution", "concrete=C30/37 delta=0.8 x_mm=120 d_mm=400 ductility=B",
                       {"δ_min": 0.44 + 1.25 * 0.3}),
    "yielding": ("rc-neutral-axis-depth", "concrete=C30/37 x_mm=120 d_mm=400", {"capacity": 0.617}),
    "strong concrete": ("concrete-properties", "concrete=C70/85 h_mm=200 t_days=7",
                        {"fcd": 0.85 * 70 * 0.96 / 1.5, "fctm,fl": 1.4 * 4.6, "fcm(t)": 78 * 0.7788}),
    "flexible ends": ("rc-slenderness", f"{WEAK_AXIS} braced=false k1=0 k2=1", {"l_0": 6000 * (1 + 1 / 11) * 1.5}),
    "plain table": ("plain-compression-table", "concrete=C16/20 b_mm=1000 h_mm=200 N_c_kN=500 l_0_mm=2400 long_term=0",
                    {"capacity": 0.74 * 0.8 * 16 / 1.5 * 200}),
    "plain shear": ("plain-principal-stress", "concrete=C20/25 b_mm=1000 h_mm=300 V_Ed_kN=100",
                    {"η_σ": 0.5 / 0.8 + 0.5 / 10.667}),
}
# fmt: on


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_worked_example_comes_out_within_half_a_percent(example):
    check, arguments, expected = EXAMPLES[example]
    found = values(calc(check, arguments))
    assert {symbol: found[symbol] for symbol in expected} == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("example", "status"), [("D3", "fail"), ("12, as chosen", "fail"), ("13", "pass")])
def test_an_example_has_the_verdict_of_its_recomputed_values(example, status):
    assert calc(*EXAMPLES[example][:2]).status == status


def test_the_sheet_adds_up_to_the_axial_force_and_to_the_resistance():
    sheet = values(calc("rc-axial-bending", f"{COLUMN} N_Ed_kN=-1000 M_Ed_kNm=100"))
    # A rectangle under the parabola-rectangle: 17/21 of the block, at 99/238 of the depth.
    assert sheet["F_c"] == pytest.approx(17 / 21 * 300 * sheet["x"] * 17 / 1000, rel=1e-6)
    assert sheet["z_c"] == pytest.approx(250 - 99 / 238 * sheet["x"], rel=1e-6)
    assert sheet["ΣF"] == pytest.approx(1000, rel=1e-5)


def test_a_column_is_never_taken_to_be_braced():
    assert calc("rc-second-order", f"{WEAK_AXIS} restraint=pinned").status == "not-verified"


def test_unsymmetrical_steel_under_a_large_force_fails_without_a_moment():
    section = "concrete=C30/37 b_mm=300 h_mm=500 As2_mm2=4000 c2_mm=50 N_Ed_kN=-3800"
    statuses = [calc("rc-axial-bending", f"{section} M_Ed_kNm={M}").status for M in (-50, 0, 330, 500)]
    assert statuses == ["fail", "fail", "pass", "fail"]


def test_the_steel_that_a_remedy_asks_for_is_enough():
    beam = "concrete=C25/30 b_mm=1000 h_mm=200 c1_mm=30 M_Ed_kNm=25"
    assert "351 mm²" in calc("rc-axial-bending", f"{beam} As1_mm2=200").remedy
    assert calc("rc-axial-bending", f"{beam} As1_mm2=351").status == "pass"


def test_the_hand_methods_do_not_judge_strong_concrete():
    assert calc("rc-block-design", "concrete=C60/75 b_mm=300 d_mm=560 M_Ed_kNm=150").status == "not-verified"


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ("b_mm=300", "give b_mm and h_mm"),
        ("b_mm=300 h_mm=500 As1_mm2=900", "needs c1_mm"),
        ("b_mm=300 h_mm=500 As1_mm2=900 c1_mm=600", "outside the concrete"),
        ("b_mm=300 h_mm=500 bar_y_mm=0;400 bar_z_mm=0;0 bar_area_mm2=314", "outside the concrete"),
        ("outline_y_mm=0;100;0;100 outline_z_mm=0;100;100;0", "no simple polygon"),
    ],
)
def test_a_section_that_makes_no_sense_is_refused_with_the_cause(section, cause):
    with pytest.raises(ReviewError, match=cause):
        calc("rc-axial-bending", f"concrete=C30/37 {section}")
