import math

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from bar_meshes import bent, distances, legs_of, length_of, link, mesh_of, random_turn, square_rings, together, unwelded
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcopenshell.util.unit import calculate_unit_scale
from ifcrete.fixtures.paths import tube
from ifcrete.ifc_bridge.geometry.tubes import NotATube, recover_tubes
from reviewing import SHARED, needs_shared

CAPS = ["fan", "hub", "ears", None]


def mitred_rings(points, diameter, sides):
    return tube(np.array(points, dtype=float), diameter, sides)[0].reshape(-1, sides, 3)


def rod(start, end, diameter=12, caps="fan"):
    return mesh_of(mitred_rings([start, end], diameter, 8), caps)


def prism(outline, height):
    return mesh_of(np.array([[(x, y, z) for x, y in outline] for z in (0.0, height)]))


def loose(mesh):
    return unwelded(*mesh, np.random.default_rng(0))


def assert_is(mesh, bar, diameter, within=0.02):
    (found,) = recover_tubes(*mesh)
    line = found.centre_line
    legs = legs_of(line)
    backwards = math.dist(line.points[-1], bar.points[0]) < math.dist(line.points[0], bar.points[0])
    assert found.diameter == pytest.approx(diameter, abs=within)
    assert (legs[::-1] if backwards else legs) == pytest.approx(bar.legs, abs=5 * within)
    assert line.radii[line.radii > 0] == pytest.approx(bar.radii[0] if bar.radii else [], abs=5 * within)
    assert length_of(line) == pytest.approx(bar.length, abs=5 * within)
    assert distances(bar.points, line.points).max() <= line.error + within


@st.composite
def posed_bars(draw):
    diameter = draw(st.sampled_from([8, 12, 20, 32]))
    radius, legs = diameter * draw(st.sampled_from([2.5, 4])), st.floats(6 * diameter, 2000)
    moves = [draw(legs)]
    for _ in range(draw(st.integers(0, 4))):
        moves += [(radius, draw(st.integers(30, 180)), draw(st.integers(0, 359))), draw(legs)]
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    bar = bent(*moves, step=draw(st.sampled_from([5, 15, 30])))
    return bar.moved(random_turn(random), random.uniform(-1e4, 1e4, 3)), diameter, random


@settings(max_examples=120)
@given(posed_bars(), st.integers(3, 36), st.sampled_from(CAPS), st.sampled_from([None, 0, 0.5]), st.booleans())
def test_any_bent_bar_in_any_pose_is_recovered(posed, sides, caps, twist, is_loose):
    bar, diameter, random = posed
    rings = mitred_rings(bar.points, diameter, sides) if twist is None else square_rings(bar, diameter, sides, twist)
    mesh = mesh_of(rings, caps, random)
    assert_is(unwelded(*mesh, random) if is_loose else mesh, bar, diameter)


@given(st.integers(0, 10**6), st.sampled_from([0.01, 0.1, "float32"]))
def test_a_link_survives_rounded_coordinates(seed, grid):
    random = np.random.default_rng(seed)
    bar = link(10).moved(random_turn(random), random.uniform(-3e4, 3e4, 3))
    vertices, triangles = mesh_of(square_rings(bar, 10, 12))
    vertices = vertices.astype(grid) if grid == "float32" else np.round(vertices / grid) * grid
    assert_is((vertices, triangles), bar, 10, within=0.1)


@pytest.mark.parametrize("hook", [90, 135, 180])
@pytest.mark.parametrize("caps", CAPS)
@pytest.mark.parametrize("mitred", [False, True])
def test_hooks_may_share_their_vertices(hook, caps, mitred):
    bar = link(8, hook)
    rings = mitred_rings(bar.points, 8, 12) if mitred else square_rings(bar, 8, 12)
    assert_is(loose(mesh_of(rings, caps)), bar, 8)


def test_hooks_may_share_their_faces():
    bar = link(8)
    vertices, triangles = mesh_of(square_rings(bar, 8, 8))
    vertices, index = np.unique(vertices.round(4) + 0.0, axis=0, return_inverse=True)
    distinct = np.unique(np.sort(index.ravel()[triangles], axis=1), axis=0)
    assert len(distinct) < len(triangles)
    assert_is((vertices, distinct), bar, 8)


def test_faces_may_be_written_for_both_sides():
    bar = link(8)
    vertices, triangles = mesh_of(square_rings(bar, 8, 8), None)
    assert_is((vertices, np.vstack([triangles, triangles[:, ::-1]])), bar, 8)


def test_cracks_between_faces_are_closed():
    bar = bent(400, (48, 90), 300)
    vertices, triangles = loose(mesh_of(square_rings(bar, 12, 8)))
    assert_is((vertices + np.random.default_rng(1).uniform(-0.003, 0.003, vertices.shape), triangles), bar, 12)


@pytest.mark.parametrize("caps", CAPS)
def test_cylinders_that_meet_end_to_end_are_one_bar(caps):
    bar = bent(500, (30, 90), 300, (30, 135, 90), 100)
    pieces = [rod(a, b, 12, caps) for a, b in zip(bar.points, bar.points[1:], strict=False)]
    assert_is(together(*pieces), bar, 12)


def test_cylinders_that_overlap_at_their_joints_are_not_counted_as_bars():
    with pytest.raises(NotATube, match="do not meet"):
        recover_tubes(*together(rod((0, 0, 0), (503, 0, 0)), rod((498, -2, 0), (540, 40, 0))))


@pytest.mark.parametrize("prepare", [tuple, loose])
@pytest.mark.parametrize("start", [(0, 12, 0), (1000, 12, 0), (600, 0, 12), (1000, 0, 0)])
def test_bars_that_lap_or_stand_end_to_end_stay_two(prepare, start):
    mesh = together(rod((0, 0, 0), (1000, 0, 0)), rod(start, np.add(start, (1000, 0, 0))))
    assert [length_of(found.centre_line) for found in recover_tubes(*prepare(mesh))] == pytest.approx([1000, 1000])


def test_each_bar_of_a_mesh_has_its_own_diameter():
    mesh = together(*(rod((0, 50 * n, 0), (900, 50 * n, 0), 8 + n) for n in range(20)))
    assert sorted(found.diameter for found in recover_tubes(*mesh)) == pytest.approx(range(8, 28))


@pytest.mark.parametrize(("sides", "step"), [(6, 10), (16, 30), (12, 2)])
def test_a_closed_hoop_is_all_bend(sides, step):
    hoop = bent((200, 360), step=step)
    (found,) = recover_tubes(*mesh_of(square_rings(hoop, 10, sides), None))
    assert found.centre_line.radii == pytest.approx(200)
    assert length_of(found.centre_line) == pytest.approx(400 * math.pi)


def test_a_helix_keeps_its_length():
    angles = np.radians(np.arange(0, 3601, 10))
    (found,) = recover_tubes(
        *mesh_of(mitred_rings(np.c_[250 * np.cos(angles), 250 * np.sin(angles), 20 * angles], 8, 6))
    )
    assert found.centre_line.radii.all()
    assert length_of(found.centre_line) == pytest.approx(20 * math.pi * math.hypot(250, 20), rel=1e-5)


def test_sharp_mitres_stay_corners():
    corners = [(0, 0, 0), (400, 0, 0), (400, 300, 0), (300, 200, 0)]
    (found,) = recover_tubes(*mesh_of(mitred_rings(corners, 10, 8)))
    assert np.array(sorted(found.centre_line.points.round(6).tolist())) == pytest.approx(np.array(sorted(corners)))
    assert found.diameter == pytest.approx(10)


I_SECTION = [
    (0, 0),
    (100, 0),
    (100, 9),
    (53, 9),
    (53, 91),
    (100, 91),
    (100, 100),
    (0, 100),
    (0, 91),
    (47, 91),
    (47, 9),
    (0, 9),
]
ROUND = np.array([(math.cos(n * math.pi / 6), math.sin(n * math.pi / 6)) for n in range(12)])
CUBE = prism([(0, 0), (100, 0), (100, 100), (0, 100)], 100)
ROD = rod((0, 0, 0), (900, 0, 0))


@pytest.mark.parametrize(
    "mesh",
    [
        pytest.param(CUBE, id="cube"),
        pytest.param(prism([(0, 0), (500, 0), (500, 500), (0, 500)], 10), id="plate"),
        pytest.param(prism([(0, 0), (40, 0), (40, 20), (0, 20)], 2000), id="flat"),
        pytest.param(prism(I_SECTION, 3000), id="I-section"),
        pytest.param(prism(30 * ROUND, 4), id="washer"),
        pytest.param(prism(ROUND * (10, 6), 900), id="oval"),
        pytest.param(mesh_of(np.array([np.c_[r * ROUND, [z] * 12] for r, z in ((10, 0), (6, 900))])), id="cone"),
        pytest.param(together(ROD, (CUBE[0] + 200, CUBE[1])), id="bar and block"),
        pytest.param((ROD[0], ROD[1][3:]), id="torn"),
        pytest.param((ROD[0] * np.nan, ROD[1]), id="not numbers"),
        pytest.param((ROD[0] * 0, ROD[1]), id="collapsed"),
        pytest.param((ROD[0][:5], ROD[1]), id="vertices missing"),
        pytest.param(([], []), id="empty"),
    ],
)
def test_other_shapes_are_refused_with_a_reason(mesh):
    with pytest.raises(NotATube) as refusal:
        recover_tubes(*mesh)
    assert refusal.value.reason.render().endswith(".")


def meshed(item):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), item)
    shape = getattr(shape, "geometry", shape)
    return np.reshape(shape.verts, (-1, 3)) * 1000, np.reshape(shape.faces, (-1, 3))


@needs_shared
@pytest.mark.parametrize(
    ("name", "item", "radii"),
    [
        ("revit2025-frame-rebar.ifc", 1807, {12.6}),
        ("revit2025-frame-rebar.ifc", 21878, {30}),
        ("bsi-beam-stirrups.ifc", 206, {48}),
        ("allplan2018-two-stirrups.ifc", 215, {31, 42}),
    ],
)
def test_opencascade_meshes_give_back_their_directrices(name, item, radii):
    file = ifcopenshell.open(SHARED / "models" / name)
    disk, scale = file.by_id(item), calculate_unit_scale(file) * 1000
    curve = disk.Directrix
    points = [point.Coordinates for point in curve.Points] if curve.is_a("IfcPolyline") else curve.Points.CoordList
    (found,) = recover_tubes(*meshed(disk))
    line = found.centre_line
    assert found.diameter == pytest.approx(2 * disk.Radius * scale, abs=0.01)
    assert distances(np.array(points) * scale, line.points).max() <= line.error + 0.05
    off = np.abs(line.radii[:, None] - [0, *radii])
    assert max(off.min(axis=0).max(), off.min(axis=1).max()) < 0.2


@needs_shared
def test_every_bar_from_t_rex_is_recovered():
    text = (SHARED / "models" / "trex-mesh-bars.ifc").read_text(encoding="latin-1")
    file = ifcopenshell.file.from_string(text.replace("IFC4X1", "IFC4"))
    bars = file.by_type("IfcReinforcingBar")
    assert len(bars) == 10
    for bar in bars:
        vertices, triangles = meshed(bar)
        (found,) = recover_tubes(vertices, triangles)
        assert found.diameter == pytest.approx(bar.NominalDiameter, abs=0.01)
        assert legs_of(found.centre_line) == pytest.approx([np.ptp(vertices, axis=0).max()], abs=0.01)


@given(st.integers(0, 10**6))
def test_a_thin_bar_of_many_sides_survives_rounding(seed):
    bar = bent(500, (24, 90), 400).moved(random_turn(np.random.default_rng(seed)), 0)
    vertices, triangles = mesh_of(square_rings(bar, 6, 48))
    assert_is((vertices.round(1), triangles), bar, 6, within=0.1)
