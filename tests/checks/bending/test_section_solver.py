"""The section solver against structuralcodes, against fibres, and against itself."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.bending import creep, slender, twisting
from ifcrete.checks.concrete.bending.screening import governing_row, undominated
from ifcrete.checks.concrete.bending.section import Laws, ReinforcedSection, Shape, shape_of
from ifcrete.checks.concrete.bending.solver import Resistance, balance, directions_of, usage
from ifcrete.checks.concrete.materials import Concrete, Steel
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.concrete.strengths import Materials
from ifcrete.checks.term import measured
from structuralcodes.codes import ec2_2004

WITNESS = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "sections.py"))
MATERIALS = Materials(Concrete("C30/37"), Steel("B500B"), PROFILES["en"])


def random_section(seed):
    case = WITNESS["random_case"](np.random.default_rng(seed))
    areas = np.full(len(case.bars), math.pi * case.diameter**2 / 4)
    return case, ReinforcedSection(shape_of(case.outline), case.bars, areas, case.laws)


@pytest.mark.parametrize("seed", range(20))
def test_a_random_section_resists_what_structuralcodes_finds_at_any_angle(seed):
    case, section = random_section(seed)
    theta = 0.0 if seed % 2 else seed * 0.37
    theirs = WITNESS["their_section"](case).section_calculator.calculate_bending_strength(theta, -case.compression)
    moment = np.array([[theirs.m_z, -theirs.m_y]])
    size, direction = directions_of(moment)
    assert Resistance(section).limits(np.array([case.compression]), direction).moment == pytest.approx(size, rel=0.002)


@pytest.mark.parametrize("share", [-0.05, 0.3, 0.8, 0.95])
def test_strong_concrete_and_whole_compression_agree_with_thin_fibres(share):
    laws, outline = (
        Laws(50, 435, 0.0025, 0.0026, 1.4, 0.025),
        shapely.Polygon([(-90, -200), (90, -200), (200, 200), (-200, 200)]),
    )
    section = ReinforcedSection(shape_of(outline), np.array([(0, -150.0), (0, 150)]), np.array([1500.0, 400]), laws)
    z = np.linspace(-199.9, 199.9, 2000)

    def forces(bottom):
        """By the strain at the bottom face: the top is as compressed as the three pivots allow."""
        c = (1 - 0.0025 / 0.0026) * 400
        top = min(0.0026, (0.0025 - bottom * c / 400) / (1 - c / 400))
        strain = np.clip(np.interp(z, (-200, 200), (bottom, top)) / 0.0025, 0, 1)
        concrete = 50 * (1 - (1 - strain) ** 1.4) * np.interp(z, (-200, 200), (180, 400)) * 0.2
        steel = np.clip(2e5 * np.interp((-150, 150), (-200, 200), (bottom, top)), -435, 435) * (1500, 400)
        return concrete.sum() + steel.sum(), concrete @ z + steel @ (-150, 150)

    N, M = np.array([forces(bottom) for bottom in np.linspace(-0.028, 0.0025, 1500)]).T
    target = share * section.compression_limit
    found = balance(section, np.array([math.pi / 2]), np.array([target]))[1][0, 1]
    assert found == pytest.approx(np.interp(target, N, M), rel=0.002)


@given(st.integers(0, 500))
def test_screening_finds_a_failure_whenever_any_row_fails(seed):
    random, resistance = np.random.default_rng(seed), Resistance(random_section(seed)[1])
    N = random.uniform(-0.05, 0.5, 25) * resistance.section.compression_limit
    direction = directions_of(random.normal(size=(25, 2)))[1]
    low, high = resistance.bounds(N, direction)
    size = np.abs(np.nan_to_num(high)) * random.uniform(0.9, 1.004, 25)
    exact = usage(resistance.section, N, size, low, high)
    found = exact[governing_row([resistance], np.zeros(25, dtype=int), N, size[:, None] * direction)]
    assert found > 1 if exact.max() > 1.0001 else found == pytest.approx(exact.max(), abs=0.02)


@given(st.integers(0, 500), st.floats(0, math.tau))
def test_turning_a_section_with_its_moment_changes_nothing(seed, angle):
    (case, section), (c, s) = random_section(seed), (math.cos(angle), math.sin(angle))
    turn, N, up = np.array([[c, s], [-s, c]]), np.array([max(case.compression, 0) / 2]), np.array([[0.0, 1.0]])
    shape = Shape(section.shape.start @ turn, section.shape.end @ turn)
    turned = ReinforcedSection(shape, section.points @ turn, section.areas, section.laws)
    expected = Resistance(section).limits(N, up).moment
    assert Resistance(turned).limits(N, up @ turn).moment == pytest.approx(expected, rel=0.002)


@given(st.floats(1, 3000), st.floats(-1, 1), st.floats(0, 200), st.floats(2000, 12000), st.booleans())
def test_the_screened_second_order_moment_is_the_traced_one(N_c, ratio, M_02, length, braced):
    strut = slender.Strut(measured("l", length), measured("l_0", length), braced, measured("φ_ef", 1.5))
    of, terms = slender.Proportions(150_000, 1964, 300, 86.6, 100), [measured("", v) for v in (N_c, ratio * M_02, M_02)]
    screened = slender.magnified(MATERIALS, strut, of, *(np.array([term.value]) for term in terms))
    for imperfect, expected in ((True, screened.design), (False, screened.plain)):
        traced = slender.design_moment(Calculation(), MATERIALS, strut, of, *terms, imperfect=imperfect)
        assert traced.value == pytest.approx(expected[0])


@given(*[st.integers(-60, 60)] * 3, *[st.integers(1, 90)] * 2)
def test_a_twist_is_carried_exactly_where_the_yield_criterion_holds(m_x, m_y, m_xy, R_x, R_y):
    k = twisting.twist_split(*np.array([[m_x], [m_y], [m_xy], [R_x], [R_y]], dtype=float))[0]
    carried = m_x + k * abs(m_xy) <= R_x + 1e-6 and m_y + abs(m_xy) / k <= R_y + 1e-6
    assert carried == (m_x <= R_x and m_y <= R_y and (R_x - m_x) * (R_y - m_y) >= m_xy**2)


def test_only_rows_that_no_other_exceeds_are_kept():
    assert sorted(undominated(np.array([(1, 9), (5, 5), (4, 5), (9, 1), (5, 5.0)]))) == [0, 1, 3]


@pytest.mark.parametrize("seed", range(9))
def test_creep_and_shrinkage_agree_with_structuralcodes(seed):
    random, cement = np.random.default_rng(seed), "SNR"[seed % 3]
    concrete = Concrete(random.choice(["C20/25", "C30/37", "C40/50", "C60/75"]))
    RH, h0, t0, t = (round(v, 2) for v in random.uniform((40, 100, 3, 200), (85, 600, 90, 9000)))
    fcm, terms = concrete.fck.value + 8, {k: measured(k, v) for k, v in {"RH": RH, "h0": h0, "t": t}.items()}
    a1, a2, a3 = ec2_2004.alpha_1(fcm), ec2_2004.alpha_2(fcm), ec2_2004.alpha_3(fcm)
    age = ec2_2004.t0_adj(t0, ec2_2004.alpha_cement(cement))
    final = ec2_2004.phi_0(ec2_2004.phi_RH(h0, fcm, RH, a1, a2), ec2_2004.beta_fcm(fcm), ec2_2004.beta_t0(age))
    expected = ec2_2004.phi(final, ec2_2004.beta_c(t0, t, ec2_2004.beta_H(h0, fcm, RH, a3)))
    phi = creep.creep(
        Calculation(), concrete=concrete, profile=PROFILES["en"], t0=measured("t0", t0), cement=cement, **terms
    )
    assert phi.value == pytest.approx(expected, rel=1e-6)

    nominal = ec2_2004.eps_cd_0(4, 0.12, fcm, ec2_2004.beta_RH(RH))
    drying = ec2_2004.eps_cd(ec2_2004.beta_ds(t, 3, h0), ec2_2004.k_h(h0), nominal)
    autogenous = ec2_2004.eps_ca(ec2_2004.beta_as(t), ec2_2004.eps_ca_inf(fcm - 8))
    strain = creep.shrinkage(Calculation(), concrete=concrete, ts=measured("ts", 3), **terms)
    # Ours interpolates in table 3.2, which is rounded to 0.01 ‰; theirs is the formula of annex B behind it.
    assert strain.value == pytest.approx(1000 * float(drying + autogenous), rel=0.04)
