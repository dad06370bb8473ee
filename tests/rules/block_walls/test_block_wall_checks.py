"""For every check a wall that keeps it and one that breaks it, and the remedies put to the test."""

import pytest
from block_walls import alarms, footing, of, reviewed
from ifcrete.fixtures.block_walls import Hole, block_wall
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.rules.packs import installed_packs
from reviewing import review

BARS = {"vertical": (8, 400)}
CELLAR = {"height": 2600, "vertical": (8, 400), "inwards": 6, "dowels": (8, 600)}
FILL = {"fill_height_mm": 1800, "inside_direction_deg": 90, "also": footing}
WINDOW = Hole(1000, 800, 2000, 1200)
LINKED = WINDOW._replace(diameter=12, anchorage=500, links=(200, 2))
CORNER = Hole(3200, 800, 800, 1200, level=370)


def piers(width, **options):
    return {"height": 2600, "holes": [Hole(600, 1000, 1000, 1200), Hole(1600 + width, 1000, 1000, 1200)], **options}


def holed(hole=WINDOW, **changes):
    return {"holes": [hole._replace(**changes)]}


def profile(model, wall):
    model.box("IfcMember", "Lammi lintel profile", (900, 240, 2000), (3100, 340, 2030), material="S355")


def load(q):
    return {"lintel_load_kN_per_m": q}


def windy(N, wind, **more):
    return {"axial_kN_per_m": N, "wind_kN_per_m2": wind, **more}


# The check; the wall and inputs that keep it; what breaks it; and the status then.
CASES = [
    ("module", {}, {"wall": {"height": 2500}}, "warn"),
    ("module", {"wall": holed()}, {"wall": holed(x=1100)}, "warn"),
    ("module", {"wall": holed(width=2004)}, {"wall": holed(width=1980)}, "warn"),
    ("buckling-length", {"wall": {"height": 4000, **BARS}}, {"wall": {"height": 4000}}, "fail"),
    (
        "buckling-length",
        {"wall": {"height": 5000, **BARS}, "wind_kN_per_m2": 0},
        {"wind_kN_per_m2": 0.5},
        "not-verified",
    ),
    ("eccentricity", {"wall": BARS, "eccentricity_mm": 30}, {"wall": {}}, "fail"),
    ("eccentricity", {"wall": BARS, "eccentricity_mm": 35}, {"eccentricity_mm": 36}, "not-verified"),
    ("axial", {"axial_kN_per_m": 285}, {"axial_kN_per_m": 286}, "fail"),
    ("axial", {"axial_kN_per_m": 290, "wall": BARS}, {"wall": {"vertical": (8, 500)}}, "fail"),
    ("axial", {"axial_kN_per_m": 290, "wall": BARS}, {"wall": {"leaves": ()}}, "not-verified"),
    ("axial", {"axial_kN_per_m": 500, "loaded_leaves": "both"}, {"loaded_leaves": "inner"}, "fail"),
    ("axial-wind", windy(265, 0.8), {"axial_kN_per_m": 266}, "fail"),
    ("axial-moment", windy(150, 1.5, least_axial_kN_per_m=60), {"least_axial_kN_per_m": 30}, "fail"),
    ("pier-width", {"wall": piers(400)}, {"wall": piers(200), "small_house": False}, "fail"),
    ("pier-width", {"wall": piers(200), "small_house": True}, {"wall": piers(150)}, "fail"),
    ("pier-axial", {"wall": piers(600), "axial_kN_per_m": 102}, {"axial_kN_per_m": 103}, "fail"),
    ("pier-steel", {"wall": piers(400, pier_bars=1)}, {"wall": piers(600, pier_bars=1)}, "fail"),
    ("basement-fill", {"wall": CELLAR, **FILL}, {"fill_height_mm": 1850}, "fail"),
    ("basement-steel", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"inwards": -6}}, "fail"),
    ("basement-steel", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"vertical_ends": (30, 350)}}, "fail"),
    ("basement-steel", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"leaves": (1,)}}, "fail"),
    ("basement-base", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"dowels": None}}, "fail"),
    ("basement-base", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"dowels": (8, 800)}}, "fail"),
    ("basement-base", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"dowel_lengths": (500, 300)}}, "fail"),
    ("basement-base", {"wall": CELLAR, **FILL}, {"wall": CELLAR | {"vertical": (8, 200)}}, "warn"),
    ("lintel-plain", {"wall": holed(), **load(11)}, load(12), "fail"),
    ("lintel-plain", {"wall": holed(), **load(11)}, {"wall": holed(bars=1)}, "not-verified"),
    ("lintel-plain", {"wall": holed(), "axial_kN_per_m": 11}, {"axial_kN_per_m": 12}, "not-verified"),
    ("lintel-plain", {"wall": holed(x=400, width=3000), **load(1)}, {"wall": holed(x=400, width=3200)}, "not-verified"),
    ("lintel-plain", {"wall": holed() | {"leaves": ()}, **load(11)}, load(30), "not-verified"),
    ("lintel-plain", {"wall": holed() | {"leaves": ()}, **load(11)}, load(31), "fail"),
    ("lintel-links", {"wall": holed(LINKED), **load(30)}, load(31), "fail"),
    ("lintel-cantilever", {"wall": holed(CORNER), **load(17)}, load(18), "fail"),
    ("lintel-profile", {"wall": holed(bars=0), "also": profile, **load(30)}, load(31), "fail"),
    ("lintel-steel", {"wall": holed()}, {"wall": holed(anchorage=250)}, "fail"),
    ("lintel-steel", {"wall": holed()}, {"wall": holed(diameter=8)}, "fail"),
    ("lintel-steel", {"wall": holed()}, {"wall": holed(level=70)}, "fail"),
    ("lintel-steel", {"wall": holed(CORNER)}, {"wall": holed(CORNER, level=30)}, "fail"),
    ("lintel-steel", {"wall": holed(LINKED)}, {"wall": holed(LINKED, links=(300, 2))}, "fail"),
    ("lintel-steel", {"wall": holed(LINKED, diameter=10), **load(11)}, load(20), "fail"),
    ("local-bearing", {"local_load_kN": 97, "local_length_mm": 150}, {"local_load_kN": 300}, "fail"),
    ("min-steel", {}, {"wall": {"horizontal": (8, 600)}}, "fail"),
    ("min-steel", {"wall": BARS, "wind_kN_per_m2": 0.5}, {"wall": {}}, "warn"),
    ("min-steel", {"wall": CELLAR, **FILL}, {"wall": {}}, "fail"),
    ("movement-joint", {"wall": {"length": 15000, "leaves": ()}}, {"wall": {"length": 15200, "leaves": ()}}, "warn"),
    ("fire", {"fire_rating_min": 60}, {"fire_rating_min": 90, "axial_kN_per_m": 10}, "fail"),
    ("fire", {"fire_rating_min": 240, "load_bearing": False}, {"fire_rating_min": 300}, "fail"),
]


@pytest.mark.parametrize(("check", "sound", "change", "status"), CASES, ids=[case[0] for case in CASES])
def test_a_wall_keeps_a_rule_until_it_is_changed(check, sound, change, status):
    only = f"block-{check}"
    assert of(reviewed(only=only, **sound), check).status == "pass"
    assert of(reviewed(only=only, **sound | change), check).status == status


def test_the_cases_cover_all_21_checks():
    (pack,) = (pack for pack in installed_packs() if pack.name == "block-walls")
    assert {rule.id for rule in pack.rules} == {f"block-{case[0]}" for case in CASES} and len(pack.rules) == 21


def test_without_loads_wall_pier_and_lintel_say_what_they_carry_and_by_which_method():
    record = reviewed(wall=piers(600))
    found = [of(record, "axial"), of(record, "pier-axial"), of(record, "lintel-plain", "BW1/L1")]
    assert [(each.status, each.capacity) for each in found] == [
        ("not-verified", pytest.approx(R)) for R in (274, 164.4, 58)
    ]
    assert all("inner leaf" in " ".join(each.notes) and "own safety factors" in " ".join(each.notes) for each in found)
    assert alarms(record) == []


def test_results_on_a_pier_and_a_lintel_point_at_them():
    record = reviewed(wall=piers(600))
    pier, lintel = of(record, "pier-axial"), of(record, "lintel-plain", "BW1/L1")
    assert pier.location.point_mm == (1900, 175, 1600)
    assert lintel.location.point_mm[::2] == (1100, 2400)
    assert {mark.text for mark in lintel.drawing.marks if mark.kind == "dimension"} == {"1000", "400"}


def test_a_wall_without_bars_has_one_result_for_all_its_steel():
    record = reviewed(wall=piers(600, leaves=()))
    (blocked,) = (result for result in record.results if result.check == "bars-not-modelled")
    assert set(blocked.blocks) == {"block-min-steel", "block-pier-steel", "block-lintel-steel"}


def test_wall_beside_a_wide_opening_warns_of_the_load_that_it_gathers():
    found = of(reviewed(wall=holed(), axial_kN_per_m=150), "pier-axial")
    assert (found.status, found.demand, found.capacity) == ("warn", 300, 285)


def test_a_beam_on_the_inner_leaf_gives_the_bearing_its_area():
    def beam(model, wall):
        model.box("IfcBeam", "B", (1000, 234, 2400), (1150, 3000, 2700), material="S355")

    assert of(reviewed(beam), "local-bearing").capacity == pytest.approx(97.2)


@pytest.mark.parametrize(("depth", "pitch", "status"), [(300, 300, "pass"), (220, 300, "warn"), (300, 400, "fail")])
def test_an_upstand_with_loops_stands_for_dowels(depth, pitch, status):
    def upstand(model, wall):
        footing(model, wall)
        model.box("IfcFooting", "Upstand", (0, 350, 0), (4000, 500, 150))
        loop = [(0, 380, -depth), (0, 380, 120), (0, 470, 120), (0, 470, -depth)]
        wall.bars(loop, 8, [(x, 0, 0) for x in range(200, 3900, pitch)])
        wall.bars([(50, 0, 100), (3950, 0, 100)], 8, [(0, 400, 0), (0, 450, 0)])

    assert of(reviewed(wall=CELLAR | {"dowels": None}, **FILL | {"also": upstand}), "basement-base").status == status


@pytest.mark.parametrize(("gap", "crossed", "status"), [(0, False, "warn"), (20, False, "pass"), (20, True, "warn")])
def test_walls_in_line_are_one_run_until_an_open_joint_parts_them(gap, crossed, status):
    model = ModelBuilder()
    first = block_wall(model, length=8000)
    block_wall(model, name="BW2", origin=(8000 + gap, 0, 0), length=8000)
    if crossed:
        first.bars([(7000, 58, 1000), (9000, 58, 1000)], 8, [(0, 0, 0)])
    assert of(review(model, only="block-movement-joint"), "movement-joint", "BW1").status == status


REMEDIES = [
    ("axial", windy(290, 0), "central vertical Ø8 at 400", {"wall": BARS}),
    ("axial", windy(200, 0, eccentricity_mm=20), "an eccentricity of 15 mm", {"eccentricity_mm": 15}),
    ("pier-axial", {"wall": piers(400), "axial_kN_per_m": 90}, "A pier of 600 mm, with 2 Ø10", {"wall": piers(600)}),
    ("lintel-plain", {"wall": holed(), **load(25)}, "2 courses with 2 Ø12", {"wall": holed(LINKED)}),
    (
        "lintel-plain",
        {"wall": holed(x=400, width=1000, height=1400), **load(59)},
        "lowers the opening's head by 200 mm",
        {"wall": holed(LINKED, x=600, width=1000)},
    ),
    (
        "basement-fill",
        {"wall": CELLAR, **FILL, "fill_height_mm": 2300},
        "Ø8 at 200 in each leaf, with dowels Ø10 at 600",
        {"wall": CELLAR | {"vertical": (8, 200), "dowels": (10, 600)}},
    ),
]


@pytest.mark.parametrize(("check", "broken", "remedy", "applied"), REMEDIES, ids=[case[0] for case in REMEDIES])
def test_a_remedy_once_applied_leaves_no_alarm(check, broken, remedy, applied):
    found = [each for each in reviewed(**broken).results if each.check == f"block-{check}" and each.status == "fail"]
    assert remedy in found[0].remedy
    assert alarms(reviewed(**broken | applied)) == []
