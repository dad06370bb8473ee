"""Joints that look sound bar by bar, or whose drilled member is in doubt."""

import math

import pytest
from bonded_joints import SOUND, extension, on_wall, statuses
from ifcrete.fixtures import bonded
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import result, review


def lapping(ys, force, *, cast_in=range(500, 1600, 200), diameter=12, steel="B500B", depth=500):
    """Ø12 bonded bars in C25/30, 45 mm inside the cast-in ones."""
    model = ModelBuilder()
    model.box("IfcSlab", "Old", (-3000, 0, 0), (0, 2000, 300), material="C25/30", inputs=bonded.MARKED)
    model.box("IfcSlab", "New", (0, 0, 0), (3000, 2000, 300))
    model.bar([(-2970, 0, 50), (-30, 0, 50)], diameter, material=steel, offsets=[(0, y, 0) for y in cast_in])
    inputs = {"mortar": "FIS EM", "bond": "good", "drill_guide": True} | ({"bar_force_kN": force} if force else {})
    bonded.bonded_bars(model, [(y, 95) for y in ys], depth=depth, inputs=inputs)
    return review(model, only="bonded")


@pytest.mark.parametrize(("force", "status"), [(15, "pass"), (23, "not-verified"), (35, "not-verified")])
def test_two_bonded_bars_on_each_cast_in_bar_add_up(force, status):
    # With f_bd 2.7 and α2 0.7 the lap of 470 mm carries 470 / 1.05 × 2.7 × π × 12 = 45.6 kN; the steel 49.2 kN.
    # The gap of 55 mm takes 7 mm of that, which leaves 44.9 kN.
    record = lapping(range(450, 1600, 100), force)
    assert (result(record, "bonded-lap").status, result(record, "bonded-hole-depth").status) == (status, status)
    whole = next(step for step in result(record, "bonded-lap").steps if step.symbol == "N_Ed,ci")
    assert whole.value == pytest.approx(2 * force)


def test_bonded_bars_midway_between_cast_in_ones_do_not_add_up():
    assert result(lapping(range(600, 1500, 200), 35), "bonded-lap").status == "pass"


def test_a_force_spreads_over_the_cast_in_bars_within_reach():
    # Seven bars on five: 1.4 × 25 = 35 kN passes, where 2 × 25 kN would break the steel.
    assert result(lapping(range(550, 1500, 150), 25, cast_in=range(600, 1500, 200)), "bonded-lap").status == "pass"


@pytest.mark.parametrize("weaker", [{"diameter": 10}, {"steel": "A400"}])
def test_a_lap_with_a_weaker_cast_in_bar_needs_the_force(weaker):
    lap = result(lapping([700], None, depth=900, **weaker), "bonded-lap")
    assert (lap.status, lap.missing) == ("not-verified", ("bar_force_kN",))
    assert result(lapping([700], 20, depth=900, **weaker), "bonded-lap").status == "pass"
    assert result(lapping([700], None, depth=900), "bonded-lap").status == "pass"


def test_a_bar_whose_mortar_was_forgotten_is_a_neighbour_and_no_lap():
    model = ModelBuilder()
    bonded.bonded_bars(model, [(1055, 1000)], name="Forgotten", depth=100)
    record, joint = on_wall({"ends_at_support": None}, model=model, ys=(1000,))
    spacing = result(record, "bonded-spacing", joint.bars)
    assert (spacing.status, spacing.capacity, spacing.missing) == ("not-verified", 43, ("mortar",))
    assert "bonded-lap" not in statuses(record)


def test_the_two_legs_of_a_bonded_u_bar_are_two_holes():
    model = ModelBuilder()
    model.bar([(-250, 400, 970), (600, 400, 970), (600, 400, 1025), (-250, 400, 1025)], 12, radius=24, inputs=SOUND)
    spacing = result(on_wall(model=model)[0], "bonded-spacing")
    assert (spacing.status, spacing.demand, spacing.capacity) == ("fail", 48, pytest.approx(43))


@pytest.mark.parametrize(("angle", "status"), [(45, "pass"), (75, "not-verified")])
def test_a_hole_that_grazes_the_face_is_outside_the_method(angle, status):
    model = ModelBuilder()
    x, y = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    model.bar([(-300 * x, 800 - 300 * y, 1000), (600 * x, 800 + 600 * y, 1000)], 12, inputs=SOUND)
    found = statuses(on_wall({"mortar": "none"}, model=model)[0])
    assert {found[check] for check in ("bonded-scope", "bonded-anchorage", "bonded-drilling-cover")} == {status}


@pytest.mark.parametrize(
    ("wall", "depth", "reach"), [(None, 100, 600), ("C25/30", 0, 600), ("Brick", 250, 600), ("Brick", 300, 200)]
)
def test_the_new_member_is_not_taken_for_the_drilled_one(wall, depth, reach):
    model = ModelBuilder()
    if wall:
        model.box("IfcWall", "W1", (-400, 0, 0), (0, 2000, 2000), material=wall, inputs=bonded.MARKED)
    model.box("IfcSlab", "S1", (0, 0, 850), (2000, 2000, 1150))
    bonded.bonded_bars(model, [(1000, 1000)], depth=depth, reach=reach, inputs=SOUND)
    record = review(model, only="bonded")
    assert statuses(record) == {"bonded-scope": "not-verified"}
    assert result(record, "bonded-scope").missing == ("existing",)


def test_a_default_mortar_in_a_frame_with_several_joints_asks_which_member_is_existing():
    model = ModelBuilder()
    bonded.slab_on_wall(model, wall={})
    model.box("IfcBeam", "B1", (2000, 0, 650), (2300, 2000, 1150))
    model.bar([(1200, 500, 1100), (2250, 500, 1100), (2250, 500, 700)], 12)
    record = review(model, only="bonded", mortar="FIS EM")
    assert {(each.check, each.status, each.missing) for each in record.results} == {
        ("bonded-scope", "not-verified", ("existing",))
    }


def test_a_dispenser_that_is_not_allowed_says_so():
    assert (
        "is not allowed for Ø32"
        in result(extension({"dispenser": "manual"}, diameter=32)[0], "bonded-max-depth").message
    )
