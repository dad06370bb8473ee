import math

import ifcopenshell
import numpy as np
import pytest
from bar_meshes import bent, distances, legs_of, length_of, link, random_turn
from hypothesis import given
from hypothesis import strategies as st
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.unit import calculate_unit_scale
from ifcrete.ifc_bridge.geometry.centre_line import from_polyline
from reviewing import SHARED, needs_shared


def flat(*points):
    return np.array([(x, y, 0.0) for x, y in points])


def circle(radius, degrees, pitch=0.0):
    angles = np.radians(degrees)
    return np.c_[radius * np.cos(angles), radius * np.sin(angles), pitch * angles / (2 * math.pi)]


def bend_radii(line):
    assert line.radii.any()
    return line.radii[line.radii > 0]


def test_repeated_and_collinear_points_make_one_leg():
    line = from_polyline(flat((0, 0), (0, 0), (100, 0), (200, 0), (300, 0), (300, 0), (950, 0)), 12)
    assert line.points.tolist() == [[0, 0, 0], [950, 0, 0]]
    assert (line.radii.tolist(), line.error) == ([0], 0)


def test_a_bar_of_no_length_has_no_segment():
    assert len(from_polyline(flat((5, 5), (5, 5)), 12).radii) == 0


@pytest.mark.parametrize(
    "corners",
    [
        pytest.param(flat((0, 0), (500, 0), (500, 500)), id="L"),
        pytest.param(flat((0, 0), (500, 0), (500, 40), (0, 40)), id="U with a short back"),
        pytest.param(flat((0, 0), (500, 0), (560, 12), (1060, 12)), id="crank"),
        pytest.param(flat((0, 250), (433.013, 0), (933.013, 0), (1366.026, 250)), id="trough of equal legs"),
        pytest.param(circle(200, np.arange(0, 361, 90)), id="square link"),
        pytest.param(circle(200, np.arange(0, 361, 45)), id="octagonal link"),
    ],
)
def test_sharp_corners_stay_legs(corners):
    line = from_polyline(corners, 12)
    assert line.points == pytest.approx(corners)
    assert not line.radii.any()
    assert line.error == 0


def test_a_bend_of_one_facet_gets_no_radius_but_may_bulge():
    line = from_polyline(flat((0, 0), (500, 0), (530, 30), (530, 500)), 12)
    assert not line.radii.any()
    assert line.error == pytest.approx(30 * (1 - math.cos(math.pi / 4)))


@pytest.mark.parametrize("step", [2, 10, 22.5, 45])
@pytest.mark.parametrize("hook", [90, 135, 180])
def test_a_faceted_link_has_its_true_legs_and_radius(step, hook):
    bar = link(8, hook, step)
    line = from_polyline(bar.points, 8)
    assert legs_of(line) == pytest.approx(bar.legs, abs=0.05)
    assert bend_radii(line) == pytest.approx(20, abs=0.02)
    assert distances(link(8, hook, 1).points, line.points).max() <= line.error + 1e-6


@pytest.mark.parametrize("corners", [3, 4, 8])
def test_facets_tangent_to_a_bend_give_the_radius_that_they_touch(corners):
    step = 90 / corners
    outside = circle(50 / math.cos(math.radians(step / 2)), (np.arange(corners) + 0.5) * step)
    line = from_polyline(np.vstack([(50, -400, 0), outside, (-300, 50, 0)]), 16)
    assert bend_radii(line) == pytest.approx(50)
    assert legs_of(line) == pytest.approx([400, 300])


@pytest.mark.parametrize("roll", [0, 90, 180])
@pytest.mark.parametrize("between", [(), (8.0,), (25.0,)])
def test_bends_back_to_back_keep_their_own_radii(roll, between):
    bar = bent(300, (30, 90), *between, (48, 90, roll), 200)
    line = from_polyline(bar.points, 12)
    assert bend_radii(line) == pytest.approx([30] * 6 + [48] * 6)
    assert legs_of(line) == pytest.approx(bar.legs)


@pytest.mark.parametrize(("radius", "degrees"), [(250, np.arange(0, 361, 30)), (20_000, np.arange(0, 20, 0.5))])
def test_hoops_and_curved_bars_are_all_chords(radius, degrees):
    assert from_polyline(circle(radius, degrees), 10).radii == pytest.approx(radius)


def test_a_spiral_has_the_radius_of_curvature_of_a_helix():
    line = from_polyline(circle(270, np.arange(3000) * 8.0, pitch=150), 10)
    assert line.radii == pytest.approx(270 + (150 / 2 / math.pi) ** 2 / 270, abs=0.05)


def test_steps_backwards_within_a_spiral_are_no_corners():
    degrees = np.ravel([(start, start + 8, start + 16.3) for start in range(0, 720, 16)])
    assert from_polyline(circle(270, degrees), 8).radii == pytest.approx(270)


def test_a_bend_sampled_at_even_steps_ends_where_it_meets_its_legs():
    around = circle(60, np.degrees(np.arange(3.7, 30 * math.pi, 10) / 60))
    before, after = [(60, 3.7 - 10 * n, 0) for n in range(20, 0, -1)], [(-9.452 - 10 * n, 60, 0) for n in range(20)]
    line = from_polyline(np.vstack([before, around, after]), 16)
    assert bend_radii(line) == pytest.approx(60, abs=0.05)
    assert legs_of(line) == pytest.approx([196.3, 199.45], abs=0.6)


@given(st.integers(0, 10**6), st.sampled_from([5, 10, 15, 30]), st.sampled_from([1, 2]))
def test_rounding_moves_a_radius_by_no_more_than_the_error_allows(seed, step, digits):
    bar = link(12, step=step).moved(random_turn(np.random.default_rng(seed)), 0)
    line = from_polyline(bar.points.round(digits), 12)
    assert len(legs_of(line)) == 6
    assert 2 * np.abs(bend_radii(line) - 30).max() <= 1 + line.error


@needs_shared
@pytest.mark.parametrize("name", ["allplan2016-crane-footing.ifc", "allplan2018-channel-bars.ifc"])
def test_allplan_bends_have_the_inner_radius_that_the_file_states(name):
    file = ifcopenshell.open(SHARED / "models" / name)
    scale, bends = calculate_unit_scale(file) * 1000, 0
    for bar in file.by_type("IfcReinforcingBar"):
        disk = next(
            item
            for item in file.traverse(bar.Representation.Representations[0].Items[0])
            if item.is_a("IfcSweptDiskSolid")
        )
        points = np.array([point.Coordinates for point in disk.Directrix.Points]) * scale
        if len(points) > 2:
            line = from_polyline(points, 2 * disk.Radius * scale)
            inner = get_pset(bar, "Allplan_ReinforcingBar", "Bending diameter")
            assert bend_radii(line) == pytest.approx(inner + disk.Radius * scale, abs=0.3)
            assert legs_of(line).min() > 4  # no facet is left as a leg
            assert length_of(line) == pytest.approx(np.linalg.norm(np.diff(points, axis=0), axis=1).sum(), rel=1e-3)
            bends += 1
    assert bends > 5
