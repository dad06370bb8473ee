from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.columns import SoundColumn, SoundRound
from ifcrete.fixtures.links import closed_link
from linear_members import alarms, bar, box, passed, reviewed
from reviewing import SHARED, needs_shared, result, results, review

ALL = {
    f"column-{rule}"
    for rule in (
        "bar-diameter",
        "min-steel",
        "max-steel",
        "bar-count",
        "link-diameter",
        "link-spacing",
        "bar-restraint",
    )
}
ROUND = SoundRound("C1", "IfcColumn")
EVERY_150 = list(range(75, 3000, 150))
HEAVY = SoundColumn(size=(300, 300), bar=32, stations=EVERY_150)


def uprights(places, diameter, first, last):
    return bar([(0, 0, first), (0, 0, last)], diameter, [(x, y, 0) for x, y in places])


def starters(column, diameter, last, inwards=None):
    places = [(x - np.sign(x) * (inwards or diameter), y) for x, y in column.bar_places()]
    return uprights(places, diameter, -220, last)


def lapped_half_way(stations):
    column = SoundColumn(without=range(4), stations=stations)
    inner = [(x - 16 * np.sign(x), y) for x, y in column.bar_places()]
    return [column, uprights(column.bar_places(), 16, 30, 1900), uprights(inner, 16, 1100, 3220)]


def cranked(run):
    """Each bar moves 32 mm inwards over `run`, within the floor above."""
    column = SoundColumn(without=range(4))
    paths = (
        [(x, y, 30), (x, y, 2800), (x - 32 * np.sign(x), y, 2800 + run), (x - 32 * np.sign(x), y, 4000)]
        for x, y in column.bar_places()
    )
    return [column, *(bar(path, 16) for path in paths)]


def shaped(profile):
    """The sound column's cage in a body 400 thick, drawn in x and z."""

    def add(model):
        SoundColumn(body=False).add_to(model)
        model.prism("IfcColumn", "C1", profile, 400, (0, 200, 0), z=(0, -1, 0), x=(1, 0, 0))

    return add


def l_column(model):
    model.prism("IfcColumn", "C1", [(0, 0), (700, 0), (700, 250), (250, 250), (250, 700), (0, 700)], 3000)
    places = [(49, 49), (651, 49), (651, 201), (201, 201), (201, 651), (49, 651), (201, 49), (49, 201)]
    uprights(places, 16, 30, 2970)(model)
    offsets = [(0, 0, z) for z in EVERY_150]
    model.bar([(350 + a, 125 + b, 0) for _, a, b in closed_link(316, 91, 8)], 8, offsets=offsets)
    model.bar([(125 + b, 350 + a, 8) for _, a, b in closed_link(316, 91, 8)], 8, offsets=offsets)


def test_a_sound_column_is_measured_as_it_was_built():
    record = reviewed(SoundColumn())
    assert (alarms(record), passed(record)) == ([], ALL)
    expected = {
        "column-min-steel": (320, 804.2),
        "column-max-steel": (804.2, 6400),
        "column-link-spacing": (300, 320),
        "column-link-diameter": (6, 8),
        "column-bar-count": (4, 4),
    }
    for check, numbers in expected.items():
        found = result(record, check)
        assert (found.demand, found.capacity) == pytest.approx(numbers, rel=1e-3), check
    # 804.2 mm² x 434.8 MPa / 0.1
    assert "3497 kN" in result(record, "column-min-steel").message


SOUND = {
    "x7 through three storeys with no links in the floors": [SoundColumn(storeys=3)],
    "without floors": [SoundColumn(floors=False, stations=range(150, 3000, 300))],
    "chamfered": [SoundColumn(chamfer=25)],
    "round with a spiral": [ROUND],
    "L section": [l_column],
    "x6 paired links": [SoundColumn(link_style="paired")],
    "x6 links in two pieces": [SoundColumn(link_style="two-piece")],
    "welded straight cross bars": [SoundColumn(link_style="straight")],
    "middle bars near enough to the corners": [SoundColumn(per_side=(3, 3))],
    "middle bars in cross-ties": [SoundColumn(size=(700, 400), per_side=(3, 2), ties=1)],
    "x1 starters lap with heavy bars": [HEAVY, starters(HEAVY, 32, 1300)],
    "x1 starters stand apart": [replace(HEAVY, size=(290, 290)), uprights([(0, 85), (0, -85), (0, 0)], 32, -220, 1000)],
    "x1 lapped half way up": lapped_half_way(EVERY_150),
    "x8 thin dowels set no link pitch": [SoundColumn(), uprights([(0, 60), (0, -60)], 6, 2500, 3200)],
    "x12 two sets of links interleave": [
        SoundColumn(stations=EVERY_150[::2]),
        bar([(a, b, 0) for _, a, b in closed_link(166, 166, 8)], 8, [(0, 0, z) for z in EVERY_150[1::2]]),
    ],
    "a spiral at the widest pitch": [replace(ROUND, pitch=320, height=3960)],
    "a corbel": [
        shaped([(-200, 0), (200, 0), (200, 2000), (550, 2250), (550, 2500), (200, 2500), (200, 3250), (-200, 3250)])
    ],
    "a taper": [shaped([(-215, 0), (215, 0), (200, 3250), (-200, 3250)])],
    "a slab on the ground asks for no closer links": [
        SoundColumn(stations=[50, 200, 350, 650, 950, 1250, 1550, 1850, 2150, 2450, 2650, 2800, 2950]),
        box("IfcSlab", "Slab on grade", (-2000, -2000, 750), (2000, 2000, 900)),
    ],
    "cut by a wall": [
        SoundColumn(body=False),
        lambda m: m.prism(
            "IfcColumn", "C1", [(-200, -200), (200, -200), (200, 50), (0, 50), (0, 200), (-200, 200)], 3250
        ),
        box("IfcWall", "W1", (0, 50, 0), (1800, 250, 3000)),
    ],
    "a gentle crank": cranked(400),
    "a wall's mesh passes through": [
        SoundColumn(),
        box("IfcWall", "W1", (-1500, -100, 0), (1500, 100, 3000)),
        uprights([(x, y) for x in range(-1400, 1500, 400) for y in (-60, 60)], 6, 30, 2970),
    ],
}


@pytest.mark.parametrize("parts", SOUND.values(), ids=SOUND)
def test_a_correctly_detailed_column_raises_no_alarm(parts):
    record = reviewed(*parts)
    assert alarms(record, "C1") == []
    assert passed(record) >= ALL


DENSE = replace(HEAVY, size=(250, 250), bar=28)
BROKEN = {
    "thin bars": (
        [SoundColumn(size=(200, 200), bar=6, link=6, stations=range(30, 3000, 70))],
        "column-bar-diameter",
        "warn",
    ),
    "light bars": ([SoundColumn(bar=10, pitch=200, end_pitch=100)], "column-min-steel", "fail"),
    "a heavy load": ([SoundColumn(inputs={"axial_kN": 4000.0})], "column-min-steel", "fail"),
    "heavy bars": ([replace(HEAVY, per_side=(3, 2))], "column-max-steel", "fail"),
    "heavy laps": ([DENSE, starters(DENSE, 32, 1300)], "column-max-steel", "fail"),
    "an empty corner": ([SoundColumn(without=[0])], "column-bar-count", "fail"),
    "three bars in a round one": ([replace(ROUND, bars=(3, 25))], "column-bar-count", "fail"),
    "thin links": ([SoundColumn(bar=28, link=6)], "column-link-diameter", "fail"),
    "wide pitch": ([SoundColumn(pitch=350)], "column-link-spacing", "fail"),
    "no closer links at the floors": ([SoundColumn(stations=range(50, 3000, 290))], "column-link-spacing", "fail"),
    "no closer links at a lap": (lapped_half_way(None), "column-link-spacing", "fail"),
    "no links": ([SoundColumn(stations=[])], "column-link-spacing", "fail"),
    "links stop half way": ([SoundColumn(stations=EVERY_150[:10])], "column-link-spacing", "fail"),
    "links stop under an unmodelled beam": (
        [SoundColumn(floors=False, stations=EVERY_150[:-3])],
        "column-link-spacing",
        "not-verified",
    ),
    "a slack spiral": ([replace(ROUND, pitch=350)], "column-link-spacing", "fail"),
    "a steep crank": (cranked(200), "column-bar-crank", "warn"),
    "no cross-tie": ([SoundColumn(size=(700, 400), per_side=(3, 2))], "column-bar-restraint", "fail"),
    "corner bars far inside the links": (
        [SoundColumn(without=range(4)), uprights([(x, y) for x in (-90, 90) for y in (-90, 90)], 16, 30, 3220)],
        "column-bar-restraint",
        "fail",
    ),
    "only starters": (
        [SoundColumn(without=range(4), stations=[]), starters(SoundColumn(), 16, 900)],
        "bars-not-modelled",
        "not-verified",
    ),
}


@pytest.mark.parametrize(("parts", "check", "status"), BROKEN.values(), ids=BROKEN)
def test_a_defect_of_a_column_is_found_once(parts, check, status):
    assert alarms(reviewed(*parts), "C1") == [(check, status)]


def test_a_crank_is_judged_only_where_there_is_one():
    assert result(reviewed(*cranked(400)), "column-bar-crank").capacity == pytest.approx(400 / 12, rel=1e-3)
    assert not results(reviewed(SoundColumn()), "column-bar-crank")


def test_a_spiral_counts_by_its_pitch():
    assert result(reviewed(replace(ROUND, pitch=350)), "column-link-spacing").demand == pytest.approx(350, abs=0.1)


@pytest.mark.parametrize("inputs", [{"construction": "plain"}, {"member_kind": "pile"}], ids=["x11", "x13"])
def test_the_rules_of_columns_do_not_concern(inputs):
    record = reviewed(SoundColumn(bar=6, stations=[], inputs=inputs))
    assert not [r for r in record.results if r.subject_name == "C1"]


@pytest.mark.parametrize(
    ("pile", "expected"),
    [
        (SoundRound(), ["pass"]),
        (SoundRound(bars=(5, 25), diameter=450), ["warn"]),
        (SoundRound(bars=(12, 14)), ["warn"]),
        (SoundRound(bars=(6, 20)), ["warn"]),
        (SoundRound(bars=(12, 16), diameter=900), ["warn"]),
        (SoundRound(bars=(4, 12), inputs={"precast": True}), []),
    ],
    ids=["sound", "few bars", "thin bars", "wide gaps", "light", "precast"],
)
def test_a_bored_pile_has_its_own_minimum(pile, expected):
    assert [(r.check, r.status) for r in reviewed(pile).results] == [("bored-pile-steel", each) for each in expected]


def test_the_plain_pile_of_a_secant_wall_takes_no_bar_from_its_neighbour():
    plain = [lambda model, x=x: model.prism("IfcColumn", "Plain", 600, 4000, (x, 0, 0)) for x in (-450, 450)]
    assert alarms(reviewed(plain[0], ROUND, plain[1])) == []


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (SoundColumn(), []),
        (SoundColumn(bar=14, per_side=(3, 2), pitch=250), [("column-bar-diameter", "warn")]),
        (SoundColumn(size=(480, 480)), [("column-min-steel", "warn")]),
        (SoundColumn(size=(550, 300)), [("bar-max-spacing", "not-verified")]),
        (SoundColumn(size=(550, 550), bar=25), [("bar-max-spacing", "fail")]),
        (SoundColumn(size=(650, 300)), [("bar-max-spacing", "fail")]),
        (SoundColumn(height=8000), [("member-slenderness", "not-verified")]),
        (SoundColumn(height=8000, inputs={"effective_length_mm": 8000.0}), []),
        (SoundColumn(height=8000, inputs={"effective_length_mm": 16000.0}), [("member-slenderness", "fail")]),
    ],
)
def test_the_kazakh_profile_asks_more_of_a_column(column, expected):
    assert (alarms(reviewed(column, profile="kz")), alarms(reviewed(column))) == (expected, [])


@pytest.mark.parametrize(("construction", "limit"), [("reinforced", 120), ("plain", 90)])
def test_slenderness_is_taken_about_the_weak_axis(construction, limit):
    column = SoundColumn(size=(500, 300), inputs={"effective_length_mm": 3000.0, "construction": construction})
    found = result(reviewed(column, profile="kz"), "member-slenderness")
    assert (found.demand, found.capacity) == pytest.approx((3000 / (300 / 12**0.5), limit), rel=1e-3)


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from(["mm", "m", "inch"]), st.sampled_from(["swept", "polyline", "mesh"]))
def test_turning_moving_and_rescaling_a_column_changes_no_verdict(turn, unit, bars):
    options = {"turn": turn, "unit": unit, "bars": bars, "shift": (-3e5, 7e4, 50)}
    record = reviewed(SoundColumn(size=(700, 400), per_side=(3, 2), ties=1, pitch=330), options=options)
    assert alarms(record) == [("column-link-spacing", "fail")]
    assert result(record, "column-link-spacing").demand == pytest.approx(330, abs=0.5)


@needs_shared
def test_the_middle_bars_of_the_crane_footings_pedestals_have_no_ties():
    record = review(SHARED / "models" / "allplan2016-crane-footing.ifc", only="column-*")
    assert alarms(record) == [("column-bar-restraint", "fail")] * 2
