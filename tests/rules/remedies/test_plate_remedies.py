"""Meshes and punching steel that are proposed are built as proposed, and reviewed again."""

import math

import pytest
import shapely
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.slabs import flat_slab, one_way_slab, shear_legs
from ifcrete.fixtures.walls import wall
from loaded import table
from proposals import alarms, passes, proposed
from reviewing import result, review

MESH = "Ø# at # mm as the"
RULES = [
    "slab-min-steel",
    "slab-max-steel",
    "slab-secondary-steel",
    "slab-bar-spacing",
    "slab-support-steel",
    "wall-*",
    "rc-*",
    "crack-*",
]


def checked(build, forces=None, profile="en", **options):
    model = ModelBuilder()
    build(model, **options)
    given = {"exposure": "XC3", "creep_coefficient": 2, "effective_length_mm": 3000, "braced": True}
    return review(model, only=RULES, forces=forces, profile=profile, **given)


def at_mid_span(m, lasting=0):
    states = [("ultimate", m), *([("quasi-permanent", lasting), ("characteristic", lasting)] if lasting else [])]
    rows = [("S1", state, state, 2100, 1500, 100, moment) for state, moment in states]
    return table("element,case,state,x_mm,y_mm,z_mm,mx_kNm_per_m", *rows)


@pytest.mark.parametrize(
    ("check", "layer", "bars", "forces"),
    [
        ("slab-min-steel", "main", (8, 300), None),
        ("slab-bar-spacing", "main", (16, 500), None),
        ("slab-secondary-steel", "secondary", (6, 400), None),
        ("slab-support-steel", "top", (6, 400), None),
        ("rc-axial-bending", "main", (12, 200), at_mid_span(70)),
        ("crack-width", "main", (12, 200), at_mid_span(36, lasting=35)),
    ],
)
def test_a_slab_passes_with_the_proposed_mesh(check, layer, bars, forces):
    record = checked(one_way_slab, forces, **{layer: bars})
    assert check in alarms(record)
    again = checked(one_way_slab, forces, **{layer: tuple(proposed(record, check, MESH))})
    assert passes(again, check) and not alarms(again)


def test_heavier_main_bars_ask_for_a_fifth_as_much_across_them():
    record = checked(one_way_slab, at_mid_span(125))
    phi, pitch = proposed(record, "rc-axial-bending", MESH)
    (across,) = proposed(record, "rc-axial-bending", "The bars across them need # mm²/m")
    assert across == math.ceil(0.2 * 1000 * math.pi * phi**2 / 4 / pitch)


def test_a_slab_that_no_mesh_saves_is_told_so():
    assert result(checked(one_way_slab, at_mid_span(400)), "rc-axial-bending").remedy.startswith("No usual bars")


def on_the_wall(n, m):
    return table("element,case,x_mm,y_mm,z_mm,ny_kN_per_m,my_kNm_per_m", ("W1", "U", 2000, -100, 1500, -n, m))


@pytest.mark.parametrize(
    ("check", "layer", "bars", "forces", "profile"),
    [
        ("wall-vertical-steel", "vertical", (8, 350), None, "en"),
        ("wall-horizontal-steel", "horizontal", (6, 350), None, "en"),
        ("wall-bar-spacing", "vertical", (16, 600), None, "kz"),
        ("rc-second-order", "vertical", (10, 200), on_the_wall(600, 65), "en"),
    ],
)
def test_a_wall_passes_with_the_proposed_meshes(check, layer, bars, forces, profile):
    options = {"horizontal": (12, 200), layer: bars}
    record = checked(wall, forces, profile, **options)
    assert check in alarms(record)
    again = checked(wall, forces, profile, **options | {layer: tuple(proposed(record, check, MESH))})
    assert passes(again, check) and not alarms(again)
    assert forces is None or result(again, check).drawing.axes == ("Moment, kNm/m", "Compression, kN/m")


RINGS = "# rings of # evenly spaced legs Ø#, the first # mm from the column and then # mm apart"


def punched(force, places=(), phi=10, column="C5"):
    model = ModelBuilder()
    slab = flat_slab(model, bay=3000)
    if places:
        shear_legs(slab, places, phi)
    return review(model, only="punching-*", assign=[(f"IfcColumn, Name={column}", {"punching_kN": force})])


def test_an_edge_column_passes_with_the_proposed_open_rings():
    count, legs, phi, first, pitch = proposed(punched(300, column="C2"), "punching-no-links", RINGS)
    places = []
    for distance in (first + n * pitch for n in range(count)):
        ring = shapely.box(-4000, -200, -2800, 200).buffer(distance).exterior
        ring = shapely.line_merge(ring.intersection(shapely.box(-3150, -2000, 0, 2000)))
        places += [ring.interpolate(n / (legs - 1), normalized=True).coords[0] for n in range(legs)]
    assert passes(punched(300, places, phi, "C2"), "punching-links", "punching-layout", "punching-leg-area")


def test_a_flat_slab_passes_with_the_proposed_rings():
    record = punched(force := 700)
    count, legs, phi, first, pitch = proposed(record, "punching-no-links", RINGS)
    rings = [shapely.box(-200, -200, 200, 200).buffer(first + n * pitch).exterior for n in range(count)]
    places = [ring.interpolate(n / legs, normalized=True).coords[0] for ring in rings for n in range(legs)]
    again = punched(force, places, phi)
    assert passes(again, "punching-links", "punching-layout", "punching-leg-area", "punching-max")

    (drawn,) = (mark for mark in result(record, "punching-no-links").drawing.marks if mark.role == "fault")
    # d = 250 - 30 - 16
    assert shapely.LineString(drawn.points).length == pytest.approx(1600 + 4 * math.pi * 204, rel=0.005)


def test_a_force_beyond_the_most_that_a_slab_resists_is_told_that_no_steel_helps():
    assert result(punched(1200), "punching-no-links").remedy.startswith("No punching steel would pass")
