"""The Lammi guide's worked examples, and its tables against the formulas behind them."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.checks.block_walls.guide import rows
from ifcrete.checks.errors import ReviewError
from ifcrete.checks.text import ENGLISH
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs

TARGETS = targets(pack for pack in installed_packs() if pack.name == "block-walls")
EXAMPLE = {"Lc_mm": 2400, "e0_mm": 15, "qwd_kN_per_m2": 0.8}


def calc(check, **values):
    return calculate(TARGETS[f"block-{check}"], [f"{key}={value}" for key, value in values.items()], ENGLISH)


def steps(result):
    return {step.symbol: step.value for step in result.steps}


def test_the_guides_wall_under_load_and_wind_passes():
    found = calc("axial-moment", Nd_kN_per_m=100, Nd_least_kN_per_m=100, **EXAMPLE)
    expected = {"N_uo": 285, "M_wd": 0.288, "M_d": 0.788, "M_u": 1.028, "N_max": 220.7}
    assert {name: steps(found)[name] for name in expected} == pytest.approx(expected, rel=2e-3)
    assert found.status == "pass"
    assert calc("squash-load", Lc_mm=2400).capacity == pytest.approx(284.0, abs=0.05)


def test_the_least_load_governs_the_guides_wall_and_must_be_known():
    found = calc("axial-moment", Nd_kN_per_m=100, Nd_least_kN_per_m=40, **EXAMPLE)
    assert (found.status, found.demand, found.capacity) == (
        "pass",
        pytest.approx(0.488),
        pytest.approx(0.544, abs=1e-3),
    )
    assert calc("axial-moment", Nd_kN_per_m=100, **EXAMPLE).missing == ("least_axial_kN_per_m",)


def test_wind_alone_leaves_265_kn_per_metre():
    assert calc("axial-moment", Lc_mm=2400, qwd_kN_per_m2=0.8).capacity == pytest.approx(265.5, abs=0.05)
    assert calc("axial-wind", Lc_mm=2400, qwd_kN_per_m2=0.8).capacity == 265


@pytest.mark.parametrize(
    ("load", "wind", "reinforced", "status"),
    [
        (250, 1.5, False, "fail"),
        (250, 1.5, True, "not-verified"),
        (10, 0.8, False, "not-verified"),
        (10, 0.8, True, "pass"),
        (10, 2.0, False, "fail"),
        (270, 0.8, False, "fail"),
        (270, 0.8, True, "pass"),
        (300, 0.0, False, "fail"),
    ],
)
def test_outside_the_curve_only_bars_or_an_uncracked_core_keep_a_wall_from_failing(load, wind, reinforced, status):
    loads = {"Nd_kN_per_m": load, "Nd_least_kN_per_m": load, "qwd_kN_per_m2": wind}
    assert calc("axial-moment", Lc_mm=2400, reinforced=reinforced, **loads).status == status


@pytest.mark.parametrize(
    ("b", "stiffeners", "Lc"),
    [
        (2800, 2, 1680),
        (2900, 2, 2240),
        (4200, 2, 2800),
        (700, 2, 560),
        (1400, 1, 1960),
        (2100, 1, 2800),
        (900, 0, 2800),
    ],
)
def test_stiffeners_shorten_the_buckling_length_by_the_next_row_of_table_4(b, stiffeners, Lc):
    assert calc("buckling-length", L_mm=2800, b_mm=b, stiffeners=stiffeners).demand == pytest.approx(Lc)


def test_tables_are_interpolated_between_cells_and_never_beyond_them():
    assert calc("axial", Lc_mm=1680).capacity == 316
    assert calc("axial", Lc_mm=2500, e0_mm=12.5).capacity == (285 + 215 + 274 + 207) / 4
    assert calc("axial", Lc_mm=2400, leaves="both").capacity == 570
    beyond = [calc("axial", Lc_mm=3700, Nd_kN_per_m=1), calc("axial", Lc_mm=2400, e0_mm=26, Nd_kN_per_m=1)]
    beyond.append(calc("axial-wind", Lc_mm=2500, e0_mm=18, Nd_kN_per_m=1, qwd_kN_per_m2=0.8))
    assert {(each.status, each.capacity) for each in beyond} == {("not-verified", None)}


def test_a_pier_under_400_mm_has_half_its_share():
    assert [calc("pier-axial", Lc_mm=2600, b_mm=b).capacity for b in (600, 200)] == pytest.approx([164.4, 27.4])


def test_the_basement_example_passes_and_more_fill_needs_8_at_200():
    found = calc("basement-fill", Lc_mm=2600, H_mm=1800, As_mm2_per_m=126)
    assert found.status == "pass" and any("up to 9 %" in note for note in found.notes)
    assert [steps(found)[name] for name in ("M_d", "M_u", "V_d", "V_u")] == pytest.approx(
        [4.18, 4.2, 9.57, 55], abs=0.01
    )
    higher = [calc("basement-fill", Lc_mm=2600, H_mm=2300, As_mm2_per_m=area).status for area in (126, 148, 252)]
    assert higher == ["fail", "fail", "pass"]


@pytest.mark.parametrize("beyond", [{"q_kN_per_m2": 5}, {"Nd_kN_per_m": 151}, {"e0_mm": 20}, {"Lc_mm": 3700}])
def test_table_8_is_not_used_beyond_its_conditions(beyond):
    assert (
        calc("basement-fill", **{"Lc_mm": 2600, "H_mm": 1000, "As_mm2_per_m": 126, **beyond}).status == "not-verified"
    )


def test_a_lintel_of_two_courses_over_two_metres_carries_11_30_and_30():
    assert [calc(f"lintel-{kind}", L_mm=2000, courses=2).capacity for kind in ("plain", "links", "profile")] == [
        11,
        30,
        30,
    ]
    assert calc("lintel-plain", L_mm=2010, courses=2).capacity == 9
    assert calc("lintel-profile", L_mm=4500, courses=1).capacity is None
    assert calc("lintel-cantilever", L_mm=800, courses=3).capacity == 38
    with pytest.raises(ReviewError, match="1, 2 or 3 courses"):
        calc("lintel-plain", L_mm=2000, courses=4)


def test_a_profiles_reaction_is_capped_where_the_table_rounds_up():
    found = calc("lintel-profile", L_mm=1600, courses=2, qd_kN_per_m=38)
    assert (found.status, found.demand, found.capacity) == ("fail", pytest.approx(30.4), 30)


@pytest.mark.parametrize(("load", "status"), [(97, "pass"), (98, "not-verified"), (291, "not-verified"), (292, "fail")])
def test_a_bearing_of_150_mm_takes_97_kn(load, status):
    found = calc("local-bearing", a_mm=150, b_mm=116, F_kN=load)
    assert (found.status, found.capacity) == (status, pytest.approx(97.2))


def test_the_squash_formula_lies_just_below_table_5_up_to_2800_mm():
    cells = [row for row in rows("05-axial-plain") if row["L"] <= 2800]
    low = [row["Nuo_kN_per_m"] - calc("squash-load", Lc_mm=row["L"], e0_mm=row["e0_mm"]).capacity for row in cells]
    assert len(low) == 36 and min(low) >= 0.05 and max(low) <= 1.75


def test_from_3000_mm_the_formula_overshoots_the_table_and_is_refused():
    def overshoot(row):
        return (
            648 * (1 - 2 * (row["e0_mm"] + 5.65) / 72) / (1 + 0.001 * (row["L"] / 141) ** 2) / row["Nuo_kN_per_m"] - 1
        )

    for length, expected in ((3000, [0.03, 0.25]), (3600, [0.09, 0.49])):
        shares = [overshoot(row) for row in rows("05-axial-plain") if row["L"] == length]
        assert [min(shares), max(shares)] == pytest.approx(expected, abs=0.01)
    assert calc("squash-load", Lc_mm=3000).status == "not-verified"


def test_the_moment_formula_gives_every_unreinforced_cell_of_table_7():
    cells = [row for row in rows("07-axial-wind") if not row["reinforced"]]
    for row in cells:
        N_uo, moment = calc("axial", Lc_mm=row["L"], e0_mm=row["e0_mm"]).capacity, 0.4 * row["Lc_m"] ** 2 / 8
        assert (N_uo + math.sqrt(N_uo**2 - 72000 * moment)) / 2 == pytest.approx(row["Nu_kN_per_m"], abs=2)
    assert len(cells) == 39


def test_statics_stay_within_the_moments_of_table_8():
    shares = {}
    for row in rows("08-basement"):
        found = calc("basement-fill", Lc_mm=row["L"], H_mm=1000 * row["H_max_m"], As_mm2_per_m=row["As_leaf_mm2_per_m"])
        assert found.status == "pass" and found.utilisation == pytest.approx(1)
        shares.setdefault(row["L"] >= 3000, []).append(steps(found)["M_d"] / steps(found)["M_u"])
    assert [min(shares[True]), max(shares[True]), max(shares[False])] == pytest.approx([0.47, 1.0, 1.01], abs=0.006)


def test_beam_theory_fits_217_of_the_222_lintel_cells():
    misses = []
    for name in (
        "09a-lintel-plain",
        "09b-cantilever-plain",
        "10a-lintel-links",
        "10b-cantilever-links",
        "11-lintel-profile",
    ):
        for row in rows(name):
            n, L = row["courses"], row["L_m"] * (2 if "cantilever" in name else 1)
            d, g = 0.2 * n - 0.03, 0.62 * n
            limits = [8 * row["Mu_kNm"] / L**2 - g, 60 / L]
            if "plain" in name and 2 * d < L:
                limits.append(2 * row["Vu_kN"] / (L - 2 * d) - g)
            if "links" in name and n == 1:
                limits.append(2 * row["Vu_kN"] / L)
            misses.append(abs(min(limits) - row["qu_leaf_kN_per_m"]))
    assert (len(misses), sum(miss <= 1 + 1e-9 for miss in misses)) == (222, 217) and max(misses) < 2.85


@given(st.integers(1000, 3600), st.integers(0, 25), st.integers(1, 400), st.integers(0, 300), st.booleans())
def test_a_taller_or_more_eccentric_leaf_never_carries_more(Lc, e0, taller, tenths, reinforced):
    def capacity(Lc, e0):
        return calc("axial", Lc_mm=Lc, e0_mm=e0, reinforced=reinforced).capacity or 0

    assert capacity(Lc + taller, e0 + tenths / 10) <= capacity(Lc, e0)
