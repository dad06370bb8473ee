"""Beams and columns under forces. Expected moments come from the worked examples, or from `by_hand`."""

import json
import math

import numpy as np
import pytest
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.building import INPUTS, building
from loaded import bars, beam, step, table
from reviewing import failures, result, results, review

FYD = 500 / 1.15
BENDING = ("rc-*", "member-capacity", "moment-redistribution")
STRUT = {"braced": True, "end_restraint": "pinned", "phi_ef": 1.5}


def by_hand(area, b, d, fcd=20.0):
    """A rectangle whose steel yields, under the parabola-rectangle."""
    x = area * FYD / (17 / 21 * b * fcd)
    return area * FYD * (d - 99 / 238 * x) / 1e6


def area(count, phi):
    return count * math.pi * phi**2 / 4


def judged(model, header, *rows, check="rc-axial-bending", **options):
    return result(
        review(model, only=check, forces=table(f"element,case,position_mm,{header}", *rows), **options), check
    )


def column(height=6000, **options):
    """Column K of the examples: 500 along X and 300 along Y."""
    model = ModelBuilder(**options)
    model.box("IfcColumn", "K", (-250, -150, 0), (250, 150, height))
    model.bar([(0, 0, -900), (0, 0, height + 900)], 25, offsets=[(x, y, 0) for x in (-200, 200) for y in (-100, 100)])
    return model


def axes_of_column():
    """The table's names for the moments about the strong and the weak axis."""
    strong = judged(column(), "N_kN,My_kNm", ("K", "", 3000, -1000, 300), profile="kz").capacity > 250
    return ("My_kNm", "Mz_kNm") if strong else ("Mz_kNm", "My_kNm")


def test_example_d3_fails_through_the_command(tmp_path):
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (0, -150, 0), (6000, 150, 800), material="C12/15")
    bars(model, 6000, (-105, -35, 35, 105), 70, 25)
    (tmp_path / "forces.csv").write_text(table("element,position_mm,My_kNm", ("B1", 3000, 500)), encoding="utf-8")
    (tmp_path / "project.toml").write_text('profile = "kz"', encoding="utf-8")
    files = ("--forces", tmp_path / "forces.csv", "--config", tmp_path / "project.toml", "--out", tmp_path / "out")
    run = ifcrete("check", model.write(tmp_path / "beam.ifc"), *files, "--only", "rc-*")
    found = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["results"]
    bending, depth = (next(r for r in found if r["check"] == c) for c in ("rc-axial-bending", "rc-neutral-axis-depth"))
    # The steel does not yield: 17/21·300·6.8·x = 1963.5·700·(730 - x)/x.
    x = max(np.roots([17 / 21 * 300 * 6.8, 1963.5 * 700, -1963.5 * 700 * 730]))
    assert (run.exit_code, bending["status"], depth["status"]) == (1, "fail", "warn")
    assert bending["capacity"] == pytest.approx(17 / 21 * 300 * 6.8 * x * (730 - 99 / 238 * x) / 1e6, rel=0.005)
    assert any("rc-block-resistance gives 404" in note for note in bending["notes"])


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "fail")])
def test_a_beam_holds_up_to_its_resistance(share, status):
    M_Rd = by_hand(area(5, 20), 300, 660)
    found = judged(beam(top=(0, 0)), "My_kNm", ("B1", "A", 1500, 50), ("B1", "B", 3000, share * M_Rd))
    assert (found.status, found.capacity) == (status, pytest.approx(M_Rd, rel=0.001))
    assert "at 3000 mm, case B, sagging" in found.message


def test_hogging_is_carried_by_the_top_bars():
    assert judged(beam(), "My_kNm", ("B1", "", 3000, -100)).status == "fail"
    assert judged(beam(top=(3, 16)), "My_kNm", ("B1", "", 3000, -100)).status == "pass"


def curtailed(end):
    model = beam(bottom=(2, 20), top=(0, 0))
    model.bar([(30, 0, 40), (end, 0, 40)], 20, offsets=[(0, -40, 0), (0, 40, 0)])
    return model


def test_a_bar_counts_in_proportion_as_it_is_anchored():
    none, part, whole = (judged(curtailed(end), "My_kNm", ("B1", "", 3000, 10)).capacity for end in (2900, 3360, 4000))
    assert (none, whole) == pytest.approx([by_hand(area(n, 20), 300, 660) for n in (2, 4)], rel=0.001)
    # l_b,rqd is 725 mm, and a cover of 25 to 30 mm takes 4 to 8 % off it.
    assert part == pytest.approx(by_hand(area(3, 20), 300, 660), rel=0.03)


def test_lapped_bars_count_once():
    model = beam(bottom=(0, 0), top=(0, 0))
    model.bar([(30, 0, 40), (3700, 0, 40)], 20, offsets=[(0, -110, 0), (0, 110, 0)])
    model.bar([(2300, 0, 40), (5970, 0, 40)], 20, offsets=[(0, -90, 0), (0, 90, 0)])
    for position in (2350, 3000, 3650):
        found = judged(model, "My_kNm", ("B1", "", position, 10))
        assert found.capacity == pytest.approx(by_hand(area(2, 20), 300, 660), rel=0.001)


def test_coupled_bars_are_one_bar():
    model = beam(bottom=(0, 0), top=(0, 0))
    for first, last in ((30, 2995), (3005, 5970)):
        model.bar([(first, 0, 40), (last, 0, 40)], 20, offsets=[(0, -110, 0), (0, 110, 0)])
    found = judged(model, "My_kNm", ("B1", "", 3000, 10))
    assert found.capacity == pytest.approx(by_hand(area(2, 20), 300, 660), rel=0.001)


def test_shear_shifts_the_moment_onto_curtailed_bars():
    rows = ("B1", "", 3000, 300, 0), ("B1", "", 4500, 160, -100)
    assert judged(curtailed(4300), "My_kNm,Vz_kN", *rows).status == "not-verified"
    assert judged(curtailed(5970), "My_kNm,Vz_kN", *rows).status == "pass"


def test_a_weaker_bar_gives_its_own_strength():
    model = beam(bottom=(2, 20), top=(0, 0))
    model.bar([(30, 0, 40), (5970, 0, 40)], 20, material="S400")
    found = judged(model, "My_kNm", ("B1", "", 3000, 10))
    assert found.capacity == pytest.approx(by_hand(area(2.8, 20), 300, 660), rel=0.001)


@pytest.mark.parametrize(("precast", "width"), [(False, 300 + 2 * (0.2 * 1850 + 0.1 * 6000)), (True, 300)])
def test_a_slab_cast_with_a_beam_is_its_flange(precast, width):
    model = beam(top=(0, 0))
    model.box("IfcSlab", "S1", (0, -2000, 550), (6000, 2000, 700), inputs={"precast": precast})
    found = judged(model, "My_kNm", ("B1", "", 3000, 10))
    assert found.capacity == pytest.approx(by_hand(area(5, 20), width, 660), rel=0.001)


def test_a_wide_flange_of_the_beam_itself_counts_up_to_its_effective_width():
    model, half = ModelBuilder(), [(150, 0), (150, 450), (2150, 450), (2150, 600)]
    profile = [*half, *((-y, z) for y, z in reversed(half))]
    model.prism("IfcBeam", "B1", profile, 7500, z=(1, 0, 0), x=(0, 1, 0))
    bars(model, 7500, (-105, -35, 35, 105), 70, 32)
    found = judged(model, "My_kNm", ("B1", "", 3750, 10))
    assert step(found, "b_eff") == 2600
    assert found.capacity == pytest.approx(by_hand(area(4, 32), 2600, 530), rel=0.001)


def test_a_box_has_no_concrete_in_its_void():
    model = beam(b=600, bottom=(6, 32), top=(0, 0), inset=50)
    solid = judged(model, "N_kN", ("B1", "", 3000, -10), check="rc-axial-compression").capacity
    model.opening(model.file.by_type("IfcBeam")[0].GlobalId, (-50, -150, 150), (6050, 150, 550))
    hollow = judged(model, "N_kN", ("B1", "", 3000, -10), check="rc-axial-compression").capacity
    assert solid - hollow == pytest.approx(300 * 400 * 20 / 1000, rel=0.001)


def two_spans():
    model = beam(length=12000, bottom=(3, 20), top=(3, 20))
    for x in (200, 6000, 11800):
        model.box("IfcColumn", f"C{x}", (x - 200, -200, -3000), (x + 200, 200, 0))
    return model


def test_a_moment_on_a_supports_centre_line_is_taken_at_its_face():
    M_Rd = judged(two_spans(), "My_kNm", ("B1", "", 5000, -10)).capacity
    found = judged(two_spans(), "My_kNm,Vz_kN", ("B1", "", 6000, -M_Rd - 30, 250))
    assert (found.status, found.demand) == ("pass", pytest.approx(M_Rd + 30 - 250 * 0.2 * (1 - 200 / 5800), rel=0.001))
    assert judged(two_spans(), "My_kNm", ("B1", "", 6000, -M_Rd - 30)).status == "not-verified"
    assert judged(two_spans(), "My_kNm", ("B1", "", 6000, -1.6 * M_Rd)).status == "fail"


def test_a_fixed_end_whose_support_is_not_modelled_neither_passes_nor_fails():
    assert judged(beam(top=(4, 20)), "My_kNm", ("B1", "", 0, -250)).status == "not-verified"


@pytest.mark.parametrize(("moment", "status"), [(100, "pass"), (430, "not-verified"), (900, "fail")])
def test_an_unknown_class_is_bounded(moment, status):
    found = judged(beam(material=None), "My_kNm", ("B1", "", 3000, moment))
    assert (found.status, "concrete" in found.missing) == (status, status == "not-verified")


@pytest.mark.parametrize(("N", "status"), [(700, "pass"), (800, "fail")])
def test_a_tie_is_carried_by_its_bars(N, status):
    found = judged(beam(), "N_kN", ("B1", "", 3000, N), check="rc-tension")
    assert (found.status, found.capacity) == (status, pytest.approx((area(5, 20) + area(2, 12)) * FYD / 1000))


@pytest.mark.parametrize(("delta", "status"), [(0.85, "pass"), (0.65, "fail")])
def test_redistribution_is_limited_by_the_ductility(delta, status):
    rows = [("B1", "", 5700, -100)]
    found = judged(two_spans(), "My_kNm", *rows, check="moment-redistribution", redistribution_ratio=delta)
    assert (found.status, found.demand) == (status, 0.7)


def test_column_k_resists_the_moments_of_the_example():
    strong, weak = axes_of_column()
    for header, M_Rd in ((strong, 320.0), (weak, 174.9)):
        found = judged(column(), f"N_kN,{header}", ("K", "", 3000, -1000, 100), profile="kz")
        assert found.capacity == pytest.approx(M_Rd, rel=0.005)
    both = judged(column(), f"N_kN,{strong},{weak}", ("K", "", 3000, -1000, 150, 80), check="rc-biaxial", profile="kz")
    assert (both.status, both.capacity) == ("pass", pytest.approx(209.9, rel=0.005))
    more = judged(column(), f"N_kN,{strong},{weak}", ("K", "", 3000, -1000, 225, 120), check="rc-biaxial", profile="kz")
    assert more.status == "fail"


def test_the_slender_column_k_has_the_second_order_moment_of_the_example():
    header, rows = f"N_kN,{axes_of_column()[1]}", [("K", "", 0, -1000, 20), ("K", "", 6000, -1000, 40)]
    found = judged(column(), header, *rows, check="rc-second-order", profile="kz", **STRUT)
    assert (found.status, found.demand) == ("pass", pytest.approx(117.8, rel=0.005))
    swaying = judged(column(), header, *rows, check="rc-second-order", end_restraint="cantilever")
    assert swaying.status == "fail"


@pytest.mark.parametrize("check", ["rc-second-order", "rc-slenderness"])
def test_a_column_never_passes_on_assumed_bracing(check):
    found = judged(column(2000), "N_kN", ("K", "", 1000, -300), check=check)
    assert (found.status, found.missing) == ("not-verified", ("effective_length_mm", "braced"))
    assert judged(column(2000), "N_kN", ("K", "", 1000, -300), check=check, **STRUT).status == "pass"


def test_a_column_bent_both_ways_carries_both_bows_together():
    strong, weak = axes_of_column()
    header, row = f"N_kN,{strong},{weak}", ("K", "", 3000, -1000, 150, 50)
    assert judged(column(), header, row, check="rc-second-order", profile="kz", **STRUT).status == "pass"
    assert judged(column(), header, row, check="rc-biaxial", profile="kz", **STRUT).status == "fail"


def test_a_column_just_under_its_squash_load_fails_by_the_least_eccentricity():
    record = review(column(), only=BENDING, forces=table("element,position_mm,N_kN", ("K", 3000, -3700)))
    squash = result(record, "rc-axial-compression")
    assert (squash.status, squash.capacity) == ("pass", pytest.approx(3000 + area(4, 25) * 0.4))
    assert (result(record, "rc-axial-bending").status, result(record, "rc-axial-bending").demand) == ("fail", 74)


def test_forces_on_what_no_check_covers_are_not_verified():
    assert judged(beam(), "My_kNm", ("B1", "", 3000, 10), construction="prestressed").status == "not-verified"
    assert judged(beam(length=1800), "My_kNm", ("B1", "", 900, 10)).status == "not-verified"


def test_a_beam_without_forces_states_its_capacities_in_one_result():
    found = result(review(beam(top=(0, 0)), only="strength"), "member-capacity")
    assert (found.status, found.unit) == ("not-verified", "kNm")
    assert "forces" in found.missing
    assert found.capacity == pytest.approx(by_hand(area(5, 20), 300, 660), rel=0.001)
    assert step(found, "N_Rd") == pytest.approx(300 * 700 * 0.02 + area(5, 20) * 0.4, rel=0.001)
    assert "V_Rd" in found.message


def test_capacities_of_an_unknown_class_say_for_which_they_hold():
    found = result(review(beam(bottom=(2, 20), top=(0, 0), material=None), only=BENDING), "member-capacity")
    assert found.capacity == pytest.approx(by_hand(area(2, 20), 300, 660, fcd=8), rel=0.001)
    assert "C12/15" in found.message
    assert "concrete" in found.missing


def test_the_sound_building_carries_ordinary_forces_with_slab_bars_as_top_steel():
    model = ModelBuilder(turn=33)
    building(model)
    rows = [("B2.1", "U", x, 0, V, M, 0) for x, V, M in ((0, 110, -60), (2300, 0, 120), (4600, -150, -190))]
    rows += [("C1B2", "U", x, -1500, 0, M, M / 2) for x, M in ((0, -20), (3000, 35))]
    forces = table("element,case,position_mm,N_kN,Vz_kN,My_kNm,Mz_kNm", *rows)
    record = review(model, only=BENDING, forces=forces, **INPUTS, **STRUT)
    assert failures(record) == []
    assert {r.status for r in record.results if r.check.startswith("rc-")} == {"pass"}
    assert len(results(record, "rc-axial-bending")) == 2


@settings(max_examples=8)
@given(st.floats(-80, 80), st.integers(-2500, 300), st.integers(10, 500), st.integers(1, 60), st.floats(1.01, 2))
def test_turning_changes_no_verdict_and_more_moment_never_helps(turn, N, My, Mz, more):
    def found(model, factor):
        return judged(model, "N_kN,My_kNm,Mz_kNm", ("B1", "", 3000, N, factor * My, factor * Mz), check="rc-biaxial")

    plain, turned = found(beam(top=(5, 20)), 1), beam(ModelBuilder(turn=turn, unit="m"), top=(5, 20))
    assert found(turned, 1).utilisation == pytest.approx(plain.utilisation, rel=0.001)
    assert found(turned, more).utilisation > plain.utilisation


def test_a_pile_has_the_area_of_its_true_circle_and_is_held_by_the_soil():
    model, ring = ModelBuilder(), np.arange(8) * math.pi / 4
    model.prism("IfcPile", "P1", 300.0, 12000)
    model.bar([(0, 0, 100), (0, 0, 12800)], 20, offsets=[(90 * math.cos(a), 90 * math.sin(a), 0) for a in ring])
    record = review(model, only=BENDING, forces=table("element,position_mm,N_kN,My_kNm", ("P1", 6000, -1000, 30)))
    squash = result(record, "rc-axial-compression")
    assert squash.capacity == pytest.approx(area(1, step(squash, "h")) * 0.02 + area(8, 20) * 0.4, rel=0.01)
    assert (result(record, "rc-axial-bending").status, results(record, "rc-second-order")) == ("pass", [])


def test_a_trace_of_sideways_moment_does_not_weaken_an_edge_beam():
    model = beam()
    model.box("IfcSlab", "S1", (0, -150, 550), (6000, 3000, 700))
    record = review(model, only="rc-*", forces=table("element,position_mm,My_kNm,Mz_kNm", ("B1", 3000, 430, 0.4)))
    assert {each.status for each in record.results if each.subject_name == "B1"} == {"pass"}
