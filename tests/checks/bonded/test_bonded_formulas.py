"""Expected values are cells of the standard's tables, or arithmetic written out here."""

import math

import pytest
from hypothesis import given as generated
from hypothesis import strategies as st
from ifcrete.checks.bonded import bond, drilling, fire, installing, lengths
from ifcrete.checks.bonded.mortars import GUESSED_CELL, Fixing, Mortar
from ifcrete.checks.bonded.names import mortar_name, mortars_in
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.materials import Concrete, Steel
from ifcrete.checks.errors import Unverifiable
from ifcrete.checks.term import measured


def n(value):
    return measured("x", value)


def fixing(ds=16, mortar="FIS EM", method="hammer", guide=False):
    return Fixing(Mortar.parse(mortar), n(ds), method, guide)


def design(concrete="C20/25", force=None, condition="good", steel="B500B", **more):
    force = None if force is None else n(force)
    return bond.Design(Concrete.parse(concrete), Steel.parse(steel), force, condition, **more)


def steps(verdict):
    return {step.symbol: step.value for step in verdict.steps}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("fischer FIS EM 390 S", "FIS EM"),
        ("Ø12 fis-v 360 S", "FIS V"),
        ("FIS_VS LOW SPEED", "FIS VS"),
        ("Вклейка FIS ЕМ", "FIS EM"),
        ("FISSB", "FIS SB"),
        ("FIS EM + Ø16", "FIS EM"),
        ("FIS EM Plus 585 S", "FIS EM Plus"),
        ("FIS EM-PLUS", "FIS EM Plus"),
        ("FISEMPlus", "FIS EM Plus"),
        ("FIS EM+", "FIS EM Plus"),
        ("FIS ЕМ Плюс", "FIS EM Plus"),
        ("FIS V Plus", "FIS V Plus"),
        ("FIS VL 410", "FIS VL"),
        ("FIS SB HIGH SPEED", "FIS SB High Speed"),
        ("Hilti HIT-RE 500 V4", "HIT-RE 500"),
        ("FIS V or FIS EM", "FIS V / FIS EM"),
    ],
)
def test_a_mortar_is_never_read_as_its_neighbour(text, name):
    assert mortar_name(text) == name


def test_other_words_name_no_mortar():
    assert mortars_in(["fischer", "Fissure", "FIS A M12", "Profis V2", "white", "fixed bar"]) == []


@pytest.mark.parametrize(
    ("concrete", "cube", "label"),
    [("B15", 1.6, 2), ("B22.5", 2, 2.7), ("B25", 2.3, 2.7), ("B30", 2.7, 3), ("B40", 3, 3.7), ("C70/85", 4.3, 4.3)],
)
def test_a_b_class_is_a_cube_strength_unless_the_labels_are_asked_for(concrete, cube, label):
    for mapping, expected in (("cube", cube), ("label", label)):
        verdict = bond.bond_strength(Calculation(), fixing=fixing(), design=design(concrete, class_mapping=mapping))
        assert verdict.capacity == pytest.approx(expected)


def test_thick_bars_and_diamond_drilling_cap_the_bond():
    def strength(ds, method, condition="good"):
        return bond.bond_strength(
            Calculation(), fixing=fixing(ds, method=method), design=design("C50/60", condition=condition)
        )

    cases = [(28, "hammer"), (12, "diamond"), (16, "diamond"), (28, "diamond")]
    assert [strength(*case).capacity for case in cases] == [4.0, 4.3, 3.7, 3.0]
    assert strength(16, "diamond", "poor").capacity == pytest.approx(0.7 * 3.7)
    assert GUESSED_CELL in strength(28, "hammer").notes and GUESSED_CELL not in strength(12, "diamond").notes
    with pytest.raises(Unverifiable):
        strength(13, "diamond")


def test_alpha_2_takes_the_hole_for_a_bonded_bar_and_the_bar_for_a_cast_in_one():
    lap = lengths.Lap(n(16), n(30), n(80), c_ci=n(50))
    stated = design(force=60, cast_in_steel=Steel.parse("B500B"))
    found = steps(
        lengths.lap_length(Calculation(), fixing=fixing(), seat=lengths.Seat(n(900), n(50)), lap=lap, design=stated)
    )
    assert (found["α2"], found["α2,ci"]) == pytest.approx((0.775, 0.7))
    assert found["l_0,pi"] == pytest.approx(0.775 * 1.5 * 60000 / (math.pi * 16 * 2.3) + 80 - 50)


def test_diamond_drilling_lengthens_the_least_anchorage_and_a_force_above_yield_fails_the_steel():
    def anchorage(force, method):
        seat = lengths.Seat(n(2000))
        return lengths.anchorage(Calculation(), fixing=fixing(method=method), seat=seat, design=design(force=force))

    assert anchorage(1, "diamond").demand == pytest.approx(1.3 * 0.3 * 4 * 500 / 1.15 / 2.3)
    assert (anchorage(88, "hammer").status, anchorage(88, "hammer").unit) == ("fail", "MPa")


@generated(st.floats(0, 100), st.floats(0, 30), st.floats(100, 800))
def test_more_force_never_turns_a_failed_anchorage_into_a_pass(force, more, depth):
    low, high = (
        lengths.anchorage(Calculation(), fixing=fixing(), seat=lengths.Seat(n(depth), n(45)), design=design(force=each))
        for each in (force, force + more)
    )
    assert low.status.severity <= high.status.severity


@pytest.mark.parametrize(
    ("ds", "method", "guide", "l_v", "c_min"),
    [
        (20, "hammer", False, 500, 60),
        (22, "diamond", False, 500, 70),
        (16, "pneumatic", False, 500, 90),
        (25, "pneumatic", True, 500, 70),
        (32, "hammer", True, 500, 64),
    ],
)
def test_the_drilling_cover_follows_method_diameter_and_guide(ds, method, guide, l_v, c_min):
    verdict = drilling.drilling_cover(Calculation(), fixing=fixing(ds, "FIS EM", method, guide), l_v=n(l_v), c=n(200))
    assert verdict.demand == pytest.approx(c_min)


@pytest.mark.parametrize(
    ("mortar", "ds", "dispenser", "l_v", "status", "l_max"),
    [
        ("FIS EM", 16, "battery", 1500, "pass", 1500),
        ("FIS V", 18, "battery", 1400, "fail", 1300),
        ("FIS EM", 32, "manual", 320, "fail", 0),
        ("FIS EM", 12, None, 1801, "fail", 1800),
        ("FIS SB", 16, "pneumatic-small", 2500, "not-verified", 1400),
        ("FIS SB", 16, None, 3001, "fail", 1400),
    ],
)
def test_a_dispenser_reaches_as_deep_as_its_table_says(mortar, ds, dispenser, l_v, status, l_max):
    verdict = installing.max_depth(Calculation(), fixing=fixing(ds, mortar), l_v=n(l_v), dispenser=dispenser)
    assert (verdict.status, verdict.capacity) == (status, l_max)


def test_fis_sb_from_a_pneumatic_dispenser_warns_in_warm_concrete():
    verdict = installing.max_depth(Calculation(), fixing=fixing(16, "FIS SB"), l_v=n(1200), temperature=n(25))
    assert verdict.status == "warn" and GUESSED_CELL in verdict.notes


@pytest.mark.parametrize(
    ("mortar", "temperature", "wet", "times"),
    [
        ("FIS EM", 10, False, (120, 2400)),
        ("FIS EM", 10.5, True, (30, 2160)),
        ("FIS SB", -15, True, (60, 2160)),
        ("FIS VS", 3, False, (None, 360)),
        ("FIS V", -1, False, None),
    ],
)
def test_a_bands_limit_is_the_colder_bands_and_wet_concrete_cures_twice_as_long(mortar, temperature, wet, times):
    found = installing.curing_times(Calculation(), fixing(16, mortar), n(temperature), wet)
    assert (found and tuple(each and each.value for each in found)) == times


def along(c=80, rating=90, l_v=802, **more):
    sizes = {"l_v": n(l_v), "c": n(c), "rating": n(rating), "c1": n(30), "fire_force": n(10)}
    return fire.fire_parallel(Calculation(), **({"fixing": fixing(), "design": design()} | sizes | more))


def through(l_v=225, rating=90, **more):
    sizes = {"l_v": n(l_v), "rating": n(rating), "fire_force": n(10)}
    return fire.fire_perpendicular(Calculation(), **({"fixing": fixing(), "design": design()} | sizes | more))


def test_a_bar_along_a_heated_face_takes_the_smaller_cover_and_the_longer_fire():
    assert along().capacity == along(c=84, rating=61).capacity == pytest.approx(31.0, abs=0.05)
    assert steps(along(c=300, design=design("C12/15")))["f_bd,fi"] == 1.6
    assert (along(l_v=1400).status, along(l_v=1400).capacity) == ("warn", pytest.approx(1280 * math.pi * 16 * 0.8e-3))
    assert along(c=30).status == "fail"


def test_a_bar_through_a_heated_face_is_interpolated_up_to_the_steels_limit():
    assert (through().capacity, through(l_v=900).capacity) == pytest.approx((44.8, 64.8))
    assert through(l_v=900, design=design(steel="A400")).capacity == pytest.approx(64.8 * 0.8)


@pytest.mark.parametrize(
    "case",
    [
        lambda: along(c=29),
        lambda: along(rating=181),
        lambda: through(l_v=159),
        lambda: through(fixing=fixing(18)),
        lambda: through(fixing=fixing(16, "FIS VS")),
        lambda: through(l_v=500, rating=180, fixing=fixing(32, "FIS SB")),
    ],
)
def test_the_fire_tables_are_never_extrapolated(case):
    with pytest.raises(Unverifiable):
        case()
