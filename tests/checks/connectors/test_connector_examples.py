"""The dissertation's push-out series and its nine-metre beam, with their errors corrected, on typed numbers."""

import runpy
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.checks.connectors.catalogue import ConnectorType, Deck, grade_named, names_connector, type_named
from ifcrete.checks.errors import BadValue, ReviewError
from ifcrete.checks.text import ENGLISH
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs

ROOT = Path(__file__).parents[3]
TARGETS = targets(pack for pack in installed_packs() if pack.name == "connectors")
STEEL = {"h_a_mm": 346, "b_f_mm": 174, "t_f_mm": 9, "t_w_mm": 6, "r_a_mm": 14, "R_y_MPa": 245}
SECTION = STEEL | {"H_mm": 150, "h_p_mm": 60, "b_eff_mm": 2000, "concrete": "B25"}
BEAM = SECTION | {"L_mm": 9000}
MID, WEAK, WEAK_PAIRS = ({"P_Rd_kN": P, "n": n} for P, n in ((27.722, 21), (22.46, 21), (17.968, 42)))


def calc(check, *groups, **values):
    merged = {key: value for group in (*groups, values) for key, value in group.items()}
    return calculate(TARGETS[check], [f"{key}={value}" for key, value in merged.items()], ENGLISH)


def steps(result):
    return {step.symbol: step.value for step in result.steps}


def on_deck(connector=125, **values):
    return calc("connector-deck-reduction", {"connector": connector, "concrete": "B25"}, values)


@pytest.mark.parametrize(
    ("h_sc", "h_p", "b_0", "n_r", "position", "orientation", "konrad", "sp266", "eta"),
    [
        (95, 44, 118, 2, "mid", "parallel", 20.81, 26.00, 26.00),
        (95, 44, 118, 2, "mid", "transverse", 20.81, 26.00, 23.14),
        (125, 44, 118, 2, "mid", "transverse", 28.10, 30.00, 26.70),
        (125, 60, 71, 2, "mid", "transverse", 17.35, 19.04, 26.70),
        (125, 60, 141, 1, "weak", "parallel", 22.46, 30.00, 30.00),
        (125, 75, 82, 1, "weak", "transverse", 13.82, 15.31, 22.96),
        (125, 51, 112, 2, "mid", "transverse", 23.74, 30.00, 26.70),
        (125, 73, 115, 2, "mid", "transverse", 16.74, 16.66, 25.00),
        (125, 73, 65.5, 2, "mid", "transverse", 13.95, 9.49, 14.24),
    ],
)
def test_the_nine_deck_series_resist_what_each_method_gives(
    h_sc, h_p, b_0, n_r, position, orientation, konrad, sp266, eta
):
    series = {"h_p_mm": h_p, "b_0_mm": b_0, "n_r": n_r, "position": position, "orientation": orientation}
    result = on_deck(h_sc, **series)
    assert result.status == "pass"
    beside = steps(result)
    assert (result.capacity, beside["P_sp266"], beside["P_eta"]) == pytest.approx((konrad, sp266, eta), abs=0.011)
    assert on_deck(h_sc, method="eta", **series).capacity == pytest.approx(eta, abs=0.011)


def test_the_manual_compares_the_methods_as_the_published_tests_do():
    script = runpy.run_path(str(ROOT / "benchmarks" / "push_out.py"))
    table = script["tables"](script["compare"]())
    assert "| Test / method, mean |  | 1.47 | 1.67 | 1.37 | 1.17 |" in table
    assert "| Test / method, least |  | 1.17 | 1.15 | 0.92 | 0.83 | 1.09 |" in table
    assert "| Test / method, CoV |  | 0.14 | 0.17 | 0.29 | 0.17 |" in table
    assert table in (ROOT / "docs" / "composite-beams.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("method", "k"), [("konrad", 0.769), ("eta", 0.769), ("sp266", 0.544)])
def test_ribs_along_the_beam_have_their_own_factor(method, k):
    assert on_deck(deck="N60 narrow", ribs="parallel", n_r=2, method=method).capacity / 30 == pytest.approx(k, abs=1e-3)


@pytest.mark.parametrize(
    ("values", "P_Rd"),
    [
        ({"position": "mid"}, 27.72),
        ({"position": "mid", "n_r": 2}, 22.18),
        ({"position": "mid", "n_r": 3}, 22.18 * 2 / 3),
        ({}, 22.46),
        ({"e_mm": 55, "n_r": 2}, 17.97),
        ({"e_mm": 56}, 27.72),
        ({"method": "sp266", "n_r": 2}, 30),
        ({"method": "en1994"}, 0.85 * 30),
        ({"method": "en1994", "t_mm": 1.2, "n_r": 2}, 0.8 * 30),
    ],
)
def test_a_connector_on_the_wide_deck_resists_by_its_position_and_company(values, P_Rd):
    assert on_deck(deck="N60 wide", **values).capacity == pytest.approx(P_Rd, abs=0.011)


@pytest.mark.parametrize(
    ("values", "status", "limit"),
    [
        ({"deck": "N114"}, "not-verified", "h_p ≤ 80"),
        ({"deck": "N60 wide", "n_r": 4}, "not-verified", "n_r ≤ 3"),
        ({"deck": "N60 wide", "concrete": "C16/20"}, "not-verified", "C20/25"),
        ({"deck": "N60 wide", "concrete": "C55/67"}, "not-verified", "C50/60"),
        ({"deck": "N60 wide", "t_f_mm": 7}, "not-verified", "t_f ≥ 8"),
        ({"deck": "N60"}, "not-verified", "b_0"),
        ({"deck": "N80A", "b_0_mm": 120, "connector": 80}, "not-verified", "h_sc > h_p"),
        ({"deck": "Prins PVS 73", "method": "en1994"}, "not-verified", "b_0 ≥ h_p"),
        ({"deck": "N60 wide", "position": "strong"}, "warn", "e ≤ 100"),
        ({"deck": "N60 wide", "connector": 140}, "warn", "h_sc ≤ 125"),
    ],
)
def test_outside_a_limit_the_result_names_it(values, status, limit):
    result = on_deck(**values)
    assert (result.status, limit in result.message) == (status, True)


@pytest.mark.parametrize(
    ("loads", "P_Rd"),
    [
        ("47.7,46.9,45.2", 34.06),
        ("49.7,45.7,50.6", 32.36),
        ("43.1,46.1,43.1", 30.92),
        ("43.1,44.3,44.6", 33.20),
        ("53.4,50.3,47.7", 33.18),
    ],
)
def test_three_push_out_tests_give_a_design_resistance(loads, P_Rd):
    assert calc("connector-test-evaluation", P_kN=loads).capacity == pytest.approx(P_Rd, abs=0.006)


@pytest.mark.parametrize("loads", ["30,40,50", "45,46"])
def test_scattered_or_too_few_tests_give_none(loads):
    result = calc("connector-test-evaluation", P_kN=loads)
    assert (result.status, result.capacity) == ("not-verified", None)


def test_the_nine_metre_beam_has_enough_connectors_in_each_shear_span():
    result = calc("composite-connection-degree", BEAM, MID, q_kN_per_m=25.4)
    expected = {"A_a": 5268, "W_pl": 716180, "N_cf": 1290.66, "M_pl": 388.16, "M_a": 175.46, "M_Ed": 257.2}
    expected |= {"η": 0.451, "η_min": 0.4, "n_full": 47, "n_req": 19}
    assert {symbol: steps(result)[symbol] for symbol in expected} == pytest.approx(expected, rel=2e-4)
    assert result.status == "pass"


@pytest.mark.parametrize(
    ("connection", "eta", "M_Rd", "f", "status"),
    [(MID, 0.451, 271.4, 34.5, "pass"), (WEAK, 0.365, 253.2, 36.3, "fail"), (WEAK_PAIRS, 0.585, 299.8, 31.5, "pass")],
)
def test_the_nine_metre_beam_stands_or_falls_with_its_connectors(connection, eta, M_Rd, f, status):
    degree = calc("composite-connection-degree", BEAM, connection)
    moment = calc("composite-moment", BEAM, connection, q_kN_per_m=25.4)
    deflection = calc("composite-deflection", BEAM, connection, q_ser_kN_per_m=25.4)
    assert degree.capacity == pytest.approx(eta, abs=6e-4)
    assert (moment.capacity, deflection.demand, deflection.capacity) == pytest.approx((M_Rd, f, 36), abs=0.06)
    assert {degree.status, moment.status, deflection.status} == {status}


def test_the_nine_metre_beam_has_its_elastic_values():
    worked = steps(calc("composite-deflection", BEAM, MID, q_ser_kN_per_m=25.4))
    assert [worked[symbol] for symbol in ("z", "f_c", "f_a")] == pytest.approx([404.5, 22.5, 94.9], abs=0.06)
    assert (worked["I"], worked["I_a"]) == pytest.approx((46764e4, 110.945e6), rel=1e-4)
    unpropped, propped = (calc("composite-moment", BEAM, q_kN_per_m=25.4, propped=flag) for flag in (False, True))
    assert (unpropped.status, propped.status, propped.capacity) == ("warn", "pass", pytest.approx(283.3, abs=0.06))
    first_rib = calc("composite-elastic-shear", SECTION, P_Rd_kN=30, n=1, M_1_kNm=0, M_2_kNm=25.4 * 0.211 * 8.789 / 2)
    assert (first_rib.status, first_rib.demand) == ("fail", pytest.approx(61.4, abs=0.06))


def test_the_nine_metre_beams_slab_needs_74_mm2_per_metre():
    slab = {"L_v_mm": 4500, "b_i_mm": 1000, "b_eff_mm": 2000, "t_c_mm": 90, "concrete": "B25", "steel": "B500B"}
    result = calc("composite-slab-shear", slab, F_kN=21 * 27.722, A_sf_mm2_per_m=70)
    assert (steps(result)["v"], steps(result)["v_max"]) == pytest.approx((0.72, 3.68), abs=0.005)
    assert (result.status, round(result.demand)) == ("fail", 74)
    assert round(calc("composite-slab-shear", slab, F_kN=100, A_sf_mm2_per_m=70).demand) == 64
    assert calc("composite-slab-shear", slab, F_kN=3000, A_sf_mm2_per_m=5000).status == "fail"


@pytest.mark.parametrize(("b_eff", "M_pl"), [(600, 304.0), (300, 256.8)])
def test_a_narrow_slab_puts_the_neutral_axis_into_the_steel(b_eff, M_pl):
    assert steps(calc("composite-moment", BEAM, MID, b_eff_mm=b_eff))["M_pl"] == pytest.approx(M_pl, abs=0.06)


@pytest.mark.parametrize(
    ("values", "eta_min"),
    [({"L_mm": 15000, "f_y_MPa": 355}, 0.7), ({"seismic": True}, 0.8), ({"L_mm": 26000}, 1)],
)
def test_long_strong_and_seismic_beams_need_more_connection(values, eta_min):
    assert calc("composite-connection-degree", BEAM, MID, values).demand == pytest.approx(eta_min)


def test_a_degree_that_only_the_design_strength_allows_warns():
    # At 12 m: 0.435 with 245 MPa, 0.486 with 269.5 MPa; the beam has 0.451.
    assert calc("composite-connection-degree", BEAM, MID, L_mm=12000).status == "warn"
    assert calc("composite-connection-degree", BEAM, MID, L_mm=12000, f_y_MPa=245).status == "pass"


@pytest.mark.parametrize(
    ("values", "words"),
    [({"f_y_MPa": 460}, "355"), ({"b_f_mm": 260}, "class 1 or 2"), ({"n": 5}, "too low")],
)
def test_a_plastic_moment_outside_its_conditions_is_no_pass(values, words):
    result = calc("composite-moment", BEAM, WEAK_PAIRS, values, q_kN_per_m=10)
    assert (result.status, words in result.message) == ("not-verified", True)


def test_no_number_of_connectors_carries_more_than_the_plastic_moment():
    assert "No number" in calc("composite-moment", BEAM, MID, M_Ed_kNm=390).message


@given(st.integers(19, 60), st.integers(0, 20), st.floats(200, 3000))
def test_more_connectors_never_weaken_the_beam(n, more, b_eff):
    few, many = (calc("composite-moment", BEAM, P_Rd_kN=25, n=k, b_eff_mm=b_eff).capacity for k in (n, n + more))
    assert 175.4 < few <= many


@pytest.mark.parametrize(
    ("values", "K"),
    [({}, 4.93), ({"deck": "none"}, 4.93), ({"deck": "N75 narrow"}, 3.18), ({"deck": "N60 wide"}, 22.46 / 6)],
)
def test_a_connector_is_as_stiff_as_it_was_tested(values, K):
    stiffness = calc("connector-stiffness", values, connector=125, orientation="transverse")
    assert stiffness.capacity == pytest.approx(K, abs=0.005)


@pytest.mark.parametrize(
    ("values", "status", "ductile"),
    [
        ({"connector": 125}, "pass", True),
        ({"connector": 140}, "pass", False),
        ({"connector": 125, "deck": "N60 wide"}, "pass", True),
        ({"connector": 125, "deck": "N60 narrow"}, "pass", False),
        ({"connector": 125, "deck": "N60 narrow", "rib_bars": True}, "warn", True),
    ],
)
def test_low_connectors_in_wide_ribs_are_ductile(values, status, ductile):
    result = calc("connector-ductility", values)
    assert (result.status, "not ductile" not in result.message) == (status, ductile)


@pytest.mark.parametrize(
    ("check", "typed", "status"),
    [
        ("cover", "connector=125 H_mm=144.6", "pass"),
        ("cover", "connector=125 H_mm=144", "fail"),
        ("cover", "connector=110 H_mm=120", "warn"),
        ("deck-height", "connector=95 h_p_mm=60 b_0_mm=108", "pass"),
        ("deck-height", "connector=95 h_p_mm=60 b_0_mm=100", "fail"),
        ("deck-height", "connector=125 h_p_mm=75 b_0_mm=75", "fail"),
        ("deck-height", "connector=110 h_p_mm=75 b_0_mm=100", "warn"),
        ("deck-height", "connector=110 deck=SKN90Z", "fail"),
        ("projection", "connector=95 h_p_mm=60", "pass"),
        ("projection", "connector=95 h_p_mm=61", "fail"),
        ("flange-thickness", "t_f_mm=8 f_u_MPa=350", "pass"),
        ("flange-thickness", "t_f_mm=7", "fail"),
        ("flange-thickness", "t_f_mm=9 f_u_MPa=340", "fail"),
        ("flange-thickness", "t_f_mm=9", "not-verified"),
        ("sheet-thickness", "connector=95 t_mm=2", "pass"),
        ("sheet-thickness", "connector=125 t_mm=1.75", "fail"),
        ("sheet-thickness", "connector=125 t_mm=1 f_u_MPa=250", "fail"),
        ("sheet-thickness", "connector=80 t_mm=2.5", "warn"),
        ("flange-width", "b_f_mm=174 reach_mm=67 n_r=2 deck=N60wide", "pass"),
        ("flange-width", "b_f_mm=174 reach_mm=68", "fail"),
        ("flange-width", "b_f_mm=174 reach_mm=60 n_r=2 deck=N75wide", "fail"),
        ("flange-width", "b_f_mm=220 reach_mm=60 n_r=3 deck=N75wide", "warn"),
        ("flange-width", "b_f_mm=174 reach_mm=60 n_r=3 deck=N60wide", "pass"),
        ("per-rib", "n_r=3", "pass"),
        ("per-rib", "n_r=4", "fail"),
        ("per-rib", "n_r=1 stiffener=true", "warn"),
        ("orientation", "h_p_mm=73 b_0_mm=65 orientation=transverse", "fail"),
        ("orientation", "h_p_mm=73 b_0_mm=65 orientation=parallel", "pass"),
        ("orientation", "deck=N60wide orientation=parallel", "warn"),
        ("orientation", "deck=Holorib51 orientation=parallel", "pass"),
        ("rib-width", "h_p_mm=20 b_0_mm=49", "fail"),
        ("rib-width", "deck=N60wide clearance_mm=-2", "fail"),
        ("rib-width", "deck=N60narrow", "warn"),
        ("rib-width", "deck=N60narrow rib_bars=true", "pass"),
        ("spacing", "H_mm=150 s_mm=600 s_across_mm=50", "pass"),
        ("spacing", "H_mm=150 s_mm=700", "warn"),
        ("spacing", "H_mm=150 s_mm=801", "fail"),
        ("spacing", "H_mm=120 s_mm=730", "fail"),
        ("spacing", "H_mm=150 s_mm=90", "warn"),
        ("spacing", "H_mm=150 s_mm=211 s_across_mm=60 deck=N60narrow", "warn"),
    ],
)
def test_each_detailing_rule_holds_up_to_its_limit(check, typed, status):
    assert calculate(TARGETS[f"connector-{check}"], typed.split(), ENGLISH).status == status


@pytest.mark.parametrize(
    "name", ["Hilti X-HVB 125", "x_hvb125", "Х-НVВ–125", "Hilti_X-HVB:X-HVB 125:304512", "XHVB 125 (2)"]
)
def test_a_connector_is_known_however_its_name_is_typed(name):
    assert names_connector(name)
    assert type_named(name) == ConnectorType.parse("125")


def test_decks_and_steels_are_read_in_both_alphabets():
    assert Deck.parse("Н60-845-0,8 широкий") == Deck.parse("n60_WIDE")
    assert Deck.parse("НС44 wide").rib_width == 118
    assert [grade_named(name).strength for name in ("Сталь С245", "STEEL/S355J2", "Q345B")] == [245, 355, 345]
    with pytest.raises(BadValue, match="N60 wide"):
        Deck.parse("N600")
    with pytest.raises(ReviewError, match="I-section"):
        calc("composite-moment", BEAM, t_f_mm=200)
