"""Slabs and walls per metre, and plain concrete."""

import math

import numpy as np
import pytest
from ifcrete.fixtures.builder import ModelBuilder
from loaded import slab, step, table
from reviewing import result, results, review

MIDDLE = (2000, 1000, 100)
ON_WALL = (2000, 0, 1350)


def judged(model, header, *rows, check="rc-axial-bending", name="S1", **options):
    forces = table(f"element,x_mm,y_mm,z_mm,{header}", *((name, *row) for row in rows))
    return result(review(model, only=check, forces=forces, **options), check)


def bottom_meshed(**options):
    """Example 2: C25/30 and d = 170, here with Ø10 at 200 along X and at 250 along Y."""
    model = ModelBuilder(**options)
    model.box("IfcSlab", "S1", (0, 0, 0), (4000, 3000, 200), material="C25/30")
    model.bar([(30, 0, 30), (3970, 0, 30)], 10, offsets=[(0, y, 0) for y in np.arange(100, 3000, 200)])
    model.bar([(0, 30, 40), (0, 2970, 40)], 10, offsets=[(x, 0, 0) for x in np.arange(125, 4000, 250)])
    return model


def by_hand(pitch, d):
    force = math.pi * 25 * 1000 / pitch * 500 / 1.15
    return force * (d - 99 / 238 * force / (17 / 21 * 1000 * 25 / 1.5)) / 1e6


@pytest.mark.parametrize(("header", "M_Rd"), [("mx", by_hand(200, 170)), ("my", by_hand(250, 160))])
@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "fail")])
def test_each_direction_of_a_slab_has_its_own_bars(header, M_Rd, share, status):
    found = judged(bottom_meshed(), header, (*MIDDLE, share * M_Rd))
    assert (found.status, found.unit, found.capacity) == (status, "kNm/m", pytest.approx(M_Rd, rel=0.002))


def test_a_slab_without_top_bars_fails_in_hogging():
    found = judged(bottom_meshed(), "mx", (*MIDDLE, -15))
    assert (found.status, "hogging" in found.message) == ("fail", True)


@pytest.mark.parametrize(("share", "status"), [(0.97, "pass"), (1.03, "fail")])
def test_a_twisting_moment_takes_what_both_directions_have_to_spare(share, status):
    twist = math.sqrt((by_hand(200, 170) - 20) * (by_hand(250, 160) - 12))
    assert judged(bottom_meshed(), "mx,my,mxy", (*MIDDLE, 20, 12, share * twist)).status == status


def test_a_turned_slab_takes_the_moments_along_its_bars():
    model, (c, s) = bottom_meshed(turn=30), (math.cos(math.pi / 6), 0.5)
    found = judged(model, "mx,my,mxy", (*model.world(MIDDLE), 20 * c * c, 20 * s * s, 20 * c * s))
    assert found.utilisation == pytest.approx(20 / by_hand(200, 170), rel=0.002)


def test_bars_that_stop_short_of_a_point_do_not_count_there():
    model = bottom_meshed()
    model.bar([(1000, 0, 30), (3000, 0, 30)], 10, offsets=[(0, y, 0) for y in np.arange(200, 2900, 200)])
    middle, aside = (judged(model, "mx", (x, 1500, 100, 10)).capacity for x in (2000, 700))
    assert (middle, aside) == pytest.approx((by_hand(100, 170), by_hand(200, 170)), rel=0.002)


def test_a_slab_without_forces_states_its_capacities_per_metre():
    found = result(review(bottom_meshed(), only="member-capacity"), "member-capacity")
    assert (found.unit, found.capacity) == ("kNm/m", pytest.approx(by_hand(200, 170), rel=0.002))
    assert step(found, "M_Rd,y,sag") == pytest.approx(by_hand(250, 160), rel=0.002)


def test_a_heavily_reinforced_slab_warns_of_its_neutral_axis():
    light, heavy = (judged(slab(phi=phi), "mx", (*MIDDLE, 20), check="rc-neutral-axis-depth") for phi in (12, 32))
    assert (light.status, heavy.status) == ("pass", "warn")


def wall(*, reinforced=True, material="C20/25"):
    """Example 13: 150 thick and 2700 high."""
    model, inputs = ModelBuilder(), {} if reinforced else {"construction": "plain"}
    model.box("IfcWall", "W1", (0, -75, 0), (4000, 75, 2700), material=material, inputs=inputs)
    for side in (-1, 1) if reinforced else ():
        model.bar([(0, 35 * side, 30), (0, 35 * side, 2670)], 10, offsets=[(x, 0, 0) for x in range(100, 4000, 200)])
        model.bar([(30, 45 * side, 0), (3970, 45 * side, 0)], 10, offsets=[(0, 0, z) for z in range(50, 2700, 200)])
    return model


def on_wall(check, header, *values, model=None, **options):
    return judged(model or wall(), header, (*ON_WALL, *values), check=check, name="W1", **options)


def test_a_wall_carries_its_least_eccentricity_and_its_bow():
    assert on_wall("rc-axial-bending", "ny", -1000).demand == pytest.approx(20)
    strut = {"braced": True, "effective_length_mm": 2700, "phi_ef": 1}
    light, heavy = (on_wall("rc-second-order", "ny", n, **strut) for n in (-500, -1900))
    # K_r and K_φ are 1 and 1.034; d is 110.
    bow = 1.034 * 500 / 1.15 / (0.45 * 110 * 200_000) * 2700**2 / 10
    assert (light.status, light.demand) == ("pass", pytest.approx(0.5 * (2700 / 400 + bow), rel=0.002))
    assert heavy.status == "fail"


def test_shear_in_a_walls_plane_needs_steel_both_ways_unless_it_is_compressed():
    assert on_wall("rc-tension", "nxy", 300).capacity == pytest.approx(math.pi * 250 * 500 / 1150, rel=0.002)
    assert on_wall("rc-tension", "nxy", 400).status == "fail"
    assert on_wall("rc-tension", "nxy,ny", 400, -800).demand == pytest.approx(400**2 / 800)
    crushed = on_wall("rc-axial-compression", "nxy", 600)
    assert (crushed.status, crushed.demand, crushed.capacity) == ("fail", 8, pytest.approx(0.552 * 20 / 1.5))


PLAIN = {"effective_length_mm": 2700, "long_term_share": 650 / 700, "statically_determinate": False}


@pytest.mark.parametrize(("check", "N_Rd"), [("plain-compression", 939.0), ("plain-wall", 1083.8)])
def test_the_plain_wall_of_example_13(check, N_Rd):
    held, broken = (on_wall(check, "ny", n, model=wall(reinforced=False), **PLAIN) for n in (-700, -1200))
    assert (held.status, held.capacity, broken.status) == ("pass", pytest.approx(N_Rd, rel=0.005), "fail")


def test_a_plain_wall_of_unknown_restraint_is_bounded():
    found = on_wall("plain-compression", "ny", -700, model=wall(reinforced=False))
    assert (found.status, "effective_length_mm" in found.missing) == ("not-verified", True)


@pytest.mark.parametrize(
    ("check", "header", "kept", "broken"),
    [
        ("plain-bending", "my", (2.9,), (3.1,)),
        ("plain-uncracked", "ny,my", (-10, 2), (-10, 4)),
        ("plain-principal-stress", "vy", (70,), (80,)),
    ],
)
def test_plain_concrete_takes_little_tension(check, header, kept, broken):
    found = [on_wall(check, header, *values, model=wall(reinforced=False), **PLAIN) for values in (kept, broken)]
    assert [each.status for each in found] == ["pass", "fail"]


def test_the_table_serves_weak_concrete_only():
    model = wall(reinforced=False, material="C16/20")
    found = [
        on_wall("plain-compression-table", "ny", n, model=model, **PLAIN | {"long_term_share": 0}) for n in (-700, -800)
    ]
    assert [each.status for each in found] == ["pass", "warn"]
    forces = table("element,x_mm,y_mm,z_mm,ny", ("W1", *ON_WALL, -700))
    assert not results(
        review(wall(reinforced=False), only="plain-*", forces=forces, **PLAIN), "plain-compression-table"
    )


def test_a_plain_column_carries_the_area_centred_on_its_load():
    model = ModelBuilder()
    model.box("IfcColumn", "P1", (0, 0, 0), (500, 500, 1500), inputs={"construction": "plain"})
    forces = table("element,position_mm,N_kN,My_kNm,Mz_kNm", ("P1", 700, -1000, 100, 50))
    found = result(
        review(model, only="plain-*", forces=forces, **PLAIN | {"effective_length_mm": 1500}), "plain-compression"
    )
    assert found.capacity == pytest.approx(16 * 300 * 400 / 1000)
