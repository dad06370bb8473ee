import math

import pytest
import shapely
from ifcrete.ifc_bridge.cage.lines.outline import Outline

L_SHAPE = shapely.Polygon([(0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)])
T_SHAPE = shapely.union(shapely.box(-150, 0, 150, 600), shapely.box(-600, 450, 600, 600))


def test_an_l_section_buckles_about_its_diagonal():
    # Two rectangles about the centroid at (220, 220).
    inertia = 600 * 200**3 / 12 + 120_000 * 120**2 + 200 * 400**3 / 12 + 80_000 * 180**2
    product = 120_000 * 80 * -120 + 80_000 * -120 * 180
    assert Outline(L_SHAPE).radius_of_gyration == pytest.approx(math.sqrt((inertia - abs(product)) / 200_000))


def test_a_flange_widens_the_tension_zone_only_on_its_own_side():
    outline = Outline(T_SHAPE)
    assert (outline.web_width, outline.tension_width(top=False), outline.tension_width(top=True)) == (300, 300, 750)


@pytest.mark.parametrize(
    ("shape", "corners"),
    [
        (L_SHAPE, 5),
        (shapely.box(0, 0, 400, 400).buffer(25, join_style="bevel"), 4),
        (shapely.box(0, 0, 400, 400).buffer(40), 4),
        (shapely.box(0, 0, 400, 400).difference(shapely.box(180, 0, 220, 20)), 4),
        (shapely.Point(0, 0).buffer(300), 0),
        (shapely.LineString([(0, 0), (500, 0)]).buffer(150), 0),
    ],
    ids=["L", "chamfered", "rounded", "grooved", "round", "round-ended"],
)
def test_chamfers_and_grooves_make_no_corners(shape, corners):
    assert len(Outline(shape).corners) == corners


def test_a_faceted_circle_has_its_true_area():
    assert Outline(shapely.Point(0, 0).buffer(300, quad_segs=4)).area == pytest.approx(math.pi * 300**2)
