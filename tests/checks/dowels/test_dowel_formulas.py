"""The catalogue's examples and table rules, as numbers."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.materials import Concrete, Steel
from ifcrete.checks.dowels import beam, fitting, forces, resistance, slab, slab_bars
from ifcrete.checks.dowels.catalogue import Dowel
from ifcrete.checks.errors import BadValue, Unverifiable
from ifcrete.checks.term import given
from ifcrete.checks.text import Text
from pytest import approx

C25 = Concrete("C25/30")


def terms(**values):
    number = int | float
    return {
        name: given(name, value, "mm", Text("given")) if isinstance(value, number) and value is not True else value
        for name, value in values.items()
    }


def run(check, size=None, **values):
    return check(Calculation(), **terms(**values), **({"size": Dowel.parse(size)} if size else {}))


def steps(verdict):
    return {step.symbol: step.value for step in verdict.steps}


def edge_beam(stations, length, q=50):
    return forces.EdgeBeam(
        stations, length, [given("q", q, "kN/m", Text("given"))] * (len(stations) + 1), Text("given")
    )


EXAMPLE_SLAB = slab.SlabEdge(**terms(h=280, cover=35, ds=10, hangers=8, gamma_c=1.4), concrete=C25)
EXAMPLE_EDGE = edge_beam(list(range(800, 10_000, 1400)), 10_000)


def test_the_example_edge_has_the_catalogue_reactions_and_moments():
    assert EXAMPLE_EDGE.reactions == approx([82.10, 60.96, 72.58, 68.71, 72.58, 60.96, 82.10], abs=0.006)
    assert min(EXAMPLE_EDGE.moments) == approx(-16.0)
    assert max(peak[1].value for i in range(7) if (peak := EXAMPLE_EDGE.peak(i))) == approx(4.87, abs=0.006)


def test_the_sheet_shows_spans_moments_and_shears_of_the_governing_dowel():
    shown = steps(forces.largest_force(Calculation(), EXAMPLE_EDGE, range(7)))
    expected = {"e_left": 0.8, "l_1": 1.4, "M_1": -16, "V_1,left": -40, "V_1,right": 42.10, "R_1": 82.10, "ΣR": 500}
    assert {symbol: shown[symbol] for symbol in expected} == approx(expected, abs=0.006)


@for_all(st.lists(st.integers(200, 3000), min_size=3, max_size=12))
def test_reactions_agree_with_the_deflection_method(fields):
    stations, length = np.cumsum(fields)[:-1], sum(fields)
    x, L, n = stations / 1000, length / 1000, len(stations)
    # Macaulay: the deflection is zero at every dowel, and forces and moments balance.
    matrix = np.zeros((n + 2, n + 2))
    matrix[:n, :n], matrix[:n, n], matrix[:n, n + 1] = np.maximum(x[:, None] - x, 0) ** 3 / 6, x, 1
    matrix[n, :n], matrix[n + 1, :n] = 1, x
    expected = np.linalg.solve(matrix, [*(50 * x**4 / 24), 50 * L, 50 * L**2 / 2])[:n]
    edge = edge_beam(stations.tolist(), length)
    assert edge.reactions == approx(expected, abs=1e-4)
    assert [edge.reaction(i).value for i in range(n)] == approx(expected, abs=1e-4)


@pytest.mark.parametrize("stations", [[500], [500, 500, 1500]])
def test_one_dowel_or_two_in_one_place_make_no_edge_beam(stations):
    with pytest.raises(Unverifiable):
        edge_beam(stations, 2000)


@pytest.mark.parametrize(
    ("size", "h", "cover", "f", "concrete", "V_Rd"),
    [
        ("124", 280, 35, 30, "C25/30", 101.4),
        ("122", 215, 20, 35, "C20/25", 59.9),
        ("124", 280, 20, 20, "C20/25", 118.7),
        ("124", 280, 35, 20, "C20/25", 106.8),
        ("124", 280, 10, 12, "C20/25", 118.7),
        ("124V", 280, 20, 30, "C25/30", 91.2),
        ("124", 600, 20, 30.5, "C50/60", 77.8),
    ],
)
def test_resistance_is_read_at_the_thinner_row_and_the_wider_column(size, h, cover, f, concrete, V_Rd):
    verdict = run(resistance.dowel_resistance, size, h=h, cover=cover, f=f, concrete=Concrete(concrete), V_Ed=10)
    assert (verdict.status, verdict.capacity) == ("pass", V_Rd)


@pytest.mark.parametrize("case", [{"h": 200, "cover": 35}, {"f": 61}, {"concrete": Concrete("C16/20")}])
def test_outside_the_tables_only_a_load_above_their_nearest_value_is_decided(case):
    values = {"h": 280, "f": 30, "concrete": C25} | case
    assert run(resistance.dowel_resistance, "124", **values, V_Ed=10).status == "not-verified"
    assert run(resistance.dowel_resistance, "124", **values, V_Ed=110).status == "fail"


def test_close_dowels_resist_less_and_the_remedy_names_a_size_that_passes():
    verdict = run(resistance.dowel_resistance, "124", h=280, f=30, concrete=C25, a_D=300, V_Ed=80)
    assert verdict.capacity == approx(0.75 * 101.4)
    assert "HSD-CRET 128" in str(verdict.remedy)


def test_the_example_slab_resists_the_recomputed_shear():
    shown = steps(run(slab.slab_shear, "124", slab=EXAMPLE_SLAB, v_Ed=50, a_D=1400))
    assert [shown[symbol] for symbol in ("d", "b_w", "k", "ρ", "v_Rd,c")] == approx(
        [240, 631, 1.913, 0.00415, 128.7], rel=1e-3
    )
    assert shown["v_min"] * 240 == approx(111.1, abs=0.05)


def test_the_example_slab_needs_the_recomputed_distances():
    assert run(slab.min_spacing, "124", slab=EXAMPLE_SLAB, f=30, a_D=1400).demand == approx(788, abs=0.5)
    assert run(slab.edge_distance, "124", slab=EXAMPLE_SLAB, f=30, a_r=800).demand == approx(394, abs=0.5)
    usual = replace(EXAMPLE_SLAB, gamma_c=slab.GAMMA_C)
    assert run(slab.min_spacing, "124", slab=usual, f=30, a_D=1400).demand == approx(844, abs=0.5)


@pytest.mark.parametrize(("a_D", "status"), [(790, "pass"), (700, "warn"), (630, "fail")])
def test_spacing_below_the_minimum_fails_only_if_the_force_needs_it(a_D, status):
    assert run(slab.min_spacing, "124", slab=EXAMPLE_SLAB, f=30, a_D=a_D, V_Ed=82.1).status == status


def test_the_example_needs_eight_hangers_and_the_recomputed_edge_bars():
    shown = steps(run(slab_bars.hanger_bars, "124", slab=EXAMPLE_SLAB, leg=500, V_Ed=82.1))
    assert (shown["n_req"], shown["l_req"], shown["h_U"]) == (8, 500, 210)
    areas = [run(slab_bars.edge_bars, M=M, h=280, cover=35, fyd=420).demand for M in (16.0, 4.87)]
    assert areas == approx([176, 54], abs=0.5)


def test_the_tabulated_hangers_of_size_140_cannot_carry_its_whole_resistance():
    thick = slab.SlabEdge(**terms(h=500, ds=16, hangers=4), concrete=C25)
    verdict = run(slab_bars.hanger_bars, "140", slab=thick, V_Ed=352.1)
    assert (verdict.status, verdict.capacity) == ("fail", approx(349.7, abs=0.05))


def test_hangers_of_a_weaker_steel_are_outside_the_table():
    assert run(slab_bars.hanger_bars, "124", slab=EXAMPLE_SLAB, steel=Steel("S400", 400)).status == "not-verified"


def test_the_example_beam_has_the_catalogue_resistances():
    assert run(beam.beam_resistance, "134", n=4, f=30, concrete=C25, e=250, vertical_pitch=300).capacity == approx(
        838.4
    )
    assert run(beam.beam_strut, b_w=600, d=760, concrete=C25, gamma_c=1.4).capacity == approx(1978.7, abs=0.05)
    assert run(beam.beam_strut, b_w=600, d=760, concrete=C25).capacity == approx(1846.8, abs=0.05)


@pytest.mark.parametrize(("fyd", "areas"), [(420, [391.6, 446.4, 446.4, 223.2]), (None, [378.3, 431.3, 431.3, 215.6])])
def test_the_example_beam_needs_the_catalogue_areas(fyd, areas):
    bars = beam.BeamBars(**terms(s=150))
    shown = steps(
        run(beam.beam_reinforcement, "134", V_Ed=750, n=4, rows=2, h=800, d=760, concrete=C25, bars=bars, fyd=fyd)
    )
    assert [shown[f"A_{position},req"] for position in (1, 2, 3, 4)] == approx(areas, abs=0.06)


@pytest.mark.parametrize(("size", "travel"), [("122V", 12), ("124V", 13.5), ("128V", 14), ("134V", 20), ("140V", 15.5)])
def test_a_v_sleeve_travels_half_its_play(size, travel):
    assert run(fitting.sleeve_type, size, sideways=5).capacity == travel


@pytest.mark.parametrize(
    ("size", "rating", "f", "pad", "status"),
    [
        ("124", 120, 30, 20, "pass"),
        ("124V", 120, 30, 20, "fail"),
        ("124", 90, 35, 20, "fail"),
        ("124", 90, 60, 50, "pass"),
        ("124", 90, 60, 40, "fail"),
        ("145", 60, 30, 20, "not-verified"),
    ],
)
def test_a_fire_pad_suits_rating_and_width(size, rating, f, pad, status):
    assert run(fitting.fire_pad, size, rating=rating, f=f, pad=pad).status == status


def test_a_size_that_does_not_exist_is_refused():
    with pytest.raises(BadValue, match="122, 124"):
        Dowel.parse("126")
