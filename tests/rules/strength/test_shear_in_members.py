"""Shear and torsion in modelled beams and columns. The usual beam is 300 x 600 with d = 550 and Ø8 links at 200."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.beams import SoundBeam
from ifcrete.fixtures.columns import SoundColumn, SoundRound
from ifcrete.rules.detailing.subjects import members
from ifcrete.rules.strength.shear_capacity import shear_capacity
from linear_members import bar, box, built
from reviewing import context_of, result, results, review

RULES = ["shear-*", "torsion-*"]
LEGS, FYD = 2 * math.pi * 16, 500 / 1.15
BEAM = SoundBeam()


def truss(pitch, d=550, legs=LEGS):
    return legs / pitch * 0.9 * d * FYD * 2.5 / 1000


def table(*rows, name="B1", columns="Vz_kN,My_kNm"):
    return f"element,position_mm,{columns}\n" + "".join(f"{name},{','.join(map(str, row))}\n" for row in rows)


def uniform(p, stations=11):
    """From centre to centre of the usual beam's supports."""
    return table(
        *((200 + x * 1000, p * (3.2 - x), p * x * (6.4 - x) / 2) for x in np.linspace(0, 6.4, stations).round(4))
    )


def checked(*parts, forces, options=None, **more):
    return review(built(*parts, **options or {}), only=RULES, forces=forces, **more)


def outcomes(record):
    return {each.check: each.status.value for each in record.results if each.check.startswith(("shear", "torsion"))}


def step(found, symbol):
    return next(each.value for each in found.steps if each.symbol == symbol)


def test_example_19_fails_through_the_command_with_its_adopted_links(tmp_path):
    stations = np.arange(80, 7963, 300).tolist()
    beam = SoundBeam(span=7963, depth=490, cover=27.5, link=10, bottom=(2, 25), stations=stations)
    rows = [(400 + x, 258 - 0.0648 * x, (258 - 0.0324 * x) * x / 1000) for x in np.linspace(0, 7963, 9).round()]
    (tmp_path / "forces.csv").write_text(table(*rows), encoding="utf-8")
    (tmp_path / "project.toml").write_text('profile = "kz"', encoding="utf-8")
    model = built(beam).write(tmp_path / "beam.ifc")
    options = ["--out", tmp_path / "out", "--forces", tmp_path / "forces.csv", "--config", tmp_path / "project.toml"]
    assert ifcrete("check", model, *options, "--only", "shear-links").exit_code == 1
    written = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["results"]
    [found] = (each for each in written if each["check"] == "shear-links")
    assert (found["demand"], found["capacity"]) == pytest.approx((229.5, 180.3), rel=0.005)


@pytest.mark.parametrize("stations", [3, 11, 65])
def test_shear_on_a_support_centre_line_is_taken_d_from_the_face(stations):
    found = result(checked(BEAM, forces=uniform(105, stations)), "shear-links")
    assert truss(200) < 105 * 3.2
    assert (found.status, found.demand, found.capacity) == (
        "pass",
        pytest.approx(105 * 2.45),
        pytest.approx(truss(200), rel=0.002),
    )


def test_a_line_load_gives_the_same_shear_as_its_table():
    found = result(checked(replace(BEAM, inputs={"line_load_kN_per_m": 105}), forces=None), "shear-links")
    assert found.demand == pytest.approx(105 * 2.45)


def test_a_load_that_is_not_on_top_gets_no_relief_near_the_support():
    found = result(checked(BEAM, forces=uniform(105), top_loaded=False), "shear-links")
    assert (found.status, found.demand) == ("fail", pytest.approx(105 * 3.0))


def test_one_shear_on_a_centre_line_that_may_be_less_at_d_is_not_verified():
    assert outcomes(checked(BEAM, forces=table((200, 300, 0)))) == {"shear-links": "not-verified"}
    assert outcomes(checked(BEAM, forces=table((200, 400, 0)))) == {"shear-links": "fail"}


def test_a_light_shear_needs_no_links():
    found = result(checked(BEAM, forces=table((3400, 50, 100))), "shear-no-links")
    k, rho = 1 + math.sqrt(200 / 550), 3 * math.pi * 100 / (300 * 550)
    assert (found.status, found.capacity) == ("pass", pytest.approx(0.12 * k * (100 * rho * 30) ** (1 / 3) * 165))


def test_hogging_counts_the_top_bars():
    found = result(checked(BEAM, forces=table((3400, 50, -30))), "shear-no-links")
    assert step(found, "A_sl") == pytest.approx(2 * math.pi * 64, rel=1e-3)


def test_bars_that_stop_near_the_section_count_in_proportion():
    short = bar([(2200, 45, 50), (5000, 45, 50)], 20)
    at = [
        step(result(checked(BEAM, short, forces=table((400 + x, 50, 280))), "shear-no-links"), "A_sl")
        for x in (2500, 2950, 3600)
    ]
    assert at[0] == pytest.approx(942.5, rel=1e-3)
    assert at[0] + 30 < at[1] < at[2] - 30
    assert at[2] == pytest.approx(1256.6, rel=1e-3)


def test_bars_at_a_simple_support_need_anchoring_only_for_their_stress():
    found = [result(checked(BEAM, forces=table((950, 40, M))), "shear-no-links") for M in (30, 200)]
    assert step(found[0], "A_sl") == pytest.approx(942.5, rel=1e-3)
    assert step(found[1], "A_sl") < 600


def test_straight_cross_bars_count_only_if_welded():
    beam, forces = replace(BEAM, link_style="straight"), table((3400, 200, 100))
    assert outcomes(checked(beam, forces=forces)) == {"shear-no-links": "not-verified"}
    assert outcomes(checked(beam, forces=forces, welded=True)) == {"shear-links": "pass"}


def test_a_beam_without_links_fails_beyond_its_concrete():
    assert outcomes(checked(replace(BEAM, stations=[]), forces=uniform(60))) == {"shear-no-links": "fail"}


ZONED = replace(BEAM, stations=[*range(50, 1500, 100), *range(1800, 4300, 400), *range(4550, 6000, 100)])


def test_a_sparse_zone_between_the_rows_of_the_table_is_found():
    rows = (200, 200, 0), (3400, 200, 640), (3400, -200, 640), (6600, -200, 0)
    found = result(checked(ZONED, forces=table(*rows)), "shear-links")
    assert (found.status, found.demand, found.capacity) == ("fail", 200, pytest.approx(truss(400), rel=0.002))
    assert 1500 < found.location.point_mm[0] < 4500


def test_links_sized_for_the_least_shear_of_their_length_need_load_on_top():
    statuses = [
        result(checked(ZONED, forces=uniform(150), **top), "shear-links").status for top in ({}, {"top_loaded": True})
    ]
    assert statuses == ["not-verified", "pass"]


def test_a_length_without_links_has_only_its_concrete():
    gapped = replace(BEAM, stations=[*range(50, 1500, 100), *range(4550, 6000, 100)])
    assert outcomes(checked(gapped, forces=table((3400, 120, 100)))) == {"shear-no-links": "fail"}


def test_inner_ties_and_sloping_links_add_their_share():
    forces = table((3400, 200, 100))
    assert result(checked(replace(BEAM, ties=1), forces=forces), "shear-links").capacity == pytest.approx(
        1.5 * truss(200), rel=0.02
    )
    sloping = replace(BEAM, link_degrees=60, stations=range(300, 5800, 200))
    rising, falling = (result(checked(sloping, forces=table((x, 200, 100))), "shear-links") for x in (5000, 1800))
    assert rising.capacity == pytest.approx(truss(200) * (2.5 + 0.5774) * 0.866 / 2.5, rel=0.002)
    assert falling.status == "not-verified"


def test_bent_up_bars_help_the_links():
    bent = bar([(-300, 0, 550), (400, 0, 550), (900, 0, 50), (3000, 0, 50)], 20)
    forces = table((1050, 330, 150))
    assert [result(checked(BEAM, *more, forces=forces), "shear-links").status for more in ((), (bent,))] == [
        "fail",
        "pass",
    ]


def test_each_span_takes_its_own_side_of_an_inner_support():
    stations = [*range(50, 6000, 100), *range(6450, 12400, 300)]
    beam = replace(BEAM, spans=2, stations=stations)
    rows = (3400, 0, 200), (6600, -500, -300), (6600, 150, -300), (9800, 0, 50)
    assert outcomes(checked(beam, forces=table(*rows)))["shear-links"] == "pass"


def test_a_beam_cut_by_its_slab_keeps_its_depth():
    found = result(
        checked(replace(BEAM, slab="cutting", body="per-span"), forces=table((3000, 200, 100))), "shear-links"
    )
    assert found.capacity == pytest.approx(truss(200), rel=0.002)


def near_load(V):
    return table((200, V, 0), (950, V, 0.75 * V), (950, 30, 0.75 * V), (3400, 30, 90), (6600, -50, 0))


def test_a_load_near_a_support_is_carried_by_the_links_before_it():
    hooked = [bar([(-340, y, 400), (-340, y, 50), (6340, y, 50), (6340, y, 400)], 16) for y in (-90, 90)]
    beam = replace(BEAM, bottom=(0, 20), stations=[120, 200, 280, 360, 440, *range(700, 6000, 300)])
    record = checked(beam, *hooked, forces=near_load(400))
    found = result(record, "shear-near-support")
    assert (found.demand, found.capacity) == pytest.approx((400 - 370 / 2, 5 * LEGS * FYD / 1000), rel=0.002)
    assert set(outcomes(record).values()) == {"pass"}
    assert outcomes(checked(beam, *hooked, forces=near_load(600)))["shear-near-support"] == "fail"


def test_a_load_within_d_of_the_support_is_not_lost():
    rows = (200, 700, 0), (600, 690, 280), (1200, 60, 400), (3400, 10, 300), (6600, -70, 0)
    assert result(checked(BEAM, forces=table(*rows)), "shear-links").status != "pass"


def test_the_kazakh_pitch_tightens_with_the_shear():
    beam = replace(BEAM, link=12, ties=1, cover=28, pitch=250)
    found = [
        outcomes(checked(beam, forces=table((3400, V, 100)), profile="kz"))["shear-link-limits"] for V in (300, 500)
    ]
    assert found == ["pass", "fail"]


def test_the_kazakh_least_ratio_holds_under_a_light_shear_too():
    found = result(checked(replace(BEAM, link=6), forces=table((3400, 20, 10)), profile="kz"), "shear-link-limits")
    assert (found.status, found.demand) == ("fail", 0.0011)


def test_an_unknown_concrete_is_bounded():
    beam = replace(BEAM, material=None, link=12, cover=28, pitch=100)
    found = [result(checked(beam, forces=table((3400, V, 100))), "shear-links") for V in (200, 600, 1500)]
    assert [(each.status, each.missing) for each in found] == [
        ("pass", ()),
        ("not-verified", ("concrete",)),
        ("fail", ()),
    ]


def test_an_opening_in_the_web_is_not_verified():
    model = built()
    model.opening(BEAM.add_to(model)[0], (1080, -200, 200), (1220, 200, 400))
    assert result(review(model, only=RULES, forces=uniform(50)), "shear-links").status == "not-verified"


def test_a_column_is_checked_in_both_directions():
    column, by_direction = SoundColumn(size=(300, 600), pitch=150), []
    for shears in ((200, 0), (0, 200)):
        forces = table((1500, *shears), name="C1", columns="Vy_kN,Vz_kN")
        by_direction.append(result(checked(column, forces=forces), "shear-links").capacity)
    assert by_direction == pytest.approx([truss(150, 254), truss(150, 554)], rel=0.02)


def test_shears_that_hold_alone_but_not_together_warn():
    forces = table((1500, 200, 200), name="C1", columns="Vy_kN,Vz_kN")
    assert outcomes(checked(SoundColumn(pitch=150), forces=forces)) == {"shear-links": "warn"}


@pytest.mark.parametrize(("profile", "N", "gain"), [("en", -480, 0.45), ("kz", -480, 0), ("kz", 160, -0.15)])
def test_axial_force_moves_the_resistance_of_a_column(profile, N, gain):
    found = [
        result(
            checked(SoundColumn(), forces=table((1500, n, 20), name="C1", columns="N_kN,Vz_kN"), profile=profile),
            "shear-no-links",
        )
        for n in (0, N)
    ]
    assert step(found[1], "v_Rd,c") - step(found[0], "v_Rd,c") == pytest.approx(gain, abs=1e-6)


def test_a_round_pile_takes_the_resultant_on_its_spiral():
    found = result(
        checked(SoundRound(), forces=table((2000, 120, 160), name="P1", columns="Vy_kN,Vz_kN")), "shear-links"
    )
    assert (found.demand, step(found, "A_sw")) == pytest.approx((200, math.pi / 4 * LEGS), rel=0.002)


def twisted(T, V=50, M=50):
    return table((3400, V, M, T), columns="Vz_kN,My_kNm,T_kNm")


@pytest.mark.parametrize("profile", ["en", "kz"])
@pytest.mark.parametrize(
    ("T", "expected"),
    [
        (2, {"torsion-threshold": "pass"}),
        (20, {"torsion-strut": "pass", "torsion-steel": "pass"}),
        (55, {"torsion-strut": "pass", "torsion-steel": "fail"}),
        (130, {"torsion-strut": "fail", "torsion-steel": "fail"}),
    ],
)
def test_torsion_calls_on_ever_more_of_the_section(profile, T, expected):
    found = outcomes(checked(replace(BEAM, pitch=150), forces=twisted(T), profile=profile))
    assert {check: status for check, status in found.items() if "torsion" in check} == expected


def test_torsion_steel_follows_the_tube():
    found = result(checked(BEAM, forces=twisted(20)), "torsion-steel")
    A_k, cot = 200 * 500, step(found, "cot θ")
    assert step(found, "a_t,req") == pytest.approx(1000 * (20e6 / (2 * A_k) + 50e3 / 495 / 2) / (FYD * cot), rel=0.002)
    assert step(found, "a_t") == pytest.approx(1000 * LEGS / 2 / 200, rel=0.01)


def test_open_links_and_bars_that_bending_needs_carry_no_torsion():
    assert outcomes(checked(replace(BEAM, link_style="open"), forces=twisted(20)))["torsion-steel"] == "fail"
    assert outcomes(checked(BEAM, forces=twisted(20, M=220)))["torsion-steel"] == "fail"


def test_torsion_that_is_stated_not_to_be_designed_for_does_not_fail():
    assert outcomes(checked(BEAM, forces=twisted(55), torsion=False))["torsion-steel"] == "not-verified"


def test_a_box_adds_its_two_webs_and_is_no_thicker_than_its_wall():
    model = built()
    model.opening(replace(BEAM, width=600, depth=800).add_to(model)[0], (-500, -190, 110), (7000, 190, 690))
    found = result(review(model, only=RULES, forces=twisted(60)), "torsion-strut")
    assert [step(found, symbol) for symbol in ("t_ef", "A_k", "b_w")] == pytest.approx([110, 490 * 690, 220])


def test_without_forces_no_rule_gives_a_result_of_its_own():
    assert outcomes(checked(BEAM, forces=None)) == {}


def test_the_capacity_without_forces_is_that_of_the_weakest_zone():
    found = {each.name: shear_capacity(each) for each in members(context_of(built(ZONED)))}
    assert found["B1"].capacity == pytest.approx(truss(400), rel=0.002)
    assert found["C1"] is None


@settings(max_examples=6, deadline=None, derandomize=True)
@given(turn=st.floats(0, 360), unit=st.sampled_from(["m", "inch"]), p=st.floats(20, 260))
def test_turning_changes_no_verdict_and_more_load_brings_no_pass(turn, unit, p):
    options = {"turn": turn, "unit": unit, "shift": (5e5, -2e5, 100)}
    plain, turned = (results(checked(ZONED, forces=uniform(p), options=each), "shear-links") for each in ({}, options))
    assert [(r.status, r.utilisation) for r in turned] == [
        (r.status, pytest.approx(r.utilisation, rel=0.002)) for r in plain
    ]
    heavier = result(checked(ZONED, forces=uniform(1.3 * p)), "shear-links")
    assert heavier.status.severity >= plain[0].status.severity


def test_a_stray_support_does_not_hide_the_shear():
    wall = box("IfcWall", "W", (2900, -1000, -2000), (3100, 1000, 0))
    assert outcomes(checked(BEAM, wall, forces=table((3400, 900, 0))))["shear-links"] == "fail"
