"""Dowels that are proposed are built as proposed, and reviewed again."""

import itertools

import numpy as np
import pytest
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.materials import Concrete
from ifcrete.checks.dowels import slab
from ifcrete.checks.dowels.catalogue import Dowel
from ifcrete.checks.dowels.resistance import in_slab
from ifcrete.checks.dowels.slab_bars import hanger_count, usual_diameter
from ifcrete.checks.term import measured
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import beam_example, slab_example
from joints import checked, row, two_slabs
from proposals import alarms, passes, proposed
from reviewing import result, review

LAYOUT = "# dowels HSD-CRET # at # mm, # mm from each end"
HANGERS = "Each needs # U-bars Ø# per slab, with legs of # mm"
SLAB_CHECKS = [f"dowel-{name}" for name in ("resistance", "min-spacing", "max-spacing", "edge-distance", "hanger-bars")]
# Diameter and length of each size's bar, from the catalogue.
BARS = {122: (22, 302), 124: (24, 341), 128: (28, 388), 134: (34, 450), 140: (40, 520)}


def joint(load, *, opening=0, **options):
    inputs = {"joint_shear_kN_per_m": load, "joint_opening_mm": opening, "cover_mm": 35, "joint_name": "J"}
    return review(slab_example(inputs=inputs, form="bar", **options).model, only="dowels")


def as_proposed(record, load, **options):
    n, size, pitch, end = proposed(record, "dowel-resistance", LAYOUT)
    count, ds, leg = proposed(record, "dowel-resistance", "least steel. " + HANGERS)
    stations = [end + i * pitch for i in range(n)]
    return joint(load, stations=stations, size=size, hanger_count=count, hanger_ds=ds, hanger_leg=leg, **options)


def reactions(stations, length):
    """Under 1 kN/m, by the flexibility of a cantilever whose root is left free: no three-moment equation."""
    x, L = np.array(stations) / 1000, length / 1000
    near, far = np.minimum.outer(x, x), np.maximum.outer(x, x)
    rigid = np.c_[np.ones(len(x)), x]
    system = np.block([[near**2 * (3 * far - near) / 6, rigid], [rigid.T, np.zeros((2, 2))]])
    return np.linalg.solve(system, np.r_[x**2 * (6 * L**2 - 4 * L * x + x**2) / 24, L, L**2 / 2])[: len(x)]


def least_steel_by_brute_force(load, length, h, opening):
    """Every size, number and pitch, against limits that are written out again here."""
    found, thickness, cover, concrete = [], measured("h", h), measured("c", 35), Concrete("C25/30")
    for size, (diameter, bar) in BARS.items():
        dowel = Dowel.parse(str(size))
        f, h_min = measured("f", 30 + opening), dowel.h_min.value
        rated = in_slab(Calculation(), size=dowel, h=thickness, cover=cover, f=f, concrete=concrete)
        if rated.outside:
            continue
        ds = usual_diameter(size=dowel, h=thickness)
        most = hanger_count(size=dowel, h=thickness, ds=ds) + 6
        edge = slab.SlabEdge(h=thickness, concrete=concrete, cover=cover, ds=ds, hangers=most)
        for pitch in range(int(2 * h_min), 5 * h + 1, 10):
            v_Rd = slab.shear_strength(Calculation(), size=dowel, slab=edge, a_D=measured("a", pitch)).value
            least = max(1000 * rated.V_Rd.value / v_Rd, 2 * h_min)
            for n in range(2, length // pitch + 2):
                end = (length - (n - 1) * pitch) / 2
                if load <= v_Rd and pitch + 1 >= least and least / 2 - 1 <= end <= pitch:
                    forces = load * reactions(end + pitch * np.arange(n), length)
                    if forces.min() >= 0 and forces.max() <= rated.V_Rd.value:
                        found.append((n * diameter**2 * bar, n, size))
    return min(found)[1:]


@pytest.mark.parametrize(
    ("load", "length", "h", "opening"),
    [(50, 10_000, 280, 0), (95, 6000, 280, 10), (70, 4400, 240, 25), (120, 7000, 400, 20), (20, 3000, 220, 0)],
)
def test_a_joint_without_dowels_gets_the_layout_with_the_least_steel_and_it_passes(load, length, h, opening):
    shape = {"length": length, "h": h, "opening": opening}
    bare = joint(load, stations=(), bars=False, **shape)
    assert tuple(proposed(bare, "dowel-resistance", LAYOUT)[:2]) == least_steel_by_brute_force(load, length, h, opening)
    built = as_proposed(bare, load, **shape)
    assert passes(built, *SLAB_CHECKS, "dowel-slab-shear", "dowel-forces") and not alarms(built)


def test_a_larger_size_that_leaves_a_warning_gives_way_to_a_layout_that_leaves_none():
    shape = {"length": 4400, "h": 280}
    record = joint(60, stations=(400, 2200, 4000), **shape)
    assert {"dowel-resistance", "dowel-max-spacing"} <= alarms(record)
    remedy = result(record, "dowel-resistance").remedy
    assert "same places" not in remedy and "warning" not in remedy and len(remedy) < 220
    assert not alarms(as_proposed(record, 60, **shape))


def test_an_overloaded_joint_passes_with_the_larger_size_and_with_the_new_layout():
    shape = {"length": 4400, "h": 280}
    record = joint(80, stations=(800, 2200, 3600), **shape)
    assert "dowel-resistance" in alarms(record)
    (size,), (count, ds, leg) = (proposed(record, "dowel-resistance", p) for p in ("HSD-CRET # in the same", HANGERS))
    resized = joint(
        80, stations=(800, 2200, 3600), size=size, hanger_count=count, hanger_ds=ds, hanger_leg=leg, **shape
    )
    assert passes(resized, *SLAB_CHECKS)
    assert not alarms(as_proposed(record, 80, **shape))


def test_too_few_hangers_are_given_the_number_that_also_carries_the_force():
    shape = {"length": 4400, "stations": (600, 1670, 2730, 3800)}
    count, ds, leg = proposed(joint(80, hanger_count=2, **shape), "dowel-hanger-bars", HANGERS)
    assert not alarms(joint(80, hanger_count=count, hanger_ds=ds, hanger_leg=leg, **shape))


def test_a_size_that_does_not_fit_the_slab_is_not_proposed():
    record = joint(75, length=4400, h=230, stations=(800, 2200, 3600), size=124)
    assert "same places" not in result(record, "dowel-resistance").remedy
    assert not alarms(as_proposed(record, 75, length=4400, h=230))


def test_a_slab_that_fails_in_shear_is_told_that_no_dowels_help():
    record = joint(300, stations=(), bars=False)
    assert result(record, "dowel-resistance").remedy.startswith("No dowels would pass, as the slab fails in shear")


def test_a_layout_keeps_clear_of_an_opening_near_the_joint():
    def slabs():
        model = ModelBuilder()
        model.box("IfcSlab", "S1", (-4000, 0, -280), (-10, 5000, 0), inputs={"joint_name": "J"})
        holed = model.box("IfcSlab", "S2", (10, 0, -280), (4000, 5000, 0), inputs={"joint_name": "J"})
        model.opening(holed, (300, 1800, -300), (700, 2000, 20))
        return model

    n, size, pitch, end = proposed(checked(model := slabs()), "dowel-resistance", LAYOUT)
    stations = [end + i * pitch for i in range(n)]
    assert min(np.hypot(max(1800 - y, y - 2000, 0), 290 - 250) for y in stations) > 180
    row(model, stations, size=size)
    assert not alarms(checked(model))


def test_what_is_not_given_is_named_as_a_presumption():
    record = checked(two_slabs(inputs={"joint_name": "J"}), joint_opening_mm=None)
    assert result(record, "dowel-resistance").remedy.endswith("That presumes joint_opening_mm = 0.")


@pytest.mark.parametrize("places", [(), ((0, -150), (0, 150))])
def test_a_beam_s_end_gets_the_lightest_grid_that_passes(places):
    inputs = {"joint_shear_kN": 600, "joint_opening_mm": 0, "cover_mm": 30, "joint_name": "J"}
    record = review(beam_example(places=places, bars=False, form="bar", inputs=inputs).model, only="dowels")
    check = "dowel-beam-resistance" if places else "dowel-resistance"
    _, size, across, high, b, h = proposed(
        record, check, "# dowels HSD-CRET #, # across and # high, each centred in # × #"
    )
    grid = list(itertools.product(b * (np.arange(across) - (across - 1) / 2), h * (np.arange(high) - (high - 1) / 2)))
    built = review(beam_example(places=grid, size=size, bars=False, form="bar", inputs=inputs).model, only="dowels")
    assert passes(built, "dowel-beam-layout", "dowel-beam-resistance", "dowel-beam-strut")


def test_the_joint_is_drawn_with_each_reaction_and_only_the_overloaded_dowels_at_fault():
    model = two_slabs()
    row(model)
    found = result(checked(model, joint_shear_kN_per_m=65), "dowel-resistance")
    arrows = [mark for mark in found.drawing.marks if mark.kind == "arrow"]
    expected = 65 * reactions(range(800, 10_000, 1400), 10_000)
    assert [mark.points[1][1] for mark in arrows] == pytest.approx(expected, abs=0.06)
    assert [mark.role for mark in arrows] == ["fault", *["load"] * 5, "fault"]
    assert {mark.points[0][1] for mark in found.drawing.marks if mark.role == "limit"} == {found.capacity}
    assert result(checked(model), "dowel-resistance").drawing is not None
