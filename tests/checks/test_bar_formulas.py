"""The numeric cases of the detailing rules for single bars, worked apart from this code."""

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete import bar_spacing, bends, bond, cover, lap_layout, welds
from ifcrete.checks.concrete.materials import Concrete, Exposure, Steel
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.concrete.strengths import Materials
from ifcrete.checks.errors import Unverifiable
from ifcrete.checks.term import measured

B500 = Steel("B500B", 500)


def run(check, **values):
    return check(Calculation(), **terms(values))


def terms(values):
    return {name: measured(name, v) if type(v) in (int, float) else v for name, v in values.items()}


def step(verdict, symbol):
    return next(each.value for each in verdict.steps if each.symbol == symbol)


def materials(concrete="C25/30", profile="en", steel=B500):
    return Materials(Concrete(concrete), steel, PROFILES[profile])


def bar(phi, cd, **more):
    return bond.BondedBar(**terms({"phi": phi, "cd": cd, **more}))


@pytest.mark.parametrize(("phi", "dg", "gap"), [(16, 20, 25), (32, 16, 32), (10, 8, 20)])
def test_the_least_gap_follows_bar_and_aggregate(phi, dg, gap):
    assert run(bar_spacing.clear_spacing, gap=50, phi=phi, dg=dg).demand == gap


@pytest.mark.parametrize(("gap", "status"), [(18, "fail"), (30, "not-verified"), (37, "pass")])
def test_without_the_aggregate_only_the_bar_can_fail_a_gap(gap, status):
    assert run(bar_spacing.clear_spacing, gap=gap, phi=16).status == status


@pytest.mark.parametrize(
    ("profile", "phi", "exposure", "concrete", "durability", "c_nom"),
    [
        ("kz", 8, "XC1", "C30/37", {}, 25),
        ("kz", 25, "XC1", "C30/37", {}, 35),
        ("kz", 12, "XC4", "C40/50", {"slab": True}, 40),
        ("kz", 12, "XC4", "C30/37", {"hundred_years": True}, 50),
        ("en", 10, "XC1", "C30/37", {"slab": True}, 20),
        ("en", 10, "XC3", "C30/37", {"slab": True}, 30),
        ("en", 10, "XC3", "C35/45", {"hundred_years": True}, 40),
        ("en", 10, "XC3", "C35/45", {"structural_class": "S6"}, 45),
        ("en", 10, "XC4, XD3, XF4", "C30/37", {}, 55),
        ("en", 10, "XD2, XS2", "C40/50", {}, 50),
    ],
)
def test_nominal_cover(profile, phi, exposure, concrete, durability, c_nom):
    verdict = run(
        cover.cover,
        c=60,
        phi=phi,
        exposure=Exposure(exposure),
        concrete=Concrete(concrete),
        profile=PROFILES[profile],
        durability=cover.Durability(**durability),
    )
    assert verdict.demand == c_nom


@pytest.mark.parametrize(("phi", "r", "mandrel"), [(16, 40, 64), (20, 80, 140)])
def test_least_mandrel(phi, r, mandrel):
    verdict = run(bends.mandrel_diameter, phi=phi, r=r)
    assert (verdict.status, verdict.demand, verdict.capacity) == ("pass", mandrel, mandrel)
    assert run(bends.mandrel_diameter, phi=phi, r=r - 1).status == "fail"


@pytest.mark.parametrize(("profile", "mandrel"), [("en", 307.3), ("kz", 361.6)])
def test_concrete_in_a_bend(profile, mandrel):
    verdict = run(bends.mandrel_concrete, phi=20, r=80, a_b=50, materials=materials("C30/37", profile), F_bt=136.6)
    assert (verdict.status, verdict.demand) == ("fail", pytest.approx(mandrel, abs=0.1))


@pytest.mark.parametrize(
    ("concrete", "end", "steps"),
    [
        ("C25/30", bar(16, 35), {"f_bd": 2.70, "l_b,rqd": 644.1, "α2": 0.822, "l_bd": 529.4, "l_b,min": 193.2}),
        ("C25/30", bar(16, 60, bent=True), {"α1": 0.7, "α2": 0.8875, "l_bd": 400.2}),
        ("C25/30", bar(16, 35, bent=True), {"l_bd": 644.1}),
        ("C25/30", bar(16, 35, sigma_sd=-434.78), {"l_bd": 644.1, "l_b,min": 386.5}),
        ("C30/37", bar(20, 20, bond="poor"), {"f_bd": 2.10, "l_bd": 1035.2}),
        ("C30/37", bar(40, 40), {"η2": 0.92, "l_bd": 1575.3}),
    ],
)
def test_anchorage_lengths(concrete, end, steps):
    verdict = run(bond.anchorage_length, length=2000, materials=materials(concrete), bar=end)
    assert {symbol: step(verdict, symbol) for symbol in steps} == pytest.approx(steps, rel=5e-4)


@pytest.mark.parametrize(
    ("concrete", "end", "share", "l_0"),
    [
        ("C25/30", bar(16, 35), 25, 529.4),
        ("C25/30", bar(16, 35), 50, 748.7),
        ("C25/30", bar(16, 35), 100, 794.1),
        ("C25/30", bar(16, 35, either_sign=True), 100, 966.2),
        ("C30/37", bar(12, 36), 100, 456.5),
    ],
)
def test_lap_lengths(concrete, end, share, l_0):
    verdict = run(bond.lap_length, length=2000, materials=materials(concrete), bar=end, rho_1=share)
    assert verdict.demand == pytest.approx(l_0, abs=0.1)


@pytest.mark.parametrize(
    ("length", "status", "demand"), [(800, "pass", 794.1), (600, "not-verified", 794.1), (200, "fail", 240)]
)
def test_a_lap_without_forces_is_bounded(length, status, demand):
    verdict = run(bond.lap_length, length=length, materials=materials(), bar=bar(16, 35), rho_1=100)
    assert (verdict.status, verdict.demand) == (status, pytest.approx(demand, abs=0.1))


def test_an_undetermined_lap_states_the_stress_that_it_carries():
    verdict = run(bond.lap_length, length=600, materials=materials(), bar=bar(16, 35), rho_1=100)
    assert step(verdict, "σ_sd,max") == pytest.approx(434.8 * 600 / 794.1, abs=0.1)
    assert verdict.missing == ("bar_stress_MPa",)


@pytest.mark.parametrize(("gap", "demand"), [(45, 794.1), (60, 854.1), (100, 894.1)])
def test_a_wide_gap_is_added_to_a_lap(gap, demand):
    verdict = run(bond.lap_length, length=2000, materials=materials(), bar=bar(16, 35), rho_1=100, gap=gap)
    assert verdict.demand == pytest.approx(demand, abs=0.1)


@pytest.mark.parametrize(("profile", "fctk"), [("en", 3.1), ("kz", 3.0)])
def test_bond_counts_no_class_above_the_profiles_highest(profile, fctk):
    verdict = run(bond.anchorage_length, length=900, materials=materials("C90/105", profile), bar=bar(16, 35))
    assert step(verdict, "f_bd") == pytest.approx(2.25 * fctk / 1.5)


def test_smooth_bars_have_a_bond_rule_only_in_the_kazakh_manual():
    smooth = Steel("S240", 240, ribbed=False)
    verdict = run(bond.anchorage_length, length=900, materials=materials(profile="kz", steel=smooth), bar=bar(10, 35))
    assert step(verdict, "f_bd") == pytest.approx(1.5 * 1.8 / 1.5)
    with pytest.raises(Unverifiable, match="ribbed"):
        run(bond.anchorage_length, length=900, materials=materials(steel=smooth), bar=bar(10, 35))


@for_all(st.floats(0, 430), st.floats(0, 70), st.integers(100, 1200), st.sampled_from([1, -1]))
def test_more_stress_never_turns_a_failed_lap_into_a_pass(stress, more, length, sign):
    lower, higher = (
        run(bond.lap_length, length=length, materials=materials(), bar=bar(16, 35, sigma_sd=sign * (s + 1.0)), rho_1=50)
        for s in (stress, stress + more)
    )
    assert higher.status.severity >= lower.status.severity


def test_a_small_welded_cross_bar_takes_the_least_of_weld_and_bearing():
    # 16 x 50.27 x 16.67 x 8/8 = 13.40 kN, which leaves 434.8 - 266.7 = 168.1 MPa.
    verdict = run(
        welds.welded_bar_anchorage, length=150, materials=materials(), bar=bar(8, 8), phi_t=8, l_t=150, c=25, F_wd=20
    )
    assert (step(verdict, "F_btd"), verdict.demand) == pytest.approx((13.40, 2 * 168.1 / 2.7), rel=1e-3)


def test_a_thick_welded_cross_bar_bears_on_the_concrete():
    # x = 4.75, y = 0.07454, σ_td = 16.10, l_td = 96.45, F = 24.84 kN.
    verdict = run(
        welds.welded_bar_anchorage, length=600, materials=materials(), bar=bar(16, 30), phi_t=16, l_t=150, c=30, F_wd=44
    )
    assert step(verdict, "F_btd") == pytest.approx(24.84, rel=1e-3)


@pytest.mark.parametrize(
    ("phi", "pitch", "length"), [(6, 100, 150), (6, 200, 200), (8, 100, 250), (8, 150, 300), (12, 150, 350)]
)
def test_secondary_wires_lap_by_the_table(phi, pitch, length):
    assert run(lap_layout.secondary_mesh_lap, length=500, phi=phi, pitch=pitch).demand == length
