"""Solids against plain arithmetic: each is also given as a union of axis-parallel blocks."""

from itertools import product

import numpy as np
import pytest
import shapely
from bar_meshes import random_turn
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.ifc_bridge.geometry.box import fitted_box
from ifcrete.ifc_bridge.geometry.solid import Solid
from ifcrete.ifc_bridge.geometry.vectors import Frame


def prism(outline, bottom, top):
    outline = shapely.orient_polygons(outline)
    corners = []
    for part in shapely.get_parts(shapely.constrained_delaunay_triangles(outline)):
        flat = shapely.orient_polygons(part).exterior.coords[:3]
        corners += [[(*p, top) for p in flat], [(*p, bottom) for p in flat[::-1]]]
    for ring in (outline.exterior, *outline.interiors):
        for a, b in zip(ring.coords, ring.coords[1:], strict=False):
            corners += [[(*a, bottom), (*b, bottom), (*b, top)], [(*a, bottom), (*b, top), (*a, top)]]
    return Solid(np.reshape(corners, (-1, 3)).astype(float), np.arange(3 * len(corners)).reshape(-1, 3))


HEIGHT = 2000
# Rectangles in plan, and whether they are one shell.
SHAPES = {
    "box": ([(0, 0, 600, 300)], True),
    "L": ([(0, 0, 600, 100), (0, 0, 150, 300)], True),
    "T": ([(0, 200, 600, 300), (200, 0, 400, 300)], True),
    "hole": ([(0, 0, 600, 100), (0, 200, 600, 300), (0, 0, 100, 300), (400, 0, 600, 300)], True),
    "touching": ([(0, 0, 250, 300), (250, 0, 600, 300)], False),
    "overlapping": ([(0, 0, 400, 300), (250, 0, 600, 200)], False),
    "nested": ([(0, 0, 600, 300), (100, 100, 200, 200)], False),
    "apart": ([(0, 0, 250, 300), (270, 0, 600, 300)], False),
}
every_shape = pytest.mark.parametrize("name", SHAPES)
any_pose = given(seed=st.integers(0, 10**6))


class Posed:
    def __init__(self, name, seed):
        self.random = np.random.default_rng(seed)
        rectangles, one_shell = SHAPES[name]
        self.blocks = [((x0, y0, 0), (x1, y1, HEIGHT)) for x0, y0, x1, y1 in rectangles]
        parts = [shapely.box(*rectangle) for rectangle in rectangles]
        self.plan = shapely.union_all(parts)
        solid = Solid.joined([prism(part, 0, HEIGHT) for part in ([self.plan] if one_shell else parts)])
        self.frame = Frame(self.random.uniform(-5e4, 5e4, 3), random_turn(self.random) if seed % 3 else np.eye(3))
        self.solid = Solid(self.frame.world(solid.vertices), solid.triangles)

    def points(self, count):
        return self.random.uniform((-100, -100, -200), (700, 400, HEIGHT + 200), (count, 3))

    def holds(self, points):
        return np.any([((points > low) & (points < high)).all(axis=-1) for low, high in self.blocks], axis=0)


@every_shape
@any_pose
def test_a_point_is_inside_where_any_block_holds_it(name, seed):
    posed = Posed(name, seed)
    points = posed.points(300)
    assert (posed.solid.contains(posed.frame.world(points)) == posed.holds(points)).all()


@every_shape
@any_pose
def test_a_segment_is_clipped_to_its_stretches_inside(name, seed):
    posed = Posed(name, seed)
    starts, ends = posed.points(20), posed.points(20)
    ends[:5, 1:] = starts[:5, 1:]  # as bars run, parallel to faces
    index, enter, leave = posed.solid.clip(posed.frame.world(starts), posed.frame.world(ends))
    shares = (np.arange(1000) + 0.5) / 1000
    inside = posed.holds(starts[:, None] + shares[:, None] * (ends - starts)[:, None])
    assert np.bincount(index, leave - enter, minlength=20) == pytest.approx(inside.mean(axis=1), abs=0.003)
    assert (enter[1:] > leave[:-1])[np.diff(index) == 0].all()


@every_shape
@any_pose
def test_the_section_and_shadow_of_a_prism_are_its_plan(name, seed):
    posed = Posed(name, seed)
    plane = Frame(posed.frame.world(np.array([0, 0, posed.random.uniform(1, HEIGHT - 1)])), posed.frame.axes)
    for outline in (posed.solid.section(plane), posed.solid.shadow(plane)):
        assert outline.symmetric_difference(posed.plan).area < 5
        assert outline.length == pytest.approx(posed.plan.length, abs=0.1)


@every_shape
@any_pose
def test_a_skew_section_is_larger_by_the_secant(name, seed):
    posed = Posed(name, seed)
    normal = np.array([*posed.random.uniform(-1, 1, 2), 1])
    plane = Frame.facing(posed.frame.world(np.array([300, 150, 1000.0])), normal @ posed.frame.axes)
    section, expected = posed.solid.section(plane), posed.plan.area * np.linalg.norm(normal)
    assert section.area == pytest.approx(expected, rel=1e-4)
    assert shapely.get_num_geometries(section) == shapely.get_num_geometries(posed.plan)


def test_a_plane_that_misses_cuts_nothing():
    posed = Posed("L", 1)
    assert posed.solid.section(Frame(posed.frame.world(np.array([0, 0, -5.0])), posed.frame.axes)).is_empty


@pytest.mark.parametrize(("name", "count"), [("box", 6), ("L", 8), ("T", 9), ("hole", 10)])
@any_pose
def test_faces_look_outwards_and_make_up_the_surface(name, count, seed):
    posed = Posed(name, seed)
    faces, surface = posed.solid.faces, 2 * posed.plan.area + HEIGHT * posed.plan.length
    assert len(faces) == count
    assert sum(face.area for face in faces) == pytest.approx(surface)
    assert sum(face.outline.area for face in faces) == pytest.approx(surface)
    assert posed.solid.volume == pytest.approx(posed.plan.area * HEIGHT)
    for face, side in product(faces, (-1, 1)):
        assert posed.holds(posed.frame.local(face.corners[0].mean(axis=0) + side * face.normal)) == (side < 0)


@every_shape
@any_pose
def test_the_fitted_box_turns_with_the_solid(name, seed):
    posed = Posed(name, seed)
    box = fitted_box(posed.solid)
    assert box.size == pytest.approx([HEIGHT, 600, 300])
    assert posed.frame.local(box.frame.origin) == pytest.approx([300, 150, HEIGHT / 2])
    assert np.abs(box.frame.axes @ posed.frame.axes.T) == pytest.approx(np.eye(3)[[2, 0, 1]], abs=1e-6)
    assert np.linalg.det(box.frame.axes) == pytest.approx(1)
