"""The plain arithmetic for rectangles gives what the geometry library gives for any shape."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.ifc_bridge.cage.cuts.flanged import flanged_box, flanged_shape
from ifcrete.ifc_bridge.cage.lines.flanges import Flanges, Wings
from ifcrete.ifc_bridge.cage.lines.joining import joined_shapes, stacked_boxes
from ifcrete.ifc_bridge.cage.lines.linear import Linear
from ifcrete.ifc_bridge.cage.lines.outline import Box, Outline
from linear_members import box, built
from reviewing import context_of

seeded = settings(max_examples=40, derandomize=True, deadline=None)
seeds = st.integers(0, 10**6).map(np.random.default_rng)


def any_web(random):
    b, h = random.uniform((150, 300), (600, 900))
    return Box(-b / 2, -h / 2, b / 2, h / 2)


@seeded
@given(seeds, st.booleans())
def test_a_rectangle_measures_as_a_polygon_of_its_shape(random, anticlockwise):
    quick = Outline(shapely.box(*any_web(random), ccw=anticlockwise))
    general = Outline(quick.shape)
    general.__dict__["box"] = None
    points = random.uniform(-400, 400, (60, 2))
    inside = np.r_[[[0, 0]], points[general.holds(points)]]
    assert quick.box
    assert quick.holds(points).tolist() == general.holds(points).tolist()
    for measure in (
        lambda outline: (outline.web_width, outline.web_position, outline.tension_width(top=True), outline.convex),
        lambda outline: (outline.least_inset(inside), outline.radius_of_gyration, outline.perimeter),
        lambda outline: np.array([np.r_[each.point, np.ravel(each.inward), each.away] for each in outline.corners]),
    ):
        assert measure(quick) == pytest.approx(measure(general), abs=1e-6)


def test_a_turned_or_tapered_section_is_no_box():
    assert Outline(shapely.Polygon([(0, 0), (300, 1), (299, 501), (-1, 500)])).box is None
    assert Outline(shapely.Polygon([(0, 0), (300, 0), (320, 500), (-20, 500)])).box is None


@seeded
@given(seeds, st.sampled_from([-80, 0, 1.5, 10]), st.sampled_from([None, 0, 40]))
def test_slabs_deepen_a_beam_as_their_union_does(random, gap, joint):
    web = any_web(random)
    own, window = Outline.of_box(web), web._replace(top=web.top + random.uniform(50, 400))
    sides = [(-3000, 3000)] if joint is None else [(joint, 3000), (-3000, joint)]
    parts = [(Outline.of_box(Box(left, web.top + gap, right, web.top + 200)), window) for left, right in sides]
    assert stacked_boxes(own, parts).shape.symmetric_difference(joined_shapes(own, parts).shape).area < 1e-3


@pytest.mark.parametrize(
    "slabs", [[(0, 3000, 200)], [(-3000, 0, 150), (0, 3000, 200)], [(-3000, -9, 200), (9, 3000, 200)]]
)
def test_slabs_that_leave_a_step_or_a_gap_make_no_rectangle(slabs):
    parts = [(Outline.of_box(Box(left, 500, right, 500 + h)), Box(-150, 0, 150, 900)) for left, right, h in slabs]
    assert stacked_boxes(Outline.of_box(Box(-150, 0, 150, 500)), parts) is None


@seeded
@given(seeds, st.sampled_from([(1, 1), (0, 1), (1, 0)]), st.sampled_from([0, 30]))
def test_wings_on_a_rectangle_make_the_t_that_their_union_does(random, sides, drop):
    web = any_web(random)
    own, faces, effective = Outline.of_box(web), np.array(web[::2]), random.uniform(100, 1500, 2) * sides
    high = np.full(2, round(web.top, 1) - drop)
    wing = Wings(np.zeros(2), 2 * effective, (high - random.uniform(100, 250, 2)).round(1) * sides, high * sides)
    quick, general = flanged_box(own, wing, faces, effective), flanged_shape(own, wing, faces, effective)
    points = random.uniform((-1800, -500), (1800, 500), (200, 2))
    assert quick.shape.tidied == pytest.approx(general.shape.tidied)
    assert quick.holds(points).tolist() == general.holds(points).tolist()


@settings(max_examples=8, derandomize=True, deadline=None)
@given(seeds)
def test_the_wings_of_a_flat_slab_are_those_that_probing_finds(random):
    (left, right), top = random.uniform(600, 4000, 2), random.choice([600, 560, 750])
    model = built(
        box("IfcBeam", "B", (0, -150, 0), (6000, 150, 600)),
        box("IfcBeam", "next", (0, right - 300, 0), (2500, right, 600)),
        box("IfcSlab", "S", (500, random.choice([-left, 0, 150, 170]), top - 200), (6000, right, top)),
        turn=random.uniform(0, 360),
    )
    cage = context_of(model, concrete="C30/37").cage
    index = {member.element.label: index for index, member in enumerate(cage.members)}
    beam, stations = Linear(cage, index["B"]), np.array([-2800.0, -1500, 1500, 2800])
    flanges = Flanges(beam, beam.outline(0))
    probed = flanges.probed_wings(index["S"], stations)
    assert flanges.wings_of_boxes(index["S"], stations) == pytest.approx(probed, abs=1e-4)
