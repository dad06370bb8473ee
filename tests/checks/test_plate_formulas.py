import math

import pytest
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete import flat_slabs, slabs, ties, walls
from ifcrete.checks.concrete.materials import Concrete, Steel
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.term import measured
from ifcrete.rules.calculator import targets
from ifcrete.rules.packs import installed_packs
from structuralcodes.codes.ec2_2004 import VRdc

B500, C30 = Steel("B500"), Concrete("C30/37")


def run(check, **values):
    terms = {k: measured(k, v) if type(v) in (int, float) else v for k, v in values.items()}
    return check(Calculation(), **terms)


@pytest.mark.parametrize(("concrete", "needed"), [("C25/30", 229.8), ("C20/25", 221.0)])
def test_a_slab_of_depth_170_needs_the_worked_minimum(concrete, needed):
    verdict = run(slabs.min_steel, A_s=300, d=170, concrete=Concrete(concrete), steel=B500)
    assert verdict.demand == pytest.approx(needed, abs=0.05)


def test_a_punching_leg_at_150_by_300_needs_the_worked_area():
    verdict = run(flat_slabs.punching_leg_area, A_sw=28.3, s_r=150, s_t=300, concrete=C30, steel=B500)
    assert (verdict.status, verdict.demand) == ("pass", pytest.approx(26.3, abs=0.05))


def test_a_200_wall_with_1508_vertical_needs_400_and_377():
    assert run(walls.vertical_steel, A_sv=1508, t=200).demand == 400
    assert run(walls.horizontal_steel, A_sh=400, A_sv=1508, t=200).demand == 377


@pytest.mark.parametrize(
    ("h", "profile", "secondary", "peak", "limit"),
    [
        (120, "en", False, False, 360),
        (200, "en", False, False, 400),
        (120, "en", True, False, 420),
        (200, "en", True, False, 450),
        (200, "kz", True, False, 400),
        (120, "en", False, True, 240),
        (200, "en", False, True, 250),
        (200, "en", True, True, 400),
    ],
)
def test_the_pitch_of_slab_bars_follows_thickness_role_and_profile(h, profile, secondary, peak, limit):
    verdict = run(slabs.bar_spacing, s=100, h=h, profile=PROFILES[profile], secondary=secondary, peak_moment=peak)
    assert verdict.capacity == limit


def test_the_last_perimeter_comes_within_one_and_a_half_d_of_u_out():
    resistance = VRdc(fck=30, d=200, Asl=2000, bw=1000, NEd=0, Ac=1, fcd=20) / 1000
    needed = (1.15 * 900e3 / resistance - 1600) / (2 * math.pi) - 300
    verdict = run(flat_slabs.punching_extent, last=400, d=200, u_0=1600, rho_l=1, V_Ed=900, concrete=C30)
    assert (verdict.status, verdict.demand) == ("fail", pytest.approx(needed))


@pytest.mark.parametrize(
    ("check", "values", "force"),
    [
        (ties.peripheral, {"l": 5000}, 70),
        (ties.peripheral, {"l": 9000}, 90),
        (ties.internal, {"width": 3000}, 60),
        (ties.internal, {"width": 3000, "grouped": True}, 70),
        (ties.facade, {"length": 9000}, 180),
        (ties.facade, {"length": 9000, "column": True}, 150),
    ],
)
def test_tie_forces_have_their_floors_and_ceilings(check, values, force):
    verdict = run(check, A_s=100, steel=B500, **values)
    assert (verdict.status, verdict.demand, verdict.capacity) == ("warn", force, 50)


def test_every_plate_check_can_be_typed_into_calc():
    ours = [t for name, t in targets(installed_packs()).items() if name.startswith(("slab-", "flat-", "wall-", "tie-"))]
    assert len(ours) == 19
    assert all(target.keys() for target in ours)
